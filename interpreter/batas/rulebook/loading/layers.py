"""The texts at hand: the shipped ones, with users' folders laid over them, each against its seals."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from batas.diagnostics import Diagnostic, Place, RuleError
from batas.rulebook.approval.certificates import verified
from batas.rulebook.approval.seal_order import in_order, latest, standing
from batas.rulebook.approval.seals import Seal, statement
from batas.rulebook.loading.files import id_in, read_document
from batas.rulebook.loading.folders import SHARED, Source
from batas.terminal import command_line

_EARLIER = "This is an earlier revision. If another folder has its correction, give that folder last."
_RESTORE = "Restore the seals from a backup or from version control."


class Layers:
    """With `as_edited`, a change that still lacks its seal counts as if it had one."""

    def __init__(self, sources: Sequence[Source], as_edited: bool = False) -> None:
        self.sources, self.as_edited = tuple(sources), as_edited
        self._seals: dict[tuple[str, bool], list[Seal]] = {}

    @property
    def regulations(self) -> list[str]:
        return sorted({source.folder for source in self.sources if not source.is_seals} - {SHARED})

    def texts(self, folder: str) -> list[Source]:
        """Where two own folders have one file, a sealed text in the first is an earlier revision."""
        found = [
            source
            for source in self.sources
            if source.folder == folder and not source.is_example and not source.is_seals
        ]
        last = {source.key: source for source in found}
        return [
            source
            for source in found
            if source.shipped
            or source is last[source.key]
            or source.text not in (last[source.key].text, *(each.text for each in self.own_seals(source.key)))
        ]

    def applied(self, folder: str) -> list[Source]:
        """A sealed correction stands in for the shipped file of its name."""
        corrected = [seal.file for seal in self.sealed(folder, False).values() if seal.replaces_shipped]
        if self.as_edited:
            corrected = [source.name for source in self.texts(folder) if self.replaces_shipped(source)]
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

    def replaces_shipped(self, source: Source) -> bool:
        """A mere copy replaces nothing."""
        if source.shipped:
            return False
        if seal := self.sealed(source.folder, False).get(source.name):
            return bool(seal.replaces_shipped)
        return any(each.text != source.text for each in self.shipped_as(source.folder, source.name))

    def holders(self, folder: str, shipped: bool) -> list[Source]:
        return [
            each
            for each in self.sources
            if each.is_seals and (each.folder, each.shipped) == (folder, shipped)
        ]

    def seals(self, folder: str, shipped: bool) -> list[Seal]:
        if (folder, shipped) not in self._seals:
            found = [seal for source in self.holders(folder, shipped) for seal in source.seals]
            self._seals[folder, shipped] = found if shipped else in_order(found)
        return self._seals[folder, shipped]

    def own_seals(self, key: str) -> list[Seal]:
        folder, _, name = key.partition("/")
        return [seal for seal in self.seals(folder, False) if seal.file == name]

    def sealed(self, folder: str, shipped: bool) -> dict[str, Seal]:
        return standing(self.seals(folder, shipped))

    def sealed_text(self, folder: str, sha256: str) -> str | None:
        seals = self.seals(folder, False) + self.seals(folder, True)
        return next((seal.text for seal in seals if seal.sha256 == sha256), None)

    def is_added_part(self, source: Source) -> bool:
        """Whether it has no seal, though another part of its instrument has one."""
        sealed = self.sealed(source.folder, True) | self.sealed(source.folder, False)
        is_new = source.is_part and not source.shipped and source.name not in sealed
        is_new = is_new and not self.shipped_as(source.folder, source.name)
        return is_new and any(name.startswith(f"{id_in(source.key)}/") for name in sealed)

    def has_rival_seals(self, key: str) -> bool:
        return len({seal.sha256 for seal in latest(self.own_seals(key), key.partition("/")[2])}) > 1

    def broken_seals(self, folder: str) -> Iterator[Diagnostic]:
        yield from self._false_seals(folder)
        yield from (fault for _, fault in self._changed(folder, shipped=True))
        yield from () if self.as_edited else (fault for _, fault in self.edits(folder))

    def edits(self, folder: str) -> Iterator[tuple[str, Diagnostic]]:
        """The user's files whose change needs the seal of a correction, each with its refusal."""
        yield from self._changed(folder, shipped=False)
        for name, seal in {seal.file: seal for seal in self.seals(folder, False)}.items():
            if self.has_rival_seals(key := f"{folder}/{name}"):
                yield key, _rivals(self._holder(folder, False, seal), key, latest(self.own_seals(key), name))
        for source in (source for source in self.texts(folder) if not source.shipped):
            if self.is_added_part(source):
                yield source.key, _added_part(source)
            elif self.replaces_shipped(source) and source.name not in self.sealed(folder, False):
                yield source.key, same_name(self.shipped_as(folder, source.name)[0], source)
            elif source.name not in self.sealed(folder, False) and not self.shipped_as(folder, source.name):
                seals = self.own_seals(source.key)
                if any(seal.sha256 and seal.text == source.text for seal in seals):
                    yield source.key, _back_again(source, seals[-1])

    def _holder(self, folder: str, shipped: bool, seal: Seal) -> Source:
        return next(each for each in self.holders(folder, shipped) if seal in each.seals)

    def _changed(self, folder: str, shipped: bool) -> Iterator[tuple[str, Diagnostic]]:
        texts = {source.name: source for source in self.texts(folder) if source.shipped == shipped}
        for name, seal in self.sealed(folder, shipped).items():
            key, is_same = f"{folder}/{name}", name in texts and texts[name].text == seal.text
            if not is_same and (shipped or not self.has_rival_seals(key)):
                fault = _broken_seal(self._holder(folder, shipped, seal), seal, texts.get(name))
                if name in texts and any(each.text == texts[name].text for each in self.own_seals(key)):
                    fault = replace(fault, remedy=f"{_EARLIER} {fault.remedy}")
                yield key, fault

    def _false_seals(self, folder: str) -> Iterator[Diagnostic]:
        known = {seal.id for seal in self.seals(folder, False)}
        for holder in self.holders(folder, False):
            for seal in holder.seals:
                place, subject = (Place(holder.path),), f"The seal of `{folder}/{seal.file}` by {seal.by}"
                if seal.folder not in ("", folder):
                    message = f"{subject} was made for the folder `{seal.folder}`."
                    yield Diagnostic("sealed", message, place, "Move it back, and seal this file for itself.")
                elif not known.issuperset(seal.follows):
                    message = f"{subject} follows an earlier seal, which has been removed or changed."
                    yield Diagnostic("sealed", message, place, _RESTORE)
                if (seal.certificate or seal.signature) and not verified(
                    statement(seal), seal.certificate, seal.signature
                ):
                    message = f"{subject} has a signature that does not match it, so one of them was altered."
                    yield Diagnostic("bad-signature", message, place, _RESTORE)


