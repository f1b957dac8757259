format: 1
written_for: 2025-res-26
examples:
  - name: Scenario 1, an outage in the interval after the breach
    source: >
      The system averages (30,000 + 2 × 6,000) / 3 = 14,000. Only Luzon is above the threshold.
    run: monitor
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON             | 30000
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | VISAYAS; MINDANAO | 6000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 01:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval         | region            | rolling_gwap | imposed
        2026-03-04 01:00 | LUZON             | 30000        | true
        2026-03-04 01:00 | VISAYAS; MINDANAO | 6000         | false

  - name: Scenario 2, an outage while the cap is on
    source: >
      As above. The southern island is lifted when the link goes out.
    run: monitor
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON             | 30000
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | VISAYAS; MINDANAO | 6000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval         | region                   | imposed
        2026-03-04 02:00 | LUZON; VISAYAS; MINDANAO | true
        2026-03-04 03:00 | LUZON                    | true
        2026-03-04 03:00 | VISAYAS; MINDANAO        | false

  - name: Under scenarios_only every island is capped in the first interval
    source: >
      The scenarios impose the cap whatever the island averages. The lifting clause then applies.
    run: monitor
    readings: {island_trigger: scenarios_only}
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON             | 30000
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | VISAYAS; MINDANAO | 6000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 03:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval         | region                   | imposed
        2026-03-04 03:00 | LUZON; VISAYAS; MINDANAO | true
        2026-03-04 04:00 | LUZON                    | true
        2026-03-04 04:00 | VISAYAS                  | false

  - name: By default a system breach during an outage caps the islands
    source: >
      The average is 12,412 until one hour at 30,000 takes it above 12,413.
    run: monitor
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 12412
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 30000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval         | region                   | imposed
        2026-03-04 02:00 | LUZON; VISAYAS; MINDANAO | false
        2026-03-04 03:00 | LUZON; VISAYAS; MINDANAO | true

  - name: Under scenarios_only that breach caps nothing
    source: >
      Neither scenario describes it.
    run: monitor
    readings: {island_trigger: scenarios_only}
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-04 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 12412
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 30000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval                                          | region                   | imposed
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | false

  - name: By default an island's own breach does not cap it
    source: >
      The system averages (20,000 + 2 × 5,000) / 3 = 10,000. Another reading would cap Luzon, so the run warns.
    run: monitor
    warns: [island-breach-is-not-capped]
    naming: [LUZON, "2026-03-04 02:00"]
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON             | 20000
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | VISAYAS; MINDANAO | 5000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval         | region                   | imposed
        2026-03-04 04:00 | LUZON; VISAYAS; MINDANAO | false

  - name: Under own_average it does
    source: >
      Luzon alone averages 20,000.
    run: monitor
    readings: {island_trigger: own_average}
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON             | 20000
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | VISAYAS; MINDANAO | 5000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval         | region  | imposed
        2026-03-04 01:00 | LUZON   | false
        2026-03-04 02:00 | LUZON   | true
        2026-03-04 02:00 | VISAYAS | false

  - name: An island exactly at the threshold is not lifted
    source: >
      The lifting clause needs an average below the threshold.
    run: monitor
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON             | 30000
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | VISAYAS; MINDANAO | 12413
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | VISLUZ
    expect:
      status: |
        interval         | region  | imposed
        2026-03-04 04:00 | VISAYAS | true

  - name: With MINVIS out, Luzon and Visayas share an average
    source: >
      (30,000 + 6,000) / 2 = 18,000.
    run: monitor
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON             | 30000
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | VISAYAS; MINDANAO | 6000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link
        2026-03-04 02:00 to 2026-03-04 04:00 every 60 min | MINVIS
    expect:
      status: |
        interval         | region         | rolling_gwap | imposed
        2026-03-04 04:00 | LUZON; VISAYAS | 18000        | true
        2026-03-04 04:00 | MINDANAO       | 6000         | false

  - name: Before the regional cap an outage changes nothing
    source: >
      Res. 07 s.2021 brought in the regional cap. The system averages 14,000.
    run: monitor
    as_of: 2019-06-01
    given:
      gwap: |
        interval                                          | region            | gwap
        2026-03-01 01:00 to 2026-03-06 01:00 every 60 min | LUZON             | 30000
        2026-03-01 01:00 to 2026-03-06 01:00 every 60 min | VISAYAS; MINDANAO | 6000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-06 01:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval         | link
        2026-03-06 01:00 | VISLUZ
    expect:
      status: |
        interval         | region                   | imposed
        2026-03-06 01:00 | LUZON; VISAYAS; MINDANAO | true

  - name: Flows that stop short of the run get a warning
    source: >
      A link with no row might have been out.
    run: monitor
    warns: [flows-cover-the-run]
    naming: ["2026-03-01 02:00"]
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 5000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval         | link           | flow
        2026-03-01 01:00 | VISLUZ; MINVIS | 200

  - name: A blank among flows is refused
    source: >
      A blank is not zero.
    run: monitor
    refused: flow-is-not-blank
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 5000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        interval                                          | link   | flow
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | VISLUZ | 200
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | MINVIS |

  - name: An island's own breach is flagged also where its state is not known
    source: >
      The link is out from the start, so nothing has decided Luzon's state. Its own average is 20,000.
    run: prices
    warns: [island-breach-is-not-capped]
    given:
      dispatch: |
        interval                                          | resource | region  | price | mw
        2026-03-01 01:00 to 2026-03-04 02:00 every 60 min | A        | LUZON   | 20000 | 100
        2026-03-01 01:00 to 2026-03-04 02:00 every 60 min | B        | VISAYAS | 2000  | 100
      outages: |
        link   | from             | until
        VISLUZ | 2026-02-20 00:00 |
    expect:
      status: |
        interval         | region  | imposed
        2026-03-04 02:00 | LUZON   |
        2026-03-04 02:00 | VISAYAS | false

  - name: An island that only carries the opening state on is still assumed
    source: The outage begins inside the first window, so no scenario ever decides it.
    run: monitor
    readings: {island_trigger: scenarios_only}
    given:
      gwap: |
        interval                                          | region                   | gwap
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 16000
      generation: |
        interval                                          | region                   | mw
        2026-03-01 01:00 to 2026-03-04 04:00 every 60 min | LUZON; VISAYAS; MINDANAO | 1000
      outages: |
        link   | from             | until
        MINVIS | 2026-03-02 00:00 |
      opening: |
        was_imposed
        true
    expect:
      status: |
        interval         | region   | imposed | assumed
        2026-03-04 04:00 | MINDANAO | true    | true
