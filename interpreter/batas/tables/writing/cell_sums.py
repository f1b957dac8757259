"""Short sums of a small CSV file's lines and columns. They prove nothing, but they locate a change."""

import csv
import io
import zlib
from collections.abc import Iterable, Mapping
from itertools import zip_longest
from pathlib import Path

from batas.diagnostics import listed

_LARGEST_BYTES = 256 << 10
_DIGITS = 4


def _rows(path: Path, largest: int) -> list[list[str]]:
    if path.suffix.lower() != ".csv" or path.stat().st_size > largest:
        return []
    try:
        return list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig", "replace"), newline="")))
    except csv.Error:
        return []


def _sums(lines: Iterable[Iterable[str]]) -> str:
    return "".join(f"{zlib.crc32(ascii(list(cells)).encode()):08x}"[:_DIGITS] for cells in lines)


def _of_rows(rows: list[list[str]]) -> dict[str, str]:
    return {"lines": _sums(rows), "columns": _sums(zip_longest(*rows, fillvalue=""))}


def sums_of(path: Path) -> dict[str, str] | None:
    return _of_rows(rows) if (rows := _rows(path, _LARGEST_BYTES)) else None


def changed_places(path: Path, sums: Mapping[str, str] | None) -> tuple[str, int]:
    """In words, with the first line that has changed; or nothing and 0."""
    if not sums or not (rows := _rows(path, 2 * _LARGEST_BYTES)) or len(rows) * max(map(len, rows)) > 1 << 22:
        return "", 0
    now = _of_rows(rows)
    lines, columns = (
        [
            at // _DIGITS
            for at in range(0, max(len(sums[key]), len(now[key])), _DIGITS)
            if sums[key][at : at + _DIGITS] != now[key][at : at + _DIGITS]
        ]
        for key in ("lines", "columns")
    )
    if not lines:
        return "", 0
    if (count := len(sums["lines"]) // _DIGITS) != len(rows):
        return f"line {lines[0] + 1:,} and on, as it has {len(rows):,} lines and had {count:,}", lines[0] + 1
    names = (f"`{rows[0][at]}`" if at < len(rows[0]) else at + 1 for at in columns)
    return f"line {listed(line + 1 for line in lines)}, column {listed(names)}", lines[0] + 1
