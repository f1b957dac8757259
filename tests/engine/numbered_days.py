"""Made-up data for runs that are limited to some dates: each day of 2026 has its number in the year."""

from datetime import date, datetime, timedelta
from fractions import Fraction

from toy import HEAD, book_of, column, regulation

DAILY = {"data[day, site]": {"rows": "complete", "columns": {"x": {}}}}
HOURLY = {f"{name}[interval]": {"rows": "complete", "columns": {name * 2: {}}} for name in "ab"}
CHECK = (
    "checks:\n  small[day, site]: {in: [run], require: x < 900, message: Too large., cite: S, means: M.}\n"
)
FEBRUARY = {"first_day": "2026-02-10", "last_day": "2026-02-12"}
KEPT = [41, 42, 43]


def day(number):
    return date(2025, 12, 31) + timedelta(number)


def days(numbers=range(1, 91), site="A", **cells):
    return [{"day": day(n), "site": site, "x": cells.get(f"at{n}", n)} for n in numbers]


def hours(name, first, last):
    ends = (datetime(2026, 1, first) + timedelta(hours=n + 1) for n in range((last - first + 1) * 24))
    return [{"interval": end, name * 2: 1} for end in ends]


def book(outputs, stated="", tables=DAILY, **calculation):
    outputs = {header: {"columns": {"y": formula}} for header, formula in outputs.items()}
    for header in outputs:
        outputs[header] |= (
            {} if "day" in header or "month" in header or "interval" in header else {"dated": "today"}
        )
    return book_of(regulation=regulation(tables, outputs, calculation=calculation), order=HEAD + stated)


def figures(result, table="out"):
    return [None if cell is None else Fraction(cell) for cell in column(result, table, "y")]


def said(result):
    return {each.code: each.message for each in result.warnings}


FAULTS = {
    "missing-row": days(n for n in range(1, 91) if n != 30) + days(site="B"),
    "conflicting-rows": days() + days([30], at30=1),
    "small": days(at30=999),
    "unread-cell": days(at30="abc"),
}
