"""Which instruments stand on a day, and in what order: after corrections, and less those set aside."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import combinations, groupby

from batas.diagnostics import Diagnostic, RuleError, suggest
from batas.language.source import Text
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import REPLACEABLE, RuleFile, as_list, dates_of, read_dates
from batas.rulebook.loading.members import split_target, target_text, values_in

_LINKS = ("corrects", "amends", "sets_aside")
# The keys of a correction that restate those of its instrument.
_CORRECTABLE = {
    **{key: key for key in ("effective", "expires", "retroactive", "amends", "sets_aside")},
    "corrected_adoption": "adopted",
}


@dataclass(frozen=True)
class LawFilter:
    """Which instruments count. `drafts` and `without` hold ids."""

    drafts: frozenset[str] = frozenset()
    known_on: date | None = None
    without: frozenset[str] = frozenset()
    # Instruments to try out before they take effect, each with the day from which it then stands.
    early: tuple[tuple[str, date], ...] = ()

    def admits(self, file: RuleFile) -> bool:
        dates = dates_of(file)
        known_from = (dates.adopted or date.min) if file.is_correction else dates.known_from
        is_wanted = (not file.is_draft or file.id in self.drafts) and file.id not in self.without
        return is_wanted and known_from <= (self.known_on or date.max)


def named(files: Sequence[RuleFile], file: RuleFile, key: str) -> list[RuleFile]:
    """The instruments that one of a file's keys names. Only `amends` reaches outside its own folder."""
    found = []
    for id in as_list(file.get(key)):
        alike = [each for each in files if each.dates and each.id == id]
        own = [each for each in alike if each.is_shared == file.is_shared]
        found += own or alike[: key == "amends"]
    return found


def ancestors(
    files: Sequence[RuleFile], file: RuleFile, keys: Collection[str] = ("amends", "corrects")
) -> set[RuleFile]:
    """All that it amends or corrects, however indirectly."""
    found, pending = set[RuleFile](), [file]
    while pending:
        last = pending.pop()
        pending += (fresh := {each for key in keys for each in named(files, last, key)} - found)
        found |= fresh
    return found


class Succession:
    """`files` has every instrument and correction in order, with its dates as corrected."""

    def __init__(self, files: Sequence[RuleFile], selection: LawFilter) -> None:
        dated = [file for file in files if file.dates]
        self.faults = list(_bad_links(dated))
        if any(file.is_correction and not named(dated, file, "corrects") for file in dated):
            raise RuleError(*self.faults)
        self.files, self.admitted = _corrected(dated, selection)
        known = _corrected(dated, LawFilter(selection.drafts))[0] if selection.known_on else self.files
        self.faults += _misplaced(known)
        self._set_aside_by: dict[RuleFile, list[RuleFile]] = {}
        for file in self.admitted:
            for other in () if file.is_correction else named(self.files, file, "sets_aside"):
                self._set_aside_by.setdefault(other, []).append(file)
        self._corrects = {file: named(self.files, file, "corrects") for file in self.admitted}
        self._early = dict(selection.early)

    def _start(self, file: RuleFile) -> date:
        return min(dates_of(file).effective, self._early.get(file.instrument.id, date.max))

    @property
    def days(self) -> list[date]:
        lapses = {last + timedelta(days=1) for last in map(_stands_until, self.admitted) if last < date.max}
        return sorted(lapses | set(map(self._start, self.admitted)))

    def standing(self, day: date) -> list[RuleFile]:
        """Each instrument is followed by its corrections."""
        known: dict[RuleFile, bool] = {}

        def stands(file: RuleFile) -> bool:
            if file not in known:
                known[file] = (
                    self._start(file) <= day <= _stands_until(file)
                    and all(map(stands, self._corrects[file]))
                    and not any(map(stands, self._set_aside_by.get(file, ())))
                )
            return known[file]

        return list(filter(stands, self.admitted))

    def clashes(self, standing: Sequence[RuleFile]) -> Iterator[Diagnostic]:
        """Among those that take effect together."""
        for _, together in groupby(standing, lambda file: (dates_of(file).effective, file.is_shared)):
            for first, second in combinations(together, 2):
                if not self._are_ordered(first, second) and (clash := _clash(first, second)):
                    yield clash

    def _are_ordered(self, first: RuleFile, second: RuleFile) -> bool:
        if first.instrument is not second.instrument:
            return first.instrument in ancestors(self.files, second.instrument)
        adoptions = {dates_of(first).adopted, dates_of(second).adopted}
        # Two records of one publication that differ are a mistake, whichever was made later.
        is_later = len(adoptions - {None}) == 2 and not all(map(_records_publication, (first, second)))
        return first in ancestors(self.files, second) or is_later


