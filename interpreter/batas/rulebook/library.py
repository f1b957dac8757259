"""The regulations at hand, each as a history under any choice of drafts."""

from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import replace
from datetime import date
from functools import cached_property

from batas.diagnostics import Diagnostic, Place, RuleError, UsageError, listed, suggest
from batas.rulebook.approval.local_files import SHIPPED_FILE, LocalFile
from batas.rulebook.approval.office import Trust
from batas.rulebook.history import History, build_history
from batas.rulebook.loading import cache
from batas.rulebook.loading.files import RuleFile, dates_of, decides_results
from batas.rulebook.loading.folders import SHARED, Source
from batas.rulebook.loading.layers import is_of_draft
from batas.rulebook.loading.shelf import Shelf
from batas.rulebook.model import Calculation
from batas.rulebook.succession import LawFilter, ancestors
from batas.terminal import command_line


class Library(Shelf):
    """A fixed set of rule texts. Each regulation is parsed and checked when first needed.

    With `cached`, what an earlier process made of the very same texts is used instead.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        *,
        cached: bool = False,
        as_edited: bool = False,
        trust: Trust | None = None,
    ) -> None:
        super().__init__(sources, as_edited, trust or Trust())
        self._cached = cached
        self._regulations: dict[str, tuple[RuleFile, ...]] = {}
        self._histories: dict[tuple[str, LawFilter], History] = {}
        self._camps: dict[str, list[frozenset[str]]] = {}
        self._always = LawFilter()

    def edited(self) -> "Library":
        """The same texts, with every change that still lacks its seal."""
        if self.as_edited:
            return self
        return Library(self.sources, cached=self._cached, as_edited=True, trust=self.trust)

    def as_sealed(self) -> "Library":
        """Without any change that lacks its seal: each of the user's files as it was last sealed."""
        kept = [source for source in self.sources if source.shipped or source.is_seals]
        for holder in (source for source in self.sources if source.is_seals and not source.shipped):
            standing = self.sealed(holder.folder, False)
            for seal in (seal for seal in holder.seals if standing.get(seal.file) == seal):
                key = f"{holder.folder}/{seal.file}"
                kept.append(Source(key, seal.text, str(holder.root / key)))
        return Library(kept, cached=self._cached, as_edited=True, trust=self.trust)

    @cached_property
    def as_shipped(self) -> "Library":
        shipped = [source for source in self.sources if source.shipped]
        return self if len(shipped) == len(self.sources) else self.with_sources(shipped)

    def under(self, always: LawFilter) -> "Library":
        """Every history of it is `without` those instruments, and has those `early`."""
        if always == self._always:
            return self
        found = copy(self)
        found._always, found._camps = always, {}
        return found

    def with_sources(self, sources: Sequence[Source]) -> "Library":
        return Library(sources, cached=self._cached, as_edited=self.as_edited, trust=self.trust)

    def files(self, regulation: str) -> tuple[RuleFile, ...]:
        """The shared files, then the regulation's own."""
        if regulation not in self._regulations:
            self._regulations[regulation] = self._recalled(regulation) or self._loaded(regulation)
        return self._regulations[regulation]

    def _cache_name(self, regulation: str) -> str:
        texts = (source for source in self.sources if not source.is_example)
        own = [(each.key, each.path, each.shipped, each.text) for each in texts]
        # The shipped texts alone are read alike however edits are taken.
        is_edited = self.as_edited and not all(source.shipped for source in self.sources)
        return cache.name_of([regulation, is_edited, self.trust.signers, *own])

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
        return self.parsed(SHARED) + self.parsed(regulation)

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
        selection = replace(
            selection, without=selection.without | self._always.without, early=self._always.early
        )
        files, key = self.files(regulation), (regulation, selection)
        if key not in self._histories:
            # A misspelt folder may hold an amendment that was meant for this regulation.
            shipped = {source.folder for source in self.sources if source.shipped}
            for folder in sorted({source.folder for source in self.sources} - shipped | {regulation}):
                if self.parsed(folder) and folder != SHARED:
                    self._check_has_instrument(folder)
            self._check_has_instrument(regulation)
            self._histories[key] = build_history(regulation, files, selection)
            if self._cached and not selection.known_on and not selection.early:
                histories = {
                    key: each
                    for key, each in self._histories.items()
                    if key[0] == regulation and not key[1].known_on and not key[1].early
                }
                cache.remember(self._cache_name(regulation), (files, histories))
        return self._histories[key]

    def unsealed(self, regulation: str) -> tuple[str, ...]:
        """The files that can change its results and have no seal."""
        sealed = {
            f"{folder}/{name}"
            for folder in (SHARED, regulation)
            for shipped in (True, False)
            for name in self.sealed(folder, shipped)
        }
        sealed -= {each.file for each in self.local_files(regulation) if not each.approvals}
        files = (file for file in self.files(regulation) if decides_results(file.document))
        return tuple(key for file in files for key in file.parts.values() or [file.key] if key not in sealed)

    def local_files(self, regulation: str) -> list[LocalFile]:
        """Those of the user's own that can change its results, or once could."""
        present = [each for file in self.files(regulation) for each in file.local]
        return [*present, *self.withdrawn(SHARED), *self.withdrawn(regulation)]

    def unsigned(self, regulation: str) -> list[Diagnostic]:
        """Where the office requires signatures: a refusal for each of its files that lacks one."""
        found = []
        for each in self.local_files(regulation) if self.trust.is_required else ():
            # To make a draft of what was law changes the law.
            earlier = (seal for seal in self.own_seals(each.file) if seal.sha256)
            is_draft = each.draft and each.corrects != SHIPPED_FILE and all(map(is_of_draft, earlier))
            if not is_draft and not any(approval.trusted_as for approval in each.approvals):
                message = (
                    f"This office requires a trusted signature, and `{each.file}` has none. {each.account}"
                )
                name = each.file.rpartition(".")[0]
                words = ("--correct", name, "--reason", "TEXT") if each.withdrawn else (name,)
                remedy = (
                    f"Have it signed with `{command_line('batas', 'seal', *words, '--sign', 'KEY.p12')}`."
                )
                remedy += " Until then, mark it `status: draft`." * (not each.approvals)
                found.append(Diagnostic("unsigned", message, remedy=remedy))
        return found

    def check_signed(self, regulation: str) -> None:
        if not self.as_edited and (faults := self.unsigned(regulation)):
            raise RuleError(*faults)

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
        files = self.parsed(regulation)
        defined = any(file.get("calculations") for file in files)
        if not defined or not any(file.dates for file in files):
            others = [name for name in self.regulations if name != regulation]
            place = Place(next(source.path for source in self.sources if source.folder == regulation), 1)
            message = f"The folder `{regulation}` is no regulation: it needs an instrument and a calculation."
            raise RuleError.of(
                "file", message, place, remedy=suggest(regulation, others, "Add them, or rename the folder.")
            )
