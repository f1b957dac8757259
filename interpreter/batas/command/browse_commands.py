"""Commands that need no data: list, show, check and test."""

import sys
from pathlib import Path

import click

import batas
from batas.command import options
from batas.command.console import report, say
from batas.terminal import counted


@click.command("list")
@options.rules
def list_(rules: tuple[Path, ...]) -> None:
    """List the regulations and what can be run."""
    say(batas.load(rules).show())


@click.command()
@click.argument("name", help="A regulation, or REGULATION.NAME.")
@click.option("--on", metavar="DATE", help="As in force on this date; today by default.")
@options.rules
def show(name: str, on: str | None, rules: tuple[Path, ...]) -> None:
    """Describe a regulation, calculation, rule, parameter or reading."""
    say(batas.load(rules).show(name, on=on))


@click.command(short_help="Check every rule file, for every period. It needs no data.")
@options.rules
def check(rules: tuple[Path, ...]) -> None:
    """Check every rule file, for every period. It needs no data."""
    found = batas.load(rules).check(warnings=True)
    report(found)
    faults = sum(each.severity == "error" for each in found)
    warned = f" and {counted(len(found) - faults, 'warning')}" * (len(found) > faults)
    say(f"{counted(faults, 'fault')}{warned} found." if found else "No faults found.")
    if faults:
        sys.exit(1)


@click.command()
@click.argument("regulation", required=False, help="Only this regulation's examples.")
@options.rules
def test(regulation: str | None, rules: tuple[Path, ...]) -> None:
    """Run the worked examples."""
    from batas.execution.worked_examples import moved_examples

    results = batas.load(rules).test(regulation)
    failed = [result for result in results if result.faults]
    report(fault for result in failed for fault in result.faults)
    report(moved_examples(results))
    say(f"examples: {len(results) - len(failed)} passed, {len(failed)} failed")
    if failed:
        sys.exit(1)
