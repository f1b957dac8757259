import itertools
import random
from fractions import Fraction

import pytest

from batas.columns.column import NoValue
from batas.comparing.solving import Question
from batas.comparing.translation import Translation
from batas.comparing.trials import plain_outcome
from batas.rulebook.arguments import loose
from two_versions import book, outcome, repeated, versions

ROUNDINGS = ("round", "round_even", "round_down", "round_up", "floor", "ceiling")
NUMBERS = [Fraction(each) for each in ("-5/2", "-1", "0", "1/2", "3/2")]
FORMS = [
    *(f"a {sign} c" for sign in ("+", "-", "*", "/", "otherwise", "=", "<>", "<", "<=", ">", ">=")),
    *(f"{name}(a, c)" for name in ("min", "max", *ROUNDINGS)),
    *(f"{name}(a, 1)" for name in ROUNDINGS),
    *("-a", "abs(a)", "sign(a)", "given(a)", "not a > 0", "a > 0 and c > 0", "a > 0 or c > 0"),
    *(
        "a in [c, 0]",
        "if a > 0 then c else 1",
        'if a > 0 then unknown else if c > 0 then 1 else refuse("No.")',
    ),
    *(
        "2024-02-28 + a * 2 days",
        "2024-02-28 - a * 1 day",
        "2024-02 + a * 1 month",
        "2024-02 + a * 9000 years",
    ),
    *(
        "2024-02-28 03:00 + a * 1 s",
        "(2024-02-28 + a * 2 days) - 2024-01-01",
        "round(2024-02-28 03:40, a * 1 h)",
    ),
]


@pytest.fixture(scope="module")
def side():
    history = book(*versions("a", "a"))._library.history("toy")
    return history, history.periods[0]


@pytest.mark.parametrize("formula", FORMS)
def test_a_symbolic_form_gives_what_the_evaluator_gives(side, formula):
    node = side[1].scope.formula(loose(formula))
    translation = Translation(lambda _: None)
    names = {each.value[1]: each for each in node.walk() if each.op == "column"}
    # A column cannot fail, but a rule can, and `named` treats each of these as one.
    translation.free = lambda each, worst: translation.named(each)
    found, wrong = translation.value(node), []

    def differs(value, expected):
        if isinstance(expected, NoValue):
            return translation.differ(
                value, translation.blank(node.type.kind if value is found else None, expected)
            )
        return translation.differ(value, translation.derived(translation.constant(expected)))

    for values in itertools.product([*NUMBERS, *NoValue], repeat=len(names)):
        given = dict(zip(names, values, strict=True))
        expected = plain_outcome(
            side, node, lambda each, given=given: given[each.value[1]] if each.table else None
        )
        case = differs(found, expected)
        for name, each in names.items():
            case &= ~differs(translation.value(each), given[name])
        wrong.append(case)
    assert Question(translation.any_of(wrong)).can_hold() is False


def number(dice, depth):
    if not depth:
        return dice.choice(["a", "a", "c", "c", "0", "1"])
    x, y, z, w = (number(dice, dice.randrange(depth)) for _ in range(4))
    tests = [f"{x} > {y}", f"{x} = {y}", f"given({x})", f"{x} < 1 or {y} >= 0", f"{x} <> 0 and {y} < 0"]
    forms = [f"({x} {sign} {y})" for sign in ("+", "-", "*", "/", "otherwise")]
    forms += [f"max({x}, {y})", f"abs({x})", f"{dice.choice(ROUNDINGS)}({x}, {y})"]
    return dice.choice([*forms, f"(if {dice.choice(tests)} then {z} else {w})"])


@pytest.mark.slow
def test_the_evaluator_agrees_with_every_proof_and_every_example():
    dice = random.Random(5)
    cells = ["-2", "0", "1/2", "1", "unknown", None]
    grid = [
        {name: cell for name, cell in zip("ac", row, strict=True) if cell}
        for row in itertools.product(cells, repeat=2)
    ]
    outcomes = {}
    for text in sorted({number(dice, dice.choice([1, 2])) for _ in range(70)}):
        one = book(*versions(text, text))
        outcomes[text] = [outcome(one, values, "2020-06-01") for values in grid]
    # The pairs most likely to fool a proof are those that differ in few places.
    near = sorted(
        (sum(left != right for left, right in zip(outcomes[old], outcomes[new], strict=True)), old, new)
        for old, new in itertools.combinations(outcomes, 2)
    )
    kinds = []
    for unlike, old, new in [each for each in near if not each[0]][:20] + [each for each in near if each[0]][
        :30
    ]:
        both = book(*versions(old, new))
        [found] = both.diff("toy", "first", "second").changes
        kinds.append(found.kind)
        if found.kind == "same":
            assert not unlike, (old, new)
        if found.kind == "changed":
            was, now = repeated(both, found.example)
            assert was != now, (old, new)
    assert min(kinds.count("same"), kinds.count("changed")) >= 10
