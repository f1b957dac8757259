"""Formulas on plain values. Every expected figure is worked out by hand."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import pytest

import batas
from toy import value


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("250000.125 MWh * 7415.37 PHP/MWh", Decimal("1853843426.92125")),
        ("round_down(0.29 PHP, 0.01 PHP)", Decimal("0.29")),
        ("1/12", Fraction(1, 12)),
        ("50% * 10 - 2", 3),
        ("1 MWh / 100 kWh + 2", 12),
        ("12 * (1 MW * 5 min) = 1 MWh", True),
        ("1 kWh / 3 + 1 kWh / 3 + 1 kWh / 3 = 1 kWh", True),
        ("1 PHP/kWh = 1000 PHP/MWh", True),
        ("2 × 3 − 1 ÷ 4", Decimal("5.75")),
        ("010", 10),
        ("8 - 2 - 1", 5),
        ("8 / 2 / 2", 2),
        ("-2 * -3", 6),
        ("round(2.5, 1)", 3),
        ("round(-2.5, 1)", -3),
        ("round_even(2.5, 1)", 2),
        ("round_even(-3.5, 1)", -4),
        ("round_up(-2.1, 1)", -3),
        ("floor(-2.1, 1)", -3),
        ("ceiling(-2.9, 1)", -2),
        ("round(1499 kWh, 1 MWh)", 1000),
        ("max(1, 3, 2)", 3),
        ("if 1 > 2 then 1 / 0 else 7", 7),
        ("false and 1 / 0 > 1", False),
        ("(if true then unknown else 1) otherwise 4", 4),
        ("(if true then unknown else 1) + 1", None),
        ("not 1 = 2 and 2 in [1, 2]", True),
        ('"a" & "b"', "ab"),
        ("vat(100.04 PHP)", Decimal("12.00")),
        ("2026-05-31 - 1 month", date(2026, 4, 30)),
        ("2024-02-29 + 1 year", date(2025, 2, 28)),
        ("2024-01-31 + 1 month", date(2024, 2, 29)),
        ("2024-02-28 + 2 days", date(2024, 3, 1)),
        ("(2026-03-01 - 2026-02-01) / 1 day", 28),
        ("2026-12 + 1 month", "2027-01"),
        ("last_day(2024-02)", date(2024, 2, 29)),
        ("start_of(2026-06-25) + 12 h", datetime(2026, 6, 25, 12)),
        ("ceiling(2026-06-25 03:05, 1 h)", datetime(2026, 6, 25, 4)),
        ("weekday_number(2026-06-28)", 7),
        ("billing_month_of(2026-05-26)", "2026-06"),
        ("billing_month_start(2026-03)", date(2026, 2, 26)),
        # 6 and 7 April 2023 were Maundy Thursday and Good Friday, and Monday the 10th a moved holiday.
        ("2023-04-05 + 1 working_day", date(2023, 4, 11)),
        ("2023-04-08 - 2 working_days", date(2023, 4, 4)),
        ("2023-04-08 + 0 working_days", date(2023, 4, 8)),
        ("working_day_on_or_before(2023-04-10)", date(2023, 4, 5)),
    ],
)
def test_value(formula, expected):
    found = value(formula)
    assert found == expected
    assert not isinstance(found, float)


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("1 / (2 - 2)", "zero-divisor"),
        ("(1 / 0) otherwise 1", "zero-divisor"),
        ("given(1 / 0)", "zero-divisor"),
        ('if true then refuse("No: {1 + 1}.") else 1', "refused"),
        ("round(1, 0)", "out-of-range"),
        ("2026-01-01 + 36 h", "out-of-range"),
        ("2026-01-01 + 9000 years", "out-of-range"),
        ("2026-01-01 + 0.5 working_days", "out-of-range"),
        ("date_from(2026, 2, 29)", "out-of-range"),
        ("date_from(2026, 13, 1)", "out-of-range"),
        ("1 PHP + 1 PHP/MWh", "unit"),
        ("1 month + 1 day", "unit"),
        ("2026-01-01 + 1", "unit"),
        ("1 + true", "type"),
        ("1 + unknown", "type"),
        ("3e33", "unknown-unit"),
        ("7,415", "syntax"),
        ("max(7,415)", "syntax"),
        ("16:65", "syntax"),
        ("1 < 2 < 3", "syntax"),
        ("2026-02-30", "syntax"),
        ("if true then 1", "syntax"),
        ("round(1)", "arguments"),
        ("1" * 41, "limit"),
        ("(" * 600 + "1" + ")" * 600, "limit"),
        ("1+" * 4000 + "1", "limit"),
        ("1 + " * 4000 + "1", "limit"),
    ],
    ids=lambda text: text[:30],
)
def test_refusal(formula, code):
    with pytest.raises(batas.Error) as refusal:
        value(formula)
    assert refusal.value.diagnostics[0].code == code
    assert refusal.value.diagnostics[0].remedy
