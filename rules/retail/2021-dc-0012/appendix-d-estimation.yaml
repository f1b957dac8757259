format: 1
about: >
  Appendix D, parts B and C: the daily and monthly estimates that it suggests. Each part opens with its list of
  methods, of which the first that has a value is used. The rows of `history` count as readings on either side of
  the run, so an estimate does not depend on where the run was cut.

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
    reason: >
      Item (a) knows only weekdays and weekends. Item (b) mentions holidays, without saying what to do with them.
      A run warns where an estimate sets a holiday beside another kind of day.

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

rules:

  # What an estimate may rest on

  source_value[reading, meter]:
    unit: kWh
    cite: Appendix D, A.5, B.1 and C.5
    means: A good reading that can stand for another. One taken in an outage, or out of service, says nothing of the usual load.
    formula: if is_outage or is_idle_at_exchange then unknown else good_value

  adds_to_run[past, meter]:
    cite: Appendix D, B.1
    dated: max(date_of(past), in_force_from)
    means: Whether a row of `history` is such a reading, for an interval that the run does not have.
    formula: not is_in_run(past) and given(source_at(past))

  # B: the daily process

  is_uncertain[reading, meter]:
    cite: Appendix D, B
    means: Whether the value is marked uncertain.
    formula: given(raw.uncertain) and raw.uncertain

  is_doubtful[reading, meter]:
    cite: Appendix D, B
    means: Whether there is a value, but one that the daily process should replace.
    formula: given(recorded) and (is_out_of_range or is_uncertain)

  daily_choice[reading, meter]:
    unit: kWh
    cite: Appendix D, B.1 to B.3
    means: The first daily method that has a value for a doubtful reading.
    terms:
      day_average: "average_of_day_before[trading_day]"
    order: first
    cases:
      - {when: not is_doubtful,       then: good_value,     label: none}
      - {when: given(week_before),    then: week_before,    label: daily_last_week,            cite: "Appendix D, B.1(a)"}
      - {when: given(day_before),     then: day_before,     label: daily_previous_day,         cite: "Appendix D, B.1(b)"}
      - {when: given(day_average),    then: day_average,    label: daily_previous_day_average, cite: "Appendix D, B.1(c)"}
      - {when: given(raw.backup_kwh), then: raw.backup_kwh, label: daily_backup,               cite: "Appendix D, B.2"}
      - {when: given(hour_before),    then: hour_before,    label: daily_previous_hour,        cite: "Appendix D, B.3"}
      - {otherwise: good_value,                             label: none}

  daily_method[reading, meter]:
    cite: Appendix D, B.1 to B.3
    means: That method's label.
    formula: case_of(daily_choice)

  # B.1: historical values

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

  run_readings_of_day_before[trading_day, meter]:
    places: 0
    cite: Appendix D, B.1(c)
    means: How many good readings the run has for the day before.
    formula: count(given(source_value) over reading where is_in_run(reading) by trading_day = date_of(reading) + 1 day)

  past_readings_of_day_before[trading_day, meter]:
    places: 0
    cite: Appendix D, B.1(c)
    means: How many more `history` has.
    formula: count(adds_to_run over past by trading_day = date_of(past) + 1 day)

  average_of_day_before[trading_day, meter]:
    unit: kWh
    cite: Appendix D, B.1(c)
    means: >
      The average of all the good readings of the day before, in the run and in `history`, for a reading of today's
      length. It is wanted only when that day lacks the same hour, so it cannot wait for a day with none lacking.
    terms:
      run_average: >
        average(source_value over reading where is_in_run(reading) and given(source_value)
                by trading_day = date_of(reading) + 1 day) otherwise 0
      past_average: average(history.kwh over past where adds_to_run by trading_day = date_of(past) + 1 day) otherwise 0
      readings_in_all: run_readings_of_day_before + past_readings_of_day_before
    formula: >
      if readings_in_all = 0 or meters.customer[trading_day = trading_day - 1 day] <> meters.customer then unknown
      else (run_readings_of_day_before * run_average + past_readings_of_day_before * past_average) / readings_in_all
           * minutes / minutes[trading_day = trading_day - 1 day]

  # B.3: the previous hour

  hour_before[reading, meter]:
    unit: kWh
    cite: Appendix D, B.3
    means: The value an hour earlier.
    formula: good_value_ago(1 h)

  # C: the monthly process

  monthly_choice[reading, meter]:
    unit: kWh
    cite: Appendix D, C.1 to C.5
    means: The reading as it was measured or as the daily process left it, or else by the first monthly method that has a value.
    terms:
      is_close: abs(deviation_on[trading_day]) <= direct_backup_limit
      is_steady_load: given(variable_load) and not variable_load
      average_leads: history_order = "average_first" and given(from_three_weeks)
    order: first
    cases:
      - {when: not is_registered,                      then: unknown,            label: orphan}
      - {when: is_good,                                then: daily_value,        label: measured}
      - {when: daily_method <> "none",                 then: daily_value,        label: daily,                 cite: "Appendix D, B"}
      - {when: given(interpolated),                    then: interpolated,       label: interpolation,         cite: "Appendix D, C.1"}
      - {when: given(from_backup) and is_close,        then: from_backup,        label: backup,                cite: "Appendix D, C.2"}
      - {when: given(from_backup),                     then: from_backup,        label: backup_corrected,      cite: "Appendix D, C.2"}
      - {when: given(from_offtake),                    then: from_offtake,       label: offtake_factor,        cite: "Appendix D, C.3"}
      - {when: awaits_offtake,                         then: unknown,            label: missing,               cite: "Appendix D, C.3"}
      - {when: phases_lost = 1 and given(from_phases), then: from_phases,        label: remaining_phases,      cite: "Appendix D, C.4"}
      - {when: not is_steady_load,                     then: unknown,            label: missing,               cite: "Appendix D, C.5"}
      - {when: average_leads,                          then: from_three_weeks,   label: history_three_weeks,   cite: "Appendix D, C.5(c)"}
      - {when: given(from_same_day_type),              then: from_same_day_type, label: history_same_day_type, cite: "Appendix D, C.5(a)"}
      - {when: given(from_last_week),                  then: from_last_week,     label: history_last_week,     cite: "Appendix D, C.5(b)"}
      - {when: given(from_three_weeks),                then: from_three_weeks,   label: history_three_weeks,   cite: "Appendix D, C.5(c)"}
      - {otherwise: unknown,                                                     label: missing}

  chosen_method[reading, meter]:
    cite: Appendix D, C.1 to C.5
    means: That method's label.
    formula: case_of(monthly_choice)

  # C.1: interpolation

  changes_length[meter]:
    cite: Appendix D, C.1
    means: Whether the register gives the meter readings of more than one length.
    formula: (varies(minutes))

  gap_length[reading, meter]:
    unit: min
    cite: Appendix D, C.1 and C.2
    means: How long the gap that holds this reading lasts, as far as the data show.
    terms:
      in_gap: is_registered and not given(daily_value)
    formula: >
      if changes_length and in_gap then run_end(in_gap) - run_start(in_gap) + minutes[reading = run_start(in_gap)]
      else run_length(in_gap) * minutes

  interpolated[reading, meter]:
    unit: kWh
    cite: Appendix D, C.1
    means: In a short gap, the straight line between the readings on either side. Where their lengths differ, it joins their demands.
    order: first
    cases:
      - {when: gap_length > longest_interpolation, then: unknown}
      - {when: changes_length,                     then: interpolate(daily_value / minutes) * minutes}
      - {otherwise: interpolate(daily_value)}

  # C.2: the backup meter

  main_beside_backup[meter]:
    unit: kWh
    cite: Appendix D, C.2
    means: The main meter's energy in all the good intervals that the backup meter also recorded.
    formula: >
      total_where_both(source_value, raw.backup_kwh over reading)
      + total_where_both(past_value(), history.backup_kwh over past)

  backup_beside_main[meter]:
    unit: kWh
    cite: Appendix D, C.2
    means: The backup meter's energy in those intervals.
    formula: >
      total_where_both(raw.backup_kwh, source_value over reading)
      + total_where_both(history.backup_kwh, past_value() over past)

  measured_deviation[meter]:
    unit: "%"
    cite: Appendix D, C.2
    means: How far the backup meter reads above the main, as the data show it.
    formula: if main_beside_backup = 0 then unknown else backup_beside_main / main_beside_backup - 1

  historical_deviation[meter]:
    unit: "%"
    cite: Appendix D, C.2
    means: The deviation that the register states, or else that one. Where the register's changes, see `deviation_on`.
    formula: (if varies(backup_deviation) then unknown else backup_deviation otherwise measured_deviation)

  deviation_changes[meter]:
    cite: Appendix D, C.2
    means: Whether the register states more than one deviation for the meter.
    formula: (varies(backup_deviation))

  deviation_on[trading_day, meter]:
    unit: "%"
    cite: Appendix D, C.2
    means: The deviation that holds on one day.
    formula: historical_deviation otherwise (if deviation_changes then backup_deviation otherwise measured_deviation else unknown)

  from_backup[reading, meter]:
    unit: kWh
    cite: Appendix D, C.2
    means: >
      The backup meter's value, corrected if it deviates a little and unused if it deviates more. It also serves a
      short gap that has no value on one side, since C.3 is only for when both meters fail.
    terms:
      deviation: "deviation_on[trading_day]"
    order: first
    cases:
      - {when: given(interpolated) or not given(raw.backup_kwh), then: unknown}
      - {when: abs(deviation) <= direct_backup_limit,            then: raw.backup_kwh}
      - {when: abs(deviation) <= corrected_backup_limit,         then: raw.backup_kwh / (1 + deviation)}
      - {otherwise: unknown}

  # C.3: the grid off-take meter

  offtake_energy[reading, meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: What the off-take meter recorded over the same interval as this reading.
    order: first
    cases:
      - {when: minutes = 15 min, then: offtake_energy_over(15 min)}
      - {when: minutes = 5 min,  then: offtake_energy_over(5 min)}
      - {when: minutes = 30 min, then: offtake_energy_over(30 min)}
      - {when: minutes = 60 min, then: offtake_energy_over(60 min)}
      - {otherwise: unknown}

  changes_load[meter]:
    cite: Appendix D, C.3 and C.5
    means: Whether the register gives the meter more than one customer or off-take point. It then has a factor for each.
    formula: (varies(meters.customer) or varies(meters.offtake))

  tenancy_of[trading_day, meter]:
    cite: Appendix D, C.3
    dated: max(trading_day, in_force_from)
    means: For such a meter, the customer and off-take point that it has on one day.
    formula: >
      if given(meters) and changes_load then meter & " (for " & meters.customer & " at " & meters.offtake & ")" else unknown

  main_beside_offtake[meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: The main meter's energy in all the good intervals that its one off-take meter also recorded.
    formula: >
      if changes_load then unknown
      else total_where_both(source_value, offtake_energy over reading)
           + total_where_both(past_value(), history.offtake_kwh over past)

  offtake_beside_main[meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: The off-take meter's energy in those intervals.
    formula: >
      if changes_load then unknown
      else total_where_both(offtake_energy, source_value over reading)
           + total_where_both(history.offtake_kwh, past_value() over past)

  measured_factor[tenancy]:
    cite: Appendix D, C.3
    means: The meter's share of an off-take point while it served one customer there, as the data show it.
    terms:
      main_there: total_in_tenancy(source_value, offtake_energy, past_value(), history.offtake_kwh)
      offtake_there: total_in_tenancy(offtake_energy, source_value, history.offtake_kwh, past_value())
    formula: if offtake_there > 0 then main_there / offtake_there else unknown

  measured_factor_on[trading_day, meter]:
    cite: Appendix D, C.3
    means: The share that the data show for one day's customer and off-take point.
    formula: >
      if changes_load then measured_factor[tenancy = tenancy_of]
      else if offtake_beside_main > 0 then main_beside_offtake / offtake_beside_main else unknown

  factor_changes[meter]:
    cite: Appendix D, C.3
    means: Whether the register states more than one factor for the meter.
    formula: (varies(offtake_factor))

  historical_factor[meter]:
    cite: Appendix D, C.3
    means: >
      The meter's share of its off-take point, as the register states it or else as the data show it. Where it has
      more than one, see `factor_on`.
    formula: >
      (if factor_changes then unknown
       else offtake_factor otherwise (if offtake_beside_main > 0 then main_beside_offtake / offtake_beside_main else unknown))

  factor_on[trading_day, meter]:
    cite: Appendix D, C.3
    means: The share that holds on one day.
    formula: >
      historical_factor
      otherwise (if factor_changes or changes_load then offtake_factor otherwise measured_factor_on else unknown)

  from_offtake[reading, meter]:
    unit: kWh
    cite: Appendix D, C.3
    means: That share of what the off-take meter recorded. It does not apply to a variable load.
    formula: if variable_load then unknown else offtake_energy * factor_on[trading_day]

  awaits_offtake[reading, meter]:
    cite: Appendix D, C.3
    means: Whether this method would serve but for a gap in `offtakes`. A later method's value would not stand once that is filled.
    formula: >
      gaps_allowed and given(variable_load) and not variable_load and minutes in [5 min, 15 min, 30 min, 60 min]
      and count(over interval) > 0 and not given(offtake_energy)
      and reading - minutes >= min(interval over interval) - dispatch_interval and reading <= max(interval over interval)

  # C.4: the remaining phases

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

  # C.5: historical meter data

  last_holiday[trading_day, meter]:
    cite: Appendix D, C.5(a) and (b)
    dated: trading_day
    means: The last holiday before this day for which the meter has readings.
    formula: >
      max(holiday over holiday
          where holiday < trading_day
                and (any(given(raw.kwh) over reading by holiday = date_of(reading))
                     or any(given(history.kwh) over past by holiday = date_of(past))))

  like_day[trading_day, meter]:
    cite: Appendix D, C.5(a)
    means: The previous day of the same type.
    terms:
      keeps_holidays_apart: holiday_history = "like_for_like" and weekday_number(trading_day) <= 5
    order: first
    cases:
      - {when: keeps_holidays_apart and is_holiday(trading_day), then: last_holiday,                label: holiday}
      - {when: keeps_holidays_apart,                             then: trading_day - 1 working_day, label: working day}
      - {when: weekday_number(trading_day) = 1,                  then: trading_day - 3 days,        label: Monday to Friday}
      - {when: weekday_number(trading_day) = 6,                  then: trading_day - 6 days,        label: Saturday to Sunday}
      - {otherwise: trading_day - 1 day,                                                            label: the day before}

  from_same_day_type[reading, meter]:
    unit: kWh
    cite: Appendix D, C.5(a)
    means: The value at the same time on that day.
    formula: like_day_ago(date_of(reading) - like_day[trading_day])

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

  crosses_holiday[reading, meter]:
    cite: Appendix D, B.1 and C.5
    means: Whether an estimate takes a holiday's load for another kind of day, or the reverse.
    formula: >
      method in ["daily_previous_day", "daily_previous_day_average"] and is_unlike(1 day)
      or method in ["daily_last_week", "history_last_week"] and is_unlike(7 days)
      or method = "history_same_day_type" and is_unlike(date_of(reading) - like_day[trading_day])
      or method = "history_three_weeks"
         and (given(like_day_ago(7 days)) and is_unlike(7 days) or given(like_day_ago(14 days)) and is_unlike(14 days)
              or given(like_day_ago(21 days)) and is_unlike(21 days))

formulas:
  is_in_run(moment):
    means: Whether an interval is in the run itself, and not in the `history` around it.
    formula: moment >= min(reading over reading) and moment <= max(reading over reading)

  source_at(moment):
    means: The meter's `source_value` then. A row of `history` from before this circular is taken as it stands.
    formula: if date_of(moment) < in_force_from then history.kwh[past = moment] else source_value[reading = moment]

  past_value():
    means: A row of `history`, if it adds to the run.
    formula: if adds_to_run then history.kwh else unknown

  good_value_ago(span):
    means: The meter's own good reading that long before, if it has the same length and customer. It is never an estimate.
    formula: >
      if changes_length and minutes[reading = reading - span] <> minutes then unknown
      else if changes_load and meters.customer[reading = reading - span] <> meters.customer then unknown
      else source_at(reading - span)

  is_holiday(date):
    means: Whether a national holiday makes this weekday a day off.
    formula: weekday_number(date) <= 5 and not is_working_day(date)

  is_unlike(span):
    means: Whether only one of this reading's day and the day that long before is a holiday.
    formula: is_holiday(date_of(reading)) <> is_holiday(date_of(reading - span))

  like_day_ago(span):
    cite: Appendix D, C.5
    means: The good reading that long before, unless holidays are kept apart and only one of the two days is a holiday.
    formula: if holiday_history = "like_for_like" and is_unlike(span) then unknown else good_value_ago(span)

  offtake_energy_over(span):
    means: What the meter's off-take point drew in the span that ends with this reading.
    formula: rolling_sum(offtakes.kwh, span)[interval = reading, meters.offtake]

  total_where_both(value, other over items):
    means: The total of a value over the rows that also have the other, or 0 if there are none.
    formula: sum(value over items where given(value) and given(other)) otherwise 0

  total_in_tenancy(value, other, value_before, other_before):
    means: That total for one tenancy, over the run and then over `history`.
    formula: >
      (sum(value over reading, meter where given(value) and given(other) and changes_load
           by tenancy = tenancy_of[trading_day]) otherwise 0)
      + (sum(value_before over past, meter where given(value_before) and given(other_before) and given(meters) and changes_load
             by tenancy = tenancy_of[trading_day = date_of(past)]) otherwise 0)

  one_if_given(value):
    means: 1 if there is a value, and otherwise 0.
    formula: if given(value) then 1 else 0

checks:
  unfilled_gaps[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C
    require: method <> "missing"
    message: "No method can estimate meter {meter} for {reading}, so it stays missing."
    remedy: >
      Supply the reading, or the backup, off-take, phase or historical data that a method needs. If the meter was not
      in service, give it `from` and `until` in `meters`.

  gap_at_edge[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.1
    require: >
      given(daily_value) or method in ["missing", "orphan", "interpolation"] or gap_length > longest_interpolation
      or not given(minutes[reading = reading - longest_interpolation])
      or not given(minutes[reading = reading + longest_interpolation])
    message: >
      The gap of meter {meter} at {reading} reaches the edge of the data, so it is estimated by {method}.
      If it is short, it should be interpolated.
    remedy: Put the readings on its other side in `history`.

  unregistered_history[past, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, B.1 and C.5
    require: given(meters) or not given(history.kwh) or all(method in ["measured", "orphan"] over reading, meter)
    message: "`history` has a reading of meter {meter} for {past}, when it is not in `meters`. No estimate uses it."
    remedy: Correct the meter's name, or add a row of `meters` for that time.

  estimate_in_outage[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, A.5
    require: not is_outage or method in ["measured", "missing", "orphan"]
    message: "Meter {meter} had an outage in the interval ending {reading}, yet is estimated at {best_value}."
    remedy: If it had no power throughout, enter 0 in `readings`.

  silent_backup[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.2 and C.3
    require: >
      not method in ["daily_backup", "backup", "backup_corrected"] or best_value <> 0 or is_outage
      or (day_before = 0 otherwise false)
    message: "Meter {meter} is given 0 for {reading}, from a backup that recorded nothing. No outage is on record."
    remedy: If the backup failed with the main meter, leave `backup_kwh` blank, so that the next method is used.

  estimate_across_holiday[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, B.1 and C.5
    require: is_good or not crosses_holiday
    message: "Meter {meter} is estimated at {best_value} for {reading} from another day, and only one of the two is a holiday."
    remedy: >
      If its load differs on holidays, use --reading holiday_history=like_for_like. That governs gaps, so leave a
      doubtful value blank.

  estimate_out_of_range[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, B and C.5
    require: >
      is_good or not given(best_value)
      or not (given(min_kwh) and best_value < min_kwh or given(max_kwh) and best_value > max_kwh)
    message: "The estimate for meter {meter} for {reading} is {best_value}, which is outside the meter's range. It is used as it stands."
    remedy: If it is not reasonable, enter a value of your own in `readings`.
