format: 1
about: >
  What stands in for a node's settlement prices and quantities in `from_schedules`, where only the
  operator's published prices and schedules are at hand. A row that `nodes` does have is used instead.

rules:
  scheduled_price[interval, node]:
    symbol: FEDP, FECP
    unit: PHP/MWh
    cite: §8
    means: The node's published price, for selling and buying alike.
    formula: lmp[resource = node] otherwise unknown

  schedule[interval, node]:
    unit: MW
    cite: §8
    means: The node's published schedule. Where the files lack it, the check `missing_interval` says so.
    formula: sched_mw[resource = node] otherwise unknown

  scheduled_generation[interval, node]:
    symbol: GESQ
    unit: MWh
    cite: §8
    means: A positive schedule, held for the whole interval.
    formula: nodes.gesq otherwise max(schedule, 0 MW) * duration(interval)

  scheduled_consumption[interval, node]:
    symbol: GECSQ
    unit: MWh
    cite: §8
    means: A negative schedule, held for the whole interval.
    formula: gecsq otherwise max(-schedule, 0 MW) * duration(interval)

  scheduled_sales[interval, node]:
    unit: PHP
    cite: §8, definition of ETA-PSH
    means: What the scheduled generation would be sold for.
    formula: (fedp otherwise scheduled_price) * scheduled_generation

  scheduled_purchases[interval, node]:
    unit: PHP
    cite: §8, definition of ETA-PSH
    means: What the scheduled consumption would be bought for.
    formula: (fecp otherwise scheduled_price) * scheduled_consumption

  node_has_schedule[interval, node]:
    cite: §8
    means: Whether `nodes` or the operator's files have the node in that interval.
    formula: given(nodes) or given(sched_mw[resource = node])

  schedule_table:
    cite: §8
    means: The table that holds the nodes' prices and schedules.
    formula: '"`schedules`"'

checks:
  schedules_not_metered:
    in: [from_schedules]
    severity: warning
    caveat: true
    cite: §8, definitions of GESQ and GECSQ
    require: all(given(nodes) over interval, node where node_is_settled)
    message: The nodes' energy is the operator's schedule and is not metered, so the amounts are estimates.
    remedy: For a settlement, give the metered quantities to `psh.settlement`.
