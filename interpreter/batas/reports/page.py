"""A run as one HTML page that needs nothing else: no script, and no request to anywhere."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import jinja2

from batas.audit.recording import Run
from batas.language.types import Kind
from batas.reports import charts
from batas.reports.contents import Contents, Filled, figure_positions, values_of, warning_text
from batas.reports.summary import cell_text
from batas.rulebook.report_layouts import Form, Listing, whole_listing
from batas.terminal import printable

MOST_ROWS = 200
MOST_FORMS = 20
# A table with more rows starts folded, unless its rule file marks it as a summary.
_MOST_OPEN_ROWS = 20


@dataclass(frozen=True)
class _ShownTable:
    listing: Listing
    rows: list[tuple[object, ...]]
    height: int

    @property
    def is_open(self) -> bool:
        return self.listing.rows.output.summary or self.height <= _MOST_OPEN_ROWS


@dataclass(frozen=True)
class _Forms:
    form: Form
    copies: list[list[Filled]]
    count: int

    @property
    def width(self) -> int:
        return max((len(line.cells) for line in self.form.lines), default=1)


def write_page(run: Run, path: Path) -> None:
    contents = Contents(run)
    drawings = [
        charts.drawn(chart, contents.select(chart.rows))
        for report in contents.reports
        for chart in report.charts
        if chart.rows.output.name in contents.tables
    ]
    forms = [
        _Forms(form, list(contents.filled(form, MOST_FORMS)), contents.count(form.rows))
        for report in contents.reports
        for form in report.forms
        if not contents.lacks(report)
    ]
    tables = [_table(contents, whole_listing(table.output)) for table in contents.tables.values()]
    page = (
        _environment()
        .get_template("page.html")
        .render(
            run=contents,
            drawings=drawings,
            forms=forms,
            tables=sorted(tables, key=lambda table: not table.listing.rows.output.summary),
            width=charts.WIDTH,
            height=charts.HEIGHT,
        )
    )
    path.write_bytes(printable(page).encode())


def _table(contents: Contents, listing: Listing) -> _ShownTable:
    head = contents.select(listing.rows).head(MOST_ROWS).collect()
    rows = list(values_of(head, [each.column for each in listing.columns]))
    return _ShownTable(listing, rows, contents.count(listing.rows))


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        cell=cell_text, count="{:,}".format, warning=warning_text, figure_positions=figure_positions
    )
    environment.tests.update(
        figure=lambda value: isinstance(value, Decimal), numeric=lambda column: column.kind is Kind.NUMBER
    )
    return environment
