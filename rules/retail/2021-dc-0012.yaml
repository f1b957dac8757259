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
      node, so the proviso is taken to reach them. It is applied meter by meter, even if a customer has several.

  history_order:
    cite: Appendix D, C.5
    choices:
      as_listed: The previous day of the same type, then last week, then the average of three weeks.
      average_first: The average of three weeks, then the other two as listed.
    default: as_listed
    reason: >
      The text lists three sources and does not rank them. In the listed order the average is reached only
      when last week's value is lacking, so it takes whichever of the three weeks have one.

  holiday_history:
    cite: Appendix D, C.5
    choices:
      by_weekday: A holiday counts as the day of the week on which it falls.
      like_for_like: A holiday is estimated only from holidays, and no other day from one.
    default: by_weekday
    reason: Item (a) knows only weekdays and weekends. Item (b) mentions holidays, without saying what to do with them.

  business_day:
    cite: Metering Manual 7.4.2.2
    choices:
      office_days: The days of the calendar `business_days`, which as shipped are the working days.
      every_day: Every day, since the spot market trades on all of them.
    default: office_days
    reason: >
      The circular uses "working day" and "business day" and defines neither. The default gives the earlier
      deadline, so data that meet it are in time on either reading.

  security_basis:
    cite: Billing Manual 7.4.7(b)
    choices:
      as_printed: The daily quantity times 35/30, for one day.
      thirty_five_days: The daily quantity for 35 days.
    default: as_printed
    reason: >
      With n in days, the printed formula gives pesos per day, and covers about 1.17 days of exposure.
      35 days looks intended, and is 30 times as much, but no correction is at hand.

  unmet_condition:
    cite: Retail Rules 3.2.1.3 and 3.2.2.1
    choices:
      refused: A request filed without the contract or agreements, or with a balance owing, is refused.
      curable: That is a shortcoming like any other, and may be put right in time.
    default: refused
    reason: A request may be filed only once the conditions are met, yet 3.2.2.1 lets every shortcoming be rectified.

  late_metering:
    cite: Retail Rules 3.2.2.4(d) and (e), and 3.2.2.6; Transactions Manual II.3.2.3
    choices:
      stays_pending: The request waits, however late the utility is with the metering.
      refused: The request is refused once the utility's time for the metering has run out.
    default: stays_pending
    reason: >
      Clause 3.2.2.4(e) ends a request whose shortcomings outlast their time. But 3.2.2.6 answers late metering
      with sanctions and a new effective date, and the utility's missing information must not cause a refusal.

parameters:

  in_force_from:
    value: effectivity_date
    cite: Section 4
    means: The day from which the circular applies.

  # Metering

  dispatch_interval:
    value: 5 min
    cite: Metering Manual 5.3.4.2
    means: The length of a dispatch interval, a third of a 15-minute reading.
  review_threshold:
    value: 500 kW
    cite: Metering Manual 5.3.4.3
    means: The threshold of contestability below which the conversion of readings must be reviewed.
  longest_interpolation:
    value: 4 * 15 min
    unit: min
    cite: Appendix D, C.1
    means: The longest gap that is interpolated, whatever the length of the meter's own readings.
  direct_backup_limit:
    value: 0.2%
    cite: Appendix D, C.2
    means: The greatest historical deviation at which the backup meter is used as it stands.
  corrected_backup_limit:
    value: 0.6%
    cite: Appendix D, C.2
    means: The greatest historical deviation at which it is used with a correction.
  late_data_days:
    value: 5
    cite: Metering Manual 7.4.2.2
    means: How many business days before the final statement corrected data must arrive.

  # Security

  security_days:
    value: 35 days
    cite: Billing Manual 7.4.7(b)
    means: The 35 of the formula's 35/30.
  security_month:
    value: 30 days
    cite: Billing Manual 7.4.7(b)
    means: The 30 of the formula's 35/30.
  security_notice_period:
    value: 2 working_days
    cite: Billing Manual 7.4.7(c)
    means: The time for telling the new supplier the amount.

  # Switching

  filing_period:
    value: 7 working_days
    cite: Retail Rules 3.2.2.1; Transactions Manual II.3.1.1
    means: How long before the effective date a request must be filed.
  assessment_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.1; Transactions Manual II.3.1.2; Registration Manual II.3.3.3
    means: The time for notifying a request's status and any further requirements, security included.
  cure_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.1 and 3.2.2.4(b)
    means: The time for the supplier and customer to put shortcomings right.
  prudential_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.2(a), 3.2.2.3(a) and 3.2.2.4(c)
    means: The time for posting further security.
  approval_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.2(b) and 3.2.2.3(b); Registration Manual II.3.3.4
    means: The time for notifying approval.
  refusal_notice_period:
    value: 3 working_days
    cite: Retail Rules 3.2.2.4(e)
    means: The time for notifying that a request will not be processed.
  utility_notice_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.5
    means: The time for telling the utility that customer information is lacking.
  utility_answer_period:
    value: 2 working_days
    cite: Retail Rules 3.2.2.5
    means: The time for the utility to supply it.
  metering_period:
    value: 15 working_days
    cite: Retail Rules 3.2.2.6
    means: The time for the utility to meet the metering requirements.
  last_resort_period:
    value: 48 h
    cite: Retail Rules 3.4.3.3; Transactions Manual V.3.1
    means: The time for requesting a switch to the supplier of last resort.
  later_switching_rules:
    value: 2024-08-14
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    means: The day from which other switching periods may apply.

  clause_for[ground]:
    type: text
    cite: Retail Rules 3.2.1.3 and 3.2.2
    means: The clause behind each ground for a decision.
    value:
      late_filing:            Retail Rules 3.2.2.1
      not_certified:          Retail Rules 2.2.1
      unregistered_supplier:  Retail Rules 2.4.1.2
      no_supply_contract:     Transactions Manual II.2.3.1
      no_wheeling_agreement:  Retail Rules 3.2.1.3(b)
      no_metering_agreement:  Retail Rules 3.2.1.3(b)
      outstanding_balance:    Retail Rules 3.2.1.3(c)
      contract_not_attested:  Retail Rules 3.2.2.1(a)
      wheeling_not_attested:  Retail Rules 3.2.2.1(b)
      metering_not_attested:  Retail Rules 3.2.2.1(c)
      balance_not_attested:   Retail Rules 3.2.2.1(d)
      no_projections:         Retail Rules 3.2.2.1
      rectified_late:         Retail Rules 3.2.2.4(b)
      posted_late:            Retail Rules 3.2.2.4(c)
      not_rectified:          Retail Rules 3.2.2.4(e)
      prudential:             Retail Rules 3.2.2.4(c)
      metering:               Retail Rules 3.2.2.4(d)
      utility_information:    Retail Rules 3.2.2.5
      direct_member_approved: Retail Rules 3.2.2.2(b)
      customer_approved:      Retail Rules 3.2.2.3(b)

  reason_for[ground]:
    type: text
    cite: Retail Rules 3.2.1.3 and 3.2.2
    means: Each ground for a decision, in words.
    value:
      late_filing:            The request was filed too close to its effective date.
      not_certified:          The customer has no certificate of contestability.
      unregistered_supplier:  The new supplier is not registered in the WESM.
      no_supply_contract:     There is no valid retail supply contract.
      no_wheeling_agreement:  There is no valid wheeling service agreement.
      no_metering_agreement:  There is no metering services agreement.
      outstanding_balance:    The customer has an outstanding balance.
      contract_not_attested:  The retail supply contract is not attested.
      wheeling_not_attested:  The wheeling service agreement is not attested.
      metering_not_attested:  The metering services agreement is not attested.
      balance_not_attested:   It is not attested that the customer owes nothing.
      no_projections:         The projected quantities and spot share are lacking.
      rectified_late:         The shortcomings were rectified late.
      posted_late:            The further security was posted late.
      not_rectified:          The time to put it right ran out, so a new request is needed.
      prudential:             The prudential requirements are not satisfied.
      metering:               The utility has yet to meet the metering requirements.
      utility_information:    The utility has yet to give the customer's information. This is no ground for refusal.
      direct_member_approved: All requirements are met, and the customer switches as a Direct WESM Member.
      customer_approved:      All requirements are met.

  # Registration and reports

  threshold_notice_period:
    value: 15 working_days
    cite: Registration Manual II.3.2.1
    means: The time for a utility to report a customer that has met the threshold.
  confirmation_period:
    value: 5 working_days
    cite: Registration Manual II.3.2.2
    means: The time for getting the ERC's confirmation of that customer.
  quarterly_report_day:
    value: 15
    cite: Registration Manual II.3.4.2
    means: The day of the month after each quarter by which its report is due.

