"""The rule files at hand: the shipped ones, with a user's folder laid over them, and their seals."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from batas.diagnostics import Diagnostic, Place, RuleError
from batas.rulebook.loading.assuming import with_assumed
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import RuleFile, id_in, read_document, rule_file
from batas.rulebook.loading.folders import SHARED, Source
from batas.rulebook.loading.own_copies import carried_over, overruled_by
from batas.rulebook.loading.parts import joined
from batas.rulebook.loading.seals import Seal, standing, text_hash


class Shelf:
    def __init__(self, sources: list[Source]) -> None:
        self.sources = tuple(sources)
        self._files: dict[str, tuple[RuleFile, ...]] = {}

    @property
    def regulations(self) -> list[str]:
        return sorted({source.folder for source in self.sources if not source.is_seals} - {SHARED})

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
        try:
            return tuple(files) if faults else with_assumed(files), faults
        except RuleError as error:
            return tuple(files), list(error.diagnostics)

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
        if not seal or not shipped:
            return own
        is_current = text_hash(shipped[0].text) in (seal.replaces_shipped, seal.sha256)
        replaced = shipped[0].text if is_current else self.sealed_text(source.folder, seal.replaces_shipped)
        if replaced is None:
            raise RuleError(_overtaken(source, shipped[0]))
        former = read_document(replaced, source.path)
        for other in (each for each in self.texts(source.folder) if each.shipped and "corrects" in each.text):
            if (correction := read_document(other.text, other.path)).get("corrects") == id_in(source.key):
                notes += overruled_by(correction, former, own)
        if is_current:
            return own
        documents = {each.key: read_document(each.text, each.path) for each in shipped}
        now = documents.get(source.key) or joined(documents)[1]
        document, found = carried_over(former, own, now)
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
