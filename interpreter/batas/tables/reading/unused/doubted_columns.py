"""The one warning for a file's unread columns that may change what its figures mean."""

from collections import Counter
from collections.abc import Mapping, Sequence

from batas.diagnostics import Place
from batas.language.types import TEMPORAL
from batas.tables.reading.header.headers import NUMERIC, HeaderMatch, UnreadHeaders, WantedTable
from batas.tables.reading.rows.data_rows import Locate
from batas.tables.reading.unused.column_shapes import doubted_shape
from batas.tables.reading.unused.sampled_rows import SampledRows

DOUBTED_COLUMNS = "unheeded-column"

_ROWS_SHOWN, _MAPS_SHOWN = 3, 5


def doubted_columns(
    headers: Mapping[int, str], rows: SampledRows, binding: HeaderMatch, request: WantedTable, locate: Locate
) -> UnreadHeaders | None:
    """`headers` are those of the unread columns, by position."""
    shapes = {at: doubted_shape(at, header, rows, request) for at, header in headers.items()}
    odd = {at: _odd_rows(rows.texts[at], rows.names, request) for at, shape in shapes.items() if shape}
    if not (shown := {at: sorted(each[:_ROWS_SHOWN]) for at, each in odd.items() if each}):
        return None
    every = sorted({row for each in shown.values() for row in each})
    places = dict(zip(every, locate([rows.lines[row] for row in every]), strict=True))
    told = []
    for at, each in shown.items():
        cells = [_cell(rows.texts[at][row], rows.names[row], places[row]) for row in each]
        usual = _usual(rows.texts[at])
        others = "" if usual is None else f", where others have {_quoted(usual)}"
        name = f"`{headers[at]}`" if headers[at] else at + 1
        told.append(f"Column {name} {shapes[at]}: {', '.join(cells)}{others}.")
    message = (
        f"`{request.name}` takes its figures as they stand, though what it does not read may change their "
        f"meaning. {' '.join(told)}"
    )
    # The option leaves out every row with the name.
    marked = (each for at, each in odd.items() if _usual(rows.texts[at]) is not None)
    own = [rows.names[row] for each in marked for row in each[:1] if rows.names.count(rows.names[row]) == 1]
    rivals = [(headers[at], shapes[at]) for at in shown if headers[at]]
    return UnreadHeaders(
        DOUBTED_COLUMNS,
        message,
        (places[every[0]],),
        _remedy(list(filter(None, own)), rivals, binding, request),
        severity="warning",
        headers=tuple(header for header, _ in rivals),
    )


def _usual(texts: Sequence[str]) -> str | None:
    """What the other rows have, if some are alike or blank."""
    (text, count), *others = Counter(texts).most_common()
    if "" in texts and count == 1:
        return ""
    return text if count > 1 and others and len(others) < max(count, _ROWS_SHOWN) else None


def _odd_rows(texts: Sequence[str], names: Sequence[str], request: WantedTable) -> list[int]:
    """Each different text comes before any repeat."""
    usual, kept = _usual(texts), request.options.kept
    odd = [row for row, text in enumerate(texts) if text != usual and names[row] not in kept]
    firsts = {texts[row]: row for row in reversed(odd)}
    return sorted(odd, key=lambda row: firsts[texts[row]] != row)


def _cell(text: str, name: str, place: Place) -> str:
    return f"{_quoted(text)} ({f'{name}, ' * bool(name)}{f'line {place.line}' if place.line else place})"


def _quoted(text: str) -> str:
    return f"`{' '.join(text.split())[:100]}`" if text else "a blank"


def _remedy(
    names: Sequence[str], rivals: Sequence[tuple[str, str]], binding: HeaderMatch, request: WantedTable
) -> str:
    """`rivals` are the headers that are doubted, each with its shape."""
    present = {column.field for column in binding.columns}
    absent = [field for field in request.table.columns if field not in present]
    maps = [
        request.map_option(field.header, header)
        for header, shape in rivals
        for column in binding.columns
        if column.field.kind in (*NUMERIC, *TEMPORAL) and shape.endswith(f"`{column.header}`")
        # It is more likely a column that the file lacks than a second of one that it has.
        for field in (*absent, column.field)
        if (field.kind, field.unit.dimension) == (column.field.kind, column.field.unit.dimension)
    ]
    remedy = "If a column gives a sign, unit or correction, put that in the figures."
    if maps:
        remedy += f" If it is the one to read, add {' or '.join(maps[:_MAPS_SHOWN])}."
    if names:
        remedy += f' If a row should not count, delete it, or add such as `--row "{names[0]}=skip"`.'
    remedy += " If the figures are right, delete the column"
    if binding.layout or binding.across:
        return f"{remedy}."
    column = next((each for each in binding.columns if each.field.kind in NUMERIC), binding.columns[0])
    layout = f'columns: {{{column.field.header}: "{" ".join(column.header.split())}"}}'
    return f"{remedy}, or for every such file put this in {request.layout_text(layout)}."
