"""Which totals the dates of a run cut, read from the formulas.

A total takes all the data, as in a whole run, unless it serves only the figures of its own period.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from batas.engine.versions import Dating, Versions
from batas.language.tree import Node
from batas.language.types import STEPPED, Kind
from batas.operations import operation_of
from batas.operations.proration import Proration

# How coarse some rows are in time: a position in STEPPED, or this if they have no time.
_TIMELESS = len(STEPPED)
_DAILY = STEPPED.index(Kind.DATE)


@dataclass(frozen=True)
class _Way:
    """How an output comes to use a formula."""

    grain: int
    # Whether by way of other times than the row's own; and whether through no finer rows.
    is_across: bool = False
    is_direct: bool = True
    # Whether it only decides which rows or members there are.
    is_deciding: bool = False


class TotalUses:
    """Which totals must take all the data, for each output's figures to be those of a whole run."""

    def __init__(self, versions: Versions, given: Collection[str]) -> None:
        self._versions = versions
        tables = versions.declared.calculations[versions.calculation].inputs.values()
        self._listed = {frozenset(table.indexes) for table in tables if table.name in given}
        self.outputs = list(versions.declared.calculations[versions.calculation].outputs)
        self.whole: set[Node] = set()
        # The totals that serve a figure of their own period; and, by output, those over time that it gathers.
        self._own: set[Node] = set()
        self._gathered: dict[str, set[Node]] = {name: set() for name in self.outputs}
        self.relative: set[str] = set()
        self.afar: set[frozenset[str]] = set()
        self.datings: tuple[Dating, ...] = ()
        self._dated = [name for name in self.outputs if self._is_dated_by_column(name)]
        self.datings = tuple(dict.fromkeys(map(versions.dating_of_output, self._dated)))
        self.direct = {name: self._walk(name, _Way(self.grain_of(name))) for name in self.outputs}
        # One figure must not set a total of all the data against another of the dates alone.
        pending = [name for name in self.outputs if self.grain_of(name) == _TIMELESS]
        while mixed := [name for name in pending if self.whole & self.direct[name]]:
            pending.remove(mixed[0])
            self._walk(mixed[0], _Way(0))

    def _grain(self, indexes: frozenset[str]) -> int:
        kinds = (self._versions.declared.indexes[index].type.kind for index in indexes)
        is_dated = any(each.formula.indexes <= indexes for each in self.datings)
        grains = [STEPPED.index(kind) for kind in kinds if kind in STEPPED]
        return min(grains, default=_DAILY if is_dated else _TIMELESS)

    def grain_of(self, output: str) -> int:
        return self._grain(self._versions.first_output(output)[0].indexes)

    def _roots(self, name: str) -> Iterator[tuple[Node, int]]:
        versions, dating = self._versions, self._versions.dating_of_output(name)
        yield dating.formula, dating.basis.period
        for period in range(len(versions.programs)):
            output = versions.output_in(period, name)
            yield from ((part, period) for part in (output.parts if output else ()))

    def _is_dated_by_column(self, name: str) -> bool:
        """One that sums over time is limited by that time, and not by the date that chooses its law."""
        versions = self._versions
        if self.grain_of(name) < _TIMELESS or not versions.dating_of_output(name).formula.indexes:
            return False
        used = (node for root in self._roots(name) for node in versions.reached(*root))
        return all(self._grain(frozenset(node.over)) == _TIMELESS for node in used if node.over)

    def _is_of_one_period(self, name: str) -> bool:
        """Whether it only itemises a result for the run as a whole, such as a true-up's instalments."""
        if self.grain_of(name) == _TIMELESS or self._versions.dating_of_output(name).formula.indexes:
            return False
        return any(self.grain_of(other) == _TIMELESS for other in self.outputs)

    def _is_total_over_time(self, node: Node) -> bool:
        return bool(node.over) and self._grain(node.inner) < self._grain(node.indexes) > _DAILY

    def _deciding(self, indexes: frozenset[str], period: int) -> Iterator[Node]:
        """The formulas that say which rows of these indexes there are."""
        if indexes in self._listed:
            return
        program = self._versions.programs[period]
        found = [where for keys, where in program.rows.items() if keys <= indexes]
        for name in indexes & program.indexes.keys():
            found += program.indexes[program.indexes[name].base].sources
        yield from (each for each in found if self._versions.is_within_reach(each, period))

    def _walk(self, name: str, start: _Way) -> set[Node]:
        """Notes the whole totals, and gives the totals and prorations that are for the output's own rows."""
        versions, direct, roots = self._versions, set[Node](), list(self._roots(name))
        pending, seen = [(node, period, start) for node, period in roots], set[object]()

        def with_rows(indexes: frozenset[str], period: int, way: _Way) -> None:
            if (item := (indexes, period, way := replace(way, is_deciding=True))) not in seen:
                seen.add(item)
                pending.extend((each, period, way) for each in self._deciding(indexes, period))

        for period in {period for _, period in roots}:
            with_rows(versions.first_output(name)[0].indexes, period, start)
        while pending:
            if (item := pending.pop()) in seen:
                continue
            seen.add(item)
            node, period, way = item
            grain, operation, parts = self._grain(node.indexes), operation_of(node), node.children
            way = replace(way, is_direct=way.is_direct and grain >= way.grain)
            is_total = self._is_total_over_time(node)
            self.afar.update([node.indexes] * (way.is_across and not way.is_deciding and grain < _TIMELESS))
            # A period's figure must not rest on its whole total even by way of finer rows.
            is_own = grain == way.grain and (way.is_direct or (is_total and grain < _TIMELESS))
            if is_own and not way.is_deciding and (is_total or isinstance(operation, Proration)):
                direct.add(node)
            if node.op == "rule":
                rule = versions.programs[period].rules.get(versions.using.get(node.value, node.value))
                parts += rule.parts if rule else ()
                is_across = bool(rule and (rule.latches or rule.circle))
            elif node.over:
                is_across = grain > way.grain or (is_total and way.is_across and grain < _TIMELESS)
                if is_across and is_total and grain == _TIMELESS and self._is_of_one_period(name):
                    self.relative.add(name)
                    is_across = False
                (self.whole if is_across else self._own).add(node)
                self._gathered[name].update([node] * (is_total and not (is_across or way.is_deciding)))
            else:
                along = operation.across(node)[0] & versions.declared.indexes.keys()
                # To look up the period that holds the row is not to look at another time.
                along -= {index for index, key in node.by if key in versions.declared.indexes[index].sources}
                is_across = self._grain(along) < _TIMELESS
            way = replace(way, is_across=way.is_across or is_across)
            pending += ((part, period, way) for part in parts)
            if node.op == "rule" or operation.looks_across:
                with_rows(node.inner if node.over else node.indexes, period, way)
        return direct

    def _of_checks(self) -> Iterator[Node]:
        """The totals by which a check gathers its own period. What it asks of each finer row stays whole."""
        versions, seen = self._versions, set[object]()
        pending = [
            (part, period, self._grain(check.indexes))
            for check in versions.checks()
            for period, version in check.by_period.items()
            for part in version.parts
        ]
        while pending:
            node, period, grain = item = pending.pop()
            if item in seen or self._grain(node.indexes) != grain:
                continue
            seen.add(item)
            rules = versions.programs[period].rules
            rule = rules.get(versions.using.get(node.value, node.value)) if node.op == "rule" else None
            pending += ((part, period, grain) for part in (*node.children, *(rule.parts if rule else ())))
            if node.over:
                yield node

    def cut_totals(self, cut: Mapping[str, Iterable[int]]) -> frozenset[Node]:
        """`cut` has, for each index of time, its members that the dates divide."""
        return frozenset(
            node
            for node in {*self._own, *self._of_checks()} - self.whole
            if not (timed := node.inner & cut.keys()) or not timed.isdisjoint(node.over)
            if not (by_time := node.indexes & cut.keys()) or any(cut[index] for index in by_time)
        )

    def taken_whole(self, cut: Mapping[str, Iterable[int]]) -> dict[str, frozenset[str]]:
        """For each output, the indexes of the cut periods whose whole totals it gathers."""
        return {
            name: frozenset(index for node in nodes & self.whole for index in node.indexes if cut.get(index))
            for name, nodes in self._gathered.items()
        }

    def whole_outputs(self, cut: Mapping[str, Iterable[int]]) -> frozenset[str]:
        """Those that cannot give a figure for a part of their period."""
        taken = self.taken_whole(cut)
        return frozenset(
            name
            for name, direct in self.direct.items()
            # Without one of its rows, an itemised result would not add up.
            if name not in self.relative
            if self.whole & direct
            or (
                self.grain_of(name) < _TIMELESS
                and (taken[name] or not (direct and all(node.over for node in direct)))
            )
        )
