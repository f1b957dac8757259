"""Output folders, and what real processes leave when they are killed, starved or run at once."""

import hashlib
import json
import subprocess
import sys

import pytest

import batas
from batas.api.ledger import Ledger
from support import batas_command
from tolls import bill, set_up

RUN = ["run", "toll.bill", "--rules", "rules", "--data", "data", "--out", "out", "--ledger", "ledger.sqlite"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and file size limits")

# Loads the rules once, then forks a run to kill just before each SQL statement or file operation.
KILLER = """
import itertools, json, os, shutil, signal, sqlite3, sys
import batas.api.ledger, batas.reports.summary
from batas.command import main

library = batas.load("start/rules")._library
library.history("toll")
batas.load = lambda _: batas.Rulebook(library)

def run(moment):
    count, connect = itertools.count(), sqlite3.connect
    def step(*_):
        if next(count) == moment:
            os.kill(os.getpid(), signal.SIGKILL)
    def traced(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA cache_size = 1")
        database.set_trace_callback(lambda text: text.startswith(("COMMIT", "INSERT INTO rec")) and step())
        return database
    def audit(event, arguments):
        if event == "os.rename" or (event == "open" and ".batas-" in str(arguments) and "w" in arguments):
            step()
    sqlite3.connect = traced
    sys.addaudithook(audit)
    main()

for moment in itertools.count():
    shutil.copytree("start", f"at-{moment}")
    if not (child := os.fork()):
        os.chdir(f"at-{moment}")
        run(moment)
    if not os.WIFSIGNALED(os.waitpid(child, 0)[1]):
        break
"""


def files(folder):
    return {
        path.name: path.read_bytes() for path in folder.iterdir() if path.is_file() and path.suffix != ".lock"
    }


def assert_whole(folder, others=()):
    found = files(folder)
    receipt = json.loads(found.pop("receipt.json"))
    hashes = {
        name: hashlib.sha256(content).hexdigest() for name, content in found.items() if name not in others
    }
    assert hashes == receipt["files"] and set(others) <= set(found)
    return receipt


def test_a_new_run_leaves_no_stale_table_and_spares_other_files(tmp_path):
    bill(set_up(tmp_path)).write(out := tmp_path / "out", ["csv", "json"])
    (out / "notes.txt").write_text("mine")
    (result := bill(tmp_path, only=["total"])).write(out)
    assert sorted(path.name for path in out.iterdir()) == ["notes.txt", "receipt.json", "total.csv"]
    assert assert_whole(out, ["notes.txt"])["run"] == result.run_id


@pytest.mark.parametrize("name", ["total.csv", "dues.csv", "receipt.json"])
def test_a_file_that_someone_wrote_or_edited_is_never_displaced(tmp_path, name):
    bill(set_up(tmp_path), only=["total"]).write(out := tmp_path / "out")
    (out / name).write_text("mine")
    before = files(out)
    with pytest.raises(batas.DataError, match=name):
        bill(tmp_path).write(out)
    assert files(out) == before and len(list(out.iterdir())) == len(before)


@posix
def test_a_kill_at_any_moment_leaves_a_sound_ledger_and_no_mixture(tmp_path):
    start = set_up(tmp_path / "start")
    (earlier := bill(start, [{"site": "Z", "count": 1}])).write(start / "out")
    bill(start).write(tmp_path / "new")
    old, new = files(start / "out").items(), files(tmp_path / "new").items()
    subprocess.run([sys.executable, "-c", KILLER, *RUN], cwd=tmp_path, check=True, capture_output=True)
    moments = list(tmp_path.glob("at-*"))
    # Two statements, two tables, three renames out and three in, and the run that finishes.
    assert len(moments) >= 11
    for folder in moments:
        assert Ledger(folder / "ledger.sqlite").verify().records in (2, 3)
        found = files(folder / "out")
        if found.pop("receipt.json", None):
            assert_whole(folder / "out")
        assert found.items() <= old or found.items() <= new
        earlier.write(folder / "out")
        assert files(folder / "out").items() == old and len(list((folder / "out").iterdir())) == 3


@posix
@pytest.mark.parametrize("full", ["ledger", "results"])
def test_a_full_disk_changes_nothing(tmp_path, full):
    import resource

    bill(set_up(tmp_path)).write(tmp_path / "out")
    before, room = files(tmp_path / "out"), (tmp_path / "ledger.sqlite").stat().st_size + 10_000
    (tmp_path / "data/trips.csv").write_text("site,count\n" + "".join(f"S{n},1\n" for n in range(40_000)))
    done = batas_command(
        *(RUN if full == "ledger" else [*RUN[:-2], "--no-ledger"]),
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.returncode == 1 and f"The {full} cannot be written" in done.stderr
    assert files(tmp_path / "out") == before and len(list((tmp_path / "out").iterdir())) == 3
    assert Ledger(tmp_path / "ledger.sqlite").verify().records == 1


@posix
def test_eight_runs_at_once_share_a_new_ledger_and_folder(tmp_path):
    set_up(tmp_path)
    commands = [[sys.executable, "-m", "batas", *RUN, "--only", name] for name in ["dues", "total"] * 4]
    processes = [subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) for command in commands]
    assert [process.wait() for process in processes] == [0] * 8
    ledger = Ledger(tmp_path / "ledger.sqlite")
    assert ledger.verify(assert_whole(tmp_path / "out")["hash"]).records == 8


def test_a_format_without_a_folder_is_wrong_usage(tmp_path):
    done = batas_command("run", "toll.bill", "--format", "json", cwd=tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, []) and "--out" in done.stderr
