"""Strategies for formulas that compile. The simplest choice always comes first, so that they shrink."""

from dataclasses import dataclass, replace

from hypothesis import strategies as st

from laws.model import (
    COLUMNS,
    DAY,
    DAY_SITE,
    PERIOD,
    PERIOD_SITE,
    SITE,
    SLOT_SITE,
    WHOLE,
    YEAR,
    Binary,
    Call,
    Cases,
    Cumulative,
    Daily,
    Gather,
    If,
    InCase,
    InList,
    LookUp,
    Switch,
    Term,
    Wait,
    Window,
    words_in,
)

PARAMETERS = ["rate", "start", "other_rate"]
CLOCKS = {"day": "day_number(day)", "period": "month_number(period)"}
BY_DAY, BY_PERIOD = ("day", "date_of(slot)"), ("period", "month_of(day)")
# The shape of the result, then the body's shape, `over` and `by`.
GATHERINGS = [
    (DAY_SITE, SLOT_SITE, ("slot",), BY_DAY),
    (PERIOD_SITE, DAY_SITE, ("day",), BY_PERIOD),
    (("slot",), SLOT_SITE, SITE, None),
    (DAY, DAY_SITE, SITE, None),
    (PERIOD, DAY_SITE, DAY_SITE, BY_PERIOD),
    (PERIOD, DAY, DAY, BY_PERIOD),
    (PERIOD, PERIOD_SITE, SITE, None),
    (WHOLE, SITE, SITE, None),
    (SITE, DAY_SITE, DAY, None),
]
# The index that the row has, the index looked up, and the key.
KEYS = [
    ("day", "day", "day - 1 day"),
    ("period", "period", "period - 1 month"),
    ("slot", "day", "date_of(slot)"),
    ("day", "period", "month_of(day) - 1 month"),
    ("day", "period", "month_of(day)"),
    ("day", "year", "year_of(day)"),
    ("period", "year", "year_of(period)"),
    ("year", "year", "year - 1"),
    (None, "site", '"A"'),
]
small = st.integers(0, 9)
steps = st.sampled_from([1, 2, 2, 3])
windows = st.sampled_from(["previous", "rolling_sum", "rolling_min", "previous", "rolling_max"])


def one_in(draw, count):
    return draw(st.sampled_from([False] * (count - 1) + [True]))


@dataclass(frozen=True)
class Known:
    """What a formula may rely on of a rule or a column, under every version."""

    name: str
    shape: tuple
    within_row: bool = True
    starts_late: bool = False
    # "cases", "switch", "balance", or "carrier": the rule through which a balance may see its own past.
    kind: str = "plain"


@dataclass(frozen=True)
class Scope:
    rules: tuple = ()
    narrowed: tuple | None = None
    has_slots: bool = False
    looks_ahead: bool = True
    across_sites: bool = True
    careless: bool = False  # It may leave out the guards that keep a run from being refused.
    within_row: bool = False
    in_rule: bool = True  # Only there does `effectivity_date` mean anything.
    latches: bool = True

    def usable(self):
        columns = [Known(name, shape) for name, shape in COLUMNS.items()]
        known = [*columns, *(it for it in self.rules if it.kind != "carrier")]
        return [it for it in known if it.within_row or not self.within_row]

    def carries_along(self, shape):
        """Whether a window or latch may have this shape. All sites together decide the run's dates."""
        return bool({"slot", "day", "period"} & set(shape)) and (
            self.across_sites or shape in (SLOT_SITE, DAY_SITE)
        )


def fits(inner, outer):
    return set(inner) <= set(outer)


def late(rules):
    return [it for it in rules if it.starts_late and it.kind not in ("switch", "carrier")]


def guards(draw, scope):
    return not (scope.careless and draw(st.booleans()))


def or_else(draw, scope, formula):
    return Binary(formula, "otherwise", draw(small)) if guards(draw, scope) else formula


