"""The law through time: every version of one name, and what differs between two dates."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import TYPE_CHECKING, Literal

from batas.comparing.lineage import formers, lineage, local_behind
from batas.diagnostics import DataError, UsageError, suggest
from batas.rulebook.approval.local_files import LocalFile, local_text
from batas.rulebook.arguments import Day, as_day, split_name
from batas.rulebook.body_text import body_text
from batas.rulebook.changes import EntryChange, changes, no_longer_assumed
from batas.rulebook.clauses import Clause, by_document, clauses_of, tally
from batas.rulebook.dependents import dependents
from batas.rulebook.history import History, Period, dates_of
from batas.rulebook.library import Library
from batas.rulebook.loading.files import REPLACEABLE, RuleFile
from batas.rulebook.model import Program
from batas.rulebook.succession import ancestors, named
from batas.terminal import WIDTH, definitions, wrapped

if TYPE_CHECKING:
    from batas.comparing.trials import Side

_LABELS = {"same": "same meaning"}
_NOT_AT_HAND = (
    "The earlier text is not at hand: no rule file holds the law before {title}. "
    "So nothing is compared by meaning, and all that it encodes counts as {kind}."
)


@dataclass(frozen=True)
class Revision:
    """One version of a parameter, rule, check or shared formula. `end` is its last day, if it has one."""

    start: date
    end: date | None
    # Its value or formula, as written.
    text: str
    instrument: str
    title: str
    cite: str
    draft: bool
    provisional: bool
    # For a correction: the id of what it corrects.
    corrects: str = ""
    # Which members it inherits and from whom; what `former` stands for, and the value that results.
    notes: tuple[str, ...] = ()
    # The user's own files that state it, or that set its first day.
    local: tuple[LocalFile, ...] = ()

    def __str__(self) -> str:
        span = f"{self.start} to {self.end}" if self.end else f"From {self.start}"
        marks = " (draft)" * self.draft + " (the start is provisional)" * self.provisional
        rows = [
            ("set by", f"{self.title} ({self.instrument})"),
            ("corrects", self.corrects),
            ("cite", self.cite),
        ]
        rows += (("note", note) for note in self.notes)
        rows += (("local", str(each)) for each in self.local)
        return f"{span}{marks}\n{wrapped(self.text, 2)}\n{definitions([row for row in rows if row[1]], 4)}"


@dataclass(frozen=True)
class Change:
    """`kind` is `same` only with a proof. `example` has inputs on which a `changed` formula differs."""

    section: str
    name: str
    kind: Literal["added", "repealed", "changed", "same", "undecided"]
    before: str | None
    after: str | None
    cite: str
    details: tuple[str, ...] = ()
    example: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        rows = [("was", self.before), ("now", self.after)]
        if self.before == self.after or not self.before:
            rows = [("is", self.after)]
        elif self.section == "parameters" and self.kind == "changed" and not self.example:
            rows = []
        parts = [
            f"  {self.name}: {_LABELS.get(self.kind, self.kind)}" + f" ({self.cite})" * bool(self.cite),
            definitions([line for term, text in rows if text for line in _cases(term, text)], 4),
            *(wrapped(detail, 4) for detail in self.details),
            *(wrapped(f"{name} = {value}", 6) for name, value in self.example.items()),
        ]
        return "\n".join(filter(None, parts))


@dataclass(frozen=True)
class Diff:
    """`before` and `after` name the latest instrument on each side, or are None before the first."""

    regulation: str
    before: str | None
    after: str | None
    changes: tuple[Change, ...]
    # What rests on anything but a `same` change: rules and checks, and `calculation.output.column`s.
    dependents: tuple[str, ...]
    outputs: tuple[str, ...]
    # What the instruments that stand only in `after` do to other documents.
    clauses: tuple[Clause, ...] = ()
    _heading: str = field(default="", repr=False, compare=False)

    def __str__(self) -> str:
        parts, is_one_sided = [self._heading, *_clause_lists(self.clauses)], not (self.before and self.after)
        for section in dict.fromkeys(change.section for change in self.changes):
            own = [change for change in self.changes if change.section == section]
            title = section.capitalize() + f" {own[0].kind}" * is_one_sided
            parts.append("\n".join([title, *([_named(own)] if is_one_sided else map(str, own))]))
        if is_one_sided:
            return "\n\n".join(parts)
        if all(change.kind == "same" for change in self.changes):
            parts.append("No parameter, rule or check changes its meaning.")
        for title, names in (("Rules and checks", self.dependents), ("Outputs", self.outputs)):
            parts += [f"{title} that depend on this\n{wrapped(', '.join(names), 2)}"] if names else []
        return "\n\n".join(parts)


def _clause_lists(clauses: Sequence[Clause]) -> Iterator[str]:
    for instrument in dict.fromkeys(clause.instrument for clause in clauses):
        own = tuple(clause for clause in clauses if clause.instrument == instrument)
        yield wrapped(f"Clauses that {instrument} touches: {tally(own)}")
        for document, alike in by_document(own).items():
            lines = [document]
            for clause in alike:
                lines += (
                    wrapped(f"{clause.clause}: {clause.outcome} ({clause.cite})", 2),
                    wrapped(clause.says, 4),
                )
                lines += [definitions([("encoded in", ", ".join(clause.rules))], 4)] * bool(clause.rules)
            yield "\n".join(lines)


def _named(changes: Sequence[Change]) -> str:
    """A whole regulation's formulas would bury the rest, and `batas show` has each."""
    if changes[0].section == "parameters":
        return definitions([(change.name, change.after or change.before or "") for change in changes])
    return wrapped(", ".join(change.name for change in changes), 2)


