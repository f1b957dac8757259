import time
from collections import Counter
from contextlib import suppress
from datetime import date
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest

from batas.reports.site.pages import site_files
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source, find_sources
from browser import browser

FIRST, SECOND = "toll.2020-02-01.html", "toll.2021-03-01.html"


@pytest.fixture(scope="module")
def chromium():
    with browser() as page:
        yield page


@pytest.fixture
def page(chromium):
    chromium.errors.clear()
    yield chromium
    assert chromium.errors == []


def texts(page, selector):
    found = page.run(f"[...document.querySelectorAll({selector!r})].map(each => each.textContent)")
    return [" ".join(text.split()) for text in found]


def fee(page):
    """What the reader sees, which is nothing if the rules are hidden."""
    return page.run(
        "[...document.querySelectorAll('#parameter-fee mn')].find(e => e.checkVisibility())?.textContent"
    )


def follow(page, selector):
    page.click(selector)
    page.wait_for_load()


def wait_until(page, condition):
    """A page that is being replaced cannot answer."""
    for _ in range(600):
        with suppress(AssertionError):
            if page.run(f"Boolean({condition})"):
                return
        time.sleep(0.05)
    pytest.fail(f"Never true: {condition}")


def pick(page, day):
    page.run(f"document.querySelector('[name=on]').value = {day!r}")
    follow(page, ".picker button")


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.targets = Counter(), set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.ids.update(value for key, value in attributes if key == "id")
        self.targets.update(value for key, value in attributes if key in ("href", "src", "action"))


def broken_links(site):
    pages = {path.name: Links(path) for path in site.iterdir()}
    assert sum(len(found.targets) for found in pages.values()) > 200
    broken = []
    for name, found in pages.items():
        for target in map(urlsplit, found.targets - {"data:,"}):
            other = pages.get(unquote(target.path) or name)
            if target.netloc or not other or (target.fragment and other.ids[unquote(target.fragment)] != 1):
                broken.append((name, target.geturl()))
    return broken


def test_every_link_leads_to_one_place_within_the_site(site):
    assert broken_links(site) == []


def test_shared_amendments_a_repeal_and_a_site_grown_old(own_rules, page, tmp_path):
    def instrument(key, day, rest):
        return Source(
            key, f"format: 1\ninstrument: {key}\nadopted: 2000-01-01\neffective: {day}\n{rest}", key
        )

    def tax(day, rate):
        return instrument(
            f"formulas/{day}.yaml", day, f"parameters: {{vat_rate: {{value: {rate}%, cite: s1}}}}"
        )

    sources = [source for source in find_sources(own_rules) if source.folder in ("toll", "formulas")]
    sources += [tax("2019-01-01", 13), tax("2021-03-01", 14), tax("2024-01-01", 15)]
    sources.append(instrument("toll/end.yaml", "2025-01-01", "expires: 2024-12-31"))
    for name, text in site_files(Library(sources), [], date(2020, 6, 1)):
        (tmp_path / name).write_text(text, "utf-8")
    assert broken_links(tmp_path) == []
    page.open(tmp_path / "toll.timeline.html")
    assert texts(page, "[id='formulas/2024-01-01.yaml'] mn") == ["14", "15"]
    assert texts(page, ".lapse h2") == ["Lapsed", "Expired"]
    page.click("[name=drafts]")
    pick(page, "2024-06-01")
    assert (fee(page), texts(page, "#parameter-vat_rate mn")) == ("9,100", ["15"])
    page.open(tmp_path / FIRST)
    assert texts(page, ".ribbon") == ["Past law: these rules ended on 31 December 2020."]


def test_picking_a_date_shows_the_law_of_that_day(site, page):
    page.open(site / SECOND)
    for day, shown in [
        *[("2020-01-31", None), ("2020-02-01", "1,500"), ("2020-12-31", "1,500")],
        *[("2021-01-01", None), ("2021-02-28", None), ("2021-03-01", "2,750"), ("2024-01-01", "2,750")],
    ]:
        pick(page, day)
        assert (fee(page), page.run("location.search")) == (shown, f"?on={day}")
        assert page.run("document.querySelector('#no-version').hidden") == bool(shown)


def test_a_date_can_be_picked_while_a_rule_is_marked(site, page):
    page.open(site / SECOND, "#rule-due")
    pick(page, "2020-06-01")
    assert (fee(page), texts(page, ":target h3")) == ("1,500", ["due"])


def test_a_lapse_names_the_next_version(site, page):
    page.open(site / FIRST, "?on=2021-01-15")
    assert texts(page, "#no-version") == [
        "No version is in force on 15 January 2021. The next version begins on 1 March 2021."
    ]
    follow(page, "#no-version a")
    assert fee(page) == "2,750"


def test_a_link_with_a_date_finds_its_version(site, page):
    page.open(site / "toll.timeline.html", "?on=2020-06-01#parameter-fee")
    wait_until(page, "location.pathname.endsWith('2020-02-01.html') && document.readyState == 'complete'")
    assert texts(page, ":target mn") == ["1,500"]
    assert texts(page, ".ribbon") == ["Past law: 1 February 2020 to 31 December 2020. Current rules"]


