"""The rules in words, for `list` and `show`."""

from collections.abc import Iterator
from datetime import date

from batas.comparing.lineage import lineage, local_behind
from batas.diagnostics import DataError, UsageError, suggest
from batas.language.types import Kind
from batas.rulebook.approval.local_files import HEADING, accounts_text, label_of, tag
from batas.rulebook.body_text import BODY_KEYS, body_lines, body_text
from batas.rulebook.history import History, Period, dates_of
from batas.rulebook.library import Library
from batas.rulebook.loading.documents import value_text
from batas.rulebook.loading.files import Entry, RuleFile
from batas.rulebook.model import Calculation
from batas.rulebook.shapes import Field
from batas.terminal import definitions, grid, wrapped

_SHOWN = ("calculations", "parameters", "rules", "checks", "readings", "formulas")


def listing(library: Library) -> str:
    parts = []
    for regulation in library.regulations:
        is_draft = not library.history(regulation).periods
        rows = [
            (f"{regulation}.{name}", found.means) for name, found in library.calculations(regulation).items()
        ]
        marks = " (draft)" * is_draft + tag(label_of(library.local_files(regulation)))
        parts.append(f"{regulation}: {library.title(regulation)}{marks}\n{definitions(rows)}")
    return "\n\n".join([*parts, "`batas show NAME` describes a regulation, a calculation or a rule."])


def description(library: Library, name: str, on: date | None, today: date) -> str:
    """Drafts are shown only for what exists nowhere else."""
    regulation, _, short = name.partition(".")
    histories = library.histories(regulation)
    for history in histories:
        if having := [period for period in history.periods if not short or _entries(period, short)]:
            begun = [period for period in having if period.start <= today]
            period = history.on(on) if on else (begun or having[:1])[-1]
            if period not in having:
                last = having[-1].end
                until = f" to {last}" * (last != date.max)
                message = f"`{name}` is not in force on {on}. It is from {having[0].start}{until}."
                raise DataError.of("no-version", message, remedy="Give another date with --on.")
            if not short:
                return _regulation(library, history, period)
            return "\n\n".join(_entry(history, entry, period) for entry in _entries(period, short))
    known = {
        f"{regulation}.{each}"
        for history in histories
        for period in history.periods
        for section in _SHOWN
        for each in period.law.section(section)
    }
    raise UsageError.of(
        "unknown-name",
        f"There is nothing called `{name}`.",
        remedy=suggest(name, known, f"See `batas show {regulation}`."),
    )


def _entries(period: Period, name: str) -> list[Entry]:
    return [period.law.entries[section, name] for section in _SHOWN if (section, name) in period.law.entries]


def standing(file: RuleFile) -> str:
    """Such as `from 2020-01-01 (provisional)`."""
    dates = dates_of(file)
    until = f" until {dates.expires}" if dates.expires and dates.expires != date.max else ""
    return (
        f"{'draft, ' * file.is_draft}from "
        f"{dates.effective}{' (provisional)' * bool(dates.provisional)}{until}"
        + f", corrects {file.get('corrects')}" * file.is_correction
        + f", sets aside {value_text(file.get('sets_aside'))}" * bool(file.get("sets_aside"))
    )


def _regulation(library: Library, history: History, period: Period) -> str:
    name = history.regulation
    files = history.instruments
    own = {
        section: [entry for entry in period.law.section(section).values() if not entry.origin.is_shared]
        for section in _SHOWN
    }
    sections = {
        "Instruments": grid(
            [(file.id, standing(file), file.title + tag(label_of(file.local))) for file in files]
        ),
        HEADING: accounts_text(library.local_files(name)),
        "Provisional dates": definitions(
            [
                (file.id, dates_of(file).provisional)
                for file in files
                if dates_of(file).provisional and not file.is_correction
            ]
        ),
        "Sources other than the text": definitions(
            [(file.id, file.get("source")) for file in files if file.get("source")]
        ),
        "Calculations": definitions(
            [(f"{name}.{entry.name}", entry.get("means")) for entry in own["calculations"]]
        ),
        f"Parameters from {period.start}": definitions(
            [(entry.name, body_text(entry, period.program)) for entry in own["parameters"]]
        ),
        "Readings": definitions(
            [
                (entry.name, ", ".join(entry.get("choices")) + f" (default {entry.get('default')})")
                for entry in own["readings"]
            ]
        ),
        "Rules": wrapped(", ".join(entry.name for entry in own["rules"]), 2),
        "Provisions that are not computation": "\n".join(
            f"  {item['cite']}\n{wrapped(item['says'] + ' ' + item['because'], 4)}"
            for file in files
            for item in file.get("not_computed")
        ),
    }
    return "\n\n".join(
        [f"{name}: {library.title(name)}", *(f"{title}\n{body}" for title, body in sections.items() if body)]
    )


def _entry(history: History, entry: Entry, period: Period) -> str:
    title = "\n".join(filter(None, (f"{history.regulation}.{entry.header}", wrapped(entry.get("means"), 2))))
    if entry.section == "calculations":
        return "\n\n".join([title, *_tables(period.program.calculations[entry.name])])
    has_body = any(key in entry.fields for key in BODY_KEYS)
    rows = [
        (str(key), value_text(value))
        for key, value in entry.fields.items()
        if key not in ("means", "choices", *(("formula", *BODY_KEYS) if has_body else ()))
    ]
    lines = body_lines(entry, period.program) if has_body else []
    rows[:0] = [("" if position else "is", line) for position, line in enumerate(lines)]
    rows += [(f"choice {choice}", means) for choice, means in entry.get("choices", {}).items()]
    rows += [("set by", f"{entry.origin.title}, {standing(entry.origin)}")] if entry.origin.dates else []
    rows += (("note", note) for note in lineage(period, entry))
    rows += (("local", str(each)) for each in local_behind(period, entry))
    return f"{title}\n\n{definitions([*rows, ('file', f'{entry.file}, line {entry.name.place.line}')])}"


def _tables(calculation: Calculation) -> Iterator[str]:
    for name, table in calculation.inputs.items():
        rows = [(field.header, field_text(field, field in table.keys)) for field in table.fields]
        title = f"Input {name}{' (optional)' * (name in calculation.optional)}: {table.means}"
        yield f"{wrapped(title)}\n{definitions(rows)}"
    for name, output in calculation.outputs.items():
        rows = [(key.header, f"Key. {key.means}") for key in output.keys]
        rows += [(column.header, f"{column.unit}. {column.means}".lstrip(". ")) for column in output.columns]
        yield f"{wrapped(f'Output {name}: {output.means}')}\n{definitions(rows)}"


def field_text(field: Field, is_key: bool) -> str:
    kind = (
        " or ".join(field.choices) or field.unit.name or ("" if field.kind is Kind.TEXT else field.kind.value)
    )
    facts = ", ".join(
        filter(
            None,
            (
                "key" * is_key,
                kind,
                "optional" * field.optional,
                field.default and f"{field.default} if absent",
            ),
        )
    )
    return " ".join(filter(None, (facts and f"({facts})", field.means)))
