"""Finding a sent run's rules and inputs by their hashes. No path in a receipt is followed out of bounds."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from batas.audit.evidence import InputEntry, file_name, safe_name
from batas.audit.portable.proof_layout import input_members, rule_members
from batas.audit.portable.unpacking import Parcel
from batas.audit.store import Store
from batas.diagnostics import Diagnostic, Place, listed
from batas.rulebook.approval.seal_order import standing
from batas.rulebook.approval.seals import Seal, text_hash
from batas.rulebook.library import Library
from batas.rulebook.loading.documents import MOST_BYTES, read_text
from batas.rulebook.loading.files import decides_results, read_document
from batas.rulebook.loading.folders import MOST_SEALS_BYTES, SHARED, Source
from batas.tables.reading.origins import files_in


class AtHand:
    """`store` is a ledger that has this very run. `data` are files and folders that the user names."""

    def __init__(
        self,
        parcel: Parcel,
        sent: Mapping[str, Any],
        library: Library,
        store: Store | None,
        data: Sequence[Path],
    ) -> None:
        self._parcel, self._record, self._library, self._store = parcel, sent["record"], library, store
        self._inputs = {entry["sha256"]: name for name, entry in input_members(self._record)}
        self.named = [path for each in data for path in files_in(str(each))[0]]
        texts = [source.text for source in library.sources]
        texts += (seal.text for source in library.sources if source.shipped for seal in source.seals)
        self._texts = {text_hash(text): text for text in (*texts, *sent.get("texts", {}).values())}

    def content(self, hash: str) -> bytes | None:
        return self._store.content(hash) if self._store else None

    def places(self, entry: InputEntry) -> list[Path]:
        member = self._parcel.files.get(self._inputs[entry["sha256"]])
        found = [*filter(None, [member]), *self.named, *(self._store.places(entry) if self._store else ())]
        return found + self.nearby(entry)

    def nearby(self, entry: InputEntry) -> list[Path]:
        """By its name: beside the results, or where the run had it if that is below the working folder."""
        if "file" not in entry:
            return []
        steps = entry["file"].replace("\\", "/").removeprefix("./").split("/")
        below = [Path(*steps)] if all(step == safe_name(step) for step in steps) else []
        return [*filter(None, [self._parcel.files.get(file_name(entry))]), *below, Path(file_name(entry))]

    def sources(self) -> tuple[list[Source], list[str]]:
        """The run's rule files, and the names of those that are needed and not at hand."""
        found, lacking = [], []
        for name, entry in rule_members(self._record):
            source = Source(entry["file"], "", entry["path"], entry["shipped"])
            if (text := self._text(name, entry, source)) is not None:
                found.append(Source(source.key, text, source.path, source.shipped))
            elif not source.shipped or not (source.is_seals or self._only_lays_out(source)):
                lacking.append(source.key)
        return found, lacking

    def _text(self, name: str, entry: Mapping[str, Any], source: Source) -> str | None:
        most = MOST_SEALS_BYTES if source.is_seals else 3 * MOST_BYTES
        if entry["sha256"] in self._texts:
            return text if len(text := self._texts[entry["sha256"]]) <= most else None
        if self._store:
            return self._store.source(entry).text
        member = self._parcel.files.get(name)
        if member and member.stat().st_size <= most:
            text = member.read_bytes().decode(errors="replace") if source.is_seals else read_text(member)
            return text if text_hash(text) == entry["sha256"] else None
        return None

    def _only_lays_out(self, source: Source) -> bool:
        """A shipped file of reports has no seal, so an earlier release's is nowhere to be found."""
        is_shipped = any(each.key == source.key and each.shipped for each in self._library.sources)
        return is_shipped and all(
            seal.file != source.name for seal in self._library.seals(source.folder, True)
        )

    def false_claims(self, sources: Sequence[Source], is_this_code: bool) -> Iterator[Diagnostic]:
        """The files that a run calls shipped must be all those of some release, and no others."""
        for folder in (SHARED, self._record["calculation"].partition(".")[0]):
            installed = {each.name: each.text for each in self._library.texts(folder) if each.shipped}
            claimed = [
                each for each in sources if each.shipped and each.folder == folder and not each.is_seals
            ]
            releases = [_deciding(installed), *self._releases(folder)]
            texts = {each.name: each.text for each in claimed}
            if is_this_code and _deciding(texts) == releases[0] and not texts.items() <= installed.items():
                releases = [installed]
            else:
                texts = _deciding(texts)
            if texts and texts not in releases:
                names = min(
                    (sorted({name for name, _ in each.items() ^ texts.items()}) for each in releases), key=len
                )
                message = (
                    f"The rules that this run calls shipped are those of no release that this batas knows: "
                    f"they differ in {listed(f'`{folder}/{name}`' for name in names)}."
                )
                remedy = "If a later release made the run, upgrade batas. If not, they were altered."
                yield Diagnostic("altered", message, (Place(self._parcel.label),), remedy)

    def _releases(self, folder: str) -> Iterator[dict[str, str]]:
        """All the seals that one release added have one reason."""
        seals: list[Seal] = []
        for _, added in groupby(self._library.seals(folder, True), lambda seal: seal.reason):
            seals += added
            yield {name: seal.text for name, seal in standing(seals).items()}


def _deciding(texts: Mapping[str, str]) -> dict[str, str]:
    """Only a file of reports decides nothing, so no other is worth reading to find out."""
    return {
        name: text
        for name, text in texts.items()
        if "/" in name or "\nreports:" not in text or decides_results(read_document(text, name))
    }
