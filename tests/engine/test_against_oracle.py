import random
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import batas
import oracle
from batas.operations.context import Basis
from batas.rulebook.arguments import loose
from toy import HEAD, as_csv, book_of, instrument, regulation, rules, run_in_pieces

TABLES = {
    "data[interval, site]": {
        "rows": "complete",
        "columns": {"a": {}, "b": {}, "c": {"optional": "true"}, "nothing": {"default": "0"}},
    }
}
START = datetime(2026, 3, 1, 23, 50)
# Ties, and the edges of 64-bit and 128-bit integers once they are multiplied.
AWKWARD = [
    "0",
    "1",
    "-1",
    "0.5",
    "-0.5",
    "2.5",
    "0.005",
    "-0.015",
    "3",
    "7",
    "3037000500",
    "-999999999999999999",
]
AWKWARD += ["922337203685477580.7", "0.00000000000000000001", "123456789012345678.12345678901234567891"]


def number(rng, depth):
    if depth <= 0:
        constant = Fraction(
            rng.choice([0, 1, -2, 5, 2**62, 2**63, -(2**126), 10**30]), rng.choice([1, 1, 2, 3, 12])
        )
        return rng.choice(
            [
                ("column", "a"),
                ("column", "a"),
                ("column", "b"),
                ("column", "b"),
                ("column", "c"),
                ("number", constant),
            ]
        )
    one, other = number(rng, depth - 1), number(rng, depth - rng.randint(1, 3))
    return rng.choice(
        [
            *((op, one, other) for op in ("+", "-", "*", "*", "/", "/", "min", "max", "otherwise")),
            ("abs", one),
            ("if", condition(rng, depth - 2), one, other),
            (rng.choice(list(oracle.ROUNDINGS)), one, ("number", Fraction(1, rng.choice([1, 3, 100])))),
            *(("across", rng.choice(list(oracle.ACROSS)), one, condition(rng, depth - 3)) for _ in range(2)),
            (
                "along",
                rng.choice(["previous", "next", "rolling_sum", "rolling_average"]),
                one,
                rng.randint(1, 3),
            ),
        ]
    )


def condition(rng, depth):
    if depth > 0 and rng.random() < 0.4:
        return (rng.choice(["and", "or"]), condition(rng, depth - 1), ("not", condition(rng, depth - 1)))
    if rng.random() < 0.15:
        return ("given", number(rng, depth))
    return (rng.choice(["<", "<=", "=", "<>", ">"]), number(rng, depth), number(rng, 0))


def made_up_rows(rng):
    pool = rng.choice(
        [AWKWARD[:10], AWKWARD, [str(Decimal(rng.randint(-(10**7), 10**7)) / 1000) for _ in range(30)]]
    )
    sites, blanks = rng.randint(1, 4), rng.choice([0, 0, 0.2])
    return [
        [
            {
                "a": rng.choice(pool),
                "b": rng.choice(pool),
                "c": None if rng.random() < blanks else rng.choice(pool),
            }
            for _ in range(sites)
        ]
        for _ in range(rng.randint(1, 5))
    ]


def as_table(cells):
    return [
        {"interval": START + timedelta(minutes=5 * time), "site": f"S{site}", **row}
        for time, rows in enumerate(cells)
        for site, row in enumerate(rows)
    ]


def exact_values(result, name):
    """The rule's unrounded values, which no output table could hold."""
    evaluator = result._outcome.evaluator
    node = evaluator.history.periods[0].scope.formula(loose(name))
    rows = evaluator.rows_of(node.indexes, Basis(0))
    found = evaluator.evaluate(node, rows, Basis(0)).full(rows.height)
    faults = [None] * rows.height if found.faults is None else found.faults
    values = [
        oracle.REASONS[(fault or 1) - 1] if value is None else value
        for value, fault in zip(found.values.to_list(), faults, strict=True)
    ]
    return [
        value for _, value in sorted(zip(rows.keys.select("interval", "site").rows(), values, strict=True))
    ]


def expected_values(formula, cells):
    data = [[{name: cell and Fraction(cell) for name, cell in row.items()} for row in rows] for rows in cells]
    return [
        oracle.evaluate(formula, data, time, site)
        for time, rows in enumerate(data)
        for site in range(len(rows))
    ]


