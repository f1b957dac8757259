import os
import shlex
import subprocess
import sys
from pathlib import PureWindowsPath

import pytest

from batas.terminal import command_line
from support import ROOT


def test_a_windows_path_is_written_so_that_every_shell_takes_it():
    line = command_line(
        "batas", "--data", PureWindowsPath(r"C:\work\in.xlsx"), PureWindowsPath(r"My Rules\2026")
    )
    assert line == 'batas --data C:/work/in.xlsx "My Rules/2026"'


@pytest.mark.parametrize(
    "word", ["a b", "Q1&Q2", "Ana's", "a,b", "@a", "a(1)", "#a", "a;b", "5%", "~a", "-a.b", "a\\b", "a^b"]
)
def test_what_some_shell_acts_on_goes_between_double_quotes(word):
    assert command_line(word) == f'"{word}"'
    assert shlex.split(command_line(word)) == [word]


@pytest.mark.parametrize("word", ["$a", "a`b", 'a"b', "%a%", "a!b", "a\\", "\\\\a", "it's $5"])
def test_what_no_quoting_suits_everywhere_says_where_it_fails(word):
    assert command_line(word).endswith("# not in cmd.exe")
    if os.name != "nt":
        assert shlex.split(command_line(word), comments=True) == [word]


@pytest.mark.slow
@pytest.mark.parametrize("code_page", ["cp1252", "cp437"])
def test_redirected_output_loses_nothing_in_a_legacy_code_page(tmp_path, code_page):
    def printed(*words):
        command = [sys.executable, "-c", "from batas.command import main; main()", *words]
        environment = {**os.environ, "PYTHONIOENCODING": code_page}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True)
        return done.stdout.decode(code_page)

    printed("run", "ascr.rates", "--data", ROOT / "examples/ascr-rates")
    tree = printed("explain", "last", "rates.per_kwh", "month=2026-07", "class=Residential")
    assert "per_kwh" in tree
    assert "?" not in tree
    assert "\\u" not in tree
