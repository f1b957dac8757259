"""What an operation's symbolic form is written in. The prover supplies it, and knows no operation itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol

from batas.columns.column import NoValue
from batas.language.tree import Node
from batas.language.types import Kind

# A number or a truth, in terms of the inputs. Numbers take Python's arithmetic and comparisons, and truths
# take `&`, `|`, `~` and `==`. A time is its count, and text is a number that stands for it.
Term = Any


@dataclass(frozen=True)
class Symbolic:
    """A formula's outcome in one row. `term` counts only where it has a value."""

    term: Term
    # For each `NoValue` in order: whether it has no value, for that reason or a worse one.
    reasons: tuple[Term, ...]

    def lacks(self, least: NoValue = NoValue.UNKNOWN) -> Term:
        return self.reasons[least - 1]

    @property
    def is_known(self) -> Term:
        return ~self.lacks()

    def failing(self, where: Term) -> "Symbolic":
        return Symbolic(self.term, tuple(reason | where for reason in self.reasons))


class Algebra(Protocol):
    def value(self, node: Node) -> Symbolic:
        """Of an operand, in the same row."""

    def items(self, node: Node) -> Sequence[Node] | None:
        """Of a list; None if it may have other items than those it shows."""

    def formula_of(self, node: Node) -> Node | None:
        """The formula that may stand for a rule or parameter in this row, if any."""

    def named(self, node: Node) -> Symbolic:
        """A rule or parameter: its formula where that is sound, and otherwise an arbitrary value."""

    def free(self, node: Node, worst: NoValue | None = None) -> Symbolic:
        """An input: any of its choices, or no value for a reason up to `worst`."""

    def arbitrary(self, node: Node, as_written: Sequence[Node] = ()) -> Symbolic:
        """Any outcome, but the same for the same operation on operands that are equal in every row.

        The operands in `as_written` must also be written alike.
        """

    def constant(self, value: Fraction | int | bool | str) -> Term: ...

    def derived(self, term: Term, *operands: Symbolic) -> Symbolic:
        """With no value wherever an operand has none, for the worst of their reasons."""

    def blank(self, kind: Kind, reason: NoValue) -> Symbolic: ...

    def pick(self, condition: Term, chosen: Term, other: Term) -> Term: ...

    def choose(self, condition: Term, chosen: Symbolic, other: Symbolic) -> Symbolic: ...

    def floor(self, number: Term) -> Term: ...
