"""Two versions of one formula, each with the law around it."""

from dataclasses import dataclass

from batas.language.tree import Node
from batas.rulebook.changes import fingerprint
from batas.rulebook.model import Check, Program, Rule


@dataclass(frozen=True)
class Pair:
    old: Node
    new: Node
    before: Program
    after: Program
    # The new version of what has the formula.
    owner: Rule | Check

    def rule(self, name: str) -> Rule:
        return self.after.rules.get(name) or self.before.rules[name]

    def is_on_both_sides(self, name: str) -> bool:
        return name in self.before.rules and name in self.after.rules

    def has_one_formula(self, name: str) -> bool:
        """Whether a name can be replaced by its formula, on whichever side it is used."""
        versions = [side.rules[name] for side in (self.before, self.after) if name in side.rules]
        return not versions[0].latches and len({fingerprint(rule.formula) for rule in versions}) == 1

    def is_replaceable(self, name: str) -> bool:
        """Whether a calculation has another rule stand in for it."""
        calculations = (*self.before.calculations.values(), *self.after.calculations.values())
        return any(name in calculation.using for calculation in calculations)
