"""The `impact` command."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import batas
from batas.command import options
from batas.command.console import report, say
from batas.command.options import PATH, settings, sources
from batas.command.written import written
from batas.diagnostics import Diagnostic, UsageError

if TYPE_CHECKING:
    from batas.api.each_reading import EachReading
    from batas.api.impact import Impact

_SAME_RULES = Diagnostic(
    "same-rules",
    "Both runs had the same rule files: --with-rules is laid over an office's folders, and takes none away.",
    remedy="To choose each side's folders yourself, set BATAS_OFFICE to off.",
    severity="warning",
)


@click.command(short_help="Run the same data under two sets of rules, and show who gains or loses how much.")
@options.calculation
@options.data
@options.inputs
@click.option("--out", type=PATH, metavar="DIR", help="Where to write the rows that differ, and the totals.")
@options.only
@click.option("--with-rules", type=PATH, multiple=True, metavar="DIR", help="The alternative's --rules.")
@click.option("--with-as-of", metavar="DATE", help="The alternative's --as-of, or `none`.")
@click.option("--with-known-on", metavar="DATE", help="The alternative's --known-on, or `none`.")
@click.option(
    "--with-reading",
    "with_readings",
    multiple=True,
    metavar="NAME=CHOICE",
    help="A reading for the alternative.",
)
@click.option("--with-drafts", is_flag=True, help="Apply drafts in the alternative.")
@click.option(
    "--with-draft",
    "other_drafts",
    multiple=True,
    metavar="ID",
    help="The alternative's --draft. May be repeated.",
)
@click.option(
    "--with-unsealed", is_flag=True, help="Set your files as they now are against them as last sealed."
)
@click.option(
    "--bring-forward",
    multiple=True,
    metavar="ID",
    help="In the alternative, apply this later instrument to these dates too. May be repeated.",
)
@click.option("--each-reading", is_flag=True, help="Try every other choice of every reading, and rank them.")
@options.of_a_run
@click.option("--record", is_flag=True, help="Record both runs in the ledger.")
@options.ledger
def impact(
    calculation: str,
    inputs: tuple[str, ...],
    out: Path | None,
    with_rules: tuple[Path, ...],
    with_as_of: str | None,
    with_known_on: str | None,
    with_readings: tuple[str, ...],
    with_drafts: bool,
    other_drafts: tuple[str, ...],
    with_unsealed: bool,
    bring_forward: tuple[str, ...],
    each_reading: bool,
    record: bool,
    ledger: Path | None,
    rules: tuple[Path, ...],
    as_of: str | None,
    known_on: str | None,
    readings: tuple[str, ...],
    include_drafts: bool,
    drafts: tuple[str, ...],
    **keywords: Any,
) -> None:
    """Run the same data under two sets of rules, and show who gains or loses how much.

    The options of `run` set the baseline. The alternative is the same, but for the --with options.
    """
    from batas.api.result import run_of
    from batas.api.rulebook import library_in
    from batas.audit.earlier_seals import TRIAL
    from batas.comparing.outcomes import under
    from batas.execution.watching import check_same

    has_alternative = any((with_rules, with_as_of, with_known_on, with_readings, with_drafts, other_drafts))
    has_alternative = has_alternative or with_unsealed or bool(bring_forward)
    if has_alternative and each_reading:
        message = "--each-reading makes its own alternatives."
        raise UsageError.of("usage", message, remedy="Leave out the --with options.")
    if not (has_alternative or each_reading):
        remedy = (
            "Give --with-rules, --with-drafts, --with-draft, --with-as-of, --with-known-on, --with-reading, "
            "--with-unsealed, --bring-forward or --each-reading."
        )
        raise UsageError.of(
            "usage", "Nothing says how the alternative differs from the baseline.", remedy=remedy
        )
    book = batas.load(rules).as_edited()
    other_book = batas.load(with_rules).as_edited() if with_rules else book
    book = book.as_sealed() if with_unsealed else book
    chosen, other_chosen = (settings(each, "NAME=CHOICE") for each in (readings, with_readings))
    keywords["ledger"] = ledger or (book.ledger if record else None)
    keywords["inputs"] = sources(inputs)
    with under("baseline"):
        baseline = book.run(
            calculation,
            as_of=as_of,
            known_on=known_on,
            readings=chosen,
            include_drafts=include_drafts,
            drafts=drafts,
            note=f"{TRIAL} baseline",
            **keywords,
        )
    if each_reading:
        _show_impact(book.each_reading(baseline), baseline.warnings, out, [baseline])
        return
    first_day = min((each.first for each in baseline.versions), default=date.max)
    regulation = calculation.partition(".")[0]
    early_drafts = [
        file.id
        for file in library_in(other_book).files(regulation)
        if file.is_draft and file.id in bring_forward
    ]
    with under("alternative"):
        alternative = other_book.run(
            calculation,
            as_of=None if with_as_of == "none" else with_as_of or as_of,
            known_on=None if with_known_on == "none" else with_known_on or known_on,
            readings=chosen | other_chosen,
            include_drafts=with_drafts or (include_drafts and not other_drafts),
            drafts=(*(other_drafts or drafts), *early_drafts),
            bring_forward=dict.fromkeys(bring_forward, first_day),
            note=f"{TRIAL} alternative to run {baseline.run_id}",
            **keywords,
        )
    check_same(run_of(baseline).outcome.read, run_of(alternative).outcome.read)
    found = batas.impact(baseline, alternative)
    texts = [{(each.key, each.text) for each in run_of(side).sources} for side in (baseline, alternative)]
    idle = [_SAME_RULES] * (bool(with_rules) and not with_unsealed and texts[0] == texts[1])
    _show_impact(found, [*idle, *found.warnings], out, [baseline, alternative])


def _show_impact(
    found: "Impact | EachReading",
    warnings: Sequence[Diagnostic],
    out: Path | None,
    results: Sequence["batas.Result"],
) -> None:
    say(f"{found}\n" + (f"\n{written(out, found.write(out))}\n" if out else ""))
    report(each for each in warnings if not each.is_caveat)
    if ids := [each.run_id for each in results if each.run_id]:
        say(f"Recorded as run {' and run '.join(ids)}")
