"""Where the values of a version come from, if not all from its own text."""

from collections.abc import Iterator
from contextlib import suppress

from batas.language.types import TEMPORAL
from batas.language.wording import show_value
from batas.rulebook.constants import Constants, NotConstant, stated_values
from batas.rulebook.history import Period
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import FORMER, Members, formula_of, uses_former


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
    """Nothing for one that depends on the row or the run."""
    program = period.program
    rule = program.rules[entry.name]
    for stated in stated_values(rule) if rule.is_parameter else ():
        if stated.members == members:
            with suppress(NotConstant):
                formula = stated.formula
                if (value := Constants(program, stated.key(program)).of(formula)) is not None:
                    value = int(value) if formula.type.kind in TEMPORAL else value
                    return f"It comes to {show_value(value, formula.type, rule.unit)}. "
    return ""
