"""Everything that can be found wrong with a library without any data."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from batas.checking import case_proofs, comments, day_counts, instruments, magnitudes, traps
from batas.checking.approvals import approval_faults
from batas.diagnostics import Diagnostic, RuleError
from batas.rulebook.clauses import clause_faults
from batas.rulebook.history import History
from batas.rulebook.library import Library
from batas.rulebook.loading.example_files import Example, read_examples
from batas.rulebook.report_layouts import report_faults

# Each looks at a regulation that loads, and may give errors as well as warnings.
REVIEWS: Sequence[Callable[[History], Iterator[Diagnostic]]] = (
    instruments.instrument_warnings,
    clause_faults,
    traps.rounding_steps,
    traps.exponents,
    traps.timeless_spans,
    traps.repriced_sums,
    traps.calendar_ends,
    traps.wide_fallbacks,
    traps.misread_constants,
    day_counts.unstated_day_counts,
    magnitudes.wrong_sizes,
    case_proofs.case_faults,
)


def all_faults(library: Library, *, warnings: bool = False) -> tuple[Diagnostic, ...]:
    """In the seals, the rules as they now are, compiled afresh, the reports, and the examples' form."""
    fresh = Library(library.sources, as_edited=True, trust=library.trust)
    faults = fresh.check() + report_faults(fresh)
    try:
        find_examples(library)
    except RuleError as error:
        faults += error.diagnostics
    found = [*approval_faults(fresh), *faults, *review(fresh)]
    return tuple(each for each in dict.fromkeys(found) if warnings or each.severity == "error")


def review(library: Library) -> list[Diagnostic]:
    """Errors, then warnings. What several periods or regulations inherit is given once."""
    found = [each for source in library.sources if not source.is_seals for each in comments.cut_short(source)]
    found += (each for history in _histories(library) for look in REVIEWS for each in look(history))
    first = {(each.code, each.places or each.message): each for each in reversed(found)}
    return sorted(
        first.values(),
        key=lambda each: (
            each.severity != "error",
            [(at.file, at.line, at.column) for at in each.places[:1]],
        ),
    )


def _histories(library: Library) -> Iterator[History]:
    """Without and with the drafts. `Library.check` reports those that do not load."""
    for regulation in library.regulations:
        with suppress(RuleError):
            yield library.history(regulation)
            yield from library.histories(regulation)[1:]


def find_examples(library: Library, regulation: str | None = None) -> list[Example]:
    if regulation:
        library.files(regulation)
    examples, faults = [], list[Diagnostic]()
    for source in library.sources:
        if source.is_example and regulation in (None, source.folder):
            try:
                examples += read_examples(source)
            except RuleError as error:
                faults += error.diagnostics
    if faults:
        raise RuleError(*faults)
    return examples