def _cases(term: str, formula: str) -> list[tuple[str, str]]:
    """A long formula is easier to follow with one case on each line."""
    cases = (
        re.split(r" (?=else\b)|(?<=;) (?=when |otherwise |where )", formula)
        if len(formula) > WIDTH - 10
        else [formula]
    )
    return [("" if position else term, case) for position, case in enumerate(cases)]


def history(library: Library, name: str) -> tuple[Revision, ...]:
    """In order of effectivity. A draft is listed too, but cuts short no adopted version."""
    regulation, short = split_name(library, name)
    adopted, *drafted = histories = library.histories(regulation)
    found = list(_revisions(adopted, short))
    under_drafts = [each for history in drafted for each in _revisions(history, short)]
    found += (each for each in dict.fromkeys(under_drafts) if each.draft)
    if found := found or under_drafts:
        return tuple(sorted(found, key=lambda revision: revision.start))
    known = {
        f"{regulation}.{each}"
        for history in histories
        for period in history.periods
        for section, each in period.law.entries
        if section in REPLACEABLE
    }
    remedy = suggest(name, known, f"See `batas show {regulation}`.")
    raise UsageError.of("unknown-name", f"There is no parameter, rule or check `{name}`.", remedy=remedy)


def _revisions(history: History, name: str) -> Iterator[Revision]:
    for section in REPLACEABLE:
        found: list[Revision] = []
        for period in history.periods:
            if not (entry := period.law.entries.get((section, name))):
                continue
            origin = entry.origin
            revision = Revision(
                period.start,
                None if period.end == date.max else period.end,
                body_text(entry, period.program),
                origin.id,
                origin.title,
                str(entry.get("cite")),
                origin.is_draft or origin.instrument.is_draft,
                bool(dates_of(period.opened_by).provisional),
                str(origin.get("corrects")),
                lineage(period, entry),
                local_behind(period, entry),
            )
            last = found[-1] if found and found[-1].end == period.start - timedelta(days=1) else None
            if last and (last.instrument, last.text, last.notes) == (
                origin.id,
                revision.text,
                revision.notes,
            ):
                found[-1] = replace(last, end=revision.end)
            else:
                found.append(revision)
        yield from found


def diff(
    library: Library,
    regulation: str,
    before: Day,
    after: Day,
    include_drafts: bool = False,
    drafts: Sequence[str] = (),
) -> Diff:
    """Each side is a date, or the id of an instrument: the law on the day that it takes effect."""
    first, second = (
        _side(library, regulation, *points, include_drafts, drafts)
        for points in ((before, after), (after, before))
    )
    old, new = (side[1] if side else None for side in (first, second))
    rows = [("from", _standing(old, before)), ("to", _standing(new, after))]
    heading = f"{regulation}: {library.title(regulation)}\n{definitions(rows)}"
    standing = (file for period in (old, new) if period for file in period.standing)
    undated = (file for file in library.files(regulation) if not file.dates)
    local = dict.fromkeys(
        each for file in (*undated, *standing) for each in (*file.local, *file.borrowed_local)
    )
    heading += f"\n\n{local_text(local)}" * bool(local)
    found: tuple[Change, ...] = ()
    if first and second:
        found = tuple(_judged(change, first, second) for change in changes(first[1], second[1]))
        found += tuple(_corrected_dates(first[1], second[1]))
        if stated := no_longer_assumed(first[1], second[1]):
            note = (
                f"{len(stated):,} entries that were assumed from a later text now apply under it, unchanged."
            )
            heading += f"\n\n{wrapped(note)}"
    elif only := first or second:
        found = tuple(_whole_law(only[1], is_added=not first))
        earliest = only[0].periods[0].instrument.title
        heading += (
            f"\n\n{wrapped(_NOT_AT_HAND.format(title=earliest, kind='repealed' if first else 'added'))}"
        )
    names = {each.name for each in found if each.kind != "same" and each.section in ("parameters", "rules")}
    rules, outputs = dependents(old.program if old else Program(), new.program, names) if new else ((), ())
    earlier = {file.key for file in old.standing} if old else set()
    arrived = [file for file in new.standing if file.key not in earlier] if new else []
    clauses = tuple(clause for file in arrived for clause in clauses_of(file))
    ids = (period.instrument.id if period else None for period in (old, new))
    return Diff(regulation, next(ids), next(ids), found, rules, outputs, clauses, heading)


