"""The `rulebook` command."""

from pathlib import Path
from typing import Annotated

import typer

from batas.command.app import Rules, app, say


@app.command()
def rulebook(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the site in.")],
    rules: Rules = None,
) -> None:
    """Write every regulation as a site that works offline."""
    from batas.api.site import write_site
    from batas.rulebook.library import Library, find_sources

    say(f"The rulebook is written. Open {write_site(Library(find_sources(rules)), out)} in a browser.")
