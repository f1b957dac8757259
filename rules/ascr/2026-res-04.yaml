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

  # Annex A, §9 and §14. Transition and effectivity

  in_force_from:
    value: effectivity_date
    cite: Annex A, §14
    means: The day on which the resolution takes effect.
  transition:
    value: 90 days
    cite: Annex A, §9
    means: How long NGCP and the utilities have to comply in full.
  mandatory_from:
    value: in_force_from + transition + 1 day
    cite: Annex A, §9
    means: >
      The day from which strict compliance is mandatory, the period having lapsed. The count leaves out the day
      of effectivity and includes its own last day.

  # NGCP's note

  cutoff_hour:
    value: 12 h
    cite: NGCP's note, bill page 2, on Rule F5.1 of the OATS Rules 2022
    means: The time of day by which to pay when the due date moves back.
  reporting_day:
    value: 15
    cite: NGCP's note, item 2
    means: The day of the next month on which NGCP submits its supporting data.

  # Bounds on what an input can plausibly be. They only warn of a wrong unit, and change no figure.

  lowest_rate_per_kwh:  {value: 0.005 PHP/kWh, cite: "Ours, not law", means: The lowest plausible rate per kWh.}
  highest_rate_per_kwh: {value: 10 PHP/kWh, cite: "Ours, not law", means: The highest plausible rate per kWh.}
  lowest_rate_per_kw:   {value: 2 PHP/kW, cite: "Ours, not law", means: The lowest plausible rate per kW.}
  highest_rate_per_kw:  {value: 2000 PHP/kW, cite: "Ours, not law", means: The highest plausible rate per kW.}
  lowest_u:             {value: 0.2%, cite: "Ours, not law", means: The lowest plausible gross-up of demand.}
  highest_u:            {value: 35%, cite: "Ours, not law", means: The highest plausible gross-up of demand.}
  lowest_load_factor:   {value: 0.1%, cite: "Ours, not law", means: The least energy that is plausible for a billing demand.}
  highest_load_factor:  {value: 150%, cite: "Ours, not law", means: The most energy that is plausible for a billing demand.}
  lowest_bill_rate:     {value: 0.5 PHP, cite: "Ours, not law", means: The lowest plausible sum of a grid bill's rates.}
  highest_line_rate:    {value: 1000 PHP, cite: "Ours, not law", means: The highest plausible rate on one of its lines.}
  widest_ratio:
    value: 30
    cite: Ours, not law
    means: How many times larger a figure can plausibly be than one that should resemble it.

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
    means: Whether any day of a month comes before compliance becomes mandatory.
    formula: first_day(which) < deadline
  agree(stated, other):
    means: Whether a figure equals another, if it is stated at all.
    formula: not given(stated) or stated = other
  is_zero_or_between(stated, least, most):
    means: Whether a figure's size is within bounds. Zero is the same in any unit.
    formula: stated = 0 or abs(stated) >= least and abs(stated) <= most
  is_alike_in_size(stated, other, ratio):
    means: Whether neither of two figures is more than so many times the other. Zero is the same in any unit.
    formula: other = 0 or is_zero_or_between(stated, abs(other) / ratio, abs(other) * ratio)
  fits_demand(energy, demand, which, least, most):
    means: Whether a month's energy and billing demand give a load factor within bounds, if both are stated.
    formula: >
      not given(energy) or not given(demand) or demand = 0
      or is_zero_or_between(energy / (demand * days_in(which) * 1 day), least, most)

rules:

  # Annex A, §3. The monthly rate. Here `month` is the month of the data, and the rate is billed in the next.

  class_cost[month, class]:
    symbol: ASC_N
    unit: PHP
    cite: Annex A, §3, Formulas 3.A to 3.C
    means: The class's share of the month's cost.
    formula: if gaps_allowed and not given(costs) then unknown else costs.as_total * classes.cp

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
    cases:
      - {when: given(classes.gross_input_kwh), then: classes.gross_input_kwh - class_deductions}
      - {otherwise: classes.input_kwh}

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
    cases:
      - {when: classes.basis = "kwh",  then: class_cost / class_input, cite: Formula 3.A}
      - {when: classes.basis = "kw",   then: 0,                        cite: Item 3.2.2}
      - {when: classes.basis = "both", then: tkr,                      cite: Item 3.2.3}

  base_per_kw[month, class]:
    unit: PHP/kW
    cite: Annex A, §3, Formulas 3.B and 3.C
    means: The rate per kW before any adjustment. It recovers whatever the rate per kWh does not.
    cases:
      - {when: classes.basis = "kwh",  then: 0,                         cite: Item 3.2}
      - {when: classes.basis = "kw",   then: class_cost / class_demand, cite: Formula 3.B}
      - when: classes.basis = "both"
        then: (class_cost - classes.sales_kwh * tkr) / class_demand
        cite: Formula 3.C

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
    cases:
      - {when: classes.basis = "kwh", then: base_per_kwh + adjustment * 1 PHP/kWh, cite: Formula 3.A}
      - {otherwise: base_per_kwh, cite: Items 3.2.2 and 3.2.3}

  rate_per_kw[month, class]:
    symbol: ASCR_N
    unit: PHP/kW
    cite: Annex A, §3, Formulas 3.B and 3.C
    means: The rate per kW with its adjustment, or 0 for a class billed per kWh alone.
    cases:
      - {when: classes.basis = "kwh", then: 0, cite: Item 3.2}
      - {otherwise: base_per_kw + adjustment * 1 PHP/kW, cite: Formulas 3.B and 3.C}

  # Annex A, §4. The reconciliation of the grid bill, whose lines are under Annex A-1 below

  printed_figure[month, customer, source, reserve, figure]:
    unit: PHP
    cite: NGCP's note, bill page 4
    means: A figure of a line, as printed.
    cases:
      - {when: figure = "amount",     then: printed.amount}
      - {when: figure = "zero_rated", then: printed.zero_rated}
      - {when: figure = "vatable",    then: printed.vatable}
      - {when: figure = "vat",        then: printed.vat}
      - {when: figure = "total",      then: printed.total}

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

  # Annex A, §5. The true-up. The recovery period is the months of the cost table.

  true_up[class]:
    symbol: ASCOUR_N
    places: 4
    cite: Annex A, §5, Formulas 9 and 10
    means: The true-up in pesos per kWh or per kW, whichever the class's adjustment is in.
    terms:
      has_nothing_to_bill: >
        class_has_ended and (if period_classes.basis = "kwh" then agree(recovery_kwh, 0) else agree(recovery_kw, 0))
    order: first
    cases:
      - {when: has_nothing_to_bill,          then: unknown,                     label: the class has ended}
      - {when: period_classes.basis = "kwh", then: true_up_per_kwh / 1 PHP/kWh, cite: Formula 9}
      - {otherwise: true_up_per_kw / 1 PHP/kW, cite: Formula 10}

  true_up_unit[class]:
    cite: Annex A, §5, items 3.2.1 and 3.2.2
    means: The unit of the true-up.
    formula: if period_classes.basis = "kwh" then "PHP/kWh" else "PHP/kW"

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

  under_recovery[class]:
    unit: PHP
    cite: Annex A, §5, Formulas 9 and 10
    means: What is still to be collected from the class. If negative, it is to be refunded.
    formula: (recoverable_cost - revenue) + balance

  recoverable_cost[class]:
    unit: PHP
    cite: Annex A, §5, Formulas 9 and 10
    means: The cost that the class's revenue is set against. Only Formula 9 can be read in two ways.
    cases:
      - {when: period_classes.basis = "kwh" and formula_9_cost = "as_printed", then: whole_cost, cite: Formula 9}
      - {otherwise: allowable_cost, cite: Formulas 9 and 10}

  whole_cost[class]:
    symbol: ASC_N
    unit: PHP
    cite: Annex A, §5, Formula 9
    means: The class's share of the period's whole cost.
    formula: sum(period_costs.as_total over month) * period_classes.cp

  # Annex A, §5, definition of AASC_N

  allowable_cost[class]:
    symbol: AASC_N
    unit: PHP
    cite: Annex A, §5, definition of AASC_N
    means: The class's share of the period's cost of the energy that was sold.
    formula: sum(period_costs.as_total / net_input * net_sales over month) * period_classes.cp

  net_input[month]:
    symbol: kWh_ASCOUR
    unit: kWh
    cite: Annex A, §5, definition of kWh_ASCOUR
    means: The utility's net energy input, from its parts or as given.
    cases:
      - {when: given(period_costs.gross_input_kwh), then: period_costs.gross_input_kwh - input_deductions}
      - {otherwise: period_costs.input_kwh}

  input_deductions[month]:
    unit: kWh
    cite: Annex A, §5, definition of kWh_ASCOUR
    means: What is left out of the utility's energy input.
    formula: >
      period_costs.ssla_kwh + period_costs.export_kwh + period_costs.special_kwh + period_costs.resale_kwh

  net_sales[month]:
    symbol: S_ASCOUR
    unit: kWh
    cite: Annex A, §5, definition of S_ASCOUR
    means: The utility's net sales, from their parts or as given.
    cases:
      - {when: given(gross_sales_kwh), then: gross_sales_kwh - sales_deductions}
      - {otherwise: period_costs.sales_kwh}

  sales_deductions[month]:
    unit: kWh
    cite: Annex A, §5, definition of S_ASCOUR
    means: What is left out of the utility's sales.
    formula: wheeled_kwh + period_costs.export_kwh + period_costs.special_kwh + period_costs.resale_kwh

  # Annex A, §5, definition of TASCR_N

  revenue[class]:
    symbol: TASCR_N
    unit: PHP
    cite: Annex A, §5, definition of TASCR_N
    means: The class's revenue in the period. Formulas 9 and 10 misprint its symbol as ASCRR_N and TASCRR_N.
    formula: sum(monthly_revenue over month)

  monthly_revenue[month, class]:
    unit: PHP
    cite: Annex A, §5, definition of TASCR_N
    means: Each rate that applies to the class, times the quantity billed at it.
    terms:
      on_energy: earned_per_kwh * billed.sales_kwh
      on_demand: earned_per_kw * billed.demand_kw
    order: first
    cases:
      - {when: not given(billed) and not class_exists, then: 0, label: no such class yet or any longer}
      - {when: period_classes.basis = "kwh",  then: on_energy}
      - {when: period_classes.basis = "kw",   then: on_demand}
      - {when: period_classes.basis = "both", then: on_energy + on_demand}

  earned_per_kwh[month, class]:
    symbol: ASCR_N,m
    unit: PHP/kWh
    cite: Annex A, §5, definition of ASCR_N,m
    means: The rate per kWh that counts as revenue, which leaves out earlier true-ups.
    cases:
      - {when: period_classes.basis = "kw", then: 0}
      - {otherwise: billed.per_kwh_before_oasca otherwise past_per_kwh otherwise billed.per_kwh}

  earned_per_kw[month, class]:
    symbol: ASCR_N,m
    unit: PHP/kW
    cite: Annex A, §5, definition of ASCR_N,m
    means: The rate per kW that counts as revenue, which leaves out earlier true-ups.
    cases:
      - {when: period_classes.basis = "kwh", then: 0}
      - {otherwise: billed.per_kw_before_oasca otherwise past_per_kw otherwise billed.per_kw}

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

  class_exists[month, class]:
    cite: Annex A, §5, definition of TASCR_N
    means: Whether the month is within the class's own `from` and `until`. A blank end is open.
    formula: >
      (not given(period_classes.from) or month >= period_classes.from)
      and (not given(period_classes.until) or month <= period_classes.until)

  # Annex A, §5. When the true-up is billed, on which the text is silent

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

  class_has_ended[class]:
    cite: Annex A, §5, definitions of S_ASCOUR_N and BD_TOUR_N
    means: Whether the class is gone before its true-up could be billed.
    formula: given(period_classes.until) and period_classes.until < collection_start

  # Annex A, §7. The separate line on a consumer's bill

  class_has_rate[month, consumer]:
    cite: Annex A, §7
    means: Whether the consumer's class has an approved rate for the month.
    formula: given(approved_rates.per_kwh[usage.class])

  energy_charge[month, consumer]:
    unit: PHP
    cite: Annex A, §7
    means: The class's rate per kWh on the consumer's energy.
    order: first
    cases:
      - {when: gaps_allowed and not class_has_rate, then: unknown}
      - {when: "approved_rates.per_kwh[usage.class] = 0", then: 0}
      - {otherwise: "approved_rates.per_kwh[usage.class] * usage.kwh"}

  demand_charge[month, consumer]:
    unit: PHP
    cite: Annex A, §7
    means: The class's rate per kW on the consumer's billing demand.
    order: first
    cases:
      - {when: gaps_allowed and not class_has_rate, then: unknown}
      - {when: "approved_rates.per_kw[usage.class] = 0", then: 0}
      - {otherwise: "approved_rates.per_kw[usage.class] * usage.demand_kw"}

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

  # Annex A, §9. The transition

  rate_is_in_transition[month, class]:
    cite: Annex A, §9
    means: Whether the month in which the rate is billed begins before compliance becomes mandatory.
    formula: is_in_transition(month + 1 month, mandatory_from)

  period_is_in_transition[class]:
    cite: Annex A, §9
    means: Whether any month of the recovery period began before compliance became mandatory.
    formula: is_in_transition(min(month over month), mandatory_from)

  # Annex A-1. The grid operator's bill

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
    cases:
      - {when: figure = "amount",     then: line_amount}
      - {when: figure = "zero_rated", then: line_zero_rated}
      - {when: figure = "vatable",    then: line_vatable}
      - {when: figure = "vat",        then: line_vat}
      - {when: figure = "total",      then: line_total}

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
    means: The cut-off time of that day if the due date moved. Otherwise the bill sets no hour, and this is empty.
    formula: if pay_by < due_date then start_of(pay_by) + cutoff_hour else unknown

checks:

  # Annex A, §3. The monthly rate

  month_without_cost[month, class]:
    in: [rates]
    cite: Annex A, §3, definition of AS_Total
    require: gaps_allowed or not given(classes) or given(costs)
    message: "{class} has figures for {month}, but `costs` has no as_total for that month."
    remedy: Add the month's cost. Both tables name the month of the data, not the month billed.

  rates_left_empty[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of AS_Total
    require: not gaps_allowed or not given(classes) or given(costs)
    message: "`costs` has no row for {month}, so what rests on it is empty for {class} in {month + 1 month}."
    remedy: Add the month's cost.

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
    require: not any(given(classes) and given(costs) over class) or sum(classes.cp over class where given(costs)) = 1
    message: >
      The CP factors of {month} sum to {sum(classes.cp over class where given(costs))}, not 1, so the classes'
      shares do not add up to the cost.
    remedy: Look for a missing class or a mistyped cp.

  unused_cost[month]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of AS_Total
    dated: &last_billed last_day(max(month over month) + 1 month)
    require: any(given(classes) and given(costs) over class)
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

  # Annex A, §4. The reconciliation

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

  # Annex A, §5. The true-up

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

  missing_row[month, class]:
    in: [recovery]
    cite: Annex A, §5, definition of TASCR_N
    require: gaps_allowed or given(billed) or not class_exists
    message: "`billed` has no row for {class} in {month}."
    remedy: >
      Add it. If the class began or ended inside the period, give its first or last month under `from` or
      `until` in `classes`. --allow-gaps leaves its true-up empty.

  true_up_left_empty[month, class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of TASCR_N
    require: not gaps_allowed or given(billed) or not class_exists
    message: "`billed` has no row for {class} in {month}, so its revenue and true-up are empty."
    remedy: Add the row, or give the class's `from` or `until` in `classes`.

  billed_outside_class[month, class]:
    in: [recovery]
    cite: Annex A, §5, definition of TASCR_N
    require: class_exists or agree(billed.sales_kwh, 0) and agree(billed.demand_kw, 0)
    message: "{class} was billed in {month}, which is outside its `from` and `until` in `classes`."
    remedy: Correct those months, or remove the row from `billed`.

  class_outside_period[class]:
    in: [recovery]
    cite: Annex A, §5, definition of CP_N
    require: not given(period_classes) or period_classes.cp = 0 or any(class_exists over month)
    message: "{class} has a share of the cost, but no month of the period is within its `from` and `until`."
    remedy: Correct those months, or its cp.

  ended_class[class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, item 3.2
    require: not class_has_ended or under_recovery = 0
    message: >
      {class} ended with {period_classes.until}, so `adjustments` has no row for it and its
      {round(under_recovery, 0.01 PHP)} to collect is left unsettled.
    remedy: The text does not say who then bears it. Enter what the Commission decides as another class's `balance`.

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

  # Annex A, §7. The consumer's line

  consumer_without_rate[month, consumer]:
    in: [line_item]
    cite: Annex A, §7
    require: gaps_allowed or not given(usage) or class_has_rate
    message: "{consumer} is in the class {usage.class}, for which `rates` has no row in {month}."
    remedy: Add the rate, or spell the class the same in both tables.

  line_left_empty[month, consumer]:
    in: [line_item]
    severity: warning
    cite: Annex A, §7
    require: not gaps_allowed or not given(usage) or class_has_rate
    message: "`rates` has no row for {usage.class} in {month}, so the line of {consumer} is empty."
    remedy: Add the rate, or spell the class the same in both tables.

  # Annex A, §9. The transition

  rate_in_transition[month, class]:
    in: [rates]
    severity: warning
    caveat: true
    cite: Annex A, §9
    require: not rate_is_in_transition
    message: "The rates for {month + 1 month} begin in the transition period. Compliance is mandatory from {mandatory_from}."

  month_in_transition[month]:
    in: [recovery, line_item, grid_bill, reconciliation]
    severity: warning
    caveat: true
    cite: Annex A, §9
    require: not is_in_transition(month, mandatory_from)
    message: "{month} begins in the transition period. Compliance is mandatory from {mandatory_from}."

  # Annex A-1. The grid operator's bill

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

  # Inputs that look to be in another unit: the monthly rate

  implausible_cost_per_kwh[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, Formulas 3.A and 3.C
    require: classes.basis = "kw" or is_zero_or_between(base_per_kwh, lowest_rate_per_kwh, highest_rate_per_kwh)
    message: >
      The figures of {class} for {month} give {base_per_kwh}, outside {lowest_rate_per_kwh} to
      {highest_rate_per_kwh}.
    remedy: Check that as_total is in pesos and not thousands, energy in kWh and not MWh, and tkr per kWh.

  implausible_cost_per_kw[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, Formulas 3.B and 3.C
    require: >
      classes.basis = "kwh" or is_zero_or_between(class_cost / class_demand, lowest_rate_per_kw, highest_rate_per_kw)
    message: >
      The cost of {class} for {month}, {class_cost}, is out of proportion to its billing demand of
      {classes.demand_kw}.
    remedy: Check that as_total is in pesos and not thousands, and demand_kw in kW and not MW.

  implausible_class_sales[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, Formula 3.C
    require: >
      classes.basis <> "both"
      or fits_demand(classes.sales_kwh, classes.demand_kw, month, lowest_load_factor, highest_load_factor)
    message: >
      The sales of {class} for {month}, {classes.sales_kwh}, do not fit its billing demand of
      {classes.demand_kw}.
    remedy: Check that they are in kWh and kW, not MWh and MW.

  implausible_u[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of D_N
    require: classes.basis = "kwh" or not given(u) or is_zero_or_between(u, lowest_u, highest_u)
    message: "{class} has a u of {u} for {month}, which multiplies its billing demand by {1 + u}."
    remedy: Write six percent as 0.06 or 6%, and under a header with `(%)` as 6.

  implausible_adjustment[month, class]:
    in: [rates]
    severity: warning
    cite: Annex A, §3, definition of OASCA_N
    require: >
      class_cost = 0
      or (if classes.basis = "kwh" then abs(adjustment) * 1 PHP/kWh <= abs(base_per_kwh)
          else abs(adjustment) * 1 PHP/kW <= abs(class_cost / class_demand))
    message: "The adjustment of {adjustment} for {class} in {month + 1 month} exceeds the class's whole cost."
    remedy: Give oasca in pesos per kWh for a class billed per kWh, and in pesos per kW for any other.

  # Inputs that look to be in another unit: the true-up

  sales_above_input[month]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of AASC_N
    require: net_sales <= net_input
    message: >
      The sales of {month}, {net_sales}, exceed its energy input of {net_input}, so more than the month's cost
      is allowed.
    remedy: See whether the two columns are swapped, or in different units.

  implausible_period_sales[month]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of AASC_N
    require: net_sales * widest_ratio >= net_input
    message: "The sales of {month}, {net_sales}, are far below its energy input of {net_input}."
    remedy: Check that both are in kWh.

  implausible_period_cost[month]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of AASC_N
    require: is_zero_or_between(period_costs.as_total / net_input, lowest_rate_per_kwh, highest_rate_per_kwh)
    message: "The cost of {month}, {period_costs.as_total}, is out of proportion to its energy input of {net_input}."
    remedy: Check that as_total is in pesos and not thousands, and energy in kWh and not MWh.

  implausible_billed_rate[month, class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of ASCR_N,m
    require: >
      not given(billed) or not given(earned_per_kwh) or not given(earned_per_kw)
      or is_zero_or_between(earned_per_kwh, lowest_rate_per_kwh, highest_rate_per_kwh)
         and is_zero_or_between(earned_per_kw, lowest_rate_per_kw, highest_rate_per_kw)
    message: "{class} was billed {earned_per_kwh} and {earned_per_kw} in {month}, which is not a plausible rate."
    remedy: Check that the rates are in pesos per kWh and per kW, not per MWh or MW.

  implausible_billed_sales[month, class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of TASCR_N
    require: >
      period_classes.basis <> "both"
      or fits_demand(billed.sales_kwh, billed.demand_kw, month, lowest_load_factor, highest_load_factor)
    message: >
      The sales of {class} for {month}, {billed.sales_kwh}, do not fit its billing demand of
      {billed.demand_kw}.
    remedy: Check that they are in kWh and kW, not MWh and MW.

  implausible_revenue[month, class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of TASCR_N
    require: is_alike_in_size(monthly_revenue, period_costs.as_total * period_classes.cp, widest_ratio)
    message: >
      The revenue from {class} in {month}, {monthly_revenue}, is far from its share of that month's cost,
      {period_costs.as_total * period_classes.cp}.
    remedy: Check the units of its rates, sales and demand, and of as_total.

  implausible_balance[class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definition of eASCOUR_N
    require: whole_cost = 0 or abs(balance) <= abs(whole_cost)
    message: "The balance of {class}, {balance}, exceeds its whole share of the period's cost, {whole_cost}."
    remedy: Check that balance and as_total are both in pesos.

  implausible_recovery_base[class]:
    in: [recovery]
    severity: warning
    cite: Annex A, §5, definitions of S_ASCOUR_N and BD_TOUR_N
    require: >
      not given(true_up)
      or (if period_classes.basis = "kwh"
          then is_alike_in_size(recovery_kwh, sum(billed.sales_kwh over month where given(billed)), widest_ratio)
          else is_alike_in_size(recovery_kw, sum(billed.demand_kw over month where given(billed)), widest_ratio))
    message: "The true-up of {class} is spread over far more, or far less, than it was billed for in the period."
    remedy: Give recovery_kwh in kWh, or recovery_kw in kW, as the total of all the months.

  # Inputs that look to be in another unit: the bills

  implausible_approved_rate[month, consumer]:
    in: [line_item]
    severity: warning
    cite: Annex A, §7
    require: >
      not class_has_rate
      or is_zero_or_between(approved_rates.per_kwh[usage.class], lowest_rate_per_kwh, highest_rate_per_kwh)
         and is_zero_or_between(approved_rates.per_kw[usage.class], lowest_rate_per_kw, highest_rate_per_kw)
    message: >
      {usage.class} is billed {approved_rates.per_kwh[usage.class]} and {approved_rates.per_kw[usage.class]} in
      {month}, which is not a plausible rate.
    remedy: Check that the rates are in pesos per kWh and per kW, not per MWh or MW.

  implausible_usage[month, consumer]:
    in: [line_item]
    severity: warning
    cite: Annex A, §7
    require: fits_demand(usage.kwh, usage.demand_kw, month, lowest_load_factor, highest_load_factor)
    message: "The energy of {consumer} for {month}, {usage.kwh}, does not fit its billing demand of {usage.demand_kw}."
    remedy: Check that they are in kWh and kW, not MWh and MW.

  implausible_line_rates[month, customer]:
    in: [grid_bill, reconciliation]
    severity: warning
    cite: Annex A-1
    require: >
      line_count = 0
      or max(abs(charges.rate) over source, reserve) <= highest_line_rate
         and (line_count < 6 or sum(abs(charges.rate) over source, reserve) >= lowest_bill_rate)
    message: >
      The rates on the bill of {customer} for {month} add up to {sum(charges.rate over source, reserve)},
      which is not plausible for one unit.
    remedy: Enter each rate and determinant as the bill prints it.

  unlike_determinants[month, customer, source, reserve]:
    in: [grid_bill, reconciliation]
    severity: warning
    cite: Annex A-1; NGCP's note, bill page 4
    require: is_alike_in_size(determinant, max(determinant over source, reserve), widest_ratio)
    message: >
      The {source} {reserve} line of {customer} for {month} has a determinant of {determinant}, and another
      line has {max(determinant over source, reserve)}.
    remedy: Check that all the lines are in one unit.

  implausible_printed_amount[month, customer, source, reserve]:
    in: [reconciliation]
    severity: warning
    cite: Annex A, §4, item 3.3(iv)
    require: is_alike_in_size(printed.amount, line_amount, widest_ratio)
    message: >
      The {source} {reserve} line of {customer} for {month} is printed as {printed.amount}, but its rate
      gives {line_amount}. The printed amount goes into as_total.
    remedy: Check that amounts are in pesos and not thousands, and the rate and determinant as printed.

# The resolution prints only the new wording, and Resolution No. 14 is not at hand. Each of §§2 to 5 says that it
# amends, and none says which of its items are new. The other sections and Annex A-1 stand by themselves.
clauses:
  - cite: Annex A, §2
    document: &amended ERC Resolution No. 14, Series of 2022
    clause: Article 1, §3
    action: amends
    says: >
      Among its definitions, item 3.2 is now ancillary service, and item 3.3 its charges, which are those of
      Module F of the OATS Rules.
  - cite: Annex A, §3
    document: *amended
    clause: Article 2, §3
    action: amends
    says: >
      Utilities compute and bill an ancillary services rate each month beside the transmission rate. Footnote 2
      lists the charges that the transmission rate holds.
  - cite: Annex A, §3
    document: *amended
    clause: Article 2, §3, item 3.2
    action: amends
    says: Formula 3.A gives the rate of a class billed per kWh.
    rules: [class_cost, class_input, base_per_kwh, adjustment, rate_per_kwh]
  - cite: Annex A, §3
    document: *amended
    clause: Article 2, §3, item 3.2.2
    action: amends
    says: Formula 3.B gives the rate of a class billed per kW.
    rules: [class_demand, base_per_kw, rate_per_kw]
  - cite: Annex A, §3
    document: *amended
    clause: Article 2, §3, item 3.2.3
    action: amends
    says: A class billed both ways keeps its rate per kWh, and Formula 3.C gives its rate per kW.
    rules: [base_per_kwh, base_per_kw, rate_per_kw]
  - cite: Annex A, §4
    document: *amended
    clause: Article 3, §3, item 3.3
    action: amends
    says: >
      The monthly filing also has the ASPA costs in detail, the Reserve Market data with its preliminary
      statement, and a reconciliation of both with the total cost.
    rules: [actual_cost, line_difference, supporting_data_due]
  - cite: Annex A, §4
    document: *amended
    clause: Article 3, §3, item 3.4
    action: amends
    says: These reports are filed together with those that Resolution No. 14 already requires.
  - cite: Annex A, §5
    document: *amended
    clause: Article 4, §3
    action: amends
    says: The ancillary services charge has an over- or under-recovery of its own, beside the transmission rate's.
  - cite: Annex A, §5
    document: *amended
    clause: Article 4, §3, item 3.2
    action: amends
    says: It is computed for each class, from the allowable cost, the revenue and the balance of earlier confirmations.
    rules: [allowable_cost, revenue, under_recovery]
  - cite: Annex A, §5
    document: *amended
    clause: Article 4, §3, item 3.2.1
    action: amends
    says: Formula 9 gives the true-up of a class billed per kWh.
    rules: [true_up_per_kwh, formula_9_cost]
  - cite: Annex A, §5
    document: *amended
    clause: Article 4, §3, item 3.2.2
    action: amends
    says: Formula 10 gives the true-up of a class billed per kW, or both ways.
    rules: [true_up_per_kw]
  - cite: Annex A, §13
    document: Earlier issuances of the Commission
    clause: Whatever is inconsistent
    action: amends
    says: It is deemed modified or repealed. None is named, and under §11 the rest stays in force.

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
