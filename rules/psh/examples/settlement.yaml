format: 1
written_for: 2024-draft-circular
examples:

  # Available capacity and the amount owed

  - name: A pumping nomination counts by its size
    source: §4(e) and §8
    evaluate: available_capacity
    include_drafts: true
    as_of: 2026-07-01
    given: {nominated_kw: -80000 kW, pmax: 100000 kW, unavailable_kw: 0 kW}
    expect: 80000 kW

  - name: Units out of service lower the ceiling on available capacity
    source: §4(e); 100,000 - 25,000
    evaluate: available_capacity
    include_drafts: true
    as_of: 2026-07-01
    given: {nominated_kw: 105000 kW, pmax: 100000 kW, unavailable_kw: 25000 kW}
    expect: 75000 kW

  - name: An hour of 5-minute intervals
    source: >
      Owed 1,200 kW x 2 x 1 h = 2,400. Earned 12 x (1,000 x 0.1 + 20) = 1,440. Of the difference of -960,
      energy has 600/1,200, reserve 300/1,200, and idle capacity the rest. Buyers share 3:1 and 1:2.
    run: settlement
    include_drafts: true
    given: &hour
      facilities: &lake |
        facility | tariff | pmax_kw
        Lake     | 2      | 1200
      capacity: &capacity |
        interval                                         | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 00:05 to 2026-07-01 01:00 every 5 min | Lake     | 1200         | 0              | 600       | 300        | 20
      nodes: &nodes |
        interval                                         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 00:05 to 2026-07-01 01:00 every 5 min | U1   | Lake     | 1000 | 0.1  | 0    | 0
      buyers: &buyers |
        billing_month | buyer | gesq | grsq
        2026-07       | A     | 3    | 1
        2026-07       | B     | 1    | 2
    warns: [draft, provisional-date, partial-month]
    expect:
      totals: |
        billing_month | facility | gea_amount | trading_amount | energy_pool | reserve_pool | unallocated | outcome   | revenue
        2026-07       | Lake     | 2400       | 1440           | -480        | -240         | -240        | shortfall | 2400
      allocations: |
        billing_month | facility | buyer | energy_amount | reserve_amount
        2026-07       | Lake     | A     | -360          | -80
        2026-07       | Lake     | B     | -120          | -160

  - name: An hour of 15-minute intervals is owed the same
    source: §8; 4 x 1,200 kW x 2 x 15/60 = 2,400. Earned 4 x 2,800 x 0.25 = 2,800, so 400 flows back.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: |
        interval                                          | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 00:15 to 2026-07-01 01:00 every 15 min | Lake     | 1200         | 0              | 1200      | 0          | 0
      nodes: |
        interval                                          | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 00:15 to 2026-07-01 01:00 every 15 min | U1   | Lake     | 2800 | 0.25 | 0    | 0
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | gea_amount | energy_pool | reserve_pool | unallocated | outcome
        2026-07       | Lake     | 2400       | 400         | 0            | 0           | flowback

  - name: The energy trading amount is every node's sales less its purchases
    source: §8; 3,000 x 1 + 3,100 x 0.5 - 1,000 x 0.25 = 4,300, and 100 from reserves.
    run: settlement
    include_drafts: true
    interval_length: 60 min
    given:
      facilities: *lake
      capacity: &one_hour |
        interval         | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 01:00 | Lake     | 1200         | 0              | 1200      | 0          | 100
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 3000 | 1    | 900  | 0
        2026-07-01 01:00 | U2   | Lake     | 3100 | 0.5  | 1000 | 0.25
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | gea_amount | energy_trading_amount | reserve_trading_amount | trading_amount
        2026-07       | Lake     | 2400       | 4300                  | 100                    | 4400

  # The pools

  - name: If every interval counts, gains offset losses within a month
    source: §8.1. The hours differ by 1,400 - 2,400 = -1,000 and 2,800 - 2,400 = 400.
    run: settlement
    include_drafts: true
    readings: {netting: all_intervals}
    given: &loss_and_gain
      facilities: *lake
      capacity: &two_hours |
        interval                           | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 01:00; 2026-07-01 02:00 | Lake     | 1200         | 0              | 900       | 300        | 0
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 1400 | 1    | 0    | 0
        2026-07-01 02:00 | U1   | Lake     | 2800 | 1    | 0    | 0
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | energy_pool | reserve_pool | unallocated
        2026-07       | Lake     | -450        | -150         | 0

  - name: A month of shortfall counts only its losses
    source: §8.2. Only the -1,000 is split 3:1; the 400 is left over.
    run: settlement
    include_drafts: true
    given: *loss_and_gain
    warns: [pools-exceed-difference]
    naming: ["-1,000 PHP", "-600 PHP"]
    expect:
      totals: |
        billing_month | facility | energy_pool | reserve_pool | unallocated | outcome
        2026-07       | Lake     | -750        | -250         | 400         | shortfall

  - name: A month of flowback counts only its gains
    source: §8.3. The hours differ by -1,000 and 1,600; only the second is split 3:1.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: *two_hours
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 1400 | 1    | 0    | 0
        2026-07-01 02:00 | U1   | Lake     | 4000 | 1    | 0    | 0
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | energy_pool | reserve_pool | unallocated | outcome
        2026-07       | Lake     | 1200        | 400          | -1000       | flowback

  - name: A balanced month has no pools, and needs no buyer quantity
    source: §§8.2 and 8.3. The hours differ by -1,000 and 1,000, so neither section applies.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: *two_hours
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 1400 | 1    | 0    | 0
        2026-07-01 02:00 | U1   | Lake     | 3400 | 1    | 0    | 0
      buyers: |
        billing_month | buyer | gesq | grsq
        2026-07       | A     | 0    | 0
    expect:
      totals: |
        billing_month | facility | energy_pool | reserve_pool | unallocated | outcome
        2026-07       | Lake     | 0           | 0            | 0           | balanced
      allocations: |
        billing_month | facility | buyer | energy_amount | reserve_amount
        2026-07       | Lake     | A     | 0             | 0

  - name: A shortfall that comes from standing by is not paid out to buyers
    source: >
      §8.2. Each hour is owed 2,400. Pumping costs 600, generating earns 6,000, and two hours earn nothing:
      a shortfall of 4,200. Only the pumping hour's -3,000 is both a loss and dispatched.
    run: settlement
    include_drafts: true
    given: &standing_by
      facilities: *lake
      capacity: |
        interval                           | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 01:00; 2026-07-01 02:00 | Lake     | 1200         | 0              | 1200      | 0          | 0
        2026-07-01 03:00; 2026-07-01 04:00 | Lake     | 1200         | 0              | 0         | 0          | 0
      nodes: |
        interval                           | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00                   | U1   | Lake     | 500  | 0    | 500  | 1.2
        2026-07-01 02:00                   | U1   | Lake     | 5000 | 1.2  | 5000 | 0
        2026-07-01 03:00; 2026-07-01 04:00 | U1   | Lake     | 2000 | 0    | 2000 | 0
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | outcome   | energy_pool | unallocated | pumping_cost
        2026-07       | Lake     | shortfall | -3000       | -1200       | 600
      allocations: |
        billing_month | facility | buyer | energy_amount
        2026-07       | Lake     | A     | -2250
        2026-07       | Lake     | B     | -750

  - name: If every interval counts, it is paid out, and the run says so
    source: The generating hour's 3,600 now outweighs the pumping hour's -3,000, against §8.2.
    run: settlement
    include_drafts: true
    readings: {netting: all_intervals}
    given: *standing_by
    warns: [pool-against-outcome]
    expect:
      totals: |
        billing_month | facility | outcome   | energy_pool
        2026-07       | Lake     | shortfall | 600

  - name: A settlement interval sums the trading intervals in it
    source: >
      §§8 and 8.2. Each half hour is owed 1,200. The first hour pumps 2 x 0.6 MWh at 1,000, so -3,600 is
      shared 3:1. In the second, one half earns 300 and the other 1,500, a gain that does not count.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: |
        interval                                          | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 00:30 to 2026-07-01 02:00 every 30 min | Lake     | 1200         | 0              | 1200      | 0          | 0
      nodes: |
        interval                           | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 00:30; 2026-07-01 01:00 | U1   | Lake     | 1000 | 0    | 1000 | 0.6
        2026-07-01 01:30                   | U1   | Lake     | 500  | 0.6  | 500  | 0
        2026-07-01 02:00                   | U1   | Lake     | 2500 | 0.6  | 2500 | 0
      buyers: *buyers
    expect:
      settlement_intervals: |
        settlement_interval | facility | gea_amount | trading_amount | energy_pool | pumping_cost
        2026-07-01 01:00    | Lake     | 2400       | -1200          | -3600       | 1200
        2026-07-01 02:00    | Lake     | 2400       | 1800           | -900        | 0
      settlement_allocations: |
        settlement_interval | facility | buyer | energy_amount
        2026-07-01 01:00    | Lake     | A     | -2700
        2026-07-01 02:00    | Lake     | B     | -225

  - name: With no available capacity, the whole difference is unallocated
    source: §8.2. TAC is 0, so nothing is owed, and the 50 spent on station use falls on nobody.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: |
        interval         | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 00:05 | Lake     | 1200         | 1200           | 0         | 0          | 0
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 00:05 | U1   | Lake     | 0    | 0    | 1000 | 0.05
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | gea_amount | energy_pool | reserve_pool | unallocated
        2026-07       | Lake     | 0          | 0           | 0            | -50

  - name: The interval that ends at midnight on the 25th closes the billing month
    source: Each 5 minutes is owed 1,200 x 2 / 12 = 200. Two intervals fall in July, and one in August.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: |
        interval                                         | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-25 23:55 to 2026-07-26 00:05 every 5 min | Lake     | 1200         | 0              | 1200      | 0          | 0
      nodes: |
        interval                                         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-25 23:55 to 2026-07-26 00:05 every 5 min | U1   | Lake     | 0    | 0    | 0    | 0
      buyers: |
        billing_month | buyer | gesq | grsq
        2026-07       | A     | 1    | 1
        2026-08       | B     | 1    | 1
    row_counts: {totals: 2, allocations: 2}
    expect:
      allocations: |
        billing_month | facility | buyer | energy_amount
        2026-07       | Lake     | A     | -400
        2026-08       | Lake     | B     | -200

  - name: Spare centavos go to the names that sort first
    source: The pool is 2,199.98 + 100 - 2,400 = -100.02, so four equal shares of 25.005 leave two centavos.
    run: settlement
    include_drafts: true
    interval_length: 60 min
    given:
      facilities: *lake
      capacity: *one_hour
      nodes: |
        interval         | node | facility | fedp    | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 2199.98 | 1    | 0    | 0
      buyers: |
        billing_month | buyer      | gesq | grsq
        2026-07       | D; B; C; A | 5    | 0
    expect:
      allocations: |
        billing_month | facility | buyer | energy_amount
        2026-07       | Lake     | A; B  | -25.01
        2026-07       | Lake     | C; D  | -25.00

  # Rows that are not used

  - name: Buyers of a month with no intervals are named
    source: §8.2 shares each billing month's pool among that month's buyers.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: *capacity
      nodes: *nodes
      buyers: |
        billing_month    | buyer | gesq | grsq
        2026-07; 2026-08 | A     | 1    | 1
    warns: [unmatched-rows]
    naming: [2026-08]
    row_counts: {totals: 1, allocations: 1}

  - name: A facility with no intervals is named
    source: §8 pays for capacity interval by interval.
    run: settlement
    include_drafts: true
    given:
      facilities: |
        facility   | tariff | pmax_kw
        Lake; Pond | 2      | 1200
      capacity: *capacity
      nodes: *nodes
      buyers: *buyers
    warns: [unused-facility]
    naming: [Pond]
    row_counts: {totals: 1, allocations: 2}

  - name: Consumption written as negative is questioned
    source: §8 subtracts FECP x GECSQ.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: *one_hour
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 0    | 0    | 1000 | -1
      buyers: *buyers
    warns: [negative-consumption]

  - name: An hour's energy in what is taken for 5 minutes is questioned
    source: §8. One stamp does not show its length. 1,200 kW gives 0.1 MWh in 5 minutes, and is owed 200.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: *one_hour
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 1000 | 1.2  | 0    | 0
      buyers: *buyers
    warns: [energy-above-pmax]
    naming: [Lake, --interval-length]
    expect:
      totals: |
        billing_month | facility | gea_amount
        2026-07       | Lake     | 200

  - name: Pumping given as MW in a quarter of an hour is questioned
    source: §8. 1,200 kW can consume 0.3 MWh in 15 minutes, and 1.2 is four times that.
    run: settlement
    include_drafts: true
    interval_length: 15 min
    given:
      facilities: *lake
      capacity: *one_hour
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 1000 | 0    | 1000 | 1.2
      buyers: *buyers
    warns: [energy-above-pmax, pumping-unlike-dispatch]

  # Refusals

  - name: The draft does not run unless asked for
    source: The circular has no number, date or signature.
    run: settlement
    given: *hour
    refused: no-version
    naming: [draft]

  - name: A schedule above the available capacity is refused
    source: §8.2; 900 + 201 is more than 1,200 - 100.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: |
        interval         | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 01:00 | Lake     | 1200         | 100            | 900       | 201        | 0
      nodes: &idle_node |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 | U1   | Lake     | 0    | 0    | 0    | 0
      buyers: *buyers
    refused: schedule-above-capacity
    naming: [Lake, "2026-07-01 01:00"]

  - name: More out of service than Pmax is refused
    source: §4(e)
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: |
        interval         | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 01:00 | Lake     | 0            | 1201           | 0         | 0          | 0
      nodes: *idle_node
      buyers: *buyers
    refused: outage-above-pmax

  - name: A reserve pool with no buyer quantity is refused
    source: §8.2 divides by GRSQ_ctotal.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: *capacity
      nodes: *nodes
      buyers: |
        billing_month | buyer | gesq | grsq
        2026-07       | A; B  | 1    | 0
    refused: reserve-pool-without-buyers
    naming: [Lake, 2026-07, grsq]

  - name: A month with no buyers is refused
    source: §8.2 divides by GESQ_ctotal.
    run: settlement
    include_drafts: true
    given:
      facilities: *lake
      capacity: *capacity
      nodes: *nodes
      buyers: |
        billing_month | buyer | gesq | grsq
        2026-06       | A     | 1    | 1
    refused: energy-pool-without-buyers
    naming: [Lake, 2026-07, gesq]

  - name: A facility with no tariff is refused
    source: §8
    run: settlement
    include_drafts: true
    given:
      facilities: |
        facility | tariff | pmax_kw
        Pond     | 2      | 1200
      capacity: *capacity
      nodes: *nodes
      buyers: *buyers
    refused: unlisted-facility
    naming: [Lake]

  - name: A facility with no node is refused
    source: §8 sums over the facility's nodes.
    run: settlement
    include_drafts: true
    given:
      facilities: |
        facility   | tariff | pmax_kw
        Lake; Pond | 2      | 1200
      capacity: |
        interval         | facility   | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 01:00 | Lake; Pond | 1200         | 0              | 0         | 0          | 0
      nodes: *idle_node
      buyers: *buyers
    refused: facility-without-node
    naming: [Pond]

  - name: Hourly energy beside half-hourly capacity is refused, even with gaps allowed
    source: §8 has one T for both.
    run: settlement
    include_drafts: true
    allow_gaps: true
    given:
      facilities: *lake
      capacity: |
        interval                                          | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 00:30 to 2026-07-01 04:00 every 30 min | Lake     | 1200         | 0              | 0         | 0          | 0
      nodes: |
        interval                                          | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 01:00 to 2026-07-01 04:00 every 60 min | U1   | Lake     | 0    | 0    | 0    | 0
      buyers: *buyers
    refused: resolution

  - name: A missing interval is refused
    source: §8 sums over every interval.
    run: settlement
    include_drafts: true
    given: &gap
      facilities: |
        facility   | tariff | pmax_kw
        Lake; Pond | 2      | 1200
      capacity: |
        interval                                         | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 00:05 to 2026-07-01 00:15 every 5 min | Lake; Pond | 1200       | 0              | 1200      | 0          | 0
      nodes: |
        interval                                         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 00:05; 2026-07-01 00:15               | U1   | Lake     | 1000 | 0.1  | 0    | 0
        2026-07-01 00:05 to 2026-07-01 00:15 every 5 min | U2   | Lake     | 1000 | 0.1  | 0    | 0
        2026-07-01 00:05 to 2026-07-01 00:15 every 5 min | P1   | Pond     | 1000 | 0.1  | 0    | 0
      buyers: *buyers
    refused: missing-interval
    naming: [U1, "2026-07-01 00:10"]

  - name: With gaps allowed, only what depends on the gap is empty
    source: Each facility is owed 3 x 200. Pond earned 3 x 100; what Lake earned is not known.
    run: settlement
    include_drafts: true
    allow_gaps: true
    given: *gap
    expect:
      totals: |
        billing_month | facility | gea_amount | trading_amount | energy_pool
        2026-07       | Lake     | 600        |                |
        2026-07       | Pond     | 600        | 300            | -300
