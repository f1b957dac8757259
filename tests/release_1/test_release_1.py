"""What the first release stored still opens, and what it offered is still there.

`remake.py` says how that release made the fixtures. All their data are made up.
"""

import gzip
import json
import re
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import batas
from release_1.remake import SHIPPED
from release_1.surface import surface, texts_in_source

HERE = Path(__file__).parent
OFFERED = set((HERE / "offered.txt").read_text("utf-8").splitlines())
CODES = {line for line in OFFERED if line.startswith("code ")}
# Mill draws 1, 2 and 3 kWh, and Farm -1, 1/2 and 1/12. The last of each is in 2024, at 3 PHP and not 2.
PLAIN = {"Mill": ["2", "4", "9"], "Farm": ["0", "1", "0.25"]}
AT_2_PHP = {"Mill": ["2", "4", "6"], "Farm": ["0", "1", "0.17"]}
BILLS = {
    "a file": PLAIN,
    "a frame": PLAIN,
    "dicts": PLAIN,
    "allow_gaps": PLAIN | {"Mill": ["2", None, "9"]},
    "as_of": AT_2_PHP,
    "known_on": AT_2_PHP,
    "readings": PLAIN | {"Farm": ["-2", "1", "0.25"]},
    "include_drafts": {"Mill": ["6", "12", "18"], "Farm": ["0", "3", "0.5"]},
}
RUNS = [*BILLS, "holidays", *SHIPPED]


@pytest.fixture
def office(tmp_path, monkeypatch):
    monkeypatch.chdir(office := shutil.copytree(HERE / "stored", tmp_path / "office"))
    Path("ledger.sqlite").write_bytes(gzip.decompress(Path("ledger.sqlite.gz").read_bytes()))
    return office


@pytest.fixture
def ledger(office):
    return batas.Ledger("ledger.sqlite")


def run_id(ledger, name):
    return ledger.log()[RUNS.index(name)]["run"]


def charges(result):
    rows = result["charges"].sort("interval").rows(named=True)
    return {site: [row["charge"] for row in rows if row["site"] == site] for site in ("Mill", "Farm")}


def decimals(by_site):
    return {site: [each and Decimal(each) for each in figures] for site, figures in by_site.items()}


def test_a_rule_folder_checks_and_runs(office):
    book = batas.load("rules")
    assert [(each.name, each.faults) for each in book.test("levy")] == [
        ("Five minutes at 12 kW are one unit", ()),
        ("The rate in 2021", ()),
    ]
    result = book.run("levy.bills", data="data")
    assert charges(result) == decimals(PLAIN)
    assert [version.id for version in result.versions] == ["2020-order", "2024-order"]
    assert [book.parameter("levy.rate", on="2025-01-01", include_drafts=each) for each in (False, True)] == [
        3,
        6,
    ]


@pytest.mark.slow
def test_seals_hold_and_can_be_added_to(office):
    book = batas.load("rules")
    assert book.check() == ()
    first, corrected = book.seals("levy/2024-order")
    assert ("30 PHP" in first.text, corrected.by, corrected.reason) == (
        True,
        "clerk",
        "The rate was mistyped.",
    )
    assert [seal.file for seal in book.seal()] == ["levy/draft.yaml"]
    Path("rules/levy/2024-order.yaml").write_text(first.text, "utf-8")
    with pytest.raises(batas.RuleError, match="sealed by clerk"):
        batas.load("rules").parameter("levy.rate")


@pytest.mark.parametrize("name", BILLS)
def test_a_recorded_run_replays_without_its_files(ledger, name):
    shutil.rmtree("rules")
    shutil.rmtree("data")
    assert charges(ledger.replay(run_id(ledger, name))) == decimals(BILLS[name])


def test_recorded_holidays_replay(ledger):
    """From Wednesday 27 March 2024, over Maundy Thursday, Good Friday and the weekend."""
    assert str(ledger.replay(run_id(ledger, "holidays"))["deadlines"]["due"][0]) == "2024-04-02"


@pytest.mark.slow
@pytest.mark.parametrize("name", SHIPPED)
def test_a_run_under_the_rules_that_were_shipped_then_replays(ledger, name):
    recorded = ledger.log()[RUNS.index(name)]
    heights = {table: frame.height for table, frame in ledger.replay(recorded["run"]).items()}
    assert heights == {table: each["rows"] for table, each in recorded["outputs"].items()}


def test_a_recorded_figure_is_explained(ledger):
    key = {"interval": "2024-01-01 00:05", "site": "Mill"}
    explanation = ledger.explain(run_id(ledger, "a file"), "charges.charge", key)
    assert explanation.exact == "9"
    assert "data/loads.csv, line 4" in str(explanation)


def test_a_ledger_verifies_against_a_receipt_and_grows(ledger):
    before = ledger.verify(json.loads(Path("results/receipt.json").read_bytes())["hash"])
    batas.load("rules").run("levy.bills", data="data", ledger="ledger.sqlite")
    assert (before.records, ledger.verify(before.head).records) == (len(RUNS), len(RUNS) + 1)
    assert ledger.log()[-1]["outputs"] == ledger.log()[0]["outputs"]


def test_output_folders_are_known_by_their_receipts_and_get_the_same_files(ledger):
    def contents(pattern):
        return {path: path.read_bytes() for path in Path().glob(pattern) if path.name != "receipt.json"}

    tables, comparison = contents("results/*.csv"), contents("impact/*")
    plain, earlier = (ledger.replay(run_id(ledger, name)) for name in ("a file", "as_of"))
    plain.write("results")
    batas.impact(plain, earlier).write("impact")
    # The JSON files were on the old receipt, and so have gone.
    assert (contents("results/*"), contents("impact/*")) == (tables, comparison)


@pytest.mark.slow
def test_all_that_was_offered_is_still_offered(office):
    # A correction has no date of its own, and an office names its rules. To require less breaks no caller.
    offered = {
        re.sub(" (--)?(effective|rules)", "", fact) if "amend requires:" in fact else fact
        for fact in OFFERED - CODES
    }
    optional = {"python amend takes effective", "python amend takes rules"}
    offered = {fact + "=None" * (fact in optional) for fact in offered}
    assert sorted(offered - surface(office)) == []


@pytest.mark.slow
def test_no_diagnostic_code_has_gone():
    assert sorted(CODES - {f"code {text}" for text in texts_in_source()}) == []
