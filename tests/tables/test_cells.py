from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from batas.diagnostics import UsageError
from batas.language.types import Kind
from batas.rulebook.shapes import Table
from tables.reading import HEADER, ROWS, fault, faults, field, notes, one_column, pieces, read


def column(*cells, header="value"):
    return [{header: cell} for cell in cells]


def values(cells, table, **options):
    return [value for (value,) in read(column(*cells), table, **options)]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("+5", "5"),
        (".5", "0.5"),
        ("-.5", "-0.5"),
        ("5.", "5"),
        ("1.5E+3", "1500"),
        ("1e-20", "1e-20"),
        ("0e99", "0"),
        ("−2", "-2"),
        ("2.5-", "-2.5"),
        ("1 234 567.5", "1234567.5"),
        ("1'234.5", "1234.5"),
        ("1,234,567", "1234567"),
        ("12,34,567.5", "1234567.5"),
        ("0,123", "0.123"),
        ("1.234", "1.234"),
        ("1.234.567", "1234567"),
        ("(₱1,234.50)", "-1234.5"),
        ("₱(2)", "-2"),
        ("₱-2", "-2"),
        ("php2", "2"),
        ("2 PHP", "2"),
        ("2 PhP/g", "2000"),
        ("₱2 per g", "2000"),
        ('="2"', "2"),
        ("1.50000000000000000000000000", "1.5"),
        ("999999999999999999.99999999999999999999", "999999999999999999.99999999999999999999"),
    ],
)
def test_a_number_is_read_exactly(text, number):
    assert values([text], one_column(unit="PHP/kg")) == [Fraction(number)]


@pytest.mark.parametrize(
    "text",
    [
        ".",
        ".-5",
        "--5",
        "(-5)",
        "(5",
        "5+",
        "1.2.3",
        "1,23.5",
        "1 2",
        "1-2",
        "1/2",
        "NaN",
        "inf",
        "0x10",
        "1_000",
        "5k",
        "$5",
        "<5",
        "\u0665",
        "1e",
        "1e1000",
        "2026-06-25",
    ],
)
def test_what_is_not_a_number_is_refused(text):
    found = fault(column("1.5", text), one_column(unit="PHP"))
    assert found.code == "bad-number"
    assert f"`{text}`" in found.message


@pytest.mark.parametrize("text", ["1e18", "1" + "0" * 18, "0." + "1" * 21, "9" * 500, "1e-999"])
def test_a_number_past_the_digit_limit_is_refused_not_rounded(text):
    assert fault(column("1.5", text), one_column()).code == "too-many-digits"


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.integers(1 - 10**18, 10**18 - 1), st.integers(0, 20), st.sampled_from(["f", "f", ",f", "e"])
        ),
        min_size=1,
        max_size=5,
    )
)
def test_any_mix_of_sizes_is_exact(numbers):
    texts = [format(Decimal(digits).scaleb(-places), spelling) for digits, places, spelling in numbers]
    assert values(texts, one_column(), decimal="point") == [
        Fraction(n, 10**places) for n, places, _ in numbers
    ]


def test_integers_widen_only_when_they_must():
    def dtype(*cells):
        return pieces(column(*cells), one_column())[0].frame["value"].dtype

    assert dtype("92233", "0.00000000000001") == pl.Int64
    assert dtype("92234", "0.00000000000001") == pl.Int128


def test_one_file_has_one_decimal_mark():
    assert "decimal point" in fault(column("1.5", "2,5"), one_column()).message
    assert "decimal comma" in fault(column("2,5", "1.5"), one_column()).message
    assert fault(column("1.234", "1,234"), one_column()).code == "ambiguous-number"
    # One slip of a comma must not multiply the other cells by a thousand.
    assert fault(column("1.234", "2,5"), one_column()).code == "ambiguous-number"


@pytest.mark.parametrize("cell", ["0.25", 0.25, "1", "-0.5"])
def test_a_bare_fraction_among_percentages_is_not_guessed(cell):
    table = one_column(unit="%")
    assert fault(column(cell), table).code == "ambiguous-number"
    assert read(column(cell, header="value (%)"), table) == [(Fraction(cell) / 100,)]


def test_percentages_that_leave_no_doubt():
    assert values(["0", "0.25%", "1.5", "100"], one_column(unit="%")) == [
        0,
        Fraction(1, 400),
        Fraction(3, 200),
        1,
    ]


def test_units_that_do_not_convert_are_refused():
    table = one_column(unit="kg")
    assert fault(column("5%"), table).code == "wrong-unit"
    assert fault(column("₱5"), table).code == "wrong-unit"
    assert fault(column("5", header="value (PhP)"), table).code == "wrong-unit"
    assert fault(column("5", header="value (dozens)"), table).code == "wrong-unit"


