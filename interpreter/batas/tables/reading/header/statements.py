"""What a header, a title or a note says about figures: their unit and scale, and how times are stamped."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from batas.language.units import BUILT_IN, Unit, Units
from batas.rulebook.shapes import DateOrder, End

# A footnote's mark, which is no digit.
RAISED = re.compile("[\u2070\u00b9\u00b2\u00b3\u2074-\u2079]")

_MOST_CHARACTERS = 500
_FILIPINO = {
    r"libu-libong|libo(?:-libo)?(?:ng)?": "thousand",
    r"milyon(?:g|-milyong)?": "million",
    r"bilyon(?:g)?": "billion",
    r"(?:na)?sa(?= \w*(?:thousand|illion))|nasa": "in",
    r"bawat|kada": "per",
    r"(?:simula|umpisa) ng (?:oras|interval)": "start of the hour",
    r"halaga": "amounts",
    r"ang|mga|ay|lahat ng": "",
}
_FILIPINO_WORDS = re.compile("(?i)" + "|".join(rf"\b({words})\b" for words in _FILIPINO))
_RATE_OF = re.compile(
    r"(?i)(^\W*(?:\w[/)] )?|\b(?:price|rate|cost|charge|tariff)s?\s+(?:is|are)\s+)(?=per\s)"
)
_ZONE = re.compile(r"\b(?:UTC|GMT)(?![a-z])(?:\s*[+-]\s*\d\d?(?::?\d\d)?)?", re.IGNORECASE)
# Their offsets vary with the season or the country.
_NAMED_ZONE = re.compile(r"\b(?:A?[ECMW][SD]T|PDT|[CEW]ES?T|[BIJK]ST)\b")
_STEP = r"(?:interval|hour|hr|period|time|timestamp|stamp)s?"
_EDGE = r"(?:start(?:s|ing)?|begin(?:s|ning)?|commencing|end(?:s|ing|ed)?)"
# "Period ending 25 June" dates a report, and says nothing of its stamps.
_DATED = r"\W*(?:(?:on|at|from)\s+)?(?:\d|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W+\d)"
_STAMPS = re.compile(
    rf"""(?: \b{_STEP}[\s(\[-]*{_EDGE} | \b{_EDGE}[\s-]*(?:of\s+)?(?:(?:the|each|an|its)\s+)?{_STEP}
           | \b{_EDGE}\s+of\s+(?:the|each|an?|its)\s+(?:[\w-]+\s+){{1,2}}(?:interval|hour)s?
           | \bstamp(?:s|ed)?\s+(?:at|by|with)\s+(?:the|its|their)\s+{_EDGE} | ^\W*{_EDGE}(?=\W*$) )
        \b(?!{_DATED})""",
    re.IGNORECASE | re.VERBOSE,
)
_SCALE = re.compile(
    r"""(?<![\d.,])(?<!\d\s) (?: \b(?P<word>thousand|million|billion)s?\b
                               | (?:'|(?<![\d:.,/-]))(?P<zeros>000(?:[,']?000)*)(?:'?s)?\b(?![.,:]\d) )
      | (?:\bx|\bin|[*\u00d7]|^)\s*1(?P<times>(?:,?000)+)(?:'?s)?\b(?![.,]\d)""",
    re.IGNORECASE | re.VERBOSE,
)
_POWERS = {"thousand": 3, "million": 6, "billion": 9}
# These are scales only next to a unit.
_SHORT_POWERS = {"k": 3, "m": 6, "mm": 6, "mn": 6, "mil": 6, "b": 9, "bn": 9}
_TERM = r"[^\s\d()\[\],;:=/*'\"&-]+"
_TERMS = re.compile(
    rf"(?P<amount>\d\s?-?)?(?P<terms>{_TERM}(?:(?:\s*[/*]\s*|\s+per\s+){_TERM}(?:-{_TERM})?)*)", re.IGNORECASE
)
# Whatever follows these words is meant as a unit.
_MEANT_AS_UNIT = re.compile(
    r"(?:(?i:(?:^\W*|\b(?:amount|figure|value)s?\s(?:are\s)?(?:\w+ed\s)?)in\s)([^\W\d]+|\$))\W*$"
)
_DATE_ORDER = re.compile(
    r"\b(?<![-/.])(?:(dd?[-/.]mm?|mm?[-/.]dd?)[-/.]yy|(day[-/]month|month[-/]day)[-/]year"
    r"|(day|month)[- ]first)"
)
_FILLER = re.compile(
    r"all|a|an|the|are|is|in|of|as|at|and|notes?|nb|units?|uom|figures?|values?|numbers?|data|below|above"
    r"|expressed|stated|shown|given|reported|times?|timestamps?|stamps?|zone|timezone|marks?|each"
)


@dataclass(frozen=True)
class Statement:
    """It is false if the text says nothing about figures."""

    text: str = ""
    units: tuple[Unit, ...] = ()
    # What each figure is to be multiplied by.
    scale: int = 1
    # Such as `UTC+8`.
    zone: str = ""
    stamps: End | None = None
    # What looks like a unit, scale or zone and cannot be obeyed, such as `cents/kg`.
    unknown: tuple[str, ...] = ()
    # The words that say none of this, in lower case and without such as "all" and "in".
    rest: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.units or self.scale != 1 or self.zone or self.stamps or self.unknown)

    @property
    def is_bare(self) -> bool:
        """Whether the text says nothing else, and all of it is understood."""
        return bool(self) and not self.rest and not self.unknown


def unit_spelt(text: str, units: Units) -> Unit | None:
    """The unit that a data file writes as `text`, in any case that leaves no doubt."""
    names = {**units.spellings, **{name: name for name in units.named}}
    text = re.sub(r"^in\s+", "", re.sub(r"\s+per\s+", "/", text.strip(), flags=re.IGNORECASE))
    terms = re.split(r"\s*([*/])\s*", text)
    for index, term in list(enumerate(terms))[::2]:
        alike = {name for spelling, name in names.items() if spelling.casefold() == term.casefold()}
        if term not in names and len(alike) != 1:
            return None
        terms[index] = names[term] if term in names else alike.pop()
    return units.parse("".join(terms))


def stated(text: str, units: Units) -> Statement:
    """An amount, as in "a 50 kg sack" or "5 million", states nothing."""
    text = " ".join(text[:_MOST_CHARACTERS].split())
    left = unicodedata.normalize("NFKC", RAISED.sub("", text))
    left = _in_single_words(left.translate({0x2018: "'", 0x2019: "'", 0x2212: "-", 0x5F: " "}), units)
    zones, left = _taken(_ZONE, left)
    named_zones, left = _taken(_NAMED_ZONE, left)
    edges, left = _taken(_STAMPS, left)
    scales, left = _taken(_SCALE, left)
    found, unknown, powers, rest = _units_in(left, units)
    powers |= {_POWERS.get((each["word"] or "").lower()) or each[0].count("0") for each in scales}
    ends: set[End] = {"start" if re.search("(?i)start|begin|comm", each[0]) else "end" for each in edges}
    offsets = {each[0].upper().replace(" ", "") for each in zones}
    # A text that names two scales or zones does not say which figure has which.
    unknown += [each[0] for each in named_zones] + [text] * (len(powers) > 1 or len(offsets) > 1)
    if not (found or unknown or powers or offsets or ends) and (meant := _MEANT_AS_UNIT.search(text)):
        unknown.append(meant[1])
    return Statement(
        text,
        tuple(dict.fromkeys(found)),
        10 ** powers.pop() if len(powers) == 1 else 1,
        offsets.pop() if len(offsets) == 1 else "",
        ends.pop() if len(ends) == 1 else None,
        tuple(unknown),
        tuple(word for word in rest if not _FILLER.fullmatch(word)),
    )


def order_stated(text: str) -> DateOrder | None:
    """By a hint such as `dd/mm/yyyy`, unless there are hints of both orders."""
    hints = {"".join(found)[0] for found in _DATE_ORDER.findall(text.lower())}
    return None if len(hints) != 1 else "day-first" if hints == {"d"} else "month-first"


def with_numerator(text: str, units: Iterable[Unit]) -> str:
    """Beside a column of rates, `per kg` speaks of that column, and not of one in `kg`."""
    tops = [unit.name.partition("/")[0] for unit in units if "/" in unit.name]
    return _RATE_OF.sub(lambda found: f"{found[1]}{tops[0]} ", text) if tops else text


def _in_single_words(text: str, units: Units) -> str:
    """In English, and with each unit whose spelling has several words as one word."""
    text = _FILIPINO_WORDS.sub(lambda found: list(_FILIPINO.values())[(found.lastindex or 1) - 1], text)
    if pattern := _of_several_words(tuple(units.spellings)):
        text = pattern.sub(lambda found: re.sub(r"[\s-]", "", found[0]), text)
    return text


@lru_cache(maxsize=16)
def _of_several_words(spellings: tuple[str, ...]) -> re.Pattern[str] | None:
    """A spelling such as `troyounce` also matches with a space or a hyphen inside it."""
    long = sorted((each for each in spellings if each.isalpha() and len(each) > 3), key=len, reverse=True)
    either = "|".join(f"{each[:2]}{'[ -]?'.join(each[1:])[1:]}" for each in long)
    return re.compile(rf"(?i)\b(?:{either})\b") if long else None


def _taken(pattern: re.Pattern[str], text: str) -> tuple[list[re.Match[str]], str]:
    return list(pattern.finditer(text)), pattern.sub(" ", text)


def _units_in(text: str, units: Units) -> tuple[list[Unit], list[str], set[int], list[str]]:
    """The units, what only looks like one, the powers of ten written short, and the other words."""
    matches = list(_TERMS.finditer(text))
    words = [match["terms"].strip(".") for match in matches]
    spelt = [unit_spelt(word.replace("-", "/"), units) if word else None for word in words]
    found, unknown, powers, rest = [], [], set(), re.findall(r"\d+", text)
    for at, (match, word, unit) in enumerate(zip(matches, words, spelt, strict=True)):
        # "Month" and "day" are mostly just words.
        is_word = word.isalpha() and word.lower() in BUILT_IN and len(words) > 1
        is_word &= not text[: match.start()].lower().endswith(("in ", "(", "["))
        is_amount = match["amount"] or re.match(r" ?\d", text[match.end() :])
        terms = re.split(r"(?i)\s*[/*]\s*|\s+per\s+", word)
        if unit and not is_word and not is_amount:
            found.append(unit)
        elif word.lower() in _SHORT_POWERS and any(spelt[max(at - 1, 0) : at + 2]) and not is_amount:
            powers.add(_SHORT_POWERS[word.lower()])
        elif not unit and not is_amount and any(_is_declared(term, units) for term in terms):
            unknown.append(word)
        else:
            rest += re.findall(r"\w+", word.lower())
    return found, unknown, powers, rest


def _is_declared(term: str, units: Units) -> bool:
    # A single letter proves nothing, as in N/A.
    return bool(len(term) > 1 and (unit := unit_spelt(term, units)) and unit.name not in BUILT_IN)
