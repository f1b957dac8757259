"""Telling whoever listens how far a long step has got."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

# Told what is being done, how many pieces are finished, and how many there are.
listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)


def reporting(items: Iterable[Item], label: str, count: int) -> Iterator[Item]:
    tell = listener.get() if count > 1 else None
    for done, item in enumerate(items, 1):
        if tell:
            tell(label, done, count)
        yield item
