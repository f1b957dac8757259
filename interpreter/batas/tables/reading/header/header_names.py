"""The cells of one row, looked up as the headers of a table."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from batas.diagnostics import Diagnostic
from batas.rulebook.shapes import Field, Layout
from batas.tables.reading.header.headers import (
    NUMERIC,
    Merged,
    WantedTable,
    folded,
    is_required,
    reading_note,
)
from batas.tables.reading.header.statements import stated

# Each position, with what its header says after the name.
Found = list[tuple[int, str]]

REMARKED = re.compile(r"(?P<name>.+?)(?:[(\[](?P<remark>.*)[)\]]|(?P<percent>%))[\s*:]*", re.DOTALL)
_MOST_CHARACTERS = 200
_OF_TRADE = "(?:trading|delivery|dispatch|operating|reading|settlement)?"
_DAY = re.compile(rf"{_OF_TRADE}(?:date|day)")
_DATE = re.compile(r"\w+[-/ ]\w+[-/, ]+\d\d")
_CLOCK = re.compile(rf"{_OF_TRADE}(?:hour|hr|time|interval|period)(?:no|number|#|ofday|range)?|h[eb]")


def mapped_note(request: WantedTable, ours: str) -> Diagnostic:
    return reading_note(f"`{request.name}` takes `{ours}` from `{request.mapped[ours]}`, as --map says.")


class HeaderNames:
    """A `loose` look-up also takes a unit with no brackets, and an interval under its start, end or hour."""

    def __init__(
        self, cells: Sequence[str], request: WantedTable, layout: Layout | None = None, loose: bool = False
    ) -> None:
        self.cells = tuple("" if isinstance(cell, Merged) else cell.strip() for cell in cells)
        self.request, self.layout, self.loose = request, layout, loose
        self.exact: dict[str, list[int]] = {}
        self.remarked: dict[str, Found] = {}
        for position, cell in enumerate(self.cells):
            if cell and len(cell) < _MOST_CHARACTERS:
                self.exact.setdefault(folded(cell), []).append(position)
                if match := REMARKED.fullmatch(cell):
                    remark = match["percent"] or match["remark"].strip()
                    self.remarked.setdefault(folded(match["name"]), []).append((position, remark))

    def find(self, spellings: Iterable[str]) -> Found:
        """Each position that has the first of the spellings present."""
        for name in map(folded, spellings):
            if name in self.exact or name in self.remarked:
                return [(position, "") for position in self.exact.get(name, [])] + self.remarked.get(name, [])
        return []

    def spellings(self, field: Field) -> tuple[str, ...]:
        declared = self.layout.columns.get(field.header) if self.layout else None
        mapped = self.request.mapped.get(field.header)
        return (*([mapped] if mapped else []), *(declared or [field.header]))

    def is_mapped(self, field: Field) -> bool:
        """Whether the header that the caller named for it is here."""
        theirs = self.request.mapped.get(field.header)
        return bool(theirs and (self.find([theirs]) or self._pair(theirs)))

    @cached_property
    def fields(self) -> dict[Field, Found]:
        """Those that are here."""
        table = self.request.table
        claimed = {at for at, _ in self.find_each(self.request.mapped.values())}
        found = {
            field: [each for each in self._of(field) if self.is_mapped(field) or each[0] not in claimed]
            for field in table.fields
        }
        taken = {at for each in found.values() for at, _ in each}
        for field in table.fields if self.loose else ():
            if not found[field] and not (self.layout and field.header in self.layout.columns):
                found[field] = [each for each in self._loosely(field) if each[0] not in taken]
        return {field: each for field, each in found.items() if each}

    def find_each(self, headers: Iterable[str]) -> Found:
        return [each for header in headers for each in self.find([header])]

    @cached_property
    def day(self) -> int | None:
        """The position of the dates that the interval's column may lack."""
        if not (interval := self.request.interval):
            return None
        for pair in filter(None, map(self._pair, self.spellings(interval))):
            return pair[0][0][0]
        days = self._like(_DAY)
        taken = {at for at, _ in self.find(self.spellings(interval))}
        return days[0][0] if len(days) == 1 and days[0][0] not in taken else None

    def spare(self) -> list[int]:
        taken = {at for found in (*self.fields.values(), self.find_each(self._filters)) for at, _ in found}
        return [at for at, cell in enumerate(self.cells) if cell and at not in taken]

    def fit(self) -> tuple[int, list[str]]:
        """How many of the wanted headers are here, and the needed ones that are not."""
        table, named = self.request.table, self.layout.columns if self.layout else {}
        needed = [field for field in table.fields if is_required(field) or field.header in named]
        if table.stamp and not any(field in self.fields for field in table.columns[:2]):
            # With neither shape's columns, every row would hold for ever.
            needed = [field for field in table.fields if field in (*needed, table.stamp)]
        absent = [header for header in self._filters if not self.find([header])]
        missing = [self.spellings(field)[0] for field in needed if field not in self.fields] + absent
        return len(self.fields) + len(self._filters) - len(absent), list(dict.fromkeys(missing))

    @property
    def _filters(self) -> list[str]:
        return [*self.layout.keep, *self.layout.skip] if self.layout else []

    def _of(self, field: Field) -> Found:
        for spelling in self.spellings(field):
            pair = self._pair(spelling) if field == self.request.interval else None
            if found := self.find([spelling]) or (pair and pair[1]):
                return found
        return []

    def _pair(self, spelling: str) -> list[Found] | None:
        """`DATE + HOUR` names two columns."""
        pair = [self.find([half]) for half in spelling.split("+")]
        return pair if len(pair) == 2 and all(pair) else None

    def _like(self, pattern: re.Pattern[str]) -> Found:
        return self.find_each(filter(pattern.fullmatch, dict.fromkeys([*self.exact, *self.remarked])))

    def _loosely(self, field: Field) -> Found:
        if field == self.request.interval:
            return self._edge() or self._clock()
        found = []
        for at, cell in enumerate(self.cells if field.kind in NUMERIC else ()):
            for gap in re.finditer(r"[\s_,]+", cell[:_MOST_CHARACTERS]):
                name, remark = cell[: gap.start()], cell[gap.end() :]
                if folded(name) == folded(field.header) and stated(remark, self.request.units).is_bare:
                    found.append((at, remark))
        return found

    def _clock(self) -> Found:
        clocks = self._like(_CLOCK)
        has_dates = self.day is not None or sum(map(bool, map(_DATE.match, self.cells))) > 1
        return clocks if len(clocks) == 1 and has_dates and not self.request.table.spans else []

    def _edge(self) -> Found:
        """Such as `Interval Start`. Where there is an end as well, that is the stamp."""
        said = (
            (at, stated(cell, self.request.units))
            for at, cell in enumerate(self.cells)
            if re.search("(?i)start|begin|end", cell)
        )
        edges = sorted((each.stamps, at) for at, each in said if each.stamps and not each.rest)
        if self.request.table.spans or self.request.table.rows == "extra":
            # There a start and an end may be many intervals apart.
            edges = [
                each for each in edges if len(edges) == 1 and folded(self.cells[each[1]])[:8] == "interval"
            ]
        return [(at, "") for end, at in edges if end == edges[0][0]]
