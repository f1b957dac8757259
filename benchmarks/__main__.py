"""Runs each comparison side by side, and checks that the answers agree."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from benchmarks import data
from benchmarks.measure import Command, Cost, agree, difference, race, same_bytes, target

HERE = Path(__file__).resolve().parent
BATAS = (sys.executable, "-m", "batas")
STATUS_KEYS = ("interval", "region")


@dataclass(frozen=True)
class Bench:
    data: Path
    work: Path
    days: int
    repeats: int

    def race(self, commands: dict[str, Command], repeats: int | None = None) -> list[Cost]:
        return list(race(commands, self.work, min(self.repeats, repeats or self.repeats)).values())


def rival(script: str, *arguments: object) -> Command:
    return (sys.executable, HERE / "rivals" / f"{script}.py", *arguments)


def prices(source: Path, out: str, *options: str) -> Command:
    return (*BATAS, "run", "spc.prices", "--input", f"dispatch={source}", "--out", out, *options)


def status(source: Path, out: str, *options: str) -> Command:
    return prices(source, out, "--only", "status", "--no-ledger", *options)


def nodal(bench: Bench) -> None:
    source, work = data.nodal(bench.data, bench.days), bench.work
    ours, recorded, pandas, polars, exact = bench.race(
        {
            "batas": status(source, "ours"),
            "batas with the ledger": prices(source, "recorded", "--only", "status"),
            "pandas floats": rival("status_pandas", source, "pandas.csv"),
            "Polars floats": rival("status_polars", source, "polars.csv"),
            "Polars integers, unchecked": rival("exact_polars", source, "exact.csv"),
        }
    )
    print(f"  unchecked integers against floats: {exact.seconds / polars.seconds:.2f}")
    for name in ("pandas.csv", "polars.csv", "exact.csv"):
        agree(work / "ours/status.csv", work / name, STATUS_KEYS, 1e-4)
    target("time against pandas", ours.seconds / pandas.seconds, 1)
    target("time against Polars", ours.seconds / polars.seconds, 2)
    target("GiB", ours.gibibytes, 1)
    target("time with the ledger against without", recorded.seconds / ours.seconds, 1.25)


def variants(bench: Bench) -> None:
    source, work = data.nodal(bench.data, bench.days), bench.work
    ours, *others = bench.race(
        {
            "batas": status(source, "ours"),
            "batas, every output": prices(source, "every", "--no-ledger"),
            "batas, hourly zips": status(data.nodal_zips(bench.data, bench.days), "zipped"),
            "batas, local cluster": status(source, "cluster", "--scheduler", "local"),
            "OpenFisca": rival("status_openfisca", source, "openfisca.csv"),
        },
        repeats=3,
    )
    for name in ("every", "zipped", "cluster"):
        same_bytes(work / "ours/status.csv", work / name / "status.csv")
    gap, flips = difference(work / "ours/status.csv", work / "openfisca.csv", STATUS_KEYS)
    print(
        f"  times against the first: {', '.join(f'{other.seconds / ours.seconds:.2f}' for other in others)}"
    )
    print(f"  OpenFisca is off by up to {gap:.1e} PHP/MWh, and in {flips} decisions")


def retail(bench: Bench) -> None:
    folder = data.retail(bench.data, 10_000, bench.days)
    ours, polars = bench.race(
        {
            "batas": (*BATAS, "run", "retail.quantities", "--data", folder, "--out", "ours", "--no-ledger"),
            "Polars floats": rival("quantities_polars", folder, "polars"),
        },
        repeats=3,
    )
    for name, keys in (
        ("gesq", ("interval", "offtake", "participant")),
        ("monthly", ("billing_month", "participant")),
    ):
        agree(bench.work / f"ours/{name}.csv", bench.work / f"polars/{name}.csv", keys, 1.5e-6)
    target("time against Polars", ours.seconds / polars.seconds, 2)
    target("GiB", ours.gibibytes, 2)


def meters(bench: Bench) -> None:
    """About as many readings as `retail`, from ten times the meters."""
    run = (
        *BATAS,
        "run",
        "retail.quantities",
        "--data",
        data.retail(bench.data, 100_000, max(1, bench.days // 10)),
        "--no-ledger",
    )
    bench.race(
        {
            "batas": (*run, "--out", "ours"),
            "batas, local cluster": (*run, "--out", "cluster", "--scheduler", "local"),
        },
        repeats=1,
    )
    same_bytes(bench.work / "ours/gesq.csv", bench.work / "cluster/gesq.csv")


def scale(bench: Bench) -> None:
    lengths = (bench.days, bench.days * 10, bench.days * 365 // 31)
    sources = {days: data.nodal(bench.data, days) for days in lengths}
    commands = {f"batas, {days} days": status(source, f"days-{days}") for days, source in sources.items()}
    short, long, year, _ = bench.race(
        commands | {"Polars floats, the longest": rival("status_polars", sources[lengths[2]], "polars.csv")},
        repeats=1,
    )
    agree(bench.work / f"days-{lengths[2]}/status.csv", bench.work / "polars.csv", STATUS_KEYS, 1e-4)
    target("time for ten times the rows", long.seconds / short.seconds, 11)
    target("GiB for a year", year.gibibytes, 2)


def start(bench: Bench) -> None:
    calculation = (*BATAS, "run", "ascr.rates", "--data", HERE.parent / "examples/ascr-rates")
    helped, small, *_ = bench.race(
        {
            "batas --help": (*BATAS, "--help"),
            "batas, a small calculation": calculation,
            "the same, rules not yet cached": ("/usr/bin/env", "BATAS_CACHE=off", *calculation),
            "importing Polars alone": (sys.executable, "-c", "import polars"),
        }
    )
    target("seconds for --help", helped.seconds, 0.2)
    target("seconds for a small calculation", small.seconds, 1)
    ours, theirs = map(
        float, bench.race({"one formula, both": rival("one_formula")}, repeats=1)[0].printed.split()
    )
    print(f"  one formula: batas {ours * 1e6:.0f} µs, OpenFisca {theirs * 1e6:.0f} µs")
    target("time against OpenFisca", ours / theirs, 1)


def main() -> None:
    known = {
        comparison.__name__: comparison for comparison in (nodal, variants, retail, meters, scale, start)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)}; all by default")
    parser.add_argument(
        "--data", type=Path, default=HERE / "made-up", help="where to keep the data: 15 GB in all"
    )
    parser.add_argument("--days", type=int, default=31, help="days in a month; fewer make a quick trial")
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no comparison called {min(unknown)}")
    # As an installer would, so that no run pays for compiling Python.
    compileall.compile_dir(HERE.parent / "interpreter", quiet=1)
    versions = ", ".join(f"{name} {version(name)}" for name in ("polars", "pandas", "openfisca-core"))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {versions}")
    for name in options.names or known:
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as work:
            known[name](Bench(options.data.resolve(), Path(work), options.days, options.repeats))


main()
