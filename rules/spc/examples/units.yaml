format: 1
written_for: 2025-res-26
examples:
  - name: One region's prices are in PHP/kWh
    source: >
      4.5 stands for 4,500.
    run: prices
    warns: [prices-are-plausible]
    naming: [VISAYAS]
    given:
      dispatch: |
        interval                                          | resource | region  | price | mw
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | A        | LUZON   | 4500  | 900
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | B        | VISAYAS | 4.5   | 200

  - name: One region's output is in kW
    source: >
      200,000 stands for 200.
    run: prices
    warns: [generation-is-plausible, generation-is-in-one-unit]
    given:
      dispatch: |
        interval                                          | resource | region  | price | mw
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | A        | LUZON   | 4500  | 900
        2026-03-01 01:00 to 2026-03-01 02:00 every 60 min | B        | VISAYAS | 4500  | 200000

  - name: A marginal cost is in PHP/kWh
    source: >
      12.5 stands for 12,500.
    run: compensation
    warns: [marginal-cost-is-plausible]
    given:
      claims: |
        claim | date       | technology | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2026-03-01 | oil        | yes        | yes      | 12.5          | 900000    | 80000    | 700000

  - name: A settlement is in thousands of pesos
    source: >
      700 stands for 700,000.
    run: compensation
    warns: [amounts-are-plausible]
    given:
      claims: |
        claim | date       | technology | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2026-03-01 | oil        | yes        | yes      | 12500         | 900000    | 80000    | 700

  - name: A class's price is in PHP/kWh, and a day's load in GW
    source: >
      7.7 stands for 7,700, and 13 for 13,000.
    run: parameters_from_averages
    as_of: 2026-01-01
    warns: [class-price-is-plausible, load-is-plausible]
    given:
      classes: |
        class                           | hours | lwap
        first_off_peak; second_off_peak | 6     | 4000
        peak                            | 6     | 7.7
        spike                           | 6     | 9000
      loads: |
        weekday                                                | load
        Monday; Tuesday; Wednesday; Thursday; Friday; Saturday | 14000
        Sunday                                                 | 13
