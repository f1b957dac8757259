"""Two versions of one formula, each with the law around it."""

from dataclasses import dataclass
from functools import cached_property

from batas.language.tree import Node
from batas.rulebook.changes import fingerprint
from batas.rulebook.history import Period
from batas.rulebook.model import Check, Program, Rule


@dataclass(frozen=True)
class Pair:
    old: Node
    new: Node
    before: Period
    after: Period
    # The old and the new version of what has the formula.
    owners: tuple[Rule | Check, Rule | Check]

    @property
    def is_condition_of_check(self) -> bool:
        return isinstance(self.owners[1], Check) and self.new is self.owners[1].condition

    @cached_property
    def rules(self) -> dict[str, Rule]:
        """What each name means on both sides: its new version, if it has one."""
        return self.before.program.rules | self.after.program.rules

    @property
    def programs(self) -> tuple[Program, Program]:
        return self.before.program, self.after.program

    def is_on_both_sides(self, name: str) -> bool:
        return all(name in program.rules for program in self.programs)

    def is_its_formula(self, name: str) -> bool:
        """Whether, in its own rows, a name is one formula on both sides and in every calculation."""
        versions = [program.rules[name] for program in self.programs if name in program.rules]
        return (
            not versions[0].latches
            and len({fingerprint(rule.formula) for rule in versions}) == 1
            and not any(has_stand_in(program, name) for program in self.programs)
        )

    def shares_rows_and_dates(self, name: str) -> bool:
        """Whether a rule has the rows of what has the formula, and each under the same law."""
        rule = self.rules[name]
        return not rule.dated and all(
            set(owner.indexes) == set(rule.indexes) and not owner.dated for owner in self.owners
        )


def has_stand_in(program: Program, name: str) -> bool:
    return any(name in calculation.using for calculation in program.calculations.values())
