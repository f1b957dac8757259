import os
import pickle
import subprocess
import sys

import pytest

from batas.language.parser import parse
from batas.language.source import Text


def tree(text, file="a"):
    return parse(Text.loose(text, file))


def test_nodes_are_equal_wherever_and_however_they_were_written():
    assert {tree("sum(a * 2 over i where b)"), tree("sum( (a)*2 over i where b )", "b")} == {
        tree("sum(a * 2 over i where b)", "c")
    }


@pytest.mark.parametrize(
    "other",
    [
        "sum(a * 9 over i where b by k = c)",
        "max(a * 2 over i where b by k = c)",
        "sum(a * 2 over j where b by k = c)",
        "sum(a * 2 over i where d by k = c)",
        "sum(a * 2 over i where b by k = d)",
        "sum(a * 2 h over i where b by k = c)",
    ],
)
def test_any_difference_in_structure_tells_them_apart(other):
    assert tree("sum(a * 2 over i where b by k = c)") != tree(other)


def test_a_node_from_another_process_is_still_found():
    node = tree("a * 2")
    hash(node)
    script = (
        "import pickle, sys; from batas.language.parser import parse; from batas.language.source import Text;"
        "sys.exit(pickle.load(sys.stdin.buffer) not in {parse(Text('a * 2'))})"
    )
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    assert (
        subprocess.run([sys.executable, "-c", script], input=pickle.dumps(node), env=environment).returncode
        == 0
    )
