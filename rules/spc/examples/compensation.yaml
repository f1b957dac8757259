format: 1
written_for: 2025-res-26
examples:
  - name: The eligible technologies change twice
    source: >
      The recital on 18 July 2022, and resolving clause 2. 800 + 100 - 700 = 200.
    run: compensation
    given:
      claims: |
        claim | date       | technology  | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2014-06-01 | oil         | yes        | yes      | 9000          | 800       | 100      | 700
        B     | 2022-07-17 | coal        | yes        | yes      | 9000          | 800       | 100      | 700
        C     | 2022-07-18 | coal        | yes        | yes      | 9000          | 800       | 100      | 700
        D     | 2022-07-18 | lng         | yes        | yes      | 9000          | 800       | 100      | 700
        E     | 2022-07-18 | hydro       | yes        | yes      | 9000          | 800       | 100      | 700
        F     | 2025-12-10 | geothermal  | yes        | yes      | 9000          | 800       | 100      | 700
        G     | 2025-12-11 | geothermal  | yes        | yes      | 9000          | 800       | 100      | 700
        H     | 2025-12-11 | natural_gas | yes        | yes      | 9000          | 800       | 100      | 700
        I     | 2025-12-11 | lng         | yes        | yes      | 9000          | 800       | 100      | 700
    expect:
      compensation: |
        claim         | eligible | amount | reason
        A; C; D; F; I | true     | 200    | Granted
        B; E; G; H    | false    | 0      | Technology not eligible on that date

  - name: Each refusal has its reason, and no amount is negative
    source: >
      Art. IV §§1 to 3. The marginal cost must exceed 7,423.
    run: compensation
    given:
      claims: |
        claim | date       | technology | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2026-03-01 | oil        | no         | yes      | 9000          | 800       | 100      | 700
        B     | 2026-03-01 | oil        | yes        | no       | 9000          | 800       | 100      | 700
        C     | 2026-03-01 | oil        | yes        | yes      | 7423          | 800       | 100      | 700
        D     | 2026-03-01 | oil        | yes        | yes      | 7423.01       | 800       | 100      | 700
        E     | 2026-03-01 | oil        | yes        | yes      | 9000          | 800       | 100      | 950
    expect:
      compensation: |
        claim | eligible | amount | reason
        A     | false    | 0      | The cap was not on
        B     | false    | 0      | Costs not verified
        C     | false    | 0      | Marginal cost not above the cap
        D     | true     | 200    | Granted
        E     | true     | 0      | The settlement covered the costs

  - name: A claim past the review date gets a warning
    source: >
      Art. V §1.
    run: compensation
    warns: [review-is-not-overdue-for-claim]
    given:
      claims: |
        claim | date       | technology | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2030-11-27 | oil        | yes        | yes      | 9000          | 800       | 100      | 700
    expect:
      compensation: |
        claim | amount
        A     | 200

  - name: The test of marginal cost begins with Resolution No. 26
    source: >
      Its recital brings the test in as a new limit. 5,000 is below both caps, and 800 + 100 - 700 = 200.
    run: compensation
    given:
      claims: |
        claim | date       | technology | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2023-04-01 | coal       | yes        | yes      | 5000          | 800       | 100      | 700
        B     | 2025-12-10 | oil        | yes        | yes      |               | 800       | 100      | 700
        C     | 2025-12-11 | oil        | yes        | yes      | 5000          | 800       | 100      | 700
    expect:
      compensation: |
        claim | amount | reason
        A; B  | 200    | Granted
        C     | 0      | Marginal cost not above the cap

  - name: From then a claim needs its marginal cost
    source: >
      Art. IV §1.
    run: compensation
    refused: blank
    naming: [marginal_cost]
    given:
      claims: |
        claim | date       | technology | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2025-12-11 | oil        | yes        | yes      |               | 800       | 100      | 700

  - name: A settlement typed as a deduction is pointed out
    source: Art. IV §2 deducts it already. 1,000 + 100 - (-700) = 1,800.
    run: compensation
    warns: [settlement-is-positive]
    given:
      claims: |
        claim | date       | technology | was_capped | verified | marginal_cost | fuel_cost | vom_cost | settled
        A     | 2026-01-15 | oil        | yes        | yes      | 11000         | 1000      | 100      | (700)
    expect:
      compensation: |
        claim | amount
        A     | 1800
