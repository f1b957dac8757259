"""A checked tree written out as a formula again."""

from collections.abc import Callable

from batas.language.tree import Node
from batas.operations.base import Binding, operation_of

StandIn = Callable[[Node], str | None]


def write(node: Node, stand_in: StandIn = lambda _: None, at_least: int = 0) -> str:
    """`stand_in` may give other text for any part, such as its value."""
    if (text := stand_in(node)) is not None:
        return f"({text})" if text.startswith("-") and at_least > Binding.SUM else text
    operation = operation_of(node)
    text = operation.written(node, lambda part, binding: write(part, stand_in, binding))
    return f"({text})" if operation.binding < at_least else text
