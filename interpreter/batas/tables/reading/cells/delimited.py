"""Parts of CSV and TSV files: a byte range of a large one, or several small ones."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from threading import Lock

from batas.diagnostics import DataError, Diagnostic, Place
from batas.tables.piece import Piece
from batas.tables.reading.cells.dialects import Dialect, dialect_of, split_rows
from batas.tables.reading.cells.text_files import (
    MOST_ROW_BYTES,
    SCAN_BYTES,
    as_utf8,
    chunks,
    needs_rewriting,
    row_end,
    undecodable,
    whole_rows,
)
from batas.tables.reading.header.headers import WantedTable
from batas.tables.reading.origins import Origin
from batas.tables.reading.rows.data_rows import Cells, cut_short, joined
from batas.tables.reading.shape.reshaping import piece_of
from batas.tables.reading.shape.wide_sheets import cell_place
from batas.tables.reading.values.conventions import Conventions

# How much text is held at once where a part is longer than that.
BLOCK_BYTES = 32 << 20

_DOUBTS = {"ambiguous-number": "decimal", "ambiguous-date": "dates"}
_MOST_SCANS_KEPT = 256
_scanned: dict[object, Conventions] = {}
_scanning = Lock()


@dataclass(frozen=True)
class _Chunk:
    """Whole rows of one file, as UTF-8."""

    origin: Origin
    dialect: Dialect
    data: bytes
    notes: Sequence[Diagnostic]


@dataclass(frozen=True)
class Range:
    start: int
    stop: int
    dialect: Dialect


@dataclass(frozen=True)
class TextPart:
    """`LINE` counts from 0 through the lines below the headers of all its files."""

    request: WantedTable
    origins: tuple[Origin, ...]
    # Of its one file, if the part is not all of it.
    range: Range | None = None

    @property
    def size(self) -> int:
        if self.range:
            return self.range.stop - self.range.start
        return sum(origin.size * (6 if origin.format == "gzip" else 1) for origin in self.origins)

    def read(self) -> Piece:
        pieces: list[Piece] = []
        first = 0
        for blocks in self._batches():
            try:
                piece, lines = self._read(blocks, blocks[0].dialect.conventions, first)
                pieces.append(piece)
                first += lines
            except DataError:
                # The start of a file may have left open what the rest of it settles.
                for block in blocks:
                    piece, lines = self._read_settled(block, first)
                    pieces.append(piece)
                    first += lines
        return joined(pieces, self.request.table.fields)

    def place(self, line: int) -> Place:
        return cell_place(line, lambda line: self._places([line])[0])

    def _batches(self) -> Iterator[list[_Chunk]]:
        batch: list[_Chunk] = []
        size = 0
        for block in self._blocks():
            if batch and (block.dialect != batch[0].dialect or size + len(block.data) > BLOCK_BYTES):
                yield batch
                batch, size = [], 0
            batch.append(block)
            size += len(block.data)
        yield batch

    def _read(self, blocks: list[_Chunk], conventions: Conventions, first: int) -> tuple[Piece, int]:
        dialect = blocks[0].dialect
        frame, lines = split_rows(b"".join(block.data for block in blocks), dialect, first, self._places)
        is_whole = not self.range and len(blocks) == 1 and blocks[0].origin.size < BLOCK_BYTES // 8
        request = replace(self.request, is_whole=is_whole)
        piece = piece_of(Cells(frame, dialect.binding, conventions), request, self._places)
        return replace(
            piece, notes=(*piece.notes, *(note for block in blocks for note in block.notes))
        ), lines

    def _read_settled(self, block: _Chunk, first: int) -> tuple[Piece, int]:
        conventions = block.dialect.conventions
        while True:
            try:
                return self._read([block], conventions, first)
            except DataError as error:
                reasons = frozenset(_DOUBTS).intersection(fault.code for fault in error.diagnostics)
                settled = _settled(
                    TextPart(self.request, (block.origin,)), block.dialect, conventions, reasons
                )
                if settled == conventions:
                    raise
                conventions = settled

    def _blocks(self, size: int = BLOCK_BYTES) -> Iterator[_Chunk]:
        for origin in self.origins:
            lines_before = 0
            for dialect, data, is_last in self._raw_blocks(origin, size):
                try:
                    text, notes = as_utf8(data, origin, self.request.options.encoding)
                except UnicodeDecodeError as error:
                    line = self._lines_above(dialect) + lines_before + data.count(b"\n", 0, error.start) + 1
                    raise undecodable(
                        Place(origin.label, line), origin, self.request.options.encoding
                    ) from None
                yield _Chunk(origin, dialect, _closed(text, dialect, origin) if is_last else text, notes)
                lines_before += 0 if is_last or self.range else data.count(b"\n")

    def _raw_blocks(self, origin: Origin, size: int) -> Iterator[tuple[Dialect, bytes, bool]]:
        with origin.open() as stream:
            if self.range:
                stream.seek(self.range.start)
                yield self.range.dialect, stream.read(self.size), self.range.stop == origin.size
                return
            pieces = chunks(origin, stream, min(size, max(origin.size, MOST_ROW_BYTES)))
            start = next(pieces)
            dialect = dialect_of(start, origin, self.request)
            body = chain([start[dialect.offset :]], pieces)
            for data, is_last in whole_rows(body, dialect.separator, size, origin):
                yield dialect, data, is_last

    def _lines_above(self, dialect: Dialect) -> int:
        if not self.range:
            return dialect.lines
        with self.origins[0].open() as stream:
            starts = range(0, self.range.start, SCAN_BYTES)
            return sum(stream.read(min(SCAN_BYTES, self.range.start - at)).count(b"\n") for at in starts)

    def _places(self, lines: Sequence[int]) -> list[Place]:
        places: dict[int, Place] = {}
        first = above = 0
        origin = None
        for block in self._blocks() if lines else ():
            if block.origin is not origin:
                origin, above = block.origin, self._lines_above(block.dialect)
            count = block.data.count(b"\n")
            if here := [line for line in lines if first <= line < first + count]:
                texts = block.data.split(b"\n", max(here) - first + 1)
                for line in here:
                    text = re.sub(r"[\x00-\x1f\x7f]", " ", texts[line - first].decode().rstrip())
                    places[line] = Place(block.origin.label, above + line - first + 1, text=text)
            first, above = first + count, above + count
            if first > max(lines):
                break
        return [places.get(line, Place(self.origins[0].label)) for line in lines]

    def scan(self, conventions: Conventions, wanted: Sequence[str]) -> Conventions:
        for block in self._blocks(SCAN_BYTES):
            if all(getattr(conventions, name) for name in wanted):
                break
            frame, _ = split_rows(block.data, block.dialect, 0, lambda _: [Place(self.origins[0].label)])
            found = conventions.after_cells(frame.lazy(), block.dialect.binding)
            conventions = replace(conventions, **{name: getattr(found, name) for name in wanted})
        return conventions


def _settled(
    whole: TextPart, dialect: Dialect, conventions: Conventions, reasons: frozenset[str]
) -> Conventions:
    """The file is searched from its start, so that every range of it comes to the same answer."""
    if not reasons:
        return conventions
    key = (whole.origins, dialect.binding.columns, conventions, reasons)
    with _scanning:
        if key not in _scanned:
            if len(_scanned) >= _MOST_SCANS_KEPT:
                _scanned.clear()
            _scanned[key] = whole.scan(conventions, [_DOUBTS[reason] for reason in reasons])
        return _scanned[key]


def _closed(data: bytes, dialect: Dialect, origin: Origin) -> bytes:
    """The end of a file, with a line end and without the layout's last line."""
    layout = dialect.binding.layout
    if layout and layout.last_line:
        tail = data[-MOST_ROW_BYTES:]
        padding = b' \t\r\n"\x1a' + dialect.separator.encode()
        above, line_end, last = tail.rstrip(padding).rpartition(b"\n")
        if last.strip(padding) != layout.last_line.encode().strip(padding):
            raise cut_short(layout, Place(origin.label))
        return data[: len(data) - len(tail) + len(above + line_end)]
    return data if data.endswith(b"\n") or not data else data.rstrip(b"\x1a") + b"\n"


