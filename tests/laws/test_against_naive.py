"""The engine gives what the oracle gives, whole or in pieces."""

from hypothesis import event, given
from hypothesis import strategies as st

from laws.comparing import assert_agrees
from laws.histories import histories
from laws.running import Trial, examples
from laws.strategies import AMENDMENT_DAYS, datasets, regulations


def counted(expected):
    """For --hypothesis-show-statistics."""
    kinds = {code if "-" in code else "a check" for code in expected.refusals}
    event(f"refused: {', '.join(sorted(kinds))}" if kinds else "gives values")
    if not kinds:
        event("a check warns", bool(expected.failed_checks))
        event("looks back before a rule", expected.must_warn_of_looking_back)
    return expected


@examples(8)
@given(regulations(), datasets())
def test_a_run_gives_what_the_oracle_gives(regulation, data):
    trial = Trial(regulation, data)
    expected = counted(trial.expected())
    assert_agrees(trial.run(), expected)


@examples(4)
@given(histories(), datasets())
def test_a_run_under_every_kind_of_instrument_gives_what_the_oracle_gives(regulation, data):
    trial = Trial(regulation, data)
    expected = counted(trial.expected())
    assert_agrees(trial.run(), expected)


@examples(3)
@given(histories(), datasets(), st.sampled_from([60, 150]))
def test_a_run_in_pieces_gives_what_the_oracle_gives(regulation, data, size):
    trial = Trial(regulation, data)
    expected = counted(trial.expected())
    assert_agrees(trial.run_in_pieces(size), expected)


@examples(2)
@given(histories(), datasets(), st.sampled_from(AMENDMENT_DAYS))
def test_a_run_as_of_a_date_gives_what_the_oracle_gives(regulation, data, day):
    trial = Trial(regulation, data)
    day = max(day, regulation.instruments[0].effective)
    expected = counted(trial.expected(day))
    assert_agrees(trial.run(as_of=day), expected)
