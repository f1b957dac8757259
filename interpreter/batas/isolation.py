"""Shielding our work from what the calling program has set for the whole process.

The decimal context belongs to a thread, so each call gets ours. The interpreter's limits belong to all
threads, so they are only ever raised, and are put back when the last call ends.
"""

import csv
import decimal
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from types import FrameType
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

# Each stage walks a formula of up to 500 levels, with a few calls for each level.
RECURSION_HEADROOM = 10_000
# Python's own defaults.
_INTEGER_DIGITS = 4_300
_CSV_CELL_CHARACTERS = 131_072


def decimal_context(precision: int = 100) -> decimal.Context:
    """Every setting is stated, since one left out is taken from `DefaultContext`, which anyone can change."""
    traps = [decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow]
    return decimal.Context(precision, decimal.ROUND_HALF_EVEN, -999_999, 999_999, 1, 0, [], traps)


# For arithmetic on decimals that must not round: sums, products and shifts, but no quotients.
EXACT = decimal_context(decimal.MAX_PREC)
_CONTEXT = decimal_context()


class _Limit:
    """One of the interpreter's limits, with the caller's value while ours stands in for it."""

    def __init__(self, read: Callable[[], int], write: Callable[[int], object]) -> None:
        self._read, self._write = read, write
        self._callers = self._ours = -1

    def callers(self) -> int:
        return self._callers if (now := self._read()) == self._ours else now

    def raise_to(self, least: int) -> None:
        if 0 < self._read() < least:  # 0 is no limit.
            self._callers, self._ours = self.callers(), least
            self._write(least)

    def restore(self) -> None:
        # If the caller has set another value meanwhile, that one stands.
        if self._read() == self._ours:
            self._write(self._callers)
        self._ours = -1


class _Limits:
    def __init__(self) -> None:
        self._recursion = _Limit(sys.getrecursionlimit, sys.setrecursionlimit)
        self._digits = _Limit(sys.get_int_max_str_digits, sys.set_int_max_str_digits)
        self._cells = _Limit(csv.field_size_limit, csv.field_size_limit)
        self._calls = 0
        self.renew_lock()

    def renew_lock(self) -> None:
        self._lock = threading.RLock()

    def enter(self) -> None:
        with self._lock:
            # Calls within C count too, and show no frame. The caller's limit allows for those.
            depth = _depth_or(self._recursion.callers())
            self._recursion.raise_to(min(depth + RECURSION_HEADROOM, 2**31 - 1))
            self._digits.raise_to(_INTEGER_DIGITS)
            self._cells.raise_to(_CSV_CELL_CHARACTERS)
            self._calls += 1

    def leave(self) -> None:
        with self._lock:
            self._calls -= 1
            if not self._calls:
                self._digits.restore()
                self._cells.restore()
                # A thread that went past its limit while ours stood leaves this to a later call.
                with suppress(RecursionError):
                    self._recursion.restore()


def _depth_or(least: int) -> int:
    try:
        frame: FrameType | None = sys._getframe(least)
    except ValueError:
        return least
    while frame:
        frame, least = frame.f_back, least + 1
    return least


_LIMITS = _Limits()
if sys.platform != "win32":
    # The thread that held the lock does not live on in the child.
    os.register_at_fork(after_in_child=_LIMITS.renew_lock)


def isolated(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """For each public entry point, and each task given to a thread. It does not reach into a generator."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        _LIMITS.enter()
        callers = decimal.getcontext()
        try:
            decimal.setcontext(_CONTEXT.copy())
            return function(*arguments, **keywords)
        finally:
            decimal.setcontext(callers)
            _LIMITS.leave()

    return call