def test_bounds_are_inclusive_and_exact():
    table = one_column(unit="g", minimum=Fraction(-1, 1000), maximum=Fraction(1, 3))
    assert values(["-1", "333.3333"], table) == [Fraction(-1, 1000), Fraction("0.3333333")]
    low, high = faults(column("-1.0001", "0", "333.3334"), table)
    assert low.message.endswith("is below the minimum of -1 g.")
    assert high.message.endswith("is above the maximum of 1000/3 g.")


def test_a_whole_number_is_counted_in_its_own_unit():
    table = one_column(Kind.WHOLE, "min")
    assert values(["5", "15.00", "1.5 h", "-3"], table) == [5, 15, 90, -3]
    assert fault(column("5", "2.5"), table).code == "not-whole"


@pytest.mark.parametrize(
    "text",
    [
        "2026-06-25T15:05:00.000",
        "2026/6/25 15:05",
        "202606251505",
        "Thursday, June 25th, 2026 3:05 p.m.",
        "25 JUN 2026 03:05PM",
        "2026-Jun-25 15:05",
        "6/25/26 15:05",
        "2026-06-25 07:05 UTC",
        "2026-06-25T02:05-0500",
        "2026-06-25 15:05 GMT+8",
        "20260625T070500Z",
        datetime(2026, 6, 25, 7, 5, tzinfo=UTC),
    ],
)
def test_a_stamp_is_read_in_local_time(text):
    assert values([text], one_column(Kind.TIME), utc_offset_minutes=480) == [datetime(2026, 6, 25, 15, 5)]


def test_noon_and_midnight():
    cells = ["2026-06-25 12:05 AM", "2026-06-25 12:05 PM", "2026-12-31 24:00"]
    expected = [datetime(2026, 6, 25, 0, 5), datetime(2026, 6, 25, 12, 5), datetime(2027, 1, 1)]
    assert values(cells, one_column(Kind.INTERVAL)) == expected


def test_a_header_may_say_that_its_stamps_are_utc_but_not_that_they_are_starts():
    table = one_column(Kind.INTERVAL)
    source = column("2026-06-25 20:00", header="Value (UTC)")
    assert read(source, table, utc_offset_minutes=480) == [(datetime(2026, 6, 26, 4),)]
    assert "UTC offset" in fault(source, table).message
    assert fault(column("2026-06-25 20:00", header="Value (start)"), table).code == "bad-header"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (Kind.INTERVAL, "2026-06-25"),
        (Kind.INTERVAL, "2026-06-25 24:05"),
        (Kind.INTERVAL, "2026-06-25 13:00 PM"),
        (Kind.INTERVAL, "2026-06-25 03:60"),
        (Kind.INTERVAL, "2026-06-25 03:15:00.5"),
        (Kind.INTERVAL, "03:15"),
        (Kind.INTERVAL, "2026-06-25 03:15 PST"),
        (Kind.DATE, "2026-02-29"),
        (Kind.DATE, "2026-06-25 03:15"),
        (Kind.DATE, "2026-06-25 24:00"),
        (Kind.DATE, "13/13/2026"),
        (Kind.DATE, "0206-06-25"),
        (Kind.DATE, "2026-06"),
        (Kind.DATE, "25 Juno 2026"),
        (Kind.MONTH, "2026-13"),
        (Kind.MONTH, "2026-06-25"),
        (Kind.MONTH, "2026.1"),
        (Kind.MONTH, "June"),
        (Kind.MONTH, "2026"),
    ],
)
def test_what_is_not_such_a_time_is_refused(kind, text):
    assert fault(column(text), one_column(kind)).code == "bad-time"


def test_months_as_spreadsheets_leave_them():
    cells = ["2026-06", "202606", "6/2026", "Jun-26", "2026 June", "2026-06-01", date(2026, 6, 1), "46174"]
    assert set(values(cells, one_column(Kind.MONTH))) == {(2026, 6)}


def test_one_file_has_one_order_of_day_and_month():
    table = one_column(Kind.DATE)
    assert values(["03/04/2026", "25/04/2026"], table) == [date(2026, 4, 3), date(2026, 4, 25)]
    assert "its year first" in fault(column("26-06-25"), table).message
    assert values(["04/04/2026"], table) == [date(2026, 4, 4)]
    assert "day-first" in fault(column("25/04/2026", "04/26/2026"), table).message
    assert "month-first" in fault(column("25/04/2026"), table, dates="month-first").message


def test_a_name_that_begins_with_total_is_data():
    table = Table("t", (field("buyer", Kind.TEXT),), (field("seller", Kind.TEXT), field("amount")))
    rows = [
        ["Total Gas Inc.", "A", "1"],
        ["B", "Total", "2"],
        ["North Total", "", "3"],
        ["", "Grand total:", "3"],
    ]
    source = [dict(zip(("buyer", "seller", "amount"), row, strict=True)) for row in rows]
    assert read(source, table) == [("Total Gas Inc.", "A", 1), ("B", "Total", 2)]


