"""YAML as rule files need it: scalars stay text, keys are unique, and everything knows its line."""

from collections.abc import Iterator
from typing import Any

import yaml

from batas.diagnostics import Place, RuleError
from batas.language.source import Text
from batas.rulebook.loading.documents import Items, Map, past_limit

MOST_NESTING = 20
MOST_ALIASES = 100
MOST_VALUES = 100_000

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def load_document(text: str, file: str) -> Map:
    builder = _DocumentBuilder(text, file)
    try:
        found = list(builder.documents())
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = builder.place(mark) if mark else Place(file)
        remedy = (
            "Indent with spaces, and put quotes around text that holds `: ` or ` #` or starts with a sign."
        )
        problem = getattr(error, "problem", None) or "it holds a character that text files do not"
        raise RuleError.of("yaml", f"This is not valid YAML: {problem}.", place, remedy=remedy) from None
    if builder.repeats:
        raise RuleError(*(fault for repeat in builder.repeats for fault in repeat.diagnostics))
    if len(found) != 1 or not isinstance(found[0], Map):
        message = "A rule file is one set of `key: value` lines."
        raise RuleError.of("yaml", message, Place(file, 1), remedy="Start the file with `format: 1`.")
    return found[0]


class _DocumentBuilder:
    def __init__(self, text: str, file: str) -> None:
        self.file, self.lines = file, tuple(text.split("\n"))
        self.events: Iterator[Any] = yaml.parse(text, Loader=_Loader)
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = self.aliases = 0
        self.repeats: list[RuleError] = []

    def place(self, mark: Any) -> Place:
        line = min(mark.line, len(self.lines) - 1)
        return Place(self.file, line + 1, mark.column + 1, text=self.lines[line])

    def documents(self) -> Iterator[Any]:
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                yield self._value(event, 0)

    def _value(self, event: Any, depth: int) -> Any:
        before = self.values
        self.values += 1
        if depth > MOST_NESTING:
            raise past_limit(f"{MOST_NESTING} levels of nesting", self.place(event.start_mark))
        if isinstance(event, yaml.AliasEvent):
            value = self._alias(event)
        elif event.tag:
            message = f"`{event.tag}` is a YAML tag, which rule files do not use."
            raise RuleError.of(
                "yaml", message, self.place(event.start_mark), remedy="Remove it, or quote it."
            )
        elif isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event)
        else:
            value = self._collection(event, depth)
        if self.values > MOST_VALUES:
            raise past_limit(f"{MOST_VALUES:,} values, aliases included", self.place(event.start_mark))
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = (value, self.values - before)
        return value

    def _alias(self, event: Any) -> Any:
        self.aliases += 1
        if self.aliases > MOST_ALIASES:
            raise past_limit(f"{MOST_ALIASES} aliases", self.place(event.start_mark))
        if event.anchor not in self.anchors:
            message = f"`*{event.anchor}` refers to nothing above it."
            raise RuleError.of("yaml", message, self.place(event.start_mark), remedy="Write the value out.")
        value, size = self.anchors[event.anchor]
        self.values += size
        return value

    def _scalar(self, event: Any) -> Text:
        line, column = event.start_mark.line, event.start_mark.column
        if event.style in ("|", ">"):
            line, column = line + 1, 0
        elif event.style:
            column += 1
        return Text.at(event.value.strip(), self.file, self.lines, line, column)

    def _collection(self, start: Any, depth: int) -> Map | Items:
        items = Items()
        items.place = self.place(start.start_mark)
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            items.append(self._value(event, depth + 1))
        if isinstance(start, yaml.SequenceStartEvent):
            return items
        mapping = Map()
        mapping.place = items.place
        for key, value in zip(items[::2], items[1::2], strict=True):
            if not isinstance(key, Text):
                raise RuleError.of(
                    "yaml", "A key must be plain text.", key.place, remedy="Put quotes around it."
                )
            if key in mapping and len(self.repeats) < 20:
                places = (mapping.key(key).place, key.place)
                self.repeats.append(
                    RuleError.of("repeated", f"`{key}` is given twice.", *places, remedy="Keep one.")
                )
            mapping[key] = value
        return mapping
