"""Retail settlement quantities in streaming Polars, in floats, with no checks."""

import sys
from pathlib import Path

import polars as pl

folder, out = map(Path, sys.argv[1:])
STAMP = "%Y-%m-%d %H:%M"
interval = pl.col("interval").str.to_datetime(STAMP)
meters = pl.scan_csv(folder / "meters.csv").select(
    "meter", "offtake", "minutes", participant=pl.when("direct_member").then("customer").otherwise("supplier")
)
customers = (
    pl.scan_csv(folder / "readings.csv")
    .join(meters, on="meter")
    .group_by("interval", "offtake", "participant", "minutes")
    .agg(pl.sum("kwh"))
    .with_columns(back=pl.int_ranges(0, "minutes", 5))
    .explode("back")
    .group_by(interval - pl.duration(minutes="back"), "offtake", "participant")
    .agg(mwh=(pl.col("kwh") * 5 / pl.col("minutes")).sum() / 1000)
    .collect(engine="streaming")
)
utilities = (
    pl.read_csv(folder / "offtakes.csv")
    .with_columns(interval)
    .join(customers.group_by("interval", "offtake").agg(pl.sum("mwh")), on=["interval", "offtake"])
    .select("interval", "offtake", participant="utility", mwh=pl.col("kwh") / 1000 - pl.col("mwh"))
)
gesq = pl.concat([customers, utilities]).sort("interval", "offtake", "participant")
out.mkdir(exist_ok=True)
gesq.write_csv(out / "gesq.csv", datetime_format=STAMP, float_precision=6)
month = (pl.col("interval") - pl.duration(days=25, seconds=1)).dt.truncate("1mo").dt.offset_by("1mo")
monthly = gesq.group_by("participant", billing_month=month).agg(pl.sum("mwh"))
monthly.write_csv(out / "monthly.csv", datetime_format="%Y-%m", float_precision=6)
