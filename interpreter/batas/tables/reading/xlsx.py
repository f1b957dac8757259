"""Excel workbooks. fastexcel gives the values; what it drops or hides is looked up in the XML."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

import fastexcel
import polars as pl

from batas.tables.reading.frames import MOST_LOADED_BYTES
from batas.tables.reading.origins import DAMAGE, Origin
from batas.tables.reading.refusals import NO_STORED_VALUE
from batas.tables.reading.sheets import SheetCells, as_shown, changes_meaning, check_extent

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_TAG = r"(?:\w+:)?"
_FORMULA = rf"<{_TAG}f\b(?:[^>]*/>|[^>]*>[^<]*</{_TAG}f>)\s*"


class Xlsx:
    def __init__(self, data: bytes, origin: Origin) -> None:
        self._data, self._origin = data, origin
        with self._reading():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
            unpacked = sum(member.file_size for member in self._zip.infolist())
            origin.check_size(unpacked, MOST_LOADED_BYTES)
            origin.check_expansion(unpacked, len(data))
            book = self._xml("xl/workbook.xml")
            targets = {
                link.get("Id"): link.get("Target", "") for link in self._xml("xl/_rels/workbook.xml.rels")
            }
        self._paths = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if "chartsheets/" not in (target := targets.get(link, "")):
                self._paths[sheet.get("name", "")] = posixpath.normpath(posixpath.join("xl", target)).lstrip(
                    "/"
                )
        self.names = list(self._paths)
        # A program that cannot calculate stores 0 for each formula, and asks the next one to do it.
        self._is_uncalculated = any(
            setting.get("fullCalcOnLoad") in ("1", "true") for setting in book.iterfind("{*}calcPr")
        )

    def sheet(self, name: str) -> SheetCells:
        with self._reading():
            xml = pl.Series([self._zip.read(self._paths[name]).decode(errors="replace")])
            self._check_extent(xml)
            texts, numerals = self._values(name)
            for meaning, styles in self._telling_styles().items():
                for column, rows, _ in self._find(xml, rf"""[^>]*\bs=["'](?:{"|".join(styles)})["'][^>]*>"""):
                    if column in numerals and len(rows := rows.filter(rows < len(numerals[column]))):
                        held = numerals[column].gather(rows)
                        shown = {
                            numeral: as_shown(numeral, meaning) for numeral in held.drop_nulls().unique()
                        }
                        numerals[column].scatter(rows, held.replace(shown))
            for column, rows, text in self._faults(xml):
                for cells, values in ((texts, text), (numerals, None)):
                    held = cells.get(column, pl.Series(column, [], dtype=pl.String))
                    cells[column] = _padded(held, rows[-1] + 1).scatter(rows, values)
        merges = xml.str.extract_all(r"""mergeCell ref=["'][A-Z]+\d+:[A-Z]+\d+""").item()
        corners = (re.findall(r"([A-Z]+)(\d+)", merge) for merge in merges)
        merged = [
            (range(int(top) - 1, int(bottom)), range(_position(left), _position(right) + 1))
            for (left, top), (right, bottom) in corners
        ]
        return SheetCells(_rectangle(texts), _rectangle(numerals), merged)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except KeyError:
            message = "The file is a zip, but not a whole Excel workbook."
            raise self._origin.refusal("unreadable-file", message, "Save it as .xlsx or CSV.") from None
        except (*DAMAGE, RuntimeError, ElementTree.ParseError, fastexcel.FastExcelError) as error:
            raise self._origin.unreadable(error) from None

    def _xml(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._zip.read(path))

    def _check_extent(self, xml: pl.Series) -> None:
        """The library sets aside memory for the whole rectangle that the values span."""
        pattern = rf"""<{_TAG}c r=["'][A-Z]{{2,3}}\d+[^>]*[^/]>|<{_TAG}row r=["']\d+[^>]*[^/]>"""
        tags = xml.str.extract_all(pattern).item()
        letters = tags.str.extract("""r=["']([A-Z]+)""").drop_nulls().unique()
        if len(letters):
            rows = tags.str.extract(r"""r=["'][A-Z]*(\d{1,9})""").cast(pl.Int64).max()
            check_extent(rows, max(map(_position, letters)) + 1, self._origin)

    def _values(self, name: str) -> tuple[dict[str, pl.Series], dict[str, pl.Series]]:
        reader = fastexcel.read_excel(self._data)

        def load(dtype: fastexcel.DType) -> dict[str, pl.Series]:
            sheet = reader.load_sheet(name, header_row=None, skip_rows=0, dtypes=dtype)
            columns = zip(sheet.selected_columns, sheet.to_polars() if sheet.width else [], strict=True)
            return {str(column.absolute_index): values for column, values in columns}

        # As text the library rounds numbers, and as floats it parses text. Text is never a boolean.
        strings, floats, truths = load("string"), load("float"), load("boolean")
        text, stored = pl.col("text"), pl.col("stored")
        is_number = pl.col("truth").is_not_null() & ~text.is_in(["true", "false"])
        moment = text.str.to_datetime("%Y-%m-%d %H:%M:%S%.f", strict=False, time_unit="us").dt.round("1s")
        drifted = text.str.contains(r"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d+$")
        texts, numerals = {}, {}
        for column, values in strings.items():
            cells = pl.DataFrame({"text": values, "stored": floats[column], "truth": truths[column]})
            if cells.select(drifted.any()).item():
                # A stamp is a fraction of a day, which only comes near the second that Excel shows.
                rounded = pl.when(drifted).then(moment.dt.strftime("%Y-%m-%d %H:%M:%S"))
                cells = cells.with_columns(text=pl.coalesce(rounded, text))
            texts[column], numerals[column] = cells.select(
                text=pl.when(~is_number).then(text),
                numeral=pl.when(is_number).then(stored.cast(pl.String).str.strip_suffix(".0")),
            )
        return texts, numerals

    def _telling_styles(self) -> dict[str, list[str]]:
        if "xl/styles.xml" not in self._zip.namelist():
            return {}
        styles = self._xml("xl/styles.xml")
        declared = styles.iterfind("{*}numFmts/{*}numFmt")
        formats = _BUILT_IN_FORMATS | {
            found.get("numFmtId", ""): found.get("formatCode", "") for found in declared
        }
        by_meaning: dict[str, list[str]] = {}
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            if meaning := changes_meaning(formats.get(style.get("numFmtId", ""), "")):
                by_meaning.setdefault(meaning, []).append(str(number))
        return by_meaning

    def _faults(self, xml: pl.Series) -> Iterator[tuple[str, pl.Series, pl.Series | str]]:
        """Errors and formulas with no value, which the library reads as blanks."""
        for column, rows, tags in self._find(xml, rf"""[^>]*\bt=["']e["'][^>/]*>(?s:.*?)</{_TAG}c>"""):
            yield column, rows, tags.str.extract(r"v>(#[^<]+)<").fill_null("#VALUE!")
        nothing = rf"(?:<{_TAG}v\s*/>|<{_TAG}v>{'0?' if self._is_uncalculated else ''}</{_TAG}v>)?"
        for column, rows, tags in self._find(xml, rf"[^>/]*>\s*{_FORMULA}{nothing}\s*</{_TAG}c>"):
            # A formula may well have come to the empty text.
            is_empty_text = tags.str.contains(r"""^[^>]*\bt=["']str["'](?s:.*)(?:v\s*/>|v></)""")
            if len(rows := rows.filter(~is_empty_text)):
                yield column, rows, NO_STORED_VALUE

    def _find(self, xml: pl.Series, rest: str) -> Iterator[tuple[str, pl.Series, pl.Series]]:
        """For each column, the rows and the XML of the cells whose element goes on as `rest`."""
        tags = xml.str.extract_all(rf"<{_TAG}c\b{rest}").item().alias("tag").to_frame()
        address = pl.col("tag").str.extract_groups(
            r"""^[^>]*\br=["'](?<letters>[A-Z]{1,3})(?<row>[1-9]\d{0,6})["']"""
        )
        tags = tags.with_columns(address=address).unnest("address")
        if tags["row"].null_count():
            message = "The workbook has formulas, errors or formats in cells that give no address."
            raise self._origin.refusal(
                "unreadable-file", message, "Open it in a spreadsheet program and save it."
            )
        for (letters,), cells in tags.partition_by("letters", as_dict=True).items():
            yield str(_position(letters)), cells["row"].cast(pl.Int64) - 1, cells["tag"]


def _position(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _padded(cells: pl.Series, height: int) -> pl.Series:
    return cells.extend_constant(None, max(0, height - len(cells)))


def _rectangle(columns: dict[str, pl.Series]) -> pl.DataFrame:
    height = max(map(len, columns.values()), default=0)
    names = map(str, range(max(map(int, columns), default=-1) + 1))
    return pl.DataFrame(
        {name: _padded(columns.get(name, pl.Series(dtype=pl.String)), height) for name in names}
    )