def data_of(shape):
    """A value that has exactly these indexes, and is never absent."""
    if shape == PERIOD_SITE:
        return Binary(CLOCKS["period"], "+", "size")
    return next((name for name, own in COLUMNS.items() if own == shape), None) or CLOCKS[shape[0]]


def name_of(draw, scope, known):
    may_lack_a_row = known.shape == SITE == scope.narrowed and known.name not in COLUMNS
    found = known.name
    if known.kind == "switch":
        found = If(known.name, "rate", 0)
    elif known.kind == "cases" and one_in(draw, 2):
        found = If(InCase(known.name, draw(st.integers(0, 1))), 7, "rate")
    return or_else(draw, scope, found) if may_lack_a_row else found


def leaf(draw, scope, shape):
    kind = draw(st.sampled_from(["parameter", "rule", "data", "rule", "number"]))
    rules = [it for it in scope.usable() if it.name not in COLUMNS and fits(it.shape, shape)]
    if kind == "rule" and rules:
        return name_of(draw, scope, draw(st.sampled_from(rules[::-1])))
    if kind == "data" and shape:
        return data_of(shape)
    return draw(small if kind == "number" else st.sampled_from(PARAMETERS))


def condition(draw, scope, shape, depth):
    if shape == DAY_SITE and draw(st.booleans()):
        return InList("zones")
    left = spanning(draw, scope, shape, depth) if shape else formula(draw, scope, shape, depth)
    return Binary(left, draw(st.sampled_from([">", "<="])), leaf(draw, scope, shape))


def spanning(draw, scope, shape, depth):
    """A formula with exactly these indexes, as the body of a sum or a window needs."""
    rules = [it for it in scope.usable() if it.shape == shape and it.name not in COLUMNS]
    base = data_of(shape)
    if rules and draw(st.sampled_from([True, True, True, False])):
        base = name_of(draw, scope, draw(st.sampled_from(late(rules) * 3 + rules)))
    return Binary(base, "+", formula(draw, scope, shape, depth)) if draw(st.booleans()) else base


def gatherings(scope, shape):
    for result, body, over, by in GATHERINGS:
        loses_amounts = scope.narrowed and result in (SITE, PERIOD_SITE)
        if (
            fits(result, shape)
            and not loses_amounts
            and (scope.has_slots or "slot" not in body)
            and (scope.looks_ahead or result != SITE)
            and (scope.across_sites or "site" in result)
        ):
            yield body, over, by


def gather(draw, scope, shape, depth):
    choices = list(gatherings(scope, shape))
    choices += [it for it in choices if it[0] in {known.shape for known in scope.rules}] * 2
    inner, over, by = draw(st.sampled_from(choices))
    function = draw(st.sampled_from(["sum", "max", "count", "sum", "product"]))
    body = (condition if function == "count" else spanning)(draw, scope, inner, depth - 1)
    if function == "product":
        body = Binary(1, "+", Binary(1, "/", Binary(1, "+", Call("abs", (body,)))))
    where = None
    if draw(st.booleans()):
        where = Binary(data_of(inner), ">", draw(st.sampled_from(PARAMETERS)))
    uses_late_rule = any(it.name in words_in(body) for it in late(scope.rules))
    if "day" in over and uses_late_rule and scope.in_rule and guards(draw, scope):
        where = "day >= effectivity_date"
    return or_else(draw, scope, Gather(function, body, inner, over, by, where))


def window(draw, scope, shape, depth):
    shapes = [shape, DAY] if shape == DAY_SITE and scope.across_sites else [shape]
    inner = draw(st.sampled_from(shapes))
    found = Window(draw(windows), spanning(draw, scope, inner, depth - 1), inner, draw(steps))
    return Binary(found, "otherwise", draw(small)) if draw(st.booleans()) else found


def cumulative(draw, scope, shape, depth):
    if not scope.careless:
        scope = replace(scope, rules=tuple(it for it in scope.rules if not it.starts_late))
    restarts = [None, Binary(data_of(shape), ">", "rate")] + ["month_of(day)"] * ("day" in shape)
    return Cumulative(spanning(draw, scope, shape, depth - 1), shape, draw(st.sampled_from(restarts)))


