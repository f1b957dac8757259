"""Putting a set of files and their receipt in a folder, all or nothing."""

import hashlib
import json
import os
import shutil
import sys
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from batas.diagnostics import DataError, Place, listed

RECEIPT = "receipt.json"
FORMAT = 1
_WORK = ".batas-"


def file_hash(path: Path) -> str:
    digest, block = hashlib.sha256(), memoryview(bytearray(1 << 20))
    with path.open("rb", buffering=0) as file:
        while size := file.readinto(block):
            digest.update(block[:size])
    return digest.hexdigest()


@contextmanager
def locked(folder: Path, wait: bool = True) -> Iterator[bool]:
    """Says whether the lock was had. It ends with the process, however that ends."""
    if sys.platform == "win32":
        yield False
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        had = False
        with suppress(OSError):
            fcntl.flock(handle, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
            had = True
        yield had
    finally:
        os.close(handle)


@contextmanager
def staged(folder: Path, receipt: Mapping[str, object] | None = None) -> Iterator[Path]:
    """Gives an empty folder to write in. Once all is written, its files replace those of the last receipt.

    With no receipt, they replace the files of their names, and the caller answers for those.
    """
    folder = folder.resolve()
    nearest = next(parent for parent in (folder, *folder.parents) if os.path.lexists(parent))
    work = nearest / f"{_WORK}{uuid.uuid4().hex}"
    try:
        work.mkdir()
        with locked(work):
            (new := work / "new").mkdir()
            yield new
            names = sorted(path.name for path in new.iterdir())
            if receipt is not None:
                files = {name: file_hash(new / name) for name in names}
                with (new / RECEIPT).open("x", encoding="utf-8") as file:
                    json.dump({"format": FORMAT, "run": None, **receipt, "files": files}, file, indent=1)
            if not _created(folder, new):
                with locked(folder):
                    (_overwrite if receipt is None else _replace)(folder, work, names)
            _sweep(nearest, is_settled=nearest == folder and receipt is not None)
    except OSError as error:
        message = f"The results cannot be written: {error.strerror or error}."
        remedy = "Name a folder that you can write to, with room on its disk, and close files that are open."
        raise DataError.of("file", message, Place(str(folder)), remedy=remedy) from None
    finally:
        shutil.rmtree(work, ignore_errors=True)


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


def _replace(folder: Path, work: Path, names: list[str]) -> None:
    """The old receipt leaves first and the new one comes last, so a receipt never stands by other files."""
    # A run that was killed in this function left its receipts in its work folder.
    interrupted = [
        old.parent / side / RECEIPT for old in folder.glob(f"{_WORK}*/old") for side in ("old", "new")
    ]
    written = {pair for path in (folder / RECEIPT, *interrupted) for pair in (_listed_in(path) or {}).items()}
    concerned = {*names, *(name for name, _ in written)}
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


def _sweep(folder: Path, is_settled: bool) -> None:
    """Clears away what killed runs left. Their receipts are needed until the folder has a new one."""
    for new in folder.glob(f"{_WORK}*/new"):
        with suppress(OSError), locked(new.parent, wait=False) as is_abandoned:
            if is_abandoned and (is_settled or not (new.parent / "old").exists()):
                shutil.rmtree(new.parent)
