"""Law 4: `run`, `evaluate`, `explain` and `diff` agree."""

from fractions import Fraction

from hypothesis import assume, event, given
from hypothesis import strategies as st

from laws.arithmetic import Absent
from laws.model import (
    COLUMNS,
    Cumulative,
    Daily,
    Gather,
    InCase,
    InList,
    LookUp,
    Switch,
    Wait,
    Window,
    nodes_in,
    words_in,
)
from laws.naive import Context
from laws.running import Trial, examples, spelled
from laws.strategies import datasets, regulations


def figures(regulation, expected):
    """Each output, key, row and column that has a value."""
    return [
        (name, key, dict(zip(regulation.outputs[name].shape, key, strict=True)), column)
        for name, table in expected.tables.items()
        for key, cells in table.items()
        for column in cells
        if column != "instrument"
    ]


def governing_day(oracle, output, row, rule):
    return oracle.date_under("rules", rule, row) or oracle.date_of(row, output.dated)


def first_named(explanation, name):
    if explanation.name == name and explanation.kind == "rule":
        return explanation
    return next(filter(None, (first_named(part, name) for part in explanation.parts)), None)


@examples(3)
@given(regulations(), datasets(), st.data())
def test_an_explanation_has_the_exact_value_and_the_governing_instrument(regulation, data, choices):
    trial = Trial(regulation, data)
    expected = trial.expected()
    oracle, found = expected.oracle, figures(regulation, expected)
    assume(found and not expected.refusals)
    outcome = trial.run()
    assert not outcome.refusals
    for name, key, row, column in choices.draw(st.lists(st.sampled_from(found), min_size=4, max_size=4)):
        explanation = trial.explain(outcome, name, column, key)
        exact = explanation.value == "true" if explanation.exact == "" else Fraction(explanation.exact)
        assert exact == expected.tables[name][key][column], (name, key, column)
        if column != "own":
            rule = regulation.using.get(column, column)
            law = oracle.law_on(governing_day(oracle, regulation.outputs[name], row, rule))
            title = f"Made-up Order of {oracle.setter('rules', rule, law).effective}"
            assert first_named(explanation, rule).version.startswith(title), (name, key, column)


@examples(3)
@given(regulations(using=False), datasets())
def test_a_rule_on_a_rows_plain_values_gives_that_rows_figure(regulation, data):
    trial = Trial(regulation, data)
    expected = trial.expected()
    assume(not expected.refusals)
    oracle, outcome, compared = expected.oracle, trial.run(), 0
    assert not outcome.refusals
    rules = {name for instrument in regulation.instruments for name in instrument.rules}
    for name, key, row, column in figures(regulation, expected):
        if column not in rules:
            continue
        day = governing_day(oracle, regulation.outputs[name], row, column)
        law = oracle.law_on(day)
        formula = oracle.setter("rules", column, law).rules[column].formula
        values = plain_values(oracle, formula, row, law, rules)
        if values is not None:
            value = Fraction(trial.book.evaluate(f"toy.{column}", values, on=day))
            assert value == expected.tables[name][key][column], (column, key)
            assert abs(value - outcome.tables[name][key][column]) <= Fraction(1, 2 * 10**6), (column, key)
            compared += 1
    assume(compared)


def plain_values(oracle, formula, row, law, rules):
    """What `evaluate` needs for a formula, or None if it looks across rows or needs an absent value."""
    words = words_in(formula)
    across = Gather | Window | LookUp | Cumulative | Daily | InCase | Switch
    if words & {"unchanged", "sum(by_tier over tier)"} or any(
        isinstance(node, across) for node in nodes_in(formula)
    ):
        return None
    values = {name: oracle.value(name, row, Context(law)) for name in words & {*rules, *COLUMNS, "by_year"}}
    if any(isinstance(value, Absent) for value in values.values()):
        return None
    kinds = {type(node) for node in nodes_in(formula)}
    if InList in kinds:
        values["area"] = oracle.value("area", row, Context(law))
    if Wait in kinds or "day_number(day)" in words:
        values["day"] = spelled(row)["day"]
    if "month_number(period)" in words:
        values["period"] = spelled(row)["period"]
    return values


@examples(2)
@given(regulations(amended=True), datasets(), st.data())
def test_what_diff_calls_unaffected_is_equal_under_both_laws(regulation, data, choices):
    starts = [instrument.effective for instrument in regulation.instruments]
    at = choices.draw(st.integers(1, len(starts) - 1))
    days = starts[at - 1], starts[at]
    trial = Trial(regulation, data)
    before, after = (trial.run(as_of=day) for day in days)
    assume(not before.refusals and not after.refusals)
    diff = trial.book.diff("toy", *map(str, days))
    all_same = all(change.kind == "same" for change in diff.changes)
    event("all the same" if all_same else "some change")
    assert not (all_same and diff.outputs)
    for name in regulation.outputs:
        columns = {
            it for instrument in regulation.instruments[:at] for it in instrument.columns.get(name, ())
        }
        for column in columns:
            if f"run.{name}.{column}" not in diff.outputs:
                old, new = (
                    {key: cells.get(column) for key, cells in it.tables[name].items()}
                    for it in (before, after)
                )
                assert old == new, (name, column, str(diff))
