"""Each kind of alteration is caught on another machine, and nothing that is sent can do harm."""

import hashlib
import json
import shutil
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest

import batas
from batas.audit import builds
from batas.engine import holiday_lists
from batas.reports.export import FORMATS
from made_up_office import amend, bill, codes, edit, key, refusal
from support import ROOT, write_files


def sha256(content):
    return hashlib.sha256(content).hexdigest()


@pytest.fixture
def sent(office, monkeypatch):
    """The working folder has `out`, `proof.zip` and that unpacked as `proof`, and no ledger or input."""
    ana = key("Ana")
    batas.load().seal(["fare/regulation", "fare/first", "fare/second"], **ana)
    (away := office.parent / "away").mkdir()
    bill().write(away / "out", FORMATS)
    batas.Ledger().export("last", away / "proof.zip", format=FORMATS, **ana)
    shutil.unpack_archive(away / "proof.zip", away / "proof")
    shutil.copy("Ana.cer", away)
    monkeypatch.chdir(away)
    return office


def forge(folder, change=None):
    """As one who knows the format would: every hash on the receipt is made to fit."""
    receipt = json.loads((path := Path(folder, "receipt.json")).read_text())
    receipt["files"] = {name: sha256(Path(folder, name).read_bytes()) for name in receipt["files"]}
    if change:
        change(receipt["record"])
        receipt["hash"] = sha256(json.dumps(receipt["record"], separators=(",", ":")).encode())
        receipt["run"] = receipt["hash"][:12]
    path.write_text(json.dumps(receipt))
    Path(folder, "signature.json").unlink(missing_ok=True)


def set_cell(path, cell, value):
    book = openpyxl.load_workbook(path)
    book["dues"][cell] = value
    book.save(path)


def test_honest_results_verify_with_and_without_their_inputs(sent):
    verdict = batas.verify("proof.zip", signers="Ana.cer")
    assert (verdict.is_recomputed, verdict.signature.trusted_as, verdict.warnings) == (True, "Ana", ())
    partly = batas.verify("out")
    assert (partly.is_recomputed, codes(partly.warnings)) == (False, ["not-recomputed"])
    assert partly.files == {"fare-bill.html": "receipt", "fare-bill.xlsx": "tables"} | {
        f"dues.{ending}": "record" for ending in ("csv", "json", "parquet")
    }
    shutil.make_archive("mailed", "zip", ".", "out")
    assert set(batas.verify("mailed.zip", data=sent / "trips.csv").files.values()) == {"recomputed"}


@pytest.mark.parametrize("is_forged", [False, True])
@pytest.mark.parametrize("parcel", ["out", "proof"])
@pytest.mark.parametrize(
    ("name", "alter", "cell"),
    [
        ("dues.csv", lambda path: edit(path, ",300.00", ",300.01"), "Line 3 (2024-03-11), column `due`"),
        ("dues.csv", lambda path: edit(path, ",300.00", ",300.001"), "Line 3 (2024-03-11), column `due`"),
        ("dues.json", lambda path: edit(path, '"300.00"', '"400.00"'), "Row 2 (2024-03-11), column `due`"),
        ("fare-bill.xlsx", lambda path: set_cell(path, "C3", 301), "has `301"),
    ],
)
def test_an_altered_cell_is_named(sent, name, alter, cell, parcel, is_forged):
    alter(Path(parcel, name))
    if is_forged:
        forge(parcel)
    (fault,) = refusal(batas.verify, parcel).diagnostics
    assert fault.message.startswith(f"`{name}` has been altered")
    assert cell in fault.message


def test_a_lone_table_is_located_by_its_receipt(office):
    bill(ledger=None).write("out")
    edit("out/dues.csv", ",300.00", ",400.00")
    assert "line 3, column `due`" in str(refusal(batas.verify, "out"))


