"""An instrument that is a folder, with a file for each part of its text."""

from collections.abc import Mapping

from batas.diagnostics import Diagnostic, RuleError
from batas.language.source import Text
from batas.rulebook.loading.documents import Items, Map
from batas.rulebook.loading.files import INSTRUMENT_KEYS, SECTIONS, as_list, name_in

_LISTS = ("repeals", "not_computed", "clauses")


def joined(parts: Mapping[str, Map]) -> tuple[str, Map]:
    """The key of the part that has `instrument`, and all the parts as one document."""
    heads = [key for key, part in parts.items() if "instrument" in part]
    if len(heads) != 1:
        folder = next(iter(parts)).rpartition("/")[0]
        places = [parts[key].key("instrument").place for key in heads] or [next(iter(parts.values())).place]
        message = (
            f"The folder `{folder}` is read as one instrument, "
            f"but {len(heads) or 'none'} of its files have `instrument:`."
        )
        remedy = (
            "Give one of them the title and dates. Keep any other file directly in the regulation's folder."
        )
        raise RuleError.of("file", message, *places, remedy=remedy)
    head, whole, faults = parts[heads[0]], Map(), list[Diagnostic]()
    whole.place = head.place
    named: dict[tuple[str, str], Text] = {}
    for part in parts.values():
        for key, value in part.items():
            if key in _LISTS:
                whole[key] = Items([*whole.get(key, ()), *as_list(value)])
            elif key in SECTIONS:
                for header, fields in value.items():
                    name = header if key == "units" else name_in(header)
                    if (first := named.setdefault((key, name), name)).file != name.file:
                        message = f"`{name}` is defined in two parts."
                        faults.append(Diagnostic("repeated", message, (first.place, name.place), "Keep one."))
                    whole.setdefault(key, Map())[header] = fields
            elif part is not head and key in INSTRUMENT_KEYS:
                message = f"Only the part with `instrument` can have `{key}`."
                faults.append(Diagnostic("instrument", message, (key.place,), f"Move it to `{heads[0]}`."))
            elif part is head or key == "regulation":
                whole[key] = value
    if faults:
        raise RuleError(*faults)
    return heads[0], whole
