"""What `repeals` takes away: an entry, one member or choice, or an output or its column."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from batas.diagnostics import RuleError, suggest
from batas.language.source import Text
from batas.rulebook.loading.documents import Items, Map
from batas.rulebook.loading.files import DATED_SECTIONS, Entry, RuleFile, as_list, name_in
from batas.rulebook.loading.members import Members, nested, split_target, values_key

Entries = dict[tuple[str, str], Entry]


def repeal(entries: Entries, target: Text, file: RuleFile, instruments: Collection[str]) -> None:
    name, members = split_target(target)
    calculation, _, output = name.partition(".")
    if members and ("parameters", name) in entries:
        entries["parameters", name] = _without_member(entries["parameters", name], members, target, file)
    elif len(members) == 1 and ("indexes", name) in entries:
        entries["indexes", name] = _without_choice(entries["indexes", name], members[0], target)
    elif output and not members and ("calculations", calculation) in entries:
        key = ("calculations", calculation)
        entries[key] = _without_output(entries[key], *output.partition(".")[::2], target)
    elif found := [key for key in entries if key[0] in DATED_SECTIONS and key[1] == target]:
        for key in found:
            del entries[key]
    elif target in instruments:
        message = f"`{target}` is an instrument, and `repeals` names parameters, rules, checks and outputs."
        remedy = f"To undo it, write `sets_aside: [{target}]`. To end the regulation, use `expires`."
        raise RuleError.of("unknown-name", message, target.place, remedy=remedy)
    elif sections := [section for section, each in entries if each == name]:
        message = f"`{name}` is one of the {sections[0]}, and cannot be repealed in this way."
        remedy = "Name a parameter, rule or check; `parameter[member]`; or `calculation.output.column`."
        raise RuleError.of("unknown-name", message, target.place, remedy=remedy)
    else:
        sections = ["calculations"] if output else list(DATED_SECTIONS)
        raise _absent(target, calculation, [each for section, each in entries if section in sections])


def _absent(target: Text, name: str, known: Collection[str]) -> RuleError:
    message = f"`{target}` is not in force, so it cannot be repealed."
    return RuleError.of(
        "unknown-name",
        message,
        target.place,
        remedy=suggest(name, known, "Remove it." * (len(known) not in range(1, 9))),
    )


def _last(target: Text, remedy: str) -> RuleError:
    return RuleError.of("changed-shape", f"Without `{target}`, none is left.", target.place, remedy=remedy)


def _with(fields: Map, key: str, value: Any) -> Map:
    """A copy with another value under one key, or without that key."""
    found = Map(
        {each: value if each == key else fields[each] for each in fields if value is not None or each != key}
    )
    found.place = fields.place
    return found


def _without_member(entry: Entry, members: Members, target: Text, file: RuleFile) -> Entry:
    kept = {key: value for key, value in entry.values.items() if key[: len(members)] != members}
    if len(kept) == len(entry.values):
        raise _absent(target, ", ".join(members), [", ".join(key) for key in entry.values])
    if not kept and entry.name not in map(name_in, file.get("parameters", ())):
        raise _last(target, f"Repeal `{entry.name}` itself.")
    key = values_key(entry.fields)
    fields = _with(_with(entry.fields, key, nested(kept, entry.get(key))), "cite", file.get("instrument"))
    return replace(entry, name=name_in(target), fields=fields, origin=file, former=entry)


def _without_choice(entry: Entry, choice: str, target: Text) -> Entry:
    if choice not in (choices := as_list(entry.get("choices"))):
        raise _absent(target, choice, choices)
    if not (kept := Items(each for each in choices if each != choice)):
        raise _last(target, "Add the choices that replace it first.")
    return replace(entry, fields=_with(entry.fields, "choices", kept))


def _without_output(entry: Entry, name: str, column: str, target: Text) -> Entry:
    outputs = entry.get("outputs", Map())
    headers = {str(name_in(header)): header for header in outputs}
    if name not in headers:
        raise _absent(target, name, headers)
    output, rest = outputs[headers[name]], None
    if column:
        if column not in (columns := output.get("columns", Map())):
            raise _absent(target, column, columns)
        rest = _with(output, "columns", _with(columns, column, None))
    return replace(entry, fields=_with(entry.fields, "outputs", _with(outputs, headers[name], rest)))
