"""Names that are nearly the same, and so may be one party that a run would count as two."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import polars as pl

from batas.diagnostics import Diagnostic, Place
from batas.engine.inputs import Input
from batas.engine.key_summaries import free_texts
from batas.rulebook.model import Program
from batas.rulebook.shapes import Field

MOST_LOOKALIKES = 10

_Column = tuple[Input, Field]


def lookalike_ids(inputs: Mapping[str, Input], program: Program, kept: frozenset[str]) -> list[Diagnostic]:
    pools = _pools([source for source in inputs.values() if source.parts], program)
    found = [(names, pool) for pool in pools for names in _alike(pool, kept)]
    notes = [_warning(names, pool) for names, pool in found[:MOST_LOOKALIKES]]
    if len(found) > MOST_LOOKALIKES:
        message = f"{len(found) - MOST_LOOKALIKES:,} more names have such a second spelling."
        notes.append(Diagnostic("lookalike-ids", message, severity="warning"))
    return notes


def _pools(sources: Sequence[Input], program: Program) -> list[list[_Column]]:
    """Columns name the same things if they share a header or an index, or one gives the other's members."""
    feeds: dict[object, set[str]] = {}
    for index in program.indexes.values():
        for node in (node for node in program.reached(index.sources) if node.op == "column"):
            feeds.setdefault(node.value, set()).add(index.base)
    pools: list[tuple[set[str], list[_Column]]] = []
    for source in sources:
        for field in (field for field in free_texts(source.table) if field.name in source.summary.members):
            tags = {field.header, *feeds.get((source.table.name, field.name), ())}
            tags |= {program.indexes[field.index].base} if field.index in program.indexes else set()
            met = [pool for pool in pools if pool[0] & tags]
            pools = [pool for pool in pools if not pool[0] & tags]
            columns = [*(column for _, each in met for column in each), (source, field)]
            pools.append((tags.union(*(each for each, _ in met)), columns))
    # An optional column that nothing refers to is a remark or an address.
    return [
        columns
        for tags, columns in pools
        if len(columns) > 1 or tags & program.indexes.keys() or not columns[0][1].optional
    ]


def _alike(pool: Sequence[_Column], kept: frozenset[str]) -> Iterator[list[str]]:
    members = [source.summary.members[field.name].cast(pl.String) for source, field in pool]
    names = pl.concat(members).unique() if len(members) > 1 else members[0]
    # A rough likeness first, which is quick on a million names.
    rough = names
    if names.str.contains("[^ -~]").any():
        rough = names.str.normalize("NFKD").str.replace_all("[^ -~]+", "")
    rough = rough.str.to_lowercase().str.replace_many(list(" _.,'-"), [""]).str.strip_chars_start("0").hash()
    groups: dict[str, list[str]] = {}
    for name in names.filter(rough.is_duplicated()).sort() if rough.n_unique() < len(rough) else ():
        groups.setdefault(_likeness(name), []).append(name)
    return (group for group in groups.values() if len(group) > 1 and not kept.intersection(group))


def _likeness(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).casefold()
    letters = "".join(each for each in letters if unicodedata.category(each) not in ("Cf", "Mn"))
    # `1-11` is not `11-1`, nor is `-1` the same as `1`.
    plain = re.sub(r"(?<=[^\W_])[\s_.,'\u2019\u2010-\u2015-]+(?=(\d)?)", _between, letters)
    return plain.lstrip("0") if plain.isdigit() else plain


def _between(gap: re.Match[str]) -> str:
    return "-" if gap[1] and gap.string[gap.start() - 1].isdigit() else ""


def _warning(names: Sequence[str], pool: Sequence[_Column]) -> Diagnostic:
    spellings, places = [], list[Place | None]()
    for name in islice(names, 4):
        source, field = next(each for each in pool if name in each[0].summary.members[each[1].name])
        shown = "".join(each if each.isprintable() else f"<U+{ord(each):04X}>" for each in name)
        spellings.append(f"`{shown}` ({source.name}.{field.header})")
        places.append(source.place({field.name: name}))
    how = "leading zeros" if all(map(str.isdigit, names)) else "case, spacing or marks"
    message = f"{' and '.join(spellings)} differ only in {how}, and are read as different names."
    remedy = f'If they are one, spell it one way. If not, add `--row "{names[0]}=keep"`.'
    return Diagnostic("lookalike-ids", message, tuple(filter(None, places)), remedy, severity="warning")
