"""What workbooks and pages show of a run: its rows, its filled-in forms, and what it rests on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from batas.audit.builds import this_engine
from batas.audit.recording import Run
from batas.audit.replay import OTHER_WARNINGS
from batas.diagnostics import Diagnostic, listed
from batas.language.types import Kind
from batas.reports.law_applied import days_of, instrument_rows, provisions_of, source_of
from batas.reports.scanning import scanned
from batas.reports.summary import cell_text
from batas.rulebook.approval.local_files import HEADING
from batas.rulebook.model import OutputColumn
from batas.rulebook.report_layouts import SLOT, Form, Line, Report, Selection, columns_of, in_slot, reports_of
from batas.tables.writing.xlsx_writer import Month

NamedCells = Mapping[str, object]


def values_of(frame: pl.DataFrame, columns: Sequence[OutputColumn]) -> Iterator[tuple[object, ...]]:
    """Row by row, with months told apart from text."""
    cells = []
    for column in columns:
        values = frame[column.header].to_list()
        if column.formula.type.kind is Kind.MONTH:
            months = {text: text and Month.fromisoformat(f"{text}-01") for text in set(values)}
            values = [months[text] for text in values]
        cells.append(values)
    return zip(*cells, strict=True) if cells else iter([()] * frame.height)


@dataclass(frozen=True)
class Filled:
    """A line of a form. A single cell runs across the page."""

    cells: tuple[object, ...]
    style: str


class Contents:
    def __init__(self, run: Run) -> None:
        outcome, self.record, self.local = run.outcome, run.record, run.local
        self.tables, self._evaluator = outcome.tables, outcome.evaluator
        self.calculation = self._evaluator.versions.declared.calculations[self._evaluator.calculation]
        self.name = f"{self._evaluator.history.regulation}.{self.calculation.name}"
        self.maker = this_engine()
        declared = reports_of(self._evaluator.history, self.calculation.name)
        self.reports = [report for report in declared.values() if report]
        self._provenance = outcome.provenance
        # Whoever is sent the file did not ask for the draft, and must not miss it.
        self._caveats = [each for each in run.warnings if each.is_caveat and each.code != "draft"]
        self.warnings = [
            *(each for each in run.warnings if each not in self._caveats and each.code != OTHER_WARNINGS),
            *(_unfit(name) for name, report in declared.items() if not report),
        ]

    @property
    def mark(self) -> str:
        """Short, for the foot of a printed page. It holds no text of a user's."""
        return (
            f"Run {self.record.id}" if self.record else "Not recorded"
        ) + ", with local rule files" * bool(self.local)

    @property
    def stamp(self) -> str:
        """Which run this is, and whether the law in it is only what batas ships."""
        run = f"Run {self.record.id}." if self.record else "This run is not recorded in a ledger."
        files = listed((f"{each.file} ({each.label})" for each in self.local), most=3)
        return f"{run} " + (
            f"Local files: {files}." if files else "The rules are as batas ships them, and sealed."
        )

    @property
    def regulation(self) -> str:
        """Its title."""
        history = self._evaluator.history
        titles = (entry.origin.get("regulation") for entry in history.periods[-1].law.entries.values())
        return str(next(filter(None, titles), history.regulation))

    def lacks(self, report: Report) -> list[str]:
        """The tables that its workbook needs and this run did not compute."""
        return sorted(report.workbook_tables - self.tables.keys())

    @property
    def grounds(self) -> dict[str, list[tuple[str, str, str]]]:
        """What the results rest on, under headings."""
        provenance, declared = self._provenance, self._evaluator.versions.declared.readings
        return {
            HEADING: [(each.file, each.label, each.account) for each in self.local],
            "Law applied": [
                (days, standing, f"{title}. {provisions}" if provisions else title)
                for version, (days, title, standing) in zip(
                    provenance.versions, instrument_rows(provenance), strict=True
                )
                for provisions in [provisions_of(version, provenance)]
            ],
            "Caveats": [(each.severity, each.code, warning_text(each)) for each in self._caveats],
            "Parameters used": [
                (each.name, each.value, f"{source_of(each, provenance)} ({days_of(each, provenance)})")
                for each in provenance.parameters
            ],
            "Readings": [
                (name, choice, f"{declared[name].choices[choice]} ({declared[name].cite})")
                for name, choice in provenance.readings.items()
            ],
        }

    @property
    def rules(self) -> list[tuple[str, str, str]]:
        provenance = self._provenance
        return [
            (each.name, days_of(each, provenance), source_of(each, provenance)) for each in provenance.rules
        ]

    def select(self, rows: Selection) -> pl.LazyFrame:
        return scanned(self.tables[rows.output.name]).filter(_wanted(rows))

    def count(self, rows: Selection) -> int:
        if not rows.where:
            return self.tables[rows.output.name].height
        return int(self.select(rows).select(pl.len()).collect().item())

    def batches(self, rows: Selection, size: int) -> Iterator[pl.DataFrame]:
        for piece in self.tables[rows.output.name].pieces:
            yield from piece.frame().filter(_wanted(rows)).iter_slices(size)

    def filled(self, form: Form, most: int | None = None) -> Iterator[list[Filled]]:
        keys = [key.header for key in form.rows.output.keys]
        parents = self.select(form.rows).slice(0, most)
        children: list[dict[tuple[object, ...], list[NamedCells]]] = [{} for _ in form.lines]
        for line, found in zip(form.lines, children, strict=True):
            if line.rows:
                own = self.select(line.rows)
                own = (
                    own.join(parents, keys, "semi", nulls_equal=True, maintain_order="left") if keys else own
                )
                for row in _named_rows(own, line.rows):
                    found.setdefault(tuple(row[key] for key in keys), []).append(row)
        for parent in _named_rows(parents, form.rows):
            key = tuple(parent[name] for name in keys)
            yield [
                _filled(line, row)
                for line, found in zip(form.lines, children, strict=True)
                for row in (found.get(key, []) if line.rows else [parent])
            ]


def figure_positions(lines: Sequence[Filled]) -> set[int]:
    """The columns of a form that hold numbers, whose headers stand to the right like them."""
    return {at for line in lines for at, cell in enumerate(line.cells) if isinstance(cell, Decimal)}


def warning_text(warning: Diagnostic) -> str:
    """Without the excerpts that only a terminal lines up."""
    sources = "; ".join(filter(None, [*map(str, warning.places), warning.cite]))
    return " ".join(filter(None, [warning.message, sources and f"({sources})", warning.remedy]))


def _unfit(report: str) -> Diagnostic:
    message = f"The report `{report}` is left out: it names something that the law applied here lacks."
    return Diagnostic("report", message, severity="note")


def _wanted(rows: Selection) -> pl.Expr:
    return pl.all_horizontal(pl.lit(True), *(pl.col(name) == value for name, value in rows.where.items()))


def _named_rows(frame: pl.LazyFrame, rows: Selection) -> Iterator[NamedCells]:
    columns = columns_of(rows.output)
    for values in values_of(frame.collect(), list(columns.values())):
        yield dict(zip(columns, values, strict=True))


def _filled(line: Line, row: NamedCells) -> Filled:
    """A cell that is one `{column}` and no more stays a number or a date."""
    cells = (
        row[whole[1]]
        if (whole := SLOT.fullmatch(cell))
        else SLOT.sub(lambda slot: in_slot(slot, cell_text(row[slot[1]])), cell)
        for cell in line.cells
    )
    return Filled(tuple(cells), line.style)
