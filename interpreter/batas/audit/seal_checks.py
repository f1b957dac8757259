"""What must hold before texts are sealed. An office refuses what is elsewhere only warned of."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from batas.checking.review import find_examples, review
from batas.diagnostics import Diagnostic, RuleError, listed
from batas.execution.worked_examples import moved_examples, try_example
from batas.rulebook.approval.seals import Seal
from batas.rulebook.drafting.amendments import NO_CITATION
from batas.rulebook.library import Library
from batas.rulebook.loading.files import RuleFile
from batas.rulebook.loading.folders import SHARED


def sealing_warnings(library: Library, new: Sequence[Seal], in_office: bool) -> list[Diagnostic]:
    """`library` has the new seals. Raises if they should not be written."""
    folders, keys = {seal.folder for seal in new}, {f"{seal.folder}/{seal.file}" for seal in new}
    if SHARED not in folders:
        library = library.with_sources(
            [source for source in library.sources if source.folder in (SHARED, *folders)]
        )
    if faults := library.check():
        raise RuleError(*faults)
    found = review(library)
    if faults := [each for each in found if each.severity == "error"]:
        raise RuleError(*faults)
    files = [file for folder in sorted(folders) for file in library.parsed(folder)]
    files = [file for file in files if any(each.file in keys for each in file.local)]
    for file in files:
        _check_cited(file, keys)
        found += _unfinished(file)
    return found + _tested(library, any(file.is_draft for file in files), in_office)


def _check_cited(file: RuleFile, keys: set[str]) -> None:
    for entry in file.entries():
        if entry.file in keys and NO_CITATION in (cite := entry.get("cite")):
            message = f"`{entry.name}` still says {NO_CITATION}, so nothing was sealed."
            raise RuleError.of(
                "no-citation", message, cite.place, remedy="Name the provision, and seal again."
            )


def _unfinished(file: RuleFile) -> Iterator[Diagnostic]:
    if file.is_draft:
        message = f"`{file.id}` is sealed as a draft, so it cannot be edited or adopted without a new seal."
        remedy = "To leave drafts alone, name the files to seal, or make an office with `batas init`."
        yield Diagnostic("sealed-draft", message, (file.get("status").place,), remedy, severity="warning")
    elif file.get("adopted") == "unknown" and not any(each.is_revised for each in file.local):
        message = f"`{file.id}` is sealed with no date of adoption."
        remedy = "Once it is known, record it with `batas amend --corrects ID --corrected-adoption DATE`."
        yield Diagnostic(
            "adoption-unknown", message, (file.get("adopted").place,), remedy, severity="warning"
        )


def _tested(library: Library, has_drafts: bool, in_office: bool) -> list[Diagnostic]:
    """The user's own examples. A shipped one is pinned, and no file of theirs can make it fail."""
    try:
        examples = [
            example
            for example in find_examples(library)
            if not example.is_shipped and (has_drafts or not example.asks_for_drafts)
        ]
    except RuleError as error:
        faults, results = list(error.diagnostics), []
    else:
        results = [try_example(library, example) for example in examples]
        faults = [fault for result in results for fault in result.faults]
    if faults and in_office:
        names = listed(f'"{result.name}"' for result in results if result.faults)
        message = f"Nothing was sealed, since the worked examples do not pass{f': {names}' * bool(names)}."
        raise RuleError(*faults, Diagnostic("example-failed", message, remedy="Correct them, or the rule."))
    found = [*(replace(fault, severity="warning") for fault in faults), *moved_examples(results)]
    local = (each for name in library.regulations for each in library.local_files(name))
    others = dict.fromkeys(f"`{each.file}`" for each in local if not (each.approvals or each.draft))
    if results and others:
        message = f"The worked examples were tried with {listed(others)} too, which this does not seal."
        found.append(Diagnostic("tested-unsealed", message, remedy="Seal or remove it.", severity="warning"))
    return found
