"""The files behind a path, folder, glob or zip, and the limits on them."""

import glob
import gzip
import os
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import IO, Literal, cast

from batas.diagnostics import DataError, Place, suggest

Format = Literal["text", "gzip", "zip", "workbook", "parquet", "json"]

FORMATS: dict[str, Format] = {
    **dict.fromkeys((".csv", ".tsv", ".tab", ".txt"), "text"),
    **dict.fromkeys((".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), "workbook"),
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), "json"),
    ".parquet": "parquet",
    ".zip": "zip",
    ".gz": "gzip",
}
MOST_BYTES = 1 << 40
MOST_UNZIPPED_BYTES = 64 << 30
MOST_FILES = 200_000
# Tables shrink 5 to 50 times. Small members may do better by chance.
MOST_EXPANSION = 500
ANY_EXPANSION_BYTES = 16 << 20
MOST_NESTED_ZIPS = 2

_WORKBOOK_PARTS = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")
_LOCAL_HEADER = struct.Struct("<26xHH")
DAMAGE = (OSError, EOFError, zipfile.BadZipFile, zlib.error, struct.error, NotImplementedError)


@dataclass(frozen=True)
class Origin:
    """One file of rows, on disk or inside zips."""

    path: Path
    # The path as the user wrote it, for messages.
    label: str
    format: Format
    size: int
    # The size and time of the file on disk, so that nothing cached outlives a change to it.
    stamp: tuple[int, int]
    members: tuple[zipfile.ZipInfo, ...] = field(default=(), compare=False)
    sheet: str | None = None

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with ExitStack() as stack:
                stream: IO[bytes] = stack.enter_context(self.path.open("rb"))
                if self.path.stat().st_size != self.stamp[0]:
                    remedy = "Run again once it is no longer being written."
                    raise self.refusal("changed-file", "The file changed while it was being read.", remedy)
                for member in self.members:
                    stream = stack.enter_context(_opened_member(stream, member))
                if self.format == "gzip":
                    stream = stack.enter_context(cast("IO[bytes]", gzip.GzipFile(fileobj=stream)))
                yield stream
        except DAMAGE as error:
            raise self.unreadable(error) from None

    def read_whole(self, most_bytes: int) -> bytes:
        self.check_size(self.size, most_bytes)
        with self.open() as stream:
            return stream.read()

    def check_size(self, size: int, most_bytes: int) -> None:
        if size > most_bytes:
            message = f"The file holds {size >> 20:,} MiB, past the limit of {most_bytes >> 20:,} MiB."
            raise self.refusal("too-large", message, "Split it into several files in one folder.")

    def check_expansion(self, size: int, packed_size: int) -> None:
        if size > max(ANY_EXPANSION_BYTES, MOST_EXPANSION * packed_size):
            message = f"The file expands more than {MOST_EXPANSION} times, which is past the limit."
            raise self.refusal("too-large", message, "If you trust it, unpack it and give the files inside.")

    def refusal(self, code: str, message: str, remedy: str, line: int = 0) -> DataError:
        return DataError.of(code, message, Place(self.label, line), remedy=remedy)

    def unreadable(self, error: BaseException) -> DataError:
        cause = getattr(error, "strerror", None) or str(error).partition("\n")[0] or type(error).__name__
        remedy = "Check that it opens elsewhere. If it is damaged, fetch or save it again."
        return self.refusal("unreadable-file", f"The file cannot be read: {cause.rstrip('.')}.", remedy)


def _opened_member(archive: IO[bytes], member: zipfile.ZipInfo) -> IO[bytes]:
    # `ZipFile` would parse the whole directory again for each of thousands of members.
    archive.seek(member.header_offset)
    archive.read(sum(_LOCAL_HEADER.unpack(archive.read(_LOCAL_HEADER.size))))
    return cast("IO[bytes]", zipfile.ZipExtFile(archive, "r", member))


def is_clutter(name: str) -> bool:
    """Whether a relative path is something that a system or a note-taker left beside the data."""
    path = PurePosixPath(name)
    hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
    return hidden or path.stem.lower() in ("readme", "license", "thumbs", "desktop")


