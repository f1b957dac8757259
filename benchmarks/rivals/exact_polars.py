"""The least that exactness costs in Polars: the same sums on integers, with the decimals hard-coded.

It checks only that each number has four places. It looks at no key, region, repeat or gap.
"""

import sys

import polars as pl
from trigger import WINDOW, write_status


def digits(name: str) -> pl.Expr:
    return pl.col(name).str.replace(".", "", literal=True).cast(pl.Int64)


weight = digits("mw").clip(lower_bound=0)
sound = pl.all_horizontal(pl.col("price", "mw").cast(pl.Binary).bin.get(-5) == ord("."))
sums = (
    pl.scan_csv(sys.argv[1], infer_schema=False)
    .group_by("interval")
    .agg(value=(digits("price") * weight).sum(), weight=weight.sum(), sound=sound.all())
    .collect(engine="streaming")
    .sort("interval")
)
if not sums["sound"].all():
    sys.exit("A number does not have four places.")
value, energy = (sums[name].cast(pl.Int128).cum_sum() for name in ("value", "weight"))
value, energy = (total - total.shift(WINDOW, fill_value=0) for total in (value, energy))
averages = [top / bottom / 10_000 for top, bottom in zip(value, energy, strict=True)]
write_status(sys.argv[2], sums["interval"], [None] * (WINDOW - 1) + averages[WINDOW - 1 :])
