"""Runs the examples in the docs, each page in a scratch folder that has a copy of `examples/`.

- A block opened with `file=PATH` is written to that path.
- In a `console` block, each `$ batas ...` line is run. Every line below it must appear, in order, in what it
  printed; `...` stands for any text. It must succeed, unless a line below it starts with `error[`.
- `pycon` blocks run as one doctest session.
"""

import doctest
import re
import shlex
import shutil

import pytest

from support import ROOT, batas_command, write_files

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def has_examples(page):
    return any(
        path or kind in ("console", "pycon") for kind, path, _ in BLOCK.findall(page.read_text("utf-8"))
    )


def run_console(text, folder):
    for entry in re.split(r"^\$ ", text.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *expected = entry.splitlines()
        program, *arguments = shlex.split(command)
        assert program == "batas", f"only batas is run from the docs: {command}"
        done = batas_command(*arguments, cwd=folder)
        printed = " ".join((done.stdout + done.stderr).split())
        assert (done.returncode != 0) == any(line.startswith("error[") for line in expected), (
            command,
            printed,
        )
        position = 0
        for part in (" ".join(part.split()) for line in expected for part in line.split("...")):
            position = printed.find(part, position)
            assert position >= 0, f"`{command}` did not print `{part}` here:\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_the_examples_on_a_page_work(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, path, text in BLOCK.findall(page.read_text("utf-8")):
        if path:
            write_files(tmp_path, {path: text})
        elif kind == "console":
            run_console(text, tmp_path)
        elif kind == "pycon":
            session = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(session, clear_globs=False).failed
            names = session.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
        return {"", *(re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings)}

    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), (target, anchor)
