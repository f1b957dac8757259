"""Figures whose unit differs from row to row, by a column of units or by the column that they came from."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place, listed
from batas.language.types import MOMENTS
from batas.language.units import Unit, Units
from batas.tables.piece import LINE
from batas.tables.reading.header.column_units import (
    SCALE_NAMES,
    in_unit,
    is_currency_of,
    unit_for,
    wrong_unit,
)
from batas.tables.reading.header.header_names import HeaderNames
from batas.tables.reading.header.headers import NUMERIC, BoundColumn, WantedTable, folded, reading_note
from batas.tables.reading.header.statements import stated
from batas.tables.reading.rows.data_rows import Cells, Locate
from batas.tables.reading.values.cell_columns import trimmed

_UNIT = ("unit", "units", "uom", "unit of measure", "unit of measurement")
# With more spellings than this, a column `unit` names machines or the like.
_MOST_UNITS = 30
_ZONE = "#zone"


def unit_columns_in(names: HeaderNames) -> tuple[tuple[int, str], ...]:
    """With the field that each is for, if only one. A column of zones is for every time."""
    figures = [field for field in names.request.table.columns if field.kind in NUMERIC]
    headers = {folded(word): "" for word in (*_UNIT, "currency")} if figures else {}
    if any(field.kind in MOMENTS for field in names.request.table.fields):
        headers |= dict.fromkeys(("timezone", "tz"), _ZONE)
    for field, ((at, _), *_) in names.fields.items():
        words = (folded(f"{name} {word}") for name in (field.header, names.cells[at]) for word in _UNIT)
        headers |= dict.fromkeys(words if field in figures else (), field.name)
    return tuple((at, headers[name]) for at in names.spare() if (name := folded(names.cells[at])) in headers)


def with_scales(request: WantedTable) -> WantedTable:
    """One in which a figure may be followed by such as `thousand*kg`."""
    scales = {name: Unit(name, Fraction(scale)) for scale, name in SCALE_NAMES.items()}
    return replace(request, units=replace(request.units, named={**scales, **request.units.named}))


def with_unit_column(cells: Cells, position: int, only: str, request: WantedTable, locate: Locate) -> Cells:
    units = _UnitColumn(cells, position, request, locate)
    if only == _ZONE:
        for column in (each for each in cells.binding.columns if each.field.kind in MOMENTS):
            cells = units.as_zone(cells, column)
        return cells
    figures = [
        each for each in cells.binding.columns if each.field.kind in NUMERIC and only in ("", each.field.name)
    ]
    if not figures:
        return cells
    if not units.names_units(figures):
        return units.unread(cells, figures)
    units.check_known(cells, figures)
    for column in figures:
        cells = units.applied(cells, column, is_only=len(figures) == 1)
    return cells


class _UnitColumn:
    def __init__(self, cells: Cells, position: int, request: WantedTable, locate: Locate) -> None:
        self.header, self.request, self.locate = cells.binding.headers[position], request, locate
        self.lines = cells.frame[LINE]
        self.texts = cells.frame.select(trimmed(pl.col(str(position)))).to_series()
        distinct = self.texts.drop_nulls().unique(maintain_order=True)[:_MOST_UNITS]
        self.said = {text: stated(text, request.units) for text in distinct if text != self.header}

    def _first(self, which: pl.Series) -> list[Place]:
        return self.locate(self.lines.filter(which).head(1).to_list())

    def names_units(self, figures: list[BoundColumn]) -> bool:
        """Machine `A` is not in amperes, unless some column is."""
        return any(
            each.is_bare and (len(text) > 1 or any(unit_for(column.field, each) for column in figures))
            for text, each in self.said.items()
        )

    def unread(self, cells: Cells, figures: list[BoundColumn]) -> Cells:
        read = listed(f"`{each.header}` in {each.unit}" for each in figures if each.unit.name)
        if not read or not self.said or any(re.search(r"[1-9]|^.$", text) for text in self.said):
            return cells
        held = listed(f"`{text}`" for text in self.said)
        message = f"Column `{self.header}` holds {held}, which is not a known unit."
        remedy = f"Check that the figures are as they are read: {read}."
        return _noted(cells, Diagnostic("unread-unit", message, remedy=remedy, severity="warning"))

    def check_known(self, cells: Cells, figures: list[BoundColumn]) -> None:
        for text, said in self.said.items():
            fits = any(
                unit_for(each.field, said) or (is_currency_of(each.field, said) and said.scale == 1)
                for each in figures
            )
            if not (said.is_bare and (fits or (not said.units and len(figures) == 1))):
                for place in self._first((self.texts == text) & _has_figure(cells, figures)):
                    raise wrong_unit(figures[0], said, place)

    def applied(self, cells: Cells, column: BoundColumn, is_only: bool) -> Cells:
        units = {
            text: in_unit(column, fitting[0], said.scale)
            for text, said in self.said.items()
            if (fitting := unit_for(column.field, said) if said.units else [column.field.unit] * is_only)
        }
        others = [text for text, each in units.items() if each.unit.factor != column.unit.factor]
        # `%` settles what a bare 0.25 means.
        if not others and "%" not in units:
            return cells
        has_figure = _has_figure(cells, [column])
        for text in others if column.unit_in_header else ():
            for place in self._first((self.texts == text) & has_figure):
                message = f"Column `{column.header}` is in {column.unit}, but `{self.header}` says `{text}`."
                raise DataError.of("contradiction", message, place, remedy="Correct or remove one of them.")
        keys = [str(each.position) for each in cells.binding.columns if each.field in self.request.table.keys]
        has_keys = cells.frame.select(
            pl.all_horizontal(True, *(trimmed(pl.col(key)).is_not_null() for key in keys))
        )
        for place in self._first(
            ~self.texts.is_in(list(self.said)).fill_null(False) & has_figure & has_keys.to_series()
        ):
            message = f"Column `{self.header}` gives no unit for this row's `{column.header}`."
            raise DataError.of("blank-cell", message, place, remedy="Fill it in.")
        note = reading_note(
            f"Each `{column.header}` of `{self.request.name}` is read in its row's `{self.header}`."
        )
        return _noted(in_row_units(cells, column, self.texts, units, self.request.units), note)

    def as_zone(self, cells: Cells, column: BoundColumn) -> Cells:
        zones = list(dict.fromkeys(filter(None, (column.zone, *(each.zone for each in self.said.values())))))
        if len(zones) > 1 or (zones and not all(each.zone for each in self.said.values())):
            named = listed(f"`{text}`" for text in dict.fromkeys([*zones, *self.said]))
            message = f"Column `{column.header}` is said to be in more than one zone: {named}."
            places = self._first(self.texts == list(self.said)[-1])
            raise DataError.of(
                "contradiction", message, *places, remedy="Write each stamp with its own offset."
            )
        if not self.said:
            return cells
        if not zones:
            message = f"Column `{self.header}` holds `{next(iter(self.said))}`, and times are read as local."
            remedy = "If they are not, write the zone as an offset, such as UTC+09:00."
            return _noted(cells, Diagnostic("unread-unit", message, remedy=remedy, severity="warning"))
        columns = tuple(
            replace(each, zone=zones[0]) if each == column else each for each in cells.binding.columns
        )
        note = reading_note(
            f"Column `{column.header}` is converted from {zones[0]}, as `{self.header}` says."
        )
        return _noted(replace(cells, binding=replace(cells.binding, columns=columns)), note)


def _has_figure(cells: Cells, columns: list[BoundColumn]) -> pl.Series:
    each = (pl.col(str(column.position)).cast(pl.String).str.contains("[0-9]") for column in columns)
    return cells.frame.select(pl.any_horizontal(each).fill_null(False)).to_series()


def _noted(cells: Cells, note: Diagnostic) -> Cells:
    return replace(cells, binding=replace(cells.binding, notes=(*cells.binding.notes, note)))


def in_row_units(
    cells: Cells, column: BoundColumn, labels: pl.Series, units: Mapping[str, BoundColumn], known: Units
) -> Cells:
    """`units` has the column as it is read in the rows with each label."""
    name = str(column.position)
    text = cell = trimmed(pl.col(name))
    # Where all agree, the cells keep to the quick way of being read.
    is_alike = len({each.unit.factor for each in units.values()}) == 1
    for each in {each.unit: each for each in units.values()}.values():
        which = labels.is_in([label for label, other in units.items() if other.unit == each.unit])
        bare = without_unit(cell, each, known)
        spelt = each.unit.name.replace(" ", "*", int(each.scale != 1))
        text = (
            pl.when(which & cell.str.contains("[0-9]"))
            .then(bare if is_alike else bare + f" {spelt}")
            .otherwise(text)
        )
    found = next(iter(units.values())) if is_alike else replace(column, unit=column.field.unit, scale=1)
    found = replace(column, unit=found.unit, scale=found.scale, unit_in_header=found.unit_in_header)
    columns = tuple(found if each == column else each for each in cells.binding.columns)
    conventions = (
        replace(cells.conventions, decimal="point")
        if cells.frame[name].dtype.is_numeric()
        else cells.conventions
    )
    return Cells(
        cells.frame.with_columns(text.alias(name)), replace(cells.binding, columns=columns), conventions
    )


def without_unit(text: pl.Expr, column: BoundColumn, known: Units) -> pl.Expr:
    """Under "thousand kg", `5 kg` is five thousand: a number format repeats the unit, but not the scale."""
    unit = column.unit.name.partition(" ")[2] if column.scale != 1 else column.unit.name
    names = {unit, unit.partition("/")[0]} - {""}
    names |= {spelling for spelling, name in known.spellings.items() if name in names}
    if not names:
        return text
    spelt = "|".join(pl.escape_regex(name) for name in sorted(names, key=len, reverse=True))
    text = text.str.replace(rf"(?i)^([-+(\s]*)(?:{spelt})\s*([-+(\s]*[0-9.,])", "${1}${2}")
    return text.str.replace(rf"(?i)([0-9.)-])\s*(?:{spelt})(\)?)$", "${1}${2}")
