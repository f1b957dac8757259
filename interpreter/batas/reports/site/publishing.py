"""Writing the rulebook site."""

from contextlib import suppress
from pathlib import Path

from batas.diagnostics import DataError, Place, RuleError
from batas.reports.site.pages import MARK, site_files
from batas.rulebook.arguments import today
from batas.rulebook.library import Library
from batas.rulebook.loading.example_files import read_examples
from batas.tables.writing.staging import staged


def write_site(library: Library, folder: Path) -> Path:
    """Returns the front page. An earlier site in the folder is replaced, and other files are left alone."""
    if faults := library.check():
        raise RuleError(*faults)
    examples = [
        example for source in library.sources if source.is_example for example in read_examples(source)
    ]
    day = today(library.history(library.regulations[0], drafts=True))
    files = dict(site_files(library, examples, day))
    for name in files:
        if (folder / name).exists() and not _is_ours(folder / name):
            message = "The rulebook would replace this file, which is not part of one."
            remedy = "Name another folder, or move the file."
            raise DataError.of("file", message, Place(str(folder / name)), remedy=remedy)
    with staged(folder) as staging:
        for name, text in files.items():
            (staging.path / name).write_text(text, encoding="utf-8", newline="\n")
    # A page left from a date since corrected would go on stating law that never was.
    for path in folder.glob("*.*.html"):
        if path.name not in files and _is_ours(path):
            _remove(path)
    return folder / "index.html"


def _is_ours(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return MARK.encode() in file.read(200)
    return False


def _remove(path: Path) -> None:
    try:
        path.unlink()
    except OSError as error:
        message = f"The rulebook is written, but this outdated page cannot be removed: {error.strerror}."
        raise DataError.of("file", message, Place(str(path)), remedy="Delete it.") from None
