"""What a run read: taken down while it runs, and laid out again for a replay."""

import os
import re
import shutil
import time
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

from batas.audit import memory
from batas.audit.store import content_hash
from batas.diagnostics import DataError, Place
from batas.execution.watching import Stamps, changed, files_of, is_fresh, stamp
from batas.tables.reading.sources import sources_in
from batas.tables.writing.staging import file_hash

# For each input table. A larger one is recorded by its hashes alone.
MOST_STORED_BYTES = 32 << 20

InputEntry = Mapping[str, Any]


class Evidence:
    """The run reads `inputs` while their files are hashed beside it."""

    def __init__(self, inputs: Mapping[str, object], pool: ThreadPoolExecutor) -> None:
        self._sources = {name: list(map(memory.settled, sources_in(each))) for name, each in inputs.items()}
        self.inputs = {name: each[0] if len(each) == 1 else each for name, each in self._sources.items()}
        self.contents: dict[str, bytes] = {}
        self._started = time.time_ns()
        self._found = self._survey()
        self._hashes: dict[Path, Future[str]] = {}
        members, stamps = self._found
        sizes = [
            (sum(stamps[path][0] for path in paths), paths)
            for table in members.values()
            for paths in [dict.fromkeys(path for files in table for path, _ in files)]
        ]
        for size, paths in sorted(sizes, key=lambda pair: pair[0]):
            work = self._keep if size <= MOST_STORED_BYTES else file_hash
            # The run will refuse a pipe or device, and reading one might never end.
            fresh = [path for path in paths if path not in self._hashes and path.is_file()]
            self._hashes |= {path: pool.submit(work, path) for path in fresh}

    def _survey(self) -> tuple[dict[str, list[list[tuple[Path, str | None]]]], Stamps]:
        members = {name: list(map(files_of, sources)) for name, sources in self._sources.items()}
        paths = [path for table in members.values() for files in table for path, _ in files]
        return members, dict(zip(paths, map(stamp, paths), strict=True))

    def _keep(self, path: Path) -> str:
        content = path.read_bytes()
        self.contents[hash := content_hash(content)] = content
        return hash

    def entries(self) -> dict[str, list[InputEntry]]:
        """Once the run is over. Refuses unless the files stood still, and so the run read what was hashed."""
        members, stamps = self._found
        hashes = {}
        for path, hashing in self._hashes.items():
            with suppress(OSError):
                if not is_fresh(stamps, path, self._started) or file_hash(path) == hashing.result():
                    hashes[path] = hashing.result()
        now = self._survey()[1]
        for path in {**stamps, **now}:
            if path not in hashes or stamps.get(path) != now.get(path):
                raise changed(path)
        found: dict[str, list[InputEntry]] = {name: [] for name in members}
        for name, table in members.items():
            for source, files in zip(self._sources[name], table, strict=True):
                found[name] += [
                    {
                        "file": str(path),
                        "path": str(path.absolute()),
                        "inside": inside,
                        "bytes": stamps[path][0],
                        "sha256": hashes[path],
                    }
                    for path, inside in files
                ] or [self._in_memory(source)]
        return found

    def _in_memory(self, source: object) -> dict[str, Any]:
        form, content = memory.packed(source)
        hash = content_hash(content)
        if len(content) <= MOST_STORED_BYTES:
            self.contents[hash] = content
        return {"form": form, "bytes": len(content), "sha256": hash}


@contextmanager
def gathering(inputs: Mapping[str, object]) -> Iterator[Evidence]:
    pool = ThreadPoolExecutor(min(4, os.cpu_count() or 1))
    try:
        yield Evidence(inputs, pool)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


class Holdings(Protocol):
    """Where the inputs of a recorded run may be."""

    def content(self, hash: str) -> bytes | None: ...

    def places(self, entry: InputEntry) -> Sequence[Path]: ...


def restored(
    holdings: Holdings, tables: Mapping[str, Sequence[InputEntry]], folder: Path
) -> tuple[dict[str, list[object]], dict[str, str]]:
    """Sources for a replay, and what the run called each of their files."""
    inputs: dict[str, list[object]] = {name: [] for name in tables}
    paths: dict[tuple[str, str], Path] = {}
    for name, entries in tables.items():
        for entry in entries:
            if "form" in entry:
                if (found := located(holdings, entry)) is None:
                    message = f"Table `{name}` was given in memory, and only its hash is at hand."
                    raise DataError.of("not-stored", message, remedy="Give so large a table as a file.")
                content = found if isinstance(found, bytes) else found.read_bytes()
                inputs[name].append(memory.unpacked(entry["form"], content))
                continue
            if (key := (entry["file"], entry["sha256"])) not in paths:
                paths[key] = _laid_out(holdings, entry, folder / str(len(paths)))
            inputs[name].append(f"{paths[key]}" + ("" if entry["inside"] is None else f"#{entry['inside']}"))
    return inputs, {str(path): file for (file, _), path in paths.items()}


def file_name(entry: InputEntry) -> str:
    """Without its folders, on whichever system it was recorded, and fit for any other."""
    return safe_name(re.split(r"[/\\]", entry["file"])[-1])


def safe_name(name: str) -> str:
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*\ud800-\udfff]', "_", name)[-200:].rstrip(". ")
    return "_" * bool(re.fullmatch(r"((con|prn|aux|nul|com\d|lpt\d)(\..*)?)?", name, re.IGNORECASE)) + name


def located(holdings: Holdings, entry: InputEntry) -> bytes | Path | None:
    if (content := holdings.content(entry["sha256"])) is not None:
        return content
    for path in holdings.places(entry):
        if path.is_file() and path.stat().st_size == entry["bytes"] and file_hash(path) == entry["sha256"]:
            return path
    return None


def _laid_out(holdings: Holdings, entry: InputEntry, folder: Path) -> Path:
    """Under the name that it had, which can say how it is to be read."""
    if (found := located(holdings, entry)) is None:
        fate = "has changed" if any(path.is_file() for path in holdings.places(entry)) else "is gone"
        remedy = f"Put back the file whose SHA-256 is {entry['sha256']}."
        message = f"Only this file's hash was kept, and the file {fate}."
        raise DataError.of("not-stored", message, Place(entry["path"]), remedy=remedy)
    if isinstance(found, Path) and safe_name(found.name) == file_name(entry):
        return found
    folder.mkdir()
    path = folder / file_name(entry)
    path.write_bytes(found) if isinstance(found, bytes) else shutil.copyfile(found, path)
    return path
