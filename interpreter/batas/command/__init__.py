"""The `batas` command. The engine is imported only when a command runs."""

import codecs
import gc
import os
import sys
from contextlib import suppress

from batas.command.app import app
from batas.command.console import report
from batas.command.progress_bar import showing_progress
from batas.diagnostics import Diagnostic, Error, UsageError
from batas.isolation import isolated
from batas.terminal import look_alikes


@isolated
def main() -> None:
    # Start-up makes many objects and little garbage, so collecting it often is wasted time.
    gc.set_threshold(200_000)
    codecs.register_error("look-alikes", look_alikes)
    for stream in (sys.stdout, sys.stderr):
        # Windows redirects output in a legacy code page, which is also what the next program expects.
        with suppress(AttributeError):
            stream.reconfigure(errors="look-alikes")  # type: ignore[union-attr]
    try:
        with showing_progress():
            app(prog_name="batas", windows_expand_args=False)
    except Error as error:
        report(error.diagnostics)
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic inside Polars is no `Exception`.
        if os.environ.get("BATAS_DEBUG"):
            raise
        message = f"batas itself has failed: {type(error).__name__}: {error}"
        report(
            [
                Diagnostic(
                    "internal", message, remedy="Please report it. BATAS_DEBUG=1 shows where it happened."
                )
            ]
        )
        sys.exit(1)
