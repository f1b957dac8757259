"""Text that remembers where in a file it was written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from batas.diagnostics import Place


class Text(str):
    """A scalar of a rule file. `line` and `column` count from 0."""

    file: str = ""
    lines: Sequence[str] = ()
    line: int = 0
    column: int = 0

    @classmethod
    def at(cls, value: str, file: str, lines: Sequence[str], line: int, column: int) -> "Text":
        text = cls(value)
        text.file, text.lines, text.line, text.column = file, lines, line, column
        return text

    @classmethod
    def loose(cls, value: str, label: str) -> "Text":
        """Text that came from no file."""
        return cls.at(value, label, value.split("\n"), 0, 0)

    @property
    def place(self) -> Place:
        return self.place_of(0, len(self))

    def place_of(self, start: int, end: int) -> Place:
        # YAML folds and indents white space, so only the other characters can be counted.
        before = len("".join(self[:start].split())) - (start >= len(self.rstrip()) > 0)
        line, column = next(islice(self._visible(), before, None), (self.line, self.column))
        shown = self.lines[line] if line < len(self.lines) else ""
        return Place(self.file, line + 1, column + 1, max(1, end - start), shown)

    def part(self, start: int, end: int) -> "Text":
        place = self.place_of(start, end)
        return Text.at(self[start:end], self.file, self.lines, place.line - 1, place.column - 1)

    def _visible(self) -> Iterator[tuple[int, int]]:
        for line in range(self.line, len(self.lines) if self else 0):
            for column, character in enumerate(self.lines[line]):
                if (line, column) >= (self.line, self.column) and not character.isspace():
                    yield line, column


@dataclass(frozen=True)
class Span:
    """A stretch of a formula."""

    source: Text
    start: int
    end: int

    @classmethod
    def whole(cls, source: Text) -> "Span":
        return cls(source, 0, len(source))

    @property
    def place(self) -> Place:
        return self.source.place_of(self.start, self.end)

    def __str__(self) -> str:
        return " ".join(self.source[self.start : self.end].split())
