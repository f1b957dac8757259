"""Between z3's variables and the input cells that they stand for."""

from collections.abc import Iterator
from typing import Any

from batas.comparing.solving import Question
from batas.comparing.translation import Translation, Variable
from batas.language.tree import Node
from batas.language.types import TEMPORAL, Kind
from batas.operations.algebra import Term
from batas.rulebook.model import Program
from batas.rulebook.shapes import Field


def field_of(node: Node, law: Program) -> Field | None:
    columns = law.tables[node.table].columns if node.table else ()
    return next((field for field in columns if (node.table, field.name) == node.value), None)


def rows_are_whole(variables: list[Variable], law: Program) -> Iterator[Term]:
    """A cell that cannot be blank is absent only with its whole row."""
    cells = [(each, field_of(each.node, law)) for each in variables if each.node.table]
    for sure, field in cells:
        if not (field and (field.optional or field.default)):
            for other, its_field in cells:
                # A table of spans has another row at another time.
                is_same_row = (other.node.table, other.node.during) == (sure.node.table, sure.node.during)
                if is_same_row and not (its_field and its_field.default):
                    yield sure.value.is_known | ~other.value.is_known


def held_value(question: Question, translation: Translation, variable: Variable) -> Any:
    if not question.value(variable.value.is_known):
        return None
    kind, found = variable.node.type.kind, question.value(variable.value.term)
    if kind is Kind.TEXT:
        words = dict(enumerate(translation.words))
        others = [
            number
            for each in translation.variables.values()
            if each.node.type.kind is Kind.TEXT and (number := question.value(each.value.term)) not in words
        ]
        spare = (f"M{count}" for count in range(1, len(words) + len(others) + 1))
        names = dict(
            zip(dict.fromkeys(others), (each for each in spare if each not in words.values()), strict=False)
        )
        return names[found] if found in names else words[int(found)]
    return int(found) if kind in TEMPORAL else found
