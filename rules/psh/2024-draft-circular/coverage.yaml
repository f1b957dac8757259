format: 1
about: >
  Which facility is settled when, with which nodes, and which rows that needs. The draft leaves this to the
  awards and to registration in the market.

formulas:
  changes_in_run(figure):
    means: Whether a figure of a facility's award differs from one day of the run to another.
    formula: min(figure over interval where is_awarded) <> max(figure over interval where is_awarded)

rules:

  # A facility's award

  is_awarded[interval, facility]:
    cite: §4(b) and §8
    means: Whether a row of `facilities` holds on that day.
    formula: given(tariff[award = facility])

  awarded_tariff[facility]:
    symbol: Non-FIT GET
    unit: PHP/kW/h
    cite: §4(b) and (c)
    means: The facility's approved price. If that changes inside the run, this is its highest.
    formula: max(tariff[award = facility] over interval where is_awarded)

  revised_tariff[interval, facility]:
    unit: PHP/kW/h
    cite: §4(b) and (c)
    means: The day's own price, where the price changes inside the run.
    formula: if changes_in_run(tariff[award = facility]) then tariff[award = facility] else unknown

  pmax[facility]:
    symbol: Pmax
    unit: kW
    cite: §4(e)
    means: The most that all the facility's units can give. If that changes inside the run, this is its highest.
    formula: max(pmax_kw[award = facility] over interval where is_awarded)

  revised_pmax[interval, facility]:
    unit: kW
    cite: §4(e)
    means: The day's own Pmax, where that changes inside the run.
    formula: if changes_in_run(pmax_kw[award = facility]) then pmax_kw[award = facility] else unknown

  has_rows[interval, facility]:
    cite: §8
    means: Whether `capacity` or `nodes` has a row for the facility.
    formula: given(capacity) or count(over node where given(nodes) by facility = facility_of) > 0

  is_settled[interval, facility]:
    cite: §8
    means: >
      Whether the facility is settled in the interval. Where its award has no `from` or no `until`, it runs
      from the first billing month in which the facility has rows, or to the last.
    terms:
      first_month: min(billing_month_of(interval) over interval where has_rows)
      last_month: max(billing_month_of(interval) over interval where has_rows)
    formula: >
      is_awarded and any(has_rows over interval)
      and (given(facilities.from[award = facility]) or billing_month_of(interval) >= first_month)
      and (given(facilities.until[award = facility]) or billing_month_of(interval) <= last_month)

  is_left_out[interval, facility]:
    cite: §8
    means: Whether the facility has figures other than zero on a day outside its award.
    terms:
      has_capacity: given(capacity) and (nominated_kw <> 0 or reserve_amount <> 0)
      has_energy: any(nodes.gesq <> 0 or gecsq <> 0 over node where given(nodes) by facility = facility_of)
    formula: not is_awarded and (has_capacity or has_energy)

  # Its nodes

  facility_of[interval, node]:
    symbol: N_p
    cite: §8
    means: >
      The facility that a node is assigned to. Where `nodes` has no row, it is the one that `assignments`
      or its other rows name.
    terms:
      first_named: nodes.facility[interval = min(interval over interval where given(nodes))]
    order: first
    cases:
      - {when: given(nodes),       then: nodes.facility}
      - {when: given(assignments), then: assignments.facility}
      - {when: not any(given(nodes) over interval), then: unknown}
      - {when: "all(nodes.facility = first_named over interval where given(nodes))", then: first_named}
      - otherwise: >
          refuse("`nodes` has no row for {node} at {interval}, and its other rows name more than one facility.
          Supply the row, or say in `assignments` whose it was and when.")

  assigned_node[node]:
    cite: §8, definition of N_p
    means: The node, if `assignments` names it for any day at all.
    formula: (if given(assignments) then node else unknown)

  is_assigned[interval, node]:
    cite: §8, definition of N_p
    means: Whether the node belongs to a facility on that day. One that `assignments` does not name always does.
    formula: given(assignments) or not given(assigned_node)

  node_is_settled[interval, node]:
    cite: §8
    means: Whether the node counts in the interval.
    formula: is_assigned and given(facility_of) and is_settled[facility = facility_of]

  node_has_row[interval, node]:
    cite: §8
    means: Whether the node's prices and quantities are given.
    formula: given(nodes)

  # Rows that are lacking

  absent_row[interval, facility]:
    cite: §8
    means: Which row is lacking, of those that the facility's settlement needs. Of several nodes, the first.
    terms:
      node_lacks_row: node_is_settled and not node_has_row
      place: rank(if node_lacks_row then 1 else 0 over node)
      is_first: place = min(place over node where node_lacks_row by facility = facility_of)[facility = facility_of]
    order: first
    cases:
      - when: not given(capacity) and is_settled
        then: '"`capacity` has no row for facility " & facility'
      - when: count(over node where node_lacks_row by facility = facility_of) > 0
        then: >
          node_table & " has no row for node "
          & only(node over node where node_lacks_row and is_first by facility = facility_of)
      - otherwise: unknown

  node_table:
    cite: §8
    means: The table that holds the nodes' prices and quantities.
    formula: '"`nodes`"'

checks:
  amendment_reaches_each_day[interval, facility]:
    in: [settlement, from_schedules]
    cite: §4(b), (c) and (e)
    require: >
      (not given(revised_tariff) or awarded_tariff = max(revised_tariff over interval where is_awarded))
      and (not given(revised_pmax) or pmax = max(revised_pmax over interval where is_awarded))
    message: >
      An amendment changes `awarded_tariff` or `pmax`, which have one value for {facility}, while its award
      changes inside the run.
    remedy: Amend `tariff_in_force` or `pmax_in_force` instead, which have a value for each day.
