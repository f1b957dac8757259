import pytest

from batas.execution.plan import plan
from batas.operations.context import Basis
from batas.rulebook.arguments import loose
from toy import HEAD, as_csv, book_of, instrument, regulation, rules, run_in_pieces

TABLES = {"data[day, site]": {"columns": {"x": {}, "zone": {"type": "zone"}}}}
RULES = {
    "own[day, site]": "x * 2",
    "total[day]": "sum(x over site)",
    "trend[day]": "previous(total)",
    "zonal[day, zone]": "sum(x over site by data.zone)",
    "part[day, site]": "own / total + trend + zonal[data.zone]",
    "growth[day, site]": "x - previous(own)",
    "doubled[day, site]": "2 * growth",
    "held[day, site]": "if x > 0 then x else unchanged",
    "place[day, site]": "rank(x over site)",
    "gap[day, site]": 'x - x[site = "A"]',
    "both[day, site]": "place + growth",
}
DATA = [{"day": f"2026-03-0{day}", "site": site, "zone": "N", "x": day} for day in (1, 2, 3) for site in "AB"]


def book(column="own", **more):
    outputs = {"out[day, site]": {"columns": {"y": column}}}
    return book_of(regulation=regulation(TABLES, outputs), order=HEAD + rules(RULES), **more)


@pytest.fixture(scope="module")
def planned():
    evaluator = book().run("toy.run", {"data": DATA})._outcome.evaluator
    formula = evaluator.history.periods[0].scope.formula
    return lambda name: plan(evaluator, "data", [(formula(loose(name)), Basis(0))])


@pytest.mark.parametrize(
    ("name", "splits_by"),
    [
        ("own", {"day", "site"}),
        ("part", {"day", "site"}),
        ("growth", {"site"}),
        ("doubled", {"site"}),
        ("held", {"site"}),
        ("place", {"day"}),
        ("gap", {"day"}),
        ("both", set()),
    ],
)
def test_a_rule_splits_by_the_indexes_that_it_does_not_look_across(name, splits_by, planned):
    assert planned(name).splits_by == splits_by


def test_what_has_fewer_indexes_is_worked_out_once(planned):
    assert {node.value for node, _ in planned("part").needs} == {"total", "trend", "zonal"}
    assert planned("own").needs == ()


def test_a_later_version_that_looks_across_rows_does_not_stop_the_splitting(tmp_path):
    later = instrument("2030-01-01", rules({"own[day, site]": "previous(x)"}))
    result = run_in_pieces(book(later=later), {"data": as_csv(DATA, tmp_path)}, 40)
    assert len(result._outcome.tables["out"].pieces) > 1


def test_what_is_worked_out_for_a_case_that_no_row_takes_neither_warns_nor_refuses(tmp_path):
    lost = "sum(x over day, site by day = day + 1 month)"
    idle = f"  idle[day]: {{formula: '{lost}', inferred: Why., cite: S, means: M}}\n"
    outputs = {"out[day, site]": {"columns": {"y": "if x > 9 then idle else x"}}}
    rulebook = book_of(regulation=regulation(TABLES, outputs), order=HEAD + rules(RULES) + idle)
    result = run_in_pieces(rulebook, {"data": as_csv(DATA, tmp_path)}, 40)
    assert (result["out"]["y"].sum(), result.warnings) == (12, ())
