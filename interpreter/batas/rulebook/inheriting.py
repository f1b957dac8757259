"""The values that a new version of a parameter states, laid over those that it inherits."""

import re
from collections.abc import Collection
from copy import copy
from dataclasses import replace
from typing import Any

from batas.language.source import Text
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import Members, nested, split_target, uses_former, values_key

# What holds for all the values, and so stays for as long as any of them does.
_SHARED = ("unit", "inferred")


def with_members(entry: Entry, older: Entry, numbered: Collection[str]) -> Entry:
    """`numbered` names the indexes of whole numbers, in which `07` and `7` are one member."""
    key, (_, indexes), (_, order) = (
        values_key(entry.fields),
        split_target(entry.header),
        split_target(older.header),
    )
    # Each is made its own text, so that it can be told from an equal one that is inherited or aliased.
    own = {members: _apart(value) for members, value in entry.values.items()}
    if key != values_key(older.fields) or sorted(indexes) != sorted(order) or not older.values:
        return entry
    if isinstance(own.get(()), Text) and uses_former(own[()]) and not entry.get("type"):
        own = {members: _apart(own[()]) for members in older.values}
        indexes = order
    if not own or len({len(members) for members in (*own, *older.values)}) > 1:
        return entry
    if key == "value" and indexes != order:
        if len(next(iter(own))) != len(order):
            return entry
        own = {tuple(members[indexes.index(index)] for index in order): own[members] for members in own}

    def identity(members: Members) -> Members:
        return tuple(
            re.sub(r"^0+(?=\d)", "", member) if index in numbered else " ".join(member.split())
            for member, index in zip(members, (*order, *members), strict=False)
        )

    spellings = {identity(members): members for members in older.values}
    values = older.values | {spellings.get(identity(members), members): own[members] for members in own}
    if key == "brackets":
        values = {members: _with_label(row, older.values.get(members)) for members, row in values.items()}
    fields = copy(entry.fields)
    fields[key] = nested(values, entry.get(key))
    if len(own) < len(values) or uses_former(list(own.values())):
        fields.update(
            {name: value for name, value in older.fields.items() if name in _SHARED and name not in fields}
        )
    return replace(entry, header=entry.header if indexes == order else older.header, fields=fields)


def _with_label(row: Any, earlier: Any) -> Any:
    """A bracket keeps its label, which formulas and outputs may rest on."""
    if not isinstance(earlier, Map) or "label" not in earlier or row is earlier:
        return row
    found = Map({"label": earlier["label"], **(row if isinstance(row, Map) else {"value": row})})
    found.place = row.place
    return found


def _apart(value: Any) -> Any:
    found = copy(value)
    if isinstance(value, Map) and "value" in value:
        found["value"] = copy(value["value"])
    return found
