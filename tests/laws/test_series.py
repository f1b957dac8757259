"""Spans, a table that continues another, and a change of interval length, all in one run."""

from hypothesis import given

from laws.comparing import written
from laws.running import examples, table_of
from laws.series import rendering
from laws.series.naive import expect
from laws.series.strategies import supplies
from toy import book_of


def assert_agrees(supply, result):
    for name, table in expect(supply).items():
        found = table_of(result[name].drop("instrument"), rendering.SHAPES[name])
        assert found.keys() == table.keys(), name
        for key, cells in table.items():
            assert found[key] == {it: written(cell) for it, cell in cells.items() if cell is not None}, (
                name,
                key,
            )


@examples(5)
@given(supplies())
def test_a_run_gives_what_the_oracle_gives(supply):
    book = book_of(**rendering.files(supply))
    assert_agrees(supply, book.run("toy.run", rendering.tables(supply), **rendering.options(supply)))
