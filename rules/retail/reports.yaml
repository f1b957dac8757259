format: 1
about: How the results are presented. Nothing here changes a figure.

reports:
  quantity_charts:
    title: Settlement quantities
    in: quantities
    charts:
      Each participant's quantity for the billing month:
        table: monthly
        along: participant
        values: {mwh: Gross energy settlement quantity}
