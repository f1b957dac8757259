"""Where one instrument undoes another's work, perhaps without its authors knowing of it."""

from collections.abc import Iterator
from dataclasses import dataclass

from batas.diagnostics import Diagnostic, listed
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import ASSUMED, Entry, RuleFile, as_list, dates_of
from batas.rulebook.loading.members import Members, target_text, uses_former


@dataclass(frozen=True)
class Override:
    """Two versions of an entry, and the members in which the newer discards the older."""

    newer: Entry
    older: Entry
    members: tuple[Members, ...]

    @property
    def what(self) -> str:
        return listed(f"`{target_text(self.newer.name, members)}`" for members in self.members)


def overrides(entry: Entry) -> Iterator[Override]:
    """Of every earlier instrument's version. A value that builds on the `former` one discards nothing."""
    found: dict[tuple[Entry, Entry], list[Members]] = {}
    for members in entry.values or [()]:
        newer = version = entry.setter(members)
        is_kept = True
        while (older := version.replaced) and (not older.values or members in older.values):
            is_kept = is_kept and uses_former(version.substance(members))
            version = older.setter(members)
            if not is_kept and version.origin.dates and _said(version, members) != _said(newer, members):
                found.setdefault((newer, version), []).append(members)
    return (Override(*pair, tuple(members)) for pair, members in found.items())


def _said(entry: Entry, members: Members) -> list[str]:
    return value_text(entry.substance(members)).split()


def is_issued_after(one: RuleFile, other: RuleFile) -> bool:
    """Whether `one` is retroactive, and so comes first although `other` was adopted before it."""
    dates = dates_of(one)
    return bool(dates.adopted and dates.adopted > max(dates.effective, dates_of(other).known_from))


def overridden_retroactives(entry: Entry) -> Iterator[Diagnostic]:
    for override in overrides(entry):
        winner, loser = override.newer.origin.instrument, override.older.origin.instrument
        if is_issued_after(loser, winner) and loser.id not in as_list(winner.get("amends")):
            message = (
                f"From {dates_of(winner).effective}, `{winner.id}` sets {override.what} over `{loser.id}`, "
                f"which is retroactive and was adopted after it, on {dates_of(loser).adopted}."
            )
            remedy = (
                f"If `{loser.id}` is to prevail, give it `sets_aside: [{winner.id}]`; or, in a correction of "
                f"`{winner.id}`, set just these to `former`. If not, let `{winner.id}` name it in `amends`."
            )
            places = (override.older.name.place, override.newer.name.place)
            yield Diagnostic("overridden", message, places, remedy, severity="warning")


def restated_over(entry: Entry) -> Iterator[Diagnostic]:
    """An entry that was assumed and then amended returns to its first text, which nobody may expect."""
    older = assumed = entry.replaced
    while assumed and not (assumed.get(ASSUMED) and assumed.header is entry.header):
        assumed = assumed.former
    if (
        older
        and assumed
        and older.origin.instrument is not assumed.origin
        and _said(older, ()) != _said(entry, ())
    ):
        message = (
            f"From {dates_of(entry.origin).effective}, `{entry.name}` is as `{entry.origin.id}` states it, "
            f"and no longer as `{older.origin.id}` changed it."
        )
        remedy = f"If the change is to last, repeat it in an instrument that amends `{entry.origin.id}`."
        yield Diagnostic(
            "lost-change", message, (older.name.place, entry.name.place), remedy, severity="warning"
        )
