format: 1
about: >
  The amounts of §§8 to 8.3 for each settlement interval h, which holds one or more trading intervals i.
  None is rounded before it is written, so their centavos need not add up to the month's.

parameters:
  settlement_interval_length:
    value: 60 min
    symbol: h
    cite: §8
    means: How long a settlement interval lasts.
    inferred: The draft does not say how long a settlement interval is. It is taken to be a clock hour.

rules:
  settlement_interval_of[interval]:
    cite: §8
    means: The settlement interval that holds a trading interval. Each is named by its end.
    formula: ceiling(interval, settlement_interval_length)

  settlement_gea_amount[settlement_interval, facility]:
    symbol: Total GEA Amount
    unit: PHP
    cite: §8
    means: What the facility is owed for the settlement interval.
    formula: sum(interval_gea_amount over interval where is_settled by settlement_interval)

  settlement_energy_amount[settlement_interval, facility]:
    symbol: ETA-PSH_p,h
    unit: PHP
    cite: §8
    means: Its energy trading amount.
    formula: sum(interval_energy_amount over interval where is_settled by settlement_interval)

  settlement_reserve_amount[settlement_interval, facility]:
    symbol: RTA-PSH_p,h
    unit: PHP
    cite: §8
    means: Its reserve trading amount.
    formula: sum(reserve_amount over interval where is_settled by settlement_interval)

  settlement_trading_amount[settlement_interval, facility]:
    symbol: TTA-PSH_p,h
    unit: PHP
    cite: §8
    means: The two together.
    formula: sum(interval_trading_amount over interval where is_settled by settlement_interval)

  settlement_energy_pool[settlement_interval, facility]:
    symbol: Σ GEASA_i, Σ GEAFA_i
    unit: PHP
    cite: §§8.2 and 8.3, Energy Market
    means: What the settlement interval adds to the month's energy pool.
    formula: sum(energy_part over interval where is_settled and is_counted by settlement_interval)

  settlement_reserve_pool[settlement_interval, facility]:
    symbol: Σ GEASA_i, Σ GEAFA_i
    unit: PHP
    cite: §§8.2 and 8.3, Reserve Market
    means: What it adds to the month's reserve pool.
    formula: sum(reserve_part over interval where is_settled and is_counted by settlement_interval)

  settlement_energy_allocation[settlement_interval, facility, buyer]:
    symbol: Collection or Flowback Allocation per buyer
    unit: PHP
    cite: §§8.2 and 8.3, Energy Market
    means: The buyer's share of that energy pool, by its GESQ for the billing month.
    terms:
      energy_share: >
        (buyers.gesq / sum(buyers.gesq over buyer))[billing_month = billing_month_of(settlement_interval)]
    formula: if settlement_energy_pool = 0 then 0 else settlement_energy_pool * energy_share

  settlement_reserve_allocation[settlement_interval, facility, buyer]:
    symbol: Collection or Flowback Allocation per buyer
    unit: PHP
    cite: §§8.2 and 8.3, Reserve Market
    means: The buyer's share of that reserve pool, by its GRSQ for the billing month.
    terms:
      reserve_share: (grsq / sum(grsq over buyer))[billing_month = billing_month_of(settlement_interval)]
    formula: if settlement_reserve_pool = 0 then 0 else settlement_reserve_pool * reserve_share

  settlement_pumping_cost[settlement_interval, facility]:
    unit: PHP
    cite: §9, item 6 of the second list
    means: What the energy consumed in the settlement interval cost.
    formula: sum(interval_pumping_cost over interval where is_settled by settlement_interval)
