"""Commands for changing the law and seeing what changes: amend, published, history and diff."""

from pathlib import Path
from typing import Any

import click

import batas
from batas.command import options
from batas.command.console import report, say
from batas.command.options import COUNT, PATH, pairs, settings
from batas.terminal import command_line

_POINT = "An instrument's id, or a date."
_own_rules = click.option(
    "--rules",
    type=PATH,
    multiple=True,
    metavar="DIR",
    help="Your own rules folder, if not the office's. Of several, the last gets the file.",
)
_drafter = click.option("--by", metavar="NAME", help="Who drafts it; your login by default.")


@click.command()
@options.regulation
@_own_rules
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
@click.option("--reason", metavar="TEXT", help="Why it is written. Results quote this.")
@_drafter
def amend(
    regulation: str,
    rules: tuple[Path, ...],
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
    say(f"After any edit: {command_line('batas', 'check', *options.with_rules(rules))}")
    report(written.warnings)


@click.command(short_help="Record when an instrument was published, and show what that moves.")
@options.regulation
@click.argument("id", help="The instrument's id, as `batas show REGULATION` lists it.")
@click.argument("day", metavar="DATE", help="The day of its publication; of several, the last.")
@_own_rules
@click.option("--source", required=True, metavar="TEXT", help="Where it was published.")
@click.option(
    "--after",
    type=COUNT,
    metavar="DAYS",
    help="How long after that it takes effect, if its file does not say.",
)
@_drafter
def published(regulation: str, id: str, day: str, rules: tuple[Path, ...], **keywords: Any) -> None:
    """Record when an instrument was published, and show what that moves."""
    found = batas.published(regulation, id, day, rules, **keywords)
    say(f"Written to {found.path}\n\n{found.path.read_text('utf-8')}\n{found}\n")
    steps = {
        "To measure it": ("impact", "CALCULATION", "--data", "DIR", "--with-unsealed"),
        "For the runs that it changes": ("audit", "log", "--changed") if found.runs else (),
        "To approve it": ("seal", f"{regulation}/{found.path.stem}"),
    }
    for purpose, words in steps.items():
        if words:
            say(f"{purpose}: {command_line('batas', *words, *options.with_rules(rules))}")
    report(found.warnings)


@click.command()
@click.argument("name", help="REGULATION.NAME of a parameter, rule or check.")
@options.rules
def history(name: str, rules: tuple[Path, ...]) -> None:
    """Show every version of a parameter or rule."""
    say("\n\n".join(map(str, [name, *batas.load(rules).history(name)])))


@click.command(short_help="Compare the law under two instruments, or on two dates, by meaning.")
@options.regulation
@click.argument("before", metavar="FROM", help=_POINT)
@click.argument("after", metavar="TO", help=_POINT)
@options.rules
@options.include_drafts
@options.drafts
def diff(regulation: str, before: str, after: str, rules: tuple[Path, ...], **keywords: Any) -> None:
    """Compare the law under two instruments, or on two dates, by meaning."""
    say(batas.load(rules).diff(regulation, before, after, **keywords))
