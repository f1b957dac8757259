"""The one way in which faults, warnings and notes are reported."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, Self

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Place:
    """A spot in a rule file or data file. Lines and columns count from 1; 0 is not known."""

    file: str
    line: int = 0
    column: int = 0
    width: int = 1
    text: str = field(default="", compare=False, repr=False)
    # A sheet's column, such as `C`, where one line holds several rows of a table.
    letters: str = ""

    def __str__(self) -> str:
        line = f"{self.file}, line {self.line}" if self.line else self.file
        return f"{line}, column {self.letters}" if self.letters else line

    def excerpt(self) -> list[str]:
        """The line itself, with a caret under the spot."""
        if not self.text:
            return []
        skipped = max(0, self.column - 80)
        shown = self.text[skipped : skipped + 160]
        lines = [f"{self.line:>5} | {shown}"]
        if self.column:
            indent = self.column - 1 - skipped
            lines.append("      | " + " " * indent + "^" * max(1, min(self.width, len(shown) - indent)))
        return lines


@dataclass(frozen=True)
class Diagnostic:
    """What is wrong or worth knowing, where, and what to do about it."""

    code: str
    message: str
    places: tuple[Place, ...] = ()
    remedy: str = ""
    cite: str = ""
    severity: Severity = "error"
    # True of every such run, however good its data. Summaries give it one line, under the law applied.
    is_caveat: bool = False

    def __str__(self) -> str:
        lines = [f"{self.severity}[{self.code}]: {self.message}"]
        for place in self.places:
            lines += [f"  --> {place}", *place.excerpt()]
        if self.cite:
            lines.append(f"  see: {self.cite}")
        if self.remedy:
            lines.append(f"  fix: {self.remedy}")
        return "\n".join(lines)


class Error(Exception):
    """The root of every error that batas raises. `diagnostics` holds each fault found."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    @classmethod
    def of(cls, code: str, message: str, *places: Place | None, remedy: str = "", cite: str = "") -> Self:
        return cls(Diagnostic(code, message, tuple(place for place in places if place), remedy, cite))

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class RuleError(Error):
    """The rule files were refused."""


class DataError(Error):
    """The data were refused, or no rule is in force for them."""


class UsageError(Error):
    """The request itself is wrong: an unknown name, or a malformed option."""


def suggest(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A remedy for a misspelt name: the nearest known one, or else a short list."""
    from difflib import get_close_matches

    by_lower_case = {candidate.lower(): candidate for candidate in known}
    if near := get_close_matches(name.lower()[:100], by_lower_case, n=1, cutoff=0.7):
        return f"Did you mean `{by_lower_case[near[0]]}`?"
    if otherwise or not by_lower_case:
        return otherwise
    return f"Use one of: {listed(sorted(by_lower_case.values()), most=20)}."


def listed(items: Iterable[object], most: int = 5) -> str:
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more
