import ast
import re

import pytest

from support import ROOT

PACKAGE = ROOT / "interpreter/batas"
STAGES = [
    "diagnostics",
    "progress",
    "terminal",
    "language",
    "columns",
    "operations",
    "rulebook",
    "tables",
    "engine",
    "explaining",
    "execution",
    "comparing",
    "audit",
    "reports",
    "api",
    "command",
]
FILES = [(path.relative_to(PACKAGE), path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")]


@pytest.mark.xfail(reason="Operations and the engine still import from later stages.")
def test_each_stage_imports_only_from_earlier_ones():
    backwards = [
        f"{path} imports {node.module}"
        for path, text in FILES
        if (stage := path.parts[0].removesuffix(".py")) in STAGES
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("batas.")
        if STAGES.index(node.module.split(".")[1]) > STAGES.index(stage)
    ]
    assert backwards == []


def test_the_interpreter_knows_no_regulation():
    words = re.compile(
        r"\b(gwap|luzon|visayas|mindanao|iemop|wesm|php|pesos?|spc|psh|ascr|gesq|vat|lmp)\b", re.IGNORECASE
    )
    assert [(str(path), found[0]) for path, text in FILES if (found := words.search(text))] == []
