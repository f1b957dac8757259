format: 1
written_for: 2021-dc-0012
examples:

  # Inputs that are wrong by a factor. All the data are made up.

  - name: Half-hourly readings registered as quarter-hours are refused, not doubled
    source: Metering Manual 5.3.4.2. Every second quarter-hour is missing.
    run: estimation
    given:
      meters: &quarterly |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 15
      readings: |
        interval                                          | meter | kwh
        2024-03-12 08:30 to 2024-03-12 11:00 every 30 min | M1    | 500
    refused: readings-last-longer
    naming: [M1, 15 min]

  - name: So are quarter-hours registered as five minutes, with blanks between
    source: Metering Manual 5.3.4.2.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 5
      readings: |
        interval                                          | meter | kwh
        2024-03-12 08:15 to 2024-03-12 09:00 every 15 min | M1    | 500
        2024-03-12 08:05 to 2024-03-12 08:50 every 15 min | M1    |
        2024-03-12 08:10 to 2024-03-12 08:55 every 15 min | M1    |
    refused: readings-last-longer

  - name: Readings in MWh are reported
    source: 0.3 kWh in a quarter-hour is 1.2 kW, against 12 MW at the off-take point.
    run: quantities
    given:
      meters: *quarterly
      readings: |
        interval         | meter | kwh
        2024-03-12 08:15 | M1    | 0.3
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-12 08:05 to 2024-03-12 08:15 every 5 min | NORTH   | CITY    | 1000
    warns: readings-are-plausible

  - name: An off-take meter in Wh is reported
    source: A million kWh in five minutes is 12,000 MW.
    run: quantities
    given:
      meters: *quarterly
      readings: |
        interval         | meter | kwh
        2024-03-12 08:15 | M1    | 300
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-12 08:05 to 2024-03-12 08:15 every 5 min | NORTH   | CITY    | 1000000
    warns: offtake-is-plausible

  - name: History in MWh and a backup in Wh are reported
    source: The meter's good reading is 500 kWh. Its backup reads a thousand times that, and last week a thousandth.
    run: estimation
    given:
      meters: *quarterly
      readings: |
        interval         | meter | kwh | backup_kwh
        2024-03-12 08:15 | M1    | 500 | 500000
        2024-03-12 08:30 | M1    |     | 500000
      history: |
        interval         | meter | kwh
        2024-03-05 08:30 | M1    | 0.5
    warns: [estimate-is-plausible, deviation-is-plausible]

  - name: A deviation written as a fraction, and a factor as a percentage, are reported
    source: The backup reads 0.5% high, not 0.005%. M2's share is 0.25, not 25.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | backup_deviation | offtake_factor
        M1    | MALL     | SUN      | NORTH   | false         | 5       | 0.005%           |
        M2    | MILL     | SUN      | NORTH   | false         | 5       |                  | 25
      readings: |
        interval         | meter | kwh | backup_kwh
        2024-03-12 08:05 | M1    | 200 | 201
        2024-03-12 08:10 | M1    |     | 201
      offtakes: |
        interval                           | offtake | utility | kwh
        2024-03-12 08:05; 2024-03-12 08:10 | NORTH   | CITY    | 1000
    warns: [deviation-is-plausible, factor-is-plausible]

  - name: A main meter at zero beside a running backup is reported
    source: Appendix D, A.1. Nothing else says that the main meter failed.
    run: validation
    given:
      meters: *quarterly
      readings: |
        interval         | meter | kwh | backup_kwh
        2024-03-12 08:15 | M1    | 0   | 300
    warns: only-backup-recorded

  - name: A shared meter's flow in MW is reported
    source: 120 MW for five minutes is 10 MWh.
    run: shared_meters
    given:
      flows: |
        interval                           | node  | mwh
        2024-03-12 08:05; 2024-03-12 08:10 | RIVER | 120
      telemetry: |
        interval                           | unit   | node  | mw
        2024-03-12 08:05; 2024-03-12 08:10 | G1; G2 | RIVER | 60
    warns: flow-matches-telemetry

  - name: A threshold in MW is reported
    source: 500 kW is 0.5 MW.
    run: conversion_review
    given:
      thresholds: |
        day        | threshold_kw
        2024-01-01 | 0.5
    warns: threshold-is-plausible

  - name: A history of demand in place of energy is reported
    source: 1,000 kW for a quarter-hour is 250 kWh. The estimate by C.5 is four times too high.
    run: estimation
    given:
      meters: *quarterly
      readings: |
        interval                                          | meter | kwh
        2024-03-12 08:00; 2024-03-12 10:00                | M1    | 250
      history: |
        interval                                          | meter | kwh
        2024-03-11 08:15 to 2024-03-11 09:45 every 15 min | M1    | 1000
    warns: [history-is-energy]
    row_counts: {estimates: 7}

  - name: Two meters that both record the day of their exchange are reported
    source: Retail Rules 3.3.2.1. One load would be counted twice.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | from       | until
        OLD   | MALL     | SUN      | NORTH   | false         | 60      |            | 2024-03-12
        NEW   | MALL     | SUN      | NORTH   | false         | 60      | 2024-03-12 |
      readings: |
        interval                                          | meter    | kwh
        2024-03-12 01:00 to 2024-03-13 00:00 every 60 min | OLD; NEW | 900
    warns: [exchange-overlaps]
    row_counts: {estimates: 0}

  - name: A meter with generation that is estimated from its off-take point is reported
    source: Appendix D, C.3 does not suit a flow that varies apart from the point's.
    run: estimation
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | embedded_generation | offtake_factor
        M1    | MALL     | SUN      | NORTH   | false         | 60      | true                | 0.1
      readings: |
        interval                           | meter | kwh
        2024-03-12 09:00; 2024-03-12 12:00 | M1    | 500
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-12 08:05 to 2024-03-12 12:00 every 5 min | NORTH   | DU      | 400
    warns: [generation-follows-offtake]
    row_counts: {estimates: 2}
