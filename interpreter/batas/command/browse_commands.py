"""Commands that need no data: list, show, check and test."""

import sys
from typing import Annotated

import batas
from batas.command.app import Rules, app, report, say
from batas.command.declaring import Argument, Option


@app.declare("list")
def list_(rules: Rules = None) -> None:
    """List the regulations and what can be run."""
    say(batas.load(rules).show())


@app.declare()
def show(
    name: Annotated[str, Argument(help="A regulation, or REGULATION.NAME.")],
    on: Annotated[
        str | None, Option(metavar="DATE", help="As in force on this date; today by default.")
    ] = None,
    rules: Rules = None,
) -> None:
    """Describe a regulation, calculation, rule, parameter or reading."""
    say(batas.load(rules).show(name, on=on))


@app.declare()
def check(rules: Rules = None) -> None:
    """Check every rule file, for every period. It needs no data."""
    if faults := batas.load(rules).check():
        report(faults)
        say(f"{len(faults)} fault{'s' * (len(faults) > 1)} found.")
        sys.exit(1)
    say("No faults found.")


@app.declare()
def test(
    regulation: Annotated[str | None, Argument(help="Only this regulation's examples.")] = None,
    rules: Rules = None,
) -> None:
    """Run the worked examples."""
    results = batas.load(rules).test(regulation)
    failed = [result for result in results if result.faults]
    report(fault for result in failed for fault in result.faults)
    say(f"examples: {len(results) - len(failed)} passed, {len(failed)} failed")
    if failed:
        sys.exit(1)
