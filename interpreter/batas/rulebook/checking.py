"""Everything that can be found wrong with a library without any data."""

from batas.diagnostics import Diagnostic, RuleError
from batas.rulebook.library import Library
from batas.rulebook.loading.example_files import Example, read_examples
from batas.rulebook.report_layouts import report_faults


def all_faults(library: Library) -> tuple[Diagnostic, ...]:
    """In the rules, which are compiled afresh, in the reports, and in the form of the worked examples."""
    faults = Library(list(library.sources)).check() + report_faults(library)
    try:
        find_examples(library)
    except RuleError as error:
        faults += error.diagnostics
    return tuple(faults)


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
