"""Sealing a user's rule files, and correcting sealed ones."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from batas.audit.earlier_seals import forgotten_seals
from batas.audit.seal_checks import sealing_warnings
from batas.audit.seal_choice import approved, corrected, is_named, key_named, keys_named, own_text, unsealed
from batas.audit.store import Store
from batas.diagnostics import Diagnostic, Place, RuleError, UsageError, listed
from batas.rulebook.approval.attachments import attached_to, attachment_path, document_hash
from batas.rulebook.approval.office import Office
from batas.rulebook.approval.people import now, user
from batas.rulebook.approval.seal_order import latest
from batas.rulebook.approval.seals import (
    AS_SHIPPED,
    SEALS,
    SEALS_FOLDER,
    Seal,
    seals_text,
    statement,
    with_id,
)
from batas.rulebook.drafting.new_files import one_line, write_all
from batas.rulebook.library import Library
from batas.rulebook.loading.files import id_in
from batas.rulebook.loading.folders import Source, read_seals
from batas.tables.locks import locked

if TYPE_CHECKING:
    from batas.audit.signing_keys import SigningKey


@dataclass(frozen=True)
class SealRequest:
    """With no `files` and nothing to `correct`, it is for each own file that has no seal."""

    files: Sequence[str] = ()
    correct: Sequence[str] = ()
    reason: str | None = None
    by: str | None = None
    drafter: str | None = None
    document: Path | None = None
    include_drafts: bool = False
    key: "SigningKey | None" = None
    ledger: Path | None = None


class Sealing(tuple[Seal, ...]):
    """The new seals. `warnings` are what their approver should know."""

    warnings: tuple[Diagnostic, ...] = ()


def seal(
    library: Library, request: SealRequest, office: Office | None = None, roots: Sequence[Path] = ()
) -> Sealing:
    """Rules with a fault are not sealed. `roots` are the user's folders of rules."""
    stamp = _stamp(library, request)
    own = [source for source in library.sources if not source.shipped and not source.is_example]
    homes = dict.fromkeys(source.root / source.folder for source in own)
    try:
        with ExitStack() as locks:
            for directory in sorted({home.resolve() for home in homes}):
                locks.enter_context(locked(directory))
            # Seals may have been added since the rules were loaded.
            others = [source for source in library.sources if source.shipped or not source.is_seals]
            library = library.with_sources([*others, *(each for home in homes for each in read_seals(home))])
            found = _recovered(library, request, roots)
            library = library.with_sources([*library.sources, *found.values()])
            chosen, notes = _chosen(library, request, stamp, sorted({home.name for home in homes}), office)
            copies = _documents(library, chosen, request.document)
            new = list(_made_out(library, chosen, request))
            holders = found | _holders(library, new, office)
            if new:
                kept = [source for source in library.sources if Path(source.path) not in holders]
                sealed = library.with_sources([*kept, *holders.values()]).edited()
                notes += sealing_warnings(sealed, new, any(_is_in(office, path) for path in holders))
            texts = {path: source.text.encode(errors="replace") for path, source in holders.items()}
            write_all(copies | texts, "The seals", replacing=[path for path in texts if path.name == SEALS])
    except OSError as error:
        message = f"The seals cannot be written: {error.strerror}."
        remedy = "Check that you may write to the folder, and that its disk has room."
        raise RuleError.of("file", message, error.filename and Place(error.filename), remedy=remedy) from None
    sealing = Sealing(replace(each, file=f"{each.folder}/{each.file}") for each in new)
    sealing.warnings = tuple(notes)
    return sealing


def seals_of(library: Library, file: str) -> tuple[Seal, ...]:
    """Each seal of one file, oldest first."""
    folder, _, name = (key := key_named(library, file)).partition("/")
    shipped = [each for each in library.seals(folder, True) if each.file == name]
    return tuple(replace(each, file=key) for each in library.own_seals(key) or shipped)


def _is_in(office: Office | None, path: Path) -> bool:
    return bool(office and office.holds(path))


def _stamp(library: Library, request: SealRequest) -> Seal:
    """What all the new seals say alike."""
    key, trust, reason = request.key, library.trust, one_line(request.reason)
    if bool(request.correct) != bool(reason) or reason == AS_SHIPPED:
        message = "A correction needs both the file and the reason."
        raise UsageError.of("usage", message, remedy="Give --correct REGULATION/FILE with --reason TEXT.")
    if trust.is_required and not (key and key.signer.fingerprint in trust.signers):
        whose = "No key was given."
        if key:
            whose = (
                f"The certificate {key.signer.fingerprint[:16]}, of {key.signer.name}, is not on its list."
            )
        remedy = f"Give --sign with the key of one of: {listed(trust.signers.values()) or 'nobody yet'}."
        message = f"This office requires a trusted signature on every seal. {whose}"
        raise RuleError.of("unsigned", message, remedy=f"{remedy} `batas key trust` adds a signer.")
    signer = key and trust.signers.get(key.signer.fingerprint, key.signer.name)
    return Seal(
        "",
        "",
        one_line(request.by) or signer or user(),
        now(),
        reason,
        drafter=one_line(request.drafter),
        document=request.document.name if request.document else "",
        document_sha256=document_hash(request.document) if request.document else "",
        certificate=key.certificate if key else "",
    )


