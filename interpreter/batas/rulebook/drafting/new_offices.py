"""Writing an office's settings."""

import json
import os
import tomllib
from os import PathLike
from pathlib import Path

from batas.diagnostics import Place, UsageError
from batas.isolation import isolated
from batas.rulebook.approval.certificates import Signer
from batas.rulebook.approval.office import DEFAULT_LEDGER, FORMAT, SETTINGS, Office, offices_around
from batas.rulebook.arguments import Folders, as_folders
from batas.rulebook.drafting.new_files import editor_files, one_line, write_all
from batas.rulebook.loading.documents import read_text
from batas.rulebook.loading.folders import shipped_root

_SETTINGS = """\
# An office's settings. They hold for every batas command given in this folder or below it.
format = {format}

# The office's own rule files, laid over the shipped ones in this order. New files go in the last.
rules = [{rules}]

# Where runs are recorded. Keep it on a local disk.
ledger = "{ledger}"

# With true, a run is refused unless a signer below has signed each of those files, drafts aside.
require_signature = false

# `batas key trust FILE` adds a signer here.
"""
_IGNORED = """\
# The ledger holds the data of every run, and a key is for its owner alone.
.batas/
*.p12
*.pfx
"""
_ATTRIBUTES = """\
# Seals and receipts hold the hashes of documents and results, so git must leave their line ends alone.
* -text
"""


@isolated
def init(folder: str | PathLike[str] = ".", *, rules: Folders = None) -> Path:
    """Make an office's folder, and give the path of its settings. `rules` are folders that it already has."""
    home, own = Path(folder), as_folders(rules)
    if os.path.lexists(home / SETTINGS):
        message, remedy = "This is an office's folder already.", "Edit its settings. Nothing is overwritten."
        raise UsageError.of("exists", message, Place(str(home / SETTINGS)), remedy=remedy)
    if outer := next(offices_around(home), None):
        message = (
            f"This folder is inside the office `{outer.folder.absolute()}`, whose rules hold here already."
        )
        remedy = "A second office would cut it off from them. Work here as it is, or name a folder outside."
        raise UsageError.of("exists", message, Place(str(outer.settings)), remedy=remedy)
    own, shipped = own or [home / "rules"], shipped_root() / "rules"
    if any(each.resolve() in (shipped.resolve(), home.resolve()) for each in own):
        message = "An office's rules cannot be the office's whole folder, or those that come with batas."
        raise UsageError.of("usage", message, remedy="Name a new folder, as in `batas init our-office`.")
    names = ", ".join(_quoted(_from(home, each)) for each in own)
    texts = {home / SETTINGS: _SETTINGS.format(format=FORMAT, rules=names, ledger=DEFAULT_LEDGER.as_posix())}
    for_git = {home / ".gitignore": _IGNORED, home / ".gitattributes": _ATTRIBUTES}
    texts |= {path: text for path, text in for_git.items() if not path.exists()}
    regulations = sorted(path.name for path in shipped.iterdir() if path.is_dir())
    # These also keep a folder with no rules yet in version control.
    helps = {path: text for each in own for path, text in editor_files(each, regulations).items()}
    write_all(helps | {path: text.encode() for path, text in texts.items()}, "The office")
    return home / SETTINGS


def _from(home: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(folder, home)).as_posix()
    except ValueError:  # On another drive.
        return folder.absolute().as_posix()


def _quoted(text: str) -> str:
    return json.dumps(one_line(text), ensure_ascii=False)


def add_signer(office: Office, signer: Signer) -> None:
    """At the end of the settings, whose other lines stay as they are."""
    if signer.fingerprint in office.trust.signers:
        return
    lines = ("", "[[signers]]", f"name = {_quoted(signer.name)}", f'fingerprint = "{signer.fingerprint}"', "")
    text = "\n".join([read_text(office.settings).rstrip("\n"), *lines])
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        message, place = "The settings list their signers in another way.", Place(str(office.settings))
        remedy = f"Add this one by hand, with the fingerprint {signer.fingerprint}."
        raise UsageError.of("office", message, place, remedy=remedy) from None
    write_all({office.settings: text.encode()}, "The settings", replacing=[office.settings])
