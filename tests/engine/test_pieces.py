"""A large table is worked on in pieces, here or on a cluster, and nothing shows it."""

import json
import random
import subprocess
import sys
import time
from datetime import datetime, timedelta

import polars as pl
import pytest

import batas
from batas import progress
from batas.tables.frame_store import FrameStore
from toy import HEAD, as_csv, book_of, instrument, regulation, rules, run_in_pieces

WHOLE, SMALL = 10**9, 700
TABLES = {"data[interval, site]": {"rows": "complete", "columns": {"zone": {"type": "zone"}, "x": {}}}}
OUTPUTS = {
    "zones[interval, zone]": {"columns": {"mean": "mean", "high": "high"}},
    "sites[interval, site]": {"columns": {"paid": "paid", "rare": "rare"}},
}
LIMIT = "parameters:\n  limit: {{value: {}, cite: S, means: M}}\n"
BOOK = book_of(
    regulation=regulation(TABLES, OUTPUTS),
    order=HEAD
    + LIMIT.format(50)
    + rules(
        {
            "mean[interval, zone]": "rolling_average(average(x over site by data.zone), 20 min)",
            "high[interval, zone]": "latch(mean > limit, mean < limit - 5)",
            "paid[interval, site]": "if high[data.zone] then min(x, limit) else x / 3",
            # Late rows take branches that need more than their own piece.
            "rare[interval, site]": (
                "if interval = 2026-03-02 01:00 then max(x over interval)"
                " else if interval = 2026-03-02 02:00 then previous(x) else 0"
            ),
        }
    ),
    amendment=instrument("2026-03-02", LIMIT.format(45)),
)


def made_up_rows():
    rng, start = random.Random(1), datetime(2026, 3, 1, 22)
    return [
        {
            "interval": start + timedelta(minutes=5 * step),
            "site": f"S{site}",
            "zone": "NS"[site % 2],
            "x": round(rng.uniform(0, 100), step // 20),
        }
        for step in range(60)
        for site in range(4)
    ]


def outcome(path, size, **options):
    try:
        result = run_in_pieces(BOOK, {"data": path}, size, **options)
    except batas.DataError as error:
        return str(error)
    key = {"interval": "2026-03-02 00:30", "site": "S1"}
    tables = [result[name].sort(pl.nth(0, 1)).rows() for name in result]
    return tables, result.warnings, result.versions, result.explain("sites.paid", key)


SPOILT = {
    "clean": lambda rows: rows,
    "shuffled": lambda rows: random.Random(2).sample(rows, len(rows)),
    "repeated": lambda rows: rows + rows[10:12],
    "conflicting": lambda rows: [*rows, rows[10] | {"x": -1}],
    "gap": lambda rows: rows[:41] + rows[42:],
    "blank": lambda rows: [*rows[:200], rows[200] | {"x": None}, *rows[201:]],
}


@pytest.mark.parametrize("spoilt", SPOILT)
def test_pieces_give_what_the_whole_table_gives(spoilt, tmp_path):
    path = as_csv(SPOILT[spoilt](made_up_rows()), tmp_path)
    whole = outcome(path, WHOLE)
    assert isinstance(whole, str) == (spoilt in ("conflicting", "gap", "blank"))
    assert outcome(path, SMALL) == whole


def test_an_allowed_gap_is_the_same_in_pieces(tmp_path):
    path = as_csv(SPOILT["gap"](made_up_rows()), tmp_path)
    whole = outcome(path, WHOLE, allow_gaps=True)
    assert len(whole[0][1]) == 240
    assert outcome(path, SMALL, allow_gaps=True) == whole


def test_pieces_past_the_memory_budget_go_to_disk_and_come_back():
    frames, frame = (
        FrameStore(budget=100),
        pl.DataFrame(
            {
                "n": pl.Series([2**100, None], dtype=pl.Int128),
                "t": pl.Series(["a", "b"], dtype=pl.Categorical),
            }
        ),
    )
    stored = [frames.put(frame) for _ in range(5)]
    assert stored[-1].held.is_file()
    assert all(each.frame().equals(frame) for each in stored)
    del frames
    assert not stored[-1].held.exists()


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, each a real process on loopback."""

    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--scheduler-file",
            "cluster.json",
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        return subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)

    from distributed import Client

    processes = [
        start("scheduler", "--port", "0"),
        *(start("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)),
    ]
    try:
        deadline = time.monotonic() + 120
        while not ((file := tmp_path / "cluster.json").exists() and file.read_text().endswith("}")):
            assert time.monotonic() < deadline, "the scheduler did not start"
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes[1]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def written(path, folder, **options):
    run_in_pieces(BOOK, {"data": path}, SMALL, **options).write(folder)
    return {file.name: file.read_bytes() for file in folder.glob("*.csv")}


@pytest.mark.slow
def test_a_cluster_gives_the_same_bytes_and_messages_even_when_a_worker_dies(cluster, tmp_path):
    address, worker = cluster
    for spoilt in ("conflicting", "blank"):
        path = as_csv(SPOILT[spoilt](made_up_rows()), tmp_path)
        assert outcome(path, SMALL, scheduler=address) == outcome(path, SMALL)
    path = as_csv(SPOILT["shuffled"](made_up_rows()), tmp_path)
    here = written(path, tmp_path / "here")
    assert len(here) == 2
    assert written(path, tmp_path / "there", scheduler=address) == here

    def kill_midway(label, done, count):
        if label.startswith("Evaluating") and done == 2:
            worker.kill()

    listening = progress.listener.set(kill_midway)
    try:
        assert written(path, tmp_path / "killed", scheduler=address) == here
    finally:
        progress.listener.reset(listening)
    assert worker.poll() is not None


def test_without_dask_the_option_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(batas.UsageError, match=r"\[cluster\]"):
        run_in_pieces(BOOK, {"data": made_up_rows()}, SMALL, scheduler="local")
