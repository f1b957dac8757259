"""Nothing altered passes as original."""

import shutil
import zipfile
from pathlib import Path

import pytest

import batas
from batas.reports.log_text import log_text
from made_up_office import amend, bill, codes, dues, edit, refusal
from support import ROOT, batas_command, write_files


@pytest.fixture(scope="module")
def corrected(tmp_path_factory):
    """The cap, "corrected" in a copy of the shipped resolution."""
    home = tmp_path_factory.mktemp("corrected")
    text = (ROOT / "rules/spc/2025-res-26.yaml").read_text("utf-8").replace("value: 7423", "value: 6423")
    rules = write_files(home / "rules", {"spc/2025-res-26.yaml": text})
    assert codes(batas.load(rules).check(warnings=True)) == ["unsealed-correction"]
    batas.load(rules).seal(correct="spc/2025-res-26", reason="A <b>slip</b>", by="Ana")
    book = batas.load(rules)
    result = book.run("spc.prices", data=ROOT / "examples/spc", only="episodes", ledger=home / "ledger")
    result.write(home / "out", ["html", "xlsx"])
    return home, book, result


def test_every_text_says_who_corrected_a_shipped_file_and_why(corrected):
    home, book, result = corrected
    ledger, key = batas.Ledger(home / "ledger"), {"start": "2025-12-14 08:00", "region": "LUZON"}
    explanation = ledger.explain("last", "episodes.cap", key)
    texts = [result, explanation, explanation.outline(), book.history("spc.cap")[-1], book.show("spc")]
    texts += [book.show("spc.cap"), book.diff("spc", "2025-01-01", "2026-01-01"), log_text(ledger.log())]
    texts += [batas.impact(result, result), batas.verify(home / "out", ledger=home / "ledger")]
    for text in (" ".join(str(each).split()) for each in texts):
        assert (
            "Local correction of the shipped file, revision 2. Reason: A <b>slip</b>. Sealed by Ana" in text
        )


def test_pages_and_workbooks_say_so_too_and_carry_the_runs_id(corrected):
    home, _, result = corrected
    with zipfile.ZipFile(home / "out/spc-prices.xlsx") as book:
        workbook = "".join(book.read(name).decode() for name in book.namelist())
    for text in (workbook, (home / "out/spc-prices.html").read_text("utf-8")):
        assert f"Run {result.run_id}" in text
        assert "Reason: A &lt;b&gt;slip&lt;/b&gt;. Sealed by Ana" in text


def test_a_correction_is_disclosed_where_it_keeps_an_instrument_out(office):
    batas.published("fare", "second", "2024-04-01", source="Made-up Gazette", by="Ben")
    assert dues(result := bill()) == [20, 200, 2000]
    assert "Reason: Made-up Gazette. Drafted by Ben. Not sealed." in " ".join(str(result).split())


def test_a_withdrawal_is_disclosed(office):
    Path("rules/fare/second.yaml").unlink()
    batas.load().seal(correct="fare/second", reason="Never issued")
    assert dues(result := bill()) == [20, 200, 2000]
    assert [each.reason for each in result.local_files if each.withdrawn] == ["Never issued"]


def test_a_withdrawn_file_that_comes_back_is_refused_until_it_is_restored(office):
    text = (path := Path("rules/fare/second.yaml")).read_text()
    path.unlink()
    batas.load().seal(correct="fare/second", reason="Never issued")
    path.write_text(text)
    assert "was withdrawn" in str(refusal(bill))
    batas.load().seal(correct="fare/second", reason="It was issued after all")
    assert dues(bill()) == [20, 300, 3000]


def test_an_unsealed_edit_does_not_borrow_an_earlier_reason(office):
    edit("rules/fare/second.yaml", "value: 3", "value: 4")
    batas.load().seal(correct="fare/second", reason="Misread")
    edit("rules/fare/second.yaml", "value: 4", "value: 5")
    assert "Misread" not in str(bill(batas.load().as_edited()))


def test_a_trial_correction_in_another_folder_is_no_reseal(office):
    write_files(office, {"trial/fare/second.yaml": Path("rules/fare/second.yaml").read_text()})
    edit("trial/fare/second.yaml", "value: 3", "value: 4")
    batas.load("trial").seal(correct="fare/second", reason="What if")
    words = ("impact", "fare.bill", "--input", "trips=trips.csv", "--with-rules")
    assert "Recorded" in batas_command(*words, "trial", "--record", cwd=office).stdout
    assert codes(bill().warnings) == ["provisional-date"]
    assert dues(bill(batas.load("trial"))) == [20, 400, 4000]
    assert codes(bill().warnings) == ["rules-left-out", "provisional-date"]
    assert batas.Ledger().verify(book=batas.load()).records == 5
    assert "same-rules" in batas_command(*words, "rules", cwd=office).stderr


def reseal(old, new):
    edit("rules/fare/second.yaml", old, new)
    for path in Path("rules/fare/seals").glob("second.*"):
        path.unlink()
    batas.load().seal(by="Eve")


def test_a_file_that_is_sealed_afresh_is_reported_until_the_change_is_on_record(office):
    bill()
    reseal("value: 3", "value: 4")
    assert codes(refusal(batas.Ledger().verify, book=batas.load()).diagnostics) == ["resealed"]
    for _ in range(2):
        assert "resealed" in codes(bill().warnings)
    assert "value: 4" in str(refusal(batas.Ledger().verify))
    batas.load().seal(correct="fare/second", reason="Mistyped")
    assert "resealed" not in codes(bill().warnings)
    assert batas.Ledger().verify().warnings == ()
    assert ["value: 3" in each.text for each in batas.load().seals("fare/second")].count(True) == 1


def test_so_is_a_list_of_seals_that_was_deleted(folder):
    batas.load("rules").seal()
    bill(batas.load("rules"))
    edit("rules/fare/second.yaml", "value: 3", "value: 4")
    Path("rules/fare/seals.json").unlink()
    found = codes(bill(batas.load("rules")).warnings)
    assert (found.count("resealed"), found.count("seal-replaced")) == (1, 2)


@pytest.mark.parametrize("is_sealed", [True, False])
def test_a_forgotten_folder_is_reported(office, is_sealed):
    amend("mine", "more", set={"fee": 1})
    if is_sealed:
        batas.load("more").seal()
    bill(batas.load("more"))
    assert "rules-left-out" in codes(bill().warnings)
    shutil.rmtree("more")
    assert ("rules-left-out" in codes(bill().warnings)) == is_sealed
    if is_sealed:
        batas.load().seal(correct="fare/mine", reason="A trial")
        assert "rules-left-out" not in codes(bill().warnings)


def test_a_local_report_is_disclosed_and_shares_no_files_name(office):
    report = "format: 1\nreports:\n  notice: {title: Notice, in: bill, sheets: {Dues: {table: dues}}}\n"
    write_files(office, {"rules/fare/mine.yaml": report})
    assert "fare/mine.yaml" in [each.file for each in bill().local_files]
    assert "fare/mine.yaml" in str(batas.verify(batas.Ledger().export("last", "proof.zip").path))
    batas.load().seal("fare/mine", by="Ben")
    assert [each.by for each in bill().local_files[-1].approvals] == ["Ben"]
    write_files(office, {"rules/fare/other.yaml": report.replace("notice", "Notice")})
    assert "one file on Windows" in str(refusal(bill().write, "out", "xlsx"))
