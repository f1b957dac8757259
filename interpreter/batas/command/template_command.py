"""The `template` command."""

import shlex
from pathlib import Path
from typing import Annotated

import batas
from batas.command.app import Rules, app, say
from batas.command.declaring import Option
from batas.command.run_command import Calculation


@app.declare()
def template(
    calculation: Calculation,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="The workbook to write. It must not exist yet.")
    ] = None,
    rules: Rules = None,
) -> None:
    """Write a blank workbook for a calculation's inputs."""
    path = batas.load(rules).template(calculation, out)
    own = f" --rules {shlex.quote(str(rules))}" if rules else ""
    say(f"Written to {path}\nFill it in, then: batas run {calculation} --data {shlex.quote(str(path))}{own}")
