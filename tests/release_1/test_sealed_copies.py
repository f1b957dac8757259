"""A user's sealed copy of a file that the first release shipped still corrects just what it corrected."""

import re
from dataclasses import replace
from decimal import Decimal

import pytest

from batas.api.rulebook import Rulebook
from batas.rulebook.approval.seals import seals_text, text_hash
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source, find_sources

SHIPPED = find_sources()
SEALS = {source.folder: source.seals for source in SHIPPED if source.is_seals}
RELEASED = {f"{folder}/{seal.file}": seal for folder in SEALS for seal in SEALS[folder] if not seal.reason}


def with_copy(key, old, new):
    seal, folder = RELEASED[key], key.partition("/")[0]
    assert old in seal.text
    text = seal.text.replace(old, new)
    own = replace(seal, sha256=text_hash(text), reason="Made up.", replaces_shipped=seal.sha256, text=text)
    seals = Source(f"{folder}/seals.json", seals_text([seal, own]), "own/seals.json")
    return Rulebook(Library([*SHIPPED, Source(key, text, f"own/{key}"), seals]))


def test_the_seals_hold_no_step_between_releases():
    reasons = [(folder, seal.file, seal.reason) for folder in SEALS for seal in SEALS[folder]]
    assert (len(RELEASED), len(reasons)) == (21, len(set(reasons)))


@pytest.mark.slow
@pytest.mark.parametrize("key", RELEASED)
def test_a_copy_that_changed_only_a_comment_changes_nothing(key):
    book, folder = with_copy(key, "format: 1\n", "format: 1\n# Read by us.\n"), key.partition("/")[0]
    regulation = "ascr" if folder == "formulas" else folder
    undisclosed = re.sub(r"(?s)Local files\n.*?\n\n| \[local correction\]", "", book.show(regulation))
    assert book.show(regulation) != undisclosed == Rulebook(Library(SHIPPED)).show(regulation)


@pytest.mark.parametrize("day", ["2024-06-01", "2026-06-01"])
def test_a_corrected_rule_follows_its_text_to_another_instrument(day):
    book = with_copy("spc/2014-res-08.yaml", "max(dispatch.mw, 0 MW) *", "abs(dispatch.mw) *")
    assert book.evaluate("spc.energy", {"dispatch.mw": -6}, on=day) == Decimal("0.5")


def test_a_corrected_parameter_follows_its_text_into_a_part():
    book = with_copy("retail/2021-dc-0012.yaml", "value: 35 days", "value: 36 days")
    assert book.parameter("retail.security_days") == 36
