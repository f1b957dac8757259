"""Calendars, whose days are a unit that dates can be moved by."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Holidays:
    name: str
    country: str
    categories: tuple[str, ...]
    # The years whose list can be trusted.
    complete: range
    added: Mapping[date, str]
    removed: Mapping[date, str]


@dataclass(frozen=True)
class Calendar:
    name: str
    # Monday is 0.
    weekend: frozenset[int]
    holidays: Holidays | None
