"""Made-up rows that must fit the times of others: spans, and rows that continue another table."""

import random
from collections.abc import Mapping
from datetime import date
from typing import Any

from batas.language.times import DAY, HOUR, as_date, day_count
from batas.language.types import STEPPED, Kind
from batas.rulebook.shapes import FROM, UNTIL, Table

Keys = list[tuple[Any, ...]]


def shaped_in_time(
    table: Table, keys: Keys, times: list[tuple[Kind, int]], dice: random.Random, is_plain: bool
) -> tuple[Keys, Mapping[str, list[int | None]]]:
    """The table's keys, and its `from` and `until` if it has them. `times` are those of the other tables."""
    if table.continues:
        return _earlier(table, keys), {}
    if not table.spans:
        return keys, {}
    cuts = sorted({_beginning(kind, count, table.spans) for kind, count in times})
    rows: list[tuple[tuple[Any, ...], int | None, int | None]] = []
    for key in keys:
        if is_plain or table.stamp or not cuts:
            rows.append((key, None, None))
            continue
        cut = dice.choice(cuts)
        before, after = (key, None, cut - (table.spans is not Kind.TIME)), (key, cut, None)
        rows += dice.choice(([before, after], [before, after], [before], [after], [(key, None, None)]))
    return [row[0] for row in rows], {FROM: [row[1] for row in rows], UNTIL: [row[2] for row in rows]}


def _beginning(kind: Kind, count: int, wanted: Kind) -> int:
    """Where a span may begin so as to part this time from the one before it, or after it."""
    if kind is Kind.MONTH:
        count, kind = day_count(date(count // 12, count % 12 + 1, 1)), Kind.DATE
    seconds = count * DAY if kind is Kind.DATE else count
    if wanted is Kind.MONTH:
        return (day := as_date(seconds // DAY)).year * 12 + day.month - 1
    return seconds // DAY if wanted is Kind.DATE else seconds


def _earlier(table: Table, keys: Keys) -> Keys:
    """Moved back, so as to end just before they began."""
    at, kind = next((at, key.kind) for at, key in enumerate(table.keys) if key.kind in STEPPED)
    times = sorted({key[at] for key in keys})
    step = times[1] - times[0] if len(times) > 1 else HOUR if kind is Kind.INTERVAL else 1
    return [(*key[:at], key[at] - (times[-1] - times[0]) - step, *key[at + 1 :]) for key in keys]
