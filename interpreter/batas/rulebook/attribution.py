"""The instruments behind a result: those that state something which its formulas rest on."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain

from batas.language.tree import Node
from batas.rulebook.history import History, Period
from batas.rulebook.loading.files import ASSUMED, REPLACEABLE, Entry, RuleFile, as_list, dates_of, name_in
from batas.rulebook.loading.members import split_target
from batas.rulebook.model import Calculation, Output, Program

# A section and a name in it. Outputs and columns count too, as `calculation.output` and `table.column`.
Provision = tuple[str, str]


def behind_output(period: Period, calculation: Calculation, output: Output) -> set[Provision]:
    roots = (*output.parts, *filter(None, [calculation.dated]))
    return {("outputs", f"{calculation.name}.{output.name}"), *behind_formulas(period, calculation, roots)}


def behind_formulas(period: Period, calculation: Calculation, roots: tuple[Node, ...]) -> set[Provision]:
    """All that they name, at any depth, and whatever decides which rows they have."""
    program, found, shapes = period.program, set[Provision](), set[frozenset[str]]()
    tables, deciding = {table.name for table in calculation.inputs.values()}, set[Node]()
    while roots:
        for node in program.reached(roots, calculation.using):
            found.update(_named_by(node, program, calculation))
            shapes.add(node.indexes)
        roots = tuple(
            formula
            for formula in set(_deciding_rows(program, shapes)) - deciding
            if all(
                node.table in tables for node in program.reached((formula,), calculation.using) if node.table
            )
        )
        deciding.update(roots)
    stated = {formula.span.source for formula in deciding}
    return {
        *found,
        *(("indexes", program.indexes[index].base) for shape in shapes for index in shape),
        *(
            ("rows", name)
            for name, entry in period.law.section("rows").items()
            if entry.get("where") in stated
        ),
    }


def _named_by(node: Node, program: Program, calculation: Calculation) -> Iterator[Provision]:
    if node.op == "rule":
        if rule := program.rules.get(calculation.using.get(node.value, node.value)):
            yield rule.entry.section, rule.name
    elif node.op == "reading":
        yield "readings", node.value
    elif node.op == "column":
        yield "columns", ".".join(node.value)
    elif node.op == "formula" and node.value.op != "name":
        yield "formulas", node.value.value
    if calendar := program.calendars.get(node.type.dimension):
        yield "calendars", calendar.name
        yield from [("holidays", calendar.holidays.name)] if calendar.holidays else []


def _deciding_rows(program: Program, shapes: Collection[frozenset[str]]) -> Iterator[Node]:
    yield from (where for indexes, where in program.rows.items() if any(indexes <= shape for shape in shapes))
    for name in frozenset[str]().union(*shapes):
        index = program.indexes[name]
        base = program.indexes[index.base]
        yield from filter(None, (*base.sources, base.own_length, index.dated, base.dated))


def authors(entry: Entry) -> Iterator[RuleFile]:
    """Of the entry itself, of the members that it inherits, and of what its `former` stands for."""
    yield entry.origin
    for members in (entry.values or [()]) if entry.former else ():
        yield from entry.authors(members)


def instruments_behind(history: History, period: Period, used: Collection[Provision]) -> list[RuleFile]:
    """With their corrections that count, in the order in which they apply. There is at least one."""
    entries = (period.law.entries.get(each) for each in used if each[0] in REPLACEABLE)
    found = {file for entry in entries if entry for file in authors(entry)}
    for file in period.standing:
        undone = (each for other in _set_aside_by(file, history) for each in _stated_by(other))
        if any(each in used for each in chain(_declared_by(file), undone)):
            found.add(file)
    own = [file for file in period.standing if not file.is_shared]
    found.update(own[:1] if found.isdisjoint(own) else ())
    last = max(dates_of(file).effective for file in own if file in found)
    # One that only sets the regulation's last day counts for as long as nothing newer does.
    ending = [file for file in own if file.get("expires")][-1:]
    found.update(file for file in ending if dates_of(file).effective >= last)
    subjects = {file.instrument for file in found}
    return [
        file
        for file in period.standing
        if file in found or file in subjects or (file.instrument in subjects and _moves_dates(file))
    ]


def latest_behind(history: History, period: Period, calculation: Calculation, output: Output) -> RuleFile:
    """What an output's rows name in their column `instrument`."""
    behind = instruments_behind(history, period, behind_output(period, calculation, output))
    return next(file for file in reversed(behind) if not file.is_correction)


def _set_aside_by(file: RuleFile, history: History) -> list[RuleFile]:
    """With their corrections, and with whatever they had set aside in turn."""
    found = [file]
    for each in found:
        ids = as_list(each.get("sets_aside"))
        others = history.instruments if ids or each is not file else ()
        found += [
            other
            for other in others
            if other not in found
            and (other.id in ids or (each is not file and other.get("corrects") == each.id))
        ]
    return found[1:]


def _moves_dates(file: RuleFile) -> bool:
    return any(file.get(key) for key in ("effective", "expires", "corrected_adoption"))


def _declared_by(file: RuleFile) -> Iterable[Provision]:
    """What it adds to or takes from a declaration, which keeps no record of its authors."""
    assumed = {(entry.section, entry.name) for entry in file.entries() if entry.get(ASSUMED)}
    return (each for each in _stated_by(file) if each[0] not in REPLACEABLE and each not in assumed)


def _stated_by(file: RuleFile) -> Iterator[Provision]:
    for entry in file.entries():
        if entry.section == "calculations":
            yield from (("outputs", f"{entry.name}.{name_in(each)}") for each in entry.get("outputs"))
        elif entry.section == "tables":
            yield from (("columns", f"{entry.name}.{column}") for column in entry.get("columns"))
        else:
            yield entry.section, entry.name
    for target in as_list(file.get("repeals")):
        name = split_target(target)[0]
        yield from ((section, name) for section in ("parameters", "checks", "indexes"))
        yield "outputs", ".".join(name.split(".")[:2])
