"""The derivation of one figure, as a tree."""

from dataclasses import dataclass, fields
from typing import Any

from batas.explaining.outlines import Outline
from batas.isolation import isolated


@dataclass(frozen=True)
class Explanation:
    """One value and what it came from.

    Every field but `parts` is text, and is empty where it does not apply.
    """

    # `output`, `rule`, `parameter`, `input`, `reading` or `operation`.
    kind: str
    name: str
    key: str
    # With its unit. An ellipsis marks a fraction whose digits go on.
    value: str
    # For a number: the whole fraction, in the same unit, unless it has hundreds of digits.
    exact: str = ""
    means: str = ""
    formula: str = ""
    # The formula with its values put in.
    working: str = ""
    note: str = ""
    cite: str = ""
    # The instrument that set this version, and from when.
    version: str = ""
    # The file and line of a rule or an input cell.
    place: str = ""
    parts: tuple["Explanation", ...] = ()
    # At the top only: the recorded run's id, and who made and approved the user's own files, and why.
    run: str = ""
    local_files: str = ""

    @isolated
    def to_dict(self) -> dict[str, Any]:
        """Ready for `json.dumps`."""
        plain = {field.name: getattr(self, field.name) for field in fields(self)}
        return plain | {"parts": [part.to_dict() for part in self.parts]}

    @isolated
    def outline(self, step: str = "", *, depth: int | None = None) -> str:
        """A screenful, or `depth` levels. Steps that are left closed show a number, which `step` opens."""
        return self._footed(Outline(self).some(step, depth))

    @isolated
    def __str__(self) -> str:
        return self._footed(Outline(self).whole())

    def _footed(self, lines: list[str]) -> str:
        return "\n\n".join(
            filter(None, ["\n".join(lines), self.local_files, self.run and f"From run {self.run}."])
        )
