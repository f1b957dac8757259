format: 1
written_for: 2024-draft-circular
examples:

  # A facility's first and last day

  - name: A facility whose rows begin with a billing month is settled from that month
    source: §8. Each hour is owed 1,200 kW x 2 = 2,400. Lake has two hours in each month; Pond, two in August.
    run: settlement
    include_drafts: true
    given:
      facilities: &undated |
        facility   | tariff | pmax_kw
        Lake; Pond | 2      | 1200
      capacity: |
        interval                                          | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-25 23:00 to 2026-07-26 02:00 every 60 min | Lake     | 1200         | 0              | 0         | 0          | 0
        2026-07-26 01:00; 2026-07-26 02:00                | Pond     | 1200         | 0              | 0         | 0          | 0
      nodes: |
        interval                                          | node | facility | fedp | gesq | fecp | gecsq
        2026-07-25 23:00 to 2026-07-26 02:00 every 60 min | L1   | Lake     | 3000 | 0    | 3000 | 0
        2026-07-26 01:00; 2026-07-26 02:00                | P1   | Pond     | 3000 | 0    | 3000 | 0
      buyers: |
        billing_month    | buyer | gesq | grsq
        2026-07; 2026-08 | A     | 1    | 1
    warns: [months-without-rows]
    row_counts: {totals: 3, intervals: 6, settlement_intervals: 6, settlement_allocations: 6}
    expect:
      totals: |
        billing_month    | facility | gea_amount
        2026-07; 2026-08 | Lake     | 4800
        2026-08          | Pond     | 4800

  - name: Rows that begin inside a billing month could be a gap, so they need a first day
    source: §8 sums over every interval of the month.
    run: settlement
    include_drafts: true
    given: &late
      facilities: *undated
      capacity: &late_capacity |
        interval                                          | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-09 23:00 to 2026-07-10 02:00 every 60 min | Lake     | 1200         | 0              | 0         | 0          | 0
        2026-07-10 01:00; 2026-07-10 02:00                | Pond     | 1200         | 0              | 0         | 0          | 0
      nodes: &late_nodes |
        interval                                          | node | facility | fedp | gesq | fecp | gecsq
        2026-07-09 23:00 to 2026-07-10 02:00 every 60 min | L1   | Lake     | 3000 | 0    | 3000 | 0
        2026-07-10 01:00; 2026-07-10 02:00                | P1   | Pond     | 3000 | 0    | 3000 | 0
      buyers: &buyers |
        billing_month | buyer | gesq | grsq
        2026-07       | A     | 1    | 1
    refused: missing-interval
    naming: [capacity, Pond, "2026-07-09 23:00", "`from`"]

  - name: With gaps allowed, only that facility is empty
    source: Lake is owed 4 x 2,400.
    run: settlement
    include_drafts: true
    allow_gaps: true
    given: *late
    warns: [gaps]
    expect:
      totals: |
        billing_month | facility | gea_amount
        2026-07       | Lake     | 9600
        2026-07       | Pond     |

  - name: A facility is settled from its first day until its last
    source: The hour that ends at midnight belongs to the 9th. Each facility is owed 2 x 2,400.
    run: settlement
    include_drafts: true
    given:
      facilities: |
        facility | from       | until      | tariff | pmax_kw
        Lake     |            | 2026-07-09 | 2      | 1200
        Pond     | 2026-07-10 |            | 2      | 1200
      capacity: *late_capacity
      nodes: *late_nodes
      buyers: *buyers
    warns: [outside-award]
    naming: [Lake, "2026-07-10 01:00"]
    row_counts: {intervals: 4}
    expect:
      totals: |
        billing_month | facility   | gea_amount
        2026-07       | Lake; Pond | 4800

  # A tariff, a Pmax and a node that change

  - name: Each day has its own tariff, Pmax and nodes
    source: >
      §§4(e) and 8. On the 9th, 2 hours x 600 kW x 2 = 2,400; on the 10th, 2 x 1,200 x 3 = 7,200.
      Six node-hours of 0.5 MWh at 1,000 earn 3,000.
    run: settlement
    include_drafts: true
    given:
      facilities: |
        facility | from       | until      | tariff | pmax_kw
        Lake     |            | 2026-07-09 | 2      | 600
        Lake     | 2026-07-10 |            | 3      | 1200
      capacity: |
        interval                           | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-09 23:00; 2026-07-10 00:00 | Lake     | 700          | 0              | 500       | 0          | 0
        2026-07-10 01:00; 2026-07-10 02:00 | Lake     | 1200         | 0              | 1000      | 0          | 0
      nodes: |
        interval                                          | node | facility | fedp | gesq | fecp | gecsq
        2026-07-09 23:00 to 2026-07-10 02:00 every 60 min | L1   | Lake     | 1000 | 0.5  | 1000 | 0
        2026-07-10 01:00; 2026-07-10 02:00                | L2   | Lake     | 1000 | 0.5  | 1000 | 0
      assignments: |
        node | facility | from
        L2   | Lake     | 2026-07-10
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | gea_amount | trading_amount
        2026-07       | Lake     | 9600       | 3000

  # The operator's schedules

  - name: A schedule stands in for the energy, and other resources are passed over
    source: In 5 minutes, 1.2 MW is 0.1 MWh. It sells at 6,000, and then is bought at 2,000.
    run: from_schedules
    include_drafts: true
    given:
      facilities: &lake |
        facility | tariff | pmax_kw
        Lake     | 2      | 1200
      capacity: &ten_minutes |
        interval                           | facility | nominated_kw | unavailable_kw | energy_kw | reserve_kw | reserve_amount
        2026-07-01 00:05; 2026-07-01 00:10 | Lake     | 1200         | 0              | 1200      | 0          | 0
      assignments: |
        node | facility
        L1   | Lake
      schedules: &schedules |
        interval                           | resource | lmp  | sched_mw
        2026-07-01 00:05                   | L1       | 6000 | 1.2
        2026-07-01 00:10                   | L1       | 2000 | -1.2
        2026-07-01 00:05; 2026-07-01 00:10 | Coal     | 5000 | 300
      buyers: *buyers
    warns: [schedules-not-metered]
    expect:
      totals: |
        billing_month | facility | gea_amount | trading_amount | pumping_cost
        2026-07       | Lake     | 400        | 400            | 200

  - name: A metered row is used in place of its schedule
    source: 0.09 MWh at 6,000 is 540, less the scheduled 200 for pumping.
    run: from_schedules
    include_drafts: true
    given:
      facilities: *lake
      capacity: *ten_minutes
      assignments: |
        node | facility
        L1   | Lake
      schedules: *schedules
      nodes: |
        interval         | node | facility | fedp | gesq | fecp | gecsq
        2026-07-01 00:05 | L1   | Lake     | 6000 | 0.09 | 6000 | 0
      buyers: *buyers
    expect:
      totals: |
        billing_month | facility | trading_amount
        2026-07       | Lake     | 340

  - name: A node that the operator's files lack is refused
    source: §8 sums over all the facility's nodes.
    run: from_schedules
    include_drafts: true
    given:
      facilities: *lake
      capacity: *ten_minutes
      assignments: |
        node   | facility
        L1; L2 | Lake
      schedules: *schedules
      buyers: *buyers
    refused: missing-interval
    naming: [schedules, L2, "2026-07-01 00:05"]