@settings(max_examples=25)
@given(st.integers(0, 2**32))
def test_the_evaluator_equals_the_oracle(seed):
    rng = random.Random(seed)
    formulas, cells = [number(rng, rng.randint(1, 4)) for _ in range(12)], made_up_rows(rng)
    book = book_of(
        regulation=regulation(TABLES, {"out[interval, site]": {"columns": {"a": "a"}}}),
        order=HEAD
        + rules({f"r{at}[interval, site]": oracle.text(formula) for at, formula in enumerate(formulas)}),
    )
    table = as_table(cells)
    rng.shuffle(table)
    result = book.run("toy.run", {"data": table})
    for at, formula in enumerate(formulas):
        assert exact_values(result, f"r{at}") == expected_values(formula, cells), oracle.text(formula)


@pytest.mark.parametrize("seed", range(30))
def test_written_results_and_refusals_equal_the_oracle_in_pieces_of_any_size(seed, tmp_path, monkeypatch):
    for module in ("keys", "groups") if seed % 2 else ():
        monkeypatch.setattr(f"batas.columns.{module}.MANY_ROWS", 0)
    rng = random.Random(seed)
    formula, cells = number(rng, 3), made_up_rows(rng)
    book = book_of(
        regulation=regulation(
            TABLES, {"out[interval, site]": {"columns": {"r": {"formula": "r", "places": 2}}}}
        ),
        order=HEAD + rules({"r[interval, site]": oracle.text(formula)}),
    )
    expected, table = expected_values(formula, cells), as_table(cells)
    rng.shuffle(table)
    if {oracle.MISSING, oracle.FAILED} & set(expected) or any(
        abs(v) >= 10**36 for v in expected if v != oracle.UNKNOWN
    ):
        with pytest.raises(batas.DataError) as refusal:
            run_in_pieces(book, {"data": as_csv(table, tmp_path)}, rng.choice([60, 200]))
        assert {fault.code for fault in refusal.value.diagnostics} <= {
            "blank",
            "missing-row",
            "zero-divisor",
            "limit",
        }
        return
    result = run_in_pieces(book, {"data": as_csv(table, tmp_path)}, rng.choice([60, 200]))
    written = [
        None if value == oracle.UNKNOWN else Fraction(oracle.half_away(value * 100), 100)
        for value in expected
    ]
    found = result["out"].sort("interval", "site")["r"]
    assert [None if value is None else Fraction(value) for value in found] == written, oracle.text(formula)
    explained = result.explain("out.r", {"interval": START, "site": "S0"})
    assert (Fraction(explained.exact) if explained.exact else oracle.UNKNOWN) == expected[0]


@settings(max_examples=15)
@given(st.integers(0, 2**32))
def test_an_amendment_never_changes_an_earlier_result(seed):
    rng = random.Random(seed)
    cells = made_up_rows(rng) * 3
    # A rule that looks ahead sees later rows by design.
    old, new = (f"{oracle.text(number(rng, 2))} * k".replace("next(", "previous(") for _ in range(2))
    shared = {
        "window[interval, site]": "rolling_sum(r, 10 min)",
        "on[interval, site]": "latch(previous(window) > k, previous(window) < k)",
    }
    parameter = "parameters:\n  k: {{value: {}, cite: S, means: M}}\n"
    files = {
        "regulation": regulation(TABLES, {"out[interval, site]": {"columns": {"a": "a"}}}),
        "order": HEAD + parameter.format(2) + rules({"r[interval, site]": old} | shared),
    }
    amendment = instrument(date(2026, 3, 2), parameter.format(-3) + rules({"r[interval, site]": new}))
    before, after = (
        book_of(**files, **more).run("toy.run", {"data": as_table(cells)})
        for more in ({}, {"later": amendment})
    )
    # The interval stamped 00:00 is the third, and still belongs to 1 March.
    earlier = 3 * len(cells[0])
    for name in ("r", "window", "on"):
        assert exact_values(after, name)[:earlier] == exact_values(before, name)[:earlier]
