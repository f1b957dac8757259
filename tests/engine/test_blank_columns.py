"""A column with a default that is there, and blank throughout."""

import pytest

from toy import HEAD, book_of, regulation

TABLES = {"data[day, site]": {"columns": {"x": {}, "k": {"optional": True, "default": 1}}}}


@pytest.mark.parametrize(
    ("cells", "is_named"),
    [(({"k": None}, {"k": None}), True), (({"k": 2}, {"k": None}), False), (({}, {}), False)],
)
def test_it_is_named_since_it_does_not_take_the_default(cells, is_named):
    text = regulation(TABLES, {"out[day, site]": {"columns": {"y": "x * k otherwise unknown"}}})
    data = [{"day": "2026-01-01", "site": site, "x": 1, **own} for site, own in zip("AB", cells, strict=True)]
    result = book_of(regulation=text, order=HEAD).run("toy.run", {"data": data})
    assert ("blank-column" in {each.code for each in result.warnings}) == is_named
