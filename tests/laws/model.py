"""Small made-up regulations and their data, as plain values.

Every regulation has the same indexes and tables. `slot` is a half-day interval and `period` is a month.
A shape is the indexes of a rule. A formula is one of the nodes below, a whole number, or a string: either a
name, or one of the few fixed phrases that the oracle knows.
"""

from dataclasses import dataclass, field, fields, is_dataclass, replace
from datetime import date

SLOT_SITE, DAY_SITE, PERIOD_SITE = ("slot", "site"), ("day", "site"), ("period", "site")
DAY, PERIOD, YEAR, SITE, WHOLE = ("day",), ("period",), ("year",), ("site",), ()
COLUMNS = {"flow": SLOT_SITE, "used": DAY_SITE, "size": SITE, "cpi": YEAR}
REPEALED = "repealed"


@dataclass(frozen=True)
class Binary:
    left: object
    operator: str
    right: object


@dataclass(frozen=True)
class If:
    condition: object
    then: object
    otherwise: object


@dataclass(frozen=True)
class InList:
    """Whether the row's zone is in a list parameter."""

    name: str


@dataclass(frozen=True)
class Wait:
    """How many days pass in counting some days of the local calendar."""

    days: int


@dataclass(frozen=True)
class LookUp:
    name: str
    index: str
    key: str


@dataclass(frozen=True)
class Gather:
    function: str
    body: object
    shape: tuple
    over: tuple
    by: tuple | None = None  # An index and its key.
    where: object = None


@dataclass(frozen=True)
class Window:
    function: str
    body: object
    shape: tuple
    steps: int


@dataclass(frozen=True)
class Cumulative:
    body: object
    shape: tuple
    restart: object = None


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple


@dataclass(frozen=True)
class Term:
    """A part that its rule names under `terms`."""

    body: object


@dataclass(frozen=True)
class Daily:
    """`prorated`, `daily_sum` or `days_in`."""

    function: str
    body: object
    period: str


@dataclass(frozen=True)
class Cases:
    conditions: tuple
    outcomes: tuple  # With one more for `otherwise`, if there is one.
    first_wins: bool = False


@dataclass(frozen=True)
class InCase:
    """Whether a rule's case with this number applies."""

    name: str
    number: int


@dataclass(frozen=True)
class Switch:
    starts_when: object
    ends_when: object
    when_both: str


@dataclass(frozen=True)
class Since:
    """`day >= effectivity_date`, once the oracle knows which instrument holds it."""

    day: date


@dataclass(frozen=True)
class Rule:
    shape: tuple
    formula: object
    dated: str | None = None
    opening: object = None


@dataclass(frozen=True)
class Check:
    shape: tuple
    require: object
    severity: str
    dated: str | None = None


@dataclass(frozen=True)
class Output:
    shape: tuple
    dated: str | None = None


@dataclass(frozen=True)
class Instrument:
    id: str
    effective: date | None  # A correction has one only if it corrects the date.
    parameters: dict = field(default_factory=dict)
    rules: dict = field(default_factory=dict)
    checks: dict = field(default_factory=dict)
    columns: dict = field(default_factory=dict)  # For each output, the formulas of the columns that it gains.
    repeals: tuple = ()
    holidays_added: tuple = ()
    holidays_removed: tuple = ()
    new_choices: dict = field(default_factory=dict)  # For each index, the choice that it gains.
    adopted: date = date(2019, 1, 1)
    amends: tuple = ()
    corrects: str | None = None
    sets_aside: tuple = ()
    is_draft: bool = False
    in_parts: bool = False


@dataclass(frozen=True)
class Regulation:
    instruments: tuple
    outputs: dict
    using: dict = field(default_factory=dict)
    narrowed: tuple | None = None  # The shape whose `rows` entry keeps the sites with `size >= threshold`.
    has_slots: bool = False
    known_on: date | None = None  # With `drafts`, the options of every run.
    drafts: tuple = ()
    rezoned: date | None = None  # From this day the data have the sites of zone S in the new zone E.

    def up_to(self, count):
        return replace(self, instruments=self.instruments[:count])

    def area(self, site, day):
        return "E" if site.zone == "S" and day >= (self.rezoned or date.max) else site.zone


@dataclass(frozen=True)
class Usage:
    day: date
    site: str
    used: int
    flows: tuple  # One for each half of the day.


@dataclass(frozen=True)
class Site:
    size: int
    zone: str
    since: date


@dataclass(frozen=True)
class Data:
    usage: tuple
    sites: dict
    cpi: dict

    def without(self, site):
        usage = tuple(row for row in self.usage if row.site != site)
        return replace(self, usage=usage, sites={name: it for name, it in self.sites.items() if name != site})


def nodes_in(formula):
    """Every part of a formula, a rule or a check."""
    yield formula
    if is_dataclass(formula):
        for part in fields(formula):
            yield from nodes_in(getattr(formula, part.name))
    elif isinstance(formula, tuple):
        for part in formula:
            yield from nodes_in(part)


def substituted(formula, words):
    if is_dataclass(formula):
        return replace(formula, **{name: substituted(part, words) for name, part in vars(formula).items()})
    if isinstance(formula, tuple):
        return tuple(substituted(part, words) for part in formula)
    return words.get(formula, formula) if isinstance(formula, str) else formula


def is_latch(formula):
    return isinstance(formula, Switch) or (isinstance(formula, If) and formula.otherwise == "unchanged")


def words_in(formula):
    return {node for node in nodes_in(formula) if isinstance(node, str)}
