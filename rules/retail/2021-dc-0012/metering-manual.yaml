format: 1
about: >
  Section 2.5, on the retail Metering Manual: collecting readings, converting them to dispatch intervals, the Meter
  Trouble Report, and which value goes on to settlement. The tests and methods themselves are in Appendix D.

readings:
  business_day:
    cite: Metering Manual 7.4.2.2
    choices:
      office_days: The days of the calendar `business_days`, which as shipped are the working days.
      every_day: Every day, since the spot market trades on all of them.
    default: office_days
    reason: >
      The circular uses "working day" and "business day" and defines neither. The default gives the earlier
      deadline, so data that meet it are in time on either reading.

parameters:
  dispatch_interval:
    value: 5 min
    cite: Metering Manual 5.3.4.2
    means: The length of a dispatch interval, a third of a 15-minute reading.
  readings_showing_length:
    value: 4
    cite: Not law; a guard of ours on Metering Manual 5.3.4.2
    means: How many readings a day needs, all at a slower pace than `minutes`, to show that `minutes` is wrong.
  review_threshold:
    value: 500 kW
    cite: Metering Manual 5.3.4.3
    means: The threshold of contestability below which the conversion of readings must be reviewed.
  threshold_tolerance:
    value: 100
    cite: Not law; a guard of ours on Metering Manual 5.3.4.3
    means: How many times more or less than that a threshold may be, before its unit is doubted.
  late_data_days:
    value: 5
    cite: Metering Manual 7.4.2.2
    means: How many business days before the final statement corrected data must arrive.

rules:

  # 2.7: existing installations

  may_remain_in_service[meter]:
    cite: Metering Manual 2.7
    means: An installation that does not fully comply may stay if it records intervals, can be read, and is sealed.
    formula: interval_memory and ports and sealed

  # 5.3.2: collection

  recorded[reading, meter]:
    unit: kWh
    places: 6
    cite: Metering Manual 5.3.2.1
    means: The value as it was collected, if there is one.
    formula: raw.kwh otherwise unknown

  # 5.3.4: conversion to dispatch intervals

  converted_without_orphans[interval, offtake, participant]:
    unit: MWh
    cite: Metering Manual 5.3.4.2 and 6.8
    means: As `converted`, after validation. Orphan values stay in the trouble report, and their energy with the utility.
    formula: >
      spread(metered_quantity over reading, meter where is_registered
             by interval = reading, meters.offtake, participant = its_participant())

  conversion_review_due[day]:
    cite: Metering Manual 5.3.4.3
    means: Whether the threshold of contestability is low enough that the conversion must be reviewed.
    formula: threshold_kw < review_threshold

  # 6.3.1: the Meter Trouble Report

  is_registered[reading, meter]:
    cite: Metering Manual 6.3.1.2(b)
    means: Whether the meter is in the register on the day of this reading.
    formula: given(meters)

  is_ever_registered[meter]:
    cite: Metering Manual 6.3.1.2(b)
    means: Whether the meter is in the register for any day at all.
    formula: (given(meters))

  trouble_category[reading, meter]:
    cite: Metering Manual 6.2 and 6.3.1
    means: Why the reading goes into the Meter Trouble Report, if it does. Nothing is due on a day outside the meter's dates.
    order: first
    cases:
      - {when: is_registered and given(recorded),                then: '"none"'}
      - {when: is_registered,                                    then: '"missing"', cite: Metering Manual 6.3.1.2(a)}
      - {when: given(recorded) or not given(is_ever_registered), then: '"orphan"',  cite: Metering Manual 6.3.1.2(b)}
      - {otherwise: '"none"'}

  # 6.4.1: the daily process

  daily_value[reading, meter]:
    unit: kWh
    cite: Metering Manual 6.4.1; Appendix D, B.1 to B.3
    means: The reading after the daily process. A doubtful value that it cannot replace is a gap from here on.
    formula: if daily_method = case_of(daily_choice) then daily_choice else by_daily_method(daily_method)

  # 6.4.2 and 6.5: the monthly process, and editing

  method[reading, meter]:
    cite: Metering Manual 6.4; Appendix D, B and C
    means: Where the reading's value comes from. A meter that another seems to have replaced is not estimated.
    formula: if seems_out_of_service then "missing" else if chosen_method = "daily" then daily_method else chosen_method

  best_value[reading, meter]:
    unit: kWh
    places: 6
    cite: Metering Manual 6.4 and 6.5
    means: The value by that method. What no method reaches stays missing.
    formula: if method = chosen_method then monthly_choice else by_method(method)

  # 6.8: approval for settlement

  is_good[reading, meter]:
    cite: Metering Manual 6.8
    means: Whether the value can be settled as it was recorded.
    formula: is_registered and given(recorded) and not is_doubtful and phases_lost = 0

  good_value[reading, meter]:
    unit: kWh
    cite: Metering Manual 6.8
    means: The recorded value, where it is good.
    formula: if is_good then recorded else unknown

  estimated_flow[reading, meter]:
    unit: kWh
    cite: Metering Manual 6.8
    means: What goes on to settlement, unrounded. Settlement does not go on over a gap, unless the run allows gaps.
    formula: >
      if method = "orphan" then unknown
      else if method <> "missing" then best_value
      else if gaps_allowed then unknown
      else refuse("No method can estimate meter {meter} for {reading}, which `readings` lacks. If it was not in service, give it `from` and `until` in `meters`. Otherwise run retail.estimation to list every such gap, or use --allow-gaps.")

  # 7.4.2.2: late resolution

  late_data_deadline[trouble_report]:
    cite: Metering Manual 7.4.2.2
    means: The last day on which corrected data can reach the final settlement.
    formula: >
      if business_day = "every_day" then final_statement - late_data_days * 1 day
      else final_statement - late_data_days * 1 business_days

  late_data_used_in[trouble_report]:
    cite: Metering Manual 7.4.2.2.1 and 7.4.2.2.2
    means: Data that meet the deadline go into the final settlement. Later data go into a revision.
    cases:
      - {when: not given(corrections.submitted),            then: unknown}
      - {when: corrections.submitted <= late_data_deadline, then: '"final_settlement"', cite: Metering Manual 7.4.2.2.1}
      - {when: corrections.submitted > late_data_deadline,  then: '"revision"',         cite: Metering Manual 7.4.2.2.2}

