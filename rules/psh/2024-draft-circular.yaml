format: 1
instrument: DOE draft circular of 2024, amending Department Circular No. DC2023-10-0029
about: >
  Sections are cited as the draft numbers them in the amended circular. By a secondary source,
  DC2024-09-0028 may be its final form; that text is not at hand. The draft sets no rounding and does not
  define the billing month: the rounding to centavos is this file's, and the month is the market's.
status: draft
adopted: unknown
effective:
  provisional: 2024-03-25
  because: The draft has no number, date or signature. This is the latest date that it recites.

readings:
  netting:
    cite: §§8.1 to 8.3
    choices:
      all_intervals: Every interval counts, so gains and losses within the month offset each other.
      matching_intervals: Only losses count in a month of shortfall, and only gains in a month of flowback.
    default: all_intervals
    reason: >
      GEASA is defined for intervals that fall short and GEAFA for those that exceed, while the month's
      totals decide which of the two applies. Read literally, the other intervals are settled with nobody.
      Only if all of them count do the pools arise from the same difference that §8.1 settles.

rules:

  # What the facility is owed

  awarded_tariff[facility]:
    symbol: Non-FIT GET
    unit: PHP/kW/h
    cite: §4(b) and (c)
    means: The price that the facility offered for its available capacity, as approved.
    formula: tariff[award = facility]

  pmax[facility]:
    symbol: Pmax
    unit: kW
    cite: §4(e)
    means: The most that all the facility's units can give.
    formula: pmax_kw[award = facility]

  available_capacity[interval, facility]:
    symbol: AC_i, TAC
    unit: kW
    cite: §4(e) and §8
    means: >
      The capacity nominated, whether to generate or to pump, up to what the units in service can give. The
      TAC of §§8.2 and 8.3 is taken to be the same.
    formula: min(abs(nominated_kw), pmax - unavailable_kw)

  interval_gea_amount[interval, facility]:
    symbol: GEAA
    unit: PHP
    cite: §8
    means: >
      The tariff on the available capacity, for as long as the interval lasts (d_i, or T/60). §§8.2 and 8.3
      use GEAA without defining it; it is taken to be this term of the Total GEA Amount.
    formula: available_capacity * awarded_tariff * duration(interval)

  total_gea_amount[billing_month, facility]:
    symbol: Total GEA Amount
    unit: PHP
    cite: §8
    means: What the facility is owed for the billing month, to the centavo.
    formula: round(sum(interval_gea_amount over interval by billing_month), 0.01 PHP)

  revenue[billing_month, facility]:
    unit: PHP
    cite: §10
    means: The winning bidder's revenue, whatever the facility earned in the market.
    formula: total_gea_amount

  # What it earned in the market

  facility_of[interval, node]:
    symbol: N_p
    cite: §8
    means: >
      The facility that a node is assigned to. In a gap in the data, it is the one that its other rows name.
    formula: nodes.facility otherwise only(nodes.facility over interval where given(nodes.facility))

  generated[interval, facility]:
    symbol: Σ GESQ_n,i
    unit: MWh
    cite: §8
    means: The energy generated at all the facility's nodes.
    formula: sum(nodes.gesq over node by facility = facility_of)

  interval_energy_amount[interval, facility]:
    symbol: ETA-PSH
    unit: PHP
    cite: §8
    means: What the facility's nodes sold, less what they bought.
    formula: sum(fedp * nodes.gesq - fecp * gecsq over node by facility = facility_of)

  interval_trading_amount[interval, facility]:
    symbol: TTA-PSH
    unit: PHP
    cite: §8
    means: The energy and reserve trading amounts together.
    formula: interval_energy_amount + reserve_amount

  total_energy_amount[billing_month, facility]:
    symbol: ETA-PSH
    unit: PHP
    cite: §8
    means: The energy trading amount for the billing month.
    formula: sum(interval_energy_amount over interval by billing_month)

  total_reserve_amount[billing_month, facility]:
    symbol: RTA-PSH
    unit: PHP
    cite: §8
    means: The reserve trading amount for the billing month.
    formula: sum(reserve_amount over interval by billing_month)

  total_trading_amount[billing_month, facility]:
    symbol: TTA-PSH
    unit: PHP
    cite: §8
    means: What the facility earned in both markets in the billing month, to the centavo.
    formula: round(total_energy_amount + total_reserve_amount, 0.01 PHP)

  # The difference

  difference[interval, facility]:
    symbol: TTA-PSH - GEAA
    unit: PHP
    cite: §§8.2 and 8.3
    means: What the facility earned in an interval beyond what it is owed. Negative if it earned less.
    formula: interval_trading_amount - interval_gea_amount

  monthly_difference[billing_month, facility]:
    unit: PHP
    cite: §8.1
    means: The same for the billing month, before any rounding.
    formula: sum(difference over interval by billing_month)

  outcome[billing_month, facility]:
    cite: §§7.2, 7.3, 8.2 and 8.3
    means: Whether the month ends in a shortfall to collect from buyers, or a flowback to them.
    formula: >
      if monthly_difference < 0 then "shortfall"
      else if monthly_difference > 0 then "flowback"
      else "balanced"

  is_counted[interval, facility]:
    cite: §§8.2 and 8.3
    means: Whether the interval goes into the month's pools.
    formula: netting = "all_intervals" or sign(difference) = sign(monthly_difference[billing_month])

  energy_part[interval, facility]:
    symbol: GEASA, GEAFA
    unit: PHP
    cite: §§8.2 and 8.3, Energy Market
    means: The difference that falls on capacity dispatched for energy (GSCEM / TAC), or 0 with no TAC.
    formula: if available_capacity = 0 then 0 else difference * energy_kw / available_capacity

  reserve_part[interval, facility]:
    symbol: GEASA, GEAFA
    unit: PHP
    cite: §§8.2 and 8.3, Reserve Market
    means: The difference that falls on capacity held in reserve (GSCRM / TAC), or 0 with no TAC.
    formula: if available_capacity = 0 then 0 else difference * reserve_kw / available_capacity

  energy_pool[billing_month, facility]:
    symbol: Σ GEASA_i, Σ GEAFA_i
    unit: PHP
    cite: §§8.2 and 8.3, Energy Market
    means: What the buyers of energy pay (negative) or get back (positive), to the centavo.
    formula: round(sum(energy_part over interval where is_counted by billing_month), 0.01 PHP)

  reserve_pool[billing_month, facility]:
    symbol: Σ GEASA_i, Σ GEAFA_i
    unit: PHP
    cite: §§8.2 and 8.3, Reserve Market
    means: What the buyers of reserve pay (negative) or get back (positive), to the centavo.
    formula: round(sum(reserve_part over interval where is_counted by billing_month), 0.01 PHP)

  unallocated[billing_month, facility]:
    unit: PHP
    cite: §§8.1 to 8.3
    means: The part of the month's difference that the formulas give to nobody, such as idle capacity's share.
    formula: total_trading_amount - total_gea_amount - energy_pool - reserve_pool

  # The buyers' shares

  energy_allocation[billing_month, facility, buyer]:
    symbol: Collection or Flowback Allocation per buyer
    unit: PHP
    cite: §§8.2 and 8.3, Energy Market; §§7.2 and 7.3
    means: The buyer's share of the energy pool (GESQ_c / GESQ_ctotal), in centavos that add up to the pool.
    formula: allocate(energy_pool, buyers.gesq, 0.01 PHP over buyer)

  reserve_allocation[billing_month, facility, buyer]:
    symbol: Collection or Flowback Allocation per buyer
    unit: PHP
    cite: §§8.2 and 8.3, Reserve Market
    means: The buyer's share of the reserve pool (GRSQ_c / GRSQ_ctotal), in centavos that add up to the pool.
    formula: allocate(reserve_pool, grsq, 0.01 PHP over buyer)

  # Geothermal and impounding hydro

  stated_gea_amount[billing_month, facility]:
    symbol: Total GEA Amount
    unit: PHP
    cite: §7
    means: What the facility is owed for the billing month. The draft elides its formula, so it is an input.
    formula: round(amounts.gea_amount, 0.01 PHP)

  stated_trading_amount[billing_month, facility]:
    symbol: Energy Trading Amount
    unit: PHP
    cite: §7
    means: What its energy earned in the market in the billing month.
    formula: round(amounts.trading_amount, 0.01 PHP)

  whole_difference[billing_month, facility]:
    unit: PHP
    cite: §§7.2 and 7.3
    means: What the buyers of energy pay (negative) or get back (positive).
    inferred: >
      The draft elides the formulas of §§7.2 and 7.3. The whole difference is shared by the buyers' GESQ, as
      the energy pool is under §§8.2 and 8.3.
    formula: stated_trading_amount - stated_gea_amount

