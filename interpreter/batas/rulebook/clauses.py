"""The `clauses` section: what an instrument does to other documents. It decides no result."""

from collections.abc import Iterator
from dataclasses import dataclass

from batas.diagnostics import Diagnostic, suggest
from batas.rulebook.history import History
from batas.rulebook.loading.files import REPLACEABLE, RuleFile, as_list

# Each action, and what a clause then is.
ACTIONS = {"amends": "amended", "adds": "added", "deletes": "deleted", "renumbers": "renumbered"}
# Sections whose entries can encode a clause.
ENCODING = (*REPLACEABLE, "readings")


@dataclass(frozen=True)
class Clause:
    """By its provision `cite`, the instrument with this id touches `clause` of `document`."""

    instrument: str
    cite: str
    document: str
    # Its number before the instrument, unless it is added.
    clause: str
    action: str
    # Its new number, if it has one. An amended clause can have one too.
    becomes: str | None
    says: str
    rules: tuple[str, ...]

    @property
    def outcome(self) -> str:
        if not self.becomes:
            return ACTIONS[self.action]
        return "amended, and " * (self.action == "amends") + f"renumbered {self.becomes}"


def clauses_of(file: RuleFile) -> tuple[Clause, ...]:
    return tuple(
        Clause(
            instrument=file.id,
            cite=str(item["cite"]),
            document=str(item["document"]),
            clause=str(item["clause"]),
            action=str(item["action"]),
            becomes=str(item["becomes"]) if "becomes" in item else None,
            says=" ".join(item["says"].split()),
            rules=tuple(map(str, as_list(item.get("rules")))),
        )
        for item in file.get("clauses")
    )


def by_document(clauses: tuple[Clause, ...]) -> dict[str, list[Clause]]:
    found: dict[str, list[Clause]] = {}
    for clause in clauses:
        found.setdefault(clause.document, []).append(clause)
    return found


def tally(clauses: tuple[Clause, ...]) -> str:
    """Such as `3 amended (1 with a new number), 2 added`."""
    parts = []
    for action, done in ACTIONS.items():
        if alike := [each for each in clauses if each.action == action]:
            moved = sum(bool(each.becomes) for each in alike) if action == "amends" else 0
            parts.append(f"{len(alike)} {done}" + f" ({moved} with a new number)" * bool(moved))
    return ", ".join(parts)


def clause_faults(history: History) -> Iterator[Diagnostic]:
    """A name may be of any period, since a clause that deletes names what it ends."""
    known = {name for period in history.periods for kind, name in period.law.entries if kind in ENCODING}
    for file in history.instruments:
        for item in file.get("clauses"):
            # A shared instrument is laid over every regulation, and no one of them has all its names.
            names = [] if file.is_shared else as_list(item.get("rules"))
            for name in (name for name in names if name not in known):
                message = f"`{history.regulation}` has no parameter, rule, check or reading `{name}`."
                yield Diagnostic("unknown-name", message, (name.place,), suggest(name, known))
            action = item["action"]
            if action == "renumbers" and "becomes" not in item:
                message = f"`{item['clause']}` is renumbered, but has no new number."
                yield Diagnostic("schema", message, (action.place,), "Add `becomes:`.")
            elif action in ("adds", "deletes") and "becomes" in item:
                message = f"`{item['clause']}` is {ACTIONS[action]}, so it cannot be renumbered too."
                yield Diagnostic("schema", message, (item["becomes"].place,), "Remove `becomes`.")
