"""What a corrected date moves: the days that fall under other law, and the dates that are counted from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from batas.execution.plain_values import as_python, evaluate_plain
from batas.rulebook.body_text import body_text
from batas.rulebook.changes import changes
from batas.rulebook.history import History, Period
from batas.rulebook.loading.files import RuleFile


@dataclass(frozen=True)
class MovedDays:
    """Both days are included. `was` and `now` name the latest instrument, if any stands."""

    first: date
    last: date
    was: str
    now: str
    # Each parameter that differs, with its value before and after.
    parameters: tuple[tuple[str, str, str], ...]
    # How many other entries do, or stand on one side only.
    others: int


def moved_days(before: History, after: History, instrument: str) -> Iterator[MovedDays]:
    """Those on which an instrument stands under only one of two histories."""
    periods = (*before.periods, *after.periods)
    edges = {period.start for period in periods} | {
        each.end + timedelta(1) for each in periods if each.end < date.max
    }
    for first, following in pairwise(sorted(edges)):
        old, new = (None if each.position(first) is None else each.on(first) for each in (before, after))
        if _has(old, instrument) == _has(new, instrument):
            continue
        found = [each for each in changes(old, new) if each.kind != "restated"] if old and new else []
        values = tuple(
            (
                each.name,
                body_text(each.old, old.program),
                body_text(each.new, new.program),
            )
            for each in found
            if each.section == "parameters" and each.old and each.new and old and new
        )
        titles = (period.instrument.title if period else "" for period in (old, new))
        others = len(found) - len(values)
        yield MovedDays(first, following - timedelta(1), next(titles), next(titles), values, others)


def _has(period: Period | None, instrument: str) -> bool:
    return period is not None and any(file.id == instrument for file in period.standing)


def moved_dates(
    before: History, after: History, old: RuleFile, new: RuleFile
) -> Iterator[tuple[str, str, str]]:
    """Each parameter whose value changes on a day that both histories put under the instrument."""
    day = max(file.dates.effective for file in (old, new) if file.dates)
    if before.position(day) is None or after.position(day) is None:
        return
    program = after.on(day).program
    for name, rule in program.rules.items():
        used = (program.rules.get(node.value) for node in program.reached(rule.parts) if node.op == "rule")
        is_counted = any("effectivity_date" in str(each.entry.get("value")) for each in (rule, *used) if each)
        if is_counted and not rule.indexes and not any(node.table for node in program.reached(rule.parts)):
            was, now = (as_python(*evaluate_plain(each, name, {}, day, None)) for each in (before, after))
            if was != now:
                yield name, str(was), str(now)
