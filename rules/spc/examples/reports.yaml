format: 1
written_for: 2025-res-26
examples:
  - name: An episode has a start, an end and a peak
    source: >
      The breach is at 12,414, and the averages under the cap are 12,413 and 12,412. The state before the
      episode is not known, so it may not be whole.
    run: monitor
    row_counts: {episodes: 3}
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
      episodes: |
        start            | region                   | end              | intervals | peak  | whole
        2026-03-04 02:00 | LUZON; VISAYAS; MINDANAO | 2026-03-04 03:00 | 2         | 12414 | false

  - name: The monthly summary caps each node, and says what it lacks
    source: >
      (3 × 20,000 + 4,000) / 4 = 16,000, and (3 × 7,423 + 4,000) / 4 = 6,567.25. 25 March plus 15 days is 9
      April.
    run: prices
    given:
      dispatch: |
        interval                                          | resource | region | price | mw
        2026-03-01 01:00 to 2026-03-04 02:00 every 60 min | A        | LUZON  | 20000 | 300
        2026-03-01 01:00 to 2026-03-04 02:00 every 60 min | B        | LUZON  | 4000  | 100
    expect:
      monthly: |
        billing_month | region | capped_intervals | average_without_cap | average_with_cap | unknown_intervals | whole_month
        2026-03       | LUZON  | 2                | 16000               | 6567.25          | 72                | false
      prices: |
        interval         | resource | price
        2026-03-04 01:00 | A        | 7423
        2026-03-04 01:00 | B        | 4000

  - name: A billing month ends at midnight on the 25th
    source: >
      26 January to 25 February has 31 × 24 hours. Art. VI gives 15 days and the next first quarter; Art. V
      five years.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-01-26 01:00 to 2026-02-26 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 5000
      generation: |
        interval                                          | region                   | mw
        2026-01-26 01:00 to 2026-02-26 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      monthly: |
        billing_month | region | intervals | whole_month | average_with_cap | due        | annual_report_due | review_due
        2026-02       | LUZON  | 744       | true        |                  | 2026-03-12 | 2027-03-31        | 2030-11-26
        2026-03       | LUZON  | 1         | false       |                  | 2026-04-09 | 2027-03-31        | 2030-11-26

  - name: The averages can cover every interval
    source: >
      No price is above the cap, so both averages are 5,000.
    run: monitor
    readings: {report_average: all_intervals}
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 5000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      monthly: |
        billing_month | region | capped_intervals | average_without_cap | average_with_cap
        2026-03       | LUZON  | 0                | 5000                | 5000

  - name: Past the review date there is a result and a warning
    source: >
      Art. V §1. Five years from 26 November 2025.
    run: monitor
    warns: [review-is-not-overdue]
    given:
      gwap: |
        interval                                          | region                   | gwap
        2030-11-27 01:00 to 2030-11-27 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 5000
      generation: |
        interval                                          | region                   | mw
        2030-11-27 01:00 to 2030-11-27 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
    expect:
      regional_prices: |
        interval         | region | cap
        2030-11-27 01:00 | LUZON  | 7423

  - name: An opening state does not pass as known
    source: >
      Art. III §1. The first 72 hours are assumed to be off, so the stretch after them may have begun earlier.
    run: prices
    given:
      dispatch: |
        interval                                          | resource | region | price | mw
        2026-03-01 01:00 to 2026-03-04 00:00 every 60 min | A        | LUZON  | 13000 | 100
        2026-03-04 01:00 to 2026-03-04 03:00 every 60 min | A        | LUZON  | -9000 | 100
      opening: |
        was_imposed
        false
    expect:
      status: |
        interval         | region | imposed | assumed
        2026-03-04 00:00 | LUZON  | false   | true
        2026-03-04 01:00 | LUZON  | true    | false
        2026-03-04 03:00 | LUZON  | false   | false
      monthly: |
        billing_month | region | capped_intervals | unknown_intervals | assumed_intervals
        2026-03       | LUZON  | 2                | 72                | 72
      episodes: |
        start            | region | end              | peak  | whole
        2026-03-04 01:00 | LUZON  | 2026-03-04 02:00 | 13000 | false

  - name: It stays assumed for as long as the average equals the threshold
    source: >
      Art. III. Equality decides nothing.
    run: prices
    given:
      dispatch: |
        interval                                          | resource | region | price | mw
        2026-03-01 01:00 to 2026-03-04 03:00 every 60 min | A        | LUZON  | 12413 | 100
      opening: |
        was_imposed
        true
    expect:
      monthly: |
        billing_month | region | capped_intervals | unknown_intervals | assumed_intervals
        2026-03       | LUZON  | 75               | 75                | 75
