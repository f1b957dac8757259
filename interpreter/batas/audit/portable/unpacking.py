"""Opening a proof or a folder of results. Whoever sent it may have put anything in it."""

import json
import os
import re
import shutil
import stat
import unicodedata
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from batas.audit.evidence import safe_name
from batas.audit.portable import proof_layout
from batas.audit.portable.table_files import without_repeats
from batas.diagnostics import DataError, Place
from batas.tables.locks import Scratch
from batas.tables.reading.origins import ANY_EXPANSION_BYTES, DAMAGE, MOST_EXPANSION, is_clutter
from batas.tables.writing import staging
from batas.tables.writing.staging import RECEIPT

MOST_MEMBERS = 50_000
MOST_PROOF_BYTES = 16 << 30
MOST_RECEIPT_BYTES = 128 << 20
_SCHEMA = Path(__file__).with_name("receipt.schema.json")
_AGAIN = "Ask the sender for a new copy."


@dataclass(frozen=True)
class Parcel:
    """`files` are by their names from the receipt's folder. `label` is what the user calls that folder."""

    label: str
    files: Mapping[str, Path]
    receipt: Mapping[str, Any]

    def place(self, name: str, line: int = 0) -> Place:
        return Place(self.label + name, line)


@contextmanager
def opened(path: Path) -> Iterator[Parcel]:
    """A folder, its receipt, or a zip of either."""
    try:
        if path.is_file() and path.name != RECEIPT:
            with closing(Scratch()) as scratch:
                yield _parcel(*_unzipped(path, scratch.path))
        else:
            folder = path.parent if path.name == RECEIPT else path
            if not (folder / RECEIPT).is_file():
                raise _no_receipt(folder)
            yield _parcel(f"{folder}{os.sep}", _files_in(folder))
    except OSError as error:
        message, place = (
            f"This cannot be read: {error.strerror or error}.",
            Place(str(error.filename or path)),
        )
        raise DataError.of(
            "file", message, place, remedy="Check its permissions, and the disk's room."
        ) from None


def _no_receipt(path: Path) -> DataError:
    message = f"There is no {RECEIPT} here, or more than one." if path.exists() else "There is no such file."
    remedy = "Name the whole folder that `run --out` wrote, or the zip from `batas audit export`."
    return DataError.of("receipt", message, Place(str(path)), remedy=remedy)


def _past(limit: str, path: Path) -> DataError:
    return DataError.of("limit", f"This goes past the limit of {limit}.", Place(str(path)), remedy=_AGAIN)


def _files_in(folder: Path) -> dict[str, Path]:
    """Only plain files: a link could lead anywhere, and a pipe might never end."""
    found = {}
    for parent, inner, names in os.walk(folder):
        inner[:] = [name for name in inner if Path(parent) != folder or name in ("rules", "inputs")]
        for path in (Path(parent, name) for name in names):
            if stat.S_ISREG(path.lstat().st_mode):
                found[path.relative_to(folder).as_posix()] = path
            if len(found) > MOST_MEMBERS:
                raise _past(f"{MOST_MEMBERS:,} files", folder)
    if RECEIPT not in found:
        raise _no_receipt(folder)
    return found


def _unzipped(path: Path, scratch: Path) -> tuple[str, dict[str, Path]]:
    """Each member gets a numbered folder, so no name in the zip decides where anything is written."""
    try:
        with zipfile.ZipFile(path) as archive:
            listed = [(each.filename.replace("\\", "/"), each) for each in archive.infolist()]
            infos = {name: each for name, each in listed if not name.endswith("/")}
            _check_size([each for _, each in listed], path, scratch)
            if len(set(map(_as_unpacked, (name for name, _ in listed)))) < len(listed):
                message = "The zip holds two files of one name, so another program might show you the other."
                raise DataError.of("receipt", message, Place(str(path)), remedy=_AGAIN)
            homes = [
                name.removesuffix(RECEIPT) for name in infos if re.fullmatch(f"([^/]+/)?{RECEIPT}", name)
            ]
            if len(homes := [""] if "" in homes else homes) != 1:
                raise _no_receipt(path)
            files = {}
            for number, (name, info) in enumerate(infos.items()):
                (target := scratch / str(number) / safe_name(name.rpartition("/")[2])).parent.mkdir()
                # `zipfile` gives no more than the size that a member declares.
                with archive.open(info) as source, target.open("xb") as copy:
                    shutil.copyfileobj(source, copy)
                files[name.removeprefix(homes[0]) if name.startswith(homes[0]) else f"../{name}"] = target
    except DAMAGE as error:
        message = f"This is not a zip that can be read: {error}."
        remedy = "Name the zip from `batas audit export`, or the whole folder that `run --out` wrote."
        raise DataError.of("file", message, Place(str(path)), remedy=remedy) from None
    return f"{path}#{homes[0]}", files


def _as_unpacked(name: str) -> str:
    """Programs drop the steps `.` and `..`, and systems take several spellings for one."""
    steps = (step.rstrip(". ") for step in unicodedata.normalize("NFC", name).casefold().split("/"))
    return "/".join(filter(None, steps))


def _check_size(infos: list[zipfile.ZipInfo], path: Path, scratch: Path) -> None:
    size = sum(each.file_size for each in infos)
    if len(infos) > MOST_MEMBERS:
        raise _past(f"{MOST_MEMBERS:,} files", path)
    if size > MOST_PROOF_BYTES:
        raise _past(f"{MOST_PROOF_BYTES >> 30} GiB, unpacked", path)
    if size > max(ANY_EXPANSION_BYTES, MOST_EXPANSION * path.stat().st_size):
        raise _past(f"{MOST_EXPANSION} times its own size, unpacked", path)
    if size > shutil.disk_usage(scratch).free:
        raise _past("the room in the folder for temporary files", path)
    if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in infos):
        raise zipfile.BadZipFile("it is packed by an unusual method")
    if any(each.flag_bits & 1 for each in infos):
        raise DataError.of(
            "file", "The zip has a password.", Place(str(path)), remedy="Unpack it, and name the folder."
        )


def _parcel(label: str, files: Mapping[str, Path]) -> Parcel:
    from jsonschema import Draft7Validator
    from jsonschema.exceptions import best_match

    place = Place(label + RECEIPT)
    if files[RECEIPT].stat().st_size > MOST_RECEIPT_BYTES:
        raise _past(f"{MOST_RECEIPT_BYTES >> 20} MiB for a receipt", Path(place.file))
    try:
        receipt = json.loads(files[RECEIPT].read_bytes(), object_pairs_hook=without_repeats)
        formats = receipt["format"], receipt.get("proof", proof_layout.FORMAT)
        if formats != (staging.FORMAT, proof_layout.FORMAT):
            message = "The receipt is of a format that this batas does not know."
            raise DataError.of("format", message, place, remedy="Upgrade batas.")
        if error := best_match(Draft7Validator(json.loads(_SCHEMA.read_bytes())).iter_errors(receipt)):
            raise ValueError(f"{error.json_path[:200]} is not as batas writes it")
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise DataError.of("receipt", f"The receipt is damaged: {error}.", place, remedy=_AGAIN) from None
    # What a system leaves beside the files is no part of them, but a name that climbs out is worth a word.
    listed = {*receipt["files"], *(name for name in files if name.startswith("../"))}
    return Parcel(
        label, {name: path for name, path in files.items() if name in listed or not is_clutter(name)}, receipt
    )
