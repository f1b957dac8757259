"""Made-up data of realistic size. The same arguments always give the same bytes."""

import io
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path

import polars as pl

START = datetime(2026, 5, 26)
RESOURCES = 1_200
STAMP = "%Y-%m-%d %H:%M"


def cached(path: Path, make: Callable[[Path], object]) -> Path:
    if not path.exists():
        print(f"  making {path.name}", flush=True)
        path.parent.mkdir(parents=True, exist_ok=True)
        make(partial := path.with_name(f"partial-{path.name}"))
        partial.rename(path)
    return path


def _noise(salt: int, size: int) -> pl.Expr:
    mixed = (pl.col("n") + salt * 7_919) * 48_271 % 2_147_483_647
    return mixed * mixed % 2_147_483_647 % size


def _decimal(digits: pl.Expr, places: int) -> pl.Expr:
    return digits.cast(pl.Decimal(38, places)) / 10**places


def _grid(day: int, per_day: int, width: int) -> pl.DataFrame:
    numbers = pl.int_range(day * per_day * width, (day + 1) * per_day * width, eager=True).alias("n")
    step = pl.col("n") // width
    return numbers.to_frame().with_columns(
        member=pl.col("n") % width, interval=pl.lit(START) + (step + 1) * timedelta(days=1 / per_day)
    )


def _name(prefix: str, number: pl.Expr, width: int) -> pl.Expr:
    return prefix + number.cast(pl.String).str.zfill(width)


def _nodal_day(day: int) -> pl.DataFrame:
    # Dear and cheap weeks alternate, so that the cap comes on and off.
    level = 110_000_000 if day // 5 % 2 else 20_000_000
    regions = dict(enumerate(["LUZON", "LUZON", "LUZON", "VISAYAS", "MINDANAO"]))
    return _grid(day, 288, RESOURCES).select(
        "interval",
        region=(pl.col("member") % 5).replace_strict(regions),
        resource=_name("G", pl.col("member"), 4),
        price=_decimal(level + _noise(1, 70_000_000), 4),
        mw=_decimal(_noise(2, 900_000) - 300_000, 4),
    )


def _write(frames: Iterator[pl.DataFrame], path: Path) -> None:
    with path.open("wb") as file:
        for position, frame in enumerate(frames):
            frame.write_csv(file, include_header=not position, datetime_format=STAMP)


def nodal(folder: Path, days: int) -> Path:
    return cached(folder / f"nodal-{days}.csv", lambda path: _write(map(_nodal_day, range(days)), path))


def nodal_zips(folder: Path, days: int) -> Path:
    """The same rows in the market operator's layout, one zip for each hour."""

    def make(path: Path) -> None:
        path.mkdir(exist_ok=True)
        for day in range(days):
            stamp = pl.col("interval").dt.strftime("%-m/%-d/%Y %-I:%M:%S %p").str.strip_suffix(" 12:00:00 AM")
            frame = _nodal_day(day).select(
                TIME_INTERVAL=stamp,
                REGION_NAME="region",
                RESOURCE_NAME="resource",
                PRICING_FLAG=pl.lit("OK"),
                LMP="price",
                SCHED_MW="mw",
                LMP_SMP="price",
                LMP_LOSS=0,
                LMP_CONGESTION=0,
            )
            for hour, rows in enumerate(frame.iter_slices(12 * RESOURCES)):
                name, text = f"DIPCEF_{START + timedelta(days=day, hours=hour + 1):%Y%m%d%H%M}", io.BytesIO()
                rows.write_csv(text, line_terminator=",\r\n")
                with zipfile.ZipFile(path / f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
                    archive.writestr(f"{name}.csv", text.getvalue() + b"EOF")

    return cached(folder / f"zips-{days}", make)


def retail(folder: Path, meters: int, days: int) -> Path:
    """Quarter-hour meters at 20 off-take points, with 10 suppliers and one direct member in 200."""
    points, member = 20, pl.col("member")

    def make(path: Path) -> None:
        path.mkdir(exist_ok=True)
        pl.select(member=pl.int_range(meters)).select(
            meter=_name("M", member, 6),
            customer=_name("C", member, 6),
            supplier=_name("RES", member // points % 10, 2),
            offtake=_name("GOP", member % points, 2),
            direct_member=member % 201 == 0,
            minutes=15,
        ).write_csv(path / "meters.csv")
        readings = {"meter": _name("M", member, 6), "kwh": _decimal(_noise(3, 200_000), 3)}
        _write(
            (_grid(day, 96, meters).select("interval", **readings) for day in range(days)),
            path / "readings.csv",
        )
        offtakes = {
            "offtake": _name("GOP", member, 2),
            "utility": _name("DU", member % 4, 1),
            "kwh": _decimal(meters * 4_000 + _noise(4, 2_000_000), 3),
        }
        _write(
            (_grid(day, 288, points).select("interval", **offtakes) for day in range(days)),
            path / "offtakes.csv",
        )

    return cached(folder / f"retail-{meters}-{days}", make)
