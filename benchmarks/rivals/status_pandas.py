"""The price cap's status in plain pandas, in floats, with no checks."""

import sys

import pandas as pd
from trigger import WINDOW, write_status

rows = pd.read_csv(sys.argv[1])
rows["weight"] = rows["mw"].clip(lower=0)
rows["value"] = rows["price"] * rows["weight"]
sums = rows.groupby("interval")[["value", "weight"]].sum().rolling(WINDOW).sum()
write_status(sys.argv[2], sums.index, sums["value"] / sums["weight"])
