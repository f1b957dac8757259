import os

import pytest

import batas
from support import write_files
from toy import HEAD, regulation, rules

FILES = {
    "toy/regulation.yaml": regulation(
        {"data[month]": {"columns": {"x": {}}}}, {"out[month]": {"columns": {"y": "y"}}}
    ),
    "toy/order.yaml": HEAD + rules({"y[month]": "x / 3"}),
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    write_files(tmp_path / "rules", FILES)
    monkeypatch.setenv("BATAS_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def explained(cache):
    result = batas.load(cache.parent / "rules").run("toy.run", {"data": [{"month": "2026-01", "x": 2}]})
    return result.explain("out.y", {"month": "2026-01"})


def test_cold_and_warm_runs_agree_and_a_warm_one_compiles_nothing(cache, monkeypatch):
    cold = explained(cache)
    monkeypatch.setattr("batas.rulebook.library.build_history", None)
    assert explained(cache) == cold
    assert cold.exact == "2/3"


def test_an_edit_is_seen_at_once(cache):
    explained(cache)
    write_files(cache.parent / "rules", {"toy/order.yaml": FILES["toy/order.yaml"].replace("x / 3", "x / 5")})
    assert explained(cache).exact == "2/5"


def test_a_damaged_entry_is_ignored(cache):
    explained(cache)
    (entry,) = cache.iterdir()
    entry.write_bytes(entry.read_bytes().replace(b"Section 1", b"Section 9"))
    assert explained(cache).parts[0].cite == "Section 1"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_folder_that_others_can_write_to_is_not_used(cache):
    cache.mkdir()
    cache.chmod(0o777)
    assert explained(cache).exact == "2/3"
    assert list(cache.iterdir()) == []
