format: 1

rules:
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

  converted[interval, offtake, participant]:
    unit: MWh
    cite: Retail Rules 4.4.3; Metering Manual 5.3.4.2
    means: The readings of a participant's meters, each divided evenly among its dispatch intervals.
    formula: >
      spread(metered_quantity over reading, meter
             by interval = reading, meters.offtake, participant = settled_with)

  monthly_quantity[billing_month, participant]:
    unit: MWh
    cite: Retail Rules 3.3.1
    means: A participant's quantities at all its off-take points, over the billing month.
    formula: sum(gesq over interval, offtake by billing_month)

  is_accounted_for[contract]:
    cite: Retail Rules 3.3.3
    means: A generation company's contract counts in settlement once declared. One between suppliers never does.
    formula: seller = "generation_company" and declared

checks:
  partial_month[billing_month]:
    in: [quantities, settlement]
    severity: warning
    cite: Retail Rules 3.3.1
    require: >
      count(over interval by billing_month) * dispatch_interval
      = billing_month_end(billing_month) + 1 day - billing_month_start(billing_month)
    message: "The data cover only part of the billing month {billing_month}, so its totals are for that part alone."
    remedy: A billing month runs from the 26th of the month before to the 25th.
