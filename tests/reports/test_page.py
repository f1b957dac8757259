import re

import pytest

from browser import browser
from made_up_reports import loads, series, series_book

BOXES = "[...document.querySelectorAll('{}')].map(e => e.getBBox()).map(b => [b.x, b.y, b.width, b.height])"


@pytest.fixture(scope="module")
def page():
    with browser() as page:
        yield page


@pytest.fixture
def show(page, tmp_path):
    def show(result):
        result.write(tmp_path, "html")
        page.open(tmp_path / "toy-run.html")
        return (tmp_path / "toy-run.html").read_text("utf-8")

    return show


def texts(page, selector):
    return page.run(f"[...document.querySelectorAll('{selector}')].map(e => e.textContent)")


def test_the_chart_shades_the_intervals_above_the_limit(page, show):
    """Ten intervals over 840 units, and 0 to 1,000 MW over 190."""
    show(series(a=[0, 0, 600, 1000, 0, 0, 0, 0, 501, 500]))
    assert page.run(BOXES.format("rect.shade")) == [[168, 0, 168, 190], [672, 0, 84, 190]]
    assert page.run(BOXES.format(".limit")) == [[84, 95, 756, 0]]
    assert texts(page, "figcaption") == [
        "Load: highest 1,000.00 MW, at 2026-01-01 00:20. Too high: 3 of 10 intervals."
    ]
    assert page.errors == []
    assert [address for address in page.requests if not address.endswith("toy-run.html")] == []


def test_a_long_series_is_thinned_and_keeps_its_peak_and_trough(page, show):
    long = [step % 7 for step in range(40_000)]
    long[12_345], long[23_456] = 800, -200
    assert len(show(series(a=long))) < 120_000
    assert texts(page, ".level") == ["-200", "0", "200", "400", "600", "800"]
    ((_, top, _, height),) = page.run(BOXES.format(".value"))
    ((left, _, width, _),) = page.run(BOXES.format("rect.shade"))
    assert (top, height, round(left), width) == (0, 190, 840 * 12_345 // 40_000, 1)
    assert "The first 200 rows of 40,000" in texts(page, "#table-loads")[0]


def test_no_line_is_drawn_across_what_is_missing(show):
    rows = loads(a=[1, 2, None, 4, 5, 6, 7, 8, 9])
    del rows[6]
    html = show(series_book().run("toy.run", {"loads": rows}, allow_gaps=True))
    assert re.sub("[^ML]", "", re.search(r'class="value c0" d="(.*?)"', html)[1]) == "MLMLLML"


def test_panels_bars_and_forms_that_are_left_out_are_counted(page, show):
    show(series(**{f"s{number:02}": [number, 0] for number in range(35)}))
    said = texts(page, "main")[0]
    assert "23 more like these" in said and "The 30 largest of 35" in said and "The first 20 of 35" in said
    assert texts(page, ".bars .figure") == [f"{number}.00" for number in range(34, 4, -1)]


@pytest.mark.parametrize("values", [[None, None], [0, 0], [5], ["0.01", "999999999999999999"]])
def test_any_series_can_be_drawn(page, show, values):
    show(series(a=values))
    assert len(texts(page, ".timeline")) == 1 and page.errors == []
    assert all(re.fullmatch(r"[\d,.]+", level) for level in texts(page, ".level"))


def test_users_text_stays_text(page, show):
    name = '"><img src=x><b>&amp;'
    show(series(**{name: [1, 600]}))
    assert texts(page, "h3") == texts(page, ".bars th") == [name]
    assert texts(page, "img, b, script") == []


def test_a_long_table_unfolds_and_the_page_fits_a_phone(page, show):
    show(series(a=range(50)))
    seen = "document.querySelector('#table-loads td').checkVisibility()"
    assert not page.run(seen)
    page.click("#table-loads summary")
    assert page.run(seen)
    page.resize(375)
    assert page.run("document.documentElement.scrollWidth") <= 375
    page.resize(1200)