def _whole_law(period: Period, is_added: bool) -> Iterator[Change]:
    """Set against no law at all. What all regulations share is no part of the difference."""
    for (section, name), entry in period.law.entries.items():
        if not entry.origin.is_shared and section != "reports":
            text = body_text(entry, period.program)
            if is_added:
                yield Change(section, str(name), "added", None, text, str(entry.get("cite")))
            else:
                yield Change(section, str(name), "repealed", text, None, "")


def _corrected_dates(old: Period, new: Period) -> Iterator[Change]:
    earlier = {(file.id, file.is_shared): file for file in old.standing if not file.is_correction}
    for file in new.standing:
        twin = earlier.get((file.id, file.is_shared), file)
        for key in () if file.is_correction else ("adopted", "effective", "expires"):
            was, now = (str(getattr(dates_of(each), key) or "not stated") for each in (twin, file))
            if was != now:
                yield Change("dates", f"{file.id}.{key}", "changed", was, now, "")


def _side(
    library: Library, regulation: str, point: Day, other: Day, all_drafts: bool, drafts: Sequence[str]
) -> "Side | None":
    """None for a day before the regulation's first instrument."""
    instruments = {file.id: file for file in library.files(regulation) if file.dates}
    if isinstance(point, str) and point in instruments:
        history = _history_for(library, regulation, instruments[point], all_drafts, drafts)
        placed = {file.id: file for file in history.instruments}
        day = dates_of(placed[point]).effective
        if hiding := _hiding(history, placed[point], placed.get(str(other))):
            history = library.selected(regulation, replace(history.selection, without=hiding))
            day = next(dates_of(file).effective for file in reversed(history.instruments) if file.id == point)
    else:
        try:
            day = as_day(point) or date.max
        except UsageError:
            message = f"`{point}` is neither a date nor an instrument of `{regulation}`."
            raise UsageError.of("unknown-name", message, remedy=suggest(str(point), instruments)) from None
        history = library.chosen(regulation, all_drafts, drafts)
        if _is_before_any(history, day, other):
            return None
    if history.position(day) is None:
        [fault] = history.not_in_force(str(day), day).diagnostics
        raise DataError(fault if "draft" in fault.remedy else replace(fault, remedy="Give another date."))
    return history, history.on(day)


def _is_before_any(history: History, day: date, other: Day) -> bool:
    """A draft that would stand on that day was more likely forgotten, unless the other side names it."""
    drafts = [file for file in history.left_out if not file.is_shared and not file.is_correction]
    is_forgotten = any(dates_of(file).effective <= day for file in drafts)
    has_begun = bool(history.periods) and history.periods[0].start <= day
    return not has_begun and (not is_forgotten or any(file.id == other for file in drafts))


def _history_for(
    library: Library, regulation: str, file: RuleFile, all_drafts: bool, drafts: Sequence[str]
) -> History:
    """A side that names a draft has them all, unless some are rivals."""
    needed = [
        each.id for each in (file, *ancestors(library.files(regulation), file, ["corrects"])) if each.is_draft
    ]
    has_no_rival = bool(needed) and not drafts and len(library.histories(regulation)) == 2
    return library.chosen(regulation, all_drafts or has_no_rival, [*drafts, *needed])


def _hiding(history: History, file: RuleFile, other: RuleFile | None) -> frozenset[str]:
    """What keeps an instrument's own law from showing on its day, with whatever builds on that.

    That is any instrument that sets it aside, and the other side if that follows it on the same day.
    """
    files, day = history.instruments, dates_of(file).effective
    found = {each for each in files if {file, file.instrument} & set(named(files, each, "sets_aside"))}
    if other and files.index(other) > files.index(file):
        found.add(other)
    found = {each for each in found if dates_of(each).effective <= day}
    following = (each for each in files if each is not file and found & ancestors(files, each))
    return frozenset(each.id for each in (*found, *following))


def _standing(period: Period | None, point: Day) -> str:
    if not period:
        return f"No rules on {as_day(point)}, before the first instrument that is encoded"
    until = f" to {period.end}" if period.end != date.max else ""
    provisional = " (provisional)" * bool(dates_of(period.opened_by).provisional)
    state = "draft" if period.instrument.is_draft else "in force"
    titles = [file.title for file in period.opening if not file.is_shared] or [period.instrument.title]
    return f"{' and '.join(titles)}, {state} from {period.start}{provisional}{until}"


def _judged(change: EntryChange, before: "Side", after: "Side") -> Change:
    old, new = (
        body_text(entry, side[1].program) if entry else None
        for entry, side in ((change.old, before), (change.new, after))
    )
    cite = str(change.new.get("cite")) if change.new else ""
    if change.kind in ("added", "repealed"):
        return Change(change.section, change.name, change.kind, old, new, cite)
    if change.kind == "restated" and change.section != "parameters":
        return Change(change.section, change.name, "same", old, new, cite)
    from batas.comparing.meaning import judge

    verdict = judge(change, before, after)
    details = (*verdict.details, *(formers(after[1], change.new) if change.new else ()))
    return Change(change.section, change.name, verdict.kind, old, new, cite, details, verdict.example)
