"""Holds the outcome of a run against the oracle's."""

import math
from fractions import Fraction

from laws.running import codes


def written(cell):
    if isinstance(cell, str):
        return cell
    return Fraction(math.floor(abs(cell) * 10**6 + Fraction(1, 2)), 10**6) * (1 if cell > 0 else -1)


def assert_agrees(outcome, expected):
    assert bool(outcome.refusals) == bool(expected.refusals), (outcome.refusals, expected.refusals)
    assert codes(outcome.refusals) <= expected.refusals, outcome.refusals
    if expected.refusals:
        return
    for name, table in expected.tables.items():
        assert outcome.tables[name].keys() == table.keys(), name
        for key, cells in table.items():
            assert outcome.tables[name][key] == {it: written(cell) for it, cell in cells.items()}, (name, key)
    warned = codes(outcome.warnings)
    checks = {name for instrument in expected.oracle.instruments for name in instrument.checks}
    assert warned & checks == expected.failed_checks
    assert expected.must_warn_of_looking_back <= ("before-the-rule" in warned)
    assert ("before-the-rule" in warned) <= expected.may_warn_of_looking_back
