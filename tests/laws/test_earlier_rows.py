"""Law 1: an instrument changes nothing that is dated before it takes effect."""

from datetime import date

from hypothesis import event, given
from hypothesis import strategies as st

from laws.naive import Oracle
from laws.running import Trial, examples
from laws.strategies import FAR_OFF, datasets, regulations


@examples(3)
@given(regulations(looks_ahead=False, amended=True), datasets(), st.integers(1, 3))
def test_dropping_the_last_instruments_leaves_earlier_rows_alone(regulation, data, dropped):
    kept = max(len(regulation.instruments) - dropped, 1)
    amended = Trial(regulation, data).run()
    plain = Trial(regulation.up_to(kept), data, shown=False).run()
    # Either run may be refused for the sake of a later row.
    event("refused" if amended.refusals or plain.refusals else "gives values")
    if amended.refusals or plain.refusals:
        return
    oracle = Oracle(regulation, data)

    def earlier_rows(outcome):
        return {
            (name, key): cells
            for name, output in regulation.outputs.items()
            for key, cells in outcome.tables[name].items()
            if oracle.date_of(dict(zip(output.shape, key, strict=True)), output.dated)
            < regulation.instruments[kept].effective
        }

    assert earlier_rows(amended) == earlier_rows(plain)


@examples(3)
@given(st.sampled_from([FAR_OFF, date(2027, 1, 1)]).flatmap(lambda day: regulations(last=day)), datasets())
def test_an_instrument_after_all_the_data_changes_nothing_at_all(regulation, data):
    amended = Trial(regulation, data).run()
    plain = Trial(regulation.up_to(-1), data, shown=False).run()
    event("refused" if plain.refusals else "gives values")
    assert amended.refusals == plain.refusals
    assert amended.tables == plain.tables
    assert amended.warnings == plain.warnings
    assert amended.versions == plain.versions
