"""Members whose intervals change length, and what else a table of spans decides of the rows."""

from datetime import date, datetime, timedelta

import pytest

import batas

MIDNIGHT = datetime(2026, 6, 15)
REGULATION = """
format: 1
regulation: Made up
indexes:
  site: {means: A site.}
  reading: {type: interval, lasts: minutes}
  past: {type: interval, lasts: minutes}
tables:
  sites[site]:
    spans: dates
    columns: {minutes: {unit: min}}
  use[interval = reading, site]:
    rows: gappy
    within: sites
    columns: {x: {optional: true}}
  history[interval = past, site]:
    continues: use
calculations:
  run:
    inputs: [sites, use]
    optional_inputs: [history]
    outputs:
      out[interval = reading, site]:
        columns:
          length: {formula: duration(reading), unit: min, places: 0}
          before: {formula: previous(x) otherwise unknown, places: 0}
          gap: run_length(not given(x))
      changes[site]:
        dated: 2026-06-15
        columns: {changes: varies(minutes)}
"""
SITES = [
    {"site": "A", "minutes": 60, "from": None, "until": date(2026, 6, 14)},
    {"site": "A", "minutes": 15, "from": date(2026, 6, 15), "until": None},
    {"site": "B", "minutes": 30, "from": None, "until": date(2026, 6, 14)},
    {"site": "B", "minutes": 30, "from": date(2026, 6, 15), "until": None},
]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    (folder := tmp_path_factory.mktemp("rules") / "toy").mkdir()
    (folder / "regulation.yaml").write_text(REGULATION, "utf-8")
    order = "format: 1\ninstrument: Made up\nadopted: 1900-01-01\neffective: 1900-01-02\n"
    (folder / "order.yaml").write_text(order, "utf-8")
    return batas.load(folder.parent)


def rows(*minutes):
    """Each has its minutes after midnight as its value."""
    return [{"interval": MIDNIGHT + timedelta(minutes=each), "site": "A", "x": each} for each in minutes]


def of_a(result, column):
    return result["out"].filter(site="A")[column].to_list()


def test_each_stage_has_its_own_grid_and_one_follows_the_other(book):
    result = book.run("toy.run", {"sites": SITES, "use": rows(-120, 0, 15, 45)})
    assert of_a(result, "length") == [60, 60, 60, 15, 15, 15]
    assert of_a(result, "before") == [None, -120, None, 0, 15, None]
    assert result["changes"]["changes"].to_list() == [True, False]


def test_a_row_is_held_to_the_length_of_its_own_day(book):
    with pytest.raises(batas.DataError, match=r"2026-06-14 23:45.*60 min"):
        book.run("toy.run", {"sites": SITES, "use": rows(-15, 0, 15)})


def test_a_hole_before_distant_history_is_filled_for_only_a_day(book):
    use = [*rows(15), rows(0)[0] | {"x": None}]
    result = book.run("toy.run", {"sites": SITES[:2], "use": use, "history": rows(-400 * 24 * 60)})
    assert of_a(result, "gap") == [24, 0]


def test_history_with_its_own_index_may_disagree_with_the_run(book):
    history = [row | {"x": 7} for row in rows(-60, 0)]
    result = book.run("toy.run", {"sites": SITES[:2], "use": rows(0, 15), "history": history})
    assert of_a(result, "before") == [7, 0]
    assert [each.code for each in result.warnings] == ["conflicting-rows"]
