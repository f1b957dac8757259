format: 1
written_for: 2025-res-26
examples:
  - name: Equality changes nothing, on or off
    source: >
      Art. III. The average is 12,413, then 72/72 higher, then 12,413 again, then 72/72 lower. Each decides
      the next interval.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-04 00:00 every 60 min | LUZON; VISAYAS; MINDANAO | 12413
        2026-03-04 01:00                                  | LUZON; VISAYAS; MINDANAO | 12485
        2026-03-04 02:00                                  | LUZON; VISAYAS; MINDANAO | 12341
        2026-03-04 03:00                                  | LUZON; VISAYAS; MINDANAO | 12341
        2026-03-04 04:00                                  | LUZON; VISAYAS; MINDANAO | 12413
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | rolling_gwap | imposed
        2026-03-04 01:00 | LUZON  | 12414        |
        2026-03-04 02:00 | LUZON  | 12413        | true
        2026-03-04 03:00 | LUZON  | 12412        | true
        2026-03-04 04:00 | LUZON  | 12412        | false

  - name: An opening state of off survives equality, with a warning
    source: >
      Art. III §1. An average of 12,413 does not exceed the threshold.
    run: monitor
    warns: [opening-state-is-relied-on]
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-04 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 12413
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      opening: |
        was_imposed
        false
    expect:
      status: |
        interval         | region | imposed
        2026-03-01 01:00 | LUZON  | false
        2026-03-04 02:00 | LUZON  | false

  - name: The rolling average is weighted by energy
    source: >
      (3 × 16,000 + 8,000) / 4 = 14,000. An hour later, (105 × 16,000 + 37 × 8,000) / 142.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-02 12:00 every 60 min | LUZON; VISAYAS; MINDANAO | 16000
        2026-03-02 13:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 8000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-02 12:00 every 60 min | LUZON; VISAYAS; MINDANAO | 3000
        2026-03-02 13:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | rolling_gwap | imposed
        2026-03-04 00:00 | LUZON  | 14000        |
        2026-03-04 01:00 | LUZON  | 13915.4930   | true

  - name: The simple mean of the same prices does not breach
    source: >
      (16,000 + 8,000) / 2 = 12,000.
    run: monitor
    readings: {rolling_average: simple_mean}
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-02 12:00 every 60 min | LUZON; VISAYAS; MINDANAO | 16000
        2026-03-02 13:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 8000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-02 12:00 every 60 min | LUZON; VISAYAS; MINDANAO | 3000
        2026-03-02 13:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | imposed
        2026-03-04 01:00 | LUZON  | false

  - name: The amendment lifts the cap in its first interval
    source: >
      10,000 is above 9,000 and below 12,413. The interval that ends at midnight belongs to 10 December.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2025-12-07 01:00 to 2025-12-11 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 10000
      generation: |
        interval                                          | region                   | mw
        2025-12-07 01:00 to 2025-12-11 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | threshold | imposed
        2025-12-11 00:00 | LUZON  | 9000      | true
        2025-12-11 01:00 | LUZON  | 12413     | false

  - name: As known before the amendment, the cap stays on
    source: >
      Resolution No. 26 was adopted on 26 November 2025.
    run: monitor
    known_on: 2025-11-25
    given:
      gwap: |
        interval                                          | region                   | gwap
        2025-12-07 01:00 to 2025-12-11 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 10000
      generation: |
        interval                                          | region                   | mw
        2025-12-07 01:00 to 2025-12-11 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | imposed
        2025-12-11 01:00 | LUZON  | true

  - name: In 2014 the threshold is 8,186 over 72 hours
    source: >
      Recital on Res. 08 s.2014. The billing month ends after the lapse, which does not stop the run.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2014-12-01 01:00 to 2014-12-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 8187
      generation: |
        interval                                          | region                   | mw
        2014-12-01 01:00 to 2014-12-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | rolling_gwap | imposed
        2014-12-04 00:00 | LUZON  | 8187         |
        2014-12-04 01:00 | LUZON  | 8187         | true

  - name: In 2015 the window is 168 hours
    source: >
      Secondary sources on Res. 20 s.2014.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2015-03-01 01:00 to 2015-03-08 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 9001
      generation: |
        interval                                          | region                   | mw
        2015-03-01 01:00 to 2015-03-08 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | rolling_gwap | imposed
        2015-03-08 00:00 | LUZON  | 9001         |
        2015-03-08 01:00 | LUZON  | 9001         | true

  - name: In 2019 the window is 120 hours
    source: >
      Recital on Res. 04 s.2017.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2019-03-01 01:00 to 2019-03-06 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 9001
      generation: |
        interval                                          | region                   | mw
        2019-03-01 01:00 to 2019-03-06 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | rolling_gwap | imposed
        2019-03-06 00:00 | LUZON  | 9001         |
        2019-03-06 01:00 | LUZON  | 9001         | true

  - name: No cap is in force during the lapse of December 2014
    source: >
      Res. 14 runs out on 7 December, and Res. 20 starts on the 30th.
    run: monitor
    refused: no-version
    naming: [2014-12-30]
    given:
      gwap: |
        interval                                          | region                   | gwap
        2014-12-08 01:00 to 2014-12-08 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 9000
      generation: |
        interval                                          | region                   | mw
        2014-12-08 01:00 to 2014-12-08 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000

  - name: A missing interval is refused
    source: >
      No average can be taken over a hole.
    run: monitor
    refused: missing-interval
    naming: ["2026-03-04 02:00"]
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 13000
        2026-03-04 03:00 to 2026-03-07 03:00 every 60 min | LUZON; VISAYAS; MINDANAO | 13000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-07 03:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000

  - name: An allowed gap empties only the windows that hold it
    source: >
      The first window after the gap ends 72 hours later, and decides the interval after that.
    run: monitor
    allow_gaps: true
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 13000
        2026-03-04 03:00 to 2026-03-07 03:00 every 60 min | LUZON; VISAYAS; MINDANAO | 13000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-07 03:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      status: |
        interval         | region | rolling_gwap | imposed
        2026-03-04 02:00 | LUZON  |              | true
        2026-03-04 03:00 | LUZON  |              |
        2026-03-07 02:00 | LUZON  | 13000        |
        2026-03-07 03:00 | LUZON  | 13000        | true

  - name: Loads weigh nothing, and a price above the cap is unknown while the state is
    source: >
      Art. I §2(d). (9,000 × 100 + 5,000 × 300) / 400 = 6,000. Only Luzon has data.
    run: prices
    warns: [every-region-is-present]
    given:
      dispatch: |
        interval         | resource | region | price | mw
        2026-03-01 01:00 | A        | LUZON  | 9000  | 100
        2026-03-01 01:00 | B        | LUZON  | 5000  | 300
        2026-03-01 01:00 | PUMP     | LUZON  | 7423  | -200
    expect:
      gwap: |
        interval         | gwap
        2026-03-01 01:00 | 6000
      prices: |
        interval         | resource | price
        2026-03-01 01:00 | A        |
        2026-03-01 01:00 | B        | 5000
        2026-03-01 01:00 | PUMP     | 7423

  - name: A new window decides from its first interval
    source: >
      Res. 07 s.2021 cuts 120 hours to 72. Up to midnight they average (48 × 2,000 + 72 × 10,000) / 120 = 6,800
      and 10,000, against a threshold of 9,000.
    run: prices
    given:
      dispatch: |
        interval                                          | resource | region | price | mw
        2021-06-17 01:00 to 2021-06-20 00:00 every 60 min | A        | LUZON  | 2000  | 100
        2021-06-20 01:00 to 2021-06-23 01:00 every 60 min | A        | LUZON  | 10000 | 100
    expect:
      status: |
        interval         | region | rolling_gwap | imposed
        2021-06-23 00:00 | LUZON  | 6800         | false
        2021-06-23 01:00 | LUZON  | 10000        | true
