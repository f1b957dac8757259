"""Reading a pickle that can hold compiled rules and nothing else."""

import io
import pickle
from importlib import import_module
from types import FunctionType
from typing import Any

_STANDARD = {
    "builtins": ("range", "set", "frozenset"),
    "datetime": ("date", "datetime", "timedelta"),
    "fractions": ("Fraction",),
    "functools": ("partial",),
}
# A scope keeps a few functions, to compile a formula later. Those of these modules only compute.
_WITH_FUNCTIONS = ("batas.language", "batas.rulebook.compiling", "batas.rulebook.history")
_WITH_CLASSES = ("batas.diagnostics", "batas.language", "batas.rulebook")
# These read or write files, or lead to what does.
_BARRED = ("batas.rulebook.drafting", "batas.rulebook.library", __name__)


def _within(module: str, packages: tuple[str, ...]) -> bool:
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


class _RulesUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if name in _STANDARD.get(module, ()):
            return getattr(import_module(module), name)
        if _within(module, _WITH_CLASSES) and not _within(module, _BARRED):
            # Only what the module itself defines: nothing that it imports, and no dotted path from there.
            found = vars(import_module(module)).get(name)
            kinds = (type, FunctionType) if _within(module, _WITH_FUNCTIONS) else (type,)
            if isinstance(found, kinds) and found.__module__ == module:
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is no part of compiled rules")


def unpickled(content: bytes) -> Any:
    return _RulesUnpickler(io.BytesIO(content)).load()
