"""Files and folders that no other user may have written.

Windows has no such modes. There, what keeps others out is the protection of the user's profile folder.
"""

import os
import stat
import sys
import uuid
from pathlib import Path

OTHERS_WRITE, OTHERS_READ_OR_WRITE = 0o022, 0o066
_MOST_BYTES = 256 << 20


def _is_private(status: os.stat_result, forbidden: int) -> bool:
    return sys.platform == "win32" or (status.st_uid == os.getuid() and not status.st_mode & forbidden)


def private_folder(folder: Path) -> Path:
    """Made if need be. Raises `OSError` if it is someone else's, or others can write to it."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not _is_private(folder.stat(), OTHERS_WRITE):
        raise PermissionError(f"others can write to {folder}")
    return folder


def read_private(path: Path, forbidden: int = OTHERS_WRITE) -> bytes:
    """The open file is what is judged, since its name could meanwhile be given to another."""
    # A link is not followed, and a pipe is not waited for.
    flags = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0)
    with open(path, "rb", opener=lambda name, given: os.open(name, given | flags)) as file:
        status = os.fstat(file.fileno())
        if (
            not (stat.S_ISREG(status.st_mode) and _is_private(status, forbidden))
            or status.st_size > _MOST_BYTES
        ):
            raise PermissionError(f"{path} is not a file of this user's alone")
        return file.read(status.st_size)


def write_private(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    partial = path.with_name(uuid.uuid4().hex + path.suffix)
    try:
        with open(partial, "xb", opener=lambda name, given: os.open(name, given, 0o600)) as file:
            file.write(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
