"""The `batas` command. Each module adds its own commands, and imports the engine only when one runs."""

import gc
import os
import pkgutil
import sys
from contextlib import suppress
from importlib import import_module

from batas.command.app import app, report
from batas.command.progress_bar import showing_progress
from batas.diagnostics import Diagnostic, Error, UsageError


def main() -> None:
    # Start-up makes many objects and little garbage, so collecting it often is wasted time.
    gc.set_threshold(200_000)
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not stop a run over one character.
        with suppress(AttributeError):
            stream.reconfigure(errors="replace")  # type: ignore[union-attr]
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
