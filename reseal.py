"""Seal the shipped rule files as they now are: `python3 dev.py python reseal.py [--release]`.

The seals keep each released revision, on which users' corrected copies rest, and the current one.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import batas
from batas.rulebook.approval.people import now
from batas.rulebook.approval.seal_order import standing
from batas.rulebook.approval.seals import Seal, seals_text, text_hash
from batas.rulebook.library import Library
from batas.rulebook.loading.files import decides_results, read_document
from batas.rulebook.loading.folders import find_sources

UNRELEASED = "Revised since the last release."


def resealed(library: Library, folder: str) -> Iterator[Seal]:
    held = library.seals(folder, True)
    released = [seal for seal in held if seal.reason != UNRELEASED]
    yield from released
    before = {name: seal.text for name, seal in standing(released).items()}
    texts = {
        source.name: source.text
        for source in library.texts(folder)
        if source.is_part or decides_results(read_document(source.text, source.path))
    }
    # A text that has not changed keeps its time, so that running this twice changes nothing.
    times = {(seal.file, seal.text): seal.at for seal in held if seal.reason == UNRELEASED}
    for name in sorted(before | texts):
        if (text := texts.get(name, "")) != before.get(name, ""):
            at = times.get((name, text), now())
            yield Seal(name, text and text_hash(text), "batas project", at, UNRELEASED, text=text)


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["--release"]):
        sys.exit(__doc__)
    library, reason = Library(find_sources()), f"As released in batas {batas.__version__}."
    for source in (source for source in library.sources if source.is_seals):
        seals = list(resealed(library, source.folder))
        if arguments:
            seals = [replace(seal, reason=reason) if seal.reason == UNRELEASED else seal for seal in seals]
        Path(source.path).write_text(seals_text(seals), "utf-8", newline="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
