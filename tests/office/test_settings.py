import shutil
from pathlib import Path

import pytest

import batas
from made_up_office import amend, bill, codes, dues, edit, refusal
from support import batas_command, write_files


def test_the_office_holds_below_its_folder_and_for_its_rules_from_elsewhere(office, monkeypatch):
    (below := office / "june").mkdir()
    done = batas_command("run", "fare.bill", "--input", "trips=../trips.csv", cwd=below)
    assert "3,000.00" in done.stdout
    assert len(batas.Ledger().log()) == 1
    monkeypatch.chdir(office.parent)
    assert "fare.bill" not in batas.load().calculations
    for named in ("office", "office/rules"):
        assert batas.load(named).ledger == Path("office/.batas/ledger.sqlite")
    monkeypatch.setenv("BATAS_OFFICE", str(office))
    assert batas.load().parameter("fare.rate") == 3
    assert "fare.bill" not in batas.load(office=False).calculations


def test_folders_are_laid_in_order_and_a_new_file_goes_in_the_last(folder):
    amend("a", ["rules", "one"], set={"rate": 5})
    assert amend("b", ["rules", "one", "two"], set={"fee": 7}, effective="2024-03-16").parts[0] == "two"
    done = batas_command(
        "show", "fare", *("--rules", "rules", "--rules", "one", "--rules", "two"), cwd=folder
    )
    assert "fare/a.yaml" in done.stdout
    assert dues(bill(batas.load(["rules", "one", "two"]))) == [20, 300, 5007]


def test_a_later_folder_replaces_a_file_only_by_a_sealed_correction(office):
    write_files(
        office, {"mine/fare/second.yaml": Path("rules/fare/second.yaml").read_text().replace("e: 3", "e: 4")}
    )
    assert codes(refusal(bill, batas.load("mine")).diagnostics) == ["sealed"]
    batas.load("mine").seal(correct="fare/second", reason="Misread")
    assert dues(bill(batas.load("mine"), ledger=None)) == [20, 400, 4000]
    assert dues(bill(ledger=None)) == [20, 300, 3000]


def test_two_peoples_work_merges_by_copying_with_nothing_overwritten(office, monkeypatch):
    def files(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    other = shutil.copytree(office, office.parent / "other")
    for home, id, values in ((other, "b", {"fee": 7}), (office, "a", {"rate": 5})):
        monkeypatch.chdir(home)
        amend(id, set=values)
        batas.load().seal()
    ours, theirs = files(office), files(other)
    assert all(ours[path] == theirs[path] for path in ours.keys() & theirs.keys())
    shutil.copytree(other, office, dirs_exist_ok=True)
    assert (dues(result := bill()), result.unsealed) == ([20, 300, 5007], ())


def test_rival_corrections_are_refused_until_one_more_settles_them(office, monkeypatch):
    other = shutil.copytree(office, office.parent / "other")
    for home, value in ((other, 4), (office, 5)):
        monkeypatch.chdir(home)
        edit("rules/fare/second.yaml", "value: 3", f"value: {value}")
        batas.load().seal(correct="fare/second", reason=f"It is {value}")
    shutil.copytree(other, office, dirs_exist_ok=True)
    assert "different texts" in str(refusal(bill))
    batas.load().seal(correct="fare/second", reason="Agreed")
    assert dues(bill()) == [20, 400, 4000]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 2", "format = 1"),
        ("rules =", "rule =", "Did you mean `rules`"),
        ('["rules"]', '"rules"', "must be a list"),
        ('["rules"]', '["gone"]', "`gone` is not there"),
        ('["rules"]', '["C:\\rules\\x"]', "cannot be read"),
        ("= false", '= "yes"', "true or false"),
        ("= false", '= false\n[[signers]]\nname = "A"\nfingerprint = "12"', "64 digits"),
    ],
)
def test_faulty_settings_are_refused_and_never_ignored(office, old, new, words):
    edit("batas.toml", old, new)
    assert words in str(refusal(batas.load))


def test_init_overwrites_nothing(office):
    assert codes(refusal(batas.init).diagnostics) == ["exists"]


def test_no_office_is_made_inside_another(office):
    assert "inside the office" in str(refusal(batas.init, "december"))
    assert not Path("december").exists()


def test_settings_that_were_copied_into_a_subfolder_are_reported(office, monkeypatch):
    shutil.copytree("rules", "december/rules")
    for name in ("batas.toml", "trips.csv"):
        shutil.copy(name, "december")
    monkeypatch.chdir("december")
    assert "rules-left-out" in codes(bill().warnings)


def test_a_conflict_left_by_a_merge_is_named(office):
    edit("batas.toml", "require_signature = false", "<<<<<<< HEAD\n=======\n>>>>>>> theirs")
    assert "A merge has left a conflict" in str(refusal(batas.load))


def test_an_offices_data_or_results_without_its_rules_are_reported(office, monkeypatch):
    monkeypatch.chdir(office.parent)
    shutil.copytree(office / "rules", "copy")
    shutil.copy(office / "trips.csv", ".")

    def warned(book, trips):
        return "rules-left-out" in codes(book.run("fare.bill", {"trips": trips}).warnings)

    assert warned(batas.load("copy"), "office/trips.csv")
    assert not warned(batas.load("copy"), "trips.csv")
    assert not warned(batas.load("office"), "office/trips.csv")
    assert not warned(batas.load("copy", office=False), "office/trips.csv")
    words = ("run", "fare.bill", "--rules", "copy", "--input", "trips=trips.csv", "--out", "office/out")
    assert "--rules office" in batas_command(*words, cwd=Path.cwd()).stderr


@pytest.mark.parametrize(
    ("place", "is_reported"),
    [
        ("rules/fare/third.txt", True),
        ("rules/fare/third", True),
        ("rules/fare/parts/third.txt", True),
        ("rules/fare/examples/third.yaml", True),
        ("fare/third.yaml", True),
        ("third.yaml", True),
        ("rules/fare/third.yaml.bak", False),
    ],
)
def test_an_instrument_that_is_saved_where_it_does_not_apply_is_reported(office, place, is_reported):
    path = amend("third", set={"rate": 5})
    Path(place).parent.mkdir(exist_ok=True)
    path.rename(place)
    assert dues(result := bill()) == [20, 300, 3000]
    assert [each.places[0].file for each in result.warnings if each.code == "rules-left-out"] == [
        place
    ] * is_reported


def test_folders_in_the_wrong_order_are_told_from_an_edit(folder):
    batas.load("rules").seal(by="Ana")
    write_files(folder, {"later/fare/second.yaml": Path("rules/fare/second.yaml").read_text()})
    edit("later/fare/second.yaml", "value: 3", "value: 4")
    batas.load(["rules", "later"]).seal(correct="fare/second", reason="Misread")
    assert "give that folder last" in str(refusal(bill, batas.load(["later", "rules"])))
