"""A parameter's values one by one: for each member of its indexes, or each row of its brackets."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from batas.rulebook.loading.documents import Map

FORMER = "former"
# The members that name one value. A parameter with a single value has it under none.
Members = tuple[str, ...]
_TARGET = re.compile(r"(.*?)\s*(?:\[(.*)\])?", re.DOTALL)


def split_target(text: str) -> tuple[str, Members]:
    """`name[a, b]` as its name and members."""
    found = _TARGET.fullmatch(text)
    assert found, "the pattern fits any text"
    return found[1], tuple(each.strip().strip('"') for each in found[2].split(",")) if found[2] else ()


def target_text(name: str, members: Members) -> str:
    return f"{name}[{', '.join(members)}]" if members else name


def values_key(fields: Mapping[Any, Any]) -> str:
    return "brackets" if "brackets" in fields else "value"


def values_in(fields: Mapping[Any, Any]) -> dict[Members, Any]:
    if isinstance(rows := fields.get("brackets"), Mapping):
        return {(bound,): row for bound, row in rows.items()}
    return dict(_leaves(fields.get("value", ""), ()))


def _leaves(value: Any, members: Members) -> Iterator[tuple[Members, Any]]:
    if not isinstance(value, Mapping):
        yield members, value
        return
    for member, inner in value.items():
        yield from _leaves(inner, (*members, member))


def formula_of(value: Any) -> Any:
    """A row of brackets may have a citation and a label beside its value."""
    return value.get("value", "") if isinstance(value, Mapping) else value


def nested(values: Mapping[Members, Any], like: Any) -> Any:
    """The reverse of `values_in`. The maps that it makes stand where `like` does."""
    if () in values:
        return values[()]
    found = Map()
    found.place = like.place
    for first in dict.fromkeys(members[0] for members in values):
        found[first] = nested({key[1:]: value for key, value in values.items() if key[0] == first}, like)
    return found


def uses_former(value: Any) -> bool:
    if isinstance(value, str):
        return bool(re.search(rf"(?<![\w.]){FORMER}\b", re.sub(r'"[^"]*"', "", value)))
    return any(map(uses_former, value.values() if isinstance(value, Mapping) else value))
