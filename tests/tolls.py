"""A made-up regulation on disk, for trying seals and ledgers."""

from batas.api.result import Result
from batas.audit import sealing
from batas.audit.recording import perform
from batas.execution.requests import Request
from batas.rulebook.library import Library
from batas.rulebook.loading.folders import find_sources
from support import write_files

FILES = {
    "rules/toll/regulation.yaml": """
        format: 1
        regulation: Made-up Tolls
        indexes:
          site: {}
        tables:
          trips[site]:
            columns:
              count: {type: number}
        calculations:
          bill:
            inputs: [trips]
            outputs:
              dues[site]: {dated: today, columns: {due: {formula: due, places: 2}}}
              total: {dated: today, columns: {due: {formula: sum(due over site), places: 2}}}
    """,
    "rules/toll/order.yaml": """
        format: 1
        instrument: Made-up Order
        adopted: 2020-01-01
        effective: 2020-01-01
        parameters:
          rate: {value: 2.5, cite: Section 1, means: What one trip costs.}
        rules:
          due[site]: {formula: trips.count * rate, cite: Section 2, means: What a site owes.}
    """,
    "data/trips.csv": "site,count\nA,3\nB,0.1\n",
}


def set_up(folder):
    return write_files(folder, FILES)


def library(folder):
    return Library(find_sources(folder / "rules"))


def bill(folder, trips=None, **options):
    request = Request(
        "toll.bill", {"trips": folder / "data/trips.csv" if trips is None else trips}, **options
    )
    return Result(perform(library(folder), request, folder / "ledger.sqlite"))


def dues(result):
    return [str(due) for due in result["dues"]["due"]]


def seal(library, by=None, correct=None, reason=None):
    request = sealing.SealRequest(by=by, correct=[correct] if correct else (), reason=reason)
    return sealing.seal(library, request)
