"""Checking results that someone has sent: their hashes, their seals and, with the inputs, their figures."""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from batas.audit.builds import engine_change, engine_name, is_this_code
from batas.audit.disclosure import local_at_most
from batas.audit.evidence import file_name, located
from batas.audit.portable.assurances import Assurance, SentRun
from batas.audit.portable.at_hand import AtHand
from batas.audit.portable.file_checks import FileChecks
from batas.audit.portable.proof_layout import SIGNATURE, signed_part
from batas.audit.portable.sent_holidays import other_holidays
from batas.audit.portable.table_files import UNREADABLE
from batas.audit.portable.unpacking import Parcel, opened
from batas.audit.recording import Run
from batas.audit.records import library_of, options_text, warning_from
from batas.audit.replay import OF_OTHER_RULES, OTHER_WARNINGS, InputCopies, input_copies, reproduced
from batas.audit.store import RunRecord, Store, content_hash, record_text
from batas.diagnostics import DataError, Diagnostic, Error, Place, listed
from batas.rulebook.approval.certificates import verified
from batas.rulebook.approval.local_files import Approval
from batas.rulebook.approval.office import Trust
from batas.rulebook.library import Library
from batas.tables.locks import Scratch
from batas.tables.writing.staging import RECEIPT, file_hash

# Writes the results of these runs into a folder, in whichever formats the named files are.
Rewriter = Callable[[Sequence[Run], bool, Sequence[str], Path], None]
_DISTRUST = "Do not rely on these results. Ask the sender for `batas audit export` of the run."


@dataclass(frozen=True)
class Recipient:
    """What the one who checks has of their own. With `trust.is_required`, only its signers will do."""

    library: Library
    trust: Trust
    data: Sequence[Path]
    ledger: Store | None
    is_ledger_named: bool


def verify_sent(path: Path, recipient: Recipient, rewrite: Rewriter) -> Assurance:
    """Raises `DataError` with everything that was found to be altered."""
    with opened(path) as parcel:
        try:
            return _Inspection(parcel, recipient).assurance(rewrite)
        except (*UNREADABLE, AttributeError, ArithmeticError, LookupError) as error:
            message = f"The receipt holds something that batas never writes: {str(error)[:200]}."
            raise DataError.of("receipt", message, parcel.place(RECEIPT), remedy=_DISTRUST) from None


