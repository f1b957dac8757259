"""What a run must say about the law that it applied."""

from collections.abc import Iterator

from batas.diagnostics import Diagnostic, listed
from batas.engine.provenance import Provenance
from batas.language.source import Text
from batas.rulebook.attribution import authors
from batas.rulebook.jumps import jumps
from batas.rulebook.loading.files import ASSUMED, Entry, as_list, dates_of
from batas.rulebook.loading.members import formula_of
from batas.rulebook.overriding import overridden_retroactives, restated_over


def warnings_of(provenance: Provenance) -> tuple[Diagnostic, ...]:
    return tuple(dict.fromkeys([*_about_the_law(provenance), *provenance.findings.notes]))


def _about_the_law(provenance: Provenance) -> Iterator[Diagnostic]:
    periods = provenance.history.periods
    entries = dict.fromkeys(
        periods[period].program.rules[name].entry
        for name, period in sorted(provenance.findings.rules, key=lambda used: used[::-1])
    )
    behind = [file for files in provenance.instruments.values() for file in files]
    for file in behind:
        if (dates := dates_of(file)).provisional and not file.is_correction:
            message = (
                f"{file.title} is applied from {dates.effective}, a provisional date. {dates.provisional}"
            )
            yield Diagnostic("provisional-date", message, severity="warning", is_caveat=True)
    for id, day in provenance.history.selection.early:
        file = next(file for file in provenance.history.instruments if file.id == id)
        if day < (effective := dates_of(file).effective):
            message = (
                f"This is a trial: {file.title} is applied from {day}, and takes effect only on {effective}."
            )
            yield Diagnostic("brought-forward", message, severity="warning")
    used = list(dict.fromkeys([*behind, *(file for entry in entries for file in authors(entry))]))
    for file in used:
        if file.is_draft:
            message = f"{file.title} is a draft, and has no legal force."
            yield Diagnostic("draft", message, severity="warning", is_caveat=True)
    if indirect := sorted({file.id for file in behind if file.get("source")}):
        message = (
            f"Some facts of {listed(indirect, most=20)} do not come from the instrument's own text. "
            f"`batas show {provenance.history.regulation}` gives the sources."
        )
        yield Diagnostic("secondary-source", message, severity="note", is_caveat=True)
    assuming = {entry.origin for entry in entries if entry.get(ASSUMED)}
    for model in dict.fromkeys(file.get("assumes")["from"] for file in used if file in assuming):
        files = [file for file in used if file in assuming and file.get("assumes")["from"] == model]
        message = (
            f"Some rules under {listed(file.id for file in files)} are assumed from the text of {model}."
        )
        reasons = " ".join(dict.fromkeys(" ".join(file.get("assumes")["because"].split()) for file in files))
        yield Diagnostic("assumed", f"{message} {reasons}", severity="note", is_caveat=True)
    amended = [entry for entry in entries if entry.former and entry.section == "parameters"]
    stating = {text.place for entry in amended for text in _values_of(entry)}
    for jump in jumps(provenance.history, {entry.name for entry in amended}) if amended else ():
        if jump.places[0] in stating:
            yield jump
    for entry in entries:
        yield from overridden_retroactives(entry)
        yield from restated_over(entry)
        if reason := entry.get("inferred"):
            message = f"`{entry.name}` is inferred. {reason}"
            yield Diagnostic(
                "inferred", message, cite=str(entry.get("cite")), severity="note", is_caveat=True
            )


def _values_of(entry: Entry) -> Iterator[Text]:
    return (text for value in entry.values.values() for text in as_list(formula_of(value)))
