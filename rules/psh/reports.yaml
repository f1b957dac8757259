format: 1
about: How the results are presented. Nothing here changes a figure.

reports:
  settlement_charts:
    title: Settlement of pumped storage
    in: settlement
    charts:
      What is owed against what the market paid:
        means: Buyers make up a shortfall, and an excess flows back to them.
        table: totals
        along: facility
        values: {gea_amount: GEA amount, trading_amount: Trading amount}
      Each buyer's share:
        means: A negative share is collected from the buyer; a positive one flows back.
        table: allocations
        along: buyer
        values: {energy_amount: Energy, reserve_amount: Reserve}
      Interval by interval:
        table: intervals
        along: interval
        values: {gea_amount: GEA amount, trading_amount: Trading amount}

  geothermal_hydro_charts:
    title: Settlement of geothermal and impounding hydro
    in: geothermal_hydro
    charts:
      What is owed against what the market paid:
        table: totals
        along: facility
        values: {gea_amount: GEA amount, trading_amount: Trading amount}
