"""Follows the steps for adding an operation in docs/architecture.md, on a copy of the source."""

import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from support import ROOT


@pytest.mark.slow
def test_the_recipe_for_an_operation_works(tmp_path):
    for folder in ("interpreter", "formulas", "rules", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    recipe = (ROOT / "docs/architecture.md").read_text("utf-8").partition("## Adding an operation")[2]
    family = tmp_path / "interpreter/batas" / re.search(r"This one, in `(.*?)`", recipe)[1]
    code = textwrap.dedent(re.search(r"```python\n(.*?) *```", recipe, re.DOTALL)[1])
    family.write_text(f"{family.read_text('utf-8')}\n\n{code}", "utf-8")
    tests, sample = re.search(r"`SAMPLES` in `(.*?)`, here `(.*?)`", recipe).groups()
    samples = tmp_path / tests
    samples.write_text(samples.read_text("utf-8").replace("SAMPLES = {", f"SAMPLES = {{{sample},"), "utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-v", "-n0", tests],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "interpreter")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
    assert done.stdout.count("[change(x)] PASSED") == 3
