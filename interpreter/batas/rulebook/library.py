"""The rule files at hand: the shipped ones, with a user's folder laid over them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from batas.diagnostics import Diagnostic, Place, RuleError, UsageError, suggest
from batas.rulebook.documents import read_text
from batas.rulebook.files import RuleFile, parse_rule_file
from batas.rulebook.history import History, build_history

SHARED = "formulas"
EXAMPLES = "examples"
MOST_FILES = 2_000


@dataclass(frozen=True)
class Source:
    """The text of one YAML file. `key` is its path below the rules folder."""

    key: str
    text: str = field(repr=False)
    path: str
    shipped: bool = False

    @property
    def folder(self) -> str:
        return self.key.partition("/")[0]

    @property
    def is_example(self) -> bool:
        return self.key.split("/")[1:2] == [EXAMPLES]


def shipped_root() -> Path:
    """The folder that holds `rules` and `formulas`: a checkout, or else the installed package."""
    package = Path(__file__).resolve().parents[1]
    return package / "shipped" if (package / "shipped").is_dir() else package.parents[1]


def find_sources(own: Path | None = None) -> list[Source]:
    root = shipped_root()
    shipped = [*_read(root / SHARED, f"{SHARED}/", True), *_read(root / "rules", "", True)]
    if own is None or own.resolve() == (root / "rules").resolve():
        return shipped
    if not own.is_dir():
        raise UsageError.of(
            "file", f"`{own}` is not a folder.", remedy="Name the folder that holds your rule files."
        )
    return [*shipped, *_read(own, "", False)]


def _read(folder: Path, prefix: str, shipped: bool) -> Iterator[Source]:
    for count, path in enumerate(_yaml_files(folder, 0), 1):
        key = prefix + path.relative_to(folder).as_posix()
        if count > MOST_FILES:
            message = f"`{folder}` holds more than the limit of {MOST_FILES:,} rule files."
            raise RuleError.of("limit", message, remedy="Name a folder that holds rule files only.")
        source = Source(key, read_text(path), str(path), shipped)
        if path.suffix.lower() == ".txt" or (key.count("/") != 1 and not source.is_example):
            remedy = "Save it as REGULATION/NAME.yaml, formulas/NAME.yaml or REGULATION/examples/NAME.yaml."
            raise RuleError.of(
                "file",
                "A rule file with this name and place would not apply.",
                Place(str(path)),
                remedy=remedy,
            )
        yield source


def _yaml_files(folder: Path, depth: int) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "~")):
            continue
        if path.is_dir() and depth < 4:
            yield from _yaml_files(path, depth + 1)
        elif path.name.lower().removesuffix(".txt").endswith((".yaml", ".yml")):
            yield path


class Library:
    """A fixed set of rule texts. Each regulation is parsed and checked when first needed."""

    def __init__(self, sources: list[Source]) -> None:
        self.sources = tuple(sources)
        self._files: dict[str, tuple[RuleFile, ...]] = {}
        self._histories: dict[tuple[str, bool, date | None], History] = {}

    @property
    def regulations(self) -> list[str]:
        return sorted({source.folder for source in self.sources} - {SHARED})

    def files(self, regulation: str) -> tuple[RuleFile, ...]:
        """The shared files, then the regulation's own."""
        if regulation not in self.regulations:
            raise UsageError.of(
                "unknown-name",
                f"There is no regulation `{regulation}`.",
                remedy=suggest(regulation, self.regulations),
            )
        return self._parsed(SHARED) + self._parsed(regulation)

    def title(self, regulation: str) -> str:
        return next(
            (str(file.get("regulation")) for file in self.files(regulation) if file.get("regulation")),
            regulation,
        )

    def history(self, regulation: str, *, drafts: bool = False, known_on: date | None = None) -> History:
        files = self.files(regulation)
        key = (regulation, drafts and any(file.is_draft for file in files), known_on)
        if key not in self._histories:
            self._check_has_instrument(regulation)
            self._histories[key] = build_history(regulation, files, drafts, known_on)
        return self._histories[key]

    def check(self) -> list[Diagnostic]:
        """Every fault of every regulation, with and without its drafts."""
        faults: list[Diagnostic] = []
        for regulation in self.regulations:
            for drafts in (False, True):
                try:
                    self.history(regulation, drafts=drafts)
                except RuleError as error:
                    faults += error.diagnostics + self._faults_beside_unreadable(regulation, drafts)
        return list(dict.fromkeys(faults))

    def _faults_beside_unreadable(self, regulation: str, drafts: bool) -> tuple[Diagnostic, ...]:
        """What else is wrong, but for names that a file which cannot be read might define."""
        (shared, unread), (own, also_unread) = self._read_folder(SHARED), self._read_folder(regulation)
        if not unread and not also_unread:
            return ()
        try:
            build_history(regulation, shared + own, drafts, None)
        except RuleError as error:
            doubtful = ("unknown-name", "unknown-unit", "not-in-force", "missing-means", "unit", "dates")
            return (*also_unread, *(fault for fault in error.diagnostics if fault.code not in doubtful))
        return tuple(also_unread)

    def _check_has_instrument(self, regulation: str) -> None:
        files = self._parsed(regulation)
        defined = any(file.get("calculations") for file in files)
        if not defined or not any(file.dates for file in files):
            others = [name for name in self.regulations if name != regulation]
            place = Place(next(source.path for source in self.sources if source.folder == regulation), 1)
            message = f"The folder `{regulation}` is no regulation: it needs an instrument and a calculation."
            raise RuleError.of(
                "file", message, place, remedy=suggest(regulation, others, "Add them, or rename the folder.")
            )

    def _parsed(self, folder: str) -> tuple[RuleFile, ...]:
        if folder not in self._files:
            files, faults = self._read_folder(folder)
            if faults:
                raise RuleError(*faults)
            self._files[folder] = files
        return self._files[folder]

    def _read_folder(self, folder: str) -> tuple[tuple[RuleFile, ...], list[Diagnostic]]:
        files, faults, seen = [], list[Diagnostic](), dict[str, Source]()
        for source in self.sources:
            if source.folder != folder or source.is_example:
                continue
            if (other := seen.setdefault(source.key.rpartition(".")[0].lower(), source)) is not source:
                if other.text != source.text:
                    faults.append(_same_name(other, source))
                continue
            try:
                files.append(parse_rule_file(source.key, source.text, source.path))
            except RuleError as error:
                faults += error.diagnostics
        return tuple(files), faults


def _same_name(first: Source, second: Source) -> Diagnostic:
    message = f"Two different files are both `{first.key}`."
    remedy = "To change a rule, write an amendment under a new name, with `batas amend`."
    return Diagnostic("repeated", message, (Place(first.path), Place(second.path)), remedy)