def test_a_table_that_was_only_saved_again_passes(sent):
    path = Path("out/dues.csv")
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b".00", b"").replace(b"\n", b"\r\n"))
    assert "saved-again" in codes(batas.verify("out").warnings)


@pytest.mark.parametrize("is_forged", [False, True])
@pytest.mark.parametrize(
    ("pattern", "old", "new"),
    [
        ("inputs/trips/trips.csv", "A,100", "A,101"),
        ("rules/own/fare/second.yaml", "value: 3", "value: 4"),
        ("rules/shipped/formulas/vat.yaml", "format: 1", "format: 1 "),
        ("rules/own/fare/seals/second.*", '"Ana"', '"Eve"'),
        ("fare-bill.html", ">300.00<", ">400.00<"),
    ],
)
def test_any_other_altered_file_is_named(sent, pattern, old, new, is_forged):
    edit(path := next(Path("proof").glob(pattern)), old, new)
    if is_forged:
        forge("proof")
    assert f"`{path.relative_to('proof').as_posix()}` has been altered" in str(refusal(batas.verify, "proof"))


def test_an_altered_record_or_signature_is_caught(sent):
    edit("out/receipt.json", '"at": "2', '"at": "1')
    assert "does not have its hash" in str(refusal(batas.verify, "out"))
    edit("proof/receipt.json", '"proof": 1', '"proof":  1')
    assert codes(refusal(batas.verify, "proof").diagnostics) == ["bad-signature"]


def replacing(name, old, new):
    """A change of a record that makes it name an edited file of the proof."""
    path = Path("proof", name)
    before = sha256(path.read_bytes())
    edit(path, old, new)

    def change(record):
        for entry in (*record["rules"], *record["inputs"]["trips"]):
            entry["sha256"] = sha256(path.read_bytes()) if entry["sha256"] == before else entry["sha256"]

    return change


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda: replacing("inputs/trips/trips.csv", "A,100", "A,101"), "the values differ in dues"),
        (lambda: replacing("rules/own/fare/second.yaml", "Section 1", "Section 9"), "has since been edited"),
        (lambda: replacing("rules/shipped/formulas/vat.yaml", "format: 1", "format: 1 "), "of no release"),
        (lambda: lambda record: record["warnings"].clear(), "the warnings are not"),
        (lambda: lambda record: record["local"].clear(), "under `local`"),
    ],
)
def test_a_record_that_was_made_to_fit_is_caught(sent, change, words):
    forge("proof", change())
    assert words in str(refusal(batas.verify, "proof"))


def test_a_named_signer_or_ledger_must_vouch(sent):
    key("Eve")
    assert codes(refusal(batas.verify, "proof.zip", signers="Eve.cer").diagnostics) == ["unsigned"]
    assert batas.verify("out", signers="Ana.cer", ledger=sent / ".batas/ledger.sqlite").runs[0].is_in_ledger
    forge("out", lambda record: record.update(by="Eve"))
    assert "unknown-run" in codes(
        refusal(batas.verify, "out", ledger=sent / ".batas/ledger.sqlite").diagnostics
    )


def test_settings_that_come_with_the_results_are_not_trusted(sent, monkeypatch):
    monkeypatch.chdir("proof")
    batas.init(rules="rules/own")
    batas.trust("../Ana.cer")
    assert batas.verify(".").signature.trusted_as == ""


def test_a_proof_has_nothing_of_other_runs_or_of_unused_drafts(office):
    batas.load().run(
        "fare.bill", {"trips": [{"day": "2021-01-01", "site": "Secret", "count": 1}]}, ledger="l"
    )
    amend("idea", set={"fee": 1}, draft=True, title="Secret")
    bill(ledger="l")
    for name, inputs in (("with.zip", True), ("without.zip", False)):
        with zipfile.ZipFile(batas.Ledger("l").export("last", name, inputs=inputs).path) as proof:
            assert not any(b"Secret" in proof.read(each) for each in proof.namelist())
            assert ("inputs/trips/trips.csv" in proof.namelist()) == inputs
    assert codes(refusal(batas.Ledger("l").export, "last", "with.zip").diagnostics) == ["exists"]


