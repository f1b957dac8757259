format: 1
regulation: Retail competition, from metering to switching
about: The tables that go in and come out. The law itself is in the dated file beside this one.

indexes:
  meter:
    means: The main meter of a contestable customer's facility.
  reading:
    type: interval
    lasts: minutes
    means: The interval of one meter reading, named by its end. Each meter has its own length.
  offtake:
    means: A grid off-take metering point, where a distribution system draws from the grid.
  participant:
    from: settled_with
    means: Whoever the market settles with, be it a direct member, a supplier or a distribution utility.

tables:
  meters[meter]:
    means: The register of customers' meters.
    columns:
      customer:      {type: text, means: The contestable customer.}
      supplier:      {type: text, optional: true, means: Its supplier. A direct member need not name one.}
      offtake:       {type: offtake, means: The off-take point that its supply passes through.}
      direct_member: {type: yes/no, means: Whether the customer is itself a Direct WESM Member.}
      minutes:       {unit: min, minimum: 5 min, means: "How long each reading lasts, such as 5, 15, 30 or 60."}
      embedded_generation:
        type: yes/no
        optional: true
        default: false
        means: Whether what this meter injects is traced to an ERC-registered embedded generator.

  readings[interval = reading, meter]:
    means: Settlement-ready readings, one for every interval of every meter.
    rows: complete
    columns:
      kwh: {unit: kWh, means: The net energy consumed. An injection is negative.}

  offtakes[interval, offtake]:
    means: What each off-take meter recorded in each 5-minute dispatch interval.
    rows: complete
    columns:
      utility: {type: participant, means: The distribution utility that draws at this point.}
      kwh:     {unit: kWh, means: The net energy drawn from the grid. An injection is negative.}
      embedded_generation:
        type: yes/no
        optional: true
        default: false
        means: Whether what this point injects is traced to an ERC-registered embedded generator.

rows:
  traders[offtake, participant]:
    means: A participant has a market trading node wherever it has a meter or is the utility (WESM Rules 3.2.2.6, 3.2.2.7).
    where: >
      count(over meter by meters.offtake, participant = settled_with) > 0
      or count(over interval by participant = offtakes.utility) > 0

calculations:
  quantities:
    means: Each participant's gross energy settlement quantity, from settlement-ready readings.
    inputs: [meters, readings, offtakes]
    outputs:
      gesq[interval, offtake, participant]:
        means: Each participant's quantity at each off-take point, in each dispatch interval.
        columns:
          mwh: gesq
      monthly[billing_month, participant]:
        means: Each participant's total, summed before any rounding.
        summary: true
        columns:
          mwh: monthly_quantity
