"""Totals that pass for data, told from real parties by their label and their arithmetic together.

The reader has left out those whose label leaves no doubt. The rest need the whole table, and not one piece.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import prod

import polars as pl

from batas.diagnostics import DataError, Diagnostic, Place, Severity
from batas.engine.blocks import PART
from batas.engine.inputs import Input
from batas.engine.key_summaries import free_texts, lacking
from batas.engine.limiting.kept_dates import KeptDates
from batas.engine.limiting.spoilt_rows import needing_cells
from batas.engine.vetting.lone_subtotals import twin_rows
from batas.engine.vetting.row_samples import MOST_SEARCHED_ROWS, RowSample, sample_of
from batas.engine.vetting.row_sums import RowSum, sums_among
from batas.engine.vetting.stale_totals import near_sums
from batas.rulebook.shapes import Field, Table
from batas.tables.piece import LINE, Piece
from batas.tables.reading.header.headers import SubtotalLeftOut
from batas.tables.reading.rows.side_rows import MOST_ROW_NOTES, totals_note
from batas.tables.reading.rows.total_labels import MAY_BE_LABEL, Wording, wording_of

# Of the rows that have one label.
_MOST_TRIED = 24
# A search straight up and down may cross the whole table, so in a long one only the first rows get it.
_MOST_STEPS = 5_000_000
# Under these odds, as with 120 + 350 = 470, a sum with no label is taken for chance.
_LEAST_ODDS = 60
_NO_SUM = "is worded like a total, but is not the sum of the rows beside it"

# A key, and one of its members.
Name = tuple[str, str]


def settle_totals(source: Input, kept: frozenset[str], dates: KeptDates | None) -> list[Diagnostic]:
    """Leave out those that are shown to be totals, and say where the evidence is only half."""
    keys = [field.name for field in free_texts(source.table) if field in source.table.keys]
    labels = {name: wording for name, wording in _labels(source, keys) if name[1] not in kept}
    if not (keys or source.summary.lacks_cells) or not source.height:
        return []
    sample = sample_of(source, keys, bool(labels) or source.summary.lacks_cells)
    rows_of = {name: rows for name, rows in sample.rows_by_name(keys).items() if name[1] not in kept}
    naming = keys or list(sample.keys)
    nameless = sample.nameless(naming) if source.summary.lacks_cells else []
    labelled = [rows_of.get(name, []) for name in labels]
    tried = [nameless, *(rows[:_MOST_TRIED] for rows in labelled)]
    sums = _sums(sample, keys, tried, set(nameless).union(*labelled))
    has_subtotals = any(row in sums and len(sums[row].rows) > 1 for rows in labelled for row in rows)
    notes, totals = list[Diagnostic](), []

    def places(name: Name, rows: Sequence[int]) -> list[Place]:
        """Each takes a reading of the file, so none is sought for a message that will not be shown."""
        if len(notes) > 2 * MOST_ROW_NOTES:
            return []
        if not rows:
            return list(filter(None, [source.place(dict([name]))]))
        part, line = sample.origins[rows[0]]
        return [source.parts[part].place(line)]

    for name, wording in labels.items():
        rows = [row for row in rows_of.get(name, [])[:_MOST_TRIED] if sample.has_amount(row) or row in sums]
        own = set(rows_of.get(name, []))
        # A party's figure may just repeat its last month's, or its neighbour's.
        least = 1 if wording is Wording.LIKELY or has_subtotals else 2
        parts = [sums[row].rows for row in rows if row in sums]
        adds_up = 2 * sum(len(each) >= least and own.isdisjoint(each) for each in parts) > len(rows)
        # Where there is nothing to add, as among rates, the label decides.
        if adds_up or (wording is Wording.LIKELY and not (rows and sample.is_whole)):
            totals.append(name)
            notes.append(totals_note(name[1], *places(name, rows), why=", and is a sum" * adds_up))
        elif wording is Wording.LIKELY:
            raise DataError(_doubt(source, name, _NO_SUM, places(name, rows), "error"))
        elif wording is Wording.LOOSE or _is_largest(sample, rows):
            notes.append(_doubt(source, name, _NO_SUM, places(name, rows)))
    exact = dict(_unlabelled(sample, rows_of, labels, sums))
    for name, row in exact.items():
        why = f"is the sum of {len(sums[row].rows):,} rows beside it, as a total would be"
        if len(sums[row].rows) == 1:
            why = "repeats the row above, as the subtotal of a group of one would"
        notes.append(_doubt(source, name, why, places(name, [row])))
    told = {row for name in (*totals, *exact) for row in rows_of.get(name, [])}.union(nameless)
    is_grouped = any(isinstance(note, SubtotalLeftOut) for note in (*source.summary.notes, *notes))
    # A sum that leaves rows over is that of a group.
    summed = [row for row in sorted(told) if row in sums][:_MOST_TRIED] if keys else []
    if is_grouped or any(_is_of_some(sample, keys, sums[row]) for row in summed):
        doubted = {row for name, rows in rows_of.items() if name not in labels for row in rows} - told
        for name, above, row in twin_rows(sample, keys, doubted):
            notes.append(_twin_doubt(source, name, above, places(name, [row])))
    near = near_sums(sample, keys, told)
    for name, rows in rows_of.items() if near else ():
        if not (close := [row for row in rows if near.get(row)]):
            continue
        is_told = name in labels and (labels[name] >= Wording.LOOSE or _is_largest(sample, rows))
        if 2 * len(close) > sum(sample.has_amount(row) for row in rows if row in near) and not is_told:
            why = f"is close to the sum of {near[close[0]]:,} rows beside it, as an outdated total would be"
            notes.append(_doubt(source, name, why, places(name, close)))
    if is_summed := bool(nameless) and sample.is_whole and all(row in sums for row in nameless):
        message = "A totals row was left out wherever it has no name, and is a sum."
        where = tuple(places(("", ""), nameless))
        notes.append(Diagnostic("totals-row", message, where, "If it is data, name it.", severity="warning"))
    if totals or is_summed:
        source.sift(partial(_without_totals, totals, naming * is_summed))
    if source.summary.lacks_cells and (refusal := _lacking_row(source, dates)):
        raise refusal
    return notes


def _labels(source: Input, keys: Sequence[str]) -> Iterator[tuple[Name, Wording]]:
    for key in keys:
        members = source.summary.members[key].cast(pl.String)
        for member in members.filter(members.str.contains(MAY_BE_LABEL)).sort():
            if wording := wording_of(member):
                yield (key, member), wording


def _sums(
    sample: RowSample, keys: Sequence[str], tried: Sequence[Sequence[int]], labelled: set[int]
) -> dict[int, RowSum]:
    """Sought among the rows that share the other keys, and for a labelled row also straight up and down."""
    if not sample.columns or not sample.origins:
        return {}
    chosen = {row for rows in tried for row in rows}
    found: dict[int, RowSum] = {}
    for rows in (rows for key in keys for rows in sample.groups(key) if len(rows) > 1):
        positions = [at for at, row in enumerate(rows) if row in chosen]
        if len(sample.origins) <= MOST_SEARCHED_ROWS or (len(rows) <= MOST_SEARCHED_ROWS and rows[0] == 0):
            positions = [at for at, row in enumerate(rows) if row in chosen or row not in labelled]
        elif len(rows) > MOST_SEARCHED_ROWS:
            positions += _peaks(sample, rows)
        found |= sums_among(rows, sample.columns, labelled, positions) if positions else {}
    if left := sorted(chosen - found.keys())[: _MOST_STEPS // len(sample.origins)]:
        found |= sums_among(range(len(sample.origins)), sample.columns, labelled, left)
    return found


def _peaks(sample: RowSample, rows: Sequence[int]) -> list[int]:
    sizes = ([abs(column.values[row]) for row in rows] for column in sample.columns if not column.is_rate)
    return [each.index(max(each)) for each in sizes]


def _unlabelled(
    sample: RowSample,
    rows_of: Mapping[Name, list[int]],
    labels: Mapping[Name, Wording],
    sums: Mapping[int, RowSum],
) -> Iterator[tuple[Name, int]]:
    """The names whose rows are sums too often, or too exactly, for chance. Each with one such row."""
    members = Counter(name[0] for name in rows_of if name not in labels)
    told = {row for name in labels for row in rows_of.get(name, [])}
    for name, rows in rows_of.items() if sums else ():
        summed = [row for row in rows if row in sums and row not in told]
        searched = rows if len(sample.origins) <= MOST_SEARCHED_ROWS else summed
        if 2 * len(summed) > sum(map(sample.has_amount, searched)):
            odds = prod({sums[row].shares: sums[row].odds for row in summed}.values())
            # The more names there are, the more chances some row has to be a sum.
            if odds >= max(_LEAST_ODDS, members[name[0]] * min(5 * members[name[0]] // 2, 1000)):
                told.update(summed)
                yield name, summed[0]


def _is_of_some(sample: RowSample, keys: Sequence[str], found: RowSum) -> bool:
    size = max(len(rows) for key in keys for rows in sample.groups(key) if found.rows[0] in rows)
    return len(found.rows) + len(found.passed) + 1 < size


def _is_largest(sample: RowSample, rows: Sequence[int]) -> bool:
    amounts = [column.values for column in sample.columns if not column.is_rate]
    return len(rows) * 2 < len(sample.origins) and any(
        values[row] == max(values) for values in amounts for row in rows if values[row]
    )


def _doubt(
    source: Input, name: Name, why: str, places: Sequence[Place], severity: Severity = "warning"
) -> Diagnostic:
    message = f"In `{source.name}`, `{name[1]}` {why}." + " It is read as data." * (severity != "error")
    remedy = f'If it is a total, add `--row "{name[1]}=skip"`. If it is data, add `--row "{name[1]}=keep"`.'
    return Diagnostic("doubtful-total", message, tuple(places), remedy, severity=severity)


def _twin_doubt(source: Input, name: Name, above: str, places: Sequence[Place]) -> Diagnostic:
    message = (
        f"In `{source.name}`, `{above}` and `{name[1]}` have the same figures, as a group of one and its "
        "subtotal would. Both are read as data."
    )
    remedy = (
        f'If one is a subtotal, add `--row "{above}=skip"` or `--row "{name[1]}=skip"`. '
        f'If both are data, add `--row "{name[1]}=keep"`.'
    )
    return Diagnostic("doubtful-total", message, tuple(places), remedy, severity="warning")


def _without_totals(totals: Sequence[Name], blank_keys: Sequence[str], frame: pl.DataFrame) -> pl.DataFrame:
    labels = [
        pl.col(key).is_in([member for each, member in totals if each == key]).fill_null(False)
        for key in {key for key, _ in totals}
    ]
    nameless = [pl.all_horizontal(pl.col(blank_keys).is_null())] if blank_keys else []
    return frame.filter(~pl.any_horizontal(*labels, *nameless))


def _lacking_row(source: Input, dates: KeptDates | None) -> DataError | None:
    if not (first := next(filter(None, source.map(partial(_first_lacking, source.table, dates))), None)):
        return None
    field, part, line = first
    message = (
        f"Column `{field.header}` is blank or cannot be read, and the row is not the sum of those beside it."
    )
    remedy = "Fill it in. A blank is never taken as zero. If the row is a total, label it `Grand total`."
    return DataError.of("blank-cell", message, source.parts[part].place(line), remedy=remedy)


def _first_lacking(table: Table, dates: KeptDates | None, piece: Piece) -> tuple[Field, int, int] | None:
    found, piece = [], needing_cells(table, dates, piece)
    for field in lacking(table.fields, piece):
        part, line = piece.frame.filter(pl.col(field.name).is_null()).select(PART, LINE).row(0)
        found.append((field, part, line))
    return min(found, key=lambda each: each[2], default=None)
