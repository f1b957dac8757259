"""The command and the package, as a user meets them."""

import inspect
import os
import subprocess
import sys
from decimal import Decimal

import pytest
from click.testing import CliRunner

import batas
from batas.command.app import app
from batas.command.audit_commands import audit
from support import ROOT, batas_command, write_files

EXAMPLE = ("run", "spc.prices", "--data", ROOT / "examples/spc", "--no-ledger")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "spc.price"), "Did you mean `spc.prices`"),
        (("run", "spc.prices", "--input", "dispatch"), "TABLE=PATH"),
        ((*EXAMPLE, "--as-of", "yesterday"), "not a date"),
        (("frobnicate",), "No such command"),
    ],
)
def test_wrong_usage_exits_with_2(arguments, words, tmp_path):
    done = batas_command(*arguments, cwd=tmp_path)
    assert (done.returncode, words in done.stderr, "Traceback" in done.stderr) == (2, True, False), (
        done.stderr
    )


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [("--help",), ("run", "--help"), ("check",)], ids=" ".join)
def test_help_and_check_do_not_import_polars(arguments, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "batas", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert ("click" in imported, "polars" in imported) == (True, False)


@pytest.mark.parametrize(
    "command", [*app.commands.values(), *audit.commands.values()], ids=lambda each: each.name
)
def test_every_option_and_argument_is_described(command):
    shown = "".join(CliRunner().invoke(command, ["--help"]).output.split())
    assert [
        each.name for each in command.params if not each.help or "".join(each.help.split()) not in shown
    ] == []


def test_a_refusal_names_file_line_column_and_key_and_writes_nothing(tmp_path):
    rows = "interval,resource,region,price,mw\n2026-03-01 00:05,A,LUZON,1,1\n2026-03-01 00:05,B,PALAWAN,1,1\n"
    write_files(tmp_path, {"dispatch.csv": rows})
    done = batas_command("run", "spc.prices", "--data", ".", "--out", "out", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert [
        words
        for words in ("dispatch.csv, line 3", "region", "PALAWAN", "2026-03-01 00:05")
        if words not in done.stderr
    ] == []
    assert [path.name for path in tmp_path.iterdir()] == ["dispatch.csv"]


def test_tiny_and_huge_values_have_the_same_digits_from_the_command_and_python_in_any_zone(tmp_path):
    sizes = ["0.0001", "123456789012345678.0001"]
    rows = [f"2025-12-11 00:00,R{at},LUZON,-{size},1" for at, size in enumerate(sizes)]
    write_files(tmp_path, {"dispatch.csv": "\n".join(["interval,resource,region,price,mw", *rows])})
    zone = {**os.environ, "TZ": "America/Los_Angeles"}
    assert (
        batas_command("run", "spc.prices", "--data", ".", "--out", "out", cwd=tmp_path, env=zone).returncode
        == 0
    )
    assert (tmp_path / "out/prices.csv").read_text().splitlines()[1:] == [
        "2025-12-11 00:00,R0,-0.0001,2021-res-07",
        "2025-12-11 00:00,R1,-123456789012345678.0001,2021-res-07",
    ]
    found = batas.load().run("spc.prices", data=tmp_path, only="prices")["prices"]["price"]
    assert found.to_list() == [Decimal("-0.0001"), Decimal("-123456789012345678.0001")]


def test_every_name_can_be_shown():
    book = batas.load()
    assert [
        name for name in book.calculations if name not in book.show() or "Output" not in book.show(name)
    ] == []
    assert "8186 PHP/MWh" in book.show("spc.threshold", on="2014-06-01")


def test_the_public_api_keeps_its_names():
    """These may be added to, and never renamed or removed."""
    promised = {
        batas.load: "rules",
        batas.Rulebook.run: "calculation inputs data only as_of known_on readings include_drafts allow_gaps"
        " interval_length dates decimal encoding ledger scheduler",
        batas.Rulebook.parameter: "name on known_on include_drafts",
        batas.Rulebook.evaluate: "name values on known_on readings include_drafts",
        batas.Result.explain: "figure key terms",
        batas.Result.write: "folder format",
    }
    for function, names in promised.items():
        assert set(names.split()) <= set(inspect.signature(function).parameters)
    assert all(getattr(batas, name) for name in batas.__all__)