def dialect_at(origin: Origin, request: WantedTable) -> Dialect:
    with origin.open() as stream:
        return dialect_of(next(chunks(origin, stream, 0)), origin, request)


def ranges_of(origin: Origin, request: WantedTable, part_bytes: int) -> list[TextPart]:
    """A large file in parts. One that is packed, or whose bytes must be rewritten, can only be read whole."""
    with origin.open() as stream:
        if origin.members or origin.format != "text" or needs_rewriting(stream.read(MOST_ROW_BYTES)):
            return [TextPart(request, (origin,))]
        dialect = dialect_at(origin, request)
        # What its columns mean is judged from all its rows.
        if dialect.binding.across:
            return [TextPart(request, (origin,))]
        cuts = [dialect.offset]
        step = -(-origin.size // -(-origin.size // part_bytes))
        for position in range(dialect.offset + step, origin.size, step):
            if position >= cuts[-1]:
                stream.seek(position)
                window = stream.read(MOST_ROW_BYTES)
                end = row_end(window, dialect.separator, origin)
                # The last range must hold the file's last line.
                if end and (len(window) == MOST_ROW_BYTES or window[end:].strip(b' \t\r\n"\x1a,;|')):
                    cuts.append(position + end)
    return [TextPart(request, (origin,), Range(*ends, dialect)) for ends in pairwise([*cuts, origin.size])]
