"""The language's operations, one family to a module. Importing a module registers its operations."""

from batas.operations import (  # noqa: F401
    aggregates,
    arithmetic,
    brackets,
    case_tables,
    changing_cells,
    dates,
    logic,
    look_ups,
    names,
    powers,
    proration,
    ranking,
    rolling,
    rounding,
    series,
    spreading,
    stretches,
    texts,
    times_of_day,
)
from batas.operations.base import OPERATIONS, operation_of

__all__ = ["OPERATIONS", "operation_of"]
