"""Where the values of a version come from, if not all from its own text."""

from collections.abc import Iterator
from contextlib import suppress

from batas.diagnostics import Error
from batas.language.wording import show_value
from batas.rulebook.history import History, Period
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import FORMER, Members, formula_of, uses_former


def lineage(history: History, period: Period, entry: Entry) -> tuple[str, ...]:
    """In sentences: which members are inherited and from whom, and what `former` stands for."""
    inherited: dict[Entry, list[str]] = {}
    for members in entry.values:
        if (setter := entry.setter(members)) is not entry:
            inherited.setdefault(setter, []).append(", ".join(members))
    kept = [f"{'; '.join(members)}: as set by {_source(setter)}." for setter, members in inherited.items()]
    return (*kept, *formers(history, period, entry))


def _source(entry: Entry) -> str:
    return f"{entry.origin.title} ({entry.origin.id}), {entry.get('cite')}"


def _stated(entry: Entry, members: Members) -> object:
    if entry.values:
        return formula_of(entry.values.get(members, ""))
    return entry.get("formula") or entry.get("cases")


def formers(history: History, period: Period, entry: Entry) -> Iterator[str]:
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
            lead = f"{', '.join(members)}: " * bool(members) + _result(history, period, entry, members)
            yield f"{lead}`{FORMER}` is {f'; where `{FORMER}` is '.join(steps)}."


def _result(history: History, period: Period, entry: Entry, members: Members) -> str:
    # Only a value to be worked out needs Polars.
    from batas.execution.plain_values import evaluate_plain

    # One that depends on the row or the run has no value to show.
    with suppress(Error):
        if "value" in entry.fields:
            given = dict(zip(period.program.rules[entry.name].indexes, members, strict=True))
            value, formula = evaluate_plain(history, str(entry.name), given, period.start, None)
            return f"It comes to {show_value(value, formula.node.type, formula.unit)}. "
    return ""
