"""What a rule file says beside the formulas of its cases, brackets and terms. Each is a node's `value`."""

from dataclasses import dataclass, field
from fractions import Fraction

from batas.language.units import Unit

# Operations that a file's keys make. With a space in it, no such name can be a shared formula's.
CASE_TABLE, BRACKET_TABLE, LOCAL_TERM = "case table", "bracket table", "local term"


@dataclass(frozen=True)
class CaseRow:
    # What `case_of` gives: its label, or else its citation, or else its place in the list.
    name: str
    label: str = field(default="", compare=False)
    cite: str = field(default="", compare=False)


@dataclass(frozen=True)
class CaseList:
    """The node's `args` are each row's condition and outcome, and then the outcome of any `otherwise`."""

    rows: tuple[CaseRow, ...]
    # Whether the first case that holds applies. If not, only one may hold.
    is_ordered: bool
    has_otherwise: bool

    def title(self, position: int) -> str:
        """Such as `case 2 (second band, Section 2(b))`."""
        row, is_last = self.rows[position], self.has_otherwise and position == len(self.rows) - 1
        about = ", ".join(filter(None, (row.label, row.cite)))
        return ("`otherwise`" if is_last else f"case {position + 1}") + f" ({about})" * bool(about)


@dataclass(frozen=True)
class Bracket:
    """A table's `value` has these from the lowest up, and its `args` have their values."""

    # In base units, or a count of time. None for the rest.
    bound: Fraction | int | None
    includes_bound: bool
    # What `bracket_label` gives: its label, or else its bound as written.
    name: str
    written: str = field(default="", compare=False)
    label: str = field(default="", compare=False)
    cite: str = field(default="", compare=False)
    unit: Unit | None = field(default=None, compare=False)

    @property
    def edge(self) -> tuple[bool, Fraction | int, bool]:
        """The same for every spelling of a bound, and in the order of the brackets."""
        return self.bound is None, self.bound or 0, self.includes_bound


@dataclass(frozen=True)
class TermName:
    name: str
    means: str = ""
    cite: str = ""
