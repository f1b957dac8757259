"""An instrument whose own text is not at hand, and which is taken to say what another one says."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from batas.diagnostics import Diagnostic, RuleError, suggest
from batas.language.source import Text
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import ASSUMED, REPLACEABLE, Entry, RuleFile, as_list

ASSUMABLE = (*REPLACEABLE, "readings")


def with_assumed(files: Sequence[RuleFile]) -> tuple[RuleFile, ...]:
    """As if each stated what it assumes. Those entries are marked, and cite the text that they come from."""
    found = {file.id: file for file in files}
    assuming = [file for file in files if file.get("assumes")]
    for file in assuming:
        model = _model(file, found)
        found[model.id] = _stating(
            model, ((entry, entry.fields) for entry in _corrected_before_they_moved(file))
        )
    models = dict(found)
    for file in assuming:
        assumes, own = file.get("assumes"), {(entry.section, entry.name) for entry in file.entries()}
        model = models[assumes["from"]]
        found[file.id] = _stating(
            models[file.id],
            (
                (entry, _marked(entry, model, assumes["because"]))
                for entry in _listed(model, assumes)
                if (entry.section, entry.name) not in own
            ),
        )
    return tuple(found.values())


def _listed(file: RuleFile, assumes: Map) -> list[Entry]:
    names = as_list(assumes["entries"])
    return [entry for entry in file.entries() if entry.section in ASSUMABLE and entry.name in names]


def _model(file: RuleFile, files: Mapping[str, RuleFile]) -> RuleFile:
    assumes = file.get("assumes")
    others = {id: other for id, other in files.items() if other.dates and id != file.id}
    if not (model := others.get(assumes["from"])):
        message, remedy = (
            f"There is no other instrument `{assumes['from']}`.",
            suggest(assumes["from"], others),
        )
        raise RuleError.of("unknown-name", message, assumes["from"].place, remedy=remedy)
    known = {entry.name for entry in model.entries() if entry.section in ASSUMABLE}
    if faults := [
        Diagnostic("unknown-name", f"`{model.id}` states no `{name}`.", (name.place,), suggest(name, known))
        for name in as_list(assumes["entries"])
        if name not in known
    ]:
        raise RuleError(*faults)
    return model


def _corrected_before_they_moved(file: RuleFile) -> list[Entry]:
    """A user's sealed copy can be older than the `assumes`. What it corrected moves with the text."""
    assumes = file.get("assumes")
    return [
        entry
        for entry in _listed(file, assumes)
        if entry.name.file != assumes["from"].file and not file.parts
    ]


def _marked(entry: Entry, model: RuleFile, because: Text) -> Map:
    fields = _copy(entry.fields)
    fields[Text(ASSUMED)] = because
    if cite := entry.get("cite"):
        fields["cite"] = Text.at(
            f"Assumed from {model.title}: {cite}", cite.file, cite.lines, cite.line, cite.column
        )
    return fields


def _stating(file: RuleFile, entries: Iterable[tuple[Entry, Map]]) -> RuleFile:
    document, borrowed = _copy(file.document), dict(file.borrowed)
    local = dict.fromkeys(file.borrowed_local)
    for entry, fields in entries:
        section = document[Text(entry.section)] = _copy(document.get(entry.section, Map()))
        section[entry.header] = fields
        borrowed[entry.name.file] = entry.file
        local |= dict.fromkeys(entry.local)
    return replace(file, document=document, borrowed=borrowed, borrowed_local=tuple(local))


def _copy(fields: Map) -> Map:
    found = Map(fields)
    found.place = fields.place
    return found
