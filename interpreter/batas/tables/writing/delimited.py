"""Writing CSV."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl


def write_csv(frames: Iterable[pl.DataFrame], path: Path) -> None:
    with path.open("wb") as file:
        for position, frame in enumerate(frames):
            frame.write_csv(file, include_header=not position, datetime_format="%Y-%m-%d %H:%M")
