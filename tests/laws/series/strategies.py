"""Meter A is supplied throughout. Meter B may come late, and may go without for a day."""

from datetime import date, datetime, time
from itertools import pairwise

from hypothesis import strategies as st

from laws.formulas import one_in, small
from laws.series.model import HOUR, ONE_DAY, Contract, Outage, Reading, Supply

DAYS = [date(2025, 12, 29) + count * ONE_DAY for count in range(6)]
LENGTHS = [(12, 4), (8, 12), (4, 12), (12, 8), (6, 4), (12, 6), (6, 8), (12, 12)]
inner_days = st.sampled_from(DAYS[2:] + DAYS[1:2])


def midnight(day):
    return datetime.combine(day, time())


def contracts(draw, meter):
    switches = sorted(draw(st.lists(inner_days, unique=True, min_size=1, max_size=3)))
    found = [
        Contract(meter, first, after and after - ONE_DAY, draw(st.sampled_from("XYZ")), draw(small))
        for first, after in pairwise([None, *switches, None])
    ]
    if meter == "B" and not one_in(draw, 3):
        del found[draw(st.integers(0, len(found) - 2))]
    return found


def outages(draw, meter):
    hours = sorted(draw(st.lists(st.integers(0, 72), unique=True, min_size=2, max_size=4)))
    moments = [midnight(DAYS[0]) + 2 * count * HOUR for count in hours]
    return [Outage(meter, *ends) for ends in pairwise(moments) if not one_in(draw, 3)]


@st.composite
def supplies(draw):
    hours, resized = draw(st.sampled_from(LENGTHS)), draw(inner_days)
    edges = [midnight(day) + hour * HOUR for day in DAYS for hour in range(0, 24, hours[day >= resized])]
    edges.append(midnight(DAYS[-1] + ONE_DAY))
    spans = [it for meter in "AB" for it in contracts(draw, meter)]
    readings = [
        Reading(it.meter, start, end, draw(small))
        for start, end in pairwise(edges)
        for it in spans
        if (it.first or date.min) <= start.date() <= (it.last or date.max)
    ]
    start = draw(st.sampled_from([it for it in edges if it.date() <= DAYS[3]][::-1]))
    end = draw(st.sampled_from([it for it in edges if it > midnight(DAYS[-1])][::-1]))
    return Supply(
        hours=hours,
        resized=resized,
        is_resized_by_law=not one_in(draw, 3),
        rates=(draw(st.integers(1, 3)), draw(st.integers(4, 6))),
        repriced=draw(inner_days.filter(lambda day: day != resized)),
        partly=draw(st.sampled_from(["counts", "ignored"])),
        window=draw(st.sampled_from([24, 48] + [12] * (8 not in hours))),
        contracts=tuple(spans),
        outages=tuple(outages(draw, "A") + outages(draw, "B")),
        readings=tuple(readings),
        run=(start, end),
    )
