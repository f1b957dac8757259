"""Workbooks as programs other than XlsxWriter write them."""

import random
import re
import struct
import zipfile
from datetime import date, datetime
from fractions import Fraction

import fastexcel
import pytest
import xlwt

from batas.diagnostics import DataError
from batas.language.types import Kind
from batas.rulebook.shapes import Table
from batas.tables.reading.books import xlsx_cells
from batas.tables.reading.sources import find_inputs, stray_inputs
from tables.made_up_books import LINKS, MAIN, edited, ods, rewritten, with_rows, xlsb
from tables.reading import (
    CLEAN,
    HEADER,
    ROWS,
    as_text,
    fault,
    faults,
    field,
    notes,
    one_column,
    read,
    saved,
    xlsx,
    zipped,
)

TYPED = [HEADER, *([stamp, farm, grade, float(price)] for stamp, farm, grade, price in CLEAN)]
SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
TOP = '<row r="1"><c r="A1" t="s"><v>0</v></c></row>'
PAIRS = Table("t", (field("id", Kind.TEXT),), (field("value", optional=True),))


def below_header(path, *cells):
    rows = (f'<row r="{at}"><c r="A{at}"{cell}</c></row>' for at, cell in enumerate(cells, 2))
    return with_rows(path / "t.xlsx", TOP + "".join(rows))


@pytest.mark.parametrize("flag", ["1", "true"])
def test_the_1904_system_outlasts_the_extension_that_excel_writes(tmp_path, flag):
    path = xlsx(tmp_path / "t.xlsx", {"s": TYPED}, date_1904=True)
    extension = '<extLst><ext xmlns:x15="urn:x15"><x15:workbookPr chartTrackingRefBase="1"/></ext></extLst>'
    edited(path, BOOK, "</workbook>", f"{extension}</workbook>")
    assert read(edited(path, BOOK, 'date1904="1"', f'date1904="{flag}"')) == CLEAN


def test_the_1904_system_in_binary_workbooks(tmp_path):
    assert read(xlsb(tmp_path / "t.xlsb", {"s": TYPED}, from_1904=True)) == CLEAN
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet = book.add_sheet("s")
    sheet.write(0, 0, "value")
    sheet.write(1, 0, 44736, xlwt.easyxf(num_format_str="d/m/yy"))
    book.save(tmp_path / "t.xls")
    assert read(tmp_path / "t.xls", one_column(Kind.DATE)) == [(date(2026, 6, 25),)]


def test_the_1904_system_moves_a_date_with_no_format_but_no_number_or_bare_time(tmp_path):
    path = xlsx(tmp_path / "t.xlsx", {"s": [["value"], [44736]]}, date_1904=True)
    assert read(path, one_column(Kind.DATE)) == [(date(2026, 6, 25),)]
    assert read(path, one_column()) == [(44736,)]
    path = xlsx(path, {"s": [["value"], [(0.25, "h:mm")], [(1, "[h]:mm")]]}, date_1904=True)
    assert read(path, one_column(Kind.TIME_OF_DAY)) == [(datetime(1970, 1, 1, 6),), (datetime(1970, 1, 2),)]


