"""A stated unit as a column's own, and what to say if it cannot be."""

from collections.abc import Sequence
from dataclasses import replace

from batas.diagnostics import DataError, Place, listed
from batas.language.units import Unit
from batas.rulebook.shapes import Field
from batas.tables.reading.header.headers import BoundColumn, WantedTable
from batas.tables.reading.header.statements import Statement

SCALE_NAMES = {10**3: "thousand", 10**6: "million", 10**9: "billion"}


def unit_for(field: Field, statement: Statement) -> list[Unit]:
    """The units named that convert to the field's."""
    fitting = (unit for unit in statement.units if unit.dimension == field.unit.dimension)
    return list({unit.factor: unit for unit in fitting}.values())


def is_currency_of(field: Field, statement: Statement) -> bool:
    """A rate is commonly marked with only its currency."""
    return [unit.name for unit in statement.units] == [field.unit.name.partition("/")[0].strip()]


def in_unit(column: BoundColumn, unit: Unit, scale: int) -> BoundColumn:
    name = f"{SCALE_NAMES.get(scale, f'{scale:,}')} {unit}".strip()
    unit = Unit(name, unit.factor * scale, unit.dimension) if scale != 1 else unit
    return replace(column, unit=unit, scale=scale, unit_in_header=True)


def wrong_unit(column: BoundColumn, statement: Statement, place: Place) -> DataError:
    field = column.field
    wanted = f"`{field.unit}`" if field.unit.name else "a plain number"
    is_known = statement.units and not statement.unknown
    fault = f"which does not convert to {wanted}" if is_known else "which is not a known unit"
    headed = f"{column.member or field.header} ({field.unit})" if field.unit.name else field.header
    remedy = f"Give the values as {wanted}, and head the column `{headed}`, with no `{statement.text}`."
    remedy += f" Convert them if need be, to this meaning: {field.means}" * bool(field.means)
    message = f"Column `{column.header}` is in `{statement.text}`, {fault}."
    return DataError.of("wrong-unit", message, place, remedy=remedy)


def unit_advice(fields: Sequence[Field], statement: Statement, request: WantedTable) -> str:
    """For words that were not obeyed. A column of plain numbers would refuse the unit in its header."""
    names_unit = statement.unknown or any(unit.dimension for unit in statement.units)
    plain = [field for field in fields if names_unit and not field.unit.name]
    advice = []
    if units := ", ".join(f"{field.header}: UNIT" for field in fields if field not in plain):
        layout = request.layout_text(f"units: {{{units}}}")
        advice.append(f"Put each unit and scale in brackets in its column's header, or put this in {layout}.")
    if plain:
        names = listed(f"`{field.header}`" for field in plain)
        advice.append(
            f"No unit can be given for {names}: convert the figures if need be, and remove the words."
        )
        advice += [
            f"`{field.header}` means: {field.means}" for field in plain if field.means and len(plain) == 1
        ]
    return " ".join(advice)
