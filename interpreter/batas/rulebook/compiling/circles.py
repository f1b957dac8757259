"""Running balances: rules that use their own earlier values, directly or through one another."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from batas.diagnostics import Place, RuleError
from batas.language.signatures import fits
from batas.language.tree import Node
from batas.language.types import STEPPED
from batas.operations import operation_of
from batas.operations.series import with_own_previous
from batas.rulebook.loading.files import Entry
from batas.rulebook.model import Program, Rule

if TYPE_CHECKING:
    from batas.rulebook.compiling.scope import LawScope


def reachable(start: str, following: Callable[[str], Iterable[str]]) -> set[str]:
    found, pending = set[str](), [start]
    while pending:
        new = set(following(pending.pop())) - found
        found |= new
        pending += new
    return found


def _named(roots: Iterable[Node]) -> set[str]:
    return {node.value for root in roots for node in root.walk() if node.op == "rule"}


def close_circle(entry: Entry, scope: "LawScope") -> None:
    """Once all rules are compiled: checks that each step of a circle can be computed from earlier ones."""
    rules, name = scope.program.rules, str(entry.name)

    def uses(user: str) -> set[str]:
        return _named(rules[user].parts) & rules.keys()

    if name in scope.assumed and name in rules and not rules[name].circle:
        circle = frozenset(each for each in reachable(name, uses) if name in reachable(each, uses))
        time = _time_index(scope.program, [rules[each] for each in sorted(circle)]) if circle else ""
        _check_in_order({each: list(_in_same_step(rules[each], circle, time)) for each in sorted(circle)})
        for rule in (rules[each] for each in circle):
            formula = with_own_previous(rule.formula, rule.name, rule.type, frozenset(rule.indexes), time)
            rules[rule.name] = replace(rule, formula=formula, latches=False, circle=circle)


def _time_index(program: Program, rules: list[Rule]) -> str:
    times = [
        [index for index in rule.indexes if program.indexes[index].type.kind in STEPPED] for rule in rules
    ]
    for rule, own in zip(rules, times, strict=True):
        if len(own) != 1 or own != max(times, key=lambda each: len(each) == 1):
            message = (
                f"`{rule.name}` depends on its own earlier values, so it must go along one index of time."
            )
            remedy = "Give every rule of the circle the same one interval, date or month index."
            raise RuleError.of("cycle", message, rule.entry.header.place, remedy=remedy)
    return times[0][0]


def _in_same_step(rule: Rule, circle: frozenset[str], time: str) -> Iterator[Node]:
    """The rules of the circle that it needs for the very same time."""
    for part in filter(None, (rule.dated, rule.opening)):
        if used := _named([part]) & circle:
            message = (
                f"The `opening` or `dated` of `{rule.name}` depends on `{min(used)}`, which depends on it."
            )
            raise part.error("cycle", message, "Use inputs and parameters there.")
    pending = [(rule.formula, True)]
    while pending:
        node, is_now = pending.pop()
        if node.op == "rule" and node.value in circle and is_now:
            yield node
        if not is_steppable(node, time) and (used := _named([node]) & circle):
            message = f"`{node}` looks along `{time}` at `{min(used)}`, which depends on `{rule.name}`."
            raise node.error("cycle", message, "In a running balance, take earlier values with `previous`.")
        pending += ((child, is_now and node.op != "previous") for child in node.children)


def is_steppable(node: Node, time: str) -> bool:
    """Whether it needs only the rows of its own time, or else is `previous`."""
    return node.op == "previous" or time not in {*operation_of(node).across(node)[0], *dict(node.by)}


def _check_in_order(needs: dict[str, list[Node]]) -> None:
    done: set[str] = set()

    def visit(name: str, path: list[Node]) -> None:
        names = [node.value for node in path]
        if name in names[:-1]:
            circle = path[names.index(name) :]
            raise circular([node.value for node in circle], [node.span.place for node in circle[1:]])
        if name not in done:
            for node in needs[name]:
                visit(node.value, [*path, node])
            done.add(name)

    for nodes in needs.values():
        for node in nodes:
            visit(node.value, [node])


def circular(names: list[str], places: list[Place]) -> RuleError:
    message = f"These rules depend on each other: {' -> '.join(names)}."
    remedy = "Break the circle. For a value of the step before, write `previous(name)`."
    return RuleError.of("cycle", message, *places, remedy=remedy)


def check_opening(entry: Entry, scope: "LawScope") -> None:
    rule = scope.program.rules.get(entry.name)
    if not rule or not rule.opening or scope.faults:
        return
    earlier = (node for root in scope.program.roots() for node in root.walk() if node.op == "previous")
    if not rule.latches and not (rule.circle and any(rule.name == node.args[0].value for node in earlier)):
        if rule.opening.span.source.file != entry.name.file:
            # Inherited from a version that used it.
            scope.program.rules[rule.name] = replace(rule, opening=None)
            return
        message = f"`{rule.name}` has an `opening`, but does not use its own earlier value."
        remedy = "Remove it, or give it to the rule that is named in `previous(...)`."
        raise rule.opening.error("type", message, remedy)
    if not fits(rule.opening, rule.type):
        message = (
            f"`opening` is the value of `{rule.name}` before its first row, and must have its type and unit."
        )
        raise rule.opening.error("type", message, "Correct it.")
