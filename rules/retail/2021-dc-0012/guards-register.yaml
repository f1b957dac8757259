format: 1
about: >
  Not law. These guards of ours find where the register and the readings tell different stories about a customer's
  meters, so that energy would be counted twice or charged to the wrong party. They look at `history` as at the run.

rules:

  # A meter's time in service

  first_recorded[meter]:
    cite: Metering Manual 6.3.1.2(a)
    means: The meter's first reading that has a value.
    formula: min(reading over reading where is_in_data() and given(recorded))

  last_recorded[meter]:
    cite: Metering Manual 6.3.1.2(a)
    means: Its last.
    formula: max(reading over reading where is_in_data() and given(recorded))

  customer_meters_read[trading_day, customer]:
    cite: Metering Manual 6.3.1.2(a)
    means: How many meters a customer has on a day of readings.
    formula: count(over meter where given(meters) by meters.customer)

  has_company[trading_day, meter]:
    cite: Metering Manual 6.3.1.2(a)
    means: Whether the meter's customer has another that day.
    formula: given(meters) and customer_meters_read[meters.customer] > 1

  is_installed[trading_day, meter]:
    cite: Metering Manual 6.3.1.2(a)
    means: Whether this is its first day, beside one that was there before.
    formula: is_alone_absent(-1 day)

  is_removed[trading_day, meter]:
    cite: Metering Manual 6.3.1.2(a)
    means: Whether this is its last day, beside one that stays.
    formula: is_alone_absent(1 day)

  is_idle_at_exchange[reading, meter]:
    cite: Metering Manual 6.3.1.2(a)
    means: Whether a 0 is from the part of such a day before the meter was put in, or after it was taken out.
    terms:
      is_zero: given(recorded) and recorded = 0
    formula: >
      is_zero
      and (is_installed[trading_day] and run_start(is_zero) - minutes <= start_of(date_of(reading))
           or is_removed[trading_day] and run_end(is_zero) >= start_of(date_of(reading) + 1 day))

  # An estimate that may double what another meter recorded.
  # Meters that measure separate loads record energy at the same time. One that takes over from another does not.

  meters_recording[trading_day, clock_hour, customer]:
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: How many of the customer's meters recorded energy in an hour. One that did for a part of it counts for that part.
    formula: meters_in_hour(records_beside_another)

  meters_charged[trading_day, clock_hour, customer]:
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: The same, with those whose energy would be estimated.
    formula: meters_in_hour(records_beside_another or is_filled_beside_another)

  records_beside_another[reading, meter]:
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: Whether a meter whose customer has another recorded something other than 0.
    formula: has_company[trading_day] and given(recorded) and recorded <> 0

  records_in_turns[trading_day, customer]:
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: Whether a customer's several meters may have recorded together for only half a day or less. On other days there is no doubt.
    terms:
      idle_share: count((recorded otherwise 0) = 0 over reading by trading_day) / intervals_expected
    formula: customer_meters_read > 1 and sum(idle_share over meter where has_company and intervals_expected > 0 by meters.customer) >= 1/2

  is_filled_beside_another[reading, meter]:
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: Whether it recorded no energy, and an estimate would give it some.
    formula: >
      any(records_in_turns over trading_day, customer) and not is_good and has_company[trading_day]
      and records_in_turns[trading_day, meters.customer] and not records_beside_another
      and given(monthly_choice) and monthly_choice <> 0

  meters_recording_now[reading, meter]:
    places: 0
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: While such a meter records energy, how many of its customer's do.
    formula: if records_beside_another then at_this_hour(meters_recording) else unknown

  most_together[meter]:
    places: 0
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: The most of its customer's meters, itself included, that recorded energy when it did.
    formula: >
      max(meters_recording_now over reading where is_in_data() and records_beside_another)
      otherwise (if given(first_recorded) then 1 else unknown)

  may_double[reading, meter]:
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: >
      Whether an estimate sets the meter beside more of its customer's meters than the readings show it beside,
      or beside that many for longer than they do.
    terms:
      charged: at_this_hour(meters_charged)
      times_seen: count(is_in_data() and records_beside_another and meters_recording_now = most_together over reading)
      times_estimated: count(is_filled_beside_another and charged >= most_together over reading)
    formula: >
      is_filled_beside_another and charged > 1
      and (not given(most_together) or charged > most_together or charged = most_together and times_estimated > times_seen)

  seems_out_of_service[reading, meter]:
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    means: The plainest such case. The meter was never beside so many, and the estimate is before its first reading or after its last.
    formula: >
      may_double and given(most_together) and at_this_hour(meters_charged) > most_together
      and (reading < first_recorded or reading > last_recorded)

  # A customer's rows in the register

  first_served[customer]:
    cite: Retail Rules 3.3.2.1
    means: The run's first day that follows one on which the customer has a meter.
    formula: min(day over day, meter where given(customer_after(-1 day)) by customer = customer_after(-1 day))

  last_served[customer]:
    cite: Retail Rules 3.3.2.1
    means: Its last day that comes before such a one.
    formula: max(day over day, meter where given(customer_after(1 day)) by customer = customer_after(1 day))

  customer_point_of[day, meter]:
    cite: Retail Rules 3.3.2.1
    means: If its customer has several meters, those of them that share its off-take point.
    formula: if given(site_of) then meters.customer & " at " & meters.offtake else unknown

