"""The price cap's status with OpenFisca doing the sums. It has no windows, so pandas does those."""

import sys

import numpy as np
import pandas as pd
from openfisca_core.simulations import SimulationBuilder
from openfisca_model import MONTH, system
from trigger import WINDOW, write_status

rows = pd.read_csv(sys.argv[1])
codes, intervals = pd.factorize(rows["interval"], sort=True)
builder = SimulationBuilder()
builder.create_entities(system)
builder.declare_person_entity("resource", np.arange(len(rows)))
builder.join_with_persons(
    builder.declare_entity("interval", np.arange(len(intervals))), codes, np.zeros_like(codes)
)
simulation = builder.build(system)
for name in ("price", "mw"):
    simulation.set_input(name, MONTH, rows[name].to_numpy())
value, energy = (
    pd.Series(simulation.calculate(name, MONTH)).rolling(WINDOW).sum()
    for name in ("total_value", "total_energy")
)
write_status(sys.argv[2], intervals, value / energy)
