"""One rule file: its dates, and the entries of its sections."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from batas.diagnostics import Diagnostic, RuleError
from batas.language.source import Text
from batas.rulebook.approval.local_files import LocalFile
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.members import Members, formula_of, uses_former, values_in
from batas.rulebook.loading.schema import validate

# Sections that state the law, and so need an instrument's dates.
DATED_SECTIONS = ("parameters", "rules", "checks")
SECTIONS = (
    *("units", "clock", "holidays", "calendars", "indexes", "tables", "rows", "readings", "formulas"),
    *DATED_SECTIONS,
    *("calculations", "layouts", "reports"),
)
# Sections whose entries an amendment replaces.
REPLACEABLE = (*DATED_SECTIONS, "formulas")
INSTRUMENT_KEYS = (
    *("status", "adopted", "effective", "expires", "retroactive", "amends", "source", "repeals"),
    *("corrects", "corrected_adoption", "sets_aside", "assumes", "clauses", "drafter", "reason"),
)
# No file has this key. It marks an entry that its instrument `assumes`.
ASSUMED = "assumed"
# Keys of an entry that say what it is and where it comes from, and decide no result.
WORDING_KEYS = ("cite", "means", "symbol", "inferred", "message", "remedy", "caveat", ASSUMED)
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
    # None for a file that is no instrument. A correction's are complete only in a `History`.
    dates: Dates | None
    # For an instrument that is a folder: the key of each part, by its path.
    parts: Mapping[str, str] = field(default_factory=dict, repr=False)
    # The same for other instruments' files, where some of its entries are written.
    borrowed: Mapping[str, str] = field(default_factory=dict, repr=False)
    # In a `History`: the instrument that a correction corrects, directly or through others.
    subject: "RuleFile | None" = field(default=None, repr=False)
    # Warnings from reading it.
    notes: tuple[Diagnostic, ...] = field(default=(), repr=False)
    # Itself, or those of its parts, that did not come with batas.
    local: tuple[LocalFile, ...] = field(default=(), repr=False)
    # The same of the files from which it has `borrowed`.
    borrowed_local: tuple[LocalFile, ...] = field(default=(), repr=False)

    @property
    def id(self) -> str:
        return id_in(self.key)

    @property
    def instrument(self) -> "RuleFile":
        return self.subject or self

    @property
    def is_correction(self) -> bool:
        return "corrects" in self.document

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
    # The version that it was laid over.
    former: "Entry | None" = field(default=None, repr=False)

    def get(self, key: Any, otherwise: Any = "") -> Any:
        return self.fields.get(key, otherwise)

    @property
    def file(self) -> str:
        """The key of the file that holds it: its instrument, one part of that, or the one that it assumes."""
        return {**self.origin.borrowed, **self.origin.parts}.get(self.name.file, self.origin.key)

    @property
    def local(self) -> tuple[LocalFile, ...]:
        """What it owes to the user's own files."""
        lenders = (each for each in self.origin.borrowed_local if each.file == self.file)
        return (*self.origin.local, *lenders)

    @cached_property
    def values(self) -> dict[Members, Any]:
        """A parameter's, with those that it inherits. Any other entry has none."""
        return values_in(self.fields) if self.section == "parameters" else {}

    @property
    def replaced(self) -> "Entry | None":
        """The version before its instrument. A correction stands in the place of what it corrects."""
        older = self.former
        while older and older.origin.instrument is self.origin.instrument:
            older = older.former
        return older

    def setter(self, members: Members) -> "Entry":
        """The version that stated one of its values."""
        entry, value = self, self.values.get(members)
        while value is not None and entry.former and entry.former.values.get(members) is value:
            entry = entry.former
        return entry

    def substance(self, members: Members) -> Any:
        """What it states that can decide a result: for a parameter, one member's value."""
        if self.values:
            return formula_of(self.values.get(members, ""))
        return {key: value for key, value in sorted(self.fields.items()) if key not in WORDING_KEYS}

    def authors(self, members: Members) -> Iterator[RuleFile]:
        """Of one of its values: whoever stated it, and whatever its `former` stands for."""
        version: Entry | None = self
        while version and (version := version.setter(members)):
            yield version.origin
            version = version.replaced if version.former and uses_former(version.substance(members)) else None

    def members_of(self, source: Text) -> Members | None:
        """Those whose value is this very text."""
        for members, value in self.values.items():
            if any(each is source for each in as_list(formula_of(value))):
                return members
        return None

    def stating(self, source: Text) -> "Entry":
        """The version in which one of its formulas was written."""
        members = self.members_of(source) if self.former else None
        return self if members is None else self.setter(members)


def id_in(key: str) -> str:
    """The name of a file without its ending, or of the folder that it is a part of."""
    _, name, *part = key.split("/")
    return name if part else name.rpartition(".")[0]


def decides_results(document: Map) -> bool:
    return not set(document) <= {"format", "about", "reports"}


def dates_of(file: RuleFile) -> Dates:
    assert file.dates, "only instruments are placed in time"
    return file.dates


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


def read_document(text: str, shown_as: str) -> Map:
    from batas.rulebook.loading.yaml_loader import load_document

    document = load_document(text, shown_as)
    validate(document)
    return document


def rule_file(key: str, text: str, document: Map) -> RuleFile:
    file = RuleFile(key, text, document, read_dates(document) if "instrument" in document else None)
    dated = () if file.dates else (*INSTRUMENT_KEYS, *(() if file.is_shared else DATED_SECTIONS))
    if stray := next((name for name in document if name in dated), None):
        remedy = "Add `instrument:` with its title, `adopted:` and `effective:`."
        raise RuleError.of(
            "instrument", f"Only an instrument can have `{stray}`.", stray.place, remedy=remedy
        )
    if "corrected_adoption" in document and not file.is_correction:
        message, place = (
            "Only a correction can have `corrected_adoption`.",
            document.key("corrected_adoption").place,
        )
        raise RuleError.of("instrument", message, place, remedy="Add `corrects:`, or write `adopted:`.")
    list(file.entries())
    return file


def read_dates(document: Map) -> Dates:
    for key in ("adopted",) if "corrects" in document else ("adopted", "effective"):
        if not document.get(key):
            remedy = f"Add `{key}:` with a date." + " If it is not known, write `unknown`." * (
                key == "adopted"
            )
            raise RuleError.of(
                "instrument", f"The instrument has no `{key}`.", document["instrument"].place, remedy=remedy
            )
    adopted = None if document["adopted"] == "unknown" else read_date(document["adopted"])
    if "corrects" in document:
        return Dates(date.min, "", adopted, None)
    effective, provisional = _effectivity(document["effective"], adopted)
    place = document["effective"].place
    if adopted and effective < adopted and not document.get("retroactive"):
        message = f"It takes effect on {effective}, before its adoption on {adopted}."
        remedy = "Correct the date, or add `retroactive:` with the legal ground."
        raise RuleError.of("retroactive", message, place, document["adopted"].place, remedy=remedy)
    last = document.get("expires", "")
    expires = date.max if last == "never" else read_date(last) if last else None
    if expires and expires < effective - timedelta(days=1):
        message = f"It expires on {expires}, before it takes effect on {effective}."
        raise RuleError.of("dates", message, last.place, place, remedy="Correct one of the dates.")
    return Dates(effective, provisional, adopted, expires)


def _effectivity(stated: Any, adopted: date | None) -> tuple[date, str]:
    if isinstance(stated, Text):
        return read_date(stated), ""
    if stated.keys() - {"after"} == {"provisional", "because"}:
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
