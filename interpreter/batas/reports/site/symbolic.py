"""A parsed formula as a sympy expression that says just what was written.

Nothing is evaluated or reordered. sympy's own `And`, `Piecewise` and `Sum` sort or simplify what they are
given, so such operations have classes of their own here.
"""

import re
from collections.abc import Callable
from typing import Any

import sympy
from sympy.core.symbol import Str

from batas.language.checker import CONSTANTS
from batas.language.tree import Node
from batas.language.types import Kind
from batas.operations import OPERATIONS
from batas.operations.base import Notation

# Given the use of a name (`value`, `function`, `index` or `unit`) and the name: what it refers to, or "".
Referent = Callable[[str, str], str]


class Written(sympy.Expr):  # type: ignore[misc]
    """Text among its arguments is only ever a label: sympy never parses it."""

    is_commutative = True

    def __new__(cls, *args: Any) -> Any:
        return super().__new__(cls, *(Str(str(arg)) if isinstance(arg, str) else arg for arg in args))

    @property
    def parts(self) -> tuple[Any, ...]:
        return tuple(arg.name if isinstance(arg, Str) else arg for arg in self.args)


class Term(Written):
    """(name, what it refers to)"""


class Word(Written):
    """(kind, text), where the kind is `keyword`, `text` or `moment`."""


class Amount(Written):
    """(digits), or (digits, unit)"""


class Infix(Written):
    """(sign, operand, operand, ...)"""


class Prefix(Written):
    """(sign, operand)"""


class Raised(Written):
    """(base, exponent)"""


class Braced(Written):
    """(item, ...)"""


class Cases(Written):
    """(condition, value, condition, value, ..., the value if none holds)"""


class Subscripted(Written):
    """(value, key, ...)"""


class Applied(Written):
    """(function, arguments, indexes after `over`, conditions after `where`, keys after `by`)"""


def notation_of(name: str, has_over: bool = False) -> Notation:
    """A shared formula is set as a function."""
    operation = OPERATIONS.get((name, has_over))
    return operation.notation if operation else Notation.FUNCTION


def expression(node: Node, referent: Referent) -> Any:
    """`node` is as the parser gives it, with shared formulas not yet written out."""

    def term(use: str, name: str) -> Any:
        return Term(name, referent(use, name))

    def keys(node: Node) -> list[Any]:
        return [
            Infix("=", term("index", index), built(key)) if index else built(key) for index, key in node.by
        ]

    def built(node: Node) -> Any:
        match node.op:
            case "name":
                return Word("keyword", node.value) if node.value in CONSTANTS else term("value", node.value)
            case "quantity":
                digits, unit = re.findall(r"[\d.]+", str(node))[0], node.value[1]
                return Amount(digits, term("unit", unit)) if unit else Amount(digits)
            case "literal":
                is_text = node.type.kind is Kind.TEXT
                return Word("text", node.value) if is_text else Word("moment", str(node).strip("() "))
        name = node.value if node.op == "call" else node.op
        match notation_of(name, bool(node.over)):
            case Notation.CASES:
                return Cases(*map(built, _cases(node)))
            case Notation.LOOK_UP:
                return Subscripted(built(node.args[0]), *keys(node))
            case Notation.LIST:
                return Braced(*map(built, node.args))
            case Notation.PREFIX:
                return Prefix(name, built(node.args[0]))
            case Notation.ARITHMETIC:
                return _arithmetic(name, *map(built, node.args))
            case Notation.INFIX:
                return Infix(name, *map(built, _chain(node)))
            case Notation.BARS if len(node.args) == 1:
                return sympy.Abs(built(node.args[0]), evaluate=False)
        return Applied(
            term("function", name),
            sympy.Tuple(*map(built, node.args)),
            sympy.Tuple(*(term("index", index) for index in node.over)),
            sympy.Tuple(*([built(node.where)] if node.where else [])),
            sympy.Tuple(*keys(node)),
        )

    return built(node)


def _arithmetic(op: str, left: Any, right: Any) -> Any:
    """No written number is a sympy number, so a -1 can only mean subtraction or division."""
    if op == "^":
        return Raised(left, right)
    if op == "/":
        return sympy.Mul(left, sympy.Pow(right, -1, evaluate=False), evaluate=False)
    if op == "*":
        run = left.args if isinstance(left, sympy.Mul) and not is_quotient(left) else (left,)
        return sympy.Mul(*run, right, evaluate=False)
    run = left.args if isinstance(left, sympy.Add) else (left,)
    return sympy.Add(*run, sympy.Mul(-1, right, evaluate=False) if op == "-" else right, evaluate=False)


def is_quotient(expr: Any) -> bool:
    return isinstance(expr, sympy.Mul) and isinstance(expr.args[-1], sympy.Pow)


def is_subtracted(expr: Any) -> bool:
    return isinstance(expr, sympy.Mul) and expr.args[0] is sympy.S.NegativeOne


def _cases(node: Node) -> list[Node]:
    return [*node.args[:2], *_cases(node.args[2])] if node.op == "if" else [node]


def _chain(node: Node) -> list[Node]:
    """The operands of `a and b and c`."""
    left, right = node.args
    if node.op in ("and", "or", "&") and left.op == node.op:
        return [*_chain(left), right]
    if node.op == right.op == "otherwise":
        return [left, *_chain(right)]
    return [left, right]
