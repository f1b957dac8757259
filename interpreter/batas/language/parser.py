"""From the text of a formula to its tree."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from batas.diagnostics import RuleError
from batas.language.habits import syntax_advice
from batas.language.source import Span, Text
from batas.language.times import read_moment
from batas.language.tree import MOST_DEPTH, Node
from batas.language.types import Kind, Type

if TYPE_CHECKING:
    from lark import Lark, Token, Tree

MOST_CHARACTERS = 10_000
MOST_DIGITS = 40
KEYWORDS = frozenset({"if", "then", "else", "otherwise", "or", "and", "not", "in", "over", "where", "by"})

_SIGNS = {"−": "-", "×": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "<>", "!=": "<>"}
_OPERATORS = {"choice": "if", "either": "or", "both": "and", "negate": "not", "member": "in"}
_CLOSERS = {"THEN": "then", "ELSE": "else", "RPAR": ")", "RSQB": "]"}


@cache
def _parser() -> "Lark":
    from lark import Lark

    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", propagate_positions=True)


def parse(source: Text) -> Node:
    return _parse(source, id(source))


# Every period parses the formulas that it inherits. Equal texts in two places are still two trees.
@lru_cache(maxsize=4096)
def _parse(source: Text, identity: int) -> Node:
    from lark import UnexpectedInput

    if len(source) > MOST_CHARACTERS:
        message = f"This formula is longer than the limit of {MOST_CHARACTERS:,} characters."
        raise RuleError.of("limit", message, source.place, remedy="Split it into several rules.")
    unquoted = re.sub(r'"[^"]*"', lambda text: " " * len(text[0]), source)
    if grouped := re.search(r"(?<![\w.])\d+,\d[\d,.]*", unquoted):
        raise RuleError.of(
            "syntax",
            f"`{grouped[0]}` could be one number or two.",
            source.place_of(*grouped.span()),
            remedy="Write a number without commas, with a point for decimals. Between values, add a space.",
        )
    try:
        return _build(_parser().parse(str(source)), source, 0)
    except UnexpectedInput as error:
        raise _syntax_error(error, source) from None


def parse_message(source: Text) -> Node:
    """Text with formulas in braces."""
    parts = []
    for found in re.finditer(r"\{([^{}]+)\}|[^{]+|\{", source):
        if found[1]:
            parts.append(parse(source.part(*found.span(1))))
        else:
            parts.append(text_literal(found[0], Span(source, *found.span())))
    return Node("message", Span.whole(source), tuple(parts))


def text_literal(value: str, span: Span) -> Node:
    return Node("literal", span, value=str(value), type=Type(Kind.TEXT, choices=(str(value),)))


def _syntax_error(error: Any, source: Text) -> RuleError:
    start = error.pos_in_stream or 0
    advice = syntax_advice(source, start)
    if hasattr(error, "char"):
        remedy = 'Put text in straight double quotes, as in "abc".' if error.char in "'\"“”‘" else ""  # noqa: RUF001
        return RuleError.of(
            "syntax",
            f"`{error.char}` has no meaning in a formula.",
            source.place_of(start, start + 1),
            remedy=remedy or advice or "Remove it. The operators are + - * / ^ & = <> < <= > >=.",
        )
    accepts = error.accepts or error.expected
    awaited = [f"`{word}`" for terminal, word in _CLOSERS.items() if terminal in accepts]
    if "NAME" in accepts:
        remedy = "A value belongs here. Put brackets around an `if` that is part of a larger formula."
    else:
        remedy = f"Add {' or '.join([*awaited, 'an operator'])} here."
    if error.token.type == "$END":
        place = source.place_of(len(source), len(source))
        return RuleError.of("syntax", "The formula stops too soon.", place, remedy=remedy)
    place = source.place_of(start, start + len(error.token))
    return RuleError.of("syntax", f"`{error.token}` is out of place.", place, remedy=advice or remedy)


def _build(tree: "Tree[Any]", source: Text, depth: int) -> Node:
    span = Span(source, tree.meta.start_pos, tree.meta.end_pos)
    if depth > MOST_DEPTH:
        message = f"This formula is nested past the limit of {MOST_DEPTH} levels."
        raise RuleError.of("limit", message, span.place, remedy="Split it into several rules.")
    parts: list[Any] = tree.children

    def built(items: list[Any]) -> tuple[Node, ...]:
        return tuple(_build(item, source, depth + 1) for item in items if not isinstance(item, str))

    def selectors(found: "Tree[Any]") -> tuple[tuple[str, Node], ...]:
        # With no `=`, the index is left for the checker to infer from the name.
        triples: list[Any] = [selector.children for selector in found.children]
        return tuple(
            (str(name), built([key])[0]) if key else ("", _name(name, source)) for name, _, key in triples
        )

    match tree.data:
        case "quantity":
            return _quantity(parts[0], span)
        case "moment":
            return _moment(parts[0], span)
        case "text":
            return text_literal(parts[0][1:-1], span)
        case "name":
            return _name(parts[0], source)
        case "bracketed":
            return replace(built(parts)[0], span=span)
        case "binary":
            return Node(_SIGNS.get(parts[1], str(parts[1])), span, built(parts))
        case "items":
            return Node("list", span, built(parts[0].children))
        case "at":
            return Node("at", span, built(parts[:1]), by=selectors(parts[1]))
        case "call":
            name, arguments, over, where, by = parts
            return Node(
                "call",
                span,
                built(arguments.children),
                str(name),
                over=tuple(map(str, over.children)) if over else (),
                where=built(where.children)[0] if where else None,
                by=selectors(by.children[0]) if by else (),
            )
    return Node(_OPERATORS.get(tree.data, str(tree.data)), span, built(parts))


def _name(token: "Token", source: Text) -> Node:
    return Node("name", Span(source, token.start_pos or 0, token.end_pos or 0), value=str(token))


def _quantity(token: str, span: Span) -> Node:
    _, digits, unit = re.split(r"([\d.]+)", token, maxsplit=1)
    if len(digits.replace(".", "")) > MOST_DIGITS:
        message = f"This number is longer than the limit of {MOST_DIGITS} digits."
        raise RuleError.of("limit", message, span.place, remedy="Write it as a fraction, or shorten it.")
    return Node("quantity", span, value=(Fraction(digits), unit.strip()))


def _moment(token: str, span: Span) -> Node:
    try:
        kind, count = read_moment(token)
    except ValueError:
        if "-" not in token:
            remedy = "Write it from 00:00 to 24:00."
            message = f"`{token}` is not a time of day."
            raise RuleError.of("syntax", message, span.place, remedy=remedy) from None
        remedy = "Write a date as 2026-06-25. To subtract, put spaces around the minus sign."
        raise RuleError.of(
            "syntax", f"`{token}` is not in the calendar.", span.place, remedy=remedy
        ) from None
    return Node("literal", span, value=count, type=Type(kind))
