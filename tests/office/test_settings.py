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
