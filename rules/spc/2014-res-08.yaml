format: 1
instrument: ERC Resolution No. 08, Series of 2014
adopted: 2014-05-05
effective:
  provisional: 2014-05-08
  because: It comes from secondary sources; the publication date is not known.
source: >
  Known only through the recitals of Resolution No. 26, Series of 2025. Its mechanics are taken to be
  those of that resolution's Annex A, which the rules cite.

parameters:
  cap:
    value: 6245 PHP/MWh
    cite: Res. 26 s.2025, recital on Res. 08 s.2014
    means: The highest price paid while the cap is on.
  threshold:
    value: 8186 PHP/MWh
    symbol: CPT
    cite: Res. 26 s.2025, recital on Res. 08 s.2014
    means: The rolling average above which the cap comes on.
  window:
    value: 72 h
    cite: Res. 26 s.2025, recital on Res. 08 s.2014
    means: How far back the rolling average reaches.
  compensated_technologies:
    type: technology
    value: [oil]
    cite: Secondary sources on Res. 08 s.2014
    means: The kinds of plant that may claim additional compensation.

readings:
  rolling_average:
    cite: Res. 26 s.2025, Annex A, Art. I §2(d) and (g)
    choices:
      energy_weighted: All the window's value divided by all its energy.
      simple_mean: The plain mean of the window's interval averages.
    default: energy_weighted
    reason: >
      §2(g) speaks of averaging the GWAP over the period, which could be a plain mean. §2(d) defines the
      GWAP as a sum over intervals divided by total energy, so weighting is the default.

  report_average:
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    choices:
      capped_intervals: The monthly averages cover the capped intervals only.
      all_intervals: They cover every interval of the month.
    default: capped_intervals
    reason: The text asks for the number of capped intervals and the average price that corresponds to them.

