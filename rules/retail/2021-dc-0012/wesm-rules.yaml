format: 1

readings:
  customer_injection:
    cite: WESM Rules 3.13.6(a) and (e); Retail Rules 3.3.2.1
    choices:
      not_counted: An untraceable injection counts as zero at a customer's meter, as it does at the off-take meter.
      netted: It counts as zero only at the off-take meter. A customer's readings count as they stand.
    default: not_counted
    reason: >
      Clause (a) leaves out untraceable injection at a customer's node on the grid's boundary, while 3.3.2.1
      speaks only of net flows. Clauses 3.2.2.6 and 3.2.2.7 put customers and suppliers at the off-take point's
      node, so the proviso is taken to reach them. It is applied meter by meter, even if a customer has several.

rules:
  retail_quantity[interval, offtake, participant]:
    unit: MWh
    cite: WESM Rules 3.13.6(e); Retail Rules 3.3.2.1 and 3.3.2.3
    means: >
      What a direct member, or a supplier's other customers, drew behind an off-take point. Clause (e) points
      to Retail Rules 3.3.3.1, which after this circular's renumbering is about contracts; 3.3.2.1 is meant.
    formula: if count(over meter by meters.offtake, participant = settled_with) = 0 then 0 else converted

  offtake_quantity[interval, offtake]:
    unit: MWh
    cite: WESM Rules 3.13.6(a)
    means: The off-take meter's net flow, leaving out an injection that is not traced to a registered embedded generator.
    formula: if offtakes.kwh >= 0 or offtakes.embedded_generation then offtakes.kwh else 0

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

  unit_quantity[interval, generator]:
    symbol: GESQ
    unit: MWh
    cite: WESM Rules 3.13.6(h)
    means: A generating unit's part of a shared meter's flow, in proportion to its telemetry.
    formula: >
      if flows.mwh[telemetry.node] = 0 then 0
      else flows.mwh[telemetry.node] * telemetry.mw / node_telemetry[telemetry.node]

  node_telemetry[interval, node]:
    unit: MW
    cite: WESM Rules 3.13.6(h)
    means: The telemetry of all the units that share a meter.
    formula: sum(telemetry.mw over generator by telemetry.node)

checks:
  orphan_energy:
    in: [settlement]
    severity: warning
    cite: WESM Rules 3.13.6(f); Metering Manual 6.3.1.2(b)
    require: all(is_registered over reading, meter)
    message: >
      Unregistered meters recorded {sum(recorded otherwise 0 over reading, meter where not is_registered)} in all.
      No supplier or direct member is charged with it, so whatever of it passed an off-take meter is in the
      utility's quantity.
    remedy: Register those meters, or correct their names, and run again before billing.

  several_utilities[offtake]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(f)
    require: count(is_utility over participant) <= 1
    message: "{offtake} has more than one utility in this run. Each has the intervals that name it."
    remedy: Unless the point changed hands, check the spelling of `utility` in `offtakes`.

  untraced_customer_injection[reading, meter]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: net_flow >= 0 or metered_quantity = net_flow
    message: "Meter {meter} injected {-net_flow} in the interval ending {reading}, which is not counted."
    remedy: If it is traced to an ERC-registered embedded generator, set `embedded_generation` in `meters`.

  untraced_offtake_injection[interval, offtake]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: offtake_quantity = offtakes.kwh
    message: "{offtake} injected {-offtakes.kwh} in the interval ending {interval}, which is not counted."
    remedy: If it is traced to an ERC-registered embedded generator, set `embedded_generation` in `offtakes`.

  load_above_offtake[interval, offtake]:
    in: [quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(f) and (g)
    require: utility_quantity >= 0
    message: >
      In the interval ending {interval}, the customers behind {offtake} drew more than its meter shows,
      which leaves {offtakes.utility} with {utility_quantity}.
    remedy: Unless embedded generation explains it, ask the metering services provider how to settle this point.

  shared_meter_has_output[interval, node]:
    in: [shared_meters]
    cite: WESM Rules 3.13.6(h)
    require: flows.mwh = 0 or (node_telemetry otherwise 0) <> 0
    message: "{node} metered {flows.mwh} in the interval ending {interval}, but has no telemetered output to prorate it by."
    remedy: Check the telemetry. Under clause (g), the metering services provider decides how to settle such a flow.

  opposed_telemetry[interval, generator]:
    in: [shared_meters]
    severity: warning
    cite: WESM Rules 3.13.6(g) and (h)
    require: unit_quantity * telemetry.mw >= 0 and telemetry.mw * node_telemetry[telemetry.node] >= 0
    message: "In the interval ending {interval}, the telemetry of {generator} runs against its node's. It is prorated as it stands."
    remedy: Check the signs.
