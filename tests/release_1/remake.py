"""Makes `offered.txt` and what batas wrote in `stored/`, with the first release. All the data are made up.

    python tests/release_1/remake.py

It takes that release from git's history, and needs only its dependencies. The work is done in
/tmp/office under the name `clerk`, since ledgers and receipts record paths and who ran them. Never remake
them to get a test to pass.
"""

import gzip
import os
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

RELEASE = "07e1fab"
HERE, OFFICE = Path(__file__).resolve().parent, Path("/tmp/office")
STORED = HERE / "stored"
# The release writes the rest of `stored/`.
GIVEN = (
    "data/loads.csv",
    "rules/levy/regulation.yaml",
    "rules/levy/2020-order.yaml",
    "rules/levy/examples/charges.yaml",
)
SHIPPED = {
    "ascr.rates": "ascr-rates",
    "psh.settlement": "psh-settlement",
    "retail.settlement": "retail-metering",
    "spc.prices": "spc",
}


def remake():
    (OFFICE / "batas").mkdir(parents=True)
    try:
        archive = subprocess.run(
            ["git", "archive", RELEASE], cwd=HERE.parents[1], capture_output=True, check=True
        )
        subprocess.run(["tar", "-x", "-C", OFFICE / "batas"], input=archive.stdout, check=True)
        for name in GIVEN:
            (OFFICE / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(STORED / name, OFFICE / name)
        path = os.pathsep.join([str(OFFICE / "batas/interpreter"), str(HERE.parent)])
        neutral = {"PYTHONPATH": path, "LOGNAME": "clerk", "BATAS_CACHE": "off"}
        subprocess.run(
            [sys.executable, HERE / "remake.py", "as-the-release"], cwd=OFFICE, env=neutral, check=True
        )
        shutil.rmtree(STORED)
        for name in ("data", "rules/levy", "results", "impact"):
            shutil.copytree(OFFICE / name, STORED / name)
        (STORED / "ledger.sqlite.gz").write_bytes(
            gzip.compress((OFFICE / "ledger.sqlite").read_bytes(), mtime=0)
        )
    finally:
        shutil.rmtree(OFFICE)


def as_the_release():
    import polars as pl

    import batas
    from release_1.surface import diagnostic_codes, surface

    assert Path(batas.__file__).is_relative_to(OFFICE)
    batas.amend(
        "levy",
        "rules",
        id="2024-order",
        adopted="2023-11-01",
        effective="2024-01-01",
        set={"rate": 30},
        cite="Section 1",
    )
    batas.load("rules").seal()
    order = Path("rules/levy/2024-order.yaml")
    order.write_text(order.read_text().replace("30 PHP", "3 PHP"))
    batas.load("rules").seal(correct="levy/2024-order", reason="The rate was mistyped.")
    batas.amend(
        "levy", "rules", id="draft", effective="2025-01-01", set={"rate": 6}, cite="Section 1", draft=True
    )
    book, loads = batas.load("rules"), pl.read_csv("data/loads.csv")

    def bills(source="data/loads.csv", **options):
        return book.run("levy.bills", {"loads": source}, ledger="ledger.sqlite", **options)

    (plain := bills()).write("results", ["csv", "json"])
    bills(loads)
    bills(loads.to_dicts())
    bills(loads.filter(pl.col("load") != 24), allow_gaps=True, only="charges")
    batas.impact(plain, bills(as_of="2021-01-01")).write("impact")
    bills(known_on="2023-01-01")
    bills(readings={"exports": "credited"})
    bills(as_of="2025-01-01", include_drafts=True)
    book.run(
        "levy.deadlines",
        {"notices": [{"site": "Mill", "received": date(2024, 3, 27)}]},
        ledger="ledger.sqlite",
    )
    for calculation, folder in SHIPPED.items():
        book.run(calculation, data=f"batas/examples/{folder}", include_drafts=True, ledger="ledger.sqlite")
    lines = surface(OFFICE) | {f"code {code}" for code in diagnostic_codes()}
    (HERE / "offered.txt").write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")


if __name__ == "__main__":
    as_the_release() if sys.argv[1:] == ["as-the-release"] else remake()
