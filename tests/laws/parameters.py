"""Strategies for the parameters that an instrument sets. All that can divide are above zero."""

from functools import partial
from operator import ne

from hypothesis import strategies as st

from laws.formulas import PARAMETERS, one_in, small
from laws.model import REPEALED, Binary

positive = st.integers(1, 6)
zones = st.sampled_from([["N"], ["S"], ["N", "S"]])
PLAIN = {
    "rate": positive,
    "start": st.one_of(positive, st.just(Binary("rate", "+", 1))),
    "other_rate": positive,
    "threshold": positive,
    "lag": st.integers(0, 2),
    "zones": zones,
    "other_zones": zones,
}
BOUNDS = ["up to 2", "below 4", "up to 4", "up to 7", "below 12"]
MEMBERS = {
    "by_zone": ["N", "S"],
    "by_year": [2024, 2025, 2026],
    "by_tier": ["t1", "t2"],
    "bands": [*BOUNDS, "the rest"],
}
from_former = st.builds(Binary, st.just("former"), st.sampled_from("+*"), st.integers(2, 3))


def some_of(choices, least=1):
    return st.lists(st.sampled_from(choices), unique=True, min_size=least, max_size=2)


def members(draw, name, relative):
    values = st.one_of(small, from_former) if relative and name != "bands" else small
    return {key: draw(values) for key in draw(some_of(MEMBERS[name]))}


def first(draw, careless):
    found = {name: draw(values) for name, values in PLAIN.items()}
    rows = [*draw(some_of(BOUNDS)), *([] if careless and one_in(draw, 3) else ["the rest"])]
    return found | {
        name: {key: draw(small) for key in keys}
        for name, keys in (MEMBERS | {"bands": rows, "by_tier": ["t0", "t1", "t2"]}).items()
    }


def amended(draw, standing):
    """A plain value always differs, since an equal one could not show which version was used."""
    found = {}
    for name in [*PLAIN, *MEMBERS]:
        if one_in(draw, 3):
            continue
        if name in MEMBERS:
            found[name] = (
                draw(from_former) if name != "bands" and one_in(draw, 4) else members(draw, name, True)
            )
        elif name in PARAMETERS and one_in(draw, 3):
            found[name] = draw(from_former)
        else:
            found[name] = draw(PLAIN[name].filter(partial(ne, standing[name])))
    ending = [row for row in standing["bands"] if row in BOUNDS and row not in found.get("bands", [row])]
    for row in found.get("bands", {}).keys() & {"the rest"} & standing["bands"].keys():
        found["bands"][row] = draw(st.one_of(small, from_former))
    if ending and len(standing["bands"].keys() - {"the rest"}) > 1 and draw(st.booleans()):
        found["bands"][draw(st.sampled_from(ending))] = REPEALED
    return found


def patched(draw, relative=True):
    """Changes that are sound on top of any version."""
    found = {}
    for name in ["rate", *draw(some_of(["start", "other_rate", "threshold"], 0))]:
        found[name] = draw(st.one_of(positive, from_former) if relative else positive)
    return found | {name: members(draw, name, relative) for name in draw(some_of(list(MEMBERS)))}


def apart_from(own, others):
    """Only the entries and members that none of the others sets."""
    for other in others:
        for name in own.keys() & other.keys():
            kept = isinstance(other[name], dict) and {
                k: v for k, v in own[name].items() if k not in other[name]
            }
            own = {key: value for key, value in (own | {name: kept}).items() if key != name or kept}
    return own
