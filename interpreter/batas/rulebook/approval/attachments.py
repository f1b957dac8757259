"""An instrument's own document, which lies beside its rule file under the same name."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from batas.diagnostics import Diagnostic, Place, RuleError, UsageError, listed
from batas.rulebook.loading.files import id_in
from batas.rulebook.loading.folders import Source
from batas.rulebook.loading.layers import Layers

ENDINGS = (
    ".pdf",
    ".docx",
    ".doc",
    ".odt",
    ".rtf",
    ".txt",
    ".html",
    ".tif",
    ".tiff",
    ".png",
    ".jpg",
    ".jpeg",
    ".zip",
)


def attachment_path(source: Source, ending: str) -> Path:
    if ending.lower() not in ENDINGS:
        message = f"A file that ends in `{ending}` cannot be attached."
        raise UsageError.of("usage", message, remedy=f"Use one of: {listed(ENDINGS, most=20)}.")
    return source.root / source.folder / f"{id_in(source.key)}{ending.lower()}"


def attached_to(source: Source) -> list[Path]:
    found = (source.root / source.folder).iterdir()
    named = (path for path in found if path.stem == id_in(source.key) and path.suffix.lower() in ENDINGS)
    return sorted(named, key=lambda path: ENDINGS.index(path.suffix.lower()))


def document_hash(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        message = f"The document cannot be read: {error.strerror}."
        raise RuleError.of("file", message, Place(str(path)), remedy="Check its name.") from None


def attachment_faults(layers: Layers, folder: str) -> Iterator[Diagnostic]:
    for source in (source for source in layers.texts(folder) if not source.shipped):
        for seal in [seal for seal in layers.own_seals(source.key) if seal.document][-1:]:
            path = source.root / folder / Path(seal.document).name
            remedy = f"Put back the file whose SHA-256 is {seal.document_sha256}."
            if not path.is_file():
                message = f"The document that was sealed with `{source.key}` is not there."
                yield Diagnostic("document", message, (Place(str(path)),), remedy, severity="warning")
            elif document_hash(path) != seal.document_sha256:
                message = f"This is not the document that was sealed with `{source.key}`."
                yield Diagnostic("document", message, (Place(str(path)),), remedy)
