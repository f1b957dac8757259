"""Progress bars for long steps, on a terminal only."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from batas.progress import listener

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

# A command that is over by then needs no bar, and does not pay for importing Rich.
QUIET_SECONDS = 1.5


@contextmanager
def showing_progress() -> Iterator[None]:
    bar = _ProgressBar()
    token = listener.set(bar.update if sys.stderr and sys.stderr.isatty() else None)
    try:
        yield
    finally:
        listener.reset(token)
        bar.clear()


class _ProgressBar:
    """Shows the latest step, and leaves nothing behind."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._shown: tuple[Progress, TaskID] | None = None

    def update(self, label: str, done: int, count: int) -> None:
        if done >= count:
            self.clear()
        elif self._shown:
            progress, task = self._shown
            progress.update(task, description=label, completed=done, total=count)
        elif time.monotonic() - self._started >= QUIET_SECONDS:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

            columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn())
            progress = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self._shown = progress, progress.add_task(label, completed=done, total=count)
            progress.start()

    def clear(self) -> None:
        if self._shown:
            self._shown[0].stop()
            self._shown = None
