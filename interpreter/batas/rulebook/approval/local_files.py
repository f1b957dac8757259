"""What every result must say of a rule file that did not come with batas."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from batas.rulebook.approval.certificates import verified
from batas.rulebook.approval.office import Trust
from batas.rulebook.approval.seal_order import of_last_text
from batas.rulebook.approval.seals import AS_SHIPPED, Seal, statement
from batas.terminal import wrapped

HEADING = "Local files"
SHIPPED_FILE, EARLIER_TEXT = "the shipped file", "its earlier text"


@dataclass(frozen=True)
class Approval:
    by: str
    at: str
    # For a signed seal: the name in its certificate, and that certificate's SHA-256.
    signer: str = ""
    fingerprint: str = ""
    # The name under which the office lists that certificate, if it does.
    trusted_as: str = ""

    @property
    def signed(self) -> str:
        if self.trusted_as:
            return f"signed by {self.trusted_as}, a trusted signer"
        if self.fingerprint:
            return f'signed as "{self.signer}" with the unlisted certificate {self.fingerprint[:16]}'
        return "not signed"

    def __str__(self) -> str:
        return f"{self.by} on {self.at[:10]} ({self.signed})"


@dataclass(frozen=True)
class LocalFile:
    """`approvals` are those of the text as it stands, so a file without any is not sealed."""

    file: str
    # What it corrects: `SHIPPED_FILE`, `EARLIER_TEXT` or an instrument's id. Empty for new law.
    corrects: str = ""
    draft: bool = False
    withdrawn: bool = False
    # As `seal --show` numbers it.
    revision: int = 0
    drafter: str = ""
    reason: str = ""
    approvals: tuple[Approval, ...] = ()
    document: str = ""
    document_sha256: str = ""

    @property
    def is_revised(self) -> bool:
        """Whether it stands in the place of another text of the same name."""
        return self.corrects in (SHIPPED_FILE, EARLIER_TEXT)

    @property
    def label(self) -> str:
        """In a few words."""
        kind = "correction" if self.corrects else "draft" if self.draft else "file"
        return ("withdrawn" if self.withdrawn else f"local {kind}") + ", not sealed" * (not self.approvals)

    @property
    def account(self) -> str:
        """Who and why, in sentences."""
        what = (
            "Withdrawn"
            if self.withdrawn
            else f"Local {'draft ' * self.draft}correction of {self.corrects}"
            if self.corrects
            else f"Local {'draft' if self.draft else 'file'}"
        )
        sentences = [
            what + f", revision {self.revision}" * (self.revision > 1),
            self.reason and f"Reason: {self.reason}",
            self.drafter and f"Drafted by {self.drafter}",
            f"Sealed by {'; and by '.join(map(str, self.approvals))}" if self.approvals else "Not sealed",
            self.document and f"Document: {self.document}, SHA-256 {self.document_sha256[:16]}",
        ]
        return " ".join(" ".join(f"{each.rstrip('. ')}." for each in sentences if each).split())

    def __str__(self) -> str:
        return f"{self.file}: {self.account}"


def local_file(
    key: str,
    text: str | None,
    document: Mapping[str, Any],
    seals: Sequence[Seal],
    replaces: bool,
    trust: Trust,
) -> LocalFile:
    """`text` is None for one that is gone. `seals` are its own, in order. `replaces` a shipped file."""
    is_sealed = bool(seals) and (seals[-1].text if seals[-1].sha256 else None) == text
    current = of_last_text(seals) if is_sealed else []
    reasons = [seal.reason for seal in seals if is_sealed and seal.reason not in ("", AS_SHIPPED)]
    is_revised = bool(reasons) or (bool(seals) and not is_sealed)
    stated = document.get("reason") or (document.get("source") if "corrects" in document else "")
    attached = next((seal for seal in reversed(seals) if seal.document), None)
    drafters = (*(seal.drafter for seal in current), "" if replaces else document.get("drafter"))
    return LocalFile(
        key,
        SHIPPED_FILE if replaces else str(document.get("corrects", EARLIER_TEXT * is_revised)),
        document.get("status") == "draft",
        text is None,
        len(seals) - len(current) + 1 if current else 0,
        str(next(filter(None, drafters), "")),
        "; ".join(dict.fromkeys(each.strip().rstrip(".") for each in (stated, *reasons) if each)),
        tuple(approval_of(seal, trust) for seal in current),
        attached.document if attached else "",
        attached.document_sha256 if attached else "",
    )


def approval_of(seal: Seal, trust: Trust) -> Approval:
    signer = verified(statement(seal), seal.certificate, seal.signature) if seal.certificate else None
    if not signer:
        return Approval(seal.by, seal.at)
    return Approval(
        seal.by, seal.at, signer.name, signer.fingerprint, trust.signers.get(signer.fingerprint, "")
    )


def local_file_from(fields: Mapping[str, Any]) -> LocalFile:
    """From a record."""
    return LocalFile(**{**fields, "approvals": tuple(Approval(**each) for each in fields["approvals"])})


def label_of(files: Iterable[LocalFile]) -> str:
    return "; ".join(dict.fromkeys(each.label for each in files))


def tag(label: str) -> str:
    """To follow an instrument's title, or nothing."""
    return label and f" [{label}]"


def accounts_text(files: Iterable[LocalFile]) -> str:
    return "\n".join(f"  {each.file}\n{wrapped(each.account, 6)}" for each in files)


def local_text(files: Iterable[LocalFile]) -> str:
    """A section for a terminal, or nothing."""
    return f"{HEADING}\n{accounts}" if (accounts := accounts_text(files)) else ""
