"""Where pieces of tables are kept and worked on."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, TypeVar

from batas.engine.inputs import Workers
from batas.isolation import isolated
from batas.progress import reporting
from batas.tables.frame_store import FrameStore
from batas.tables.piece import Piece

Item = TypeVar("Item")
Answer = TypeVar("Answer")

MERGED_AT_ONCE = 16


class Threads:
    """Works in this process. Polars lets go of the interpreter's lock, so threads run side by side."""

    def __init__(self, frames: FrameStore) -> None:
        self._frames = frames

    def keep(
        self,
        make: Callable[[Item], Piece],
        items: Sequence[Item],
        summarise: Callable[[Piece], Answer],
        merge: Callable[[Sequence[Answer]], Answer],
        label: str,
    ) -> tuple[list[Any], Answer]:
        def kept(item: Item) -> tuple[Any, Answer]:
            piece = make(item)
            return (self._frames.put(piece.frame), replace(piece, frame=piece.frame.clear())), summarise(
                piece
            )

        handles, summaries = [], []
        for handle, summary in reporting(_in_order(kept, items), label, len(items)):
            handles.append(handle)
            summaries.append(summary)
            if len(summaries) == MERGED_AT_ONCE:
                summaries = [merge(summaries)]
        return handles, merge(summaries)

    def map(self, task: Callable[[Piece], Answer], handles: Sequence[Any]) -> Iterator[Answer]:
        return _in_order(lambda handle: task(replace(handle[1], frame=handle[0].frame())), handles)


def _in_order(work: Callable[[Item], Answer], items: Sequence[Item]) -> Iterator[Answer]:
    if len(items) < 2:
        yield from map(work, items)
        return
    work, count = isolated(work), min(4, os.cpu_count() or 1)
    with ThreadPoolExecutor(count) as pool:
        # Only a few run ahead, so that finished answers do not pile up in memory.
        running = [pool.submit(work, item) for item in items[: count + 1]]
        try:
            for item in items[count + 1 :]:
                yield running.pop(0).result()
                running.append(pool.submit(work, item))
            while running:
                yield running.pop(0).result()
        finally:
            pool.shutdown(cancel_futures=True)


def workers_for(scheduler: str | None) -> Workers | None:
    """A Dask cluster by its address, or a `local` one. None leaves the work in this process."""
    if scheduler is None:
        return None
    from batas.execution.cluster import Cluster

    return Cluster(scheduler)
