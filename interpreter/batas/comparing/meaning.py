"""Whether a parameter, rule or check that is written differently also means something different."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

from batas.columns.column import NoValue
from batas.comparing.pairs import Pair, has_stand_in
from batas.comparing.trials import Side, plain_outcome
from batas.language.annotations import BRACKET_TABLE, CASE_TABLE
from batas.language.tree import Node
from batas.language.types import Kind, Type
from batas.language.units import Unit
from batas.language.wording import show_value
from batas.operations import operation_of
from batas.operations.case_tables import labels_of
from batas.rulebook.changes import EntryChange, compiled_entry, fingerprint, settings_of
from batas.rulebook.loading.documents import value_text
from batas.rulebook.model import Check, Program, Rule


@dataclass(frozen=True)
class Verdict:
    kind: Literal["changed", "same", "undecided"]
    details: tuple[str, ...] = ()
    example: Mapping[str, str] = field(default_factory=dict)


def judge(change: EntryChange, before: Side, after: Side) -> Verdict:
    assert change.old and change.new, "only what stands on both sides can be compared"
    old, new = compiled_entry(change.old, before[1].program), compiled_entry(change.new, after[1].program)
    if not old or not new:
        if change.section == "formulas":
            return Verdict("undecided", ("A shared formula is judged in each rule that uses it.",))
        return Verdict("changed", tuple(_unlike(change.old.fields, change.new.fields)))
    pair = Pair(_main(old), _main(new), before[1], after[1], (old, new))
    if BRACKET_TABLE in (pair.old.op, pair.new.op):
        verdicts = [_brackets(pair, before, after)]
    else:
        verdicts = [_values(old, new, before, after) or _formulas("", pair, before, after)]
    has_cases = CASE_TABLE in (pair.old.op, pair.new.op)
    if has_cases and not verdicts[0].example and _has_labels_read(pair, "case_of"):
        verdicts.append(_labels(pair, before, after))
    for key in ("opening", "dated"):
        one, other = getattr(old, key, None), getattr(new, key, None)
        if one and other:
            lead, part = f"`{key}` was `{one}` and is `{other}`. ", replace(pair, old=one, new=other)
            # A `dated` is read under the law that first stated it, which may be neither side's.
            is_open = key == "dated" and fingerprint(one) != fingerprint(other)
            verdicts.append(
                Verdict("undecided", (lead.strip(),)) if is_open else _formulas(lead, part, before, after)
            )
        elif one or other:
            verdicts.append(
                Verdict("undecided", (f"`{key}: {one or other}` is {'gone' if one else 'new'}.",))
            )
    if set(old.indexes) != set(new.indexes):
        verdicts.append(Verdict("undecided", (f"It was `{old.entry.header}`, and is `{new.entry.header}`.",)))
    stated = settings_of(change.old), settings_of(change.new)
    if settings := _unlike(*stated):
        unit_only = not _unlike(stated[0] | {"unit": ""}, stated[1] | {"unit": ""})
        verdicts.append(Verdict("same" if unit_only else "changed", tuple(settings)))
    return _together(verdicts)


def _together(verdicts: list[Verdict]) -> Verdict:
    kinds = {verdict.kind for verdict in verdicts}
    return Verdict(
        "changed" if "changed" in kinds else "undecided" if "undecided" in kinds else "same",
        tuple(detail for verdict in verdicts for detail in verdict.details),
        next((verdict.example for verdict in verdicts if verdict.example), {}),
    )


def _main(owner: Rule | Check) -> Node:
    return owner.condition if isinstance(owner, Check) else owner.formula


def _has_labels_read(pair: Pair, function: str) -> bool:
    """Until some formula asks for them, labels are only wording."""
    return any(str(pair.owners[1].entry.name) in _read_by(function, program) for program in pair.programs)


def _read_by(function: str, program: Program) -> set[str]:
    names = {node.args[0].value for root in program.roots() for node in root.walk() if node.op == function}
    return names | {
        each.using[name] for each in program.calculations.values() for name in names & set(each.using)
    }


def _labels(pair: Pair, before: Side, after: Side) -> Verdict:
    if pair.old.op != pair.new.op:
        return Verdict(
            "changed",
            (f"Its cases, which `case_of` names, are {'new' if pair.new.op == CASE_TABLE else 'gone'}.",),
        )
    labels = replace(pair, old=labels_of(pair.old), new=labels_of(pair.new))
    verdict = _formulas("The label that `case_of` gives: ", labels, before, after)
    return Verdict("same") if verdict.kind == "same" else verdict


def _brackets(pair: Pair, before: Side, after: Side) -> Verdict:
    """Row by row. A table that gains or loses a bound is changed, whatever its values."""
    if pair.old.type != pair.new.type:
        return Verdict("changed")
    one, other = (
        {bracket.edge: (bracket, value) for bracket, value in zip(table.value, table.args, strict=True)}
        for table in (pair.old, pair.new)
    )
    verdicts, unit = [], pair.rules[pair.owners[1].entry.name].unit
    for edge in sorted({*one, *other}):
        if edge not in one or edge not in other:
            bracket, value = one.get(edge) or other[edge]
            change = f"added, at {value}" if edge in other else "removed"
            verdicts.append(Verdict("changed", (f"{bracket.written}: {change}",)))
            continue
        (was, old), (now, new) = one[edge], other[edge]
        if was.name != now.name and _has_labels_read(pair, "bracket_label"):
            verdicts.append(Verdict("changed", (f"{now.written}: label {was.name} -> {now.name}",)))
        values = _constant(before, old), _constant(after, new)
        if None in values:
            verdicts.append(_formulas(f"{now.written}: ", replace(pair, old=old, new=new), before, after))
        elif values[0] != values[1]:
            verdicts.append(Verdict("changed", (f"{now.written}: {_step(*values, new.type, unit)}",)))
    return _together(verdicts)


def _unlike(old: Mapping[str, Any], new: Mapping[str, Any], path: str = "") -> list[str]:
    found = []
    for key in {**old, **new}:
        one, other = old.get(key), new.get(key)
        if isinstance(one, Mapping) and isinstance(other, Mapping):
            found += _unlike(one, other, f"{path}{key}.")
        elif one is None or other is None:
            found.append(f"`{path}{key}` is {'new' if one is None else 'gone'}.")
        elif one != other:
            found.append(f"`{path}{key}` goes from {value_text(one)} to {value_text(other)}.")
    return found


def _formulas(lead: str, pair: Pair, before: Side, after: Side) -> Verdict:
    if fingerprint(pair.old) == fingerprint(pair.new):
        return Verdict("same")
    # Only these need z3.
    from batas.comparing.counterexamples import counterexample
    from batas.comparing.proofs import proved_same

    if proved_same(pair):
        return Verdict("same", (f"{lead}Proved to give the same result for every input.",))
    unit = owner.unit if isinstance(owner := pair.owners[1], Rule) else Unit()
    is_list = Kind.LIST in (pair.old.type.kind, pair.new.type.kind)
    if not is_list and (found := counterexample(pair, before, after, unit)):
        where = "For the example below, it" if found.given else "It"
        return Verdict(
            "changed", (f"{lead}{where} gave {found.old} and now gives {found.new}.",), found.given
        )
    return Verdict("undecided", (f"{lead}Neither a proof nor a difference was found. Try `batas impact`.",))


def _values(old: Rule | Check, new: Rule | Check, before: Side, after: Side) -> Verdict | None:
    """For parameters whose values are all constants."""
    if not (isinstance(old, Rule) and isinstance(new, Rule) and new.is_parameter):
        return None
    one, other = (
        _table(before, old.formula, old.entry.get("value")),
        _table(after, new.formula, new.entry.get("value")),
    )
    if None in (*one.values(), *other.values()) or old.indexes != new.indexes:
        return None
    details = []
    for key in {**one, **other}:
        if key not in one or key not in other:
            details.append(f"{key}: {'added' if key in other else 'removed'}")
        elif one[key] != other[key]:
            details.append(f"{key}{': ' * bool(key)}{_step(one[key], other[key], new.type, new.unit)}")
    return Verdict("changed" if details else "same", tuple(details))


def _table(side: Side, node: Node, stated: Any, members: tuple[str, ...] = ()) -> dict[str, Any]:
    """A parameter's value for each member. The items of a list are members whose value is True."""
    if node.type.kind is Kind.LIST:
        program = side[1].program
        while node.op == "rule" and not has_stand_in(program, node.value):
            node = program.rules[node.value].formula
        if node.op != "list":
            return {"": None}
        items = [(_constant(side, item), item) for item in node.args]
        unit = node.args[0].shown_unit(program.units) if items else None
        unit = unit and program.units.natural(unit.dimension)
        return {show_value(value, item.type, unit): None if value is None else True for value, item in items}
    if not isinstance(stated, Mapping):
        return {", ".join(members): _constant(side, node)}
    found: dict[str, Any] = {}
    # The compiler makes one `if` of each member, in the file's order.
    for member, inner in stated.items():
        found |= _table(side, node.args[1], inner, (*members, member))
        node = node.args[2]
    return found


def _constant(side: Side, node: Node) -> Any:
    """None if it depends on the row, the run or the calculation."""
    program = side[1].program
    for each in program.reached((node,)):
        if has_stand_in(program, each.value) if each.op == "rule" else not each.args and each.op != "literal":
            return None
        if operation_of(each).looks_across:
            return None
    value = plain_outcome(side, node)
    return None if isinstance(value, NoValue) else value


def _step(old: Any, new: Any, type: Type, unit: Unit) -> str:
    text = f"{show_value(old, type, unit)} -> {show_value(new, type, unit)}"
    if not isinstance(old, Fraction):
        return text
    size = show_value(abs(new - old), type, unit).replace("%", " percentage points")
    share = f", {percent(abs((new - old) / old))}" if old and unit.name != "%" else ""
    return f"{text} ({'up' if new > old else 'down'} {size}{share})"


def percent(share: Fraction) -> str:
    hundredths = int(share * 10_000 + Fraction(1, 2))
    return f"{'about ' * (hundredths != share * 10_000)}{hundredths // 100:,}.{hundredths % 100:02}%"
