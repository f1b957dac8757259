"""The rule files at hand: the shipped ones, with a user's folder laid over them."""

from collections.abc import Iterator
from datetime import date
from itertools import zip_longest

from batas.diagnostics import Diagnostic, Place, RuleError, UsageError, suggest
from batas.rulebook.history import History, build_history
from batas.rulebook.loading import cache
from batas.rulebook.loading.files import RuleFile, parse_rule_file
from batas.rulebook.loading.folders import SHARED, Source, find_sources
from batas.rulebook.loading.seals import Seal, standing, text_hash

__all__ = ["Library", "Source", "decides_results", "find_sources"]


class Library:
    """A fixed set of rule texts. Each regulation is parsed and checked when first needed.

    With `cached`, what an earlier process made of the very same texts is used instead.
    """

    def __init__(self, sources: list[Source], *, cached: bool = False) -> None:
        self.sources, self._cached = tuple(sources), cached
        self._regulations: dict[str, tuple[RuleFile, ...]] = {}
        self._files: dict[str, tuple[RuleFile, ...]] = {}
        self._histories: dict[tuple[str, bool, date | None], History] = {}

    @property
    def regulations(self) -> list[str]:
        return sorted({source.folder for source in self.sources if not source.is_seals} - {SHARED})

    def files(self, regulation: str) -> tuple[RuleFile, ...]:
        """The shared files, then the regulation's own."""
        if regulation not in self._regulations:
            self._regulations[regulation] = self._recalled(regulation) or self._loaded(regulation)
        return self._regulations[regulation]

    def _cache_name(self, regulation: str) -> str:
        texts = (source for source in self.sources if not source.is_example)
        return cache.name_of(
            [regulation, *((each.key, each.path, each.shipped, each.text) for each in texts)]
        )

    def _recalled(self, regulation: str) -> tuple[RuleFile, ...]:
        files, histories = (self._cached and cache.recall(self._cache_name(regulation))) or ((), {})
        self._histories |= histories
        return tuple(files)

    def _loaded(self, regulation: str) -> tuple[RuleFile, ...]:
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
            # A misspelt folder may hold an amendment that was meant for this regulation.
            shipped = {source.folder for source in self.sources if source.shipped}
            for folder in sorted({source.folder for source in self.sources} - shipped | {regulation}):
                if self._parsed(folder) and folder != SHARED:
                    self._check_has_instrument(folder)
            self._check_has_instrument(regulation)
            self._histories[key] = build_history(regulation, files, drafts, known_on)
            if self._cached and not known_on:
                histories = {
                    key: each for key, each in self._histories.items() if key[::2] == (regulation, None)
                }
                cache.remember(self._cache_name(regulation), (files, histories))
        return self._histories[key]

    def applied(self, folder: str) -> list[Source]:
        """A folder's rule files. A sealed correction stands in for the shipped file of its name."""
        corrected = {seal.file for seal in self.sealed(folder, False).values() if seal.replaces_shipped}
        return [source for source in self.texts(folder) if not (source.shipped and source.name in corrected)]

    def texts(self, folder: str) -> list[Source]:
        return [
            source
            for source in self.sources
            if source.folder == folder and not source.is_example and not source.is_seals
        ]

    def seals(self, folder: str, shipped: bool) -> list[Seal]:
        holders = [each for each in self.sources if each.folder == folder and each.shipped == shipped]
        return [seal for source in holders for seal in source.seals]

    def sealed(self, folder: str, shipped: bool) -> dict[str, Seal]:
        return standing(self.seals(folder, shipped))

    def unsealed(self, regulation: str) -> tuple[str, ...]:
        """The files that can change its results and have no seal."""
        sealed = {
            f"{folder}/{name}"
            for folder in (SHARED, regulation)
            for shipped in (True, False)
            for name in self.sealed(folder, shipped)
        }
        files = self.files(regulation)
        return tuple(file.key for file in files if file.key not in sealed and decides_results(file))

    def _broken_seals(self, folder: str) -> Iterator[Diagnostic]:
        texts = {(source.name, source.shipped): source for source in self.texts(folder)}
        for holder in (source for source in self.sources if source.folder == folder and source.is_seals):
            for name, seal in standing(holder.seals).items():
                source, original = texts.get((name, holder.shipped)), texts.get((name, True))
                if not source or source.text != seal.text:
                    yield _broken_seal(holder, seal, source)
                elif (
                    seal.replaces_shipped
                    and original
                    and text_hash(original.text) not in (seal.replaces_shipped, seal.sha256)
                ):
                    yield _overtaken(source, original)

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
        try:
            faults, sources = list(self._broken_seals(folder)), self.applied(folder)
        except RuleError as error:
            faults, sources = list(error.diagnostics), []
        files, seen = [], dict[str, Source]()
        for source in sources:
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
    if first.shipped and first.key == second.key:
        remedy += f" If yours corrects the shipped file, use {_correcting(second.key)}."
    return Diagnostic("repeated", message, (Place(first.path), Place(second.path)), remedy)


def decides_results(file: RuleFile) -> bool:
    return not set(file.document) <= {"format", "about", "reports"}


def _correcting(key: str) -> str:
    return f"`batas seal --rules DIR --correct {key.rpartition('.')[0]} --reason TEXT`"


def _broken_seal(holder: Source, seal: Seal, source: Source | None) -> Diagnostic:
    key, place = f"{holder.folder}/{seal.file}", Place(holder.path)
    if source:
        pairs = enumerate(zip_longest(source.text.split("\n"), seal.text.split("\n")), 1)
        line, text = next((line, now) for line, (now, then) in pairs if now != then)
        place = Place(source.path, line, text=text or "")
    fate = "edited" if source else "removed or renamed"
    message = f"`{key}` was sealed by {seal.by} on {seal.at[:10]}, and has since been {fate}."
    remedy = (
        "Put it back, and change the law with `batas amend`. "
        f"If the file itself was mistaken, use {_correcting(key)}"
        + (" on a copy in your own folder." if holder.shipped else ".")
    )
    return Diagnostic("sealed", message, (place,), remedy)


def _overtaken(own: Source, shipped: Source) -> Diagnostic:
    message = f"The shipped `{own.key}` has changed since you sealed your correction of it."
    remedy = (
        f"Bring your copy up to date, or delete it to use the shipped one. Then use {_correcting(own.key)}."
    )
    return Diagnostic("sealed", message, (Place(own.path), Place(shipped.path)), remedy)
