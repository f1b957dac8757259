format: 1
written_for: 2025-res-26
examples:
  - name: An outage is given from one time until another
    source: >
      The system averages 18,000, so the last 48 intervals are capped. Visayas is lifted in the 12 that the
      outage touches, which end from 01:05 to 02:00.
    run: prices
    given:
      dispatch: |
        interval                                         | resource | region  | price | mw
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | A        | LUZON   | 30000 | 100
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | B        | VISAYAS | 6000  | 100
      outages: |
        link   | from             | until
        VISLUZ | 2026-03-04 01:03 | 2026-03-04 02:00
    expect:
      monthly: |
        billing_month | region  | capped_intervals
        2026-03       | LUZON   | 48
        2026-03       | VISAYAS | 36

  - name: A log kept by the hour covers whole hours
    source: >
      As above, with two hours of 12 intervals each.
    run: prices
    warns: [outage-log-is-coarser]
    given:
      dispatch: |
        interval                                         | resource | region  | price | mw
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | A        | LUZON   | 30000 | 100
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | B        | VISAYAS | 6000  | 100
      outages: |
        interval         | link
        2026-03-04 02:00 | VISLUZ
        2026-03-04 03:00 | VISLUZ
    expect:
      monthly: |
        billing_month | region  | capped_intervals
        2026-03       | LUZON   | 48
        2026-03       | VISAYAS | 24

  - name: A log kept by the quarter hour covers quarters
    source: >
      As above, with three quarters of 3 intervals each.
    run: prices
    warns: [outage-log-is-coarser]
    given:
      dispatch: |
        interval                                         | resource | region  | price | mw
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | A        | LUZON   | 30000 | 100
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | B        | VISAYAS | 6000  | 100
      outages: |
        interval                                          | link
        2026-03-04 02:00 to 2026-03-04 02:30 every 15 min | VISLUZ
    expect:
      monthly: |
        billing_month | region  | capped_intervals
        2026-03       | LUZON   | 48
        2026-03       | VISAYAS | 39

  - name: One row on the hour does not show the log's pace
    source: >
      It is read as one interval, with a warning.
    run: prices
    warns: [outage-row-may-be-longer]
    given:
      dispatch: |
        interval                                         | resource | region  | price | mw
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | A        | LUZON   | 30000 | 100
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | B        | VISAYAS | 6000  | 100
      outages: |
        interval         | link
        2026-03-04 02:00 | VISLUZ
    expect:
      monthly: |
        billing_month | region  | capped_intervals
        2026-03       | LUZON   | 48
        2026-03       | VISAYAS | 47

  - name: Short spans are never stretched
    source: >
      Each covers one interval, although they end an hour apart.
    run: prices
    given:
      dispatch: |
        interval                                         | resource | region  | price | mw
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | A        | LUZON   | 30000 | 100
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | B        | VISAYAS | 6000  | 100
      outages: |
        link   | from             | until
        VISLUZ | 2026-03-04 01:55 | 2026-03-04 02:00
        VISLUZ | 2026-03-04 02:55 | 2026-03-04 03:00
    expect:
      monthly: |
        billing_month | region  | capped_intervals
        2026-03       | LUZON   | 48
        2026-03       | VISAYAS | 46

  - name: Nor do lone rows off the hour
    source: Each is read as one interval, with a warning.
    run: prices
    warns: [outage-row-may-be-longer]
    given:
      dispatch: |
        interval                                         | resource | region  | price | mw
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | A        | LUZON   | 30000 | 100
        2026-03-01 00:05 to 2026-03-04 04:00 every 5 min | B        | VISAYAS | 6000  | 100
      outages: |
        interval                           | link
        2026-03-04 01:35; 2026-03-04 02:35 | VISLUZ
    expect:
      monthly: |
        billing_month | region  | capped_intervals
        2026-03       | VISAYAS | 46