formulas:
  is_in_data():
    means: Whether a reading is a registered meter's, under this circular. A total that names `history` takes its rows too.
    formula: date_of(reading) >= in_force_from and (is_registered or given(meters) and given(history.kwh[past = reading]))

  is_alone_absent(span):
    means: Whether the meter is not registered that long after this day, though another of its customer's is.
    formula: >
      has_company and not given(minutes[trading_day = trading_day + span])
      and count(given(minutes[trading_day = trading_day + span]) over meter where given(meters) by meters.customer)[meters.customer] > 0

  meters_in_hour(condition):
    means: For how many of a customer's meters the condition holds, on average over an hour.
    formula: >
      sum(count(over reading where condition and is_in_data() by trading_day, clock_hour) * min(minutes, 1 h)
          over meter where has_company by meters.customer) / 1 h

  at_this_hour(number):
    means: Such a number for this reading's hour and customer, rounded up.
    formula: ceiling(number[trading_day, clock_hour, meters.customer], 1)

  customer_after(span):
    means: The meter's customer that long after this day.
    formula: meters.customer[day = day + span]

checks:
  replaced_meter[meter]:
    in: [estimation, settlement]
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.2.1.4
    require: gaps_allowed or not any(seems_out_of_service over reading)
    message: >
      Meter {meter} has readings only from {first_recorded} to {last_recorded}, and another meter of its customer
      seems to take its place outside that time. `meters` has both in service, so estimates would count the same energy twice.
    remedy: >
      For a switch or a replacement, give the earlier row of `meters` an `until` and the later a `from`. Both days are
      included. On a day that they share, enter 0 where a meter was not in service. If they measure separate loads,
      put a day on which both recorded in `history`, or enter your own values.

  estimate_may_double[reading, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    require: not may_double or seems_out_of_service
    message: >
      Meter {meter} is estimated at {best_value} for {reading}, beside another meter of {meters.customer} with which it
      has seldom or never recorded. If that one took over its load, the energy is counted twice.
    remedy: >
      Where it was not in service, enter 0 and mark it as an `outage`, or give it `from` and `until` in `meters`.
      If they measure separate loads, the estimate stands.

  exchange_overlaps[trading_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Metering Manual 6.3.1.2(a); Retail Rules 3.3.2.1
    require: >
      not is_removed or count(is_installed over meter where given(meters) by meters.customer)[meters.customer] = 0
      or count(records_beside_another and meters_recording_now > 1 over reading by trading_day) * minutes <= 1 h
    message: >
      On {trading_day}, meter {meter} is taken out and another of {meters.customer} is put in, yet both record energy
      for over an hour. If they measure one load, it is counted twice.
    remedy: For each reading of that day, enter 0 for the meter that is not to be billed.

  silent_meter[trading_day, meter]:
    in: [estimation, settlement]
    severity: warning
    cite: Appendix D, C.3 and C.5
    require: >
      not given(meters) or intervals_found > 0
      or given(first_recorded) and date_of(first_recorded) < trading_day and date_of(last_recorded) > trading_day
      or all(method in ["missing", "orphan", "backup", "backup_corrected"] over reading by trading_day)
    message: >
      Meter {meter} is estimated for all of {trading_day}, which is outside the time for which it has readings.
      If it was not in service, that energy is invented.
    remedy: For a meter that was installed, removed or switched, give `from` and `until` in `meters`.

  hole_in_register[day, customer]:
    in: [quantities, settlement]
    severity: warning
    cite: Retail Rules 3.3.2.1; WESM Rules 3.13.6(f)
    require: customer_meters > 0 or not (given(first_served) and given(last_served)) or day < first_served or day > last_served
    message: "{customer} has a meter before {day} and after it, but none that day. Whatever it drew is in the utility's quantity."
    remedy: Unless it was disconnected, correct `from` or `until` in `meters`. Both days are included.

  divided_customer[day, meter]:
    in: [quantities, settlement]
    severity: warning
    cite: Retail Rules 3.3.2.1 and 3.3.2.3
    require: >
      not given(site_of)
      or count(over meter where given(site_of) by site = site_of)[site = site_of]
         = count(over meter where given(site_of) by customer_point = customer_point_of)[customer_point = customer_point_of]
    message: "On {day}, meter {meter} is settled with {settled_on}, and another meter of {customer_point_of} with someone else."
    remedy: Give all of a customer's meters the same `supplier` and `direct_member`, and enter a switch for each of them.
