"""Checked rules kept between runs, as Python keeps its own compiled files.

An entry is named by a hash of every rule text and of the code that compiles them, so none can be stale. It is
signed with a key that only this user can read, so nobody else can make one, wherever the folder is.
"""

import hashlib
import hmac
import os
import pickle
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from batas.rulebook.loading.private_files import (
    OTHERS_READ_OR_WRITE,
    private_folder,
    read_private,
    write_private,
)
from batas.rulebook.loading.unpickling import unpickled

MOST_ENTRIES = 40
_KEY_BYTES = _SIGNATURE_BYTES = 32


def _in_profile(variable: str, usual: str) -> Path:
    home = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else variable, "")
    # A relative path would let the working folder, which may be anyone's, supply the key.
    return Path(home if Path(home).is_absolute() else Path.home() / usual, "batas")


def _folder() -> Path | None:
    chosen = os.environ.get("BATAS_CACHE")
    if chosen == "off":
        return None
    return private_folder(Path(chosen) if chosen else _in_profile("XDG_CACHE_HOME", ".cache"))


def _key() -> bytes:
    """It stays in the profile even if the entries do not. One that others could have seen is replaced."""
    path = private_folder(_in_profile("XDG_STATE_HOME", ".local/state")) / "cache.key"
    with suppress(OSError):
        if len(key := read_private(path, OTHERS_READ_OR_WRITE)) == _KEY_BYTES:
            return key
    write_private(path, key := os.urandom(_KEY_BYTES))
    return key


def _signature(name: str, content: bytes) -> bytes:
    """The name is signed too, so that one entry cannot pass for another."""
    return hmac.digest(_key(), name.encode() + content, "sha256")


@cache
def _compiler() -> bytes:
    package, digest = Path(__file__).parents[2], hashlib.sha256(sys.version.encode())
    files = [
        Path(folder, name)
        for stage in ("language", "operations", "rulebook")
        for folder, _, names in os.walk(package / stage)
        for name in names
        if name.endswith((".py", ".lark", ".json"))
    ]
    for file in sorted([package / "diagnostics.py", *files]):
        digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.digest()


def name_of(parts: Iterable[object]) -> str:
    return hashlib.sha256(_compiler() + ascii(list(parts)).encode()).hexdigest() + ".pickle"


def recall(name: str) -> Any:
    """None if there is no sound entry, for whatever reason."""
    with suppress(Exception):
        if folder := _folder():
            entry = read_private(folder / name)
            signature, content = entry[:_SIGNATURE_BYTES], entry[_SIGNATURE_BYTES:]
            if hmac.compare_digest(signature, _signature(name, content)):
                return unpickled(content)
    return None


def remember(name: str, value: object) -> None:
    with suppress(OSError, RuntimeError):
        if folder := _folder():
            content = pickle.dumps(value)
            write_private(folder / name, _signature(name, content) + content)
            entries = sorted(
                folder.glob(f"{'[0-9a-f]' * 32}*.pickle"), key=lambda entry: -entry.stat().st_mtime
            )
            for entry in entries[MOST_ENTRIES:]:
                entry.unlink()
