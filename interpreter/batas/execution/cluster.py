"""The same pieces of work, on the workers of a Dask cluster."""

import logging
import pickle
import threading
import weakref
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import batas
from batas.diagnostics import DataError, UsageError
from batas.execution.workers import MERGED_AT_ONCE
from batas.isolation import isolated
from batas.progress import reporting
from batas.tables.piece import Piece

Item = TypeVar("Item")
Answer = TypeVar("Answer")

LOCAL = "local"
_WAIT_SECONDS = 60


@dataclass(frozen=True)
class _Done:
    """An error travels as a value, so that workers do not log what is only a refusal."""

    answer: Any = None
    error: Exception | None = None
    piece: Piece | None = None

    def __sizeof__(self) -> int:
        # Dask reads this to decide when to move pieces to a worker's disk.
        return int(self.piece.frame.estimated_size()) if self.piece else 0


@isolated
def _make(make: Callable[[Any], Piece], item: bytes) -> _Done:
    try:
        return _Done(piece=make(pickle.loads(item)))
    except Exception as error:
        return _Done(error=error)


def _merge(merge: Callable[[Sequence[Any]], Any], *parts: _Done) -> _Done:
    return next((part for part in parts if part.error), None) or _Done(merge([part.answer for part in parts]))


@isolated
def _work(task: Callable[[Piece], Any], kept: _Done) -> _Done:
    try:
        return _Done(task(kept.piece)) if kept.piece else kept
    except Exception as error:
        return _Done(error=error)


@isolated
def _unpacked(work: bytes) -> Any:
    return pickle.loads(work)


def _version() -> str:
    return batas.__version__


def _close(resources: ExitStack) -> None:
    # The collector may call this on Dask's own thread, which cannot wait for itself.
    if threading.current_thread() is threading.main_thread():
        resources.close()
    else:
        threading.Thread(target=resources.close, daemon=True).start()


class Cluster:
    """Each worker reads its own parts and keeps them. Dask reads a part again if its worker is lost."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            message = "--scheduler needs Dask, which is not installed."
            remedy = 'Install the extra `cluster`: in a checkout of batas, run pip install ".[cluster]".'
            raise UsageError.of("cluster", message, remedy=remedy) from None
        self._dask: Any = distributed
        self._address, resources = address, ExitStack()
        weakref.finalize(self, _close, resources)
        try:
            target = resources.enter_context(self._local()) if address == LOCAL else address
            self._client = resources.enter_context(self._dask.Client(target, set_as_default=False))
            self._wait_for_a_worker()
            versions = set(self._client.run(_version).values())
        except (OSError, ValueError, RuntimeError, ImportError) as error:
            raise self._lost(error) from None
        if versions != {_version()}:
            message = f"The workers have batas {', '.join(sorted(versions))}, and this is {_version()}."
            raise DataError.of("cluster", message, remedy="Install the same version everywhere.")

    def _local(self) -> Any:
        return self._dask.LocalCluster(
            host="127.0.0.1", dashboard_address=None, silence_logs=logging.CRITICAL
        )

    def _wait_for_a_worker(self) -> None:
        self._client.wait_for_workers(1, timeout=_WAIT_SECONDS)

    def _lost(self, error: BaseException) -> DataError:
        message = f"The cluster at {self._address} cannot do the work: {error or type(error).__name__}"
        remedy = "Check the address, and that workers with batas and enough memory have joined."
        return DataError.of("cluster", message, remedy=remedy)

    def _sent(self, work: Callable[..., Any]) -> Any:
        # A task rather than scattered data, which Dask could not rebuild after losing a worker.
        return self._client.submit(_unpacked, pickle.dumps(work), pure=False)

    def keep(
        self,
        make: Callable[[Item], Piece],
        items: Sequence[Item],
        summarise: Callable[[Piece], Answer],
        merge: Callable[[Sequence[Answer]], Answer],
        label: str,
    ) -> tuple[list[Any], Answer]:
        submit = partial(self._client.submit, pure=False)
        making, summarising, merging = self._sent(make), self._sent(summarise), self._sent(merge)
        kept = [submit(_make, making, pickle.dumps(item)) for item in items]
        # Summaries are merged on the workers, in rounds: together they can be as large as the table.
        level = [submit(_work, summarising, handle) for handle in kept]
        while len(level) > 1:
            starts = range(0, len(level), MERGED_AT_ONCE)
            level = [submit(_merge, merging, *level[at : at + MERGED_AT_ONCE]) for at in starts]
        for handle in reporting(kept, label, len(kept)):
            self._patiently(handle.exception)
        return kept, self._result(level[0])

    def map(self, task: Callable[[Piece], Answer], handles: Sequence[Any]) -> Iterator[Answer]:
        sent = self._sent(task) if handles else None
        return self._in_order(self._client.submit(_work, sent, handle, pure=False) for handle in handles)

    def _in_order(self, futures: Iterable[Any]) -> Iterator[Any]:
        # Enough run ahead to keep every thread busy, and no more, since their answers wait in memory.
        ahead, running = 4 * max(1, sum(self._client.nthreads().values())), deque[Any]()
        for future in futures:
            running.append(future)
            if len(running) > ahead:
                yield self._result(running.popleft())
        while running:
            yield self._result(running.popleft())

    def _result(self, future: Any) -> Any:
        done = self._patiently(future.result)
        if done.error:
            raise done.error
        return done.answer

    def _patiently(self, wait: Callable[..., Any]) -> Any:
        """Waits for as long as the cluster has a worker."""
        try:
            while True:
                with suppress(TimeoutError):
                    return wait(timeout=_WAIT_SECONDS)
                self._wait_for_a_worker()
        except Exception as error:
            raise self._lost(error) from None