def test_a_strict_workbook(tmp_path):
    stamps = ["2026-06-25T03:14:59.99999979045242400", "2026-06-26", "2026-06-27T01:00:00Z"]
    path = below_header(tmp_path, *(f' t="d"><v>{stamp}</v>' for stamp in stamps))

    def strict(parts):
        for name, text in parts.items():
            text = text.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
            parts[name] = text.replace(LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships")

    assert read(rewritten(path, strict), one_column(Kind.TIME)) == [
        (datetime(2026, 6, 25, 3, 15),),
        (datetime(2026, 6, 26),),
        (datetime(2026, 6, 27, 1),),
    ]
    path = below_header(tmp_path, ' t="d"><v>05:59:59.9999999</v>')
    assert read(path, one_column(Kind.TIME_OF_DAY)) == [(datetime(1970, 1, 1, 6),)]


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!", "#GETTING_DATA", "#BLOCKED!", "#NOT_YET_INVENTED!"])
def test_a_newer_error_matters_only_in_a_column_that_is_read(tmp_path, error):
    cell = f' t="e" vm="1"><f t="array" ref="A2">X()</f><v>{error}</v>'
    assert f"`{error}`" in fault(below_header(tmp_path, cell), one_column()).message
    assert read(below_header(tmp_path, f'><v>1</v></c><c r="D2"{cell}'), one_column()) == [(1,)]


def _prefixed(text):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", text).replace('xmlns="', 'xmlns:x="')


SPELLINGS = {
    "no addresses": lambda text: re.sub(r' r="\w+"', "", text),
    "some addresses": lambda text: re.sub(r' r="[BD]\d"', "", text),
    "address last": lambda text: re.sub(r'<c (r="\w+") ([^>]*)>', r"<c \2 \1>", text),
    "single quotes": lambda text: text.replace('"', "'"),
    "a prefix": _prefixed,
    "indented": lambda text: text.replace("><", ">\r\n  <"),
    "a comment": lambda text: text.replace("</row>", '<!-- <c r="D2"><v>9</v></c> --></row>'),
    "CDATA": lambda text: re.sub("<v>(.*?)</v>", r"<v><![CDATA[\1]]></v>", text),
    "kept spaces": lambda text: text.replace("<v>", '<v xml:space="preserve"> '),
    "a wrong dimension": lambda text: text.replace("A1:D3", "A1"),
    "shared formulas": lambda text: text.replace("<v>", '<f t="shared" si="0"/><v>'),
    "UTF-16": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "a byte-order mark": lambda text: "\ufeff" + text,
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("inline", [False, True])
def test_any_spelling_of_the_xml_gives_the_same_rows(tmp_path, spelling, inline):
    path = xlsx(tmp_path / "t.xlsx", {"s": TYPED}, constant_memory=inline)
    assert (
        read(rewritten(path, lambda parts: parts.update({SHEET: SPELLINGS[spelling](parts[SHEET])}))) == CLEAN
    )


def test_a_sheet_is_the_same_in_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx_cells, "_CHUNK_BYTES", 10)
    assert read(xlsx(tmp_path / "t.xlsx", {"s": TYPED})) == CLEAN


def test_parts_are_found_wherever_they_are(tmp_path):
    def moved(parts):
        for name in list(parts):
            text = (
                parts.pop(name)
                .replace("workbook.xml", "book2.xml")
                .replace('"worksheets/', '"/xl/worksheets/')
            )
            parts[name.replace("workbook.", "book2.").replace("shared", "Shared").replace("/", "\\")] = text

    assert read(rewritten(xlsx(tmp_path / "t.xlsx", {"s": TYPED}), moved)) == CLEAN


def test_text_is_what_the_cell_shows(tmp_path):
    plain = [' t="str"><f>A1</f><v>A &amp; B&#241;</v>', ' t="inlineStr"><is><t>a_x005F_x000D_</t></is>']
    assert read(below_header(tmp_path, *plain), one_column(Kind.TEXT)) == [("A & Bñ",), ("a_x000D_",)]
    rich = (
        ' t="inlineStr"><is><r><t>Pe</t></r><r><rPr><b/></rPr><t>na_x000D_</t></r><rPh><t>no</t></rPh></is>'
    )
    assert read(below_header(tmp_path, rich), one_column(Kind.TEXT)) == [("Pena",)]


def test_a_formula_may_come_to_the_empty_text(tmp_path):
    cells = [' t="str"><f>""</f><v></v>', ' t="str"><f>""</f><v/>', "><v>1</v>", "><v></v>"]
    assert read(below_header(tmp_path, *cells), one_column()) == [(1,)]


def test_formulas_that_may_be_out_of_date_are_reported(tmp_path):
    path = below_header(tmp_path, "><v>1</v>", "><f>A2*2</f><v>4</v>")
    assert not notes(path, one_column())
    (note,) = notes(edited(path, BOOK, "<calcPr ", '<calcPr calcMode="manual" calcOnSave="0" '), one_column())
    assert (note.code, note.places[0].line) == ("stale-formulas", 3)


def test_a_document_with_no_sheets_is_refused(tmp_path):
    assert fault(ods(tmp_path / "t.ods", {})).message == "The file has no worksheets."


def test_a_binary_workbook_is_what_another_library_reads_in_it(tmp_path):
    packed = [1234 << 2 | 2, -1234 << 2 | 3, 0x3FF80000, 0x3FF80001]
    cells = [*([2, struct.pack("<i", bits)] for bits in packed), [9, struct.pack("<d", 2.5) + bytes(10)]]
    path = xlsb(tmp_path / "t.xlsb", {"s": [["value"], *([cell] for cell in cells)]})
    expected = ["1234", "-12.34", "1.5", "0.015", "2.5"]
    assert read(path, one_column()) == [(Fraction(text),) for text in expected]
    assert fastexcel.read_excel(path).load_sheet(0).to_polars()["value"].to_list() == list(
        map(float, expected)
    )


def test_errors_and_merged_labels_in_a_binary_workbook(tmp_path):
    rows = [["id", "value"], ["a", [3, b"\x2a"]], ["b", [11, b"\x07" + bytes(10)]]]
    found = faults(xlsb(tmp_path / "t.xlsb", {"s": rows}), PAIRS)
    assert [re.findall("`(#.*?)`", each.message) for each in found] == [["#N/A"], ["#DIV/0!"]]
    path = xlsb(tmp_path / "t.xlsb", {"s": [rows[0], ["a", 1], [None, 2]]}, merged=[(1, 2, 0, 0)])
    assert read(path, PAIRS) == [("a", 1), ("a", 2)]


def ods_cell(attributes, inside=""):
    return f"<table:table-cell {attributes}>{inside}</table:table-cell>"


def test_an_opendocument_sheet(tmp_path):
    blank = '<table:table-cell table:number-columns-repeated="16384"/>'
    foot = f'<table:table-row table:number-rows-repeated="1048000">{blank}</table:table-row>'
    assert read(ods(tmp_path / "t.ods", {"s": [*TYPED, foot]})) == CLEAN
    same = ods_cell('office:value-type="float" office:value="7" table:number-columns-repeated="2"')
    twice = f'<table:table-row table:number-rows-repeated="2">{same}</table:table-row>'
    comment = "<office:annotation><text:p>Ask</text:p></office:annotation>"
    label = ods_cell(
        'table:number-rows-spanned="2"', f"{comment}<text:p>a<text:s/><text:span>b</text:span></text:p>"
    )
    share = ods_cell('office:value-type="percentage" office:value="0.25"')
    rows = [["id", "value"], twice, [label, share], ["<table:covered-table-cell/>", 1124.1 - 1023.1]]
    assert read(ods(tmp_path / "t.ods", {"s": rows}), PAIRS) == [
        ("7", 7),
        ("7", 7),
        ("a b", 0.25),
        ("a b", 101),
    ]
    assert read(ods(tmp_path / "t.ods", {"s": [["value"], [share]]}), one_column(unit="%")) == [(0.25,)]


def test_formats_times_and_errors_in_an_opendocument_sheet(tmp_path):
    def column(cell, styles=""):
        return ods(tmp_path / "t.ods", {"s": [["value"], [cell]]}, styles=styles)

    styles = (
        '<number:number-style style:name="N"><number:number/><number:text> g</number:text>'
        "</number:number-style>"
        '<style:style style:name="c" style:family="table-cell" style:data-style-name="N"/>'
        '<style:style style:name="d" style:family="table-cell">'
        '<style:map style:condition="cell-content()&gt;1" style:apply-style-name="c"/></style:style>'
    )
    grams = ods_cell('table:style-name="c" office:value-type="float" office:value="500"')
    assert read(column(grams, styles), one_column(unit="kg")) == [(0.5,)]
    (note,) = notes(column(grams.replace('"c"', '"d"'), styles), one_column(unit="kg"))
    assert note.message.startswith("Conditional formatting")
    clock = ods_cell('office:value-type="time" office:time-value="PT06H30M00S"')
    assert read(column(clock), one_column(Kind.TIME_OF_DAY)) == [(datetime(1970, 1, 1, 6, 30),)]
    error = ods_cell(
        'table:formula="of:=1/0" office:value-type="float" office:value="0"', "<text:p>#DIV/0!</text:p>"
    )
    assert fault(column(error), one_column()).code == "error-cell"
    assert fault(column(ods_cell('table:formula="of:=1"')), one_column()).code == "uncalculated-cell"
    endless = ods_cell('office:value-type="float" office:value="1" table:number-columns-repeated="1000"')
    rows = [f'<table:table-row table:number-rows-repeated="1000000">{endless}</table:table-row>']
    assert fault(ods(tmp_path / "t.ods", {"s": rows}), one_column()).code == "too-large"


@pytest.mark.parametrize("write", [ods, xlsb])
def test_an_export_is_read_in_place_of_the_workbook_beside_it(tmp_path, write):
    path = write(tmp_path / f"deliveries.{write.__name__}", {"s": TYPED[:2]})
    assert read(find_inputs(tmp_path, ["deliveries"])["deliveries"]) == CLEAN[:1]
    export = saved(tmp_path / "deliveries.csv", as_text([HEADER, *ROWS]))
    assert find_inputs(tmp_path, ["deliveries"]) == {"deliveries": str(export)}
    assert [note.places[0].file for note in stray_inputs(tmp_path, ["deliveries"])] == [str(path)]
    assert read(tmp_path) == CLEAN
    assert path.name in notes(tmp_path)[0].message
    assert (
        read(zipped(tmp_path / "a.zip", {each.name: each.read_bytes() for each in (path, export)})) == CLEAN
    )


@pytest.mark.slow
@pytest.mark.parametrize("write", [xlsx, xlsb, ods])
def test_damage_inside_a_workbook_is_never_a_traceback(tmp_path, write):
    path = write(tmp_path / f"t.{write.__name__}", {"s": TYPED})
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    chance, refused = random.Random(1), 0
    for _ in range(60):
        name = chance.choice([name for name in parts if re.search("sheet|book|styles|Strings|content", name)])
        at = chance.randrange(len(parts[name]))
        damaged = parts[name][:at] + chance.choice([b"", b"9", b"\xff", b"-"]) + parts[name][at + 1 :]
        try:
            read(zipped(path, {**parts, name: damaged}))
        except DataError:
            refused += 1
    assert refused
