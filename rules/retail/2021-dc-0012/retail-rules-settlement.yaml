format: 1
about: >
  Section 2.1, on Retail Rules 3.3: whose quantity a customer's meter counts toward on each day, and how much
  it adds.

rules:

  # 3.3.1: the billing period

  monthly_quantity[billing_month, participant]:
    unit: MWh
    cite: Retail Rules 3.3.1
    means: A participant's quantities at all its off-take points, over the billing month.
    formula: sum(gesq over interval, offtake by billing_month)

  # 3.3.2.1 and 3.3.2.3: who answers for a meter
  # Brackets around a whole formula read `meters` in all its spans at once.

  changes_hands[meter]:
    cite: Retail Rules 3.2.1.4 and 3.3.2.1
    means: Whether the register gives the meter more than one customer, supplier or kind of membership.
    formula: (varies(meters.direct_member) or varies(meters.customer) or varies(meters.supplier))

  settled_with[meter]:
    cite: Retail Rules 3.3.2.1 and 3.3.2.3
    means: >
      A direct member answers for its own meters. Any other customer's go to its supplier. For a meter that changes
      hands, see `settled_on`.
    formula: (if changes_hands then unknown else if meters.direct_member then meters.customer else meters.supplier)

  settled_on[day, meter]:
    cite: Retail Rules 3.2.1.4, 3.3.2.1 and 3.3.2.3
    means: Who answers for the meter on one day. A switch takes effect as its effective date begins.
    order: first
    cases:
      - {when: not given(meters),                        then: unknown,         label: not registered}
      - {when: given(settled_with) or not changes_hands, then: settled_with,    label: throughout}
      - {when: meters.direct_member,                     then: meters.customer, label: direct member, cite: Retail Rules 3.3.2.1}
      - {otherwise: meters.supplier,                                            label: supplier,      cite: Retail Rules 3.3.2.3}

  meters_served[day, offtake, participant]:
    cite: Retail Rules 3.3.2.1 and 3.3.2.3
    means: How many meters a participant answers for behind an off-take point.
    formula: count(over meter where given(meters) by meters.offtake, participant = settled_on)

  # 3.3.2.1 and 3.3.2.2: the metered quantity

  net_flow[reading, meter]:
    unit: kWh
    cite: Retail Rules 3.3.2.1 and 3.3.2.2
    means: The net metered flow, as the metering services provider submits it.
    formula: readings.kwh

  metered_quantity[reading, meter]:
    unit: kWh
    cite: Retail Rules 3.3.2.1; WESM Rules 3.13.6(a)
    means: One meter's net flow, leaving out an injection that is not traced to a registered embedded generator.
    formula: >
      if net_flow >= 0 or meters.embedded_generation or customer_injection = "netted" then net_flow else 0

  converted[interval, offtake, participant]:
    unit: MWh
    cite: Retail Rules 4.4.3; Metering Manual 5.3.4.2
    means: The readings of a participant's meters, each divided evenly among its dispatch intervals.
    formula: >
      spread(metered_quantity over reading, meter where is_registered
             by interval = reading, meters.offtake, participant = its_participant())

  # 3.3.2.1: a customer with several meters has their net flow

  customer_meters[day, customer]:
    cite: Retail Rules 3.3.2.1
    means: How many meters a customer has.
    formula: count(over meter where given(meters) by meters.customer)

  site_of[day, meter]:
    cite: Retail Rules 3.3.2.1
    means: If its customer has several meters, the group within which this one is netted.
    formula: >
      if given(meters) and customer_meters[meters.customer] > 1
      then meters.customer & " (with " & settled_on & " at " & meters.offtake & ")" else unknown

  site_offtake[site]:
    cite: Retail Rules 3.3.2.1
    means: The group's off-take point.
    formula: only(meters.offtake over day, meter where given(site_of) by site = site_of)

  site_participant[site]:
    cite: Retail Rules 3.3.2.1 and 3.3.2.3
    means: Who answers for it.
    formula: only(settled_on over day, meter where given(site_of) by site = site_of)

  site_injects[site]:
    cite: Retail Rules 3.3.2.1; WESM Rules 3.13.6(a)
    means: Whether any of the group's meters ever shows an injection that is not traced.
    # The first two tests spare a slow pass over the readings where every customer has one meter, or none injects.
    formula: >
      any(given(site_of) over day, meter) and any(given(net_flow) and net_flow < 0 over reading, meter)
      and any(metered_quantity <> net_flow over reading, meter where given(its_site()) and given(net_flow) by site = its_site())

  site_injection[interval, site]:
    unit: kWh
    cite: Retail Rules 3.3.2.1; WESM Rules 3.13.6(a)
    means: What those meters injected, untraced.
    formula: over_site(metered_quantity - net_flow)

  site_load[interval, site]:
    unit: kWh
    cite: Retail Rules 3.3.2.1
    means: What the group's other meters drew meanwhile.
    formula: over_site(max(metered_quantity, 0))

  netted_injection[interval, offtake, participant]:
    unit: MWh
    cite: Retail Rules 3.3.2.1; WESM Rules 3.13.6(a)
    means: What one meter injected while another of the same customer drew it. It never left the customer's node, so it counts.
    formula: >
      if not any(site_injects over site) then 0
      else sum(min(site_injection, site_load) over site where site_injects
               by offtake = site_offtake, participant = site_participant)
           otherwise 0

  # 3.3.3: bilateral contracts

  is_accounted_for[contract]:
    cite: Retail Rules 3.3.3
    means: A generation company's contract counts in settlement once declared. One between suppliers never does.
    formula: seller = "generation_company" and declared

formulas:
  its_participant():
    means: Who answers for a reading.
    formula: settled_with otherwise settled_on[day = date_of(reading)]

  its_site():
    means: The group within which a reading is netted, if there is one.
    formula: site_of[day = date_of(reading)]

  over_site(energy):
    means: >
      The total of a group's readings in each dispatch interval, or 0 on a day when it has no meter. A gap empties
      `converted`, so it is not lost here.
    formula: spread(energy over reading, meter where given(its_site()) by interval = reading, site = its_site()) otherwise 0

checks:
  partial_month[billing_month]:
    in: [quantities, settlement]
    severity: warning
    caveat: true
    cite: Retail Rules 3.3.1
    require: >
      count(over interval by billing_month) * dispatch_interval
      = billing_month_end(billing_month) + 1 day - billing_month_start(billing_month)
    message: "The totals for billing month {billing_month} cover only the part of it that the data do."
    remedy: A billing month runs from the 26th of the month before to the 25th.

  reading_outside_registration[reading, meter]:
    in: [quantities]
    cite: Retail Rules 3.3.2.2; Metering Manual 6.8
    require: is_registered
    message: "Meter {meter} has a reading for {reading}, but no row of `meters` holds on {date_of(reading)}."
    remedy: >
      If it had another supplier or off-take point then, add a row for that time, with `from` and `until`.
      If it was not in the market, remove those readings.
