format: 1
written_for: 2021-dc-0012
examples:

  # The daily process. 12 March 2024 is a Tuesday.

  - name: A doubtful value takes last week's, yesterday's, yesterday's average, the backup's or the last hour's
    source: >
      Appendix D, B, in order; each meter lacks what the one before it used. M3's day before has eight hours
      at 16 and fifteen at 39, which average 713/23 = 31. M6's previous hour is itself uncertain.
    run: estimation
    given:
      meters: |
        meter                  | customer | supplier | offtake | direct_member | minutes | max_kwh
        M1; M2; M3; M4; M5; M6 | MALL     | SUN      | NORTH   | false         | 60      | 500
      readings: |
        interval         | meter              | kwh | backup_kwh | uncertain
        2024-03-12 08:00 | M1; M2; M3; M4; M5 | 50  |            |
        2024-03-12 08:00 | M6                 | 50  |            | true
        2024-03-12 09:00 | M1                 | 501 | 40         |
        2024-03-12 09:00 | M2; M3; M4         | 99  | 40         | true
        2024-03-12 09:00 | M5; M6             | 501 |            |
      history: |
        interval                                          | meter  | kwh
        2024-03-05 09:00                                  | M1     | 10
        2024-03-11 09:00                                  | M1; M2 | 20
        2024-03-11 01:00 to 2024-03-11 08:00 every 60 min | M3     | 16
        2024-03-11 10:00 to 2024-03-12 00:00 every 60 min | M3     | 39
    expect:
      estimates: |
        interval         | meter | kwh | method                     | recorded
        2024-03-12 09:00 | M1    | 10  | daily_last_week            | 501
        2024-03-12 09:00 | M2    | 20  | daily_previous_day         | 99
        2024-03-12 09:00 | M3    | 31  | daily_previous_day_average | 99
        2024-03-12 09:00 | M4    | 40  | daily_backup               | 99
        2024-03-12 09:00 | M5    | 50  | daily_previous_hour        | 501
        2024-03-12 09:00 | M6    |     | missing                    | 501
    warns: [suggested-methods, unfilled-gaps]
    naming: Distribution Code

  - name: Earlier readings in the same run serve as history, and an estimate never does
    source: >
      Appendix D, B.1. 09:00 on the 11th takes the hour before. On the 12th it is uncertain again, so it takes
      the average of the 11th's good hours, 713/23 = 31. 10:00 takes the day before's.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 60
      readings: |
        interval                                             | meter | kwh | uncertain
        2024-03-11 01:00 to 2024-03-11 08:00 every 60 min    | M1    | 16  |
        2024-03-11 10:00 to 2024-03-12 08:00 every 60 min    | M1    | 39  |
        2024-03-11 09:00; 2024-03-12 09:00; 2024-03-12 10:00 | M1    | 999 | true
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-11 09:00 | M1    | 16  | daily_previous_hour
        2024-03-12 09:00 | M1    | 31  | daily_previous_day_average
        2024-03-12 10:00 | M1    | 39  | daily_previous_day

  - name: The day before is averaged whole, though part is in the run and part in history
    source: >
      Appendix D, B.1(c). The 11th has 9 hours of 10 in history and 12 hours of 45 in the run: 630/21 = 30.
      History repeats 13:00, which counts once.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 60
      history: |
        interval                                          | meter | kwh
        2024-03-11 04:00 to 2024-03-11 12:00 every 60 min | M1    | 10
        2024-03-11 13:00                                  | M1    | 45
      readings: |
        interval                                          | meter | kwh | uncertain
        2024-03-11 13:00 to 2024-03-12 00:00 every 60 min | M1    | 45  |
        2024-03-12 01:00                                  | M1    | 999 | true
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-12 01:00 | M1    | 30  | daily_previous_day_average

  - name: An estimate outside the meter's range is reported
    source: Appendix D, B.2. The backup's 800 is above the maximum of 500 too.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | max_kwh
        M1    | MALL     | SUN      | NORTH   | false         | 60      | 500
      readings: |
        interval         | meter | kwh | backup_kwh
        2024-03-12 09:00 | M1    | 999 | 800
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-12 09:00 | M1    | 800 | daily_backup
    warns: estimate-out-of-range

  # The monthly process

  - name: A blank during an outage is estimated like any gap, and reported
    source: Appendix D, A.5 and C.1. The outage may have lasted only part of the interval. (100 + 120)/2 = 110.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 15
      readings: |
        interval         | meter | kwh | outage
        2024-03-12 08:15 | M1    | 100 |
        2024-03-12 08:30 | M1    |     | true
        2024-03-12 08:45 | M1    | 120 |
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-12 08:30 | M1    | 110 | interpolation
    warns: estimate-in-outage

  - name: One to four missing quarter-hours are interpolated, and five go to the backup meter
    source: Appendix D, C.1 and C.2. From 100 to 150 in five steps is 10 a step.
    run: estimation
    given:
      meters: |
        meter           | customer | supplier | offtake | direct_member | minutes | backup_deviation
        ONE; FOUR; FIVE | MALL     | SUN      | NORTH   | false         | 15      | 0%
      readings: |
        interval                                          | meter           | kwh | backup_kwh
        2024-03-12 08:00                                  | ONE; FOUR; FIVE | 100 |
        2024-03-12 08:30 to 2024-03-12 09:30 every 15 min | ONE             | 101 |
        2024-03-12 08:15 to 2024-03-12 09:00 every 15 min | FOUR            |     | 77
        2024-03-12 09:15; 2024-03-12 09:30                | FOUR            | 150 |
        2024-03-12 08:15 to 2024-03-12 09:15 every 15 min | FIVE            |     | 77
        2024-03-12 09:30                                  | FIVE            | 150 |
    expect:
      readings: |
        interval                                          | meter | kwh   | method
        2024-03-12 08:00                                  | ONE   | 100   | measured
        2024-03-12 08:15                                  | ONE   | 100.5 | interpolation
        2024-03-12 08:15                                  | FOUR  | 110   | interpolation
        2024-03-12 08:30                                  | FOUR  | 120   | interpolation
        2024-03-12 08:45                                  | FOUR  | 130   | interpolation
        2024-03-12 09:00                                  | FOUR  | 140   | interpolation
        2024-03-12 08:15 to 2024-03-12 09:15 every 15 min | FIVE  | 77    | backup
    row_counts: {readings: 21, estimates: 10}

  - name: For other lengths of reading, the limit is the same hour
    source: Four quarter-hours are one hourly reading, or two half-hourly ones.
    run: estimation
    given:
      meters: |
        meter      | customer | supplier | offtake | direct_member | minutes
        HOUR; TWO  | MALL     | SUN      | NORTH   | false         | 60
        HALF       | MALL     | SUN      | NORTH   | false         | 30
      readings: |
        interval                                          | meter     | kwh
        2024-03-12 08:00                                  | HOUR; TWO | 100
        2024-03-12 10:00                                  | HOUR      | 200
        2024-03-12 11:00                                  | HOUR; TWO | 200
        2024-03-12 07:30; 2024-03-12 11:00                | HALF      | 10
        2024-03-12 09:00                                  | HALF      | 40
    expect:
      estimates: |
        interval                                          | meter | kwh | method
        2024-03-12 09:00                                  | HOUR  | 150 | interpolation
        2024-03-12 09:00; 2024-03-12 10:00                | TWO   |     | missing
        2024-03-12 08:00                                  | HALF  | 20  | interpolation
        2024-03-12 08:30                                  | HALF  | 30  | interpolation
        2024-03-12 09:30 to 2024-03-12 10:30 every 30 min | HALF  |     | missing

  - name: The backup is used directly up to 0.2%, corrected up to 0.6%, and not beyond
    source: Appendix D, C.2. 1002.01/1.00201, 1006/1.006 and 994/0.994 are all 1000.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | backup_deviation
        M1    | MALL     | SUN      | NORTH   | false         | 60      | 0.2%
        M2    | MALL     | SUN      | NORTH   | false         | 60      | 0.201%
        M3    | MALL     | SUN      | NORTH   | false         | 60      | 0.6%
        M4    | MALL     | SUN      | NORTH   | false         | 60      | 0.601%
        M5    | MALL     | SUN      | NORTH   | false         | 60      | -0.2%
        M6    | MALL     | SUN      | NORTH   | false         | 60      | -0.6%
        M7    | MALL     | SUN      | NORTH   | false         | 60      | -0.601%
        M8    | MALL     | SUN      | NORTH   | false         | 60      |
      readings: |
        interval                           | meter      | kwh | backup_kwh
        2024-03-12 08:00; 2024-03-12 09:00 | M1; M5; M8 |     | 1002
        2024-03-12 08:00; 2024-03-12 09:00 | M2         |     | 1002.01
        2024-03-12 08:00; 2024-03-12 09:00 | M3; M4     |     | 1006
        2024-03-12 08:00; 2024-03-12 09:00 | M6; M7     |     | 994
    expect:
      estimates: |
        interval         | meter      | kwh  | method
        2024-03-12 09:00 | M1; M5     | 1002 | backup
        2024-03-12 09:00 | M2; M3; M6 | 1000 | backup_corrected
        2024-03-12 09:00 | M4; M7; M8 |      | missing

  - name: A deviation that the register does not state is measured from the data
    source: The backup has read 1001 + 1007 against 2000, which is 0.4% more; 502/1.004 is 500.
    run: estimation
    given:
      meters: &hourly |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 60
      readings: |
        interval                           | meter | kwh  | backup_kwh
        2024-03-12 07:00                   | M1    | 1000 | 1001
        2024-03-12 08:00; 2024-03-12 09:00 | M1    |      | 502
      history: |
        interval         | meter | kwh  | backup_kwh
        2024-02-01 07:00 | M1    | 1000 | 1007
        2024-02-01 08:00 | M1    | 3000 |
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-12 09:00 | M1    | 500 | backup_corrected

  - name: With both meters failed, the off-take meter is scaled by a historical factor, but not for a variable load
    source: >
      Appendix D, C.3. The off-take point draws 12 x 100 in the first hour and 12 x 200 in the next ones.
      M1's factor is stated. M2's is (300 + 100)/(1200 + 800) = 0.2.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | offtake_factor | variable_load
        M1    | MALL     | SUN      | NORTH   | false         | 60      | 0.1            | false
        M2    | HOTEL    | SUN      | NORTH   | false         | 60      |                | false
        M3    | MILL     | SUN      | NORTH   | false         | 60      | 0.1            | true
      readings: |
        interval         | meter      | kwh
        2024-03-12 08:00 | M1; M2; M3 | 300
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-12 07:05 to 2024-03-12 08:00 every 5 min | NORTH   | CITY    | 100
        2024-03-12 08:05 to 2024-03-12 10:00 every 5 min | NORTH   | CITY    | 200
      history: |
        interval         | meter      | kwh | offtake_kwh
        2024-03-11 09:00 | M1; M2; M3 | 100 | 800
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-12 09:00 | M1    | 240 | offtake_factor
        2024-03-12 09:00 | M2    | 480 | offtake_factor
        2024-03-12 09:00 | M3    |     | missing

  - name: With one phase lost, the other two stand for all three, even for a variable load
    source: Appendix D, C.4. 3 x 230 V x 100 A x 0.9 for a quarter of an hour is 15.525 kWh. M2 has lost two phases.
    run: estimation
    given:
      meters: |
        meter  | customer | supplier | offtake | direct_member | minutes | power_factor | variable_load
        M1; M2 | MALL     | SUN      | NORTH   | false         | 15      | 0.9          | true
      readings: |
        interval         | meter  | kwh
        2024-03-12 08:15 | M1; M2 | 10
      phases: |
        interval         | meter  | phase | volts | amps
        2024-03-12 08:15 | M1; M2 | A     | 228   | 90
        2024-03-12 08:15 | M1     | B     | 232   | 110
        2024-03-12 08:15 | M2     | B     | 232   | 0
        2024-03-12 08:15 | M1; M2 | C     | 0     | 0
    expect:
      estimates: |
        interval         | meter | kwh    | method           | recorded
        2024-03-12 08:15 | M1    | 15.525 | remaining_phases | 10
        2024-03-12 08:15 | M2    |        | missing          | 10

  - name: History gives the last day of the same type, then last week, then three weeks' average
    source: >
      Appendix D, C.5. 11 March 2024 is a Monday, so the Sunday is passed over for the Friday.
      M3 lacks last week, which leaves (50 + 80)/2. M4 is a variable load.
    run: estimation
    given: &monday
      meters: |
        meter      | customer | supplier | offtake | direct_member | minutes | variable_load
        M1; M2; M3 | MALL     | SUN      | NORTH   | false         | 60      | false
        M4         | MILL     | SUN      | NORTH   | false         | 60      | true
      readings: |
        interval         | meter          | kwh
        2024-03-11 09:00 | M1; M2; M3; M4 |
      history: |
        interval         | meter          | kwh
        2024-03-10 09:00 | M1; M2; M3; M4 | 1
        2024-03-08 09:00 | M1; M4         | 10
        2024-03-04 09:00 | M1; M2; M4     | 20
        2024-02-26 09:00 | M1; M2; M3; M4 | 50
        2024-02-19 09:00 | M1; M2; M3; M4 | 80
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-11 09:00 | M1    | 10  | history_same_day_type
        2024-03-11 09:00 | M2    | 20  | history_last_week
        2024-03-11 09:00 | M3    | 65  | history_three_weeks
        2024-03-11 09:00 | M4    |     | missing

  - name: The three weeks' average can come first
    source: (20 + 50 + 80)/3.
    run: estimation
    readings: {history_order: average_first}
    given: *monday
    expect:
      estimates: |
        interval         | meter  | kwh | method
        2024-03-11 09:00 | M1; M2 | 50  | history_three_weeks

  - name: A Saturday looks back to Sunday, and its last hour is still Saturday's
    source: Appendix D, C.5(a). The hour stamped 00:00 on Sunday 10 March 2024 belongs to Saturday.
    run: estimation
    given:
      meters: *hourly
      readings: |
        interval                           | meter | kwh
        2024-03-10 00:00; 2024-03-10 01:00 | M1    |
      history: |
        interval         | meter | kwh
        2024-03-04 00:00 | M1    | 7
        2024-03-09 00:00 | M1    | 500
        2024-03-09 01:00 | M1    | 8
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-03-10 00:00 | M1    | 7   | history_same_day_type
        2024-03-10 01:00 | M1    | 8   | history_same_day_type

  - name: Good Friday is a weekday like any other
    source: Appendix D, C.5(a). Monday 1 April 2024 looks back to Friday 29 March.
    run: estimation
    given: &after_easter
      meters: *hourly
      readings: |
        interval         | meter | kwh
        2024-04-01 09:00 | M1    |
      history: |
        interval         | meter | kwh
        2024-03-29 09:00 | M1    | 5
        2024-03-25 09:00 | M1    | 90
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-04-01 09:00 | M1    | 5   | history_same_day_type

  - name: With holidays kept apart, Good Friday is passed over
    source: Appendix D, C.5(b).
    run: estimation
    readings: {holiday_history: like_for_like}
    given: *after_easter
    expect:
      estimates: |
        interval         | meter | kwh | method
        2024-04-01 09:00 | M1    | 90  | history_last_week
