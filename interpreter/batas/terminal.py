"""Plain text laid out for a terminal."""

import codecs
import os
import re
import shlex
import textwrap
import unicodedata
from collections.abc import Container, Sequence
from pathlib import PurePath

WIDTH = 100

_LOOK_ALIKES = dict(zip("├└│─−–—×÷·•\u2018’“”₱§", "+`|----x/.*''\"\"PS", strict=True))
_LOOK_ALIKES |= {
    "…": "...",
    "≤": "<=",
    "≥": ">=",
    "≠": "<>",
    "→": "->",
    "←": "<-",
    "Σ": "sum",
    "∑": "sum",
    "∈": "in",
}
# What cmd.exe, PowerShell or sh acts on even between double quotes.
_ACTS_IN_QUOTES = r"""[$`"“”„!]|%.*%|\\(?:\\|$)"""


def printable(text: str) -> str:
    """Users' text must not move the cursor or recolour the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def look_alikes(error: UnicodeError) -> tuple[str, int]:
    """A handler for `codecs`: ASCII for what a legacy code page lacks, or else the character's code."""
    assert isinstance(error, UnicodeEncodeError)
    signs = error.object[error.start : error.end]
    plain = (_LOOK_ALIKES.get(sign) or _unaccented(sign) or sign for sign in signs)
    return codecs.encode("".join(plain), "ascii", "backslashreplace").decode(), error.end


def _unaccented(sign: str) -> str:
    letter = unicodedata.normalize("NFD", sign)[0]
    return letter * letter.isascii()


def command_line(*words: str | PurePath) -> str:
    """A command that pastes into cmd.exe, PowerShell and sh alike, or else says where it does not."""
    # Windows takes either slash, and sh only one.
    texts = [word.as_posix() if isinstance(word, PurePath) else word for word in words]
    line = " ".join(map(_quoted, texts))
    return line + "  # not in cmd.exe" * any(re.search(_ACTS_IN_QUOTES, text) for text in texts)


def _quoted(word: str) -> str:
    if re.fullmatch(r"--?[\w-]+|[\w./][\w./:=+-]*", word):
        return word
    if not re.search(_ACTS_IN_QUOTES, word):
        return f'"{word}"'
    # PowerShell and sh agree on single quotes, though not on how to put one between them.
    return "'" + re.sub("(['\u2018’])", r"\1\1", word) + "'" if os.name == "nt" else shlex.quote(word)


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def wrapped(text: str, indent: int = 0) -> str:
    margin = " " * indent
    return textwrap.fill(
        " ".join(text.split()), WIDTH, initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False
    )


def grid(rows: Sequence[Sequence[str]], right: Container[int] = (), indent: int = 2) -> str:
    """Rows in aligned columns. `right` has the positions of those set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.rjust(width) if at in right else cell.ljust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    )
    return "\n".join((" " * indent + line).rstrip() for line in lines)


def definitions(rows: Sequence[tuple[str, str]], indent: int = 2) -> str:
    """Terms, each with its wrapped description beside it."""
    margin = indent + max((len(term) for term, _ in rows), default=0) + 2
    return "\n".join(
        ((" " * indent + term).ljust(margin) + wrapped(text, margin)[margin:]).rstrip() for term, text in rows
    )
