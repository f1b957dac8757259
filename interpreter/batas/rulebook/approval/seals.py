"""Seals: the record, beside a folder's rule files, of each text that has been approved."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from batas.diagnostics import Place, RuleError

SEALS = "seals.json"
# In an office each seal is a file of its own in this folder, so that two people's never collide.
SEALS_FOLDER = "seals"
FORMAT = 2
# The reason on a seal that only keeps a shipped text.
AS_SHIPPED = "As shipped."
_FIRST_FIELDS = ("file", "sha256", "by", "at", "reason", "replaces_shipped")
_STATED = (*_FIRST_FIELDS, "folder", "drafter", "document", "document_sha256", "follows", "certificate")


@dataclass(frozen=True)
class Seal:
    """One approval of one text of one file. A seal with a reason is a correction."""

    file: str
    # Of the text as UTF-8, with LF line ends and no byte-order mark. Empty for a withdrawn file.
    sha256: str
    # The approver.
    by: str
    at: str
    reason: str = ""
    # The hash of the shipped text in whose place this one stands.
    replaces_shipped: str = ""
    text: str = field(default="", repr=False)
    drafter: str = ""
    # The name of the instrument's own document, and its hash.
    document: str = ""
    document_sha256: str = ""
    # The regulation's. Empty in format 1.
    folder: str = field(default="", repr=False)
    # The ids of the seals of this file that were the latest when it was made.
    follows: tuple[str, ...] = field(default=(), repr=False)
    # Both in base64. The signature is of the `statement`.
    certificate: str = field(default="", repr=False)
    signature: str = field(default="", repr=False)
    # The hash of the `statement`.
    id: str = field(default="", repr=False)


def text_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def statement(seal: Seal) -> bytes:
    """All that a seal says, in one spelling. The text is in it by its hash."""
    stated = {name: value for name in _STATED if (value := getattr(seal, name))}
    return b"batas seal\n" + json.dumps(stated, sort_keys=True, separators=(",", ":")).encode()


def with_id(seal: Seal) -> Seal:
    return replace(seal, id=hashlib.sha256(statement(seal)).hexdigest())


def parse_seals(text: str, path: str) -> tuple[Seal, ...]:
    try:
        document = json.loads(text)
        if (format := document["format"]) not in (1, FORMAT):
            message = f"The seals are of format {format}, and this batas knows only formats 1 and {FORMAT}."
            raise RuleError.of("format", message, Place(path), remedy="Upgrade batas.")
        latest: dict[str, tuple[str, ...]] = {}
        seals = []
        for fields in document["seals"]:
            seals.append(seal := _seal(fields, latest.get(fields["file"], ())))
            latest[seal.file] = (seal.id,)
        return tuple(seals)
    except (ValueError, KeyError, TypeError, RecursionError):
        remedy = "Restore the file from a backup or from version control. Only `batas seal` should change it."
        raise RuleError.of("sealed", "The record of seals is damaged.", Place(path), remedy=remedy) from None


def _seal(fields: Any, before: tuple[str, ...]) -> Seal:
    """In format 1, a seal follows the one of its file that is listed before it."""
    is_first_format = set(fields) <= {*_FIRST_FIELDS, "text"}
    follows = before if is_first_format else tuple(fields.get("follows", ()))
    seal = Seal(**{**fields, "text": "\n".join(fields["text"]), "follows": follows})
    values = (*follows, *(value for value in vars(seal).values() if value is not follows))
    if not all(isinstance(value, str) for value in values):
        raise TypeError(seal)
    if seal.sha256 and seal.sha256 != text_hash(seal.text):
        raise ValueError(seal)
    if not is_first_format and not (seal.folder and seal.id == with_id(seal).id):
        raise ValueError(seal)
    return with_id(seal)


def seals_text(seals: Sequence[Seal]) -> str:
    """One line of a rule file to a line, so that version control shows a new seal as added lines."""
    entries = [
        {
            name: getattr(seal, name)
            for name in ((*_STATED, "signature", "id") if seal.folder else _FIRST_FIELDS)
            if getattr(seal, name) or name == "sha256"
        }
        | {"text": seal.text.split("\n")}
        for seal in seals
    ]
    format = FORMAT if any(seal.folder for seal in seals) else 1
    return json.dumps({"format": format, "seals": entries}, indent=1, ensure_ascii=False) + "\n"
