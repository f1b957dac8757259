"""Writing a rule file's text, as a person would lay it out."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping

from batas.diagnostics import RuleError
from batas.rulebook.loading.yaml_loader import load_document

_WIDTH = 100
# In these and all that is under them, a line break means no more than a space.
_FLOWING = (
    *("formula", "require", "opening", "dated", "cases", "terms", "starts_when", "ends_when"),
    *("means", "inferred", "message", "remedy"),
)
# Words that an editor's YAML reader, unlike ours, would not take for text.
_NOT_TEXT = re.compile(r"null|~|true|false|[-+.\d_e]+", re.IGNORECASE)


def comment(text: str, indent: int = 0) -> list[str]:
    margin = " " * indent + "# "
    return textwrap.wrap(" ".join(text.split()), _WIDTH, initial_indent=margin, subsequent_indent=margin)


def written(key: str, value: object, indent: int = 0, flows: bool = False) -> Iterator[str]:
    """The lines of one key, which read back as this value."""
    head, flows = f"{' ' * indent}{_scalar(key)}:", flows or key in _FLOWING
    if isinstance(value, Mapping):
        yield head
        for name, inner in value.items():
            yield from written(name, inner, indent + 2, flows)
    elif isinstance(value, list) and any(isinstance(item, Mapping) for item in value):
        yield head
        for item in value:
            lines = [line for name, inner in item.items() for line in written(name, inner, indent + 4, flows)]
            yield from (f"{' ' * indent}  - {lines[0].lstrip()}", *lines[1:])
    elif isinstance(value, list):
        yield f"{head} [{', '.join(_scalar(item, listed=True) for item in value)}]"
    else:
        text = re.sub(r"\s*\n\s*", " ", str(value)) if flows else str(value)
        is_bare_number = key in ("value", "places", "format") and re.fullmatch(r"-?[\d.]+", text)
        line = f"{head} {text if is_bare_number else _scalar(text)}"
        folded = _folded(text, indent + 2)
        is_long = len(line) > _WIDTH and _reads_as("\n".join([">", *folded]), text)
        yield from [f"{head} >", *folded] if is_long else [line]


def _folded(text: str, indent: int) -> list[str]:
    """Each case of a formula starts a line."""
    return [
        " " * indent + line
        for case in re.split(r" (?=else\b)", text)
        for line in textwrap.wrap(case, _WIDTH - indent, break_long_words=False, break_on_hyphens=False)
    ]


def _scalar(text: str, listed: bool = False) -> str:
    is_plain = _reads_as(f"[{text}]", [text]) if listed else _reads_as(text, text)
    if is_plain and (not _NOT_TEXT.fullmatch(text) or re.fullmatch(r"\d{4}-\d\d-\d\d", text)):
        return text
    if text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    escaped = (
        each if each.isprintable() else f"\\U{ord(each):08x}" for each in json.dumps(text, ensure_ascii=False)
    )
    return "".join(escaped)


def _reads_as(source: str, value: object) -> bool:
    try:
        return load_document(f"key: {source}\n", "") == {"key": value}
    except (RuleError, UnicodeError):
        return False
