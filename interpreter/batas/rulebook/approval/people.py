"""Who is at work, and when, as the computer reports it."""

import getpass
from datetime import UTC, datetime


def user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
