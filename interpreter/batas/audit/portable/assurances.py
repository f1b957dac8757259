"""What checking sent results has shown, and what it has not."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from batas.audit.portable.file_checks import RECEIPT_ONLY, RECOMPUTED, RECORD, TABLES_ONLY, is_result
from batas.diagnostics import Diagnostic, listed
from batas.rulebook.approval.local_files import Approval, LocalFile, local_text
from batas.terminal import counted, definitions, wrapped

_MOST_WARNINGS = 8
_GROUNDS = {
    RECOMPUTED: "Computed again, and the same",
    RECORD: "As the run's record has them",
    TABLES_ONLY: "The same, in their tables' values",
    RECEIPT_ONLY: "Only as the receipt lists them",
}


@dataclass(frozen=True)
class SentRun:
    run: str
    calculation: str
    by: str
    at: str
    engine: str
    # `baseline` or `alternative`, for one of an impact.
    side: str
    # Whether the ledger at hand has this very record.
    is_in_ledger: bool
    is_recomputed: bool = False
    # The titles of the instruments behind it, once it has been computed again.
    law: tuple[str, ...] = ()
    local: tuple[LocalFile, ...] = ()
    # The rule files that were not at hand.
    unseen: tuple[str, ...] = ()
    # Those that are not the default, as the command takes them.
    options: str = ""
    # As its record has them.
    warnings: tuple[Diagnostic, ...] = ()

    def __str__(self) -> str:
        warned = [each for each in self.warnings if each.severity == "warning" and not each.is_caveat]
        rows = [
            ("recorded", f"by {self.by} at {self.at}, with {self.engine}"),
            (
                "figures",
                "computed again from its rules and inputs" if self.is_recomputed else "NOT computed again",
            ),
            ("options", self.options),
            ("law", "; ".join(self.law)),
            (
                "rules",
                "NOT checked"
                if self.unseen
                else "as batas ships them" + ", but for the local files" * bool(self.local),
            ),
            ("ledger", "the one here has this run" if self.is_in_ledger else "none here has this run"),
            *(("it warned", f"[{each.code}] {each.message}") for each in warned[:_MOST_WARNINGS]),
            (
                "also noted",
                ", ".join(
                    dict.fromkeys(each.code for each in self.warnings if each not in warned[:_MOST_WARNINGS])
                ),
            ),
        ]
        title = f"Run {self.run} of {self.calculation}" + f", the {self.side}" * bool(self.side)
        return "\n\n".join(
            filter(None, [f"{title}\n{definitions([row for row in rows if row[1]])}", local_text(self.local)])
        )


@dataclass(frozen=True)
class Assurance:
    """Nothing was found altered. `files` has what each was held against."""

    runs: tuple[SentRun, ...]
    files: Mapping[str, str]
    # Of the proof as a whole.
    signature: Approval | None
    warnings: tuple[Diagnostic, ...]

    @property
    def is_recomputed(self) -> bool:
        return bool(self.runs) and all(run.is_recomputed for run in self.runs)

    def __str__(self) -> str:
        heading = "Verified: no alteration was found, and the run gives these figures."
        if not self.is_recomputed:
            heading = "Partly verified: no alteration was found, but the figures were not computed again."
        elif partly := [name for name, each in self.files.items() if each != RECOMPUTED and is_result(name)]:
            heading = wrapped(
                "Partly verified: no alteration was found, and the run gives these tables. "
                f"But not all that is in {listed(partly)} could be checked."
            )
        files = [(words, self._named(ground)) for ground, words in _GROUNDS.items() if self._named(ground)]
        parts = [heading, *map(str, self.runs), f"Files\n{definitions(files)}" * bool(files), *self._limits()]
        return "\n\n".join(filter(None, parts))

    def _named(self, ground: str) -> str:
        names = [name for name, each in self.files.items() if each == ground and name != "README.txt"]
        rules = [name for name in names if name.startswith("rules/")]
        others = [name for name in names if not name.startswith("rules/")]
        return listed([counted(len(rules), "rule file")] * bool(rules) + others, most=12)

    def _limits(self) -> Iterator[str]:
        origin = "Nothing here shows who made the run: compare its id with one that you had from its office."
        if self.signature:
            yield wrapped(f"The proof is {self.signature.signed}.")
        is_vouched = (self.signature and self.signature.trusted_as) or all(
            run.is_in_ledger for run in self.runs
        )
        limits = "This does not show that the inputs are true, or that the rules match the law."
        yield wrapped(limits if is_vouched else f"{limits} {origin}")