formulas:
  keeps_pace(times):
    means: Whether all of a day's values end intervals that many times as long as `minutes`.
    formula: all(reading = floor(reading, times * minutes) over reading where is_registered and given(recorded) by trading_day)

  # The lists in Appendix D give each value with its label. These serve an amendment that changes only the label.

  by_daily_method(label):
    means: The value that a daily method gives.
    formula: >
      if label = "daily_last_week" then week_before
      else if label = "daily_previous_day" then day_before
      else if label = "daily_previous_day_average" then average_of_day_before[trading_day]
      else if label = "daily_backup" then raw.backup_kwh
      else if label = "daily_previous_hour" then hour_before
      else good_value

  by_method(label):
    means: The value that any method gives.
    formula: >
      if label = "interpolation" then interpolated
      else if label in ["backup", "backup_corrected"] then from_backup
      else if label = "offtake_factor" then from_offtake
      else if label = "remaining_phases" then from_phases
      else if label = "history_same_day_type" then from_same_day_type
      else if label = "history_last_week" then from_last_week
      else if label = "history_three_weeks" then from_three_weeks
      else daily_value

checks:

  # 5.3.2: collection

  partial_day[trading_day, meter]:
    in: [validation, settlement]
    severity: warning
    cite: Metering Manual 5.3.2.1
    require: not given(meters) or intervals_expected * minutes = 1 day
    message: "The data cover only part of {trading_day}. Values before their first interval or after their last are not reported missing."
    remedy: If the whole day was meant, add a row for its first and last interval, with `kwh` blank.

  unused_download[download_day, meter]:
    in: [validation, settlement]
    severity: warning
    cite: Metering Manual 5.3.2.1
    require: (intervals_expected[trading_day = download_day] otherwise 0) > 0
    message: "The download of {meter} for {download_day} is not tested: the meter is not registered, or the day has no readings."
    remedy: Correct `meter` or `day` in `downloads`.

  download_before_circular:
    in: [validation, settlement]
    severity: warning
    cite: Metering Manual 5.3.2.1
    require: all(download_day >= in_force_from over download_day)
    message: "The download for {min(download_day over download_day)} is not tested: it is from before this circular."
    remedy: Correct `day` in `downloads`.

  # 5.3.4: conversion to dispatch intervals

  dispatch_interval_length:
    in: [estimation, quantities, settlement]
    cite: Metering Manual 5.3.4
    require: all(duration(interval) = dispatch_interval over interval)
    message: "The off-take data must have a row for every dispatch interval of {dispatch_interval}."
    remedy: Give `offtakes` at that resolution. Only the customers' readings are converted.

  reading_length[meter]:
    in: [quantities, settlement]
    cite: Metering Manual 5.3.4.2
    require: all(minutes = round(minutes, dispatch_interval) over day where given(meters))
    message: >
      The readings of {meter} last {min(minutes over day where given(meters) and minutes <> round(minutes, dispatch_interval))},
      which is not a whole number of dispatch intervals.
    remedy: Correct `minutes`.

  readings_last_longer[trading_day, meter]:
    in: [estimation, settlement]
    cite: Metering Manual 5.3.4.2
    require: >
      intervals_found < readings_showing_length or 2 * intervals_found > intervals_expected + 1
      or not (keeps_pace(2) or keeps_pace(3) or keeps_pace(5))
    message: >
      `meters` says that the readings of {meter} last {minutes}, but on {trading_day} they keep a slower pace:
      {intervals_found} of {intervals_expected}. To estimate those between would count their energy again.
    remedy: >
      Correct `minutes`. If it changed, give the meter a row for each length, with `from` and `until`.
      If the values between were really lost, enter your own for them.

  threshold_is_plausible[day]:
    in: [conversion_review]
    severity: warning
    cite: Metering Manual 5.3.4.3
    require: threshold_kw = 0 or is_within_factor(threshold_kw, review_threshold, threshold_tolerance)
    message: "The threshold for {day} is {threshold_kw}, which is far from {review_threshold}."
    remedy: Check that it is in kW.

  # 6.3.1: the Meter Trouble Report

  some_readings:
    in: [validation, estimation]
    severity: warning
    cite: Metering Manual 6.3.1.2(a)
    require: any(is_registered over reading, meter)
    message: No registered meter has a row, so there is no period in which to look for missing values.
    remedy: Check `readings`, and the names and dates in `meters`.

  missing_values[reading, meter]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Metering Manual 6.3.1.2(a)
    require: trouble_category <> "missing"
    message: "Meter {meter} has no value for {reading}."
    remedy: >
      The output `trouble` lists each one for the metering services provider. If they recur regularly, check `minutes`.
      If the meter was not in service, give it `from` and `until` in `meters`.

  orphan_values[reading, meter]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Metering Manual 6.3.1.2(b)
    require: trouble_category <> "orphan"
    message: >
      Meter {meter} is not registered on {date_of(reading)}, so its value for {reading} is settled with no customer
      or supplier.
    remedy: >
      Add the meter to `meters`, or correct its name. If it had another supplier that day, add a row for that
      supplier, with `from` and `until`. The output `trouble` lists each such value.

  # 6.3.5 and 6.4: the Distribution Code binds

  suggested_tests:
    in: [validation, settlement]
    severity: note
    caveat: true
    cite: Metering Manual 6.3.5
    require: "false"
    message: Appendix D only suggests its tests. The Philippine Distribution Code binds.

  suggested_methods[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    caveat: true
    cite: Metering Manual 6.4.1 and 6.4.2
    require: method in ["measured", "missing", "orphan"]
    message: Appendix D only suggests estimates; the Philippine Distribution Code binds.
    remedy: Check the output `estimates` against that Code.

  # 7.4.2.2: late resolution

  late_data_follow_trading_day[trouble_report]:
    in: [late_data]
    cite: Metering Manual 7.4.2.2
    require: >
      final_statement > corrections.trading_day
      and (not given(corrections.submitted) or corrections.submitted >= corrections.trading_day)
    message: "The final statement or the data of report {trouble_report} are dated too early for trading day {corrections.trading_day}."
    remedy: Correct the dates.
