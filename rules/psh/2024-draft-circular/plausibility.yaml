format: 1
about: Warnings of figures that look to be in the wrong unit. None of this is law, and none changes a result.

parameters:
  lowest_plausible_tariff:
    value: 0.02 PHP/kW/h
    cite: Not in the draft
    means: Our own bound. A tariff below it is likely a thousand times too small.

  highest_plausible_tariff:
    value: 50 PHP/kW/h
    cite: Not in the draft
    means: Our own bound. A tariff above it is likely per MW or per month, or in centavos.

  lowest_plausible_price:
    value: 50 PHP/MWh
    cite: Not in the draft
    means: Our own bound on a month's average price of energy or reserve. One below it is likely per kWh.

  highest_plausible_price:
    value: 200000 PHP/MWh
    cite: Not in the draft
    means: Our own bound on that average. Single intervals have cleared above 160,000.

  least_plausible_share:
    value: 0.2%
    cite: Not in the draft
    means: Our own bound. A capacity that never reaches this share of Pmax is likely in MW.

  most_plausible_purchase:
    value: 20000 GWh
    cite: Not in the draft
    means: Our own bound on one buyer's quantity for a month.

rules:
  node_generation[interval, node]:
    symbol: GESQ
    unit: MWh
    cite: §8
    means: The energy generated at the node.
    formula: nodes.gesq

  node_consumption[interval, node]:
    symbol: GECSQ
    unit: MWh
    cite: §8
    means: The energy consumed at the node.
    formula: gecsq

  generated[interval, facility]:
    symbol: Σ GESQ_n,i
    unit: MWh
    cite: §8
    means: The energy generated at all the facility's nodes.
    formula: sum(node_generation over node where node_is_settled by facility = facility_of)

  consumed[interval, facility]:
    symbol: Σ GECSQ_n,i
    unit: MWh
    cite: §8
    means: The energy consumed at all the facility's nodes.
    formula: sum(node_consumption over node where node_is_settled by facility = facility_of)

  has_figures[interval, facility]:
    cite: §8
    means: Whether the interval is settled and lacks no row.
    formula: is_settled and not given(absent_row)

  reserve_price[billing_month, facility]:
    unit: PHP/MWh
    cite: §8, definition of RTA-PSH
    means: What each MW held in reserve earned in an hour, over the intervals that have both figures.
    terms:
      is_paid_reserve: has_figures and reserve_kw > 0 and reserve_amount > 0
      reserve_held: sum(reserve_kw * duration(interval) over interval where is_paid_reserve by billing_month)
    formula: >
      if reserve_held = 0 then unknown
      else sum(reserve_amount over interval where is_paid_reserve by billing_month) / reserve_held

formulas:
  is_a_sliver(figure):
    means: Whether a capacity is given, but never as more than a sliver of Pmax.
    formula: >
      any(figure > 0 over interval where has_figures)
      and all(figure < least_plausible_share * pmax_in_force over interval where has_figures)

  dispatch_ratio(energy, other):
    means: >
      The energy that flowed in one direction, over what energy_kw would give, in the billing month's
      intervals in which it flowed mainly that way. Unknown if there are none.
    formula: >
      if any(has_figures and energy_kw > 0 and energy > other over interval by billing_month)
      then sum(energy over interval where has_figures and energy_kw > 0 and energy > other by billing_month)
        / sum(energy_kw * duration(interval) over interval where has_figures and energy_kw > 0 and energy > other
              by billing_month)
      else unknown

  is_plausible_ratio(ratio):
    means: Dispatched reserve may give little energy, but nothing gives much more than its schedule.
    formula: ratio >= 10% and ratio <= 150%

  average_price(price):
    means: The average size of a node's prices other than zero in the billing month. Unknown if there are none.
    formula: >
      average(abs(price) over interval where given(price) and price <> 0 by billing_month) otherwise unknown

  stays_implausible(price):
    means: Whether a node's prices stay outside our bounds, and not at zero, for some half day of the billing month.
    formula: >
      count(rolling_max(abs(price), 12 h) < lowest_plausible_price and rolling_max(abs(price), 12 h) > 0
            or rolling_min(abs(price), 12 h) > highest_plausible_price
            otherwise false over interval by billing_month) > 0

  is_plausible_price(price):
    means: Whether an average price is within our bounds.
    formula: price >= lowest_plausible_price and price <= highest_plausible_price

