"""Who gains or loses how much, in a few lines."""

from collections.abc import Sequence
from decimal import Decimal
from textwrap import indent
from typing import Any

import polars as pl

from batas.audit.recording import Run
from batas.comparing.differences import ROWS, SIDES, Differences, Measure
from batas.diagnostics import Diagnostic
from batas.reports.summary import cell_text, dates_line, law_text
from batas.rulebook.approval.local_files import local_text
from batas.terminal import counted, grid

MOST_GROUPS = 20
_SHOWN = {
    "amount": ("changed", "baseline", "alternative", "difference"),
    "rate": ("higher", "lower", "least_difference", "greatest_difference"),
    "yes/no": ("true_in_baseline", "true_in_alternative", "turned_true", "turned_false"),
    "other": ("changed",),
}
_APART = {
    "became_known": "known only under the alternative",
    "became_unknown": "known only under the baseline",
    "unknown_in_both": "unknown under both",
}


def impact_summary(runs: Sequence[Run], tables: Sequence[Differences]) -> str:
    """`runs` are the baseline and the alternative."""
    parts = [f"{runs[0].request.calculation}: the alternative less the baseline{dates_line(runs[0].outcome)}"]
    readings = [run.outcome.provenance.readings for run in runs]
    shown: set[Diagnostic] = set()
    for side, run, own, other in zip(SIDES, runs, readings, reversed(readings), strict=True):
        law = law_text(run.outcome.provenance, [each for each in run.outcome.warnings if each not in shown])
        shown.update(run.outcome.warnings)
        local = indent(local_text(run.local), "  ")
        unlike = [f"  reading {name} = {choice}" for name, choice in own.items() if other.get(name) != choice]
        parts.append("\n".join(filter(None, [side.capitalize(), law, *unlike, local])))
    return "\n\n".join([parts[0], *map(_describe, tables), *parts[1:]])


def _rows(count: int) -> str:
    return counted(count, "row")


def _describe(found: Differences) -> str:
    overall = found.overall.row(0, named=True)
    absent = {side: overall[f"rows.{side}_only"] for side in SIDES}
    count = overall[ROWS] + sum(absent.values())
    if not found.rows.height:
        return f"{found.name}: no difference in {_rows(count)}"
    lines = [f"{found.name}: a difference in {found.rows.height:,} of {_rows(count)}"]
    lines += [
        f"  {_rows(rows)} only under the {side}, left out of the totals"
        for side, rows in absent.items()
        if rows
    ]
    same = []
    for measure in found.measures:
        if any(overall[f"{measure.header}.{part}"] for part in ("changed", "became_known", "became_unknown")):
            lines += ["", *_measure(found, measure, overall)]
        else:
            same.append(measure.header)
    return "\n".join(
        lines + (["", f"  No difference in {', '.join(same)}"] if same and overall[ROWS] else [])
    )


def _measure(found: Differences, measure: Measure, overall: dict[str, Any]) -> list[str]:
    header, parts = measure.header, _SHOWN[measure.kind]
    changed = overall[f"{header}.changed"]
    lines = [f"  {header}{f' ({measure.unit})' * bool(measure.unit.name)}: {_rows(changed)} changed"]
    steps = {overall.get(f"{header}.{end}_difference") for end in ("least", "greatest")}
    if measure.kind == "rate" and len(steps) == 1 and changed == overall[ROWS]:
        lines[0] += f", each by {steps.pop():+,f}"
    elif changed:
        moved = found.totals.filter(measure.col("changed") > 0) if found.groups else found.totals.clear()
        if moved.height > MOST_GROUPS:
            size = measure.col("difference" if measure.kind == "amount" else "changed")
            moved = moved.sort(size.abs(), descending=True, maintain_order=True)
        rows = [
            [*(cell_text(row[key]) for key in found.groups), *_cells(row, measure)]
            for row in moved.head(MOST_GROUPS).iter_rows(named=True)
        ]
        if not found.groups or found.totals.height > 1:
            rows.append([*["All", *[""] * len(found.groups)][: len(found.groups)], *_cells(overall, measure)])
        titles = [*found.groups, *(part.replace("_", " ") for part in parts)]
        lines.append(grid([titles, *rows], range(len(found.groups), len(titles)), 4))
        if moved.height > MOST_GROUPS:
            lines.append(
                f"    These are the {MOST_GROUPS} most affected of {moved.height:,}. --out writes them all."
            )
        if measure.kind == "amount" and moved.height > 1:
            lines.append(f"    {_balance(moved[f'{header}.difference'])}")
    for part, wording in _APART.items():
        if count := overall[f"{header}.{part}"]:
            lines.append(f"    Left out: {_rows(count)} {wording}")
    return lines


def _cells(row: dict[str, Any], measure: Measure) -> list[str]:
    values = ((part, row[f"{measure.header}.{part}"]) for part in _SHOWN[measure.kind])
    return [
        f"{value:+,f}" if value and part.endswith("difference") else cell_text(Decimal(value))
        for part, value in values
    ]


def _balance(differences: pl.Series) -> str:
    """Gains and losses can cancel, as they do where one total is shared out."""
    sides = (("Higher", differences.filter(differences > 0)), ("Lower", differences.filter(differences < 0)))
    return " ".join(
        f"{word} for {len(side):,}, by {side.abs().sum():,f} in all." for word, side in sides if len(side)
    )
