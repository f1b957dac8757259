"""Commands for changing the law and seeing what changes: amend, history, diff and impact."""

import shlex
from functools import partial
from pathlib import Path
from typing import Annotated

import batas
from batas.command import run_command
from batas.command.app import Rules, app, report, say, settings
from batas.command.declaring import Argument, Option
from batas.diagnostics import UsageError

Regulation = Annotated[str, Argument(help="One of those that `batas list` shows.")]
_POINT = "An instrument's id, or a date."


@app.declare()
def amend(
    regulation: Regulation,
    rules: Annotated[Path, Option(metavar="DIR", help="Your own rules folder. It is made if need be.")],
    id: Annotated[str, Option("--id", metavar="ID", help="The new file's name, without .yaml.")],
    effective: Annotated[str, Option(metavar="DATE", help="The day on which it takes effect.")],
    adopted: Annotated[str | None, Option(metavar="DATE", help="The day of its adoption, if known.")] = None,
    values: Annotated[
        list[str] | None,
        Option("--set", metavar="NAME=VALUE", help="A parameter's new value. A bare number keeps its unit."),
    ] = None,
    edit: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Copy out a rule, check or parameter for editing."),
    ] = None,
    title: Annotated[str | None, Option(metavar="TEXT", help="The instrument's title.")] = None,
    cite: Annotated[str | None, Option(metavar="TEXT", help="The provision that makes the change.")] = None,
    draft: Annotated[
        bool, Option("--draft", help="Mark it as a draft, which applies only on request.")
    ] = False,
    retroactive: Annotated[
        str | None, Option(metavar="TEXT", help="The legal ground for taking effect before adoption.")
    ] = None,
) -> None:
    """Write an amendment in your own rules folder."""
    written = batas.amend(
        regulation,
        rules,
        id=id,
        effective=effective,
        adopted=None if adopted == "unknown" else adopted,
        set=settings(values, "NAME=VALUE"),
        edit=edit or (),
        title=title,
        cite=cite,
        draft=draft,
        retroactive=retroactive,
    )
    say(f"Written to {written.path}\n\n{written.path.read_text('utf-8')}")
    say(f"After any edit: batas check --rules {shlex.quote(str(rules))}")
    report(written.warnings)


@app.declare()
def history(
    name: Annotated[str, Argument(help="REGULATION.NAME of a parameter, rule or check.")],
    rules: Rules = None,
) -> None:
    """Show every version of a parameter or rule."""
    say("\n\n".join(map(str, [name, *batas.load(rules).history(name)])))


@app.declare()
def diff(
    regulation: Regulation,
    before: Annotated[str, Argument(metavar="FROM", help=_POINT)],
    after: Annotated[str, Argument(metavar="TO", help=_POINT)],
    rules: Rules = None,
    include_drafts: run_command.Drafts = False,
) -> None:
    """Compare the law under two instruments, or on two dates, by meaning."""
    say(batas.load(rules).diff(regulation, before, after, include_drafts=include_drafts))


@app.declare()
def impact(
    calculation: run_command.Calculation,
    data: run_command.Data = None,
    inputs: run_command.Inputs = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Where to write the rows that differ, and the totals.")
    ] = None,
    only: run_command.Only = None,
    with_rules: Annotated[Path | None, Option(metavar="DIR", help="The alternative's --rules.")] = None,
    with_as_of: Annotated[
        str | None, Option(metavar="DATE", help="The alternative's --as-of, or `none`.")
    ] = None,
    with_known_on: Annotated[
        str | None, Option(metavar="DATE", help="The alternative's --known-on, or `none`.")
    ] = None,
    with_readings: Annotated[
        list[str] | None,
        Option("--with-reading", metavar="NAME=CHOICE", help="A reading for the alternative."),
    ] = None,
    with_drafts: Annotated[bool, Option("--with-drafts", help="Apply drafts in the alternative.")] = False,
    rules: Rules = None,
    as_of: run_command.AsOf = None,
    known_on: run_command.KnownOn = None,
    readings: run_command.Readings = None,
    include_drafts: run_command.Drafts = False,
    allow_gaps: run_command.Gaps = False,
    interval_length: run_command.Length = None,
    dates: run_command.Dates = None,
    decimal: run_command.Decimal = None,
    encoding: run_command.Encoding = None,
) -> None:
    """Run the same data under two sets of rules, and show who gains or loses how much.

    The options of `run` set the baseline. The alternative is the same, but for the --with options.
    """
    from batas.comparing.outcomes import under

    if not (with_rules or with_as_of or with_known_on or with_readings or with_drafts):
        remedy = "Give --with-rules, --with-drafts, --with-as-of, --with-known-on or --with-reading."
        raise UsageError.of(
            "usage", "Nothing says how the alternative differs from the baseline.", remedy=remedy
        )
    book, chosen = batas.load(rules), settings(readings, "NAME=CHOICE")
    other_book, other_chosen = (
        batas.load(with_rules) if with_rules else book,
        settings(with_readings, "NAME=CHOICE"),
    )
    run = partial(
        batas.Rulebook.run,
        calculation=calculation,
        inputs=run_command.sources(inputs),
        data=data,
        only=only or (),
        allow_gaps=allow_gaps,
        interval_length=interval_length,
        dates=dates,
        decimal=decimal,
        encoding=encoding,
    )
    with under("baseline"):
        baseline = run(book, as_of=as_of, known_on=known_on, readings=chosen, include_drafts=include_drafts)
    with under("alternative"):
        alternative = run(
            other_book,
            as_of=None if with_as_of == "none" else with_as_of or as_of,
            known_on=None if with_known_on == "none" else with_known_on or known_on,
            readings=chosen | other_chosen,
            include_drafts=include_drafts or with_drafts,
        )
    found = batas.impact(baseline, alternative)
    if out:
        found.write(out)
    say(f"{found}\n" + (f"\nWritten to {out}\n" if out else ""))
    report(found.warnings)
