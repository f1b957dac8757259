format: 1
about: >
  Section 1.1, on the WESM Rules. Clause 3.13.6 gives each market trading node its gross energy settlement
  quantity: a customer's, a supplier's, a utility's, and that of a generating unit which shares a meter.

readings:
  customer_injection:
    cite: WESM Rules 3.13.6(a) and (e); Retail Rules 3.3.2.1
    choices:
      not_counted: An untraceable injection counts as zero at a customer's node, as it does at the off-take meter.
      netted: It counts as zero only at the off-take meter. A customer's readings count as they stand.
    default: not_counted
    reason: >
      Clause (a) leaves out untraceable injection at a customer's node on the grid's boundary, while 3.3.2.1
      speaks only of net flows. Clauses 3.2.2.6 and 3.2.2.7 put customers and suppliers at the off-take point's
      node, so the proviso is taken to reach them. A customer's meters at one point are netted first.

rules:

  # 3.13.6(a): the net metered flow, less any injection that cannot be traced

  traced_injection[interval, offtake]:
    unit: kWh
    cite: WESM Rules 3.13.6(a)
    means: What registered embedded generators injected through customers' meters behind an off-take point. It is negative.
    formula: >
      if sum(meters_served over participant)[day = date_of(interval)] = 0 then 0
      else spread(net_flow over reading, meter where is_registered and net_flow < 0 and meters.embedded_generation
                  by interval = reading, meters.offtake)

  offtake_quantity[interval, offtake]:
    unit: MWh
    cite: WESM Rules 3.13.6(a)
    means: The off-take meter's net flow. An injection counts as far as it is traced to a registered embedded generator.
    formula: >
      if offtakes.kwh >= 0 or offtakes.embedded_generation then offtakes.kwh else max(offtakes.kwh, traced_injection)

  # 3.13.6(e): direct members and suppliers

  retail_quantity[interval, offtake, participant]:
    unit: MWh
    cite: WESM Rules 3.13.6(e); Retail Rules 3.3.2.1 and 3.3.2.3
    means: >
      What a direct member, or a supplier's other customers, drew behind an off-take point. Clause (e) points
      to Retail Rules 3.3.3.1, which after this circular's renumbering is about contracts; 3.3.2.1 is meant.
    formula: if meters_served[day = date_of(interval)] = 0 then 0 else converted - netted_injection

  # 3.13.6(f): the utility

  utility_quantity[interval, offtake]:
    unit: MWh
    cite: WESM Rules 3.13.6(f)
    means: What is left for the utility, once the direct members and suppliers have theirs.
    formula: offtake_quantity - sum(retail_quantity over participant)

  is_utility[offtake, participant]:
    cite: WESM Rules 3.13.6(f)
    means: Whether the participant is ever the utility at this off-take point. No other depends on its meter.
    formula: count(over interval where given(offtakes.utility) by participant = offtakes.utility) > 0

  gesq[interval, offtake, participant]:
    symbol: GESQ
    unit: MWh
    cite: WESM Rules 3.13.6(e) and (f)
    means: The gross energy settlement quantity. A utility that is also a supplier under one name has both parts.
    formula: retail_quantity + (if is_utility and participant = offtakes.utility then utility_quantity else 0)

  # 3.13.6(g) and (h): generating units that share a meter

  unit_node[interval, generator]:
    cite: WESM Rules 3.13.6(h)
    means: The node that a unit shares. In a gap it is that of the unit's other rows, so that other nodes keep their figures.
    formula: >
      telemetry.node
      otherwise (if count(count(over interval where given(telemetry) by telemetry.node) > 0 over node) = 1
                 then only(telemetry.node over interval where given(telemetry)) else unknown)

  node_telemetry[interval, node]:
    unit: MW
    cite: WESM Rules 3.13.6(h)
    means: The telemetry of all the units that share a meter.
    formula: sum(telemetry.mw over generator by node = unit_node)

  is_determined[interval, node]:
    cite: WESM Rules 3.13.6(g)
    means: Whether the metering services provider has determined how this interval's flow is shared.
    formula: any(given(determined_share) over generator by node = unit_node)

  unit_quantity[interval, generator]:
    symbol: GESQ
    unit: MWh
    cite: WESM Rules 3.13.6(g) and (h)
    means: A generating unit's part of a shared meter's flow. With no output to prorate it by, it awaits the provider.
    terms:
      flow: "flows.mwh[node = unit_node]"
      all_units: "node_telemetry[node = unit_node]"
    order: first
    cases:
      - {when: flow = 0,                          then: 0,                       cite: WESM Rules 3.13.6(h), label: no flow}
      - {when: "is_determined[node = unit_node]", then: flow * determined_share, cite: WESM Rules 3.13.6(g), label: determined}
      - {when: all_units = 0,                     then: unknown,                 cite: WESM Rules 3.13.6(g), label: undetermined}
      - {otherwise: flow * telemetry.mw / all_units,                             cite: WESM Rules 3.13.6(h), label: prorated}

