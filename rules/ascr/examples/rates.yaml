format: 1
written_for: 2026-res-04
examples:
  - name: Formulas 3.A, 3.B and 3.C
    source: >
      500,000 / 800,000 = 0.625. 200,000 / (2,000 x 1.25) = 80.
      (300,000 - 400,000 x 0.15) / (2,000 x 1.2) = 100.
    run: rates
    given:
      costs: &june |
        month   | as_total
        2026-06 | 1000000
      classes: &classes |
        month   | class       | basis | cp  | input_kwh | sales_kwh | demand_kw | u    | tkr
        2026-06 | Residential | kwh   | 0.5 | 800000    |           |           |      |
        2026-06 | Industrial  | kw    | 0.2 |           |           | 2000      | 0.25 |
        2026-06 | Commercial  | both  | 0.3 |           | 400000    | 2000      | 0.2  | 0.15
    row_counts: {rates: 3}
    expect:
      rates: |
        month   | class       | per_kwh | per_kw | in_transition
        2026-07 | Residential | 0.625   | 0      | false
        2026-07 | Industrial  | 0       | 80     | false
        2026-07 | Commercial  | 0.15    | 100    | false

  - name: OASCA goes to the rate per kW wherever a class has one
    source: §3, item 3.2.3 keeps the rate per kWh constant. The rates above, plus each adjustment.
    run: rates
    given:
      costs: *june
      classes: *classes
      adjustments: |
        month   | class       | oasca
        2026-07 | Residential | -0.025
        2026-07 | Industrial  | 1.5
        2026-07 | Commercial  | 2
    expect:
      rates: |
        month   | class       | per_kwh | per_kw | per_kwh_before_oasca | per_kw_before_oasca
        2026-07 | Residential | 0.6     | 0      | 0.625                | 0
        2026-07 | Industrial  | 0       | 81.5   | 0                    | 80
        2026-07 | Commercial  | 0.15    | 102    | 0.15                 | 100

  - name: December's cost is billed in January, and a half rounds away from zero
    source: 200,010 / 200,000 = 1.00005
    run: rates
    given:
      costs: |
        month   | as_total
        2026-12 | 200010
      classes: |
        month   | class | basis | cp | input_kwh
        2026-12 | All   | kwh   | 1  | 200000
    expect:
      rates: |
        month   | class | per_kwh
        2027-01 | All   | 1.0001

  - name: Energy input from its parts
    source: 1,000,000 / (900,000 - 10,000 - 20,000 - 30,000 - 40,000) = 1.25
    run: rates
    given:
      costs: *june
      classes: |
        month   | class | basis | cp | gross_input_kwh | ssla_kwh | export_kwh | special_kwh | resale_kwh
        2026-06 | All   | kwh   | 1  | 900000          | 10000    | 20000      | 30000       | 40000
    expect:
      rates: |
        month   | class | per_kwh
        2026-07 | All   | 1.25

  - name: The billed month decides the version, and the transition ends on 15 May
    source: >
      §§9 and 14. January's cost is billed in February. The ninetieth day after 14 February is 15 May, so
      compliance is mandatory from the 16th, and half of May is in the transition.
    run: rates
    given:
      costs: |
        month              | as_total
        2026-01 to 2026-05 | 100
      classes: |
        month              | class | basis | cp | input_kwh
        2026-01 to 2026-05 | All   | kwh   | 1  | 100
    warns: [rate-in-transition, provisional-date]
    naming: [2026-05-16]
    expect:
      rates: |
        month              | class | per_kwh | in_transition
        2026-02 to 2026-05 | All   | 1       | true
        2026-06            | All   | 1       | false

  - name: A class that ends and one that begins have rates only for their own months
    source: Formula 3.A. 900 x 0.6 / 1,000, 900 x 0.4 / 400, 1,200 x 0.75 / 1,000 and 1,200 x 0.25 / 600.
    run: rates
    given:
      costs: |
        month   | as_total
        2026-08 | 900
        2026-09 | 1200
      classes: &changing |
        month   | class    | basis | cp   | input_kwh
        2026-08 | Homes    | kwh   | 0.6  | 1000
        2026-08 | Lamps    | kwh   | 40%  | 400
        2026-09 | Homes    | kwh   | 0.75 | 1000
        2026-09 | Chargers | kwh   | 0.25 | 600
    row_counts: {rates: 4}
    expect:
      rates: |
        month   | class    | per_kwh
        2026-09 | Homes    | 0.54
        2026-09 | Lamps    | 0.9
        2026-10 | Homes    | 0.9
        2026-10 | Chargers | 0.5

  - name: With gaps allowed, a month without its cost leaves only its own rates empty
    source: As above, without September's cost.
    run: rates
    allow_gaps: true
    given:
      costs: |
        month   | as_total
        2026-08 | 900
      classes: *changing
    warns: [rates-left-empty]
    expect:
      rates: |
        month   | class           | per_kwh
        2026-09 | Homes           | 0.54
        2026-10 | Homes; Chargers |

  # Warnings

  - name: A cost in thousands of pesos is questioned
    source: Formulas 3.A and 3.B. 500 / 800,000 = 0.000625, and 200 / 2,500 = 0.08.
    run: rates
    given:
      costs: |
        month   | as_total
        2026-06 | 1000
      classes: *classes
    warns: [implausible-cost-per-kwh, implausible-cost-per-kw]
    expect:
      rates: |
        month   | class       | per_kwh | per_kw
        2026-07 | Residential | 0.0006  | 0
        2026-07 | Industrial  | 0       | 0.08

  - name: CP factors that do not sum to 1 are used, with a warning
    source: 1,000,000 x 0.9 / 900,000 = 1
    run: rates
    given:
      costs: *june
      classes: |
        month   | class | basis | cp  | input_kwh
        2026-06 | All   | kwh   | 0.9 | 900000
    warns: [cp-sum]
    expect:
      rates: |
        month   | class | per_kwh
        2026-07 | All   | 1

  - name: A cost and an adjustment for months that are not billed are named
    source: §3. The adjustment is for June, but June's data is billed in July.
    run: rates
    given:
      costs: |
        month            | as_total
        2025-06; 2026-06 | 1000000
      classes: *classes
      adjustments: |
        month   | class       | oasca
        2026-06 | Residential | 1
    warns: [unused-cost, unused-adjustment]
    expect:
      rates: |
        month   | class       | per_kwh
        2026-07 | Residential | 0.625

  - name: Deductions beside a net figure are not taken twice
    source: 1,000,000 / 800,000 = 1.25
    run: rates
    given:
      costs: *june
      classes: |
        month   | class | basis | cp | input_kwh | ssla_kwh
        2026-06 | All   | kwh   | 1  | 800000    | 10000
    warns: [unused-class-deductions]
    expect:
      rates: |
        month   | class | per_kwh
        2026-07 | All   | 1.25

  - name: A tkr that collects more than the class's cost makes the rate per kW negative
    source: Formula 3.C. (1,000,000 - 2,000,000 x 0.8) / (2,000 x 1.2) = -250.
    run: rates
    given:
      costs: *june
      classes: |
        month   | class | basis | cp | sales_kwh | demand_kw | u   | tkr
        2026-06 | All   | both  | 1  | 2000000   | 2000      | 0.2 | 0.8
    warns: [negative-rate]
    expect:
      rates: |
        month   | class | per_kwh | per_kw
        2026-07 | All   | 0.8     | -250

  - name: A u of 4, and a tkr for a class billed per kW alone, are questioned
    source: Formula 3.B. 1,000,000 / (2,000 x 5) = 100.
    run: rates
    given:
      costs: *june
      classes: |
        month   | class | basis | cp | demand_kw | u | tkr
        2026-06 | All   | kw    | 1  | 2000      | 4 | 0.15
    warns: [implausible-u, unused-tkr]
    expect:
      rates: |
        month   | class | per_kwh | per_kw
        2026-07 | All   | 0       | 100

  # Refusals

  - name: A month billed before effectivity is refused
    source: §14. December's cost would be billed in January.
    run: rates
    given:
      costs: |
        month   | as_total
        2025-12 | 100
      classes: |
        month   | class | basis | cp | input_kwh
        2025-12 | All   | kwh   | 1  | 100
    refused: no-version
    naming: [2026-02-14]

  - name: A CP factor typed as a bare percentage is refused
    source: §3. CP_N is a ratio.
    run: rates
    given:
      costs: *june
      classes: |
        month   | class | basis | cp  | input_kwh
        2026-06 | Homes | kwh   | 100 | 800000
    refused: out-of-range
    naming: [percentage]

  - name: Zero energy input is refused
    source: Formula 3.A divides by it.
    run: rates
    given:
      costs: *june
      classes: |
        month   | class       | basis | cp | input_kwh
        2026-06 | Residential | kwh   | 1  | 0
    refused: zero-divisor
    naming: [Residential, input_kwh]

  - name: Zero billing demand is refused
    source: Formula 3.B divides by it.
    run: rates
    given:
      costs: *june
      classes: |
        month   | class      | basis | cp | demand_kw | u
        2026-06 | Industrial | kw    | 1  | 0         | 0.1
    refused: zero-divisor
    naming: [Industrial, demand_kw]

  - name: A month without its cost is refused
    source: §3 needs AS_Total.
    run: rates
    given:
      costs: |
        month   | as_total
        2026-07 | 1000000
      classes: *classes
    refused: month-without-cost
    naming: [2026-06, as_total]

  - name: A class billed per kWh needs its energy input
    source: Formula 3.A
    run: rates
    given:
      costs: *june
      classes: |
        month   | class       | basis | cp | sales_kwh
        2026-06 | Residential | kwh   | 1  | 800000
    refused: class-without-energy
    naming: [Residential, input_kwh]

  - name: A class billed per kW needs u
    source: Formula 3.B
    run: rates
    given:
      costs: *june
      classes: |
        month   | class      | basis | cp | demand_kw | u
        2026-06 | Industrial | kw    | 1  | 2000      |
    refused: blank
    naming: [Industrial, "`u`"]

  - name: A class billed both ways needs its rate per kWh
    source: Formula 3.C
    run: rates
    given:
      costs: *june
      classes: |
        month   | class      | basis | cp | sales_kwh | demand_kw | u
        2026-06 | Commercial | both  | 1  | 400000    | 2000      | 0.2
    refused: missing-column
    naming: [Commercial, tkr]

  - name: A net figure that its parts contradict is refused
    source: 900,000 - 10,000 is not 800,000.
    run: rates
    given:
      costs: *june
      classes: |
        month   | class | basis | cp | input_kwh | gross_input_kwh | ssla_kwh
        2026-06 | All   | kwh   | 1  | 800000    | 900000          | 10000
    refused: class-input-conflict

  - name: Adjustments under another heading are refused
    source: §3. Every class would otherwise be billed without its adjustment.
    run: rates
    given:
      costs: *june
      classes: *classes
      adjustments: |
        month   | class       | rate
        2026-07 | Residential | 0.01
    refused: missing-column
    naming: [oasca]

  - name: An adjustment for a misspelt class is refused
    source: §3. Residential would otherwise be billed without it.
    run: rates
    given:
      costs: *june
      classes: *classes
      adjustments: |
        month   | class      | oasca
        2026-07 | Residental | 0.01
    refused: adjustment-without-class
    naming: [Residental]
