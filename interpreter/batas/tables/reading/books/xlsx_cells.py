"""The cells in a worksheet's XML, as they are written there."""

import io
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import polars as pl

from batas.tables.reading.books.raised_digits import RAISING

YES = ("1", "true")

_SUPERSCRIPT = "{*}rPr/{*}vertAlign[@val='superscript']"
_WRITTEN = pl.Schema(
    {
        **dict.fromkeys(("row", "column", "style"), pl.Int64),
        **dict.fromkeys(("kind", "value"), pl.String),
        "has_formula": pl.Boolean,
    }
)
_CELL = '<c r="'
_CHUNK_BYTES = 8 << 20
# What the quick way does not look for: comments, CDATA, values with attributes, and cells with no address.
_UNUSUAL = r'<[!?]|<v\s[^/]|<c(?:[>/\t\r\n]| (?:[^r]|r[^=]|r=[^"]))|<row(?:[>\t\r\n]| [^r])'


def written_sheet(xml: bytes) -> tuple[list[pl.DataFrame], list[int], Element]:
    """The cells, some at a time; the hidden rows; and the rest of the sheet."""
    return _as_excel_writes(xml) or _as_anyone_writes(xml)


def position_of(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def text_in(item: Element) -> str:
    """Without its phonetic hints."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return item[0].text or ""
    runs = (
        run.findtext("{*}t", "").translate(RAISING if run.find(_SUPERSCRIPT) is not None else {})
        for run in item.iterfind("{*}r")
    )
    return item.findtext("{*}t", "") + "".join(runs)


def _as_excel_writes(xml: bytes) -> tuple[list[pl.DataFrame], list[int], Element] | None:
    """The quick way, which takes the text apart a column at a time."""
    opening = re.search(rb"<(\w+:)?sheetData>", xml)
    if not opening or re.match(rb"<\?xml[^>]*encoding=.(?!(?i:utf-8))", xml):
        return None
    prefix = opening[1] or b""
    start, stop = opening.end(), xml.rfind(b"</%bsheetData>" % prefix)
    rest = ElementTree.fromstring(xml[:start] + xml[stop:])
    frames, hidden = [], []
    for chunk in _chunks(xml, start, stop, b"<%brow " % prefix):
        if prefix:
            chunk = chunk.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
        text = pl.Series("xml", [chunk.decode(errors="replace")])
        if text.str.contains(_UNUSUAL).item() or (cells := _taken_apart(text)) is None:
            return None
        frames.append(cells)
        if b"hidden=" in chunk:
            tags = text.str.extract_all(r"""<row r=.\d+[^>]* hidden=.(?:1|true)""").item()
            hidden += (tags.str.extract(r"(\d+)").cast(pl.Int64) - 1).to_list()
    return frames, hidden, rest


def _chunks(xml: bytes, start: int, stop: int, row: bytes) -> Iterator[bytes]:
    while start < stop:
        end = xml.find(row, start + _CHUNK_BYTES, stop)
        end = stop if end < 0 else end
        yield xml[start:end]
        start = end


def _taken_apart(xml: pl.Series) -> pl.DataFrame | None:
    def cut(name: str, mark: str, before: str, after: str) -> pl.Expr:
        return pl.col(name).str.splitn(mark, 2).struct.rename_fields([before, after]).struct.unnest()

    cells: pl.DataFrame = xml.str.split(_CELL).item()[1:].to_frame("rest")
    cells = cells.select(cut("rest", '"', "address", "rest")).with_columns(cut("rest", ">", "head", "rest"))
    cells = cells.filter(~pl.col("head").str.ends_with("/"))
    cells = cells.with_columns(letters=pl.col("address").str.strip_chars_end("0123456789"))
    heads = {head: dict(re.findall(r"""\s([st])\s*=\s*["'](\w+)""", head)) for head in cells["head"].unique()}
    columns = {letters: position_of(letters.upper()) for letters in cells["letters"].unique()}
    styles = {head: int(found.get("s", 0)) for head, found in heads.items()}
    kinds = {head: found.get("t", "n") for head, found in heads.items()}
    rest = pl.col("rest")
    cells = cells.select(
        "rest",
        row=pl.col("address").str.slice(pl.col("letters").str.len_bytes()).cast(pl.UInt32).cast(pl.Int64) - 1,
        column=pl.col("letters").replace_strict(columns, return_dtype=pl.Int64),
        style=pl.col("head").replace_strict(styles, return_dtype=pl.Int64),
        kind=pl.col("head").replace_strict(kinds, return_dtype=pl.String),
        value=rest.str.splitn("<v>", 2).struct[1].str.splitn("<", 2).struct[0],
        has_formula=rest.str.contains(r"^\s*<f\b"),
    )
    if "inlineStr" in kinds.values():
        if cells["rest"].str.contains("<r[ >]|<rPh").any():
            return None
        inline = rest.str.extract(r"<t(?: [^>/]*)?>([^<]*)<")
        cells = cells.with_columns(value=pl.coalesce(inline, "value"))
    if "str" in kinds.values():
        cells = cells.with_columns(
            value=pl.coalesce("value", pl.when(rest.str.contains("<v ?/>")).then(pl.lit("")))
        )
    escaped = cells["value"].filter(cells["value"].str.contains("&", literal=True)).unique()
    plain = {text: ElementTree.fromstring(f"<v>{text}</v>").text for text in escaped}
    return cells.drop("rest").with_columns(pl.col("value").replace(plain))


def _as_anyone_writes(xml: bytes) -> tuple[list[pl.DataFrame], list[int], Element]:
    """A row or cell that gives no address follows the one before it."""
    cells, hidden, row = [], [], -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element.iterfind("{*}c"):
            address = cell.get("r", "").upper()
            letters = address.rstrip("0123456789")
            column = position_of(letters) if letters else column + 1
            row = int(address[len(letters) :] or row + 1) - 1
            inline = cell.find("{*}is")
            value = cell.findtext("{*}v") if inline is None else text_in(inline)
            has_formula = cell.find("{*}f") is not None
            cells.append((row, column, int(cell.get("s", 0)), cell.get("t", "n"), value, has_formula))
        if element.get("hidden") in YES:
            hidden.append(row)
        element.clear()
    return [pl.DataFrame(cells, _WRITTEN, orient="row")], hidden, element
