"""Law 3: a result does not depend on unrelated members, on the outputs asked for, or on earlier work."""

from hypothesis import event, given
from hypothesis import strategies as st

from laws.running import Trial, codes, examples
from laws.strategies import AMENDMENT_DAYS, datasets, regulations


@examples(3)
@given(regulations(across_sites=False), datasets(least_sites=2), st.sampled_from("AB"))
def test_a_site_has_the_same_rows_without_another(regulation, data, removed):
    together = Trial(regulation, data).run()
    event("refused" if together.refusals else "gives values")
    if together.refusals:
        return
    apart = Trial(regulation, data.without(removed), shown=False).run()
    assert not apart.refusals
    for name, output in regulation.outputs.items():
        assert apart.tables[name] == {key: together.tables[name].get(key) for key in apart.tables[name]}, name
        # A site's months are all those of the run, so only the other shapes must keep every row.
        if "site" in output.shape and "period" not in output.shape:
            assert set(apart.tables[name]) == {key for key in together.tables[name] if removed not in key}


@examples(2)
@given(regulations(), datasets())
def test_an_output_is_the_same_when_asked_for_alone(regulation, data):
    trial = Trial(regulation, data)
    whole = trial.run()
    checks = {name for instrument in regulation.instruments for name in instrument.checks}
    alone = {name: trial.run(only=name) for name in regulation.outputs}
    assert bool(whole.refusals) == any(outcome.refusals for outcome in alone.values())
    if not whole.refusals:
        for name, outcome in alone.items():
            assert outcome.tables == {name: whole.tables[name]}
            assert codes(outcome.warnings) & checks == codes(whole.warnings) & checks, name


@examples(2)
@given(regulations(), datasets(least_sites=2), st.data())
def test_the_order_of_the_rows_does_not_matter(regulation, data, choices):
    trial = Trial(regulation, data)
    shuffled = {name: choices.draw(st.permutations(rows), name) for name, rows in trial.inputs.items()}
    first, second = trial.run(), trial.run(shuffled)
    assert bool(first.refusals) == bool(second.refusals)
    assert (first.tables, first.versions) == (second.tables, second.versions)
    assert codes(first.warnings) == codes(second.warnings)


@examples(2)
@given(regulations(), regulations(), datasets(), st.sampled_from(AMENDMENT_DAYS))
def test_earlier_work_in_the_process_does_not_matter(regulation, other, data, day):
    trial = Trial(regulation, data)
    first = trial.run()
    Trial(other, data).run()
    used = Trial(regulation, data, shown=False)
    used.run(as_of=day)
    used.run(only=next(iter(regulation.outputs)))
    for name, table in first.tables.items():
        for key in list(table)[:1]:
            trial.explain(first, name, "own", key)
    assert used.run() == first
    assert trial.run() == first
