"""Where a proof keeps each rule file and input of its run."""

from collections.abc import Iterator, Mapping
from typing import Any

from batas.audit.evidence import file_name, safe_name

FORMAT = 1
SIGNATURE = "signature.json"
Member = tuple[str, Mapping[str, Any]]


def signed_part(receipt: bytes) -> bytes:
    """The receipt has the hash of every other file."""
    return b"batas proof\n" + receipt


def rule_members(record: Mapping[str, Any]) -> Iterator[Member]:
    wanted = (
        ("rules", "shipped" if entry["shipped"] else "own", entry["file"], entry) for entry in record["rules"]
    )
    return _distinct(wanted)


def input_members(record: Mapping[str, Any]) -> Iterator[Member]:
    """A file that gave several tables is kept once, under the first."""
    wanted: dict[object, tuple[str, str, str, Mapping[str, Any]]] = {}
    for table, entries in record["inputs"].items():
        for entry in entries:
            ending = "parquet" if entry.get("form") == "parquet" else "json"
            name = f"given in memory.{ending}" if "form" in entry else file_name(entry)
            wanted.setdefault((name, entry["sha256"]), ("inputs", safe_name(table), name, entry))
    return _distinct(iter(wanted.values()))


def _distinct(wanted: Iterator[tuple[str, str, str, Mapping[str, Any]]]) -> Iterator[Member]:
    """Of two with one name, the second goes in a numbered folder. Windows tells no capitals apart."""
    counts: dict[str, int] = {}
    for top, folder, name, entry in wanted:
        name = "/".join(map(safe_name, name.split("/")))
        key = f"{top}/{folder}/{name}".lower()
        count = counts[key] = counts.get(key, 0) + 1
        yield f"{top}/{folder}{f'-{count}' * (count > 1)}/{name}", entry
