format: 1
about: The files that the market operator, IEMOP, publishes. Each is recognised by its headers.

layouts:
  nodal_schedules:
    means: Prices and schedules by resource (DIPC energy results, and the RTD files of 2020).
    table: schedules
    columns:
      interval: TIME_INTERVAL
      resource: RESOURCE_NAME
      lmp: LMP
      sched_mw: [SCHED_MW, MW]
    dates: month-first
    bare_midnight: true
    last_line: EOF
