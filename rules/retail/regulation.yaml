format: 1
regulation: Retail competition, from metering to switching
about: The tables that go in and come out. The law itself is in the dated folder beside this file.

indexes:
  meter:
    means: The main meter of a contestable customer's facility.
  reading:
    type: interval
    lasts: minutes
    means: The interval of one meter reading, named by its end. Each meter has its own length.
  past:
    type: interval
    lasts: minutes
    means: The interval of a reading from outside the run, which serves only for estimating.
  trading_day:
    type: date
    from: date_of(reading)
    means: A day of readings. An interval belongs to the day in which it starts.
  past_day:
    type: date
    from: date_of(past)
    means: A day of readings from outside the run.
  clock_hour:
    type: whole number
    from: hour_of(reading)
    means: The hour of the day in which a reading starts, from 0.
  holiday:
    type: date
    from: date_of(reading)
    means: A day of readings that a national holiday makes a day off.
  download_day:
    type: date
    means: The day of a download from a meter, which may not be a day of readings.
  phase:
    means: One phase of a meter's supply.
  meter_test:
    choices: [phases, register, intervals, clock, flags, channels, device, range]
    means: One of the daily tests of a meter.
  tenancy:
    from: tenancy_of
    means: A meter's time with one customer behind one off-take point.
  customer_point:
    from: customer_point_of
    means: Those meters of one customer that have the same off-take point.
  site:
    from: site_of
    means: Those meters of one customer that have the same off-take point and are settled with the same participant.
  offtake:
    means: A grid off-take metering point, where a distribution system draws from the grid.
  participant:
    from: settled_on
    means: Whoever the market settles with, be it a direct member, a supplier or a distribution utility.
  node:
    means: A market trading node whose one revenue meter is shared.
  generator:
    means: A generating unit.
  contract:
    means: A bilateral contract for a contestable customer's supply.
  trouble_report:
    means: A Meter Trouble Report.
  request:
    means: A request to switch a contestable customer to a new supplier.
  ground:
    choices:
      [late_filing, not_certified, unregistered_supplier, no_supply_contract, no_wheeling_agreement,
       no_metering_agreement, outstanding_balance, contract_not_attested, wheeling_not_attested,
       metering_not_attested, balance_not_attested, no_projections, rectified_late, posted_late, not_rectified,
       prudential, metering, utility_information, direct_member_approved, customer_approved]
    means: What a decision on a switch request rests on.
  customer:
    means: A contestable customer's facility.
  applicant:
    means: Someone who would take part in retail competition.
  utility:
    means: A distribution utility.
  report_month:
    type: month
    from: month_of(notices.validated)
    means: The calendar month in which a utility found a customer to have met the threshold.

units:
  V: {means: A volt., places: 1}
  A: {equals: 0.001 kW/V, places: 3}

