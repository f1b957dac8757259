"""The order of seals, which each states for itself, since they may come from several people's folders."""

from collections.abc import Iterable, Sequence

from batas.rulebook.approval.seals import Seal


def in_order(seals: Iterable[Seal]) -> list[Seal]:
    """Each once, after those that it follows, and otherwise by time. Ids are hashes, so none can circle."""
    pending = sorted({seal.id: seal for seal in seals}.values(), key=lambda seal: seal.at)
    waiting, found = {seal.id for seal in pending}, []
    while pending:
        ready = next(seal for seal in pending if waiting.isdisjoint(seal.follows))
        pending.remove(ready)
        waiting.remove(ready.id)
        found.append(ready)
    return found


def latest(seals: Sequence[Seal], file: str) -> list[Seal]:
    """Those of one file that no other follows. There are several where two people sealed it unawares."""
    own = [seal for seal in seals if seal.file == file]
    followed = {id for seal in own for id in seal.follows}
    return [seal for seal in own if seal.id not in followed]


def standing(seals: Sequence[Seal]) -> dict[str, Seal]:
    """The last seal of each file that has not been withdrawn."""
    return {file: seal for file, seal in {seal.file: seal for seal in seals}.items() if seal.sha256}


def of_last_text(seals: Sequence[Seal]) -> list[Seal]:
    """Of one file's seals: the one that brought in its last text, and those that have approved it since."""
    texts = [(seal.sha256, seal.replaces_shipped) for seal in seals]
    others = [at for at, text in enumerate(texts) if text != texts[-1]]
    return list(seals[others[-1] + 1 if others else 0 :])
