format: 1
about: >
  Not law. These guards of ours find metering inputs that are wrong by a factor, such as MWh given for kWh. One file
  often holds one meter or one day, so each member and each day is looked at alone.

parameters:
  least_plausible_peak:
    value: 10 kW
    cite: Not law; a guard of ours on WESM Rules 3.13.6(e)
    means: The peak demand below which a meter's readings may be in MWh.
  least_plausible_share:
    value: 0.1%
    cite: Not law; a guard of ours on WESM Rules 3.13.6(e)
    means: The share of its off-take point's peak above which such a meter is taken to be merely small.
  greatest_plausible_offtake:
    value: 5000 MW
    cite: Not law; a guard of ours on WESM Rules 3.13.6(a)
    means: The demand at one off-take point above which its readings may be in Wh.
  telemetry_tolerance:
    value: 5
    cite: Not law; a guard of ours on WESM Rules 3.13.6(h)
    means: How many times more or less than its telemetry a shared meter may record.
  day_tolerance:
    value: 500
    cite: Not law; a guard of ours on Retail Rules 3.3.2.1
    means: How many times one day's peak may be another's. A day in MWh is about 1,000 times below.
  past_tolerance:
    value: 3
    cite: Not law; a guard of ours on Appendix D, C.3 and C.5
    means: How many times the run's peak a meter's may be in `history`. Quarter-hours in kW are 4 times too high.
  voltage_tolerance:
    value: 10
    cite: Not law; a guard of ours on Appendix D, A.1
    means: How many times below its highest a meter's voltage may be, while current flows.
  backup_tolerance:
    value: 2
    cite: Not law; a guard of ours on Appendix D, C.2
    means: How many times more or less than the main meter its backup may record in a day.
  past_offtake_tolerance:
    value: 2.5
    cite: Not law; a guard of ours on Appendix D, C.3
    means: How many times above or below the run's an off-take point's average demand may be in `history`.
  greatest_plausible_deviation:
    value: 10%
    cite: Not law; a guard of ours on Appendix D, C.2
    means: The deviation above which a backup meter's unit is doubted.
  estimate_tolerance:
    value: 10
    cite: Not law; a guard of ours on Appendix D, C.5
    means: How many times above a meter's greatest good reading, or below its least, an estimate may be.

rules:
  daily_peak[trading_day, meter]:
    unit: kW
    cite: Retail Rules 3.3.2.1
    means: The meter's greatest demand or injection in a day, among its good readings outside outages.
    formula: max(abs(source_value) over reading where given(source_value) by trading_day) / minutes otherwise unknown

  daily_peak_when_ready[trading_day, meter]:
    unit: kW
    cite: Retail Rules 3.3.2.1
    means: The same, from settlement-ready readings.
    formula: max(abs(net_flow) over reading where given(net_flow) by trading_day) / minutes otherwise unknown

  meter_peak[meter]:
    unit: kW
    cite: Retail Rules 3.3.2.1
    means: The greatest of those.
    formula: max(daily_peak over trading_day where given(daily_peak)) otherwise unknown

  past_peak[past_day, meter]:
    unit: kW
    cite: Appendix D, B.1 and C.5
    dated: max(past_day, in_force_from)
    means: The same for a day of `history`.
    formula: max(abs(past_value()) over past where given(past_value()) by past_day) / minutes otherwise unknown

  daily_offtake_peak[day, offtake]:
    unit: kW
    cite: WESM Rules 3.13.6(a)
    means: The same for an off-take point.
    formula: max(abs(offtakes.kwh) over interval where given(offtakes.kwh) by day) / dispatch_interval otherwise unknown

  offtake_peak[offtake]:
    unit: kW
    cite: WESM Rules 3.13.6(a)
    means: The greatest of those.
    formula: max(daily_offtake_peak over day where given(daily_offtake_peak)) otherwise unknown

  past_offtake_demand[past_day, meter]:
    unit: kW
    cite: Appendix D, C.3
    dated: max(past_day, in_force_from)
    means: The off-take point's average demand, in those rows of a day of `history` that go into the meter's factor.
    formula: >
      average(abs(history.offtake_kwh) over past where given(history.offtake_kwh) and adds_to_run by past_day) / minutes
      otherwise unknown

  offtake_demand[offtake]:
    unit: kW
    cite: Appendix D, C.3
    means: Its average demand in the run, while it was in service.
    formula: >
      average(abs(offtakes.kwh) over interval where given(offtakes.kwh) and offtakes.kwh <> 0) / dispatch_interval
      otherwise unknown

  needs_backup[meter]:
    cite: Appendix D, C.2
    means: Whether the backup meter has a value where the main meter's is neither good nor interpolated.
    formula: any(is_backup_wanted() over reading)

  metered_output[day, node]:
    unit: MWh
    cite: WESM Rules 3.13.6(h)
    means: What a shared meter recorded in a day, while its units' telemetry showed output.
    formula: sum(abs(flows.mwh) over interval where given(flows) and (node_telemetry otherwise 0) > 0 by day)

  telemetered_output[day, node]:
    unit: MWh
    cite: WESM Rules 3.13.6(h)
    means: That output.
    formula: sum(node_telemetry * duration(interval) over interval where given(flows) and (node_telemetry otherwise 0) > 0 by day)

