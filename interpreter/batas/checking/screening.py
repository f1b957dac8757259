"""Which chains of `if` are worth the prover's time. Most test unrelated things, and cannot hide a case."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from batas.checking.chains import Chain
from batas.language.annotations import LOCAL_TERM
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.operations import operation_of
from batas.rulebook.changes import fingerprint
from batas.rulebook.model import Program, Rule

# In a chain of `if`, a rule with more operations behind it than this is taken as an input.
MOST_OPERATIONS = 40
# The range of each part of a date or time.
CALENDAR_PARTS = {
    "month_number": (1, 12),
    "day_number": (1, 31),
    "weekday_number": (1, 7),
    "hour_of": (0, 23),
    "year_of": (1, 9999),
}
ORDERINGS = ("<", "<=", ">", ">=")
_JOINS = ("and", "or", "not", "formula", LOCAL_TERM)


def is_small(rule: Rule, program: Program) -> bool:
    return not any(islice(program.reached((rule.formula,)), MOST_OPERATIONS, None))


def needs_proof(chain: Chain, program: Program) -> bool:
    """Whether two of its tests are of one thing, or a test is at or past the bounds of its input."""
    if chain.cases:
        return True
    own = [test for condition in chain.conditions for test in _tests(condition, program)]
    around = {
        each
        for condition, _ in chain.path
        for test in _tests(condition, program)
        for each in _subjects(test, program)
    }
    counts = Counter(each for test in own for each in set(_subjects(test, program)))
    return any(count > 1 or each in around for each, count in counts.items()) or any(
        _is_at_bounds(test, program) for test in own
    )


def _tests(node: Node, program: Program) -> Iterator[Node]:
    if node.op in _JOINS:
        for part in node.args:
            yield from _tests(part, program)
    elif node.op == "rule" and not (rule := program.rules[node.value]).latches and is_small(rule, program):
        yield from _tests(rule.formula, program)
    else:
        yield node


def _subjects(node: Node, program: Program) -> Iterator[object]:
    if node.op == "rule" and is_small(rule := program.rules[node.value], program) and not rule.latches:
        yield from _subjects(rule.formula, program)
    elif node.op == "rule" or operation_of(node).looks_across or (not node.args and node.op != "literal"):
        yield fingerprint(node)
    else:
        for part in node.args:
            yield from _subjects(part, program)


def _is_at_bounds(test: Node, program: Program) -> bool:
    if test.op not in (*ORDERINGS, "=") or test.args[0].type.kind not in (Kind.NUMBER, *TEMPORAL):
        return False
    for quantity, bound in (test.args, test.args[::-1]):
        while bound.op == "rule" and program.rules[bound.value].is_parameter:
            bound = program.rules[bound.value].formula
        if list(_subjects(bound, program)):
            continue
        if quantity.op in CALENDAR_PARTS:
            ends: tuple[object, object] = CALENDAR_PARTS[quantity.op]
        elif quantity.op == "column":
            field = next(
                each for each in program.tables[quantity.table].columns if each.name == quantity.value[1]
            )
            ends = field.minimum, field.maximum
        else:
            continue
        if bound.op != "literal":
            return ends != (None, None)
        return _is_settled(test.op, quantity is test.args[0], bound.value, *ends)
    return False


def _is_settled(op: str, is_on_left: bool, bound: Any, least: Any, most: Any) -> bool:
    """`x > 0` can go either way for an `x` of at least 0, but `x >= 0` cannot."""
    splits_above = (op in (">", "<=")) == is_on_left
    if least is not None and (bound < least or (bound == least and op != "=" and not splits_above)):
        return True
    return most is not None and (bound > most or (bound == most and op != "=" and splits_above))
