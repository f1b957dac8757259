format: 1
instrument: ERC Resolution No. 04, Series of 2026
about: >
  Its Annex A holds the Supplemental Guidelines, which amend Resolution No. 14, Series of 2022. Annex A-1 is
  the format of the grid operator's (NGCP's) bill. "NGCP's note" is the note on compliance, with a sample
  bill, that comes before the resolution in the copy at hand. The text sets no rounding: amounts are rounded
  to centavos, as on the sample bill, and rates only as they are written.
adopted: 2026-01-29
# Promulgated on 30 January, so it cannot have been published earlier.
effective: {published: unknown, not_before: 2026-01-30, after: 15 days}

parameters:
  in_force_from:
    value: effectivity_date
    cite: Annex A, §14
    means: The day on which the resolution takes effect.
  transition:
    value: 90 days
    cite: Annex A, §9
    means: How long NGCP and the utilities have to comply in full.
  mandatory_from:
    value: in_force_from + transition
    cite: Annex A, §9
    means: The day from which strict compliance is mandatory.
  cutoff_hour:
    value: 12 h
    cite: NGCP's note, bill page 2, on Rule F5.1 of the OATS Rules 2022
    means: The time of day by which to pay when the due date moves back.
  reporting_day:
    value: 15
    cite: NGCP's note, item 2
    means: The day of the next month on which NGCP submits its supporting data.

readings:
  formula_9_cost:
    cite: Annex A, §5, Formula 9
    choices:
      allowable: AASC_N, the cost scaled down from energy input to energy sold, as in Formula 10.
      as_printed: ASC_N, the class's share of the whole cost, summed over the period.
    default: allowable
    reason: >
      Formula 9 has ASC_N where Formula 10 has AASC_N. Yet §5 defines only AASC_N, and says that it serves
      both.

formulas:
  is_in_transition(which, deadline):
    cite: Annex A, §9
    means: Whether a month ends before compliance becomes mandatory.
    formula: last_day(which) < deadline
  agree(stated, other):
    means: Whether a figure equals another, if it is stated at all.
    formula: not given(stated) or stated = other

