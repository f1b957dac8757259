"""Which doubts matter, in a few lines and as a table."""

from collections.abc import Iterator, Sequence

import polars as pl

from batas.comparing.reading_effects import ChoiceEffect, Movement
from batas.engine.outputs import MOST_DIGITS
from batas.terminal import counted, grid, wrapped

MOST_COLUMNS = 4


def ranks_text(calculation: str, effects: Sequence[ChoiceEffect]) -> str:
    if not effects:
        return f"{calculation} consults no reading on these data."
    parts = [f"{calculation}: each other choice of each reading, from the largest effect down"]
    for rank, effect in enumerate(effects, 1):
        title = f"{effect.reading} = {effect.choice}, in place of {effect.baseline}"
        if effect.refusal:
            parts.append(f"{rank}. {title}\n{wrapped(f'The run is refused. {effect.refusal}', 3)}")
        elif effect.movements:
            more = len(effect.movements) - MOST_COLUMNS
            lines = grid(list(map(_line, effect.movements[:MOST_COLUMNS])), [1], 3)
            parts.append(
                f"{rank}. {title}\n{lines}" + f"\n   and {counted(more, 'more column')}" * (more > 0)
            )
    if idle := [
        f"{each.reading} = {each.choice}" for each in effects if not (each.movements or each.refusal)
    ]:
        parts.append("\n  ".join(["No effect on these data", *idle]))
    if len(idle) < len(effects):
        parts.append("For who gains or loses, give one as --with-reading NAME=CHOICE.")
    return "\n\n".join(parts)


def _line(moved: Movement) -> tuple[str, str, str]:
    unit, size = f" {moved.measure.unit}".rstrip(), ""
    if moved.gross and moved.measure.kind == "amount":
        size = f"by {moved.gross:,f}{unit} in all, and {moved.net:+,f} net"
    elif moved.gross:
        size = f"by differences that add up to {moved.gross:,f}{unit}"
    return f"{moved.output}.{moved.measure.header}".rstrip("."), counted(moved.rows, "row"), size


def ranks_table(effects: Sequence[ChoiceEffect]) -> pl.DataFrame:
    """A row for each column that a choice moves, or one row for a choice that moves none."""
    places = max((each.measure.places for effect in effects for each in effect.movements), default=0)
    text, figure = pl.String(), pl.Decimal(MOST_DIGITS, places)
    schema = {"rank": pl.Int64(), "reading": text, "baseline": text, "choice": text, "refusal": text}
    schema |= {
        "output": text,
        "column": text,
        "unit": text,
        "rows": pl.Int64(),
        "gross": figure,
        "net": figure,
    }
    rows = [
        (rank, effect.reading, effect.baseline, effect.choice, effect.refusal or None, *cells)
        for rank, effect in enumerate(effects, 1)
        for cells in _cells(effect)
    ]
    return pl.DataFrame(rows, schema, orient="row")


def _cells(effect: ChoiceEffect) -> Iterator[tuple[object, ...]]:
    for each in effect.movements:
        yield each.output, each.measure.header, each.measure.unit.name, each.rows, each.gross, each.net
    if not effect.movements:
        yield None, None, None, None if effect.refusal else 0, None, None
