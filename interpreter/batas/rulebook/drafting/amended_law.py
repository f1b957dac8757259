"""The law from which a new file starts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from batas.diagnostics import RuleError, UsageError, suggest
from batas.rulebook.history import History, Period
from batas.rulebook.library import Library
from batas.rulebook.loading.files import RuleFile, dates_of
from batas.rulebook.succession import ancestors


def instrument_named(library: Library, regulation: str, id: str) -> RuleFile:
    known = {file.id: file for file in library.files(regulation) if file.dates and not file.is_shared}
    if id not in known:
        message = f"`{id}` is not an instrument of `{regulation}`."
        raise UsageError.of("unknown-name", message, remedy=suggest(id, known))
    return known[id]


def law_with(library: Library, regulation: str, file: RuleFile) -> tuple[History, Period]:
    """On the day that an instrument takes effect: for a correction of it, or a further part."""
    needed = (file, *ancestors(library.files(regulation), file))
    history = library.chosen(regulation, False, [each.id for each in needed if each.is_draft])
    day = next(dates_of(each).effective for each in history.instruments if each.key == file.key)
    return history, _in_force(history, day)


def law_before(
    library: Library,
    regulation: str,
    start: date,
    is_draft: bool,
    amends: Sequence[str],
    aside: Sequence[str],
) -> tuple[History, Period]:
    """A draft builds on those that it names; or else on all earlier ones, unless they are rivals."""
    named = [instrument_named(library, regulation, id) for id in amends]
    for id in aside:
        instrument_named(library, regulation, id)
    drafts = [file.id for file in named if file.is_draft]
    if is_draft and not named:
        adopted, *drafted = library.histories(regulation)
        drafts = [file.id for file in adopted.left_out if file.is_draft and dates_of(file).effective < start]
        drafts = drafts if any(set(drafts) <= each.selection.drafts for each in drafted) else []
    history = library.chosen(regulation, False, drafts if is_draft else ())
    if aside:
        history = library.selected(regulation, replace(history.selection, without=frozenset(aside)))
    return history, _in_force(history, start)


def _in_force(history: History, day: date) -> Period:
    if history.position(day) is not None:
        return history.on(day)
    message = f"No version of `{history.regulation}` is in force on {day}, to be amended."
    remedy = "Give an --effective date on or after an instrument's own; `batas show` lists them."
    if any(file.is_draft and dates_of(file).effective <= day for file in history.left_out):
        remedy = "Only a draft can amend a draft: add --draft, and name the other with --amends."
    elif ended := [period.end for period in history.periods if period.end < day]:
        remedy = f"It expired after {ended[-1]}. To revive it, write a file with `expires:` by hand."
    raise RuleError.of("no-version", message, remedy=remedy)


def latest_of(history: History, period: Period) -> list[str]:
    """The last instrument; or, of several on its day, those that none of the others amends."""
    day = dates_of(period.instrument).effective
    own = [file for file in period.standing if not file.is_shared and not file.is_correction]
    together = [file for file in own if dates_of(file).effective == day]
    amended = {each for file in together for each in ancestors(history.instruments, file)}
    return [file.id for file in together if file not in amended]
