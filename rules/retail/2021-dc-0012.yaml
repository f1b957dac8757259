format: 1
instrument: DOE Department Circular No. DC2021-06-0012
about: >
  The circular amends several rulebooks, and each citation names the one amended. The Billing Manual is the
  WESM's. The Transactions, Registration and Metering Manuals are the retail market's. Appendix D, the
  circular's Annex A, belongs to the Metering Manual.
adopted: unknown
effective:
  provisional: 2021-07-17
  because: >
    The circular takes effect 15 days after publication, and neither its date nor its publication is known.
    This date is from a secondary source, the change history of the WESM Billing and Settlement Manual, issue 11.1.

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
      node, so the proviso is taken to reach them.

parameters:

  # Settlement quantities

  dispatch_interval:
    value: 5 min
    cite: Metering Manual 5.3.4.2
    means: The length of a dispatch interval, a third of a 15-minute reading.

rules:

  # ---------------------------------------------------------------------------------------------------------
  # Settlement quantities
  # ---------------------------------------------------------------------------------------------------------

  settled_with[meter]:
    cite: Retail Rules 3.3.2.1 and 3.3.2.3
    means: A direct member answers for its own meters. Any other customer's go to its supplier.
    formula: if meters.direct_member then meters.customer else meters.supplier

  net_flow[reading, meter]:
    unit: kWh
    cite: Retail Rules 3.3.2.1 and 3.3.2.2
    means: The net metered flow, as the metering services provider submits it.
    formula: readings.kwh

  metered_quantity[reading, meter]:
    unit: kWh
    cite: Retail Rules 3.3.2.1; WESM Rules 3.13.6(a)
    means: The net flow, leaving out an injection that is not traced to a registered embedded generator.
    formula: >
      if net_flow >= 0 or meters.embedded_generation or customer_injection = "netted" then net_flow else 0

  retail_quantity[interval, offtake, participant]:
    unit: MWh
    cite: WESM Rules 3.13.6(e); Retail Rules 3.3.2.1, 3.3.2.3 and 4.4.3; Metering Manual 5.3.4.2
    means: >
      What a direct member, or a supplier's other customers, drew behind an off-take point, with each reading
      divided evenly among its dispatch intervals. Clause (e) points to Retail Rules 3.3.3.1, which after this
      circular's renumbering is about contracts; 3.3.2.1 is meant.
    formula: >
      if count(over meter by meters.offtake, participant = settled_with) = 0 then 0
      else spread(metered_quantity over reading, meter
                  by interval = reading, meters.offtake, participant = settled_with)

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

  gesq[interval, offtake, participant]:
    symbol: GESQ
    unit: MWh
    cite: WESM Rules 3.13.6(e) and (f)
    means: The gross energy settlement quantity. A utility that is also a supplier under one name has both parts.
    formula: retail_quantity + (if participant = offtakes.utility then utility_quantity else 0)

  monthly_quantity[billing_month, participant]:
    unit: MWh
    cite: Retail Rules 3.3.1
    means: A participant's quantities at all its off-take points, over the billing month.
    formula: sum(gesq over interval, offtake by billing_month)

checks:

  # Settlement quantities

  dispatch_interval_length:
    in: [quantities]
    cite: Metering Manual 5.3.4
    require: all(duration(interval) = dispatch_interval over interval)
    message: "The off-take data must have a row for every dispatch interval of {dispatch_interval}."
    remedy: Give `offtakes` at that resolution. Only the customers' readings are converted.

  reading_length[meter]:
    in: [quantities]
    cite: Metering Manual 5.3.4.2
    require: minutes = round(minutes, dispatch_interval)
    message: "The readings of {meter} last {minutes}, which is not a whole number of dispatch intervals."
    remedy: Correct `minutes`.

  untraced_customer_injection[reading, meter]:
    in: [quantities]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: net_flow >= 0 or metered_quantity = net_flow
    message: "Meter {meter} injected {-net_flow} in the interval ending {reading}, which is not counted."
    remedy: If it is traced to an ERC-registered embedded generator, set `embedded_generation` in `meters`.

  untraced_offtake_injection[interval, offtake]:
    in: [quantities]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: offtake_quantity = offtakes.kwh
    message: "{offtake} injected {-offtakes.kwh} in the interval ending {interval}, which is not counted."
    remedy: If it is traced to an ERC-registered embedded generator, set `embedded_generation` in `offtakes`.

  load_above_offtake[interval, offtake]:
    in: [quantities]
    severity: warning
    cite: WESM Rules 3.13.6(f) and (g)
    require: utility_quantity >= 0
    message: >
      In the interval ending {interval}, the customers behind {offtake} drew more than its meter shows,
      which leaves {offtakes.utility} with {utility_quantity}.
    remedy: Unless embedded generation explains it, ask the metering services provider how to settle this point.
