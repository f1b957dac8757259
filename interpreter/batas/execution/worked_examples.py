"""Running worked examples."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from typing import Any

import polars as pl

from batas.diagnostics import Diagnostic, Error, Place, RuleError, UsageError, suggest
from batas.engine.outputs import OutputTable
from batas.execution.plain_values import evaluate_plain
from batas.execution.requests import Request, execute, resolved
from batas.execution.running import Outcome
from batas.language.source import Text
from batas.language.times import write_time
from batas.language.wording import show_value
from batas.rulebook.arguments import as_day, as_length, plain_value
from batas.rulebook.library import Library
from batas.rulebook.loading.example_files import Example, read_grid
from batas.rulebook.loading.files import as_list
from batas.rulebook.succession import LawFilter, ancestors
from batas.tables.piece import ReadOptions
from batas.terminal import counted

MOST_MOVED = 10


@dataclass(frozen=True)
class ExampleResult:
    """A worked example has passed if it has no faults."""

    regulation: str
    name: str
    faults: tuple[Diagnostic, ...]
    # For one that holds under the law that it was written for: how it fares under the law as it now is.
    moved: tuple[Diagnostic, ...] = ()


def try_example(library: Library, example: Example) -> ExampleResult:
    # A fault in the rules is no fault of the example, as a wrong choice of drafts is.
    library.history(example.regulation, drafts=example.asks_for_drafts)
    try:
        pinned = _as_written_for(library, example)
    except RuleError as error:
        return ExampleResult(example.regulation, example.name, error.diagnostics)
    faults = _faults(library, example)
    if faults and pinned is not library and not _faults(pinned, example):
        return ExampleResult(example.regulation, example.name, (), faults)
    return ExampleResult(example.regulation, example.name, faults)


def moved_examples(results: Sequence[ExampleResult]) -> Iterator[Diagnostic]:
    """One note, of those that later law has overtaken."""
    if moved := [result for result in results if result.moved]:
        lines = [f"{counted(len(moved), 'example')} written for earlier law would now come out otherwise."]
        lines += (f"  {result.regulation}: {result.moved[0].message}" for result in moved[:MOST_MOVED])
        lines += [f"  And {len(moved) - MOST_MOVED:,} more."] * (len(moved) > MOST_MOVED)
        remedy = "Nothing, if that is what your files are meant to change."
        yield Diagnostic("example-moved", "\n".join(lines), remedy=remedy, severity="note")


def _as_written_for(library: Library, example: Example) -> Library:
    """A shipped example knows no user's file, and any example no instrument after those it names."""
    library = library.as_shipped if example.is_shipped else library
    if not example.written_for:
        return library
    files = library.files(example.regulation)
    own = {file.id: file for file in files if file.dates and not file.is_shared}
    for id in (id for id in example.written_for if id not in own):
        message = f"`{id}` is not an instrument of `{example.regulation}`."
        raise RuleError.of("unknown-name", message, id.place, remedy=suggest(id, own))
    kept = {each.id for id in example.written_for for each in (own[id], *ancestors(files, own[id]))}
    return library.under(LawFilter(without=frozenset(own) - kept))


def _faults(library: Library, example: Example) -> tuple[Diagnostic, ...]:
    try:
        said, faults = _run(library, example) if example.get("run") else ((), _evaluate(library, example))
        if code := example.get("refused"):
            faults.append(_failure(example, f"it should be refused with `{code}`, but it ran", code.place))
    except Error as error:
        said = tuple(fault for fault in error.diagnostics if fault.code == example.get("refused"))
        faults = [] if said else [_failure(example, "it was refused", example.place), *error.diagnostics]
    text = " ".join(f"{fault.message} {fault.remedy}" for fault in said)
    for words in () if faults else as_list(example.get("naming")):
        if words not in text:
            faults.append(
                _failure(example, f"no message holds `{words}`. They say: {text or 'nothing'}", words.place)
            )
    return tuple(faults)


def _failure(example: Example, what: str, place: Place) -> Diagnostic:
    remedy = "Correct the rule, or the example."
    return Diagnostic(
        "example-failed", f'In "{example.name}", {what}.', (place,), remedy, str(example.get("source"))
    )


