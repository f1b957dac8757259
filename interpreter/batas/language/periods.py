"""Months and years as stretches of days: which year holds a date, and where a period starts and ends."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from batas.diagnostics import RuleError
from batas.language.parser import parse
from batas.language.source import Text
from batas.language.tree import Node
from batas.language.types import DATED, NUMBER, YEARS, Kind

if TYPE_CHECKING:
    from batas.language.checker import Checker


@dataclass(frozen=True)
class PeriodShape:
    """How an index of months or years divides the calendar."""

    # The month in which a year starts.
    first_month: int = 1
    # For months that are not the calendar's: a formula for the first day, in terms of the index's `name`.
    starts: Text | None = None
    name: str = ""
    # The shared formula that gives such a month from a date.
    found_by: str = ""


CALENDAR = PeriodShape()


def year_holding(checker: "Checker", index: str, key: Node) -> Node:
    """A date, month or interval stands for its year wherever a member of an index of years is wanted."""
    declared = checker.scope.declared(index)
    if declared.type.kind not in YEARS or key.type.kind not in DATED or not declared.division:
        return key
    year = Node("year_of", key.span, (key,), type=NUMBER, indexes=key.indexes)
    if (first_month := declared.division.first_month) == 1:
        return year
    return replace(year, op="financial_year_of", args=(key, _written_out(checker, key, str(first_month))))


def first_and_last_day(checker: "Checker", period: Node) -> tuple[Node, Node]:
    if period.type.kind is not Kind.MONTH and period.type != NUMBER:
        remedy = "Give a month or a year, or else the first and the last day."
        raise period.error("type", f"`{period}` is not a month or a year.", remedy)
    if not (division := _division_of(checker, period)):
        remedy = (
            "Give the first and the last day. Or name an index: of years with `type: year`, "
            "or of months with `starts:` if they are not the calendar's."
        )
        raise period.error("type", f"It is not known which days `{period}` has.", remedy)
    if period.type.kind is not Kind.MONTH:
        if division.first_month == 1:
            texts = ("date_from(x, 1, 1)", "date_from(x, 12, 31)")
        else:
            texts = (
                f"date_from(x - 1, {division.first_month}, 1)",
                f"date_from(x, {division.first_month}, 1) - 1 day",
            )
    elif not division.starts:
        texts = ("first_day(x)", "last_day(x)")
    else:
        first, following = (
            replace(checker, bound={division.name: month}, clauses=None).check(parse(division.starts))
            for month in (period, _written_out(checker, period, "x + 1 month"))
        )
        return first, _written_out(checker, following, "x - 1 day")
    return _written_out(checker, period, texts[0]), _written_out(checker, period, texts[1])


def _written_out(checker: "Checker", x: Node, formula: str) -> Node:
    return replace(checker, bound={"x": x}).check(parse(Text.loose(formula, "the formula")))


def _division_of(checker: "Checker", period: Node) -> PeriodShape | None:
    """None unless it is plain whose month or year this is: a billing month has the type of any other."""
    scope = checker.scope
    match period.op:
        case "index":
            declared = scope.declared(period.value)
            return declared.division
        case "literal" | "month_of" | "year_of":
            return CALENDAR
        case "financial_year_of" if period.args[1].op == "literal" and period.args[1].value in range(1, 13):
            return PeriodShape(int(Fraction(period.args[1].value)))
        case "+" | "-" if period.type.kind is Kind.MONTH or period.args[1].op == "literal":
            return _division_of(checker, period.args[0])
        case "formula":
            return next((each for each in scope.divisions if each.found_by == period.value.value), None)
        case "column":
            try:
                index, _ = scope.selector(Node("name", period.span, value=".".join(period.value)))
            except RuleError:
                return CALENDAR if period.type.kind is Kind.MONTH else None
            return scope.declared(index).division
    return None
