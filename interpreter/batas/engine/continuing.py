"""Reading a table and those that continue it as one series."""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import partial

import polars as pl

from batas.columns.keys import positions_in
from batas.diagnostics import DataError, Diagnostic
from batas.engine.blocks import PART, Block
from batas.engine.context_rows import RunExtent
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import run_members
from batas.engine.inputs import Input
from batas.engine.intervals import settle_time
from batas.engine.vetting.repeats import refuse_conflicts
from batas.language.times import write_moment
from batas.language.types import STEPPED
from batas.rulebook.shapes import Table, describe_key
from batas.tables.piece import LINE, Piece


@dataclass(frozen=True)
class _Join:
    """How the rows of one table become rows of the table that it continues."""

    main: Input
    other: Input
    # The first and last time of the run.
    ends: tuple[int, int]

    def recast(self, inside: bool) -> "partial[Piece]":
        names = {field.header: field.name for field in self.main.table.fields}
        renamed = {each.name: names[each.header] for each in self.other.table.fields if each.header in names}
        return partial(_recast, renamed, _time_of(self.main.table), self.ends, inside, len(self.main.parts))


def _recast(
    renamed: Mapping[str, str], time: str, ends: tuple[int, int], inside: bool, parts: int, piece: Piece
) -> Piece:
    kept = (pl.col(name).alias(new) for name, new in renamed.items() if name in piece.frame.columns)
    frame = piece.frame.select(*kept, LINE, pl.col(PART) + parts)
    return Piece(frame.filter(pl.col(time).is_between(*ends) == inside), piece.scales)


def _time_of(table: Table) -> str:
    return next(key.name for key in table.keys if key.kind in STEPPED)


def continued(evaluator: Evaluator) -> Evaluator:
    """One in which each table has the rows that continue it. The given one has settled the run's own time."""
    pairs = [
        (main, other)
        for other in evaluator.inputs.values()
        if other.parts and other.height and (main := evaluator.inputs.get(other.table.continues))
        if main.parts and main.height
    ]
    if not pairs:
        return evaluator
    extent = _extent(evaluator, pairs)
    inputs = {name: _as_listed(source) for name, source in evaluator.inputs.items()}
    inputs.update({main.table.name: main for main, _ in pairs})
    for main, other in pairs:
        join = _Join(main, other, extent.times[_time_of(main.table)])
        evaluator.note(*_overlap(join))
        main.absorb(other, join.recast(inside=False))
    whole = type(evaluator)(evaluator.versions, evaluator.settings, inputs)
    whole.extent, whole.findings = extent, evaluator.findings
    try:
        settle_time(whole)
    except DataError as error:
        names = " and ".join(f"`{other.name}` continues `{main.name}`" for main, other in pairs)
        lead = f"{names}, and they are read as one. "
        raise DataError(*(replace(each, message=lead + each.message) for each in error.diagnostics)) from None
    return whole


def _as_listed(source: Input) -> Input:
    """A table that nothing continues has all the rows that are asked of it."""
    if source.table.rows in ("listed", "extra"):
        return source
    source = copy(source)
    source.table = replace(source.table, rows="listed")
    return source


def _extent(evaluator: Evaluator, pairs: list[tuple[Input, Input]]) -> RunExtent:
    versions, found = evaluator.versions, dict[str, pl.Series]()
    indexes = versions.declared.indexes
    with evaluator.apart():
        for name in _extended(evaluator, {field.index for main, _ in pairs for field in main.table.fields}):
            stamps = [
                each for main, _ in pairs if _time_of(main.table) == name for each in main.members(name)
            ]
            found[name] = pl.concat(stamps) if stamps else run_members(evaluator, name)
    found |= {name: found[index.base] for name, index in indexes.items() if index.base in found}
    times = {name: each.sort() for name, each in found.items() if indexes[name].type.kind in STEPPED}
    return RunExtent(
        frozenset(other.table.name for _, other in pairs),
        {name: (each[0], each[-1]) for name, each in times.items() if len(each)},
        {name: each for name, each in found.items() if name not in times},
        frozenset(main.table.name for main, _ in pairs)
        - {main.table.name for main, other in pairs if not _stands_alone(main, other)},
    )


def _stands_alone(main: Input, other: Input) -> bool:
    """With its own index of time it is also an ordinary table, which need not be whole or agree."""
    return _time_of(main.table) != _time_of(other.table)


def _extended(evaluator: Evaluator, named: set[str]) -> list[str]:
    """These indexes, and those whose members come from theirs."""
    program = evaluator.versions.declared
    found = {program.indexes[name].base for name in named if name}
    while more := {
        name
        for name, index in program.indexes.items()
        if name not in found
        and any(
            program.indexes[each].base in found
            for node in program.reached(index.sources, evaluator.versions.using)
            for each in node.indexes
        )
    }:
        found |= more
    return sorted(found)


def _overlap(join: _Join) -> Iterator[Diagnostic]:
    """Inside the run only the main table counts, and the other must agree with it."""
    main, other = join.main, join.other
    theirs = [piece for piece in other.map(join.recast(inside=True)) if piece.frame.height]
    if not theirs:
        return
    keys = pl.concat(piece.frame.select(main.table.indexes) for piece in theirs)
    ours = list(main.map(partial(_written, keys)))
    block, count = Block.joined(main.shape, [*ours, *theirs]), sum(piece.frame.height for piece in ours)
    twins = positions_in(keys, block.rows.keys.head(count))
    both = copy(main)
    both.parts = [*main.parts, *other.parts]
    later = twins.is_not_null().arg_true() + count
    lead = f"`{main.name}` and `{other.name}` each have a row"
    try:
        refuse_conflicts(both, block, twins.drop_nulls(), later, lead, skips_omitted=True)
    except DataError as error:
        if not _stands_alone(main, other):
            raise
        remedy = f"Inside the run only `{main.name}` counts. Correct it, if the other is right."
        yield replace(error.diagnostics[0], remedy=remedy, severity="warning")
    if twins.has_nulls():
        at = count + twins.is_null().arg_true()[0]
        kind = next(key.kind for key in main.table.keys if key.kind in STEPPED)
        message = (
            f"`{other.name}` has {twins.null_count():,} row(s) that `{main.name}` lacks inside the run, "
            f"{' to '.join(write_moment(kind, end) for end in join.ends)}. They are not read as its rows. "
            f"The first is for {describe_key(block.rows.key(at), main.table.keys)}."
        )
        places, remedy = (
            filter(None, [both.place_of(block, at)]),
            f"Put them in `{main.name}`, if they count.",
        )
        yield Diagnostic("unused-rows", message, tuple(places), remedy, severity="warning")


def _written(keys: pl.DataFrame, piece: Piece) -> Piece:
    """The rows of a file that have these keys."""
    frame = piece.frame.drop_nulls(LINE).join(keys, on=keys.columns, how="semi", maintain_order="left")
    return replace(piece, frame=frame)
