"""Putting a set of files and their receipt in a folder, all or nothing."""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from batas.diagnostics import DataError, Place, listed
from batas.tables.locks import locked, sweep, work_folder
from batas.tables.writing.cell_sums import sums_of

RECEIPT = "receipt.json"
FORMAT = 1
_WORK = ".batas-"


def file_hash(path: Path) -> str:
    digest, block = hashlib.sha256(), memoryview(bytearray(1 << 20))
    with path.open("rb", buffering=0) as file:
        while size := file.readinto(block):
            digest.update(block[:size])
    return digest.hexdigest()


def receipt_text(receipt: Mapping[str, object], files: Mapping[str, Path]) -> str:
    hashes = {name: file_hash(path) for name, path in files.items()}
    sums = {name: found for name, path in files.items() if (found := sums_of(path))}
    return json.dumps({"format": FORMAT, "run": None, **receipt, "files": hashes, "sums": sums}, indent=1)


@dataclass
class Staging:
    """An empty folder to write in; and afterwards, the old results that were removed and not replaced."""

    path: Path
    removed: tuple[Path, ...] = ()


@contextmanager
def staged(
    folder: Path, receipt: Mapping[str, object] | None = None, read: Iterable[Path] = ()
) -> Iterator[Staging]:
    """Once all is written, the new files replace those of the last receipt, but for any that were `read`.

    With no receipt, they replace the files of their names, and the caller answers for those.
    """
    named, folder = folder, folder.resolve()
    nearest = next(parent for parent in (folder, *folder.parents) if os.path.lexists(parent))
    # The work for a folder that was not there yet lies above it.
    for parent in (nearest, *nearest.parents):
        _sweep(parent, is_settled=False)
    try:
        with work_folder(nearest, _WORK) as work:
            (new := work / "new").mkdir()
            yield (staging := Staging(new))
            names = sorted(path.name for path in new.iterdir())
            if receipt is not None:
                text = receipt_text(receipt, {name: new / name for name in names})
                with (new / RECEIPT).open("x", encoding="utf-8") as file:
                    file.write(text)
            if _created(folder, new):
                return
            with locked(folder):
                if receipt is None:
                    _overwrite(folder, work, names)
                else:
                    staging.removed = tuple(named / name for name in _replace(folder, work, names, read))
                    _sweep(folder, is_settled=True)
    except OSError as error:
        message = f"The results cannot be written: {error.strerror or error}."
        remedy = "Name a folder that you can write to, with room on its disk, and close files that are open."
        raise DataError.of("file", message, Place(str(folder)), remedy=remedy) from None


def _created(folder: Path, new: Path) -> bool:
    if folder.exists():
        return False
    folder.parent.mkdir(parents=True, exist_ok=True)
    try:
        new.rename(folder)
    except OSError:
        # Another run may have just made it.
        if not folder.is_dir():
            raise
        return False
    return True


def _overwrite(folder: Path, work: Path, names: list[str]) -> None:
    for name in names:
        (work / "new" / name).replace(folder / name)


def _listed_in(receipt: Path) -> dict[str, str] | None:
    """The files that a receipt vouches for, or None if it is no receipt of ours."""
    try:
        document = json.loads(receipt.read_bytes())
        return dict(document["files"]) if document["format"] == FORMAT and "run" in document else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _identity(path: Path) -> object:
    """The same for a file by any path or link. Some file systems do not number their files."""
    try:
        status = path.stat()
    except OSError:
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def _spared(folder: Path, names: list[str], stale: Iterable[str], read: Iterable[Path]) -> set[str]:
    """Old results that the run read. It is refused if a new file would take the place of one that it read."""
    inputs = set(map(_identity, read))
    if clashing := [name for name in (*names, RECEIPT) if _identity(folder / name) in inputs]:
        message = f"The results would replace {listed(clashing)}, which the run read."
        raise DataError.of("file", message, Place(str(folder)), remedy="Name another folder.")
    return {name for name in stale if _identity(folder / name) in inputs}


def _replace(folder: Path, work: Path, names: list[str], read: Iterable[Path]) -> list[str]:
    """Gives the names of the files that are gone.

    The old receipt leaves first and the new one comes last, so a receipt never stands by other files.
    """
    # A run that was killed in this function left its receipts in its work folder.
    interrupted = [
        old.parent / side / RECEIPT for old in folder.glob(f"{_WORK}*/old") for side in ("old", "new")
    ]
    written = {pair for path in (folder / RECEIPT, *interrupted) for pair in (_listed_in(path) or {}).items()}
    stale = {name for name, _ in written}
    concerned = {*names, *stale} - _spared(folder, names, stale, read)
    present = [path for path in sorted(folder.iterdir()) if path.name in concerned]
    foreign = [
        path.name for path in present if not path.is_file() or (path.name, file_hash(path)) not in written
    ]
    if os.path.lexists(folder / RECEIPT):
        present.insert(0, folder / RECEIPT)
        foreign += [RECEIPT] if _listed_in(folder / RECEIPT) is None else []
    if foreign:
        message = (
            f"The results would displace {listed(foreign)}, which batas did not write or someone changed."
        )
        remedy = "Move or delete what is in the way, or name another folder."
        raise DataError.of("file", message, Place(str(folder)), remedy=remedy)
    (work / "old").mkdir()
    moves = [(path, work / "old" / path.name) for path in present]
    moves += [(work / "new" / name, folder / name) for name in (*names, RECEIPT)]
    try:
        for source, target in moves:
            source.rename(target)
    except BaseException:
        for source, target in reversed(moves):
            if not source.exists():
                target.rename(source)
        raise
    return [path.name for path in present if path.name not in (*names, RECEIPT)]


def _sweep(folder: Path, is_settled: bool) -> None:
    """The receipts of killed runs are needed until the folder has a new one."""
    sweep(folder, re.escape(_WORK) + "[0-9a-f]+", lambda work: not is_settled and (work / "old").exists())