rules:

  # Average prices

  energy[interval, resource]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What a resource generates. One that draws power is taken to generate nothing.
    formula: max(dispatch.mw, 0 MW) * duration(interval)

  regional_energy[interval, region]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What a region's resources generate.
    formula: sum(energy over resource by dispatch.region)

  regional_value[interval, region]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What a region's energy is worth at the prices before the cap.
    formula: sum(dispatch.price * energy over resource by dispatch.region)

  reported_energy[interval, region]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: A region's energy, where only its total generation is known.
    formula: max(generation.mw, 0 MW) * duration(interval)

  reported_value[interval, region]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What a region's energy is worth, where only its average price is known.
    formula: gwap.gwap * reported_energy

  is_in_island[island, region]:
    cite: Res. 26 s.2025, further resolving clause
    means: Whether a region is part of an island.
    formula: >
      if island = "SYSTEM" then true
      else if island = "LUZON_VISAYAS" then region <> "MINDANAO"
      else if island = "VISAYAS_MINDANAO" then region <> "LUZON"
      else region = island

  is_present[region]:
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: Whether the data have anything for a region.
    formula: any(given(regional_energy) over interval)

  island_energy[interval, island]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What an island's regions generate.
    formula: sum(regional_energy over region where is_in_island)

  island_value[interval, island]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What an island's energy is worth before the cap.
    formula: sum(regional_value over region where is_in_island)

  island_gwap[interval, island]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: An island's average price in one interval, weighted by generation.
    formula: island_value / island_energy

  system_gwap[interval]:
    symbol: GWAP
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: The whole market's average price in one interval, weighted by generation.
    formula: island_gwap[island = "SYSTEM"]

  window_gwap[interval, island]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d) and (g)
    means: >
      An island's average price over the window that ends with this interval; unknown until it is full.
      The text does not say whether prices count before or after the cap. They are taken before it.
    formula: >
      if rolling_average = "energy_weighted"
      then rolling_sum(island_value, window) / rolling_sum(island_energy, window)
      else rolling_average(island_gwap, window)

  island_of[interval, region]:
    cite: Res. 26 s.2025, recital on Res. 07 s.2021
    means: The island whose average governs a region. Before the regional cap, it is always the whole system.
    formula: '"SYSTEM"'

  rolling_gwap[interval, region]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. III §1
    means: The rolling average price of the island that the region is in.
    formula: window_gwap[island = island_of]

  # The trigger

  earlier_gwap[interval, island]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. III §1
    means: The rolling average up to the interval before, which is the one that decides this interval.
    formula: previous(window_gwap)

  is_opening[interval]:
    cite: Res. 26 s.2025, Annex A, Art. III §1
    means: Whether the state that the user supplied still stands, since no full window has been compared yet.
    formula: given(opening) and interval < min(interval over interval) + window

  system_imposed[interval]:
    cite: Res. 26 s.2025, Annex A, Art. III §§1 and 2
    means: The cap starts the interval after a breach, and holds until the average falls below the threshold.
    opening: was_imposed otherwise unknown
    formula: >
      if is_opening then unchanged
      else latch(earlier_gwap[island = "SYSTEM"] > threshold, earlier_gwap[island = "SYSTEM"] < threshold)

  imposed[interval, region]:
    cite: Res. 26 s.2025, Annex A, Art. III
    means: Whether the cap is on in a region. Every region follows the system.
    formula: system_imposed

  capped_price[interval, resource]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, resolving clause 1
    means: >
      The lesser of the price and the cap while the cap is on. While that is not known, neither is a price
      above the cap.
    formula: if dispatch.price > cap and imposed[dispatch.region] then cap else dispatch.price

  # A region's price without and with the cap

  capped_value[interval, region]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: What a region's energy is worth at the prices after the cap.
    formula: sum(capped_price * energy over resource by dispatch.region)

  reported_capped_value[interval, region]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: What a region's energy is worth after the cap, where only its average price is known.
    inferred: >
      The cap applies to each node's price. Without nodal prices it is applied to the region's average,
      which can overstate the price with the cap.
    formula: (if gwap.gwap > cap and imposed then cap else gwap.gwap) * reported_energy

  price_without_cap[interval, region]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. VI §1.2
    means: A region's average price before the cap, weighted by generation. It has none while it generates nothing.
    formula: if regional_energy = 0 then unknown else regional_value / regional_energy

  price_with_cap[interval, region]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. VI §1.2
    means: A region's average price after the cap, weighted by generation.
    formula: if regional_energy = 0 then unknown else capped_value / regional_energy

  # Episodes

  is_capped[interval, region]:
    cite: Res. 26 s.2025, Annex A, Art. III
    means: Whether the cap is known to be on.
    formula: imposed otherwise false

  starts_episode[interval, region]:
    cite: Res. 26 s.2025, Annex A, Art. III §1
    means: Whether this is the first of a stretch of capped intervals.
    formula: is_capped and interval = run_start(is_capped)

  episode_end[interval, region]:
    cite: Res. 26 s.2025, Annex A, Art. III §2
    means: The last interval of a stretch under the cap.
    formula: run_end(is_capped)

  episode_length[interval, region]:
    places: 0
    cite: Res. 26 s.2025, Annex A, Art. III §2
    means: How many intervals a stretch under the cap has.
    formula: run_length(is_capped)

  episode_peak[episode, region]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. III §2
    means: The highest rolling average during a stretch under the cap.
    formula: max(rolling_gwap over interval where is_capped by episode = run_start(is_capped))

  next_is_known[interval, region]:
    cite: Res. 26 s.2025, Annex A, Art. III §2
    means: Whether the state of the cap in the following interval is known.
    formula: given(next(imposed))

  episode_is_whole[interval, region]:
    cite: Res. 26 s.2025, Annex A, Art. III
    means: >
      Whether the cap is known to be off just before and just after the stretch. If not, it may have begun
      earlier or ended later than the data show.
    formula: starts_episode and given(previous(imposed)) and next_is_known[interval = episode_end]

  # The monthly summary

  capped_intervals[billing_month, region]:
    places: 0
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: How many of the month's intervals are known to be capped.
    formula: count(is_capped over interval by billing_month)

  unknown_intervals[billing_month, region]:
    places: 0
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: How many intervals of the data may or may not be capped. They are not counted as capped.
    formula: count(not given(imposed) over interval by billing_month)

  intervals_covered[billing_month]:
    places: 0
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: How many of the month's intervals the run spans.
    formula: count(over interval by billing_month)

  is_whole_month[billing_month]:
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: Whether the run spans the whole billing month.
    formula: >
      sum(duration(interval) over interval by billing_month)
      = billing_month_end(billing_month) - billing_month_end(billing_month - 1 month)

  is_averaged[interval, region]:
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: Whether an interval counts in the month's average prices.
    formula: is_capped or report_average = "all_intervals"

  averaged_energy[billing_month, region]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: The energy generated in the intervals that count in the month's average prices.
    formula: sum(regional_energy over interval where is_averaged by billing_month)

  average_without_cap[billing_month, region]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: The average price before the cap in the intervals that count, weighted by generation. With none, it is empty.
    formula: >
      if averaged_energy = 0 then unknown
      else sum(regional_value over interval where is_averaged by billing_month) / averaged_energy

  average_with_cap[billing_month, region]:
    unit: PHP/MWh
    cite: Res. 26 s.2025, Annex A, Art. VI §1.1
    means: The average price after the cap in the intervals that count, weighted by generation.
    formula: >
      if averaged_energy = 0 then unknown
      else sum(capped_value over interval where is_averaged by billing_month) / averaged_energy

  # Additional compensation

  unrecovered_cost[claim]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. IV §2
    means: The fuel and variable costs that the capped settlement did not cover. It is never negative.
    formula: max(fuel_cost + vom_cost - settled, 0 PHP)

  is_eligible[claim]:
    cite: Res. 26 s.2025, resolving clause 2; Annex A, Art. IV §§1 and 3
    means: A plant of a listed technology may claim for capped intervals, if its verified marginal cost exceeds the cap.
    formula: was_capped and claims.technology in compensated_technologies and verified and marginal_cost > cap

  additional_compensation[claim]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. IV §2
    means: An eligible plant recovers what the settlement left uncovered.
    formula: if is_eligible then unrecovered_cost else 0 PHP

  claim_reason[claim]:
    cite: Res. 26 s.2025, resolving clause 2; Annex A, Art. IV
    means: The first condition that a claim fails, or that it is granted.
    formula: >
      if not was_capped then "The cap was not on"
      else if not (claims.technology in compensated_technologies) then "Technology not eligible on that date"
      else if not verified then "Costs not verified"
      else if marginal_cost <= cap then "Marginal cost not above the cap"
      else if unrecovered_cost = 0 then "The settlement covered the costs"
      else "Granted"

checks:
  every_region_is_present:
    in: [prices, monitor]
    dated: date_of(max(interval over interval))
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    require: count(is_present over region) = 3
    message: The data hold {count(is_present over region)} of the 3 regions, so the system's average leaves the rest out.
    remedy: Add the other regions, unless they were not in the market at the time.
    severity: warning

  opening_state_is_relied_on:
    in: [prices, monitor]
    dated: date_of(min(interval over interval))
    cite: Res. 26 s.2025, Annex A, Art. III §1
    require: not given(opening)
    message: >
      For the first {window} the cap is held in the opening state that you gave. It may really have come on
      or been lifted in that time.
    remedy: Start the data at least {window} before the first interval that matters.
    severity: warning

  state_is_known:
    in: [prices, monitor]
    dated: date_of(max(interval over interval))
    cite: Res. 26 s.2025, Annex A, Art. III §1
    require: all(given(system_imposed) over interval)
    message: >
      Whether the cap is on is not known in {count(not given(system_imposed) over interval)} of
      {count(given(duration(interval)) over interval)} intervals, as it takes a full window of data to tell. No episode counts them.
    severity: note
