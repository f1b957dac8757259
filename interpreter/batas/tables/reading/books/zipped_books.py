"""The zip that holds the parts of an .xlsx, .xlsb or .ods workbook."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import unquote
from xml.etree import ElementTree

import polars as pl

from batas.tables.reading.cells.frames import MOST_LOADED_BYTES
from batas.tables.reading.origins import DAMAGE, Origin


class ZippedBook:
    def __init__(self, data: bytes, origin: Origin) -> None:
        self.origin = origin
        with self.reading():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        # Excel minds neither the case of a part's name nor the slant of its slashes.
        self._members = {
            member.filename.replace("\\", "/").lstrip("/").lower(): member for member in self._zip.infolist()
        }
        unpacked = sum(member.file_size for member in self._members.values())
        origin.check_size(unpacked, MOST_LOADED_BYTES)
        origin.check_expansion(unpacked, len(data))

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except KeyError:
            message = "The file is a zip, but not a whole workbook."
            raise self.origin.refusal("unreadable-file", message, "Save it as .xlsx or CSV.") from None
        except (*DAMAGE, RuntimeError, ElementTree.ParseError) as error:
            raise self.origin.unreadable(error) from None
        except (ValueError, LookupError, OverflowError, pl.exceptions.PolarsError):
            raise self.origin.unreadable(ValueError("a cell or part of it is damaged")) from None

    def read(self, part: str) -> bytes:
        return self._zip.read(self._members[part.lower()])

    def xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.read(part))

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and name of each part that one refers to. The part "" is the whole file."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for link in self.xml(listing) if listing in self else ():
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            target = posixpath.normpath(target).lstrip("/")
            kind = link.get("Type", "").rpartition("/")[2]
            found[link.get("Id", "")] = kind, target if target in self else unquote(target)
        return found

    def linked(self, part: str, kind: str, usual: str) -> str | None:
        """The part of that kind, wherever its writer put it."""
        named = [target for found, target in self.links(part).values() if found == kind]
        return next((target for target in (*named, usual) if target in self), None)
