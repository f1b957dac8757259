"""The bound of a row of brackets, which has many spellings."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from batas.diagnostics import RuleError
from batas.language.source import Text
from batas.language.tree import Node

if TYPE_CHECKING:
    from batas.rulebook.compiling.scope import LawScope

_BOUND = re.compile(r"(up\s+to|below)\s+(.+)|the\s+rest", re.DOTALL)


def bound_of(key: Text, scope: "LawScope") -> Node | None:
    if not (found := _BOUND.fullmatch(key)):
        remedy = "Name each bracket by its top: `up to 20 kg`, `below 50 kg`, and for all above, `the rest`."
        raise RuleError.of("syntax", f"`{key}` is not the bound of a bracket.", key.place, remedy=remedy)
    if not found[2]:
        return None
    node = scope.formula(key.part(*found.span(2)))
    if node.op == "minus" and node.args[0].op == "literal":
        node = replace(node.args[0], value=-node.args[0].value, span=node.span)
    if node.op != "literal":
        raise node.error("type", f"`{node}` is not a plain constant.", "For bounds that vary, write `cases`.")
    return node


def last_spelling(key: Any, rows: Iterable[Text], scope: "LawScope") -> str:
    """Of the same bound among these rows; or this one, if they have none."""

    def edge(text: Text) -> object:
        bound = bound_of(text, scope)
        return text.startswith("below"), bound and bound.value

    return str([key, *(row for row in rows if edge(row) == edge(key))][-1])
