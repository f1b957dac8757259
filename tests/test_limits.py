"""docs/limits.md lists every limit at which something is refused, with its value."""

import ast
import importlib
import re

import pytest

from support import ROOT

PACKAGE = ROOT / "interpreter/batas"
FILES = {path.stem: path for path in PACKAGE.rglob("*.py")}
LISTED = re.findall(
    r"^\|.*\| (.+) \| `(\w+)\.(\w+)` \|$", (ROOT / "docs/limits.md").read_text("utf-8"), re.MULTILINE
)
FACTORS = {"million": 10**6, "KiB": 2**10, "MiB": 2**20, "GiB": 2**30, "TiB": 2**40}
# These shorten an explanation and pass over a cache file. The user is refused nothing.
NOT_REFUSALS = {"derivations.MOST_PARTS", "private_files._MOST_BYTES"}


def value_of(file, name):
    module = ".".join(FILES[file].relative_to(PACKAGE.parent).with_suffix("").parts)
    return getattr(importlib.import_module(module), name)


def refusing_limits():
    """Each constant named `MOST_...` that decides a `raise`, or that a message or a size check is given."""
    trees = {path.stem: ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}
    for file, tree in trees.items():
        homes = {
            each.name: node.module.rpartition(".")[2]
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom)
            for each in node.names
        }
        for part in filter(None, map(deciding_part, ast.walk(tree))):
            for owner, name in re.findall(r"\b(?:(\w+)\.)?(_?MOST_[A-Z_]+)", ast.unparse(part)):
                yield f"{owner or homes.get(name, file)}.{name}"


def deciding_part(node):
    if isinstance(node, ast.If) and isinstance(last := node.body[-1], ast.Raise):
        return (
            node.test if isinstance(last.exc, ast.Call) and "NotConstant" not in ast.unparse(last) else None
        )
    if isinstance(node, ast.JoinedStr):
        return node if re.search("limit|more than|at most", ast.unparse(node)) else None
    is_check = isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("check_size", "read_whole")
    return node if is_check else None


@pytest.mark.parametrize(("stated", "file", "name"), LISTED)
def test_a_listed_limit_has_the_value_in_the_source(stated, file, name):
    found = re.findall(r"(\d[\d,]*)(?: (\w+))?", stated)
    numbers = [int(digits.replace(",", "")) * FACTORS.get(word, 1) for digits, word in found]
    value = value_of(file, name)
    ends = (
        [value[0], value[-1]]
        if isinstance(value, range)
        else [value[-1]]
        if isinstance(value, tuple)
        else [value]
    )
    assert numbers == ends


@pytest.mark.slow
def test_every_limit_that_refuses_is_listed():
    found = set(refusing_limits())
    assert len(found) > 25
    assert found - {f"{file}.{name}" for _, file, name in LISTED} - NOT_REFUSALS == set()
