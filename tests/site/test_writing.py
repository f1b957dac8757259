from dataclasses import replace
from pathlib import Path

import pytest

import batas
from batas.reports.site.publishing import write_site
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import find_sources


@pytest.fixture
def write(own_rules, tmp_path):
    """Writes the made-up regulation alone, after one replacement in its files."""
    sources = [source for source in find_sources(own_rules) if source.folder in ("toll", "formulas")]

    def written(old="", new=""):
        edited = [replace(source, text=source.text.replace(old, new)) for source in sources]
        return write_site(Library(edited), tmp_path / "site").parent

    return written


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_corrected_date_leaves_no_page_behind_and_other_files_stay(write):
    folder = write()
    (folder / "our.notes.html").write_text("ours")
    write("2021-03-01", "2021-03-09")
    assert sorted(path.name for path in folder.glob("toll.2021*")) == ["toll.2021-03-09.html"]
    assert (folder / "our.notes.html").read_text() == "ours"


def test_someone_elses_page_is_not_replaced(write, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/index.html").write_text("ours")
    with pytest.raises(batas.Error, match="not part of one"):
        write()
    assert contents(tmp_path / "site") == {"index.html": b"ours"}


def test_a_faulty_rule_or_a_full_disk_leaves_the_earlier_site(write, monkeypatch):
    folder = write()
    before = contents(folder)
    with pytest.raises(batas.Error, match="`rebat` is not defined"):
        write("- rebate,", "- rebat,")
    write_text = Path.write_text

    def filling(path, *arguments, **options):
        if path.name == "search.html":
            raise OSError(28, "No space left on device")
        return write_text(path, *arguments, **options)

    monkeypatch.setattr(Path, "write_text", filling)
    with pytest.raises(batas.Error, match="No space"):
        write("1500", "1600")
    assert contents(folder) == before


def test_a_file_in_the_folders_place_is_refused(write, tmp_path):
    (tmp_path / "site").write_text("ours")
    with pytest.raises(batas.Error):
        write()
    assert (tmp_path / "site").read_text() == "ours"