def is_of_draft(seal: Seal) -> bool:
    try:
        return bool(read_document(seal.text, seal.file).get("status") == "draft")
    except RuleError:
        return False


def correcting(source: Source, key: str | None = None) -> str:
    """The command that seals a correction of a file, in the folder that holds this source."""
    folder = "DIR" if source.shipped else source.root
    words = ("--rules", folder, "--correct", (key or source.key).rpartition(".")[0], "--reason", "TEXT")
    return f"`{command_line('batas', 'seal', *words)}`"


def same_name(first: Source, second: Source) -> Diagnostic:
    message = f"Two different files are both `{first.key}`."
    remedy = "To change a rule, write an amendment under a new name, with `batas amend`."
    if first.shipped and not second.shipped and first.key.startswith(second.key.rpartition(".")[0]):
        remedy += f" If yours corrects the shipped file, use {correcting(second)}."
    return Diagnostic("repeated", message, (Place(first.path), Place(second.path)), remedy)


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
        f"If the file itself was mistaken, use {correcting(source or holder, key)}"
        + (" on a copy in your own folder." if holder.shipped else ".")
    )
    if source and not holder.shipped and is_of_draft(seal):
        command = command_line("batas", "seal", key.rpartition(".")[0], "--rules", source.root)
        remedy = f"It was sealed as a draft. Seal its new text with `{command}`, or put it back."
    return Diagnostic("sealed", message, (place,), remedy)


def _rivals(holder: Source, key: str, seals: Sequence[Seal]) -> Diagnostic:
    who = " and ".join(f"by {seal.by} on {seal.at[:10]}" for seal in seals)
    message = f"`{key}` has been sealed with different texts, {who}, and neither seal knew of the other."
    remedy = (
        f"`batas seal --show` gives both. Put the right text in the file, and use {correcting(holder, key)}."
    )
    return Diagnostic("sealed", message, (Place(holder.path),), remedy)


def _back_again(source: Source, withdrawal: Seal) -> Diagnostic:
    message = f"`{source.key}` was withdrawn by {withdrawal.by} on {withdrawal.at[:10]}, and is here again."
    remedy = (
        f"Delete it, if it came with an older copy of the folder. To restore it, use {correcting(source)}."
    )
    return Diagnostic("sealed", message, (Place(source.path),), remedy)


def _added_part(source: Source) -> Diagnostic:
    message = f"`{source.key}` has been added to an instrument that was sealed without it."
    remedy = f"Change the law with `batas amend`. If it was left out in error, use {correcting(source)}."
    return Diagnostic("sealed", message, (Place(source.path),), remedy)
