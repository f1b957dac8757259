"""All that was ever declared. A run's tables keep their shape when an output is retired, or law set aside."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from batas.rulebook.model import Calculation, Index, Output, Program, Reading
from batas.rulebook.shapes import Field, Table

Key = TypeVar("Key")
Item = TypeVar("Item")


def accumulated(earlier: Program, later: Program) -> Program:
    """The later program, with any declaration that only the earlier one has."""
    tables = _both(earlier.tables, later.tables, _table)
    calculations = {
        name: replace(each, inputs={called: tables[table.name] for called, table in each.inputs.items()})
        for name, each in _both(earlier.calculations, later.calculations, _calculation).items()
    }
    units = {
        key: {**getattr(earlier.units, key), **getattr(later.units, key)}
        for key in ("named", "spellings", "places")
    }
    return replace(
        later,
        units=replace(later.units, **units),
        indexes=_both(earlier.indexes, later.indexes, _index),
        tables=tables,
        readings=_both(earlier.readings, later.readings, _reading),
        calculations=calculations,
        layouts=earlier.layouts | later.layouts,
    )


def _both(
    earlier: Mapping[Key, Item], later: Mapping[Key, Item], join: Callable[[Item, Item], Item]
) -> dict[Key, Item]:
    return {
        **earlier,
        **{key: join(earlier[key], new) if key in earlier else new for key, new in later.items()},
    }


def all_choices(earlier: tuple[str, ...], later: tuple[str, ...]) -> tuple[str, ...]:
    """In the later order, unless that would move an earlier one."""
    keeps_order = tuple(choice for choice in later if choice in earlier) == earlier
    return later if keeps_order else tuple(dict.fromkeys(earlier + later))


def _index(earlier: Index, later: Index) -> Index:
    choices = all_choices(earlier.type.choices, later.type.choices)
    return replace(later, type=replace(later.type, choices=choices))


def _reading(earlier: Reading, later: Reading) -> Reading:
    return replace(later, choices={**earlier.choices, **later.choices})


def _fields(earlier: tuple[Field, ...], later: tuple[Field, ...]) -> tuple[Field, ...]:
    old, new = ({field.name: field for field in side} for side in (earlier, later))
    both = _both(old, new, lambda was, now: replace(now, choices=all_choices(was.choices, now.choices)))
    return tuple(both.values())


def _table(earlier: Table, later: Table) -> Table:
    return replace(
        later, keys=_fields(earlier.keys, later.keys), columns=_fields(earlier.columns, later.columns)
    )


def _output(earlier: Output, later: Output) -> Output:
    columns = {column.header: column for column in earlier.columns + later.columns}
    return replace(later, columns=tuple(columns.values()))


def _calculation(earlier: Calculation, later: Calculation) -> Calculation:
    return replace(
        later,
        inputs={**earlier.inputs, **later.inputs},
        optional=earlier.optional | later.optional,
        outputs=_both(earlier.outputs, later.outputs, _output),
    )
