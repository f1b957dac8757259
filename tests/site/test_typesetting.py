from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from batas.language.parser import parse
from batas.language.source import Text
from batas.language.tree import Node
from batas.operations import OPERATIONS
from batas.operations.base import Notation
from batas.reports.site.mathml import typeset
from batas.reports.site.symbolic import expression


def drawn(formula):
    node = formula if isinstance(formula, Node) else parse(Text.loose(formula, "test"))
    return ElementTree.fromstring(typeset(expression(node, lambda use, name: ""), lambda referent: {}))


def read(element):
    """The MathML on one line, as someone would read it aloud."""
    parts = [text for text in map(read, element) if text]
    if element.get("class") in ("cases", "clauses"):
        return "; ".join(parts)
    forms = {"mfrac": "[ {} ] / [ {} ]", "msub": "{} _[ {} ]", "munder": "{} under[ {} ]"}
    forms["msup"] = "{} ^[ {} ]"
    if element.tag in forms:
        return f"⟦ {forms[element.tag].format(*parts)} ⟧"
    return " ".join(parts) or element.text or ""


def said(formula):
    return read(drawn(formula)).replace("⟦ ", "").replace(" ⟧", "")


READINGS = {
    "z + a - a": "z + a − a",
    "z * 1 * a * 0": "z × 1 × a × 0",
    "a - (b - c)": "a − ( b − c )",
    "a + -b": "a + − b",
    "-(a * b)": "− ( a × b )",
    "(a + b) * c": "( a + b ) × c",
    "a * b / c": "[ a × b ] / [ c ]",
    "a / b * c": "[ a ] / [ b ] × c",
    "(1 + a) ^ (b / c) * d": "( 1 + a ) ^[ [ b ] / [ c ] ] × d",
    "(a ^ b) ^ c - (-a) ^ 2 / (2 kg) ^ 2": "( a ^[ b ] ) ^[ c ] − [ ( − a ) ^[ 2 ] ] / [ ( 2 kg ) ^[ 2 ] ]",
    "a / a": "[ a ] / [ a ]",
    "2 / 4": "[ 2 ] / [ 4 ]",
    "0.10 + (1250.50 kg/m) + 5%": "0.10 + 1,250.50 kg/m + 5 %",
    "z and a and z": "z and a and z",
    "a or b and c": "a or ( b and c )",
    "(a or b) and not c": "( a or b ) and not c",
    "not a = b": "not ( a = b )",
    "(a < b) <> (c >= 2026-06-25 03:15)": "( a < b ) ≠ ( c ≥ 2026-06-25 03:15 )",
    "a <= b or a > c": "a ≤ b or a > c",
    "(a otherwise b otherwise unknown) + c": "( a otherwise b otherwise unknown ) + c",
    'a in ["x", "y"]': "a ∈ { “x” , “y” }",
    'a & "<b>&amp;"': "a & “<b>&amp;”",
    "abs(a - b)": "| a − b |",
    "if true then 1 else if b then 1 else 3": "{ 1 if true; 1 else if b; 3 else",
    "2 * (if a then b else c)": "2 × ( { b if a; c else )",
    "t.x[i = j + 1, k]": "t.x _[ i = j + 1 , k ]",
    "(a / b)[i = j]": "( [ a ] / [ b ] ) _[ i = j ]",
    "sum(a * b over i, j where c > 0 by k = t.k)": "∑ under[ i , j; where c > 0; by k = t.k ] ( a × b )",
    "sum(a over i) * b": "( ∑ under[ i ] a ) × b",
    "sum(a over i) + b": "( ∑ under[ i ] a ) + b",
    "count(over i)": "count under[ i ]",
    "shared(a, b over i where c)": "shared under[ i; where c ] ( a , b )",
    "pi + E + I + alpha_1": "pi + E + I + alpha_1",
}


@pytest.mark.parametrize(("formula", "reading"), READINGS.items())
def test_it_says_what_was_written(formula, reading):
    assert said(formula) == reading


def test_those_cases_cover_every_operator():
    used = {node.op for formula in READINGS for node in parse(Text.loose(formula, "test")).walk()}
    written = [each for each in OPERATIONS.values() if each.notation not in (Notation.WORD, Notation.NAME)]
    assert {each.name for each in written if not each.is_function} <= used


FUNCTIONS = {key: operation for key, operation in OPERATIONS.items() if operation.is_function}


@pytest.mark.parametrize(("name", "has_over"), FUNCTIONS)
def test_every_function_keeps_its_arguments_and_clauses(name, has_over):
    arguments = [f"x{number}" for number in range(max(1, FUNCTIONS[name, has_over].counts[0]))]
    words = said(f"{name}({', '.join(arguments)}{' over i where c by k' * has_over})").split()
    assert words[0] == {"sum": "∑", "abs": "|"}.get(name, name)
    assert [word for word in words if word.startswith("x")] == arguments
    assert ("under[ i; where c; by k ]" in " ".join(words)) == has_over


def test_an_unknown_operation_is_a_call():
    pair = parse(Text.loose("b + a", "test"))
    assert said(Node("novel", pair.span, pair.args)) == "novel ( b , a )"


def test_a_long_formula_is_stacked_in_order():
    names = [f"quite_a_long_name_{number}" for number in range(12, 0, -1)]
    formula = f"if {' and '.join(names)} then 1 else 2"
    assert len(drawn(formula).findall(".//mtable[@class='lines']/mtr")) > 2
    assert said(formula) == f"{{ 1 if {' and '.join(names)}; 2 else"


VALUES = {
    "a": Fraction(2),
    "b": Fraction(-7, 3),
    "c": Fraction(11),
    "some_long_name_that_fills_a_line": Fraction(5, 13),
}
ARITHMETIC = st.recursive(
    st.sampled_from(list(VALUES)),
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*/"), inner).map(" ".join)
        | inner.map("({})".format)
        | inner.map("-{}".format)
    ),
    max_leaves=12,
)


def value(text):
    try:
        return eval(text, {}, VALUES)
    except ZeroDivisionError:
        return None


@settings(max_examples=150)
@given(ARITHMETIC)
def test_arithmetic_read_off_the_page_has_the_formulas_value(formula):
    as_python = read(drawn(formula)).translate(str.maketrans("−×[]⟦⟧", "-*()()"))
    assert value(as_python) == value(formula)
