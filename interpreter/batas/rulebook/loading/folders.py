"""Finding rule files in folders: the shipped ones, and a user's own."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from batas.diagnostics import Place, RuleError, UsageError
from batas.rulebook.approval.seals import SEALS, SEALS_FOLDER, Seal, parse_seals
from batas.rulebook.loading.documents import read_text

SHARED = "formulas"
EXAMPLES = "examples"
MOST_FILES = 2_000
MOST_SEALS_BYTES = 64 << 20


@dataclass(frozen=True)
class Source:
    """The text of one YAML file, or of some seals. `key` is its path below the rules folder."""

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

    @property
    def name(self) -> str:
        return self.key.partition("/")[2]

    @property
    def is_part(self) -> bool:
        """Whether it lies in the folder of an instrument."""
        return self.key.count("/") == 2 and not self.is_example and not self.is_seals

    @property
    def is_seals(self) -> bool:
        return self.key.endswith(".json")

    @property
    def root(self) -> Path:
        """The folder of rules that it is in."""
        return Path(*Path(self.path).parts[: -self.key.count("/") - 1])

    @cached_property
    def seals(self) -> tuple[Seal, ...]:
        return parse_seals(self.text, self.path) if self.is_seals else ()


def shipped_root() -> Path:
    """The folder that holds `rules` and `formulas`: a checkout, or else the installed package."""
    package = Path(__file__).resolve().parents[2]
    return package / "shipped" if (package / "shipped").is_dir() else package.parents[1]


def find_sources(*own: Path) -> list[Source]:
    """The shipped ones, then those of each folder in turn."""
    root = shipped_root()
    # Whoever names the shipped folder as their own maintains it, and so may seal it.
    others = [folder for folder in own if folder.resolve() != (root / "rules").resolve()]
    is_shipped = len(others) == len(own)
    found = [*_read(root / SHARED, f"{SHARED}/", is_shipped), *_read(root / "rules", "", is_shipped)]
    for folder in others:
        if not folder.is_dir():
            remedy = "Name the folder that holds your rule files."
            raise UsageError.of("file", f"`{folder}` is not a folder.", remedy=remedy)
        found += _read(folder, "", False)
    return found


def _read(folder: Path, prefix: str, shipped: bool) -> Iterator[Source]:
    for count, path in enumerate(_yaml_files(folder, 0), 1):
        key = prefix + path.relative_to(folder).as_posix()
        if count > MOST_FILES:
            message = f"`{folder}` holds more than the limit of {MOST_FILES:,} rule files."
            raise RuleError.of("limit", message, remedy="Name a folder that holds rule files only.")
        source = Source(key, read_text(path), str(path), shipped)
        if path.suffix.lower() == ".txt" or not (key.count("/") == 1 or source.is_part or source.is_example):
            remedy = (
                "Save it as REGULATION/NAME.yaml, REGULATION/INSTRUMENT/PART.yaml, formulas/NAME.yaml "
                "or REGULATION/examples/NAME.yaml."
            )
            raise RuleError.of(
                "file",
                "A rule file with this name and place would not apply.",
                Place(str(path)),
                remedy=remedy,
            )
        yield source
    for each in [folder] if prefix else sorted(folder.glob("[!.~]*/")):
        yield from read_seals(each, shipped)


def read_seals(folder: Path, shipped: bool = False) -> Iterator[Source]:
    """Those in one regulation's folder."""
    for path in (*folder.glob(SEALS), *sorted(folder.glob(f"{SEALS_FOLDER}/[!.~]*.json"))):
        yield Source(path.relative_to(folder.parent).as_posix(), _seals_text(path), str(path), shipped)


def _seals_text(path: Path) -> str:
    """Seals hold every earlier text, so they may be larger than a rule file."""
    try:
        if path.stat().st_size <= MOST_SEALS_BYTES:
            return path.read_text("utf-8-sig", errors="replace")
        cause = f"it is past the limit of {MOST_SEALS_BYTES >> 20} MiB"
    except OSError as error:
        cause = str(error.strerror)
    remedy = "Check its permissions, or restore it from a backup."
    raise RuleError.of("file", f"The file cannot be read: {cause}.", Place(str(path)), remedy=remedy)


def _yaml_files(folder: Path, depth: int) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "~")):
            continue
        if path.is_dir() and depth < 4:
            yield from _yaml_files(path, depth + 1)
        elif is_rule_file(path):
            yield path


def is_rule_file(path: Path) -> bool:
    """By its name. Notepad may have added its own ending."""
    return path.name.lower().removesuffix(".txt").endswith((".yaml", ".yml"))