formulas:
  good_value_ago(span):
    means: The meter's own good reading that long before, from this run or from `history`. It is never an estimate.
    formula: good_value[reading = reading - span] otherwise history.kwh[past = reading - span]

  like_day_ago(span):
    cite: Appendix D, C.5
    means: The same, unless holidays are kept apart and only one of the two days is a holiday.
    formula: >
      if holiday_history = "by_weekday" or is_holiday(date_of(reading)) = is_holiday(date_of(reading - span))
      then good_value_ago(span) else unknown

  is_holiday(date):
    means: Whether a national holiday makes this weekday a day off.
    formula: weekday_number(date) <= 5 and not is_working_day(date)

  offtake_energy_over(span):
    means: What the meter's off-take point drew in the span that ends with this reading.
    formula: rolling_sum(offtakes.kwh, span)[interval = reading, meters.offtake]

  downloaded(value):
    means: What the meter's download for this trading day says.
    formula: value[download_day = trading_day]

  total_where_both(value, other over items):
    means: The total of a value over the rows that also have the other, or 0 if there are none.
    formula: sum(value over items where given(value) and given(other)) otherwise 0

  one_if_given(value):
    means: 1 if there is a value, and otherwise 0.
    formula: if given(value) then 1 else 0

rules:

  # ---------------------------------------------------------------------------------------------------------
  # Validation of each reading
  # ---------------------------------------------------------------------------------------------------------

  is_registered[reading, meter]:
    cite: Metering Manual 6.3.1.2(b)
    means: Whether the meter is in the register.
    formula: given(meters)

  recorded[reading, meter]:
    unit: kWh
    places: 6
    cite: Metering Manual 5.3.2.1
    means: The value as it was collected, if there is one.
    formula: raw.kwh otherwise unknown

  trouble_category[reading, meter]:
    cite: Metering Manual 6.2 and 6.3.1
    means: Why the reading goes into the Meter Trouble Report, if it does.
    formula: if not is_registered then "orphan" else if not given(recorded) then "missing" else "none"

  is_out_of_range[reading, meter]:
    cite: Appendix D, B
    means: Whether the value is outside the range on record for the meter, if there is one. An outage excuses a low value.
    formula: (recorded < min_kwh and not is_outage otherwise false) or (recorded > max_kwh otherwise false)

  is_uncertain[reading, meter]:
    cite: Appendix D, B
    means: Whether the value is marked uncertain.
    formula: raw.uncertain otherwise false

  phases_recorded[reading, meter]:
    cite: Appendix D, A.1
    means: How many phases have their voltage and current on record for this reading.
    formula: count(given(phases) over phase)

  is_live[reading, meter, phase]:
    cite: Appendix D, A.1
    means: Whether both the voltage and the current of a phase reach the meter.
    formula: volts > 0 and amps > 0

  is_outage[reading, meter]:
    cite: Appendix D, A.5
    means: Whether there was no primary power. The reading stands.
    formula: (raw.outage otherwise false) or (phases_recorded > 0 and all(volts = 0 over phase))

  phases_lost[reading, meter]:
    places: 0
    cite: Appendix D, A.1
    means: How many phases have lost voltage or current. With no voltage on any, or no current on any, it is an outage or an idle load.
    formula: if any(volts > 0 over phase) and any(amps > 0 over phase) then count(not is_live over phase) else 0

  is_doubtful[reading, meter]:
    cite: Appendix D, B
    means: Whether there is a value, but one that the daily process should replace.
    formula: given(recorded) and (is_out_of_range or is_uncertain)

  is_good[reading, meter]:
    cite: Metering Manual 6.8
    means: Whether the value can be settled as it was recorded.
    formula: is_registered and given(recorded) and not is_doubtful and phases_lost = 0

  good_value[reading, meter]:
    unit: kWh
    cite: Metering Manual 6.8
    means: The recorded value, where it is good.
    formula: if is_good then recorded else unknown

  # ---------------------------------------------------------------------------------------------------------
  # Validation of each day
  # ---------------------------------------------------------------------------------------------------------

  intervals_expected[trading_day, meter]:
    cite: Appendix D, A.3
    means: How many readings the day should have, within the period of the run.
    formula: count(is_registered over reading by trading_day)

  intervals_found[trading_day, meter]:
    cite: Appendix D, A.3
    means: How many it has.
    formula: count(given(recorded) over reading by trading_day)

  register_difference[trading_day, meter]:
    unit: kWh
    cite: Appendix D, A.2
    means: How much more the day's readings add up to than the register advanced. It needs all of them.
    formula: >
      sum(recorded over reading where is_registered by trading_day)
      - downloaded(register_end - register_start) * multiplier
      otherwise unknown

  register_agrees[trading_day, meter]:
    cite: Appendix D, A.2
    means: Whether that difference is within the meter's tolerance. The text sets none.
    formula: abs(register_difference) <= register_tolerance otherwise unknown

  range_holds[trading_day, meter]:
    cite: Appendix D, B
    means: Whether every value is within the meter's range.
    formula: >
      if intervals_found > 0 and (given(min_kwh) or given(max_kwh))
      then not any(is_out_of_range over reading by trading_day) else unknown

  phases_hold[trading_day, meter]:
    cite: Appendix D, A.1
    means: Whether no phase lost its voltage or current.
    formula: >
      if any(phases_recorded > 0 over reading by trading_day) then all(phases_lost = 0 over reading by trading_day)
      else unknown

  clock_agrees[trading_day, meter]:
    cite: Appendix D, A.4; Metering Manual 5.3.1.3
    means: Whether the clock keeps Philippine Standard Time, within the meter's tolerance. The text sets none.
    formula: abs(downloaded(clock_error)) <= clock_tolerance otherwise unknown

  outage_intervals[trading_day, meter]:
    cite: Appendix D, A.5
    means: How many readings had no primary power.
    formula: count(is_outage over reading by trading_day)

  channels_agree[trading_day, meter]:
    cite: Appendix D, A.11
    means: Whether the meter gave as many channels as expected.
    formula: downloaded(downloads.channels) = meters.channels otherwise unknown

  device_agrees[trading_day, meter]:
    cite: Appendix D, A.12
    means: Whether the meter gave its registered serial number.
    formula: downloaded(downloads.device_id) = meters.device_id otherwise unknown

  flagged_intervals[trading_day, meter]:
    cite: Appendix D, A.6 to A.10 and A.13 to A.15
    means: How many readings the meter flagged. A flag is reported, and does not itself make a value uncertain.
    formula: count(given(raw.flags) over reading by trading_day)

  # ---------------------------------------------------------------------------------------------------------
  # Daily estimation, of values that are out of range or uncertain
  # ---------------------------------------------------------------------------------------------------------

  adds_to_run[past, meter]:
    cite: Appendix D, B.1
    means: Whether a row of `history` is for an interval that has no good reading in the run.
    formula: not given(good_value[reading = past])

  run_readings_of_day_before[trading_day, meter]:
    places: 0
    cite: Appendix D, B.1(c)
    means: How many good readings the run has for the day before.
    formula: count(is_good over reading by trading_day = date_of(reading) + 1 day)

  past_readings_of_day_before[trading_day, meter]:
    places: 0
    cite: Appendix D, B.1(c)
    means: How many more `history` has.
    formula: count(adds_to_run over past by trading_day = date_of(past) + 1 day)

  average_of_day_before[trading_day, meter]:
    unit: kWh
    cite: Appendix D, B.1(c)
    means: >
      The average of all the good readings of the day before, in the run and in `history`. It is wanted only when
      that day lacks the same hour, so it cannot wait for a day with none lacking.
    formula: >
      if run_readings_of_day_before + past_readings_of_day_before = 0 then unknown
      else (run_readings_of_day_before
            * (average(good_value over reading where is_good by trading_day = date_of(reading) + 1 day) otherwise 0)
            + past_readings_of_day_before
            * (average(history.kwh over past where adds_to_run by trading_day = date_of(past) + 1 day) otherwise 0))
           / (run_readings_of_day_before + past_readings_of_day_before)

  week_before[reading, meter]:
    unit: kWh
    cite: Appendix D, B.1(a)
    means: The value at the same time last week.
    formula: good_value_ago(7 days)

  day_before[reading, meter]:
    unit: kWh
    cite: Appendix D, B.1(b)
    means: The value at the same time the day before.
    formula: good_value_ago(1 day)

  hour_before[reading, meter]:
    unit: kWh
    cite: Appendix D, B.3
    means: The value an hour earlier.
    formula: good_value_ago(1 h)

  daily_method[reading, meter]:
    cite: Appendix D, B.1 to B.3
    means: The first daily method that has a value for a doubtful reading.
    formula: >
      if not is_doubtful then "none"
      else if given(week_before) then "daily_last_week"
      else if given(day_before) then "daily_previous_day"
      else if given(average_of_day_before[trading_day]) then "daily_previous_day_average"
      else if given(raw.backup_kwh) then "daily_backup"
      else if given(hour_before) then "daily_previous_hour"
      else "none"

  daily_value[reading, meter]:
    unit: kWh
    cite: Metering Manual 6.4.1; Appendix D, B.1 to B.3
    means: The reading after the daily process. A doubtful value that it cannot replace is a gap from here on.
    formula: >
      if daily_method = "daily_last_week" then week_before
      else if daily_method = "daily_previous_day" then day_before
      else if daily_method = "daily_previous_day_average" then average_of_day_before[trading_day]
      else if daily_method = "daily_backup" then raw.backup_kwh
      else if daily_method = "daily_previous_hour" then hour_before
      else good_value

  # ---------------------------------------------------------------------------------------------------------
  # Monthly estimation, of gaps. Each method has a value only where it applies
  # ---------------------------------------------------------------------------------------------------------

  gap_length[reading, meter]:
    unit: min
    cite: Appendix D, C.1 and C.2
    means: How long the gap that holds this reading lasts.
    formula: run_length(not given(daily_value)) * minutes

  interpolated[reading, meter]:
    unit: kWh
    cite: Appendix D, C.1
    means: In a short gap, the straight line between the readings on either side.
    formula: if gap_length <= longest_interpolation then interpolate(daily_value) else unknown

  main_beside_backup[meter]:
    unit: kWh
    cite: Appendix D, C.2
    means: The main meter's energy in all the good intervals that the backup meter also recorded.
    formula: >
      total_where_both(good_value, raw.backup_kwh over reading)
      + total_where_both(history.kwh, history.backup_kwh over past)

  backup_beside_main[meter]:
    unit: kWh
    cite: Appendix D, C.2
    means: The backup meter's energy in those intervals.
    formula: >
      total_where_both(raw.backup_kwh, good_value over reading)
      + total_where_both(history.backup_kwh, history.kwh over past)

  historical_deviation[meter]:
    unit: "%"
    cite: Appendix D, C.2
    means: How far the backup meter reads above the main, as the register states it or else as the data show it.
    formula: >
      backup_deviation
      otherwise (if main_beside_backup = 0 then unknown else backup_beside_main / main_beside_backup - 1)

  from_backup[reading, meter]:
    unit: kWh
    cite: Appendix D, C.2
    means: In a long gap, the backup meter's value, corrected if it deviates a little and unused if it deviates more.
    formula: >
      if gap_length <= longest_interpolation then unknown
      else if abs(historical_deviation) <= direct_backup_limit then raw.backup_kwh
      else if abs(historical_deviation) <= corrected_backup_limit then raw.backup_kwh / (1 + historical_deviation)
      else unknown

  offtake_energy[reading, meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: What the off-take meter recorded over the same interval as this reading.
    formula: >
      if minutes = 5 min then offtake_energy_over(5 min)
      else if minutes = 15 min then offtake_energy_over(15 min)
      else if minutes = 30 min then offtake_energy_over(30 min)
      else if minutes = 60 min then offtake_energy_over(60 min)
      else unknown

  main_beside_offtake[meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: The main meter's energy in all the good intervals that the off-take meter also recorded.
    formula: >
      total_where_both(good_value, offtake_energy over reading)
      + total_where_both(history.kwh, history.offtake_kwh over past)

  offtake_beside_main[meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: The off-take meter's energy in those intervals.
    formula: >
      total_where_both(offtake_energy, good_value over reading)
      + total_where_both(history.offtake_kwh, history.kwh over past)

  historical_factor[meter]:
    cite: Appendix D, C.3
    means: The meter's share of its off-take point, as the register states it or else as the data show it.
    formula: >
      offtake_factor
      otherwise (if offtake_beside_main > 0 then main_beside_offtake / offtake_beside_main else unknown)

  from_offtake[reading, meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: That share of what the off-take meter recorded. It does not apply to a variable load.
    formula: if variable_load then unknown else offtake_energy * historical_factor

  from_phases[reading, meter]:
    unit: kWh
    cite: Appendix D, C.4
    means: With one phase lost, the energy if every phase had the average voltage and current of the rest.
    inferred: >
      The text names the method and gives no formula. This is the usual one for a balanced load, on the voltages
      and currents that `phases` gives for the same interval.
    formula: >
      phases_recorded * average(volts over phase where is_live) * average(amps over phase where is_live)
      * power_factor * minutes

  from_same_day_type[reading, meter]:
    unit: kWh
    cite: Appendix D, C.5(a)
    means: The same time on the last day of the same type. Monday looks to Friday, and Saturday to Sunday.
    formula: >
      if weekday_number(reading) = 1 then like_day_ago(3 days)
      else if weekday_number(reading) = 6 then like_day_ago(6 days)
      else like_day_ago(1 day)

  from_last_week[reading, meter]:
    unit: kWh
    cite: Appendix D, C.5(b)
    means: The same time on the same day last week.
    formula: like_day_ago(7 days)

  weeks_on_record[reading, meter]:
    places: 0
    cite: Appendix D, C.5(c)
    means: How many of the three weeks before have a good value at the same time on the same day.
    formula: >
      one_if_given(like_day_ago(7 days)) + one_if_given(like_day_ago(14 days)) + one_if_given(like_day_ago(21 days))

  from_three_weeks[reading, meter]:
    unit: kWh
    cite: Appendix D, C.5(c)
    means: The average of those values.
    formula: >
      if weeks_on_record = 0 then unknown
      else ((like_day_ago(7 days) otherwise 0) + (like_day_ago(14 days) otherwise 0) + (like_day_ago(21 days) otherwise 0))
           / weeks_on_record

  method[reading, meter]:
    cite: Metering Manual 6.4; Appendix D, B and C
    means: Where the reading's value comes from. Of the monthly methods, the first that has a value is used.
    formula: >
      if not is_registered then "orphan"
      else if is_good then "measured"
      else if daily_method <> "none" then daily_method
      else if given(interpolated) then "interpolation"
      else if given(from_backup) then (if abs(historical_deviation) <= direct_backup_limit then "backup" else "backup_corrected")
      else if given(from_offtake) then "offtake_factor"
      else if phases_lost = 1 and given(from_phases) then "remaining_phases"
      else if variable_load otherwise true then "missing"
      else if history_order = "average_first" and given(from_three_weeks) then "history_three_weeks"
      else if given(from_same_day_type) then "history_same_day_type"
      else if given(from_last_week) then "history_last_week"
      else if given(from_three_weeks) then "history_three_weeks"
      else "missing"

  best_value[reading, meter]:
    unit: kWh
    places: 6
    cite: Metering Manual 6.4 and 6.5
    means: The value by that method. What no method reaches stays missing.
    formula: >
      if method = "interpolation" then interpolated
      else if method in ["backup", "backup_corrected"] then from_backup
      else if method = "offtake_factor" then from_offtake
      else if method = "remaining_phases" then from_phases
      else if method = "history_same_day_type" then from_same_day_type
      else if method = "history_last_week" then from_last_week
      else if method = "history_three_weeks" then from_three_weeks
      else daily_value

  estimated_flow[reading, meter]:
    unit: kWh
    cite: Metering Manual 6.8
    means: What goes on to settlement, unrounded. Settlement does not go on over a gap, unless the run allows gaps.
    formula: >
      if method = "orphan" then unknown
      else if method <> "missing" then best_value
      else if gaps_allowed then unknown
      else refuse("No method can estimate meter {meter} for {reading}. Run retail.estimation to list every such gap.")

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

  converted[interval, offtake, participant]:
    unit: MWh
    cite: Retail Rules 4.4.3; Metering Manual 5.3.4.2
    means: The readings of a participant's meters, each divided evenly among its dispatch intervals.
    formula: >
      spread(metered_quantity over reading, meter
             by interval = reading, meters.offtake, participant = settled_with)

  converted_without_orphans[interval, offtake, participant]:
    unit: MWh
    cite: Metering Manual 5.3.4.2 and 6.8
    means: The same after validation. Orphan values stay in the trouble report, and their energy with the utility.
    formula: >
      spread(metered_quantity over reading, meter where is_registered
             by interval = reading, meters.offtake, participant = settled_with)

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

  monthly_quantity[billing_month, participant]:
    unit: MWh
    cite: Retail Rules 3.3.1
    means: A participant's quantities at all its off-take points, over the billing month.
    formula: sum(gesq over interval, offtake by billing_month)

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

  is_accounted_for[contract]:
    cite: Retail Rules 3.3.3
    means: A generation company's contract counts in settlement once declared. One between suppliers never does.
    formula: seller = "generation_company" and declared

  # ---------------------------------------------------------------------------------------------------------
  # Other metering provisions
  # ---------------------------------------------------------------------------------------------------------

  conversion_review_due[day]:
    cite: Metering Manual 5.3.4.3
    means: Whether the threshold of contestability is low enough that the conversion must be reviewed.
    formula: threshold_kw < review_threshold

  late_data_deadline[trouble_report]:
    cite: Metering Manual 7.4.2.2
    means: The last day on which corrected data can reach the final settlement.
    formula: >
      if business_day = "every_day" then final_statement - late_data_days * 1 day
      else final_statement - late_data_days * 1 business_days

  late_data_used_in[trouble_report]:
    cite: Metering Manual 7.4.2.2.1 and 7.4.2.2.2
    means: Data that meet the deadline go into the final settlement. Later data go into a revision.
    formula: (if corrections.submitted <= late_data_deadline then "final_settlement" else "revision") otherwise unknown

  may_remain_in_service[meter]:
    cite: Metering Manual 2.7
    means: An installation that does not fully comply may stay if it records intervals, can be read, and is sealed.
    formula: interval_memory and ports and sealed

  # ---------------------------------------------------------------------------------------------------------
  # Additional security
  # ---------------------------------------------------------------------------------------------------------

  daily_exposure[customer]:
    symbol: HMQ_c / n_c × MQE_s,c × AAMP
    unit: PHP/day
    cite: Billing Manual 7.4.7(b)
    means: What the customer's spot purchases cost on an average day.
    formula: hmq_mwh / customers.days * exposure * aamp

  additional_security[customer]:
    symbol: AS_s,c
    unit: PHP
    cite: Billing Manual 7.4.7(b)
    means: The further security that the switch requires.
    formula: >
      if security_basis = "as_printed" then daily_exposure * security_days / security_month * 1 day
      else daily_exposure * security_days

  security_notice_due[customer]:
    cite: Billing Manual 7.4.7(c); Transactions Manual II.3.1.3.1(a) and II.3.1.3.2(a)
    means: When the amount must be notified.
    formula: requested + security_notice_period

  # ---------------------------------------------------------------------------------------------------------
  # Switching: deadlines. A count leaves out its first day and includes its last
  # ---------------------------------------------------------------------------------------------------------

  latest_filing[request]:
    cite: Retail Rules 3.2.2.1
    means: The last day for filing the request.
    formula: requests.effective - filing_period

  is_timely[request]:
    cite: Retail Rules 3.2.2.1
    means: Whether it was filed by then.
    formula: received <= latest_filing

  assessment_due[request]:
    cite: Retail Rules 3.2.2.1
    means: When its status and any further requirements must be notified.
    formula: received + assessment_period

  cure_due[request]:
    cite: Retail Rules 3.2.2.1 and 3.2.2.4(b)
    means: When the supplier's and customer's shortcomings must be put right.
    formula: requests.notified + cure_period otherwise unknown

  prudential_due[request]:
    cite: Retail Rules 3.2.2.2(a) and 3.2.2.3(a)
    means: When the direct member, or else the new supplier, must post further security.
    formula: prudential_notified + prudential_period otherwise unknown

  utility_notice_due[request]:
    cite: Retail Rules 3.2.2.5
    means: When the utility must be told that customer information is lacking.
    formula: found_lacking + utility_notice_period otherwise unknown

  utility_answer_due[request]:
    cite: Retail Rules 3.2.2.5
    means: When the utility must supply it.
    formula: utility_notified + utility_answer_period otherwise unknown

  metering_due[request]:
    cite: Retail Rules 3.2.2.6
    means: When the utility must meet any metering requirements in that notice.
    formula: utility_notified + metering_period otherwise unknown

  approval_due[request]:
    cite: Retail Rules 3.2.2.2(b) and 3.2.2.3(b)
    means: When the approval and the effective date must be notified.
    formula: confirmed + approval_period otherwise unknown

  refusal_notice_due[request]:
    cite: Retail Rules 3.2.2.4(e)
    means: >
      When refusal must be notified, should the shortcomings outlast the time to put them right. The text does
      not say when these days start, so they are counted from the end of that time.
    formula: cure_due + refusal_notice_period

  # ---------------------------------------------------------------------------------------------------------
  # Switching: the decision
  # ---------------------------------------------------------------------------------------------------------

  bar[request]:
    cite: Retail Rules 2.2.1, 2.4.1.2 and 3.2.2.1; Transactions Manual II.3.2.1; WESM Registration Manual 3.5.1.4
    means: What, if anything, rules the request out from the start.
    formula: >
      if not is_timely then "late_filing"
      else if not certified then "not_certified"
      else if not supplier_registered then "unregistered_supplier"
      else if unmet_condition = "refused" then failed_condition
      else "none"

  failed_condition[request]:
    cite: Retail Rules 3.2.1.3; Transactions Manual II.2.3
    means: The first condition for switching that is not met.
    formula: >
      if not supply_contract then "no_supply_contract"
      else if not wheeling_agreement then "no_wheeling_agreement"
      else if not metering_agreement then "no_metering_agreement"
      else if outstanding_balance then "outstanding_balance"
      else "none"

  lacking_paper[request]:
    cite: Retail Rules 3.2.2.1; Transactions Manual II.3.1.1
    means: The first thing that the supplier or customer has yet to show.
    formula: >
      if failed_condition <> "none" then failed_condition
      else if not contract_attested then "contract_not_attested"
      else if not wheeling_attested then "wheeling_not_attested"
      else if not metering_attested then "metering_not_attested"
      else if not balance_attested then "balance_not_attested"
      else if not projections then "no_projections"
      else "none"

  cure_lapsed[request]:
    cite: Retail Rules 3.2.2.4(b) and (e)
    means: Whether a shortcoming outlasted its deadline. No time runs until notice is received.
    formula: (if lacking_paper = "none" then rectified else decided) > cure_due otherwise false

  prudential_lapsed[request]:
    cite: Retail Rules 3.2.2.4(c) and (e)
    means: The same for further security.
    formula: (if prudential_met then prudential_posted else decided) > prudential_due otherwise false

  metering_lapsed[request]:
    cite: Retail Rules 3.2.2.4(d) and (e)
    means: The same for metering, on the reading that this can end a request.
    formula: late_metering = "refused" and not metering_ready and (decided > metering_due otherwise false)

  has_lapsed[request]:
    cite: Retail Rules 3.2.2.4(e)
    means: Whether a request that was in order at the start has run out of time.
    formula: bar = "none" and (cure_lapsed or prudential_lapsed or metering_lapsed)

  finding[request]:
    cite: Retail Rules 3.2.2.2 to 3.2.2.5
    means: What decides the request. A ground for refusal comes before a reason to wait.
    formula: >
      if bar <> "none" then bar
      else if cure_lapsed then (if lacking_paper = "none" then "rectified_late" else lacking_paper)
      else if prudential_lapsed then (if prudential_met then "posted_late" else "prudential")
      else if metering_lapsed then "metering"
      else if lacking_paper <> "none" then lacking_paper
      else if not prudential_met then "prudential"
      else if not metering_ready then "metering"
      else if not utility_information then "utility_information"
      else if conditions.direct_member then "direct_member_approved"
      else "customer_approved"

  decision[request]:
    cite: Retail Rules 3.2.2.2 to 3.2.2.4; Transactions Manual II.3.1.3 and II.3.2
    means: Approved, refused, or pending while something can still be put right.
    formula: >
      if bar <> "none" or has_lapsed then "refused"
      else if finding in ["direct_member_approved", "customer_approved"] then "approved"
      else "pending"

  deciding_clause[request]:
    cite: Retail Rules 3.2.2.4(a)
    means: The clause that the decision rests on.
    formula: if has_lapsed then clause_for[ground = "not_rectified"] else clause_for[ground = finding]

  reason[request]:
    cite: Retail Rules 3.2.2.4(a)
    means: The reason to give the parties.
    formula: >
      if has_lapsed then reason_for[ground = finding] & " " & reason_for[ground = "not_rectified"]
      else reason_for[ground = finding]

  notice_of_refusal_due[request]:
    cite: Retail Rules 3.2.2.4(a) and (e)
    means: When a refusal must be notified. It comes with the assessment, or follows the deadline that was missed.
    formula: >
      if bar <> "none" then assessment_due
      else if cure_lapsed then refusal_notice_due
      else if prudential_lapsed then prudential_due + refusal_notice_period
      else if metering_lapsed then metering_due + refusal_notice_period
      else unknown

  # ---------------------------------------------------------------------------------------------------------
  # Relocation and last resort
  # ---------------------------------------------------------------------------------------------------------

  relocation_step[customer]:
    cite: Retail Rules 3.2.3.3 and 3.2.3.4; Transactions Manual III.3.2
    means: A new certificate means a new registration. Under the old one, a customer whose supplier declines must switch first.
    formula: >
      if new_certificate then "register_anew"
      else if supplier_agrees then "keep_supplier"
      else "switch_before_moving"

  last_resort_due[customer]:
    cite: Retail Rules 3.4.3.3; Transactions Manual V.3.1
    means: When the request and attestation must be submitted. The hours run through weekends and holidays.
    formula: events.notified + last_resort_period

  last_resort_is_timely[customer]:
    cite: Retail Rules 3.4.3.3
    means: Whether they were submitted by then.
    formula: events.submitted <= last_resort_due otherwise unknown

  # ---------------------------------------------------------------------------------------------------------
  # Registration and reports
  # ---------------------------------------------------------------------------------------------------------

  market_registration[applicant]:
    cite: Retail Rules 1.3.3, 2.2, 2.4 and the glossary's "Supplier"; WESM Registration Manual 2.3.8
    means: Whether it must, may or cannot register in the WESM, or is deemed registered.
    formula: >
      if role = "utility_as_metering_provider" then "deemed"
      else if role = "utility_as_supplier" then "must"
      else if not authorised then "cannot"
      else if role = "customer" and connection = "distribution" then "may"
      else "must"

  registration_route[applicant]:
    cite: Retail Rules 2.2.3, 2.2.5 and 2.4; Registration Manual II.3.2.3 and II.3.3.2
    means: How it registers.
    formula: >
      if market_registration = "cannot" then "None, until the ERC certifies or licenses it"
      else if role = "utility_as_metering_provider" then "Default Retail Metering Services Provider"
      else if role = "metering_provider" then "Retail Metering Services Provider"
      else if role <> "customer" then "Direct WESM Member"
      else if connection = "transmission" then "Direct or Indirect WESM Member, listed with the Central Registration Body"
      else if not given(source) then unknown
      else if source = "supplier_and_market" then "Direct WESM Member"
      else if source = "supplier" then "Enrolled with the Central Registration Body by its supplier"
      else "None, while the utility serves it"

  registration_clause[applicant]:
    cite: Retail Rules 2.2 and 2.4; WESM Registration Manual 2.3.8
    means: The clause that says so.
    formula: >
      if role = "utility_as_metering_provider" then "Retail Rules 2.4.4"
      else if role = "metering_provider" then "Retail Rules 2.4.3"
      else if role = "utility_as_supplier" then "Retail Rules 2.4.2"
      else if role = "supplier" then "Retail Rules 2.4.1"
      else if not authorised then "Retail Rules 2.2.1"
      else if connection = "transmission" then "WESM Registration Manual 2.3.8"
      else "Retail Rules 2.2.3"

  registrations[applicant]:
    places: 0
    cite: Retail Rules 2.2.4
    means: A customer registers once for each certified facility, however many meters serve it, unless it stays with the utility.
    formula: >
      if role <> "customer" or not authorised then unknown
      else if connection = "distribution" and (source = "utility" otherwise false) then 0
      else certificates otherwise unknown

  threshold_notice_due[customer]:
    cite: Registration Manual II.3.2.1
    means: When the utility must report the customer.
    formula: validated + threshold_notice_period

  threshold_notice_is_timely[customer]:
    cite: Registration Manual II.3.2.1
    means: Whether it did so by then.
    formula: notices.notified <= threshold_notice_due otherwise unknown

  threshold_notice_is_complete[customer]:
    cite: Retail Rules 2.3.1.1; Registration Manual II.3.2.1
    means: Whether it gave every item of the customer's information.
    formula: >
      given(billing_address) and given(service_address) and given(account) and given(telephone) and given(email)
      and given(meter_number) and given(meter_specification) and given(sein)

  confirmation_due[customer]:
    cite: Registration Manual II.3.2.2
    means: When the Central Registration Body must have the ERC's confirmation.
    formula: notices.notified + confirmation_period otherwise unknown

  customers_validated[report_month, utility]:
    cite: Retail Rules 2.3.1.3 and 2.3.1.4; Registration Manual II.3.4
    means: How many customers the utility found, in the month, to have met the threshold.
    formula: count(over customer by report_month, notices.utility)

  timely_notices[report_month, utility]:
    cite: Registration Manual II.3.4
    means: How many of them it has reported in time.
    formula: count(threshold_notice_is_timely otherwise false over customer by report_month, notices.utility)

  complete_notices[report_month, utility]:
    cite: Registration Manual II.3.4
    means: How many of them it has reported in full.
    formula: count(given(notices.notified) and threshold_notice_is_complete over customer by report_month, notices.utility)

  monthly_report_due[month]:
    cite: Registration Manual II.3.4.1
    means: When that month's report to each utility is due. The text does not move it from a day off.
    formula: last_day(month)

  quarterly_report_due[month]:
    cite: Registration Manual II.3.4.2
    means: When the report to the ERC and the DOE is due, for the quarter that holds the month.
    formula: >
      day_of_month(quarterly_report_day, month + (ceiling(month_number(month), 3) - month_number(month) + 1) * 1 month)

checks:

  # Validation and estimation

  missing_values[reading, meter]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Metering Manual 6.3.1.2(a)
    require: trouble_category <> "missing"
    message: "Meter {meter} has no value for {reading}."
    remedy: The output `trouble` lists each one for the metering services provider. If they recur regularly, check `minutes`.

  orphan_values[reading, meter]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Metering Manual 6.3.1.2(b)
    require: is_registered
    message: "Meter {meter} is not registered, so its value for {reading} is settled with no customer or supplier."
    remedy: Add the meter to `meters`, or correct its name. The output `trouble` lists each such value.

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

  unused_download[download_day, meter]:
    in: [validation, settlement]
    severity: warning
    cite: Metering Manual 5.3.2.1
    require: intervals_expected[trading_day = download_day] > 0 otherwise false
    message: "The download of {meter} for {download_day} is not tested: the meter is not registered, or the day has no readings."
    remedy: Correct `meter` or `day` in `downloads`.

  download_before_circular:
    in: [validation, settlement]
    severity: warning
    cite: Metering Manual 5.3.2.1
    require: all(download_day >= in_force_from over download_day)
    message: "The download for {min(download_day over download_day)} is not tested: it is from before this circular."
    remedy: Correct `day` in `downloads`.

  unused_phases[reading, meter, phase]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Appendix D, A.1
    require: is_registered otherwise false
    message: "Phase {phase} of {meter} is given for {reading}, which is outside the period of the readings, so it is not used."
    remedy: Correct `interval` in `phases`.

  absent_phase[reading, meter]:
    in: [validation, estimation, settlement]
    cite: Appendix D, A.1 and C.4
    require: phases_recorded = 0 or phases_recorded = max(phases_recorded over reading)
    message: "Meter {meter} has {phases_recorded} of its {max(phases_recorded over reading)} phases on record for {reading}."
    remedy: Give every phase of a reading or none. For a lost voltage or current, write 0.

  some_readings:
    in: [validation, estimation]
    severity: warning
    cite: Metering Manual 6.3.1.2(a)
    require: any(is_registered over reading, meter)
    message: No registered meter has a row, so there is no period in which to look for missing values.
    remedy: Check `readings`, and the names in `meters`.

  partial_day[trading_day, meter]:
    in: [validation, settlement]
    severity: warning
    cite: Metering Manual 5.3.2.1
    require: intervals_expected * minutes = 1 day
    message: "The data cover only part of {trading_day}. Values before their first interval or after their last are not reported missing."
    remedy: If the whole day was meant, add a row for its first and last interval, with `kwh` blank.

  suggested_methods[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Metering Manual 6.4.1 and 6.4.2
    require: method in ["measured", "missing", "orphan"]
    message: >
      Appendix D only suggests its methods, and the Philippine Distribution Code binds.
      The value of meter {meter} for {reading} is estimated by one of them.
    remedy: Check the output `estimates` against that Code.

  estimate_out_of_range[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, B and C.5
    require: is_good or ((best_value >= min_kwh otherwise true) and (best_value <= max_kwh otherwise true))
    message: "The estimate for meter {meter} for {reading} is {best_value}, which is outside the meter's range. It is used as it stands."
    remedy: If it is not reasonable, enter a value of your own in `readings`.

  estimate_in_outage[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, A.5
    require: not is_outage or method in ["measured", "missing", "orphan"]
    message: "Meter {meter} had an outage in the interval ending {reading}, yet is estimated at {best_value}."
    remedy: If it had no power throughout, enter 0 in `readings`.

  unfilled_gaps[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C
    require: method <> "missing"
    message: "No method can estimate meter {meter} for {reading}, so it stays missing."
    remedy: Supply the reading, or the backup, off-take, phase or historical data that a method needs.

  suggested_tests:
    in: [validation, settlement]
    severity: note
    cite: Metering Manual 6.3.5
    require: "false"
    message: Appendix D only suggests its tests. The Philippine Distribution Code binds.

  ordered_range[meter]:
    in: [validation, estimation, settlement]
    cite: Appendix D, B
    require: min_kwh <= max_kwh otherwise true
    message: "The range of {meter} runs from {min_kwh} down to {max_kwh}."
    remedy: Correct `min_kwh` or `max_kwh`.

  # Settlement quantities

  dispatch_interval_length:
    in: [estimation, quantities, settlement]
    cite: Metering Manual 5.3.4
    require: all(duration(interval) = dispatch_interval over interval)
    message: "The off-take data must have a row for every dispatch interval of {dispatch_interval}."
    remedy: Give `offtakes` at that resolution. Only the customers' readings are converted.

  reading_length[meter]:
    in: [quantities, settlement]
    cite: Metering Manual 5.3.4.2
    require: minutes = round(minutes, dispatch_interval)
    message: "The readings of {meter} last {minutes}, which is not a whole number of dispatch intervals."
    remedy: Correct `minutes`.

  partial_month[billing_month]:
    in: [quantities, settlement]
    severity: warning
    cite: Retail Rules 3.3.1
    require: >
      count(over interval by billing_month) * dispatch_interval
      = billing_month_end(billing_month) + 1 day - billing_month_start(billing_month)
    message: "The data cover only part of the billing month {billing_month}, so its totals are for that part alone."
    remedy: A billing month runs from the 26th of the month before to the 25th.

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

  late_data_follow_trading_day[trouble_report]:
    in: [late_data]
    cite: Metering Manual 7.4.2.2
    require: final_statement > corrections.trading_day and (corrections.submitted >= corrections.trading_day otherwise true)
    message: "The final statement or the data of report {trouble_report} are dated too early for trading day {corrections.trading_day}."
    remedy: Correct the dates.

  # Security and switching

  negative_price[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: aamp >= 0
    message: "The average price for {customer} is {aamp}. The formula has no floor, so the security can be negative."
    remedy: Check `aamp`.

  history_within_a_year[customer]:
    in: [security]
    severity: warning
    cite: Billing Manual 7.4.7(b)
    require: customers.days <= 366 days
    message: "The metered quantity of {customer} covers {customers.days}, which is more than the past 12 months."
    remedy: Check `days` and `hmq_mwh`.

  steps_follow_receipt[request]:
    in: [switch_deadlines, switch_decision]
    cite: Retail Rules 3.2.2
    require: >
      (requests.notified >= received otherwise true) and (rectified >= received otherwise true)
      and (prudential_notified >= received otherwise true) and (found_lacking >= received otherwise true)
      and (utility_notified >= received otherwise true) and (confirmed >= received otherwise true)
      and (prudential_posted >= received otherwise true)
    message: "A step of request {request} is dated before its receipt on {received}."
    remedy: Correct the date.

  decision_follows_steps[request]:
    in: [switch_decision]
    cite: Retail Rules 3.2.2
    require: >
      decided >= received
      and (decided >= rectified otherwise true) and (decided >= prudential_posted otherwise true)
    message: "Request {request} is decided on {decided}, before it was received or put right."
    remedy: Correct the dates.

  undated_cure[request]:
    in: [switch_decision]
    severity: warning
    cite: Retail Rules 3.2.2.4(b), (c) and (e)
    require: >
      decision = "refused"
      or ((given(rectified) or (decided <= cure_due otherwise true))
          and (given(prudential_posted) or (decided <= prudential_due otherwise true)))
    message: "Request {request} was put right after a notice, on a day that is not given. That is taken to have been in time."
    remedy: Enter `rectified` or `prudential_posted`. A late one refuses the request.

  effective_date_passed[request]:
    in: [switch_decision]
    severity: warning
    cite: Retail Rules 3.2.1.4 and 3.2.2.6
    require: decision = "refused" or decided <= requests.effective
    message: "Request {request} is {decision} on {decided}, after its proposed effective date of {requests.effective}."
    remedy: Ask the supplier for a new effective date.

  submission_follows_event[customer]:
    in: [last_resort]
    severity: warning
    cite: Retail Rules 3.4.3.3
    require: events.submitted >= events.notified otherwise true
    message: "The request for {customer} was submitted before the event was notified, and counts as in time."
    remedy: Check both times.

  later_switching_periods[request]:
    in: [switch_deadlines, switch_decision]
    severity: warning
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    require: received < later_switching_rules
    message: >
      From {later_switching_rules}, ERC Resolution No. 13, Series of 2024 appears to set other switching periods.
      Its text is not at hand, so request {request} follows the circular's.
    remedy: Check that resolution, and enter its periods as an amendment.

  later_last_resort_period[customer]:
    in: [last_resort]
    severity: warning
    cite: ERC Resolution No. 13, Series of 2024, known only from a secondary source
    require: date_of(events.notified) < later_switching_rules
    message: >
      From {later_switching_rules}, ERC Resolution No. 13, Series of 2024 appears to set other switching periods.
      Its text is not at hand, so the switch of {customer} follows the circular's.
    remedy: Check that resolution, and enter its periods as an amendment.

  # Registration

  notice_follows_validation[customer]:
    in: [pre_registration]
    cite: Registration Manual II.3.2.1
    require: notices.notified >= validated otherwise true
    message: "The notice about {customer} is dated before its validation on {validated}."
    remedy: Correct the dates.

# In the circular's order. Its sections are 1.1 to 1.3, 2.1 to 2.5 and 4; it has no section 3.
not_computed:
  - cite: Section 1.1(c), WESM Rules 3.13.6(a), in part
    says: An injection at a customer's node counts only if it is traced to a registered embedded generator.
    because: Tracing it is a judgment, so it is an input.
  - cite: Section 1.1(c), WESM Rules 3.13.6(b) to (d)
    says: Other kinds of trading node have their own quantities.
    because: The circular elides these clauses.
  - cite: Section 1.1(c), WESM Rules 3.13.6(g)
    says: The metering services provider decides how to settle a flow that is not as expected.
    because: It is a judgment. Runs warn of a load above its off-take meter, and of opposed telemetry.
  - cite: Sections 1.1(d) and 1.2(b)
    says: A clause on settlement amounts is deleted, and a heading on registered capacities is changed.
    because: The circular gives the text of neither.
  - cite: Section 1.3, Billing Manual 7.4.7(a), and the terms of (b)
    says: The Market Operator assesses prudential compliance, using the average actual market price.
    because: The prudential requirements and that price are defined elsewhere, so they are inputs.
  - cite: Section 2.1(a) to (k), Retail Rules 1.1 to 1.5 and 2.1, except 1.3.3
    says: The rules' title, purpose and legal frame, the Central Registration Body's functions, its audit and governance.
    because: These are statements and duties, with no figure.
  - cite: Section 2.1(l) and (o), Retail Rules 2.2.1, 2.2.2 and 2.3.1.2
    says: The ERC certifies contestability, and the Central Registration Body keeps records and publishes what it needs.
    because: The circular does not state the threshold of demand, so certification is an input. The rest are duties.
  - cite: Section 2.1(p), (r), (mm), (nn), (qq) to (tt), (ppp) and (vvv)
    says: Clauses on contract information, registration, prices, trading and settlement amounts, and transition are deleted.
    because: Nothing of them remains to compute.
  - cite: Section 2.1(q) and (v) to (x), Retail Rules 2.4.1.1, 2.5 and 2.6
    says: A manual is to set out registration. Suspension and de-registration follow the WESM Rules.
    because: These refer to texts that are elided or not at hand. A supplier's authority from the ERC is an input.
  - cite: Section 2.1(y) and (z), Retail Rules 3.2.1.3(a) and 3.2.1.4
    says: A first condition for switching, and that a switch may take effect on the date proposed.
    because: The condition is elided; the supply contract of Transactions Manual II.2.3.1 stands for it. The date is an input.
  - cite: Section 2.1(bb) to (ff), Retail Rules 3.2.2.2 to 3.2.2.6, in part
    says: Who must be notified, the sanctions on a late utility, and the supplier's new effective date.
    because: These are duties and discretion. The decision and the deadlines are computed.
  - cite: Section 2.1(gg) to (jj), Retail Rules 3.2.3.3 and 3.2.3.4 in part, 3.2.5.3 and 3.2.5.4
    says: >
      A facility that is registered anew loses its old registration. When its contract ends, a customer switches,
      a direct member keeps up its security, and the old supplier has duties.
    because: These are duties, and the switch is an ordinary request. The old supplier's duties, and the rest of 3.2.3.3, are elided.
  - cite: Section 2.1(pp), Retail Rules 3.3.3.1, in part
    says: Contract quantities are declared as chapter 3 of the WESM Rules requires.
    because: That chapter is not at hand, so whether they were declared is an input.
  - cite: Section 2.1(kk) and (uu) to (ww), Retail Rules 3.3.4 to 3.3.6
    says: Billing, settlement with suppliers, and a supplier's security from its customers' trading limits and exposure.
    because: They follow chapter 3 of the WESM Rules, which is not at hand, or are elided.
  - cite: Section 2.1(xx) and (kkk), Retail Rules 3.3.7 and 4.5.3.1; Section 2.2; Section 2.5(k), Metering Manual 5.2.1.3
    says: Settlement, metering and customer information is confidential, and only some may see it.
    because: These are duties of whoever holds the data.
  - cite: Section 2.1(yy) and (aaa), Retail Rules 3.4.2 and 3.4.5.1; Section 2.3(w), Transactions Manual V.2.2
    says: The Central Registration Body finds that a last resort event has occurred, and tells those affected.
    because: The events, and the substance of 3.4.5.1, are elided. The time of the notice is an input.
  - cite: Section 2.1(bbb) to (jjj), (nnn) and (ooo), Retail Rules 4.1.2 to 4.4.2.1, 4.4.3.2, 4.8.2 and 4.9.2
    says: Metering providers register, meet standards, send their data and are audited. Procedures are published.
    because: These are duties, and the periods are in parts of the manual that the circular does not quote.
  - cite: Section 2.1(lll) and (mmm), Retail Rules 4.6.2 and 4.6.3; Section 2.5(dd), Metering Manual 7.4.2.3
    says: The provider corrects faulty data and, in a dispute, certifies them.
    because: These are duties. The output `estimates` shows what was replaced, and how.
  - cite: Section 2.1(qqq) to (uuu)
    says: The glossary is renumbered, and four terms are defined.
    because: These are definitions.
  - cite: Section 2.3(a) to (e), (m), (o) and (q) to (v), except (r)
    says: The Transactions Manual's purpose and references, the right to file anew, and steps when a contract ends.
    because: These are statements, duties and deletions, or are elided.
  - cite: Section 2.4(a) to (h), (l), (m), (q) and (s)
    says: The Registration Manual's purpose, references and responsibilities, the papers to submit, and suspension.
    because: These are statements, duties and deletions. The list of papers is published elsewhere.
  - cite: Section 2.5(a) to (d) and (f) to (j), Metering Manual 1, 2.2 and 4
    says: The Metering Manual's scope and standards, and how an installation is registered.
    because: These are duties. Each meter's off-take point, which decides its node, is an input.
  - cite: Section 2.5(m), (o) to (r) and (x) to (z), Metering Manual 5.3.2.1, 5.4, 6.1, 6.2, 6.5, 6.8 and 7.4.2.1
    says: Data are collected daily, recovered in emergencies, investigated, edited and approved.
    because: These are duties. The timeline of 7.4.1 for resolving a trouble report is not quoted.
  - cite: Section 2.5(u) to (w), Metering Manual 6.3.5 and 6.4
    says: Validation and estimation must follow the Philippine Distribution Code.
    because: That Code is not at hand. Appendix D's suggestions are computed instead, and runs say so.
  - cite: Section 2.5(ee) to (ll), Metering Manual 7.4.2.4 and 8
    says: A section on malfunctions is deleted, and providers are rated monthly, half-yearly and yearly.
    because: The measures and their weights are not quoted.
  - cite: Appendix D, A.6 to A.10 and A.13 to A.15
    says: A meter flags faults of memory, clock, parity and response, resets, overflows and alarms.
    because: The meter makes these tests itself. Its flags are an input, and are counted and reported.
  - cite: Appendix D, C.3 and C.5, in part
    says: History is used if other methods give no reasonable value, and neither it nor the off-take meter suits a variable load.
    because: What is reasonable and which loads are variable are judgments. The second is an input.
  - cite: Section 4
    says: The circular takes effect 15 days after publication, until it is revoked.
    because: No publication is known, so the date is provisional.
