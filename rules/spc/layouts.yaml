format: 1
about: The files that the market operator, IEMOP, publishes. Each is recognised by its headers.

layouts:
  nodal_prices:
    means: Prices and schedules by resource (DIPC energy results, and the RTD files of 2020).
    table: dispatch
    columns:
      interval: TIME_INTERVAL
      resource: RESOURCE_NAME
      region: REGION_NAME
      price: LMP
      mw: [SCHED_MW, MW]
    dates: month-first
    bare_midnight: true
    last_line: EOF
    values: &regions
      region: {CLUZ: LUZON, CVIS: VISAYAS, CMIN: MINDANAO}
    warning: >
      The operator's schedules stand in for the energy actually generated. Its final prices (DIPCEF) may
      already be capped, and then give neither its own trigger nor a true price without the cap.

  final_gwap:
    means: Final generator-weighted average prices (GWAPF).
    table: gwap
    columns: {interval: TIME_INTERVAL, region: REGION_NAME, gwap: GWAP}
    dates: month-first
    bare_midnight: true
    last_line: EOF
    values: *regions
    skip:
      REGION_NAME: [System, CLUZ_CVIS]  # Totals, not regions.
    warning: >
      The operator's published prices are final, so already capped. A rolling average over them cannot
      reproduce the operator's own trigger.

  regional_summary:
    means: Real-time dispatch totals by region (RTDSUM).
    table: generation
    columns: {interval: TIME_INTERVAL, region: REGION_NAME, mw: GENERATION}
    dates: month-first
    bare_midnight: true
    last_line: EOF
    values: *regions
    keep:
      COMMODITY_TYPE: En  # Energy. The other rows are reserves.

  link_flows:
    means: Real-time flows on the interconnections (RTDHS).
    table: outages
    columns: {interval: TIME_INTERVAL, link: HVDC_NAME, flow: FLOW_FROM}
    dates: month-first
    bare_midnight: true
    last_line: EOF
    values:
      link: {VISLUZ1: VISLUZ, MINVIS1: MINVIS}
    warning: >
      This file gives flows, not outages. Zero flow stands in for an outage, although a link in service
      can also carry nothing.

  final_lwap:
    means: Final load-weighted average prices (LWAPF).
    table: lwap
    columns: {interval: TIME_INTERVAL, lwap: LWAP}
    dates: month-first
    bare_midnight: true
    last_line: EOF
    keep:
      REGION_NAME: SYSTEM
    warning: The operator's published prices are final, so already capped wherever the cap was on.

  regional_demand:
    means: The market's energy requirement by region (RTDSUM).
    table: demand
    columns: {interval: TIME_INTERVAL, area: REGION_NAME, mw: MKT_REQT}
    dates: month-first
    bare_midnight: true
    last_line: EOF
    keep:
      COMMODITY_TYPE: En
    warning: The market's energy requirement (MKT_REQT) stands in for demand.
