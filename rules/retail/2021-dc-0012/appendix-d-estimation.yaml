format: 1

readings:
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

parameters:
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

checks:
  estimate_out_of_range[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, B and C.5
    require: is_good or ((best_value >= min_kwh otherwise true) and (best_value <= max_kwh otherwise true))
    message: "The estimate for meter {meter} for {reading} is {best_value}, which is outside the meter's range. It is used as it stands."
    remedy: If it is not reasonable, enter a value of your own in `readings`.

  unfilled_gaps[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C
    require: method <> "missing"
    message: "No method can estimate meter {meter} for {reading}, so it stays missing."
    remedy: Supply the reading, or the backup, off-take, phase or historical data that a method needs.

  ordered_range[meter]:
    in: [validation, estimation, settlement]
    cite: Appendix D, B
    require: min_kwh <= max_kwh otherwise true
    message: "The range of {meter} runs from {min_kwh} down to {max_kwh}."
    remedy: Correct `min_kwh` or `max_kwh`.
