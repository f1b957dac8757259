format: 1
regulation: Ancillary Services Charge Rate
about: The tables that go in and come out. The law itself is in the dated file beside this one.

indexes:
  class:
    means: A distribution utility's customer class, such as Residential.
  billed_month:
    type: month
    means: The calendar month in which a rate is billed.
  consumer:
    means: A customer of the distribution utility.
  customer:
    means: A customer of the grid operator, such as a distribution utility.
  source:
    choices: [ASPA, AS-RM]
    means: Where a reserve was bought, under a procurement agreement (ASPA) or in the Reserve Market (AS-RM).
  reserve:
    choices: [Regulating, Contingency, Dispatchable]
    means: A type of reserve.
  figure:
    choices: [amount, zero_rated, vatable, vat, total]
    means: One of the figures that the grid bill prints on each line.

tables:

  # For the monthly rates

  costs[month]:
    means: The utility's ancillary services cost in each month.
    columns:
      as_total: {unit: PHP, symbol: AS_Total, means: "The total cost, taken to be net of VAT."}

  classes[month, class]:
    means: Each class's figures in the month of the cost. A figure that its basis does not need may be blank.
    columns:
      basis: &basis
        choices: [kwh, kw, both]
        means: Whether the class is billed per kWh, per kW, or both.
      cp: &cp
        symbol: CP_N
        minimum: 0
        maximum: 1
        means: The class's share of the coincident peak demand, such as 0.35 or 35%.
      input_kwh: &input
        {unit: kWh, optional: true, minimum: 0 kWh, means: "Energy input, already net of the deductions."}
      sales_kwh: {unit: kWh, optional: true, minimum: 0 kWh, symbol: S_TRN, means: Energy sold.}
      demand_kw: {unit: kW, optional: true, minimum: 0 kW, means: Billing demand.}
      u:
        symbol: u
        optional: true
        minimum: 0
        means: >
          The gross-up of billing demand, which the resolution does not define. By a secondary source, the
          Commission's 2004 guidelines on automatic adjustment define it as loss / (1 - loss).
      tkr:
        symbol: TKR_N
        unit: PHP/kWh
        optional: true
        means: >
          The approved rate per kWh of a class billed both ways. The resolution calls it a component of the
          transmission rate, which looks carried over from the older transmission formula.
      gross_input_kwh: &gross_input
        unit: kWh
        optional: true
        minimum: 0 kWh
        means: Energy input before the deductions, in place of input_kwh.
      ssla_kwh: &ssla
        {unit: kWh, optional: true, default: 0 kWh, symbol: SSLA, means: The site-specific loss adjustment.}
      export_kwh: &export
        unit: kWh
        optional: true
        default: 0 kWh
        minimum: 0 kWh
        means: Energy exported to the transmission system.
      special_kwh: &special
        unit: kWh
        optional: true
        default: 0 kWh
        minimum: 0 kWh
        means: Energy for special programs whose customers are off the main grid and cost differently.
      resale_kwh: &resale
        unit: kWh
        optional: true
        default: 0 kWh
        minimum: 0 kWh
        means: Energy sold for resale to customers who are off the main grid and cost differently.

  adjustments[month = billed_month, class]:
    means: What to add to a class's rate in the month billed. The true-up writes such a table.
    columns:
      oasca:
        symbol: OASCA_N
        means: Pesos per kWh for a class billed per kWh, and pesos per kW for any other.

  # For the true-up

  period_costs[month]:
    called: costs
    means: The whole utility's cost and energy in each month of the recovery period.
    columns:
      as_total: {unit: PHP, symbol: ASC, means: "The actual cost, taken to be net of VAT."}
      input_kwh: *input
      sales_kwh:
        unit: kWh
        optional: true
        minimum: 0 kWh
        means: Energy sold, already net of the deductions.
      gross_input_kwh: *gross_input
      gross_sales_kwh:
        unit: kWh
        optional: true
        minimum: 0 kWh
        means: Energy sold before the deductions, in place of sales_kwh.
      ssla_kwh: *ssla
      wheeled_kwh:
        unit: kWh
        optional: true
        default: 0 kWh
        minimum: 0 kWh
        means: Energy that generator wheeling customers sent over the utility's lines.
      export_kwh: *export
      special_kwh: *special
      resale_kwh: *resale

  billed[month, class]:
    means: >
      What each class was billed in each month in which it existed. The rates may come from the table `rates`
      instead.
    rows: gappy
    columns:
      per_kwh:   {unit: PHP/kWh, optional: true, means: "The rate per kWh, without any true-up."}
      per_kw:    {unit: PHP/kW, optional: true, means: "The rate per kW, without any true-up."}
      sales_kwh: {unit: kWh, optional: true, minimum: 0 kWh, symbol: "S_N,m", means: Energy sold.}
      demand_kw: {unit: kW, optional: true, minimum: 0 kW, symbol: "BD_N,m", means: Billing demand.}
      per_kwh_before_oasca:
        unit: PHP/kWh
        optional: true
        means: As `ascr.rates` writes it. If given, it counts and per_kwh does not.
      per_kw_before_oasca:
        unit: PHP/kW
        optional: true
        means: As `ascr.rates` writes it. If given, it counts and per_kw does not.

  past_rates[month = billed_month, class]:
    called: rates
    means: The table that `ascr.rates` wrote for the months of the recovery period.
    columns:
      per_kwh_before_oasca: {unit: PHP/kWh, means: The rate per kWh without its adjustment.}
      per_kw_before_oasca:  {unit: PHP/kW, means: The rate per kW without its adjustment.}

  period_classes[class]:
    called: classes
    means: Each class's figures for the recovery period as a whole.
    columns:
      basis: *basis
      cp: *cp
      balance:
        unit: PHP
        symbol: eASCOUR_N
        means: What earlier confirmations left to collect (positive) or to refund (negative).
      recovery_kwh:
        unit: kWh
        optional: true
        minimum: 0 kWh
        symbol: S_ASCOUR_N
        means: >
          The sales over which to spread the true-up: those of the latest months that match the recovery
          period, unless the Commission sets others.
      recovery_kw:
        unit: kW
        optional: true
        minimum: 0 kW
        symbol: BD_TOUR_N
        means: The billing demand over which to spread it, for the same months.
      collect_from:
        type: month
        optional: true
        means: The first month in which to bill the true-up, if not the month after the period.
      from:  {type: month, optional: true, means: "The class's first month, if it began inside the period."}
      until: {type: month, optional: true, means: "The class's last month, if it has ended."}

  # For a consumer's bill

  approved_rates[month, class]:
    called: rates
    means: The rates to bill, as `ascr.rates` writes them.
    rows: extra
    columns:
      per_kwh: {unit: PHP/kWh, means: The rate per kWh.}
      per_kw:  {unit: PHP/kW, means: The rate per kW.}

  usage[month, consumer]:
    means: What each consumer is billed for in each month.
    columns:
      class:     {type: class, means: The consumer's class.}
      kwh:
        unit: kWh
        optional: true
        minimum: 0 kWh
        means: Energy used, if the class has a rate per kWh.
      demand_kw:
        unit: kW
        optional: true
        minimum: 0 kW
        means: Billing demand, if the class has a rate per kW.
      zero_rated_share:
        percent_places: 2
        default: 0%
        minimum: 0%
        maximum: 100%
        means: The share of the charge that bears no VAT, such as 32.87%.

  # For the grid operator's bill

  charges[month, customer, source, reserve]:
    means: The lines of the grid operator's bill.
    columns:
      rate:        {unit: PHP, means: The rate for each unit of the billing determinant.}
      determinant: {minimum: 0, symbol: QTY, means: "The quantity billed, in the unit that the rate is for. The bill prints none."}
      renewable_share:
        percent_places: 2
        minimum: 0%
        maximum: 100%
        means: The share that renewable plants supplied, such as 32.87%. The bill prints that as 32.87.

  bills[month, customer]:
    means: The heading of each bill.
    columns:
      due_date: {type: date, means: The due date as stated.}

  printed[month, customer, source, reserve]:
    means: The figures that the grid operator printed on each line.
    columns:
      amount:     {unit: PHP, means: The charge before VAT.}
      zero_rated: {unit: PHP, means: Its zero-rated part.}
      vatable:    {unit: PHP, means: Its part that bears VAT.}
      vat:        {unit: PHP, means: The VAT.}
      total:      {unit: PHP, means: The charge with VAT.}

calculations:
  rates:
    means: Each class's rate, from the month before's cost (Formulas 3.A, 3.B and 3.C).
    inputs: [costs, classes]
    optional_inputs: [adjustments]
    dated: last_day(month + 1 month)
    outputs:
      rates[month = month + 1 month, class]:
        means: The rates to bill in the month after the data.
        summary: true
        columns:
          per_kwh: rate_per_kwh
          per_kw: rate_per_kw
          per_kwh_before_oasca: base_per_kwh
          per_kw_before_oasca: base_per_kw
          in_transition: rate_is_in_transition

  recovery:
    means: Each class's over- or under-recovery, and the rate that settles it (Formulas 9 and 10).
    inputs: [period_costs, billed, period_classes]
    optional_inputs: [past_rates]
    dated: last_day(max(month over month))
    outputs:
      recovery[class]:
        means: The true-up. Positive is an under-recovery to collect; negative is a refund.
        summary: true
        columns:
          allowable: recoverable_cost
          revenue: revenue
          balance: {formula: balance, means: What earlier confirmations left to collect.}
          to_collect: under_recovery
          rate: true_up
          rate_unit: true_up_unit
          in_transition: period_is_in_transition
      adjustments[month = collection_month, class]:
        means: The true-up in each month in which it is billed, for `ascr.rates` to read.
        where: not class_has_ended
        columns:
          oasca: true_up

  line_item:
    means: The separate line for ancillary services on each consumer's bill.
    inputs: [approved_rates, usage]
    outputs:
      line_items[month, consumer]:
        means: The charge and its VAT, with nothing of the transmission charge.
        summary: true
        columns:
          charge: consumer_charge
          vat: consumer_vat
          total: consumer_total
          in_transition: is_in_transition(month, mandatory_from)

  grid_bill:
    means: The grid operator's bill for ancillary services, with the figures of Annex A-1.
    inputs: [charges, bills]
    outputs:
      lines[month, customer, source, reserve]:
        means: The charge for each type of reserve from each source.
        columns:
          rate: {formula: charges.rate, places: 4, means: The rate for each unit of the determinant.}
          determinant: {formula: determinant, places: 3, means: The quantity billed.}
          amount: line_amount
          zero_rated: line_zero_rated
          vatable: line_vatable
          vat: line_vat
          total: line_total
      subtotals[month, customer, source]:
        means: The lines of each source, added up.
        columns:
          amount: subtotal[figure = "amount"]
          zero_rated: subtotal[figure = "zero_rated"]
          vatable: subtotal[figure = "vatable"]
          vat: subtotal[figure = "vat"]
          total: subtotal[figure = "total"]
      totals[month, customer]:
        means: The foot of each bill, and when it must be paid.
        summary: true
        columns:
          amount: bill_total[figure = "amount"]
          vat_exempt: vat_exempt
          zero_rated: bill_total[figure = "zero_rated"]
          vatable: bill_total[figure = "vatable"]
          vat: bill_total[figure = "vat"]
          total: bill_total[figure = "total"]
          due_date: {formula: due_date, means: The due date as stated.}
          pay_by: pay_by
          cutoff: cutoff
          in_transition: is_in_transition(month, mandatory_from)
          vat_rate: {formula: vat_rate, unit: "%", places: 4, means: The rate of VAT.}

  reconciliation:
    means: The ASPA and Reserve Market costs added up, and the printed bill compared with its own rates.
    inputs: [charges, printed]
    outputs:
      costs[month, customer]:
        means: The month's cost from the printed lines. For one customer, `ascr.rates` can read it.
        where: line_count > 0
        summary: true
        columns:
          aspa: printed_subtotal[source = "ASPA", figure = "amount"]
          reserve_market: printed_subtotal[source = "AS-RM", figure = "amount"]
          as_total: actual_cost
          vat: printed_total[figure = "vat"]
          total: printed_total[figure = "total"]
          supporting_data_due: supporting_data_due
          in_transition: is_in_transition(month, mandatory_from)
      differences[month, customer, source, reserve, figure]:
        means: Each printed figure that is not what the rate and determinant give.
        summary: true
        where: line_difference <> 0
        columns:
          printed: printed_figure
          recomputed: line_figure
          difference: line_difference
      subtotals[month, customer, source, figure]:
        means: Each source's printed lines and recomputed lines, added up.
        where: line_count > 0
        columns:
          printed: printed_subtotal
          recomputed: subtotal
          difference: printed_subtotal - subtotal
      totals[month, customer, figure]:
        means: The whole bill's printed lines and recomputed lines, added up.
        where: line_count > 0
        summary: true
        columns:
          printed: printed_total
          recomputed: bill_total
          difference: printed_total - bill_total
