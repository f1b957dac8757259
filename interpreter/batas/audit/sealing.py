"""Sealing a user's rule files, and correcting sealed ones."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from batas.audit.records import now, user
from batas.checking.review import review
from batas.diagnostics import Place, RuleError, UsageError, listed, suggest
from batas.rulebook.drafting.amendments import NO_CITATION
from batas.rulebook.library import Library, decides_results
from batas.rulebook.loading.files import RuleFile, read_document
from batas.rulebook.loading.folders import Source, read_seals
from batas.rulebook.loading.seals import SEALS, Seal, seals_text, text_hash
from batas.tables.locks import locked


def seal(
    library: Library, by: str | None = None, correct: str | Sequence[str] = (), reason: str | None = None
) -> tuple[Seal, ...]:
    """With nothing to correct, seals each own file that has no seal. Rules with a fault are not sealed."""
    correct, reason = [correct] if isinstance(correct, str) else correct, (reason or "").strip()
    if bool(correct) != bool(reason):
        message = "A correction needs both the file and the reason."
        raise UsageError.of("usage", message, remedy="Give --correct REGULATION/FILE with --reason TEXT.")
    own = [source for source in library.sources if not source.shipped and not source.is_example]
    paths = {source.folder: Path(source.path).parents[source.is_part] / SEALS for source in own}
    stamp = Seal("", "", (by or "").strip() or user(), now(), reason)
    try:
        with ExitStack() as locks:
            for directory in sorted({path.parent.resolve() for path in paths.values()}):
                locks.enter_context(locked(directory))
            # Seals may have been added since the rules were loaded.
            held = {folder: read_seals(path) for folder, path in paths.items() if path.exists()}
            others = [source for source in library.sources if source.shipped or not source.is_seals]
            library = Library([*others, *held.values()])
            keys = dict.fromkeys(_key(library, name) for name in correct)
            new = [pair for key in keys for pair in _corrected(library, key, stamp)] if keys else []
            new = new or list(_unsealed(library, list(paths), stamp))
            changed = {}
            for folder in dict(new):
                text = seals_text(
                    [*library.seals(folder, False), *(each for at, each in new if at == folder)]
                )
                changed[folder] = Source(f"{folder}/{SEALS}", text, str(paths[folder]))
            sealed = Library([*others, *(held | changed).values()])
            if faults := sealed.check() or [each for each in review(sealed) if each.severity == "error"]:
                raise RuleError(*faults)
            fresh = {f"{folder}/{each.file}" for folder, each in new}
            for source in own:
                if source.key in fresh:
                    _check_cited(source)
            for source in changed.values():
                _write(Path(source.path), source.text)
    except OSError as error:
        message = f"The seals cannot be written: {error.strerror}."
        remedy = "Check that you may write to the folder, and that its disk has room."
        raise RuleError.of("file", message, error.filename and Place(error.filename), remedy=remedy) from None
    return tuple(replace(each, file=f"{folder}/{each.file}") for folder, each in new)


def seals_of(library: Library, file: str) -> tuple[Seal, ...]:
    """Each sealed text of one file, oldest first."""
    folder, _, name = (key := _key(library, file)).partition("/")
    shipped, own = (
        [each for each in library.seals(folder, side) if each.file == name] for side in (True, False)
    )
    return tuple(replace(each, file=key) for each in own or shipped)


def _key(library: Library, file: str) -> str:
    """From `regulation/file`, with or without its ending, or the path of one of the user's files."""
    keys = [source.key for source in library.sources if not source.is_example and not source.is_seals]
    keys += [f"{source.folder}/{each.file}" for source in library.sources for each in source.seals]
    for wanted in ("/".join(Path(file).parts[-depth:]) for depth in (3, 2)):
        for key in keys:
            if wanted in (key, key.rpartition(".")[0]):
                return key
    if parts := sorted({key.rpartition(".")[0] for key in keys if key.startswith(f"{wanted}/")}):
        message = f"`{wanted}` is a folder, and each of its parts has its own seals."
        raise UsageError.of("usage", message, remedy=f"Name one of: {listed(parts, most=20)}.")
    remedy = suggest(wanted, [key.rpartition(".")[0] for key in keys])
    raise UsageError.of("unknown-name", f"There is no rule file `{file}`.", remedy=remedy)


def _check_cited(source: Source) -> None:
    for entry in RuleFile(source.key, source.text, read_document(source.text, source.path), None).entries():
        if NO_CITATION in (cite := entry.get("cite")):
            message = f"`{entry.name}` still says {NO_CITATION}, so nothing was sealed."
            raise RuleError.of(
                "no-citation", message, cite.place, remedy="Name the provision, and seal again."
            )


def _of(source: Source, stamp: Seal) -> Seal:
    return replace(stamp, file=source.name, sha256=text_hash(source.text), text=source.text)


def _unsealed(library: Library, folders: list[str], stamp: Seal) -> Iterator[tuple[str, Seal]]:
    for folder in folders:
        sealed, texts = library.sealed(folder, False), library.texts(folder)
        shipped = {source.name for source in texts if source.shipped}
        for source in texts:
            is_new = source.name not in sealed and source.name not in shipped
            if not is_new or library.is_added_part(source):
                continue
            if source.is_part or decides_results(read_document(source.text, source.path)):
                yield folder, _of(source, stamp)


def _corrected(library: Library, key: str, stamp: Seal) -> Iterator[tuple[str, Seal]]:
    folder, _, name = key.partition("/")
    texts = {source.shipped: source for source in library.texts(folder) if source.key == key}
    own, shipped, last = texts.get(False), texts.get(True), library.sealed(folder, False).get(name)
    if not own and last:
        yield folder, replace(stamp, file=name)
        return
    if not own:
        remedy = (
            f"Copy {shipped.path} to `{folder}` in your own folder, and edit the copy." if shipped else ""
        )
        raise UsageError.of("usage", f"Your own folder has no `{key}` to correct.", remedy=remedy)
    if not last and not shipped and not library.is_added_part(own):
        raise UsageError.of("usage", f"`{key}` has no seal to correct.", remedy="Seal it without --correct.")
    replaced = text_hash(shipped.text) if shipped else ""
    if last and library.shipped_as(folder, name):
        # A copy that was not brought up to date must not undo what has been shipped since.
        earlier = library.sealed_text(folder, last.replaces_shipped) if last.replaces_shipped else None
        if earlier and (not shipped or _distance(own.text, earlier) < _distance(own.text, shipped.text)):
            replaced = last.replaces_shipped
    before = (last.text, last.replaces_shipped) if last else (shipped and shipped.text, replaced)
    if before == (own.text, replaced):
        raise UsageError.of("usage", f"`{key}` has not changed.", remedy="Edit the file first.")
    if shipped and replaced not in {
        each.sha256 for each in library.seals(folder, False) if each.file == name
    }:
        # Kept here too, since an upgrade may take the shipped text away.
        yield folder, _of(shipped, replace(stamp, reason="As shipped."))
    yield folder, replace(_of(own, stamp), replaces_shipped=replaced)


def _distance(one: str, other: str) -> int:
    """How many lines are in only one of two texts."""
    sides = one.split("\n"), other.split("\n")
    shared = sum(block.size for block in SequenceMatcher(None, *sides, autojunk=False).get_matching_blocks())
    return len(sides[0]) + len(sides[1]) - 2 * shared


def _write(path: Path, text: str) -> None:
    # The folder is locked, and the same name takes the place of one that a killed process left.
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
