"""Polars, imported on first use.

An operation's signature and its evaluation share a file, and checking rules needs only the first.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["pl"]

if TYPE_CHECKING:
    import polars as pl
else:

    class _Polars:
        def __getattr__(self, name: str) -> object:
            setattr(self, name, found := getattr(import_module("polars"), name))
            return found

    pl = _Polars()
