"""Which features of the language a run has met, so that a generator which stops making one is noticed."""

from laws.consolidating import known
from laws.model import REPEALED, Binary, words_in

# As the oracle notes them when it works one out to a value.
OPERATIONS = {
    "Cases", "InCase", "Term", "Switch", "Cumulative", "bracket", "marginal", "^", "root", "product",
    "rolling_min", "rolling_max", "prorated", "daily_sum", "days_in", "a new choice", "a balance",
    "a balance that opens late", "a new choice in the data",
}  # fmt: skip


def is_relative(value):
    return isinstance(value, Binary) and "former" in words_in(value)


# Each is asked of an instrument that stands on some day of the data, or corrects one that does.
INSTRUMENTS = {
    "a correction": lambda it: it.corrects,
    "a correction of a correction": lambda it: "fix" in (it.corrects or ""),
    "a corrected date": lambda it: it.corrects and it.effective,
    "setting aside": lambda it: it.sets_aside,
    "two on a day, one amending": lambda it: "twin" in it.id and it.amends,
    "two on a day, unrelated": lambda it: "twin" in it.id and not it.amends,
    "a draft": lambda it: it.is_draft,
    "a retired column": lambda it: any("." in name for name in it.repeals),
    "a folder of parts": lambda it: it.in_parts,
    "one member": lambda it: isinstance(own := it.parameters.get("by_zone"), dict) and len(own) == 1,
    "a repealed choice": lambda it: "tier[t0]" in it.repeals,
    "a repealed bracket": lambda it: REPEALED in it.parameters.get("bands", {}).values(),
    "a former parameter": lambda it: any(map(is_relative, it.parameters.values())),
    "a former rule": lambda it: "former" in words_in(tuple(it.rules.values())),
    "a balance through another rule": lambda it: any(
        f"{name}c" in words_in(own) for name, own in it.rules.items()
    ),
    "a member's own opening": lambda it: any(own.opening == "size" for own in it.rules.values()),
}
FEATURES = OPERATIONS | set(INSTRUMENTS) | {"a correction not yet known"}


def features_of(oracle):
    regulation = oracle.regulation
    ids = {it.id for day in oracle.members["day"] for it in oracle.standing[oracle.law_on(day)]}
    for it in known(regulation):
        ids |= {it.id} if it.corrects in ids else set()
    applied = [it for it in regulation.instruments if it.id in ids]
    found = {name for name, has in INSTRUMENTS.items() if any(map(has, applied))}
    if any(it.corrects in ids and it.id not in ids for it in regulation.instruments):
        found.add("a correction not yet known")
    return found | (oracle.reached & OPERATIONS)
