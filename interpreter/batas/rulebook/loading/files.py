"""One rule file: its dates, and the entries of its sections."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from batas.diagnostics import RuleError
from batas.language.source import Text
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.schema import validate

# Sections that state the law, and so need an instrument's dates.
DATED_SECTIONS = ("parameters", "rules", "checks")
SECTIONS = (
    *("units", "clock", "holidays", "calendars", "indexes", "tables", "rows", "readings", "formulas"),
    *DATED_SECTIONS,
    *("calculations", "layouts", "reports"),
)
_INSTRUMENT_KEYS = ("status", "adopted", "effective", "expires", "retroactive", "amends", "source", "repeals")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*(?=\s*[\[(]|$)")


@dataclass(frozen=True)
class Dates:
    effective: date
    # Why the effectivity date is provisional; empty if it is certain.
    provisional: str
    adopted: date | None
    # None leaves the regulation's end as it was; `date.max` lifts it.
    expires: date | None

    @property
    def known_from(self) -> date:
        return self.adopted or self.effective


@dataclass(frozen=True, eq=False)
class RuleFile:
    """`key` is the path below the rules folder, such as `water/2020-tariff.yaml`."""

    key: str
    text: str = field(repr=False)
    document: Map = field(repr=False)
    # None for a file that is no instrument.
    dates: Dates | None

    @property
    def id(self) -> str:
        return self.key.rpartition("/")[2].rpartition(".")[0]

    @property
    def title(self) -> str:
        return str(self.get("instrument", self.id))

    @property
    def is_draft(self) -> bool:
        return bool(self.get("status") == "draft")

    @property
    def is_shared(self) -> bool:
        return self.key.startswith("formulas/")

    def get(self, key: Any, otherwise: Any = "") -> Any:
        return self.document.get(key, otherwise)

    def entries(self) -> Iterator["Entry"]:
        for section in SECTIONS:
            for header, fields in self.get(section, {}).items():
                yield Entry(section, header if section == "units" else name_in(header), header, fields, self)


@dataclass(frozen=True, eq=False)
class Entry:
    """One named thing in a section. `header` is its name with any indexes or arguments."""

    section: str
    name: Text
    header: Text
    fields: Map
    origin: RuleFile = field(repr=False)

    def get(self, key: Any, otherwise: Any = "") -> Any:
        return self.fields.get(key, otherwise)


def name_in(header: Text) -> Text:
    if found := _NAME.match(header):
        return header.part(0, found.end())
    remedy = "Use letters, digits and _, starting with a letter."
    raise RuleError.of("name", f"`{header}` is not a name.", header.place, remedy=remedy)


def as_list(value: Any) -> list[Text]:
    """The value of a key that takes one item or several."""
    return value if isinstance(value, list) else [value] if value else []


def read_date(text: Text) -> date:
    try:
        if not 1900 <= (day := date.fromisoformat(text)).year < 3000:
            raise ValueError(text)
    except ValueError:
        message = f"`{text}` is not a date from 1900 to 2999."
        raise RuleError.of("date", message, text.place, remedy="Write it as 2026-06-25.") from None
    return day


def parse_rule_file(key: str, text: str, shown_as: str) -> RuleFile:
    from batas.rulebook.loading.yaml_loader import load_document

    document = load_document(text, shown_as)
    validate(document)
    file = RuleFile(key, text, document, None)
    if "instrument" in document:
        file = RuleFile(key, text, document, _dates(file))
    else:
        dated = (*_INSTRUMENT_KEYS, *(() if file.is_shared else DATED_SECTIONS))
        if stray := next((name for name in document if name in dated), None):
            remedy = "Add `instrument:` with its title, `adopted:` and `effective:`."
            raise RuleError.of(
                "instrument", f"Only an instrument can have `{stray}`.", stray.place, remedy=remedy
            )
    list(file.entries())
    return file


def _dates(file: RuleFile) -> Dates:
    for key in ("adopted", "effective"):
        if not file.get(key):
            remedy = f"Add `{key}:` with a date." + " If it is not known, write `unknown`." * (
                key == "adopted"
            )
            raise RuleError.of(
                "instrument", f"The instrument has no `{key}`.", file.get("instrument").place, remedy=remedy
            )
    adopted = None if file.get("adopted") == "unknown" else read_date(file.get("adopted"))
    effective, provisional = _effectivity(file.get("effective"), adopted)
    place = file.get("effective").place
    if adopted and effective < adopted and not file.get("retroactive"):
        message = f"It takes effect on {effective}, before its adoption on {adopted}."
        remedy = "Correct the date, or add `retroactive:` with the legal ground."
        raise RuleError.of("retroactive", message, place, file.get("adopted").place, remedy=remedy)
    last = file.get("expires")
    expires = date.max if last == "never" else read_date(last) if last else None
    if expires and expires < effective - timedelta(days=1):
        message = f"It expires on {expires}, before it takes effect on {effective}."
        raise RuleError.of("dates", message, last.place, place, remedy="Correct one of the dates.")
    return Dates(effective, provisional, adopted, expires)


def _effectivity(stated: Any, adopted: date | None) -> tuple[date, str]:
    if isinstance(stated, Text):
        return read_date(stated), ""
    if stated.keys() == {"provisional", "because"}:
        return read_date(stated["provisional"]), str(stated["because"])
    if stated.keys() - {"not_before"} == {"published", "after"}:
        lag = timedelta(days=int(stated["after"].split()[0]))
        if stated["published"] != "unknown":
            return read_date(stated["published"]) + lag, ""
        if earliest := read_date(stated["not_before"]) if "not_before" in stated else adopted:
            reason = (
                f"Its publication date is not known; this is {stated['after']} after {earliest}, "
                "the earliest possible."
            )
            return earliest + lag, reason
    remedy = "Give a date; or `published` and `after`, with a known adoption; or `provisional` and `because`."
    raise RuleError.of(
        "instrument", "This does not settle when it takes effect.", stated.place, remedy=remedy
    )
