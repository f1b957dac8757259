"""The list of everything in the rulebook. It is a page like any other, which the script filters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from batas.reports.site.cards import Card
from batas.reports.site.example_pages import Worked
from batas.reports.site.period_pages import Edition, Regulation
from batas.reports.site.timeline_page import Instrument
from batas.rulebook.body_text import body_text
from batas.rulebook.loading.documents import value_text


@dataclass(frozen=True)
class SearchItem:
    regulation: str
    url: str
    kind: str
    name: str
    text: str
    cite: str = ""
    symbol: str = ""
    code: str = ""
    # The version that it comes from, if not the current one.
    version: Edition | None = None
    is_draft: bool = False


def entry_records(
    regulation: Regulation, cards: Mapping[Edition, Sequence[Card]], seen: set[object]
) -> Iterator[SearchItem]:
    """Each wording once, in the current version if it is there. `seen` keeps shared ones from repeating."""
    for version in (regulation.current, *reversed(regulation.versions)):
        other, page = None if version is regulation.current else version, version.page.url
        for card in cards[version]:
            for record in _of_card(card, regulation, page, other):
                key = (card.entry.origin.key, record.kind, record.name)
                if key not in seen:
                    seen.add(key)
                    yield record


def _of_card(card: Card, regulation: Regulation, page: str, other: Edition | None) -> Iterator[SearchItem]:
    entry, found = card.entry, card.definition
    owner, is_draft = "shared" if entry.origin.is_shared else regulation.name, entry.origin.is_draft
    choices = value_text(entry.get("choices")).replace(".;", ".")
    text = " ".join(filter(None, (found.means, entry.get("inferred"), choices, entry.get("message"))))
    code = value_text(entry.get("value")) or "; ".join(formula.written for _, formula in card.formulas)
    if card.cases or card.brackets or card.local_terms:
        code = body_text(entry, (other or regulation.current).period.program)
    url = f"{page}#{found.anchor}"
    yield SearchItem(
        owner, url, found.kind, found.name, text, entry.get("cite"), found.symbol, code, other, is_draft
    )
    for column in card.columns:
        url = f"{page}#{column.anchor}"
        yield SearchItem(
            owner, url, column.kind, column.name, column.means, "", column.symbol, "", other, is_draft
        )


def other_records(
    regulation: Regulation, instruments: Sequence[Instrument], examples: Sequence[Worked]
) -> Iterator[SearchItem]:
    name, page = regulation.name, regulation.page
    yield SearchItem(
        name, regulation.current.page.url, "regulation", regulation.title, "", is_draft=regulation.is_draft
    )
    for file in (instrument.file for instrument in instruments):
        url, text = f"{page('timeline').url}#{quote(file.key)}", f"{file.get('about')} {file.get('source')}"
        yield SearchItem(name, url, "instrument", file.title, text, is_draft=file.is_draft)
    for number, (file, item) in enumerate(regulation.provisions, 1):
        url, text = f"{page('provisions').url}#provision-{number}", f"{item['says']} {item['because']}"
        yield SearchItem(name, url, "not computed", item["cite"], text, is_draft=file.is_draft)
    for worked in examples:
        url, example = f"{page('examples').url}#{worked.anchor}", worked.example
        yield SearchItem(name, url, "example", example.name, example.get("source"), code=worked.subject)
