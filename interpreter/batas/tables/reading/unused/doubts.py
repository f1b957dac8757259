"""Whether words that were not obeyed could bear on how a table's figures or times should be read."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from batas.diagnostics import listed
from batas.language.types import MOMENTS, Kind
from batas.language.units import BUILT_IN, Unit, Units
from batas.tables.reading.header.headers import NUMERIC, Aside, BoundColumn, HeaderMatch, WantedTable
from batas.tables.reading.header.statements import Statement, stated, unit_spelt, with_numerator
from batas.tables.reading.values.time_spellings import offset_minutes

# What may change a figure, or whether it counts, and is never obeyed.
_OF_FIGURES = re.compile(
    r"""\b(?: mult(?:ipl\w*)? | (?<!power\ )(?<!load\ )(?<!capacity\ )factors? | ratios? | scal(?:e[ds]?|ing)
            | divi(?:ded?|sor) | constant | m\.?f | [cpv]t[r/] ?(?:[pv]t)? | exponent | signs? | polarity
            | dr(?!\.?\ \w{2}) | cr | debits? | credits?(?!\ coop)
            | negatives? | minus | deduct\w* | revers\w+
            | parenthes[ei]s | brackets | (?:del|rec)(?!\ [a-z]{3}) | direction
            | (?<!date\ )received(?!\ (?:by|on|from)|:)
            | (?:im|ex)port(?!ed\ (?:on|by|at|from)|\ proc|(?:ed)?\ ?:)\w*
            | refunds? | payable | receivable | cumulative | running | ytd | year.to.date
            | void\w* | cancel\w* | superseded | deleted | duplicate | disregard\w* | ignore | invalid
            | exclude | excluded | do\ not\ \w+ | not\ (?:included|counted|to\ be) | obsolete | replaced
            | zeroe?s | secondary\ (?:values?|readings?|side) | register\ read\w* | deferred | postponed
            | (?:over|under)[-\ ]?(?:recover|collect|pay|paid|charg|bill)\w*
            | withdrawn | rejected | kansela\w* | kinansela | huwag | bawas | ibawas )\b
      | \(\s*[-+]\s*\) | \+\s*/\s*- | ^\s*[-+]\s*[a-z]+\s*=""",
    re.IGNORECASE | re.VERBOSE,
)
_OF_SIZE = re.compile(
    r"""\b(?: hundreds? | tens | th?ous\w* | thsd | mill?ions? | mio | lakhs? | daan\w*
            | (?:per|in|(?<!\d\ )of)\ 10+ )\b
      | (?:\bx|[*\u00d7\u00f7])\s?\d+\b(?!\ [a-z]) | \b\d+\s?[x\u00d7](?!\s?\w) | \b10\s?\^ | \b1e\d | \b1\s?=
      | \bin\ [kmb]\W*$ | \([km]\)""",
    re.IGNORECASE | re.VERBOSE,
)
# As a header, of figures that may be meant in place of those that are read, or to multiply them.
_OF_RIVALS = re.compile(r"(?i)\b(?:adjusted|revised|corrected)\b|^[kx]$")
# Over or under a table, of figures that are another period's, not yet true, or on another basis.
_OF_OTHERS = re.compile(
    r"""\b(?: (?:previous|prior|preceding|last|next)(?=\ (?:billing|day|week|month|quarter|year|period))
            | budget | forecast | projected | estimate | unadjusted
            | (?:in|ex)clusive | (?:gross|net)\ of )""",
    re.IGNORECASE | re.VERBOSE,
)
_OF_STARTS = re.compile(
    r"(?i)\b(?:start\w*|begin\w*|beg|commenc\w*|opening)\b"
    r"(?!\W*(?:date|on\b|at \d|from|\d|[a-z]{3,9}\W+\d))"
    r"|\b(?:hb|boi)\b|\b(?:hour|interval|minutes) (?:after|following|that follows)"
    r"|\d:\d\d (?:means|covers|is for)"
)
_OF_TIMES = re.compile(r"(?i)\b(?:interval|hour|hr|time|stamp|period|reading|row|minute|hb|boi|oras)|\d:\d\d")
_OF_ZONES = re.compile(
    r"(?i)\b(?:zulu|greenwich|universal time|daylight|dst|time ?zone|(?:hours?|hrs?) (?:behind|ahead))\b"
)
_LOCAL = re.compile(r"(?i)\blocal\b")
# As a unit with a prefix is written, such as `kPa`.
_SYMBOL = re.compile(r"k[A-Z][A-Za-z]{0,3}|[MG][A-Z]+[a-z]{1,2}")
_SHORTEST_MISSPELT = 4
# Years and ids, which would make an amount of a unit beside them; initials; and the flag of an estimate.
_DISTRACTING = re.compile(r"\b(?:(?:19|20)\d\d\b|[A-Z]+-?[1-9]\d*\b|[A-Z]\.(?= [A-Z]))|^EST$")


def doubt_of(aside: Aside, binding: HeaderMatch, request: WantedTable) -> str:
    """How the table is read, if the words may say otherwise."""
    figures = [column for column in binding.columns if column.field.kind in NUMERIC]
    text = with_numerator(aside.text[:500], (column.field.unit for column in figures))
    words = " ".join(text.replace("_", " ").split())
    # A table of refunds may well be called so.
    own = " ".join([request.name, *(field.header for field in request.table.fields)]).lower()
    patterns = (_OF_FIGURES, _OF_OTHERS) if aside.scope in ("title", "sheet") else (_OF_FIGURES,)
    hints = (hint[0].lower().removesuffix("s") for each in patterns for hint in each.finditer(words))
    if (figures or aside.scope == "cell") and any(len(hint) < 4 or hint not in own for hint in hints):
        return _as_read(figures)
    if aside.scope == "column":
        return _as_read(figures) if figures and _OF_RIVALS.search(words) else ""
    said = stated(text if re.search("(?i)utc|gmt", text) else _DISTRACTING.sub("", text), request.units)
    if aside.scope == "cell":
        # "In service" names no unit.
        said = replace(said, unknown=tuple(each for each in said.unknown if each.lower() not in said.rest))
    if figures and _doubts_size(said, words, aside, figures, request.units):
        return _as_read(figures)
    return _against_times(said, words, binding, request)


def _as_read(figures: Sequence[BoundColumn]) -> str:
    each = dict.fromkeys(f"`{each.field.header}` in {each.unit.name or 'plain numbers'}" for each in figures)
    return "every row is read as it stands" + f": {listed(each)}" * bool(each)


def _doubts_size(
    said: Statement, words: str, aside: Aside, figures: Sequence[BoundColumn], known: Units
) -> bool:
    # Days, percentages and single letters are mostly just words, unless a column is in them.
    units = [
        unit
        for unit in said.units
        if (unit.name not in BUILT_IN and len(unit.name) > 1)
        or any(_is_like(unit, column) and column.unit.name for column in figures)
    ]
    alike = [unit for unit in units if any(_is_like(unit, column) for column in figures)]
    if aside.scope == "book" and units and not alike:
        return False
    tops = {column.field.unit.name.partition("/")[0] for column in figures}
    if said.unknown or any(unit not in alike and unit.name not in tops for unit in units):
        return aside.scope != "book" or bool(said.unknown)
    if said.scale != 1 and said.scale not in (column.scale for column in figures):
        return True
    for unit in alike:
        sizes = {each.factor * scale for each in alike for scale in (1, said.scale)}
        columns = [column for column in figures if _is_like(unit, column)]
        others = [column for column in columns if column.unit.factor not in sizes]
        # A column with its own unit is an exception to words that are true of the others.
        is_true = any(unit.factor in (each.unit.factor, each.unit.factor / each.scale) for each in columns)
        if not is_true or not all(column.unit_in_header for column in others):
            return True
    if said.scale == 1 and _OF_SIZE.search(words):
        return True
    left = (word for word in re.findall(r"(?<![\w-])[^\W\d]+\b", words) if word.lower() in said.rest)
    signs = re.findall(r"[^\w\s](?!\s?\d)", words)
    return any(_is_like_a_unit(word, known) for word in left) or any(
        unicodedata.category(sign) == "Sc" and not unit_spelt(sign, known) for sign in signs
    )


def _is_like(unit: Unit, column: BoundColumn) -> bool:
    return unit.dimension == column.unit.dimension


def _is_like_a_unit(word: str, known: Units) -> bool:
    """One that is misspelt, or is not declared. An amount, as in "a 50 kg sack", is neither."""
    if unit_spelt(word, known):
        return False
    declared = (name.lower() for name in (*known.named, *known.spellings) if name not in BUILT_IN)
    names = [name for name in declared if name[0] == word[0].lower()]
    is_near = len(word) >= _SHORTEST_MISSPELT and get_close_matches(word.lower(), names, 1, cutoff=0.85)
    return bool(is_near or _SYMBOL.fullmatch(word))


def _against_times(said: Statement, words: str, binding: HeaderMatch, request: WantedTable) -> str:
    for column in (column for column in binding.columns if column.field.kind in MOMENTS):
        zone = offset_minutes(column.zone) if column.zone else request.options.utc_offset_minutes
        is_named = _OF_ZONES.search(words) and not _LOCAL.search(words)
        is_named = is_named or any(text.isupper() and text.endswith("T") for text in said.unknown)
        if offset_minutes(said.zone) != zone if said.zone else is_named and not column.zone:
            return f"`{column.header}` is read in {column.zone or 'local time'}"
        end = column.stamps or "end"
        hinted = "start" if _OF_STARTS.search(words) and _OF_TIMES.search(words) else end
        if column.field.kind is Kind.INTERVAL and (said.stamps or hinted) != end:
            return f"each `{column.header}` is read as its interval's {end}"
    return ""
