"""Obeying what a sheet says about each column: in its header, above it, below it, in a title or a layout."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from batas.diagnostics import DataError, Diagnostic, Place, listed
from batas.language.types import MOMENTS, Kind
from batas.language.units import BUILT_IN
from batas.tables.reading.header.column_units import (
    in_unit,
    is_currency_of,
    unit_advice,
    unit_for,
    wrong_unit,
)
from batas.tables.reading.header.header_names import REMARKED
from batas.tables.reading.header.headers import (
    NUMERIC,
    Aside,
    BoundColumn,
    HeaderMatch,
    Merged,
    Row,
    WantedTable,
    folded,
    reading_note,
)
from batas.tables.reading.header.statements import Statement, order_stated, stated, unit_spelt, with_numerator
from batas.tables.reading.values.time_spellings import offset_minutes

T = TypeVar("T")

# How far above a header a band may be.
_BAND_ROWS = 2
_OF_ANY_FIGURE = {"amount", "amounts", "price", "prices", "rate", "rates", "quantities", "readings", "energy"}
_EXCEPTING = {"except", "unless", "excluding", "not", "but", "other", "others", "formerly", "previously"}
_PRICE_PER = re.compile(r"(?i)\b(?:price|rate|cost|charge|tariff)\s*(?=/|per\s)")


@dataclass(frozen=True)
class Surroundings:
    """The rows of a file down to the last that is not data."""

    rows: Sequence[Row]
    # The rows that hold the columns' names. One after them holds units.
    first: int
    last: int
    # By position, what a header says after the name by which it was found.
    remarks: Mapping[int, str]

    def cell(self, number: int, position: int) -> str:
        cells = self.rows[number][1]
        return cells[position].strip() if position < len(cells) else ""


@dataclass(frozen=True)
class _Said:
    statement: Statement
    place: Place
    source: Literal["header", "band", "row of units", "title", "corner", "layout"]
    # Whether the text can be about nothing else, so that what is not understood in it is refused.
    is_firm: bool = False

    def __str__(self) -> str:
        return f"the {self.source} says `{self.statement.text[:80]}`"


def obeyed(binding: HeaderMatch, around: Surroundings, request: WantedTable) -> HeaderMatch:
    sheet = _StatedSheet(binding, around, request)
    columns = tuple(map(sheet.column, binding.columns))
    across = binding.across and sheet.column(binding.across)
    sheet.report_titles()
    notes = (*binding.notes, *dict.fromkeys(sheet.notes))
    asides = tuple(sheet.asides)
    dates = order_stated(" ".join(cell for _, cells in around.rows for cell in cells))
    return replace(binding, columns=columns, across=across, notes=notes, asides=asides, dates=dates)


class _StatedSheet:
    def __init__(self, binding: HeaderMatch, around: Surroundings, request: WantedTable) -> None:
        self.binding, self.around, self.request = binding, around, request
        self.notes: list[Diagnostic] = []
        self.figures = [column for column in binding.columns if column.field.kind in NUMERIC]
        self.place = around.rows[around.last][0]
        self.bands: dict[int, list[_Said]] = {}
        # Bands that may or may not reach a column, since a CSV file does not show how far a merged cell went.
        self.beside: dict[int, list[_Said]] = {}
        self.titles: list[_Said] = []
        self.asides: list[Aside] = []
        self._heeded: set[_Said] = set()
        for number in range(around.last):
            self._sort_row(number)
        for column in (*binding.columns, *filter(None, [binding.day])):
            self._set_aside_own(column)
        for number in range(around.last + 1, len(around.rows)):
            place, cells = around.rows[number]
            spare = (cell for at, cell in enumerate(cells) if cell.strip() and at not in binding.used)
            self.asides += (Aside(cell.strip(), "The row of units", "column", place) for cell in spare)

    def _stated(self, text: str) -> Statement:
        return stated(with_numerator(text, (each.field.unit for each in self.figures)), self.request.units)

    def _sort_row(self, number: int) -> None:
        """Each cell above the header is a band over some columns, or a title over all."""
        place, cells = self.around.rows[number]
        starts = [at for at, cell in enumerate(cells) if cell.strip() and not isinstance(cell, Merged)]
        left = next(at for at, header in enumerate(self.binding.headers) if header)
        is_near = number >= self.around.first - _BAND_ROWS
        # As in `Unit:` and then `kg`, in the next cell.
        is_title = (len(starts) == 1 and starts[0] <= left) or bool(
            starts and cells[starts[0]].strip()[-1] == ":"
        )
        members = [each.position for each in self.figures if each.member]
        before = len(self.titles), sum(map(len, self.bands.values()))
        for at, stop in zip(starts, [*starts[1:], len(self.binding.headers)], strict=False):
            header = self.binding.headers[at] if at < len(self.binding.headers) else ""
            if cells[at].strip() == header or not re.search(r"[^\d\s.,]", cells[at]):
                continue
            if not (said := self._stated(cells[at])):
                continue
            over = {
                at,
                *(each for each in range(at, stop)[: len(cells) - at] if isinstance(cells[each], Merged)),
            }
            # A wide sheet's members all hold one kind of figure.
            if len(over) == 1 and members[:1] == [at] and stop > members[-1]:
                over.update(members)
            kinds = MOMENTS if said.zone or said.stamps else NUMERIC
            read = {
                each.position
                for each in (*self.binding.columns, self.binding.day)
                if each and each.field.kind in kinds
            }
            is_of_unread = header and at not in self.binding.used and (len(over) > 1 or not said.rest)
            if is_title or not is_near or not (read & over or is_of_unread):
                self.titles.append(_Said(said, place, "title"))
                continue
            band = _Said(said, place, "band", is_firm=not said.rest)
            for position in over:
                self.bands.setdefault(position, []).append(band)
            # A lone phrase may be a title that was typed near the middle.
            reach = range(0 if len(starts) == 1 and said.rest else at, stop if len(over) == 1 else 0)
            for position in set(reach) - over:
                self.beside.setdefault(position, []).append(band)
        self._set_aside(number, [cells[at].strip() for at in starts], before)

    def _set_aside(self, number: int, cells: Sequence[str], before: tuple[int, int]) -> None:
        """Whatever is made of a row above the header, it is held against the reading in the end."""
        place, headers = self.around.rows[number][0], " ".join(self.binding.headers)
        has_bands = sum(map(len, self.bands.values())) > before[1]
        if has_bands or number >= self.around.first:
            titles = [title.statement.text for title in self.titles[before[0] :]]
            self.asides += (
                Aside(cell, "A band", "sheet" if cell in titles else "column", place)
                for cell in cells
                if cell not in headers
            )
        elif cells:
            scope: Literal["sheet", "title"] = "sheet" if len(self.titles) > before[0] else "title"
            self.asides.append(Aside(" ".join(" ".join(cells).split()), "The title", scope, place))

    def _set_aside_own(self, column: BoundColumn) -> None:
        """What is said of one column, beyond what a column of its kind can obey."""
        kind, source = column.field.kind, f"The header `{column.header}`"
        for said in (said for said in self._own(column) if said.source != "band"):
            statement, text = said.statement, said.statement.text
            is_of_size = bool(
                statement.scale != 1 or any(each.name not in BUILT_IN for each in statement.units)
            )
            if kind in NUMERIC:
                if not (said.is_firm and (statement.rest or statement.zone or statement.stamps)):
                    continue
                text = re.sub(r"[^\s,;()]+", self._unless_unit, text).strip(" ,;")
            elif not is_of_size and (not said.is_firm or (kind in MOMENTS and not statement.unknown)):
                continue
            elif is_of_size and self.binding.across:
                # A wide sheet has no other header in which to say what its figures are in.
                self.titles.append(_Said(statement, said.place, "corner"))
            self.asides.append(Aside(text, source, "sheet", said.place))

    def _unless_unit(self, word: re.Match[str]) -> str:
        return "" if unit_spelt(word[0], self.request.units) else word[0]

    def column(self, column: BoundColumn) -> BoundColumn:
        if column.field.kind in NUMERIC:
            return self._with_unit(column)
        return self._with_time(column) if column.field.kind in MOMENTS else column

    def _own(self, column: BoundColumn) -> Iterator[_Said]:
        """What is said of this column alone."""
        around, at, field = self.around, column.position, column.field
        remark = around.remarks.get(at, "")
        if column.member:
            remark = column.header.removeprefix(column.member).strip("()[]_ ")
        name = column.header[: column.header.rfind(remark)].rstrip("([ ") if remark else column.header
        if remark:
            yield _Said(self._stated(remark), self.place, "header", is_firm=True)
        # Our own name for a column may be a unit, as `kg` is, and then it is only a name.
        if folded(name) != folded(field.header) and not column.member:
            name = (
                _PRICE_PER.sub(field.unit.name.partition("/")[0] + " ", name)
                if "/" in field.unit.name
                else name
            )
            yield _Said(self._stated(name), self.place, "header")
        yield from self.bands.get(at, ())
        for number in range(around.last, len(around.rows)):
            if (text := around.cell(number, at)).strip("-") and not f" {column.header}".endswith(f" {text}"):
                yield _Said(self._stated(text), around.rows[number][0], "row of units", is_firm=True)

    def _with_unit(self, column: BoundColumn) -> BoundColumn:
        field, layout = column.field, self.binding.layout
        own = list(self._own(column))
        if layout and (text := layout.units.get(field.header)):
            # The layout is there to say what the sheet's own words mean.
            own = [said for said in own if said.statement.is_bare or unit_for(field, said.statement)]
            own.append(_Said(self._stated(text), layout.place or self.place, "layout", is_firm=True))
        own = [said for said in own if self._is_understood(said, column)]
        titles = [title for title in self.titles if self._covers(title, column, bool(own))]
        told = [(said, unit) for said in (*own, *titles) for unit in unit_for(field, said.statement)]
        scaled = [(said, said.statement.scale) for said in (*own, *titles) if said.statement.scale != 1]
        _agreed(column, [(said, unit.factor) for said, unit in told])
        unit, scale = told[0][1] if told else field.unit, _agreed(column, scaled) or 1
        # `kg` and `tonnes` clash, and so may `kg` and `thousand kg`. A bare `thousands` only adds to `kg`.
        _agreed(column, [(said, said.statement.scale) for said, _ in told])
        found = in_unit(column, unit, scale) if told or scaled else column
        for band in self.beside.get(column.position, ()) if not own else ():
            self._check_beside(band, found)
        sources = [said for said, _ in (*told, *scaled)]
        if found.unit.factor != field.unit.factor and not any(
            said.source == "header" and said.is_firm for said in sources
        ):
            subject = (
                f"`{field.header}`"
                if column.member and sources[0].source in ("title", "corner", "layout", "band")
                else f"Column `{column.header}`"
            )
            self.notes.append(
                reading_note(f"{subject} is read in {found.unit}: {sources[0]}.", sources[0].place)
            )
        return found

    def _is_understood(self, said: _Said, column: BoundColumn) -> bool:
        """Whether it gives the column a unit or scale. If it only seems to, that is refused or reported."""
        statement, fitting = said.statement, unit_for(column.field, said.statement)
        is_scale = statement.scale != 1 and not statement.units and not (said.is_firm and statement.rest)
        if not statement.unknown and (len(fitting) == 1 or is_scale):
            return True
        if said.source != "layout" and is_currency_of(column.field, statement) and statement.scale == 1:
            return False
        bracketed = REMARKED.fullmatch(statement.text) if said.source == "header" else None
        if said.is_firm or (bracketed and self._stated(bracketed["remark"] or "%").units):
            raise wrong_unit(column, statement, said.place)
        if statement.units or statement.unknown or (bracketed and column.field.unit.name):
            self._warn(said, [column])
        return False

    def _covers(self, title: _Said, column: BoundColumn, has_own: bool) -> bool:
        """Whether a title plainly gives this column's unit. One that may do so is reported."""
        statement, field = title.statement, column.field
        fitting = unit_for(field, statement) if field.unit.dimension else []
        if not fitting:
            is_only = len({each.field for each in self.figures}) == 1
            covers = is_only and statement.is_bare and not statement.units and statement.scale != 1
            self._heeded.update([title] * covers)
            return covers
        self._heeded.add(title)
        if [unit.factor * statement.scale for unit in fitting] == [
            field.unit.factor
        ] and not statement.is_bare:
            return False
        words = set(statement.rest) - _OF_ANY_FIGURE
        rivals = [each for each in self.figures if each.field.unit.dimension == field.unit.dimension]
        named = {at for at, header in enumerate(self.binding.headers) if words & _words(header)}
        named -= {each.position for each in self.binding.columns if each not in rivals}
        is_plain = (
            len(fitting) == 1
            and not (statement.unknown or words & _EXCEPTING)
            and (len(statement.units) == 1 or statement.scale == 1)
            and (words <= _words(field.header) or self._sets_apart(statement.text))
            and (not named or named >= {each.position for each in rivals})
        )
        if not is_plain:
            if not has_own:
                self._warn(title, rivals)
            return False
        # A column that is headed with a unit has said what it holds.
        if not has_own and (own := unit_spelt(column.header, self.request.units)):
            header = _Said(self._stated(column.header), self.place, "header")
            _agreed(column, [(header, own.factor), (title, fitting[0].factor)])
        return not (has_own and fitting[0].factor * statement.scale == field.unit.factor)

    def _sets_apart(self, title: str) -> bool:
        """Whether its unit comes after `in`, in brackets, or alone at the end."""
        *start, end = re.split(r"[,;:]\s|\s-\s|[\u2013\u2014]", title)
        ends_in_unit = start and (said := self._stated(end)).is_bare and said.units
        return bool(ends_in_unit or re.search(r"(?i)\bin\s|[(\[]", title))

    def _check_beside(self, band: _Said, column: BoundColumn) -> None:
        statement = band.statement
        units = unit_for(column.field, statement) if statement.units else [column.field.unit]
        if (statement.units or statement.scale != 1) and any(
            unit.factor * statement.scale != column.unit.factor for unit in units
        ):
            message = f"Above another column {band}, and nothing shows whether that covers `{column.header}`."
            remedy = (
                f"If it does, write `{statement.text}` above `{column.header}` too. If it does not, head "
                f"that column `{column.header} ({column.field.unit})`."
            )
            raise DataError.of("ambiguous-unit", message, band.place, remedy=remedy)

    def _warn(self, said: _Said, columns: Sequence[BoundColumn]) -> None:
        fields = list(dict.fromkeys(column.field for column in columns))
        read = listed(f"`{field.header}` in {field.unit.name or 'plain numbers'}" for field in fields)
        message = f"T{str(said)[1:]}, but numbers are read as they stand: {read}."
        remedy = unit_advice(fields, said.statement, self.request)
        code = "scaled-title" if said.statement.scale != 1 else "unread-unit"
        self.notes.append(Diagnostic(code, message, (said.place,), remedy, severity="warning"))

    def report_titles(self) -> None:
        layout = self.binding.layout
        open_ = [each for each in self.figures if not (layout and each.field.header in layout.units)]
        for title in (title for title in self.titles if title not in self._heeded and open_):
            said = title.statement
            is_of_others = any(unit.dimension for unit in said.units) and _OF_ANY_FIGURE.issuperset(said.rest)
            is_of_others &= not any(is_currency_of(each.field, said) for each in open_)
            if said.scale != 1 or said.unknown or is_of_others:
                self._warn(title, open_)

    def _with_time(self, column: BoundColumn) -> BoundColumn:
        layout, day = self.binding.layout, self.binding.day
        is_key = column.field == self.request.interval
        told = [*self._own(column), *(self._own(day) if day and is_key else ())]
        told += [title for title in self.titles if title.statement.zone or title.statement.stamps]
        if is_key and (short := {"he": "end", "hb": "start"}.get(folded(column.header))):
            told.append(_Said(self._stated(f"hour {short}"), self.place, "header"))
        if layout:
            # `bare_midnight` speaks of the interval that ends then.
            stamps = layout.stamps or ("end" if layout.bare_midnight else None)
            statement = Statement(f"{layout.zone} {stamps or ''}".strip(), zone=layout.zone, stamps=stamps)
            told.append(_Said(statement, layout.place or self.place, "layout"))
        for said in (said for said in told if said.source != "title" and not (layout and layout.zone)):
            if any(text.isupper() and text.isalpha() for text in said.statement.unknown):
                message = f"Of column `{column.header}` {said}, which is not a known zone."
                raise DataError.of(
                    "bad-header", message, said.place, remedy="Give its offset, as in UTC-05:00."
                )
        own = (said for said in told if said.source in ("header", "row of units") and not said.statement)
        self.asides += (
            Aside(
                f"{column.header} {said.statement.text}" if said.source != "header" else column.header,
                "The header",
                "sheet",
                said.place,
            )
            for said in own
            if said.is_firm
        )
        zoned = [said for said in told if said.statement.zone]
        _agreed(column, [(said, offset_minutes(said.statement.zone)) for said in zoned])
        column = replace(column, zone=zoned[0].statement.zone if zoned else "")
        if zoned and zoned[0].source != "header":
            message = f"Column `{column.header}` is converted from {column.zone}: {zoned[0]}."
            self.notes.append(reading_note(message, zoned[0].place))
        if column.field.kind is not Kind.INTERVAL:
            return column
        end = _agreed(column, [(said, said.statement.stamps) for said in told if said.statement.stamps])
        if end == "start" and not is_key:
            message = f"Column `{column.header}` stamps intervals by their start."
            raise DataError.of("bad-header", message, self.place, remedy="Stamp each interval with its end.")
        asked = self.request.options.stamps if is_key else None
        if end and asked and end != asked:
            message = (
                f"`{self.request.name}` says that a stamp is its interval's {end}, which outranks --stamps."
            )
            self.notes.append(reading_note(message))
        return replace(column, stamps=end or asked)


def _words(header: str) -> set[str]:
    words = re.findall(r"[a-z]{3,}", re.split(r"[(\[]", header.lower())[0])
    return {*words, *(f"{word}s" for word in words)}


def _agreed(column: BoundColumn, claims: Sequence[tuple[_Said, T]]) -> T | None:
    for other, value in claims[1:]:
        if value != claims[0][1]:
            message = f"Of column `{column.header}`, {claims[0][0]} but {other}."
            places = dict.fromkeys((claims[0][0].place, other.place))
            raise DataError.of("contradiction", message, *places, remedy="Correct or remove one of them.")
    return claims[0][1] if claims else None
