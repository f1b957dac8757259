"""Seals: the record, beside a folder's rule files, of each text that has been declared final."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from batas.diagnostics import Place, RuleError

SEALS = "seals.json"
FORMAT = 1


@dataclass(frozen=True)
class Seal:
    """One text of one file. A later seal of the same file is a correction, and has a reason."""

    file: str
    # Of the text as UTF-8, with LF line ends and no byte-order mark. Empty for a withdrawn file.
    sha256: str
    by: str
    at: str
    reason: str = ""
    # The hash of the shipped text in whose place this one stands.
    replaces_shipped: str = ""
    text: str = field(default="", repr=False)


def text_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def parse_seals(text: str, path: str) -> tuple[Seal, ...]:
    try:
        document = json.loads(text)
        if (format := document["format"]) != FORMAT:
            message = f"The seals are of format {format}, and this batas knows only format {FORMAT}."
            raise RuleError.of("format", message, Place(path), remedy="Upgrade batas.")
        return tuple(map(_seal, document["seals"]))
    except (ValueError, KeyError, TypeError, RecursionError):
        remedy = "Restore the file from a backup or from version control. Only `batas seal` should change it."
        raise RuleError.of("sealed", "The record of seals is damaged.", Place(path), remedy=remedy) from None


def _seal(fields: Any) -> Seal:
    seal = Seal(**{**fields, "text": "\n".join(fields["text"])})
    if not all(isinstance(value, str) for value in vars(seal).values()):
        raise TypeError(seal)
    if seal.sha256 and seal.sha256 != text_hash(seal.text):
        raise ValueError(seal)
    return seal


def seals_text(seals: Sequence[Seal]) -> str:
    """One line of a rule file to a line, so that version control shows a new seal as added lines."""
    entries = [
        {name: value for name, value in asdict(seal).items() if value or name == "sha256"}
        | {"text": seal.text.split("\n")}
        for seal in seals
    ]
    return json.dumps({"format": FORMAT, "seals": entries}, indent=1, ensure_ascii=False) + "\n"


def standing(seals: Sequence[Seal]) -> dict[str, Seal]:
    """The latest seal of each file that has not been withdrawn."""
    return {file: seal for file, seal in {seal.file: seal for seal in seals}.items() if seal.sha256}
