"""Compiling a rule's body: a formula, `cases`, or a latch, with its own named terms."""

from collections.abc import Iterator, Mapping

from batas.diagnostics import Place, RuleError
from batas.language.annotations import CASE_TABLE, LOCAL_TERM, CaseList, CaseRow, TermName
from batas.language.checker import Checker
from batas.language.parser import parse
from batas.language.signatures import VALUES
from batas.language.source import Span, Text
from batas.language.tree import Node
from batas.language.types import Kind
from batas.rulebook.compiling.declarations import check_free
from batas.rulebook.compiling.scope import LawScope
from batas.rulebook.loading.documents import Map
from batas.rulebook.loading.files import Entry

MOST_CASES = 200
MOST_TERMS = 50
# Keys that mean something only beside another.
_COMPANIONS = {
    "order": "cases",
    "starts_when": "ends_when",
    "ends_when": "starts_when",
    "when_both": "starts_when",
}


def body_key(entry: Entry, *keys: str) -> str:
    """The one of these keys that the entry has."""
    fields = entry.fields
    for key, needed in _COMPANIONS.items():
        if key in fields and needed not in fields:
            message = f"`{key}` goes with `{needed}`, which `{entry.name}` does not have."
            raise RuleError.of(
                "schema", message, fields.key(key).place, remedy=f"Add `{needed}:`, or remove it."
            )
    found = [key for key in keys if key in fields]
    if not found:
        remedy = f"Add `{keys[0]}:`, or else {' or '.join(f'`{key}:`' for key in keys[1:])}."
        raise RuleError.of(
            "schema", f"`{entry.header}` has no `{keys[0]}`.", entry.header.place, remedy=remedy
        )
    if len(found) > 1:
        message = f"`{entry.name}` has both `{found[0]}` and `{found[1]}`."
        raise RuleError.of("schema", message, *(fields.key(key).place for key in found), remedy="Keep one.")
    return found[0]


def rule_body(entry: Entry, indexes: tuple[str, ...], scope: LawScope) -> Node:
    key = body_key(entry, "formula", "cases", "starts_when")
    if key == "formula" and not entry.get("terms"):
        return scope.formula(entry.get("formula"))
    terms = _LocalTerms(entry, indexes, scope)
    checker = Checker(scope, terms)
    if key == "starts_when":
        body = _latch(entry, checker)
    else:
        body = checker.check(_cases(entry) if key == "cases" else parse(entry.get("formula")))
    terms.check_all_used()
    return body


def _cases(entry: Entry) -> Node:
    stated, head = entry.get("cases"), entry.fields.key("cases")
    if len(stated) > MOST_CASES:
        message = f"`{entry.name}` goes past the limit of {MOST_CASES} cases."
        raise RuleError.of("limit", message, head.place, remedy="Move them into an input table.")
    rows, args = [], list[Node]()
    for position, row in enumerate(stated, 1):
        _check_row(row, is_last=position == len(stated))
        args += (parse(row[key]) for key in ("when", "then", "otherwise") if key in row)
        label, cite = (str(row.get(key, "")) for key in ("label", "cite"))
        place = "otherwise" if "otherwise" in row else f"case {position}"
        rows.append(CaseRow(label or cite or place, label, cite))
    if len(args) < 2:
        message = f"`{entry.name}` has no case with a `when`."
        raise RuleError.of("schema", message, head.place, remedy="Add one, or write a `formula` instead.")
    cases = CaseList(tuple(rows), entry.get("order") == "first", "otherwise" in stated[-1])
    return Node(CASE_TABLE, Span.whole(head), tuple(args), cases)


def _check_row(row: Map, is_last: bool) -> None:
    if [key for key in ("when", "then", "otherwise") if key in row] not in (["when", "then"], ["otherwise"]):
        remedy = "Write `{when: CONDITION, then: VALUE}`, or as the last row `{otherwise: VALUE}`."
        message = "A case has `when` and `then`, or else only `otherwise`."
        raise RuleError.of("schema", message, row.place, remedy=remedy)
    if "otherwise" in row and not is_last:
        place = row.key("otherwise").place
        raise RuleError.of("schema", "`otherwise` is not the last case.", place, remedy="Move it to the end.")


