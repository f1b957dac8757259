"""What a run read is never deleted or mixed, and what a killed run left is cleared."""

import os
import subprocess
import sys
import tempfile
import threading

import pytest

import batas
from batas.execution import running
from batas.tables.locks import Scratch, locked, sweep_scratch
from support import batas_command
from tolls import bill, set_up

HEADERS = "site,count\nA,1\n"


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def results_as_input(folder):
    """A folder of results whose `dues.csv` can be read as trips."""
    (regulation := set_up(folder) / "rules/toll/regulation.yaml").write_text(
        regulation.read_text().replace("{due: {formula: due,", "{count: {formula: due,")
    )
    bill(folder).write(folder / "out")
    return folder / "out/dues.csv"


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_a_file_that_was_read_is_neither_removed_nor_replaced(tmp_path, link):
    path = read = results_as_input(tmp_path)
    content = path.read_bytes()
    if link:
        link(path, read := tmp_path / "other.csv")
    for result in (bill(tmp_path, read), batas.Ledger(tmp_path / "ledger.sqlite").replay()):
        with pytest.raises(batas.DataError, match=r"replace dues\.csv, which the run read"):
            result.write(tmp_path / "out")
    assert bill(tmp_path, read, only=["total"]).write(tmp_path / "out") == ()
    assert path.read_bytes() == content


def test_a_comparison_spares_what_it_read(tmp_path):
    result = bill(set_up(tmp_path))
    batas.impact(result, result).write(out := tmp_path / "out")
    (tmp_path / "data/trips.csv").unlink()
    os.link(out / "dues-totals.csv", tmp_path / "data/trips.csv")
    with pytest.raises(batas.DataError, match="which the run read"):
        batas.impact(result, result).write(out)


@pytest.mark.slow
def test_a_run_says_what_it_removes(tmp_path):
    bill(set_up(tmp_path)).write(out := tmp_path / "out", ["csv", "json"])
    assert bill(tmp_path).write(out) == (out / "dues.json", out / "total.json")
    arguments = "run toll.bill --rules rules --data data --out out --only total"
    assert "earlier run: dues.csv\n" in batas_command(*arguments.split(), cwd=tmp_path).stdout


@pytest.mark.parametrize("change", ["same size", "half written", "appears", "disappears"])
def test_an_input_that_changes_is_refused_with_no_ledger(tmp_path, monkeypatch, change):
    (path := set_up(tmp_path) / "data/trips.csv").write_text(HEADERS)

    def outcome(runner, outcome=running.Runner.outcome):
        if change == "half written":
            path.write_text(HEADERS[:-2])
        found = outcome(runner)
        if change == "disappears":
            path.unlink()
        else:
            (path.with_name("more.csv") if change == "appears" else path).write_text(
                HEADERS.replace("1", "2")
            )
        return found

    monkeypatch.setattr(running.Runner, "outcome", outcome)
    with pytest.raises(batas.DataError, match="changed during the run"):
        batas.load(tmp_path / "rules").run("toll.bill", {"trips": tmp_path / "data"})


def test_work_folders_are_cleared_in_any_state(tmp_path):
    (result := bill(set_up(tmp_path))).write(out := tmp_path / "a/out")
    for left in ("a/out/.batas-01/old", "a/out/.batas-02", "a/.batas-03/new", "a/out/.batas-notes"):
        (tmp_path / left).mkdir(parents=True)
    for left in (".batas-02.lock", ".batas-04.lock", ".batas.lock"):
        (out / left).touch()
    result.write(out)
    assert names(out) == [".batas-notes", "dues.csv", "receipt.json", "total.csv"]
    assert names(out.parent) == ["out"]


@pytest.mark.slow
def test_temporary_files_last_as_long_as_their_process(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    script = "from batas.tables.locks import Scratch; held = Scratch(); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", script], env=os.environ | {"TMPDIR": str(tmp_path)}, **pipes
    ) as other:
        other.stdout.readline()
        own = Scratch()
        sweep_scratch()
        assert len(names(tmp_path)) == 4
        other.kill()
    sweep_scratch()
    assert names(tmp_path) == [own.path.name, f"{own.path.name}.lock"]
    del own
    assert names(tmp_path) == []


def test_a_folder_has_one_holder_at_a_time_and_no_litter(tmp_path):
    (counter := tmp_path / "count").write_text("0")

    def count():
        for _ in range(20):
            with locked(tmp_path):
                counter.write_text(str(int(counter.read_text()) + 1))

    threads = [threading.Thread(target=count) for _ in range(4)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert (counter.read_text(), names(tmp_path)) == ("80", ["count"])
