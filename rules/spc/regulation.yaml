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

tables:
  dispatch[interval, resource]:
    means: Each resource's price and schedule in each interval, before any cap.
    rows: continuous
    columns:
      region: {type: region, means: The grid that the resource is on.}
      price:  {unit: PHP/MWh, means: The price at its node.}
      mw:     {unit: MW, means: "Its output. Loads, pumping and charging are negative."}

  gwap[interval, region]:
    means: Each region's generator-weighted average price.
    rows: complete
    columns:
      gwap: {unit: PHP/MWh, means: The average price in the interval.}

  generation[interval, region]:
    means: Each region's generation.
    rows: complete
    columns:
      mw: {unit: MW, means: The total output in the interval.}

  outages[interval, link]:
    means: The intervals in which a link is out of service.
    rows: extra
    columns:
      flow: {unit: MW, optional: true, means: "If given, the link counts as out only where this is zero."}

  opening:
    means: One row, with the state of the cap just before the data begin.
    rows: extra
    columns:
      was_imposed: {type: yes/no, means: Whether the cap was on.}

calculations:
  prices:
    means: When the cap is on, and each resource's price after it, from nodal prices.
    inputs: [dispatch]
    optional_inputs: [outages, opening]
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
      prices[interval, resource]:
        means: Each resource's price after the cap.
        columns:
          price: capped_price

  monitor:
    means: When the cap is on, from each region's average price and generation.
    inputs: [gwap, generation]
    optional_inputs: [outages, opening]
    using:
      regional_energy: reported_energy
      regional_value: reported_value
    outputs:
      status[interval, region]: *status
