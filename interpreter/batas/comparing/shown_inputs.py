"""The inputs of an example, under the names and in the spelling that `evaluate` reads."""

from collections.abc import Iterator
from fractions import Fraction

from batas.columns.column import NoValue
from batas.comparing.pairs import Pair
from batas.comparing.trials import RowOutcome
from batas.engine.plain import can_be_given, name_of
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.language.units import Unit
from batas.language.wording import show_value
from batas.operations import operation_of

_NOT_VALUES = (Kind.LIST, Kind.BRACKETS)
_NO_VALUE = {NoValue.UNKNOWN: "unknown", NoValue.MISSING: "missing", NoValue.FAILED: "refused"}


def inputs_of(pair: Pair) -> Iterator[Node]:
    """A rule that is one formula on both sides is followed down to its own inputs."""
    pending, seen = [pair.new, pair.old], set[str]()
    while pending:
        node = pending.pop()
        if node.op == "rule" and (node.type.kind in _NOT_VALUES or pair.is_its_formula(node.value)):
            pending += [] if node.value in seen else [pair.rules[node.value].formula]
            seen.add(node.value)
        elif node.children and not operation_of(node).looks_across:
            pending += reversed(node.children)
        elif (
            node.op != "literal"
            and node.type.kind not in _NOT_VALUES
            and input_name(node) != _NO_VALUE[NoValue.UNKNOWN]
        ):
            yield node


def input_name(node: Node, rule: str = "") -> str:
    if node.op == "length":
        return f"duration({node.value})"
    return name_of(node, rule) if can_be_given(node) else str(node.value or node.op)


def is_table(node: Node) -> bool:
    return bool(node.table == node.value)


def input_text(value: RowOutcome, node: Node, unit: Unit) -> str:
    """Exact, and with no commas."""
    if is_table(node):
        return str(not isinstance(value, NoValue)).lower()
    text = outcome_text(value, node.type, unit)
    if not isinstance(value, Fraction):
        return text
    return f"{value / unit.factor} {unit.name}".strip() if "…" in text else text.replace(",", "")


def outcome_text(value: RowOutcome, type: Type, unit: Unit) -> str:
    return _NO_VALUE[value] if isinstance(value, NoValue) else show_value(value, type, unit)
