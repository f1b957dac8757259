"""From the entries of one period to its program."""

from collections.abc import Callable

from batas.rulebook.compiling import (
    bounds,
    circles,
    declarations,
    definitions,
    holiday_declarations,
    index_declarations,
    table_declarations,
)
from batas.rulebook.compiling.calculations import declare_calculation
from batas.rulebook.compiling.prorations import proration_faults
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.law import Law
from batas.rulebook.loading.files import Entry

# Each step may use what the earlier ones declared.
_STEPS: tuple[tuple[str, Callable[[Entry, LawScope], object]], ...] = (
    ("units", declarations.declare_unit),
    ("clock", declarations.declare_clock),
    ("holidays", holiday_declarations.holidays_of),
    ("calendars", declarations.declare_calendar),
    ("indexes", index_declarations.declare_index),
    ("tables", table_declarations.declare_table),
    ("tables", table_declarations.link_table),
    ("layouts", table_declarations.declare_layout),
    ("readings", declarations.declare_reading),
    ("formulas", declarations.declare_formula),
    ("parameters", definitions.declare_rule),
    ("rules", definitions.declare_rule),
    ("rules", circles.close_circle),
    ("parameters", bounds.check_bounds),
    ("formulas", declarations.check_formula_names),
    ("indexes", index_declarations.complete_index),
    ("indexes", table_declarations.check_sources),
    ("tables", table_declarations.complete_table),
    ("rows", definitions.declare_rows),
    ("checks", definitions.declare_check),
    ("calculations", declare_calculation),
    ("rules", circles.check_opening),
)


def compile_law(law: Law, absence: Callable[[str], str], earlier: LawScope | None) -> LawScope:
    """`absence` says, of a name that this law lacks, when it is in force."""
    scope = LawScope(law, definitions.compile_rule, absence, earlier)
    for section, step in _STEPS:
        for entry in law.section(section).values():
            with scope.collecting(entry):
                step(entry, scope)
    scope.faults += () if scope.faults else proration_faults(scope.program)
    scope.program.units = scope.units
    return scope
