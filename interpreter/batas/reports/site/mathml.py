"""Typesetting expressions as the MathML that browsers draw."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from xml.dom.minidom import Document, Element

import sympy
from markupsafe import Markup
from sympy.printing.mathml import MathMLPresentationPrinter

from batas.operations import OPERATIONS
from batas.operations.base import Binding, Notation
from batas.reports.site.notation import link_to_note
from batas.reports.site.symbolic import (
    Amount,
    Applied,
    Cases,
    Infix,
    Prefix,
    Raised,
    is_quotient,
    is_subtracted,
    notation_of,
)

_BINDINGS = {name: operation.binding for (name, _), operation in OPERATIONS.items()}
_SIGNS = {name: sign for operation in OPERATIONS.values() for name, sign in operation.signs.items()}
# Browsers do not break a formula into lines, so a run of more characters than this is stacked.
_LINE, _CASE_LINE, _SHORT_LINE = 80, 56, 36
_TALL = ("mfrac", "mtable")

# Given what a term refers to: the attributes of its link.
Linker = Callable[[str], dict[str, str]]


def typeset(expr: Any, link: Linker, left: Any = None) -> Markup:
    """`left = expr`, or `expr` alone. The sides are apart, so that a narrow page can wrap between them."""
    printer = _Printer(link)
    sides = [printer.tag("mrow", printer.part(left), printer.tag("mo", "="))] if left is not None else []
    return Markup(
        " ".join(
            printer.tag("math", side, displaystyle="true").toxml() for side in (*sides, printer.part(expr))
        )
    )


def _level(expr: Any) -> int:
    if isinstance(expr, Infix | Prefix):
        return _BINDINGS[expr.parts[0]]
    if isinstance(expr, Cases):
        return Binding.CASES
    if isinstance(expr, sympy.Add):
        return Binding.SUM
    if _is_sum(expr):
        # Loose enough for brackets in a product, where the reach of its sign would be in doubt.
        return Binding.SUM
    return Binding.PRODUCT if isinstance(expr, sympy.Mul) and not is_quotient(expr) else Binding.TIGHTEST


def _is_sum(expr: Any) -> bool:
    return (
        isinstance(expr, Applied) and notation_of(expr.args[0].parts[0], bool(expr.args[2])) is Notation.SIGMA
    )


def _width(element: Any) -> int:
    """Roughly, in characters."""
    if not isinstance(element, Element):
        return min(len(element.data), _CASE_LINE)
    widths = [_width(child) for child in element.childNodes]
    if element.tagName in ("msub", "msup"):
        return widths[0] + widths[1] * 2 // 3
    stacked = element.tagName in ("mfrac", "mtable", "munder")
    return max(widths, default=0) if stacked else sum(widths) + (element.tagName == "mo")


class _Printer(MathMLPresentationPrinter):  # type: ignore[misc]
    def __init__(self, link: Linker) -> None:
        super().__init__({"order": "none"})
        # sympy's own document writes text without escaping it.
        self.dom = Document()
        self._link, self._line = link, _LINE

    def tag(self, name: str, *children: Any, **attributes: str) -> Element:
        element = self.dom.createElement(name)
        for key, value in attributes.items():
            element.setAttribute(key.rstrip("_"), value)
        # An empty text keeps the closing tag, which HTML needs.
        for child in children or ("",):
            element.appendChild(self.dom.createTextNode(child) if isinstance(child, str) else child)
        return element

    def part(self, expr: Any, at_least: int = 0) -> Element:
        element: Element = self._print(expr)
        return self._fenced("(", element, ")") if _level(expr) < at_least else element

    @contextmanager
    def _lines_of(self, characters: int) -> Iterator[None]:
        outer, self._line = self._line, characters
        yield
        self._line = outer

    def _fenced(self, opening: str, inner: Element, closing: str) -> Element:
        tall = any(inner.tagName == name or inner.getElementsByTagName(name) for name in _TALL)
        left, right = (self.tag("mo", sign, stretchy=str(tall).lower()) for sign in (opening, closing))
        return self.tag("mrow", left, inner, right)

    def _sign(self, op: str, **attributes: str) -> Element:
        sign = _SIGNS.get(op, op)
        if sign.replace(" ", "").isalpha():
            return self.tag(
                "mo", sign, class_="keyword", **{"lspace": "0.4em", "rspace": "0.4em", **attributes}
            )
        return self.tag("mo", sign, **attributes)

    def _led(self, word: str, *rest: Element) -> Element:
        sign = self._sign(word, lspace="0")
        if rest and rest[0].tagName == "mtable":
            first_line = rest[0].getElementsByTagName("mrow")[0]
            first_line.insertBefore(sign, first_line.childNodes[0])
            return rest[0]
        return self.tag("mrow", sign, *rest)

    def _table(self, rows: Iterable[Sequence[Element]], kind: str) -> Element:
        lines = (self.tag("mtr", *(self.tag("mtd", cell) for cell in row)) for row in rows)
        return self.tag("mtable", *lines, columnalign="left", displaystyle="true", class_=kind)

    def _run(self, pieces: Sequence[Sequence[Element]]) -> Element:
        """The pieces on one line, or on as few as hold them."""
        lines: list[list[Element]] = [[]]
        for piece in pieces:
            if lines[-1] and sum(map(_width, (*lines[-1], *piece))) > self._line:
                lines.append([])
            lines[-1] += piece
        rows = [self.tag("mrow", *line) for line in lines]
        return rows[0] if len(rows) == 1 else self._table(([row] for row in rows), "lines")

    def _joined(self, operands: Iterable[tuple[str, Element]]) -> Element:
        return self._run(
            [
                [self._sign(op, form="infix"), operand] if position else [operand]
                for position, (op, operand) in enumerate(operands)
            ]
        )

    def _listed(self, items: Sequence[Any]) -> Element:
        return self._run(
            [
                [self.part(item, Binding.FALLBACK * (len(items) > 1))]
                + [self.tag("mo", ",", rspace="0.3em")] * (position < len(items))
                for position, item in enumerate(items, 1)
            ]
        )

    def _linked(self, text: str, link: dict[str, str]) -> Element | str:
        return self.tag("a", text, **link) if link else text

    def _print_Term(self, expr: Any) -> Element:
        name, referent = expr.parts
        link = self._link(referent) if referent else {}
        return self.tag("mi", self._linked(name, link), mathvariant="normal")

    def _print_Word(self, expr: Any) -> Element:
        kind, text = expr.parts
        if kind == "text":
            # In a span, a long message can wrap.
            return self.tag("mtext", self.tag("span", f"“{text}”"))
        return self.tag("mtext", self._linked(text, link_to_note(text)), class_=kind)

    def _print_Amount(self, expr: Any) -> Element:
        digits, *unit = expr.parts
        if not unit:
            return self.tag("mn", digits)
        whole, point, rest = digits.partition(".")
        gap = self.tag("mspace", width="0" if unit[0].parts[0] == "%" else "0.25em")
        return self.tag("mrow", self.tag("mn", f"{int(whole):,}{point}{rest}"), gap, self.part(unit[0]))

    def _print_Add(self, expr: Any, order: Any = None) -> Element:
        level = Binding.SUM + 1
        signed = [("−", each.args[1]) if is_subtracted(each) else ("+", each) for each in expr.args]
        return self._joined(
            # A sum that comes last has nothing after it to swallow.
            (op, self.part(each, 0 if _is_sum(each) and position == len(signed) else level))
            for position, (op, each) in enumerate(signed, 1)
        )

    def _print_Mul(self, expr: Any) -> Element:
        if is_quotient(expr):
            above, below = expr.args[0], expr.args[1].base
            return self.tag("mfrac", self.part(above), self.part(below))
        return self._joined(("×", self.part(each, Binding.SIGN)) for each in expr.args)

    def _print_Abs(self, expr: Any, exp: Any = None) -> Element:
        return self._fenced("|", self.part(expr.args[0]), "|")

    def _print_Infix(self, expr: Any) -> Element:
        op, *operands = expr.parts
        # Few readers know that `and` binds before `or`.
        level = Binding.NOT if _BINDINGS[op] is Binding.OR else _BINDINGS[op] + 1
        return self._joined((op, self.part(each, level)) for each in operands)

    def _print_Prefix(self, expr: Any) -> Element:
        op, operand = expr.parts
        return self.tag(
            "mrow", self._sign(op, lspace="0", form="prefix"), self.part(operand, Binding.TIGHTEST)
        )

    def _print_Braced(self, expr: Any) -> Element:
        return self._fenced("{", self._listed(expr.args), "}")

    def _print_Cases(self, expr: Any) -> Element:
        *pairs, last = expr.args
        with self._lines_of(_CASE_LINE):
            values = [self.tag("mrow", self.part(value)) for value in (*pairs[1::2], last)]
        with self._lines_of(max(_SHORT_LINE, min(_CASE_LINE, _LINE - max(map(_width, values))))):
            conditions = [
                self._led("else if" if position else "if", self.part(condition, 1))
                for position, condition in enumerate(pairs[::2])
            ]
        rows = zip(values, (*conditions, self._led("else")), strict=True)
        return self.tag("mrow", self.tag("mo", "{", stretchy="true"), self._table(rows, "cases"))

    def _print_Raised(self, expr: Any) -> Element:
        value, exponent = expr.args
        is_compound = isinstance(value, Raised) or (isinstance(value, Amount) and len(value.args) > 1)
        bare = _level(value) == Binding.TIGHTEST and not is_quotient(value) and not is_compound
        base = self.part(value) if bare else self._fenced("(", self.part(value), ")")
        return self.tag("msup", base, self.part(exponent))

    def _print_Subscripted(self, expr: Any) -> Element:
        value, *keys = expr.args
        is_compound = isinstance(value, Amount | Raised)
        bare = _level(value) == Binding.TIGHTEST and not is_quotient(value) and not is_compound
        base = self.part(value) if bare else self._fenced("(", self.part(value), ")")
        with self._lines_of(2 * _LINE):
            return self.tag("msub", base, self._listed(keys))

    def _print_Applied(self, expr: Any) -> Element:
        function, arguments, over, where, by = expr.args
        is_sum = _is_sum(expr)
        word, referent = function.parts
        if is_sum:
            name = self.tag("mo", "∑", largeop="true", movablelimits="false")
        elif referent:
            name = self.part(function)
        else:
            name = self.tag("mi", self._linked(word, link_to_note(word)), mathvariant="normal")
        if over:
            with self._lines_of(_SHORT_LINE):
                led = (("where", where), ("by", by))
                clauses = [self._listed(over), *(self._led(word, self._listed(it)) for word, it in led if it)]
            rows = (self.tag("mtr", self.tag("mtd", clause)) for clause in clauses)
            name = self.tag("munder", name, self.tag("mtable", *rows, class_="clauses"))
        if is_sum and len(arguments) == 1:
            gap = self.tag("mspace", width="0.2em")
            return self.tag("mrow", name, gap, self.part(arguments[0], Binding.TIGHTEST))
        if not arguments:
            return name
        return self.tag("mrow", name, self._fenced("(", self._listed(arguments), ")"))