def _evaluate(library: Library, example: Example) -> list[Diagnostic]:
    history = library.chosen(
        example.regulation,
        example.get("include_drafts") == "true",
        as_list(example.get("drafts")),
        as_day(example.get("known_on", None)),
    )
    if not (day := as_day(example.get("as_of", None))):
        raise RuleError.of("example", "`evaluate` needs a date.", example.place, remedy="Add `as_of:`.")
    length = as_length(example.get("interval_length", None))
    value, formula = evaluate_plain(
        history,
        str(example.get("evaluate")),
        example.get("given", {}),
        day,
        example.get("readings", None),
        length,
    )
    if not (expected := example.get("expect")):
        return []
    if plain_value("the result", expected, formula.node.type, formula.unit, history.latest.units) == value:
        return []
    return [
        _failure(
            example,
            f"the result is {show_value(value, formula.node.type, formula.unit)}, not {expected}",
            expected.place,
        )
    ]


def _run(library: Library, example: Example) -> tuple[tuple[Diagnostic, ...], list[Diagnostic]]:
    grids = {str(name): read_grid(text) for name, text in example.get("given", {}).items()}
    request = Request(
        f"{example.regulation}.{example.get('run').removeprefix(f'{example.regulation}.')}",
        inputs={
            name: pl.DataFrame([row.cells for row in rows], schema=dict.fromkeys(header, pl.String))
            for name, (header, rows) in grids.items()
        },
        as_of=as_day(example.get("as_of", None)),
        known_on=as_day(example.get("known_on", None)),
        readings=example.get("readings", {}),
        include_drafts=example.get("include_drafts") == "true",
        drafts=as_list(example.get("drafts")),
        allow_gaps=example.get("allow_gaps") == "true",
        interval_length=as_length(example.get("interval_length", None)),
        read_options=ReadOptions(decimal="point"),
    )
    outcome = execute(library, resolved(library, request))
    warnings = outcome.warnings
    faults = [
        fault
        for name, text in (example.get("expect") or {}).items()
        for fault in _differences(example, outcome, name, text)
    ]
    for name, count in example.get("row_counts", {}).items():
        if (height := _table(outcome, name).height) != int(count):
            faults.append(_failure(example, f"`{name}` has {height} rows, not {count}", count.place))
    for code in as_list(example.get("warns")):
        if all(warning.code != code for warning in warnings):
            faults.append(_failure(example, f"there is no warning `{code}`", code.place))
    return warnings, faults[:10]


def _table(outcome: Outcome, name: str) -> OutputTable:
    if name not in outcome.tables:
        message = f"The result has no table `{name}`."
        raise UsageError.of("unknown-name", message, remedy=suggest(name, outcome.tables))
    return outcome.tables[name]


def _differences(example: Example, outcome: Outcome, name: Text, text: Text) -> Iterator[Diagnostic]:
    (header, rows), table = read_grid(text), _table(outcome, name)
    frame, keys = table.frame(), [column.header for column in table.output.keys]
    for column in header:
        if column not in frame.columns:
            raise RuleError.of(
                "example",
                f"`{name}` has no column `{column}`.",
                text.place,
                remedy=suggest(column, frame.columns),
            )
    if not rows or not set(keys) <= set(header):
        remedy = f"Give a header with {', '.join(keys) or 'its columns'}, and at least one row."
        raise RuleError.of(
            "example", f"This expects no particular row of `{name}`.", text.place, remedy=remedy
        )
    by_key = {tuple(_written(row[key]) for key in keys): row for row in frame.iter_rows(named=True)}
    for row in rows:
        label = ", ".join(f"{key} {row.cells[key]}" for key in keys) or "its one row"
        if (found := by_key.get(tuple(row.cells[key] for key in keys))) is None:
            yield _failure(example, f"`{name}` has no row for {label}", row.place)
        for column, expected in row.cells.items() if found else ():
            if found and not _same(found[column], expected):
                what = (
                    f"`{column}` for {label} is {_written(found[column]) or 'empty'}, "
                    f"not {expected or 'empty'}"
                )
                yield _failure(example, what, row.place)


def _written(value: Any) -> str:
    if isinstance(value, datetime):
        return write_time(value)
    if isinstance(value, bool | date):
        return str(value).lower()
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def _same(value: Any, expected: str) -> bool:
    """Numbers must be equal, with no tolerance."""
    if not isinstance(value, Decimal):
        return _written(value) == expected
    try:
        return value == Decimal(expected.replace(",", ""))
    except InvalidOperation:
        return False
