"""A column that may be absent, and the unread header that may be the file's own name for it."""

import re
from collections.abc import Iterable, Iterator, Mapping

from batas.diagnostics import Diagnostic, listed
from batas.rulebook.shapes import FROM, UNTIL, Field
from batas.tables.reading.header.headers import NUMERIC, HeaderMatch, UnreadHeaders, WantedTable

_EMPTY_WORDS = re.compile(
    r"the|and|for|per|its|any|all|are|was|has|not|one|that|this|such|with|from|each|when|than|where|which"
    r"|whether|blank|total|date|name|number|value"
)
# So that `rated` meets `rate`, and `readings` meets `read`.
_ENDING = re.compile(r"(?<=...)(?:ings?|e[ds]?|s)$")


def likely_columns(
    unread: Mapping[str, bool], binding: HeaderMatch, request: WantedTable
) -> Iterator[Diagnostic]:
    """`unread` says of each header whether figures are under it."""
    present = [column.field for column in (*binding.columns, binding.across) if column]
    names = {FROM, UNTIL, *(field.name for field in present)}
    absent = [field for field in request.table.columns if field.name not in names]
    # What a column means is often put in terms of the others.
    common = _words(" ".join([request.name, *(field.header for field in present)]))

    def likeness(field: Field, header: str) -> tuple[int, int]:
        words = _words(header) - common
        if field.kind not in NUMERIC:
            return len(words & _words(field.header)), 0
        meant = _words(f"{field.means} {field.symbol} {field.unit.name}")
        return (len(words & _words(field.header)), len(words & meant)) if unread[header] else (0, 0)

    for header in unread:
        scores = {field: likeness(field, header) for field in absent}
        if any(best := max(scores.values(), default=(0, 0))):
            fields = [field for field in absent if scores[field] == best]
            lacked = (
                f"`{each.header}`" + f" (taken as {each.default})" * bool(each.default) for each in fields
            )
            message = f"Column `{header}` is not read, and `{request.name}` has no {' or '.join(lacked)}."
            options = " or ".join(request.map_option(each.header, header) for each in fields)
            remedy = f"If they are the same, add {options}. If not, remove the column."
            yield UnreadHeaders("unread-column", message, (), remedy, severity="warning", headers=(header,))


def advice_on_absent(table: str, column: str, notes: Iterable[Diagnostic]) -> str:
    """For a rule that needs it. `notes` are those of reading the table."""
    unread = [note for note in notes if isinstance(note, UnreadHeaders)]
    if not (headers := list(dict.fromkeys(header for note in unread for header in note.headers))):
        return "Add it."
    likely = [note.headers[0] for note in unread if f'"{table}.{column}=' in note.remedy]
    theirs = " ".join((likely or headers * (len(headers) == 1) or ["HEADER"])[0].split())
    shown = listed(f"`{header}`" for header in headers)
    return f'Add it, or if it is among those not read ({shown}), add --map "{table}.{column}={theirs}".'


def _words(text: str) -> set[str]:
    words = re.findall(r"[a-z]{3,}|\bkw\b", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).lower())
    return {_ENDING.sub("", word) for word in words if not _EMPTY_WORDS.fullmatch(word)}
