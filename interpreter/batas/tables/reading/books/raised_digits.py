"""A raised digit marks a footnote, and must not join the number before it."""

from collections.abc import Container, Sequence
from itertools import pairwise

RAISING = str.maketrans("0123456789", "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079")


def with_raised(text: str, runs: Sequence[tuple[int, ...]], raised_fonts: Container[int]) -> str:
    """Each run is where it starts, and its font."""
    for (start, font), (stop, _) in pairwise([*runs, (len(text), 0)]):
        if font in raised_fonts:
            text = text[:start] + text[start:stop].translate(RAISING) + text[stop:]
    return text
