"""Text that YAML cuts short, taking all from ` #` on as a comment."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from batas.diagnostics import Diagnostic, RuleError
from batas.language.parser import parse
from batas.language.source import Text
from batas.rulebook.loading.folders import Source

_PROSE = {
    *("cite", "means", "instrument", "regulation", "source", "about", "name", "title", "label", "symbol"),
    *(
        "message",
        "remedy",
        "reason",
        "says",
        "because",
        "inferred",
        "retroactive",
        "choices",
        "add",
        "remove",
    ),
}
_COMMENT = re.compile(r"[ \t]+#.*")
# `#26`, `#A-12`, `#IV`, `#{invoice}`, and `# of days`.
_NUMBERED = re.compile(r"\s+#([A-Z-]*\d|[A-Z]\b|[IVX]+\b|\{)| #s? of ")
_AWAITS_NUMBER = re.compile(r"([A-Z][A-Za-z]*|\b(No|Nos|Res|Sec|Art)\.)$")
_GOES_ON = re.compile(r"\s+#\d*\s*((?:[-+*/^&<>=]|(?:and|or|otherwise)\b).*)")


def cut_short(source: Source) -> Iterator[Diagnostic]:
    from batas.rulebook.loading.yaml_loader import load_document

    if not re.search(r"\S[ \t]+#", source.text):
        return
    try:
        document = load_document(source.text, source.path)
    except RuleError:
        return
    for text, is_prose in _texts(document, False):
        if not text or not any("#" in line for line in text.lines[text.line : text.line + len(text)]):
            continue
        end = text.place_of(len(text), len(text))
        is_quoted = text.lines[text.line][: text.column].endswith(("'", '"'))
        found = _COMMENT.fullmatch(end.text, end.column)
        if found and not is_quoted and _belongs(text, found[0], is_prose):
            lost = found[0].strip()
            place = replace(end, column=end.text.index("#", end.column) + 1, width=len(lost))
            message = f"From `#` on, this is a comment, so the text is only `{' '.join(text.split())}`."
            remedy = "Put quotes around the whole text. If it is a comment, put it on a line of its own."
            yield Diagnostic("cut-short", message, (place,), remedy, severity="warning")


def _texts(value: Any, is_prose: bool) -> Iterator[tuple[Text, bool]]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _texts(inner, is_prose or key in _PROSE or (key == "value" and "type" in value))
    elif isinstance(value, list):
        for item in value:
            yield from _texts(item, is_prose)
    else:
        yield value, is_prose


def _belongs(text: Text, comment: str, is_prose: bool) -> bool:
    """Whether the comment reads as the rest of the text."""
    if is_prose:
        if text.endswith(".") and not _AWAITS_NUMBER.search(text):
            return bool(re.match(r" #\d", comment))
        return bool(_NUMBERED.match(comment) or (re.match(r" # \d", comment) and _AWAITS_NUMBER.search(text)))
    if text.count('"') % 2 or re.fullmatch(r" #(?!(19|20)\d\d\b)\d[\d.]*%?\s*", comment):
        return True
    rest = _GOES_ON.fullmatch(comment)
    try:
        return bool(rest and parse(Text.loose(f"{text} {rest[1]}", "")))
    except RuleError:
        return False
