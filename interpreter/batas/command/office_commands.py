"""Commands for approving rules: init, seal and key."""

import os
import sys
from pathlib import Path
from typing import Any

import click

import batas
from batas.command import options
from batas.command.console import report, say
from batas.command.options import COUNT, PATH
from batas.diagnostics import UsageError
from batas.rulebook.approval.seals import AS_SHIPPED
from batas.terminal import counted, grid


def password_for(key: Path | None, is_new: bool = False) -> str | None:
    """Never an option, which other users and the shell's history would see."""
    if not key or "BATAS_PASSWORD" in os.environ or not sys.stdin.isatty():
        return os.environ.get("BATAS_PASSWORD")
    asked = {"confirmation_prompt": True} if is_new else {"default": "", "show_default": False}
    return str(click.prompt(f"Password for {key.name}", hide_input=True, err=True, **asked))


def _password_if_private(file: Path) -> str | None:
    return password_for(file) if file.suffix.lower() in (".p12", ".pfx") else None


@click.command(short_help="Make an office's folder, whose rules and ledger every command then uses.")
@click.argument(
    "folder", type=PATH, default=".", help="It is made if need be; the working folder by default."
)
@click.option(
    "--rules", type=PATH, multiple=True, metavar="DIR", help="A folder of rules that you already have."
)
def init(folder: Path, rules: tuple[Path, ...]) -> None:
    """Make an office's folder, whose rules and ledger every command then uses."""
    path = batas.init(folder, rules=rules)
    say(
        f"Written to {path}\nCommands given in that folder now use its rules and its ledger, with no --rules."
    )


@click.command(short_help="Approve your rule files, so that any later edit is refused.")
@click.argument(
    "files", nargs=-1, metavar="[REGULATION/FILE]...", help="Only these; all that are new by default."
)
@options.rules
@click.option("--by", metavar="NAME", help="Who approves; by default the signer, or your login.")
@click.option("--drafter", metavar="NAME", help="Who wrote it, if the file does not say.")
@click.option("--document", type=PATH, metavar="FILE", help="Attach the instrument's own document.")
@options.sign
@click.option("--include-drafts", is_flag=True, help="In an office's folder, seal drafts too.")
@click.option(
    "--correct",
    multiple=True,
    metavar="REGULATION/FILE",
    help="Seal a correction of this file. May be repeated.",
)
@click.option("--reason", metavar="TEXT", help="Why it needed correcting.")
@click.option("--show", metavar="REGULATION/FILE", help="Seal nothing, and list this file's seals.")
@click.option("--revision", type=COUNT, metavar="N", help="With --show, print the text under this seal.")
def seal(rules: tuple[Path, ...], show: str | None, revision: int | None, **keywords: Any) -> None:
    """Approve your rule files, so that any later edit is refused."""
    book = batas.load(rules)
    if (show and any(keywords.values())) or (revision is not None and not show):
        remedy = "Use --show with --revision, or --correct with --reason."
        raise UsageError.of("usage", "These options do not go together.", remedy=remedy)
    if show:
        _show(book, show, revision)
        return
    new = book.seal(password=password_for(keywords["sign"]), **keywords)
    report(new.warnings)
    for each in (each for each in new if each.reason != AS_SHIPPED):
        verb = "Sealed" if each.sha256 else "Withdrew"
        say(
            f"{verb}{' and signed' * bool(each.signature)} {each.file}"
            + f": {each.reason}" * bool(each.reason)
        )
    if not new:
        say("Nothing new to seal." + ("" if rules or book.office else " Name your own folder with --rules."))


def _show(book: "batas.Rulebook", file: str, revision: int | None) -> None:
    from batas.api.rulebook import library_in
    from batas.rulebook.approval.local_files import approval_of

    seals = book.seals(file)
    if revision is None:
        rows = [
            (
                str(number),
                each.at,
                each.by,
                each.sha256[:12] or "withdrawn",
                each.reason,
                each.drafter,
                approval_of(each, library_in(book).trust).signed if each.certificate else "",
                each.document and f"{each.document} {each.document_sha256}",
            )
            for number, each in enumerate(seals, 1)
        ]
        titles = ("revision", "sealed", "by", "sha256", "reason", "drafter", "signature", "document")
        shown = [at for at in range(len(titles)) if at < 5 or any(row[at] for row in rows)]
        say(grid([[row[at] for at in shown] for row in (titles, *rows)]) if rows else "It has no seal.")
    elif 1 <= revision <= len(seals):
        # As bytes, so that the text can be saved and will match its seal.
        click.echo(seals[revision - 1].text.encode(), nl=False)
    else:
        message = f"`{file}` has {counted(len(seals), 'revision')}."
        raise UsageError.of("usage", message, remedy="Leave out --revision to list them.")


@click.group()
def key() -> None:
    """Make a signing key, and say whose signatures an office trusts."""


@key.command()
@click.argument("file", type=PATH, help="The key to write, such as ana.p12. Keep it to yourself.")
@click.option("--name", required=True, metavar="NAME", help="The signer's name.")
def new(file: Path, name: str) -> None:
    """Make a key. It asks for a password, or takes BATAS_PASSWORD."""
    if (password := password_for(file, is_new=True)) is None:
        remedy = "Give this command in a terminal, or set BATAS_PASSWORD."
        raise UsageError.of("usage", "A key needs a password.", remedy=remedy)
    signer = batas.make_key(file, name=name, password=password)
    say(f"Written to {file}, which is secret, and {file.with_suffix('.cer')}, which anyone may have.")
    say(f"Fingerprint: {signer.fingerprint}")


@key.command()
@click.argument("file", type=PATH, help="A certificate, or a key.")
def show(file: Path) -> None:
    """Show a certificate's name and fingerprint."""
    signer = batas.signer(file, password=_password_if_private(file))
    say(f"Name: {signer.name}\nFingerprint: {signer.fingerprint}")


@key.command()
@click.argument("certificate", type=PATH, help="A certificate, a key, or a fingerprint.")
@click.option("--name", metavar="NAME", help="The name that results give; by default the certificate's.")
def trust(certificate: Path, name: str | None) -> None:
    """List a signer in the office's settings."""
    signer = batas.trust(certificate, name=name, password=_password_if_private(certificate))
    say(f"This office trusts {signer.name}: {signer.fingerprint}")
