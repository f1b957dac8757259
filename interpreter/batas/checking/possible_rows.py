"""What one row can be, for z3: the law's own values, and all that is declared of its inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from math import ceil, floor
from typing import Any

import z3

from batas.checking.chains import Chain
from batas.checking.screening import CALENDAR_PARTS, ORDERINGS, is_small
from batas.columns.column import NoValue
from batas.comparing.input_variables import field_of, held_value, rows_are_whole
from batas.comparing.solving import Premises, Question
from batas.comparing.translation import Translation, Variable
from batas.language.times import DAY, HOUR, day_count
from batas.language.tree import Node
from batas.language.types import MOMENTS, STEPPED, TEMPORAL, WHOLES, Kind
from batas.language.wording import show_value
from batas.operations import operation_of
from batas.operations.algebra import Symbolic, Term
from batas.operations.printing import write
from batas.rulebook.changes import fingerprint
from batas.rulebook.history import Period
from batas.rulebook.model import Calculation, Check, Output, Program, Rule
from batas.rulebook.shapes import Field

# Of a column, these give one of its cells, or something between two.
_CELLS, _MEANS, _TOTALS = (
    ("previous", "next", "at", "min", "max", "only"),
    ("average", "rolling_average"),
    ("sum", "rolling_sum"),
)
_INPUTS = ("column", "table", "index", "reading", "today", "gaps_allowed", "length")
_PARTS = (1, 2, *(10**places for places in (1, 2, 3, 4, 6, 9, 12)))


@dataclass(frozen=True)
class Witness:
    """Values for which some condition holds. `doubt` says why they might not occur together."""

    values: str
    doubt: str


@dataclass(frozen=True)
class Threshold:
    """A constant that some quantity is compared with."""

    quantity: Node
    bound: Node
    value: Fraction
    is_of_range: bool


class PossibleRow(Translation):
    """A row that a run can have is always possible here, so what is impossible here is proved.

    With `frees_switches`, a condition on parameters alone may go either way, as another period may have it.
    """

    def __init__(
        self, chain: Chain, program: Program, calculation: Calculation | None, frees_switches: bool = False
    ) -> None:
        super().__init__(self._formula)
        self.chain, self.program, self._calculation = chain, program, calculation
        self._using = calculation.using if calculation else {}
        self._frees_switches = frees_switches
        self.has_switches = False
        self._has_row: dict[str, Term] = {}
        self.thresholds: list[Threshold] = []
        self.conditions = [self.value(each) for each in chain.conditions]
        self.holds = [each.is_known & each.term for each in self.conditions]
        self.fails = [each.is_known & ~each.term for each in self.conditions]
        self.own_thresholds = list(self.thresholds)
        around = [(self.value(each), truth) for each, truth in chain.path]
        self.path = [each.is_known & (each.term == self.constant(truth)) for each, truth in around]
        self._required: list[Term] = []
        self._has_checks = False
        self._unread = ""
        self._premises = Premises(self._known())

    # Translating

    def value(self, node: Node) -> Symbolic:
        if (
            self._frees_switches
            and node.type.kind is Kind.BOOLEAN
            and node.op != "literal"
            and self.is_constant(node)
        ):
            self.has_switches = True
            found = self.variables.get(fingerprint(node))
            return found.value if found else self.free(node)
        if node.op in (*ORDERINGS, "=", "<>") and node.args[0].type.kind in (Kind.NUMBER, *TEMPORAL):
            for quantity, bound in (node.args, node.args[::-1]):
                if self.is_constant(quantity) or not self.is_constant(bound):
                    continue
                if z3.is_rational_value(number := z3.simplify(self.value(bound).term)):
                    size = Fraction(number.as_fraction())
                    self.thresholds.append(Threshold(quantity, bound, size, node.op in ORDERINGS))
        return super().value(node)

    def is_constant(self, node: Node) -> bool:
        return not node.indexes and not any(
            each.op in _INPUTS or operation_of(each).looks_across
            for each in self.program.reached((node,), self._using)
        )

    def named(self, node: Node) -> Symbolic:
        found, rule = super().named(node), self._rule(node)
        if (
            rule.is_parameter
            or not self._formula(node)
            or set(rule.indexes) in (set(), set(self.chain.owner.indexes))
        ):
            return found
        # With other indexes, it may have no row for this key.
        has_row = z3.Bool(f"{rule.name} has a row", found.term.ctx)
        self._has_row[rule.name] = has_row
        return self.choose(has_row, found, self.blank(node.type.kind, NoValue.MISSING))

    def _rule(self, node: Node) -> Rule:
        return self.program.rules[self._using.get(node.value, node.value)]

    def _formula(self, node: Node) -> Node | None:
        """Only where the rule's row is sure to be under the same law as this one."""
        rule = self._rule(node)
        if rule.is_parameter or rule.type.kind is Kind.LIST:
            return rule.formula
        follows = not self._dating(rule) or (
            self._dating(rule) == self._dating(self.chain.owner) and not self.chain.elsewhere
        )
        is_wanted = self.chain.cases or is_small(rule, self.program)
        return rule.formula if follows and is_wanted and not rule.latches else None

    def _dating(self, owner: Rule | Check | Output) -> tuple[Node | str, ...]:
        """Where this is equal, two owners follow one law in a row. If empty, it follows its user."""
        general = self._calculation.dated if self._calculation else None
        if dated := owner.dated or (general if general and general.indexes <= set(owner.indexes) else None):
            return (dated,)
        declared = self.program.indexes
        names = sorted(owner.indexes)
        times = [name for kind in STEPPED for name in names if declared[name].type.kind is kind]
        return tuple((times or [name for name in names if declared[declared[name].base].dated])[:1])

    # What is known of the inputs

    def _require_checks(self) -> None:
        """Leave out the rows that a check refuses."""
        if self._has_checks:
            return
        self._has_checks = True
        name, owner = self._calculation.name if self._calculation else "", self.chain.owner
        read = self._inputs_of(*self.chain.conditions)
        for check in self.program.checks.values():
            if (
                name in check.calculations
                and check.severity == "error"
                and check is not owner
                and read & self._inputs_of(check.condition)
            ):
                if (
                    set(check.indexes) == set(owner.indexes)
                    and self._dating(check) == self._dating(owner)
                    and not self.chain.elsewhere
                ):
                    passed = self.passed(self.value(check.condition))
                    self._required.append(passed.is_known & passed.term)
                else:
                    self._unread = f"the check `{check.entry.name}` may refuse such a row"
        if any(
            indexes <= set(owner.indexes) and read & self._inputs_of(where)
            for indexes, where in self.program.rows.items()
        ):
            self._unread = "`rows` may leave such a row out"

    def _inputs_of(self, *nodes: Node) -> set[object]:
        return {
            each.value for each in self.program.reached(nodes, self._using) if each.op in ("column", "index")
        }

    def allows(self, *conditions: Term) -> bool | None:
        """Whatever the checks say. None if z3 cannot tell."""
        return self._premises.allow(self.all_of(list(conditions)))

    def _known(self) -> Term:
        variables = list(self.variables.values())
        declared = [fact for each in variables for fact in self._declared(each)]
        return self.all_of([*self.path, *self.facts, *declared, *rows_are_whole(variables, self.program)])

    def _column_under(self, node: Node) -> tuple[Node, Field] | None:
        """The column that it is, or that it takes cells from."""
        inner = node.args[0] if node.op in (*_CELLS, *_MEANS, *_TOTALS) else node
        return (inner, field) if inner.op == "column" and (field := field_of(inner, self.program)) else None

    def _declared(self, variable: Variable) -> Iterator[Term]:
        node, term = variable.node, variable.value.term
        is_count = operation_of(node).is_count
        if (
            is_count
            or node.op in CALENDAR_PARTS
            or node.type.kind in TEMPORAL
            or (node.op == "index" and node.type.kind is Kind.NUMBER)
        ):
            yield self.floor(term) == term
        if is_count:
            yield term >= 0
        if node.op in CALENDAR_PARTS:
            yield (term >= CALENDAR_PARTS[node.op][0]) & (term <= CALENDAR_PARTS[node.op][1])
        if not (found := self._column_under(node)):
            return
        (column, field), facts = found, []
        default = self.program.defaults.get(column.value)
        least, most = field.minimum, field.maximum
        if (
            field.kind in WHOLES
            and node.op not in _MEANS
            and not (default and default.value % field.unit.factor)
        ):
            count = term / self.constant(field.unit.factor)
            yield self.floor(count) == count
        if field.choices and node.op in _CELLS:
            facts.append(self.is_among(term, field.choices))
        if node.op in (*_MEANS, *_TOTALS) and default:
            least = least if least is None else min(least, default.value)
            most = most if most is None else max(most, default.value)
        if node.op in _TOTALS:
            least, most = Fraction(0) if least is not None and least >= 0 else None, None
        facts += [term >= self.constant(least)] if least is not None else []
        facts += [term <= self.constant(most)] if most is not None else []
        # A default need not keep to the bounds.
        yield from (fact | (term == self.constant(default.value)) if default else fact for fact in facts)

    # Witnesses

    def witness(self, goal: Term, periods: Sequence[Period]) -> Witness | None:
        """None if it is proved that no row of these periods has it."""
        if self.allows(goal) is False:
            return None
        self._require_checks()
        variables = self._variables_in(goal, *self.path, *self._required)
        question = Question(goal, self._known(), *self._required, *self._within(periods, variables))
        if not (answer := question.can_hold()):
            return None if answer is False else Witness("", "it is too hard for the prover")
        doubts = [self._unread, *(self._doubt(each, variables, periods) for each in variables)]
        doubts += (
            f"`{name}` may always have a row"
            for name, has in self._has_row.items()
            if not question.prefer(has)
        )
        for each in variables:
            field = field_of(each.node, self.program)
            if (
                not question.prefer(each.value.is_known)
                and not (field and field.optional)
                and each.node.op != "table"
            ):
                doubts.append(f"`{write(each.node)}` may always have a value")
        for each in variables:
            if question.value(each.value.is_known) and not self._make_plain(question, each):
                doubts.append(f"no file may be able to hold that value of `{write(each.node)}`")
        values = ", ".join(self._described(question, each) for each in variables)
        return Witness(values or "the inputs are anything at all", next(filter(None, doubts), ""))

    def _variables_in(self, *terms: Term) -> list[Variable]:
        pending, seen = list(terms), set[int]()
        while pending:
            if (term := pending.pop()).get_id() not in seen:
                seen.add(term.get_id())
                pending += term.children()
        return [
            each
            for each in self.variables.values()
            if any(
                not z3.is_false(part) and part.get_id() in seen
                for part in (each.value.term, *each.value.reasons)
            )
        ]

    def _within(self, periods: Sequence[Period], variables: Sequence[Variable]) -> Iterator[Term]:
        """That the row's date is one which these periods govern."""
        for dated in self._dating(self.chain.owner) if not self.chain.elsewhere else ():
            if isinstance(dated, str) and (stated := self.program.indexes[dated].dated):
                dated = stated
            key = ("index", dated)
            for each in variables:
                if (
                    each.node == dated or (each.node.op, each.node.value) == key
                ) and each.node.type.kind in TEMPORAL:
                    ends = (_counts(each.node.type.kind, period.start, period.end) for period in periods)
                    yield self.any_of(
                        [(each.value.term >= low) & (each.value.term <= high) for low, high in ends]
                    )

    def _doubt(self, variable: Variable, variables: Sequence[Variable], periods: Sequence[Period]) -> str:
        """Empty if it can really take any value that it may take here, whatever the others are."""
        node = variable.node
        if node.op in _INPUTS and node.op != "length":
            return ""
        read = self._inputs_of(node)
        sharing = {
            each.node.op for each in variables if each is not variable and read & self._inputs_of(each.node)
        }
        if node.op in CALENDAR_PARTS and node.op != "year_of" and node.args[0].op in _INPUTS:
            is_long = node.op == "hour_of" or any((each.end - each.start).days >= 365 for each in periods)
            is_free = (
                is_long
                and sharing < {*CALENDAR_PARTS} - {node.op}
                and not {"day_number", "month_number"} <= {node.op, *sharing}
            )
        elif found := self._column_under(node):
            is_open = node.op not in _TOTALS or (not found[1].minimum and found[1].maximum is None)
            is_free = is_open and not sharing and not node.where
        else:
            is_free = False
        return "" if is_free else f"`{write(node)}` may never have that value"

    def _make_plain(self, question: Question, variable: Variable) -> bool:
        """Fix it at a value with as few places as will do."""
        node, term = variable.node, variable.value.term
        steps = [Fraction(1)] if node.type.kind in TEMPORAL else []
        if node.type.kind in MOMENTS:
            lengths = self.program.indexes[node.value].lengths if node.op == "index" else ()
            steps = [each * HOUR for each in sorted(lengths, reverse=True)] or [Fraction(HOUR), Fraction(60)]
        elif node.type.kind is Kind.NUMBER:
            steps = [node.shown_unit(self.program.units).factor / parts for parts in _PARTS]
        for step in steps:
            count = question.value(term) / step
            near = [whole * step for whole in (floor(count), ceil(count))]
            if question.prefer(self.is_among(term, near)):
                return question.prefer(self.is_among(term, [question.value(term)]))
        return not steps

    def _described(self, question: Question, variable: Variable) -> str:
        node, held = variable.node, held_value(question, self, variable)
        if held is None or node.op == "table":
            return f"`{write(node)}` is {'not ' * (held is None)}given"
        if node.type.kind is Kind.TEXT:
            return f"`{write(node)}` is " + (f'"{held}"' if held in self.words else "some other text")
        return f"`{write(node)}` is {self.shown(held, node)}"

    def shown(self, value: Any, node: Node) -> str:
        held = int(value) if node.type.kind in TEMPORAL else value
        return show_value(held, node.type, node.shown_unit(self.program.units))


def _counts(kind: Kind, start: date, end: date) -> tuple[int, int]:
    """The first and last count of time whose day is in this stretch."""
    if kind is Kind.MONTH:
        is_whole = end == date.max or date.fromordinal(end.toordinal() + 1).day == 1
        return start.year * 12 + start.month - 1, end.year * 12 + end.month - 1 - (not is_whole)
    if kind is Kind.DATE:
        return day_count(start), day_count(end)
    late = int(kind is Kind.INTERVAL)
    return day_count(start) * DAY + late, (day_count(end) + 1) * DAY - 1 + late