def _recovered(library: Library, request: SealRequest, roots: Sequence[Path]) -> dict[Path, Source]:
    """A correction puts back any seals of its file that only the ledger still has."""
    found = {}
    lost = forgotten_seals(Store(request.ledger), library) if request.ledger and request.correct else {}
    for key, lines in lost.items():
        source, folder = own_text(library, key), key.partition("/")[0]
        if roots and any(is_named(key, name) for name in request.correct):
            for line in lines:
                path = (source.root if source else roots[-1]) / folder / _own_file(line[-1])
                found[path] = Source(f"{folder}/{_own_file(line[-1])}", seals_text(line), str(path))
    return found


def _own_file(seal: Seal) -> str:
    return f"{SEALS_FOLDER}/{seal.file.rpartition('.')[0].replace('/', '.')}.{seal.id[:12]}.json"


def _chosen(
    library: Library, request: SealRequest, stamp: Seal, folders: Sequence[str], office: Office | None
) -> tuple[list[Seal], list[Diagnostic]]:
    corrections = dict.fromkeys(key_named(library, name) for name in request.correct)
    named = [key for name in request.files for key in keys_named(library, name) if key not in corrections]
    notes = []
    for source, is_draft in () if request.files or corrections else unsealed(library, folders):
        if is_draft and _is_in(office, Path(source.path)) and not request.include_drafts:
            message, remedy = f"`{source.key}` is a draft, and was left alone.", "To seal it, name it."
            notes.append(Diagnostic("draft-not-sealed", message, remedy=remedy, severity="note"))
        else:
            named.append(source.key)
    is_further, plain = bool(request.by or request.key or request.document), replace(stamp, reason="")
    found = [each for key in corrections for each in corrected(library, key, stamp)]
    found += (each for key in dict.fromkeys(named) for each in approved(library, key, plain, is_further))
    return found, notes


def _documents(library: Library, chosen: Sequence[Seal], document: Path | None) -> dict[Path, bytes]:
    """The copy that is to lie beside its instrument."""
    if not document:
        return {}
    sources = (own_text(library, f"{each.folder}/{each.file}") for each in chosen)
    paths = {attachment_path(source, document.suffix) for source in sources if source}
    if len(paths) != 1:
        message = f"A document belongs to one instrument, and this would seal {len(paths) or 'none'}."
        raise UsageError.of("usage", message, remedy="Name the one to seal, as REGULATION/ID.")
    if (path := paths.pop()).exists() and document_hash(path) != document_hash(document):
        remedy = "Move that one away first. Nothing is ever overwritten."
        raise RuleError.of("exists", "Another document is attached already.", Place(str(path)), remedy=remedy)
    return {} if path.exists() else {path: document.read_bytes()}


def _made_out(library: Library, chosen: Sequence[Seal], request: SealRequest) -> Iterator[Seal]:
    """Each with its drafter, its document, its place in the order, and its signature."""
    follows: dict[str, tuple[str, ...]] = {}
    edited = library.edited()
    for each in chosen:
        source = own_text(library, key := f"{each.folder}/{each.file}")
        if source and each.reason != AS_SHIPPED:
            paths = [attachment_path(source, request.document.suffix)] if request.document else []
            for path in (paths or attached_to(source))[:1]:
                each = replace(
                    each, document=path.name, document_sha256=each.document_sha256 or document_hash(path)
                )
            each = replace(each, drafter=each.drafter or ("" if each.reason else _drafter(edited, source)))
        before = tuple(one.id for one in latest(library.own_seals(key), each.file))
        each = with_id(replace(each, follows=follows.get(key, before)))
        follows[key] = (each.id,)
        if request.key and each.certificate:
            each = replace(each, signature=request.key.signature(statement(each)))
        yield each


def _drafter(library: Library, source: Source) -> str:
    files = library.parsed(source.folder)
    return next((one_line(file.get("drafter")) for file in files if file.id == id_in(source.key)), "")


def _holders(library: Library, new: Sequence[Seal], office: Office | None) -> dict[Path, Source]:
    """The files that take the new seals: in an office one each, and elsewhere the folder's list."""
    found: dict[Path, Source] = {}
    for each in new:
        holders = library.holders(each.folder, False)
        beside = own_text(library, f"{each.folder}/{each.file}") or next(
            holder for holder in reversed(holders) if any(one.file == each.file for one in holder.seals)
        )
        home = beside.root / each.folder
        is_apart = _is_in(office, home) or any(holder.name != SEALS for holder in holders)
        name = _own_file(each) if is_apart else SEALS
        held = {Path(holder.path): holder for holder in holders} | found
        earlier = held[home / name].seals if home / name in held else ()
        found[home / name] = Source(f"{each.folder}/{name}", seals_text([*earlier, each]), str(home / name))
    return found