rules:

  # The monthly rates. Here `month` is the month of the data, and the rate is billed in the next.

  class_cost[month, class]:
    symbol: ASC_N
    unit: PHP
    cite: Annex A, §3, Formulas 3.A to 3.C
    means: The class's share of the month's cost.
    formula: costs.as_total * classes.cp

  class_deductions[month, class]:
    unit: kWh
    cite: Annex A, §3, Formula 3.A
    means: What is left out of the class's energy input.
    formula: classes.ssla_kwh + classes.export_kwh + classes.special_kwh + classes.resale_kwh

  class_input[month, class]:
    symbol: kWh_TRN
    unit: kWh
    cite: Annex A, §3, Formula 3.A
    means: The class's net energy input, from its parts or as given.
    formula: >
      if given(classes.gross_input_kwh) then classes.gross_input_kwh - class_deductions
      else classes.input_kwh

  class_demand[month, class]:
    symbol: D_N
    unit: kW
    cite: Annex A, §3, Formulas 3.B and 3.C
    means: The class's billing demand, grossed up.
    formula: classes.demand_kw * (1 + u)

  base_per_kwh[month, class]:
    unit: PHP/kWh
    cite: Annex A, §3, Formula 3.A and item 3.2.3
    means: The rate per kWh before any adjustment. A class billed both ways keeps its approved rate.
    formula: >
      if classes.basis = "kwh" then class_cost / class_input
      else if classes.basis = "both" then tkr
      else 0

  base_per_kw[month, class]:
    unit: PHP/kW
    cite: Annex A, §3, Formulas 3.B and 3.C
    means: The rate per kW before any adjustment. It recovers whatever the rate per kWh does not.
    formula: >
      if classes.basis = "kw" then class_cost / class_demand
      else if classes.basis = "both" then (class_cost - classes.sales_kwh * tkr) / class_demand
      else 0

  adjustment[month, class]:
    symbol: OASCA_N
    places: 4
    cite: Annex A, §3, Formulas 3.A to 3.C
    means: The approved adjustment for the month in which the rate is billed, or 0 if there is none.
    formula: oasca[billed_month = month + 1 month] otherwise 0

  rate_per_kwh[month, class]:
    symbol: ASCR_N
    unit: PHP/kWh
    cite: Annex A, §3, Formula 3.A and item 3.2.3
    means: The rate per kWh. Only a class billed per kWh alone has its adjustment here.
    formula: if classes.basis = "kwh" then base_per_kwh + adjustment * 1 PHP/kWh else base_per_kwh

  rate_per_kw[month, class]:
    symbol: ASCR_N
    unit: PHP/kW
    cite: Annex A, §3, Formulas 3.B and 3.C
    means: The rate per kW with its adjustment, or 0 for a class billed per kWh alone.
    formula: if classes.basis = "kwh" then 0 else base_per_kw + adjustment * 1 PHP/kW

  rate_is_in_transition[month, class]:
    cite: Annex A, §9
    means: Whether the rate is billed before compliance becomes mandatory.
    formula: is_in_transition(month + 1 month, mandatory_from)

  # The true-up. The recovery period is the months of the cost table.

  input_deductions[month]:
    unit: kWh
    cite: Annex A, §5, definition of kWh_ASCOUR
    means: What is left out of the utility's energy input.
    formula: >
      period_costs.ssla_kwh + period_costs.export_kwh + period_costs.special_kwh + period_costs.resale_kwh

  sales_deductions[month]:
    unit: kWh
    cite: Annex A, §5, definition of S_ASCOUR
    means: What is left out of the utility's sales.
    formula: wheeled_kwh + period_costs.export_kwh + period_costs.special_kwh + period_costs.resale_kwh

  net_input[month]:
    symbol: kWh_ASCOUR
    unit: kWh
    cite: Annex A, §5, definition of kWh_ASCOUR
    means: The utility's net energy input, from its parts or as given.
    formula: >
      if given(period_costs.gross_input_kwh) then period_costs.gross_input_kwh - input_deductions
      else period_costs.input_kwh

  net_sales[month]:
    symbol: S_ASCOUR
    unit: kWh
    cite: Annex A, §5, definition of S_ASCOUR
    means: The utility's net sales, from their parts or as given.
    formula: if given(gross_sales_kwh) then gross_sales_kwh - sales_deductions else period_costs.sales_kwh

  allowable_cost[class]:
    symbol: AASC_N
    unit: PHP
    cite: Annex A, §5, definition of AASC_N
    means: The class's share of the period's cost of the energy that was sold.
    formula: sum(period_costs.as_total / net_input * net_sales over month) * period_classes.cp

  whole_cost[class]:
    symbol: ASC_N
    unit: PHP
    cite: Annex A, §5, Formula 9
    means: The class's share of the period's whole cost.
    formula: sum(period_costs.as_total over month) * period_classes.cp

  recoverable_cost[class]:
    unit: PHP
    cite: Annex A, §5, Formulas 9 and 10
    means: The cost that the class's revenue is set against. Only Formula 9 can be read in two ways.
    formula: >
      if period_classes.basis = "kwh" and formula_9_cost = "as_printed" then whole_cost
      else allowable_cost

  past_per_kwh[month, class]:
    unit: PHP/kWh
    cite: Annex A, §5, definition of ASCR_N,m
    means: The rate per kWh that was computed for the month, before its adjustment.
    formula: past_rates.per_kwh_before_oasca[billed_month = month]

  past_per_kw[month, class]:
    unit: PHP/kW
    cite: Annex A, §5, definition of ASCR_N,m
    means: The rate per kW that was computed for the month, before its adjustment.
    formula: past_rates.per_kw_before_oasca[billed_month = month]

  earned_per_kwh[month, class]:
    symbol: ASCR_N,m
    unit: PHP/kWh
    cite: Annex A, §5, definition of ASCR_N,m
    means: The rate per kWh that counts as revenue, which leaves out earlier true-ups.
    formula: >
      if period_classes.basis = "kw" then 0
      else billed.per_kwh_before_oasca otherwise past_per_kwh otherwise billed.per_kwh

  earned_per_kw[month, class]:
    symbol: ASCR_N,m
    unit: PHP/kW
    cite: Annex A, §5, definition of ASCR_N,m
    means: The rate per kW that counts as revenue, which leaves out earlier true-ups.
    formula: >
      if period_classes.basis = "kwh" then 0
      else billed.per_kw_before_oasca otherwise past_per_kw otherwise billed.per_kw

  monthly_revenue[month, class]:
    unit: PHP
    cite: Annex A, §5, definition of TASCR_N
    means: Each rate that applies to the class, times the quantity billed at it.
    formula: >
      (if period_classes.basis = "kw" then 0 else earned_per_kwh * billed.sales_kwh)
      + (if period_classes.basis = "kwh" then 0 else earned_per_kw * billed.demand_kw)

  revenue[class]:
    symbol: TASCR_N
    unit: PHP
    cite: Annex A, §5, definition of TASCR_N
    means: The class's revenue in the period. Formulas 9 and 10 misprint its symbol as ASCRR_N and TASCRR_N.
    formula: sum(monthly_revenue over month)

  under_recovery[class]:
    unit: PHP
    cite: Annex A, §5, Formulas 9 and 10
    means: What is still to be collected from the class. If negative, it is to be refunded.
    formula: (recoverable_cost - revenue) + balance

  true_up_per_kwh[class]:
    symbol: ASCOUR_N
    unit: PHP/kWh
    cite: Annex A, §5, Formula 9
    means: The true-up of a class billed per kWh alone.
    formula: under_recovery / recovery_kwh

  true_up_per_kw[class]:
    symbol: ASCOUR_N
    unit: PHP/kW
    cite: Annex A, §5, Formula 10
    means: The true-up of a class billed per kW, or both ways.
    formula: under_recovery / recovery_kw

  true_up[class]:
    symbol: ASCOUR_N
    places: 4
    cite: Annex A, §5, Formulas 9 and 10
    means: The true-up in pesos per kWh or per kW, whichever the class's adjustment is in.
    formula: if period_classes.basis = "kwh" then true_up_per_kwh / 1 PHP/kWh else true_up_per_kw / 1 PHP/kW

  true_up_unit[class]:
    cite: Annex A, §5, items 3.2.1 and 3.2.2
    means: The unit of the true-up.
    formula: if period_classes.basis = "kwh" then "PHP/kWh" else "PHP/kW"

  collection_start[class]:
    cite: Annex A, §5, definitions of S_ASCOUR_N and BD_TOUR_N
    means: The first month in which the true-up is billed. The text sets none; see `collection_month`.
    formula: collect_from otherwise max(month over month) + 1 month

  collection_month[month, class]:
    cite: Annex A, §5, definitions of S_ASCOUR_N and BD_TOUR_N
    means: One month in which to bill the true-up, for each month of the recovery period.
    inferred: >
      The Commission decides when a true-up is billed. The table `adjustments` takes as many months as the
      recovery period has, from `collect_from` or else from the month after the period.
    formula: collection_start + (month - min(month over month))

  period_is_in_transition[class]:
    cite: Annex A, §9
    means: Whether any month of the recovery period ended before compliance became mandatory.
    formula: is_in_transition(min(month over month), mandatory_from)

  # The line on a consumer's bill

  energy_charge[month, consumer]:
    unit: PHP
    cite: Annex A, §7
    means: The class's rate per kWh on the consumer's energy.
    formula: >
      if approved_rates.per_kwh[usage.class] = 0 then 0
      else approved_rates.per_kwh[usage.class] * usage.kwh

  demand_charge[month, consumer]:
    unit: PHP
    cite: Annex A, §7
    means: The class's rate per kW on the consumer's billing demand.
    formula: >
      if approved_rates.per_kw[usage.class] = 0 then 0
      else approved_rates.per_kw[usage.class] * usage.demand_kw

  consumer_charge[month, consumer]:
    unit: PHP
    cite: Annex A, §7
    means: The Total Ancillary Services Charge, to the centavo.
    formula: round(energy_charge + demand_charge, 0.01 PHP)

  consumer_vat[month, consumer]:
    unit: PHP
    cite: Annex A, §7
    means: The VAT on that charge, less any part that is zero-rated.
    formula: vat(consumer_charge - round(consumer_charge * zero_rated_share, 0.01 PHP))

  consumer_total[month, consumer]:
    unit: PHP
    cite: Annex A, §7
    means: The charge and its VAT, which are all that the line may hold.
    formula: consumer_charge + consumer_vat

  # The grid operator's bill

  line_amount[month, customer, source, reserve]:
    unit: PHP
    cite: Annex A-1; NGCP's note, bill page 4
    means: The rate times the billing determinant, to the centavo.
    formula: round(charges.rate * determinant, 0.01 PHP)

  line_zero_rated[month, customer, source, reserve]:
    unit: PHP
    cite: Annex A-1; NGCP's note, bill page 4
    means: The renewable share of the amount, on which VAT is zero.
    formula: round(line_amount * renewable_share, 0.01 PHP)

  line_vatable[month, customer, source, reserve]:
    unit: PHP
    cite: Annex A-1; NGCP's note, bill page 4
    means: The rest of the amount.
    formula: line_amount - line_zero_rated

  line_vat[month, customer, source, reserve]:
    unit: PHP
    cite: Annex A-1; NGCP's note, bill page 4
    means: The VAT on the rest, rounded on each line.
    formula: vat(line_vatable)

  line_total[month, customer, source, reserve]:
    unit: PHP
    cite: Annex A-1; NGCP's note, bill page 4
    means: The amount with its VAT.
    formula: line_amount + line_vat

  line_figure[month, customer, source, reserve, figure]:
    unit: PHP
    cite: NGCP's note, bill page 4
    means: A figure of a line, as its rate and determinant give it.
    formula: >
      if figure = "amount" then line_amount
      else if figure = "zero_rated" then line_zero_rated
      else if figure = "vatable" then line_vatable
      else if figure = "vat" then line_vat
      else line_total

  line_count[month, customer]:
    places: 0
    cite: Annex A-1
    means: How many lines the bill has. The format has six.
    formula: count(given(charges) over source, reserve)

  subtotal[month, customer, source, figure]:
    unit: PHP
    cite: Annex A-1, Sub-Total (ASPA) and SubTotal (AS-RM)
    means: The sum of one source's lines, or 0 if the bill has none.
    formula: if count(given(charges) over reserve) = 0 then 0 else sum(line_figure over reserve)

  bill_total[month, customer, figure]:
    unit: PHP
    cite: Annex A-1, Total Pass-through Charges
    means: The ASPA and Reserve Market subtotals together.
    formula: sum(subtotal over source)

  vat_exempt[month, customer]:
    unit: PHP
    cite: Annex A-1, VAT-Exempt
    means: The part of the bill that is neither zero-rated nor taxed. As on the sample bill, there is none.
    formula: bill_total[figure = "amount"] - bill_total[figure = "zero_rated"] - bill_total[figure = "vatable"]

  pay_by[month, customer]:
    cite: NGCP's note, bill page 2, on Rule F5.1 of the OATS Rules 2022
    means: The due date, or the working day before it if it falls on a weekend or holiday.
    formula: working_day_on_or_before(due_date)

  cutoff[month, customer]:
    cite: NGCP's note, bill page 2, on Rule F5.1 of the OATS Rules 2022
    means: Noon of that day if the due date moved. Otherwise the bill sets no hour, and this is empty.
    formula: if pay_by < due_date then start_of(pay_by) + cutoff_hour else unknown

  # The reconciliation

  printed_figure[month, customer, source, reserve, figure]:
    unit: PHP
    cite: NGCP's note, bill page 4
    means: A figure of a line, as printed.
    formula: >
      if figure = "amount" then printed.amount
      else if figure = "zero_rated" then printed.zero_rated
      else if figure = "vatable" then printed.vatable
      else if figure = "vat" then printed.vat
      else printed.total

  line_difference[month, customer, source, reserve, figure]:
    unit: PHP
    cite: Annex A, §4, item 3.3(iv)
    means: The printed figure less the recomputed one.
    formula: printed_figure - line_figure

  printed_subtotal[month, customer, source, figure]:
    unit: PHP
    cite: Annex A, §4, item 3.3(ii) to (iv)
    means: The sum of one source's printed lines, or 0 if the bill has none.
    formula: if count(given(printed) over reserve) = 0 then 0 else sum(printed_figure over reserve)

  printed_total[month, customer, figure]:
    unit: PHP
    cite: Annex A, §4, item 3.3(iv)
    means: The printed lines of both sources together.
    formula: sum(printed_subtotal over source)

  actual_cost[month, customer]:
    symbol: AS_Total
    unit: PHP
    cite: Annex A, §4, item 3.3(iv)
    means: The Total Actual Ancillary Services Cost, which is the ASPA and Reserve Market amounts as billed.
    inferred: The text does not say whether this cost includes VAT. It is left out, since §7 bills VAT on top.
    formula: printed_total[figure = "amount"]

  supporting_data_due[month, customer]:
    cite: NGCP's note, item 2; Annex A, §4, item 3.3(ii) and (iii)
    means: When NGCP submits the month's ASPA and Reserve Market data to the Commission.
    formula: day_of_month(reporting_day, month + 1 month)

