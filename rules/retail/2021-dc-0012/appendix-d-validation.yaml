format: 1
about: >
  Appendix D, part A: the validation tests that it suggests. A test that the data cannot answer has no result, and
  is never taken as passed.

parameters:
  residual_voltage:
    value: 50%
    cite: Not law; a guard of ours on Appendix D, A.1
    means: The share of the highest phase's voltage at or below which a phase has lost its own. A blown fuse leaves some.
  residual_current:
    value: 1%
    cite: Not law; a guard of ours on Appendix D, A.1
    means: The same for its current, which an unbalanced load can also make small.

rules:

  # A.1: current and voltage

  phases_recorded[reading, meter]:
    cite: Appendix D, A.1
    means: How many phases have their voltage and current on record for this reading.
    formula: count(given(phases) over phase)

  lacks_a_phase[reading, meter]:
    cite: Appendix D, A.1
    means: Whether this reading has some phases on record, but fewer than the meter's others.
    formula: phases_recorded > 0 and phases_recorded < max(phases_recorded over reading)

  is_live[reading, meter, phase]:
    cite: Appendix D, A.1
    means: Whether both the voltage and the current of a phase reach the meter.
    formula: volts > residual_voltage * max(volts over phase) and amps > residual_current * max(amps over phase)

  phases_lost[reading, meter]:
    places: 0
    cite: Appendix D, A.1
    means: How many phases have lost voltage or current while the customer was drawing power. It may be all of them.
    terms:
      only_backup_counts:
        formula: given(raw.backup_kwh) and raw.backup_kwh <> 0 and (not given(recorded) or recorded = 0)
        means: The backup meter records energy, and the main meter none.
    order: first
    cases:
      - {when: phases_recorded = 0,                            then: 0,                             label: not recorded}
      - {when: lacks_a_phase,                                  then: unknown,                       label: recorded in part}
      - {when: any(amps > 0 over phase) or only_backup_counts, then: count(not is_live over phase), label: under load}
      - {otherwise: 0,                                                                              label: idle or in an outage}

  phases_hold[trading_day, meter]:
    cite: Appendix D, A.1
    means: Whether no phase lost its voltage or current.
    formula: >
      if any(phases_recorded > 0 over reading by trading_day) then all(phases_lost = 0 over reading by trading_day)
      else unknown

  # A.2: load profile against meter reading

  register_difference[trading_day, meter]:
    unit: kWh
    cite: Appendix D, A.2
    means: How much more the day's readings add up to than the register advanced. It needs all of them.
    formula: >
      if not given(downloaded(register_end)) then unknown
      else (sum(recorded over reading where is_registered by trading_day) - downloaded(register_end - register_start) * multiplier)
           otherwise unknown

  register_agrees[trading_day, meter]:
    cite: Appendix D, A.2
    means: Whether that difference is within the meter's tolerance. The text sets none.
    formula: abs(register_difference) <= register_tolerance otherwise unknown

  # A.3: intervals found against expected

  intervals_expected[trading_day, meter]:
    cite: Appendix D, A.3
    means: How many readings the day should have, within the period of the run.
    formula: count(is_registered over reading by trading_day)

  intervals_found[trading_day, meter]:
    cite: Appendix D, A.3
    means: How many it has.
    formula: count(given(recorded) over reading by trading_day)

  # A.4: time synchronization

  clock_agrees[trading_day, meter]:
    cite: Appendix D, A.4; Metering Manual 5.3.1.3
    means: Whether the clock keeps Philippine Standard Time, within the meter's tolerance. The text sets none.
    formula: abs(downloaded(clock_error)) <= clock_tolerance otherwise unknown

  # A.5: power outages

  is_outage[reading, meter]:
    cite: Appendix D, A.5
    means: Whether there was no primary power. With no voltage but a load, the meter has lost its supply and the customer has not.
    formula: >
      if (phases_recorded otherwise 0) > 0 and all(volts = 0 over phase) then phases_lost = 0
      else given(raw.outage) and raw.outage

  outage_intervals[trading_day, meter]:
    cite: Appendix D, A.5
    means: How many readings had no primary power.
    formula: count(is_outage over reading by trading_day)

  # A.6 to A.10 and A.13 to A.15: the meter's own flags

  flagged_intervals[trading_day, meter]:
    cite: Appendix D, A.6 to A.10 and A.13 to A.15
    means: How many readings the meter flagged. A flag is reported, and does not itself make a value uncertain.
    formula: count(given(raw.flags) over reading by trading_day)

  # A.11 and A.12: channels and device ID

  channels_agree[trading_day, meter]:
    cite: Appendix D, A.11
    means: Whether the meter gave as many channels as expected.
    formula: downloaded(downloads.channels) = meters.channels otherwise unknown

  device_agrees[trading_day, meter]:
    cite: Appendix D, A.12
    means: Whether the meter gave its registered serial number.
    formula: downloaded(downloads.device_id) = meters.device_id otherwise unknown

  # B, first paragraph: the range

  is_out_of_range[reading, meter]:
    cite: Appendix D, B
    means: >
      Whether the value is outside the range on record for the meter, if there is one. An outage excuses a low value,
      and so does being out of service on the day of an exchange.
    formula: >
      given(recorded)
      and (given(min_kwh) and recorded < min_kwh and not is_outage or given(max_kwh) and recorded > max_kwh)
      and not is_idle_at_exchange

  range_holds[trading_day, meter]:
    cite: Appendix D, B
    means: Whether every value is within the meter's range.
    formula: >
      if intervals_found > 0 and (given(min_kwh) or given(max_kwh))
      then not any(is_out_of_range over reading by trading_day) else unknown

  # All the tests together

  passes[trading_day, meter, meter_test]:
    cite: Appendix D, A and B
    means: The result of one test on one day, if the data can answer it.
    cases:
      - {when: meter_test = "phases",    then: phases_hold,                          cite: "Appendix D, A.1"}
      - {when: meter_test = "register",  then: register_agrees,                      cite: "Appendix D, A.2"}
      - {when: meter_test = "intervals", then: intervals_found = intervals_expected, cite: "Appendix D, A.3"}
      - {when: meter_test = "clock",     then: clock_agrees,                         cite: "Appendix D, A.4"}
      - {when: meter_test = "flags",     then: flagged_intervals = 0,                cite: "Appendix D, A.6 to A.10 and A.13 to A.15"}
      - {when: meter_test = "channels",  then: channels_agree,                       cite: "Appendix D, A.11"}
      - {when: meter_test = "device",    then: device_agrees,                        cite: "Appendix D, A.12"}
      - {when: meter_test = "range",     then: range_holds,                          cite: "Appendix D, B"}

  has_failed[trading_day, meter, meter_test]:
    cite: Appendix D, A and B
    means: Whether a registered meter is known to have failed it.
    formula: given(meters) and given(passes) and not passes

