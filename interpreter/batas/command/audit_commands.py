"""The `explain` and `audit` commands."""

import json
from pathlib import Path

import click

import batas
from batas.command import options
from batas.command.console import report, say
from batas.command.office_commands import password_for
from batas.command.options import COUNT, PATH, check_output, settings
from batas.command.written import written
from batas.diagnostics import UsageError
from batas.terminal import command_line, counted

_run = click.argument("run", help="A run's id, or `last`.")
_as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def _ledger(path: Path | None) -> "batas.Ledger":
    return batas.Ledger(path) if path else batas.Ledger()


@click.command()
@_run
@click.argument("figure", metavar="TABLE.COLUMN", help="The output column.")
@click.argument("key", nargs=-1, metavar="[KEY=VALUE]...", help="The row's keys.")
@click.option("--step", default="", metavar="NUMBER", help="Open this step, such as 1.3.")
@click.option("--depth", type=click.IntRange(min=1), metavar="N", help="Open this many levels.")
@click.option("--all", "is_whole", is_flag=True, help="Open every step.")
@click.option("--terms", type=COUNT, default=3, metavar="N", help="How many rows of each sum to show.")
@_as_json
@options.ledger
def explain(
    run: str,
    figure: str,
    key: tuple[str, ...],
    step: str,
    depth: int | None,
    is_whole: bool,
    terms: int,
    as_json: bool,
    ledger: Path | None,
) -> None:
    """Show how one figure of a recorded run came about."""
    if (as_json and (step or depth)) or (is_whole and depth):
        remedy = "--json and --all give every level."
        raise UsageError.of("usage", "These options do not go together.", remedy=remedy)
    tree = _ledger(ledger).explain(run, figure, settings(key, "KEY=VALUE"), terms=terms)
    if as_json or (is_whole and not step):
        say(json.dumps(tree.to_dict(), indent=1) if as_json else tree)
        return
    say(text := tree.outline(step, depth=1 << 30 if is_whole else depth))
    if "  [step " in text:
        say("For more, add --step NUMBER, --depth N or --all.")


@click.group()
def audit() -> None:
    """List, verify, replay and export recorded runs."""


@audit.command()
@click.option(
    "--rule", metavar="REGULATION.NAME", help="Only the runs that used this parameter, rule or check."
)
@click.option("--version", metavar="ID", help="With --rule: as this instrument states it.")
@click.option("--changed", is_flag=True, help="Only the runs that today's rule files would change.")
@options.rules
@_as_json
@options.ledger
def log(
    rule: str | None,
    version: str | None,
    changed: bool,
    rules: tuple[Path, ...],
    as_json: bool,
    ledger: Path | None,
) -> None:
    """List the recorded runs, oldest first."""
    from batas.reports.log_text import log_text

    book = batas.load(rules) if rules else None
    found = _ledger(ledger or (book.ledger if book else None)).log(
        rule=rule, version=version, changed=changed, book=book
    )
    if as_json:
        say(json.dumps(found, indent=1))
    elif found or not (rule or changed):
        say(log_text(found))
    else:
        say("No recorded run " + " and ".join(["used it"] * bool(rule) + ["would change"] * changed) + ".")


@audit.command(short_help="Check the ledger; or an exported proof, or a folder of results.")
@click.argument("sent", type=PATH, required=False, metavar="[FOLDER | FILE.zip]", help="Results to check.")
@click.option("--data", type=PATH, multiple=True, metavar="PATH", help="Inputs that the results lack.")
@click.option(
    "--signer",
    "signers",
    multiple=True,
    metavar="CERTIFICATE",
    help="Require this signer: a file or a fingerprint.",
)
@click.option("--head", metavar="HASH", help="An earlier head, which must still be in the ledger.")
@options.rules
@options.ledger
def verify(
    sent: Path | None,
    data: tuple[Path, ...],
    signers: tuple[str, ...],
    head: str | None,
    rules: tuple[Path, ...],
    ledger: Path | None,
) -> None:
    """Check that nothing has been altered: in the ledger, or in results that you were sent."""
    if head if sent else (data or signers):
        remedy = "--head is for a ledger; --data and --signer are for a folder or a zip."
        raise UsageError.of("usage", "These options do not go together.", remedy=remedy)
    if sent:
        verdict = batas.verify(sent, data=data, rules=rules, signers=signers, ledger=ledger)
        say(f"{verdict}\n")
        report(verdict.warnings)
        return
    book = batas.load(rules)
    # Another's ledger is not held against the rules that happen to lie here.
    found = _ledger(ledger or book.ledger).verify(head, book=book if rules or not ledger else None)
    say(f"The ledger is intact: {counted(found.records, 'run')}, {counted(found.files, 'stored file')}.")
    say(f"Head: {found.head}")
    report(found.warnings)


@audit.command()
@_run
@options.out
@options.formats
@options.ledger
def replay(run: str, out: Path | None, formats: tuple[str, ...], ledger: Path | None) -> None:
    """Compute a run again from the ledger alone, and compare."""
    from batas.audit.replay import OTHER_WARNINGS
    from batas.rulebook.approval.local_files import local_text

    check_output(out, formats)
    result = _ledger(ledger).replay(run)
    others = [each for each in result.warnings if each.code == OTHER_WARNINGS]
    say(f"Run {result.run_id} was reproduced: every value is the same in {', '.join(result)}.")
    say(
        "\n\n".join(
            filter(
                None, [f"Its warnings are {'not ' * bool(others)}the same.", local_text(result.local_files)]
            )
        )
    )
    report(others)
    if out:
        say(written(out, result.write(out, formats or "csv")))


@audit.command(short_help="Write one run, with its rules, seals and inputs, as a zip that anyone can verify.")
@_run
@click.option("--out", type=PATH, required=True, metavar="FILE.zip", help="It must not exist yet.")
@options.formats
@click.option("--no-inputs", is_flag=True, help="Hold the data back. Their hashes stay.")
@options.sign
@options.ledger
def export(
    run: str, out: Path, formats: tuple[str, ...], no_inputs: bool, sign: Path | None, ledger: Path | None
) -> None:
    """Write one run, with its rules, seals and inputs, as a zip that anyone can verify."""
    check_output(out, formats)
    found = _ledger(ledger).export(
        run, out, format=formats or "csv", inputs=not no_inputs, sign=sign, password=password_for(sign)
    )
    say(f"Run {found.run} is written to {out}\nTo check it: {command_line('batas', 'audit', 'verify', out)}")
    report(found.warnings)