def _latch(entry: Entry, checker: Checker) -> Node:
    def word(text: str, key: str) -> Node:
        at = entry.fields.key(key)
        return Node("name", Span.whole(Text.at(text, at.file, at.lines, at.line, at.column)), value=text)

    switches = [("starts_when", "true"), ("ends_when", "false")]
    body = word("unchanged", "starts_when")
    for key, outcome in switches if entry.get("when_both") == "ends" else reversed(switches):
        checker.condition(condition := parse(entry.get(key)))
        body = Node("if", condition.span, (condition, word(outcome, key), body))
    return checker.check(body)


class _LocalTerms(Mapping[str, Node]):
    """Each is checked when it is first named, so their order is free."""

    def __init__(self, entry: Entry, indexes: tuple[str, ...], scope: LawScope) -> None:
        self._stated: Map = entry.get("terms", Map())
        self._owner, self._scope = entry.name, scope
        # By name and by the indexes around it, which say when it reads a table of spans.
        self._checked: dict[tuple[str, object], Node] = {}
        self._open: list[Text] = []
        if len(self._stated) > MOST_TERMS:
            message = f"`{entry.name}` goes past the limit of {MOST_TERMS} terms."
            raise RuleError.of("limit", message, self._stated.place, remedy="Make some of them rules.")
        for name in self._stated:
            check_free(name)
            self._check_is_new(name, indexes)

    def _check_is_new(self, name: Text, indexes: tuple[str, ...]) -> None:
        """It may hide a name that all regulations share, since a later release can add one."""
        entries = self._scope.law.entries
        kinds = {
            "parameters": "a parameter",
            "rules": "a rule",
            "indexes": "an index",
            "readings": "a reading",
            "tables": "a table",
        }
        rivals: list[tuple[str, Place | None]] = [
            (kind, other.name.place)
            for section, kind in kinds.items()
            if (other := entries.get((section, name))) and (not other.origin.is_shared or name in indexes)
        ]
        rivals += [
            (f"a column of `{table}`", each.place) for table, each in self._scope.columns.get(name, ())
        ]
        if rivals:
            message = f"`{name}` is a term of `{self._owner}`, and also {rivals[0][0]}."
            raise RuleError.of(
                "repeated", message, rivals[0][1], name.place, remedy="Give one of them another name."
            )

    def __iter__(self) -> Iterator[str]:
        return iter(self._stated)

    def __len__(self) -> int:
        return len(self._stated)

    def __contains__(self, name: object) -> bool:
        return name in self._stated

    def __getitem__(self, name: str) -> Node:
        if (key := (name, self._scope.times.inner)) not in self._checked:
            if name in self._open:
                circle = self._open[self._open.index(self._stated.key(name)) :]
                message = f"These terms depend on each other: {' -> '.join([*circle, name])}."
                raise RuleError.of(
                    "cycle", message, *(each.place for each in circle), remedy="Break the circle."
                )
            self._open.append(self._stated.key(name))
            try:
                self._checked[key] = self._term(self._open[-1])
            finally:
                self._open.pop()
        return self._checked[key]

    def _term(self, name: Text) -> Node:
        stated = self._stated[name]
        details = stated if isinstance(stated, Map) else {"formula": stated}
        body = Checker(self._scope, self).check(parse(details["formula"]))
        if body.type.kind not in (*VALUES, Kind.ANY):
            # A list is no value, so there is nothing to show under its name.
            return body
        about = TermName(str(name), str(details.get("means", "")), str(details.get("cite", "")))
        return Node(
            LOCAL_TERM, Span.whole(name), (body,), about, type=body.type, indexes=body.indexes, unit=body.unit
        )

    def check_all_used(self) -> None:
        if idle := [name for name in self._stated if name not in dict(self._checked.keys())]:
            message = f"Nothing in `{self._owner}` uses its term `{idle[0]}`, so it would change no result."
            raise RuleError.of("unused", message, idle[0].place, remedy="Use it, or remove it.")
