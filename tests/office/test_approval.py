import base64
import hashlib
import json
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from cryptography.hazmat.primitives.serialization import pkcs7, pkcs12

import batas
from made_up_office import PASSWORD, amend, bill, codes, dues, edit, key, refusal
from support import write_files

FAILING = {
    "rules/fare/examples/mine.yaml": """
        format: 1
        examples:
          - {name: Wrong, source: Made up, evaluate: rate, as_of: 2021-01-01, expect: 9}
    """
}


def sealed(**options):
    return [each.file for each in batas.load("rules").seal(**options)]


def test_an_office_seals_what_is_named_and_leaves_drafts_alone(office):
    for id, draft in (("mine", False), ("yours", False), ("idea", True)):
        amend(id, set={"fee": 1}, draft=draft, effective=f"2025-01-0{len(id) + draft * 3}")
    assert sealed(files="rules/fare/mine.yaml") == ["fare/mine.yaml"]
    assert sealed() == ["fare/yours.yaml"]
    assert sealed(include_drafts=True) == ["fare/idea.yaml"]


def test_a_sealed_draft_is_adopted_by_sealing_it_again(office):
    path = amend("idea", set={"fee": 1}, draft=True)
    sealed(files="fare/idea")
    edit(path, "status: draft", "status: adopted")
    assert "batas seal fare/idea" in str(refusal(bill))
    sealed(files="fare/idea")
    assert (dues(result := bill()), result.versions[-1].local) == ([20, 300, 3001], "local file")


def test_a_failing_example_stops_an_office(office):
    amend("mine", set={"fee": 1})
    write_files(office, FAILING)
    assert "Nothing was sealed" in str(refusal(sealed))
    assert batas.load().seals("fare/mine") == ()


def test_elsewhere_all_is_sealed_with_warnings(folder):
    amend("idea", "rules", set={"rate": -3}, draft=True)
    new = batas.load(write_files(folder, FAILING) / "rules").seal()
    assert (len(new), sorted(codes(new.warnings))) == (4, ["example-failed", "magnitude", "sealed-draft"])
    assert Path("rules/fare/seals.json").exists()


def test_a_seal_has_its_drafter_approver_and_document(office):
    amend("mine", set={"fee": 1})
    Path("scan.pdf").write_bytes(b"made up")
    (seal,) = batas.load().seal("fare/mine", by="Ana", document="scan.pdf")
    assert (seal.drafter, seal.by, seal.document_sha256) == (
        "Ben",
        "Ana",
        hashlib.sha256(b"made up").hexdigest(),
    )
    assert batas.load().check() == ()
    Path("rules/fare/mine.pdf").write_bytes(b"another")
    assert codes(batas.load().check()) == ["document"]


def test_two_edits_are_tried_measured_and_sealed_one_at_a_time(office):
    edit("rules/fare/first.yaml", "value: 2,", "value: 1,")
    edit("rules/fare/second.yaml", "value: 3", "value: 4")
    book = batas.load()
    assert (dues(bill(book.as_sealed())), dues(trial := bill(book.as_edited()))) == (
        [20, 300, 3000],
        [10, 400, 4000],
    )
    assert trial.unsealed == ("fare/first.yaml", "fare/second.yaml")
    assert dues(batas.Ledger().replay()) == [10, 400, 4000]
    sealed(correct="fare/first", reason="One")
    assert "--rules rules --correct fare/second" in str(refusal(bill))
    sealed(correct="fare/second", reason="Two")
    assert dues(bill()) == [10, 400, 4000]


def seal_file(stem):
    return max(Path("rules/fare/seals").glob(f"{stem}.*.json"), key=lambda path: path.stat().st_size)


def statement(fields):
    """As docs/office.md has it."""
    stated = {
        name: value for name, value in fields.items() if value and name not in ("signature", "id", "text")
    }
    return b"batas seal\n" + json.dumps(stated, sort_keys=True, separators=(",", ":")).encode()


def forge(path, **changes):
    document = json.loads(path.read_text())
    (fields,) = document["seals"]
    fields |= changes
    fields["id"] = hashlib.sha256(statement(fields)).hexdigest()
    path.write_text(json.dumps(document))


def test_an_edited_seal_is_refused(office):
    edit(seal_file("second"), '"Ana"', '"Eve"')
    assert "damaged" in str(refusal(bill))


def test_a_removed_earlier_seal_is_noticed(office):
    first = seal_file("second")
    sealed(files="fare/second", by="Cy")
    first.unlink()
    assert "follows an earlier seal" in str(refusal(bill))


@pytest.mark.parametrize(
    "change", [{"by": "Eve"}, {"signature": "AAAA"}, {"signature": ""}, {"certificate": ""}]
)
def test_a_signature_that_does_not_match_stops_every_run(office, change):
    sealed(files="fare/second", **key("Ana"))
    assert dues(bill()) == [20, 300, 3000]
    forge(seal_file("second"), **change)
    assert codes(refusal(bill).diagnostics) == ["bad-signature"]


