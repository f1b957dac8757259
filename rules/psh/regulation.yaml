format: 1
regulation: Settlement of pumped-storage hydropower under the Green Energy Auction
about: The tables that go in and come out. The law itself is in the dated folder beside this one.

indexes:
  facility:
    means: A plant of a winning bidder in the Green Energy Auction.
  award:
    means: A facility on the list of awards, which may name more facilities than a run settles.
  node:
    means: A market trading node.
  resource:
    means: Any of the market's nodes, as the operator's files name it.
  settlement_interval:
    type: interval
    lasts: settlement_interval_length
    from: settlement_interval_of
    means: The interval h for which §8 states each amount, named by the time at which it ends.
  buyer:
    means: A customer who buys in the spot market.

tables:
  facilities[facility = award]:
    means: Each pumped-storage facility's award. A new tariff or Pmax takes a new row.
    spans: dates
    columns:
      tariff:
        unit: PHP/kW/h
        minimum: 0 PHP/kW/h
        symbol: Non-FIT GET
        means: Its approved price for available capacity.
      pmax_kw: {unit: kW, minimum: 0 kW, symbol: Pmax, means: The most that all its units can give.}

  capacity[interval, facility]:
    means: What each facility offered, and what was scheduled, in each interval.
    rows: gappy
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
    rows: gappy
    columns:
      facility: {type: facility, means: The facility that the node is assigned to.}
      fedp:     {unit: PHP/MWh, symbol: FEDP, means: The final energy dispatch price.}
      gesq:     {unit: MWh, symbol: GESQ, means: The energy generated.}
      fecp:     {unit: PHP/MWh, symbol: FECP, means: The final energy consumption price.}
      gecsq:    {unit: MWh, symbol: GECSQ, means: "The energy consumed, as a positive number."}

  assignments[node]:
    means: The facility that each node belongs to, and when.
    spans: dates
    columns:
      facility: {type: facility, means: The facility that the node is assigned to.}

  schedules[interval, resource]:
    means: The operator's published prices and schedules. Only the nodes in `assignments` are used.
    rows: extra
    columns:
      lmp:      {unit: PHP/MWh, means: The price at the node.}
      sched_mw: {unit: MW, means: "The schedule: positive to generate, negative to pump."}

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
    where: any(is_settled over interval by billing_month)

  settled_intervals[settlement_interval, facility]:
    means: The same for settlement intervals.
    where: any(is_settled over interval by settlement_interval)

  sharing[settlement_interval, facility, buyer]:
    means: A settlement interval's amounts are shared by the buyers of its billing month.
    where: given(buyers.gesq[billing_month = billing_month_of(settlement_interval)])

calculations:
  settlement:
    means: What each pumped-storage facility is paid, and each buyer's share of the shortfall or flowback.
    inputs: [facilities, capacity, nodes, buyers]
    optional_inputs: [assignments]
    outputs: &pumped_storage_outputs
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
          pumping_cost: pumping_cost
      allocations[billing_month, facility, buyer]:
        means: Each buyer's share of each pool.
        columns:
          energy_amount: energy_allocation
          reserve_amount: reserve_allocation
      intervals[interval, facility]:
        means: The working for each interval, rounded only as it is written.
        where: is_settled
        columns:
          available_kw: available_capacity
          gea_amount: interval_gea_amount
          trading_amount: interval_trading_amount
          energy_part: energy_part
          reserve_part: reserve_part
          counted: is_counted
          pumping_cost: interval_pumping_cost
      settlement_intervals[settlement_interval, facility]:
        means: The amounts for each settlement interval, rounded only as they are written.
        columns:
          gea_amount: settlement_gea_amount
          trading_amount: settlement_trading_amount
          energy_pool: settlement_energy_pool
          reserve_pool: settlement_reserve_pool
          energy_trading_amount: settlement_energy_amount
          reserve_trading_amount: settlement_reserve_amount
          pumping_cost: settlement_pumping_cost
      settlement_allocations[settlement_interval, facility, buyer]:
        means: Each buyer's share in each settlement interval. The month's centavos are in `allocations`.
        columns:
          energy_amount: settlement_energy_allocation
          reserve_amount: settlement_reserve_allocation

  from_schedules:
    means: An estimate of the same, with the nodes' prices and energy taken from the operator's nodal files.
    inputs: [facilities, capacity, assignments, schedules, buyers]
    optional_inputs: [nodes]
    using:
      node_has_row: node_has_schedule
      node_table: schedule_table
      node_sales: scheduled_sales
      node_purchases: scheduled_purchases
      node_generation: scheduled_generation
      node_consumption: scheduled_consumption
    outputs: *pumped_storage_outputs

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
