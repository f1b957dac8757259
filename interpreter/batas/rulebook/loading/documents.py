"""A rule file's text, and the mappings and lists that it is loaded into."""

import codecs
import re
from pathlib import Path
from typing import Any

from batas.diagnostics import Place, RuleError
from batas.language.source import Text

MOST_BYTES = 1_000_000


class Map(dict[Any, Any]):
    """Its keys are `Text`."""

    place: Place = Place("")

    def key(self, name: str) -> Text:
        found: Text = next(key for key in self if key == name)
        return found


class Items(list[Any]):
    place: Place = Place("")


def read_text(path: Path) -> str:
    """The file's text, the same whichever editor saved it, and wherever it was pasted from."""
    try:
        with path.open("rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except OSError as error:
        message = f"The file cannot be read: {error.strerror}."
        raise RuleError.of(
            "file", message, Place(str(path)), remedy="Check its name and permissions."
        ) from None
    if len(raw) > MOST_BYTES:
        raise past_limit(f"{MOST_BYTES:,} bytes", Place(str(path)))
    text = re.sub(r"\r\n?", "\n", _decoded(raw)).replace("\xa0", " ")
    if marker := re.search(r"(?m)^<{7} .*", text):
        place = Place(str(path), text.count("\n", 0, marker.start()) + 1, text=marker[0])
        remedy = "Keep what should stand of both sides, and delete the lines of <<<<<<<, ======= and >>>>>>>."
        raise RuleError.of("syntax", "A merge has left a conflict in this file.", place, remedy=remedy)
    return text


def _decoded(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def value_text(value: Any) -> str:
    """A parameter's value as its file has it."""
    if isinstance(value, dict):
        return "; ".join(f"{key}: {value_text(inner)}" for key, inner in value.items())
    return ", ".join(map(value_text, value)) if isinstance(value, list) else str(value)


def past_limit(limit: str, place: Place) -> RuleError:
    return RuleError.of(
        "limit", f"The file goes past the limit of {limit}.", place, remedy="Make it smaller."
    )
