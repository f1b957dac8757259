"""The subtotal of a group of one. It has its neighbour's figures, so only other subtotals give it away."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise

from batas.engine.vetting.row_samples import RowSample


def twin_rows(
    sample: RowSample, keys: Sequence[str], doubted: Container[int]
) -> Iterator[tuple[tuple[str, str], str, int]]:
    """A name, the one just above it that mostly has the same figures, and one such row."""
    amounts = [column for column in sample.columns if not column.is_rate]
    for key in keys:
        names, pairs = sample.keys[key], dict[tuple[str, str], list[int]]()
        for group in sample.groups(key):
            figures = {
                row: tuple(_as_typed(each.values[row], each.unit) for each in amounts) for row in group
            }
            # Figures that a third row has too are common enough to meet by chance.
            times = Counter(figures.values())
            for above, row in pairwise(group):
                is_twin = figures[above] == figures[row] and times[figures[row]] == 2
                if is_twin and any(figures[row]) and above in doubted and row in doubted:
                    pairs.setdefault((str(names[above]), str(names[row])), []).append(row)
        counts = Counter(names)
        for (first, name), rows in pairs.items():
            if 2 * len(rows) > counts[name]:
                yield (key, name), first, rows[0]


def _as_typed(value: int, unit: int) -> int:
    """Whoever types a subtotal of hundreds or more may round it."""
    return value if abs(value) < 100 * unit else (value + unit // 2) // unit * unit