checks:
  unlisted_facility[interval, facility]:
    in: [settlement]
    cite: §4(b) and (e)
    require: not given(capacity) or given(awarded_tariff)
    message: "{facility} has capacity at {interval}, but `facilities` has no tariff or Pmax for it."
    remedy: Add the facility, or spell it the same in every table.

  facility_without_node[interval, facility]:
    in: [settlement]
    cite: §8, definition of N_p
    require: not given(capacity) or count(over node by facility = facility_of) > 0
    message: "{facility} has capacity at {interval}, but no row of `nodes` is assigned to it."
    remedy: Add its nodes, with zeros where it traded no energy.

  unused_facility[award]:
    in: [settlement]
    severity: warning
    cite: §8
    require: any(facility = award over facility)
    message: "{award} is not settled, since `capacity` has no interval for it."
    remedy: Add its intervals, if it was in the market.

  outage_above_pmax[interval, facility]:
    in: [settlement]
    cite: §4(e)
    require: unavailable_kw <= pmax
    message: "{facility} has {unavailable_kw} out of service at {interval}, more than its Pmax of {pmax}."
    remedy: Correct unavailable_kw or pmax_kw.

  schedule_above_capacity[interval, facility]:
    in: [settlement]
    cite: §§8.2 and 8.3
    require: unavailable_kw > pmax or energy_kw + reserve_kw <= available_capacity
    message: >
      {facility} is scheduled for {energy_kw} of energy and {reserve_kw} of reserve at {interval}, more than
      its available capacity of {available_capacity}.
    remedy: Correct the schedule or the nomination. Reserve that was dispatched belongs under energy_kw alone.

  negative_consumption[interval, node]:
    in: [settlement]
    severity: warning
    cite: §8
    require: gecsq >= 0
    message: >
      {node} has a gecsq of {gecsq} at {interval}. The formula subtracts it, so a negative one counts as
      income.
    remedy: Write energy consumed as a positive number.

  energy_above_pmax[interval, facility]:
    in: [settlement]
    severity: warning
    cite: §8
    # Twice, so that a unit running a little above its rating passes. A wrong unit or length is off by more.
    require: not given(generated) or generated <= 2 * pmax * duration(interval)
    message: >
      {facility} generated {generated} in the {duration(interval)} to {interval}, far more than its Pmax of
      {pmax} can give.
    remedy: Give gesq in MWh and pmax_kw in kW. If the intervals are longer, say so with --interval-length.

  energy_pool_without_buyers[billing_month, facility]:
    in: [settlement, geothermal_hydro]
    cite: §§8.2 and 8.3, Energy Market; §§7.2 and 7.3
    require: energy_pool = 0 or any(buyers.gesq > 0 over buyer)
    message: >
      {facility} has an energy pool of {energy_pool} for {billing_month}, but no buyer has any gesq to share
      it by.
    remedy: Give the buyers' quantities for that billing month, which ends on the 25th.

  reserve_pool_without_buyers[billing_month, facility]:
    in: [settlement]
    cite: §§8.2 and 8.3, Reserve Market
    require: reserve_pool = 0 or any(grsq > 0 over buyer)
    message: >
      {facility} has a reserve pool of {reserve_pool} for {billing_month}, but no buyer has any grsq to share
      it by.
    remedy: Give the buyers' quantities for that billing month, which ends on the 25th.

  partial_month[billing_month, facility]:
    in: [settlement]
    severity: warning
    cite: §8.1
    require: >
      min(start_of(interval) over interval by billing_month) = start_of(billing_month_start(billing_month))
      and max(start_of(interval) + duration(interval) over interval by billing_month)
          = start_of(billing_month_end(billing_month) + 1 day)
    message: >
      The intervals cover only part of the billing month {billing_month}, so its totals are for that part
      alone.
    remedy: A billing month runs from the 26th of the month before to the 25th.

