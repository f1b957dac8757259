"""What a publication date moves, in a few lines."""

from collections.abc import Sequence
from textwrap import shorten

from batas.comparing.moved_days import MovedDays
from batas.diagnostics import listed
from batas.rulebook.loading.files import RuleFile, dates_of
from batas.terminal import grid, wrapped

_LONGEST_VALUE = 32


def publication_summary(
    old: RuleFile,
    new: RuleFile,
    days: Sequence[MovedDays],
    dates: Sequence[tuple[str, str, str]],
    runs: Sequence[str],
) -> str:
    was, now = dates_of(old), dates_of(new)
    heading = f"{new.title} takes effect on {now.effective}"
    if was.effective == now.effective:
        return wrapped(
            f"{heading}, as before{', but now for certain' * bool(was.provisional)}. No figure moves."
        )
    parts = [wrapped(f"{heading}, and not on {was.effective}{' (provisional)' * bool(was.provisional)}.")]
    for each in days:
        law = f"now fall under {each.now or 'no version of the regulation'}, in place of {each.was or 'none'}"
        if each.now == each.was:
            law = f"stay under {each.now}, now {'without' if now.effective > was.effective else 'with'} it"
        lines = [
            wrapped(f"{each.first} to {each.last}: these days {law}."),
            _values(each.parameters),
        ]
        lines.append(
            f"  Other entries that differ: {each.others}. `batas diff` lists them." * bool(each.others)
        )
        lines.append("  A run on them is refused, unless --as-of names a later day." * (not each.now))
        parts.append("\n".join(filter(None, lines)))
    if dates:
        parts.append(f"Counted from that date\n{_values(dates)}")
    if runs:
        parts.append(wrapped(f"Recorded runs that reach those days or later ones: {listed(runs, most=8)}."))
    return "\n\n".join(parts)


def _values(rows: Sequence[tuple[str, str, str]]) -> str:
    short = [[shorten(text, _LONGEST_VALUE, placeholder=" ...") for text in values] for _, *values in rows]
    return grid([(row[0], was, "->", now) for row, (was, now) in zip(rows, short, strict=True)])
