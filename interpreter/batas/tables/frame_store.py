"""Frames kept in memory up to a budget, and in temporary files beyond it."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from threading import Lock

import polars as pl

from batas.diagnostics import DataError
from batas.tables.locks import Scratch

MEMORY_BUDGET = 512 * 2**20


@dataclass(frozen=True)
class StoredFrame:
    """A frame in memory or in a temporary file."""

    held: pl.DataFrame | Path

    def frame(self) -> pl.DataFrame:
        if not isinstance(self.held, Path):
            return self.held
        # Given a path, Polars would read it as a pattern.
        with self.held.open("rb") as file:
            return pl.read_ipc(file)


class FrameStore:
    """Holds frames in memory up to a budget, and the rest on disk until it is itself let go."""

    def __init__(self, budget: int = MEMORY_BUDGET) -> None:
        self._room, self._count, self._lock = budget, 0, Lock()
        self._folder: Scratch | None = None

    def put(self, frame: pl.DataFrame) -> StoredFrame:
        try:
            with self._lock:
                if (size := int(frame.estimated_size())) <= self._room:
                    self._room -= size
                    return StoredFrame(frame)
                self._folder = self._folder or Scratch()
                self._count += 1
                path = self._folder.path / f"{self._count}.arrow"
            with path.open("wb") as file:
                frame.write_ipc(file)
        except (OSError, pl.exceptions.ComputeError) as error:
            message = f"A large table cannot be set aside in {tempfile.gettempdir()}: {error}."
            raise DataError.of(
                "file", message, remedy="Free some space there, or set TMPDIR to another folder."
            ) from None
        return StoredFrame(path)
