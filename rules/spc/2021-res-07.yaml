format: 1
instrument: ERC Resolution No. 07, Series of 2021
amends: 2017-res-04
adopted: 2021-06-23
effective:
  provisional: 2021-06-23
  because: It comes from secondary sources; the publication date is not known.
source: Known only through Resolution No. 26, Series of 2025.

assumes:
  from: 2025-res-26
  because: Resolution No. 26 retains the regional cap that this one established, so it is taken to have worked alike.
  entries: [
    island_trigger, link_is_out, is_islanded, breach_reaches_regions, island_of, imposed,
    is_newcomer, island_breach_is_not_capped, new_island_is_not_capped,
    # Reading the outage log
    has_no_neighbour, stands_alone, is_paired, keeps_pace, log_step, logged_at, outage_log_is_coarser,
    outage_row_may_be_longer, flows_cover_the_run, flow_is_not_blank,
  ]

parameters:
  window: {value: 72 h, cite: "Res. 26 s.2025, recital on Res. 07 s.2021"}
