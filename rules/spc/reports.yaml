format: 1
about: How the results are presented. Nothing here changes a figure.

reports:
  monthly_report:
    title: Monthly summary report on the secondary price cap
    cite: ERC Resolution No. 26, Series of 2025, Annex A, Article VI, Sections 1.1 and 1.2
    in: [prices, monitor]
    sheets:
      Summary:
        means: >
          The number of capped intervals in each region, and the average price without and with the cap.
          The reading `report_average` says which intervals are averaged.
        table: monthly
        columns:
          billing_month: Billing month
          region: Region
          capped_intervals: SPC intervals
          average_without_cap: Average price without SPC
          average_with_cap: Average price with SPC
          intervals: Intervals in the data
          unknown_intervals: Intervals of unknown status
          assumed_intervals: Of those, assumed from the opening state
          whole_month: Whole month covered
          due: Report due
          instrument: Instrument
      Capped intervals:
        means: The intervals that the summary counts.
        table: regional_prices
        where: {imposed: true}
        columns: &interval_columns
          interval: Interval ending
          region: Region
          imposed: SPC imposed
          cap: Cap
          price_without_cap: Price without SPC
          price_with_cap: Price with SPC
          instrument: Instrument
      All intervals:
        means: Every interval in the data. An empty cell is not known.
        table: regional_prices
        columns: *interval_columns
      Trigger:
        means: The rolling average against the threshold in every interval.
        table: status
        columns:
          interval: Interval ending
          region: Region
          rolling_gwap: Rolling average GWAP
          threshold: Threshold
          imposed: SPC imposed
          assumed: Assumed from the opening state

  cap_charts:
    title: The secondary price cap over time
    in: [prices, monitor]
    charts:
      The rolling average against the threshold:
        means: The line starts once the data fill a whole window.
        table: status
        along: interval
        values: {rolling_gwap: Rolling average GWAP}
        limits: {threshold: Threshold}
        shade: {imposed: Cap imposed}
      Each region's price, without and with the cap:
        table: regional_prices
        along: interval
        values: {price_without_cap: Without the cap, price_with_cap: With the cap}
        limits: {cap: Cap}
        shade: {imposed: Cap imposed}
