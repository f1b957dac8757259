format: 1
written_for: 2026-res-04
examples:

  # A consumer's bill

  - name: The line holds the charge and its VAT
    source: >
      §7. 201 x 0.585 = 117.585. 1,000 x 0.12 + 10 x 141.5094 = 1,535.094. 100 x 150 = 15,000, of which
      12,000 bears VAT.
    run: line_item
    given:
      rates: &rates |
        month   | class       | per_kwh | per_kw
        2026-07 | Residential | 0.585   | 0
        2026-07 | Commercial  | 0.12    | 141.5094
        2026-07 | Industrial  | 0       | 150
      usage: |
        month   | consumer | class       | kwh  | demand_kw | zero_rated_share
        2026-07 | House    | Residential | 201  |           | 0%
        2026-07 | Shop     | Commercial  | 1000 | 10        | 0%
        2026-07 | Mill     | Industrial  |      | 100       | 20%
    expect:
      line_items: |
        month   | consumer | charge  | vat    | total
        2026-07 | House    | 117.59  | 14.11  | 131.70
        2026-07 | Shop     | 1535.09 | 184.21 | 1719.30
        2026-07 | Mill     | 15000   | 1440   | 16440

  - name: A consumer whose class has no rate that month is refused
    source: §7
    run: line_item
    given:
      rates: *rates
      usage: |
        month   | consumer | class       | kwh
        2026-08 | House    | Residential | 201
    refused: consumer-without-rate
    naming: [House, 2026-08]

  - name: With gaps allowed, only that consumer's line is empty
    source: §7. 200 x 0.585 = 117.
    run: line_item
    allow_gaps: true
    given:
      rates: *rates
      usage: |
        month            | consumer | class       | kwh
        2026-07; 2026-08 | House    | Residential | 200
    warns: [line-left-empty]
    expect:
      line_items: |
        month   | consumer | charge
        2026-07 | House    | 117
        2026-08 | House    |

  - name: A bare zero-rated share below 1 is refused
    source: It could be 0.2% or a fifth.
    run: line_item
    given:
      rates: *rates
      usage: |
        month   | consumer | class       | kwh | zero_rated_share
        2026-07 | House    | Residential | 200 | 0.2
    refused: ambiguous-number

  - name: A consumer billed per kW needs a billing demand
    source: §7
    run: line_item
    given:
      rates: *rates
      usage: |
        month   | consumer | class      | kwh
        2026-07 | Shop     | Commercial | 1000
    refused: missing-column
    naming: [Shop, demand_kw]

  # The grid operator's bill

  - name: The sample bill, from its rates
    source: >
      NGCP's note, bill page 4. 1.6956 x 7,415 = 12,572.874, of which 32.87% is 4,132.70. The due date is
      made up; it is a Tuesday.
    run: grid_bill
    given:
      charges: &sample |
        month   | customer | source | reserve      | rate   | determinant | renewable_share
        2026-07 | Utility  | ASPA   | Regulating   | 1.3613 | 7415        | 0%
        2026-07 | Utility  | ASPA   | Contingency  | 1.6956 | 7415        | 32.87%
        2026-07 | Utility  | ASPA   | Dispatchable | 1.7796 | 7415        | 0%
        2026-07 | Utility  | AS-RM  | Regulating   | 5.8887 | 7415        | 0%
        2026-07 | Utility  | AS-RM  | Contingency  | 1.0861 | 7415        | 0%
        2026-07 | Utility  | AS-RM  | Dispatchable | 0.0011 | 7415        | 0%
      bills: |
        month   | customer | due_date
        2026-07 | Utility  | 2026-08-25
    expect:
      lines: |
        month   | customer | source | reserve     | amount   | zero_rated | vatable  | vat     | total
        2026-07 | Utility  | ASPA   | Contingency | 12572.87 | 4132.70    | 8440.17  | 1012.82 | 13585.69
        2026-07 | Utility  | AS-RM  | Regulating  | 43664.71 | 0          | 43664.71 | 5239.77 | 48904.48
      subtotals: |
        month   | customer | source | amount   | vat
        2026-07 | Utility  | ASPA   | 35862.64 | 3807.59
        2026-07 | Utility  | AS-RM  | 51726.30 | 6207.16
      totals: |
        month   | customer | amount   | vat_exempt | vat      | total    | pay_by     | cutoff
        2026-07 | Utility  | 87588.94 | 0          | 10014.75 | 97603.69 | 2026-08-25 |

  - name: A renewable share is read as the bill prints it
    source: >
      NGCP's note, bill page 4, prints shares as percentages with two places and no sign. Each line is 2,000.
    run: grid_bill
    given:
      charges: |
        month   | customer | source | reserve      | rate | determinant | renewable_share
        2026-07 | Utility  | ASPA   | Regulating   | 2    | 1000        | 41.25
        2026-07 | Utility  | ASPA   | Contingency  | 2    | 1000        | 100.00
        2026-07 | Utility  | ASPA   | Dispatchable | 2    | 1000        | 0.00
        2026-07 | Utility  | AS-RM  | Regulating   | 2    | 1000        | 0.60%
        2026-07 | Utility  | AS-RM  | Contingency  | 2    | 1000        | 41.25%
        2026-07 | Utility  | AS-RM  | Dispatchable | 2    | 1000        | 1.01
      bills: &july |
        month   | customer | due_date
        2026-07 | Utility  | 2026-08-25
    expect:
      lines: |
        month   | customer | source | reserve      | zero_rated
        2026-07 | Utility  | ASPA   | Regulating   | 825
        2026-07 | Utility  | ASPA   | Contingency  | 2000
        2026-07 | Utility  | ASPA   | Dispatchable | 0
        2026-07 | Utility  | AS-RM  | Regulating   | 12
        2026-07 | Utility  | AS-RM  | Contingency  | 825
        2026-07 | Utility  | AS-RM  | Dispatchable | 20.20

  - name: A bare figure with more places than the bill prints is a share of one
    source: NGCP's note, bill page 4. 41.25% of 2,000.
    run: grid_bill
    given:
      charges: |
        month   | customer | source | reserve    | rate | determinant | renewable_share
        2026-07 | Utility  | ASPA   | Regulating | 2    | 1000        | 0.4125
      bills: *july
    expect:
      totals: |
        month   | customer | zero_rated
        2026-07 | Utility  | 825

  - name: Beside a bare percentage, that figure is refused
    source: The column is then not one of shares of one.
    run: grid_bill
    given:
      charges: |
        month   | customer | source | reserve    | rate | determinant | renewable_share
        2026-07 | Utility  | ASPA   | Regulating | 2    | 1000        | 0.4125
        2026-07 | Utility  | AS-RM  | Regulating | 2    | 1000        | 41.25
      bills: *july
    refused: ambiguous-number

  - name: A bare 0.60 is refused, since it could be 0.6% or 60%
    source: NGCP's note, bill page 4
    run: grid_bill
    given:
      charges: |
        month   | customer | source | reserve    | rate | determinant | renewable_share
        2026-07 | Utility  | ASPA   | Regulating | 2    | 1000        | 0.60
      bills: *july
    refused: ambiguous-number
    naming: [renewable_share]

  - name: A due date on a weekend or holiday moves back to noon of the working day before
    source: >
      Rule F5.1 of the OATS Rules. 25 April 2026 is a Saturday. 31 August is National Heroes Day, a Monday.
      23 August is a Sunday, and Friday the 21st is Ninoy Aquino Day.
    run: grid_bill
    given:
      charges: |
        month   | customer | source | reserve    | rate | determinant | renewable_share
        2026-03 | A        | ASPA   | Regulating | 1    | 100         | 0%
        2026-07 | A; B     | AS-RM  | Regulating | 1    | 100         | 100%
      bills: |
        month   | customer | due_date
        2026-03 | A        | 2026-04-25
        2026-07 | A        | 2026-08-31
        2026-07 | B        | 2026-08-23
    warns: [short-bill, month-in-transition]
    expect:
      totals: |
        month   | customer | total | pay_by     | cutoff           | in_transition
        2026-03 | A        | 112   | 2026-04-24 | 2026-04-24 12:00 | true
        2026-07 | A        | 100   | 2026-08-28 | 2026-08-28 12:00 | false
        2026-07 | B        | 100   | 2026-08-20 | 2026-08-20 12:00 | false

  - name: A due date before the month billed is questioned
    source: Annex A-1. The year is mistyped.
    run: grid_bill
    given:
      charges: *sample
      bills: |
        month   | customer | due_date
        2026-07 | Utility  | 2025-08-26
    warns: [early-due-date]

  - name: Charges without a bill are refused
    source: Annex A-1
    run: grid_bill
    given:
      charges: *sample
      bills: |
        month   | customer | due_date
        2026-08 | Utility  | 2026-09-25
    refused: line-without-bill

  - name: A bill without charges is refused
    source: Annex A-1
    run: grid_bill
    given:
      charges: *sample
      bills: |
        month   | customer       | due_date
        2026-07 | Utility; Other | 2026-08-25
    refused: bill-without-lines
    naming: [Other]

  # The reconciliation

  - name: The sample bill's printed lines total 97,603.67, and seven figures differ from its rates
    source: NGCP's note, bill pages 3 and 4.
    run: reconciliation
    given:
      charges: *sample
      printed: |
        month   | customer | source | reserve      | amount   | zero_rated | vatable  | vat     | total
        2026-07 | Utility  | ASPA   | Regulating   | 10094.04 | 0.00       | 10094.04 | 1211.29 | 11305.33
        2026-07 | Utility  | ASPA   | Contingency  | 12572.88 | 4133.12    | 8439.76  | 1012.78 | 13585.66
        2026-07 | Utility  | ASPA   | Dispatchable | 13195.73 | 0.00       | 13195.73 | 1583.49 | 14779.22
        2026-07 | Utility  | AS-RM  | Regulating   | 43664.71 | 0.00       | 43664.71 | 5239.77 | 48904.48
        2026-07 | Utility  | AS-RM  | Contingency  | 8053.43  | 0.00       | 8053.43  | 966.41  | 9019.84
        2026-07 | Utility  | AS-RM  | Dispatchable | 8.16     | 0.00       | 8.16     | 0.98    | 9.14
    warns: [bill-differs]
    row_counts: {differences: 7}
    expect:
      costs: |
        month   | customer | aspa     | reserve_market | as_total | vat      | total    | supporting_data_due
        2026-07 | Utility  | 35862.65 | 51726.30       | 87588.95 | 10014.72 | 97603.67 | 2026-08-15
      differences: |
        month   | customer | source | reserve     | figure     | printed  | recomputed | difference
        2026-07 | Utility  | ASPA   | Regulating  | vat        | 1211.29  | 1211.28    | 0.01
        2026-07 | Utility  | ASPA   | Regulating  | total      | 11305.33 | 11305.32   | 0.01
        2026-07 | Utility  | ASPA   | Contingency | amount     | 12572.88 | 12572.87   | 0.01
        2026-07 | Utility  | ASPA   | Contingency | zero_rated | 4133.12  | 4132.70    | 0.42
        2026-07 | Utility  | ASPA   | Contingency | vatable    | 8439.76  | 8440.17    | -0.41
        2026-07 | Utility  | ASPA   | Contingency | vat        | 1012.78  | 1012.82    | -0.04
        2026-07 | Utility  | ASPA   | Contingency | total      | 13585.66 | 13585.69   | -0.03
      subtotals: |
        month   | customer | source | figure | printed  | difference
        2026-07 | Utility  | ASPA   | total  | 39670.21 | -0.02
        2026-07 | Utility  | AS-RM  | total  | 57933.46 | 0
      totals: |
        month   | customer | figure | printed  | recomputed
        2026-07 | Utility  | total  | 97603.67 | 97603.69

  - name: Bills that agree with their rates have no differences
    source: 2 x 100 = 200, half of it zero-rated, so the VAT is 12. December's data is due in January.
    run: reconciliation
    given:
      charges: |
        month   | customer | source | reserve    | rate | determinant | renewable_share
        2026-11 | A        | ASPA   | Regulating | 2    | 100         | 50%
        2026-12 | B        | AS-RM  | Regulating | 2    | 100         | 50%
      printed: &printed |
        month   | customer | source | reserve    | amount | zero_rated | vatable | vat | total
        2026-11 | A        | ASPA   | Regulating | 200    | 100        | 100     | 12  | 212
        2026-12 | B        | AS-RM  | Regulating | 200    | 100        | 100     | 12  | 212
    row_counts: {costs: 2, differences: 0, totals: 10}
    expect:
      costs: |
        month   | customer | aspa | reserve_market | as_total | supporting_data_due
        2026-11 | A        | 200  | 0              | 200      | 2026-12-15
        2026-12 | B        | 0    | 200            | 200      | 2027-01-15

  - name: A line in only one of the tables is refused
    source: §4, item 3.3(iv)
    run: reconciliation
    given: {charges: *sample, printed: *printed}
    refused: unmatched-line
