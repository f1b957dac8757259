"""What the language's own words mean, for a reader who has only the site."""

from batas.operations import OPERATIONS
from batas.operations.base import Notation

PAGE = "notation.html"


def notes() -> dict[str, str]:
    found = {"effectivity_date": "The day on which the instrument that holds the formula takes effect."}
    for (name, _), operation in sorted(OPERATIONS.items()):
        if operation.is_function or operation.notation is Notation.WORD:
            found[name] = f"{found.get(name, '')} {operation.words[name]}".strip()
    return dict(sorted(found.items()))


def link_to_note(word: str) -> dict[str, str]:
    """The attributes of a link; none for a word with no note."""
    note = notes().get(word)
    return {"href": f"{PAGE}#{word}", "class": "word", "title": note} if note else {}
