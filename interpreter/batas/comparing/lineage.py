"""Where the values of a version come from, if not all from its own text."""

from collections.abc import Iterator

from batas.rulebook.approval.local_files import LocalFile
from batas.rulebook.attribution import authors
from batas.rulebook.history import Period
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import FORMER, Members, formula_of, uses_former
from batas.rulebook.parameter_text import computed_text


def lineage(period: Period, entry: Entry) -> tuple[str, ...]:
    """In sentences: which members are inherited and from whom, and what `former` stands for."""
    inherited: dict[Entry, list[str]] = {}
    for members in entry.values:
        if (setter := entry.setter(members)) is not entry:
            inherited.setdefault(setter, []).append(", ".join(members))
    kept = [f"{'; '.join(members)}: as set by {_source(setter)}." for setter, members in inherited.items()]
    return (*kept, *formers(period, entry))


def _source(entry: Entry) -> str:
    return f"{entry.origin.title} ({entry.origin.id}), {entry.get('cite')}"


def _stated(entry: Entry, members: Members) -> object:
    if entry.values:
        return formula_of(entry.values.get(members, ""))
    return entry.get("formula") or entry.get("cases")


def formers(period: Period, entry: Entry) -> Iterator[str]:
    if not period.can_build_on_former(entry):
        return
    for members in entry.values or [()]:
        steps, version = [], entry.setter(members)
        while uses_former(_stated(version, members)) and (older := version.replaced):
            version = older.setter(members)
            text = " ".join(value_text(_stated(version, members)).split())
            steps.append(f"{text}, as set by {_source(version)}")
        if len(steps) > 3:
            steps[1:] = [f"built in {len(steps) - 2} more steps on {steps[-1]}"]
        if steps:
            lead = f"{', '.join(members)}: " * bool(members) + _result(period, entry, members)
            yield f"{lead}`{FORMER}` is {f'; where `{FORMER}` is '.join(steps)}."


def _result(period: Period, entry: Entry, members: Members) -> str:
    text = computed_text(entry, period.program, members)
    return text and f"It comes to {text}. "


def local_behind(period: Period, entry: Entry) -> tuple[LocalFile, ...]:
    """The user's own files that have a hand in an entry, or in the day from which it stands."""
    dating = (
        file for file in period.standing if file.get("effective") and file.subject is entry.origin.instrument
    )
    files = (*authors(entry), entry.origin.instrument, *dating)
    return tuple(dict.fromkeys((*entry.local, *(each for file in files for each in file.local))))
