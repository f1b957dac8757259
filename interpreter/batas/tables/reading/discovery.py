"""Finding each table in one folder, zip or workbook."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path, PurePosixPath

from batas.diagnostics import DataError, Diagnostic, Place, listed, suggest
from batas.tables.reading.books.sheet_choice import continues, sheet_name_of, table_on, unclaimed, workbook_at
from batas.tables.reading.header.headers import folded
from batas.tables.reading.origins import Origin, exported_among, is_clutter, is_data, members_of, origin_at


@dataclass(frozen=True)
class _Candidate:
    name: str
    source: str
    readable: bool = True
    is_sheet: bool = False


def find_inputs(data: Path, names: Iterable[str]) -> dict[str, str]:
    """The source of each named table that is there. Case and spacing in names do not matter."""
    names = list(names)
    entries = _entries(data, names)
    found = {}
    for name in names:
        sources = [entry.source for entry in entries if entry.readable and folded(entry.name) == folded(name)]
        sources = [source for source in sources if source not in exported_among(sources)]
        if len(sources) > 1:
            message = f"Table `{name}` could come from any of {listed(sources)}."
            raise DataError.of("rival-inputs", message, remedy="Keep only one of them there.")
        if sources:
            found[name] = sources[0]
    return found


def stray_inputs(data: Path, names: Iterable[str]) -> list[Diagnostic]:
    """A warning for whatever is not read, but is named like an absent table, or like more of one."""
    names = list(names)
    entries = _entries(data, names)
    taken = {folded(entry.name) for entry in entries if entry.readable} & set(map(folded, names))
    absent = {folded(name): name for name in names if folded(name) not in taken}
    warnings = []
    for source in sorted(exported_among(entry.source for entry in entries if folded(entry.name) in taken)):
        message = "This was not read, as the file of the same name beside it is taken to be its export."
        remedy = "Keep only one of them there."
        warnings.append(Diagnostic("stray-input", message, (Place(source),), remedy, severity="warning"))
    for entry in (entry for entry in entries if folded(entry.name) not in taken):
        spelt = folded(entry.name)
        near = get_close_matches(spelt, absent, n=1, cutoff=0.75) or [
            name for name in absent if name in spelt
        ]
        if near:
            name = absent[near[0]]
            action = f"name it `{name}`" if entry.readable else f"save it as `{name}.csv` or `{name}.xlsx`"
            message = f"This was not read, and nothing else there gives table `{name}`."
            remedy = f"If it holds that table, {action}."
            warnings.append(
                Diagnostic("stray-input", message, (Place(entry.source),), remedy, severity="warning")
            )
        elif not entry.is_sheet and (more := [name for name in names if continues(entry.name, name)]):
            message = f"This was not read, though it is named like more of table `{more[0]}`."
            remedy = f"If it is, put all of that table's files in a folder `{more[0]}`. If not, move it away."
            warnings.append(
                Diagnostic("stray-input", message, (Place(entry.source),), remedy, severity="warning")
            )
    return warnings


def _entries(data: Path, names: list[str]) -> list[_Candidate]:
    if data.is_dir():
        try:
            paths = sorted(path for path in data.iterdir() if not is_clutter(path.name))
        except OSError as error:
            raise DataError.of("unreadable-file", f"`{data}` cannot be listed: {error.strerror}.") from None
        return [_entry(path.name, str(path), path.is_dir()) for path in paths]
    if not data.exists():
        remedy = suggest(data.name, (path.name for path in data.parent.glob("*")), "Check the path.")
        raise DataError.of("no-such-file", f"There is no file or folder `{data}`.", remedy=remedy)
    origin = origin_at(data)
    if origin.format == "workbook":
        sheets = _sheets(origin, str(data), names)
        if any(folded(sheet.name) in map(folded, names) for sheet in sheets):
            return sheets
        return [*sheets, _entry(data.name, str(data), is_folder=False)]
    if origin.format != "zip":
        return [_entry(data.name, str(data), is_folder=False)]
    members = [member.filename for member in members_of(origin) if not is_clutter(member.filename)]
    # Zipping a folder puts everything under that folder's name.
    tops = {member.partition("/")[0] if "/" in member else "" for member in members}
    top = tops.pop() if len(tops) == 1 else ""
    prefix = f"{top}/" if top and folded(top) not in map(folded, names) else ""
    inside = dict.fromkeys(member.removeprefix(prefix).partition("/")[:2] for member in members)
    return [_entry(name, f"{data}#{prefix}{name}{slash}", bool(slash)) for name, slash in inside]


def _sheets(origin: Origin, path: str, names: list[str]) -> list[_Candidate]:
    book = workbook_at(origin)
    called = [folded(sheet_name_of(name, book.names)) for name in names]
    # Two long names may have been cut to the same one.
    tables = {form: name for form, name in zip(called, names, strict=True) if called.count(form) == 1}
    sheets, has_others = [], bool(unclaimed(book, called))
    for sheet in dict.fromkeys(map(table_on, book.names)):
        # Left unnamed, a sheet that is hidden or may have a rival is weighed against the others.
        is_doubtful = folded(sheet) in tables and (sheet in book.hidden or has_others)
        sheets.append(
            _Candidate(
                tables.get(folded(sheet), sheet), path if is_doubtful else f"{path}#{sheet}", is_sheet=True
            )
        )
    return sheets


def _entry(name: str, source: str, is_folder: bool) -> _Candidate:
    if is_folder:
        return _Candidate(name, source)
    # Windows hides extensions, so `costs.csv.csv` is common, and `costs.csv.gz` has two as well.
    stem = PurePosixPath(name).stem
    return _Candidate(PurePosixPath(stem).stem if is_data(stem) else stem, source, is_data(name))
