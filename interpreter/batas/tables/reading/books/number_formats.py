"""What a spreadsheet's number format says about a number, apart from how it looks.

The codes are those of ECMA-376, part 1, 18.8.30 and 18.8.31.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from batas.rulebook.shapes import DateOrder

# Formats that a workbook gives only by number. The others show a plain number, or the local currency.
BUILT_IN_FORMATS = {
    **dict.fromkeys((9, 10, 67, 68), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)), "d"),
    22: "d h:mm",
}

_TOKEN = re.compile(r'(?is)"[^"]*"?|[\\_*].|\[[^\]]*\]|general|e[+-]|.')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)\]")
_COLOUR = re.compile(r"(?i)\[(?:red|blue|green|magenta|cyan|yellow|white|color ?\d+)\]")
_CALENDAR = re.compile(r"(?i)[ymdhs]|\[(?:h+|m+|s+)\]")
_COMPARISONS: dict[str, Callable[[Any, float], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "general", "@")
_SIGNS = "-−–—()+<>▲▼↑↓"
_Condition = tuple[str, float] | None
_USUAL_CONDITIONS: list[list[_Condition]] = [[None], [(">=", 0), None], [(">", 0), ("<", 0), None]]


@dataclass(frozen=True)
class FormatSection:
    """How a format shows some of the numbers, such as the negative ones."""

    # The whole format, for messages.
    code: str
    condition: _Condition
    # If it is only for negative numbers, the spreadsheet adds no minus sign of its own.
    for_negatives: bool
    is_date: bool
    # How many powers of ten the number shown is above the one held: 2 for `%`, -3 for a comma at the end.
    percent_power: int
    comma_power: int
    # All the text around the digits but signs, as in `per kg`.
    words: str
    has_digits: bool
    has_minus: bool
    has_colour: bool
    # Digits' places and the text among them, if it shows a whole number as a code such as `M-007`.
    mask: tuple[str, ...]

    def takes(self, numbers: Any) -> Any:
        """Which of a series of numbers meet the condition."""
        sign, bound = self.condition or (">=", float("-inf"))
        return _COMPARISONS[sign](numbers, bound)

    def masked(self, digits: str) -> str:
        first = next(at for at, token in enumerate(self.mask) if token in _DIGITS)
        shown = []
        for at, token in reversed(list(enumerate(self.mask))):
            if token in _DIGITS:
                taken = digits if at == first else digits[-1:]
                digits = digits.removesuffix(taken)
                shown.append(taken or "0" * (token == "0"))
            else:
                shown.append(_literal(token))
        return "".join(reversed(shown)).strip()


@lru_cache(maxsize=1024)
def sections_of(code: str) -> tuple[FormatSection, ...]:
    """A number is shown by the first that takes it."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "general"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token.lower() if token.lower() == "general" else token)
    # The section for text comes last.
    parts = parts[:-1] if len(parts) > 1 and "@" in parts[-1] else parts[:3]
    usual = _USUAL_CONDITIONS[min(len(parts), 3) - 1]
    sections: list[FormatSection] = []
    for tokens, condition in zip(parts, usual, strict=False):
        for stated in filter(None, map(_CONDITION.fullmatch, tokens)):
            condition = stated[1], float(stated[2])
        follows_positives = len(sections) == 1 and sections[0].condition == (">=", 0)
        is_below_zero = condition is not None and condition[0] in ("<", "<=") and condition[1] <= 0
        sections.append(_section(code, tokens, condition, follows_positives or is_below_zero))
    return tuple(sections)


def order_in(code: str) -> DateOrder | None:
    """Of a format that shows a date in digits, with the year last. With `$-F800` it is the reader's own."""
    found = re.match(r"(?i)(?:(dd?)\W+mm?|mm?\W+dd?)\W+yy", re.sub(r"\[[^]]*]", "", code))
    if not found or re.search("(?i)-F800|sysdate", code):
        return None
    return "day-first" if found[1] else "month-first"


def _section(code: str, tokens: list[str], condition: _Condition, for_negatives: bool) -> FormatSection:
    # One letter for each token, so that the shape can be searched.
    shape = "".join(
        "0" if token in _DIGITS else token if token in (".", ",", "%", "/") else "x" for token in tokens
    )
    shape = re.sub(r"(?<=0)/(?=0)|(?<=0),+(?=0)", lambda found: "_" * len(found[0]), shape)
    scaling = re.search(r"0\.?(,+)", shape)
    marks = {at for at, sign in enumerate(shape) if sign in "0_%"}
    marks.update(at for found in re.finditer(r"[0.,]*0[0.,]*", shape) for at in range(*found.span()))
    text = "".join(" " if at in marks else _literal(token) for at, token in enumerate(tokens))
    words = " ".join(text.translate(dict.fromkeys(map(ord, _SIGNS), " ")).split())
    is_plain = re.search(r"[_%]|0[.,]|[.,]0", shape) or any(token[:2] in ("E+", "E-") for token in tokens)
    is_code = "0" in shape and not is_plain and (tokens.count("0") > 1 or text.strip())
    return FormatSection(
        code,
        condition,
        for_negatives,
        is_date=any(map(_CALENDAR.fullmatch, tokens[: (shape + "0").index("0")])) and "#" not in tokens,
        percent_power=2 * ("%" in shape),
        comma_power=-3 * len(scaling[1]) if scaling else 0,
        words=words,
        has_digits="0" in shape,
        has_minus=_has_minus("".join(_literal(token) if token not in _DIGITS else "0" for token in tokens)),
        has_colour=any(map(_COLOUR.fullmatch, tokens)),
        mask=tuple(tokens) if is_code else (),
    )


def _has_minus(shown: str) -> bool:
    """Brackets count only around the digits, and a dash only if it does not join words or digits."""
    return bool(re.search(r"\(.*0.*\)|<.*0.*>|(?<![^\W_])[-−–▼↓]|[-−–](?![^\W_])", shown))


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*" or token.lower() in ("e+", "e-"):
        return ""
    return token.strip('"') if token[0] == '"' else token[-1]
