"""An alternative that shows no difference only because it never came into play."""

from collections.abc import Iterator
from datetime import timedelta

from batas.diagnostics import Diagnostic
from batas.engine.provenance import Provenance
from batas.rulebook.loading.files import dates_of


def idle_instruments(baseline: Provenance, alternative: Provenance) -> Iterator[Diagnostic]:
    """For each instrument that only the alternative has, and that none of its figures rests on."""
    old, new = baseline.history, alternative.history
    known = {(file.key, file.text) for file in old.instruments if file not in old.left_out}
    behind = {file.instrument for files in alternative.instruments.values() for file in files}
    if not alternative.versions:
        return
    first, last = (
        min(each.first for each in alternative.versions),
        max(each.last for each in alternative.versions),
    )
    for file in new.instruments:
        if file in new.left_out or (file.key, file.text) in known or file.instrument in behind:
            continue
        if (effective := dates_of(file).effective) > last:
            message = (
                f"{file.title} governed no row: it takes effect on {effective}, "
                f"and these rows follow the law of {first}{f' to {last}' * (last > first)}."
            )
            option = f"--bring-forward {file.instrument.id}"
            remedy = f"To apply it to these dates, with nothing else changed, add {option}. "
            days = f"--as-of {effective - timedelta(days=1)} --with-as-of {effective}"
            remedy += f"Or set the law of its first day against that of the day before, with {days}."
            yield Diagnostic("governed-no-row", message, remedy=remedy, severity="warning")
        elif not (file.is_correction and file.get("effective")) and not file.borrowed:
            message = (
                f"No figure here rests on {file.title}: what it changes is not used, or was changed again."
            )
            remedy = "`batas diff` lists the outputs that depend on it."
            yield Diagnostic("governed-no-row", message, remedy=remedy, severity="warning")
