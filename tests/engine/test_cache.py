import hashlib
import os
import pickle
import shutil
import subprocess
import sys

import pytest

import batas
from batas.rulebook.loading import cache as rule_cache
from batas.rulebook.loading import private_files
from batas.rulebook.loading.unpickling import unpickled
from support import ROOT, write_files
from toy import HEAD, regulation, rules

posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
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
    for variable in ("XDG_STATE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(variable, str(tmp_path / "profile"))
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


@posix
def test_a_folder_that_others_can_write_to_is_not_used(cache):
    cache.mkdir()
    cache.chmod(0o777)
    assert explained(cache).exact == "2/3"
    assert list(cache.iterdir()) == []


@pytest.mark.slow
def test_every_shipped_regulation_comes_back_from_the_cache(cache, monkeypatch):
    cold = batas.load().calculations
    monkeypatch.setattr("batas.rulebook.library.build_history", None)
    assert batas.load().calculations == cold


@pytest.mark.parametrize("forgery", ["plain hash", "another user's key", "another entry"])
def test_a_forged_entry_changes_no_figure_even_where_files_have_no_owners(cache, monkeypatch, forgery):
    monkeypatch.setattr(private_files, "_is_private", lambda *_: True)
    explained(cache)
    (entry,) = cache.iterdir()
    with monkeypatch.context() as patch:
        if forgery == "another user's key":
            patch.setattr(rule_cache, "_key", lambda: b"k" * 32)
        write_files(
            cache.parent / "rules", {"toy/order.yaml": FILES["toy/order.yaml"].replace("x / 3", "x / 5")}
        )
        explained(cache)
        (other,) = set(cache.iterdir()) - {entry}
        forged, content = other.read_bytes(), other.read_bytes()[32:]
        if forgery == "plain hash":
            forged = hashlib.sha256(content).digest() + content
        elif forgery == "another user's key":
            forged = rule_cache._signature(entry.name, content) + content
    entry.write_bytes(forged)
    write_files(cache.parent / "rules", FILES)
    assert explained(cache).exact == "2/3"


def test_even_a_signed_entry_runs_no_code(cache):
    class MakesFolder:
        def __reduce__(self):
            return os.mkdir, (str(cache.parent / "made"),)

    explained(cache)
    (entry,) = cache.iterdir()
    rule_cache.remember(entry.name, MakesFolder())
    assert (explained(cache).exact, (cache.parent / "made").exists()) == ("2/3", False)


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("builtins", "getattr"),
        ("builtins", "eval"),
        ("functools", "reduce"),
        ("fractions", "Fraction.__new__"),
        ("batas.rulebook.loading.folders", "Path"),
        ("batas.rulebook.loading.cache", "os"),
        ("batas.rulebook.loading.cache", "os.mkdir"),
        ("batas.rulebook.loading.private_files", "write_private"),
        ("batas.rulebook.loading.unpickling", "_RulesUnpickler"),
        ("batas.rulebook.drafting.amendments", "amend"),
        ("batas.rulebook.library", "Library"),
        ("batas.diagnostics", "Place.__init__.__globals__"),
        ("batas.audit.store", "Store"),
        ("batas.languages", "Node"),
    ],
)
def test_an_entry_can_name_only_the_parts_of_compiled_rules(module, name):
    with pytest.raises(pickle.UnpicklingError, match="no part of compiled rules"):
        unpickled(b"\x80\x04" + f"c{module}\n{name}\n.".encode())


@posix
@pytest.mark.parametrize("fault", ["writable", "link", "pipe", "key readable", "key cut short"])
def test_a_file_that_others_could_have_touched_is_a_miss(cache, fault):
    rule_cache.remember("entry", [1])
    assert rule_cache.recall("entry") == [1]
    entry, key = cache / "entry", cache.parent / "profile/batas/cache.key"
    if fault == "writable":
        entry.chmod(0o666)
    elif fault == "link":
        entry.symlink_to(entry.rename(cache / "elsewhere"))
    elif fault == "pipe":
        entry.unlink()
        os.mkfifo(entry)
    elif fault == "key readable":
        key.chmod(0o644)
    else:
        key.write_bytes(b"")
    assert rule_cache.recall("entry") is None
    rule_cache.remember("entry", [2])
    assert rule_cache.recall("entry") == [2]


def test_with_nowhere_to_keep_the_key_nothing_is_cached(cache):
    (cache.parent / "profile").write_text("A file, where a folder is needed.")
    assert explained(cache).exact == "2/3"
    assert list(cache.iterdir()) == []


@pytest.mark.slow
def test_an_edit_to_any_part_of_the_compiler_compiles_afresh(cache):
    package = cache.parent / "copy/batas"
    shutil.copytree(ROOT / "interpreter/batas", package)
    shutil.copytree(ROOT / "formulas", package / "shipped/formulas")
    (package / "shipped/rules").mkdir()

    def entries_after_loading():
        command = [sys.executable, "-c", "import batas; batas.load('../rules').calculations"]
        subprocess.run(command, cwd=package.parent, check=True)
        return len(list(cache.iterdir()))

    assert [entries_after_loading(), entries_after_loading()] == [1, 1]
    edited = ["diagnostics.py", "language/*.py", "language/*.lark", "operations/**/*.py"]
    edited += ["rulebook/*.py", "rulebook/*.json", "rulebook/compiling/*.py", "rulebook/loading/*.py"]
    for count, pattern in enumerate(edited, 2):
        with max(package.glob(pattern)).open("a") as file:
            file.write("\n")
        assert entries_after_loading() == count, pattern
