"""A run as plain JSON values, and the request that those values stand for."""

import getpass
from collections.abc import Mapping
from dataclasses import asdict
from datetime import UTC, date, datetime
from fractions import Fraction
from typing import Any

import batas
from batas.execution.requests import Request
from batas.execution.running import Outcome
from batas.language.times import ChangingLength
from batas.rulebook.arguments import as_length
from batas.tables.piece import ReadOptions
from batas.tables.reading.sources import PART_BYTES


def user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _plain(value: object) -> object:
    return str(value) if isinstance(value, date | Fraction | ChangingLength) else value


def description(request: Request, outcome: Outcome, unsealed: tuple[str, ...]) -> dict[str, Any]:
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
    }
    return {
        "calculation": request.calculation,
        "engine": batas.__version__,
        "options": {name: _plain(value) for name, value in options.items()},
        "versions": [
            {name: _plain(value) for name, value in asdict(version).items()}
            for version in outcome.provenance.versions
        ],
        "readings": outcome.provenance.readings,
        "unsealed": list(unsealed),
        "warnings": [{"code": each.code, "message": each.message} for each in outcome.warnings],
        "holidays": {
            name: {str(day): title for day, title in sorted(days.items())}
            for name, days in evaluator.findings.holidays.items()
        },
    }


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
    )