formulas:
  downloaded(value):
    means: What the meter's download for this trading day says.
    formula: value[download_day = trading_day]

checks:
  failed_tests[trading_day, meter, meter_test]:
    in: [validation, settlement]
    severity: warning
    cite: Appendix D, A
    # `missing_values` reports the test of intervals.
    require: meter_test = "intervals" or not has_failed
    message: "Meter {meter} failed a test on {trading_day}: {meter_test}."
    remedy: >
      The output `failures` lists each one. Only a value that is out of range or short of a phase is replaced, so have
      the others investigated before billing. Tolerances for the register and the clock go in `meters`.

  unused_phases[reading, meter, phase]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Appendix D, A.1
    require: given(is_registered) and is_registered
    message: "Phase {phase} of {meter} is given for {reading}, which is outside the period of the readings, so it is not used."
    remedy: Correct `interval` in `phases`.

  absent_phase[reading, meter]:
    in: [validation, estimation, settlement]
    cite: Appendix D, A.1 and C.4
    require: gaps_allowed or not lacks_a_phase
    message: >
      `phases` has {phases_recorded} of the {max(phases_recorded over reading)} phases
      of meter {meter} for {reading}.
    remedy: Give every phase of a reading or none. For a lost voltage or current, write 0. --allow-gaps leaves the reading empty.

  untested_phases[reading, meter]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Appendix D, A.1
    require: not gaps_allowed or not lacks_a_phase
    message: "`phases` lacks a phase of meter {meter} for {reading}. Results that depend on that reading are empty."
    remedy: Give every phase of a reading or none.

  only_backup_recorded[reading, meter]:
    in: [validation, estimation, settlement]
    severity: warning
    cite: Appendix D, A.1 and A.5
    require: not (given(raw.backup_kwh) and is_good and recorded = 0 and raw.backup_kwh <> 0)
    message: "Meter {meter} recorded nothing for {reading}, while its backup recorded {raw.backup_kwh}. The 0 stands."
    remedy: If the main meter had lost its supply, leave `kwh` blank to have it estimated.

  ordered_range[meter]:
    in: [validation, estimation, settlement]
    cite: Appendix D, B
    require: all(min_kwh <= max_kwh over trading_day where given(min_kwh) and given(max_kwh))
    message: >
      The range of {meter} runs from {max(min_kwh over trading_day where (min_kwh > max_kwh otherwise false))}
      down to {min(max_kwh over trading_day where (min_kwh > max_kwh otherwise false))}.
    remedy: Correct `min_kwh` or `max_kwh`.