def test_a_table_in_memory_is_proved(office):
    batas.load().run("fare.bill", {"trips": [{"day": "2021-01-01", "site": "A", "count": 0.1}]}, ledger="l")
    assert batas.verify(batas.Ledger("l").export("last", "p.zip").path).is_recomputed


def test_no_path_in_a_proof_is_followed(sent):
    def elsewhere(record):
        record["inputs"]["trips"][0] |= {"file": "../office/trips.csv", "path": str(sent / "trips.csv")}

    forge("out", elsewhere)
    assert not batas.verify("out").is_recomputed
    with zipfile.ZipFile("proof.zip", "a") as proof:
        proof.writestr("../../escaped.txt", "made up")
    assert "unlisted-file" in codes(batas.verify("proof.zip").warnings)
    assert not list(sent.parents[1].rglob("escaped.txt"))


@pytest.mark.parametrize(
    "change",
    [
        lambda record: record.update(rules=3),
        lambda record: record["options"].update(part_bytes=1),
        lambda record: record["options"].update(today="2024-13-45"),
        lambda record: record["options"].update(interval_hours="1/0"),
        lambda record: record["rules"][0].update(file="x"),
        lambda record: record.update(calculation="fare.none"),
        lambda record: record["columns"]["dues"][2].__setitem__(1, "number/x"),
    ],
)
def test_a_malformed_record_is_refused_plainly(sent, change):
    forge("proof", change)
    assert isinstance(refusal(batas.verify, "proof"), batas.DataError)


def test_a_damaged_or_swollen_zip_is_refused(sent):
    Path("cut.zip").write_bytes(Path("proof.zip").read_bytes()[:5000])
    with zipfile.ZipFile("big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("receipt.json", bytes(20 << 20))
    assert [refusal(batas.verify, name).diagnostics[0].code for name in ("cut.zip", "big.zip")] == [
        "file",
        "limit",
    ]


def test_a_later_engine_says_what_differs_and_that_it_is_another(office, monkeypatch):
    bill()
    assert (
        batas.Ledger().log()[0]["build"]["libraries"]["polars"] == pytest.importorskip("polars").__version__
    )
    monkeypatch.setattr(builds, "_code_hash", lambda: "0" * 64)
    with monkeypatch.context() as patch:
        patch.setattr("batas.execution.running.warnings_of", lambda _: ())
        (warning,) = batas.Ledger().replay().warnings
        assert "Only then: [provisional-date]" in warning.message
    monkeypatch.setattr("batas.engine.outputs.rounded", lambda _, values: values.exact.rounded())
    assert "differ in dues. The engine has changed" in str(refusal(batas.Ledger().replay))
    assert batas.Ledger().verify().records == 1


def test_what_the_first_release_wrote_verifies(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "tests/release_1/stored", tmp_path / "old"))
    assert batas.verify("results", rules="rules").is_recomputed
    edit("results/totals.csv", "Mill,15", "Mill,16")
    assert "Line 3 (Mill), column `total`" in str(refusal(batas.verify, "results", rules="rules"))


def test_a_page_of_another_build_is_held_to_its_tables_and_only_partly_verified(sent, monkeypatch):
    monkeypatch.setattr(builds, "_code_hash", lambda: "0" * 64)
    edit("proof/fare-bill.html", "<h2>Tables</h2>", "<h2>Results</h2>")
    forge("proof")
    assert str(batas.verify("proof")).startswith("Partly verified")
    edit("proof/fare-bill.html", ">300.00<", ">400.00<")
    forge("proof")
    assert "has `400.00`, where the run gives `300.00`" in str(refusal(batas.verify, "proof"))


