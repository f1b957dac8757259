"""A run that is limited to some dates works if the whole run does, and gives its rows."""

from datetime import date, timedelta

from hypothesis import event, given
from hypothesis import strategies as st

from laws.running import Trial, codes, examples
from laws.strategies import datasets, regulations


def is_whole(index, key, first, last):
    """Whether the dates hold all of a time."""
    if index == "period":
        return first <= key and (key + timedelta(31)).replace(day=1) <= last + timedelta(1)
    return first <= (key if index == "day" else (key - timedelta(minutes=1)).date()) <= last


@examples(6)
@given(regulations(), datasets(), st.data())
def test_kept_rows_are_those_of_the_whole_run(regulation, data, choice):
    days = st.sampled_from(sorted({row.day for row in data.usage}))
    first, last = sorted([choice.draw(days), choice.draw(days)])
    first, last = choice.draw(
        st.sampled_from([(first, last), (date(2025, 1, 1), last), (first, date(2026, 12, 31))])
    )
    trial = Trial(regulation, data)
    whole = trial.run()
    event("refused" if whole.refusals else "gives values")
    if whole.refusals:
        return
    limited = trial.run(first_day=first, last_day=last)
    assert not limited.refusals
    for name, output in regulation.outputs.items():
        times = [(at, index) for at, index in enumerate(output.shape) if index not in ("site", "year")]
        # A calculation with one date is of the dates alone, and says so.
        if not times or any(f"`{name}` rests on totals" in message for _, message in limited.warnings):
            continue
        kept = {
            key: cells
            for key, cells in whole.tables[name].items()
            if all(is_whole(index, key[at], first, last) for at, index in times)
        }
        assert {key: limited.tables[name].get(key) for key in kept} == kept
        assert limited.tables[name].keys() == kept.keys() or "divided-period" in codes(limited.warnings)
