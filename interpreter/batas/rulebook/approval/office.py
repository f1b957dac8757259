"""An office's folder: the `batas.toml` that names its rules, its ledger and the signers that it trusts."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from batas.diagnostics import Place, UsageError, suggest
from batas.rulebook.loading.documents import read_text

SETTINGS = "batas.toml"
FORMAT = 1
DEFAULT_LEDGER = Path(".batas/ledger.sqlite")
_KEYS = {"format": int, "rules": list, "ledger": str, "require_signature": bool, "signers": list}
_FORMS = {
    int: "a whole number",
    list: 'a list, as in `rules = ["rules"]`',
    str: "a text between quotes",
    bool: "true or false",
}


@dataclass(frozen=True)
class Trust:
    """`signers` has each one's name, by the fingerprint of their certificate."""

    signers: Mapping[str, str] = field(default_factory=dict)
    is_required: bool = False


@dataclass(frozen=True)
class Office:
    folder: Path
    rules: tuple[Path, ...]
    ledger: Path
    trust: Trust

    @property
    def settings(self) -> Path:
        return self.folder / SETTINGS

    def holds(self, path: Path) -> bool:
        return any(path.resolve().is_relative_to(each.resolve()) for each in (self.folder, *self.rules))


def find_office(rules: Sequence[Path] = (), named: Path | Literal[False] | None = None) -> Office | None:
    """The one that is named, or in BATAS_OFFICE; or around the working folder; or that has these rules."""
    if (named := office_named(named)) is False:
        return None
    if named is not None:
        return read_office(named.parent if named.name == SETTINGS else named)
    if here := next(offices_around(Path()), None):
        return here
    for folder in rules:
        for office in offices_around(folder):
            if folder.resolve() in (each.resolve() for each in (office.folder, *office.rules)):
                return office
    return None


def office_named(named: Path | Literal[False] | None) -> Path | Literal[False] | None:
    if named is None and (variable := os.environ.get("BATAS_OFFICE")):
        return False if variable == "off" else Path(variable)
    return named


def default_ledger(office: Office | None) -> Path:
    return office.ledger if office else DEFAULT_LEDGER


def layers(office: Office | None, rules: Sequence[Path]) -> list[Path]:
    """The office's folders of rules, and then any others. Naming one again does not move it."""
    found: dict[Path, Path] = {}
    for folder in (*(office.rules if office else ()), *rules):
        if not office or folder in office.rules or folder.resolve() != office.folder.resolve():
            found.setdefault(folder.resolve(), folder)
    return list(found.values())


def offices_around(folder: Path) -> Iterator[Office]:
    folder = folder.resolve()
    for each in (folder, *folder.parents):
        if os.path.lexists(each / SETTINGS):
            yield read_office(each)


def _shortest(path: Path) -> Path:
    """For messages: from the working folder, if it lies inside that."""
    path = Path(os.path.normpath(path.absolute()))
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def read_office(folder: Path) -> Office:
    path = (folder := _shortest(folder)) / SETTINGS
    if not path.is_file():
        raise UsageError.of("office", f"There is no `{path}`.", remedy="Make it with `batas init`.")
    text = read_text(path)
    try:
        settings = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = (
            "Put texts between straight quotes, write / and not \\ in a folder's name, "
            "and give each signer a `[[signers]]` line."
        )
        raise UsageError.of(
            "office", f"This cannot be read: {error}.", Place(str(path)), remedy=remedy
        ) from None

    def fault(word: str, message: str, remedy: str, code: str = "office") -> UsageError:
        lines = (each for each in enumerate(text.split("\n"), 1) if word in each[1].partition("#")[0])
        number, line = next(lines, (0, ""))
        return UsageError.of(code, message, Place(str(path), number, text=line), remedy=remedy)

    if settings.get("format") != FORMAT:
        message = f"This batas reads settings that say `format = {FORMAT}`, and these do not."
        raise fault("format", message, "Upgrade batas, or correct the line.", "format")
    for key, value in settings.items():
        if key not in _KEYS:
            raise fault(key, f"`{key}` is not a setting.", suggest(key, _KEYS))
        items = settings[key] if key == "rules" and isinstance(value, list) else ()
        if type(value) is not _KEYS[key] or not all(isinstance(each, str) for each in items):
            raise fault(key, f"`{key}` must be {_FORMS[_KEYS[key]]}.", "Correct the line.")
    if "rules" not in settings:
        raise fault("rules", "The settings name no folder of rules.", 'Add `rules = ["rules"]` near the top.')
    for name in settings["rules"]:
        if not (folder / name).is_dir():
            raise fault(name, f"The office's folder of rules `{name}` is not there.", "Put it back.")
    signers = {}
    for signer in settings.get("signers", ()):
        if not _is_signer(signer):
            message = "Each signer has a `name` and a `fingerprint` of 64 digits, and nothing else."
            remedy = "Add signers with `batas key trust`, and keep the other settings above them."
            raise fault("signers", message, remedy)
        signers[as_fingerprint(signer["fingerprint"])] = signer["name"]
    return Office(
        folder,
        tuple(_shortest(folder / name) for name in settings["rules"]),
        _shortest(folder / settings.get("ledger", DEFAULT_LEDGER)),
        Trust(signers, settings.get("require_signature", False)),
    )


def _is_signer(signer: Any) -> bool:
    return (
        isinstance(signer, dict)
        and signer.keys() == {"name", "fingerprint"}
        and all(isinstance(value, str) and value.strip() for value in signer.values())
        and bool(as_fingerprint(signer["fingerprint"]))
    )


def as_fingerprint(text: str) -> str:
    """Without the colons or spaces that other programs show. Empty if it is none."""
    digits = re.sub(r"[\s:]", "", text).lower()
    return digits if re.fullmatch("[0-9a-f]{64}", digits) else ""
