"""Set up `.venv` if it needs it, then run a command from it: `python3 dev.py batas list`."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
TOOLS = VENV / ("Scripts" if os.name == "nt" else "bin")


def set_up(extras: str) -> None:
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up .venv; this happens once.", file=sys.stderr)
    install = [str(TOOLS / "python"), "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extras}"]
    for command in ([sys.executable, "-m", "venv", str(VENV)], install):
        if subprocess.run(command, check=False).returncode:
            sys.exit("Set-up failed; the lines above say why.")
    stamp.write_text(wanted)


def main(command: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("batas needs Python 3.11 or later.")
    if not command:
        sys.exit(__doc__)
    set_up("" if command[0] == "batas" else "[bench]" if "benchmarks" in command else "[dev]")
    environment = {**os.environ, "PATH": f"{TOOLS}{os.pathsep}{os.environ.get('PATH', '')}"}
    try:
        return subprocess.run(
            [str(TOOLS / command[0]), *command[1:]], env=environment, check=False
        ).returncode
    except FileNotFoundError:
        sys.exit(f"There is no `{command[0]}` in .venv. Try batas, pytest, ruff, mypy or python.")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
