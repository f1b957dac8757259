"""Which instrument a value is put down to, where several have a hand in one entry."""

from batas.explaining.tracing import Tracer
from batas.operations.context import Step
from batas.rulebook.approval.local_files import label_of, tag
from batas.rulebook.history import History
from batas.rulebook.loading.files import Entry, dates_of
from batas.rulebook.loading.members import uses_former
from batas.rulebook.model import Rule


def version_text(entry: Entry) -> str:
    """Its instrument's title, from when that applies, and whether it is the user's own."""
    file, local = entry.origin, tag(label_of(entry.local))
    if not file.dates:
        return file.title + local
    corrected = f", correcting {file.instrument.title}" * file.is_correction
    provisional = " (provisional)" * bool(dates_of(file).provisional)
    draft = "a draft " * file.is_draft
    return f"{file.title}{corrected}, {draft}from {dates_of(file).effective}{provisional}{local}"


def member_behind(trail: Tracer, step: Step, rule: Rule) -> tuple[Entry, Step | None]:
    """The version that set a parameter for the step's member; and its value, if that uses `former`."""
    entry = rule.entry
    steps = trail.sources(step).steps if entry.former and rule.is_parameter and rule.indexes else []
    while steps:
        at = steps[-1]
        if (members := entry.members_of(at.node.span.source)) is not None:
            return entry.setter(members), at if uses_former(at.node.span.source) else None
        steps = trail.sources(at).steps[1:] if at.node.op == "if" else []
    return entry, None


def former_entry(history: History, step: Step) -> Entry:
    """The version for which a `former` stands."""
    name = step.node.value.span.source
    entries = history.periods[step.basis.period].law.entries
    entry = entries.get(("parameters", name)) or entries["rules", name]
    while entry.former and (entry.name.file, entry.name.line) != (name.file, name.line):
        entry = entry.former
    return entry
