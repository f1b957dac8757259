"""The `seal`, `explain` and `audit` commands."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import click

from batas.command.app import Rules, app, say, settings
from batas.command.declaring import Argument, Commands, Option
from batas.command.run_command import Formats, LedgerFile, Out, check_output
from batas.diagnostics import UsageError, listed
from batas.terminal import counted, grid

if TYPE_CHECKING:
    from batas.api.ledger import Ledger

Run = Annotated[str, Argument(help="A run's id, or `last`.")]
Json = Annotated[bool, Option("--json", help="Print JSON, for programs.")]

audit = Commands("audit", help="List, verify and replay recorded runs.")
app.add_command(audit)


def _ledger(path: Path | None) -> "Ledger":
    from batas.api.ledger import Ledger

    return Ledger(path) if path else Ledger()


@app.declare()
def seal(
    rules: Rules = None,
    by: Annotated[str | None, Option(metavar="NAME", help="Who seals; your login by default.")] = None,
    correct: Annotated[
        list[str] | None, Option(metavar="REGULATION/FILE", help="Seal a correction of this file.")
    ] = None,
    reason: Annotated[str | None, Option(metavar="TEXT", help="Why it needed correcting.")] = None,
    show: Annotated[
        str | None, Option(metavar="REGULATION/FILE", help="Seal nothing, and list this file's seals.")
    ] = None,
    revision: Annotated[
        int | None, Option(metavar="N", help="With --show, print the text under this seal.")
    ] = None,
) -> None:
    """Declare your rule files final, so that any later edit is refused."""
    from batas.audit import sealing
    from batas.rulebook.library import Library, find_sources

    library = Library(find_sources(rules))
    if (show and (by or correct or reason)) or (revision is not None and not show):
        remedy = "Use --show with --revision, or --correct with --reason."
        raise UsageError.of("usage", "These options do not go together.", remedy=remedy)
    if not show:
        new = sealing.seal(library, by, correct or (), reason)
        for each in new:
            say(
                f"{'Sealed' if each.sha256 else 'Withdrew'} {each.file}"
                + f": {each.reason}" * bool(each.reason)
            )
        if not new:
            say("Nothing new to seal." + ("" if rules else " Name your own folder with --rules."))
        return
    seals = sealing.seals_of(library, show)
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


@app.declare()
def explain(
    run: Run,
    figure: Annotated[str, Argument(metavar="TABLE.COLUMN", help="The output column.")],
    key: Annotated[list[str] | None, Argument(metavar="[KEY=VALUE]...", help="The row's keys.")] = None,
    terms: Annotated[int, Option(metavar="N", help="How many rows of each sum to show.")] = 3,
    as_json: Json = False,
    ledger: LedgerFile = None,
) -> None:
    """Show how one figure of a recorded run came about."""
    tree = _ledger(ledger).explain(run, figure, settings(key, "KEY=VALUE"), terms=terms)
    say(json.dumps(tree.to_dict(), indent=1) if as_json else tree)


@audit.declare()
def log(as_json: Json = False, ledger: LedgerFile = None) -> None:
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


@audit.declare()
def verify(
    head: Annotated[
        str | None, Option(metavar="HASH", help="An earlier head, which must still be in the chain.")
    ] = None,
    ledger: LedgerFile = None,
) -> None:
    """Check that no record or stored file has been changed, removed or moved."""
    found = _ledger(ledger).verify(head)
    say(f"The ledger is intact: {counted(found.records, 'run')}, {counted(found.files, 'stored file')}.")
    say(f"Head: {found.head}")


@audit.declare()
def replay(run: Run, out: Out = None, formats: Formats = None, ledger: LedgerFile = None) -> None:
    """Compute a run again from the ledger alone, and compare."""
    check_output(out, formats)
    result = _ledger(ledger).replay(run)
    say(f"Run {result.run_id} was reproduced: every value is the same in {', '.join(result)}.")
    if out:
        result.write(out, formats or "csv")
        say(f"Written to {out}")
