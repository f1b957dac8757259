format: 1
about: >
  The calendars by which deadlines are counted. Each is a unit: `received + 2 working_days`.
  To add or remove a proclaimed holiday, repeat `holidays: national:` with `add` or `remove` in a file
  in your own formulas folder.

holidays:
  national:
    country: PH
    categories: [public]
    complete_from: 2018
    complete_until: 2026
    means: >
      Regular and special non-working national holidays, as the `holidays` package lists them.
      They are proclaimed year by year, so a count outside the complete years gets a warning. The package
      (0.111) cites the official lists from 2018, and has no election day before then. Its two Islamic
      holidays are confirmed up to 2026, and estimated after.

calendars:
  working_days:
    singular: working_day
    weekend: [Saturday, Sunday]
    holidays: national
    means: Monday to Friday, except national holidays.

  business_days:
    weekend: [Saturday, Sunday]
    holidays: national
    means: The same days, kept apart so that either calendar can change without the other.

formulas:
  is_working_day(date):
    means: Whether a date is a working day.
    formula: working_day_on_or_before(date) = date

  working_day_on_or_before(date):
    means: The date itself if it is a working day, and otherwise the last one before it.
    formula: date + 1 day - 1 working_day
