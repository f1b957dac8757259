import re

import pytest

import batas
from support import ROOT


@pytest.fixture(scope="module")
def explanation():
    result = batas.load().run("spc.prices", data=ROOT / "examples/spc", only="prices")
    return result.explain("prices.price", {"interval": "2025-12-14 12:00", "resource": "NORTH_COAL"})


def test_a_screenful_has_the_figure_its_rule_and_its_input(explanation):
    text = explanation.outline()
    assert sum(-(-len(line) // 100) for line in text.split("\n")) <= 36 < len(str(explanation).split("\n"))
    assert all(words in text for words in ("= 7,423.0000", "Resolving clause 1", "dispatch.csv, line"))


def test_each_closed_step_opens_by_its_number(explanation):
    closed = re.findall(r"─ (\w+).*\[step ([\d.]+)\]", explanation.outline())
    assert closed
    assert all(explanation.outline(number).startswith(name) for name, number in closed)
    with pytest.raises(batas.UsageError, match="no step `9`"):
        explanation.outline("9")


def test_a_depth_opens_so_many_levels(explanation):
    assert "cap = " not in explanation.outline(depth=1)
    assert "cap = 7,423 PHP/MWh  [step 1.2]" in explanation.outline(depth=2)
