import ast
import re
from collections import Counter

from support import ROOT

PACKAGE = ROOT / "interpreter/batas"
STAGES = [
    *("diagnostics", "progress", "terminal", "isolation", "language", "columns", "operations", "rulebook"),
    *(
        "tables",
        "engine",
        "explaining",
        "execution",
        "comparing",
        "checking",
        "audit",
        "reports",
        "api",
        "command",
    ),
]
TEXTS = {path.relative_to(PACKAGE): path.read_text("utf-8") for path in PACKAGE.rglob("*.py")}
NODES = [(path, node) for path, text in TEXTS.items() for node in ast.walk(ast.parse(text))]
IMPORTS = [
    (path, node)
    for path, node in NODES
    if isinstance(node, ast.ImportFrom) and node.module.startswith("batas.")
]


def test_each_stage_imports_only_from_earlier_ones():
    backwards = [
        f"{path} imports {node.module}"
        for path, node in IMPORTS
        if not (stage := path.parts[0].removesuffix(".py")).startswith("__")
        if STAGES.index(node.module.split(".")[1]) > STAGES.index(stage)
    ]
    assert backwards == []


def test_no_module_imports_anothers_private_names():
    assert [(path, each.name) for path, node in IMPORTS for each in node.names if each.name[0] == "_"] == []


def test_a_file_name_or_a_class_name_means_one_thing():
    files = Counter(path.name for path in TEXTS if path.name != "__init__.py")
    classes = Counter(node.name.lstrip("_") for _, node in NODES if isinstance(node, ast.ClassDef))
    assert [name for name, count in (files + classes).items() if count > 1] == []


def test_the_interpreter_knows_no_regulation():
    words = re.compile(
        r"\b(gwap|luzon|visayas|mindanao|iemop|wesm|php|pesos?|spc|psh|ascr|gesq|vat|lmp)\b", re.IGNORECASE
    )
    assert [(str(path), found[0]) for path, text in TEXTS.items() if (found := words.search(text))] == []
