"""JSON files: a list of rows, one row to a line, or an object of columns."""

import codecs
import json
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Any

from batas.diagnostics import Place
from batas.isolation import EXACT
from batas.tables.piece import Piece
from batas.tables.reading.cells.frames import FramePart, cells_of_records, row_place
from batas.tables.reading.cells.text_files import as_utf8, chunks, undecodable
from batas.tables.reading.header.headers import WantedTable, folded
from batas.tables.reading.origins import Origin

MOST_JSON_BYTES = 256 << 20


@dataclass(frozen=True)
class JsonPart:
    request: WantedTable
    origin: Origin

    @property
    def size(self) -> int:
        return self.origin.size // 2

    def read(self) -> Piece:
        origin, encoding = self.origin, self.request.options.encoding
        origin.check_size(origin.size, MOST_JSON_BYTES)
        with origin.open() as stream:
            data = b"".join(chunks(origin, stream, MOST_JSON_BYTES))
        try:
            data, notes = as_utf8(data, origin, encoding)
        except UnicodeDecodeError as error:
            place = Place(origin.label, data.count(b"\n", 0, error.start) + 1)
            raise undecodable(place, origin, encoding) from None
        rows = self._rows(self._documents(data.removeprefix(codecs.BOM_UTF8).decode()))
        piece = FramePart(
            self.request, origin.label, cells_of_records(rows, origin.label, self.request)
        ).read()
        return Piece(piece.frame, piece.scales, (*piece.notes, *notes))

    def place(self, line: int) -> Place:
        return row_place(self.origin.label, line)

    def _documents(self, text: str) -> list[Any]:
        number = partial(Decimal, context=EXACT)
        decoder = json.JSONDecoder(
            parse_float=number, parse_int=number, parse_constant=str, object_pairs_hook=self._object
        )
        documents: list[Any] = []
        position, text = 0, text.rstrip()
        try:
            while position < len(text) or not documents:
                while text[position : position + 1].isspace():
                    position += 1
                document, position = decoder.raw_decode(text, position)
                documents.append(document)
        except json.JSONDecodeError as error:
            message = f"The file is not JSON at character {error.colno}: {error.msg.lower()}."
            remedy = "Look there for a comment, a stray comma or a missing bracket."
            raise self.origin.refusal("bad-json", message, remedy, error.lineno) from None
        except (RecursionError, InvalidOperation):
            message = "The file nests too deeply, or has a number too large, to be a table."
            raise self.origin.refusal("bad-json", message, "Give a list of rows.") from None
        return documents

    def _object(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        named = dict(pairs)
        if len(named) < len(pairs):
            name = next(
                name for name, value in pairs if named[name] is not value or pairs.count((name, value)) > 1
            )
            raise self.origin.refusal(
                "repeated-column", f"An object has `{name}` twice.", "Keep one of them."
            )
        return named

    def _rows(self, documents: list[Any]) -> Any:
        rows = documents[0] if len(documents) == 1 and isinstance(documents[0], dict | list) else documents
        if isinstance(rows, dict):
            # The rows may be wrapped, under the table's name or as the only list of objects.
            lists = {
                folded(name): value
                for name, value in rows.items()
                if isinstance(value, list) and all(isinstance(row, dict) for row in value)
            }
            only = next(iter(lists.values())) if len(lists) == 1 else rows
            return lists.get(folded(self.request.name), only)
        if rows and all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
            header = self._object([(str(name), position) for position, name in enumerate(rows[0])])
            return {name: [row[position] for row in rows[1:]] for name, position in header.items()}
        return rows
