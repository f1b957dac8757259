from dataclasses import replace

import pytest

import batas
from batas.audit.sealing import seals_of
from batas.checking.instruments import instrument_warnings
from batas.rulebook.library import Library
from support import write_files
from tolls import FILES, bill, dues, seal, set_up
from tolls import library as with_shipped


def library(folder):
    """Without the shipped regulations, which every seal would check again."""
    return Library([each for each in with_shipped(folder).sources if each.folder in ("toll", "formulas")])


def edit(path, old, new):
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


@pytest.fixture
def order(tmp_path):
    write_files(set_up(tmp_path), {"rules/toll/reports.yaml": "format: 1\n"})
    assert "toll/order.yaml" in bill(tmp_path).unsealed
    assert [each.file for each in seal(library(tmp_path), "Clerk")] == [
        "toll/order.yaml",
        "toll/regulation.yaml",
    ]
    return tmp_path / "rules/toll/order.yaml"


def test_a_seal_survives_another_editor_and_is_made_once(order, tmp_path):
    order.write_bytes(b"\xef\xbb\xbf" + order.read_bytes().replace(b"\n", b"\r\n"))
    assert [file for file in bill(tmp_path).unsealed if file.startswith("toll")] == []
    assert seal(library(tmp_path)) == ()


@pytest.mark.parametrize(
    "change",
    [
        lambda path: edit(path, "2.5", "2.6"),
        lambda path: edit(path.with_name("regulation.yaml"), "places: 2", "places: 1"),
        lambda path: path.unlink(),
        lambda path: path.rename(path.with_name("other.yaml")),
    ],
)
def test_a_change_stops_check_run_and_seal(order, tmp_path, change):
    change(order)
    assert library(tmp_path).check()[0].code == "sealed"
    for attempt in (bill, lambda folder: seal(library(folder))):
        with pytest.raises(batas.RuleError, match="batas amend"):
            attempt(tmp_path)


def test_a_correction_needs_a_reason_and_keeps_the_earlier_text(order, tmp_path):
    before = order.read_text()
    edit(order, "2.5", "2.6")
    with pytest.raises(batas.UsageError, match="reason"):
        seal(library(tmp_path), correct="toll/order")
    seal(library(tmp_path), correct="toll/order", reason="Mistyped")
    first, second = seals_of(library(tmp_path), "toll/order")
    assert (first.text, first.by, second.reason) == (before, "Clerk", "Mistyped")
    assert dues(bill(tmp_path)) == ["7.80", "0.26"]


def test_faulty_rules_are_not_sealed(tmp_path):
    edit(set_up(tmp_path) / "rules/toll/order.yaml", "* rate", "* rat")
    with pytest.raises(batas.RuleError, match="`rat`"):
        seal(library(tmp_path))
    assert not (tmp_path / "rules/toll/seals.json").exists()


def test_a_shipped_file_is_corrected_from_the_own_folder_and_outlasts_an_upgrade(order, tmp_path):
    shipped = [replace(source, shipped=True) for source in library(tmp_path).sources]
    original, own = order.read_text(), tmp_path / "own"
    write_files(own, {"rules/toll/order.yaml": original.replace("2.5", "3")})

    def laid_over(upgrade="2.5"):
        upgraded = [
            replace(each, text=each.text.replace("2.5", upgrade)) if each.folder == "toll" else each
            for each in shipped
            if not each.is_seals or upgrade == "2.5"
        ]
        return Library([*upgraded, *(each for each in library(own).sources if not each.shipped)])

    def rate(*upgrade):
        return batas.Rulebook(laid_over(*upgrade)).parameter("toll.rate")

    with pytest.raises(batas.RuleError, match="--correct toll/order"):
        rate()
    seal(laid_over(), correct="toll/order", reason="Misread")
    assert rate() == rate("3") == 3
    assert rate("4") == 3
    assert [note.code for note in instrument_warnings(laid_over("4").history("toll"))] == ["corrected-twice"]
    assert seals_of(laid_over("4"), "toll/order")[0].text == original
    (own / "rules/toll/order.yaml").unlink()
    seal(laid_over("4"), correct="toll/order", reason="Now shipped")
    assert rate("4") == 4


def test_a_shipped_erratum_applies_over_a_sealed_copy_with_a_warning(order, tmp_path):
    own = write_files(tmp_path / "own", {"rules/toll/order.yaml": order.read_text().replace("2.5", "3")})

    def laid_over():
        shipped = [replace(source, shipped=True) for source in library(tmp_path).sources]
        return Library([*shipped, *(each for each in library(own).sources if not each.shipped)])

    seal(laid_over(), correct="toll/order", reason="Misread")
    batas.amend("toll", tmp_path / "rules", id="erratum", corrects="order", set={"rate": 4}, cite="Item 1")
    book = batas.Rulebook(laid_over())
    assert book.parameter("toll.rate") == 4
    assert [note.code for note in book.check(warnings=True)] == ["corrected-twice"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [('"format": 2', '"format": 3', "of format 3"), ("2.5", "2.6", "damaged"), ("[", "<<<<", "damaged")],
)
def test_unknown_or_damaged_seals_are_refused(order, tmp_path, old, new, message):
    edit(order.with_name("seals.json"), old, new)
    with pytest.raises(batas.RuleError, match=message):
        bill(tmp_path)


def test_a_misspelt_folder_stops_the_regulation_that_was_meant(tmp_path):
    write_files(tmp_path, {"spcc/order.yaml": FILES["rules/toll/order.yaml"]})
    with pytest.raises(batas.RuleError, match="Did you mean `spc`"):
        batas.load(tmp_path).parameter("spc.cap")


def test_a_placeholder_for_a_citation_is_not_sealed(order, tmp_path):
    path = batas.amend("toll", tmp_path / "rules", id="later", effective="2030-01-01", set={"rate": 3}).path
    with pytest.raises(batas.RuleError, match="`rate` still says CITATION NEEDED"):
        seal(library(tmp_path))
    edit(path, "CITATION NEEDED", "Clause 1  # Was CITATION NEEDED")
    assert [each.file for each in seal(library(tmp_path))] == ["toll/later.yaml"]
    edit(path, "Clause 1", "CITATION NEEDED")
    with pytest.raises(batas.RuleError, match="CITATION NEEDED"):
        seal(library(tmp_path), correct="toll/later", reason="Unsure")
