format: 1
about: The market's clock, its intervals and its billing months.

clock:
  local:
    utc_offset: "+08:00"
    means: Philippine Standard Time, which has no daylight saving.

indexes:
  interval:
    type: interval
    lasts: [5 min, 15 min, 30 min, 60 min]
    means: A dispatch interval, named by the time at which it ends.

  day:
    type: date
    from: date_of(interval)
    means: A calendar day. An interval belongs to the day in which it starts.

  month:
    type: month
    means: A calendar month.

  billing_month:
    type: month
    from: billing_month_of(interval)
    starts: billing_month_start(billing_month)
    dated: billing_month_end(billing_month)
    means: The market's billing month, from the 26th of the month before to the 25th.

formulas:
  billing_month_of(moment):
    means: The billing month that holds a day or an interval.
    formula: if day_number(moment) <= 25 then month_of(moment) else month_of(moment) + 1 month

  billing_month_start(which):
    means: The first day of a billing month.
    formula: billing_month_end(which - 1 month) + 1 day

  billing_month_end(which):
    means: The last day of a billing month.
    formula: day_of_month(25, which)

  day_of_month(number, which):
    means: The day with that number in a month, such as the 15th.
    formula: date_from(year_of(which), month_number(which), number)

  latch(switch_on, switch_off):
    means: Yes from when the first condition holds until the second does.
    formula: if switch_on then true else if switch_off then false else unchanged
