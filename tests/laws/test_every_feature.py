"""Each feature is compared with the oracle in some run that gives figures, and most runs give them."""

from collections import Counter
from contextlib import suppress
from random import Random

from hypothesis import Phase, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from laws.arithmetic import UnsettledError
from laws.comparing import assert_agrees
from laws.expecting import expect
from laws.features import FEATURES, features_of
from laws.histories import histories
from laws.running import Trial
from laws.strategies import datasets


def test_every_feature_is_compared_and_most_runs_give_figures():
    wanted, runs = set(FEATURES), Counter()

    def completes_the_set(case):
        with suppress(UnsettledError):
            expected = expect(*case)
            runs["refused" if expected.refusals else "figures"] += 1
            if not expected.refusals and (new := wanted & features_of(expected.oracle)):
                assert_agrees(Trial(*case).run(), expected)
                wanted.difference_update(new)
        return not wanted and runs.total() >= 20

    search = settings(max_examples=500, phases=[Phase.generate])
    with suppress(NoSuchExample):
        find(st.tuples(histories(), datasets()), completes_the_set, settings=search, random=Random(0))
    assert not wanted
    assert runs["figures"] > runs["refused"]
