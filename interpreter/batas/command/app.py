"""Every command, in one group."""

import click

import batas
from batas.command.amend_commands import amend, diff, history, published
from batas.command.audit_commands import audit, explain
from batas.command.browse_commands import check, list_, show, test
from batas.command.holidays_command import holidays
from batas.command.impact_command import impact
from batas.command.office_commands import init, key, seal
from batas.command.run_command import run
from batas.command.site_command import rulebook
from batas.command.template_command import template


@click.group(
    "batas",
    context_settings={"help_option_names": ["-h", "--help"]},
    commands=[
        amend,
        audit,
        check,
        diff,
        explain,
        history,
        holidays,
        impact,
        init,
        key,
        list_,
        published,
        rulebook,
        run,
        seal,
        show,
        template,
        test,
    ],
)
@click.version_option(batas.__version__, message="batas %(version)s")
def app() -> None:
    """Exact, auditable calculations under Philippine electricity regulation."""
