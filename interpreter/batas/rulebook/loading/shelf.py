"""The rule files at hand, read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from batas.diagnostics import Diagnostic, Place, RuleError
from batas.rulebook.approval.local_files import LocalFile, local_file
from batas.rulebook.approval.office import Trust
from batas.rulebook.approval.seals import text_hash
from batas.rulebook.loading.assuming import with_assumed
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import RuleFile, decides_results, id_in, read_document, rule_file
from batas.rulebook.loading.folders import Source
from batas.rulebook.loading.layers import Layers, correcting, same_name
from batas.rulebook.loading.own_copies import carried_over, overruled_by
from batas.rulebook.loading.parts import joined


class Shelf(Layers):
    def __init__(self, sources: Sequence[Source], as_edited: bool, trust: Trust) -> None:
        super().__init__(sources, as_edited)
        self.trust = trust
        self._files: dict[str, tuple[RuleFile, ...]] = {}

    def local_in(self, folder: str) -> Iterator[LocalFile]:
        """The user's files that can change a result, and those that were sealed once and are gone."""
        yield from (each for file in self.parsed(folder) for each in file.local)
        yield from self.withdrawn(folder)

    def withdrawn(self, folder: str) -> Iterator[LocalFile]:
        present = {source.name for source in self.texts(folder) if not source.shipped}
        for name in dict.fromkeys(
            seal.file for seal in self.seals(folder, False) if seal.file not in present
        ):
            key = f"{folder}/{name}"
            yield local_file(key, None, {}, self.own_seals(key), False, self.trust)

    def parsed(self, folder: str) -> tuple[RuleFile, ...]:
        if folder not in self._files:
            files, faults = self._read_folder(folder)
            if faults:
                raise RuleError(*faults)
            self._files[folder] = files
        return self._files[folder]

    def _read_folder(self, folder: str) -> tuple[tuple[RuleFile, ...], list[Diagnostic]]:
        try:
            faults, sources = list(self.broken_seals(folder)), self.applied(folder)
        except RuleError as error:
            faults, sources = list(error.diagnostics), []
        files, seen, wholes = [], dict[str, Source](), dict[str, list[Source]]()
        for source in sources:
            whole = wholes.setdefault(id_in(source.key).lower(), [])
            other = seen.setdefault(source.key.rpartition(".")[0].lower(), source)
            if other is not source and other.text == source.text:
                continue
            if other is not source:
                faults.append(same_name(other, source))
            elif whole and (id_in(source.key), True, True) != (
                id_in(whole[0].key),
                whole[0].is_part,
                source.is_part,
            ):
                faults.append(same_name(whole[0], source))
            else:
                whole.append(source)
        for whole in filter(None, wholes.values()):
            try:
                files.append(self._file(whole))
            except RuleError as error:
                faults += error.diagnostics
        try:
            return tuple(files) if faults else with_assumed(files), list(dict.fromkeys(faults))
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
            file = rule_file(first.key, first.text, documents[first.key])
            return replace(file, notes=tuple(notes), local=self._local(sources, file.document))
        key, document = joined(documents)
        file = rule_file(key, "\n".join(source.text for source in sources), document)
        parts = {each.path: each.key for each in self.texts(first.folder) if each.key in documents}
        return replace(file, parts=parts, notes=tuple(notes), local=self._local(sources, document))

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

    def _local(self, sources: Sequence[Source], document: Map) -> tuple[LocalFile, ...]:
        return tuple(
            local_file(
                each.key,
                each.text,
                document,
                self.own_seals(each.key),
                self.replaces_shipped(each),
                self.trust,
            )
            for each in sources
            if not each.shipped and (decides_results(document) or self.replaces_shipped(each))
        )


def _overtaken(own: Source, shipped: Source) -> Diagnostic:
    message = f"The shipped `{own.key}` has changed since you sealed your correction of it."
    remedy = f"Bring your copy up to date, or delete it to use the shipped one. Then use {correcting(own)}."
    return Diagnostic("sealed", message, (Place(own.path), Place(shipped.path)), remedy)
