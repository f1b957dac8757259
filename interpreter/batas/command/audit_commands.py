"""The `seal`, `explain` and `audit` commands."""

import json
from pathlib import Path

import click

import batas
from batas.command import options
from batas.command.console import report, say
from batas.command.options import COUNT, check_output, settings
from batas.command.written import written
from batas.diagnostics import UsageError, listed
from batas.terminal import counted, grid

_run = click.argument("run", help="A run's id, or `last`.")
_as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def _ledger(path: Path | None) -> "batas.Ledger":
    return batas.Ledger(path) if path else batas.Ledger()


@click.command(short_help="Declare your rule files final, so that any later edit is refused.")
@options.rules
@click.option("--by", metavar="NAME", help="Who seals; your login by default.")
@click.option("--correct", multiple=True, metavar="REGULATION/FILE", help="Seal a correction of this file.")
@click.option("--reason", metavar="TEXT", help="Why it needed correcting.")
@click.option("--show", metavar="REGULATION/FILE", help="Seal nothing, and list this file's seals.")
@click.option("--revision", type=COUNT, metavar="N", help="With --show, print the text under this seal.")
def seal(
    rules: Path | None,
    by: str | None,
    correct: tuple[str, ...],
    reason: str | None,
    show: str | None,
    revision: int | None,
) -> None:
    """Declare your rule files final, so that any later edit is refused."""
    book = batas.load(rules)
    if (show and (by or correct or reason)) or (revision is not None and not show):
        remedy = "Use --show with --revision, or --correct with --reason."
        raise UsageError.of("usage", "These options do not go together.", remedy=remedy)
    if not show:
        new = book.seal(by=by, correct=correct, reason=reason)
        if new:
            report(each for each in batas.load(rules).check(warnings=True) if each.severity != "error")
        for each in new:
            say(
                f"{'Sealed' if each.sha256 else 'Withdrew'} {each.file}"
                + f": {each.reason}" * bool(each.reason)
            )
        if not new:
            say("Nothing new to seal." + ("" if rules else " Name your own folder with --rules."))
        return
    seals = book.seals(show)
    if revision is None:
        rows = [
            (str(number), each.at, each.by, each.sha256[:12] or "withdrawn", each.reason)
            for number, each in enumerate(seals, 1)
        ]
        say(grid([("revision", "sealed", "by", "sha256", "reason"), *rows]) if rows else "It has no seal.")
    elif 1 <= revision <= len(seals):
        # As bytes, so that the text can be saved and will match its seal.
        click.echo(seals[revision - 1].text.encode(), nl=False)
    else:
        message = f"`{show}` has {counted(len(seals), 'revision')}."
        raise UsageError.of("usage", message, remedy="Leave out --revision to list them.")


@click.command()
@_run
@click.argument("figure", metavar="TABLE.COLUMN", help="The output column.")
@click.argument("key", nargs=-1, metavar="[KEY=VALUE]...", help="The row's keys.")
@click.option("--terms", type=COUNT, default=3, metavar="N", help="How many rows of each sum to show.")
@_as_json
@options.ledger
def explain(
    run: str, figure: str, key: tuple[str, ...], terms: int, as_json: bool, ledger: Path | None
) -> None:
    """Show how one figure of a recorded run came about."""
    tree = _ledger(ledger).explain(run, figure, settings(key, "KEY=VALUE"), terms=terms)
    say(json.dumps(tree.to_dict(), indent=1) if as_json else tree)


@click.group()
def audit() -> None:
    """List, verify and replay recorded runs."""


@audit.command()
@_as_json
@options.ledger
def log(as_json: bool, ledger: Path | None) -> None:
    """List the recorded runs, oldest first."""
    records = _ledger(ledger).log()
    rows = [
        (
            each["run"],
            each["at"],
            each["by"],
            each["calculation"],
            listed(one["id"] for one in each["versions"]),
        )
        for each in records
    ]
    say(
        json.dumps(records, indent=1) if as_json else grid([("run", "at", "by", "calculation", "law"), *rows])
    )


@audit.command(short_help="Check that no record or stored file has been changed, removed or moved.")
@click.option("--head", metavar="HASH", help="An earlier head, which must still be in the chain.")
@options.ledger
def verify(head: str | None, ledger: Path | None) -> None:
    """Check that no record or stored file has been changed, removed or moved."""
    found = _ledger(ledger).verify(head)
    say(f"The ledger is intact: {counted(found.records, 'run')}, {counted(found.files, 'stored file')}.")
    say(f"Head: {found.head}")


@audit.command()
@_run
@options.out
@options.formats
@options.ledger
def replay(run: str, out: Path | None, formats: tuple[str, ...], ledger: Path | None) -> None:
    """Compute a run again from the ledger alone, and compare."""
    check_output(out, formats)
    result = _ledger(ledger).replay(run)
    say(f"Run {result.run_id} was reproduced: every value is the same in {', '.join(result)}.")
    if out:
        say(written(out, result.write(out, formats or "csv")))
