"""What stands inside a rounding with a power in it, whose value need not be a fraction.

Each row is enclosed between two decimals. If they round alike, that is the answer. If not, exact arithmetic
on roots finds a true tie or a fault, and more digits settle the rest.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import Any, TypeAlias

from batas.columns.column import Column, NoValue
from batas.columns.enclosures import Enclosure, Unsettled
from batas.columns.exact import Exact
from batas.columns.lazy_polars import pl
from batas.columns.rows import Rows
from batas.columns.surds import DIGITS, Surd, Undefined
from batas.language.annotations import LOCAL_TERM
from batas.language.tree import Node
from batas.operations.context import Basis, Context

# The `value` of a power whose result goes into a rounding.
ROUNDED = "rounded"

# An exact part in one row: a top and a bottom, a truth, or why it has no value.
Cell: TypeAlias = tuple[int, int] | bool | NoValue
Cells = Callable[[Node], Callable[[int], Cell]]
# Makes an `Enclosure` or a `Surd` from a top and a bottom.
Maker = Callable[[int, int], Any]
Working = Callable[[int, Maker], Any]

_ARITHMETIC: Mapping[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "minus": operator.neg,
    "abs": abs,
    "max": lambda *values: reduce(lambda best, rival: best.greater(rival), values),
    "min": lambda *values: reduce(lambda best, rival: -(-best).greater(-rival), values),
    "formula": lambda value: value,
    LOCAL_TERM: lambda value: value,
}
_ENCLOSING = [partial(Enclosure.of, digits=digits) for digits in DIGITS]
_QUICKEST_FIRST: Sequence[Maker] = (_ENCLOSING[0], Surd.of, *_ENCLOSING[1:])
_CLOSEST_FIRST: Sequence[Maker] = (Surd.of, _ENCLOSING[-1])


def passed_on(node: Node) -> range:
    """The positions of the arguments that need not be fractions."""
    passes = not node.over and (node.op in _ARITHMETIC or node.op in ("if", "otherwise"))
    return range(node.op == "if", len(node.args)) if passes else range(0)


def is_real(node: Node) -> bool:
    """Whether a power that is yet to be rounded goes into it."""
    return (node.op == "^" and node.value == ROUNDED) or any(is_real(node.args[at]) for at in passed_on(node))


def _working(node: Node, cells: Cells) -> Working:
    if not is_real(node):
        cell = cells(node)
        return lambda row, make: make(*found) if isinstance(found := cell(row), tuple) else found
    parts = [_working(arg, cells) for arg in node.args]

    def chosen(row: int, make: Maker) -> Any:
        holds = parts[0](row, make)
        return holds if isinstance(holds, NoValue) else parts[1 if holds else 2](row, make)

    def first_given(row: int, make: Maker) -> Any:
        first = parts[0](row, make)
        return parts[1](row, make) if first is NoValue.UNKNOWN or first is NoValue.MISSING else first

    if node.op in ("if", "otherwise"):
        return chosen if node.op == "if" else first_given
    return _applying(_ARITHMETIC[node.op], parts)


def _applying(apply: Callable[..., Any], parts: Sequence[Working]) -> Working:
    def applied(row: int, make: Maker) -> Any:
        values = [part(row, make) for part in parts]
        if NoValue in map(type, values):
            return max(value for value in values if isinstance(value, NoValue))
        return apply(*values)

    return applied


def _settled(working: Working, makers: Sequence[Maker], row: int) -> Any:
    for make in makers:
        try:
            return working(row, make)
        except Unsettled:
            continue
        except Undefined:
            break
    return NoValue.FAILED


def steps_in(node: Node, cells: Cells) -> Callable[[int], int | NoValue]:
    """For a rounding: how many of its steps the result is, in each row."""
    parts = [_working(arg, cells) for arg in node.args]
    working = _applying(lambda value, step: (value / step).rounded(node.op), parts)
    return partial(_settled, working, _QUICKEST_FIRST)


def estimates(node: Node, cells: Cells) -> Callable[[int], Fraction | NoValue]:
    """Exact where the value is a fraction. No result rests on this: it is for tracing and explaining."""
    working = _applying(lambda value: value.estimate(), [_working(node, cells)])
    return partial(_settled, working, _CLOSEST_FIRST)


def in_each_row(
    work: Callable[[Node, Cells], Callable[[int], Any]],
    context: Context,
    node: Node,
    rows: Rows,
    basis: Basis,
) -> Column:
    """A part is evaluated only when some row needs it, as it is in any other formula."""
    lengths = set[int]()

    def cells(part: Node) -> Callable[[int], Cell]:
        held: list[Cell] = []

        def cell(row: int) -> Cell:
            if not held:
                held.extend(_cells(context.evaluate(part, rows, basis)))
                lengths.add(len(held))
            return held[row if len(held) > 1 else 0]

        return cell

    value = work(node, cells)
    found = [value(0)] if rows.height else []
    if lengths != {1}:
        found += map(value, range(1, rows.height))
    return column_of(found)


def _cells(column: Column) -> list[Cell]:
    values: list[Any] = column.values.pairs() if isinstance(column.values, Exact) else column.values.to_list()
    if (reasons := column.reasons()) is None:
        return values
    return [NoValue(why) if value is None else value for value, why in zip(values, reasons, strict=True)]


def column_of(values: Sequence[Fraction | int | NoValue]) -> Column:
    reasons = [int(value) if isinstance(value, NoValue) else None for value in values]
    known = [0 if reason else value for value, reason in zip(values, reasons, strict=True)]
    exact = Exact.ratios([each.numerator for each in known], [each.denominator for each in known])
    return Column(exact).blanked(pl.Series(reasons, dtype=pl.Int8))
