"""What the commands that write a folder say of it."""

from collections.abc import Iterable
from pathlib import Path


def removal(removed: Iterable[Path]) -> str:
    """A line to follow another, or nothing. It names every file."""
    names = ", ".join(path.name for path in removed)
    return f"\nRemoved from it, as left by an earlier run: {names}" if names else ""


def written(out: Path, removed: Iterable[Path]) -> str:
    return f"Written to {out}{removal(removed)}"
