"""Timing whole processes, and comparing their answers."""

import filecmp
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

Command = Sequence[object]
# A child's peak memory counts its parent's at the moment of the fork, so a small process does the measuring.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss}")
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    gibibytes: float
    printed: str


def _once(command: Command, folder: Path) -> Cost:
    with tempfile.TemporaryDirectory() as scratch:
        figures = Path(scratch, "figures")
        launch = [sys.executable, "-c", _LAUNCHER, figures, *map(str, command)]
        done = subprocess.run(launch, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        seconds, peak = map(float, figures.read_text().split())
    return Cost(seconds, peak / (2**30 if sys.platform == "darwin" else 2**20), done.stdout)


def race(commands: Mapping[str, Command], folder: Path, repeats: int) -> dict[str, Cost]:
    """Takes turns, after one round to warm the caches. Gives the median time and the highest memory."""
    rounds = [
        {name: _once(command, folder) for name, command in commands.items()} for _ in range(repeats + 1)
    ][1:]
    costs = {
        name: Cost(
            statistics.median(each[name].seconds for each in rounds),
            max(each[name].gibibytes for each in rounds),
            rounds[-1][name].printed,
        )
        for name in commands
    }
    for name, cost in costs.items():
        print(f"  {name:<34} {cost.seconds:8.2f} s {cost.gibibytes:6.2f} GiB", flush=True)
    return costs


def target(label: str, found: float, most: float) -> None:
    print(f"  {label}: {found:.2f} (at most {most:g}) {'met' if found <= most else 'MISSED'}", flush=True)


def difference(ours: Path, theirs: Path, keys: Sequence[str]) -> tuple[float, int]:
    """The largest gap between two tables' numbers, and how many other cells differ."""
    left, right = (pl.read_csv(path, infer_schema_length=None) for path in (ours, theirs))
    both = left.join(right, on=keys)
    if not left.height == right.height == both.height:
        sys.exit(f"{ours} and {theirs} have different rows.")
    gap, cells = 0.0, 0
    for name in set(right.columns) - set(keys):
        one, other = both[name], both[f"{name}_right"]
        if one.dtype.is_numeric():
            gap = max(gap, (one - other).abs().to_frame().max().item() or 0)
            one, other = one.is_null(), other.is_null()
        cells += int(one.ne_missing(other).sum())
    return gap, cells


def agree(ours: Path, theirs: Path, keys: Sequence[str], last_place: float) -> None:
    gap, cells = difference(ours, theirs, keys)
    if gap > last_place or cells:
        sys.exit(f"{ours} and {theirs} disagree: numbers by up to {gap}, and {cells} other cells.")
    print(f"  {theirs.name} agrees to within {gap:.1e}", flush=True)


def same_bytes(one: Path, other: Path) -> None:
    if not filecmp.cmp(one, other, shallow=False):
        sys.exit(f"{one} and {other} are not the same.")
