"""A checked tree written out as a formula again."""

from collections.abc import Callable

from batas.language.tree import Node

# From the loosest to the tightest.
_BINDING = {
    op: level
    for level, ops in enumerate(
        ["if", "otherwise", "or", "and", "not", "= <> < <= > >= in", "+ - &", "* /", "minus"]
    )
    for op in ops.split()
}
_TIGHTEST = 10
# Arguments that the checker adds, and that nobody wrote.
_WRITTEN_ARGUMENTS = {"duration": 1, "start_of": 1, "spread": 1}

StandIn = Callable[[Node], str | None]


def write(node: Node, stand_in: StandIn = lambda _: None, at_least: int = 0) -> str:
    """`stand_in` may give other text for any part, such as its value."""
    if (text := stand_in(node)) is not None:
        return f"({text})" if text.startswith("-") and at_least > _BINDING["+"] else text
    text = _written(node, stand_in)
    return f"({text})" if _BINDING.get(node.op, _TIGHTEST) < at_least else text


def _written(node: Node, stand_in: StandIn) -> str:
    level = _BINDING.get(node.op, 0)

    def part(position: int, at_least: int = 0) -> str:
        return write(node.args[position], stand_in, at_least)

    def keys() -> str:
        return ", ".join(f"{index} = {write(key, stand_in, _BINDING['+'])}" for index, key in node.by)

    match node.op:
        case "if":
            return f"if {part(0)} then {part(1)} else {part(2)}"
        case "not" | "minus":
            return ("not " if node.op == "not" else "-") + part(0, level)
        case "otherwise":
            return f"{part(0, level + 1)} otherwise {part(1)}"
        case "list":
            return f"[{', '.join(write(item, stand_in) for item in node.args)}]"
        case "at":
            return f"{part(0, _TIGHTEST)}[{keys()}]"
        case "rule" | "index" | "reading" | "table":
            return str(node.value)
        case "literal" if isinstance(node.value, str):
            return f'"{node.value}"'
        case "formula" if not any(inner.over for inner in node.walk()):
            return f"{node.value[0]}({', '.join(write(arg, stand_in) for arg in node.value[1])})"
        case "formula" | "refuse":
            return str(node)
        case op if op in _BINDING:
            return f"{part(0, level + (level == _BINDING['=']))} {op} {part(1, level + 1)}"
    if not node.children:
        return str(node).strip("()") if not node.over else str(node)
    words = [", ".join(write(arg, stand_in) for arg in node.args[: _WRITTEN_ARGUMENTS.get(node.op)])]
    words += [f"over {', '.join(node.over)}"] if node.over else []
    words += [f"where {write(node.where, stand_in)}"] if node.where else []
    words += [f"by {keys()}"] if node.by else []
    return f"{node.op}({' '.join(words).strip()})"