def test_an_office_can_require_its_own_signers(office):
    ana, eve = key("Ana"), key("Eve")
    every = ["fare/regulation", "fare/first", "fare/second"]
    sealed(files=every, **eve)
    batas.trust("Ana.cer")
    edit("batas.toml", "= false", "= true")
    for attempt in (bill, lambda: batas.load().parameter("fare.rate"), lambda: sealed(files=every, **eve)):
        assert set(codes(refusal(attempt).diagnostics)) == {"unsigned"}
    sealed(files=every, **ana)
    amend("idea", set={"fee": 1}, draft=True)
    assert dues(result := bill()) == [20, 300, 3000]
    assert [each.trusted_as for each in result.local_files[0].approvals] == ["", "", "Ana"]


def official(bits=2048, days=30, may_sign=True):
    """A made-up authority's RSA certificate, in the older encryption that Windows exports."""
    private, authority = (rsa.generate_private_key(65537, bits) for _ in range(2))
    subject, issuer = (x509.Name.from_rfc4514_string(f"CN={name}") for name in ("Ana Peña", "Made-up CA"))
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        issuer, subject, private.public_key(), 1, now - timedelta(9), now + timedelta(days)
    )
    usage = x509.KeyUsage(False, may_sign, True, *[False] * 6)
    certificate = builder.add_extension(usage, critical=True).sign(authority, hashes.SHA256())
    protection = (
        serialization.PrivateFormat.PKCS12.encryption_builder()
        .key_cert_algorithm(pkcs12.PBES.PBESv1SHA1And3KeyTripleDESCBC)
        .hmac_hash(hashes.SHA1())
        .build(PASSWORD.encode())
    )
    Path("ana.pfx").write_bytes(
        pkcs12.serialize_key_and_certificates(b"a", private, certificate, None, protection)
    )
    return private.public_key()


def test_an_officials_certificate_signs_the_documented_statement(office):
    public = official()
    (seal,) = batas.load().seal("fare/second", sign="ana.pfx", password=PASSWORD)
    (fields,) = json.loads(seal_file("second").read_text())["seals"]
    public.verify(
        base64.b64decode(fields["signature"]), statement(fields), padding.PKCS1v15(), hashes.SHA256()
    )
    assert seal.by == "Ana Peña"


@pytest.mark.parametrize(
    ("made", "password", "words"),
    [
        ({}, "wrong", "password is wrong"),
        ({"days": -1}, PASSWORD, "valid only"),
        ({"bits": 1024}, PASSWORD, "not accepted"),
        ({"may_sign": False}, PASSWORD, "not issued for signing"),
    ],
)
def test_an_unfit_key_signs_nothing(office, made, password, words):
    official(**made)
    assert words in str(refusal(sealed, files="fare/second", sign="ana.pfx", password=password))
    assert len(batas.load().seals("fare/second")) == 1


def test_no_unsigned_correction_makes_a_draft_of_signed_law(office):
    batas.load().seal(["fare/regulation", "fare/first", "fare/second"], **key("Ana"))
    batas.trust("Ana.cer")
    edit("rules/fare/second.yaml", "amends: first", "amends: first\nstatus: draft")
    batas.load().seal(correct="fare/second", reason="Made up", by="Eve")
    edit("batas.toml", "require_signature = false", "require_signature = true")
    assert codes(refusal(bill).diagnostics) == ["unsigned"]


def test_of_a_chain_it_is_the_persons_certificate_that_counts(folder):
    official()
    person = pkcs12.load_key_and_certificates(Path("ana.pfx").read_bytes(), PASSWORD.encode())[1]
    key("Made-up CA")
    key("Ben")
    authority, pem = Path("Made-up CA.cer").read_bytes(), person.public_bytes(serialization.Encoding.PEM)
    Path("chain.pem").write_bytes(authority + pem)
    chain = x509.load_pem_x509_certificates(authority + pem)
    Path("chain.p7b").write_bytes(pkcs7.serialize_certificates(chain, serialization.Encoding.DER))
    assert [batas.signer(name).name for name in ("chain.pem", "chain.p7b")] == ["Ana Peña"] * 2
    Path("two.pem").write_bytes(Path("Ben.cer").read_bytes() + pem)
    assert "several signers" in str(refusal(batas.signer, "two.pem"))


def test_a_seal_says_that_its_examples_were_tried_with_an_unsealed_file(office):
    amend("mine", set={"fee": 1})
    amend("idea", set={"rate": 9}, effective="2024-04-01")
    write_files(office, {name: text.replace("expect: 9", "expect: 2") for name, text in FAILING.items()})
    (warning,) = batas.load().seal("fare/mine").warnings
    assert (warning.code, "fare/idea.yaml" in warning.message) == ("tested-unsealed", True)
