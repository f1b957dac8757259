"""Worked examples as staff write them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from batas.diagnostics import Place, RuleError
from batas.language.source import Text
from batas.language.times import DAY, HOUR, read_moment, write_moment
from batas.language.types import Kind
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import as_list
from batas.rulebook.loading.folders import Source
from batas.rulebook.loading.schema import validate
from batas.rulebook.loading.yaml_loader import load_document

EXAMPLE_FILE_SCHEMA = Path(__file__).parents[1] / "example-file.schema.json"
MOST_ROWS = 200_000
_RANGE = re.compile(r"(\d{4}-[\d\- :]+) to (\d{4}-[\d\- :]+?)(?: every (\d+) (min|h|days?))?")
_SECONDS = {"min": 60, "h": HOUR, "day": DAY, "days": DAY}


@dataclass(frozen=True)
class Example:
    regulation: str
    fields: Map
    is_shipped: bool = False
    # The instruments whose law it shows, if it says.
    written_for: tuple[Text, ...] = ()

    @property
    def asks_for_drafts(self) -> bool:
        return bool(self.get("drafts")) or self.get("include_drafts") == "true"

    @property
    def name(self) -> str:
        return str(self.fields["name"])

    @property
    def place(self) -> Place:
        return self.fields.place

    def get(self, key: Any, otherwise: Any = "") -> Any:
        return self.fields.get(key, otherwise)


@dataclass(frozen=True)
class GridRow:
    cells: dict[str, str]
    place: Place


def read_examples(source: Source) -> list[Example]:
    document = load_document(source.text, source.path)
    validate(document, EXAMPLE_FILE_SCHEMA)
    examples = [
        Example(source.folder, fields, source.shipped, tuple(as_list((document | fields).get("written_for"))))
        for fields in document["examples"]
    ]
    for example in examples:
        if bool(example.get("run")) == bool(example.get("evaluate")):
            raise RuleError.of(
                "example", "An example has `run` or `evaluate`.", example.place, remedy="Give just one."
            )
        if not any(example.get(key) for key in ("expect", "row_counts", "refused", "warns")):
            remedy = "Add `expect`, `row_counts`, `refused` or `warns`."
            raise RuleError.of(
                "example", "This example expects nothing, so it cannot fail.", example.place, remedy=remedy
            )
        wants_tables = (
            isinstance(example.get("expect"), dict) or example.get("row_counts") or example.get("warns")
        )
        wants_value = example.get("expect") and not isinstance(example.get("expect"), dict)
        if (wants_value if example.get("run") else wants_tables) or (
            example.get("refused") and (wants_tables or wants_value)
        ):
            remedy = "With `run`, expect tables; with `evaluate`, one value; with `refused`, nothing else."
            raise RuleError.of(
                "example", "This example expects something it cannot get.", example.place, remedy=remedy
            )
    return examples


def read_grid(text: Text) -> tuple[list[str], list[GridRow]]:
    """A header and rows, with cells between | signs or tabs.

    A cell can stand for many rows: `A; B` for each of them, `START to END every 5 min` for a range.
    """
    lines = [line for line in re.finditer(r"[^\n]+", text) if line[0].strip(" \t|-")]
    header, *body = (
        ([cell.strip() for cell in re.split(r"[|\t]", line[0])] for line in lines) if lines else [[]]
    )
    rows: list[GridRow] = []
    for cells, line in zip(body, lines[1:], strict=True):
        place = text.place_of(*line.span())
        if len(cells) != len(header) or len(set(header)) < len(header):
            message = f"This row has {len(cells)} cells, for {len(set(header))} different headers."
            raise RuleError.of("example", message, place, remedy="Put one | between each two cells.")
        for combination in product(*(_members(cell, place) for cell in cells)):
            rows.append(GridRow(dict(zip(header, combination, strict=True)), place))
            if len(rows) > MOST_ROWS:
                raise _too_many(place)
    return header, rows


def _too_many(place: Place) -> RuleError:
    return RuleError.of(
        "limit", f"A table in an example has at most {MOST_ROWS:,} rows.", place, remedy="Use fewer."
    )


def _members(cell: str, place: Place) -> Iterator[str]:
    for item in (item.strip() for item in cell.split(";")):
        if not (found := _RANGE.fullmatch(item)):
            yield item
            continue
        try:
            (kind, first), (other, last) = read_moment(found[1]), read_moment(found[2])
            seconds = int(found[3]) * _SECONDS[found[4]] if found[3] else 0
            step = seconds if kind is Kind.TIME else seconds // DAY if found[3] and kind is Kind.DATE else 1
            counts = range(first, last + 1, step)
            if kind is not other or last not in counts:
                raise ValueError(item)
        except ValueError:
            remedy = "Write it as `2026-06-01 00:05 to 2026-06-02 00:00 every 5 min`."
            raise RuleError.of(
                "example", f"`{item}` is not a range of whole steps.", place, remedy=remedy
            ) from None
        if len(counts) > MOST_ROWS:
            raise _too_many(place)
        yield from (write_moment(kind, count) for count in counts)
