format: 1
written_for: 2025-res-26
examples:
  - name: A region joins the market
    source: >
      Art. I §2(d) averages over the plants in the market. With Mindanao's first hour it is (72 × 16,000 +
      8,800) / 73. Nothing says why Mindanao has no earlier rows, so its state there is not known.
    run: prices
    warns: [region-has-resources]
    given:
      dispatch: |
        interval                                          | resource | region   | price | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | A        | LUZON    | 16000 | 100
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | C        | MINDANAO | 8800  | 100
    expect:
      status: |
        interval         | region          | rolling_gwap | imposed
        2026-03-04 02:00 | LUZON           | 16000        | true
        2026-03-04 02:00 | MINDANAO        | 16000        |
        2026-03-04 03:00 | LUZON; MINDANAO | 15901.3699   | true
      monthly: |
        billing_month | region   | capped_intervals | unknown_intervals
        2026-03       | LUZON    | 4                | 72
        2026-03       | MINDANAO | 2                | 74

  - name: Before its date in `regions`, it is known not to be capped
    source: >
      Art. I §4. The cap binds only those who trade in the market.
    run: prices
    given:
      dispatch: |
        interval                                          | resource | region   | price | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | A        | LUZON    | 16000 | 100
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | C        | MINDANAO | 8800  | 100
      regions: |
        region   | from             | until
        MINDANAO | 2026-03-04 02:00 |
    expect:
      monthly: |
        billing_month | region   | capped_intervals | unknown_intervals
        2026-03       | MINDANAO | 2                | 0

  - name: Regional averages need that date
    source: >
      Without it, a row that they lack is a gap.
    run: monitor
    refused: missing-interval
    naming: [MINDANAO, regions]
    given:
      gwap: |
        interval                                          | region   | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON    | 16000
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | MINDANAO | 8800
      generation: |
        interval                                          | region   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON    | 100
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | MINDANAO | 100

  - name: With it, they give the same result
    source: >
      As in the first example.
    run: monitor
    given:
      gwap: |
        interval                                          | region   | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON    | 16000
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | MINDANAO | 8800
      generation: |
        interval                                          | region   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON    | 100
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | MINDANAO | 100
      regions: |
        region   | from             | until
        MINDANAO | 2026-03-04 02:00 |
    expect:
      status: |
        interval         | region          | rolling_gwap | imposed
        2026-03-04 03:00 | LUZON; MINDANAO | 15901.3699   | true
      monthly: |
        billing_month | region   | capped_intervals | unknown_intervals
        2026-03       | LUZON    | 4                | 72
        2026-03       | MINDANAO | 2                | 0

  - name: A region drops out for two hours
    source: >
      Art. I §2(d). The last window has 72 hours of Luzon and 70 of Visayas: (72 × 20,000 + 70 × 10,000) / 142.
    run: prices
    warns: [region-has-resources]
    naming: [VISAYAS, "2026-03-04 02:00"]
    given:
      dispatch: |
        interval                                          | resource | region  | price | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | A        | LUZON   | 20000 | 100
        2026-03-01 01:00 to 2026-03-04 01:00 every 60 min | B        | VISAYAS | 10000 | 100
        2026-03-04 04:00                                  | B        | VISAYAS | 10000 | 100
    expect:
      status: |
        interval         | region         | rolling_gwap | imposed
        2026-03-04 04:00 | LUZON; VISAYAS | 15070.4225   | true
      monthly: |
        billing_month | region  | capped_intervals | unknown_intervals
        2026-03       | LUZON   | 4                | 72
        2026-03       | VISAYAS | 2                | 74

  - name: A region that generates outside its dates is pointed out
    source: Its year is mistyped, so Luzon's 16,000 stands alone in the average.
    run: prices
    warns: [region-outside-market-generates]
    given:
      dispatch: |
        interval                                          | resource | region   | price | mw
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | A        | LUZON    | 16000 | 100
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | C        | MINDANAO | 8800  | 100
      regions: |
        region   | from             | until
        MINDANAO | 2062-03-01 00:00 |
    expect:
      gwap: |
        interval         | gwap
        2026-03-01 02:00 | 16000

  - name: A region that comes back as an island is not judged by its first hour
    source: >
      Art. III §1 and the further resolving clause. Luzon's 20,000 keeps the system under the cap. After four days
      away Mindanao has no average over the window, so its 3,000 cannot lift the cap.
    run: prices
    given: &comes_back
      dispatch: |
        interval                                          | resource | region   | price | mw
        2026-03-01 01:00 to 2026-03-06 02:00 every 60 min | A        | LUZON    | 20000 | 1000
        2026-03-01 01:00 to 2026-03-02 00:00 every 60 min | C        | MINDANAO | 20000 | 100
        2026-03-06 01:00 to 2026-03-06 02:00 every 60 min | C        | MINDANAO | 3000  | 100
      regions: |
        region   | from             | until
        MINDANAO |                  | 2026-03-02 00:00
        MINDANAO | 2026-03-06 00:00 |
      outages: |
        link   | from             | until
        MINVIS | 2026-03-06 00:00 |
    expect:
      status: |
        interval         | region   | rolling_gwap | imposed
        2026-03-06 02:00 | MINDANAO |              | true

  - name: If only its own average can cap it, the run says that it has none
    source: As above, but the system's breach does not reach an island.
    run: prices
    readings: {island_trigger: own_average}
    given: *comes_back
    warns: [new-island-is-not-capped]
    expect:
      status: |
        interval         | region   | imposed
        2026-03-06 02:00 | MINDANAO | false

  - name: One that joins as an island, while the system is not capped, is known not to be
    source: >
      Art. I §4. It was not capped before it joined, and the system's 5,000 or so is no breach.
    run: prices
    given:
      dispatch: |
        interval                                          | resource | region   | price | mw
        2026-03-01 01:00 to 2026-03-08 02:00 every 60 min | A        | LUZON    | 5000  | 1000
        2026-03-05 01:00 to 2026-03-08 02:00 every 60 min | C        | MINDANAO | 13000 | 10
      regions: |
        region   | from             | until
        MINDANAO | 2026-03-05 00:00 |
      outages: |
        link   | from | until
        MINVIS |      |
    warns: [island-breach-is-not-capped]
    expect:
      status: |
        interval         | region   | rolling_gwap | imposed
        2026-03-05 01:00 | MINDANAO |              | false
        2026-03-08 02:00 | MINDANAO | 13000        | false
