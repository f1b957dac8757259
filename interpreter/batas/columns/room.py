"""Refusing rows that cannot be held, before they are built."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from batas.columns.rows import MOST_ROWS
from batas.diagnostics import DataError, Place

# What a row that is held whole takes at the peak, with its keys, some columns and a sort or grouping.
BYTES_FOR_A_ROW = 120
# So few fit anywhere that a run can start.
_SURE_TO_FIT = 1_000_000
# Where Linux says how much memory a container may use.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class TooManyRows(DataError):
    """Whoever knows which formula or files asked for the rows adds their places."""

    def located(self, places: Iterable[Place | None]) -> DataError:
        (found,) = self.diagnostics
        return DataError(replace(found, places=tuple(dict.fromkeys([*found.places, *filter(None, places)]))))


def check_room(count: int, what: str, places: Iterable[Place | None] = ()) -> None:
    """The places are gone through only for a refusal."""
    if count > MOST_ROWS:
        limit = f"the limit is {MOST_ROWS:,}"
    elif count > _SURE_TO_FIT and count > (room := memory_left()) // BYTES_FOR_A_ROW:
        limit = (
            f"the limit is {room // BYTES_FOR_A_ROW:,} with the {room / 2**30:.1f} GiB of memory that is left"
        )
    else:
        return
    remedy = "Look for a mistyped date or name, or split the run."
    raise TooManyRows.of(
        "limit", f"There would be {count:,} rows for {what}; {limit}.", *places, remedy=remedy
    )


def memory_left() -> int:
    """Of what this process may have. Other programs are not counted, so that the answer is steady."""
    import psutil

    used = psutil.Process().memory_info()
    rooms = [psutil.virtual_memory().total - used.rss]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            rooms.append(int(Path(path).read_text("ascii")) - used.rss)
    if sys.platform != "win32":
        import resource

        for kind, taken in ((resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, getattr(used, "data", 0))):
            if (most := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                rooms.append(most - taken)
    return max(0, int(min(rooms)))
