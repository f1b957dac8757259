"""Locks between processes, and work folders that outlive no run for long, however it ends."""

import os
import re
import shutil
import tempfile
import uuid
import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_LOCK = ".lock"
_SCRATCH = "batas-"


@contextmanager
def _holding(path: Path, wait: bool) -> Iterator[bool]:
    """Says whether the lock was had. It ends with the process, and its file goes when it is let go."""
    from filelock import FileLock

    lock = FileLock(path, timeout=-1 if wait else 0, mode=0o666, thread_local=False)
    # Some network shares have no locks. `Timeout` is such an error too.
    with suppress(OSError):
        lock.acquire()
    try:
        yield lock.is_locked
    finally:
        # Whoever waits for this file sees that it is gone, and makes another. On Windows `release` does it.
        if lock.is_locked or wait:
            with suppress(OSError):
                path.unlink()
        lock.release()


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Waits for its turn at a folder."""
    with _holding(folder / f".batas{_LOCK}", wait=True):
        yield


@contextmanager
def work_folder(parent: Path, prefix: str, mode: int = 0o777) -> Iterator[Path]:
    """Its lock is taken first and let go last, so a folder whose lock is free was abandoned."""
    work = parent / f"{prefix}{uuid.uuid4().hex}"
    with _holding(parent / f"{work.name}{_LOCK}", wait=True):
        work.mkdir(mode)
        try:
            yield work
        finally:
            shutil.rmtree(work, ignore_errors=True)


def sweep(parent: Path, name: str, is_needed: Callable[[Path], bool] = lambda _: False) -> None:
    """Clears away the work folders that killed runs left. `name` is a pattern for theirs."""
    pattern, found = re.compile(f"({name})(?:{re.escape(_LOCK)})?"), set[str]()
    with suppress(OSError):
        found = {match[1] for each in os.listdir(parent) if (match := pattern.fullmatch(each))}  # noqa: PTH208
    for work in (parent / each for each in found):
        with suppress(OSError), _holding(parent / f"{work.name}{_LOCK}", wait=False) as is_abandoned:
            if is_abandoned and not is_needed(work):
                shutil.rmtree(work)


def sweep_scratch() -> None:
    with suppress(OSError):
        sweep(Path(tempfile.gettempdir()), _SCRATCH + "[0-9a-f]{32}")


class Scratch:
    """A private temporary folder, which lasts until this is closed or let go."""

    def __init__(self) -> None:
        stack = ExitStack()
        self.path = stack.enter_context(work_folder(Path(tempfile.gettempdir()), _SCRATCH, 0o700))
        self.close = weakref.finalize(self, stack.close)
