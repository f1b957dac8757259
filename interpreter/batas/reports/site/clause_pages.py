"""What each instrument does to other documents, with links to the rules that encode it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from batas.reports.site.period_pages import Edition, Regulation
from batas.reports.site.search import SearchItem
from batas.reports.site.terms import Definition, Glossary
from batas.rulebook.clauses import ENCODING, Clause, by_document, clauses_of, tally
from batas.rulebook.loading.files import RuleFile, dates_of


@dataclass(frozen=True)
class LinkedClause:
    clause: Clause
    anchor: str
    # What encodes it, each with the page that shows it.
    links: list[tuple[Definition, str]]


@dataclass(frozen=True)
class ClauseList:
    file: RuleFile
    tally: str
    documents: dict[str, list[LinkedClause]]


def clause_lists(regulation: Regulation, glossaries: Mapping[Edition, Glossary]) -> list[ClauseList]:
    found, numbers = [], count(1)
    files = (file for file in regulation.files if file.get("clauses"))
    for file in sorted(files, key=lambda file: dates_of(file).effective):
        # The instrument's own version comes first. What it ends is found in another.
        versions = sorted(glossaries.items(), key=lambda pair: not _stands(file, pair[0]))
        clauses = clauses_of(file)
        documents = {
            document: [LinkedClause(each, f"clause-{next(numbers)}", _links(each, versions)) for each in own]
            for document, own in by_document(clauses).items()
        }
        found.append(ClauseList(file, tally(clauses), documents))
    return found


def clause_records(regulation: Regulation, lists: Sequence[ClauseList]) -> Iterator[SearchItem]:
    for each in lists:
        for document, own in each.documents.items():
            for linked in own:
                clause, url = linked.clause, f"{regulation.page('clauses').url}#{linked.anchor}"
                name = f"{document} {clause.clause}: {clause.outcome}"
                yield SearchItem(
                    regulation.name,
                    url,
                    "clause",
                    name,
                    clause.says,
                    clause.cite,
                    is_draft=each.file.is_draft,
                )


def _stands(file: RuleFile, version: Edition) -> bool:
    return any(each.key == file.key for each in version.period.standing)


def _links(clause: Clause, versions: Sequence[tuple[Edition, Glossary]]) -> list[tuple[Definition, str]]:
    links: list[tuple[Definition, str]] = []
    for name in clause.rules:
        found = (
            (definition, version.page.url)
            for version, glossary in versions
            for section in ENCODING
            if (definition := glossary.find(section, name))
        )
        links += filter(None, [next(found, None)])
    return links
