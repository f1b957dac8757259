"""The subtotal of a group of one. It has its neighbour's figures, so only other subtotals give it away."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import groupby

from batas.engine.vetting.row_samples import RowSample


def twin_rows(
    sample: RowSample, keys: Sequence[str], doubted: Container[int]
) -> Iterator[tuple[tuple[str, str], str, int]]:
    """A name, the one just above it that mostly has the same figures, and one such row."""
    amounts = [column.values for column in sample.columns if not column.is_rate]
    for key in keys:
        names, pairs = sample.keys[key], dict[tuple[str, str], list[int]]()
        for group in sample.groups(key):
            for figures, alike in groupby(group, lambda row: [values[row] for values in amounts]):
                rows = list(alike)
                if any(figures) and len(rows) == 2 and all(row in doubted for row in rows):
                    pairs.setdefault((str(names[rows[0]]), str(names[rows[1]])), []).append(rows[1])
        counts = Counter(names)
        for (above, name), rows in pairs.items():
            if 2 * len(rows) > counts[name]:
                yield (key, name), above, rows[0]
