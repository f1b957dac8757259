"""An exact, auditable rules engine for Philippine electricity regulation.

The names here are the public API. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from batas.diagnostics import DataError, Diagnostic, Error, RuleError, UsageError
from batas.isolation import isolated

if TYPE_CHECKING:
    from batas.api.impact import impact
    from batas.api.ledger import Ledger
    from batas.api.publication import published
    from batas.api.result import Result
    from batas.api.rulebook import Rulebook, load
    from batas.api.sent_results import verify
    from batas.api.signers import make_key, signer, trust
    from batas.explaining.explanation import Explanation
    from batas.rulebook.drafting.amendments import amend
    from batas.rulebook.drafting.new_offices import init

__version__ = "0.2.0"
__all__ = [
    "DataError",
    "Diagnostic",
    "Error",
    "Explanation",
    "Ledger",
    "Result",
    "RuleError",
    "Rulebook",
    "UsageError",
    "amend",
    "impact",
    "init",
    "load",
    "make_key",
    "published",
    "signer",
    "trust",
    "verify",
]

# Imported on first use, so that `batas --help` does not wait for Polars.
_HOMES = {
    "Explanation": "explaining.explanation",
    "Ledger": "api.ledger",
    "Result": "api.result",
    "Rulebook": "api.rulebook",
    "amend": "rulebook.drafting.amendments",
    "impact": "api.impact",
    "init": "rulebook.drafting.new_offices",
    "load": "api.rulebook",
    "make_key": "api.signers",
    "published": "api.publication",
    "signer": "api.signers",
    "trust": "api.signers",
    "verify": "api.sent_results",
}

if not TYPE_CHECKING:

    @isolated
    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'batas' has no attribute {name!r}")
        return getattr(import_module(f"batas.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
