format: 1
written_for: 2021-dc-0012
examples:

  # What changes inside a run. All the data are made up.

  - name: A switch takes effect as its day begins
    source: Retail Rules 3.2.1.4 and 3.3.2.3. The hour stamped 00:00 is the 14th's. The utility has 24 - 0.6 - 1.2.
    run: settlement
    given: &switch
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | from       | until
        M1    | MALL     | SUN      | NORTH   | false         | 60      |            | 2024-03-14
        M1    | MALL     | WIND     | NORTH   | false         | 60      | 2024-03-15 |
      readings: &across_midnight |
        interval         | meter | kwh
        2024-03-15 00:00 | M1    | 600
        2024-03-15 01:00 | M1    | 1200
      offtakes: &two_hours |
        interval                                         | offtake | utility | kwh
        2024-03-14 23:05 to 2024-03-15 01:00 every 5 min | NORTH   | CITY    | 1000
    expect: &switched
      monthly: |
        billing_month | participant | mwh
        2024-03       | SUN         | 0.6
        2024-03       | WIND        | 1.2
        2024-03       | CITY        | 22.2
    row_counts: {estimates: 0, trouble: 0}

  - name: Settlement-ready readings switch in the same way
    source: The same figures.
    run: quantities
    given: *switch
    expect: *switched

  - name: A replaced meter is due no readings outside its dates, and its successor may be faster
    source: Metering Manual 5.3.4.2 and 6.3.1. Four quarter-hours of 300 kWh are 1.2 MWh.
    run: settlement
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | from       | until
        M1    | MALL     | SUN      | NORTH   | false         | 60      |            | 2024-03-14
        M2    | MALL     | WIND     | NORTH   | false         | 15      | 2024-03-15 |
      readings: &replaced |
        interval                                          | meter | kwh
        2024-03-15 00:00                                  | M1    | 600
        2024-03-15 00:15 to 2024-03-15 01:00 every 15 min | M2    | 300
      offtakes: *two_hours
    expect: *switched
    row_counts: {estimates: 0, trouble: 0, tests: 2}

  - name: Without those dates, the run is refused rather than count the energy twice
    source: Each meter would be estimated for the other's hour.
    run: settlement
    given: &undated
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 60
        M2    | MALL     | WIND     | NORTH   | false         | 15
      readings: *replaced
      offtakes: *two_hours
    refused: replaced-meter
    naming: [M1, M2]

  - name: With gaps allowed, those hours are empty
    source: Each meter's own hour stands, at 600/12 and 300/3 kWh in each interval.
    run: settlement
    allow_gaps: true
    given: *undated
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-15 00:00 | NORTH   | SUN         | 0.05
        2024-03-15 00:00 | NORTH   | WIND        |
        2024-03-15 00:05 | NORTH   | SUN         |
        2024-03-15 00:05 | NORTH   | WIND        | 0.1

  - name: If the customer's name changed too, the estimates are reported as perhaps invented
    source: Nothing ties M2 to M1, so each may simply have failed.
    run: settlement
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 60
        M2    | NEW_MALL | WIND     | NORTH   | false         | 15
      readings: *replaced
      offtakes: *two_hours
    warns: silent-meter

  - name: The register's rows for other times bring no participant, and need no off-take data
    source: The same figures as for the switch. Nothing was behind SOUTH in March 2024.
    run: settlement
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | from       | until
        M1    | MALL     | TIDE     | SOUTH   | false         | 60      |            | 2023-12-25
        M1    | MALL     | SUN      | NORTH   | false         | 60      | 2023-12-26 | 2024-03-14
        M1    | MALL     | WIND     | NORTH   | false         | 60      | 2024-03-15 |
      readings: *across_midnight
      offtakes: *two_hours
    expect: *switched
    row_counts: {monthly: 3}

  - name: A customer's meters are netted on both sides of its move to another off-take point
    source: Retail Rules 3.3.2.1. 600 - 120 kWh at NORTH, and then 1,200 - 120 at SOUTH, in twelfths.
    run: quantities
    given:
      meters: |
        meter  | customer | supplier | offtake | direct_member | minutes | from       | until
        M1; M2 | MALL     | SUN      | NORTH   | false         | 60      |            | 2024-03-14
        M1; M2 | MALL     | WIND     | SOUTH   | false         | 60      | 2024-03-15 |
      readings: |
        interval                           | meter | kwh
        2024-03-15 00:00                   | M1    | 600
        2024-03-15 01:00                   | M1    | 1200
        2024-03-15 00:00; 2024-03-15 01:00 | M2    | -120
      offtakes: |
        interval                                         | offtake      | utility | kwh
        2024-03-14 23:05 to 2024-03-15 01:00 every 5 min | NORTH; SOUTH | CITY    | 1000
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-15 00:00 | NORTH   | SUN         | 0.04
        2024-03-15 00:05 | NORTH   | SUN         | 0
        2024-03-15 00:05 | SOUTH   | WIND        | 0.09

  - name: One name can serve both meters, and a gap at the change joins their demands
    source: >
      Appendix D, C.1. The hour's middle is 23:30, at 600 kW, and the next good one's is 00:22:30, at 1,300 kW.
      The gap's is 5/7 of the way, at 1,100 kW, which is 275 kWh in a quarter-hour.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | from       | until
        M1    | MALL     | SUN      | NORTH   | false         | 60      |            | 2024-03-14
        M1    | MALL     | SUN      | NORTH   | false         | 15      | 2024-03-15 |
      readings: |
        interval                           | meter | kwh
        2024-03-14 23:00; 2024-03-15 00:00 | M1    | 600
        2024-03-15 00:30                   | M1    | 325
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-15 00:15 | M1    | 275 | interpolation
    row_counts: {readings: 4}

  - name: A reading from before the only row is an orphan, and the remedy is a row for the earlier supplier
    source: Metering Manual 6.3.1.2(b). The 14th's 0.6 MWh stay with the utility.
    run: settlement
    given: &only_the_new
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | from       | until
        M1    | MALL     | WIND     | NORTH   | false         | 60      | 2024-03-15 |
      readings: *across_midnight
      offtakes: *two_hours
    expect:
      monthly: |
        billing_month | participant | mwh
        2024-03       | WIND        | 1.2
        2024-03       | CITY        | 22.8
    warns: [orphan-values, orphan-energy]

  - name: Such a reading is not settlement-ready
    source: Metering Manual 6.8.
    run: quantities
    given: *only_the_new
    refused: reading-outside-registration
    naming: [M1, 2024-03-14]

  - name: A meter that moves to another off-take point has a factor for each
    source: Appendix D, C.3. It drew half of NORTH's hour, and a quarter of SOUTH's. SOUTH then draws 2,400 kWh an hour.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | from       | until
        M1    | MALL     | SUN      | NORTH   | false         | 60      |            | 2024-03-14
        M1    | MALL     | SUN      | SOUTH   | false         | 60      | 2024-03-15 |
      readings: |
        interval         | meter | kwh
        2024-03-15 00:00 | M1    | 600
        2024-03-15 01:00 | M1    | 300
      offtakes: |
        interval                                         | offtake      | utility | kwh
        2024-03-14 23:05 to 2024-03-15 01:00 every 5 min | NORTH; SOUTH | CITY    | 100
        2024-03-15 01:05 to 2024-03-15 03:00 every 5 min | NORTH; SOUTH | CITY    | 200
    expect:
      estimates: |
        interval                           | meter | kwh | method
        2024-03-15 02:00; 2024-03-15 03:00 | M1    | 600 | offtake_factor

  - name: Each day takes the backup's deviation that is stated for it
    source: Appendix D, C.2. 1005/1.005 is 1000.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | backup_deviation | from       | until
        M1    | MALL     | SUN      | NORTH   | false         | 60      | 0.5%             |            | 2024-03-14
        M1    | MALL     | SUN      | NORTH   | false         | 60      | 0.1%             | 2024-03-15 |
      readings: |
        interval                           | meter | kwh | backup_kwh
        2024-03-15 00:00; 2024-03-15 01:00 | M1    |     | 1005
    expect:
      estimates: |
        interval         | meter | kwh  | method
        2024-03-15 00:00 | M1    | 1000 | backup_corrected
        2024-03-15 01:00 | M1    | 1005 | backup

  # Where the run is cut

  - name: A gap at the end of the data goes to the backup meter, even for a variable load
    source: Appendix D, C.2 and C.3. The off-take meter is only for when both meters fail.
    run: estimation
    given:
      meters: &backed_up |
        meter | customer | supplier | offtake | direct_member | minutes | backup_deviation | variable_load
        M1    | MALL     | SUN      | NORTH   | false         | 15      | 0%               | true
      readings: &last_two_lost |
        interval                           | meter | kwh | backup_kwh
        2024-03-25 23:30                   | M1    | 400 | 400
        2024-03-25 23:45; 2024-03-26 00:00 | M1    |     | 50
    expect:
      estimates: &from_the_backup |
        interval                           | meter | kwh | method
        2024-03-25 23:45; 2024-03-26 00:00 | M1    | 50  | backup
    warns: gap-at-edge

  - name: With the next reading in history, it is interpolated
    source: Appendix D, C.1. From 400 to 100 in three steps.
    run: estimation
    given:
      meters: *backed_up
      readings: *last_two_lost
      history: |
        interval         | meter | kwh
        2024-03-26 00:15 | M1    | 100
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-25 23:45 | M1    | 300 | interpolation
        2024-03-26 00:00 | M1    | 200 | interpolation
    row_counts: {readings: 3}

  - name: If history shows that the gap goes on, it is a long one
    source: Appendix D, C.2. Five quarter-hours are missing in all.
    run: estimation
    given:
      meters: *backed_up
      readings: *last_two_lost
      history: |
        interval         | meter | kwh
        2024-03-26 01:00 | M1    | 100
    expect:
      estimates: *from_the_backup

  - name: History of a meter that is not registered is reported, and not used
    source: M11 is mistyped, so M1's gap has no history.
    run: estimation
    given:
      meters: *backed_up
      readings: *last_two_lost
      history: |
        interval         | meter | kwh
        2024-03-26 00:15 | M11   | 100
    expect:
      estimates: *from_the_backup
    warns: unregistered-history

  - name: History from before the circular serves a run under it
    source: Appendix D, C.5(b). The circular is applied from 17 July 2021.
    run: estimation
    given:
      meters: &hourly |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 60
      readings: |
        interval         | meter | kwh
        2021-07-22 09:00 | M1    |
      history: |
        interval         | meter | kwh
        2021-07-15 09:00 | M1    | 70
    expect:
      estimates: |
        interval         | meter | kwh | method
        2021-07-22 09:00 | M1    | 70  | history_last_week

  # Outages, holidays and lost phases

  - name: An outage is no guide to the next day's load
    source: Appendix D, A.5 and C.5. Monday's 0 is passed over for last Tuesday.
    run: estimation
    given:
      meters: *hourly
      readings: |
        interval         | meter | kwh
        2024-03-12 09:00 | M1    |
      history: |
        interval         | meter | kwh | outage
        2024-03-11 09:00 | M1    | 0   | true
        2024-03-05 09:00 | M1    | 800 | false
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-12 09:00 | M1    | 800 | history_last_week

  - name: An estimate of a holiday from a working day is reported
    source: Appendix D, C.5(a). Tuesday 9 April 2024 is the Day of Valor.
    run: estimation
    given: &day_of_valor
      meters: *hourly
      readings: |
        interval         | meter | kwh
        2024-04-09 09:00 | M1    |
      history: |
        interval         | meter | kwh
        2024-04-08 09:00 | M1    | 900
        2024-03-29 09:00 | M1    | 80
        2024-03-28 09:00 | M1    | 70
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-04-09 09:00 | M1    | 900 | history_same_day_type
    warns: estimate-across-holiday

  - name: With holidays kept apart, a holiday takes the last one, however long ago
    source: Appendix D, C.5(a) and (b). Good Friday was 29 March.
    run: estimation
    readings: {holiday_history: like_for_like}
    given: *day_of_valor
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-04-09 09:00 | M1    | 80  | history_same_day_type

  - name: Voltage or current lost on every phase is no outage while there is a load
    source: >
      Appendix D, A.1 and C.2. Current still flows at M1. M2 has none, but its backup records energy.
      M3 has neither, so its 0 stands.
    run: estimation
    given:
      meters: |
        meter      | customer | supplier | offtake | direct_member | minutes | backup_deviation
        M1; M2; M3 | MALL     | SUN      | NORTH   | false         | 60      | 0%
      readings: |
        interval                           | meter  | kwh | backup_kwh
        2024-03-12 09:00; 2024-03-12 10:00 | M1; M2 | 0   | 700
        2024-03-12 09:00; 2024-03-12 10:00 | M3     | 0   | 0
      phases: |
        interval                           | meter | phase   | volts | amps
        2024-03-12 09:00; 2024-03-12 10:00 | M1    | A; B; C | 0     | 30
        2024-03-12 09:00; 2024-03-12 10:00 | M2    | A; B; C | 7970  | 0
        2024-03-12 09:00; 2024-03-12 10:00 | M3    | A; B; C | 0     | 0
    expect:
      readings: |
        interval         | meter  | kwh | method
        2024-03-12 09:00 | M1; M2 | 700 | backup
        2024-03-12 09:00 | M3     | 0   | measured

  - name: With gaps allowed, a phase that is left out empties only its reading
    source: Appendix D, A.1.
    run: settlement
    allow_gaps: true
    given:
      meters: *hourly
      readings: *across_midnight
      offtakes: *two_hours
      phases: |
        interval         | meter | phase   | volts | amps
        2024-03-15 00:00 | M1    | A; B; C | 7970  | 30
        2024-03-15 01:00 | M1    | A; B    | 7970  | 30
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-15 00:00 | NORTH   | SUN         | 0.05
        2024-03-15 01:00 | NORTH   | SUN         |
    warns: untested-phases