def daily(draw, scope, shape, depth):
    """Over a month's days, the last three days, or the days since a site began."""
    function = draw(st.sampled_from(["prorated", "daily_sum", "prorated", "days_in"]))
    period, inner = "period", (*shape, "day")
    if "period" not in shape:
        period, inner = "day - 2 days, day", WHOLE
    if shape == SITE:
        function, period = function.replace("prorated", "daily_sum"), "since, 2026-01-02"
    rules = [
        it.name
        for it in scope.usable()
        if it.within_row
        and it.name not in COLUMNS
        and fits(it.shape, inner)
        and it.shape not in (DAY_SITE, PERIOD_SITE, scope.narrowed)
        and (scope.careless or not it.starts_late)
    ]
    parts = st.sampled_from(rules * 2 + PARAMETERS + [CLOCKS["day"]] * ("day" in inner))
    body = Binary(draw(parts), draw(st.sampled_from("*+")), draw(st.sampled_from(PARAMETERS)))
    return Daily(function, None if function == "days_in" else body, period)


def is_settled(scope, known, key):
    """Whether the docs say if the look-up has a value, for every key that it may meet."""
    if known.shape == PERIOD_SITE and scope.narrowed:
        return scope.narrowed == PERIOD_SITE
    is_listed = known.shape in (SLOT_SITE, DAY_SITE, YEAR)
    return is_listed or known.within_row or " - " not in key


def look_ups(scope, shape):
    for known in scope.usable():
        for own, index, key in KEYS:
            rest = [other for other in known.shape if other != index]
            may_precede_the_rule = known.starts_late and (" - " in key or index == "year")
            if (
                index in known.shape
                and known.kind != "switch"
                and fits([*rest, own] if own else rest, shape)
                and is_settled(scope, known, key)
                and (scope.looks_ahead or key != "month_of(day)")
                and (scope.across_sites or index != "site")
                and (scope.careless or not may_precede_the_rule)
            ):
                yield LookUp(known.name, index, key)


def look_up(draw, scope, shape, depth):
    return or_else(draw, scope, draw(st.sampled_from(list(look_ups(scope, shape))[::-1])))


def member(draw, scope, shape, depth):
    choices = [LookUp("by_zone", "zone", '"S"'), LookUp("by_year", "year", "2024")]
    choices += [LookUp("by_zone", "zone", "area")] * 2 * (shape == DAY_SITE)
    choices += [LookUp("by_year", "year", f"year_of({index})") for index in CLOCKS if index in shape]
    return draw(st.sampled_from(choices + ["by_year"] * (shape == YEAR)))


def arithmetic(draw, scope, shape, depth):
    left, operator = formula(draw, scope, shape, depth - 1), draw(st.sampled_from("+*-/"))
    # Plain factors keep the figures small, and the divisor away from zero.
    if operator in "*/":
        return Binary(left, operator, draw(st.sampled_from(PARAMETERS)))
    return Binary(left, operator, formula(draw, scope, shape, depth - 1))


def cases(draw, scope, shape, depth):
    return If(*(part(draw, scope, shape, depth - 1) for part in (condition, formula, formula)))


def banded(draw, scope, shape, depth):
    amount = spanning(draw, scope, shape, depth - 1) if shape else leaf(draw, scope, shape)
    function = draw(st.sampled_from(["marginal", "bracket"]))
    if function == "marginal" and guards(draw, scope):
        amount = Call("abs", (amount,))
    return Call(function, ("bands", amount))


def power(draw, scope, shape, depth):
    choices = [Binary(draw(st.sampled_from(PARAMETERS)), "^", draw(st.sampled_from([2, -1, 0])))]
    if shape in (DAY_SITE, SLOT_SITE, SITE, YEAR):
        choices.append(Binary(Binary(1, "+", Binary(1, "/", "rate")), "^", Binary(data_of(shape), "-", 3)))
    choices.append(Call("root", (Call("abs", (formula(draw, scope, shape, depth - 1),)),)))
    return draw(st.sampled_from(choices[::-1]))