formulas:
  is_within_factor(one, other, factor):
    means: Whether neither of two amounts is more than that many times the other.
    formula: one <= factor * other and other <= factor * one

  is_backup_wanted():
    means: Whether the backup meter has a value for a reading that is neither good nor interpolated.
    formula: given(raw.backup_kwh) and not is_good and method <> "interpolation"

checks:

  # Readings

  readings_are_plausible[meter]:
    in: [estimation, quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(e)
    require: >
      meter_peak = 0 or meter_peak >= least_plausible_peak
      or all(meter_peak >= least_plausible_share * (offtake_peak[meters.offtake] otherwise unknown)
             over trading_day where given(meters))
    message: "The demand at meter {meter} never passes {meter_peak}, which is very little for a contestable customer."
    remedy: Check that `kwh` in `readings` is in kWh and not MWh, and that the meter's multiplier is applied.

  day_is_plausible[trading_day, meter]:
    in: [validation, estimation, quantities, settlement]
    severity: warning
    cite: Retail Rules 3.3.2.1
    require: daily_peak = 0 or daily_peak * day_tolerance >= meter_peak
    message: "Meter {meter} peaks at {daily_peak} on {trading_day}, and at {meter_peak} on another day."
    remedy: Unless it was shut down, check that both days are in kWh, with the same multiplier.

  history_is_plausible[past_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, B.1 and C.5
    require: past_peak = 0 or meter_peak = 0 or is_within_factor(past_peak, meter_peak, day_tolerance)
    message: "In `history`, meter {meter} peaks at {past_peak} on {past_day}. In the run it peaks at {meter_peak}."
    remedy: Unless it was shut down, check that `kwh` is in kWh in both, with the same multiplier.

  history_is_energy[past_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.3 and C.5
    require: >
      not (given(past_peak) and given(meter_peak)) or meter_peak = 0 or past_peak <= past_tolerance * meter_peak
      or past_peak > day_tolerance * meter_peak
      or all(method in ["measured", "orphan", "missing", "interpolation", "backup", "backup_corrected"] over reading)
    message: "In `history`, meter {meter} peaks at {past_peak} on {past_day}, and in the run at only {meter_peak}. It has estimates."
    remedy: Unless its load has fallen, check that `kwh` in `history` is each reading's energy, and not its demand in kW.

  voltage_is_plausible[reading, meter]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Appendix D, A.1
    require: >
      phases_recorded = 0 or phases_lost > 0 or all(amps = 0 over phase)
      or max(volts over phase) * voltage_tolerance >= max(volts over reading, phase)
    message: >
      Meter {meter} has at most {max(volts over phase)} for {reading}, and {max(volts over reading, phase)} at another
      time. No phase is taken as lost.
    remedy: Check that both are in primary volts. If the voltage was lost on every phase, write 0.

  # Off-take points

  offtake_is_plausible[offtake]:
    in: [estimation, quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: offtake_peak <= greatest_plausible_offtake
    message: >
      {offtake} recorded {max(abs(offtakes.kwh) over interval where given(offtakes))} in one interval,
      which is a demand above {greatest_plausible_offtake}.
    remedy: Check that `kwh` in `offtakes` is in kWh and not Wh, and is each interval's energy and not a register.

  offtake_day_is_plausible[day, offtake]:
    in: [estimation, quantities, settlement]
    severity: warning
    cite: WESM Rules 3.13.6(a)
    require: daily_offtake_peak = 0 or daily_offtake_peak * day_tolerance >= offtake_peak
    message: "{offtake} peaks at {daily_offtake_peak} on {day}, and at {offtake_peak} on another day."
    remedy: Check that `kwh` in `offtakes` is in kWh on both days.

  past_offtake_is_plausible[past_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.3
    require: >
      not given(past_offtake_demand) or past_offtake_demand = 0
      or not any(method = "offtake_factor" and not given(offtake_factor) over reading)
      or is_within_factor(past_offtake_demand, offtake_demand[meters.offtake] otherwise unknown, past_offtake_tolerance)
    message: >
      In `history`, the off-take point of meter {meter} averages {past_offtake_demand} on {past_day}, against
      {offtake_demand[meters.offtake]} in the run. The meter's estimates rest on both.
    remedy: Check that `offtake_kwh` is in kWh, and covers the whole of the meter's reading and not 5 minutes of it.

  # Backup meters

  backup_is_plausible[trading_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.2
    require: >
      not needs_backup or given(backup_deviation)
      or is_within_factor(total_where_both(abs(raw.backup_kwh), source_value over reading by trading_day),
                          total_where_both(abs(source_value), raw.backup_kwh over reading by trading_day), backup_tolerance)
    message: "On {trading_day}, meter {meter} and its backup differ more than {backup_tolerance}-fold. That goes into its deviation."
    remedy: Check that `backup_kwh` is in kWh. Leave it blank where the backup had failed.

  past_backup_is_plausible[past_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.2
    require: >
      not (needs_backup otherwise false) or not any(is_backup_wanted() and not given(backup_deviation) over reading)
      or is_within_factor(total_where_both(abs(history.backup_kwh), past_value() over past by past_day),
                          total_where_both(abs(past_value()), history.backup_kwh over past by past_day), backup_tolerance)
    message: "In `history`, meter {meter} and its backup differ more than {backup_tolerance}-fold on {past_day}. That goes into its deviation."
    remedy: Check that `backup_kwh` is in kWh. Leave it blank where the backup had failed.

  # Estimates

  estimate_is_plausible[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.5
    require: >
      is_good or not given(best_value) or best_value = 0 or method = "interpolation"
      or (abs(best_value) <= estimate_tolerance * max(abs(good_value) over reading where is_good and good_value <> 0)
          and abs(best_value) * estimate_tolerance >= min(abs(good_value) over reading where is_good and good_value <> 0)
          otherwise unknown)
    message: >
      The estimate for meter {meter} for {reading} is {best_value}, by {method}. That is more than
      {estimate_tolerance} times above or below all its good readings.
    remedy: Check the units of what that method uses. `history` and `backup_kwh` are in kWh, and `phases` in primary volts and amps.

  generation_follows_offtake[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.3
    require: is_good or method <> "offtake_factor" or not meters.embedded_generation
    message: "Meter {meter} has embedded generation, yet is estimated for {reading} as a fixed share of its off-take point."
    remedy: Unless its net flow does follow that point's, set `variable_load` in `meters`, and enter your own values.

  deviation_is_plausible[trading_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.2
    require: >
      not needs_backup or not any(is_backup_wanted() over reading by trading_day)
      or (abs(deviation_on) <= greatest_plausible_deviation
          and (deviation_changes or abs(deviation_on - measured_deviation) <= direct_backup_limit)
          otherwise unknown)
    message: >
      The backup of meter {meter} is taken to deviate by {deviation_on}, which is very much, or is not what its
      readings show.
    remedy: Check that `backup_kwh` is in kWh, and that `backup_deviation` is a percentage, such as 0.4%.

  factor_is_plausible[trading_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.3
    require: not any(method = "offtake_factor" over reading by trading_day) or factor_on <= 1
    message: "Meter {meter} is estimated at {factor_on} times what its whole off-take point drew."
    remedy: Check that `offtake_factor` is a fraction, such as 0.25, and that `offtakes` and `offtake_kwh` are in kWh.

  # Shared meters

  flow_matches_telemetry[day, node]:
    in: [shared_meters]
    severity: warning
    cite: WESM Rules 3.13.6(g) and (h)
    # On a day when the plant is all but idle, both figures are noise.
    require: >
      is_within_factor(metered_output, telemetered_output, telemetry_tolerance)
      or max(metered_output, telemetered_output) * telemetry_tolerance ^ 2 < max(min(metered_output, telemetered_output) over day)
    message: "On {day}, {node} metered {metered_output}, and its units' telemetry comes to {telemetered_output}."
    remedy: Check that `flows` is in MWh for each interval, and `telemetry` in MW.
