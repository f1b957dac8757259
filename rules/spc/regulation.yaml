format: 1
regulation: Secondary Price Cap in the Wholesale Electricity Spot Market
about: The tables that go in and come out. The law itself is in the dated files beside this one.

indexes:
  region:
    choices: [LUZON, VISAYAS, MINDANAO]
    means: One of the three grids.
  resource:
    means: A generator, battery or load, by its name in the market.
  link:
    choices: [VISLUZ, MINVIS]
    means: An interconnection. VISLUZ joins Luzon and Visayas; MINVIS joins Visayas and Mindanao.
  island:
    choices: [SYSTEM, LUZON_VISAYAS, VISAYAS_MINDANAO, LUZON, VISAYAS, MINDANAO]
    means: Regions that reach one another. SYSTEM is all of them.
  episode:
    same_as: interval
    means: An unbroken stretch under the cap, named by its first interval.
  claim:
    means: One plant's claim to additional compensation for one trading day.
  technology:
    choices: [oil, lng, natural_gas, coal, geothermal, hydro, solar, wind, biomass, battery, other]
    means: What a plant runs on. natural_gas is gas that was not liquefied.
  load_class:
    choices: [first_off_peak, second_off_peak, peak, spike]
    means: A class of hours or days, from the lowest demand to the highest.
  hour:
    type: whole number
    from: hour_of(interval) + 1
    means: A trading hour, named by its end, from 1 (0100H) to 24 (2400H).
  weekday:
    choices: [Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday]
    means: A day of the week.
  area:
    means: A part of the system whose demand is given, or the whole of it.

tables:
  dispatch[interval, resource]:
    means: Each resource's price and output in each interval, before any cap.
    rows: continuous
    columns:
      region: {type: region, means: The grid that the resource is on.}
      price:  {unit: PHP/MWh, means: The price at its node.}
      mw:     {unit: MW, means: "Its output, as metered or else as scheduled. Loads, pumping and charging are negative."}

  gwap[interval, region]:
    means: Each region's generator-weighted average price.
    rows: complete
    within: regions
    columns:
      gwap: {unit: PHP/MWh, means: The average price in the interval.}

  generation[interval, region]:
    means: Each region's generation.
    rows: complete
    within: regions
    columns:
      mw: {unit: MW, means: The total output in the interval.}

  outages[interval, link]:
    means: When a link is out of service, from one time until another, or else with a row for each interval.
    spans: times
    partly: counts
    rows: extra
    columns:
      flow: {unit: MW, optional: true, means: "If given, the link counts as out only where this is zero."}

  regions[region]:
    means: When a region is in the market, if it joins or leaves during the run. One that is not listed always is.
    spans: times
    partly: counts
    rows: extra

  opening:
    means: One row, with the state of the cap just before the data begin.
    rows: extra
    columns:
      was_imposed: {type: yes/no, means: Whether the cap was on.}

  claims[claim]:
    means: Claims to additional compensation. The amounts cover the day's capped intervals only.
    columns:
      date:          {type: date, means: "The trading day, which decides the law that applies."}
      technology:    {type: technology, means: What the plant runs on.}
      was_capped:    {type: yes/no, means: Whether the cap was on in the plant's region in those intervals.}
      verified:      {type: yes/no, means: Whether the Market Operator has validated and certified the costs.}
      marginal_cost: {unit: PHP/MWh, minimum: 0 PHP/MWh, optional: true, means: The plant's short-run marginal cost. Needed under Resolution No. 26.}
      fuel_cost:     {unit: PHP, minimum: 0 PHP, means: The cost of the fuel burnt.}
      vom_cost:      {unit: PHP, minimum: 0 PHP, means: The recognised variable operating and maintenance cost.}
      settled:       {unit: PHP, means: What the market paid for that energy at the capped prices.}

  lwap[interval]:
    means: The whole system's load-weighted average price, by the hour or more often.
    columns:
      lwap: {unit: PHP/MWh, means: The average price in the interval.}

  demand[interval, area]:
    means: Demand in the same intervals. The areas add up to the system.
    columns:
      mw: {unit: MW, minimum: 0 MW, means: The demand in the interval.}

  classes[class = load_class]:
    means: The four classes of hours, as in Table 2 of Resolution No. 26.
    columns:
      hours: {type: whole number, minimum: 1, means: How many hours of the day are in the class.}
      lwap:  {unit: PHP/MWh, optional: true, means: Their average price. Only the spike class may leave it blank.}

  loads[weekday]:
    means: Demand by day of the week, as in Table 3 of Resolution No. 26.
    columns:
      load: {unit: MW, minimum: 0 MW, means: The day's average demand.}

calculations:
  prices:
    means: When the cap is on, and each resource's price after it, from nodal prices.
    inputs: [dispatch]
    optional_inputs: [outages, opening, regions]
    dated: date_of(max(interval over interval by billing_month))  # A month's last day with data.
    outputs:
      gwap[interval]:
        means: The whole market's average price before the cap.
        columns:
          gwap: system_gwap
      status[interval, region]: &status
        means: The rolling average that governs each region, and whether the cap is on there.
        columns:
          rolling_gwap: rolling_gwap
          imposed: imposed
          threshold: {formula: threshold, unit: PHP/MWh}
          assumed: is_assumed
      regional_prices[interval, region]: &regional_prices
        means: Each region's average price without and with the cap.
        columns:
          imposed: imposed
          cap: {formula: cap, unit: PHP/MWh}
          price_without_cap: price_without_cap
          price_with_cap: price_with_cap
          value_with_cap:
            formula: if is_absent then unknown else capped_value
            unit: PHP
            means: What the region's energy is worth at the prices after the cap.
      prices[interval, resource]:
        means: Each resource's price after the cap.
        columns:
          price: capped_price
      episodes[start = interval, region]: &episodes
        means: Each stretch under the cap, by its first and last intervals, with its highest rolling average.
        where: starts_episode
        summary: true
        columns:
          end: episode_end
          intervals: episode_length
          peak: episode_peak[episode = interval]
          cap: {formula: cap, unit: PHP/MWh}
          whole: episode_is_whole
      monthly[billing_month, region]: &monthly
        means: The capped intervals of each billing month, and their average price without and with the cap.
        columns:
          capped_intervals: capped_intervals
          average_without_cap: average_without_cap
          average_with_cap: average_with_cap
          unknown_intervals: unknown_intervals
          intervals: intervals_covered
          whole_month: is_whole_month
          assumed_intervals: assumed_intervals

  monitor:
    means: When the cap is on, from each region's average price and generation.
    inputs: [gwap, generation]
    optional_inputs: [outages, opening, regions]
    dated: date_of(max(interval over interval by billing_month))  # A month's last day with data.
    using:
      regional_energy: reported_energy
      regional_value: reported_value
      capped_value: reported_capped_value
      is_absent: is_outside_market  # A row that these tables lack is a gap.
    outputs:
      status[interval, region]: *status
      regional_prices[interval, region]: *regional_prices
      episodes[start = interval, region]: *episodes
      monthly[billing_month, region]: *monthly

  compensation:
    means: The additional compensation due on each claim, or the reason why none is.
    inputs: [claims]
    dated: claims.date
    outputs:
      compensation[claim]:
        means: The decision on each claim.
        summary: true
        columns:
          eligible: is_eligible
          amount: additional_compensation
          reason: claim_reason
