"""Checking results that someone has sent."""

from collections.abc import Sequence
from pathlib import Path

from batas.api.rulebook import Location, library_in, load
from batas.audit.portable.assurances import Assurance
from batas.audit.portable.verifying import Recipient, verify_sent
from batas.audit.recording import Run
from batas.audit.store import Store
from batas.diagnostics import UsageError
from batas.isolation import isolated
from batas.reports.export import FORMATS, export
from batas.reports.impact_files import write_again
from batas.rulebook.approval.office import Trust, as_fingerprint, default_ledger, find_office
from batas.rulebook.arguments import Folders, as_folders
from batas.tables.writing.staging import RECEIPT


@isolated
def verify(
    path: Location,
    *,
    data: Folders = None,
    rules: Folders = None,
    signers: Location | Sequence[Location] = (),
    ledger: Location | None = None,
) -> Assurance:
    """Check an exported proof or a folder of results. Raises `DataError`, naming each altered file.

    `data` and `rules` hold what it lacks. `signers` are certificates or fingerprints, of which one must
    have signed. A `ledger` must have the run.
    """
    sent = Path(path)
    home = (sent.parent if sent.name == RECEIPT else sent).resolve()
    # Settings and a ledger that came with the results are the sender's, and vouch for nothing.
    office = find_office(as_folders(rules))
    office = None if office and office.folder.resolve().is_relative_to(home) else office
    usual = default_ledger(office)
    store = Store(Path(ledger)) if ledger else None if usual.resolve().is_relative_to(home) else Store(usual)
    named = dict(map(_signer, as_folders(signers)))
    trust = Trust(named, True) if named else Trust(office.trust.signers if office else {})
    library = library_in(load(rules, office=office.folder if office else False))
    return verify_sent(sent, Recipient(library, trust, as_folders(data), store, bool(ledger)), _rewrite)


def _signer(given: Path) -> tuple[str, str]:
    from batas.audit.signing_keys import public_signer

    if fingerprint := as_fingerprint(str(given)):
        return fingerprint, f"the holder of {fingerprint[:16]}"
    if given.is_file() and (signer := public_signer(given)):
        return signer.fingerprint, signer.name
    remedy = "Give a .cer or .pem file, or all 64 digits that `batas key show` prints."
    raise UsageError.of("usage", f"`{given}` is neither a certificate nor a fingerprint.", remedy=remedy)


def _rewrite(runs: Sequence[Run], is_impact: bool, names: Sequence[str], folder: Path) -> None:
    if is_impact:
        write_again(runs, folder)
    else:
        endings = {Path(name).suffix for name in names if "/" not in name and name != RECEIPT}
        export(runs[0], [format for format in FORMATS if f".{format}" in endings], folder)