checks:

  # 3.13.6(a)

  untraced_customer_injection[reading, meter]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: net_flow >= 0 or metered_quantity = net_flow or given(site_of[day = date_of(reading)])
    message: "Meter {meter} injected {-net_flow} in the interval ending {reading}, which is not counted."
    remedy: If it is traced to an ERC-registered embedded generator, set `embedded_generation` in `meters`.

  untraced_net_injection[site]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: not site_injects or all(site_injection <= site_load over interval)
    message: >
      The meters of {site} together injected {sum(max(site_injection - site_load, 0) over interval)},
      which is not counted.
    remedy: If it is traced to an ERC-registered embedded generator, set `embedded_generation` in `meters`.

  untraced_offtake_injection[interval, offtake]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: offtake_quantity = offtakes.kwh
    message: >
      {offtake} injected {-offtakes.kwh} in the interval ending {interval},
      of which {-offtakes.kwh + offtake_quantity} is not counted.
    remedy: If it is traced to an ERC-registered embedded generator, set `embedded_generation` in `offtakes`.

  # 3.13.6(f)

  several_utilities[offtake]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(f)
    require: count(is_utility over participant) <= 1
    message: "{offtake} has more than one utility in this run. Each has the intervals that name it."
    remedy: Unless the point changed hands, check the spelling of `utility` in `offtakes`.

  orphan_energy:
    in: [settlement]
    severity: warning
    cite: WESM Rules 3.13.6(f); Metering Manual 6.3.1.2(b)
    require: all(trouble_category <> "orphan" over reading, meter)
    message: >
      Unregistered meters recorded {sum(recorded otherwise 0 over reading, meter where not is_registered)} in all.
      No supplier or direct member is charged with it, so whatever of it passed an off-take meter is in the
      utility's quantity.
    remedy: Register those meters for those days, or correct their names, and run again before billing.

  load_above_offtake[interval, offtake]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(f) and (g)
    require: utility_quantity >= 0
    message: >
      In the interval ending {interval}, the customers behind {offtake} drew more than its meter shows,
      which leaves {offtakes.utility} with {utility_quantity}.
    remedy: >
      Check that `readings` and `offtakes` are both in kWh. Unless embedded generation explains it, ask the metering
      services provider how to settle this point.

  # 3.13.6(g) and (h)

  shared_meter_has_output[interval, node]:
    in: [shared_meters]
    severity: warning
    cite: WESM Rules 3.13.6(g) and (h)
    require: flows.mwh = 0 or is_determined or count(over generator by node = unit_node) = 0 or node_telemetry <> 0
    message: >
      {node} metered {flows.mwh} in the interval ending {interval}, but has no telemetered output to prorate it by.
      Its units' quantities are left empty.
    remedy: The metering services provider decides how to settle such a flow. Enter that as `determined_share` in `telemetry`.

  shared_meter_has_units[interval, node]:
    in: [shared_meters]
    cite: WESM Rules 3.13.6(h)
    require: flows.mwh = 0 or count(over generator by node = unit_node) > 0
    message: "{node} metered {flows.mwh} in the interval ending {interval}, but no unit in `telemetry` is at that node."
    remedy: Add its units, or correct the node's name.

  determined_shares_are_whole[interval, node]:
    in: [shared_meters]
    cite: WESM Rules 3.13.6(g)
    require: >
      not is_determined
      or all(given(determined_share) over generator where given(telemetry) by node = unit_node)
         and sum(determined_share over generator by node = unit_node) = 100%
    message: "The determined shares of {node} for {interval} leave out a unit, or do not add up to 100%."
    remedy: Give `determined_share` for every unit of the node, with 0% for one that takes nothing.

  opposed_telemetry[interval, generator]:
    in: [shared_meters]
    severity: warning
    cite: WESM Rules 3.13.6(g) and (h)
    require: >
      is_determined[node = unit_node]
      or unit_quantity * telemetry.mw >= 0 and telemetry.mw * node_telemetry[node = unit_node] >= 0
    message: "In the interval ending {interval}, the telemetry of {generator} runs against its node's. It is prorated as it stands."
    remedy: Check the signs. If the metering services provider has decided otherwise, give `determined_share`.
