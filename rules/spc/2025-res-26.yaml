format: 1
instrument: ERC Resolution No. 26, Series of 2025
amends: 2022-compensation
adopted: 2025-11-26
effective: {published: unknown, after: 15 days}

# Each section below follows the text: the resolution's own clauses, and then Annex A's articles.

parameters:

  # Resolving clauses 1 and 2

  cap:       {value: 7423 PHP/MWh,  cite: Resolving clause 1}
  threshold: {value: 12413 PHP/MWh, cite: Resolving clause 1}
  window:    {value: 72 h,          cite: Resolving clause 1}
  compensated_technologies: {type: technology, value: [oil, lng], cite: Resolving clause 2}

  # Article II. Data and methodology

  offer_cap:     {value: 32000 PHP/MWh, cite: "Annex A, Art. II §2.2", means: The highest price that may be offered.}
  spike_hours:   {value: 6,             cite: "Annex A, Art. II §2.2", means: The hours a day that are valued at the offer cap.}
  summer_months: {value: [4, 5, 6],     cite: "Annex A, Art. II §§1.1, 2.1 and 3.1", means: The months whose data set the parameters.}
  summer_days:   {value: 3 * 91,        cite: "Annex A, Art. II §§1.1, 2.1 and 3.1", means: The days in three years' summer months.}
  weekday_order[weekday]:
    value: {Monday: 1, Tuesday: 2, Wednesday: 3, Thursday: 4, Friday: 5, Saturday: 6, Sunday: 7}
    cite: Table 3
    means: The place of each day in the week.

  # Article V. Periodic updating

  review_period: {value: 5 years, cite: "Annex A, Art. V §1", means: The time between reviews of the parameters.}
  last_review:
    value: 2025-11-26
    cite: Annex A, Art. V §1; last recital
    means: The day of the last review, taken to be that on which the Commission deliberated on this resolution.
  review_due:
    value: last_review + review_period
    cite: Annex A, Art. V §1
    means: The day by which the cap, threshold and window are to be reviewed.

  # Article VI. Obligations of the Market Operator

  report_period: {value: 15 days, cite: "Annex A, Art. VI §1.1", means: The time allowed for a monthly report.}

  # Not law: our own bounds for warning of a wrong unit. They change no figure.

  least_plausible_price:
    value: 100 PHP/MWh
    cite: Not law; our own bound
    means: A cost, or a whole day's prices, below this may be in PHP/kWh.
  greatest_plausible_price:
    value: 1000000 PHP/MWh
    cite: Not law; our own bound
    means: An average price or a cost above this may be a thousand times too large.
  greatest_plausible_power:
    value: 100000 MW
    cite: Not law; our own bound
    means: Generation or demand above this may be in kW.
  plausible_ratio:
    value: 100
    cite: Not law; our own bound
    means: Two like figures that differ by more than this factor may be in different units.

readings:
  island_trigger:
    cite: Further resolving clause, Scenarios 1 and 2
    choices:
      system_breach: An island is capped while the system is, unless its own average is below the threshold.
      scenarios_only: An island is capped only from an outage's first interval, and not again once lifted.
      own_average: An island is capped when its own average exceeds the threshold.
    default: system_breach
    reason: >
      Both scenarios start from a system-wide breach, and the text is silent on a breach during an outage.
      The default covers both and treats a later breach alike. By secondary sources, the operator appears
      to follow own_average.

  rolling_average:
    cite: Annex A, Art. I §2(d) and (g)
    choices:
      energy_weighted: All the window's value divided by all its energy.
      simple_mean: The plain mean of the window's interval averages.
    default: energy_weighted
    reason: >
      §2(g) speaks of averaging the GWAP over the period, which could be a plain mean. §2(d) defines the
      GWAP as a sum over intervals divided by total energy, so weighting is the default.

  class_average:
    cite: Annex A, Art. II §§1.1 and 2.2
    choices:
      load_weighted: Each interval's price counts as much as its demand.
      simple_mean: Every hour's price counts alike.
    default: load_weighted
    reason: The text asks for each class's LWAP, which Art. I §2(e) weights by load, but is silent on averaging over time.

  report_average:
    cite: Annex A, Art. VI §1.1
    choices:
      capped_intervals: The monthly averages cover the capped intervals only.
      all_intervals: They cover every interval of the month.
    default: capped_intervals
    reason: The text asks for the number of capped intervals and the average price that corresponds to them.

formulas:
  window_average(value, energy, price):
    means: An average price over the window, by the reading chosen. Intervals with no generation weigh nothing.
    formula: >
      if rolling_sum(energy, window) = 0 then unknown
      else if rolling_average = "energy_weighted" then rolling_sum(value, window) / rolling_sum(energy, window)
      else rolling_average(if energy = 0 then 0 else price, window) / rolling_average(sign(energy), window)

  quartile_class(load over items):
    means: The class of an hour or a day, by the quartile in which its load falls. A tie goes to the lower class.
    formula: >
      if load > quantile(load, 75% over items) then "spike"
      else if load > quantile(load, 50% over items) then "peak"
      else if load > quantile(load, 25% over items) then "second_off_peak"
      else "first_off_peak"

  has_no_neighbour(is_logged):
    means: Whether a log has no row for the interval before, nor for the one after.
    formula: >
      not is_logged[interval = interval - duration(interval)] and not is_logged[interval = interval + duration(interval)]

  stands_alone(is_logged, step):
    means: Whether a log has a row on the grid of a step longer than the interval, and none beside it.
    formula: is_logged and interval = ceiling(interval, step) and duration(interval) < step and has_no_neighbour(is_logged)

  is_paired(is_logged, step):
    means: Whether a log's row stands alone, and so does one a step before or after it.
    formula: >
      stands_alone(is_logged, step)
      and (stands_alone(is_logged, step)[interval = interval - step]
           or stands_alone(is_logged, step)[interval = interval + step])

  keeps_pace(is_logged, step):
    means: Whether all a log's rows among shorter intervals stand alone, and some two are one step apart.
    formula: >
      any(is_paired(is_logged, step) over interval)
      and all(stands_alone(is_logged, step) over interval where is_logged and duration(interval) < step)

  is_priced_per_kwh(price):
    means: Whether prices stay too near zero, without being zero, for half a day or else for the whole run.
    formula: >
      any(stays_near_zero(price) over interval by day)
      or any(price <> 0 over interval where given(price) by day)
         and all(abs(price) < least_plausible_price over interval where given(price))

  stays_near_zero(price):
    means: Whether it is so for the half day that ends with this interval.
    formula: rolling_max(abs(price), 12 h) < least_plausible_price and rolling_max(abs(price), 12 h) > 0 otherwise false

  are_within(one, other, factor):
    means: Whether two figures differ by no more than a factor. Zero or less is compared with nothing.
    formula: one <= 0 or other <= 0 or (one <= other * factor and other <= one * factor)

rules:

  # Resolving clause 1. The cap on prices

  capped_price[interval, resource]:
    unit: PHP/MWh
    cite: Resolving clause 1
    means: >
      The lesser of the price and the cap while the cap is on. While that is not known, neither is a price
      above the cap.
    formula: if dispatch.price > cap and imposed[dispatch.region] then cap else dispatch.price

  # Resolving clause 2 is applied with Article IV.

  # Further resolving clause. The regional or island cap

  link_is_out[interval, link]:
    cite: Further resolving clause
    means: Whether an interconnection is out of service.
    formula: (given(outages) and (flow otherwise 0 MW) = 0 MW)[interval = logged_at]

  log_step[link]:
    unit: min
    places: 0
    cite: Further resolving clause
    means: How long each of a link's rows in the outage log lasts, if that is longer than an interval.
    order: first
    cases:
      - {when: not any(given(outages) over interval), then: 0 min, label: no rows}
      - {when: any(given(outages.from) or given(outages.until) over interval), then: 0 min, label: spans}
      - {when: "keeps_pace(given(outages), 60 min)", then: 60 min}
      - {when: "keeps_pace(given(outages), 30 min)", then: 30 min}
      - {when: "keeps_pace(given(outages), 15 min)", then: 15 min}
      - {otherwise: 0 min}

  logged_at[interval, link]:
    cite: Further resolving clause
    means: The stamp under which the outage log has an interval. In an hourly log, it is the end of its hour.
    cases:
      - {when: log_step = 60 min, then: "ceiling(interval, 60 min)"}
      - {when: log_step = 30 min, then: "ceiling(interval, 30 min)"}
      - {when: log_step = 15 min, then: "ceiling(interval, 15 min)"}
      - {otherwise: interval}

  is_islanded[interval]:
    cite: Further resolving clause
    means: Whether an outage has split the system.
    formula: any(link_is_out over link)

  breach_reaches_regions[interval]:
    cite: Further resolving clause, Scenarios 1 and 2
    means: Whether a breach, of the system's average and a region's own, puts that region under the cap by itself.
    formula: not is_islanded or island_trigger <> "scenarios_only"

  island_of[interval, region]:
    cite: Further resolving clause
    means: The regions that a region still reaches.
    terms:
      north_is_cut: link_is_out[link = "VISLUZ"]
      south_is_cut: link_is_out[link = "MINVIS"]
    cases:
      - {when: not north_is_cut and not south_is_cut,                      then: '"SYSTEM"'}
      - {when: north_is_cut and south_is_cut,                              then: region}
      - {when: north_is_cut and not south_is_cut and region = "LUZON",     then: region}
      - {when: north_is_cut and not south_is_cut and region <> "LUZON",    then: '"VISAYAS_MINDANAO"'}
      - {when: south_is_cut and not north_is_cut and region = "MINDANAO",  then: region}
      - {when: south_is_cut and not north_is_cut and region <> "MINDANAO", then: '"LUZON_VISAYAS"'}

  is_in_island[island, region]:
    cite: Further resolving clause
    means: Whether a region is part of an island.
    cases:
      - {when: island = "SYSTEM",           then: true}
      - {when: island = "LUZON_VISAYAS",    then: region <> "MINDANAO"}
      - {when: island = "VISAYAS_MINDANAO", then: region <> "LUZON"}
      - {otherwise: region = island}

  imposed[interval, region]:
    cite: Further resolving clause, Scenarios 1 and 2
    means: >
      Whether the cap is on in a region. It follows the system, except in an island, where it is lifted
      once the island's own average is below the threshold. An island too new to have an average is neither
      lifted nor capped by it.
    opening: was_imposed otherwise unknown
    terms:
      own_average: earlier_gwap[island = island_of]
      has_average: given(own_average) or not is_newcomer[island = island_of]
    order: first
    cases:
      - {when: is_outside_market, then: false,          label: outside the market, cite: "Annex A, Art. I §4"}
      - {when: is_absent,         then: unknown,        label: no data}
      - {when: not is_islanded,   then: system_imposed, label: follows the system, cite: "Annex A, Art. III"}
      - {when: is_opening,        then: unchanged,      label: opening state}
      - when: island_trigger = "scenarios_only" and system_imposed and not previous(is_islanded)
        then: true
        label: outage begins under the cap
        cite: Scenarios 1 and 2
      - when: has_average and own_average < threshold
        then: false
        label: lifted
        cite: Further resolving clause, on lifting
      - when: island_trigger = "system_breach" and system_imposed
        then: true
        label: system under the cap
        cite: Scenarios 1 and 2
      - when: island_trigger = "own_average" and has_average and own_average > threshold
        then: true
        label: own breach
      - {otherwise: unchanged, label: as before}

  # Article I §2(d). The generator-weighted average price

  energy[interval, resource]:
    unit: MWh
    cite: Annex A, Art. I §2(d)
    means: What a resource generates. One that draws power is taken to generate nothing.
    formula: max(dispatch.mw, 0 MW) * duration(interval)

  regional_energy[interval, region]:
    unit: MWh
    cite: Annex A, Art. I §2(d)
    means: What a region's resources generate.
    formula: sum(energy over resource by dispatch.region)

  regional_value[interval, region]:
    unit: PHP
    cite: Annex A, Art. I §2(d)
    means: What a region's energy is worth at the prices before the cap.
    formula: sum(dispatch.price * energy over resource by dispatch.region)

  reported_energy[interval, region]:
    unit: MWh
    cite: Annex A, Art. I §2(d)
    means: A region's energy, where only its total generation is known.
    formula: max(generation.mw, 0 MW) * duration(interval)

  reported_value[interval, region]:
    unit: PHP
    cite: Annex A, Art. I §2(d)
    means: What a region's energy is worth, where only its average price is known.
    formula: gwap.gwap * reported_energy

  island_energy[interval, island]:
    unit: MWh
    cite: Annex A, Art. I §2(d)
    means: What an island's regions generate. It is unknown before any of them is in the market.
    formula: if has_joined then sum(regional_energy over region where is_in_island and not is_absent) else unknown

  island_value[interval, island]:
    unit: PHP
    cite: Annex A, Art. I §2(d)
    means: What an island's energy is worth before the cap.
    formula: sum(regional_value over region where is_in_island and not is_absent)

  island_gwap[interval, island]:
    unit: PHP/MWh
    cite: Annex A, Art. I §2(d)
    means: An island's average price in one interval, weighted by generation.
    formula: island_value / island_energy

  system_gwap[interval]:
    symbol: GWAP
    unit: PHP/MWh
    cite: Annex A, Art. I §2(d)
    means: The whole market's average price in one interval, weighted by generation.
    formula: island_gwap[island = "SYSTEM"]

  # Article I §2(g). The rolling average

  window_gwap[interval, island]:
    unit: PHP/MWh
    cite: Annex A, Art. I §2(d) and (g)
    means: >
      An island's average price over the window that ends with this interval; unknown until it is full.
      The text does not say whether prices count before or after the cap. They are taken before it.
    formula: window_average(island_value, island_energy, island_gwap)

  rolling_gwap[interval, region]:
    unit: PHP/MWh
    cite: Annex A, Art. I §2(g); Art. III §1
    means: The rolling average price of the island that the region is in.
    formula: window_gwap[island = island_of]

  # Article I §4. Who is in the market

  has_market_dates[region]:
    cite: Annex A, Art. I §4
    means: Whether the table `regions` says when a region is in the market.
    formula: (given(regions))

  is_outside_market[interval, region]:
    cite: Annex A, Art. I §4
    means: Whether a region has yet to join the market, or has left it, by the table `regions`.
    formula: has_market_dates and not given(regions)

  is_absent[interval, region]:
    cite: Annex A, Art. I §§2(d) and 4
    means: >
      Whether a region is left out of the averages: it is outside the market, or has no resources in an interval
      in which others have. An interval that the data lack altogether is a gap, and no region is absent from it.
    formula: >
      is_outside_market
      or (not given(regional_energy) and (count(given(regional_energy) over region) otherwise 0) > 0
          and count(over resource by dispatch.region) = 0)

  has_joined[interval, island]:
    cite: Annex A, Art. I §4
    means: Whether any region of an island has been in the market. After a whole window away, it must join again.
    opening: false
    terms:
      is_trading: any(is_in_island and not is_absent over region)
    order: first
    cases:
      - {when: is_trading, then: true}
      - {when: run_start(not is_trading) + window <= interval + duration(interval), then: false}
      - {otherwise: unchanged}

  is_newcomer[interval, island]:
    cite: Annex A, Art. I §4
    means: Whether no region of an island has been in the market for a whole window, by the table `regions`.
    formula: >
      all(is_outside_market or (given(regions.from) and interval <= regions.from + window) over region where is_in_island)

  is_present[region]:
    cite: Annex A, Art. I §2(d)
    means: Whether the data have anything for a region.
    formula: any(given(regional_energy) over interval)

  # Article II §2.1. The reference period and the classes of hours

  is_summer[interval]:
    cite: Annex A, Art. II §2.1
    means: Whether an interval is in one of the reference months.
    formula: month_number(date_of(interval)) in summer_months

  system_demand[interval]:
    unit: MW
    cite: Annex A, Art. II §2.1
    means: The demand of all areas together.
    formula: sum(demand.mw over area where given(lwap.lwap))

  area_count:
    places: 0
    cite: Annex A, Art. II §2.1
    means: How many areas the demand names.
    formula: count(any(given(demand) over interval) over area)

  is_reference[interval]:
    cite: Annex A, Art. II §2.1
    means: Whether an interval counts, as it is in a reference month and has every area's demand.
    formula: is_summer and count(given(demand) over area) = area_count

  hourly_load[hour]:
    unit: MW
    cite: Annex A, Art. II §2.1
    means: The average summer demand in an hour of the day. Each interval counts for as long as it lasts.
    formula: weighted_average(system_demand, duration(interval) over interval where is_reference by hour)

  hour_class[hour]:
    cite: Annex A, Art. II §2.1
    means: An hour's class, by the quartile of its demand.
    inferred: >
      The text names no method for quartiles. This is a spreadsheet's QUARTILE.INC, which reproduces Table 3.
      Demand alone decides, although the text places the first off-peak in the first half of the day.
    formula: quartile_class(hourly_load over hour)

  measured_hours[load_class]:
    places: 0
    cite: Annex A, Art. II §2.1
    means: How many hours of the day are in a class.
    formula: count(over hour by load_class = hour_class)

  # Article II §§1.1 and 2.2. The cap and the threshold

  price_weight[interval]:
    unit: MW
    cite: Annex A, Art. I §2(e)
    means: How much an interval's price counts in the average of its class, for each hour that it lasts.
    formula: if class_average = "load_weighted" then system_demand else 1 MW

  measured_price[load_class]:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2
    means: The average summer price in the hours of a class.
    formula: >
      weighted_average(lwap.lwap, price_weight * duration(interval) over interval
                       where is_reference by load_class = hour_class[hour = hour_of(interval) + 1])

  class_hours[load_class]:
    places: 0
    cite: Annex A, Art. II §2.2; Table 2
    means: How many hours of the day are in a class.
    formula: classes.hours

  class_price[load_class]:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2; Table 2
    means: >
      The average price in a class. Table 2 shows the offer cap for spike hours, and not their price, so that
      figure or a blank leaves it unknown.
    formula: >
      if load_class = "spike" and (classes.lwap otherwise offer_cap) = offer_cap then unknown else classes.lwap

  computed_cap:
    unit: PHP/MWh
    cite: Annex A, Art. II §1.1; Table 1
    means: The average price in peak and spike hours, to the whole peso.
    inferred: The text does not say how the two classes combine. Each counts as much as its hours.
    formula: >
      round(weighted_average(class_price, class_hours over load_class where load_class in ["peak", "spike"]), 1 PHP/MWh)

  threshold_price[load_class]:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2
    means: The price at which a class counts in the threshold. Spike hours count at the offer cap.
    formula: if load_class = "spike" then offer_cap else class_price

  price_threshold[load_class]:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2; Table 2
    means: A class's price times its hours, which is Table 2's column "Price Threshold".
    formula: threshold_price * class_hours

  total_price_threshold:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2; Table 2
    means: The price thresholds of all 24 hours, which is Table 2's total.
    formula: sum(price_threshold over load_class)

  unrounded_threshold:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2
    means: Each class's price times its hours, spread over the 24 hours of the day.
    formula: total_price_threshold / 24

  computed_threshold:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2; Table 2
    means: The threshold to the whole peso, as Table 2 gives it.
    formula: round(unrounded_threshold, 1 PHP/MWh)

  # Article II §3. The rolling average period

  weekday_name[interval]:
    cite: Annex A, Art. II §3.1
    means: The day of the week in which an interval starts.
    formula: only(weekday over weekday where weekday_order = weekday_number(date_of(interval)))

  measured_load[weekday]:
    unit: MW
    cite: Annex A, Art. II §3.1
    means: The average summer demand on a day of the week.
    formula: >
      weighted_average(system_demand, duration(interval) over interval where is_reference by weekday = weekday_name)

  daily_load[weekday]:
    unit: MW
    cite: Annex A, Art. II §3.1; Table 3
    means: The average demand on a day of the week.
    formula: loads.load

  day_class[weekday]:
    cite: Annex A, Art. II §3.1; Table 3
    means: A day's class, by the quartile of its demand.
    formula: quartile_class(daily_load over weekday)

  computed_window:
    unit: h
    places: 0
    cite: Annex A, Art. II §3.1
    means: As many days as are in the third and fourth quartiles.
    formula: count(day_class in ["peak", "spike"] over weekday) * 24 h

  # Article III. The trigger

  window_in_force[interval]:
    unit: h
    cite: Annex A, Art. III §1
    means: The window under the law of an interval's own day.
    formula: window

  earlier_gwap[interval, island]:
    unit: PHP/MWh
    cite: Annex A, Art. III §1
    means: >
      The rolling average up to the interval before, which is the one that decides this interval. Where the
      window has just been amended, it is taken afresh over the new one.
    formula: >
      if previous(window_in_force) = window then previous(window_gwap)
      else previous(window_average(island_value, island_energy, island_gwap))

  is_opening[interval]:
    cite: Annex A, Art. III §1
    means: Whether the state that the user supplied still stands, since no full window has been compared yet.
    formula: given(opening) and interval < min(interval over interval) + window

  system_imposed[interval]:
    cite: Annex A, Art. III §§1 and 2
    means: The cap starts the interval after a breach, and holds until the average falls below the threshold.
    opening: was_imposed otherwise unknown
    terms:
      system_average: earlier_gwap[island = "SYSTEM"]
    order: first
    cases:
      - {when: is_opening,                 then: unchanged, label: opening state}
      - {when: system_average > threshold, then: true,      label: breach, cite: "Annex A, Art. III §1"}
      - {when: system_average < threshold, then: false,     label: below,  cite: "Annex A, Art. III §2"}
      - {otherwise: unchanged, label: at the threshold}

  is_assumed[interval, region]:
    cite: Annex A, Art. III §1
    means: Whether a region's state still rests on the opening state that the user supplied, and not on the data.
    opening: true
    terms:
      own_average: earlier_gwap[island = island_of]
      is_system_breach: given(earlier_gwap[island = "SYSTEM"]) and earlier_gwap[island = "SYSTEM"] > threshold
    order: first
    cases:
      - {when: not given(opening) or not given(imposed) or is_outside_market, then: false}
      - {when: is_opening,                                                    then: true}
      - {when: imposed <> was_imposed or not given(own_average),              then: false}
      - {when: not imposed and own_average < threshold,                       then: false}
      - {when: imposed and own_average > threshold and is_system_breach and breach_reaches_regions, then: false}
      - {otherwise: unchanged}

  # Article III. Each stretch under the cap

  is_capped[interval, region]:
    cite: Annex A, Art. III
    means: Whether the cap is on. An interval whose state is not known is counted apart, in `unknown_intervals`.
    formula: given(imposed) and imposed

  starts_episode[interval, region]:
    cite: Annex A, Art. III §1
    means: Whether this is the first of a stretch of capped intervals.
    formula: is_capped and interval = run_start(is_capped)

  episode_end[interval, region]:
    cite: Annex A, Art. III §2
    means: The last interval of a stretch under the cap.
    formula: run_end(is_capped)

  episode_length[interval, region]:
    places: 0
    cite: Annex A, Art. III §2
    means: How many intervals a stretch under the cap has.
    formula: run_length(is_capped)

  deciding_gwap[interval, region]:
    unit: PHP/MWh
    cite: Annex A, Art. III §1
    means: The average on which a region is capped. It is its island's, or the system's if the island's is too low.
    terms:
      own_average: earlier_gwap[island = island_of]
    formula: if own_average < threshold then earlier_gwap[island = "SYSTEM"] else own_average

  episode_peak[episode, region]:
    unit: PHP/MWh
    cite: Annex A, Art. III §§1 and 2
    means: The highest rolling average of a stretch under the cap, from the breach that began it.
    formula: >
      max(max(rolling_gwap, deciding_gwap otherwise rolling_gwap)
          over interval where is_capped by episode = run_start(is_capped))

  next_is_known[interval, region]:
    cite: Annex A, Art. III §2
    means: Whether the state of the cap in the following interval is known.
    formula: given(next(imposed))

  episode_is_whole[interval, region]:
    cite: Annex A, Art. III
    means: >
      Whether the data show the cap to be off just before and just after the stretch. If not, it may have begun
      earlier or ended later.
    formula: >
      starts_episode and given(previous(imposed)) and not previous(is_assumed)
      and next_is_known[interval = episode_end]

  # Article IV. Additional compensation

  is_eligible[claim]:
    cite: Resolving clause 2; Annex A, Art. IV §§1 and 3
    means: A plant of a listed technology may claim for capped intervals, if its verified marginal cost exceeds the cap.
    formula: was_capped and claims.technology in compensated_technologies and verified and marginal_cost > cap

  unrecovered_cost[claim]:
    unit: PHP
    cite: Annex A, Art. IV §2
    means: The fuel and variable costs that the capped settlement did not cover. It is never negative.
    formula: max(fuel_cost + vom_cost - settled, 0 PHP)

  additional_compensation[claim]:
    unit: PHP
    cite: Annex A, Art. IV §2
    means: An eligible plant recovers what the settlement left uncovered.
    formula: if is_eligible then unrecovered_cost else 0 PHP

  claim_reason[claim]:
    cite: Resolving clause 2; Annex A, Art. IV
    means: The first condition that a claim fails, or that it is granted.
    order: first
    cases:
      - {when: not was_capped,       then: '"The cap was not on"',               cite: Resolving clause 2}
      - when: not (claims.technology in compensated_technologies)
        then: '"Technology not eligible on that date"'
        cite: Resolving clause 2
      - {when: not verified,         then: '"Costs not verified"',               cite: "Annex A, Art. IV §3"}
      - {when: marginal_cost <= cap, then: '"Marginal cost not above the cap"',  cite: "Annex A, Art. IV §1"}
      - {when: unrecovered_cost = 0, then: '"The settlement covered the costs"', cite: "Annex A, Art. IV §2"}
      - {otherwise: '"Granted"'}

  # Article VI §1.1. The monthly summary

  capped_intervals[billing_month, region]:
    places: 0
    cite: Annex A, Art. VI §1.1
    means: How many of the month's intervals are capped, by the data or by the opening state.
    formula: count(is_capped over interval by billing_month)

  unknown_intervals[billing_month, region]:
    places: 0
    cite: Annex A, Art. VI §1.1
    means: >
      How many intervals may or may not be capped, for all that the data show. They are not counted as capped,
      unless the opening state says so.
    formula: count(not given(imposed) or is_assumed over interval by billing_month)

  assumed_intervals[billing_month, region]:
    places: 0
    cite: Annex A, Art. VI §1.1
    means: How many of the unknown intervals were given the opening state.
    formula: count(is_assumed over interval by billing_month)

  intervals_covered[billing_month]:
    places: 0
    cite: Annex A, Art. VI §1.1
    means: How many of the month's intervals the run spans.
    formula: count(over interval by billing_month)

  is_whole_month[billing_month]:
    cite: Annex A, Art. VI §1.1
    means: Whether the run spans the whole billing month.
    formula: >
      sum(duration(interval) over interval by billing_month)
      = billing_month_end(billing_month) - billing_month_end(billing_month - 1 month)

  is_averaged[interval, region]:
    cite: Annex A, Art. VI §1.1
    means: Whether an interval counts in the month's average prices.
    formula: not is_absent and (is_capped or report_average = "all_intervals")

  averaged_energy[billing_month, region]:
    unit: MWh
    cite: Annex A, Art. VI §1.1
    means: The energy generated in the intervals that count in the month's average prices.
    formula: >
      if count(is_averaged over interval by billing_month) = 0 then 0 MWh
      else sum(regional_energy over interval where is_averaged by billing_month)

  average_without_cap[billing_month, region]:
    unit: PHP/MWh
    cite: Annex A, Art. VI §1.1
    means: The average price before the cap in the intervals that count, weighted by generation. With none, it is empty.
    formula: >
      if averaged_energy = 0 then unknown
      else sum(regional_value over interval where is_averaged by billing_month) / averaged_energy

  average_with_cap[billing_month, region]:
    unit: PHP/MWh
    cite: Annex A, Art. VI §1.1
    means: The average price after the cap in the intervals that count, weighted by generation.
    formula: >
      if averaged_energy = 0 then unknown
      else sum(capped_value over interval where is_averaged by billing_month) / averaged_energy

  monthly_report_due[billing_month]:
    cite: Annex A, Art. VI §1.1
    means: The last day for the month's report, in calendar days from the end of the billing month.
    formula: billing_month_end(billing_month) + report_period

  # Article VI §1.2. The data behind it

  capped_value[interval, region]:
    unit: PHP
    cite: Annex A, Art. VI §1.1
    means: What a region's energy is worth at the prices after the cap.
    formula: sum(capped_price * energy over resource by dispatch.region)

  reported_capped_value[interval, region]:
    unit: PHP
    cite: Annex A, Art. VI §1.1
    means: What a region's energy is worth after the cap, where only its average price is known.
    inferred: >
      The cap applies to each node's price. Without nodal prices it is applied to the region's average,
      which can overstate the price with the cap.
    formula: (if gwap.gwap > cap and imposed then cap else gwap.gwap) * reported_energy

  price_without_cap[interval, region]:
    unit: PHP/MWh
    cite: Annex A, Art. VI §1.2
    means: A region's average price before the cap, weighted by generation. It has none while it generates nothing.
    formula: if is_absent or regional_energy = 0 then unknown else regional_value / regional_energy

  price_with_cap[interval, region]:
    unit: PHP/MWh
    cite: Annex A, Art. VI §1.2
    means: A region's average price after the cap, weighted by generation.
    formula: if is_absent or regional_energy = 0 then unknown else capped_value / regional_energy

  # Article VI §1.3. The annual report

  annual_report_due[billing_month]:
    cite: Annex A, Art. VI §1.3
    means: The last day for the annual report on the month's year, which is the end of the next first quarter.
    formula: date_from(year_of(billing_month) + 1, 3, 31)

checks:

  # Further resolving clause

  island_breach_is_not_capped[interval, region]:
    in: [prices, monitor]
    cite: Further resolving clause
    require: not is_islanded or is_capped or is_opening or is_absent or earlier_gwap[island = island_of] <= threshold
    message: >
      {region} is not counted as capped at {interval}, although its island's own average is above the threshold.
      The reading `island_trigger` decides this.
    remedy: Compare with --reading island_trigger=own_average, which the market operator appears to follow.
    severity: warning

  new_island_is_not_capped[interval, region]:
    in: [prices, monitor]
    cite: Further resolving clause
    require: >
      not is_islanded or is_capped or is_opening or is_absent or not is_newcomer[island = island_of]
      or given(earlier_gwap[island = island_of]) or not system_imposed
    message: >
      {region} is not counted as capped at {interval}, although the system is. It is an island, and too new to the
      market to have an average of its own.
    remedy: Compare with --reading island_trigger=system_breach, which caps it.
    severity: warning

  outage_log_is_coarser[link]:
    in: [prices, monitor]
    cite: Further resolving clause
    require: log_step = 0 min
    message: The outage log has {link} every {log_step}, so each row is taken to cover the {log_step} before its stamp.
    remedy: To say exactly when it was out, give the columns `link`, `from` and `until`.
    severity: warning

  outage_row_may_be_longer[interval, link]:
    in: [prices, monitor]
    cite: Further resolving clause
    require: >
      not given(outages) or given(outages.from) or given(outages.until) or log_step > 0 min
      or duration(interval) >= 60 min or not has_no_neighbour(given(outages))
    message: The outage log's row for {link} at {interval} stands alone, and is taken to cover that one interval.
    remedy: If it was out for longer, give the columns `link`, `from` and `until`.
    severity: warning

  flows_cover_the_run[interval, link]:
    in: [prices, monitor]
    cite: Further resolving clause
    require: given(outages)[interval = logged_at] or not any(given(flow) over interval, link)
    message: The flows have no row for {link} at {interval}, so the link is taken to be in service.
    remedy: Give flows for the whole run, or list the outages alone, with no flow column.
    severity: warning

  flow_is_not_blank[interval, link]:
    in: [prices, monitor]
    cite: Further resolving clause
    require: given(flow) or not given(outages) or not any(given(flow) over interval, link)
    message: The flow on {link} at {interval} is blank, although other rows have one.
    remedy: Write 0 if the link was out, and its flow if it was not.

  # Article I

  every_region_is_present:
    in: [prices, monitor]
    dated: date_of(max(interval over interval))
    cite: Annex A, Art. I §2(d)
    require: count(is_present or all(is_outside_market over interval) over region) = 3
    message: The data hold {count(is_present over region)} of the 3 regions, so the system's average leaves the rest out.
    remedy: Add the other regions, unless they were not in the market at the time.
    severity: warning

  region_has_resources[interval, region]:
    in: [prices]
    cite: Annex A, Art. I §2(d)
    require: not is_absent or is_outside_market
    message: >
      `dispatch` has no row for {region} at {interval}. The averages there cover the other regions, and whether
      it is capped is not known.
    remedy: Add the rows. If it was not in the market then, say when it was in the table `regions`.
    severity: warning

  region_outside_market_generates[interval, region]:
    in: [prices, monitor]
    cite: Annex A, Art. I §4
    require: not is_outside_market or not given(regional_energy) or regional_energy = 0
    message: "{region} generates at {interval}, when `regions` has it outside the market. It is left out, and not capped."
    remedy: A row of `regions` says when a region is in the market, and not when it is out. Check its dates.
    severity: warning

  prices_count_before_the_cap:
    in: [prices, monitor]
    dated: date_of(max(interval over interval))
    cite: Annex A, Art. I §2(d); Art. III §2
    require: not any(is_capped over interval, region)
    message: The rolling average takes prices before the cap. On capped prices, the cap could lift sooner.
    severity: note
    caveat: true

  # Article II

  days_are_whole[day]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: gaps_allowed or (sum(duration(interval) over interval where given(lwap.lwap) by day) otherwise 0 h) in [0 h, 24 h]
    message: The prices cover only part of {day}, which would tilt the averages.
    remedy: Complete the day or leave it out. With --allow-gaps, the averages use the intervals that there are.

  demand_covers_the_prices[interval]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: gaps_allowed or not is_summer or any(given(demand) over area)
    message: "`demand` has no row for {interval}, although `lwap` has."
    remedy: Supply the rows. With --allow-gaps, the averages use the intervals that have both price and demand.

  demand_covers_every_area[interval]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: gaps_allowed or not is_summer or count(given(demand) over area) in [0, area_count]
    message: "`demand` at {interval} lacks an area that other intervals have."
    remedy: Supply the rows. With --allow-gaps, the averages use the intervals that have both price and demand.

  prices_cover_the_demand[interval, area]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: gaps_allowed or given(lwap.lwap) or not (month_number(date_of(interval)) in summer_months)
    message: "`lwap` has no row for {interval}, although `demand` has."
    remedy: Supply the rows, with intervals of one length in both. With --allow-gaps, the averages use the intervals that have both price and demand.

  gaps_are_left_out[day]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: >
      not gaps_allowed or not (month_number(day) in summer_months)
      or (sum(duration(interval) over interval where is_reference by day) otherwise 0 h) = 24 h
      or not (any(given(lwap.lwap) over interval by day) or any(given(demand) over interval, area by day))
    message: "`lwap` or `demand` lacks some or all of {day}. The averages use the intervals that both have."
    severity: warning

  demand_has_no_total[area]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: area_count = 1 or not (area in ["SYSTEM", "System", "system"])
    message: The demand has {area} beside its parts, and would be counted twice.
    remedy: Give either the whole system or its parts.

  data_are_from_summer:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: all(is_summer over interval where given(lwap.lwap))
    message: "{count(given(lwap.lwap) and not is_summer over interval)} intervals are outside the reference months, and are left out."
    remedy: To use other months, as Art. II §1.1 allows, amend summer_months and summer_days.
    severity: warning

  data_cover_three_summers:
    in: [parameters]
    cite: Annex A, Art. II §§1.1, 2.1 and 3.1
    require: sum(duration(interval) over interval where given(lwap.lwap) and is_summer) = summer_days * 24 h
    message: The method calls for three whole summers ({summer_days} days), and the data cover more or less than that.
    remedy: Take the result as an indication only.
    severity: warning

  classes_fill_the_day:
    in: [parameters, parameters_from_averages]
    cite: Annex A, Art. II §2.2
    require: count(given(class_hours) over load_class) = 4 and sum(class_hours over load_class) = 24
    message: There are {count(given(class_hours) over load_class)} classes with {sum(class_hours over load_class)} hours in all.
    remedy: The method needs four classes that make up 24 hours.

  spike_hours_are_as_prescribed:
    in: [parameters, parameters_from_averages]
    cite: Annex A, Art. II §2.2
    require: sum(class_hours over load_class where load_class = "spike") = spike_hours
    message: The offer cap applies to {spike_hours} hours a day, but the spike class has another number.
    remedy: Correct the hours. In raw data, look for hours with exactly the same demand.

  week_is_whole:
    in: [parameters, parameters_from_averages]
    cite: Annex A, Art. II §3.1
    require: count(given(daily_load) over weekday) = 7
    message: The loads cover {count(given(daily_load) over weekday)} days of the week.
    remedy: Give all seven.

  # Article III

  opening_state_is_relied_on:
    in: [prices, monitor]
    dated: date_of(min(interval over interval))
    cite: Annex A, Art. III §1
    require: not given(opening)
    message: >
      For the first {window} the cap is held in the opening state that you gave. It may really have come on
      or been lifted in that time, so those intervals are marked as assumed.
    remedy: Start the data at least one window before the first interval that matters.
    severity: warning

  state_is_known:
    in: [prices, monitor]
    dated: date_of(max(interval over interval))
    cite: Annex A, Art. III §1
    require: all(given(imposed) or is_absent over interval, region)
    message: >
      Whether the cap is on is not known in {count(not all(given(imposed) or is_absent over region) over interval)}
      of {count(given(duration(interval)) over interval)} intervals, for want of earlier data.
    severity: note
    caveat: true

  # Article V

  review_is_not_overdue:
    in: [prices, monitor]
    dated: date_of(max(interval over interval))
    cite: Annex A, Art. V §1
    require: date_of(max(interval over interval)) <= review_due
    message: The data run past {review_due}, by when the cap, threshold and window were to be reviewed.
    remedy: Look for a later resolution, and add it as an amendment.
    severity: warning

  review_is_not_overdue_for_claim[claim]:
    in: [compensation]
    cite: Annex A, Art. V §1
    require: claims.date <= review_due
    message: Claim {claim} is dated after {review_due}, by when the cap was to be reviewed.
    remedy: Look for a later resolution, and add it as an amendment.
    severity: warning

  # Not law: figures that look as if they were in another unit

  prices_are_plausible[day, region]:
    in: [prices, monitor]
    cite: Not law; our own check
    require: >
      not any(abs(price_without_cap) > greatest_plausible_price over interval by day)
      and not is_priced_per_kwh(price_without_cap)
    message: The prices of {region} on {day} do not look like PHP/MWh.
    remedy: Check the unit. 4.50 PHP/kWh is 4500 PHP/MWh.
    severity: warning

  generation_is_plausible[interval, region]:
    in: [prices, monitor]
    cite: Not law; our own check
    require: is_absent or regional_energy <= greatest_plausible_power * duration(interval)
    message: "{region} generates {round(regional_energy / duration(interval), 1 MW)} at {interval}, which looks like kW."
    remedy: Check the unit. 1000 kW is 1 MW.
    severity: warning

  generation_is_in_one_unit[day, region]:
    in: [prices, monitor]
    cite: Not law; our own check
    require: >
      not any(not is_absent and regional_energy > 0 over interval by day)
      or any(not is_absent and regional_energy * plausible_ratio > max(regional_energy over region where not is_absent)
             over interval by day)
    message: All through {day}, another region generates over {plausible_ratio} times as much as {region}.
    remedy: Check that every region's output is in MW.
    severity: warning

  marginal_cost_is_plausible[claim]:
    in: [compensation]
    cite: Not law; our own check
    require: >
      not given(marginal_cost) or fuel_cost = 0
      or (marginal_cost >= least_plausible_price and marginal_cost <= greatest_plausible_price)
    message: The marginal cost of claim {claim} is {marginal_cost}, which is not plausible for a plant that burns fuel.
    remedy: Check the unit. 11 PHP/kWh is 11000 PHP/MWh.
    severity: warning

  amounts_are_plausible[claim]:
    in: [compensation]
    cite: Not law; our own check
    require: >
      are_within(fuel_cost, settled, plausible_ratio)
      and are_within(vom_cost, settled, 10 * plausible_ratio) and vom_cost <= 10 * max(fuel_cost, abs(settled))
    message: Claim {claim} has {fuel_cost} of fuel and {vom_cost} of other costs, against {settled} settled.
    remedy: Check that all three are totals in pesos, and not thousands or rates.
    severity: warning

  settlement_is_positive[claim]:
    in: [compensation]
    cite: Not law; our own check
    require: settled >= 0
    message: Claim {claim} has {settled} settled. The formula deducts it, so a negative amount adds to the claim.
    remedy: Unless prices were negative, write it as a positive number, with no brackets.
    severity: warning

  lwap_is_plausible[day]:
    in: [parameters]
    cite: Not law; our own check
    require: >
      not any(abs(lwap.lwap) > greatest_plausible_price over interval by day) and not is_priced_per_kwh(lwap.lwap)
    message: The prices on {day} do not look like PHP/MWh.
    remedy: Check the unit. 4.50 PHP/kWh is 4500 PHP/MWh.
    severity: warning

  demand_is_plausible[interval, area]:
    in: [parameters]
    cite: Not law; our own check
    require: demand.mw <= greatest_plausible_power and are_within(demand.mw, max(demand.mw over interval), plausible_ratio)
    message: The demand of {area} is {demand.mw} at {interval}, and {max(demand.mw over interval)} at its highest.
    remedy: Check that all of it is in MW.
    severity: warning

  class_price_is_plausible[load_class]:
    in: [parameters_from_averages]
    cite: Not law; our own check
    require: not given(classes.lwap) or (classes.lwap >= least_plausible_price and classes.lwap <= greatest_plausible_price)
    message: The price of the class {load_class} is {classes.lwap}, which is not plausible.
    remedy: Check the unit. 4.50 PHP/kWh is 4500 PHP/MWh.
    severity: warning

  load_is_plausible[weekday]:
    in: [parameters_from_averages]
    cite: Not law; our own check
    require: loads.load <= greatest_plausible_power and are_within(loads.load, max(loads.load over weekday), plausible_ratio)
    message: The load on {weekday} is {loads.load}, and the week's highest is {max(loads.load over weekday)}.
    remedy: Check that all seven are in MW.
    severity: warning

# What this resolution adds to the calculations in regulation.yaml.

calculations:
  prices: &with_deadlines
    outputs:
      monthly[billing_month, region]:
        columns:
          due: monthly_report_due
          annual_report_due: annual_report_due
          review_due: review_due
  monitor: *with_deadlines

  parameters:
    means: The cap, threshold and window that Article II gives, from raw prices and demand.
    inputs: [lwap, demand]
    dated: today
    using:
      class_hours: measured_hours
      class_price: measured_price
      daily_load: measured_load
    outputs:
      parameters: &parameters
        means: The computed values. They bind no one until the Commission adopts them.
        summary: true
        columns:
          cap: computed_cap
          threshold: computed_threshold
          unrounded_threshold: unrounded_threshold
          window: computed_window
          total_price_threshold: total_price_threshold
      classes[class = load_class]: &classes
        means: The hours and prices of each class, as in Table 2.
        columns:
          hours: class_hours
          lwap: class_price
          threshold_price: threshold_price
          price_threshold: price_threshold
      weekdays[weekday]: &weekdays
        means: The load and class of each day of the week, as in Table 3.
        columns:
          load: daily_load
          class: day_class
      hours[hour]:
        means: The load and class of each hour of the day.
        columns:
          load: hourly_load
          class: hour_class

  parameters_from_averages:
    means: The cap, threshold and window, from class averages such as those of Tables 2 and 3.
    inputs: [classes, loads]
    dated: today
    outputs:
      parameters: *parameters
      classes[class = load_class]: *classes
      weekdays[weekday]: *weekdays

not_computed:
  - cite: Recitals; Annex A, Art. I §§1 to 3
    says: They give the history, aims, definitions and principles.
    because: They prescribe no figure, beyond the definitions and tables that the rules cite.
  - cite: Annex A, Art. I §4
    says: The rules bind all trading participants, and do not reach the reserve market.
    because: Only energy prices are inputs, so no reserve price is touched.
  - cite: Annex A, Art. II §1.1, second paragraph
    says: The Market Operator may choose other months of peak demand for later reviews.
    because: That is a judgement. Its outcome is the parameter summer_months.
  - cite: Table 1
    says: The recalculated cap is 7,423.
    because: The prices behind it are not printed, so the figure is a parameter and is not reproduced.
  - cite: Annex A, Art. IV §1
    says: A plant's operating profile, as well as its marginal cost, is to exceed the cap.
    because: The text gives no measure of a profile. Only the marginal cost is tested.
  - cite: Annex A, Art. IV §§2 and 3
    says: Generators prove their costs, only recognised variable costs count, and the Market Operator verifies them.
    because: Verification is a judgement. The costs and its outcome are inputs.
  - cite: Annex A, Art. IV §4
    says: Claims follow the timelines in the market's manuals.
    because: The resolution does not state those timelines.
  - cite: Annex A, Art. IV §5; Art. V §1
    says: The Commission may change the eligible technologies, and may review the parameters early.
    because: Either would be a new instrument.
  - cite: Annex A, Art. VI §§1.1 and 1.3
    says: >
      The Market Operator files a verified copy of each monthly report. Its annual report gives data on peak
      and spike hours, and discusses the months of highest stress.
    because: These are duties. The monthly figures, the classes of hours and the due dates are computed.
  - cite: Closing clauses; Annex A, Art. VII §§1 and 2
    says: Inconsistent issuances are superseded, invalid parts are severable, and copies are to be furnished.
    because: They prescribe no figure.