checks:

  # The monthly rates

  month_without_cost[month, class]:
    in: [rates]
    cite: Annex A, §3, definition of AS_Total
    require: not given(classes) or given(costs)
    message: "{class} has figures for {month}, but `costs` has no as_total for that month."
    remedy: Add the month's cost. Both tables name the month of the data, not the month billed.

  class_without_energy[month, class]:
    in: [rates]
    cite: Annex A, §3, Formula 3.A
    require: classes.basis <> "kwh" or given(classes.input_kwh) or given(classes.gross_input_kwh)
    message: "{class} is billed per kWh, but has no input_kwh for {month}."
    remedy: Give input_kwh, or gross_input_kwh and its deductions.

  class_input_conflict[month, class]:
    in: [rates]
    cite: Annex A, §3, definition of kWh_TRN
    require: >
      classes.basis <> "kwh" or not given(classes.gross_input_kwh)
      or class_input >= 0 and agree(classes.input_kwh, class_input)
    message: >
      The parts of {class}'s energy input for {month} come to {class_input}, which is negative or is not its
      input_kwh.
    remedy: Correct gross_input_kwh or its deductions, or give the net figure alone.

  unused_class_deductions[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of kWh_TRN
    require: >
      classes.basis <> "kwh" or given(classes.gross_input_kwh)
      or agree(classes.ssla_kwh, 0) and agree(classes.export_kwh, 0)
         and agree(classes.special_kwh, 0) and agree(classes.resale_kwh, 0)
    message: "{class} has deductions for {month} but no gross_input_kwh. Its input_kwh is taken as already net."
    remedy: If that figure is before the deductions, head it gross_input_kwh.

  implausible_u[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of D_N
    require: classes.basis = "kwh" or not given(u) or u < 1
    message: "{class} has a u of {u} for {month}, which multiplies its billing demand by {1 + u}."
    remedy: Write six percent as 0.06 or 6%.

  unused_tkr[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, item 3.2.3
    require: classes.basis <> "kw" or agree(tkr, 0)
    message: "{class} is billed per kW alone, so its tkr for {month} is not used."
    remedy: If it is billed both ways, set its basis to `both`.

  negative_rate[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, Formulas 3.A to 3.C
    require: base_per_kwh >= 0 and base_per_kw >= 0
    message: >
      The rate of {class} for {month + 1 month} is negative before any adjustment. Its share of the cost is
      {class_cost}.
    remedy: >
      Check the signs of as_total and tkr. Under Formula 3.C, see whether sales at tkr already exceed that
      share, as they may if tkr is the whole transmission rate.

  cp_sum[month]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of CP_N
    require: count(given(classes) over class) = 0 or sum(classes.cp over class) = 1
    message: >
      The CP factors of {month} sum to {sum(classes.cp over class)}, not 1, so the classes' shares do not add
      up to the cost.
    remedy: Look for a missing class or a mistyped cp.

  unused_cost[month]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of AS_Total
    dated: &last_billed last_day(max(month over month) + 1 month)
    require: count(given(classes) over class) > 0
    message: "The cost of {month} is not used, since `classes` has no row for that month."
    remedy: Add the month's classes, if you want its rates.

  adjustment_without_class[billed_month, class]:
    in: [rates]
    cite: Annex A, §3, definition of OASCA_N
    dated: *last_billed
    require: >
      not given(adjustments) or not given(costs.as_total[month = billed_month - 1 month])
      or count(given(classes) over month) > 0
    message: "There is an adjustment for {class} in {billed_month}, but `classes` has no such class."
    remedy: Spell the class as `classes` does, or remove the adjustment.

  unused_adjustment[billed_month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of OASCA_N
    dated: *last_billed
    require: not given(adjustments) or given(classes.cp[month = billed_month - 1 month])
    message: >
      The adjustment for {class} in {billed_month} is not used, since the class has no figures for
      {billed_month - 1 month}.
    remedy: An adjustment names the month billed, which is the month after the data.

  rate_in_transition[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §9
    require: not rate_is_in_transition
    message: >
      The rates for {month + 1 month} fall in the transition period. Compliance is mandatory from
      {mandatory_from}.

  # The true-up

  billed_without_cost[month, class]:
    in: [recovery]
    cite: Annex A, §5, definition of AASC_N
    require: not given(billed) or given(period_costs)
    message: "{class} was billed in {month}, but `costs` has no row for that month."
    remedy: Add the month's cost, or remove the month from `billed`.

  billed_without_class[month, class]:
    in: [recovery]
    cite: Annex A, §5, item 3.2
    require: not given(billed) or given(period_classes)
    message: "{class} was billed in {month}, but `classes` has no such class."
    remedy: Add the class, or spell it the same in both tables.

  billed_without_rate[month, class]:
    in: [recovery]
    cite: Annex A, §5, definition of ASCR_N,m
    require: >
      not given(period_classes) or not given(billed.sales_kwh) and not given(billed.demand_kw)
      or given(earned_per_kwh) and given(earned_per_kw)
    message: "{class} was billed in {month}, but a rate that it needs is in neither `billed` nor `rates`."
    remedy: Give per_kwh, per_kw or both in `billed`, or add the month to `rates`.

  period_energy_conflict[month]:
    in: [recovery]
    cite: Annex A, §5, definitions of kWh_ASCOUR and S_ASCOUR
    require: >
      (not given(period_costs.gross_input_kwh)
       or net_input >= 0 and agree(period_costs.input_kwh, net_input))
      and (not given(gross_sales_kwh)
       or net_sales >= 0 and agree(period_costs.sales_kwh, net_sales))
    message: >
      The parts for {month} give an input of {net_input} and sales of {net_sales}. One is negative or is not
      the net figure beside it.
    remedy: Correct the gross figure or its deductions, or give the net figure alone.

  sales_above_input[month]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of AASC_N
    require: net_sales <= net_input
    message: >
      The sales of {month}, {net_sales}, exceed its energy input of {net_input}, so more than the month's cost
      is allowed.
    remedy: See whether the two columns are swapped, or in different units.

  unused_period_deductions[month]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definitions of kWh_ASCOUR and S_ASCOUR
    require: >
      (given(period_costs.gross_input_kwh) or agree(period_costs.ssla_kwh, 0))
      and (given(gross_sales_kwh) or agree(wheeled_kwh, 0))
      and (given(period_costs.gross_input_kwh) or given(gross_sales_kwh)
           or agree(period_costs.export_kwh, 0) and agree(period_costs.special_kwh, 0)
              and agree(period_costs.resale_kwh, 0))
    message: >
      {month} has a deduction with no gross figure to take it from. Its input_kwh and sales_kwh are taken as
      already net.
    remedy: If they are before the deductions, head them gross_input_kwh and gross_sales_kwh.

  billed_rate_conflict[month, class]:
    in: [recovery]
    cite: Annex A, §5, definition of ASCR_N,m
    require: >
      not given(past_per_kwh)
      or agree(billed.per_kwh_before_oasca otherwise billed.per_kwh, past_per_kwh)
         and agree(billed.per_kw_before_oasca otherwise billed.per_kw, past_per_kw)
    message: "The rate of {class} for {month} in `billed` is not its rate before OASCA in `rates`."
    remedy: Give each rate in one table only. An earlier true-up must not count as revenue.

  unused_billed_rate[month, class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of ASCR_N,m
    require: >
      (period_classes.basis <> "kwh" or agree(billed.per_kw, 0))
      and (period_classes.basis <> "kw" or agree(billed.per_kwh, 0))
    message: "{class} is billed by {period_classes.basis} alone, so its other rate for {month} counts as zero."
    remedy: If it is billed both ways, set its basis to `both`.

  unused_past_rate[billed_month, class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of TASCR_N
    require: not given(past_rates) or given(monthly_revenue[month = billed_month])
    message: "The rate of {class} for {billed_month} is not used, since `billed` has no such row."
    remedy: Add the month to `billed` and `costs`, if it is part of the recovery period.

  gap_in_period[month]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of AASC_N
    require: month = max(month over month) or given(period_costs.as_total[month = month + 1 month])
    message: "The recovery period skips {month + 1 month}."
    remedy: Add that month to `costs` and `billed`.

  month_before_effectivity[month]:
    in: [recovery]
    severity: warning
    cite: Annex A, §14
    require: last_day(month) >= in_force_from
    message: "The recovery period counts {month}, which ended before the resolution took effect."
    remedy: Check the year. Until then, the cost of ancillary services was part of the transmission charge.

  early_collection[class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, item 3.2
    require: not given(collect_from) or collect_from > max(month over month)
    message: "The true-up of {class} would be billed from {collect_from}, before its recovery period is over."
    remedy: Correct collect_from, or leave it blank for the month after the period.

  period_cp_sum:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of CP_N
    require: sum(period_classes.cp over class) = 1
    message: >
      The CP factors sum to {sum(period_classes.cp over class)}, not 1, so the classes' shares do not add up
      to the cost.
    remedy: Look for a missing class or a mistyped cp.

  # The bills

  consumer_without_rate[month, consumer]:
    in: [line_item]
    cite: Annex A, §7
    require: not given(usage) or given(approved_rates.per_kwh[usage.class])
    message: "{consumer} is in the class {usage.class}, for which `rates` has no row in {month}."
    remedy: Add the rate, or spell the class the same in both tables.

  line_without_bill[month, customer, source, reserve]:
    in: [grid_bill]
    cite: Annex A-1
    require: not given(charges) or given(bills)
    message: "{customer} has charges for {month}, but `bills` has no due date for them."
    remedy: Add the bill's row.

  bill_without_lines[month, customer]:
    in: [grid_bill]
    cite: Annex A-1
    require: not given(bills) or line_count > 0
    message: "{customer} has a bill for {month}, but `charges` has no line of it."
    remedy: Add its lines, or remove the bill.

  early_due_date[month, customer]:
    in: [grid_bill]
    severity: warning
    cite: Annex A-1
    require: not given(due_date) or due_date >= first_day(month)
    message: "The bill of {customer} for {month} is due on {due_date}, before that month begins."
    remedy: Check the year, and the order of day and month.

  short_bill[month, customer]:
    in: [grid_bill, reconciliation]
    severity: warning
    cite: Annex A-1
    require: line_count = 0 or line_count = 6
    message: "The bill of {customer} for {month} has {line_count} of the six lines of Annex A-1."
    remedy: Add the others. A reserve that was not billed has a rate of 0.

  unmatched_line[month, customer, source, reserve]:
    in: [reconciliation]
    cite: Annex A, §4, item 3.3(iv)
    require: given(charges) and given(printed)
    message: "The {source} {reserve} line of {customer} for {month} is in only one of `charges` and `printed`."
    remedy: Give every line in both tables.

  bill_differs[month, customer]:
    in: [reconciliation]
    severity: warning
    cite: Annex A, §4, item 3.3(iv)
    require: all(line_difference = 0 over source, reserve, figure)
    message: >
      The bill of {customer} for {month} differs from its own rates in
      {count(line_difference <> 0 over source, reserve, figure)} of its figures. Its printed lines total
      {printed_total[figure = "total"]}, and the recomputed ones {bill_total[figure = "total"]}.
    remedy: See the table `differences`. Small ones can come from quantities and shares that the bill rounds.

  month_in_transition[month]:
    in: [recovery, line_item, grid_bill, reconciliation]
    severity: warning
    cite: Annex A, §9
    require: not is_in_transition(month, mandatory_from)
    message: "{month} ends before the transition period does. Compliance is mandatory from {mandatory_from}."

not_computed:
  - cite: Resolving clauses 1 to 3; Annex A, §1
    says: >
      The Commission adopts the guidelines, and states their aims. Only prudent, paid and verified costs may
      be passed on.
    because: The Commission judges which costs qualify. The cost is an input.
  - cite: Annex A, §2
    says: It defines ancillary services, and defines their charges by Module F of the OATS Rules.
    because: These are definitions, and Module F is not at hand.
  - cite: Annex A, §2, item 3.2
    says: Reactive power support and black start are ancillary services too.
    because: Annex A-1 has no line for them. Any such cost must be added to the as_total of the reconciliation.
  - cite: Annex A, §§3 and 5, with footnotes 2 and 4
    says: The transmission rate and its own true-up stand beside the ancillary services rate.
    because: Their formulas are in Resolution No. 14, Series of 2022, and are elided here.
  - cite: Annex A, §3, definitions of CP_N and D_N
    says: A class's share follows its coincident peak demand, and its billing demand is grossed up by u.
    because: The text gives no method for either factor, so both are inputs.
  - cite: Annex A, §3, definition of OASCA_N
    says: OASCA also holds what the Commission approves, and what Article 5, §2 of Resolution No. 14 gives.
    because: That resolution is not at hand. Such amounts are entered under `adjustments`.
  - cite: Annex A, §§3 and 5, definitions of energy input and sales
    says: Special programs and resale are deducted only for customers off the main grid whose cost differs.
    because: The utility decides which energy qualifies, and enters only that.
  - cite: Annex A, §§3 and 5, with footnotes 3 and 5
    says: The site-specific loss adjustment is as Resolution No. 10, Series of 2018 explains it.
    because: That resolution is not at hand, so the adjustment is an input.
  - cite: Annex A, §5, definitions of eASCOUR_N, S_ASCOUR_N and BD_TOUR_N
    says: A true-up carries the balance of earlier confirmations, and is spread over recent sales or demand.
    because: The Commission confirms the balance and may set the quantities, so they are inputs.
  - cite: Annex A, §4, items 3.3(i) to (iii)
    says: >
      A sworn statement on "PFD" (taken to be power factor discounts), the ASPA breakdown and the Reserve
      Market data are filed.
    because: These are documents to file. The reconciliation of item (iv) is computed.
  - cite: Annex A, §4, item 3.4, and §6
    says: >
      The reports go in with those under Resolution No. 14. The grid operator must comply with both, and the
      utilities must file their supporting documents on time.
    because: These are duties, and their dates are in a text that is not at hand.
  - cite: Annex A, §8
    says: The grid operator and the utilities must plan how to tell consumers of the separate line.
    because: This is a duty.
  - cite: Annex A, §10
    says: Violations bear the penalties of Resolution No. 14, cited there as of 2020, apparently for 2022.
    because: The amounts are in that resolution, which is not at hand.
  - cite: Annex A, §§11 to 13
    says: Consistent rules stand, inconsistent ones yield, and an invalid part does not void the rest.
    because: These clauses have no figures.
  - cite: NGCP's note, bill pages 1 to 4
    says: The bill also has transmission, universal and other charges, and interest on overdue accounts.
    because: Other instruments set those, and the billing determinants.
