"""The ledger, as programs use it."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from batas.api.result import Result, result_of
from batas.audit.replay import replay
from batas.audit.store import DEFAULT_LEDGER, Store, Verification
from batas.explaining.explanation import Explanation
from batas.isolation import isolated


class Ledger:
    """The runs recorded in one file. `run` is a run's id, or `last`."""

    def __init__(self, path: str | PathLike[str] = DEFAULT_LEDGER) -> None:
        self._store = Store(Path(path))

    def __repr__(self) -> str:
        return f"<batas.Ledger at {self._store.path}>"

    @isolated
    def log(self) -> list[dict[str, Any]]:
        """Every record, oldest first, with its `run` id and `hash`."""
        return [{"run": record.id, "hash": record.hash, **record.body} for record in self._store.records()]

    @isolated
    def verify(self, head: str | None = None) -> Verification:
        """Raises `DataError` unless all is as it was written, and an earlier `head` is still in the chain."""
        return self._store.verify(head)

    @isolated
    def replay(self, run: str = "last") -> Result:
        """Compute a run again from what was recorded. Raises `DataError` unless every table is the same."""
        return result_of(*replay(self._store, self._store.find(run)))

    @isolated
    def explain(
        self, run: str, figure: str, key: Mapping[str, object] | None = None, *, terms: int = 3
    ) -> Explanation:
        """As `Result.explain`, once the figure's table has been computed again and found the same."""
        replayed = replay(self._store, self._store.find(run), figure.partition(".")[0])
        return result_of(*replayed).explain(figure, key, terms=terms)
