"""Finding every list of cases in a law: each rule's `cases`, and each chain of `if` and `else if`."""

from collections.abc import Iterator
from dataclasses import dataclass

from batas.language.annotations import CASE_TABLE, CaseList
from batas.language.tree import Node
from batas.operations import operation_of
from batas.operations.case_tables import conditions_of, outcomes_of
from batas.rulebook.dependents import rules_used
from batas.rulebook.history import Period
from batas.rulebook.model import Calculation, Check, Output, Rule

# Conditions, each with the truth that it must have.
Path = tuple[tuple[Node, bool], ...]


@dataclass(frozen=True)
class Chain:
    owner: Rule | Check | Output
    conditions: tuple[Node, ...]
    # One more than the conditions, if there is an `else` or `otherwise`.
    outcomes: tuple[Node, ...]
    # None for `if`.
    cases: CaseList | None
    # What the cases around it have settled.
    path: Path
    # Whether it is inside an operation across rows, whose rows are not its owner's.
    elsewhere: bool

    @property
    def name(self) -> str:
        return self.owner.name if isinstance(self.owner, Output) else str(self.owner.entry.name)

    @property
    def is_ordered(self) -> bool:
        return not self.cases or self.cases.is_ordered

    @property
    def rest(self) -> Node | None:
        return self.outcomes[-1] if len(self.outcomes) > len(self.conditions) else None

    @property
    def rest_word(self) -> str:
        return "`otherwise`" if self.cases else "the last `else`"

    def title(self, position: int) -> str:
        condition = f"`{self.conditions[position]}`"
        return f"{self.cases.title(position)}, {condition}" if self.cases else condition

    def cite(self, *positions: int) -> str:
        own = "" if isinstance(self.owner, Output) else str(self.owner.entry.get("cite"))
        cites = (self.cases.rows[at].cite for at in positions) if self.cases else ()
        return "; ".join(dict.fromkeys(filter(None, cites))) or own


def chains_of(period: Period) -> Iterator[tuple[Chain, Calculation | None]]:
    """Each with every calculation that uses it, since stand-ins and checks decide what can occur."""
    program = period.program
    calculations = list(program.calculations.values())
    used = {each.name: rules_used(program, each) for each in calculations}
    owners: list[tuple[Rule | Check | Output, list[Calculation]]] = [
        *(
            (rule, [each for each in calculations if name in used[each.name]])
            for name, rule in program.rules.items()
        ),
        *(
            (check, [each for each in calculations if each.name in check.calculations])
            for check in program.checks.values()
        ),
        *((output, [each]) for each in calculations for output in each.outputs.values()),
    ]
    own = {name for name, entry in period.law.section("formulas").items() if not entry.origin.is_shared}
    for owner, users in owners:
        # The cases of a value for each member are the compiler's.
        if isinstance(owner, Rule) and isinstance(owner.entry.get("value"), dict):
            continue
        for part in owner.parts:
            for chain in _within(part, owner, own, (), elsewhere=False):
                yield from ((chain, each) for each in users) if users else [(chain, None)]


def _within(
    node: Node, owner: Rule | Check | Output, own: set[str], path: Path, elsewhere: bool
) -> Iterator[Chain]:
    if node.op not in ("if", CASE_TABLE):
        # What all regulations share is written for more arguments than this one gives it.
        parts = node.value.children if node.op == "formula" and node.value.value not in own else node.children
        is_across = operation_of(node).looks_across
        for part in parts if node.op != "rule" else ():
            yield from _within(part, owner, own, () if is_across else path, elsewhere or is_across)
        return
    if node.op == CASE_TABLE:
        chain = Chain(owner, conditions_of(node), outcomes_of(node), node.value, path, elsewhere)
    else:
        links = [node]
        while links[-1].args[2].op == "if":
            links.append(links[-1].args[2])
        outcomes = (*(link.args[1] for link in links), links[-1].args[2])
        chain = Chain(owner, tuple(link.args[0] for link in links), outcomes, None, path, elsewhere)
    yield chain
    for condition in chain.conditions:
        yield from _within(condition, owner, own, path, elsewhere)
    for position, outcome in enumerate(chain.outcomes):
        passed = chain.conditions[:position] if chain.is_ordered or outcome is chain.rest else ()
        taken = ((each, True) for each in chain.conditions[position : position + 1])
        yield from _within(
            outcome, owner, own, (*path, *((each, False) for each in passed), *taken), elsewhere
        )
