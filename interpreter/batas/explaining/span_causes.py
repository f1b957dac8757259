"""The spans behind one cell: where they are written, and why they give it no value."""

from dataclasses import dataclass, replace

from batas.columns.column import NoValue
from batas.columns.rows import Rows
from batas.diagnostics import Diagnostic, Place, listed
from batas.engine.blocks import PART
from batas.engine.evaluator import Evaluator
from batas.engine.span_inputs import ALWAYS, SpanBlock, SpanInput
from batas.language.types import Kind
from batas.operations.context import Step
from batas.operations.spanned_cells import stretch_of
from batas.rulebook.shapes import describe_key
from batas.tables.reading.unused.absent_columns import advice_on_absent

_MOST_SHOWN = 4
_FINER = "Work it out for each day or interval and gather those, or look up one: `[day = ...]`."


@dataclass(frozen=True)
class SpansMet:
    """The spans that a cell's row meets, and all those of its key, as positions among the table's rows."""

    evaluator: Evaluator
    step: Step
    source: SpanInput
    met: list[int]
    every: list[int]

    @classmethod
    def by(cls, evaluator: Evaluator, step: Step) -> "SpansMet | None":
        """None unless the step is a cell of a table that was given as spans."""
        source = evaluator.inputs.get(step.node.table)
        if not isinstance(source, SpanInput) or not source.parts:
            return None
        block, row = evaluator.block(step.node.table), Rows.one(step.key, evaluator.kinds)
        assert isinstance(block, SpanBlock), "such an input makes no other"
        stretch = stretch_of(evaluator, row, step.node, step.basis)[0]
        met, every = (block.spans.touching(row, each).to_list() for each in (stretch, None))
        return cls(evaluator, step, source, met, every)

    @property
    def _holds(self) -> bool:
        if not self.met or self.source.table.partly != "ignored":
            return bool(self.met)
        node, row = self.step.node, Rows.one(self.step.key, self.evaluator.kinds)
        table = replace(node, op="table", value=node.table)
        return self.evaluator.evaluate(table, row, self.step.basis).first() is not None

    @property
    def place(self) -> Place | None:
        return self.source.place_of(self.source.lines, self.met[0]) if self._holds else None

    @property
    def note(self) -> str:
        if not self._holds:
            return "No span holds here." if self.every else ""
        if self.source.describe_span(self.source.lines, self.met[0]) == ALWAYS:
            return ""
        return f"By the span{'s' * (len(self.met) > 1)} {self._described(self.met)}."

    def _described(self, positions: list[int]) -> str:
        return listed(
            (self.source.describe_span(self.source.lines, at) for at in positions), most=_MOST_SHOWN
        )

    def _places(self, positions: list[int]) -> tuple[Place, ...]:
        return self.source.places_of(self.source.lines, positions[:_MOST_SHOWN])

    def cause(self, fault: int) -> Diagnostic | None:
        """None if the key has no span at all, which is as for any other table."""
        if fault == NoValue.FAILED:
            return self._unsettled()
        if not self.every:
            return None
        name, column, row = self.source.name, self.step.node.value[1], self.evaluator.describe(self.step.key)
        if not self._holds:
            message = (
                f"`{name}` has no span that holds for {row}, where `{column}` is needed. "
                f"It has only: {self._described(self.every)}."
            )
            remedy = "Add a span, or correct `from` or `until`."
            return Diagnostic("missing-row", message, self._places(self.every), remedy)
        places = self._places(self.met[:1])
        if column not in self.source.summary.columns[self.source.lines.origins[PART][self.met[0]]]:
            message = f"`{name}` has no column `{column}`, which {row} needs."
            remedy = advice_on_absent(name, column, self.source.summary.notes)
            return Diagnostic("missing-column", message, places, remedy)
        remedy = "Fill it in" + "; write 0 for zero" * (self.step.node.type.kind is Kind.NUMBER) + "."
        return Diagnostic("blank", f"In `{name}`, `{column}` is blank for {row}.", places, remedy)

    def _unsettled(self) -> Diagnostic:
        node, name, spans = self.step.node, self.source.name, self._described(self.met)
        places, row = (*self._places(self.met), node.span.place), self.evaluator.describe(self.step.key)
        if not node.during:
            whose = describe_key(self.step.key, self.source.table.keys)
            message = (
                f"`{node}` differs between the spans that `{name}` has for {whose} ({spans}), "
                "and is read here with no day or interval."
            )
            remedy = "Make the spans agree, or give the rule an index of time."
            return Diagnostic("changing-value", message, places, remedy)
        is_interval = node.during[-1].type.kind is Kind.INTERVAL
        remedy = "Give times on which intervals begin and end." if is_interval else _FINER
        if node.op == "column" and self._differ(node.value[1]):
            message = f"`{node}` changes inside {row}: `{name}` has spans {spans}."
            return Diagnostic("changing-value", message, places, remedy)
        message = f"`{name}` covers only part of {row}: {spans}."
        return Diagnostic("part-covered", message, places, f"{remedy} Or say `partly:` in the table's rules.")

    def _differ(self, name: str) -> bool:
        values = self.source.lines.columns[name].full(self.source.lines.rows.height).values.to_list()
        return len({values[at] for at in self.met}) > 1
