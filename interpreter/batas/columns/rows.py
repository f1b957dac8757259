"""Sets of rows, each named by its keys."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from batas.columns.column import Column, dtype_of
from batas.columns.exact import Exact
from batas.columns.integers import filled
from batas.columns.keys import positions_in
from batas.columns.lazy_polars import pl
from batas.language.types import Kind

MOST_ROWS = 200_000_000
Key = Mapping[str, Any]


class Rows:
    """`keys` has a column for each index. With no index, it has no column and one row."""

    def __init__(self, keys: pl.DataFrame, within: tuple[Rows, pl.Series] | None = None) -> None:
        self.keys, self._within = keys, within
        self._located: dict[Rows, pl.Series | None] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return (Rows, (self.keys,)) if self.keys.columns else (Rows.keyless, (self.height,))

    @classmethod
    def keyless(cls, height: int) -> Rows:
        return cls(pl.DataFrame(height=height))

    @classmethod
    def one(cls, key: Key, kinds: Mapping[str, Kind]) -> Rows:
        columns = [pl.Series(index, [value], dtype=dtype_of(kinds[index])) for index, value in key.items()]
        return cls(pl.DataFrame(columns) if columns else pl.DataFrame(height=1))

    @property
    def height(self) -> int:
        return self.keys.height

    def key(self, position: int) -> dict[str, Any]:
        return self.keys.row(position, named=True) if self.keys.columns else {}

    def take(self, positions: pl.Series | None) -> Rows:
        if positions is None:
            return self
        keys = self.keys[positions] if self.keys.columns else pl.DataFrame(height=len(positions))
        return Rows(keys, (self, positions))

    def origin(self) -> tuple[Rows, pl.Series | None]:
        """The rows that these were taken from, however indirectly, and their positions there."""
        if not self._within:
            return self, None
        root, outer = self._within[0].origin()
        return root, self._within[1] if outer is None else outer.gather(self._within[1])

    def locate(self, target: Rows) -> pl.Series | None:
        """Each row's position in the target, or null if it is not there. None if they are the same rows."""
        if target is self:
            return None
        if target not in self._located:
            if self._within and (self._within[0] is target or target in self._within[0]._located):
                parent, positions = self._within
                found = parent.locate(target)
                self._located[target] = (
                    positions if found is None else found if len(found) == 1 else found.gather(positions)
                )
            else:
                self._located[target] = positions_in(self.keys, target.keys)
        return self._located[target]


def select(keys: pl.DataFrame, indexes: Any) -> pl.DataFrame:
    """Some columns, with the height kept even if there are none."""
    return keys.select(sorted(indexes)) if indexes else pl.DataFrame(height=keys.height)


def matching(keys: pl.DataFrame, key: Key) -> pl.Series:
    """Which rows agree with the key, in the indexes that both have."""
    tests = [pl.col(index) == value for index, value in key.items() if index in keys.columns]
    return (
        keys.select(pl.all_horizontal(tests)).to_series() if tests else filled(True, keys.height, pl.Boolean)
    )


def as_key(column: Column) -> Column:
    """A value as an index holds it. A number that is not whole fails."""
    if not isinstance(column.values, Exact):
        return column
    whole = column.values.as_whole()
    return Column.derived(whole, column).failing(whole.is_null() & ~column.values.is_null())