@pytest.mark.parametrize("day", ["2021-02-30", "03/04/2021", "<img src=x>"])
def test_a_link_with_no_real_date_shows_no_rules(site, page, day):
    page.open(site / SECOND, f"?on={day}")
    assert fee(page) is None
    assert texts(page, "#no-version")[0].startswith(f"“{day}” is not a date.")


def test_a_draft_shows_only_on_request_and_is_marked(site, page):
    page.open(site / SECOND)
    page.click("[name=drafts]")
    pick(page, "2024-01-01")
    assert (fee(page), texts(page, "#parameter-fee .badge")) == ("9,100", ["draft"])
    assert "not law" in texts(page, ".ribbon")[0]
    pick(page, "2022-12-31")
    assert (fee(page), texts(page, ".ribbon")) == ("2,750", [])


def test_without_scripts_the_versions_are_links(site, page):
    page.send("Emulation.setScriptExecutionDisabled", value=True)
    try:
        page.open(site / SECOND)
        assert not page.run("document.querySelector('.picker').checkVisibility()")
        page.click(".versions summary")
        follow(page, ".versions a")
        assert fee(page) == "1,500"
        page.open(site / "search.html")
        assert "Section 9" in texts(page, ".records .title")
    finally:
        page.send("Emulation.setScriptExecutionDisabled", value=False)


def test_a_term_leads_to_its_definition(site, page):
    page.open(site / SECOND)
    for rule, kind, name in [
        *[("due", "parameter", "fee"), ("due", "column", "count"), ("due", "formula", "vat")],
        *[("due", "index", "month"), ("noted", "reading", "manner")],
    ]:
        page.click(f"#rule-{rule} math a.{kind}")
        wait_until(page, f"document.querySelector(':target')?.id.startsWith('{kind}')")
        assert texts(page, ":target :is(h3, th code)")[0] == name


def test_a_rule_has_its_symbol_unit_citation_text_and_example(site, page):
    page.open(site / FIRST)
    assert texts(page, "#rule-due :is(.symbol sub, .unit, cite, .written)") == [
        *("t", "PHP", "Section 3"),
        "max(count * fee - rebate, floor_fee)",
    ]
    follow(page, "#rule-due [href*=examples]")
    assert texts(page, ":target :is(h3, td, .expected dd)") == ["Two trips", "count", "2", "2995 PHP"]
    follow(page, ":target .name")
    assert fee(page) == "1,500"


def test_the_timeline_has_the_lapse_and_each_change(site, page):
    page.open(site / "toll.timeline.html")
    assert texts(page, ".timeline time") == [
        *("1 February 2020", "1 January 2021", "1 March 2021 provisional", "1 January 2023")
    ]
    assert texts(page, ".lapse p") == ["No rules are in force from 1 January 2021 to 28 February 2021."]
    second = ".timeline > :nth-child(3)"
    assert sorted(texts(page, f"{second} .change > p")) == [
        "due rule, changed Section 3",
        "fee parameter, changed Section 1",
        "floor_fee parameter, restated Section 2",
        "rebate parameter, repealed",
    ]
    assert {"1,500", "5"} <= set(texts(page, f"{second} .before mn"))
    assert "2,750" in texts(page, f"{second} .after mn")
    assert texts(page, f"{second} .after :is(dt, dd)") == ["places", "3"]
    assert texts(page, ".timeline > :last-child :is(.draft, mn)") == ["draft", "2,750", "9,100"]


def test_search_finds_names_figures_symbols_and_provisions(site, page):
    page.open(site / "search.html")
    for words, first in [
        ("toll FLOOR fee", "floor_fee"),
        ("toll 1,500 parameter", "fee"),
        ("d_t", "due"),
        ("senalization", "Section 9"),
        ("second order toll", "Second Order"),
    ]:
        page.run("document.querySelector('[name=q]').select()")
        page.type(words)
        assert texts(page, ".records .title")[0] == first


def test_search_from_any_page_leads_to_the_version_that_has_it(site, page):
    page.open(site / "index.html")
    page.click("[name=q]")
    page.type("toll rebate parameter")
    page.send("Input.dispatchKeyEvent", type="keyDown", key="Enter", text="\r")
    page.wait_for_load()
    assert texts(page, ".records .other") == ["until 31 December 2020"]
    follow(page, ".records .title")
    assert texts(page, ":target mn") == ["5"]


def test_markup_stays_text_and_nothing_is_fetched(site, page, markup):
    page.requests.clear()
    for path in (site / "index.html", *site.glob("toll.*")):
        page.open(path)
        assert page.run("[window.ran ?? 0, document.images.length, document.scripts.length]") == [0, 0, 1]
        assert markup.replace("`", "") in page.run("document.body.textContent").replace("`", "")
    page.open(site / FIRST)
    assert texts(page, "#rule-noted > p code") == ["<b>", "<b>"]
    page.open(site / "search.html", "?q=<img src=x onerror")
    assert "noted" in texts(page, ".records .title")
    assert page.run("document.images.length") == 0
    assert [url for url in page.requests if not url.startswith((site.as_uri(), "data:"))] == []


def test_pages_fit_a_phone(site, page):
    page.resize(360)
    try:
        for name in ("index.html", SECOND, "toll.timeline.html", "toll.examples.html"):
            page.open(site / name)
            assert page.run("document.documentElement.scrollWidth") <= 360, name
    finally:
        page.resize(1200)
