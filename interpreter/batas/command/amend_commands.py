"""Commands for changing the law and seeing what changes: amend, history, diff and impact."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import batas
from batas.command import options
from batas.command.console import report, say
from batas.command.options import PATH, pairs, settings, sources
from batas.command.written import written
from batas.diagnostics import Diagnostic, UsageError
from batas.terminal import command_line

if TYPE_CHECKING:
    from batas.api.each_reading import EachReading
    from batas.api.impact import Impact

_POINT = "An instrument's id, or a date."


@click.command()
@options.regulation
@click.option(
    "--rules", type=PATH, required=True, metavar="DIR", help="Your own rules folder. It is made if need be."
)
@click.option("--id", required=True, metavar="ID", help="The new file's name, without .yaml.")
@click.option(
    "--effective", metavar="DATE", help="The day on which it takes effect. A correction needs none."
)
@click.option("--adopted", metavar="DATE", help="The day of its adoption, if known.")
@click.option(
    "--set",
    "values",
    multiple=True,
    metavar="NAME=VALUE",
    help="A parameter's new value. A bare number keeps its unit.",
)
@click.option(
    "--edit", multiple=True, metavar="NAME", help="Copy out a rule, check or parameter for editing."
)
@click.option(
    "--repeal",
    multiple=True,
    metavar="NAME",
    help="End an entry, NAME[MEMBER], or CALCULATION.OUTPUT.COLUMN.",
)
@click.option(
    "--add-choice",
    "choices",
    multiple=True,
    metavar="NAME=CHOICE",
    help="For an index or TABLE.COLUMN. For a reading, write NAME='CHOICE: its meaning'.",
)
@click.option("--amends", multiple=True, metavar="ID", help="What it amends, if not the latest instrument.")
@click.option("--corrects", metavar="ID", help="Write a correction of this instrument.")
@click.option(
    "--corrected-adoption", metavar="DATE", help="With --corrects: when that one was really adopted."
)
@click.option("--sets-aside", multiple=True, metavar="ID", help="An instrument to count as never issued.")
@click.option("--expires", metavar="DATE", help="The regulation's last day, or `never`.")
@click.option(
    "--part", metavar="NAME", help="Write ID/NAME.yaml, as the first or a further part of a folder."
)
@click.option("--title", metavar="TEXT", help="The instrument's title.")
@click.option("--cite", metavar="TEXT", help="The provision that makes the change.")
@click.option("--draft", is_flag=True, help="Mark it as a draft, which applies only on request.")
@click.option("--retroactive", metavar="TEXT", help="The legal ground for taking effect before adoption.")
def amend(
    regulation: str,
    rules: Path,
    adopted: str | None,
    values: tuple[str, ...],
    choices: tuple[str, ...],
    **keywords: Any,
) -> None:
    """Write an amendment in your own rules folder."""
    adopted = None if adopted == "unknown" else adopted
    keywords["add_choice"] = added = dict[str, list[str]]()
    for name, choice in pairs(choices, "NAME=CHOICE"):
        added.setdefault(name, []).append(choice)
    written = batas.amend(regulation, rules, adopted=adopted, set=settings(values, "NAME=VALUE"), **keywords)
    say(f"Written to {written.path}\n\n{written.path.read_text('utf-8')}")
    say(f"After any edit: {command_line('batas', 'check', '--rules', rules)}")
    report(written.warnings)


@click.command()
@click.argument("name", help="REGULATION.NAME of a parameter, rule or check.")
@options.rules
def history(name: str, rules: Path | None) -> None:
    """Show every version of a parameter or rule."""
    say("\n\n".join(map(str, [name, *batas.load(rules).history(name)])))


@click.command(short_help="Compare the law under two instruments, or on two dates, by meaning.")
@options.regulation
@click.argument("before", metavar="FROM", help=_POINT)
@click.argument("after", metavar="TO", help=_POINT)
@options.rules
@options.include_drafts
@options.drafts
def diff(regulation: str, before: str, after: str, rules: Path | None, **keywords: Any) -> None:
    """Compare the law under two instruments, or on two dates, by meaning."""
    say(batas.load(rules).diff(regulation, before, after, **keywords))


@click.command(short_help="Run the same data under two sets of rules, and show who gains or loses how much.")
@options.calculation
@options.data
@options.inputs
@click.option("--out", type=PATH, metavar="DIR", help="Where to write the rows that differ, and the totals.")
@options.only
@click.option("--with-rules", type=PATH, metavar="DIR", help="The alternative's --rules.")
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
@click.option("--each-reading", is_flag=True, help="Try every other choice of every reading, and rank them.")
@options.rules
@options.as_of
@options.known_on
@options.readings
@options.include_drafts
@options.drafts
@options.how_to_read
def impact(
    calculation: str,
    inputs: tuple[str, ...],
    out: Path | None,
    with_rules: Path | None,
    with_as_of: str | None,
    with_known_on: str | None,
    with_readings: tuple[str, ...],
    with_drafts: bool,
    other_drafts: tuple[str, ...],
    each_reading: bool,
    rules: Path | None,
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
    from batas.comparing.outcomes import under
    from batas.execution.watching import check_same

    has_alternative = any((with_rules, with_as_of, with_known_on, with_readings, with_drafts, other_drafts))
    if has_alternative and each_reading:
        message = "--each-reading makes its own alternatives."
        raise UsageError.of("usage", message, remedy="Leave out the --with options.")
    if not (has_alternative or each_reading):
        remedy = (
            "Give --with-rules, --with-drafts, --with-draft, --with-as-of, --with-known-on, --with-reading "
            "or --each-reading."
        )
        raise UsageError.of(
            "usage", "Nothing says how the alternative differs from the baseline.", remedy=remedy
        )
    book, chosen = batas.load(rules), settings(readings, "NAME=CHOICE")
    other_book, other_chosen = (
        batas.load(with_rules) if with_rules else book,
        settings(with_readings, "NAME=CHOICE"),
    )
    keywords["inputs"] = sources(inputs)
    with under("baseline"):
        baseline = book.run(
            calculation,
            as_of=as_of,
            known_on=known_on,
            readings=chosen,
            include_drafts=include_drafts,
            drafts=drafts,
            **keywords,
        )
    if each_reading:
        _show_impact(book.each_reading(baseline), baseline.warnings, out)
        return
    with under("alternative"):
        alternative = other_book.run(
            calculation,
            as_of=None if with_as_of == "none" else with_as_of or as_of,
            known_on=None if with_known_on == "none" else with_known_on or known_on,
            readings=chosen | other_chosen,
            include_drafts=with_drafts or (include_drafts and not other_drafts),
            drafts=other_drafts or drafts,
            **keywords,
        )
    check_same(run_of(baseline).outcome.read, run_of(alternative).outcome.read)
    found = batas.impact(baseline, alternative)
    _show_impact(found, found.warnings, out)


def _show_impact(found: "Impact | EachReading", warnings: Sequence[Diagnostic], out: Path | None) -> None:
    say(f"{found}\n" + (f"\n{written(out, found.write(out))}\n" if out else ""))
    report(each for each in warnings if not each.is_caveat)