def all_tiers(draw, scope, shape, depth):
    return "sum(by_tier over tier)"


def term(draw, scope, shape, depth):
    return Term(formula(draw, scope, shape, depth - 1))


def wait(draw, scope, shape, depth):
    return Wait(draw(st.integers(1, 3)))


def formula(draw, scope, shape, depth=2):
    if depth <= 0:
        return leaf(draw, scope, shape)
    kinds = [arithmetic, cases, banded, power] + [wait] * ("day" in shape) + [term] * scope.in_rule
    if not scope.within_row:
        kinds += [member, all_tiers] + [look_up] * 2 * any(look_ups(scope, shape))
        kinds += [gather] * 4 * any(gatherings(scope, shape))
        kinds += [window, window, window, cumulative] * scope.carries_along(shape)
        kinds += [daily] * (
            4 * ("period" in shape) + ("day" in shape) + (shape == SITE and scope.looks_ahead)
        )
    kind = draw(st.sampled_from([None, *kinds]))
    return kind(draw, scope, shape, depth) if kind else leaf(draw, scope, shape)


def reaching_back(draw, scope, shape):
    """Sums and windows straight over a rule that starts late. Chance alone would seldom make them."""
    for known in late(scope.rules):
        if known.shape == shape and scope.carries_along(shape):
            yield Window(draw(windows), known.name, shape, draw(steps))
        for inner, over, by in gatherings(scope, shape):
            if inner == known.shape and by == BY_PERIOD:
                where = "day >= effectivity_date" if guards(draw, scope) else None
                yield or_else(draw, scope, Gather("sum", known.name, inner, over, by, where))


def latch(draw, scope, shape):
    return If(condition(draw, scope, shape, 0), leaf(draw, scope, shape), "unchanged")


def switch(draw, scope, shape):
    conditions = (condition(draw, scope, shape, 0) for _ in range(2))
    return Switch(*conditions, draw(st.sampled_from(["starts", "ends"])))


def listed_cases(draw, scope, shape):
    """Three ranges of one amount. Without care, the parameters decide if they overlap or leave a gap."""
    amount = spanning(draw, scope, shape, 1) if shape else formula(draw, scope, shape, 1)
    amount = Term(amount) if draw(st.booleans()) else amount
    first_wins, top = one_in(draw, 3), Binary("rate", "+", "start")
    bottom = "rate" if guards(draw, scope) else "start"
    middle = Binary(amount, "<=", top)
    conditions = [
        Binary(amount, "<=", "rate"),
        middle if first_wins else Binary(Binary(amount, ">", bottom), "and", middle),
        Binary(amount, ">", top),
    ]
    outcomes = tuple(formula(draw, scope, shape, draw(st.integers(0, 1))) for _ in conditions)
    return Cases(tuple(conditions[: draw(st.sampled_from([3, 2]))]), outcomes, first_wins)


def carried(draw, name, shape):
    return Binary(Window("previous", name, shape, 1), draw(st.sampled_from("/+")), "rate")


def balance(draw, scope, known):
    shape, carrier = known.shape, f"{known.name}c"
    pasts = [carried(draw, known.name, shape), Binary("unchanged", "/", "rate")]
    if any(it.name == carrier for it in scope.rules):
        pasts = [carrier, Binary(carrier, "-", pasts[0])]
        if shape == DAY_SITE and scope.across_sites:
            pasts.append(Binary(Gather("sum", carrier, shape, SITE), "-", carrier))
    found = Binary(draw(st.sampled_from(pasts)), draw(st.sampled_from("+-")), spanning(draw, scope, shape, 1))
    return draw(st.sampled_from([found, Call("max", (found, 0)), Call("round", (found, 1))]))


def output_column(draw, scope, shape):
    return formula(draw, replace(scope, in_rule=False), shape, 1)