def is_data(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in FORMATS


def exported_among(names: Iterable[str]) -> set[str]:
    """The .ods and .xlsb files that lie beside their exports. Only the export is read."""
    stems = {name: name.rpartition(".")[0].lower() for name in names if is_data(name)}
    originals = {name for name in stems if name.lower().endswith((".ods", ".xlsb"))}
    exports = {stem for name, stem in stems.items() if name not in originals}
    return {name for name in originals if stems[name] in exports}


def split_source(source: str) -> tuple[str, str | None]:
    """A path, and the sheet or zip member after its `#`. File names may hold a `#` too."""
    if not _exists(source):
        for position in (position for position, sign in enumerate(source) if sign == "#"):
            if is_data(source[:position]) or _exists(source[:position], folder_too=False):
                return source[:position], source[position + 1 :]
    return source, None


def _located(path: str) -> Path:
    """A leading `~` is the home folder, unless there is a file or folder of this very name."""
    return Path(path) if os.path.lexists(path) else Path(path).expanduser()


def _exists(path: str, folder_too: bool = True) -> bool:
    try:
        return _located(path).exists() if folder_too else _located(path).is_file()
    except (OSError, RuntimeError):
        return False


def files_in(source: str) -> tuple[list[Path], list[str]]:
    """The files on disk that a source names, in order, and the names of those passed over."""
    if source and _exists(source):
        roots = [_located(source)]
        if not roots[0].is_dir():
            return roots, []
    else:
        roots = [Path(match) for match in sorted(glob.glob(os.path.expanduser(source), recursive=True))]  # noqa: PTH111, PTH207
        if not roots:
            parent = Path(source).parent
            beside = [path.name for path in parent.glob("*")] if _exists(str(parent)) else []
            remedy = suggest(Path(source).name, beside, "Check the path.")
            raise DataError.of("no-such-file", f"There is no file or folder `{source}`.", remedy=remedy)
    found = dict.fromkeys(path for root in roots for path in _walk(root))
    exported = exported_among(map(str, found))
    files = dict.fromkeys(path for path in found if is_data(path.name) and str(path) not in exported)
    if not files:
        remedy = f"Files are read if their names end in {', '.join(FORMATS)}."
        raise DataError.of("no-such-file", f"`{source}` holds no data files.", remedy=remedy)
    return list(files), [str(path) for path in found if path not in files]


def _walk(path: Path, above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    if not path.is_dir():
        yield from [] if is_clutter(path.name) else [path]
    elif (real := path.resolve()) not in above:
        try:
            entries = sorted(path.iterdir())
        except OSError as error:
            raise DataError.of("unreadable-file", f"`{path}` cannot be listed: {error.strerror}.") from None
        for entry in entries:
            yield from [] if is_clutter(entry.name) else _walk(entry, above | {real})


def origin_at(path: Path) -> Origin:
    """A file on disk, whose first bytes say what it is, whatever it is called."""
    named = FORMATS.get(path.suffix.lower())
    origin = Origin(path.absolute(), str(path), "text", 0, (0, 0))
    try:
        status = path.stat()
    except OSError as error:
        raise origin.unreadable(error) from None
    if not path.is_file():
        raise origin.refusal("unreadable-file", "This is a pipe or device.", "Save its rows to a file first.")
    origin = replace(origin, size=status.st_size, stamp=(status.st_size, status.st_mtime_ns))
    origin.check_size(origin.size, MOST_BYTES)
    with origin.open() as stream:
        start = stream.read(64)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        is_workbook = named == "workbook" or (named != "zip" and _holds_workbook(origin))
        return replace(origin, format="workbook" if is_workbook else "zip")
    marks: dict[bytes, Format] = {b"\xd0\xcf\x11\xe0": "workbook", b"PAR1": "parquet", b"\x1f\x8b": "gzip"}
    marked = next((found for mark, found in marks.items() if start.startswith(mark)), None)
    return replace(origin, format=marked or (named if named in ("json", "zip", "parquet") else "text"))


def _holds_workbook(archive: Origin) -> bool:
    return any(member.filename.lower() in _WORKBOOK_PARTS for member in members_of(archive))


def members_of(archive: Origin) -> list[zipfile.ZipInfo]:
    with archive.open() as stream, zipfile.ZipFile(stream) as opened:
        members = [member for member in opened.infolist() if not member.is_dir()]
    for member in members:
        member.filename = member.filename.replace("\\", "/")
    archive.check_size(sum(member.file_size for member in members), MOST_UNZIPPED_BYTES)
    archive.check_expansion(sum(member.file_size for member in members), archive.stamp[0])
    return sorted(members, key=lambda member: member.filename)


def origins_of(sources: Iterable[str]) -> tuple[list[Origin], list[str]]:
    """Every file of rows in the sources, in order, and the names of the other files met."""
    origins: list[Origin] = []
    passed_over: list[str] = []
    for source in sources:
        location, inside = split_source(source)
        files, others = files_in(location)
        passed_over += others
        for path in files:
            for origin in _unpacked(origin_at(path), inside, passed_over):
                origins.append(origin)
                if len(origins) > MOST_FILES:
                    message = f"`{source}` holds more than {MOST_FILES:,} files, the limit for one table."
                    raise DataError.of("too-large", message, remedy="Join some of them, or run fewer.")
    return origins, passed_over


def _unpacked(origin: Origin, inside: str | None, passed_over: list[str]) -> Iterator[Origin]:
    if origin.format != "zip":
        if inside is not None and origin.format != "workbook":
            message = f"`#{inside}` chooses a sheet, but this file is not a workbook."
            raise origin.refusal("no-such-sheet", message, f"Leave out `#{inside}`.")
        yield replace(origin, sheet=inside)
        return
    if len(origin.members) >= MOST_NESTED_ZIPS:
        message = f"Zips are nested more than {MOST_NESTED_ZIPS} deep, which is past the limit."
        raise origin.refusal("too-large", message, "Unpack the outer one.")
    members = [member for member in members_of(origin) if not is_clutter(member.filename)]
    names = [member.filename for member in members]
    sheet = None
    if inside is not None:
        wanted, sheet = (inside, None) if inside in names else split_source(inside)
        members = [member for member in members if f"{member.filename}/".startswith(f"{wanted.rstrip('/')}/")]
    chosen = [member.filename for member in members]
    unread = {name for name in chosen if not is_data(name)} | exported_among(chosen)
    passed_over += [f"{origin.label}#{name}" for name in chosen if name in unread]
    members = [member for member in members if member.filename not in unread]
    if not members:
        message = f"The zip holds no `{inside}`." if inside else "The zip holds no data files."
        raise origin.refusal("no-such-file", message, suggest(inside or "", names))
    for member in members:
        inner = replace(
            origin,
            label=f"{origin.label}#{member.filename}",
            format=FORMATS[PurePosixPath(member.filename).suffix.lower()],
            size=member.file_size,
            members=(*origin.members, member),
        )
        if member.flag_bits & 1:
            raise inner.refusal("unreadable-file", "The zip has a password.", "Unpack it first.")
        yield from _unpacked(inner, sheet, passed_over)
