"""What docs/instruments.md says the column `instrument` holds: the latest one with a hand in the output."""

from laws.consolidating import corrected
from laws.model import COLUMNS, Wait, nodes_in

IMPLIED = {
    "sum(by_tier over tier)": {"by_tier"},
    "day - lag": {"lag"},
    "by_tier": {"tier"},
    "by_zone": {"zone"},
}


def names_in(formula):
    for node in nodes_in(formula):
        if isinstance(node, dict):
            yield from names_in(tuple(node.values()))
        elif isinstance(node, str):
            yield node
        elif isinstance(node, Wait):
            yield "holidays"


def reached(oracle, output, law):
    regulation, standing = oracle.regulation, oracle.standing[law]
    repealed = {name for it in standing for name in it.repeals}
    columns = {column: formula for it in standing for column, formula in it.columns.get(output, {}).items()}
    formulas = [formula for column, formula in columns.items() if f"run.{output}.{column}" not in repealed]
    found, pending = {f"run.{output}"}, [regulation.outputs[output], *formulas]
    while pending:
        formula = pending.pop()
        shapes = [it for it in nodes_in(formula) if isinstance(it, tuple)]
        shapes += (COLUMNS[name] for name in names_in(formula) if name in COLUMNS)
        if regulation.narrowed and any(set(regulation.narrowed) <= set(map(str, it)) for it in shapes):
            pending += ["threshold"] * ("threshold" not in found)
        for name in {regulation.using.get(name, name) for name in names_in(formula)} - found:
            found.add(name)
            pending += IMPLIED.get(name, ())
            for section in ("parameters", "rules"):
                if setter := oracle.setter(section, name, law):
                    pending.append(getattr(setter, section)[name])
    return found


def touched(instrument):
    names = {*instrument.parameters, *instrument.rules, *instrument.new_choices}
    names |= {f"run.{output}" for output in instrument.columns}
    names |= {".".join(name.partition("[")[0].split(".")[:2]) for name in instrument.repeals}
    return names | ({"holidays"} if instrument.holidays_added or instrument.holidays_removed else set())


def undone_or_touched(instrument, regulation):
    among = regulation.instruments
    undone = [corrected(other, among) for other in among if other.id in instrument.sets_aside]
    return touched(instrument).union(*(undone_or_touched(other, regulation) for other in undone))


def latest_behind(oracle, output, law):
    names = reached(oracle, output, law)
    return next(
        it.id for it in reversed(oracle.standing[law]) if names & undone_or_touched(it, oracle.regulation)
    )
