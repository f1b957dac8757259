"""Proving that two formulas agree for every input, including where they have no value and why."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial

from batas.comparing.pairs import Pair
from batas.comparing.solving import Question
from batas.comparing.translation import Translation
from batas.engine.row_sets import ranges_over_rows
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations import operation_of
from batas.operations.algebra import Term
from batas.rulebook.changes import fingerprint

MOST_QUESTIONS = 40


def proved_same(pair: Pair) -> bool:
    """False says nothing. The names that the formulas use have the same values on both sides."""
    # Only a rule that works within its row has a value for keys that the data lack.
    law = replace(pair.after.program, rules=pair.rules)
    if len({any(map(ranges_over_rows, law.reached((root,)))) for root in (pair.old, pair.new)}) > 1:
        return False
    # Most rewordings need no look into the rules that both sides have, and are easier without.
    names = (node.value for root in (pair.old, pair.new) for node in root.walk() if node.op == "rule")
    depths = (False,) if all(pair.rules[name].is_parameter for name in names) else (False, True)
    return any(_Proof(pair, deep).agree(pair.old, pair.new, elsewhere=False) for deep in depths)


def difference(translation: Translation, pair: Pair, old: Node, new: Node) -> Term:
    outcomes = [translation.value(old), translation.value(new)]
    is_check = pair.is_condition_of_check and new is pair.new
    return translation.differ(*(map(translation.passed, outcomes) if is_check else outcomes))


class _Proof:
    """`elsewhere` is true inside an operation across rows, whose rows are not the one being computed."""

    def __init__(self, pair: Pair, deep: bool) -> None:
        self._pair, self._deep = pair, deep
        self._answers: dict[Hashable, bool] = {}

    def agree(self, old: Node, new: Node, elsewhere: bool) -> bool:
        key = (fingerprint(old), fingerprint(new), elsewhere)
        if key not in self._answers and len(self._answers) < MOST_QUESTIONS:
            self._answers[key] = False
            if old.type.kind is new.type.kind and new.type.kind not in (Kind.LIST, Kind.BRACKETS, Kind.ANY):
                translation = Translation(
                    partial(self._formula_of, elsewhere), partial(self._operands_agree, elsewhere)
                )
                differs = difference(translation, self._pair, old, new)
                self._answers[key] = Question(differs, *translation.facts).can_hold() is False
        return self._answers.get(key, False)

    def _operands_agree(self, elsewhere: bool, operation: Node, one: Node, other: Node) -> bool:
        return self.agree(one, other, elsewhere or operation_of(operation).looks_across)

    def _formula_of(self, elsewhere: bool, node: Node) -> Node | None:
        """A parameter takes its user's date. A rule keeps its own rows and their dates."""
        pair, name = self._pair, node.value
        rule = pair.rules[name]
        if not pair.is_its_formula(name):
            return None
        is_wanted = self._deep or not pair.is_on_both_sides(name)
        is_alike = pair.shares_rows_and_dates(name) and not elsewhere
        return rule.formula if rule.is_parameter or (is_wanted and is_alike) else None
