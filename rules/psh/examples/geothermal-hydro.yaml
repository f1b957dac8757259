format: 1
written_for: 2024-draft-circular
examples:
  - name: The whole difference is shared by energy bought
    source: §§7.2 and 7.3. Thirds of -100 and of 200; the spare centavo goes to the larger remainder.
    run: geothermal_hydro
    include_drafts: true
    given:
      amounts: &amounts |
        billing_month | facility | gea_amount | trading_amount
        2026-07       | Springs  | 1000       | 900
        2026-07       | Dam      | 1000       | 1200
      buyers: |
        billing_month | buyer | gesq
        2026-07       | A     | 1
        2026-07       | B     | 2
    warns: [inferred]
    expect:
      totals: |
        billing_month | facility | energy_pool | outcome   | revenue
        2026-07       | Springs  | -100        | shortfall | 1000
        2026-07       | Dam      | 200         | flowback  | 1000
      allocations: |
        billing_month | facility | buyer | energy_amount
        2026-07       | Springs  | A     | -33.33
        2026-07       | Springs  | B     | -66.67
        2026-07       | Dam      | A     | 66.67
        2026-07       | Dam      | B     | 133.33

  - name: A difference with no buyer quantity is refused
    source: §7.2 collects from the buyers.
    run: geothermal_hydro
    include_drafts: true
    given:
      amounts: *amounts
      buyers: |
        billing_month | buyer | gesq
        2026-07       | A     | 0
    refused: energy-pool-without-buyers
    naming: [Springs, 2026-07]

  - name: An amount in thousands is questioned
    source: §7. A month's energy does not earn a thousandth of its tariff.
    run: geothermal_hydro
    include_drafts: true
    given:
      amounts: |
        billing_month | facility | gea_amount | trading_amount
        2026-07       | Springs  | 90000000   | 85000
      buyers: |
        billing_month | buyer | gesq
        2026-07       | A     | 1
    warns: [amounts-far-apart]
