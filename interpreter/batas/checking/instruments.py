"""Warnings about how instruments lie over one another."""

from collections.abc import Iterator

from batas.diagnostics import Diagnostic, listed
from batas.rulebook.history import History
from batas.rulebook.loading.files import REPLACEABLE, Entry
from batas.rulebook.overriding import is_issued_after, overridden_retroactives, overrides
from batas.rulebook.succession import named


def instrument_warnings(history: History) -> Iterator[Diagnostic]:
    entries = {entry: None for period in history.periods for entry in period.law.entries.values()}
    found = [note for file in history.files for note in file.notes]
    for entry in (entry for entry in entries if entry.section in REPLACEABLE and entry.former):
        found += [*_lost_changes(history, entry), *overridden_retroactives(entry)]
    return iter(dict.fromkeys([*found, *_choices_without_values(history)]))


def _lost_changes(history: History, entry: Entry) -> Iterator[Diagnostic]:
    """Two amendments written from one text: the second restates an entry without the first's change."""
    order = history.instruments
    for override in overrides(entry):
        winner, loser = override.newer.origin.instrument, override.older.origin.instrument
        amended = [each.instrument for each in named(order, winner, "amends")]
        if (
            amended
            and order.index(loser) > max(map(order.index, amended))
            and not is_issued_after(loser, winner)
        ):
            message = (
                f"`{winner.id}` amends {listed(f'`{each.id}`' for each in amended)}, but `{loser.id}` has "
                f"changed {override.what} since then. That change is lost."
            )
            remedy = f"Carry it over if it is to stay. Then write `amends: {loser.id}`."
            places = (override.older.name.place, override.newer.name.place)
            yield Diagnostic("lost-change", message, places, remedy, severity="warning")


def _choices_without_values(history: History) -> Iterator[Diagnostic]:
    """Where a parameter had a value for every choice of an index, until an amendment."""
    complete = set[tuple[str, str]]()
    for period in history.periods:
        for name, rule in period.program.rules.items():
            for position, index in enumerate(rule.indexes if "value" in rule.entry.fields else ()):
                given = {members[position] for members in rule.entry.values}
                absent = [each for each in period.program.indexes[index].type.choices if each not in given]
                if absent and (name, index) in complete:
                    message = (
                        f"From {period.start}, `{name}` has no value for {index} {listed(absent)}. "
                        "A run that needs one will be refused."
                    )
                    remedy = f'Give it one, or take the choice away with `repeals: ["{index}[{absent[0]}]"]`.'
                    yield Diagnostic(
                        "no-value", message, (rule.entry.name.place,), remedy, severity="warning"
                    )
                complete = complete - {(name, index)} if absent else complete | {(name, index)}
