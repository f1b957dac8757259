"""What a run rests on, as rows of text for summaries, workbooks and pages."""

import re
from collections.abc import Iterable, Sequence

from batas.diagnostics import Diagnostic
from batas.engine.limiting.kept_dates import OPEN
from batas.engine.provenance import Provenance, UsedEntry, Version
from batas.language.times import day_count
from batas.rulebook.approval.local_files import tag
from batas.terminal import WIDTH

MOST_PROVISIONS = 8
_LONGEST_CAVEAT = 2 * WIDTH - 40


def days_of(used: Version | UsedEntry, provenance: Provenance) -> str:
    """A run that is limited to some dates works out the other rows too, since a kept one may rest on them."""
    settings = provenance.evaluator.settings
    if settings.as_of:
        return f"as of {used.first}"
    first, last = settings.dates.days if settings.dates else (-OPEN, OPEN)
    is_outside = day_count(used.last) < first or day_count(used.first) > last
    return f"{used.first} to {used.last}" + ", outside the dates" * is_outside


def instrument_rows(provenance: Provenance) -> list[tuple[str, str, str]]:
    """The days that each was behind, its title, and its standing."""
    return [
        (
            days_of(version, provenance),
            version.title,
            f"{'draft' if version.draft else 'in force'} from {version.effective}"
            + " (provisional)" * version.provisional
            + f", correcting {version.corrects}" * bool(version.corrects)
            + tag(version.local),
        )
        for version in provenance.versions
    ]


def provisions_of(version: Version, provenance: Provenance) -> str:
    """The chief divisions of its text that were applied: its rules' citations, without their subdivisions."""
    rules = [each for each in provenance.rules if each.instrument == version.id]
    stated, assumed = ([each.cite for each in rules if each.assumed == side] for side in (False, True))
    sources = dict.fromkeys(cite.partition(": ")[0] for cite in assumed)
    parts = [f"Applied: {_divisions(stated)}."] if stated else []
    parts += (
        f"{source}: {_divisions(cite.partition(': ')[2] for cite in assumed if cite.startswith(source))}."
        for source in sources
    )
    return " ".join(parts)


def _divisions(cites: Iterable[str]) -> str:
    firsts = (cite.partition(";")[0].strip().replace("§§", "§") for cite in cites)
    heads = {re.split(r",? §|(?<=\w)[(]|(?<=[A-Z\d])\.\d", cite)[0] for cite in firsts}
    heads -= {head for head in heads for other in heads if head.startswith(f"{other}, ")}
    in_order = sorted(heads, key=lambda head: re.sub(r"\d+", lambda digits: digits[0].zfill(9), head))
    return "; ".join(in_order[:MOST_PROVISIONS]) + "; and others" * (len(heads) > MOST_PROVISIONS)


def source_of(used: UsedEntry, provenance: Provenance) -> str:
    titles = (each.title for each in provenance.versions if each.id == used.instrument)
    return f"{next(titles, used.instrument)}{tag(used.local)}: {used.cite}"


def caveat_lines(warnings: Sequence[Diagnostic], regulation: str) -> list[str]:
    """As many whole sentences of each as fit. The rows above them already mark each provisional date."""
    caveats = [each for each in warnings if each.is_caveat]
    if len(dates := [each for each in caveats if each.code == "provisional-date"]) > 1:
        message = (
            f"{len(dates)} of these dates are not confirmed. `batas show {regulation}` gives the grounds."
        )
        caveats = [Diagnostic(dates[0].code, message), *(each for each in caveats if each not in dates)]
    return [f"[{each.code}] {_first_sentences(each.message)}" for each in caveats]


def _first_sentences(text: str) -> str:
    text = " ".join(text.split())
    # A short word with a capital before a full stop is most likely an abbreviation, such as No. or Art.
    ends = [found.end() for found in re.finditer(r"(?:\b[a-z]\w*|\w{5}|[\d`)])\.(?= [A-Z`])|$", text)]
    return text[: max((end for end in ends if end <= _LONGEST_CAVEAT), default=ends[0])]