tables:

  # Metering and settlement

  meters[meter]:
    means: >
      The register of customers' meters. For a switch, a replacement or any other change, give a row for each state,
      with `from` and `until`. The columns after `embedded_generation` serve validation and estimation.
    spans: dates
    columns:
      customer:      {type: customer, means: The contestable customer.}
      supplier:      {type: text, optional: true, means: Its supplier. A direct member need not name one.}
      offtake:       {type: offtake, means: The off-take point that its supply passes through.}
      direct_member: {type: yes/no, means: Whether the customer is itself a Direct WESM Member.}
      minutes:       {unit: min, minimum: 5 min, means: "How long each reading lasts, such as 5, 15, 30 or 60."}
      embedded_generation:
        type: yes/no
        optional: true
        default: false
        means: Whether what this meter injects is traced to an ERC-registered embedded generator.
      min_kwh:          {unit: kWh, optional: true, means: The least that one reading should be.}
      max_kwh:          {unit: kWh, optional: true, means: The most that one reading should be.}
      variable_load:    {type: yes/no, optional: true, default: false, means: "Whether its historical profile is indeterminate. Blank is not known, and is treated as if it were."}
      backup_deviation: {unit: "%", optional: true, means: "How far above the main meter the backup has read, or below if negative."}
      offtake_factor:   {optional: true, minimum: 0, means: Its historical energy as a fraction of its off-take meter's.}
      power_factor:     {optional: true, minimum: 0, maximum: 1, means: The power factor of its historical profile.}
      multiplier:       {optional: true, default: 1, minimum: 0, means: What its register must be multiplied by.}
      device_id:        {type: text, optional: true, means: Its registered serial number.}
      channels:         {type: whole number, optional: true, means: How many data channels it should have.}
      register_tolerance: {unit: kWh, optional: true, default: 0 kWh, minimum: 0 kWh, means: How far a day's readings may differ from its register.}
      clock_tolerance:    {unit: s, optional: true, default: 0 s, minimum: 0 s, means: How far its clock may be off.}

  readings[interval = reading, meter]:
    means: Settlement-ready readings, one for every interval in which a meter is registered.
    rows: complete
    within: meters
    columns:
      kwh: {unit: kWh, means: The net energy consumed. An injection is negative.}

  raw[interval = reading, meter]:
    called: readings
    means: Readings as collected. Rows may be absent, and meters unregistered.
    rows: gappy
    within: meters
    columns:
      kwh:        {unit: kWh, optional: true, means: The net energy consumed. A blank is a missing value.}
      backup_kwh: {unit: kWh, optional: true, means: The same from the backup meter.}
      uncertain:  {type: yes/no, optional: true, means: True if the value is marked uncertain.}
      outage:     {type: yes/no, optional: true, means: True if the meter recorded a power outage.}
      flags:
        type: text
        optional: true
        means: >
          Whatever else the meter flagged or logged, such as a memory, parity or watchdog error, a reset or an
          overflow. Leave it blank if there is nothing.

  history[interval = past, meter]:
    means: >
      Readings as collected, from before or after the run. They help to estimate if they pass the same tests, and are
      neither reported nor settled.
    continues: raw
    columns:
      kwh:         {unit: kWh, optional: true, means: The net energy consumed. A blank is a missing value.}
      backup_kwh:  {unit: kWh, optional: true, means: The same from the backup meter.}
      offtake_kwh: {unit: kWh, optional: true, means: What its off-take meter recorded over the same interval.}

  phases[interval = reading, meter, phase]:
    means: Each phase's average voltage and current, for any readings that have them. Give every phase.
    columns:
      volts: {unit: V, minimum: 0 V, means: "The primary voltage, phase to neutral."}
      amps:  {unit: A, minimum: 0 A, means: The primary current.}

  downloads[day = download_day, meter]:
    means: What was collected from a meter at the end of a day, beside its readings.
    columns:
      register_start: {unit: kWh, optional: true, means: Its register before the day's first reading.}
      register_end:   {unit: kWh, optional: true, means: Its register after the day's last reading.}
      clock_error:    {unit: s, optional: true, means: How far its clock was ahead of Philippine Standard Time.}
      device_id:      {type: text, optional: true, means: The serial number that it gave.}
      channels:       {type: whole number, optional: true, means: How many data channels it gave.}

  offtakes[interval, offtake]:
    means: What each off-take meter recorded in each 5-minute dispatch interval.
    rows: complete
    remedy: For a time when a point was not in service, give it rows with 0 kWh.
    columns:
      utility: {type: participant, means: The distribution utility that draws at this point.}
      kwh:     {unit: kWh, means: The net energy drawn from the grid. An injection is negative.}
      embedded_generation:
        type: yes/no
        optional: true
        default: false
        means: Whether what this point injects is traced to an ERC-registered embedded generator.

  flows[interval, node]:
    means: What each shared revenue meter recorded.
    rows: complete
    remedy: For a time when a node was not in service, give it rows with 0 MWh.
    columns:
      mwh: {unit: MWh, means: The net metered flow into the grid.}

  telemetry[interval, unit = generator]:
    means: What each generating unit's remote telemetry measured at the end of each dispatch interval.
    rows: complete
    remedy: For a time when a unit was not in service, give it rows with 0 MW.
    columns:
      node: {type: node, means: The node that it shares.}
      mw:   {unit: MW, means: Its output.}
      determined_share:
        unit: "%"
        optional: true
        minimum: 0%
        maximum: 100%
        means: Its share of the node's flow, where the metering services provider has determined that in place of telemetry.

  thresholds[day]:
    means: The threshold of contestability on some days.
    columns:
      threshold_kw: {unit: kW, minimum: 0 kW, means: The demand from which a customer is contestable.}

  contracts[contract]:
    means: Bilateral contracts for supplying contestable customers.
    columns:
      date:     {type: date, means: The trading day in question.}
      seller:   {choices: [generation_company, supplier], means: Who sells.}
      declared: {type: yes/no, means: Whether the seller has declared the quantities for settlement.}

  corrections[report = trouble_report]:
    means: Meter Trouble Reports that are resolved late.
    columns:
      trading_day:     {type: date, means: The trading day affected.}
      final_statement: {type: date, means: When that day's final settlement statement is issued.}
      submitted:       {type: date, optional: true, means: "When the corrected data were submitted, if they have been."}

  installations[meter]:
    means: Existing metering installations that do not fully comply with the Metering Manual.
    columns:
      date:            {type: date, means: The day of the assessment.}
      interval_memory: {type: yes/no, means: Whether its mass memory records demand by interval.}
      ports:           {type: yes/no, means: Whether it has ports for both remote and manual retrieval.}
      sealed:          {type: yes/no, means: "Whether the ERC has tested or verified it, and sealed it."}

  # Security and switching

  customers[customer]:
    means: The customers whose switch has been requested.
    columns:
      requested: {type: date, means: When the switch request was received.}
      hmq_mwh:   {unit: MWh, minimum: 0 MWh, symbol: HMQ_c, means: Its total metered quantity from the past 12 months.}
      days:      {unit: days, minimum: 1 day, symbol: n_c, means: How many days that total covers.}
      exposure:  {unit: "%", minimum: 0%, maximum: 100%, symbol: "MQE_s,c", means: The part of its energy that will be bought in the spot market.}
      aamp:      {unit: PHP/MWh, symbol: AAMP, means: The average actual market price of the past 12 billing periods.}

  requests[request]:
    means: Each switch request's dates. Leave a step blank until it has happened.
    columns:
      received:            {type: date, means: When the Central Registration Body received it.}
      effective:           {type: date, means: The proposed effective date.}
      notified:            {type: date, optional: true, means: When the supplier received the notice of shortcomings and further requirements.}
      rectified:           {type: date, optional: true, means: When the last of them was put right.}
      prudential_notified: {type: date, optional: true, means: "When notice of further security was received, if it came apart."}
      prudential_posted:   {type: date, optional: true, means: When that security was posted.}
      found_lacking:       {type: date, optional: true, means: When the utility's customer information was found lacking.}
      utility_notified:    {type: date, optional: true, means: When the utility received notice of that.}
      confirmed:           {type: date, optional: true, means: When the prudential and metering requirements were confirmed as met.}

  conditions[request]:
    means: How each switch request stands on one day.
    rows: complete
    columns:
      decided:             {type: date, means: The day of the decision.}
      direct_member:       {type: yes/no, means: Whether the customer is registering as a Direct WESM Member.}
      certified:           {type: yes/no, means: Whether the ERC has certified the customer as contestable.}
      supplier_registered: {type: yes/no, means: Whether the new supplier is registered in the WESM.}
      supply_contract:     {type: yes/no, means: Whether there is a valid retail supply contract.}
      wheeling_agreement:  {type: yes/no, means: Whether there is a valid wheeling service agreement.}
      metering_agreement:  {type: yes/no, means: Whether there is a metering services agreement with a registered provider.}
      outstanding_balance: {type: yes/no, means: "Whether the customer owes its incumbent supplier or, on a first switch, its network provider."}
      contract_attested:   {type: yes/no, means: Whether the supply contract and its term are attested.}
      wheeling_attested:   {type: yes/no, means: Whether the wheeling agreement is attested.}
      metering_attested:   {type: yes/no, means: Whether the metering agreement is attested.}
      balance_attested:    {type: yes/no, means: Whether the incumbent supplier or the utility attests that nothing is owed.}
      projections:         {type: yes/no, means: "Whether the projected quantities and spot share are submitted, or do not apply."}
      prudential_met:      {type: yes/no, means: Whether the prudential requirements are satisfied.}
      metering_ready:      {type: yes/no, means: Whether the metering requirements are satisfied.}
      utility_information: {type: yes/no, means: Whether the utility has given all the customer's information.}

  moves[customer]:
    means: Customers whose facility moves to another service address.
    columns:
      date:            {type: date, means: The day of the move.}
      new_certificate: {type: yes/no, means: Whether the ERC issues a new certificate of contestability for the new address.}
      supplier_agrees: {type: yes/no, optional: true, means: Whether the present supplier will go on serving it.}

  events[customer]:
    means: The customers affected by a last resort event.
    columns:
      notified:  {type: time, means: When the parties were notified of the event.}
      submitted: {type: time, optional: true, means: "When the switch request and signed attestation were submitted, if they have been."}

  # Registration and reports

  applicants[applicant]:
    means: Those who would take part in retail competition.
    columns:
      date: {type: date, means: The day in question.}
      role:
        choices: [customer, supplier, utility_as_supplier, metering_provider, utility_as_metering_provider]
        means: What it would do. A utility is a supplier also as supplier of last resort, and meters only in its franchise area.
      authorised:   {type: yes/no, optional: true, means: "Whether the ERC has certified the customer, or licensed the supplier or provider."}
      connection:   {choices: [transmission, distribution], optional: true, means: The system that a customer is connected to.}
      source:       {choices: [utility, supplier, supplier_and_market], optional: true, means: Where a distribution customer chooses to buy.}
      certificates: {type: whole number, optional: true, default: 1, minimum: 1, means: How many of a customer's facilities have a certificate.}

  notices[customer]:
    means: Utilities' notices of the customers that have met the threshold. Leave blank what was not given.
    columns:
      utility:             {type: utility, means: The customer's distribution utility.}
      validated:           {type: date, means: When the utility found that it had met the threshold.}
      notified:            {type: date, optional: true, means: When the Central Registration Body received the notice.}
      billing_address:     {type: text, optional: true, means: Its billing address.}
      service_address:     {type: text, optional: true, means: Its service address.}
      account:             {type: text, optional: true, means: Its account number.}
      telephone:           {type: text, optional: true, means: Its telephone numbers.}
      email:               {type: text, optional: true, means: Its e-mail addresses.}
      meter_number:        {type: text, optional: true, means: Its meter's number.}
      meter_specification: {type: text, optional: true, means: Its meter's interval metering and channels.}
      sein:                {type: text, optional: true, means: The SEIN of the grid metering point that its supply passes through.}

  months[month]:
    means: The months to be reported on.

rows:
  traders[offtake, participant]:
    means: A participant has a market trading node wherever it has a meter or is the utility (WESM Rules 3.2.2.6, 3.2.2.7).
    where: >
      count(over day, meter where given(meters) by meters.offtake, participant = settled_on) > 0
      or count(over interval where given(offtakes.utility) by participant = offtakes.utility) > 0
  holidays_read[holiday]:
    means: Only the holidays among the days of readings.
    where: is_holiday(holiday)

calculations:

  # Metering and settlement

  validation:
    means: The Meter Trouble Report, and the suggested tests that the data can answer.
    inputs: [meters, raw]
    optional_inputs: [phases, downloads]
    outputs:
      failures[day = trading_day, meter, test = meter_test]: &failures
        means: Each test that a meter failed.
        summary: true
        where: has_failed
        columns:
          clause: case_of(passes)
      trouble[interval = reading, meter]: &trouble
        means: The Meter Trouble Report, of missing values and of orphan values from unregistered meters.
        summary: true
        where: trouble_category <> "none"
        columns:
          category: trouble_category
          kwh: recorded
      suspect[interval = reading, meter]: &suspect
        means: The readings that fail a test or carry a flag.
        where: given(recorded) and is_registered and (not is_good or is_outage or given(raw.flags))
        columns:
          kwh: recorded
          out_of_range: is_out_of_range
          uncertain: is_uncertain
          phases_lost: {formula: phases_lost, places: 0}
          outage: is_outage
          flags: raw.flags otherwise unknown
      tests[day = trading_day, meter]: &tests
        means: Each meter's tests for each day. A test that the data cannot answer is empty.
        where: given(meters)
        columns:
          expected: intervals_expected
          found: intervals_found
          intervals_ok: intervals_found = intervals_expected
          register_difference: register_difference
          register_ok: register_agrees
          range_ok: range_holds
          phases_ok: phases_hold
          clock_ok: clock_agrees
          device_ok: device_agrees
          channels_ok: channels_agree
          outage_intervals: outage_intervals
          flagged_intervals: flagged_intervals

  estimation:
    means: Settlement-ready readings, each labelled with the method that gave it.
    inputs: [meters, raw]
    optional_inputs: [history, offtakes, phases]
    outputs:
      readings[interval = reading, meter]: &readings
        means: Every registered meter's readings, ready for `retail.quantities`. What no method reaches is empty.
        where: is_registered
        columns:
          kwh: best_value
          method: method
          recorded: recorded
      estimates[interval = reading, meter]: &estimates
        means: Only the readings that needed an estimate.
        summary: true
        where: is_registered and not is_good
        columns:
          kwh: best_value
          method: method
          recorded: recorded
      trouble[interval = reading, meter]: *trouble

  quantities:
    means: Each participant's gross energy settlement quantity, from settlement-ready readings.
    inputs: [meters, readings, offtakes]
    using:
      daily_peak: daily_peak_when_ready
    outputs:
      gesq[interval, offtake, participant]: &gesq
        means: Each participant's quantity at each off-take point, in each dispatch interval.
        columns:
          mwh: gesq
      monthly[billing_month, participant]: &monthly
        means: Each participant's total, summed before any rounding.
        summary: true
        columns:
          mwh: monthly_quantity

  settlement:
    means: The whole chain, from readings as collected, through validation and estimation, to quantities.
    inputs: [meters, raw, offtakes]
    optional_inputs: [history, phases, downloads]
    using:
      net_flow: estimated_flow
      converted: converted_without_orphans
    outputs:
      monthly[billing_month, participant]: *monthly
      failures[day = trading_day, meter, test = meter_test]: *failures
      trouble[interval = reading, meter]: *trouble
      suspect[interval = reading, meter]: *suspect
      tests[day = trading_day, meter]: *tests
      estimates[interval = reading, meter]: *estimates
      readings[interval = reading, meter]: *readings
      gesq[interval, offtake, participant]: *gesq

  shared_meters:
    means: Each generating unit's part of a revenue meter that several share.
    inputs: [flows, telemetry]
    outputs:
      gesq[interval, unit = generator]:
        means: Each unit's quantity in each dispatch interval.
        summary: true
        columns:
          node: unit_node
          mwh: unit_quantity

  conversion_review:
    means: Whether the even division of readings is due for review.
    inputs: [thresholds]
    outputs:
      review[day]:
        summary: true
        columns:
          due: conversion_review_due

  bilateral_contracts:
    means: Which contracts the market's settlement accounts for.
    inputs: [contracts]
    dated: contracts.date
    outputs:
      treatment[contract]:
        summary: true
        columns:
          accounted: is_accounted_for

  late_data:
    means: Whether late meter data reach the final settlement, or wait for a revision.
    inputs: [corrections]
    dated: corrections.trading_day
    outputs:
      treatment[report = trouble_report]:
        summary: true
        columns:
          deadline: late_data_deadline
          used_in: late_data_used_in

  existing_meters:
    means: Whether an installation that does not fully comply may stay in service.
    inputs: [installations]
    dated: installations.date
    outputs:
      permits[meter]:
        summary: true
        columns:
          may_remain: may_remain_in_service

  # Security and switching

  security:
    means: The additional security for each switch, and when it must be notified.
    inputs: [customers]
    dated: requested
    outputs:
      security[customer]:
        summary: true
        columns:
          amount: additional_security
          notice_due: security_notice_due

  switch_deadlines:
    means: Every deadline of a switch request.
    inputs: [requests]
    dated: received
    outputs:
      deadlines[request]:
        means: A deadline is empty until the step that starts it has happened.
        summary: true
        columns:
          latest_filing: latest_filing
          timely: is_timely
          assessment_due: assessment_due
          cure_due: cure_due
          prudential_due: prudential_due
          utility_notice_due: utility_notice_due
          utility_answer_due: utility_answer_due
          metering_due: metering_due
          approval_due: approval_due
          refusal_notice_due: refusal_notice_due
          posting_due: posting_due

  switch_decision:
    means: Whether each switch request is approved, pending or refused, with the clause and the reason.
    inputs: [requests, conditions]
    dated: received
    outputs:
      decisions[request]:
        summary: true
        columns:
          decision: decision
          clause: deciding_clause
          reason: reason
          refusal_notice_due: notice_of_refusal_due
          untested: untested_deadlines

  relocation:
    means: What a customer must do when its facility moves.
    inputs: [moves]
    dated: moves.date
    outputs:
      steps[customer]:
        summary: true
        columns:
          step: relocation_step

  last_resort:
    means: The deadline for a switch to the supplier of last resort.
    inputs: [events]
    dated: date_of(events.notified)
    outputs:
      deadlines[customer]:
        summary: true
        columns:
          due: last_resort_due
          timely: last_resort_is_timely

  # Registration and reports

  registration:
    means: Who must or may register in the market, and as what.
    inputs: [applicants]
    dated: applicants.date
    outputs:
      registration[applicant]:
        summary: true
        columns:
          in_market: market_registration
          route: registration_route
          clause: registration_clause
          registrations: registrations

  pre_registration:
    means: The deadlines for recording a new contestable customer, and how well each utility meets its own.
    inputs: [notices]
    dated: validated
    outputs:
      deadlines[customer]:
        summary: true
        columns:
          notice_due: threshold_notice_due
          timely: threshold_notice_is_timely
          complete: threshold_notice_is_complete
          confirmation_due: confirmation_due
          status: threshold_notice_status
      compliance[month = report_month, utility]:
        means: The figures for the monthly and quarterly reports.
        summary: true
        columns:
          customers: notices_judged
          timely: timely_notices
          complete: complete_notices
          not_yet_due: notices_not_yet_due

  report_dates:
    means: When the Central Registration Body's reports on the utilities are due.
    inputs: [months]
    outputs:
      deadlines[month]:
        summary: true
        columns:
          monthly_due: monthly_report_due
          quarterly_due: quarterly_report_due
