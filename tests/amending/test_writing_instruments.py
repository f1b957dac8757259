from dataclasses import replace

import pytest
import yaml

import batas
from amending.orders import FIRST, REGULATION, fault, figures, order, sets, tariff, usage, warnings
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import find_sources
from support import batas_command, write_files
from tolls import seal
from toy import column


@pytest.fixture
def own(tmp_path):
    return write_files(
        tmp_path / "own", {"toy/regulation.yaml": REGULATION, "toy/first.yaml": order(1, FIRST)}
    )


def library(folder):
    """Without the shipped regulations, which every seal would check again."""
    return Library([each for each in find_sources(folder) if each.folder in ("toy", "formulas")])


def write(own, id, month=None, **options):
    found = batas.amend("toy", own, id=id, effective=month and f"2026-0{month}-01", cite="New", **options)
    return yaml.safe_load(found.path.read_text("utf-8"))


def test_amend_writes_only_what_changes(own):
    added = {"tier": "c", "kind": ["mill", "farm"]}
    found = write(own, "second", 2, set={"share[c]": 4, "share[a]": "former * 5"}, add_choice=added)
    assert found["parameters"]["share[tier]"]["value"] == {"c": "4", "a": "former * 5"}
    assert write(own, "twin", 2, set={"rate": "former + 1"}, repeal="run.out.due")["amends"] == "second"
    write(own, "slip", corrects="first", set={"rate": 20})
    assert write(own, "fourth", 4, sets_aside="second")["sets_aside"] == ["second"]
    book = batas.load(own)
    assert [figures(book, name) for name in ("rate", "total", "due")] == [
        [20, 21, 21, 21],
        [3, 11, 11, 3],
        [20, None, None, None],
    ]


def test_a_copy_of_a_relative_value_does_not_apply_it_again(own):
    doubled = "rules:\n  due[month, user]: {formula: former * 2, cite: S, means: M}"
    write_files(
        own, {"toy/second.yaml": order(2, sets(rate="former + 1", share="{a: former * 3}") + doubled)}
    )
    write(own, "third", 3, edit=["rate", "share", "due"])
    assert write(own, "slip", corrects="second", edit="rate")["parameters"]["rate"]["value"] == "former + 1"
    book = batas.load(own)
    assert (figures(book, "due"), figures(book, "total")) == ([10, 22, 22, 22], [3, 5, 5, 5])


def test_drafts_for_one_day_are_rivals_and_a_later_one_names_its_side(own):
    assert [write(own, id, 2, set={"rate": len(id)}, draft=True)["amends"] for id in ("a", "bb")] == [
        "first"
    ] * 2
    assert write(own, "c", 3, draft=True)["amends"] == "first"
    write(own, "d", 3, set={"rate": "former * 7"}, draft=True, amends="bb")
    assert figures(batas.load(own), drafts="d") == [10, 2, 14, 14]
    assert len(seal(library(own))) == 6


@pytest.mark.slow
def test_the_command_writes_and_compares_rival_drafts(own):
    write_files(own.parent, {"usage.csv": "month,user\n2026-02,A\n"})
    for id, value in (("a", 1), ("b", 4)):
        options = (
            f"--id {id} --effective 2026-02-01 --draft --cite C --add-choice tier=c --set share[c]={value}"
        )
        assert (
            batas_command("amend", "toy", "--rules", "own", *options.split(), cwd=own.parent).returncode == 0
        )
    options = "toy.run --rules own --input usage=usage.csv --draft a --with-draft b"
    assert "+3.000000" in batas_command("impact", *options.split(), cwd=own.parent).stdout


