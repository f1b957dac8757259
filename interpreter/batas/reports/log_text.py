"""A ledger's records, a few lines each."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from batas.audit.records import options_text
from batas.diagnostics import listed
from batas.rulebook.approval.local_files import local_file_from
from batas.terminal import counted, grid, wrapped


def log_text(entries: Sequence[Mapping[str, Any]]) -> str:
    """An account of a local file is given once, and later runs refer to it."""
    rows = [(each["run"], each["at"], each["by"], each["calculation"], _law(each)) for each in entries]
    heading, *lines = grid([("run", "at", "by", "calculation", "law"), *rows]).split("\n")
    found, first_runs = [heading], dict[str, str]()
    for line, entry in zip(lines, entries, strict=False):
        found += [line, *(wrapped(remark, 6) for remark in _remarks(entry, first_runs))]
    return "\n".join(found)


def _law(entry: Mapping[str, Any]) -> str:
    return listed((one["id"] + " (draft)" * one["draft"] for one in entry["versions"]), most=8)


def _remarks(entry: Mapping[str, Any], first_runs: dict[str, str]) -> Iterator[str]:
    if entry.get("note"):
        yield f"Note: {entry['note']}"
    if options := options_text(entry):
        yield f"Options: {options}"
    for file in map(local_file_from, entry["local"]):
        first = first_runs.setdefault(str(file), entry["run"])
        yield str(file) if first == entry["run"] else f"{file.file}: {file.label}, as in run {first}."
    for each in entry["warnings"]:
        if each["code"] in ("resealed", "rules-left-out", "brought-forward"):
            yield f"Warning: {each['message']}"
    for each in entry.get("uses", ()):
        version = (
            f"Used {each['name']} of {each['instrument']}"
            if each["instrument"]
            else f"Its use of {each['name']}"
        )
        yield version + f": {each.get('value')}" * ("value" in each)
    if change := entry.get("change"):
        tables = ", ".join(f"{counted(rows, 'row')} of {name}" for name, rows in change["tables"].items())
        if change["unknown"]:
            yield f"Whether it would change is not known. {change['unknown']}"
        elif change["refused"] or tables:
            yield (
                f"Would now be refused: {change['refused']}"
                if change["refused"]
                else f"Would change: {tables}."
            )
        if change["corrected"]:
            yield f"Under its own rules, this engine gives other figures in {listed(change['corrected'])}."
        if change["files"]:
            yield f"Files that differ since: {listed(change['files'], most=8)}."
