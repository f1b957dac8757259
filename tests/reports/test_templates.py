import csv

import openpyxl
import pytest

import batas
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
    assert [warning.code for warning in filled.warnings] == [warning.code for warning in plain.warnings]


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