def _records_publication(file: RuleFile) -> bool:
    return file.is_correction and isinstance(stated := file.get("effective"), Map) and "published" in stated


def _stands_until(file: RuleFile) -> date:
    """A shared file's `expires` ends that file. Any other's ends its regulation."""
    return (dates_of(file).expires if file.is_shared else None) or date.max


def _bad_links(files: Sequence[RuleFile]) -> Iterator[Diagnostic]:
    for file in files:
        for key in _LINKS:
            known = [each.id for each in files if key == "amends" or each.is_shared == file.is_shared]
            for id in as_list(file.get(key)):
                if id not in known:
                    message = f"`{id}` is not an instrument{' in this folder' * (key != 'amends')}."
                    remedy = suggest(id, [each for each in known if each != file.id]) or "Remove it."
                    yield Diagnostic("unknown-name", message, (id.place,), remedy)


def _check_no_circle(files: Sequence[RuleFile], keys: Collection[str]) -> None:
    if circle := [file for file in files if file in ancestors(files, file, keys)]:
        places = [as_list(file.get(key))[0].place for file in circle for key in keys if file.get(key)]
        message = f"`{circle[0].id}` amends, corrects or sets aside itself, directly or through others."
        raise RuleError.of("cycle", message, *places, remedy="Let each name only what was issued before it.")


def _in_order(
    files: Sequence[RuleFile], every: Sequence[RuleFile], key: Callable[[RuleFile], date]
) -> list[RuleFile]:
    """By a date, but each after whatever it amends or corrects."""
    pending, found = sorted(files, key=lambda file: (key(file), file.key)), []
    before = {file: ancestors(every, file) for file in files} if len(files) > 1 else {}
    while pending:
        ready = next((file for file in pending if before.get(file, set()).isdisjoint(pending)), pending[0])
        found.append(ready)
        pending.remove(ready)
    return found


def _corrected(files: Sequence[RuleFile], selection: LawFilter) -> tuple[list[RuleFile], list[RuleFile]]:
    """All of them in order, and those that the selection admits."""
    _check_no_circle([file for file in files if file.is_correction], ("corrects",))
    chains = {file: ancestors(files, file, ("corrects",)) for file in files if file.is_correction}
    families: dict[RuleFile, list[RuleFile]] = {}
    admitted = set[RuleFile]()
    for original in (file for file in files if not file.is_correction):
        corrections = _in_order(
            [file for file, chain in chains.items() if original in chain],
            files,
            lambda file: dates_of(file).adopted or date.max,
        )
        applied = [
            file for file in corrections if all(map(selection.admits, {file, *chains[file]} - {original}))
        ]
        instrument = _with_dates_of(original, applied)
        dates = dates_of(instrument)
        placed = {
            file: replace(
                file, dates=replace(dates, adopted=dates_of(file).adopted, expires=None), subject=instrument
            )
            for file in corrections
        }
        families[instrument] = [instrument, *placed.values()]
        if selection.admits(instrument):
            admitted.update([instrument, *(placed[file] for file in applied)])
    every = [file for family in families.values() for file in family]
    _check_no_circle([file for file in every if file.get("sets_aside")], ("sets_aside",))

    def slot(file: RuleFile) -> tuple[date, bool]:
        return dates_of(file).effective, not file.is_shared

    ordered = [
        file
        for _, together in groupby(sorted(families, key=slot), slot)
        for instrument in _in_order(list(together), every, lambda file: dates_of(file).known_from)
        for file in families[instrument]
    ]
    return ordered, [file for file in ordered if file in admitted]


