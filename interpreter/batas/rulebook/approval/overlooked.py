"""Rule files that lie close to a run, and are not among its law."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from batas.diagnostics import Diagnostic, Error, Place
from batas.rulebook.approval.office import Office, offices_around
from batas.rulebook.loading.documents import read_text
from batas.rulebook.loading.folders import EXAMPLES, MOST_FILES, is_rule_file
from batas.terminal import command_line

# A file with such a name is not meant to apply.
_PUT_ASIDE = re.compile(r"(?i)^[.~]|~$|\.(bak|old|orig|off|pdf|json|md|html)$")


@dataclass(frozen=True)
class Workplace:
    """Where some rules were loaded from. `is_chosen` if the user has said which office, or that none."""

    office: Office | None = None
    roots: Sequence[Path] = ()
    is_chosen: bool = True

    def other_offices(self, paths: Iterable[Path]) -> Iterator[Diagnostic]:
        """Whoever reads or writes in an office's folder most likely means its rules."""
        applied, found, seen = {root.resolve() for root in self.roots}, dict[Path, Office](), set[Path]()
        outer = [self.office.folder.resolve().parent] if self.office else []
        for path in () if self.is_chosen else (*paths, *outer):
            with suppress(Error, OSError, ValueError):
                if (folder := path if path.is_dir() else path.parent) not in seen:
                    seen.add(folder)
                    found |= {office.folder: office for office in islice(offices_around(folder), 1)}
        for office in found.values():
            if not applied.issuperset(each.resolve() for each in office.rules):
                message = f"This run uses files in the office `{office.folder}`, but not that office's rules."
                remedy = f"Work from that folder, or add `{command_line('--rules', office.folder)}`."
                yield _left_out(message, office.settings, remedy)

    def misplaced_instruments(self, regulation: str) -> Iterator[Diagnostic]:
        """Those that were saved with another ending, among the examples, or beside the folder of rules."""
        applied = [folder for root in self.roots for folder in (root, root / regulation)]
        applied += (each for root in self.roots for each in sorted((root / regulation).glob("[!.~]*/")))
        others = [root / regulation / EXAMPLES for root in self.roots]
        beside = (self.office.folder, self.office.folder / regulation) if self.office else ()
        others += (each for each in beside if each not in applied)
        found = [path for path in _files(applied) if not is_rule_file(path)]
        found += filter(is_rule_file, _files(others))
        for path in filter(_is_instrument, found):
            message = "This looks like an instrument, but with this name and place it does not apply."
            yield _left_out(
                message, path, "Save it as REGULATION/NAME.yaml in a folder of rules, or move it away."
            )


def _left_out(message: str, path: Path, remedy: str) -> Diagnostic:
    return Diagnostic("rules-left-out", message, (Place(str(path)),), remedy, severity="warning")


def _files(folders: Iterable[Path]) -> Iterator[Path]:
    for folder in folders:
        with suppress(OSError):
            paths = sorted(path for path in folder.iterdir() if not _PUT_ASIDE.search(path.name))
            yield from filter(Path.is_file, paths[:MOST_FILES])


def _is_instrument(path: Path) -> bool:
    try:
        text = read_text(path)
    except Error:
        return False
    return all(re.search(f"(?m)^{key}:", text) for key in ("format", "instrument"))
