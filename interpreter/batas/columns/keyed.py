"""Values that are worked out once, and then found by key."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from batas.columns.column import Column, NoValue
from batas.columns.rows import Rows


class Findable(Protocol):
    def at(self, rows: Rows) -> Column:
        """`rows` may have further indexes."""


@dataclass(frozen=True)
class Keyed:
    rows: Rows
    column: Column
    # What a key with no row has, if it is not missing.
    absent: Column | None = None

    def at(self, rows: Rows) -> Column:
        positions = rows.locate(self.rows)
        found = self.column.gather(positions)
        if positions is None or not positions.has_nulls():
            return found
        if self.absent is None:
            return found.failing(positions.is_null(), NoValue.MISSING)
        return found.choose(positions.is_not_null(), self.absent)
