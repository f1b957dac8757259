"""The whole site, as the text of each file."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from batas.reports.site import notation
from batas.reports.site.cards import cards_of, groups_of
from batas.reports.site.clause_pages import clause_lists, clause_records
from batas.reports.site.example_pages import worked_examples
from batas.reports.site.period_pages import Regulation, regulation_of
from batas.reports.site.search import SearchItem, entry_records, other_records
from batas.reports.site.terms import Glossary, anchor_of, column_anchor
from batas.reports.site.timeline_page import Instrument, timeline_of
from batas.rulebook.library import Library
from batas.rulebook.loading.example_files import Example
from batas.rulebook.loading.files import as_list

# Near the top of every file. It tells an earlier site's files from the user's own.
MARK = "Written by batas rulebook"
_HERE = Path(__file__).parent
_MONTHS = "January February March April May June July August September October November December"


def site_files(library: Library, examples: Sequence[Example], today: date) -> Iterator[tuple[str, str]]:
    regulations = [regulation_of(library, name, today) for name in library.regulations]
    templates = _templates(regulations=regulations, today=today, mark=MARK)
    records, seen = list[SearchItem](), set[object]()

    def rendered(template: str, **context: Any) -> str:
        return templates.get_template(f"{template}.html").render(tab=template, **context)

    for regulation in regulations:
        glossaries = {version: Glossary(version.period) for version in regulation.versions}
        cards = {version: cards_of(glossary) for version, glossary in glossaries.items()}
        events = timeline_of(regulation, glossaries)
        own = [example for example in examples if example.regulation == regulation.name]
        worked = worked_examples(own, regulation, glossaries)
        for version, glossary in glossaries.items():
            context = {
                "version": version,
                "glossary": glossary,
                "groups": groups_of(cards[version], glossary),
            }
            yield version.page.file, rendered("rules", regulation=regulation, examples=worked, **context)
        for name in ("timeline", "examples", "provisions"):
            yield (
                regulation.page(name).file,
                rendered(name, regulation=regulation, events=events, examples=worked),
            )
        if clauses := clause_lists(regulation, glossaries):
            yield regulation.page("clauses").file, rendered("clauses", regulation=regulation, clauses=clauses)
            records += clause_records(regulation, clauses)
        records += entry_records(regulation, cards, seen)
        records += other_records(
            regulation, [each for each in events if isinstance(each, Instrument)], worked
        )
    yield "index.html", rendered("index", regulation=None)
    yield notation.PAGE, rendered("notation", regulation=None, notes=notation.notes())
    yield "search.html", rendered("search", regulation=None, records=records)
    for path in sorted((_HERE / "static").glob("rulebook.*")):
        yield path.name, f"/* {MARK} */\n{path.read_text('utf-8')}"


def _templates(regulations: list[Regulation], **shared: Any) -> Environment:
    templates = Environment(
        loader=FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(
        shared, regulations=regulations, anchor_of=anchor_of, column_anchor=column_anchor
    )
    templates.filters.update(day=_day, prose=_prose, as_list=as_list)
    return templates


def _prose(text: str) -> Markup:
    """Plain text, but for names in backticks."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _day(day: date) -> str:
    """In English, whatever the machine's locale."""
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"
