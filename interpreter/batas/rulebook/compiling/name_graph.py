"""Which names each entry mentions, as far as can be told before any is checked."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from batas.diagnostics import RuleError
from batas.language.parser import parse
from batas.language.source import Text
from batas.rulebook.compiling.circles import reachable
from batas.rulebook.loading.files import Entry
from batas.rulebook.loading.members import FORMER

_NOT_FORMULAS = ("cite", "means", "symbol", "inferred", "label", "unit", "places", "order", "type")


class NameGraph:
    def __init__(self, entries: Mapping[str, Entry]) -> None:
        self._entries, self._mentions = entries, dict[str, set[str]]()

    def _mentioned(self, name: str) -> set[str]:
        if name not in self._mentions:
            entry, names = self._entries.get(name), set[str]()
            while entry:
                names |= (own := set(_names_in(entry.fields)))
                entry = entry.replaced if FORMER in own else None
            self._mentions[name] = names
        return self._mentions[name]

    def is_circular(self, name: str) -> bool:
        return name in reachable(name, self._mentioned)

    def could_carry(self, name: str) -> bool:
        return "previous" in reachable(name, self._mentioned)


def _names_in(stated: object) -> Iterator[str]:
    if isinstance(stated, Text):
        with suppress(RuleError):
            yield from (node.value for node in parse(stated).walk() if node.op in ("name", "call"))
    elif isinstance(stated, dict):
        yield from (
            name for key, each in stated.items() if key not in _NOT_FORMULAS for name in _names_in(each)
        )
    elif isinstance(stated, list):
        yield from (name for each in stated for name in _names_in(each))
