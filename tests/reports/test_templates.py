import csv
from datetime import date, datetime
from fractions import Fraction

import openpyxl
import pytest

import batas
from batas.language.types import Kind
from batas.tables.piece import LINE, ReadOptions
from batas.tables.reading.sources import find_inputs, parts_of, stray_inputs
from support import ROOT, batas_command
from toy import HEAD, book_of, regulation

BOOK = batas.load()
EXAMPLES = {
    "ascr.rates": "ascr-rates",
    "ascr.grid_bill": "ascr-grid-bill",
    "psh.settlement": "psh-settlement",
    "spc.prices": "spc",
    "retail.quantities": "retail-quantities",
}
DAY = (date(2026, 6, 25) - date(1970, 1, 1)).days
TYPED = {
    Kind.TEXT: ("007", "007"),
    Kind.BOOLEAN: ("yes", True),
    Kind.DATE: (date(2026, 6, 25), DAY),
    Kind.MONTH: (date(2026, 6, 1), 2026 * 12 + 5),
    Kind.YEAR: (2026, 2026),
    Kind.FINANCIAL_YEAR: ("2025-2026", 2026),
    Kind.TIME_OF_DAY: ("08:00", 8 * 3600),
    **dict.fromkeys((Kind.TIME, Kind.INTERVAL), (datetime(2026, 6, 25, 3), DAY * 86_400 + 3 * 3600)),
}


def fill(path, folder):
    """Columns and sheets for which the folder has nothing stay blank."""
    book = openpyxl.load_workbook(path)
    for sheet in (sheet for sheet in book if (folder / f"{sheet.title}.csv").exists()):
        headers = [cell.value.split(" (")[0] for cell in sheet[1]]
        for row in csv.DictReader((folder / f"{sheet.title}.csv").read_text("utf-8").splitlines()):
            sheet.append([row.get(header) or None for header in headers])
    book.save(path)


@pytest.mark.parametrize("calculation", EXAMPLES)
def test_a_filled_template_gives_what_the_same_data_give_as_csv(calculation, tmp_path):
    folder = ROOT / "examples" / EXAMPLES[calculation]
    fill(path := BOOK.template(calculation, tmp_path / "inputs.xlsx"), folder)
    filled, plain = (BOOK.run(calculation, data=data, include_drafts=True) for data in (path, folder))
    assert {name: filled[name].rows() for name in filled} == {name: plain[name].rows() for name in plain}
    # The template also has the optional columns that the sample leaves out.
    codes = [warning.code for warning in filled.warnings if warning.code != "blank-column"]
    assert codes == [warning.code for warning in plain.warnings]


def typed(field):
    """What someone might type in the column, and the value in base units that it stands for."""
    if field.choices:
        return field.choices[-1], field.choices[-1]
    if field.kind not in (Kind.NUMBER, Kind.WHOLE):
        return TYPED[field.kind]
    bounds = [bound / field.unit.factor for bound in (field.minimum, field.maximum) if bound is not None]
    number = bounds[0] if bounds else Fraction(7)
    return float(number), number * (field.unit.factor if field.kind is Kind.NUMBER else 1)


def read_back(book, name, path):
    """Each table's rows, as they were typed in its template and as they are read."""
    regulation, _, short = name.partition(".")
    programs = [history.latest for history in book._library.histories(regulation) if history.periods]
    program = next(program for program in programs if short in program.calculations)
    tables = program.calculations[short].inputs
    workbook = openpyxl.load_workbook(book.template(name, path))
    expected = {}
    for (called, table), sheet in zip(tables.items(), workbook.worksheets[1:], strict=False):
        fields = table.as_spans.fields
        sheet.append([typed(field)[0] for field in fields])
        for cell in sheet[2]:
            cell.number_format = sheet.column_dimensions[cell.column_letter].number_format
        expected[called] = {field.name: typed(field)[1] for field in fields}
    workbook.save(path)
    assert not stray_inputs(path, tables)
    found = {}
    for called, source in find_inputs(path, tables).items():
        layouts = list(program.layouts.values())
        (part,) = parts_of(source, tables[called], layouts, program.units, ReadOptions(), name=called)
        piece = part.read()
        assert not [note for note in piece.notes if note.severity == "warning"]
        (row,) = piece.frame.drop(LINE).to_dicts()
        scaled = {field.name for field in tables[called].fields if field.kind is Kind.NUMBER}
        found[called] = {
            key: cell * piece.scales[key] if key in scaled else cell for key, cell in row.items()
        }
    return found, expected


@pytest.mark.parametrize("name", BOOK.calculations)
def test_every_template_filled_in_reads_back_whole(name, tmp_path):
    found, expected = read_back(BOOK, name, tmp_path / "inputs.xlsx")
    assert found == expected


def test_a_template_reads_back_tables_whose_names_excel_cannot_give_a_sheet(tmp_path):
    names = ["history", "loads_of_each_site_as_metered_at_the_grid"]
    tables = {f"{name}[site]": {"columns": {f"on_{name}": {"type": "yes/no"}}} for name in names}
    outputs = {"out[site]": {"dated": "today", "columns": {name: f"on_{name}" for name in names}}}
    toy = book_of(regulation=regulation(tables, outputs), order=HEAD)
    found, expected = read_back(toy, "toy.run", tmp_path / "inputs.xlsx")
    assert (found, list(found)) == (expected, names)


def test_a_template_has_units_descriptions_choices_and_text_ids(tmp_path):
    choices = [f"Choice {number}, which is long" for number in range(20)]
    columns = {
        "kind": {"type": "text", "choices": choices},
        "load": {"unit": "kW", "minimum": "1 MW", "means": "The load."},
        "metered": {"type": "yes/no"},
    }
    outputs = {"out[site]": {"dated": "today", "columns": {"load": "load"}}}
    toy = book_of(regulation=regulation({"sites[site]": {"columns": columns}}, outputs), order=HEAD)
    book = openpyxl.load_workbook(toy.template("toy.run", tmp_path / "new/inputs.xlsx"))
    sheet = book["sites"]
    assert list(sheet.values) == [("site", "kind", "load (kW)", "metered")]
    assert (sheet.column_dimensions["A"].number_format, sheet.freeze_panes) == ("@", "A2")
    assert ("load (kW)", "A number; at least 1,000.", "The load.") in book["Read me"].values
    offered = {
        str(rule.sqref): [cell.value for (cell,) in book["Drop-downs"][rule.formula1.split("!")[1]]]
        for rule in sheet.data_validations.dataValidation
        if rule.type == "list"
    }
    assert offered == {"B2:B1048576": choices, "D2:D1048576": ["yes", "no"]}


def test_every_calculation_has_a_template(tmp_path):
    for name in BOOK.calculations:
        assert len(openpyxl.load_workbook(BOOK.template(name, tmp_path / f"{name}.xlsx")).sheetnames) > 1


@pytest.mark.parametrize(
    ("name", "out", "said"),
    [
        ("ascr.rate", "a.xlsx", "Did you mean `ascr.rates`"),
        ("ascr.rates", "a.csv", "ends in .xlsx"),
        ("ascr.rates", "file/a.xlsx", "cannot be written"),
    ],
)
def test_a_wrong_request_is_refused(name, out, said, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(batas.Error, match=said):
        BOOK.template(name, tmp_path / out)
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


def test_the_command_never_overwrites(tmp_path):
    (path := tmp_path / "ascr-rates-inputs.xlsx").write_text("a month of typing")
    done = batas_command("template", "ascr.rates", cwd=tmp_path)
    assert (done.returncode, path.read_text()) == (1, "a month of typing")
    assert "already there" in done.stderr
