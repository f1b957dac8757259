import io
import sys

import pytest

from batas.command import progress_bar
from batas.progress import listener, reporting

SHOW_CURSOR = "\x1b[?25h"


class Terminal(io.StringIO):
    def isatty(self):
        return True


def printed_to(stream, monkeypatch, quiet_seconds, fail_at=None):
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress_bar, "QUIET_SECONDS", quiet_seconds)
    monkeypatch.setenv("TERM", "xterm")
    with progress_bar.showing_progress():
        for step in reporting(range(4), "Reading [bold]", 4):
            if step == fail_at:
                raise LookupError
    return stream.getvalue()


def test_a_long_step_shows_a_bar_on_a_terminal(monkeypatch):
    printed = printed_to(Terminal(), monkeypatch, 0)
    assert "Reading [bold]" in printed and "75%" in printed


def test_nothing_is_shown_in_a_pipe_or_for_a_short_run(monkeypatch):
    assert printed_to(io.StringIO(), monkeypatch, 0) == printed_to(Terminal(), monkeypatch, 3600) == ""


def test_a_failure_gives_the_terminal_back(monkeypatch):
    with pytest.raises(LookupError):
        printed_to(terminal := Terminal(), monkeypatch, 0, fail_at=1)
    assert SHOW_CURSOR in terminal.getvalue() and listener.get() is None
