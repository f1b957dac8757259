"""Building the derivation of one figure. Only the rows that it shows are traced."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import polars as pl

from batas.columns.column import repeated
from batas.columns.rows import Key, Rows, as_key
from batas.diagnostics import UsageError, listed, suggest
from batas.engine import outputs
from batas.engine.evaluator import Evaluator
from batas.engine.in_force import applies
from batas.explaining.authorship import former_entry, member_behind, version_text
from batas.explaining.causes import diagnosing
from batas.explaining.explanation import Explanation
from batas.explaining.outlines import REPEATED
from batas.explaining.span_causes import SpansMet
from batas.explaining.tracing import Tracer
from batas.language.annotations import CASE_TABLE, LOCAL_TERM
from batas.language.times import read_moment
from batas.language.tree import Node
from batas.language.types import MOMENTS, TEMPORAL, Kind
from batas.language.wording import show_number, show_value
from batas.operations import operation_of
from batas.operations.brackets import BandUsed, OfBrackets
from batas.operations.context import Basis, Step
from batas.operations.printing import StandIn, write
from batas.rulebook.body_text import latch_text
from batas.rulebook.loading.files import Entry
from batas.rulebook.model import Output, OutputColumn, Rule

MOST_PARTS = 400


def explain(evaluator: Evaluator, figure: str, key: Mapping[str, object], terms: int = 3) -> Explanation:
    """`figure` is `table.column`. A sum or window shows `terms` of its rows, and counts the rest."""
    with evaluator.apart(), diagnosing(evaluator):
        return _explained(Tracer(evaluator), figure, key, terms)


def _explained(trail: Tracer, figure: str, key: Mapping[str, object], terms: int) -> Explanation:
    evaluator = trail.context
    table, _, header = figure.partition(".")
    known = evaluator.versions.declared.calculations[evaluator.calculation].outputs
    figures = [f"{output.name}.{column.header}" for output in known.values() for column in output.columns]
    if figure not in figures:
        raise UsageError.of(
            "unknown-name", f"There is no figure `{figure}`.", remedy=suggest(figure, figures)
        )
    row, output, basis = _find_row(evaluator, known[table], key)
    column = next((column for column in output.columns if column.header == header), None)
    label = ", ".join(f"{column.header} {key[column.header]}" for column in known[table].keys)
    if not column:
        return Explanation(
            "output", figure, label, "unknown", note="No rule for it was in force on this row's date."
        )
    step = Step(column.formula, row, basis)
    top = Explanation("output", figure, label, trail.shown(step))
    found = trail.value(step)
    if column.formula.type.kind is Kind.NUMBER and found.first() is not None:
        digits = outputs.rounded(column, found).to_list()[0]
        written = show_number(Fraction(digits, 10**column.places), column.places)
        note = f"Rounded from {top.value} to {column.places} places, half away from zero."
        top = replace(
            top,
            value=f"{written} {column.unit}".strip(),
            exact=_exact(found.first() / column.unit.factor),
            note=note,
        )
    return _Derivation(trail, terms).with_working(top, step)


def _exact(value: Fraction) -> str:
    return str(value) if max(abs(value.numerator), value.denominator) < 10**200 else ""


def _wanted(column: OutputColumn, given: object) -> Any:
    kind, text = column.formula.type.kind, str(given).strip()
    try:
        if kind in TEMPORAL:
            found, count = read_moment(text)
            if found is not kind and not (found is Kind.TIME and kind in MOMENTS):
                raise ValueError(text)
            return count
        return int(text) if kind is Kind.NUMBER else text.lower() == "true" if kind is Kind.BOOLEAN else text
    except ValueError:
        message = f"`{text}` is not a {kind} for `{column.header}`."
        raise UsageError.of("key", message, remedy="Write it as the output table does.") from None


def _row_with(
    evaluator: Evaluator, rows: Rows, output: Output, basis: Basis, wanted: Key
) -> tuple[Key, Output, Basis] | None:
    fits = pl.ones(rows.height, pl.Boolean, eager=True)
    for column in output.keys:
        fits &= as_key(evaluator.evaluate(column.formula, rows, basis)).series == wanted[column.header]
    rows = rows.take(fits.arg_true())
    if output.where and rows.height:
        kept = evaluator.evaluate(output.where, rows, basis).series.fill_null(True)
        rows = rows.take(repeated(kept, rows.height).arg_true())
    return (rows.key(0), output, basis) if rows.height else None


def _find_row(evaluator: Evaluator, output: Output, key: Mapping[str, object]) -> tuple[Key, Output, Basis]:
    headers = [column.header for column in output.keys]
    if set(key) != set(headers):
        message = f"A row of `{output.name}` is named by {listed(headers) or 'no key'}"
        message += f", not by {listed(key)}." if key else "."
        form = " ".join(f"{header}=VALUE" for header in headers)
        raise UsageError.of("key", message, remedy=f"Give {form}." if form else "Leave the keys out.")
    wanted = {column.header: _wanted(column, key[column.header]) for column in output.keys}
    if applies(evaluator, output.name):
        for piece in outputs.scan_output(evaluator, output.name, _row_with, wanted):
            if found := next(filter(None, piece), None):
                return found
    message = f"`{output.name}` has no row for {listed(f'{name} {value}' for name, value in key.items())}."
    raise UsageError.of("key", message, remedy="Copy the keys from the output table, capitals included.")


def _has_own_line(node: Node) -> bool:
    return operation_of(node).has_own_line


def _as_text(node: Node, text: str) -> Node:
    return Node("shown", node.span, value=text)


def _text_of(node: Node) -> str | None:
    return str(node.value) if node.op == "shown" else None


def _as_latch(entry: Entry, node: Node, stand_in: StandIn) -> str:
    """The compiler makes an `if` of each condition, the one that prevails first."""
    rest = node.args[2]
    texts = [write(node.args[0], stand_in), write(rest.args[0] if rest.op == "if" else rest, stand_in)]
    return latch_text(entry, *(reversed(texts) if entry.get("when_both") == "ends" else texts))


class _Derivation:
    def __init__(self, trail: Tracer, terms: int) -> None:
        self.trail, self.versions, self.terms = trail, trail.context.versions, terms
        self.seen: set[tuple[object, str, int]] = set()
        # How many steps back along a running balance the part being explained is.
        self._links = 0

    def with_working(
        self, head: Explanation, step: Step, writer: Callable[[Node, StandIn], str] = write
    ) -> Explanation:
        """Adds the formula, the formula with its values, and an explanation of each of those."""
        parts: dict[Node, Step] = {}

        def filled(at: Step) -> Node:
            """With values in place of names, and an ellipsis for what does not apply."""
            node, operation = at.node, operation_of(at.node)
            if operation.has_own_line:
                parts.setdefault(node, at)
            parts.update({arg: at.into(arg) for arg in node.args if arg.op == "table" and arg.during})
            if (
                operation.has_own_line
                or operation.is_shown_by_value
                or any(arg.op == "table" for arg in node.args)
            ):
                return _as_text(node, self._value(at, quoted=True))
            if not operation.operands(node):
                return node
            taken = {id(part.node): part for part in self.trail.sources(at).steps}
            args = (filled(taken[id(arg)]) if id(arg) in taken else _as_text(arg, "…") for arg in node.args)
            return replace(node, args=tuple(args))

        formula, with_values = writer(step.node, _text_of), filled(step)
        working = "" if _has_own_line(step.node) else writer(with_values, _text_of)
        if step.node.op == CASE_TABLE:
            head = replace(head, note=f"{self.trail.sources(step).note} {head.note}".strip())
        explained = tuple(self.explained(part) for part in parts.values())
        return replace(
            head,
            formula="" if formula == head.name else formula,
            working=working,
            parts=head.parts + explained,
        )

    def _value(self, step: Step, quoted: bool = False) -> str:
        if step.node.type.kind in (Kind.LIST, Kind.BRACKETS):
            while step.node.op == "rule" and (sources := self.trail.sources(step).steps):
                step = sources[0]
            return write(step.node)
        text = self.trail.shown(step)
        is_text = step.node.type.kind is Kind.TEXT and self.trail.value(step).first() is not None
        return f'"{text}"' if quoted and is_text else text

    def explained(self, step: Step) -> Explanation:
        trail, node = self.trail, step.node
        head = Explanation(
            "operation", write(node), trail.describe(step.key) if step.key else "", self._value(step)
        )
        if node.type.kind is Kind.NUMBER and (number := trail.value(step).first()) is not None:
            head = replace(head, exact=_exact(number / trail.unit(step).factor))
        if node.op == "table":
            return self._input(replace(head, value="has a row" if trail.place_of(step) else "has none"), step)
        if node.op == "column":
            return self._input(head, step)
        if node.op == "reading":
            reading = self.versions.declared.readings[node.value]
            return replace(
                head,
                kind="reading",
                means=reading.choices[head.value],
                note=reading.reason,
                cite=reading.cite,
            )
        found = trail.version(step) if node.op == "rule" else None
        rule, basis = (found.rule, found.basis) if found else (None, step.basis)
        if rule:
            head = replace(head, kind="parameter" if rule.is_parameter else "rule")
        if (identity := (rule.name if rule else node, head.key, basis.period)) in self.seen:
            return replace(head, note=REPEATED)
        if len(self.seen) >= MOST_PARTS:
            return replace(head, note=f"Not followed further: an explanation has at most {MOST_PARTS} steps.")
        self.seen.add(identity)
        if node.op == "rule":
            return self._rule(head, step, rule, found.is_early) if found and rule else head
        if node.op == "formula" and node.value.op == "name":
            older = former_entry(self.versions.history, step)
            head = replace(head, cite=str(older.get("cite")), version=version_text(older))
            head = replace(head, place=f"{older.file}, line {older.name.place.line}")
            return self.with_working(head, step.into(node.args[0]))
        if node.op == "formula":
            shared = self.versions.programs[step.basis.period].formulas[node.value.value]
            return self.with_working(
                replace(head, means=shared.means, cite=shared.cite), step.into(node.args[0])
            )
        if node.op == LOCAL_TERM:
            head = replace(head, means=node.value.means, cite=node.value.cite)
            return self.with_working(head, step.into(node.args[0]))
        if node.op == "case_of" and (cases := trail.sources(step).steps):
            return replace(self.with_working(head, cases[0]), formula="")
        if isinstance(operation := operation_of(node), OfBrackets):
            bands = (self._band(step, band) for band in operation.bands(trail, step))
            return replace(head, parts=(*bands, *map(self.explained, trail.sources(step).steps)))
        return self._across_rows(head, step) if _has_own_line(node) else self.with_working(head, step)

    def _band(self, step: Step, band: BandUsed) -> Explanation:
        bracket, trail = band.bracket, self.trail
        name = bracket.written + f" ({bracket.label})" * bool(bracket.label)
        head = Explanation("operation", name, "", trail.shown(band.value), cite=bracket.cite)
        if (table := trail.version(step.into(step.node.args[0]))) and table.rule:
            entry = table.rule.entry
            setter = next(
                entry.setter(row) for row in entry.values if row[0].split() == bracket.written.split()
            )
            head = replace(head, version=version_text(setter)) if setter is not entry else head
        if band.part is None or (rate := trail.value(band.value).first()) is None:
            return head
        amount, unit = step.into(step.node.args[1]), trail.unit(step)
        return replace(
            head,
            value=show_value(band.part * rate, step.node.type, unit),
            exact=_exact(band.part * rate / unit.factor),
            working=f"{show_value(band.part, amount.node.type, trail.unit(amount))} * {head.value}",
        )

    def _input(self, head: Explanation, step: Step) -> Explanation:
        place = self.trail.place_of(step)
        is_default = not place and step.node.value in self.versions.programs[step.basis.period].defaults
        spans = SpansMet.by(self.trail.context, step)
        note = f"{spans.note if spans else ''} {'Not given, so its default.' * is_default}".strip()
        return replace(head, kind="input", place=str(place or ""), note=note)

    def _rule(self, head: Explanation, step: Step, rule: Rule, is_early: bool) -> Explanation:
        entry, relative = member_behind(self.trail, step, rule)
        version = version_text(entry)
        notes = self._since(step) if rule.latches else []
        notes += ["A window looks back to before this rule began, and sees its first version."] * is_early
        notes += [f"Inferred: {entry.get('inferred')}"] * bool(entry.get("inferred"))
        head = replace(
            head,
            name=rule.name + (f" ({entry.get('symbol')})" if entry.get("symbol") else ""),
            means=str(entry.get("means")),
            note=" ".join(notes),
            cite=str(entry.get("cite")),
            version=version,
            place=f"{entry.file}, line {entry.name.place.line}",
        )
        if relative:
            return self.with_working(head, relative)
        if rule.type.kind in (Kind.LIST, Kind.BRACKETS) or (
            rule.is_parameter and rule.formula.op in ("literal", "if")
        ):
            return head
        sources = self.trail.sources(step).steps
        if not sources:
            return head
        # The row that last set it may be under another version.
        setter = self.versions.programs[sources[0].basis.period].rules.get(rule.name)
        if setter and setter.entry.get("starts_when") and sources[0].node == setter.formula:
            return self.with_working(head, sources[0], partial(_as_latch, setter.entry))
        return self.with_working(head, sources[0])

    def _since(self, step: Step) -> list[str]:
        trail, notes = self.trail, []
        key, opens = trail.decider(step)
        if (first := trail.last_change(step)) and (opens or first != key):
            notes.append(f"It took this value at {trail.describe(first)}.")
        if opens or key != step.key:
            since = "its opening value" if opens else f"it was last set at {trail.describe(key)}"
            notes.append(f"Unchanged since {since}.")
        return notes

    def _across_rows(self, head: Explanation, step: Step) -> Explanation:
        found = self.trail.sources(step, self.terms)
        if found.is_carried and self._links >= self.terms:
            earlier = self.trail.describe(found.steps[0].key)
            return replace(head, note=f"Carried from {earlier}. Explain that row to go further back.")
        is_known = self.trail.value(step).first() is not None
        others = [other for other in found.others if _has_own_line(other.node) or not is_known]
        self._links += found.is_carried
        parts = tuple(map(self.explained, (*found.steps, *others)))
        self._links -= found.is_carried
        return replace(head, note=found.note, parts=parts)
