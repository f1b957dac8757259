"""A file's name may say what its sheet does not."""

import re
from dataclasses import replace
from pathlib import PurePath

from batas.diagnostics import Place
from batas.language.units import BUILT_IN
from batas.tables.reading.header.headers import Aside, HeaderMatch, WantedTable
from batas.tables.reading.origins import Origin

# The zeros of `part-000` only number it.
_SCALE_OR_ZONE = re.compile("(?i)thous|illion|'000|utc|gmt")


def with_file_name(binding: HeaderMatch, origin: Origin, request: WantedTable) -> HeaderMatch:
    """Only a name that states something, since files that differ in nothing else are read together."""
    name = PurePath(origin.label.rpartition("#")[2]).stem
    words = set(re.findall(r"[a-z]{2,}", name.lower())).difference(BUILT_IN)
    units = map(str.lower, (*request.units.named, *request.units.spellings))
    if binding.layout or (words.isdisjoint(units) and not _SCALE_OR_ZONE.search(name)):
        return binding
    return replace(
        binding, asides=(*binding.asides, Aside(name, "The file's name", "book", Place(origin.label)))
    )
