"""The derivation of one figure, as a tree."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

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

    @isolated
    def to_dict(self) -> dict[str, Any]:
        """Ready for `json.dumps`."""
        plain = {field.name: getattr(self, field.name) for field in fields(self)}
        return plain | {"parts": [part.to_dict() for part in self.parts]}

    @isolated
    def __str__(self) -> str:
        return "\n".join(self._lines("", ""))

    def _lines(self, first: str, rest: str) -> Iterator[str]:
        source = f"  ({self.place})" if self.kind == "input" and self.place else ""
        yield f"{first}{self.name}{f' [{self.key}]' if self.key else ''} = {self.value}{source}"
        authority = "; ".join(filter(None, (self.cite, self.version)))
        formulas = [
            f"= {text}" for text in dict.fromkeys((self.formula, self.working)) if text and text != self.value
        ]
        for detail in filter(None, (self.means, *formulas, self.note, authority)):
            yield f"{rest}{'│ ' if self.parts else '  '}  {detail}"
        for position, part in enumerate(self.parts, 1):
            is_last = position == len(self.parts)
            yield from part._lines(rest + ("└─ " if is_last else "├─ "), rest + ("   " if is_last else "│  "))