def test_a_report_that_only_another_build_wrote_is_not_called_altered(sent, monkeypatch):
    shutil.copy("proof/fare-bill.xlsx", "proof/notice.xlsx")
    edit("proof/receipt.json", '"files": {', '"files": {"notice.xlsx": "",')
    forge("proof")
    assert "the run gives no such file" in str(refusal(batas.verify, "proof"))
    monkeypatch.setattr(builds, "_code_hash", lambda: "0" * 64)
    assert "notice.xlsx could be checked" in " ".join(str(batas.verify("proof")).split())


def test_a_verifier_sees_the_runs_options_and_warnings(office):
    bill()
    edit("rules/fare/second.yaml", "value: 3", "value: 4")
    for path in Path("rules/fare/seals").glob("second.*"):
        path.unlink()
    batas.load().seal(by="Eve")
    bill(as_of="2020-06-01", last_day="2024-03-11", rows={"=B": "skip"})
    found = batas.verify(batas.Ledger().export("last", "proof.zip").path)
    assert '--as-of 2020-06-01 --to 2024-03-11 --row "=B=skip"' in str(found)
    assert codes(found.warnings) == ["resealed"]


def test_what_lay_beside_the_inputs_fails_no_proof(office):
    write_files(office, {"june/trips: a.csv": Path("trips.csv").read_text(), "june/memo.pdf": "Made up"})
    result = batas.load().run("fare.bill", {"trips": "june"}, ledger=batas.load().ledger)
    assert "unread-file" in codes(result.warnings)
    result.write("out", FORMATS)
    for path in ("out", batas.Ledger().export("last", "proof.zip", format=FORMATS).path):
        assert str(batas.verify(path)).startswith("Verified")


@pytest.mark.parametrize("name", ["./dues.csv", "../dues.csv", "dues.csv.", "/DUES.csv"])
def test_a_member_that_would_be_unpacked_over_another_is_refused(sent, name):
    with zipfile.ZipFile("proof.zip", "a") as proof:
        proof.writestr(zipfile.ZipInfo(name), "made up")
    assert "two files of one name" in str(refusal(batas.verify, "proof.zip"))


def test_a_zip_with_a_password_is_refused_plainly(sent):
    with zipfile.ZipFile("locked.zip", "w") as archive:
        archive.writestr("receipt.json", "{}")
        archive.infolist()[0].flag_bits |= 1
    assert "has a password" in str(refusal(batas.verify, "locked.zip"))


def test_a_receipt_that_has_lost_its_runs_id_fails(sent):
    receipt = json.loads((path := Path("out/receipt.json")).read_text())
    path.write_text(json.dumps(receipt | {"run": None, "hash": None}))
    assert codes(refusal(batas.verify, "out").diagnostics) == ["unknown-run"]


def test_a_key_given_twice_in_a_table_is_an_alteration(sent):
    edit("proof/dues.json", '"due":"300.00"', '"due":"400.00","due":"300.00"')
    forge("proof")
    assert "`dues.json` has been altered" in str(refusal(batas.verify, "proof"))


def test_a_made_up_holiday_in_a_record_is_caught(folder, monkeypatch):
    """Two working days after Tuesday 19 March 2030 end on the Friday only if one between is a holiday."""
    requests = [{"request": "R1", "received": "2030-03-19", "effective": "2030-05-26"}]
    with monkeypatch.context() as patch:
        of_year, made_up = holiday_lists._of_year, {date(2030, 3, 20): "Made up"}
        patch.setattr(holiday_lists, "_of_year", lambda *given: of_year(*given) | made_up)
        result = batas.load().run("retail.switch_deadlines", {"requests": requests}, ledger="ledger")
    assert result["deadlines"]["assessment_due"].to_list() == [date(2030, 3, 22)]
    proof = batas.Ledger("ledger").export("last", "proof.zip").path
    assert "2030-03-20" in str(refusal(batas.verify, proof))
