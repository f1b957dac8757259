"""What a parameter, rule or check states, as text, in whichever form its file has it."""

from typing import Any

from batas.language.source import Text
from batas.rulebook.loading.documents import Map, value_text
from batas.rulebook.loading.files import Entry
from batas.rulebook.model import Program

# The keys that `body_text` writes, beside `value`, `formula` and `require`.
BODY_KEYS = ("cases", "order", "brackets", "starts_when", "ends_when", "when_both", "terms")


def body_text(entry: Entry, program: Program) -> str:
    """On one line. `program` is that of a period in which the entry stands."""
    return "; ".join(body_lines(entry, program))


def body_lines(entry: Entry, program: Program) -> list[str]:
    """A line for each case, bracket and term."""
    if entry.get("cases"):
        lines = [_case(row) for row in entry.get("cases")]
        lines[0] = "the first that holds: " * bool(entry.get("order")) + lines[0]
    elif entry.get("brackets"):
        lines = [f"{key}: {_noted(row, 'value')}" for key, row in standing_brackets(entry, program).items()]
    elif entry.get("starts_when"):
        lines = [latch_text(entry, entry.get("starts_when"), entry.get("ends_when"))]
    else:
        lines = [value_text(entry.get("value") or entry.get("formula") or entry.get("require"))]
    lines += [f"where {name} = {_noted(term, 'formula')}" for name, term in entry.get("terms", {}).items()]
    return [" ".join(line.split()) for line in lines]


def latch_text(entry: Entry, starts: str, ends: str) -> str:
    return f"starts when {starts}; ends when {ends}; if both hold, it {entry.get('when_both', 'starts')}"


def standing_brackets(entry: Entry, program: Program) -> dict[Text, Any]:
    """The rows as written, from the lowest up."""
    rows = {" ".join(key.split()): (key, row) for key, row in entry.get("brackets").items()}
    return dict(rows[bracket.written] for bracket in program.rules[entry.name].formula.value)


def _case(row: Map) -> str:
    if "otherwise" in row:
        return f"otherwise {_noted(row, 'otherwise')}"
    return f"when {row['when']} then {_noted(row, 'then')}"


def _noted(stated: Any, key: str) -> str:
    if not isinstance(stated, Map):
        return str(stated)
    notes = ", ".join(stated[note] for note in ("label", "cite") if note in stated)
    return str(stated[key]) + f" [{notes}]" * bool(notes)
