format: 1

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
  review_threshold:
    value: 500 kW
    cite: Metering Manual 5.3.4.3
    means: The threshold of contestability below which the conversion of readings must be reviewed.
  late_data_days:
    value: 5
    cite: Metering Manual 7.4.2.2
    means: How many business days before the final statement corrected data must arrive.

rules:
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

  is_good[reading, meter]:
    cite: Metering Manual 6.8
    means: Whether the value can be settled as it was recorded.
    formula: is_registered and given(recorded) and not is_doubtful and phases_lost = 0

  good_value[reading, meter]:
    unit: kWh
    cite: Metering Manual 6.8
    means: The recorded value, where it is good.
    formula: if is_good then recorded else unknown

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

  converted_without_orphans[interval, offtake, participant]:
    unit: MWh
    cite: Metering Manual 5.3.4.2 and 6.8
    means: The same after validation. Orphan values stay in the trouble report, and their energy with the utility.
    formula: >
      spread(metered_quantity over reading, meter where is_registered
             by interval = reading, meters.offtake, participant = settled_with)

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

checks:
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

  suggested_tests:
    in: [validation, settlement]
    severity: note
    cite: Metering Manual 6.3.5
    require: "false"
    message: Appendix D only suggests its tests. The Philippine Distribution Code binds.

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

  late_data_follow_trading_day[trouble_report]:
    in: [late_data]
    cite: Metering Manual 7.4.2.2
    require: final_statement > corrections.trading_day and (corrections.submitted >= corrections.trading_day otherwise true)
    message: "The final statement or the data of report {trouble_report} are dated too early for trading day {corrections.trading_day}."
    remedy: Correct the dates.
