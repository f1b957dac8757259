import codecs
import random
from datetime import date
from fractions import Fraction

import pytest

from batas.diagnostics import DataError, UsageError
from batas.language.types import Kind
from batas.rulebook.shapes import Table
from batas.tables.piece import LINE
from batas.tables.reading.cells import delimited
from tables.reading import (
    CLEAN,
    HEADER,
    ROWS,
    as_text,
    fault,
    field,
    notes,
    one_column,
    parts,
    read,
    saved,
    zipped,
)

TEXT = as_text([HEADER, *ROWS])
NAMED = Table("t", (field("name", Kind.TEXT),), (field("value"),))
SAVED_AS = {
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.replace("\n", "\r\n").replace(",", "\t").encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16 with no mark": TEXT.encode("utf-16-le"),
    "utf-32": TEXT.encode("utf-32"),
    "windows-1252": TEXT.encode("cp1252"),
    "CR": TEXT.replace("\n", "\r"),
    "CR CR LF": TEXT.replace("\n", "\r\r\n"),
    "mixed line ends": TEXT.replace("\n", "\r\n", 1).replace("5\n", "5\r", 1),
    "no last line end": TEXT.rstrip(),
    "DOS end of file": TEXT + "\x1a",
    "separator hint": "sep=;\n" + TEXT.replace(",", ";"),
    "bars": TEXT.replace(",", "|"),
    "trailing separators": TEXT.replace("\n", ",\n"),
    "trailing separators below the header": TEXT.replace("5\n", "5,\n"),
    "everything quoted": '"' + TEXT.replace(",", '","').replace("\n", '"\n"')[:-1],
    "space before quotes": '"' + TEXT.replace(",", '", "').replace("\n", '"\n"')[:-1],
    "wrapped header": TEXT.replace("price", '"Price\n(PhP/kg)"'),
    "guarded id": TEXT.replace("007", '="007"'),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_way_of_saving_gives_the_clean_result(form, tmp_path):
    path = saved(tmp_path / "t.csv", SAVED_AS[form])
    assert read(path) == CLEAN
    assert read(path, part_bytes=20) == CLEAN
    assert read(zipped(tmp_path / "t.zip", {"t.csv": SAVED_AS[form]})) == CLEAN


def test_a_guessed_encoding_is_said_and_can_be_named(tmp_path):
    assert "--encoding" in notes(saved(tmp_path / "t.csv", TEXT.encode("cp1252")))[0].remedy
    assert read(saved(tmp_path / "mac.csv", TEXT.encode("mac-roman")), encoding="mac-roman") == CLEAN
    assert read(saved(tmp_path / "utf8.csv", TEXT), encoding="mac-roman") == CLEAN
    with pytest.raises(UsageError, match="not an encoding"):
        read(tmp_path / "t.csv", encoding="klingon")


@pytest.mark.parametrize("part_bytes", [200, 10**6])
def test_two_encodings_in_one_file_are_refused(tmp_path, part_bytes):
    content = ("name,value\nPeña,1\n" + "a,1\n" * 200).encode() + "Peña,2\n".encode("cp1252")
    found = fault(saved(tmp_path / "t.csv", content), NAMED, part_bytes=part_bytes)
    assert (found.code, found.places[0].line) == ("encoding", 203)


@pytest.mark.parametrize("part_bytes", [300, 10**6])
def test_the_end_of_a_file_settles_its_start(tmp_path, part_bytes):
    table = Table("t", (), (field("day", Kind.DATE), field("value")))
    path = saved(tmp_path / "t.csv", "day;value\n" + "03/04/2026;1.234\n" * 100 + "25/04/2026;0,5\n")
    expected = [(date(2026, 4, 3), 1234)] * 100 + [(date(2026, 4, 25), Fraction(1, 2))]
    assert read(path, table, part_bytes=part_bytes) == expected


def test_ranges_of_one_file_cannot_disagree(tmp_path):
    rows = "2026-01-01\n" * 100 + "25/04/2026\n" * 100 + "2026-01-01\n" * 100 + "04/25/2026\n" * 3
    path = saved(tmp_path / "t.csv", "value\n" + rows + "2026-01-01\n" * 100)
    with pytest.raises(DataError, match="read as day-first"):
        read(path, one_column(Kind.DATE), part_bytes=500)


def test_each_file_in_a_folder_is_settled_alone(tmp_path):
    saved(tmp_path / "a.csv", "name;value\na;1.234\nb;0,5\n")
    saved(tmp_path / "b.csv", "name;value\nc;1.234\nd;0.5\n")
    assert [value for _, value in read(tmp_path, NAMED)] == [
        1234,
        Fraction(1, 2),
        Fraction("1.234"),
        Fraction(1, 2),
    ]
    saved(tmp_path / "c.csv", "name;value\ne;1.234\n")
    assert fault(tmp_path, NAMED).places[0].file.endswith("c.csv")


@pytest.mark.parametrize("seed", range(6))
def test_cutting_a_file_changes_neither_its_rows_nor_their_lines(tmp_path, seed):
    chance = random.Random(seed)
    awkward = ["x", "x", ",", '"', '""', "\n", '\n"', ",\n", "\nz,1\n"]
    names = [f"<{''.join(chance.choices(awkward, k=chance.randrange(4)))}>" for _ in range(120)]
    rows = [[name, number] for number, name in enumerate(names)]
    path = saved(tmp_path / "t.csv", as_text([["name", "value"], *rows], end=chance.choice(["\n", "\r\n"])))
    cut = parts(path, NAMED, part_bytes=chance.randrange(100, 300))
    assert len(cut) > 3
    found = []
    for part in cut:
        frame = part.read().frame
        found += frame.drop(LINE).rows()
        above = len(found) - 1
        assert part.place(frame[LINE][-1]).line == 2 + above + "".join(names[:above]).count("\n")
    assert found == list(map(tuple, rows))


def test_a_packed_file_is_read_a_block_at_a_time(tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 50_000)
    rows = [[f"line\n{number}", f"{number}.5" if number > 20_000 else number] for number in range(25_000)]
    text = as_text([["name", "value"], *rows])
    path = zipped(tmp_path / "t.zip", {"t.csv": text.encode("utf-16")})
    assert read(path, NAMED) == [(name, Fraction(value)) for name, value in rows]
    assert fault(zipped(tmp_path / "u.zip", {"t.csv": text + "z,\n"}), NAMED).places[0].line == 50_002


@pytest.mark.parametrize("header", ["name,value", "name,value,", "name,value,remarks"])
@pytest.mark.parametrize("above", [0, 100])
def test_an_unquoted_thousands_separator_is_not_read_as_two_cells(tmp_path, header, above):
    tail = "," * (header.count(",") - 1)
    path = saved(tmp_path / "t.csv", f"{header}\n" + f"a,1.5{tail}\n" * above + f"b,1,234.50{tail}\n")
    found = fault(path, NAMED)
    assert (found.code, found.places[0].line) == ("ragged-row", above + 2)


def test_stray_quotes_are_text_but_an_open_one_is_refused(tmp_path):
    path = saved(tmp_path / "t.csv", 'name,value\n5" pipe,1\nb,2\n6" pipe,3\n')
    assert read(path, NAMED) == read(path, NAMED, part_bytes=8) == [('5" pipe', 1), ("b", 2), ('6" pipe', 3)]
    for rest in ("c,3\n", '"c",3\n'):
        found = fault(saved(tmp_path / "open.csv", f'name,value\na,1\n"b,2\n{rest}'), NAMED)
        assert (found.code, found.places[0].line) == ("open-quote", 3)
    assert fault(saved(tmp_path / "n.csv", 'name,value\na,"1"2"3"\n'), NAMED).code == "bad-number"


@pytest.mark.parametrize("content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"<html><table>", b"%PDF-1.7"])
def test_a_file_that_is_no_table_is_refused(tmp_path, content):
    assert fault(saved(tmp_path / "t.csv", content)).code == "unreadable-file"


def test_a_file_that_grows_after_planning_is_refused(tmp_path):
    (part,) = parts(saved(tmp_path / "t.csv", TEXT))
    saved(tmp_path / "t.csv", TEXT + TEXT)
    with pytest.raises(DataError, match="changed while"):
        part.read()


@pytest.mark.parametrize(
    "text",
    [
        '[{"name": "a", "value": 0.10000000000000000001}]',
        '\ufeff{"name": "a", "value": 0.10000000000000000001}\n\n',
        '{"name": ["a"], "value": [0.10000000000000000001]}',
        '{"other": [{"x": 1}], "T": [{"name": "a", "value": 0.10000000000000000001}]}',
        '{"title": "x", "rows": [{"name": "a", "value": 0.10000000000000000001}]}',
        '[["name", "value"], ["a", 0.10000000000000000001]]',
    ],
)
def test_json_shapes_keep_every_digit(tmp_path, text):
    assert read(saved(tmp_path / "t.json", text), NAMED) == [("a", Fraction(10**19 + 1, 10**20))]


def test_json_lines_in_utf_16(tmp_path):
    text = '{"name": "ñ", "value": 1}\r\n{"name": "b", "value": 2}\r\n'
    assert read(saved(tmp_path / "t.jsonl", text.encode("utf-16")), NAMED) == [("ñ", 1), ("b", 2)]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "bad-json"),
        ('[{"name": "a",}]', "bad-json"),
        pytest.param("[" * 100_000, "bad-json", id="deep"),
        ('[{"name": "a", "value": 1, "value": 2}]', "repeated-column"),
        ("[1, 2]", "bad-row"),
        ('[{"name": "a", "value": NaN}]', "bad-number"),
        ('[{"name": {}, "value": 1}]', "bad-cell"),
    ],
)
def test_bad_json(tmp_path, text, code):
    assert fault(saved(tmp_path / "t.json", text), NAMED).code == code


@pytest.mark.parametrize("content", [b"\xd0\xee\xeb\xe0", b"Ba\xeb " + "Peña".encode()])
def test_text_that_windows_1252_would_garble_is_refused(tmp_path, content):
    assert fault(saved(tmp_path / "t.csv", b"name,value\n" + content + b",1\n"), NAMED).code == "encoding"


def test_a_title_that_scales_the_numbers_gets_a_warning(tmp_path):
    (note,) = notes(saved(tmp_path / "t.csv", "Sales (in thousands)\n" + TEXT))
    assert (note.code, note.places[0].line) == ("scaled-title", 1)


def test_an_endless_line_gets_a_quick_refusal(tmp_path):
    path = saved(tmp_path / "t.csv", "name,value\n" + "a" * 500_000)
    assert fault(path, NAMED, part_bytes=100_000).code == "too-large"
