"""The rule files at hand: the shipped ones, with a user's folder laid over them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import zip_longest

from batas.diagnostics import Diagnostic, Place, RuleError, UsageError, listed, suggest
from batas.rulebook.history import History, build_history
from batas.rulebook.loading import cache
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import RuleFile, dates_of, id_in, read_document, rule_file
from batas.rulebook.loading.folders import SHARED, Source, find_sources
from batas.rulebook.loading.own_copies import carried_over
from batas.rulebook.loading.parts import joined
from batas.rulebook.loading.seals import Seal, standing, text_hash
from batas.rulebook.model import Calculation
from batas.rulebook.succession import LawFilter, ancestors

__all__ = ["Library", "Source", "decides_results", "find_sources"]


class Library:
    """A fixed set of rule texts. Each regulation is parsed and checked when first needed.

    With `cached`, what an earlier process made of the very same texts is used instead.
    """

    def __init__(self, sources: list[Source], *, cached: bool = False) -> None:
        self.sources, self._cached = tuple(sources), cached
        self._regulations: dict[str, tuple[RuleFile, ...]] = {}
        self._files: dict[str, tuple[RuleFile, ...]] = {}
        self._histories: dict[tuple[str, LawFilter], History] = {}
        self._camps: dict[str, list[frozenset[str]]] = {}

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
        """For showing the law: `drafts` brings in all, or of rivals the first. A run uses `chosen`."""
        camp = self._draft_camps(regulation)[0] if drafts else frozenset[str]()
        return self.selected(regulation, LawFilter(camp, known_on))

    def histories(self, regulation: str) -> list[History]:
        """The adopted law, then the law under drafts: once, or once for each rival."""
        camps = dict.fromkeys([frozenset[str](), *self._draft_camps(regulation)])
        return [self.selected(regulation, LawFilter(camp)) for camp in camps]

    def calculations(self, regulation: str) -> dict[str, Calculation]:
        """Under any law, adopted or drafted."""
        histories = [history for history in self.histories(regulation) if history.periods]
        return {name: each for history in histories for name, each in history.latest.calculations.items()}

    def chosen(
        self, regulation: str, all_drafts: bool, drafts: Collection[str] = (), known_on: date | None = None
    ) -> History:
        """With the drafts that a caller asks for, and any that those amend."""
        known = self._drafts(regulation)
        for id in drafts:
            if id not in known:
                is_adopted = any(file.dates and file.id == id for file in self.files(regulation))
                message = f"`{id}` is {'adopted already, and ' * is_adopted}not a draft of `{regulation}`."
                remedy = "" if is_adopted else suggest(id, known)
                raise UsageError.of("unknown-name", message, remedy=remedy or "Leave it out.")
        wanted = frozenset[str]().union(*(known[id] for id in (known if all_drafts else drafts)))
        try:
            return self.selected(regulation, LawFilter(wanted, known_on))
        except RuleError as error:
            camps = self._draft_camps(regulation) if len(wanted) > 1 else [wanted]
            if any(wanted <= camp for camp in camps):
                raise
            rivals = listed(f"`{id}`" for id in sorted(wanted - frozenset.intersection(*camps)))
            message = f"The drafts {rivals} are rivals, and cannot all apply at once."
            fault = Diagnostic("rival-drafts", message, remedy="Choose among them with --draft ID.")
            raise RuleError(fault, *error.diagnostics) from None

    def _drafts(self, regulation: str) -> dict[str, frozenset[str]]:
        """The id of each, with those of the drafts that it cannot do without."""
        files = self.files(regulation)
        drafts = [file for file in files if file.dates and file.is_draft]
        return {
            file.id: frozenset(each.id for each in (file, *ancestors(files, file)) if each.is_draft)
            for file in sorted(
                drafts, key=lambda file: (file.is_correction, dates_of(file).effective, file.key)
            )
        }

    def _draft_camps(self, regulation: str) -> list[frozenset[str]]:
        """Sets of drafts that are sound together. Every draft is in one, or its faults are raised."""
        if regulation not in self._camps:
            drafts = self._drafts(regulation)
            camps = [frozenset(drafts)]
            if self._refusal(regulation, camps[0]):
                camps = [frozenset()]
                self.selected(regulation, LawFilter())
                for needed in drafts.values():
                    refusals = []
                    for camp in dict.fromkeys([*camps, frozenset()]):
                        if not (refusal := self._refusal(regulation, camp | needed)):
                            camps = [each | needed if each == camp else each for each in camps]
                            camps += [needed] * (camp | needed not in camps)
                            break
                        refusals.append(refusal)
                    else:
                        raise min(reversed(refusals), key=lambda error: len(error.diagnostics))
            self._camps[regulation] = camps
        return self._camps[regulation]

    def _refusal(self, regulation: str, drafts: frozenset[str]) -> RuleError | None:
        try:
            self.selected(regulation, LawFilter(drafts))
        except RuleError as error:
            return error
        return None

    def selected(self, regulation: str, selection: LawFilter) -> History:
        files, key = self.files(regulation), (regulation, selection)
        if key not in self._histories:
            # A misspelt folder may hold an amendment that was meant for this regulation.
            shipped = {source.folder for source in self.sources if source.shipped}
            for folder in sorted({source.folder for source in self.sources} - shipped | {regulation}):
                if self._parsed(folder) and folder != SHARED:
                    self._check_has_instrument(folder)
            self._check_has_instrument(regulation)
            self._histories[key] = build_history(regulation, files, selection)
            if self._cached and not selection.known_on:
                histories = {
                    key: each
                    for key, each in self._histories.items()
                    if key[0] == regulation and not key[1].known_on
                }
                cache.remember(self._cache_name(regulation), (files, histories))
        return self._histories[key]

    def applied(self, folder: str) -> list[Source]:
        """A folder's rule files. A sealed correction stands in for the shipped file of its name."""
        corrected = [seal.file for seal in self.sealed(folder, False).values() if seal.replaces_shipped]
        replaced = [source for name in corrected for source in self.shipped_as(folder, name)]
        return [source for source in self.texts(folder) if source not in replaced]

    def shipped_as(self, folder: str, name: str) -> list[Source]:
        """The shipped file of this name, or the parts into which it has since been divided."""
        return [
            source
            for source in self.texts(folder)
            if source.shipped
            and (source.name == name or source.name.startswith(f"{name.rpartition('.')[0]}/"))
        ]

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
        files = (file for file in self.files(regulation) if decides_results(file.document))
        return tuple(key for file in files for key in file.parts.values() or [file.key] if key not in sealed)

    def is_added_part(self, source: Source) -> bool:
        """Whether it has no seal, though another part of its instrument has one."""
        sealed = self.sealed(source.folder, True) | self.sealed(source.folder, False)
        is_new = source.is_part and not source.shipped and source.name not in sealed
        return is_new and any(name.startswith(f"{id_in(source.key)}/") for name in sealed)

    def _broken_seals(self, folder: str) -> Iterator[Diagnostic]:
        texts = {(source.name, source.shipped): source for source in self.texts(folder)}
        for holder in (source for source in self.sources if source.folder == folder and source.is_seals):
            for name, seal in standing(holder.seals).items():
                source = texts.get((name, holder.shipped))
                if not source or source.text != seal.text:
                    yield _broken_seal(holder, seal, source)
        yield from map(_added_part, filter(self.is_added_part, texts.values()))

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
            ids = frozenset(file.id for file in shared + own if drafts)
            build_history(regulation, shared + own, LawFilter(ids))
        except RuleError as error:
            doubtful = (
                "unknown-name",
                "unknown-unit",
                "not-in-force",
                "missing-means",
                "unit",
                "dates",
                "clashing-dates",
            )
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
        files, seen, wholes = [], dict[str, Source](), dict[str, list[Source]]()
        for source in sources:
            whole = wholes.setdefault(id_in(source.key).lower(), [])
            other = seen.setdefault(source.key.rpartition(".")[0].lower(), source)
            if other is not source and other.text == source.text:
                continue
            if other is not source:
                faults.append(_same_name(other, source))
            elif whole and (id_in(source.key), True, True) != (
                id_in(whole[0].key),
                whole[0].is_part,
                source.is_part,
            ):
                faults.append(_same_name(whole[0], source))
            else:
                whole.append(source)
        for whole in filter(None, wholes.values()):
            try:
                files.append(self._file(whole))
            except RuleError as error:
                faults += error.diagnostics
        return tuple(files), faults

    def _file(self, sources: Sequence[Source]) -> RuleFile:
        """From one source, or from the parts of an instrument."""
        documents, notes, faults = dict[str, Map](), list[Diagnostic](), list[Diagnostic]()
        for source in sorted(sources, key=lambda source: source.key):
            try:
                documents[source.key] = self._document(source, notes)
            except RuleError as error:
                faults += error.diagnostics
        if faults:
            raise RuleError(*faults)
        if not (first := sources[0]).is_part:
            return replace(rule_file(first.key, first.text, documents[first.key]), notes=tuple(notes))
        key, document = joined(documents)
        file = rule_file(key, "\n".join(source.text for source in sources), document)
        parts = {each.path: each.key for each in self.texts(first.folder) if each.key in documents}
        return replace(file, parts=parts, notes=tuple(notes))

    def _document(self, source: Source, notes: list[Diagnostic]) -> Map:
        """A sealed copy of a shipped file that has changed since is laid over the new revision."""
        own = read_document(source.text, source.path)
        seal = None if source.shipped else self.sealed(source.folder, False).get(source.name)
        shipped = self.shipped_as(source.folder, source.name) if seal and seal.replaces_shipped else []
        if not seal or not shipped or text_hash(shipped[0].text) in (seal.replaces_shipped, seal.sha256):
            return own
        if (replaced := self.sealed_text(source.folder, seal.replaces_shipped)) is None:
            raise RuleError(_overtaken(source, shipped[0]))
        documents = {each.key: read_document(each.text, each.path) for each in shipped}
        now = documents.get(source.key) or joined(documents)[1]
        document, found = carried_over(read_document(replaced, source.path), own, now)
        notes += found
        return document

    def sealed_text(self, folder: str, sha256: str) -> str | None:
        seals = self.seals(folder, False) + self.seals(folder, True)
        return next((seal.text for seal in seals if seal.sha256 == sha256), None)


def _same_name(first: Source, second: Source) -> Diagnostic:
    message = f"Two different files are both `{first.key}`."
    remedy = "To change a rule, write an amendment under a new name, with `batas amend`."
    if first.shipped and first.key == second.key:
        remedy += f" If yours corrects the shipped file, use {_correcting(second.key)}."
    return Diagnostic("repeated", message, (Place(first.path), Place(second.path)), remedy)


def decides_results(document: Map) -> bool:
    return not set(document) <= {"format", "about", "reports"}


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


def _added_part(source: Source) -> Diagnostic:
    message = f"`{source.key}` has been added to an instrument that was sealed without it."
    remedy = f"Change the law with `batas amend`. If it was left out in error, use {_correcting(source.key)}."
    return Diagnostic("sealed", message, (Place(source.path),), remedy)


def _overtaken(own: Source, shipped: Source) -> Diagnostic:
    message = f"The shipped `{own.key}` has changed since you sealed your correction of it."
    remedy = (
        f"Bring your copy up to date, or delete it to use the shipped one. Then use {_correcting(own.key)}."
    )
    return Diagnostic("sealed", message, (Place(own.path), Place(shipped.path)), remedy)
