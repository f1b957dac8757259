format: 1
written_for: 2021-dc-0012
examples:
  - name: Readings of 5, 15, 30 and 60 minutes are divided evenly, and the utility has the rest
    source: >
      Metering Manual 5.3.4.2 and WESM Rules 3.13.6(f). In each 5 minutes SUN has 300/3 + 120/6 = 120 kWh,
      WIND has 7, and MILL has 2400/12 = 200 although SUN supplies it. That leaves 1000 - 327 = 673.
    run: quantities
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 15
        M2    | HOTEL    | SUN      | NORTH   | false         | 30
        M3    | MILL     | SUN      | NORTH   | true          | 60
        M4    | SHOP     | WIND     | NORTH   | false         | 5
      readings: |
        interval                                          | meter | kwh
        2024-03-12 08:15 to 2024-03-12 09:00 every 15 min | M1    | 300
        2024-03-12 08:30; 2024-03-12 09:00                | M2    | 120
        2024-03-12 09:00                                  | M3    | 2400
        2024-03-12 08:05 to 2024-03-12 09:00 every 5 min  | M4    | 7
      offtakes: |
        interval                                         | offtake      | utility | kwh
        2024-03-12 08:05 to 2024-03-12 09:00 every 5 min | NORTH; SOUTH | CITY    | 1000
    expect:
      gesq: |
        interval                                         | offtake | participant | mwh
        2024-03-12 08:05 to 2024-03-12 09:00 every 5 min | NORTH   | SUN         | 0.12
        2024-03-12 08:05 to 2024-03-12 09:00 every 5 min | NORTH   | WIND        | 0.007
        2024-03-12 08:05 to 2024-03-12 09:00 every 5 min | NORTH   | MILL        | 0.2
        2024-03-12 08:05 to 2024-03-12 09:00 every 5 min | NORTH   | CITY        | 0.673
        2024-03-12 08:05 to 2024-03-12 09:00 every 5 min | SOUTH   | CITY        | 1
    row_counts: {gesq: 60}

  - name: Thirds add back to the reading, and midnight on the 25th closes the billing month
    source: 100 kWh is 0.033333 MWh three times as written, and exactly 0.1 MWh in the total.
    run: quantities
    given:
      meters: &one_meter |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | SUN      | NORTH   | false         | 15
      readings: |
        interval         | meter | kwh
        2024-03-26 00:00 | M1    | 100
        2024-03-26 00:15 | M1    | 200
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-25 23:50 to 2024-03-26 00:15 every 5 min | NORTH   | CITY    | 1000
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-25 23:50 | NORTH   | SUN         | 0.033333
        2024-03-26 00:05 | NORTH   | SUN         | 0.066667
      monthly: |
        billing_month | participant | mwh
        2024-03       | SUN         | 0.1
        2024-03       | CITY        | 2.9
        2024-04       | SUN         | 0.2
        2024-04       | CITY        | 2.8

  - name: A utility that is also a supplier has both parts, and a direct member needs no supplier
    source: CITY has its customer's 100 kWh and the 1000 - 100 - 50 that remain.
    run: quantities
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MALL     | CITY     | NORTH   | false         | 5
        M2    | MILL     |          | NORTH   | true          | 5
      readings: |
        interval         | meter | kwh
        2024-03-12 08:05 | M1    | 100
        2024-03-12 08:05 | M2    | 50
      offtakes: &five_minutes |
        interval         | offtake | utility | kwh
        2024-03-12 08:05 | NORTH   | CITY    | 1000
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-12 08:05 | NORTH   | CITY        | 0.95
        2024-03-12 08:05 | NORTH   | MILL        | 0.05

  - name: A customer's injection counts only if it is traced to a registered generator
    source: WESM Rules 3.13.6(a). FARM's 40 kWh are traced and MALL's 30 are not, so the utility has 1040.
    run: quantities
    given: &injections
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | embedded_generation
        M1    | MALL     | SUN      | NORTH   | true          | 5       | false
        M2    | FARM     | SUN      | NORTH   | true          | 5       | true
      readings: |
        interval         | meter | kwh
        2024-03-12 08:05 | M1    | -30
        2024-03-12 08:05 | M2    | -40
      offtakes: *five_minutes
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-12 08:05 | NORTH   | MALL        | 0
        2024-03-12 08:05 | NORTH   | FARM        | -0.04
        2024-03-12 08:05 | NORTH   | CITY        | 1.04
    warns: untraced-customer-injection
    naming: M1

  - name: On the other reading, every customer's flow is net
    source: Retail Rules 3.3.2.1. The utility has 1000 + 30 + 40.
    run: quantities
    readings: {customer_injection: netted}
    given: *injections
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-12 08:05 | NORTH   | MALL        | -0.03
        2024-03-12 08:05 | NORTH   | CITY        | 1.07

  - name: A customer's meters at one point are netted before any injection is left out
    source: >
      Retail Rules 3.3.2.1 and WESM Rules 3.13.6(a). M2 injects 20 kWh in each interval. M1 draws 50, 20 and 5,
      so the customer has 30, 0, and an injection of 15 that is not counted. MALL's load nets nothing of it.
    run: quantities
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes
        M1    | MILL     | SUN      | NORTH   | false         | 5
        M2    | MILL     | SUN      | NORTH   | false         | 15
        M3    | MALL     | SUN      | NORTH   | false         | 15
      readings: |
        interval         | meter | kwh
        2024-03-12 08:05 | M1    | 50
        2024-03-12 08:10 | M1    | 20
        2024-03-12 08:15 | M1    | 5
        2024-03-12 08:15 | M2    | -60
        2024-03-12 08:15 | M3    | 300
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-12 08:05 to 2024-03-12 08:15 every 5 min | NORTH   | CITY    | 1000
    expect:
      gesq: |
        interval                           | offtake | participant | mwh
        2024-03-12 08:05                   | NORTH   | SUN         | 0.13
        2024-03-12 08:10; 2024-03-12 08:15 | NORTH   | SUN         | 0.1
        2024-03-12 08:05                   | NORTH   | CITY        | 0.87
    warns: untraced-net-injection
    naming: [MILL, 15 kWh]

  - name: An off-take point's export is traced as far as the embedded generators behind it inject
    source: >
      WESM Rules 3.13.6(a) and (f). FARM injects 200 kWh in each interval. Of the point's 150, all count, which
      leaves the utility 50. Of its 260, only 200 do.
    run: quantities
    given:
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | embedded_generation
        M1    | FARM     | SUN      | NORTH   | true          | 15      | true
      readings: |
        interval         | meter | kwh
        2024-03-12 08:15 | M1    | -600
      offtakes: |
        interval                           | offtake | utility | kwh
        2024-03-12 08:05; 2024-03-12 08:10 | NORTH   | CITY    | -150
        2024-03-12 08:15                   | NORTH   | CITY    | -260
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-12 08:05 | NORTH   | CITY        | 0.05
        2024-03-12 08:15 | NORTH   | CITY        | 0
    warns: untraced-offtake-injection
    naming: 60 kWh

  - name: An off-take point's injection counts only if it is traced, and a load above the meter is reported
    source: WESM Rules 3.13.6(a) and (f). The customer draws 10 kWh, against 0, -50 and 4 at the off-take point.
    run: quantities
    given:
      meters: *one_meter
      readings: &one_reading |
        interval         | meter | kwh
        2024-03-12 08:15 | M1    | 30
      offtakes: |
        interval         | offtake | utility | kwh | embedded_generation
        2024-03-12 08:05 | NORTH   | CITY    | -50 | false
        2024-03-12 08:10 | NORTH   | CITY    | -50 | true
        2024-03-12 08:15 | NORTH   | CITY    | 4   | false
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-12 08:05 | NORTH   | CITY        | -0.01
        2024-03-12 08:10 | NORTH   | CITY        | -0.06
        2024-03-12 08:15 | NORTH   | CITY        | -0.006
    warns: [untraced-offtake-injection, load-above-offtake]

  - name: A missing reading is refused
    source: The meter has no reading for the second quarter-hour.
    run: quantities
    given: &short
      meters: *one_meter
      readings: *one_reading
      offtakes: &half_hour |
        interval                                         | offtake | utility | kwh
        2024-03-12 08:05 to 2024-03-12 08:30 every 5 min | NORTH   | CITY    | 1000
    refused: missing-interval
    naming: [2024-03-12 08:30, M1]

  - name: With gaps allowed, only what depends on the missing reading is empty
    source: The first quarter-hour is 30/3 kWh in each interval.
    run: quantities
    allow_gaps: true
    given: *short
    expect:
      gesq: &half_known |
        interval         | offtake | participant | mwh
        2024-03-12 08:15 | NORTH   | SUN         | 0.01
        2024-03-12 08:15 | NORTH   | CITY        | 0.99
        2024-03-12 08:20 | NORTH   | SUN; CITY   |

  - name: With gaps allowed, a gap at the off-take meter leaves only the utility empty
    source: The supplier's 30/3 kWh do not depend on the off-take meter.
    run: quantities
    allow_gaps: true
    given:
      meters: *one_meter
      readings: *one_reading
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-12 08:05; 2024-03-12 08:15               | NORTH   | CITY    | 1000
        2024-03-12 08:05 to 2024-03-12 08:15 every 5 min | SOUTH   | COOP    | 1000
    expect:
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-12 08:10 | NORTH   | SUN         | 0.01
        2024-03-12 08:10 | NORTH   | CITY        |
    row_counts: {gesq: 9}

  - name: An unregistered meter's reading is not settlement-ready
    source: Metering Manual 6.8.
    run: quantities
    given:
      meters: *one_meter
      readings: |
        interval                           | meter  | kwh
        2024-03-12 08:15; 2024-03-12 08:30 | M1; M9 | 30
      offtakes: *half_hour
    refused: missing-row
    naming: M9

  - name: Off-take data must be by dispatch interval
    source: Metering Manual 5.3.4 converts only the customers' readings.
    run: quantities
    given:
      meters: *one_meter
      readings: |
        interval                           | meter | kwh
        2024-03-12 08:15; 2024-03-12 08:30 | M1    | 30
      offtakes: |
        interval                           | offtake | utility | kwh
        2024-03-12 08:15; 2024-03-12 08:30 | NORTH   | CITY    | 3000
    refused: dispatch-interval-length

  - name: A utility spelt in two ways is reported
    source: The meter's 30 kWh are 10 in each interval, which leaves 990 kWh.
    run: quantities
    given:
      meters: *one_meter
      readings: |
        interval         | meter | kwh
        2024-03-12 08:15 | M1    | 30
      offtakes: |
        interval                           | offtake | utility | kwh
        2024-03-12 08:05; 2024-03-12 08:10 | NORTH   | CITY    | 1000
        2024-03-12 08:15                   | NORTH   | CTIY    | 1000
    expect:
      monthly: |
        billing_month | participant | mwh
        2024-03       | CITY        | 1.98
        2024-03       | CTIY        | 0.99
    warns: several-utilities

  - name: The whole chain fills a gap, reports an orphan, and settles
    source: The gap is (30 + 90)/2 = 60 kWh, or 20 in each interval. The orphan's 12 kWh stay with the utility.
    run: settlement
    given:
      meters: *one_meter
      readings: |
        interval         | meter | kwh
        2024-03-12 08:15 | M1    | 30
        2024-03-12 08:45 | M1    | 90
        2024-03-12 08:45 | M9    | 12
      offtakes: |
        interval                                         | offtake | utility | kwh
        2024-03-12 08:05 to 2024-03-12 08:45 every 5 min | NORTH   | CITY    | 1000
    expect:
      trouble: |
        interval         | meter | category | kwh
        2024-03-12 08:30 | M1    | missing  |
        2024-03-12 08:45 | M9    | orphan   | 12
      gesq: |
        interval         | offtake | participant | mwh
        2024-03-12 08:20 | NORTH   | SUN         | 0.02
      monthly: |
        billing_month | participant | mwh
        2024-03       | SUN         | 0.18
        2024-03       | CITY        | 8.82
    warns: [missing-values, orphan-values, orphan-energy, suggested-methods, partial-month]
    naming: [12 kWh in all, utility's quantity]

  - name: The chain stops at a gap that nothing fills
    source: The gap has no later reading, no backup, and a variable load.
    run: settlement
    given: &unfilled
      meters: |
        meter | customer | supplier | offtake | direct_member | minutes | variable_load
        M1    | MALL     | SUN      | NORTH   | false         | 15      | true
      readings: *one_reading
      offtakes: *half_hour
    refused: refused
    naming: [2024-03-12 08:30, M1]

  - name: With gaps allowed, the chain leaves empty what depends on that gap
    source: The first quarter-hour is 30/3 kWh in each interval.
    run: settlement
    allow_gaps: true
    given: *unfilled
    expect:
      gesq: *half_known
    warns: unfilled-gaps

  - name: A shared meter is prorated by telemetry
    source: WESM Rules 3.13.6(h). 9 MWh in the ratio 40 to 80; then nothing to share.
    run: shared_meters
    given:
      flows: |
        interval         | node  | mwh
        2024-03-12 08:05 | RIVER | 9
        2024-03-12 08:10 | RIVER | 0
      telemetry: |
        interval         | unit   | node  | mw
        2024-03-12 08:05 | G1     | RIVER | 40
        2024-03-12 08:05 | G2     | RIVER | 80
        2024-03-12 08:10 | G1; G2 | RIVER | 0
    expect:
      gesq: |
        interval         | unit   | mwh
        2024-03-12 08:05 | G1     | 3
        2024-03-12 08:05 | G2     | 6
        2024-03-12 08:10 | G1; G2 | 0

  - name: A flow with no telemetered output is empty until the provider determines the shares
    source: WESM Rules 3.13.6(g) and (h). The plant draws 4 kWh at night. At 18:10 the provider gives G1 three quarters.
    run: shared_meters
    given:
      flows: &dusk |
        interval                           | node  | mwh
        2024-03-12 18:00                   | SOLAR | 0.1
        2024-03-12 18:05; 2024-03-12 18:10 | SOLAR | -0.004
      telemetry: |
        interval         | unit   | node  | mw  | determined_share
        2024-03-12 18:00 | G1; G2 | SOLAR | 0.6 |
        2024-03-12 18:05 | G1; G2 | SOLAR | 0   |
        2024-03-12 18:10 | G1     | SOLAR | 0   | 75%
        2024-03-12 18:10 | G2     | SOLAR | 0   | 25%
    expect:
      gesq: |
        interval         | unit   | mwh
        2024-03-12 18:00 | G1; G2 | 0.05
        2024-03-12 18:05 | G1; G2 |
        2024-03-12 18:10 | G1     | -0.003
        2024-03-12 18:10 | G2     | -0.001
    warns: shared-meter-has-output
    naming: 2024-03-12 18:05

  - name: Determined shares must add up to the whole flow
    source: WESM Rules 3.13.6(g). Half was written as 0.5%.
    run: shared_meters
    given:
      flows: *dusk
      telemetry: |
        interval                                         | unit   | node  | mw | determined_share
        2024-03-12 18:00 to 2024-03-12 18:10 every 5 min | G1; G2 | SOLAR | 0  | 0.5%
    refused: determined-shares-are-whole

  - name: A flow at a node with no unit is refused
    source: WESM Rules 3.13.6(h). Nothing would receive it.
    run: shared_meters
    given:
      flows: |
        interval                           | node        | mwh
        2024-03-12 08:05; 2024-03-12 08:10 | RIVER; LAKE | 9
      telemetry: |
        interval                           | unit   | node  | mw
        2024-03-12 08:05; 2024-03-12 08:10 | G1; G2 | RIVER | 50
    refused: shared-meter-has-units
    naming: LAKE

  - name: With gaps allowed, a gap in telemetry leaves other nodes their figures
    source: WESM Rules 3.13.6(h). G2 has no row at 08:10.
    run: shared_meters
    allow_gaps: true
    given:
      flows: |
        interval                           | node        | mwh
        2024-03-12 08:05; 2024-03-12 08:10 | RIVER; LAKE | 9
      telemetry: |
        interval                           | unit   | node  | mw
        2024-03-12 08:05; 2024-03-12 08:10 | G1     | RIVER | 50
        2024-03-12 08:05                   | G2     | RIVER | 50
        2024-03-12 08:05; 2024-03-12 08:10 | G3; G4 | LAKE  | 50
    expect:
      gesq: |
        interval         | unit   | mwh
        2024-03-12 08:10 | G1; G2 |
        2024-03-12 08:10 | G3; G4 | 4.5

  - name: The conversion is due for review below 500 kW, and not at it
    source: Metering Manual 5.3.4.3.
    run: conversion_review
    given:
      thresholds: |
        day        | threshold_kw
        2024-01-01 | 500
        2025-01-01 | 499.9
    expect:
      review: |
        day        | due
        2024-01-01 | false
        2025-01-01 | true

  - name: Only a generation company's declared contract counts in settlement
    source: Retail Rules 3.3.3.1 and 3.3.3.2.
    run: bilateral_contracts
    given:
      contracts: |
        contract | date       | seller             | declared
        K1       | 2024-03-12 | generation_company | true
        K2       | 2024-03-12 | generation_company | false
        K3       | 2024-03-12 | supplier           | true
    expect:
      treatment: |
        contract | accounted
        K1       | true
        K2; K3   | false