checks:

  # facilities

  implausible_tariff[facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §4(b)
    require: >
      all(tariff_in_force >= lowest_plausible_tariff and tariff_in_force <= highest_plausible_tariff
          over interval where is_settled and tariff_in_force > 0)
    message: >
      {facility} has a tariff outside {lowest_plausible_tariff} to {highest_plausible_tariff}.
    remedy: Give it in pesos for each kW and each hour.

  # capacity

  nomination_above_pmax[interval, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §4(e)
    # Twice, so that a nomination a little above the rating passes. A wrong unit is off by more.
    require: not is_settled or abs(nominated_kw) <= 2 * pmax_in_force
    message: "{facility} nominated {nominated_kw} at {interval}, far more than its Pmax of {pmax_in_force}."
    remedy: Give nominated_kw and pmax_kw in kW.

  capacity_far_below_pmax[facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §4(e)
    require: >
      not (is_a_sliver(abs(nominated_kw)) or is_a_sliver(unavailable_kw)
           or is_a_sliver(energy_kw) or is_a_sliver(reserve_kw))
    message: >
      A capacity of {facility} never reaches {least_plausible_share} of its Pmax. The largest nominated_kw is
      {max(abs(nominated_kw) over interval where has_figures)}; unavailable_kw,
      {max(unavailable_kw over interval where has_figures)}; energy_kw,
      {max(energy_kw over interval where has_figures)}; and reserve_kw,
      {max(reserve_kw over interval where has_figures)}.
    remedy: Give them and pmax_kw in kW, not MW.

  implausible_reserve_amount[billing_month, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8, definition of RTA-PSH
    require: not given(reserve_price) or is_plausible_price(reserve_price)
    message: "The reserve_amount of {facility} in {billing_month} comes to {reserve_price} of its reserve_kw."
    remedy: Give reserve_amount in pesos for each interval, and reserve_kw in kW.

  # nodes

  negative_consumption[interval, node]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8
    require: not given(nodes) or gecsq >= 0
    message: >
      {node} has a gecsq of {gecsq} at {interval}. The formula subtracts it, so a negative one counts as
      income.
    remedy: Write energy consumed as a positive number.

  negative_generation[interval, node]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8
    require: not given(nodes) or nodes.gesq >= 0
    message: >
      {node} has a gesq of {nodes.gesq} at {interval}. It is priced at fedp, and is not in the pumping cost.
    remedy: Write energy consumed under gecsq, as a positive number.

  energy_above_pmax[interval, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8
    # Twice, so that a unit running a little above its rating passes. A wrong unit or length is off by more.
    require: not has_figures or max(generated, consumed) <= 2 * pmax_in_force * duration(interval)
    message: >
      {facility} generated {generated} and consumed {consumed} in the {duration(interval)} to {interval}, far
      more than its Pmax of {pmax_in_force} allows.
    remedy: >
      Give gesq and gecsq in MWh, and pmax_kw in kW. If the intervals are longer, say so with --interval-length.

  generation_unlike_dispatch[billing_month, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §§8.2 and 8.3, definition of GSCEM
    require: is_plausible_ratio(dispatch_ratio(generated, consumed))
    message: >
      While generating in {billing_month}, {facility} generated
      {round(dispatch_ratio(generated, consumed), 0.0001)} times the energy that its energy_kw accounts for.
    remedy: Give gesq in MWh for each interval, and energy_kw in kW. Check the intervals' length.

  pumping_unlike_dispatch[billing_month, facility]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §§8.2 and 8.3, definition of GSCEM
    require: is_plausible_ratio(dispatch_ratio(consumed, generated))
    message: >
      While pumping in {billing_month}, {facility} consumed
      {round(dispatch_ratio(consumed, generated), 0.0001)} times the energy that its energy_kw accounts for.
    remedy: Give gecsq in MWh for each interval, and energy_kw in kW. Check the intervals' length.

  implausible_price[billing_month, node]:
    in: [settlement, from_schedules]
    severity: warning
    cite: §8
    require: >
      is_plausible_price(average_price(fedp)) and is_plausible_price(average_price(fecp))
      and not stays_implausible(fedp) and not stays_implausible(fecp)
    message: >
      The fedp or fecp of {node} in {billing_month}, or for half a day of it, averages outside {lowest_plausible_price} to
      {highest_plausible_price}.
    remedy: Give both in PHP/MWh, not PHP/kWh.

  implausible_scheduled_price[billing_month, node]:
    in: [from_schedules]
    severity: warning
    cite: §8
    require: is_plausible_price(average_price(scheduled_price))
    message: "The lmp of {node} in {billing_month} averages {average_price(scheduled_price)}."
    remedy: Give it in PHP/MWh, not PHP/kWh.

  # buyers

  implausible_purchase[billing_month, buyer]:
    in: [settlement, from_schedules, geothermal_hydro]
    severity: warning
    cite: §§8.2 and 8.3
    require: buyers.gesq <= most_plausible_purchase and (not given(grsq) or grsq <= most_plausible_purchase)
    message: "{buyer} has a gesq or grsq above {most_plausible_purchase} in {billing_month}."
    remedy: Give them in MWh. The shares are right only if every buyer's is in the same unit.

  # amounts

  amounts_far_apart[billing_month, facility]:
    in: [geothermal_hydro]
    severity: warning
    cite: §7
    # Both are the same energy at a price, and a month's price is hardly ever fifty times the other.
    require: >
      stated_gea_amount = 0 or stated_trading_amount = 0
      or (stated_gea_amount <= 50 * abs(stated_trading_amount)
          and abs(stated_trading_amount) <= 50 * stated_gea_amount)
    message: >
      {facility} has a gea_amount of {stated_gea_amount} and a trading_amount of {stated_trading_amount} for
      {billing_month}.
    remedy: Give both in pesos, not thousands or millions.
