format: 1
instrument: ERC Resolution No. 26, Series of 2025
amends: 2022-compensation
adopted: 2025-11-26
effective: {published: unknown, after: 15 days}

parameters:
  cap:       {value: 7423 PHP/MWh,  cite: Resolving clause 1}
  threshold: {value: 12413 PHP/MWh, cite: Resolving clause 1}
  window:    {value: 72 h,          cite: Resolving clause 1}
  compensated_technologies: {type: technology, value: [oil, lng], cite: Resolving clause 2}

  report_period: {value: 15 days, cite: "Annex A, Art. VI §1.1", means: The time allowed for a monthly report.}
  review_period: {value: 5 years, cite: "Annex A, Art. V §1",    means: The time between reviews of the parameters.}
  last_review:
    value: 2025-11-26
    cite: Annex A, Art. V §1; last recital
    means: The day of the last review, taken to be that on which the Commission deliberated on this resolution.
  review_due:
    value: last_review + review_period
    cite: Annex A, Art. V §1
    means: The day by which the cap, threshold and window are to be reviewed.

  offer_cap:     {value: 32000 PHP/MWh, cite: "Annex A, Art. II §2.2", means: The highest price that may be offered.}
  spike_hours:   {value: 6,             cite: "Annex A, Art. II §2.2", means: The hours a day that are valued at the offer cap.}
  summer_months: {value: [4, 5, 6],     cite: "Annex A, Art. II §§1.1, 2.1 and 3.1", means: The months whose data set the parameters.}
  summer_days:   {value: 3 * 91,        cite: "Annex A, Art. II §§1.1, 2.1 and 3.1", means: The days in three years' summer months.}
  weekday_order[weekday]:
    value: {Monday: 1, Tuesday: 2, Wednesday: 3, Thursday: 4, Friday: 5, Saturday: 6, Sunday: 7}
    cite: Table 3
    means: The place of each day in the week.

readings:
  class_average:
    cite: Annex A, Art. II §§1.1 and 2.2
    choices:
      load_weighted: Each interval's price counts as much as its demand.
      simple_mean: Every interval's price counts alike.
    default: load_weighted
    reason: The text asks for each class's LWAP, which Art. I §2(e) weights by load, but is silent on averaging over time.

formulas:
  quartile_class(load over items):
    means: The class of an hour or a day, by the quartile in which its load falls. A tie goes to the lower class.
    formula: >
      if load > quantile(load, 75% over items) then "spike"
      else if load > quantile(load, 50% over items) then "peak"
      else if load > quantile(load, 25% over items) then "second_off_peak"
      else "first_off_peak"

rules:

  # Reports

  monthly_report_due[billing_month]:
    cite: Annex A, Art. VI §1.1
    means: The last day for the month's report, in calendar days from the end of the billing month.
    formula: billing_month_end(billing_month) + report_period

  annual_report_due[billing_month]:
    cite: Annex A, Art. VI §1.3
    means: The last day for the annual report on the month's year, which is the end of the next first quarter.
    formula: date_from(year_of(billing_month) + 1, 3, 31)

  # Setting the parameters: from raw prices and demand to class averages

  is_summer[interval]:
    cite: Annex A, Art. II §2.1
    means: Whether an interval is in one of the reference months.
    formula: month_number(date_of(interval)) in summer_months

  system_demand[interval]:
    unit: MW
    cite: Annex A, Art. II §2.1
    means: The demand of all areas together.
    formula: sum(demand.mw over area)

  area_count:
    places: 0
    cite: Annex A, Art. II §2.1
    means: How many areas the demand names.
    formula: count(any(given(demand) over interval) over area)

  hourly_load[hour]:
    unit: MW
    cite: Annex A, Art. II §2.1
    means: The average summer demand in an hour of the day.
    formula: average(system_demand over interval where is_summer by hour)

  hour_class[hour]:
    cite: Annex A, Art. II §2.1
    means: An hour's class, by the quartile of its demand.
    inferred: >
      The text names no method for quartiles. This is a spreadsheet's QUARTILE.INC, which reproduces Table 3.
      Demand alone decides, although the text places the first off-peak in the first half of the day.
    formula: quartile_class(hourly_load over hour)

  price_weight[interval]:
    unit: MW
    cite: Annex A, Art. I §2(e)
    means: How much an interval's price counts in the average of its class.
    formula: if class_average = "load_weighted" then system_demand else 1 MW

  measured_price[load_class]:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2
    means: The average summer price in the hours of a class.
    formula: >
      weighted_average(lwap.lwap, price_weight over interval
                       where is_summer by load_class = hour_class[hour = hour_of(interval) + 1])

  measured_hours[load_class]:
    places: 0
    cite: Annex A, Art. II §2.1
    means: How many hours of the day are in a class.
    formula: count(over hour by load_class = hour_class)

  measured_load[weekday]:
    unit: MW
    cite: Annex A, Art. II §3.1
    means: The average summer demand on a day of the week.
    formula: average(system_demand over interval where is_summer by weekday = weekday_name)

  weekday_name[interval]:
    cite: Annex A, Art. II §3.1
    means: The day of the week in which an interval starts.
    formula: only(weekday over weekday where weekday_order = weekday_number(date_of(interval)))

  # Setting the parameters: from class averages to the cap, threshold and window

  class_hours[load_class]:
    places: 0
    cite: Annex A, Art. II §2.2; Table 2
    means: How many hours of the day are in a class.
    formula: classes.hours

  class_price[load_class]:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2; Table 2
    means: >
      The average price in a class. Table 2 shows the offer cap for spike hours, and not their price, so that
      figure or a blank leaves it unknown.
    formula: >
      if load_class = "spike" and (classes.lwap otherwise offer_cap) = offer_cap then unknown else classes.lwap

  threshold_price[load_class]:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2
    means: The price at which a class counts in the threshold. Spike hours count at the offer cap.
    formula: if load_class = "spike" then offer_cap else class_price

  unrounded_threshold:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2
    means: Each class's price times its hours, spread over the 24 hours of the day.
    formula: sum(threshold_price * class_hours over load_class) / 24

  computed_threshold:
    unit: PHP/MWh
    cite: Annex A, Art. II §2.2; Table 2
    means: The threshold to the whole peso, as Table 2 gives it.
    formula: round(unrounded_threshold, 1 PHP/MWh)

  computed_cap:
    unit: PHP/MWh
    cite: Annex A, Art. II §1.1; Table 1
    means: The average price in peak and spike hours, to the whole peso.
    inferred: The text does not say how the two classes combine. Each counts as much as its hours.
    formula: >
      round(weighted_average(class_price, class_hours over load_class where load_class in ["peak", "spike"]), 1 PHP/MWh)

  daily_load[weekday]:
    unit: MW
    cite: Annex A, Art. II §3.1; Table 3
    means: The average demand on a day of the week.
    formula: loads.load

  day_class[weekday]:
    cite: Annex A, Art. II §3.1; Table 3
    means: A day's class, by the quartile of its demand.
    formula: quartile_class(daily_load over weekday)

  computed_window:
    unit: h
    places: 0
    cite: Annex A, Art. II §3.1
    means: As many days as are in the third and fourth quartiles.
    formula: count(day_class in ["peak", "spike"] over weekday) * 24 h

checks:
  review_is_not_overdue:
    in: [prices, monitor]
    dated: date_of(max(interval over interval))
    cite: Annex A, Art. V §1
    require: date_of(max(interval over interval)) <= review_due
    message: The data run past {review_due}, by when the cap, threshold and window were to be reviewed.
    remedy: Look for a later resolution, and add it as an amendment.
    severity: warning

  review_is_not_overdue_for_claim[claim]:
    in: [compensation]
    cite: Annex A, Art. V §1
    require: claims.date <= review_due
    message: Claim {claim} is dated after {review_due}, by when the cap was to be reviewed.
    remedy: Look for a later resolution, and add it as an amendment.
    severity: warning

  classes_fill_the_day:
    in: [parameters, parameters_from_averages]
    cite: Annex A, Art. II §2.2
    require: count(given(class_hours) over load_class) = 4 and sum(class_hours over load_class) = 24
    message: There are {count(given(class_hours) over load_class)} classes with {sum(class_hours over load_class)} hours in all.
    remedy: The method needs four classes that make up 24 hours.

  spike_hours_are_as_prescribed:
    in: [parameters, parameters_from_averages]
    cite: Annex A, Art. II §2.2
    require: sum(class_hours over load_class where load_class = "spike") = spike_hours
    message: The offer cap applies to {spike_hours} hours a day, but the spike class has another number.
    remedy: Correct the hours. In raw data, look for hours with exactly the same demand.

  week_is_whole:
    in: [parameters, parameters_from_averages]
    cite: Annex A, Art. II §3.1
    require: count(given(daily_load) over weekday) = 7
    message: The loads cover {count(given(daily_load) over weekday)} days of the week.
    remedy: Give all seven.

  days_are_whole[day]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: gaps_allowed or (sum(duration(interval) over interval where given(lwap.lwap) by day) otherwise 0 h) in [0 h, 24 h]
    message: The prices cover only part of {day}, which would tilt the averages.
    remedy: Complete the day or leave it out. With --allow-gaps, the averages use the intervals that there are.

  demand_covers_every_area[interval]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: count(given(demand) over area) = area_count
    message: The demand at {interval} lacks an area that other intervals have.
    remedy: Add the missing row.

  demand_has_no_total[area]:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: area_count = 1 or not (area in ["SYSTEM", "System", "system"])
    message: The demand has {area} beside its parts, and would be counted twice.
    remedy: Give either the whole system or its parts.

  data_are_from_summer:
    in: [parameters]
    cite: Annex A, Art. II §2.1
    require: all(is_summer over interval where given(lwap.lwap))
    message: "{count(given(lwap.lwap) and not is_summer over interval)} intervals are outside the reference months, and are left out."
    remedy: To use other months, as Art. II §1.1 allows, amend summer_months and summer_days.
    severity: warning

  data_cover_three_summers:
    in: [parameters]
    cite: Annex A, Art. II §§1.1, 2.1 and 3.1
    require: sum(duration(interval) over interval where given(lwap.lwap) and is_summer) = summer_days * 24 h
    message: The method calls for three whole summers ({summer_days} days), and the data cover more or less than that.
    remedy: Take the result as an indication only.
    severity: warning

# What this resolution adds to the calculations in regulation.yaml.

calculations:
  prices: &with_deadlines
    outputs:
      monthly[billing_month, region]:
        columns:
          due: monthly_report_due
          annual_report_due: annual_report_due
          review_due: review_due
  monitor: *with_deadlines

  parameters:
    means: The cap, threshold and window that Article II gives, from raw prices and demand.
    inputs: [lwap, demand]
    dated: today
    using:
      class_hours: measured_hours
      class_price: measured_price
      daily_load: measured_load
    outputs:
      parameters: &parameters
        means: The computed values. They bind no one until the Commission adopts them.
        summary: true
        columns:
          cap: computed_cap
          threshold: computed_threshold
          unrounded_threshold: unrounded_threshold
          window: computed_window
      classes[class = load_class]: &classes
        means: The hours and prices of each class, as in Table 2.
        columns:
          hours: class_hours
          lwap: class_price
          threshold_price: threshold_price
      weekdays[weekday]: &weekdays
        means: The load and class of each day of the week, as in Table 3.
        columns:
          load: daily_load
          class: day_class
      hours[hour]:
        means: The load and class of each hour of the day.
        columns:
          load: hourly_load
          class: hour_class

  parameters_from_averages:
    means: The cap, threshold and window, from class averages such as those of Tables 2 and 3.
    inputs: [classes, loads]
    dated: today
    outputs:
      parameters: *parameters
      classes[class = load_class]: *classes
      weekdays[weekday]: *weekdays

not_computed:
  - cite: Recitals; Annex A, Art. I §§1 to 3
    says: They give the history, aims, definitions and principles.
    because: They prescribe no figure, beyond the definitions and tables that the rules cite.
  - cite: Annex A, Art. I §4
    says: The rules bind all trading participants, and do not reach the reserve market.
    because: Only energy prices are inputs, so no reserve price is touched.
  - cite: Annex A, Art. II §1.1, second paragraph
    says: The Market Operator may choose other months of peak demand for later reviews.
    because: That is a judgement. Its outcome is the parameter summer_months.
  - cite: Table 1
    says: The recalculated cap is 7,423.
    because: The prices behind it are not printed, so the figure is a parameter and is not reproduced.
  - cite: Annex A, Art. IV §§2 and 3
    says: Generators prove their costs, only recognised variable costs count, and the Market Operator verifies them.
    because: Verification is a judgement. The costs and its outcome are inputs.
  - cite: Annex A, Art. IV §4
    says: Claims follow the timelines in the market's manuals.
    because: The resolution does not state those timelines.
  - cite: Annex A, Art. IV §5; Art. V §1
    says: The Commission may change the eligible technologies, and may review the parameters early.
    because: Either would be a new instrument.
  - cite: Annex A, Art. VI §§1.1 and 1.3
    says: >
      The Market Operator files a verified copy of each monthly report. Its annual report gives data on peak
      and spike hours, and discusses the months of highest stress.
    because: These are duties. The monthly figures, the classes of hours and the due dates are computed.
  - cite: Closing clauses; Annex A, Art. VII §§1 and 2
    says: Inconsistent issuances are superseded, invalid parts are severable, and copies are to be furnished.
    because: They prescribe no figure.
