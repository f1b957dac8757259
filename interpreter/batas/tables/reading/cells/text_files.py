"""The bytes of a text file: their encoding, and where they can be cut between rows."""

import codecs
import io
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import IO

from batas.diagnostics import DataError, Diagnostic, Place
from batas.tables.reading.origins import MOST_UNZIPPED_BYTES, Origin
from batas.tables.reading.values.refusals import DITTO

# A file is never cut inside a row that is shorter than this, line breaks in quoted cells included.
MOST_ROW_BYTES = 1 << 16
SCAN_BYTES = 4 << 20
LEGACY_ENCODING = "Windows-1252"

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A letter or sign in UTF-8, or a word in another script.
_NOT_WESTERN = re.compile(rb"[\xc2\xc3][\x80-\x9f\xa1-\xbf]|\xe2[\x80-\xbf]{2}|[\x80-\x9f\xa1-\xff]{4}")
_DITTO = re.compile(DITTO)
_LINE_WITH_HIGH_BYTES = re.compile(rb"[\x80-\xff][^\n]*")


def wide_encoding(start: bytes) -> str | None:
    """The encoding of a file that begins so, if it takes more than a byte for each letter."""
    if marked := [encoding for mark, encoding in _MARKS.items() if start.startswith(mark)]:
        return marked[0]
    even, odd = start[:200:2].count(0), start[1:200:2].count(0)
    if max(even, odd) > len(start[:200]) // 3 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def needs_rewriting(start: bytes) -> bool:
    """Whether offsets into the file are of no use, since it is not in bytes with lines that end in LF."""
    return bool(wide_encoding(start) or re.search(rb"\r[^\r\n]", start[:4096]))


def chunks(origin: Origin, stream: IO[bytes], size: int) -> Iterator[bytes]:
    """The whole file, the first chunk being short. Wide encodings become UTF-8, and lone CRs become LF."""
    start = stream.read(MOST_ROW_BYTES)
    encoding = wide_encoding(start)
    decoder = codecs.getincrementaldecoder(encoding or "latin-1")()
    lines = io.IncrementalNewlineDecoder(decoder, translate=True) if needs_rewriting(start) else None
    chunk, total = start, 0
    while True:
        total += len(chunk)
        if origin.format == "gzip":
            origin.check_expansion(total, origin.size)
            origin.check_size(total, MOST_UNZIPPED_BYTES)
        try:
            yield (
                lines.decode(chunk, not chunk).encode("utf-8" if encoding else "latin-1") if lines else chunk
            )
        except UnicodeError:
            raise _undecodable(Place(origin.label), str(encoding)) from None
        if not chunk:
            return
        chunk = stream.read(size)


def row_end(window: bytes, separator: str, origin: Origin) -> int | None:
    """Where bytes taken from anywhere in a file can be cut: before a row that is read without those above.

    So a ditto mark stays with the value that it repeats, and a name with the `Prepared by` over it.
    """
    if (first := _line_end(window, separator, origin)) is None:
        return None
    end, has_dittos = first, False
    while row := _whole_row(separator).match(window, end):
        cells = [cell.strip() for cell in row[0].decode(errors="replace").split(separator)]
        is_dittoed = any(_DITTO.match(cell) or cell == '""""' for cell in cells)
        if not is_dittoed and any(re.match(r"\W*\d", cell) for cell in cells):
            return end
        end, has_dittos = row.end(), has_dittos or is_dittoed
    # A table may have no figures at all.
    return first if end > MOST_ROW_BYTES // 2 and not has_dittos else None


def _whole_row(separator: str) -> re.Pattern[bytes]:
    mark = re.escape(separator.encode())
    cell = rb'(?: *+"(?:[^"]|"")*+"|(?! *"))[^\n%b]*+' % mark
    return re.compile(rb"%b(?:%b%b)*+\n" % (cell, mark, cell))


def _line_end(window: bytes, separator: str, origin: Origin) -> int | None:
    """An offset just after a line end that is outside quotes.

    An odd run of quotes after an ordinary character cannot open a cell, so what follows it is outside
    quotes. So is all of a window that has no odd run, since no cell is as long as a window.
    """
    if len(window) == MOST_ROW_BYTES and b"\n" not in window and b"\r" not in window:
        message = f"A line is longer than {MOST_ROW_BYTES:,} bytes, which is past the limit."
        raise origin.refusal(
            "too-large", message, "Check that the file is a table, with a line for each row."
        )
    if b'"' not in window or not re.search(rb'(?<!")"(?:"")*(?!")', window):
        return window.find(b"\n") + 1 or None
    mark = re.escape(separator.encode())
    closed = re.search(rb'[^"\r\n %b] *"(?:"")*(?!")' % mark, window)
    cells = re.compile(rb'[^\n%b]*+(?:%b(?: *+"(?:[^"]|"")*+"|(?! *"))[^\n%b]*+)*+\n' % (mark, mark, mark))
    rest = closed and cells.match(window, closed.end())
    return rest.end() if rest else None


def whole_rows(
    pieces: Iterator[bytes], separator: str, size: int, origin: Origin
) -> Iterator[tuple[bytes, bool]]:
    """The same bytes in blocks that end between rows, each with whether it is the last."""
    held: list[bytes] = []
    for piece in pieces:
        held.append(piece)
        if sum(map(len, held)) >= size + 2 * MOST_ROW_BYTES:
            data = b"".join(held)
            start = len(data) - 2 * MOST_ROW_BYTES
            end = row_end(data[start : start + MOST_ROW_BYTES], separator, origin)
            held = [data[start + end :] if end else data]
            if end:
                yield data[: start + end], False
    yield b"".join(held), True


def as_utf8(data: bytes, origin: Origin, given: str | None) -> tuple[bytes, list[Diagnostic]]:
    """Raises `UnicodeDecodeError` for bytes that are not in the encoding settled for their file."""
    if data.isascii():
        return data, []
    if _is_utf8(origin):
        data.decode()
        return data, []
    if given:
        return data.decode(given).encode(), []
    if odd := _NOT_WESTERN.search(data):
        raise UnicodeDecodeError(LEGACY_ENCODING, data, *odd.span(), "unlikely letters")
    message = f"The file is not UTF-8, so it was read as {LEGACY_ENCODING}."
    remedy = "If names with accents come out wrong, add `--encoding NAME`."
    note = Diagnostic("encoding", message, (Place(origin.label),), remedy, severity="note")
    return data.decode(LEGACY_ENCODING).encode(), [note]


def undecodable(place: Place, origin: Origin, given: str | None) -> DataError:
    return _undecodable(
        place, "UTF-8, as earlier lines are" if _is_utf8(origin) else given or LEGACY_ENCODING
    )


def _undecodable(place: Place, encoding: str) -> DataError:
    remedy = "Save the file as UTF-8, or name its one encoding with `--encoding NAME`."
    return DataError.of("encoding", f"The text is not in {encoding}.", place, remedy=remedy)


@lru_cache(maxsize=256)
def _is_utf8(origin: Origin) -> bool:
    """Settled for the whole file by its first line that is not ASCII."""
    with origin.open() as stream:
        pieces = chunks(origin, stream, SCAN_BYTES)
        for chunk in pieces:
            if not chunk.isascii() and (line := _LINE_WITH_HIGH_BYTES.search(chunk + next(pieces, b""))):
                try:
                    codecs.getincrementaldecoder("utf-8")().decode(line[0] + b"\n")
                except UnicodeDecodeError:
                    return chunk.startswith(codecs.BOM_UTF8)
                break
    return True