not_computed:
  - cite: §4(b) and (c)
    says: >
      The tariff is the bidder's own offer as the Commission approves it, per kW per hour for pumped storage.
    because: The auction and the Commission set it, so it is an input.
  - cite: §§7, 7.2 and 7.3
    says: Formulas give the Total GEA Amount of geothermal and impounding hydro, and each buyer's share.
    because: The draft elides them. The amount is an input, and the sharing is inferred.
  - cite: §§7 and 8
    says: The Market Operator collects and pays, and a pumped-storage facility must register in the market.
    because: These are duties.
  - cite: §8, definitions of ETA-PSH and RTA-PSH
    says: Prices and the reserve trading amount follow the Price Determination Methodology Manual.
    because: That manual is not at hand, so they are inputs.
  - cite: §§8.1 to 8.3
    says: The difference is worked out in the preliminary and the final settlement, and shown on the statements.
    because: >
      The arithmetic is the same each time; run it on each set of data. The statements are the operator's.
  - cite: §§8.2 and 8.3, definitions of GESQ, GRSQ, GSCEM and GSCRM
    says: The settlement quantities follow the WESM Rules, and the capacities are as scheduled.
    because: The Market Operator determines them, so they are inputs.
  - cite: §9, items 1 to 3 of the first list and 1 to 4 of the second
    says: Later rules are to cover priority in dispatch, testing, other grid services and the operators' roles.
    because: These are duties, under rules still to be issued.
  - cite: §9, item 5 of the second list
    says: The System Operator recovers the reserve market's share from grid users.
    because: The Commission's guidelines for this are not at hand. The reserve pool is the amount concerned.
  - cite: §9, item 6 of the second list
    says: Energy for pumping is bought at least cost, and its cost is passed on to trading participants.
    because: The draft does not say to whom or in what shares, and no guidelines are at hand.
  - cite: The draft's own §§9 to 12
    says: They renumber the sections, and provide for separability, repeal, and effectivity on publication.
    because: They have no figures, and no publication is known.
