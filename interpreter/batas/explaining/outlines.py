"""An explanation as text: all of it, some levels of it, or as much as fits a screen."""

from collections import deque
from collections.abc import Container, Iterator
from textwrap import shorten
from typing import TYPE_CHECKING

from batas.diagnostics import UsageError
from batas.terminal import WIDTH

if TYPE_CHECKING:
    from batas.explaining.explanation import Explanation

SCREEN_ROWS = 36
REPEATED = "As above."
_LONGEST_DETAIL = 2 * WIDTH - 30
# A step's positions among its parent's parts, from 1.
Trail = tuple[int, ...]


def _steps(part: "Explanation", trail: Trail = ()) -> Iterator[tuple[Trail, "Explanation"]]:
    yield trail, part
    for position, inner in enumerate(part.parts, 1):
        yield from _steps(inner, (*trail, position))


def _number(trail: Trail) -> str:
    return ".".join(map(str, trail))


def _details(part: "Explanation") -> list[str]:
    formulas = (
        f"= {text}" for text in dict.fromkeys((part.formula, part.working)) if text and text != part.value
    )
    authority = "; ".join(filter(None, (part.cite, part.version)))
    return list(filter(None, (part.means, *formulas, part.note, authority)))


class Outline:
    """A step that is open shows its details and its parts. Any other takes a line, and gives its number."""

    def __init__(self, whole: "Explanation") -> None:
        self._steps = dict(_steps(whole))
        self._firsts = {
            (part.name.partition(" (")[0], part.key, part.value): trail
            for trail, part in reversed(self._steps.items())
            if part.note != REPEATED
        }

    def whole(self) -> list[str]:
        return list(self._lines((), self._steps, is_whole=True))

    def some(self, step: str, depth: int | None) -> list[str]:
        """From one step down: so many levels, or else the nearest steps that fit a screen."""
        top = next((trail for trail in self._steps if _number(trail) == step.strip(" .")), None)
        if top is None:
            remedy = "Give a number that the explanation shows, such as 1.2."
            raise UsageError.of("usage", f"The explanation has no step `{step}`.", remedy=remedy)
        if depth is not None:
            return list(self._lines(top, {trail for trail in self._steps if len(trail) - len(top) < depth}))
        if not top and _rows(whole := self.whole()) <= SCREEN_ROWS:
            return whole
        opened, pending = set[Trail](), deque([top])
        while pending:
            trail = pending.popleft()
            if trail == top or _rows(self._lines(top, {*opened, trail}, is_short=True)) <= SCREEN_ROWS:
                opened.add(trail)
                pending += ((*trail, at) for at in range(1, len(self._steps[trail].parts) + 1))
        return list(self._lines(top, opened, is_short=True))

    def _lines(
        self,
        trail: Trail,
        opened: Container[Trail],
        first: str = "",
        rest: str = "",
        is_whole: bool = False,
        is_short: bool = False,
    ) -> Iterator[str]:
        part = self._steps[trail]
        is_known = is_short and first and part.key == self._steps[trail[:-1]].key
        source = f"  ({part.place})" if part.kind == "input" and part.place else ""
        key = f" [{part.key}]" if part.key and not is_known else ""
        head = f"{first}{part.name}{key} = {part.value}{source}"
        if (
            part.note == REPEATED
            and not is_whole
            and (same := self._firsts.get((part.name, part.key, part.value)))
        ):
            yield f"{head}  [as step {_number(same)}]"
            return
        details = _details(part)
        if trail not in opened:
            yield head + f"  [step {_number(trail)}]" * bool(details or part.parts)
            return
        yield head
        for detail in details:
            # Authority comes last, and says whether a file is the user's own.
            is_cut = is_short and first and detail is not details[-1]
            detail = shorten(detail, _LONGEST_DETAIL, placeholder=" …") if is_cut else detail
            yield f"{rest}{'│ ' if part.parts else '  '}  {detail}"
        for at in range(1, len(part.parts) + 1):
            branch, stem = ("└─ ", "   ") if at == len(part.parts) else ("├─ ", "│  ")
            yield from self._lines((*trail, at), opened, rest + branch, rest + stem, is_whole, is_short)


def _rows(lines: "Iterator[str] | list[str]") -> int:
    return sum(-(-len(line) // WIDTH) for line in lines)