def _with_dates_of(original: RuleFile, corrections: Sequence[RuleFile]) -> RuleFile:
    family = {file.id for file in (original, *corrections)}
    restated = {
        name: file.get(key)
        for file in corrections
        for key, name in _CORRECTABLE.items()
        # To amend its own instrument, or another correction of that, only gives a correction its turn.
        if key in file.document and not (key == "amends" and family.intersection(as_list(file.get(key))))
    }
    if not restated:
        return original
    document = Map(original.document | restated)
    document.place = original.document.place
    return replace(original, document=document, dates=read_dates(document))


def _misplaced(files: Sequence[RuleFile]) -> Iterator[Diagnostic]:
    for position, file in enumerate(files):
        for other in () if file.is_correction else named(files, file, "amends"):
            mine, theirs = dates_of(file).effective, dates_of(other).effective
            place = next(id.place for id in as_list(file.get("amends")) if id == other.id)
            if theirs > mine:
                message = (
                    f"`{other.id}` takes effect on {theirs}, after `{file.id}`, so cannot be amended by it."
                )
                remedy = (
                    f"Name the one in force on {mine}, or correct a date: see `batas amend --corrects`. "
                    f"To undo `{other.id}`, use `sets_aside`."
                )
                yield Diagnostic("unknown-name", message, (place,), remedy)
            elif other.is_shared == file.is_shared and other.instrument not in files[:position]:
                message = f"`{file.id}` amends itself, directly or through others."
                yield Diagnostic("cycle", message, (place,), "Name only what was issued before it.")
        for other in named(files, file, "sets_aside"):
            if other.instrument is file.instrument or other.is_correction:
                place = next(id.place for id in as_list(file.get("sets_aside")) if id == other.id)
                if keys := [key for key in _CORRECTABLE if key in other.document]:
                    message = f"`{other.id}` corrects `{keys[0]}`, which cannot be undone from a later day."
                    yield Diagnostic("instrument", message, (place,), f"Use `corrects: {other.id}` instead.")
                elif other.instrument is file.instrument:
                    message = f"`{other.id}` corrects the very instrument that sets it aside."
                    raise RuleError.of("cycle", message, place, remedy=f"Use `corrects: {other.id}` instead.")


def _claims(file: RuleFile) -> Iterator[tuple[tuple[str, ...], Text]]:
    """All that a file sets: each as a kind of name, the name, and any members."""
    for key in _CORRECTABLE if file.is_correction else ("expires",):
        if key in file.document:
            stated = file.get(key)
            stated = stated.get("published", stated.get("provisional")) if isinstance(stated, Map) else stated
            yield ("dates", key), stated if isinstance(stated, Text) else file.document.key(key)
    for target in as_list(file.get("repeals")):
        name, members = split_target(target)
        yield from (((kind, name, *members), target) for kind in ("rules", "checks"))
    for entry in file.entries():
        if entry.section == "parameters":
            yield from ((("rules", entry.name, *members), entry.name) for members in values_in(entry.fields))
        elif entry.section in REPLACEABLE:
            yield (entry.section, entry.name), entry.name
        elif entry.section == "holidays":
            keys = (key for key in entry.fields if key not in ("add", "remove", "years", "means"))
            yield from ((("holidays", entry.name, key), key) for key in keys)


def _clash(first: RuleFile, second: RuleFile) -> Diagnostic | None:
    theirs: dict[tuple[str, ...], list[tuple[tuple[str, ...], Text]]] = {}
    for claim in _claims(second):
        theirs.setdefault(claim[0][:2], []).append(claim)
    for one, here in _claims(first):
        for other, there in theirs.get(one[:2], ()):
            if one[: len(other)] != other[: len(one)] or (one[0] == "dates" and here == there):
                continue
            what = target_text(one[1], max(one, other, key=len)[2:])
            message = (
                f"`{first.id}` and `{second.id}` both set `{what}` from {dates_of(first).effective}, "
                "and neither amends the other."
            )
            remedy = "Say which prevails, with `amends:` in that one; or correct a date."
            if first.is_draft and second.is_draft:
                remedy = "They are rival drafts: choose one with --draft ID."
            elif first.instrument is second.instrument:
                remedy = (
                    "Delete the wrong one, and if it is sealed withdraw it with `batas seal --correct`. "
                    "Or let one correct the other, or give them different dates of adoption."
                )
            return Diagnostic("clashing-dates", message, (here.place, there.place), remedy)
    return None
