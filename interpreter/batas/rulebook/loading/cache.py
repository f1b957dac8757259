"""Checked rules kept between runs, as Python keeps its own compiled files.

An entry is named by a hash of every rule text and of the code that compiles them, so none can be stale.
"""

import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

MOST_ENTRIES = 40


def _folder() -> Path | None:
    chosen = os.environ.get("BATAS_CACHE")
    if chosen == "off":
        return None
    home = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    folder = Path(chosen) if chosen else Path(home or Path.home() / ".cache", "batas")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Loading a pickle runs code, so nobody else may be able to put one here.
    status = folder.stat()
    return (
        folder if os.name == "nt" or (status.st_uid == os.getuid() and not status.st_mode & 0o022) else None
    )


@cache
def _compiler() -> bytes:
    package = Path(__file__).parents[2]
    files = [
        package / "diagnostics.py",
        *package.glob("language/*.*"),
        *package.glob("rulebook/**/*.py"),
        *package.glob("rulebook/*.json"),
    ]
    return hashlib.sha256(
        sys.version.encode() + b"".join(file.read_bytes() for file in sorted(files))
    ).digest()


def name_of(parts: Iterable[object]) -> str:
    return hashlib.sha256(_compiler() + ascii(list(parts)).encode()).hexdigest() + ".pickle"


def recall(name: str) -> Any:
    """None if there is no sound entry, for whatever reason."""
    with suppress(Exception):
        if folder := _folder():
            content = (folder / name).read_bytes()
            if hashlib.sha256(content[32:]).digest() == content[:32]:
                return pickle.loads(content[32:])
    return None


def remember(name: str, value: object) -> None:
    with suppress(OSError, RuntimeError):
        if folder := _folder():
            content, partial = pickle.dumps(value), folder / f"{uuid.uuid4().hex}.pickle"
            partial.write_bytes(hashlib.sha256(content).digest() + content)
            partial.replace(folder / name)
            entries = sorted(
                folder.glob(f"{'[0-9a-f]' * 32}*.pickle"), key=lambda entry: -entry.stat().st_mtime
            )
            for entry in entries[MOST_ENTRIES:]:
                entry.unlink()
