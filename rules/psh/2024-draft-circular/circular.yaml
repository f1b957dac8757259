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
  after: 0 days  # §12: immediately after publication
  because: The draft has no number, date or signature. This is the latest date that it recites.

readings:
  netting:
    cite: §§8.1 to 8.3
    choices:
      matching_intervals: Only losses count in a month of shortfall, and only gains in a month of flowback.
      all_intervals: Every interval counts, so gains and losses within the month offset each other.
    default: matching_intervals
    reason: >
      GEASA is defined for intervals that fall short and GEAFA for those that exceed, while the month's
      totals decide which of the two applies. So the pools can be more than the difference that §8.1
      settles. If every interval counts, buyers can be paid in a month of shortfall, against §8.2.

rules:

  # §4: the tariff and the available capacity

  tariff_in_force[interval, facility]:
    symbol: Non-FIT GET
    unit: PHP/kW/h
    cite: §4(b) and (c)
    means: The price that the facility offered for its available capacity, as approved for that day.
    formula: revised_tariff otherwise awarded_tariff

  pmax_in_force[interval, facility]:
    symbol: Pmax
    unit: kW
    cite: §4(e)
    means: The most that all the facility's units can give on that day.
    formula: revised_pmax otherwise pmax

  available_capacity[interval, facility]:
    symbol: AC_i, TAC
    unit: kW
    cite: §4(e) and §8
    means: >
      The capacity nominated, whether to generate or to pump, up to what the units in service can give. The
      TAC of §§8.2 and 8.3 is taken to be the same.
    formula: min(abs(nominated_kw), pmax_in_force - unavailable_kw)

  # §7: geothermal and impounding hydro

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

  # §8: what a pumped-storage facility is owed

  interval_gea_amount[interval, facility]:
    symbol: GEAA
    unit: PHP
    cite: §8
    means: >
      The tariff on the available capacity, for as long as the interval lasts (d_i, or T/60). §§8.2 and 8.3
      use GEAA without defining it; it is taken to be this term of the Total GEA Amount.
    formula: available_capacity * tariff_in_force * duration(interval)

  total_gea_amount[billing_month, facility]:
    symbol: Total GEA Amount
    unit: PHP
    cite: §8
    means: What the facility is owed for the billing month, to the centavo.
    formula: round(sum(interval_gea_amount over interval where is_settled by billing_month), 0.01 PHP)

  # §8: what it earned in the market

  node_sales[interval, node]:
    symbol: FEDP × GESQ
    unit: PHP
    cite: §8, definition of ETA-PSH
    means: What the energy generated at the node was sold for.
    formula: fedp * nodes.gesq

  node_purchases[interval, node]:
    symbol: FECP × GECSQ
    unit: PHP
    cite: §8, definition of ETA-PSH
    means: What the energy consumed at the node was bought for.
    formula: fecp * gecsq

  interval_energy_amount[interval, facility]:
    symbol: ETA-PSH
    unit: PHP
    cite: §8
    means: What the facility's nodes sold, less what they bought.
    formula: sum(node_sales - node_purchases over node where node_is_settled by facility = facility_of)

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
    formula: sum(interval_energy_amount over interval where is_settled by billing_month)

  total_reserve_amount[billing_month, facility]:
    symbol: RTA-PSH
    unit: PHP
    cite: §8
    means: The reserve trading amount for the billing month.
    formula: sum(reserve_amount over interval where is_settled by billing_month)

  total_trading_amount[billing_month, facility]:
    symbol: TTA-PSH
    unit: PHP
    cite: §8
    means: What the facility earned in both markets in the billing month, to the centavo.
    formula: round(total_energy_amount + total_reserve_amount, 0.01 PHP)

  # §8.1: the difference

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
    formula: sum(difference over interval where is_settled by billing_month)

  # §§8.2 and 8.3: shortfall and flowback

  outcome[billing_month, facility]:
    cite: §§7.2, 7.3, 8.2 and 8.3
    means: Whether the month ends in a shortfall to collect from buyers, or a flowback to them.
    cases:
      - {when: monthly_difference < 0, then: '"shortfall"', cite: §§7.2 and 8.2}
      - {when: monthly_difference > 0, then: '"flowback"',  cite: §§7.3 and 8.3}
      - {when: monthly_difference = 0, then: '"balanced"'}

  is_counted[interval, facility]:
    cite: §§8.2 and 8.3, definitions of GEASA and GEAFA
    means: Whether the interval goes into the month's pools.
    terms:
      of_the_month: monthly_difference[billing_month]
    order: first
    cases:
      - {when: netting = "all_intervals", then: true}
      - {when: of_the_month < 0, then: difference < 0, cite: §8.2}
      - {when: of_the_month > 0, then: difference > 0, cite: §8.3}
      - {otherwise: difference = 0}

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
    formula: round(sum(energy_part over interval where is_settled and is_counted by billing_month), 0.01 PHP)

  reserve_pool[billing_month, facility]:
    symbol: Σ GEASA_i, Σ GEAFA_i
    unit: PHP
    cite: §§8.2 and 8.3, Reserve Market
    means: What the buyers of reserve pay (negative) or get back (positive), to the centavo.
    formula: round(sum(reserve_part over interval where is_settled and is_counted by billing_month), 0.01 PHP)

  unallocated[billing_month, facility]:
    unit: PHP
    cite: §§8.1 to 8.3
    means: The part of the month's difference that the formulas give to nobody, such as idle capacity's share.
    formula: total_trading_amount - total_gea_amount - energy_pool - reserve_pool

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

  # §9: the cost of pumping

  interval_pumping_cost[interval, facility]:
    symbol: Σ FECP × GECSQ
    unit: PHP
    cite: §9, item 6 of the second list; §8
    means: What all the energy consumed at the facility's nodes cost. ETA-PSH has already subtracted it.
    formula: sum(node_purchases over node where node_is_settled by facility = facility_of)

  pumping_cost[billing_month, facility]:
    unit: PHP
    cite: §9, item 6 of the second list
    means: The same for the billing month.
    formula: sum(interval_pumping_cost over interval where is_settled by billing_month)

  # §10: the bidder's revenue

  revenue[billing_month, facility]:
    unit: PHP
    cite: §10
    means: The winning bidder's revenue, whatever the facility earned in the market.
    formula: total_gea_amount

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
    because: >
      The draft does not say to whom or in what shares, and no guidelines are at hand. `pumping_cost` is the
      amount concerned.
  - cite: The draft's own §§9 to 12
    says: They renumber the sections, and provide for separability, repeal, and effectivity on publication.
    because: They have no figures, and no publication is known.
