format: 1
written_for: 2021-dc-0012
examples:
  - name: An absent row and a blank are missing, a zero is not, and an unregistered meter's value is an orphan
    source: Metering Manual 6.3.1. M2 is registered and sent nothing.
    run: validation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 15
        M2    | HOTEL    | SUN      | NORTH   | false         | 30
      readings: |
        interval         | meter | kwh
        2024-03-12 08:15 | M1    | 0
        2024-03-12 08:45 | M1    |
        2024-03-12 09:00 | M1    | 10
        2024-03-12 08:20 | M9    | 12
    expect:
      trouble: |
        interval                           | meter | category | kwh
        2024-03-12 08:30; 2024-03-12 08:45 | M1    | missing  |
        2024-03-12 08:30; 2024-03-12 09:00 | M2    | missing  |
        2024-03-12 08:20                   | M9    | orphan   | 12
      tests: |
        day        | meter | expected | found | intervals_ok | register_ok | range_ok | phases_ok | clock_ok | device_ok
        2024-03-12 | M1    | 4        | 2     | false        |             |          |           |          |
        2024-03-12 | M2    | 2        | 0     | false        |             |          |           |          |
    row_counts: {trouble: 5, suspect: 0}
    warns: [missing-values, orphan-values, partial-day, suggested-tests]

  - name: A day's download is tested against the register of meters
    source: >
      Appendix D, A.2 to A.4, A.11 and A.12. 96 readings of 10 kWh are 960. M1's register advanced 12 x 80 = 960,
      M2's 11.9875 x 80 = 959, which is just within its tolerance, and M3's 6 x 80 = 480.
    run: validation
    given:
      meters: |
        meter      | customer | supplier | offtake | direct_member | minutes | multiplier | register_tolerance | clock_tolerance | device_id | channels
        M1; M2; M3 | MALL     | SUN      | NORTH   | false         | 15      | 80         | 1                  | 30              | A100      | 4
      readings: |
        interval                                          | meter      | kwh
        2024-03-12 00:15 to 2024-03-13 00:00 every 15 min | M1; M2; M3 | 10
      downloads: |
        day        | meter | register_start | register_end | clock_error | device_id | channels
        2024-03-12 | M1    | 500            | 512          | 0           | A100      | 4
        2024-03-12 | M2    | 500            | 511.9875     | 30          | A100      | 4
        2024-03-12 | M3    | 500            | 506          | -31         | B200      | 2
    expect:
      tests: |
        day        | meter | found | intervals_ok | register_difference | register_ok | clock_ok | device_ok | channels_ok
        2024-03-12 | M1    | 96    | true         | 0                   | true        | true     | true      | true
        2024-03-12 | M2    | 96    | true         | 1                   | true        | true     | true      | true
        2024-03-12 | M3    | 96    | true         | 480                 | false       | false    | false     | false
      failures: |
        day        | meter | test
        2024-03-12 | M3    | register; clock; device; channels
    row_counts: {tests: 3, trouble: 0, failures: 4}
    warns: failed-tests

  - name: A download for a mistyped meter is reported
    source: M11 is not registered, so M1's clock goes untested.
    run: validation
    given:
      meters: &one_meter |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 15
      readings: &half_hour |
        interval                           | meter | kwh
        2024-03-12 08:15; 2024-03-12 08:30 | M1    | 10
      downloads: |
        day        | meter | clock_error
        2024-03-12 | M11   | 45
    expect:
      tests: &untested |
        day        | meter | clock_ok
        2024-03-12 | M1    |
    row_counts: {tests: 1, trouble: 0}
    warns: unused-download
    naming: M11

  - name: So are downloads and phases for a time outside the readings
    source: The readings are all from 12 March 2024.
    run: validation
    given:
      meters: *one_meter
      readings: *half_hour
      downloads: |
        day                    | meter | clock_error
        2024-12-03; 2014-03-12 | M1    | 45
      phases: |
        interval         | meter | phase | volts | amps
        2024-03-13 08:15 | M1    | A     | 0     | 100
    expect:
      tests: *untested
    warns: [unused-download, download-before-circular, unused-phases]
    naming: [2024-12-03, 2014-03-12, 2024-03-13 08:15]

  - name: A phase that is left out is refused, not passed as sound
    source: Appendix D, A.1. The meter has three phases, and 08:30 gives two.
    run: validation
    given:
      meters: *one_meter
      readings: *half_hour
      phases: |
        interval         | meter | phase   | volts | amps
        2024-03-12 08:15 | M1    | A; B; C | 230   | 100
        2024-03-12 08:30 | M1    | A; B    | 230   | 100
    refused: absent-phase
    naming: 2024-03-12 08:30

  - name: The ends of the range are within it, an outage excuses a low value, and flags are reported
    source: Appendix D, A.5 to A.15 and B. The range is 10 to 20 kWh.
    run: validation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | min_kwh | max_kwh
        M1    | MALL     | SUN      | NORTH   | false         | 15      | 10      | 20
      readings: |
        interval         | meter | kwh    | uncertain | outage | flags
        2024-03-12 08:15 | M1    | 10     |           |        |
        2024-03-12 08:30 | M1    | 20     | false     | false  |
        2024-03-12 08:45 | M1    | 9.999  |           |        |
        2024-03-12 09:00 | M1    | 20.001 |           |        |
        2024-03-12 09:15 | M1    | 15     | true      |        |
        2024-03-12 09:30 | M1    | 0      |           | true   |
        2024-03-12 09:45 | M1    | 15     |           |        | parity error
    expect:
      suspect: |
        interval                           | meter | out_of_range | uncertain | outage | flags
        2024-03-12 08:45; 2024-03-12 09:00 | M1    | true         | false     | false  |
        2024-03-12 09:15                   | M1    | false        | true      | false  |
        2024-03-12 09:30                   | M1    | false        | false     | true   |
        2024-03-12 09:45                   | M1    | false        | false     | false  | parity error
      tests: |
        day        | meter | range_ok | outage_intervals | flagged_intervals
        2024-03-12 | M1    | false    | 1                | 1
    row_counts: {suspect: 5, trouble: 0}

  - name: A lost voltage or current fails the phase test, while an outage or an idle load does not
    source: Appendix D, A.1 and A.5. M1 lost a voltage and M2 a current. M3 had no power, and M4 no load.
    run: validation
    given:
      meters: |
        meter          | customer | supplier | offtake | direct_member | minutes
        M1; M2; M3; M4 | MALL     | SUN      | NORTH   | false         | 15
      readings: |
        interval         | meter  | kwh
        2024-03-12 08:15 | M1; M2 | 10
        2024-03-12 08:15 | M3; M4 | 0
      phases: |
        interval         | meter  | phase   | volts | amps
        2024-03-12 08:15 | M1; M2 | A; B    | 230   | 100
        2024-03-12 08:15 | M1     | C       | 0     | 100
        2024-03-12 08:15 | M2     | C       | 230   | 0
        2024-03-12 08:15 | M3     | A; B; C | 0     | 0
        2024-03-12 08:15 | M4     | A; B; C | 230   | 0
    expect:
      tests: |
        day        | meter  | phases_ok | outage_intervals
        2024-03-12 | M1; M2 | false     | 0
        2024-03-12 | M3     | true      | 1
        2024-03-12 | M4     | true      | 0

  - name: Late data reach the final settlement on the fifth business day before it, and not on the fourth
    source: Metering Manual 7.4.2.2. Back from Friday 12 April 2024, the 10th and 9th being holidays, come 11, 8, 5, 4 and 3.
    run: late_data
    given: &late
      corrections: |
        report | trading_day | final_statement | submitted
        T1     | 2024-03-12  | 2024-04-12      | 2024-04-03
        T2     | 2024-03-12  | 2024-04-12      | 2024-04-04
        T3     | 2024-03-12  | 2024-04-12      |
        T4     | 2024-03-12  | 2024-04-12      | 2024-04-08
    expect:
      treatment: |
        report | deadline   | used_in
        T1     | 2024-04-03 | final_settlement
        T2; T4 | 2024-04-03 | revision
        T3     | 2024-04-03 |

  - name: If every day is a business day, the deadline is five days before
    source: 12 April less five days.
    run: late_data
    readings: {business_day: every_day}
    given: *late
    expect:
      treatment: |
        report | deadline   | used_in
        T1; T2 | 2024-04-07 | final_settlement
        T4     | 2024-04-07 | revision

  - name: A final statement cannot come before its trading day
    source: The year is mistyped.
    run: late_data
    given:
      corrections: |
        report | trading_day | final_statement | submitted
        T1     | 2024-03-12  | 2023-04-12      | 2024-04-03
    refused: late-data-follow-trading-day

  - name: An existing installation stays in service only if it meets every condition
    source: Metering Manual 2.7.
    run: existing_meters
    given:
      installations: |
        meter | date       | interval_memory | ports | sealed
        M1    | 2024-03-12 | true            | true  | true
        M2    | 2024-03-12 | false           | true  | true
        M3    | 2024-03-12 | true            | false | true
        M4    | 2024-03-12 | true            | true  | false
    expect:
      permits: |
        meter      | may_remain
        M1         | true
        M2; M3; M4 | false
