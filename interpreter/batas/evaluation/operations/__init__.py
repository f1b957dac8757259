"""The language's operations, one module for each family. Importing a module registers its operations."""

from batas.evaluation.operations import aggregates, arithmetic, dates, logic, references, series
from batas.evaluation.operations.registry import OPERATIONS

__all__ = ["OPERATIONS", "aggregates", "arithmetic", "dates", "logic", "references", "series"]
