import json
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
import yaml

import batas
from batas.rulebook.drafting.yaml_text import written
from batas.rulebook.loading.files import DATED_SECTIONS
from batas.rulebook.loading.yaml_loader import load_document
from support import batas_command, write_files
from toy import HEAD, instrument, regulation

ORDER = """
parameters:
  rate: {value: 0.25 PHP/kWh, cite: S1, means: The levy.}
  share: {value: 12%, cite: S1, means: A share.}
  fuels: {value: [oil, gas], type: text, cite: S1, means: Some fuels.}
  fee[zone]: {value: {N: 1 PHP, S: 2 PHP}, cite: S1, means: A fee.}
rules:
  begun: {formula: today >= effectivity_date, cite: S2, means: Whether it has begun.}
  levy: {formula: 1 MWh * rate, unit: PHP, cite: S2, means: The levy on one MWh.}
"""


@pytest.fixture
def own(tmp_path):
    outputs = {"out": {"columns": {"levy": "levy"}, "dated": "today"}}
    return write_files(
        tmp_path, {"toy/regulation.yaml": regulation({}, outputs), "toy/first.yaml": HEAD + ORDER}
    )


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def second(own, **options):
    return batas.amend("toy", own, **{"id": "second", "effective": "2021-01-01", **options})


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("rate", "0.3", "0.3"),
        ("rate", 0.3, "0.3"),
        ("rate", "300 PHP/MWh", "0.3"),
        ("rate", "1/3", "1/3"),
        ("rate", "-1/3 PHP/kWh", "-1/3"),
        ("share", "15", "15"),
    ],
)
def test_a_new_value_applies_from_its_date(own, name, given, expected):
    before = batas.load(own).parameter(f"toy.{name}", on="2021-01-01")
    second(own, set={name: given})
    book = batas.load(own)
    assert book.parameter(f"toy.{name}", on="2020-12-31") == before
    assert Fraction(book.parameter(f"toy.{name}", on="2021-01-01")) == Fraction(expected)


def test_one_member_changes_and_the_others_stay(own):
    second(own, set={"fee[S]": 5})
    book = batas.load(own)
    assert [book.evaluate("toy.fee", {"zone": zone}, on="2021-01-01") for zone in "NS"] == [1, 5]


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"set": {"rate": "3 PHP"}}, "unit"),
        ({"set": {"rate": "true"}}, "unit"),
        ({"set": {"rate": "7,423"}}, "syntax"),
        ({"set": {"rate": "rate * 2"}}, "cycle"),
        ({"set": {"rat": 1}}, "unknown-name"),
        ({"set": {"rate": 1, "toy.rate": 2}}, "usage"),
        ({"set": {"levy": 1}}, "usage"),
        ({"set": {"fuels": "coal"}}, "usage"),
        ({"set": {"fee": 1}}, "index"),
        ({"set": {"fee[W]": 1}}, "unknown-name"),
        ({"edit": "levi"}, "unknown-name"),
        ({"adopted": "2021-02-01"}, "retroactive"),
        ({"effective": "2019-01-01"}, "no-version"),
        ({"effective": "01/02/2021"}, "date"),
        ({"title": "a\x1bb"}, "usage"),
        ({"id": "FIRST"}, "exists"),
        *(({"id": id}, "name") for id in ("../x", "a/b", "", ".x", "nul", "x.yaml", "2021-01-01", "x\n")),
    ],
)
def test_a_refusal_leaves_nothing_behind(own, options, code):
    before = contents(own)
    with pytest.raises(batas.Error) as refusal:
        second(own, **options)
    assert refusal.value.diagnostics[0].code == code
    assert contents(own) == before


def test_a_failure_to_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "spc").write_text("A file where the folder should go.")
    with pytest.raises(batas.DataError, match="cannot be written"):
        batas.amend("spc", tmp_path, id="x", effective="2030-01-01", set={"cap": 1})
    assert [path.name for path in tmp_path.iterdir()] == ["spc"]


def test_nothing_is_invented(own):
    amendment = second(own, set={"rate": 1})
    document = yaml.safe_load(amendment.path.read_text())
    assert (document["adopted"], document["parameters"]["rate"]["cite"]) == ("unknown", "CITATION NEEDED")
    assert [warning.code for warning in amendment.warnings] == ["no-citation"]


@pytest.mark.parametrize(
    "text", ["No. 3: 'x' #1", '"', "3.10", "*a", "{a: b}", "- ₱ ñ", "null", "a: b " * 40 + "c"]
)
def test_text_stays_text(own, text):
    path = second(own, set={"rate": 1}, title=text, cite=text, adopted="2022-01-01", retroactive=text).path
    found = yaml.safe_load(path.read_text("utf-8"))
    texts = (found["instrument"], found["retroactive"], found["parameters"]["rate"]["cite"])
    assert {each.strip() for each in texts} == {text}


def test_every_shipped_entry_reads_back_as_it_was_copied():
    library = batas.load()._library
    for name in library.regulations:
        for entry in library.history(name, drafts=True).periods[-1].law.entries.values():
            if entry.section in DATED_SECTIONS:
                text = "\n".join(written(entry.header, entry.fields))
                assert "\\n" not in text
                copy = load_document(text, "")[entry.header]
                assert str(copy).split() == str(entry.fields).replace("\\n", " ").split()


def test_a_copy_changes_nothing_until_it_is_edited(own):
    second(own, edit=["levy", "fee", "fuels"], cite="S9")
    assert {change.kind for change in batas.load(own).diff("toy", "first", "second").changes} == {"same"}


def test_the_author_is_told_what_a_later_instrument_or_a_new_date_does(own):
    write_files(
        own, {"toy/third.yaml": instrument("2022-01-01", "parameters: {rate: {value: 1 PHP/kWh, cite: S3}}")}
    )
    warnings = second(own, set={"rate": 2}, edit="begun", cite="S9").warnings
    assert sorted(warning.code for warning in warnings) == ["moved-date", "superseded"]
    assert "until 2021-12-31" in str(warnings)


def test_history_lists_a_draft_without_ending_the_law(own):
    second(own, set={"rate": 2}, cite="S9")
    batas.amend("toy", own, id="third", effective="2022-01-01", set={"rate": 3}, draft=True)
    book = batas.load(own)
    assert book.parameter("toy.rate", on="2023-01-01") == Decimal(2)
    assert [(each.start.year, each.end, each.text, each.draft) for each in book.history("toy.rate")] == [
        (2020, date(2020, 12, 31), "0.25 PHP/kWh", False),
        (2021, None, "2 PHP/kWh", False),
        (2022, None, "3 PHP/kWh", True),
    ]
    assert [(each.start.year, each.end) for each in book.history("toy.levy")] == [(2020, None)]


def test_an_editor_finds_both_schemas_and_its_settings_are_kept(own):
    path = second(own).path
    assert (path.parent / path.read_text().splitlines()[0].partition("$schema=")[2]).is_file()
    settings = own / ".vscode/settings.json"
    schemas = json.loads(settings.read_text())["yaml.schemas"]
    assert [(own / name).is_file() and not Path(name).is_absolute() for name in schemas] == [True, True]
    settings.write_text("mine")
    second(own, id="third", effective="2022-01-01")
    assert settings.read_text() == "mine"


def test_the_command_refuses_a_wrong_unit_and_makes_no_folder(tmp_path):
    options = ["--rules", "own", "--id", "x", "--effective", "2030-01-01", "--set", "cap=8 MW"]
    done = batas_command("amend", "spc", *options, cwd=tmp_path)
    assert (done.returncode, done.stderr[:11], list(tmp_path.iterdir())) == (1, "error[unit]", [])
