"""Prints the seconds that one formula on plain values takes, in batas and in OpenFisca."""

import timeit

from openfisca_core.simulations import SimulationBuilder
from openfisca_model import MONTH, system

import batas

book = batas.load()


def ours():
    return book.evaluate("spc.energy", {"dispatch.mw": 510.75}, on="2026-06-01")


def theirs():
    situation = {"resources": {"one": {"mw": {MONTH: 510.75}}}}
    return SimulationBuilder().build_from_entities(system, situation).calculate("energy", MONTH)[0]


if float(ours()) != theirs():
    raise SystemExit(f"The answers differ: {ours()} and {theirs()}.")
print(*(min(timeit.repeat(call, number=1_000, repeat=5)) / 1_000 for call in (ours, theirs)))
