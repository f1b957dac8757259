"""The way in: from whatever the user gives as a table to the parts in which it is read."""

import codecs
import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, takewhile
from pathlib import Path

from batas.diagnostics import DataError, Diagnostic, Place, UsageError, listed, suggest
from batas.language.units import Units
from batas.rulebook.shapes import Layout, Table
from batas.tables.piece import Part, Piece, ReadOptions
from batas.tables.reading.cells.delimited import TextPart, dialect_at, ranges_of
from batas.tables.reading.cells.frames import memory_parts, parquet_parts
from batas.tables.reading.cells.json_files import JsonPart
from batas.tables.reading.cells.sheet_parts import sheet_parts
from batas.tables.reading.discovery import find_inputs, stray_inputs
from batas.tables.reading.header.header_names import mapped_note
from batas.tables.reading.header.headers import WantedTable, is_required
from batas.tables.reading.origins import FORMATS, Origin, files_in, origins_of, split_source

__all__ = ["PART_BYTES", "check_mapped", "files_of", "find_inputs", "parts_of", "stray_inputs"]

# Each part has a fixed cost, and from 32 MiB its memory must be mapped afresh.
PART_BYTES = 24 << 20


def parts_of(
    source: object,
    table: Table,
    layouts: Sequence[Layout],
    units: Units,
    options: ReadOptions,
    *,
    name: str,
    part_bytes: int = PART_BYTES,
) -> list[Part]:
    """At least one part, in a fixed order. All the rows of a part come with the same columns."""
    _check_encoding(options.encoding)
    own_layouts = tuple(layout for layout in layouts if layout.feeds(table))
    request = WantedTable(name, table, own_layouts, units, options)
    parts: list[Part] = []
    for are_paths, group in groupby(sources_in(source), _is_path):
        if are_paths:
            parts += _file_parts([os.fsdecode(path) for path in group], request, part_bytes)  # type: ignore[arg-type]
        else:
            parts += [part for data in group for part in memory_parts(data, request, part_bytes)]
    _check_mapped_are_found(parts, request)
    return parts


def check_mapped(options: ReadOptions, tables: Mapping[str, Table], given: Collection[str]) -> None:
    """Each `--map` must name a column of a table that was given."""
    known = [f"{name}.{field.header}" for name in given for field in tables[name].fields]
    for ours, theirs in options.headers:
        if ours not in known:
            name = ours.partition(".")[0]
            fault = "of a table that was not given" if name in {*tables} - {*given} else "that this run lacks"
            message = f"--map names `{ours}`, a column {fault}."
            raise UsageError.of("unknown-name", message, remedy=suggest(ours, known))
        if not isinstance(theirs, str) or not theirs.strip():
            raise UsageError.of("usage", f"--map gives no header for `{ours}`.", remedy="Give it as text.")
    if options.stamps not in (None, "start", "end"):
        raise UsageError.of("usage", f"Stamps cannot be `{options.stamps}`.", remedy="Use start or end.")


def _check_mapped_are_found(parts: Sequence[Part], request: WantedTable) -> None:
    """A file may have our header in place of the caller's, but not every file."""
    unseen = {mapped_note(request, ours): ours for ours in request.mapped}
    for part in takewhile(lambda _: unseen, parts):
        for note in part.read().notes:
            unseen.pop(note, None)
    for ours in unseen.values():
        message = f"No file of `{request.name}` has the header `{request.mapped[ours]}`, which --map names."
        raise DataError.of(
            "missing-column", message, remedy=f"Correct it, or leave out the --map for `{ours}`."
        )


def files_of(source: object) -> list[Path]:
    """The files on disk behind a source, each once, as absolute paths."""
    locations = [
        split_source(os.fsdecode(path))[0]
        for path in sources_in(source)
        if isinstance(path, str | os.PathLike)
    ]
    return list(dict.fromkeys(path.absolute() for location in locations for path in files_in(location)[0]))


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def sources_in(source: object) -> Sequence[object]:
    """A list is of sources unless it is of rows."""
    if isinstance(source, list | tuple) and source and not isinstance(source[0], Mapping):
        return source
    return [source]


def _check_encoding(encoding: str | None) -> None:
    try:
        b"a".decode(codecs.lookup(encoding or "utf-8").name, "ignore")
    except (LookupError, ValueError):
        remedy = "Try utf-8, windows-1252, mac-roman or cp850."
        raise UsageError.of("unknown-encoding", f"`{encoding}` is not an encoding.", remedy=remedy) from None


def _file_parts(sources: list[str], request: WantedTable, part_bytes: int) -> list[Part]:
    origins, passed_over = origins_of(sources)
    parts: list[Part] = []
    for is_text, group in groupby(origins, lambda origin: origin.format in ("text", "gzip")):
        if is_text:
            parts += _text_parts(list(group), request, part_bytes)
        else:
            parts += [part for origin in group for part in _typed_parts(origin, request, part_bytes)]
    if passed_over:
        message = f"Not read for `{request.name}`: {listed(passed_over)}."
        remedy = f"Files are read if their names end in {', '.join(FORMATS)}."
        parts[0] = _Noted(parts[0], Diagnostic("unread-file", message, remedy=remedy, severity="warning"))
    return parts


def _typed_parts(origin: Origin, request: WantedTable, part_bytes: int) -> Sequence[Part]:
    if origin.format == "parquet":
        return parquet_parts(origin, request, part_bytes)
    return [JsonPart(request, origin)] if origin.format == "json" else sheet_parts(origin, request)


def _text_parts(origins: list[Origin], request: WantedTable, part_bytes: int) -> Iterator[Part]:
    """Small files are taken together, as long as they have the same columns."""
    may_differ = len(origins) > 1 and not all(map(is_required, request.table.fields))

    def fields_in(origin: Origin) -> list[str]:
        if not may_differ:
            return []
        binding = dialect_at(origin, request).binding
        return sorted({column.field.name for column in (*binding.columns, binding.across) if column})

    for _, alike in groupby(origins, fields_in):
        batch: list[Origin] = []
        size = 0
        for origin in alike:
            if batch and size + origin.size > part_bytes:
                yield TextPart(request, tuple(batch))
                batch, size = [], 0
            if origin.size > part_bytes:
                yield from ranges_of(origin, request, part_bytes)
            else:
                batch.append(origin)
                size += origin.size
        if batch:
            yield TextPart(request, tuple(batch))


@dataclass(frozen=True)
class _Noted:
    part: Part
    note: Diagnostic

    @property
    def size(self) -> int:
        return self.part.size

    def read(self) -> Piece:
        piece = self.part.read()
        return replace(piece, notes=(self.note, *piece.notes))

    def place(self, line: int) -> Place:
        return self.part.place(line)
