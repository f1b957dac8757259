format: 1

rules:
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

checks:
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

  estimate_in_outage[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, A.5
    require: not is_outage or method in ["measured", "missing", "orphan"]
    message: "Meter {meter} had an outage in the interval ending {reading}, yet is estimated at {best_value}."
    remedy: If it had no power throughout, enter 0 in `readings`.
