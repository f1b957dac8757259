"""Plain text laid out for a terminal."""

import re
import textwrap
from collections.abc import Container, Sequence

WIDTH = 100


def printable(text: str) -> str:
    """Users' text must not move the cursor or recolour the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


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
