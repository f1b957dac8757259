import random

import polars as pl
import pytest

from batas.tables.reading.values.distinct_cells import distinct_of

FEW = random.Random(0).choices("abc", k=6000)
RUNS = [f"r{row // 500}" for row in range(6000)]
CYCLE = [f"c{row % 70}" for row in range(6000)]


@pytest.mark.parametrize("cells", [FEW, RUNS, CYCLE], ids=["few", "runs", "cycle"])
@pytest.mark.parametrize("late", [[], ["new"], [None]])
def test_every_cell_comes_back_whatever_breaks_the_pattern(cells, late):
    distinct, spread = distinct_of(pl.Series(cells + late))
    assert spread(distinct).to_list() == cells + late
