"""A run as plain JSON values, and the request that those values stand for."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields
from datetime import date
from fractions import Fraction
from typing import Any

import batas
from batas.audit.builds import build
from batas.diagnostics import Diagnostic, Place
from batas.engine.provenance import Provenance
from batas.execution.requests import Request
from batas.execution.running import Outcome
from batas.language.times import ChangingLength
from batas.rulebook.approval.local_files import LocalFile
from batas.rulebook.approval.office import Trust
from batas.rulebook.arguments import as_length
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import Source
from batas.tables.piece import ReadOptions
from batas.tables.reading.sources import PART_BYTES
from batas.terminal import command_line

_FLAGS = {
    "as_of": "--as-of",
    "known_on": "--known-on",
    "bring_forward": "--bring-forward",
    "include_drafts": "--include-drafts",
    "drafts": "--draft",
    "readings": "--reading",
    "first_day": "--from",
    "last_day": "--to",
    "allow_gaps": "--allow-gaps",
    "interval_hours": "--interval-length",
    "dates": "--dates",
    "decimal": "--decimal",
    "encoding": "--encoding",
    "stamps": "--stamps",
    "headers": "--map",
    "kept": "--row",
    "skipped": "--row",
}


def _plain(value: object) -> object:
    return str(value) if isinstance(value, date | Fraction | ChangingLength) else value


def description(
    request: Request,
    library: Library,
    outcome: Outcome,
    warnings: Sequence[Diagnostic],
    unsealed: Sequence[str],
    local: Sequence[LocalFile],
) -> dict[str, Any]:
    """All of a record but who, when and the hashes."""
    evaluator = outcome.evaluator
    options = {
        "first_day": request.first_day,
        "last_day": request.last_day,
        "as_of": request.as_of,
        "known_on": request.known_on,
        "today": request.today,
        "readings": dict(request.readings),
        "include_drafts": request.include_drafts,
        "drafts": list(request.drafts),
        "allow_gaps": request.allow_gaps,
        "interval_hours": request.interval_length,
        "dates": request.read_options.dates,
        "decimal": request.read_options.decimal,
        "encoding": request.read_options.encoding,
        "stamps": request.read_options.stamps,
        "headers": dict(request.read_options.headers),
        "kept": sorted(request.read_options.kept),
        "skipped": sorted(request.read_options.skipped),
        "names_latest_instrument": request.names_latest_instrument,
        "part_bytes": request.part_bytes or PART_BYTES,
        "bring_forward": {id: str(day) for id, day in request.bring_forward.items()},
        "as_edited": library.as_edited,
    }
    return {
        "calculation": request.calculation,
        "engine": batas.__version__,
        "build": build(),
        "options": {name: _plain(value) for name, value in options.items()},
        "versions": [
            {name: _plain(value) for name, value in asdict(version).items()}
            for version in outcome.provenance.versions
        ],
        "readings": outcome.provenance.readings,
        "unsealed": list(unsealed),
        "local": [asdict(each) for each in local],
        "signers": {
            approval.fingerprint: approval.trusted_as
            for each in library.local_files(outcome.provenance.history.regulation)
            for approval in each.approvals
            if approval.trusted_as
        },
        "used": used_entries(outcome.provenance),
        "warnings": [
            {field.name: getattr(each, field.name) for field in fields(Diagnostic)}
            | {"places": list(map(str, each.places))}
            for each in warnings
        ],
        "holidays": {
            name: {str(day): title for day, title in sorted(days.items())}
            for name, days in evaluator.findings.holidays.items()
        },
    }


def used_entries(provenance: Provenance) -> list[dict[str, str]]:
    values: dict[tuple[str, str], dict[str, None]] = {}
    for each in provenance.parameters:
        values.setdefault((each.name, each.instrument), {})[each.value] = None
    return [
        {"name": name, "instrument": id}
        | ({"value": "; ".join(values[name, id])} if (name, id) in values else {})
        for name, id in provenance.entries
    ]


def options_text(body: Mapping[str, Any]) -> str:
    """Each option of a run that is not the default, as the command takes it."""
    options, words = body["options"], list[str]()
    for key, flag in _FLAGS.items():
        value = options.get(key) or ()
        if key == "interval_hours" and isinstance(value, str) and "from" not in value:
            value = str(Fraction(value) * 60)
        if isinstance(value, Mapping):
            value = [f"{name}={each}" for name, each in value.items()]
        ending = {"kept": "=keep", "skipped": "=skip"}.get(key, "")
        for each in value if isinstance(value, list | tuple) else [value]:
            words += [flag] if each is True else [flag, f"{each}{ending}"]
    return command_line(*words)


def warning_from(stated: Mapping[str, Any]) -> Diagnostic:
    """The first release kept only its code and message."""
    places = tuple(map(Place, stated.get("places", ())))
    return Diagnostic(**{"severity": "warning", **stated, "places": places})


def library_of(body: Mapping[str, Any], sources: Sequence[Source]) -> Library:
    return Library(
        sources, as_edited=body["options"].get("as_edited", False), trust=Trust(body.get("signers", {}))
    )


def request_of(body: Mapping[str, Any], inputs: Mapping[str, object]) -> Request:
    options = body["options"]
    hours = options["interval_hours"]
    as_of, known_on, today, first_day, last_day = (
        options.get(name) and date.fromisoformat(options[name])
        for name in ("as_of", "known_on", "today", "first_day", "last_day")
    )
    return Request(
        body["calculation"],
        inputs,
        only=tuple(body["outputs"]),
        as_of=as_of,
        known_on=known_on,
        readings=options["readings"],
        include_drafts=options["include_drafts"],
        drafts=tuple(options.get("drafts", ())),
        allow_gaps=options["allow_gaps"],
        interval_length=hours and (as_length(hours) if "from" in hours else Fraction(hours)),
        read_options=ReadOptions(
            options["dates"],
            options["decimal"],
            options["encoding"],
            options.get("stamps"),
            tuple(options.get("headers", {}).items()),
            kept=frozenset(options.get("kept", ())),
            skipped=frozenset(options.get("skipped", ())),
        ),
        today=today,
        holidays={
            name: {date.fromisoformat(day): title for day, title in days.items()}
            for name, days in body["holidays"].items()
        },
        names_latest_instrument=options.get("names_latest_instrument", True),
        part_bytes=options["part_bytes"],
        first_day=first_day,
        last_day=last_day,
        bring_forward={id: date.fromisoformat(day) for id, day in options.get("bring_forward", {}).items()},
    )
