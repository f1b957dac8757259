format: 1
instrument: ERC Resolution No. 08, Series of 2014
adopted: 2014-05-05
effective:
  provisional: 2014-05-08
  because: It comes from secondary sources; the publication date is not known.
source: Known only through the recitals of Resolution No. 26, Series of 2025, and secondary sources.

assumes:
  from: 2025-res-26
  because: Its text is not at hand, so its mechanics are taken to be those of Resolution No. 26, Series of 2025.
  entries: [
    # The cap and the averages
    capped_price, is_in_island, energy, regional_energy, regional_value, reported_energy, reported_value,
    island_energy, island_value, island_gwap, system_gwap, rolling_average, window_average, window_gwap,
    rolling_gwap, has_market_dates, is_outside_market, is_absent, has_joined, is_present,
    every_region_is_present, region_has_resources, region_outside_market_generates, prices_count_before_the_cap,
    # The trigger
    window_in_force, earlier_gwap, is_opening, system_imposed, is_assumed, is_capped, starts_episode,
    episode_end, episode_length, deciding_gwap, episode_peak, next_is_known, episode_is_whole,
    opening_state_is_relied_on, state_is_known,
    # Additional compensation
    additional_compensation,
    # The monthly figures, without the duty to report them
    report_average, capped_intervals, unknown_intervals, assumed_intervals, intervals_covered, is_whole_month,
    is_averaged, averaged_energy, average_without_cap, average_with_cap, capped_value, reported_capped_value,
    price_without_cap, price_with_cap,
    # Our own checks of units
    least_plausible_price, greatest_plausible_price, greatest_plausible_power, plausible_ratio, is_priced_per_kwh,
    stays_near_zero, are_within, prices_are_plausible, generation_is_plausible, generation_is_in_one_unit, amounts_are_plausible,
    settlement_is_positive,
  ]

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

rules:

  # There is no regional cap before Resolution No. 07, Series of 2021.

  island_of[interval, region]:
    cite: Res. 26 s.2025, recital on Res. 07 s.2021
    means: The island whose average governs a region. Before the regional cap, it is always the whole system.
    formula: '"SYSTEM"'

  breach_reaches_regions[interval]:
    cite: Res. 26 s.2025, recital on Res. 07 s.2021
    means: Whether a breach puts the regions under the cap by itself. With no islands, it always does.
    formula: true

  imposed[interval, region]:
    cite: Res. 26 s.2025, recital on Res. 07 s.2021
    means: Whether the cap is on in a region. Every region in the market follows the system.
    order: first
    cases:
      - {when: is_outside_market, then: false,   label: outside the market}
      - {when: is_absent,         then: unknown, label: no data}
      - {otherwise: system_imposed, label: follows the system}

  # What the recitals of Resolution No. 26 suggest was otherwise before it.

  is_eligible[claim]:
    cite: Res. 26 s.2025, recitals on additional compensation
    means: A plant of a listed technology may claim verified costs for capped intervals.
    inferred: >
      Resolution No. 26 brings in the test of marginal cost as a new limit, so earlier claims are not put to it.
      They are taken to need verified costs, as later ones do.
    formula: was_capped and claims.technology in compensated_technologies and verified

  unrecovered_cost[claim]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. IV §2; recitals on the petition
    means: The fuel and variable costs that the capped settlement did not cover. It is never negative.
    inferred: >
      Fuel and variable costs are taken to be recoverable before Resolution No. 26 too, although a petition of
      2023 asked that they be recognised.
    formula: max(fuel_cost + vom_cost - settled, 0 PHP)

  claim_reason[claim]:
    cite: Res. 26 s.2025, recitals on additional compensation
    means: The first condition that a claim fails, or that it is granted.
    order: first
    cases:
      - {when: not was_capped,       then: '"The cap was not on"'}
      - when: not (claims.technology in compensated_technologies)
        then: '"Technology not eligible on that date"'
      - {when: not verified,         then: '"Costs not verified"'}
      - {when: unrecovered_cost = 0, then: '"The settlement covered the costs"'}
      - {otherwise: '"Granted"'}
