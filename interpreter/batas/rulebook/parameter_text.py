"""What a parameter comes to, in words."""

from contextlib import suppress

from batas.language.types import TEMPORAL
from batas.language.wording import show_value
from batas.rulebook.constants import Constants, NotConstant, stated_values
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import Members, formula_of
from batas.rulebook.model import Program


def computed_text(entry: Entry, program: Program, members: Members) -> str:
    """Nothing for a value that depends on the row or the run."""
    rule = program.rules[entry.name]
    for stated in stated_values(rule) if rule.is_parameter else ():
        if stated.members == members:
            with suppress(NotConstant):
                formula = stated.formula
                if (value := Constants(program, stated.key(program)).of(formula)) is not None:
                    value = int(value) if formula.type.kind in TEMPORAL else value
                    return show_value(value, formula.type, rule.unit)
    return ""


def values_by_setter(entry: Entry, program: Program) -> dict[Entry, str]:
    """Each version that set some of its values, with those values."""
    found: dict[Entry, list[str]] = {}
    for members, value in entry.values.items():
        stated = formula_of(value)
        text = "" if isinstance(stated, list) else computed_text(entry, program, members)
        text = text or " ".join(value_text(stated).split())
        found.setdefault(entry.setter(members), []).append(f"{', '.join(members)}: " * bool(members) + text)
    return {setter: "; ".join(texts) for setter, texts in found.items()}
