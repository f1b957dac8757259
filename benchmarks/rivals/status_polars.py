"""The price cap's status in streaming Polars, in floats, with no checks."""

import sys

import polars as pl
from trigger import WINDOW, write_status

weight = pl.col("mw").clip(lower_bound=0)
sums = (
    pl.scan_csv(sys.argv[1])
    .group_by("interval")
    .agg(value=(pl.col("price") * weight).sum(), weight=weight.sum())
    .collect(engine="streaming")
    .sort("interval")
)
write_status(
    sys.argv[2], sums["interval"], sums["value"].rolling_sum(WINDOW) / sums["weight"].rolling_sum(WINDOW)
)
