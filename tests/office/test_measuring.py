"""What a publication date, a correction or a draft moves."""

from datetime import date

import pytest

import batas
from batas.api.rulebook import library_in
from batas.checking.review import find_examples
from batas.reports.log_text import log_text
from made_up_office import amend, bill, codes, dues, edit, refusal
from support import batas_command, write_files


def publish(day, **options):
    return batas.published("fare", "second", day, source="Made-up Gazette", **options)


def test_a_publication_moves_the_days_between_and_can_be_put_right(office):
    run = bill().run_id
    found = publish("2024-03-05")
    assert (found.effective, found.runs, dues(bill())) == (date(2024, 3, 15), (run,), [20, 200, 3000])
    assert "2024-03-11 to 2024-03-14" in str(found)
    assert "rate 3 -> 2" in " ".join(str(found).split())
    assert codes(refusal(publish, "2024-03-05").diagnostics) == ["exists"]
    publish("2024-03-01")
    assert (dues(result := bill()), "provisional-date" in codes(result.warnings)) == ([20, 300, 3000], False)


def test_two_records_of_one_publication_that_differ_are_refused(office):
    path = publish("2024-03-05").path
    write_files(path.parent, {"other.yaml": path.read_text().replace("03-05", "03-06")})
    assert codes(refusal(bill).diagnostics) == ["clashing-dates"]


def test_an_impossible_publication_writes_nothing(office):
    assert "adopted only on 2024-03-01" in str(refusal(publish, "2024-02-29"))
    assert "--after" in str(refusal(batas.published, "fare", "first", "2020-01-02", source="G"))
    assert not list(office.glob("rules/fare/*published*"))


def test_dates_that_are_counted_from_effectivity_move_too(tmp_path):
    """Section 14 gives 15 days, and Section 9 another 90."""
    text = " ".join(
        str(batas.published("ascr", "2026-res-04", "2026-02-10", tmp_path, source="Made up")).split()
    )
    assert "mandatory_from 2026-05-16 -> 2026-05-27" in text


def test_a_pinned_example_outlasts_an_amendment(office):
    example = "{name: NAME, source: Order 2, evaluate: rate, as_of: 2030-01-01, expect: 3"
    lines = [f"  - {example.replace('NAME', 'Pinned')}, written_for: second}}", f"  - {example}}}"]
    write_files(office, {"rules/fare/examples/mine.yaml": "\n".join(["format: 1", "examples:", *lines])})
    amend("later", set={"rate": 5})
    assert [(bool(each.faults), bool(each.moved)) for each in batas.load().test("fare")] == [
        (False, True),
        (True, False),
    ]


def test_every_shipped_example_is_pinned():
    assert [each.name for each in find_examples(library_in(batas.load())) if not each.written_for] == []


def test_a_later_draft_is_brought_forward_with_nothing_else_changed(office):
    amend("between", set={"rate": 9}, effective="2026-01-01")
    amend("idea", set={"fee": 1}, effective="2027-01-01", draft=True)
    command = ("impact", "fare.bill", "--input", "trips=trips.csv")
    idle = batas_command(*command, "--with-drafts", cwd=office)
    assert "governed no row" in idle.stderr
    assert "--bring-forward idea" in idle.stderr
    done = batas_command(*command, "--bring-forward", "idea", "--record", "--out", "impact", cwd=office)
    assert "governed no row" not in done.stderr
    baseline, alternative = (batas.Ledger().replay(each["run"]) for each in batas.Ledger().log())
    assert (dues(baseline), dues(alternative)) == ([20, 300, 3000], [21, 301, 3001])
    assert batas.verify("impact").files == {
        "dues-differences.csv": "recomputed",
        "dues-totals.csv": "recomputed",
    }


def test_an_alternative_that_nothing_rests_on_says_so(office):
    amend("idle", "trial", set={"unused": 2})
    assert "governed-no-row" in codes(batas.impact(bill(), bill(batas.load("trial"))).warnings)


def test_the_log_finds_the_runs_that_used_a_version_and_those_that_would_change(office):
    def on(day):
        book = batas.load()
        return book.run(
            "fare.bill", {"trips": [{"day": day, "site": "A", "count": 1}]}, ledger=book.ledger
        ).run_id

    early, whole, late = on("2024-03-10"), bill().run_id, on("2024-03-20")

    def runs(**options):
        return [each["run"] for each in batas.Ledger().log(**options)]

    assert runs(rule="fare.rate", version="first") == [early, whole]
    assert runs(rule="fare.rate", version="second") == [whole, late]
    assert runs(rule="fare.unused") == runs(changed=True) == []
    publish("2024-03-05")
    (entry,) = batas.Ledger().log(changed=True)
    assert (entry["run"], entry["change"]["tables"]) == (whole, {"dues": 1})
    edit("rules/fare/first.yaml", "value: 2,", "value: 1,")
    assert runs(changed=True) == [early, whole]
    assert runs(changed=True, rule="fare.rate", version="second") == [whole]


@pytest.mark.parametrize("options", [{"rule": "fare.rat"}, {"rule": "fare.fee", "version": "second"}])
def test_a_misspelt_name_does_not_pass_for_an_unused_one(office, options):
    bill()
    assert codes(refusal(batas.Ledger().log, **options).diagnostics) == ["unknown-name"]


def test_a_publication_after_an_amendment_of_it_is_not_recorded(office):
    amend("third", set={"rate": 5})
    assert "Nothing was recorded" in str(refusal(publish, "2024-03-10"))
    assert not list(office.glob("rules/fare/*published*"))


def test_a_new_column_changes_no_run_and_a_corrected_engine_does(office, monkeypatch):
    bill(as_of="2024-03-01")
    edit("rules/fare/regulation.yaml", "columns: {due:", "columns: {count: trips.count, due:")
    assert batas.Ledger().log(changed=True) == []
    monkeypatch.setattr("batas.audit.builds._code_hash", lambda: "0" * 64)
    monkeypatch.setattr("batas.engine.outputs.rounded", lambda _, values: values.exact.rounded())
    (entry,) = batas.Ledger().log(changed=True, book=batas.load().as_sealed())
    assert (entry["change"]["corrected"], entry["change"]["tables"]) == (["dues"], {})
    assert "Options: --as-of 2024-03-01" in log_text([entry])
