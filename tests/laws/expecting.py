"""A whole run as the oracle has it: the outputs, the checks, and whether it is refused."""

from dataclasses import dataclass, field

from laws.arithmetic import Absent, UnsettledError
from laws.attributing import latest_behind
from laws.naive import Context, Oracle

CODES = {
    Absent.MISSING: "missing-row",
    Absent.NO_LAW: "no-version",
    Absent.OUTSIDE_BRACKETS: "no-bracket",
    Absent.NO_CASE: "no-case",
    Absent.TWO_CASES: "overlapping-cases",
}


@dataclass
class Expected:
    oracle: Oracle
    # For each output and tuple of keys, the cells that are not empty, unrounded.
    tables: dict = field(default_factory=dict)
    refusals: set = field(default_factory=set)
    failed_checks: set = field(default_factory=set)
    must_warn_of_looking_back: bool = False
    may_warn_of_looking_back: bool = False

    def settle(self, value):
        if isinstance(value, Absent):
            self.refusals |= {CODES[value]} if value in CODES else set()
            return None
        return value


def output_rows(oracle, output):
    """Each row with its law."""
    # Only an output dated by a constant has rows that depend on its own law.
    is_constant = output.dated and output.dated[0].isdigit()
    law = oracle.law_on(oracle.date_of({}, output.dated)) if is_constant else None
    return [(row, oracle.law_on(oracle.date_of(row, output.dated))) for row in oracle.rows(output.shape, law)]


def cells(expected, name, row, law):
    oracle = expected.oracle
    found = {
        column: expected.settle(oracle.value(formula, row, Context(law)))
        for instrument in oracle.standing[law]
        for column, formula in instrument.columns.get(name, {}).items()
        if not any(f"run.{name}.{column}" in it.repeals for it in oracle.standing[law])
    }
    found["instrument"] = latest_behind(oracle, name, law)
    return {column: value for column, value in found.items() if value is not None}


def judged_rows(oracle, name, governed):
    """Each row of a check with each law that judges it. `governed` is all the outputs' rows and laws."""
    check = oracle.first_version("checks", name)
    if check.dated or check.shape not in [(), ("site",)]:
        for row in oracle.rows(check.shape):
            yield row, oracle.law_on(oracle.date_under("checks", name, row))
        return
    for law in {law for _, law in governed if oracle.setter("checks", name, law)}:
        for row in oracle.rows(check.shape, law):
            own = {its for other, its in governed if row and other.get("site") == row["site"]}
            if row and not own and any("site" in other for other, _ in governed):
                raise UnsettledError("a check of a member that alone has no output rows")
            if not own or law in own:
                yield row, law


def make_checks(expected, governed):
    oracle = expected.oracle
    for name in {name for instrument in oracle.instruments for name in instrument.checks}:
        for row, law in judged_rows(oracle, name, governed):
            if instrument := oracle.setter("checks", name, law):
                check = instrument.checks[name]
                if expected.settle(oracle.value(check.require, row, Context(law, rule=name))) is False:
                    (expected.refusals if check.severity == "error" else expected.failed_checks).add(name)


def some_row_precedes_a_rule(oracle):
    first_law = oracle.law_on(oracle.members["day"][0])
    return any(
        first_law < oracle.first_law("rules", name)
        or any(oracle.precedes(name, row) for row in oracle.rows(rule.shape, len(oracle.changes)))
        for instrument in oracle.instruments
        for name, rule in instrument.rules.items()
    )


def expect(regulation, data, as_of=None):
    oracle = Oracle(regulation, data, as_of)
    expected, governed = Expected(oracle), []
    for name, output in regulation.outputs.items():
        rows = output_rows(oracle, output)
        governed += rows
        expected.tables[name] = {
            tuple(row.values()): cells(expected, name, row, law) for row, law in rows if law
        }
    if not all(law for _, law in governed):
        expected.refusals.add("no-version")
    for row in data.usage:
        law = oracle.law_on(row.day)
        if law and regulation.area(data.sites[row.site], row.day) not in oracle.parameter("by_zone", law):
            expected.refusals.add("choice")
    expected.must_warn_of_looking_back = oracle.looked_back
    make_checks(expected, governed)
    if expected.refusals:
        # Where two faults meet in one figure, the run may name either.
        expected.refusals |= {CODES[absent] for absent in oracle.met if absent in CODES}
    expected.may_warn_of_looking_back = oracle.looked_back or some_row_precedes_a_rule(oracle)
    return expected
