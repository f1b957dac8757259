"""Validation against a JSON Schema, with messages for people who edit YAML."""

import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from batas.diagnostics import Diagnostic, Place, RuleError, suggest
from batas.rulebook.loading.documents import Map

if TYPE_CHECKING:
    from jsonschema import ValidationError

FORMAT = "1"
RULE_FILE_SCHEMA = Path(__file__).parents[1] / "rule-file.schema.json"
_SHAPES = {"object": "a set of `key: value` lines", "array": "a list"}


@cache
def _schema(path: Path) -> dict[str, Any]:
    return dict(json.loads(path.read_text(encoding="utf-8")))


def validate(document: Map, schema_path: Path = RULE_FILE_SCHEMA) -> None:
    from jsonschema import Draft7Validator

    found = document.get("format", FORMAT)
    if found != FORMAT:
        message = f"This file is in format {found}; this version of batas reads format {FORMAT}."
        raise RuleError.of("format", message, found.place, remedy="Upgrade batas, or correct the number.")
    schema = _schema(schema_path)
    errors = Draft7Validator(schema).iter_errors(document)
    faults = {fault: None for error in errors for fault in _faults(error, document, schema)}
    if faults:
        raise RuleError(*faults)


def _faults(error: "ValidationError", document: Map, root: dict[str, Any]) -> Iterator[Diagnostic]:
    value: Any = error.instance
    schema: Any = error.schema
    owner, place = _owner(error, document)
    if error.validator == "additionalProperties":
        for key in (key for key in value if key not in schema["properties"]):
            yield Diagnostic(
                "schema", f"`{key}` is not a key of {owner}.", (key.place,), _advice(key, value, schema, root)
            )
    elif error.validator == "required":
        for key in (key for key in schema["required"] if key not in value):
            remedy = f"Add `{key}:`. {schema['properties'][key].get('description', '')}"
            yield Diagnostic("schema", f"{owner.capitalize()} has no `{key}`.", (place,), remedy.strip())
    elif error.validator == "type":
        shape = _SHAPES.get(str(error.validator_value), "a single value")
        remedy = "Check the indentation, and put quotes around text that starts with [ or {."
        yield Diagnostic("schema", f"{owner.capitalize()} must be {shape}.", (place,), remedy)
    elif value == "" and re.search(r":\s+#", place.text):
        message = f"{owner.capitalize()} is empty, since all from `#` on is a comment."
        yield Diagnostic("schema", message, (place,), "Put quotes around the text.")
    elif value == "":
        yield Diagnostic(
            "schema", f"{owner.capitalize()} is empty.", (place,), "Fill it in, or remove the line."
        )
    else:
        choices = [choice for choice in schema.get("enum", ()) if isinstance(choice, str)]
        remedy = suggest(str(value), choices) if choices else schema.get("description", "")
        yield Diagnostic("schema", f"{owner.capitalize()} cannot be `{value}`.", (value.place,), remedy)


def _owner(error: "ValidationError", document: Map) -> tuple[str, Place]:
    owner, place = "the file", document.place
    holder: Any = document
    for step in error.absolute_path:
        if isinstance(holder, Map):
            owner, place = f"`{step}`", holder.key(str(step)).place
        else:
            owner, place = f"an item of {owner}", holder[step].place
        holder = holder[step]
    return owner, place


def _advice(key: str, siblings: Map, schema: dict[str, Any], root: dict[str, Any]) -> str:
    if key[:1].isdigit() or siblings[key] == "":
        return "Inside { }, a comma starts a new key: write numbers without commas, and quote such text."
    if homes := list(dict.fromkeys(_homes(key, root, "the top of the file, with no indent"))):
        return f"It is at the wrong depth: it belongs {' or '.join(f'at {home}' for home in homes[:3])}."
    return suggest(key, schema["properties"])


def _homes(key: str, schema: Any, here: str) -> Iterator[str]:
    if not isinstance(schema, dict):
        return
    if key in schema.get("properties", {}):
        yield here
    for name, inner in schema.get("properties", {}).items():
        yield from _homes(key, inner, f"the level under `{name}`")
    yield from _homes(key, schema.get("then"), here)
    for below in ("additionalProperties", "items"):
        yield from _homes(
            key, schema.get(below), here.replace("the level under", "the level of each entry in")
        )
