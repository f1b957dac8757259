"""Exactly which engine is at work."""

import hashlib
import os
import platform
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import batas

# Whatever reads a rule or an input, computes, or writes a result.
_LIBRARIES = ("polars", "lark", "PyYAML", "holidays", "xlrd", "XlsxWriter", "Jinja2")
# These count only in a process that uses them.
_OPTIONAL = ("pandas", "pyarrow", "dask")
_CODE = (".py", ".lark", ".json", ".html", ".css", ".js")


@cache
def _code_hash() -> str:
    """The same for a wheel and a checkout, whatever their line ends. Rule files have hashes of their own."""
    package, hashes = Path(batas.__file__).parent, {}
    for folder, inner, names in os.walk(package):
        inner[:] = [name for name in inner if name not in ("shipped", "__pycache__")]
        for path in (Path(folder, name) for name in names if name.endswith(_CODE)):
            content = path.read_bytes().replace(b"\r\n", b"\n")
            hashes[path.relative_to(package).as_posix()] = hashlib.sha256(content).hexdigest()
    return hashlib.sha256(
        "".join(f"{hashes[name]}  {name}\n" for name in sorted(hashes)).encode()
    ).hexdigest()


@cache
def _version_of(library: str) -> str:
    from importlib import metadata

    with suppress(metadata.PackageNotFoundError):
        return metadata.version(library)
    return "unknown"


def build() -> dict[str, Any]:
    libraries = (*_LIBRARIES, *(name for name in _OPTIONAL if name in sys.modules))
    return {
        "sha256": _code_hash(),
        "libraries": {"Python": platform.python_version()} | {name: _version_of(name) for name in libraries},
    }


def engine_name(version: str, code_hash: str | None) -> str:
    return f"batas {version}" + f" (build {(code_hash or '')[:12]})" * bool(code_hash)


def this_engine() -> str:
    return engine_name(batas.__version__, _code_hash())


def is_this_code(record: Mapping[str, Any]) -> bool:
    return bool(record.get("build", {}).get("sha256") == _code_hash())


def engine_change(record: Mapping[str, Any]) -> str:
    """A sentence, or nothing if the record was made by this very engine."""
    then, now = record.get("build", {}), build()["libraries"]
    if not is_this_code(record):
        name = engine_name(record["engine"], then.get("sha256"))
        return f"The engine has changed: the run was made by {name}, and this is {this_engine()}."
    others = [
        f"{name} was {version} and is {now[name]}"
        for name, version in then["libraries"].items()
        if now.get(name, version) != version
    ]
    return f"The engine's libraries have changed: {'; '.join(others)}." if others else ""
