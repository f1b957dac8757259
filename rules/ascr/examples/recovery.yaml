format: 1
written_for: 2026-res-04
examples:
  - name: Formulas 9 and 10
    source: >
      The allowable cost is 1,000 x 900/1,000 + 2,000 x 950/1,000 = 2,800, shared 50:30:20.
      Residential (1,400 - 1,200 + 50) / 1,000. Commercial (840 - 900 - 20) / 40. Industrial (560 - 500) / 20.
    run: recovery
    given: &period
      costs: &costs |
        month   | as_total | input_kwh | sales_kwh
        2026-07 | 1000     | 1000      | 900
        2026-08 | 2000     | 1000      | 950
      billed: |
        month            | class       | per_kwh | per_kw | sales_kwh | demand_kw
        2026-07; 2026-08 | Residential | 1.2     | 0      | 500       |
        2026-07; 2026-08 | Commercial  | 0.5     | 15     | 300       | 20
        2026-07; 2026-08 | Industrial  | 0       | 25     |           | 10
      classes: |
        class       | basis | cp  | balance | recovery_kwh | recovery_kw
        Residential | kwh   | 0.5 | 50      | 1000         |
        Commercial  | both  | 0.3 | -20     |              | 40
        Industrial  | kw    | 0.2 | 0       |              | 20
    row_counts: {recovery: 3, adjustments: 6}
    expect:
      recovery: |
        class       | allowable | revenue | to_collect | rate | rate_unit
        Residential | 1400      | 1200    | 250        | 0.25 | PHP/kWh
        Commercial  | 840       | 900     | -80        | -2   | PHP/kW
        Industrial  | 560       | 500     | 60         | 3    | PHP/kW
      adjustments: |
        month            | class       | oasca
        2026-09; 2026-10 | Residential | 0.25
        2026-09; 2026-10 | Commercial  | -2

  - name: Formula 9 as printed uses the whole cost, and Formula 10 does not change
    source: Residential (3,000 x 0.5 - 1,200 + 50) / 1,000 = 0.35.
    run: recovery
    readings: {formula_9_cost: as_printed}
    given: *period
    expect:
      recovery: |
        class       | allowable | rate
        Residential | 1500      | 0.35
        Commercial  | 840       | -2
        Industrial  | 560       | 3

  - name: An earlier true-up is not revenue
    source: §5, definition of TASCR_N. 2 x 1,000 x 1.3 = 2,600, not 3,000; (2,800 - 2,600) / 2,000 = 0.1.
    run: recovery
    given:
      costs: *costs
      billed: |
        month            | class | per_kwh | per_kwh_before_oasca | sales_kwh
        2026-07; 2026-08 | All   | 1.5     | 1.3                  | 1000
      classes: &all |
        class | basis | cp | balance | recovery_kwh
        All   | kwh   | 1  | 0       | 2000
    expect: &tenth
      recovery: |
        class | revenue | rate
        All   | 2600    | 0.1

  - name: The rates can come from the table that ascr.rates wrote
    source: As above. September is outside the period.
    run: recovery
    given:
      costs: *costs
      rates: &rates |
        month              | class | per_kwh | per_kw | per_kwh_before_oasca | per_kw_before_oasca
        2026-07 to 2026-09 | All   | 1.5     | 0      | 1.3                  | 0
      billed: |
        month            | class | sales_kwh
        2026-07; 2026-08 | All   | 1000
      classes: *all
    warns: [unused-past-rate]
    expect: *tenth

  - name: Input and sales from their parts, and a later start
    source: Input 1,100 - 40 - 60 = 1,000. Sales 1,000 - 10 - 60 = 930. (930 - 730) / 2,000 = 0.1.
    run: recovery
    given:
      costs: |
        month   | as_total | gross_input_kwh | gross_sales_kwh | ssla_kwh | wheeled_kwh | export_kwh | special_kwh | resale_kwh
        2026-07 | 1000     | 1100            | 1000            | 40       | 10          | 30         | 20          | 10
      billed: &july |
        month   | class | per_kwh | sales_kwh
        2026-07 | All   | 0.73    | 1000
      classes: |
        class | basis | cp | balance | recovery_kwh | collect_from
        All   | kwh   | 1  | 0       | 2000         | 2027-01
    expect:
      recovery: |
        class | allowable | rate
        All   | 930       | 0.1
      adjustments: |
        month   | class | oasca
        2027-01 | All   | 0.1

  - name: A doubtful period is computed, with a warning for each doubt
    source: >
      §5 takes the other rate of a class billed one way as zero, so revenue is 2 x 100. The cost is
      2 x 900 x 0.5. January precedes effectivity, and the period takes the law of its last day.
    run: recovery
    given:
      costs: |
        month            | as_total | input_kwh | sales_kwh | wheeled_kwh
        2026-01; 2026-03 | 1000     | 1000      | 900       | 5
      billed: |
        month            | class | per_kwh | per_kw | sales_kwh | demand_kw
        2026-01; 2026-03 | All   | 1       | 7      | 100       | 10
      classes: |
        class | basis | cp  | balance | recovery_kwh
        All   | kwh   | 0.5 | 0       | 1000
    warns:
      - gap-in-period
      - unused-billed-rate
      - unused-period-deductions
      - period-cp-sum
      - month-before-effectivity
      - month-in-transition
    expect:
      recovery: |
        class | allowable | revenue | rate | in_transition
        All   | 900       | 200     | 0.7  | true

  - name: Sales above input, and a true-up billed within its own period, are questioned
    source: 1,000 / 800 x 1,000 = 1,250, and (1,250 - 730) / 2,000 = 0.26.
    run: recovery
    given:
      costs: |
        month   | as_total | input_kwh | sales_kwh
        2026-07 | 1000     | 800       | 1000
      billed: *july
      classes: |
        class | basis | cp | balance | recovery_kwh | collect_from
        All   | kwh   | 1  | 0       | 2000         | 2026-07
    warns: [sales-above-input, early-collection]
    expect:
      recovery: |
        class | allowable | rate
        All   | 1250      | 0.26

  - name: A class that begins inside the period, and one that ends there
    source: >
      The allowable cost is 2,800, as in the first example. Homes (1,960 - 1,800) / 2,000. Chargers
      (560 - 500) / 1,000. Lamps are owed 300 - 280, and have no sales to refund it over.
    run: recovery
    given:
      costs: *costs
      billed: &changing_billed |
        month            | class    | per_kwh | sales_kwh
        2026-07; 2026-08 | Homes    | 1.5     | 600
        2026-07          | Lamps    | 1       | 300
        2026-08          | Chargers | 2       | 250
      classes: |
        class    | basis | cp  | balance | recovery_kwh | from    | until
        Homes    | kwh   | 0.7 | 0       | 2000         |         |
        Lamps    | kwh   | 0.1 | 0       |              |         | 2026-07
        Chargers | kwh   | 0.2 | 0       | 1000         | 2026-08 |
    warns: [ended-class]
    row_counts: {adjustments: 4}
    expect:
      recovery: |
        class    | revenue | to_collect | rate
        Homes    | 1800    | 160        | 0.08
        Lamps    | 300     | -20        |
        Chargers | 500     | 60         | 0.06
      adjustments: |
        month            | class    | oasca
        2026-09; 2026-10 | Chargers | 0.06

  - name: With gaps allowed, a month that a class lacks leaves only that class's true-up empty
    source: As above, but nothing says that two of the classes began or ended.
    run: recovery
    allow_gaps: true
    given:
      costs: *costs
      billed: *changing_billed
      classes: |
        class    | basis | cp  | balance | recovery_kwh
        Homes    | kwh   | 0.7 | 0       | 2000
        Lamps    | kwh   | 0.1 | 0       | 500
        Chargers | kwh   | 0.2 | 0       | 1000
    warns: [true-up-left-empty]
    expect:
      recovery: |
        class    | allowable | rate
        Homes    | 1960      | 0.08
        Lamps    | 280       |
        Chargers | 560       |

  # Refusals

  - name: Sales before a class's first month are refused
    source: §5, definition of TASCR_N
    run: recovery
    given:
      costs: *costs
      billed: |
        month            | class | per_kwh | sales_kwh
        2026-07; 2026-08 | All   | 1.5     | 1000
      classes: |
        class | basis | cp | balance | recovery_kwh | from
        All   | kwh   | 1  | 0       | 2000         | 2026-08
    refused: billed-outside-class
    naming: [All, 2026-07]

  - name: A billed month with no rate is refused
    source: §5, definition of TASCR_N
    run: recovery
    given:
      costs: *costs
      rates: |
        month   | class | per_kwh_before_oasca | per_kw_before_oasca
        2026-07 | All   | 1.3                  | 0
      billed: |
        month            | class | sales_kwh
        2026-07; 2026-08 | All   | 1000
      classes: *all
    refused: billed-without-rate
    naming: [All, 2026-08]

  - name: A billed rate that contradicts the rate before OASCA is refused
    source: §5, definition of ASCR_N,m
    run: recovery
    given:
      costs: *costs
      rates: *rates
      billed: &billed |
        month            | class | per_kwh | sales_kwh
        2026-07; 2026-08 | All   | 1.5     | 1000
      classes: *all
    refused: billed-rate-conflict

  - name: Zero sales to spread the true-up over are refused
    source: Formula 9 divides by them.
    run: recovery
    given:
      costs: *costs
      billed: *billed
      classes: |
        class | basis | cp | balance | recovery_kwh
        All   | kwh   | 1  | 0       | 0
    refused: zero-divisor
    naming: [All, recovery_kwh]

  - name: A month of zero energy input is refused
    source: AASC_N divides by it.
    run: recovery
    given:
      costs: |
        month   | as_total | input_kwh | sales_kwh
        2026-07 | 1000     | 0         | 900
      billed: *july
      classes: *all
    refused: zero-divisor
    naming: [2026-07, input_kwh]

  - name: Deductions above the gross figure are refused
    source: 1,000 - 1,001 is negative.
    run: recovery
    given:
      costs: |
        month   | as_total | gross_input_kwh | ssla_kwh | sales_kwh
        2026-07 | 1000     | 1000            | 1001     | 900
      billed: *july
      classes: *all
    refused: period-energy-conflict

  - name: A billed month without its cost is refused
    source: §5 sums cost and revenue over the same months.
    run: recovery
    given:
      costs: |
        month   | as_total | input_kwh | sales_kwh
        2026-07 | 1000     | 1000      | 900
      billed: *billed
      classes: *all
    refused: billed-without-cost
    naming: [2026-08]

  - name: A month's cost without its revenue is refused
    source: §5 sums cost and revenue over the same months.
    run: recovery
    given: {costs: *costs, billed: *july, classes: *all}
    refused: missing-row
    naming: [2026-08, All]

  - name: A billed class that is not listed is refused
    source: §5 computes the true-up for each class.
    run: recovery
    given:
      costs: *costs
      billed: |
        month            | class      | per_kwh | sales_kwh
        2026-07; 2026-08 | All; Other | 1.5     | 1000
      classes: *all
    refused: billed-without-class
    naming: [Other]
