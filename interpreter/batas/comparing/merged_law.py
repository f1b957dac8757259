"""One law under which two versions of a formula can be run side by side."""

from dataclasses import replace

from batas.comparing.pairs import Pair
from batas.language.source import Text
from batas.language.tree import Node
from batas.rulebook.compiling.accumulating import accumulated
from batas.rulebook.dependents import is_used
from batas.rulebook.model import Calculation, Check, Rule
from batas.rulebook.shapes import Field, Table

# No rule file can use a name with a space.
_ALL_ROWS = "all rows"


class MergedLaw:
    """`formulas` give the old and the new outcome in the rows of `indexes`, in any of `calculations`."""

    def __init__(self, pair: Pair) -> None:
        self._pair = pair
        earlier, self.period = sorted((pair.before, pair.after), key=lambda period: period.start)
        later = accumulated(earlier.program, self.period.program)
        self.program = replace(later, rules=dict(pair.rules), tables=dict(later.tables), checks={})
        self.indexes = frozenset(index for owner in pair.owners for index in owner.indexes)
        self.formulas = (
            self._whole("old", pair.old, pair.owners[0]),
            self._whole("new", pair.new, pair.owners[1]),
        )
        self.calculations = [replace(each, outputs={}) for each in self._calculations()]

    def _whole(self, label: str, formula: Node, owner: Rule | Check) -> Node:
        """A formula that can stay unchanged has its values only as a rule."""
        if not (isinstance(owner, Rule) and owner.latches and formula is owner.formula):
            return formula
        name = f"{label} {owner.name}"
        self.program.rules[name] = replace(owner, entry=replace(owner.entry, name=Text(name)))
        return Node("rule", formula.span, value=name, type=owner.type, indexes=frozenset(owner.indexes))

    def _calculations(self) -> list[Calculation]:
        """Those that use the formula on both sides: their tables and stand-ins decide what can occur."""
        sides = list(zip(self._pair.programs, self._pair.owners, strict=True))
        users = [
            calculation
            for name, calculation in self.program.calculations.items()
            if all(is_used(owner, program, name) for program, owner in sides)
        ]
        owner = self._pair.owners[1]
        if users and not (isinstance(owner, Rule) and owner.is_parameter):
            return users
        # A parameter has a value for any key, whatever the tables.
        bare = self._bare_calculation()
        return [bare, *(replace(bare, entry=each.entry, using=each.using) for each in users if each.using)]

    def _bare_calculation(self) -> Calculation:
        """With just the tables that the formulas read, and one that lists their rows."""
        program = self.program
        tables = {
            node.table: program.tables[node.table] for node in program.reached(self.formulas) if node.table
        }
        if self.indexes and self.indexes not in (
            frozenset(each.indexes) for each in tables.values() if each.rows != "extra"
        ):
            types = {name: program.indexes[name].type for name in sorted(self.indexes)}
            keys = tuple(
                Field(name, name, type.kind, choices=type.choices, index=name) for name, type in types.items()
            )
            tables[_ALL_ROWS] = program.tables[_ALL_ROWS] = Table(_ALL_ROWS, keys, ())
        return Calculation(self._pair.owners[1].entry, tables, frozenset(), {}, None, {})
