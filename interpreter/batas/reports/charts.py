"""Charts as shapes and labels, ready for a page. Figures stay decimal; only positions are rounded."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Any

import polars as pl

from batas.isolation import EXACT
from batas.language.types import Kind
from batas.reports.summary import cell_text
from batas.rulebook.report_layouts import Chart, Labelled

MOST_PANELS = 12
MOST_BARS = 30
# The plot's size, in the units of its SVG.
WIDTH, HEIGHT = 840, 190

_AT, _START, _RUN, _STRIP = "#at", "#start", "#run", "#strip"
_MINUTE, _HOUR, _DAY = 60, 3_600, 86_400
_STEPS = (
    *(minutes * _MINUTE for minutes in (5, 15, 30)),
    *(hours * _HOUR for hours in (1, 3, 6, 12)),
    *(days * _DAY for days in (1, 2, 3, 5, 7, 14)),
)
_MOST_TICKS = 8
_EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True)
class LinePanel:
    title: str
    # One SVG path for each of the chart's values, and for each of its limits.
    values: list[str]
    limits: list[str]
    # The left edge and width of each shaded stretch.
    shaded: list[tuple[str, str]]
    # Each tick's position and label.
    levels: list[tuple[str, str]]
    times: list[tuple[str, str]]
    caption: str


@dataclass(frozen=True)
class Bar:
    # In hundredths of the width.
    left: str
    width: str
    figure: str


@dataclass(frozen=True)
class BarPanel:
    title: str
    # Each label, with a bar for each of the chart's values.
    groups: list[tuple[str, list[Bar]]]
    zero: str
    caption: str


@dataclass(frozen=True)
class Drawing:
    chart: Chart
    panels: Sequence[LinePanel | BarPanel]
    left_out: int


def drawn(chart: Chart, rows: pl.LazyFrame) -> Drawing:
    keys = [key.header for key in chart.panel_keys]
    shown = [each.header for each in (*chart.values, *chart.limits, *filter(None, [chart.shade]))]
    rows = rows.select(*dict.fromkeys([*keys, chart.along.header, *shown])).drop_nulls(chart.along.header)
    left_out = 0
    if keys:
        members = rows.select(keys).unique(maintain_order=True).collect(engine="streaming")
        left_out = max(0, members.height - MOST_PANELS)
        rows = rows.join(
            members.head(MOST_PANELS).lazy(), keys, "semi", nulls_equal=True, maintain_order="left"
        )
    frame = rows.collect(engine="streaming")
    if frame.is_empty():
        return Drawing(chart, [], 0)
    parts = frame.partition_by(keys, as_dict=True) if keys else {(): frame}
    # Panels share their scales, so that they can be compared by eye.
    figures = [frame[each.header] for each in (*chart.values, *chart.limits)]
    extremes: list[Any] = [end for series in figures for end in (series.min(), series.max())]
    known = [Fraction(0), *(Fraction(end) for end in extremes if end is not None)]
    titled = [(", ".join(map(cell_text, key)), part) for key, part in parts.items()]
    if not chart.is_timeline:
        scale = _Scale(min(known), max(known), 100)
        return Drawing(chart, [_bars(chart, title, part, scale) for title, part in titled], left_out)
    timed = [(title, _timed(chart, part)) for title, part in titled]
    first, last = min(part[_START][0] for _, part in timed), max(part[_AT][-1] for _, part in timed)
    across, levels = _Scale(Fraction(first), Fraction(last), WIDTH), _levels(min(known), max(known))
    return Drawing(chart, [_timeline(chart, title, part, across, levels) for title, part in timed], left_out)


@dataclass(frozen=True)
class _Scale:
    start: Fraction
    end: Fraction
    length: int

    def __call__(self, value: Decimal | int) -> Fraction:
        return (Fraction(value) - self.start) * self.length / ((self.end - self.start) or 1)


def _position(value: Fraction) -> str:
    return str(EXACT.scaleb(round(value * 10), -1))


def _levels(least: Fraction, most: Fraction) -> list[Decimal]:
    """Round figures that take in both."""
    most = most if most > least else least + 1
    steps = (EXACT.scaleb(digit, power) for power in range(-19, 40) for digit in (1, 2, 5))
    step = next(step for step in steps if Fraction(step) * 5 >= most - least)
    counts = range(floor(least / Fraction(step)), ceil(most / Fraction(step)) + 1)
    return [EXACT.multiply(step, count) for count in counts]


def _timed(chart: Chart, frame: pl.DataFrame) -> pl.DataFrame:
    """In order, with the seconds at which each row starts and ends. `_RUN` goes up where rows are missing."""
    along, at = pl.col(chart.along.header), pl.col(_AT)
    frame = frame.sort(along).with_columns(along.cast(pl.Datetime("us")).dt.epoch("s").alias(_AT))
    if chart.along.formula.type.kind is Kind.DATE:
        frame, length = frame.with_columns(at + _DAY), pl.lit(_DAY)
    else:
        # Intervals may change in length, so a hole is a step longer than those on either side of it.
        step = at.diff()
        usual = pl.max_horizontal(step.shift(), step.shift(-1))
        length = pl.min_horizontal(step, usual).fill_null(_MINUTE)
    frame = frame.with_columns((at - length).alias(_START))
    return frame.with_columns((pl.col(_START) > at.shift()).fill_null(False).cum_sum().alias(_RUN))


def _timeline(
    chart: Chart, title: str, frame: pl.DataFrame, across: _Scale, levels: list[Decimal]
) -> LinePanel:
    down = _Scale(Fraction(levels[-1]), Fraction(levels[0]), HEIGHT)
    first, last = int(across.start), int(across.end)
    frame = frame.with_columns(((pl.col(_AT) - first) * WIDTH // (last - first)).alias(_STRIP))
    values, limits = (
        [_path(frame, each.header, across, down) for each in some] for some in (chart.values, chart.limits)
    )
    facts = [_highest(chart, frame, each) for each in chart.values]
    if chart.shade:
        held = frame[chart.shade.header]
        unknown = f", and not known in {held.null_count():,}" if held.null_count() else ""
        rows = f"{frame.height:,} {chart.along.formula.type.kind}s"
        facts.append(f"{chart.shade.label}: {held.sum():,} of {rows}{unknown}.")
    return LinePanel(
        title,
        values,
        limits,
        _shaded(frame, chart.shade.header, across) if chart.shade else [],
        [(_position(down(level)), f"{level:,f}" if level else "0") for level in levels],
        [(_position(across(at)), label) for at, label in _times(first, last)],
        " ".join(facts),
    )


def _highest(chart: Chart, frame: pl.DataFrame, value: Labelled) -> str:
    figures = frame[value.header]
    if figures.null_count() == frame.height:
        return f"{value.label}: not known."
    row = frame.filter(figures == figures.max()).row(0, named=True)
    figure = f"{cell_text(row[value.header])} {value.column.unit}".strip()
    return f"{value.label}: highest {figure}, at {cell_text(row[chart.along.header])}."


def _path(frame: pl.DataFrame, header: str, across: _Scale, down: _Scale) -> str:
    """Each strip of the plot keeps its first, last, lowest and highest point, so no peak is lost."""
    value, at = pl.col(header), pl.col(_AT)
    points = frame.with_columns(pl.col(_RUN) + value.is_null().cum_sum()).drop_nulls(header)
    ends = (at.min(), at.max(), at.filter(value == value.min()).min(), at.filter(value == value.max()).min())
    kept = points.filter(pl.any_horizontal(at == end.over(_STRIP) for end in ends))
    steps, last_run = [], None
    for second, figure, run in kept.select(_AT, header, _RUN).iter_rows():
        point = f"{_position(across(second))} {_position(down(figure))}"
        # The empty stroke makes a lone point show as a dot.
        steps.append(f"L{point}" if run == last_run else f"M{point}h0")
        last_run = run
    return "".join(steps)


def _shaded(frame: pl.DataFrame, header: str, across: _Scale) -> list[tuple[str, str]]:
    """However short a stretch is, it is wide enough to see."""
    stretches = (
        frame.with_columns(pl.struct(header, _RUN).rle_id().alias(_RUN))
        .filter(header)
        .group_by(_RUN, maintain_order=True)
        .agg(pl.min(_START), pl.max(_AT))
    )
    edges: list[tuple[Fraction, Fraction]] = []
    for _, start, end in stretches.iter_rows():
        left, right = across(start), max(across(end), across(start) + 1)
        if edges and left <= edges[-1][1]:
            left = edges.pop()[0]
        edges.append((left, right))
    return [(_position(left), _position(right - left)) for left, right in edges]


def _times(first: int, last: int) -> Iterator[tuple[int, str]]:
    if step := next((step for step in _STEPS if step * _MOST_TICKS > last - first), None):
        for number, second in enumerate(range(first + -first % step, last + 1, step)):
            moment = _EPOCH + timedelta(seconds=second)
            is_dated = not number or not second % _DAY
            yield second, f"{moment:%Y-%m-%d}" if step >= _DAY else f"{moment:{'%Y-%m-%d ' * is_dated}%H:%M}"
        return
    start, end = (_EPOCH + timedelta(seconds=second) for second in (first, last))
    months = range(start.year * 12 + start.month, end.year * 12 + end.month)
    every = next(
        every for every in (1, 2, 3, 6, 12, 24, 60, 120, 600, 24_000) if every * _MOST_TICKS >= len(months)
    )
    for day in (date(month // 12, month % 12 + 1, 1) for month in months if not month % every):
        yield (day - _EPOCH.date()).days * _DAY, f"{day:%Y-%m}"


def _bars(chart: Chart, title: str, frame: pl.DataFrame, scale: _Scale) -> BarPanel:
    headers, caption = [each.header for each in chart.values], ""
    if frame.height > MOST_BARS:
        caption = f"The {MOST_BARS} largest of {frame.height:,}."
        size = pl.max_horizontal(pl.col(header).abs() for header in headers)
        frame = frame.sort(size, descending=True, nulls_last=True, maintain_order=True).head(MOST_BARS)
    groups = [
        (cell_text(row[chart.along.header]), [_bar(row[header], scale) for header in headers])
        for row in frame.iter_rows(named=True)
    ]
    return BarPanel(title, groups, _position(scale(0)), caption)


def _bar(figure: Decimal | None, scale: _Scale) -> Bar:
    left, right = sorted((scale(0), scale(figure or 0)))
    return Bar(_position(left), _position(right - left), cell_text(figure) or "not known")
