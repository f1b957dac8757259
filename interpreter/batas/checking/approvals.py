"""What stands between the user's files, as they now are, and a run."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from batas.diagnostics import Diagnostic, RuleError
from batas.rulebook.approval.attachments import attachment_faults
from batas.rulebook.library import Library


def approval_faults(library: Library) -> Iterator[Diagnostic]:
    """Seals and rules that cannot be read at all are reported by `Library.check`."""
    for folder in dict.fromkeys(source.folder for source in library.sources if not source.shipped):
        with suppress(RuleError):
            for key, fault in library.edits(folder):
                yield _unsealed_copy(key, fault) if fault.code == "repeated" else fault
            yield from attachment_faults(library, folder)
    for regulation in library.regulations:
        with suppress(RuleError):
            yield from (replace(fault, severity="warning") for fault in library.unsigned(regulation))


def _unsealed_copy(key: str, fault: Diagnostic) -> Diagnostic:
    message = (
        f"Your `{key}` is checked as a correction of the shipped file. No run applies it until it is sealed."
    )
    return replace(fault, code="unsealed-correction", message=message, severity="warning")