def test_a_row_that_lacks_only_its_keys_is_refused():
    source = [dict(zip(HEADER, row, strict=True)) for row in (ROWS[0], ["", "", "FIRST", "1234.5"])]
    assert {found.code for found in faults(source)} == {"blank-cell"}


def test_a_misspelt_optional_column_gets_a_warning():
    table = Table("t", (), (field("value"), field("discount", optional=True)))
    (note,) = notes([{"value": 1, "discont": 2, "remarks": ""}], table)
    assert note.severity == "warning"
    assert "`discont`" in note.message


def test_faults_stop_at_ten():
    found = faults(column(*(f"day {number}" for number in range(500))), one_column(Kind.DATE))
    assert [fault.code for fault in found] == ["bad-time"] * 10 + ["more-faults"]


def test_python_values():
    cells = [1, 0.1, Decimal("1E+3"), Fraction(1, 8), 0.1 + 0.2, None, float("nan")]
    table = Table("t", (field("id", Kind.WHOLE),), (field("value", optional=True),))
    found = read([{"id": number, "value": cell} for number, cell in enumerate(cells)], table)
    exact = [1, Fraction(1, 10), 1000, Fraction(1, 8), Fraction("0.30000000000000004"), None, None]
    assert found == list(enumerate(exact))


@pytest.mark.parametrize("cell", [Fraction(1, 3), [1], True, float("inf"), pytest.param(10**5000, id="huge")])
def test_python_values_that_are_no_decimal_number(cell):
    assert str(fault(column(1, cell), one_column()).places[0]) == "`values`, row 2"


def test_typed_frames():
    frame = pl.DataFrame({"value": [Decimal("1.2345")], "other": [[1]]})
    assert read(frame.lazy(), one_column()) == [(Fraction("1.2345"),)]
    assert read(frame.select(value=pl.lit(0.1, pl.Float32)), one_column()) == [(Fraction(1, 10),)]
    assert fault(frame.select(value="other"), one_column()).code == "bad-cell"


def test_a_large_frame_comes_in_parts_that_know_their_rows():
    frame = pl.DataFrame({"value": range(100)})
    assert read(frame, one_column(), part_bytes=300) == [(number,) for number in range(100)]
    found = fault(frame, one_column(maximum=Fraction(98)), part_bytes=300)
    assert str(found.places[0]) == "`values`, row 100"


def test_no_rows_and_no_table():
    assert read([]) == []
    with pytest.raises(UsageError, match="given as int"):
        read(5)


ORDERS = {
    "runs": lambda row: row // 700,
    "runs that turn short": lambda row: row // 700 if row < 4500 else row % 7,
    "a cycle": lambda row: (row + 3) % 7,
    "a long cycle": lambda row: row % 333,
    "a cycle that breaks": lambda row: 9 if row == 4999 else row % 7,
    "no order": lambda row: row * row % 101 + row // 999,
}


@pytest.mark.parametrize("order", ORDERS)
def test_long_columns_come_out_the_same_in_any_order(order):
    numbers = [ORDERS[order](row) or None for row in range(5000)]
    days = [number and date.fromordinal(739_000 + number) for number in numbers]
    names = [number and f"n{number}" for number in numbers]
    kinds = {"name": Kind.TEXT, "typed": Kind.DATE, "spelt": Kind.DATE}
    columns = tuple(field(name, kind, optional=True) for name, kind in kinds.items())
    frame = pl.DataFrame({"id": range(5000), "name": names, "typed": days})
    frame = frame.with_columns(name=" " + pl.col("name"), spelt=pl.col("typed").cast(pl.String))
    found = read(frame, Table("t", (field("id", Kind.WHOLE),), columns))
    assert found == list(zip(range(5000), names, days, days, strict=True))


@pytest.mark.parametrize("odd", ["7.125", "7.5", "7", "712", "7.e1", ".25", "-.25"])
def test_one_cell_with_other_places_is_not_taken_for_the_rest(odd):
    cells = ["1.25", odd, *["1.25"] * 40]
    assert values(cells, one_column()) == [Fraction(Decimal(cell)) for cell in cells]


def test_ids_are_kept_as_typed_unless_a_spreadsheet_has_spoilt_them():
    assert values(["San\xa0Jose\0", "1E5"], one_column(Kind.TEXT)) == ["San Jose", "1E5"]
    assert fault(column("1.23457E+11"), one_column(Kind.TEXT)).code == "mangled-id"


def test_a_row_of_units_is_pointed_to_the_header():
    assert "`value (g)`" in fault(column("(g)", "5"), one_column(unit="kg")).remedy
