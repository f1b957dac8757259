"""Small input tables on which to try two formulas. The same request always gives the same tables."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import chain, compress, cycle, product
from math import prod
from typing import Any

from batas.comparing.made_up_spans import shaped_in_time
from batas.language.times import DAY, HOUR, as_date, day_count, write_moment
from batas.language.tree import Node
from batas.language.types import MOMENTS, STEPPED, TEMPORAL, YEARS, Kind, Type
from batas.language.units import DURATION, MONTHS, Unit
from batas.language.wording import show_number
from batas.operations import operation_of
from batas.rulebook.compiling.scope import type_of
from batas.rulebook.model import Calculation, Program
from batas.rulebook.shapes import Field, Table

MOST_TABLE_ROWS = 1_500
MOST_TIME_STEPS = 200
# Awkward figures and absent cells make a poorer example, so they wait.
PLAIN_TRIES = 10
_ROUND = (100, 10, 3, 1, 7, 1000, 25_000, 1_000_000)
_AWKWARD = ("0", "0", "-1", "-100", "0.5", "2.5", "-2.5", "0.125", "1234.56789", "0.00049")

# A value for some of the names that the formulas use; None where it is to have none.
Hints = Mapping[Node, Any]


@dataclass(frozen=True)
class MadeUp:
    # Each table's rows, as a user would give them.
    tables: Mapping[str, list[dict[str, Any]]]
    today: date
    readings: Mapping[str, str]
    allow_gaps: bool
    interval_length: Fraction | None


def ordinary_values(type: Type, unit: Unit, start: date) -> list[Any]:
    """The plainest first. Dates are those just after `start`."""
    if type.kind is Kind.NUMBER:
        hours = [Fraction(1)] if type.dimension == DURATION and unit.factor < 1 else []
        return [*hours, *(count * unit.factor for count in _ROUND)]
    if type.kind in (Kind.BOOLEAN, Kind.TEXT):
        return [True, False] if type.kind is Kind.BOOLEAN else list(type.choices or "ABC")
    if type.kind is Kind.MONTH:
        return [start.year * 12 + start.month + later for later in range(12)]
    if type.kind in YEARS:
        return [start.year + later for later in range(1, 5)]
    if type.kind is Kind.TIME_OF_DAY:
        return [hour * HOUR for hour in (9, 18, 0, 12, 6, 22)]
    days = [day_count(start) + later for later in (*range(1, 9), 15, 31, 45, 100)]
    return [day * DAY + hour * HOUR for day in days for hour in (9, 18, 0)] if type.kind in MOMENTS else days


class TableMaker:
    """Try 0 is one row that follows the hints. Later ones have a few members and time steps."""

    def __init__(self, law: Program, nodes: Sequence[Node], hints: Hints, start: date, attempt: int) -> None:
        self._law, self._nodes, self._start, self._attempt = law, nodes, start, attempt
        self._dice, self._hints = random.Random(attempt), hints
        self._named = {(node.op, node.value): value for node, value in hints.items() if not node.children}
        self._members: dict[str, list[Any]] = {}
        self._length: Fraction | None = None

    def made_up(self, calculation: Calculation) -> MadeUp:
        tables = calculation.inputs.values()
        optional = {calculation.inputs[name].name for name in calculation.optional}
        for table in tables:
            while prod(len(self._members_of(name)) for name in table.indexes) > MOST_TABLE_ROWS:
                self._shrink(table)
        rows = {table.name: self._rows(table, table.name in optional) for table in tables}
        today = self._setting("today", None, ordinary_values(Type(Kind.DATE), Unit(), self._start))
        return MadeUp(
            {name: some for name, some in rows.items() if some or name not in optional},
            as_date(today),
            {
                name: self._setting("reading", name, [reading.default, *reading.choices])
                for name, reading in self._law.readings.items()
            },
            self._setting("gaps_allowed", None, [False, False, True]),
            self._length,
        )

    def _setting(self, op: str, name: str | None, options: Sequence[Any]) -> Any:
        hinted = self._named.get((op, name))
        if hinted is not None and (self._attempt == 0 or self._dice.random() < 0.5):
            return hinted
        return self._dice.choice(options) if self._attempt else options[0]

    def _members_of(self, name: str) -> list[Any]:
        base = self._law.indexes[name].base
        if base not in self._members:
            self._members[base] = self._new_members(base)
        return self._members[base]

    def _shrink(self, table: Table) -> None:
        """Time goes last, since a window needs all its steps."""
        several = [name for name in table.indexes if len(self._members_of(name)) > 1]
        self._members_of(min(several, key=lambda name: self._law.indexes[name].type.kind in STEPPED)).pop()

    def _new_members(self, name: str) -> list[Any]:
        type, dice = self._law.indexes[name].type, self._dice
        aliases = [each.name for each in self._law.indexes.values() if each.base == name]
        hinted = [value for each in aliases if (value := self._named.get(("index", each))) is not None]
        if type.kind in STEPPED:
            return self._times(name, hinted)
        if type.kind is Kind.TEXT:
            options: list[Any] = list(type.choices) or [*"ABC", *self._constants(type)]
        else:
            options = [1, 2, 3, *(each for each in self._constants(Type(Kind.NUMBER)) if each == int(each))]
        if self._attempt == 0:
            return list(dict.fromkeys(hinted or options[:1]))
        options = list(dict.fromkeys([*hinted, *options]))
        return dice.sample(options, min(len(options), dice.choice((1, 2, 3, 3, 3, 4))))

    def _times(self, name: str, hinted: list[int]) -> list[int]:
        index, dice = self._law.indexes[name], self._dice
        kind, hours = index.type.kind, Fraction(24 if index.type.kind is Kind.DATE else 1)
        if index.lengths:
            # The longest intervals fill a window with the fewest rows.
            hint = self._named.get(("length", name)) if self._attempt % 6 == 0 else None
            usual = dice.choice(index.lengths) if self._attempt % 6 == 1 else max(index.lengths)
            hours = self._length = self._length or (hint if hint and hint in index.lengths else usual)
        step = int(hours * HOUR) if kind is Kind.INTERVAL else 1
        first = self._setting("index", name, self._pool(index.type, Unit())) // step * step
        if self._attempt == 0:
            return sorted({each // step * step for each in hinted} or {first})
        if (
            kind is Kind.INTERVAL
            and self._attempt % 2
            and any(each.spans for each in self._law.tables.values())
        ):
            # Spans of dates change at midnight.
            first = first // DAY * DAY
        settings = [part for node in self._nodes if operation_of(node).looks_across for part in node.args[1:]]
        spans = [
            int(node.value / hours)
            for node in self._law.reached(tuple(settings))
            if node.op == "literal" and node.type.dimension == (MONTHS if kind is Kind.MONTH else DURATION)
        ]
        count = dice.choice((1, 2, 3, 4, 6, 8)) + (dice.choice([0, *spans * 4]) if self._attempt > 1 else 0)
        return [first + later * step for later in range(max(1, min(count, MOST_TIME_STEPS)))]

    def _rows(self, table: Table, is_optional: bool) -> list[dict[str, Any]]:
        if table.continues and is_optional and self._attempt % 2 == 0:
            return []
        keys = list(product(*(self._members_of(name) for name in table.indexes)))
        if self._attempt == 0:
            sure = [("column", (table.name, field.name)) for field in table.columns if not field.optional]
            is_absent = any(self._named.get(each, True) is None for each in (("table", table.name), *sure))
            keys = [] if is_absent else keys
        elif table.rows == "extra" or (
            self._attempt >= PLAIN_TRIES and (is_optional or table.rows == "listed")
        ):
            kept = self._dice.choice(([False], [True], [True, False], [True, False], [True, True, False]))
            keys = list(compress(keys, self._dealt(table, keys, kept)))
        kinds = {name: self._law.indexes[name].type.kind for name in self._members}
        times = [
            (kind, each) for name, kind in kinds.items() if kind in STEPPED for each in self._members[name]
        ]
        keys, bounds = shaped_in_time(table, keys, times, self._dice, self._attempt < 2)
        columns = [bounds.get(field.name) or self._cells(table, field, keys) for field in table.columns]
        return [
            {field.header: _written(field, value) for field, value in zip(table.fields, row, strict=True)}
            for key, *cells in zip(keys, *columns, strict=True)
            for row in [(*key, *cells)]
        ]

    def _cells(self, table: Table, field: Field, keys: list[tuple[Any, ...]]) -> list[Any]:
        dice, type = self._dice, type_of(field)
        lengths = tuple(filter(None, (index.own_length for index in self._law.indexes.values())))
        if type.dimension == DURATION and any(
            node.value == (table.name, field.name) for node in self._law.reached(lengths) if node.table
        ):
            # It says how long intervals last, and theirs are made an hour apart.
            return [Fraction(1)] * len(keys)
        options = self._members_of(field.index) if field.index and type.kind is not Kind.INTERVAL else []
        bounds = [each for each in (field.minimum, field.maximum) if each is not None]
        options = options or [each for each in (*self._pool(type, field.unit), *bounds) if _fits(field, each)]
        # With one row, a sum of a column is its one cell.
        wholes = (
            value
            for node, value in self._hints.items()
            if node.type == type and _fits(field, value)
            if any(part.value == (table.name, field.name) for part in node.walk() if part.table)
        )
        hinted = self._named.get(("column", (table.name, field.name)), next(chain(wholes, options), None))
        if self._attempt == 0 or not options:
            return [hinted] * len(keys)
        # A few values, so that ties occur; often with one on each side of all that the formulas name.
        few = dice.choices([*options, *filter(lambda each: _fits(field, each), [hinted])], k=4)
        if type.kind is Kind.NUMBER and any(self._constants(type)) and dice.random() < 0.7:
            few[:2] = options[0], max(options)
        elif field.index:
            few = dice.sample(options, len(options))
        if field.optional and (table.rows == "extra" or self._attempt >= PLAIN_TRIES):
            few = dice.choice([few, [None, *few], [None, few[0]], [None]])
        return self._dealt(table, keys, few)

    def _dealt(self, table: Table, keys: list[tuple[Any, ...]], values: list[Any]) -> list[Any]:
        """A value for each row. Mostly a member keeps its value, since only that moves a long average."""
        if self._dice.random() < 0.35:
            return self._dice.choices(values, k=len(keys))
        lasting = [
            tuple(each for each, field in zip(key, table.keys, strict=True) if field.kind not in STEPPED)
            for key in keys
        ]
        members = list(dict.fromkeys(lasting))
        chosen = dict(zip(self._dice.sample(members, len(members)), cycle(values)))
        return [chosen[member] for member in lasting]

    def _constants(self, type: Type) -> list[Any]:
        stated = [(node, node.value) for node in self._nodes if node.op == "literal"]
        like = (
            value
            for node, value in (*stated, *self._hints.items())
            if value is not None and node.type.dimension == type.dimension
            if node.type.kind is type.kind or {node.type.kind, type.kind} <= set(MOMENTS)
        )
        return list(dict.fromkeys(like))

    def _pool(self, type: Type, unit: Unit) -> list[Any]:
        """Round figures, and those at the edges that the formulas draw."""
        pool = ordinary_values(type, unit, self._start)
        if self._attempt == 0 or type.kind in (Kind.BOOLEAN, Kind.TIME_OF_DAY, *YEARS) or type.choices:
            return pool
        if type.kind is Kind.TEXT:
            return [*pool, *self._constants(type)]
        step = unit.factor if type.kind is Kind.NUMBER else HOUR if type.kind in MOMENTS else 1
        edges = [value + side * step for value in self._constants(type) for side in (0, 0, 1, -1)]
        if type.kind in TEMPORAL:
            reach = {Kind.MONTH: 24, Kind.DATE: 730}.get(type.kind, 730 * 24)
            return [*pool[:4], *edges, *(pool[0] + self._dice.randrange(reach) * step for _ in range(20))]
        if self._attempt < PLAIN_TRIES:
            return [*pool, *(each for each in edges if each > 0)]
        return [*pool, *edges, *(Fraction(each) * step for each in _AWKWARD)]


def _fits(field: Field, value: Any) -> bool:
    if value is None or field.kind not in (Kind.NUMBER, Kind.WHOLE):
        return value is not None
    return (
        (1 if field.kind is Kind.WHOLE else 10**12) % (value / field.unit.factor).denominator == 0
        and (field.minimum is None or value >= field.minimum)
        and (field.maximum is None or value <= field.maximum)
    )


def _written(field: Field, value: Any) -> Any:
    if value is None or field.kind in (Kind.TEXT, Kind.BOOLEAN):
        return value
    if field.kind in TEMPORAL:
        return write_moment(field.kind, value)
    # A reader refuses a bare 1 that could be 1% or all.
    count = value / field.unit.factor
    return f"{show_number(count).replace(',', '')}%" if field.unit.name == "%" else count
