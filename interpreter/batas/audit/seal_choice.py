"""Which texts a request to seal stands for, each as a seal that has yet to be made out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from batas.diagnostics import RuleError, UsageError, listed, suggest
from batas.rulebook.approval.seal_order import latest, of_last_text
from batas.rulebook.approval.seals import AS_SHIPPED, Seal, text_hash
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source
from batas.rulebook.loading.layers import is_of_draft


def _spellings(file: str) -> list[str]:
    return ["/".join(Path(file.replace("\\", "/")).parts[-depth:]) for depth in (3, 2)]


def is_named(key: str, file: str) -> bool:
    return not {key, key.rpartition(".")[0]}.isdisjoint(_spellings(file))


def keys_named(library: Library, file: str) -> list[str]:
    """From `regulation/file`, with or without its ending, or a path. A folder gives its parts."""
    keys = [source.key for source in library.sources if not source.is_example and not source.is_seals]
    keys += [f"{source.folder}/{each.file}" for source in library.sources for each in source.seals]
    own = {source.key for source in library.sources if not source.shipped}
    # A shipped file that has since been divided into parts is known by its seals alone.
    present = {source.key for source in library.sources}
    for wanted in _spellings(file):
        alike = [key for key in keys if wanted in (key, key.rpartition(".")[0])]
        parts = sorted({key for key in keys if key.startswith(f"{wanted}/")})
        if parts and own.issuperset(present.intersection(parts)):
            return [key for key in parts if key in present] or parts
        if alike or parts:
            return sorted(alike, key=lambda key: key not in own)[:1] or parts
    remedy = suggest(wanted, [key.rpartition(".")[0] for key in keys])
    raise UsageError.of("unknown-name", f"There is no rule file `{file}`.", remedy=remedy)


def key_named(library: Library, file: str) -> str:
    keys = keys_named(library, file)
    if not is_named(keys[0], file) or len(keys) > 1:
        message = f"`{keys[0].rpartition('/')[0]}` is a folder, and each of its parts has its own seals."
        names = (key.rpartition(".")[0] for key in keys)
        raise UsageError.of("usage", message, remedy=f"Name one of: {listed(names, most=20)}.")
    return keys[0]


def own_text(library: Library, key: str) -> Source | None:
    texts = library.texts(key.partition("/")[0])
    return next((each for each in reversed(texts) if each.key == key and not each.shipped), None)


def _of(source: Source, stamp: Seal) -> Seal:
    return replace(
        stamp, folder=source.folder, file=source.name, sha256=text_hash(source.text), text=source.text
    )


def unsealed(library: Library, folders: Sequence[str]) -> Iterator[tuple[Source, bool]]:
    """The user's files that have never been sealed, and whether each is a draft."""
    if faults := [fault for folder in folders for fault in library.broken_seals(folder)]:
        raise RuleError(*faults)
    for folder in folders:
        for each in library.local_in(folder):
            source = own_text(library, each.file)
            if source and not each.approvals:
                yield source, each.draft


def approved(library: Library, key: str, stamp: Seal, is_further: bool = False) -> Iterator[Seal]:
    """A first seal, that of a draft's later text, or with `is_further` another approval of the same."""
    folder, _, name = key.partition("/")
    source, last = own_text(library, key), library.sealed(folder, False).get(name)
    if not source and not last:
        raise UsageError.of("usage", f"`{key}` is not in your own folder.", remedy="Seal your own files.")
    if source and last and is_of_draft(last) and not last.replaces_shipped and source.text != last.text:
        yield _of(source, stamp)
    elif edits := [fault for edited, fault in library.edits(folder) if edited == key]:
        raise RuleError(*edits)
    elif source and not last:
        yield _of(source, stamp)
    elif source and last and is_further:
        said = {(each.by, each.certificate) for each in of_last_text(library.own_seals(key))}
        if (stamp.by, stamp.certificate) not in said or stamp.document_sha256 not in (
            "",
            last.document_sha256,
        ):
            yield replace(_of(source, stamp), replaces_shipped=last.replaces_shipped)


def corrected(library: Library, key: str, stamp: Seal) -> Iterator[Seal]:
    folder, _, name = key.partition("/")
    own, last = own_text(library, key), library.sealed(folder, False).get(name)
    shipped = next((each for each in library.texts(folder) if each.key == key and each.shipped), None)
    if not own and (last or library.own_seals(key)):
        yield replace(stamp, folder=folder, file=name)
        return
    if not own:
        remedy = (
            f"Copy {shipped.path} to `{folder}` in your own folder, and edit the copy." if shipped else ""
        )
        raise UsageError.of("usage", f"Your own folder has no `{key}` to correct.", remedy=remedy)
    if not library.own_seals(key) and not shipped and not library.is_added_part(own):
        raise UsageError.of("usage", f"`{key}` has no seal to correct.", remedy="Seal it without --correct.")
    replaced = text_hash(shipped.text) if shipped else ""
    if last and library.shipped_as(folder, name):
        # A copy that was not brought up to date must not undo what has been shipped since.
        earlier = library.sealed_text(folder, last.replaces_shipped) if last.replaces_shipped else None
        if earlier and (not shipped or _distance(own.text, earlier) < _distance(own.text, shipped.text)):
            replaced = last.replaces_shipped
    before = (last.text, last.replaces_shipped) if last else (shipped and shipped.text, replaced)
    if before == (own.text, replaced) and len(latest(library.own_seals(key), name)) < 2:
        raise UsageError.of("usage", f"`{key}` has not changed.", remedy="Edit the file first.")
    if shipped and replaced not in {each.sha256 for each in library.own_seals(key)}:
        # Kept here too, since an upgrade may take the shipped text away.
        yield _of(shipped, Seal("", "", stamp.by, stamp.at, AS_SHIPPED))
    yield replace(_of(own, stamp), replaces_shipped=replaced)


def _distance(one: str, other: str) -> int:
    """How many lines are in only one of two texts."""
    sides = one.split("\n"), other.split("\n")
    shared = sum(block.size for block in SequenceMatcher(None, *sides, autojunk=False).get_matching_blocks())
    return len(sides[0]) + len(sides[1]) - 2 * shared
