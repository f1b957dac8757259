"""A user's sealed copy of a shipped file, carried over to a later revision of that file."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from batas.diagnostics import Diagnostic
from batas.language.source import Text
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import REPLACEABLE, SECTIONS, WORDING_KEYS

# A key, and what stands under it.
_Item = tuple[Text, Any] | None


def carried_over(replaced: Map, own: Map, shipped: Map) -> tuple[Map, tuple[Diagnostic, ...]]:
    """What is shipped now, but for where the copy differs from the revision that it replaced.

    With it, a warning for each place where both have changed.
    """
    notes: list[Diagnostic] = []
    return _carried(replaced, own, shipped, (), notes), tuple(notes)


def overruled_by(correction: Map, replaced: Map, own: Map) -> Iterator[Diagnostic]:
    """A shipped correction is laid over the copy, as over the file that it replaced."""
    for section in REPLACEABLE:
        then, mine, theirs = (
            {_identity(key, (section,)): (key, entry) for key, entry in side.get(section, {}).items()}
            for side in (replaced, own, correction)
        )
        for name in (name for name in theirs if _plain(then.get(name)) != _plain(mine.get(name))):
            message = f"A shipped correction sets `{name}`, over what your sealed copy has."
            remedy = "Compare the two. If yours is to stand, write a correction of the shipped one."
            places = tuple(side[name][0].place for side in (theirs, mine) if name in side)
            yield Diagnostic("corrected-twice", message, places, remedy, severity="warning")


def _carried(replaced: Map, own: Map, shipped: Map, path: tuple[str, ...], notes: list[Diagnostic]) -> Map:
    found = Map()
    found.place = own.place
    sides = [{_identity(key, path): (key, side[key]) for key in side} for side in (replaced, own, shipped)]
    for name in sides[2] | sides[1]:
        then, mine, now = (side.get(name) for side in sides)
        if _plain(mine) in (_plain(then), _plain(now)):
            kept = now
        elif _plain(now) == _plain(then):
            kept = mine
        elif then and mine and not now and _is_reworded((*path, name), then[1], mine[1]):
            kept = None
        elif mine and not now and not path and name in SECTIONS:
            kept = mine[0], _carried(then[1] if then else Map(), mine[1], Map(), (name,), notes)
        elif mine and now and _is_divisible((*path, name), then, mine, now):
            inner = _carried(then[1] if then else Map(), mine[1], now[1], (*path, name), notes)
            kept = now[0], inner
        else:
            kept = mine
            notes.append(_overruled(".".join((*path[1:], name)), mine, now))
        if kept:
            found[kept[0]] = kept[1]
    return found


def _identity(key: str, path: tuple[str, ...]) -> str:
    """An entry is the same one whatever its indexes or arguments."""
    return re.split(r"\s*[\[(]", key)[0] if len(path) == 1 else key


def _plain(value: Any) -> object:
    if isinstance(value, Mapping):
        return {_plain(key): _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return value and " ".join(value.split())


def _is_divisible(path: tuple[str, ...], then: _Item, mine: tuple[Text, Any], now: tuple[Text, Any]) -> bool:
    """A corrected formula keeps the rest of its entry, and a corrected date all its terms."""
    sides = [side for side in (then, mine, now) if side]
    if path == ("effective",) or not all(isinstance(side[1], Map) for side in sides):
        return False
    if _plain(mine[0]) != _plain((then or now)[0]):
        return False
    if len(path) != 2 or path[0] not in REPLACEABLE:
        return True
    return bool(then) and all(
        key in WORDING_KEYS or all(isinstance(side[1].get(key), Map) for side in sides)
        for key in _differing(sides[0][1], mine[1])
    )


def _is_reworded(path: tuple[str, ...], then: Any, mine: Any) -> bool:
    return len(path) == 2 and path[0] in REPLACEABLE and set(_differing(then, mine)) <= set(WORDING_KEYS)


def _differing(one: Map, other: Map) -> Iterator[str]:
    return (key for key in one | other if _plain(one.get(key)) != _plain(other.get(key)))


def _overruled(name: str, mine: _Item, now: _Item) -> Diagnostic:
    message = f"The shipped `{name}` has changed since you sealed your correction of it. Yours still applies."
    remedy = "Compare the two. Then bring your copy up to date, and seal it with `batas seal --correct`."
    places = tuple(side[0].place for side in (now, mine) if side)
    return Diagnostic("corrected-twice", message, places, remedy, severity="warning")
