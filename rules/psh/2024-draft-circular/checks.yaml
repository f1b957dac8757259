format: 1
about: What a settlement needs of its data, and where the draft's formulas give an odd result.

formulas:
  keeps_pace(has_row):
    means: Whether a table has two intervals in a row, or else too few to tell.
    formula: >
      count(has_row over interval) <= 3 or any(has_row and run_length(has_row) > 1 over interval)

checks:

  # Which rows there are

  unlisted_facility[interval, facility]:
    in: [settlement, from_schedules]
    cite: §4(b) and (e)
    require: not has_rows or any(facility = award over award)
    message: "{facility} has rows at {interval}, but `facilities` has no tariff or Pmax for it."
    remedy: Add the facility, or spell it the same in every table.

  resolution:
    in: [settlement, from_schedules]
    cite: §8, definition of T
    require: keeps_pace(any(given(capacity) over facility)) and keeps_pace(any(given(nodes) over node))
    message: "`capacity` or `nodes` never has two intervals in a row, so its intervals are longer than the run's."
    remedy: Give every table at one allowed resolution.

  missing_interval[interval, facility]:
    in: [settlement, from_schedules]
    cite: §8
    require: gaps_allowed or not given(absent_row)
    message: "{absent_row}, interval {interval}."
    remedy: >
      Supply the rows. If the facility began or ended inside the run, give it `from` or `until` in `facilities`;
      if a node did, in `assignments`. Or use --allow-gaps, which leaves empty the results that depend on them.

  gaps[interval, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8
    require: not gaps_allowed or not given(absent_row)
    message: "{absent_row}, interval {interval}. Results that depend on it are empty."
    remedy: >
      If the facility began or ended inside the run, give it `from` or `until` in `facilities`; if a node did,
      in `assignments`.

  facility_without_node[interval, facility]:
    in: [settlement, from_schedules]
    cite: §8, definition of N_p
    require: >
      not is_settled or not given(capacity) or count(over node where node_is_settled by facility = facility_of) > 0
    message: "{facility} has capacity at {interval}, but no node is assigned to it."
    remedy: Add its nodes, with zeros where it traded no energy.

  node_assigned_elsewhere[interval, node]:
    in: [settlement, from_schedules]
    cite: §8, definition of N_p
    require: >
      not given(assigned_node) or not given(nodes) or (nodes.gesq = 0 and gecsq = 0)
      or (given(assignments) and nodes.facility = assignments.facility)
    message: "`nodes` gives {node} to {nodes.facility} at {interval}, but `assignments` does not."
    remedy: Make the two agree.

  unused_facility[award]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8
    require: >
      any(facility = award and has_rows over interval, facility) or not any(given(facilities) over interval)
    message: "{award} is not settled, since `capacity` has no interval for it."
    remedy: Add its intervals, if it was in the market.

  outside_award[facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8
    require: not any(is_left_out over interval)
    message: >
      {facility} has figures outside the `from` and `until` of its award, in {count(is_left_out over interval)}
      intervals from {min(interval over interval where is_left_out)}. They are not settled.
    remedy: If they should be, correct its dates in `facilities`.

  months_without_rows[facility]:
    in: [settlement, from_schedules]
    severity: note
    cite: §8
    require: not any(has_rows over interval) or all(is_settled or not is_awarded over interval)
    message: >
      {facility} is settled only from billing month
      {min(billing_month_of(interval) over interval where has_rows)} to
      {max(billing_month_of(interval) over interval where has_rows)}, since it has no rows in the others.
    remedy: Give it `from` or `until` in `facilities`, or else supply the rows.

  partial_month[billing_month, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8.1
    require: >
      sum(duration(interval) over interval where is_settled by billing_month)
      = daily_sum(if given(tariff[award = facility]) then 1 day else 0 day, billing_month)
    message: >
      The intervals of {facility} cover only part of the billing month {billing_month}, so its totals are for
      that part alone.
    remedy: A billing month runs from the 26th of the month before to the 25th.

  # Capacity

  outage_above_pmax[interval, facility]:
    in: [settlement, from_schedules]
    cite: §4(e)
    require: not is_settled or unavailable_kw <= pmax_in_force
    message: >
      {facility} has {unavailable_kw} out of service at {interval}, more than its Pmax of {pmax_in_force}.
    remedy: Correct unavailable_kw or pmax_kw.

  schedule_above_capacity[interval, facility]:
    in: [settlement, from_schedules]
    cite: §§8.2 and 8.3
    require: not is_settled or unavailable_kw > pmax_in_force or energy_kw + reserve_kw <= available_capacity
    message: >
      {facility} is scheduled for {energy_kw} of energy and {reserve_kw} of reserve at {interval}, more than
      its available capacity of {available_capacity}.
    remedy: Correct the schedule or the nomination. Reserve that was dispatched belongs under energy_kw alone.

  # The pools

  pool_against_outcome[billing_month, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §§8.2 and 8.3
    require: >
      (energy_pool = 0 or sign(energy_pool) = sign(monthly_difference))
      and (reserve_pool = 0 or sign(reserve_pool) = sign(monthly_difference))
    message: >
      {billing_month} is a {outcome} month for {facility}, yet its pools are {energy_pool} for energy and
      {reserve_pool} for reserve. The draft only collects in a shortfall, and only pays buyers in a flowback.
    remedy: Compare with --reading netting=matching_intervals.

  pools_exceed_difference[billing_month, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §§8.1 to 8.3
    # The centavo is what rounding the two pools can add.
    require: sign(monthly_difference) * (energy_pool + reserve_pool - monthly_difference) <= 0.01 PHP
    message: >
      The pools of {facility} for {billing_month} come to {energy_pool + reserve_pool}, which goes beyond the
      month's net {outcome} of {total_trading_amount - total_gea_amount}.
    remedy: >
      `unallocated` shows what intervals of the other sign would offset. Compare the choices of
      --reading netting.

  energy_pool_without_buyers[billing_month, facility]:
    in: [settlement, from_schedules, geothermal_hydro]
    cite: §§8.2 and 8.3, Energy Market; §§7.2 and 7.3
    require: energy_pool = 0 or any(buyers.gesq > 0 over buyer)
    message: >
      {facility} has an energy pool of {energy_pool} for {billing_month}, but no buyer has any gesq to share
      it by.
    remedy: Give the buyers' quantities for that billing month, which ends on the 25th.

  reserve_pool_without_buyers[billing_month, facility]:
    in: [settlement, from_schedules]
    cite: §§8.2 and 8.3, Reserve Market
    require: reserve_pool = 0 or any(grsq > 0 over buyer)
    message: >
      {facility} has a reserve pool of {reserve_pool} for {billing_month}, but no buyer has any grsq to share
      it by.
    remedy: Give the buyers' quantities for that billing month, which ends on the 25th.
