import pytest

from batas.checking.review import find_examples
from batas.execution.worked_examples import try_example
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import find_sources

LIBRARY = Library(find_sources())


def test_the_shipped_rules_have_no_faults():
    assert [str(fault) for fault in LIBRARY.check()] == []


@pytest.mark.parametrize(
    "example", find_examples(LIBRARY), ids=lambda example: f"{example.regulation}: {example.name}"
)
def test_worked_example(example):
    assert "\n".join(map(str, try_example(LIBRARY, example).faults)) == ""
