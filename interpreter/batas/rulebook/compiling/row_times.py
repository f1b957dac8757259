"""Which index of time a formula means when it names a table of spans."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from batas.language.checker import Checker
from batas.language.parser import parse
from batas.language.periods import first_and_last_day
from batas.language.source import Text
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind
from batas.rulebook.shapes import Table

if TYPE_CHECKING:
    from batas.rulebook.compiling.scope import LawScope


class RowTimes:
    """The indexes around a name: those of its owner's header, then of each `over` and look-up it is in."""

    def __init__(self, scope: "LawScope") -> None:
        self._scope = scope
        self.header: Text | None = None
        self.inner: tuple[tuple[str, ...], ...] = ()
        self._is_length = False

    @contextmanager
    def of(self, header: Text | None) -> Iterator[None]:
        outer, self.header, self.inner = (self.header, self.inner), header, ()
        try:
            yield
        finally:
            self.header, self.inner = outer

    @contextmanager
    def among(self, indexes: Iterable[str]) -> Iterator[None]:
        outer, self.inner = self.inner, (*self.inner, tuple(indexes))
        try:
            yield
        finally:
            self.inner = outer

    @contextmanager
    def for_length(self, index: str) -> Iterator[None]:
        """`lasts` is read where each interval ends, since its start is not known until then."""
        outer, self._is_length = self._is_length, True
        try:
            with self.of(None), self.among([index]):
                yield
        finally:
            self._is_length = outer

    def dated(self, node: Node) -> Node:
        """A `column` or `table`, with the time at which it is read if its table has spans."""
        table = self._scope.program.tables[node.table]
        if not table.spans:
            return node
        time = table.stamp.name if table.stamp else self._nearest(node)
        during = self._ends(time, table) if time else ()
        return replace(node, during=during, indexes=node.indexes.union(*(each.indexes for each in during)))

    def _nearest(self, node: Node) -> str:
        keys = parse(self.header).by if self.header and "[" in self.header else ()
        own = [each.value for _, key in keys for each in key.walk() if each.op == "name"]
        declared = self._scope.program.indexes
        for names in reversed((own, *self.inner)):
            for kind in STEPPED:
                found = sorted(
                    {name for name in names if name in declared and declared[name].type.kind is kind}
                )
                if len(found) > 1:
                    message = f"`{node}` changes over time, and could be read at `{'` or `'.join(found)}`."
                    raise node.error("ambiguous", message, f"Say which: `{node}[{found[0]} = {found[0]}]`.")
                if found:
                    return str(found[0])
        return ""

    def _ends(self, time: str, table: Table) -> tuple[Node, ...]:
        """What a row of this index begins and ends with."""
        scope, kind = self._scope, self._scope.program.indexes[time].type.kind
        with self.of(None):
            own = _written(scope, time)
            if kind is Kind.INTERVAL and table.spans is Kind.TIME and not self._is_length:
                return _written(scope, "start_of(x)", x=own), own
            return (
                (own, own) if kind in (Kind.INTERVAL, Kind.DATE) else first_and_last_day(scope.checker, own)
            )


def _written(scope: "LawScope", formula: str, **bound: Node) -> Node:
    return Checker(scope, bound).check(parse(Text.loose(formula, "the formula")))
