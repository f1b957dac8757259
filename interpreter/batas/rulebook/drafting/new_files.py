"""Putting new files in a user's folder: all of them or none, and never over another."""

import json
import os
import re
from collections.abc import Container, Iterable, Mapping
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from batas.diagnostics import DataError, Place, UsageError
from batas.rulebook.loading.folders import EXAMPLES, SHARED

SCHEMAS = ".schemas"


def one_line(text: str | None) -> str:
    line = " ".join((text or "").split())
    if re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", line):
        raise UsageError.of("usage", f"{line!a} holds a character that text does not.", remedy="Retype it.")
    return line


def editor_files(folder: Path, regulations: Iterable[str]) -> dict[Path, bytes]:
    """Those that the folder still lacks. Their paths are relative, so the folder can be moved."""
    patterns = {
        "rule-file.schema.json": [f"{name}/*.yaml" for name in (*regulations, SHARED)],
        "example-file.schema.json": [f"{EXAMPLES}/*.yaml"],
    }
    settings = {"yaml.schemas": {f"./{SCHEMAS}/{name}": globs for name, globs in patterns.items()}}
    texts = {
        folder / SCHEMAS / name: (files("batas.rulebook") / name).read_text("utf-8") for name in patterns
    }
    texts[folder / ".vscode" / "settings.json"] = json.dumps(settings, indent=2) + "\n"
    return {path: text.encode() for path, text in texts.items() if not path.exists()}


def write_all(contents: Mapping[Path, bytes], what: str, replacing: Container[Path] = ()) -> None:
    """`what` starts the message of a failure. Those that it is `replacing` change last, by a rename each."""
    made: list[Path] = []
    partials = {path: path.with_name(f".{path.name}.partial") for path in contents}
    try:
        for path, content in contents.items():
            for parent in reversed(path.parents):
                if not parent.exists():
                    parent.mkdir(exist_ok=True)
                    made.append(parent)
            # A name of this form takes the place of one that a killed process left.
            target = partials[path] if path in replacing else path
            with target.open("wb" if path in replacing else "xb") as file:
                made.append(target)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for path in (path for path in contents if path in replacing):
            partials[path].replace(path)
    except BaseException as error:
        for each in reversed(made):
            with suppress(OSError):
                each.rmdir() if each.is_dir() else each.unlink()
        if not isinstance(error, OSError):
            raise
        message = f"{what} cannot be written: {error.strerror or error}."
        remedy = "Name a folder that you can write to, with room on its disk."
        raise DataError.of("file", message, Place(str(error.filename or path)), remedy=remedy) from None
