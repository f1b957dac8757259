"""How long the intervals of a run last: as the law or the caller states, or as the stamps show."""

from collections.abc import Sequence
from fractions import Fraction

import polars as pl

from batas.columns.rows import Rows
from batas.columns.spacing import Spacing
from batas.diagnostics import Diagnostic, UsageError, listed
from batas.engine.evaluator import Evaluator
from batas.engine.inputs import Input
from batas.language.times import DAY, HOUR, day_count
from batas.language.tree import Node
from batas.language.wording import show_length
from batas.operations.context import Basis
from batas.rulebook.model import Index

# So many rows, one after the other at an allowed length, are no accident.
BEYOND_DOUBT = 12


def stamps_of(sources: Sequence[Input], index: str) -> pl.Series:
    seen = [stamps for source in sources if index in source.table.indexes for stamps in source.members(index)]
    return pl.concat([pl.Series(index, [], dtype=pl.Int64), *seen]).unique().sort()


def closest_of(stamps: pl.Series) -> int:
    return int(stamps.diff().min() or 0)  # type: ignore[arg-type]


def settle_lengths(evaluator: Evaluator, inputs: Sequence[Input]) -> None:
    listing = [source for source in inputs if source.table.rows != "extra"]
    indexes = [index for index in evaluator.versions.declared.indexes.values() if not index.same_as]
    stamps = {
        index.name: stamps_of(listing, index.name)
        for index in indexes
        if index.lengths or index.is_set_by_law
    }
    is_left_open = any(index.lengths and len(stamps[index.name]) for index in indexes)
    for index in indexes:
        if index.lengths:
            evaluator.lengths[index.name] = _of_run(evaluator, index, stamps[index.name])
        elif index.is_set_by_law:
            evaluator.lengths[index.name] = spacing = _by_law(evaluator, index)
            if not is_left_open:
                _check_agrees(evaluator, index, spacing, stamps[index.name])


def _asked(evaluator: Evaluator) -> Spacing | None:
    if (asked := evaluator.settings.interval_length) is None:
        return None
    stages = asked.stages if not isinstance(asked, Fraction) else ((0, asked),)
    if any((hours * HOUR).denominator > 1 or hours <= 0 for _, hours in stages):
        message = "An interval must last a whole number of seconds, above zero."
        raise UsageError.of("resolution", message, remedy="Give a length such as 15 min.")
    return Spacing.of((start, int(hours * HOUR)) for start, hours in stages)


def _check_agrees(evaluator: Evaluator, index: Index, spacing: Spacing, stamps: pl.Series) -> None:
    if len(stamps) and (asked := _asked(evaluator)) and (asked.at(stamps) != spacing.at(stamps)).any():
        message = f"The law sets how long each `{index.name}` lasts: {spacing}."
        raise UsageError.of("resolution", message, remedy="Leave out --interval-length.")


def _by_law(evaluator: Evaluator, index: Index) -> Spacing:
    versions, stages = evaluator.versions, []
    first = versions.as_declared(index.name).period
    for period in [first] if versions.fixed is not None else range(first, len(versions.programs)):
        formula = versions.programs[period].indexes[index.name].own_length
        assert formula, "an index is declared once"
        hours = evaluator.on_trial(_value_of, formula, Basis(period))
        if not hours or hours < 0 or (hours * HOUR).denominator > 1 or 24 % hours:
            message = f"From {versions.start(period)}, a day does not divide into `{formula}`."
            raise formula.error("index", message, "Use a length such as 5 min.")
        stages.append((day_count(versions.start(period)) * DAY, int(hours * HOUR)))
    return Spacing.of(stages)


def _value_of(evaluator: Evaluator, formula: Node, basis: Basis) -> Fraction | None:
    hours: Fraction | None = evaluator.evaluate(formula, Rows.keyless(1), basis).first()
    return hours


def _of_run(evaluator: Evaluator, index: Index, stamps: pl.Series) -> Spacing:
    allowed = [int(hours * HOUR) for hours in index.lengths]
    if len(stamps) and (asked := _asked(evaluator)):
        if odd := [length for length in asked.lengths if length not in allowed]:
            message = f"An `{index.name}` cannot last {show_length(odd[0])}."
            remedy = f"Use one of: {listed(map(show_length, sorted(allowed)))}."
            raise UsageError.of("resolution", message, remedy=remedy)
        return asked

    def warn(message: str, remedy: str) -> None:
        evaluator.note(Diagnostic("resolution", message, remedy=remedy, severity="warning"))

    if len(allowed) > 1 and len(stamps) > BEYOND_DOUBT and (changing := _changing(stamps, allowed)):
        message = f"Each `{index.name}` is taken to last {changing}, as the stamps show."
        warn(message, "If that is not so, give the lengths with --interval-length.")
        return changing
    if len(stamps) == 1 and any(stamps[0] % length == 0 for length in allowed[1:]):
        message = f"The one `{index.name}` is taken to last {show_length(allowed[0])}."
        warn(message, "If it is longer, say so with --interval-length.")
    if (closest := closest_of(stamps)) not in allowed[1:] or (stamps % closest != 0).any():
        return Spacing((allowed[0],))
    message = f"Each `{index.name}` is taken to last {show_length(closest)}, since no two are closer."
    warn(message, f"If they last {show_length(allowed[0])}, say so with --interval-length.")
    return Spacing((closest,))


def _changing(stamps: pl.Series, allowed: Sequence[int]) -> Spacing | None:
    """Lengths that change at midnight, if the stamps leave no doubt.

    A day shows the longest allowed length on whose grid all its stamps are. Days that show the same form a
    stage. A length that comes back is more likely a loss of rows than a change, so it settles nothing.
    """
    shown = pl.max_horizontal(pl.when((pl.col("end") % each == 0).all()).then(each) for each in allowed)
    frame = stamps.to_frame("end").with_columns(day=(pl.col("end") - 1) // DAY)
    days = frame.group_by("day", maintain_order=True).agg(shown.cast(pl.Int64).alias("length"))
    if days["length"].has_nulls() or days["length"].n_unique() == 1:
        return None
    frame = frame.join(days, on="day", maintain_order="left").with_columns(stage=pl.col("length").rle_id())
    follows = (pl.col("end").diff() == pl.col("length")).fill_null(False)
    stages = frame.group_by("stage", maintain_order=True).agg(
        pl.first("day"), pl.first("length"), (~follows).cum_sum().unique_counts().max().alias("run")
    )
    kept: list[tuple[int, int]] = []
    doubtful: list[int] = []
    finest = stages["length"].min()
    for _, day, length, run in stages.iter_rows():
        # Stamps that are close together need less proof: nothing longer could have them.
        if run < (2 if length == finest else BEYOND_DOUBT):
            doubtful.append(length)
            continue
        # A few stamps can be on a wider grid by chance, but then they leave the day of a change open.
        if any(each % length for each in doubtful) or (doubtful and kept and kept[-1][1] != length):
            return None
        kept, doubtful = [*kept, (day * DAY, length)], []
    found = Spacing.of(kept)
    if not found.changes or len(set(found.lengths)) < len(found.lengths):
        return None
    return None if any(each % found.lengths[-1] for each in doubtful) else found
