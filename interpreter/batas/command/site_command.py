"""The `rulebook` command."""

from pathlib import Path
from typing import Annotated

import batas
from batas.command.app import Rules, app, say
from batas.command.declaring import Option


@app.declare()
def rulebook(
    out: Annotated[Path, Option(metavar="DIR", help="The folder to write the site in.")],
    rules: Rules = None,
) -> None:
    """Write every regulation as a site that works offline."""
    say(f"The rulebook is written. Open {batas.load(rules).write_site(out)} in a browser.")
