"""The language's operations, one module for each family. Importing a module registers its operations."""

from batas.operations import aggregates, arithmetic, dates, logic, references, series
from batas.operations.registry import OPERATIONS

__all__ = ["OPERATIONS", "aggregates", "arithmetic", "dates", "logic", "references", "series"]
