"""Recording when an instrument was published, as a correction of its date."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from batas.diagnostics import Diagnostic, RuleError, UsageError
from batas.rulebook.approval.people import user
from batas.rulebook.arguments import today
from batas.rulebook.drafting.amended_law import instrument_named, law_with
from batas.rulebook.drafting.new_files import SCHEMAS, editor_files, one_line, write_all
from batas.rulebook.drafting.yaml_text import written
from batas.rulebook.history import History
from batas.rulebook.library import Library
from batas.rulebook.loading.files import RuleFile, dates_of, read_date
from batas.rulebook.loading.folders import Source


@dataclass(frozen=True)
class DateCorrection:
    """The new file, with the law and the instrument as they were and as they are with it."""

    path: Path
    histories: tuple[History, History]
    instruments: tuple[RuleFile, RuleFile]
    warnings: tuple[Diagnostic, ...]


def record_publication(
    library: Library,
    folder: Path,
    regulation: str,
    id: str,
    day: date,
    source: str,
    after: int | None,
    by: str | None,
) -> DateCorrection:
    if not (source := one_line(source)):
        remedy = "Give --source, with the newspaper or gazette, its date and its page."
        raise UsageError.of("usage", "A publication date needs its source.", remedy=remedy)
    if (named := instrument_named(library, regulation, id)).is_correction:
        message, remedy = (
            f"`{id}` is a correction, and has no date of its own.",
            f"Name `{named.get('corrects')}`.",
        )
        raise UsageError.of("usage", message, remedy=remedy)
    before = law_with(library, regulation, named)[0]
    old = next(file for file in before.instruments if file.key == named.key)
    # A second record of it corrects the first.
    dating = [file for file in before.instruments if file.subject is old and file.get("effective")]
    corrected = [old, *(file for file in dating if file not in before.left_out)][-1]
    lag, warnings = _lag(old, after), tuple(_checked(old, day, today(before)))
    if (stated := old.get("effective")) == {"published": str(day), "after": lag}:
        message = f"`{corrected.id}` already records that `{id}` was published on {day}."
        raise RuleError.of("exists", message, stated["published"].place, remedy="Nothing needs doing.")
    taken = {file.id.lower() for file in library.files(regulation)}
    names = (f"{id}-published-{day}" + f"-{count}" * (count > 1) for count in range(1, len(taken) + 2))
    key = f"{regulation}/{next(name for name in names if name.lower() not in taken)}.yaml"
    fields = {
        "format": "1",
        "instrument": f"Publication of {one_line(old.title)}",
        "corrects": corrected.id,
        "adopted": str(day),
        "effective": {"published": str(day), "after": lag},
        "source": source,
        "drafter": one_line(by) or user(),
    }
    lines = [f"# yaml-language-server: $schema=../{SCHEMAS}/rule-file.schema.json"]
    text = (
        "\n".join([*lines, *(line for name, value in fields.items() for line in written(name, value))]) + "\n"
    )
    amended = library.with_sources([*library.sources, Source(key, text, f"{folder / key} (not written)")])
    try:
        amended.histories(regulation)
    except RuleError as error:
        message = f"Nothing was recorded: the rules would not load with `{id}` published on {day}."
        remedy = "Check the day. If it is right, first correct the instrument that is named next."
        raise RuleError(Diagnostic("dates", message, remedy=remedy), *error.diagnostics) from None
    now = amended.selected(regulation, before.selection)
    write_all({**editor_files(folder, library.regulations), folder / key: text.encode()}, "The correction")
    new = next(file for file in now.instruments if file.key == named.key)
    return DateCorrection(folder / key, (before, now), (old, new), warnings)


def _lag(file: RuleFile, days: int | None) -> str:
    if days is not None:
        if not 0 <= days < 10_000:
            raise UsageError.of(
                "usage", f"`{days}` is no number of days.", remedy="Give --after 15, or the like."
            )
        return f"{days} day{'s' * (days != 1)}"
    if isinstance(stated := file.get("effective"), dict) and "after" in stated:
        return str(stated["after"])
    message = f"`{file.id}` does not say how long after its publication it takes effect."
    remedy = "Read its effectivity clause, and give the number of days with --after."
    raise UsageError.of("usage", message, file.get("effective").place, remedy=remedy)


def _checked(file: RuleFile, day: date, today: date) -> Iterator[Diagnostic]:
    stated = file.get("effective")
    limits = {
        "it was adopted only on": dates_of(file).adopted,
        "its file says that the earliest possible day is": (
            read_date(stated["not_before"]) if isinstance(stated, dict) and "not_before" in stated else None
        ),
    }
    for words, limit in limits.items():
        if limit and day < limit:
            remedy = "Check the day. If the other date is the wrong one, use `batas amend --corrects`."
            message = f"`{file.id}` cannot have been published on {day}: {words} {limit}."
            raise RuleError.of("dates", message, stated.place, remedy=remedy)
    if day > today:
        yield Diagnostic("dates", f"{day} has not yet come.", remedy="Check the year.", severity="warning")
    elif (adopted := dates_of(file).adopted) and (day - adopted).days > 180:
        message = f"That is {(day - adopted).days:,} days after its adoption on {adopted}."
        yield Diagnostic("dates", message, remedy="Check the year.", severity="warning")
    if file.is_draft:
        message = f"`{file.id}` is still a draft, and applies only on request."
        yield Diagnostic("draft", message, severity="warning")
