"""Quotes typed by hand, which a reader of CSV would take to enclose the rows between them."""

import csv
import io
import re
from collections.abc import Callable

import polars as pl

from batas.diagnostics import DataError, Place


def with_dittos_quoted(data: bytes, separator: str, width: int) -> bytes:
    """A quote that is a whole cell, in a whole row, is a ditto mark. It becomes the cell `"` in good CSV."""
    mark = separator.encode()
    lone = rf'(?m)(?:^|[{separator}]) *" *(?:[{separator}]|\r?$)'
    if b'"' not in data or not pl.Series([data]).cast(pl.String).str.contains(lone).item():
        return data
    alone = re.compile(rb'(?<![^%b]) *" *(?![^%b\r])' % (mark, mark))
    quoted = re.compile(rb'(?<![^%b]) *"(?:[^"]|"")*+"' % mark)
    opening = re.compile(rb'(?<![^%b]) *"' % mark)

    def is_dittoed(line: bytes) -> bool:
        return bool(alone.search(line)) and quoted.sub(b"x", alone.sub(b"x", line)).count(mark) + 1 == width

    lines, is_open = data.split(b"\n"), False
    for at, line in enumerate(lines):
        if b'"' not in line:
            continue
        rest = quoted.sub(b"x", line)
        if is_open:
            is_open = line.count(b'"') % 2 == 0
            continue
        is_sound = not opening.search(rest) and rest.count(mark) + 1 == width
        is_open = bool(opening.search(rest))
        if is_sound or not is_dittoed(line):
            continue
        # A cell that begins with a line break looks the same, but the next quote closes it.
        below = (lines[other] for other in range(at + 1, len(lines)))
        following = next((each for each in below if b'"' in each), b"")
        if not is_open or following.count(b'"') % 2 == 0 or is_dittoed(following):
            lines[at], is_open = alone.sub(b'""""', line), False
    return b"\n".join(lines)


def refuse_swallowed_rows(data: bytes, separator: str, width: int, place: Callable[[int], Place]) -> None:
    """Where a quoted cell runs on through what would be whole rows. `place` counts lines from 0."""
    if width < 3 or b'"' not in data:
        return
    lines = io.StringIO(data.decode(), newline="\n").readlines()
    reader, start = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    try:
        for _ in reader:
            if reader.line_num > start + 1:
                rows = [line.replace('"', "").split(separator) for line in lines[start : reader.line_num]]
                has_figures = all(any(cell[:1].isdigit() for cell in row) for row in rows)
                if has_figures and len(rows[0]) == len(rows[-1]) == width:
                    message = "A quote opens on this line, and its cell takes in what look like whole rows."
                    remedy = "Close or remove the quote. If it is one cell, take out its line breaks."
                    raise DataError.of("open-quote", message, place(start), remedy=remedy)
            start = reader.line_num
    except csv.Error:
        return
