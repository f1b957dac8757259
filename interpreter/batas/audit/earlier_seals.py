"""Holding rule files against the ledger, which remembers seals that a folder can be made to forget."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import batas
from batas.audit.builds import build
from batas.audit.store import Store
from batas.diagnostics import Diagnostic, Error, Place
from batas.rulebook.approval.seal_order import latest
from batas.rulebook.approval.seals import Seal
from batas.rulebook.loading.folders import SHARED, Source
from batas.rulebook.loading.layers import Layers, correcting

# How the note begins on each run of an impact. Such a trial binds no later run.
TRIAL = "impact: the"


@dataclass(frozen=True)
class RulesOnce:
    """The rule files that a run had; or, with no `run`, those that there are now."""

    layers: Layers
    engine: tuple[str, str | None]
    run: str = ""
    regulation: str = ""
    # The user's files that it disclosed.
    local: tuple[str, ...] = ()

    @property
    def when(self) -> str:
        return f"in run {self.run}" if self.run else "now"


def rules_now(layers: Layers) -> RulesOnce:
    return RulesOnce(layers, (batas.__version__, build()["sha256"]))


def rules_recorded(store: Store, regulation: str | None = None) -> list[RulesOnce]:
    """Each different set once, in the order of its last use. Every run counts for the shared files."""
    sources: dict[tuple[str, ...], Source] = {}

    def source(entry: Mapping[str, Any]) -> Source:
        if (key := (entry["file"], entry["path"], entry["sha256"], entry["shipped"])) not in sources:
            sources[key] = store.source(entry)
        return sources[key]

    found = []
    for run, fields in store.distinct("rules", "engine", "build.sha256", "calculation", "local", "note"):
        entries, engine, code, calculation, local, note = fields
        if (note or "").startswith(TRIAL):
            continue
        folder = calculation.partition(".")[0]
        wanted = [each for each in entries if regulation in (None, folder) or each["file"].startswith(SHARED)]
        files = tuple(each["file"] for each in local or ())
        found.append(RulesOnce(Layers(list(map(source, wanted))), (engine, code), run, folder, files))
    return found


def run_warnings(store: Store, layers: Layers, regulation: str) -> list[Diagnostic]:
    """For a run that is about to be recorded."""
    if not store.exists():
        return []
    now, found = rules_now(layers), dict[str, Diagnostic]()
    try:
        recorded = rules_recorded(store, regulation)
        for then in recorded:
            found |= dict(_lost(then, now, (SHARED, regulation)))
    except Error as error:
        message = f"The rules could not be held against earlier runs. {error.diagnostics[0].message}"
        return [Diagnostic("ledger-broken", message, remedy="See `batas audit verify`.", severity="warning")]
    for then in [each for each in recorded if each.regulation == regulation][-1:]:
        keys = {source.key for source in layers.sources}
        for key in (key for key in then.local if key not in keys and not layers.own_seals(key)):
            found.setdefault(key, _left_out(then, key))
    return list(found.values())


def ledger_findings(store: Store, layers: Layers | None) -> Iterator[Diagnostic]:
    """Each file's earlier seals, against the last rules that have it: `layers`, or else a record's."""
    every = [*rules_recorded(store), *([rules_now(layers)] if layers else [])]
    last = {(source.key, source.shipped): each for each in every for source in each.layers.sources}
    found: dict[str, Diagnostic] = {}
    for then in (each for each in every if each.run):
        for now in {id(each): each for each in last.values()}.values():
            for key, fault in _lost(then, now, (SHARED, then.regulation)):
                if now is last.get((key, False), last.get((key, True))) and fault.code != "rules-left-out":
                    found[key] = fault
    return iter(found.values())


def forgotten_seals(store: Store, layers: Layers) -> dict[str, list[list[Seal]]]:
    """By file: each line of seals that the ledger has, and the folders have not."""
    found: dict[str, list[list[Seal]]] = {}
    for then in reversed(rules_recorded(store) if store.exists() else []):
        for key in _sealed_keys(then.layers, (SHARED, then.regulation)):
            known = {each.id for line in (layers.own_seals(key), *found.get(key, ())) for each in line}
            if not known.issuperset(each.id for each in then.layers.own_seals(key)):
                found.setdefault(key, []).append(then.layers.own_seals(key))
    return found


def _sealed_keys(layers: Layers, folders: Sequence[str]) -> list[str]:
    keys = (f"{folder}/{seal.file}" for folder in folders for seal in layers.seals(folder, False))
    return list(dict.fromkeys(keys))


def _lost(then: RulesOnce, now: RulesOnce, folders: Sequence[str]) -> Iterator[tuple[str, Diagnostic]]:
    texts = {(source.key, source.shipped): source for source in now.layers.sources}
    for key in _sealed_keys(then.layers, folders):
        known, source = {seal.id for seal in now.layers.own_seals(key)}, texts.get((key, False))
        ends = latest(then.layers.own_seals(key), key.partition("/")[2])
        for seal in (seal for seal in ends if seal.id not in known):
            if source and not _lay_beneath(source, seal, then):
                yield key, _resealed(then, now, seal, source)
            elif seal.sha256:
                yield key, _left_out(then, key)
    # Another release may ship other texts. This one may not.
    for old in (each for each in then.layers.sources if each.shipped and then.engine == now.engine):
        new = texts.get((old.key, True))
        if new and new.text != old.text and old.name in then.layers.sealed(old.folder, True):
            message = f"The shipped `{old.key}` had one text {then.when} and has another {now.when}."
            remedy = "The engine is the same, so the file was altered. Install batas afresh."
            yield old.key, Diagnostic("resealed", message, (Place(new.path),), remedy, severity="warning")


def _lay_beneath(source: Source, seal: Seal, then: RulesOnce) -> bool:
    """Whether that run had this text too, under a further folder that corrected it."""
    texts = {each.text for each in then.layers.sources if each.key == source.key and not each.shipped}
    return source.text != seal.text and source.text in texts


def _resealed(then: RulesOnce, now: RulesOnce, seal: Seal, source: Source) -> Diagnostic:
    was = f"`{source.key}` was sealed by {seal.by} on {seal.at[:10]}, as run {then.run} records."
    remedy = (
        f"Find out why: `batas audit export {then.run}` has the earlier text. "
        f"{correcting(source)} puts the earlier seal back, and the change on record."
    )
    if source.text == seal.text:
        message = f"{was} Its text is the same {now.when}, but that seal is gone."
        return Diagnostic("seal-replaced", message, (Place(source.path),), remedy, severity="warning")
    lines, sealed = source.text.split("\n"), set(seal.text.split("\n"))
    changed = [number for number, line in enumerate(lines, 1) if line not in sealed]
    places = tuple(Place(source.path, number, text=lines[number - 1]) for number in changed[:3])
    message = f"{was} It has another text {now.when}, and no correction leads from one to the other."
    return Diagnostic("resealed", message, places or (Place(source.path),), remedy, severity="warning")


def _left_out(then: RulesOnce, key: str) -> Diagnostic:
    roots = [source.root for source in then.layers.sources if source.key == key and not source.shipped]
    message = f"Run {then.run} had `{key}`{f', from `{roots[-1]}`,' if roots else ''} and this run has not."
    remedy = "Give that folder with --rules, or list it in an office's settings: see `batas init`."
    if then.layers.own_seals(key):
        name = key.rpartition(".")[0]
        remedy += f" If it is gone for good, withdraw it with `batas seal --correct {name} --reason TEXT`."
    return Diagnostic("rules-left-out", message, remedy=remedy, severity="warning")
