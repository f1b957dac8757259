import random

import polars as pl
import pytest

from batas.columns.keys import packed, positions_in


def frame_of(rows):
    return pl.DataFrame(rows, schema={"t": pl.Int64, "a": pl.Categorical}, orient="row")


@pytest.mark.parametrize("times", [[5], range(-900, 9000, 300), [0, 7, 2**40], [2**62, -(2**61), 0]])
@pytest.mark.parametrize("columns", [["t", "a"], ["t"], ["a"]])
def test_positions_equal_those_of_a_dictionary(times, columns, monkeypatch):
    monkeypatch.setattr("batas.columns.keys.MANY_ROWS", 0)
    rng = random.Random(0)
    target = frame_of([(rng.choice(times), rng.choice(["x", "y", "z", None])) for _ in range(60)])
    target = target.select(columns).unique(maintain_order=True)
    pool = [*times, times[0] + 1, times[0] - 300, times[-1] + 300, None]
    keys = frame_of([(rng.choice(pool), rng.choice(["x", "y", "w", None])) for _ in range(500)])
    known = {row: at for at, row in enumerate(target.rows()) if None not in row}
    assert positions_in(keys, target).to_list() == [known.get(row) for row in keys.select(columns).rows()]


@pytest.mark.parametrize("times", [[5], range(-900, 9000, 300), [0, 7, 2**40]])
def test_packed_keys_are_equal_only_where_the_keys_are(times):
    rng = random.Random(0)
    keys = frame_of([(rng.choice(times), rng.choice("xyz")) for _ in range(300)])
    codes = packed(keys)
    assert len(set(zip(codes, keys.rows(), strict=True))) == codes.n_unique() == len(set(keys.rows()))