class _Inspection:
    def __init__(self, parcel: Parcel, recipient: Recipient) -> None:
        self.parcel, self.recipient = parcel, recipient
        self.found: list[Diagnostic] = []
        self.files = FileChecks(parcel)
        self.replayed: list[tuple[Run, InputCopies]] = []

    def assurance(self, rewrite: Rewriter) -> Assurance:
        receipt = self.parcel.receipt
        is_impact = "impact" in receipt and not receipt["run"]
        sides = (
            dict(sorted(receipt.get("runs", {}).items(), reverse=True))
            if is_impact
            else {"": receipt}
            if receipt["run"]
            else {}
        )
        self.files.against_receipt()
        runs = tuple(self._run(side, sent) for side, sent in sides.items())
        if not runs and (self.recipient.is_ledger_named or "outputs" in receipt.get("record", {})):
            self._fault("unknown-run", "The receipt names no run, so no ledger can have it.")
        elif not runs:
            message = "No ledger recorded this run, so nothing but the receipt vouches for these files."
            remedy = "Whoever can alter a file can alter the receipt. Ask for a recorded run."
            self._note("not-recorded", message, remedy)
        elif len(self.replayed) == len(runs):
            with closing(Scratch()) as scratch:
                rewrite([run for run, _ in self.replayed], is_impact, list(self.parcel.files), scratch.path)
                self.files.against_afresh(
                    scratch.path, all(is_this_code(each["record"]) for each in sides.values())
                )
        signed = self._signature()
        self._check_signers(runs, signed)
        found = [*self.files.findings(), *self.found]
        if faults := [each for each in found if each.severity == "error"]:
            raise DataError(*dict.fromkeys(faults))
        return Assurance(runs, dict(sorted(self.files.grounds.items())), signed, tuple(dict.fromkeys(found)))

    def _note(self, code: str, message: str, remedy: str = "") -> None:
        self.found.append(Diagnostic(code, message, remedy=remedy, severity="warning"))

    def _fault(self, code: str, message: str, place: Place | None = None, remedy: str = _DISTRUST) -> None:
        self.found.append(Diagnostic(code, message, (place or self.parcel.place(RECEIPT),), remedy))

    def _run(self, side: str, sent: Mapping[str, Any]) -> SentRun:
        body, record = sent["record"], RunRecord(sent["hash"], sent["record"])
        if content_hash(record_text(body).encode()) != record.hash or sent["run"] != record.id:
            self._fault(
                "altered", f"The record of run {sent['run']} has been altered: it does not have its hash."
            )
            raise DataError(
                *(each for each in (*self.files.findings(), *self.found) if each.severity == "error")
            )
        if not side:
            self.files.against_record(body)
        store = self._ledger_with(record)
        engine = engine_name(body["engine"], body.get("build", {}).get("sha256"))
        found = SentRun(record.id, body["calculation"], body["by"], body["at"], engine, side, bool(store))
        warnings = list(map(warning_from, body["warnings"]))
        found = replace(found, options=options_text(body), warnings=tuple(warnings))
        for each in (each for each in warnings if each.code in OF_OTHER_RULES):
            self._note(
                each.code,
                f"When run {record.id} was made, batas warned: {each.message}",
                "Ask the sender why.",
            )
        at_hand = AtHand(self.parcel, sent, self.recipient.library, store, self.recipient.data)
        sources, lacking = at_hand.sources()
        if lacking:
            remedy = (
                "Give their folder with --rules, upgrade batas, or ask for `batas audit export` of the run."
            )
            message = f"No seal was checked and nothing computed, for want of {listed(lacking)}."
            self._note("not-recomputed", message, remedy)
            return replace(found, unseen=tuple(lacking))
        try:
            self.found += at_hand.false_claims(sources, is_this_code(body))
            library = library_of(body, sources)
            # Whom the sender trusts is only the sender's word.
            judged = Library(sources, as_edited=library.as_edited, trust=self.recipient.trust)
            found = replace(found, local=local_at_most(judged, body))
            if self._has_inputs(at_hand, body):
                copies = input_copies(at_hand, record)
                self.replayed.append((run := reproduced(library, record, copies), copies))
                self._compare_accounts(run, body)
                self.found += other_holidays(run, body)
                law = tuple(each.title for each in run.outcome.provenance.versions)
                found = replace(found, is_recomputed=True, law=law)
        except Error as error:
            self.found += error.diagnostics
        return found

    def _ledger_with(self, record: RunRecord) -> Store | None:
        store, is_named = self.recipient.ledger, self.recipient.is_ledger_named
        try:
            if store and (is_named or store.exists()) and store.find(record.hash):
                return store
        except Error as error:
            if is_named and error.diagnostics[0].code != "unknown-run":
                raise
        if store and is_named:
            self._fault("unknown-run", f"The ledger has no run {record.id}.", Place(str(store.path)))
        return None

    def _has_inputs(self, at_hand: AtHand, body: Mapping[str, Any]) -> bool:
        lacking = []
        for table, entry in (
            (table, entry) for table, entries in body["inputs"].items() for entry in entries
        ):
            name = file_name(entry) if "file" in entry else f"table {table}"
            is_given = any(path.name == name and file_hash(path) == entry["sha256"] for path in at_hand.named)
            for path in (path for path in at_hand.named if path.name == name and not is_given):
                self._fault("altered", f"This is not the `{name}` that the run read.", Place(str(path)))
            if located(at_hand, entry) is None:
                others = [str(path) for path in at_hand.nearby(entry) if path.is_file()]
                lacking.append(f"{name} (`{others[0]}` is another file)" if others else name)
        if lacking:
            names = listed(dict.fromkeys(lacking))
            message = f"Nothing was computed again, since these inputs are not at hand: {names}."
            self._note("not-recomputed", message, "Name them, or their folder, with --data.")
        return not lacking

    def _compare_accounts(self, run: Run, body: Mapping[str, Any]) -> None:
        """What a record says of its law and warnings is no truer than the rest, unless it comes out again."""
        others = [each for each in run.warnings if each.code == OTHER_WARNINGS]
        # A copy of an input may draw fewer warnings than it did, or other words. It draws no new kind.
        hidden = {each.code for each in run.outcome.warnings} - {each["code"] for each in body["warnings"]}
        is_false = hidden and not engine_change(body)
        self.found += (replace(each, severity="error") if is_false else each for each in others)
        now = json.loads(json.dumps(run.description()))
        for key in ("versions", "readings", "local", "used") if is_this_code(body) else ():
            if now[key] != body.get(key):
                self._fault("altered", f"What the record gives under `{key}` is not what its rules give.")

    def _signature(self) -> Approval | None:
        if not (path := self.parcel.files.get(SIGNATURE)) or "proof" not in self.parcel.receipt:
            return None
        try:
            with path.open("rb") as file:
                stated = json.loads(file.read(1 << 20))
            message = signed_part(self.parcel.files[RECEIPT].read_bytes())
            signer = verified(message, stated["certificate"], stated["signature"])
        except (*UNREADABLE, KeyError):
            signer = None
        if not signer:
            message_text = "The proof's signature does not match its receipt, so one of them was altered."
            self._fault("bad-signature", message_text, self.parcel.place(SIGNATURE))
            return None
        return Approval(
            "", "", signer.name, signer.fingerprint, self.recipient.trust.signers.get(signer.fingerprint, "")
        )

    def _check_signers(self, runs: Sequence[SentRun], signed: Approval | None) -> None:
        """A trusted signature on the proof covers all of it. Without one, each local file needs its own."""
        if not self.recipient.trust.is_required or (signed and signed.trusted_as):
            return
        local = [each for run in runs for each in run.local]
        lacking = [each.file for each in local if not any(one.trusted_as for one in each.approvals)]
        if (lacking := lacking + [key for run in runs for key in run.unseen]) or not local:
            rest = (
                f", nor {listed(f'`{key}`' for key in lacking)}"
                if lacking
                else ", and it has no local rule file"
            )
            self._fault("unsigned", f"None of the signers that you name has signed this proof{rest}.")
        else:
            message = "Your signers approved the rules. None of them has signed the run or its inputs."
            self._note("unsigned", message, "Ask for `batas audit export RUN --sign KEY.p12`.")
