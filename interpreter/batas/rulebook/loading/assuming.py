"""An instrument whose own text is not at hand, and which is taken to say what another one says."""

from collections.abc import Sequence
from dataclasses import replace

from batas.diagnostics import Diagnostic, RuleError, suggest
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import ASSUMED, REPLACEABLE, RuleFile, as_list

ASSUMABLE = (*REPLACEABLE, "readings")


def with_assumed(file: RuleFile, files: Sequence[RuleFile]) -> RuleFile:
    """As if it stated those entries itself. Each is marked with the id of the instrument that does."""
    if not (assumes := file.get("assumes")):
        return file
    others = {other.id: other for other in files if other.dates and other is not file}
    if not (model := others.get(assumes["from"])):
        message = f"There is no other instrument `{assumes['from']}`."
        raise RuleError.of(
            "unknown-name", message, assumes["from"].place, remedy=suggest(assumes["from"], others)
        )
    offered = [entry for entry in model.entries() if entry.section in ASSUMABLE]
    names = as_list(assumes["entries"])
    known = {entry.name for entry in offered}
    if faults := [
        Diagnostic("unknown-name", f"`{model.id}` states no `{name}`.", (name.place,), suggest(name, known))
        for name in names
        if name not in known
    ]:
        raise RuleError(*faults)
    own, document = {(entry.section, entry.name) for entry in file.entries()}, _copy(file.document)
    for entry in offered:
        if entry.name in names and (entry.section, entry.name) not in own:
            section = document[entry.section] = _copy(document.get(entry.section, Map()))
            section[entry.header] = _copy(entry.fields)
            section[entry.header][ASSUMED] = assumes["from"]
    return replace(file, document=document)


def _copy(fields: Map) -> Map:
    found = Map(fields)
    found.place = fields.place
    return found
