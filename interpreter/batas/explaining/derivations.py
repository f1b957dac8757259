"""Building the derivation of one figure. Only the rows that it shows are traced."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import polars as pl

from batas.columns.column import repeated
from batas.columns.rows import Key, Rows, as_key
from batas.diagnostics import UsageError, listed, suggest
from batas.engine import outputs
from batas.engine import versions as dating
from batas.engine.evaluator import Evaluator
from batas.engine.steps import Step
from batas.engine.wording import show_number
from batas.explaining import tracing
from batas.explaining.explanation import Explanation
from batas.language.times import read_moment
from batas.language.tree import Node
from batas.language.types import MOMENTS, TEMPORAL, Kind
from batas.operations.printing import write
from batas.operations.series import SERIES
from batas.rulebook.history import dates_of
from batas.rulebook.model import Output, OutputColumn, Rule

MOST_PARTS = 400
_NAMED = ("rule", "column", "reading")
_OPERATIONS = ("at", "formula", *SERIES)


def explain(evaluator: Evaluator, figure: str, key: Mapping[str, object], terms: int = 3) -> Explanation:
    """`figure` is `table.column`. A sum or window shows `terms` of its rows, and counts the rest."""
    table, _, header = figure.partition(".")
    known = evaluator.program.calculations[evaluator.calculation].outputs
    figures = [f"{output.name}.{column.header}" for output in known.values() for column in output.columns]
    if figure not in figures:
        raise UsageError.of(
            "unknown-name", f"There is no figure `{figure}`.", remedy=suggest(figure, figures)
        )
    row, period = _find_row(evaluator, known[table], key)
    output = outputs.output_in(evaluator, evaluator.programs[period], table)
    column = next((column for column in (output.columns if output else ()) if column.header == header), None)
    label = ", ".join(f"{column.header} {key[column.header]}" for column in known[table].keys)
    if not column:
        return Explanation(
            "output", figure, label, "unknown", note="No rule for it was in force on this row's date."
        )
    step = Step(column.formula, row, period)
    top = Explanation("output", figure, label, tracing.shown(evaluator, step))
    found = tracing.value(evaluator, step)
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
    return _Builder(evaluator, terms).with_working(top, step)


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


def _rows_with(
    evaluator: Evaluator, rows: Rows, name: str, dated: dating.Dating, wanted: Key
) -> list[tuple[Key, int]]:
    found: list[tuple[Key, int]] = []
    for share in dating.shares(evaluator, dated, rows):
        if share.period is None or not (
            output := outputs.output_in(evaluator, evaluator.programs[share.period], name)
        ):
            continue
        some = rows.take(share.positions)
        fits = pl.ones(some.height, pl.Boolean, eager=True)
        for column in output.keys:
            fits &= (
                as_key(evaluator.evaluate(column.formula, some, share.period)).series == wanted[column.header]
            )
        some = some.take(fits.arg_true())
        if output.where and some.height:
            kept = evaluator.evaluate(output.where, some, share.period).series.fill_null(True)
            some = some.take(repeated(kept, some.height).arg_true())
        found += [(some.key(0), share.period)] if some.height else []
    return found


def _find_row(evaluator: Evaluator, output: Output, key: Mapping[str, object]) -> tuple[Key, int]:
    headers = [column.header for column in output.keys]
    if set(key) != set(headers):
        message = f"A row of `{output.name}` is named by {listed(headers) or 'no key'}"
        message += f", not by {listed(key)}." if key else "."
        form = " ".join(f"{header}=VALUE" for header in headers)
        raise UsageError.of("key", message, remedy=f"Give {form}." if form else "Leave the keys out.")
    wanted = {column.header: _wanted(column, key[column.header]) for column in output.keys}
    for found in evaluator.scan(
        output.indexes, _rows_with, output.name, outputs.dating_of(evaluator, output), wanted
    ):
        if found:
            return found[0]
    message = f"`{output.name}` has no row for {listed(f'{name} {value}' for name, value in key.items())}."
    raise UsageError.of("key", message, remedy="Copy the keys from the output table, capitals included.")


def _is_part(node: Node) -> bool:
    """Whether it gets a line of its own. A list is written out where it is used."""
    return node.op in (*_NAMED, *_OPERATIONS) or bool(node.over)


class _Builder:
    def __init__(self, evaluator: Evaluator, terms: int) -> None:
        self.evaluator, self.terms = evaluator, terms
        self.seen: set[tuple[str, str, int]] = set()

    def with_working(self, head: Explanation, step: Step) -> Explanation:
        """Adds the formula, the formula with its values, and an explanation of each of those."""
        values: dict[int, str] = {}
        parts: dict[str, Step] = {}

        def visit(at: Step) -> None:
            if _is_part(at.node):
                parts.setdefault(write(at.node), at)
            if _is_part(at.node) or at.node.op in ("index", "today", "gaps_allowed", "duration"):
                values[id(at.node)] = self._value(at, quoted=True)
                return
            taken = tracing.sources(self.evaluator, at).steps
            skipped = (
                set(map(id, at.node.args)) - {id(part.node) for part in taken}
                if at.node.op != "refuse"
                else ()
            )
            values.update({node: "…" for node in skipped if node not in values})
            if at.node.op == "given" and at.node.args[0].op == "table":
                values[id(at.node)] = self._value(at)
            for part in taken:
                visit(part)

        visit(step)
        formula = write(step.node)
        working = "" if _is_part(step.node) else write(step.node, lambda part: values.get(id(part)))
        explained = tuple(self.explained(part) for part in parts.values())
        return replace(
            head,
            formula="" if formula == head.name else formula,
            working=working,
            parts=head.parts + explained,
        )

    def _value(self, step: Step, quoted: bool = False) -> str:
        if step.node.type.kind is Kind.LIST:
            return f"[{', '.join(map(write, step.node.args))}]"
        text = tracing.shown(self.evaluator, step)
        is_text = step.node.type.kind is Kind.TEXT and tracing.value(self.evaluator, step).first() is not None
        return f'"{text}"' if quoted and is_text else text

    def explained(self, step: Step) -> Explanation:
        evaluator, node = self.evaluator, step.node
        head = Explanation(
            "operation", write(node), evaluator.describe(step.key) if step.key else "", self._value(step)
        )
        if node.type.kind is Kind.NUMBER and (number := tracing.value(evaluator, step).first()) is not None:
            head = replace(head, exact=_exact(number / node.shown_unit(evaluator.program.units).factor))
        if node.op == "column":
            return self._input(head, step)
        if node.op == "reading":
            reading = evaluator.program.readings[node.value]
            return replace(
                head,
                kind="reading",
                means=reading.choices[head.value],
                note=reading.reason,
                cite=reading.cite,
            )
        found = tracing.version(evaluator, step) if node.op == "rule" else None
        if found:
            head = replace(head, kind="parameter" if found[0].is_parameter else "rule")
        if (identity := (head.name, head.key, found[1] if found else step.period)) in self.seen:
            return replace(head, note="As above.")
        if len(self.seen) >= MOST_PARTS:
            return replace(head, note=f"Not followed further: an explanation has at most {MOST_PARTS} steps.")
        self.seen.add(identity)
        if node.op == "rule":
            return self._rule(head, step, found[0]) if found else head
        if node.op == "formula":
            shared = evaluator.programs[step.period].formulas[node.value[0]]
            return self.with_working(
                replace(head, means=shared.means, cite=shared.cite), step.into(node.args[0])
            )
        return self._across_rows(head, step) if _is_part(node) else self.with_working(head, step)

    def _input(self, head: Explanation, step: Step) -> Explanation:
        place = tracing.place_of(self.evaluator, step)
        is_default = not place and step.node.value in self.evaluator.program.defaults
        return replace(
            head, kind="input", place=str(place or ""), note="Not given, so its default." * is_default
        )

    def _rule(self, head: Explanation, step: Step, rule: Rule) -> Explanation:
        entry, evaluator = rule.entry, self.evaluator
        version = entry.origin.title
        if entry.origin.dates:
            dates = dates_of(entry.origin)
            version += f", from {dates.effective}" + " (provisional)" * bool(dates.provisional)
        head = replace(
            head,
            name=rule.name + (f" ({entry.get('symbol')})" if entry.get("symbol") else ""),
            means=str(entry.get("means")),
            note=f"Inferred: {entry.get('inferred')}" if entry.get("inferred") else "",
            cite=str(entry.get("cite")),
            version=version,
            place=f"{entry.origin.key}, line {entry.name.place.line}",
        )
        if rule.type.kind is Kind.LIST or (rule.is_parameter and rule.formula.op in ("literal", "if")):
            return head
        key = tracing.decider(evaluator, step, rule) if rule.latches else step.key
        if key != step.key:
            since = "its opening value" if key is None else f"it was last set at {evaluator.describe(key)}"
            head = replace(head, note=f"Unchanged since {since}. {head.note}".strip())
        if rule.latches and (first := tracing.last_change(evaluator, step, rule)) not in (None, key):
            head = replace(
                head, note=f"It took this value at {evaluator.describe(first or {})}. {head.note}".strip()
            )
        sources = tracing.sources(evaluator, step).steps
        return self.with_working(head, sources[0]) if sources else head

    def _across_rows(self, head: Explanation, step: Step) -> Explanation:
        found = tracing.sources(self.evaluator, step, self.terms)
        count, note = found.count, ""
        if count == 0:
            note = "It has no rows to work on." if step.node.over else "The data do not reach that far."
        elif count and count > len(found.steps):
            which = "the first and last" if step.node.op in SERIES else f"the first {len(found.steps)}"
            note = f"Of {count:,} rows; {which} are shown." if found.steps else f"Of {count:,} rows."
        is_known = tracing.value(self.evaluator, step).first() is not None
        others = [other for other in found.others if _is_part(other.node) or not is_known]
        return replace(head, note=note, parts=tuple(self.explained(part) for part in (*found.steps, *others)))
