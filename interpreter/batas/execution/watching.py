"""The files that a run reads, which must stand still while it does."""

import os
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from batas.diagnostics import DataError, Place
from batas.tables.reading.origins import files_in, split_source
from batas.tables.reading.sources import sources_in
from batas.tables.writing.staging import file_hash

# Each file's size, times and identity.
Stamps = Mapping[Path, tuple[int, int, int, int]]


def files_of(source: object) -> list[tuple[Path, str | None]]:
    """With the sheet or zip member that is meant in each."""
    if not isinstance(source, str | os.PathLike):
        return []
    location, inside = split_source(os.fsdecode(source))
    return [(path, inside) for path in files_in(location)[0]]


def stamp(path: Path) -> tuple[int, int, int, int]:
    try:
        status = path.stat()
    except OSError:
        return 0, 0, 0, 0
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def is_fresh(stamps: Stamps, path: Path, started: int) -> bool:
    """Whether it was written so lately that a further change could leave its times as they are."""
    _, modified, altered, _ = stamps[path]
    tick = 50_000_000 if modified % 10_000_000 else 2_000_000_000
    return started - max(modified, altered) < tick


def changed(path: Path) -> DataError:
    message = "The file changed during the run, so the results could mix two versions of it."
    remedy = "Run again once it is no longer being written."
    return DataError.of("changed-file", message, Place(str(path)), remedy=remedy)


def check_same(before: Stamps, after: Stamps) -> None:
    for path in {**before, **after}:
        if before.get(path) != after.get(path):
            raise changed(path)


def _survey(inputs: Mapping[str, object]) -> Stamps:
    sources = (source for each in inputs.values() for source in sources_in(each))
    return {path: stamp(path) for source in sources for path, _ in files_of(source)}


def _hash(path: Path) -> str | None:
    # The run will refuse a pipe or device, and reading one might never end.
    with suppress(OSError):
        return file_hash(path) if path.is_file() else None
    return None


@contextmanager
def watched(inputs: Mapping[str, object]) -> Iterator[Stamps]:
    """Gives the files by their full paths, and refuses if one changes, appears or disappears meanwhile."""
    started, before = time.time_ns(), _survey(inputs)
    hashes = {path: _hash(path) for path in before if is_fresh(before, path, started)}

    def check() -> None:
        check_same(before, {path: stamp(path) for path in before})
        check_same(before, _survey(inputs))
        for path in (path for path, hash in hashes.items() if _hash(path) != hash):
            raise changed(path)

    try:
        yield {path.absolute(): each for path, each in before.items()}
    except Exception:
        # A file that is half written looks like bad data.
        check()
        raise
    check()
