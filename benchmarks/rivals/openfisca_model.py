"""The same sums in OpenFisca: resources are its persons, and intervals its households."""

import numpy as np
from openfisca_core import entities, periods, taxbenefitsystems, variables

Resource = entities.build_entity("resource", "resources", "A resource in an interval", is_person=True)
Interval = entities.build_entity(
    "interval", "intervals", "An interval", roles=[{"key": "member", "plural": "members"}]
)
MONTH = "2026-06"


def _variable(name, entity, formula=None):
    fields = {"value_type": float, "entity": entity, "definition_period": periods.DateUnit.MONTH}
    return type(name, (variables.Variable,), fields | ({"formula": formula} if formula else {}))


def _total(name):
    return lambda interval, period: interval.sum(interval.members(name, period))


system = taxbenefitsystems.TaxBenefitSystem([Resource, Interval])
system.add_variables(
    _variable("price", Resource),
    _variable("mw", Resource),
    _variable("energy", Resource, lambda resource, period: np.maximum(resource("mw", period), 0) / 12),
    _variable(
        "value", Resource, lambda resource, period: resource("price", period) * resource("energy", period)
    ),
    _variable("total_energy", Interval, _total("energy")),
    _variable("total_value", Interval, _total("value")),
)