def test_a_folder_of_parts_is_one_instrument_that_is_sealed_and_replayed(own, tmp_path):
    write(own, "second", 2, part="rates", set={"rate": 20})
    assert "instrument" not in write(own, "second", part="shares", set={"share[a]": 5})
    with pytest.raises(batas.RuleError, match="defined in two parts"):
        write(own, "second", part="again", set={"rate": 30})
    with pytest.raises(batas.UsageError, match="in another part"):
        write(own, "second", 3, part="again")
    assert "toy/second/shares.yaml" in batas.load(own).run("toy.run", usage()).unsealed
    seal(library(own))
    result = batas.load(own).run("toy.run", usage([2]), ledger=tmp_path / "ledger")
    assert (result.unsealed, column(result, "out", "instrument")) == ((), ["second"])
    explained = batas.Ledger(tmp_path / "ledger").explain(
        "last", "out.total", {"month": "2026-02", "user": "A"}
    )
    assert (explained.exact, "toy/second/shares.yaml" in str(explained.to_dict())) == ("7", True)
    write_files(own, {"toy/second/more.yaml": "format: 1\nrepeals: run.out.due\n"})
    with pytest.raises(batas.RuleError, match="sealed without it"):
        seal(library(own))
    seal(library(own), correct="toy/second/more", reason="Left out")
    assert figures(batas.load(own), "due") == [10, None, None, None]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a_x": "format: 1\n"}, "none of its files"),
        ({"a_x": order(2), "a_y": order(3)}, "2 of its files"),
        ({"a_x": order(2), "a_y": "format: 1\nexpires: never"}, "Only the part with"),
        ({"a_x": order(2), "a": order(3)}, "Two different files"),
    ],
)
def test_a_wrong_folder_is_refused(files, words):
    assert words in fault(tariff(**files)).message


class Upgrades:
    """A user's sealed copy of one shipped file, under later revisions of the shipped folder."""

    def __init__(self, own, key, old, new):
        self.shipped = [
            replace(source, shipped=True) for source in library(own).sources if not source.is_seals
        ]
        self.folder, self.key = own.with_name("copies"), key
        self.text = next(source.text for source in self.shipped if source.key == key)
        self.correct(self.text.replace(old, new))

    def correct(self, copied, **revised):
        write_files(self.folder, {self.key: copied})
        seal(self.book(**revised)._library, correct=self.key, reason="Misread")

    def book(self, text=None, parts=None):
        shipped = [each for each in self.shipped if each.key != self.key]
        original = next(each for each in self.shipped if each.key == self.key)
        texts = parts or {self.key: text or self.text}
        shipped += (replace(original, key=key, path=key, text=text) for key, text in texts.items())
        return batas.Rulebook(
            Library([*shipped, *(each for each in library(self.folder).sources if not each.shipped)])
        )


def test_a_sealed_copy_corrects_only_what_it_changed(own, tmp_path):
    copy = Upgrades(own, "toy/first.yaml", "a: 1", "a: 100")
    revised = copy.text.replace("b: 2", "b: 5").replace("value: 10", "value: 11")
    book = copy.book(revised)
    assert (figures(book)[0], figures(book, "total")[0], warnings(book)) == (11, 105, [])
    book.run("toy.run", usage([1]), ledger=tmp_path / "ledger")
    assert column(batas.Ledger(tmp_path / "ledger").replay("last"), "out", "total") == ["105"]
    head, rest = revised.split("rules:")
    divided = copy.book(
        parts={"toy/first/head.yaml": head, "toy/first/rules.yaml": f"format: 1\nrules:{rest}"}
    )
    assert figures(divided, "total")[0] == 105
    copy.correct(copy.text.replace("a: 1", "a: 200"), text=revised)
    assert (figures(copy.book(revised))[0], figures(copy.book(revised), "total")[0]) == (11, 205)


def test_a_sealed_copy_of_a_shared_file_gains_what_is_added_to_it(own):
    write_files(own, {"toy/second.yaml": order(2, sets(rate="day_number(billing_month_end(2026-02))"))})
    copy = Upgrades(own, "formulas/time.yaml", "day_of_month(25,", "day_of_month(20,")
    book = copy.book(
        copy.text.replace("\nformulas:\n", "\nformulas:\n  twice(x): {formula: 2 * x, means: M}\n")
    )
    assert book.evaluate("toy.twice(rate)", on="2026-02-01") == 40
