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

rules:

  # Average prices

  energy[interval, resource]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What a resource generates. One that draws power weighs nothing.
    formula: max(dispatch.mw, 0 MW) * duration(interval)

  regional_energy[interval, region]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What a region's resources generate.
    formula: sum(energy over resource by dispatch.region)

  regional_value[interval, region]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What that energy is worth at the prices before the cap.
    formula: sum(dispatch.price * energy over resource by dispatch.region)

  reported_energy[interval, region]:
    unit: MWh
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: A region's energy, where only its total generation is known.
    formula: max(generation.mw, 0 MW) * duration(interval)

  reported_value[interval, region]:
    unit: PHP
    cite: Res. 26 s.2025, Annex A, Art. I §2(d)
    means: What that energy is worth at the region's average price.
    formula: gwap.gwap * reported_energy

  is_in_island[island, region]:
    cite: Res. 26 s.2025, further resolving clause
    means: Whether a region is part of an island.
    formula: >
      if island = "SYSTEM" then true
      else if island = "LUZON_VISAYAS" then region <> "MINDANAO"
      else if island = "VISAYAS_MINDANAO" then region <> "LUZON"
      else region = island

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
    means: An island's average price over the window that ends with this interval; unknown until it is full.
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
