"""Putting a set of files in a folder, all or nothing."""

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from batas.diagnostics import DataError, Place


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Gives an empty folder to write in. Its files reach `folder` only if all of them were written."""
    folder = folder.resolve()
    nearest = next(parent for parent in (folder, *folder.parents) if parent.exists())
    staging = nearest / f".batas-{uuid.uuid4().hex}"
    try:
        staging.mkdir()
        yield staging
        if nearest == folder:
            for file in list(staging.iterdir()):
                file.replace(folder / file.name)
        else:
            folder.parent.mkdir(parents=True, exist_ok=True)
            staging.rename(folder)
    except OSError as error:
        message = f"The results cannot be written: {error.strerror or error}."
        remedy = "Name a folder that you can write to, with room on its disk, and close files that are open."
        raise DataError.of("file", message, Place(str(folder)), remedy=remedy) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
