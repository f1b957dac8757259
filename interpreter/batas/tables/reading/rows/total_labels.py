"""How far a name reads as the label of a total, in English or Filipino."""

import re
from enum import IntEnum
from functools import lru_cache


class Wording(IntEnum):
    NAME = 0
    # `All buyers`: it may as well mean that the row applies to each.
    HINT = 1
    # `Total Logistics`, `Total North`: as likely a party as a total.
    LOOSE = 2
    # `Total`, `North total`: a total, unless the figures say otherwise.
    LIKELY = 3
    # `Subtotal North`, `Grand total`: nobody is called that.
    SURE = 4


# Quick on a long column, and true of every text whose wording is more than NAME.
MAY_BE_LABEL = (
    r"(?i)tot|ttl|sum|kabu|lahat|average|avg|forward|balance|[bc]/f"
    r"|^[^a-z]*(?:t o t|s u b|g r a|all|over|comb|consol|aggr|of which|o/w|thereof|kung saan)"
)

_PART = re.compile(r"(?i)\W*(?:of which|o/w|thereof|kung saan)\b")
_GRAND = re.compile(r"(?i)\W*(?:g(?:rand)?|overall|pangkalahatang)?\W*(?:t ?o ?t|kabu|sum)")
_FIRM = re.compile(
    r" (?:inc|incorporated|corp|corporation|co|company|ltd|limited|llc|plc|opc|cooperative|coop)\b"
)
_TOTAL = r"(?:totals?|kabuu?an)"
_SURE = re.compile(
    rf"""\bsub\ ?(?:{_TOTAL}|tot|ttl)\b | ^(?:overall\ )?(?:totals?|sum)\ (?:for|of|all)\b
       | ^(?:(?:grand|g|s|overall|suma?|pangkalahatang)\ ?{_TOTAL} | totals | kabuu?an
            | (?:weighted\ )?(?:average|avg))$""",
    re.VERBOSE,
)
_LIKELY = re.compile(rf"^sum$|\b{_TOTAL}$|\bgrand ?total")
_LOOSE = re.compile(rf"\b(?:{_TOTAL}|kabuu?ang)\b|^(?:tot|ttl|suma?)\b\D*$|^\D*\b(?:ttl|sum|average|avg)$")
_CARRIED = re.compile(
    r"^balance (?:from|fwd|to next)\b|\b(?:carried|brought) (?:forward|over)\b|\bforwarded$|\b[bc] f$"
)
_HINT = re.compile(
    r"all(?: [a-z]+s)?|over ?all|combined|consolidated|aggregate|lahat(?: ng .*)?|pangkalahatan"
)
_OF_ALL = re.compile(rf"(?:grand|g|overall|pangkalahatang)?(?:{_TOTAL}|sum)|(?:weighted)?(?:average|avg)")
_SET_OFF = re.compile(r"(?i)\W*(?:totals?|sum)\s*(?:[:=]|(?<=\s)\([^)]*\)\W*$|[-\u2013,]\s)")


@lru_cache(maxsize=4096)
def wording_of(text: str) -> Wording:
    words = re.findall(r"[^\W_]+", text[:200].casefold())
    phrase = ("" if all(len(word) == 1 for word in words) else " ").join(words)
    is_firm = bool(_FIRM.search(phrase)) and not phrase.endswith("total")
    if is_part(text):
        return Wording.SURE
    if _SURE.search(phrase) or re.fullmatch(r"(?i)total\s*[:=]", text):
        return Wording.LOOSE if is_firm else Wording.SURE
    if _LIKELY.search(phrase) or _SET_OFF.match(text):
        return Wording.LOOSE if is_firm else Wording.LIKELY
    if (_LOOSE.search(phrase) or _CARRIED.search(phrase)) and not is_firm:
        return Wording.LOOSE
    return Wording.HINT if _HINT.fullmatch(phrase) else Wording.NAME


def is_part(text: str) -> bool:
    """Whether its figure is already in the row above."""
    return bool(_PART.match(text))


def is_grand_total(text: str) -> bool:
    return bool(_GRAND.match(text)) and wording_of(text) >= Wording.LIKELY


def may_be_subtotal(text: str) -> bool:
    """Of a row that is left out: whether its label could be that of a group, and not of the whole table."""
    return not (is_part(text) or _OF_ALL.fullmatch(re.sub(r"[\W_]", "", text.casefold())))


def is_subtotal(text: str) -> bool:
    """Such a label marks a total in any column, even one of remarks."""
    return bool(re.match(r"(?i)\W*(?:sub|grand)\W?total", text)) and wording_of(text) is Wording.SURE
