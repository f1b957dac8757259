"""Workbooks that no library here writes: binary ones, OpenDocument, and XML as other programs spell it."""

import struct
import zipfile
from datetime import datetime, timedelta
from xml.sax.saxutils import escape

from tables.reading import xlsx, zipped

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def rewritten(path, change):
    """`change` takes the parts' texts by name, and alters them in place."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    change(parts)
    return zipped(path, parts)


def edited(path, part, old, new):
    def change(parts):
        assert old in parts[part]
        parts[part] = parts[part].replace(old, new)

    return rewritten(path, change)


def with_rows(path, rows, after=""):
    """The XML of a sheet's rows, in a workbook whose first shared string is `value`."""
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    xlsx(path, {"s": [["value"]]})
    return rewritten(path, lambda parts: parts.update({"xl/worksheets/sheet1.xml": sheet}))


def record(kind, *fields):
    body = b"".join(_wide(field) if isinstance(field, str) else field for field in fields)
    return _varying(kind) + _varying(len(body)) + body


def _varying(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varying(number >> 7)


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(path, sheets, hidden=(), merged=(), from_1904=False, hidden_columns=()):
    """A cell may be a pair of its value and its number format, and a value a record's kind and bytes."""
    formats, strings, parts = ["General"], [], {}

    def cell(column, value):
        value, code = value if isinstance(value, tuple) else (value, "General")
        if isinstance(value, datetime):
            start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
            value, code = (value - start) / timedelta(days=1), "m/d/yy h:mm"
        formats.extend({code} - set(formats))
        head = struct.pack("<II", column, formats.index(code))
        if isinstance(value, list):
            return record(value[0], head, value[1])
        if isinstance(value, str):
            strings.append(value)
            return record(7, head, struct.pack("<I", len(strings) - 1))
        return record(5, head, struct.pack("<d", value))

    book = record(131) + record(153, struct.pack("<II", from_1904, 0), "") + record(143)
    links = ""
    for number, (name, rows) in enumerate(sheets.items()):
        book += record(156, struct.pack("<II", name in hidden, number + 1), f"r{number}", name)
        links += f'<Relationship Id="r{number}" Type="{LINKS}/worksheet" Target="worksheets/{number}.bin"/>'
        body = record(129) + record(148, struct.pack("<4I", 0, len(rows), 0, 9))
        body += b"".join(record(60, struct.pack("<4IH", at, at, 2304, 0, 1)) for at in hidden_columns)
        body += record(145)
        for row, cells in enumerate(rows):
            body += record(0, struct.pack("<I", row), bytes(13))
            body += b"".join(cell(at, value) for at, value in enumerate(cells) if value not in (None, ""))
        areas = b"".join(record(176, struct.pack("<4I", *corners)) for corners in merged)
        parts[f"xl/worksheets/{number}.bin"] = body + record(146) + areas + record(130)
    count, numbers = struct.pack("<I", len(formats)), range(164, 164 + len(formats))
    codes = b"".join(record(44, struct.pack("<H", at), formats[at - 164]) for at in numbers)
    styles = b"".join(record(47, struct.pack("<HH", 0, at), bytes(12)) for at in numbers)
    items = b"".join(record(19, b"\0", text) for text in strings)
    return zipped(
        path,
        {
            **parts,
            "xl/workbook.bin": book + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
            "xl/styles.bin": record(615, count) + codes + record(47, bytes(16)) + record(617, count) + styles,
            "xl/sharedStrings.bin": record(159, struct.pack("<II", len(strings), len(strings))) + items,
        },
    )


def ods(path, sheets, hidden=(), styles=""):
    """A cell, or a whole row, may be given as its XML."""

    def cell(value):
        if isinstance(value, datetime):
            return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value!r}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return (
            value
            if value[:1] == "<"
            else f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        )

    def row(cells):
        return (
            cells
            if isinstance(cells, str)
            else f"<table:table-row>{''.join(map(cell, cells))}</table:table-row>"
        )

    spaces = {name: name for name in ("office", "table", "text", "style")} | {"number": "datastyle"}
    declared = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for short, name in spaces.items()
    )
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{"unseen" * (name in hidden)}">'
        f"{''.join(map(row, rows))}</table:table>"
        for name, rows in sheets.items()
    )
    content = (
        f"<office:document-content {declared}><office:automatic-styles>{styles}"
        '<style:style style:name="unseen" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        path, {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    )
