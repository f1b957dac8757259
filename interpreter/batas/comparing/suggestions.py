"""Inputs on which z3 expects two formulas to differ, as plain as they can be made."""

from collections.abc import Iterator, Mapping
from math import ceil, floor
from typing import Any

from batas.columns.column import NoValue
from batas.comparing.input_variables import field_of, held_value, rows_are_whole
from batas.comparing.made_up_tables import Hints, ordinary_values
from batas.comparing.pairs import Pair
from batas.comparing.proofs import difference
from batas.comparing.solving import Question
from batas.comparing.translation import Translation, Variable
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.operations.algebra import Term
from batas.rulebook.model import Program

_PLACES = (0, 1, 2, 3, 4, 6, 9, 12)


def suggested(pair: Pair, law: Program, using: Mapping[str, str]) -> Hints | None:
    """None if there are none, and empty if z3 cannot tell.

    They are only hints: here a figure from other rows is free, and in tables it is not.
    """

    def formula_of(node: Node) -> Node | None:
        rule = law.rules[using.get(node.value, node.value)]
        return None if rule.latches else rule.formula

    translation = Translation(formula_of)
    differs = difference(translation, pair, pair.old, pair.new)
    variables = list(translation.variables.values())
    declared = [fact for each in variables for fact in _declared(translation, each, law)]
    question = Question(differs, *translation.facts, *declared, *rows_are_whole(variables, law))
    if not (answer := question.can_hold()):
        return {} if answer is None else None
    # An optional cell is the likeliest thing to be absent, so it is the last to be wished for.
    for each in sorted(
        variables, key=lambda each: bool((field := field_of(each.node, law)) and field.optional)
    ):
        question.prefer(each.value.is_known) or question.prefer(~each.value.lacks(NoValue.FAILED))
    for each in variables:
        for values in _plainer(question, each, pair):
            if question.prefer(translation.is_among(each.value.term, values)):
                question.prefer(translation.is_among(each.value.term, [question.value(each.value.term)]))
                break
    return {each.node: held_value(question, translation, each) for each in variables}


def _declared(translation: Translation, variable: Variable, law: Program) -> Iterator[Term]:
    node, value, field = variable.node, variable.value, field_of(variable.node, law)
    is_whole = field.kind is Kind.WHOLE if field else node.op == "index" and node.type.kind is Kind.NUMBER
    if is_whole or node.type.kind in TEMPORAL:
        count = value.term / translation.constant(field.unit.factor if field else 1)
        yield translation.floor(count) == count
    if field:
        yield value.is_known | value.lacks(NoValue.MISSING)
        if field.default and not field.optional:
            yield value.is_known
        if field.minimum is not None:
            yield value.term >= translation.constant(field.minimum)
        if field.maximum is not None:
            yield value.term <= translation.constant(field.maximum)


def _plainer(question: Question, variable: Variable, pair: Pair) -> Iterator[list[Any]]:
    """Sets of values, from the plainest: round figures, then ever more places around z3's own choice."""
    node = variable.node
    if node.type.kind not in (Kind.NUMBER, *TEMPORAL):
        return
    unit = node.shown_unit(pair.after.program.units)
    ordinary = ordinary_values(node.type, unit, pair.after.start)
    yield from (ordinary[:1], ordinary)
    for places in _PLACES if node.type.kind is Kind.NUMBER else ():
        step = unit.factor / 10**places
        count = question.value(variable.value.term) / step
        near = [whole * step for whole in (floor(count), ceil(count), 1 - floor(count), -floor(count), 0)]
        yield from ([each for each in near if each > 0], near)
