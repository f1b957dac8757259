"""A made-up run that gives back the rows that it read, for trying sheets as people keep them."""

import pytest

import batas
from batas.tables.piece import ReadOptions
from made_up_time import book
from toy import HEAD, book_of, regulation, run_in_pieces


def by_site(tables, columns):
    outputs = {"out[site]": {"columns": columns, "dated": "today"}}
    return book_of(regulation=regulation(tables, outputs), order=HEAD)


SALES = book(
    {
        "sales[month, site]": {
            "columns": {"kwh": {"unit": "kWh"}, "rate": {"unit": "PHP/kWh", "optional": True}}
        }
    },
    "month, site",
    {"kwh": {"formula": "sales.kwh", "unit": "kWh"}},
)
SITES = by_site(
    {"sales[site]": {"columns": {"kwh": {"unit": "kWh"}, "rate": {"unit": "PHP/kWh"}}}},
    {"kwh": {"formula": "sales.kwh", "unit": "kWh"}},
)
HEADER = "month,site,kwh,rate\n"


def july(rows):
    """From `name,figure; name,figure`."""
    return HEADER + "".join(f"2026-07,{row.strip()}\n" for row in rows.split(";"))


def run(folder, text, rules=SALES, size=None, table="sales", allow_gaps=False, **options):
    (path := folder / "sheet.csv").write_text(text, "utf-8")
    reading = ReadOptions(**{name: frozenset(each) for name, each in options.items()})
    return run_in_pieces(rules, {table: path}, size, read_options=reading, allow_gaps=allow_gaps)


def sites(result):
    return sorted(set(result["out"]["site"]))


def told(result):
    """The code and line of each message about a row."""
    return [(each.code, each.places[0].line) for each in result.warnings if each.places]


def refused(*arguments, **options):
    with pytest.raises(batas.DataError) as caught:
        run(*arguments, **options)
    first = caught.value.diagnostics[0]
    return first.code, first.places[0].line
