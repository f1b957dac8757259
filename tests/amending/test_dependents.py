import json

import pytest

from batas.api.rulebook import Rulebook
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source
from toy import HEAD, SHARED, instrument, regulation, rules
from two_versions import change_of, compared, parameters, toy

TABLES = {"data[month, site]": {"columns": {"a": {}, "d": {"type": "date"}}}}
FORMULAS = {
    "own[month, site]": "a",
    "zoned[month, site, zone]": "1",
    "zones[month, site]": "count(over zone where a > 0)",
    "bands[month]": "count(over band) + month_number(month)",
    "pairs[month]": "count(over twin) + month_number(month)",
}
OUTPUTS = {
    "out[month, site]": {"columns": {"own": "own", "zones": "zones"}},
    "zoned[month, site, zone]": {"columns": {"one": "1", "zoned": "zoned"}},
    "bands[month]": {"columns": {"bands": "bands", "pairs": "pairs"}},
}


def reached(second="", band="from: 'floor(a, 1)'", frame="", columns=None, shared=None, backwards=False):
    indexes = f"  band: {{type: whole number, {band}}}\n  twin: {{same_as: band}}\n"
    outputs = OUTPUTS | ({"more[month, site]": {"columns": columns}} if columns else {})
    files = {
        "toy/regulation": regulation(TABLES, outputs, indexes + frame),
        "toy/first": HEAD + parameters(step="1") + rules(FORMULAS),
        "toy/second": instrument("2021-01-01", second),
        "formulas/own": "format: 1\nformulas:\n  scaled(v): {formula: v * 2, means: M.}\n",
    }
    if shared:
        files["formulas/later"] = instrument("2021-01-01", shared)
    sources = [Source(f"{name}.yaml", text, f"{name}.yaml") for name, text in files.items()]
    days = ["2020-06-01", "2021-06-01"][:: -1 if backwards else 1]
    found = Rulebook(Library([*SHARED, *sources])).diff("toy", *days)
    return {*found.dependents, *(name.removeprefix("run.") for name in found.outputs)}


ZONED = {"zoned", "zones", "out.zones", "zoned.one", "zoned.zoned"}
BANDED = {"bands", "pairs", "bands.bands", "bands.pairs"}
SCALED = "formulas:\n  scaled(v): {formula: v * 3, means: M.}\n"


def test_nothing_depends_on_no_change():
    assert reached() == set()


@pytest.mark.parametrize("backwards", [False, True])
def test_added_rows(backwards):
    assert reached('rows:\n  some[site, zone]: {where: zone = "N"}\n', backwards=backwards) == ZONED


def test_rows_that_rest_on_a_parameter_or_a_shared_formula():
    frame = "rows:\n  some[site, zone]: {where: 'sum(a over month) > scaled(step)'}\n"
    assert reached(parameters(step="2"), frame=frame) == ZONED
    assert reached(frame=frame, shared=SCALED) == ZONED


def test_members_that_rest_on_a_parameter_or_a_shared_formula():
    band = "from: 'floor(a, scaled(step))'"
    assert reached(parameters(step="2"), band) == BANDED
    assert reached(band=band, shared=SCALED) == BANDED


def test_rows_that_rest_on_other_rows():
    frame = "rows:\n  some[site, zone]: {where: count(over band) > 1}\n"
    assert reached(parameters(step="2"), "from: 'floor(a, step)'", frame) == ZONED | BANDED


def test_an_index_dated_by_a_parameter():
    assert reached(parameters(step="2"), "from: 'floor(a, 1)', dated: 'date_from(band, step, 1)'") >= {
        "bands.bands"
    }


def test_an_added_table_brings_members():
    added = "tables:\n  more[zone]: {columns: {z: {}}}\ncalculations:\n  run: {optional_inputs: [more]}\n"
    assert reached(added) == ZONED


def test_an_added_column_brings_members():
    assert reached("tables:\n  data[month, site]: {columns: {near: {type: zone, optional: true}}}\n") == ZONED


def test_a_default_that_a_column_gains():
    found = reached(
        "tables:\n  data[month, site]: {columns: {d: {type: date, default: 2020-01-01}}}\n",
        columns={"day": "d"},
    )
    assert found == {"more.day"}


def test_a_shared_formula_in_an_output():
    assert reached(columns={"twice": "scaled(a)", "once": "a"}, shared=SCALED) == {"more.twice"}


def test_holidays():
    calendar = "calendars:\n  open_days: {weekend: [Sunday], holidays: feasts}\n"
    frame = calendar + "holidays:\n  feasts: {add: {2020-03-03: A feast}}\n"
    columns = {"due": "d + 2 open_days", "other": "d + 2 working_days"}
    assert reached("holidays:\n  feasts: {add: {2021-03-03: A feast}}\n", frame=frame, columns=columns) == {
        "more.due"
    }


def test_an_opening():
    def latch(opening):
        fields = {"formula": "if p then a else unchanged", "opening": opening, "cite": "S", "means": "M."}
        return f"  x[month, site]: {json.dumps(fields)}\n"

    first = rules({"y[month, site]": "x"})
    by_value = compared(parameters(start="1") + first + latch("start"), parameters(start="2"))
    by_text = compared(first + latch("1"), "rules:\n" + latch("2"))
    assert (by_value.dependents, by_value.outputs) == (("x", "y"), ("run.out.y",))
    assert (change_of("x", by_text).kind, by_text.dependents, by_text.outputs) == (
        "changed",
        ("y",),
        ("run.out.y",),
    )


@pytest.mark.parametrize(
    ("usual", "other", "formula"),
    [("1", "2", "a * usual"), (["1"], ["2"], "a in usual")],
    ids=["value", "list"],
)
def test_a_stand_in(usual, other, formula):
    first = parameters(usual=usual, other=other) + rules({"y[month, site]": formula})
    frame = toy(using={"usual": "other"})
    found = compared(first, parameters(other=usual), frame)
    assert (found.dependents, found.outputs) == (("y",), ("run.out.y",))
    assert compared(first, parameters(usual=other), frame).outputs == ()
