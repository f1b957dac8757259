format: 1
regulation: Made-up levy

indexes:
  site: {means: A place that draws power.}

tables:
  loads[interval, site]:
    rows: complete
    columns:
      load: {unit: kW}
  notices[site]:
    columns:
      received: {type: date}

calculations:
  bills:
    inputs: [loads]
    outputs:
      charges[interval, site]:
        columns: {charge: {formula: charge, places: 2}}
      totals[site]:
        dated: today
        columns: {total: {formula: sum(charge over interval), unit: PHP, places: 2}}
  deadlines:
    inputs: [notices]
    outputs:
      deadlines[site]:
        dated: today
        columns: {due: received + 2 working_days}
