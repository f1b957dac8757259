format: 1
regulation: Settlement of pumped-storage hydropower under the Green Energy Auction
about: The tables that go in and come out. The law itself is in the dated file beside this one.

indexes:
  facility:
    means: A plant of a winning bidder in the Green Energy Auction.
  award:
    means: A facility on the list of awards, which may name more facilities than a run settles.
  node:
    means: A market trading node.
  buyer:
    means: A customer who buys in the spot market.

tables:
  facilities[facility = award]:
    means: Each pumped-storage facility's award.
    columns:
      tariff:
        unit: PHP/kW/h
        minimum: 0 PHP/kW/h
        symbol: Non-FIT GET
        means: Its approved price for available capacity.
      pmax_kw: {unit: kW, minimum: 0 kW, symbol: Pmax, means: The most that all its units can give.}

  capacity[interval, facility]:
    means: What each facility offered, and what was scheduled, in each interval.
    rows: complete
    columns:
      nominated_kw:
        {unit: kW, means: "The capacity nominated. It may be negative, as when pumping."}
      unavailable_kw:
        {unit: kW, minimum: 0 kW, means: The capacity of the units that are out of service.}
      energy_kw:
        unit: kW
        minimum: 0 kW
        symbol: GSCEM
        means: Capacity scheduled in either market, with energy dispatched.
      reserve_kw:
        unit: kW
        minimum: 0 kW
        symbol: GSCRM
        means: Capacity scheduled as reserve, with no energy dispatched.
      reserve_amount:
        {unit: PHP, symbol: RTA-PSH, means: The reserve trading amount.}

  nodes[interval, node]:
    means: The energy sold and bought at each of the facilities' nodes.
    rows: complete
    columns:
      facility: {type: facility, means: The facility that the node is assigned to.}
      fedp:     {unit: PHP/MWh, symbol: FEDP, means: The final energy dispatch price.}
      gesq:     {unit: MWh, symbol: GESQ, means: The energy generated.}
      fecp:     {unit: PHP/MWh, symbol: FECP, means: The final energy consumption price.}
      gecsq:    {unit: MWh, symbol: GECSQ, means: "The energy consumed, as a positive number."}

  buyers[billing_month, buyer]:
    means: What each buyer bought in each billing month.
    columns:
      gesq: {unit: MWh, minimum: 0 MWh, symbol: GESQ_c, means: Its gross energy settlement quantity.}
      grsq:
        unit: MWh
        minimum: 0 MWh
        optional: true
        symbol: GRSQ_c
        means: >
          Its gross reserve settlement quantity, which only pumped storage needs. The text writes the unit
          as MW/h; only the proportions matter.

  amounts[billing_month, facility]:
    means: Each geothermal or impounding hydro facility's amounts for the billing month.
    columns:
      gea_amount:
        unit: PHP
        minimum: 0 PHP
        symbol: Total GEA Amount
        means: What its tariff entitles it to.
      trading_amount: {unit: PHP, symbol: Energy Trading Amount, means: What its energy earned in the market.}

rows:
  settled[billing_month, facility]:
    means: A pumped-storage facility is settled in the billing months in which it has intervals.
    where: count(given(capacity) over interval by billing_month) > 0

calculations:
  settlement:
    means: What each pumped-storage facility is paid, and each buyer's share of the shortfall or flowback.
    inputs: [facilities, capacity, nodes, buyers]
    outputs:
      totals[billing_month, facility]:
        means: Each facility's month. A negative pool is collected from buyers; a positive one flows back.
        summary: true
        columns:
          gea_amount: total_gea_amount
          trading_amount: total_trading_amount
          energy_pool: energy_pool
          reserve_pool: reserve_pool
          unallocated: unallocated
          outcome: outcome
          energy_trading_amount: total_energy_amount
          reserve_trading_amount: total_reserve_amount
          revenue: revenue
      allocations[billing_month, facility, buyer]:
        means: Each buyer's share of each pool.
        columns:
          energy_amount: energy_allocation
          reserve_amount: reserve_allocation
      intervals[interval, facility]:
        means: The working for each interval, rounded only as it is written.
        columns:
          available_kw: available_capacity
          gea_amount: interval_gea_amount
          trading_amount: interval_trading_amount
          energy_part: energy_part
          reserve_part: reserve_part
          counted: is_counted

  geothermal_hydro:
    means: The same for geothermal and impounding hydro, from each facility's monthly amounts.
    inputs: [amounts, buyers]
    using:
      total_gea_amount: stated_gea_amount
      total_trading_amount: stated_trading_amount
      monthly_difference: whole_difference
      energy_pool: whole_difference
    outputs:
      totals[billing_month, facility]:
        means: Each facility's month. A negative pool is collected from buyers; a positive one flows back.
        summary: true
        columns:
          gea_amount: stated_gea_amount
          trading_amount: stated_trading_amount
          energy_pool: whole_difference
          outcome: outcome
          revenue: revenue
      allocations[billing_month, facility, buyer]:
        means: Each buyer's share of the pool.
        columns:
          energy_amount: energy_allocation
