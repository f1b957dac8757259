"""Recording runs, and proving them afterwards."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import batas
from batas.api.result import Result
from batas.audit.digests import table_hash
from batas.audit.evidence import gathering, restored
from batas.audit.records import description, now, request_of, user
from batas.audit.store import RunRecord, Store, Verification
from batas.diagnostics import DataError, Place, UsageError, listed, suggest
from batas.execution.requests import Request, calculation_for, execute, resolved
from batas.execution.running import Outcome
from batas.explaining.explanation import Explanation
from batas.rulebook.library import SHARED, Library, Source
from batas.rulebook.loading.seals import text_hash

DEFAULT_LEDGER = Path(".batas/ledger.sqlite")


def perform(library: Library, request: Request, ledger: str | PathLike[str] | None) -> Result:
    """Run a request, and record it if there is a ledger. A refused run leaves no record."""
    request = resolved(library, request)
    regulation = calculation_for(library, request)[0].regulation
    unsealed = library.unsealed(regulation)
    if ledger is None:
        return Result(request, execute(library, request), unsealed)
    store = Store(Path(ledger))
    store.check_format()
    with gathering(request.inputs) as evidence:
        outcome = execute(library, replace(request, inputs=evidence.inputs))
        outputs, inputs = _outputs(outcome), evidence.entries()
    sources = [
        each for each in library.sources if each.folder in (SHARED, regulation) and not each.is_example
    ]
    rules = [
        {"file": each.key, "path": each.path, "shipped": each.shipped, "sha256": text_hash(each.text)}
        for each in sources
    ]
    body = {"by": user(), "at": now(), **description(request, outcome, unsealed)}
    body |= {"rules": rules, "inputs": inputs, "outputs": outputs}
    texts = {text_hash(source.text): source.text.encode() for source in sources}
    result = Result(request, outcome, unsealed)
    result._record = store.append(body, texts | evidence.contents)
    return result


def _outputs(outcome: Outcome) -> dict[str, Any]:
    return {
        name: {"rows": table.height, "sha256": table_hash(table)} for name, table in outcome.tables.items()
    }


class Ledger:
    """The runs recorded in one file. `run` is a run's id, or `last`."""

    def __init__(self, path: str | PathLike[str] = DEFAULT_LEDGER) -> None:
        self._store = Store(Path(path))

    def __repr__(self) -> str:
        return f"<batas.Ledger at {self._store.path}>"

    def log(self) -> list[dict[str, Any]]:
        """Every record, oldest first, with its `run` id and `hash`."""
        return [{"run": record.id, "hash": record.hash, **record.body} for record in self._store.records()]

    def verify(self, head: str | None = None) -> Verification:
        """Raises `DataError` unless all is as it was written, and an earlier `head` is still in the chain."""
        if head is not None and not re.fullmatch("[0-9a-f]{64}", head := head.strip().lower()):
            remedy = "Give all 64 digits, from an earlier verification or a receipt."
            raise UsageError.of("usage", f"`{head}` is not a record's hash.", remedy=remedy)
        return self._store.verify(head)

    def replay(self, run: str = "last") -> Result:
        """Compute a run again from what was recorded. Raises `DataError` unless every table is the same."""
        return self._replayed(self._store.find(run))

    def explain(
        self, run: str, figure: str, key: Mapping[str, object] | None = None, *, terms: int = 3
    ) -> Explanation:
        """As `Result.explain`, once the figure's table has been computed again and found the same."""
        record, table = self._store.find(run), figure.partition(".")[0]
        if table not in (tables := record.body["outputs"]):
            message = f"Run {record.id} has no table `{table}`."
            raise UsageError.of("unknown-name", message, remedy=suggest(table, tables))
        return self._replayed(record, table).explain(figure, key, terms=terms)

    def _replayed(self, record: RunRecord, table: str | None = None) -> Result:
        body = record.body
        library = Library([self._source(entry) for entry in body["rules"]])
        with _laying_out():
            folder = tempfile.TemporaryDirectory(prefix="batas-")
            inputs, names = restored(self._store, body["inputs"], Path(folder.name))
        request = request_of(body, inputs)
        request = resolved(library, replace(request, only=(table,)) if table else request)
        outcome = execute(library, request)
        if differing := [name for name, found in _outputs(outcome).items() if found != body["outputs"][name]]:
            message = f"Run {record.id} is not reproduced: the values differ in {listed(differing)}."
            remedy = f"It was recorded by batas {body['engine']}, and this is {batas.__version__}."
            raise DataError.of("not-reproduced", message, remedy=f"{remedy} Replay it with the same version.")
        result = _Replayed(request, outcome, tuple(body["unsealed"]))
        result._record, result._folder, result._names = record, folder, names
        return result

    def _source(self, entry: Mapping[str, Any]) -> Source:
        if (content := self._store.content(entry["sha256"])) is None:
            message, place = f"The stored text of `{entry['file']}` is gone.", Place(str(self._store.path))
            raise DataError.of("ledger-broken", message, place, remedy="Restore the ledger from a backup.")
        return Source(entry["file"], content.decode(), entry["path"], entry["shipped"])


@contextmanager
def _laying_out() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Check the file's permissions, and that TMPDIR names a folder with room."
        raise DataError.of("file", f"The run's inputs cannot be laid out: {error}.", remedy=remedy) from None


class _Replayed(Result):
    """Its inputs are copies, which last as long as it does. Explanations name the originals."""

    _folder: "tempfile.TemporaryDirectory[str]"
    _names: Mapping[str, str]

    def explain(self, figure: str, key: Mapping[str, object] | None = None, *, terms: int = 3) -> Explanation:
        return self._renamed(super().explain(figure, key, terms=terms))

    def _renamed(self, part: Explanation) -> Explanation:
        copy = max((copy for copy in self._names if part.place.startswith(copy)), key=len, default="")
        place = self._names.get(copy, "") + part.place.removeprefix(copy)
        return replace(part, place=place, parts=tuple(map(self._renamed, part.parts)))
