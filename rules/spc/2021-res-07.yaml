format: 1
instrument: ERC Resolution No. 07, Series of 2021
amends: 2017-res-04
adopted: 2021-06-23
effective:
  provisional: 2021-06-23
  because: It comes from secondary sources; the publication date is not known.
source: >
  Known only through Resolution No. 26, Series of 2025, which keeps its regional cap. Its mechanics are
  taken to be the ones that resolution describes.

parameters:
  window: {value: 72 h, cite: "Res. 26 s.2025, recital on Res. 07 s.2021"}

readings:
  island_trigger:
    cite: Res. 26 s.2025, further resolving clause, Scenarios 1 and 2
    choices:
      system_breach: An island is capped while the system is, unless its own average is below the threshold.
      scenarios_only: An island is capped only from an outage's first interval, and not again once lifted.
      own_average: An island is capped when its own average exceeds the threshold.
    default: system_breach
    reason: >
      Both scenarios start from a system-wide breach, and the text is silent on a breach during an outage.
      The default covers both and treats a later breach alike. By secondary sources, the operator appears
      to follow own_average.

rules:
  link_is_out[interval, link]:
    cite: Res. 26 s.2025, further resolving clause
    means: Whether an interconnection is out of service.
    formula: given(outages) and (flow otherwise 0 MW) = 0 MW

  island_of[interval, region]:
    cite: Res. 26 s.2025, further resolving clause
    means: The regions that a region still reaches.
    formula: >
      if link_is_out[link = "VISLUZ"] and link_is_out[link = "MINVIS"] then region
      else if link_is_out[link = "VISLUZ"] then (if region = "LUZON" then region else "VISAYAS_MINDANAO")
      else if link_is_out[link = "MINVIS"] then (if region = "MINDANAO" then region else "LUZON_VISAYAS")
      else "SYSTEM"

  is_islanded[interval]:
    cite: Res. 26 s.2025, further resolving clause
    means: Whether an outage has split the system.
    formula: any(link_is_out over link)

  imposed[interval, region]:
    cite: Res. 26 s.2025, further resolving clause, Scenarios 1 and 2
    means: >
      Whether the cap is on in a region. It follows the system, except in an island, where it is lifted
      once the island's own average is below the threshold.
    opening: was_imposed otherwise unknown
    formula: >
      if not is_islanded then system_imposed
      else if is_opening then unchanged
      else if island_trigger = "scenarios_only" and system_imposed and not (previous(is_islanded) otherwise false)
        then true
      else if earlier_gwap[island = island_of] < threshold then false
      else if island_trigger = "system_breach" and system_imposed then true
      else if island_trigger = "own_average" and earlier_gwap[island = island_of] > threshold then true
      else unchanged

checks:
  flows_cover_the_run[interval, link]:
    in: [prices, monitor]
    cite: Res. 26 s.2025, further resolving clause
    require: given(outages) or not any(given(flow) over interval, link)
    message: The flows have no row for {link} at {interval}, so the link is taken to be in service.
    remedy: Give flows for the whole run, or list the outages alone, with no flow column.
    severity: warning

  flow_is_not_blank[interval, link]:
    in: [prices, monitor]
    cite: Res. 26 s.2025, further resolving clause
    require: given(flow) or not given(outages) or not any(given(flow) over interval, link)
    message: The flow on {link} at {interval} is blank, although other rows have one.
    remedy: Write 0 if the link was out, and its flow if it was not.
