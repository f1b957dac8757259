"""A made-up regulation with an instrument of 2020 and one of 2021, for trying `diff`."""

import json

import batas
from toy import HEAD, book_of, instrument, regulation, rules

COLUMNS = {
    "a": {},
    "b": {},
    "c": {"optional": "true"},
    "n": {"type": "whole number", "minimum": "200", "maximum": "300"},
    "p": {"type": "yes/no"},
    "q": {"type": "yes/no"},
    "d": {"type": "date"},
    "size": {"choices": ["small", "large"]},
    "used": {"unit": "kWh"},
    "part": {"unit": "%"},
}
Y = {"y[month, site]": "x"}


def toy(columns=None, using=None, time="month"):
    outputs = {f"out[{time}, site]": {"columns": columns or {"y": "y"}}}
    tables = {f"data[{time}, site]": {"columns": COLUMNS}}
    return regulation(tables, outputs, calculation=using and {"using": using})


def book(first, second, frame=None):
    return book_of(regulation=frame or toy(), first=HEAD + first, second=instrument("2021-01-01", second))


def compared(first, second, frame=None):
    return book(first, second, frame).diff("toy", "first", "second")


def versions(old, new, **added):
    helpers = {f"{name}[month, site]": formula for name, formula in added.items()}
    return rules({"x[month, site]": old, **Y}), rules({"x[month, site]": new, **helpers})


def change(old, new, **added):
    return change_of("x", compared(*versions(old, new, **added)))


def change_of(name, diff):
    return next(each for each in diff.changes if each.name == name)


def parameters(**values):
    entries = {
        name.replace("_by_zone", "[zone]"): {"value": value, "cite": "S", "means": "M."}
        for name, value in values.items()
    }
    return f"parameters: {json.dumps(entries)}\n"


def outcome(both, values, on):
    """What `evaluate` gives for `x`, or why it gives nothing. Values that `x` does not use are left out."""
    try:
        return both.evaluate("toy.x", values, on=on)
    except batas.Error as error:
        fault = error.diagnostics[0]
        if unused := [name for name in values if fault.message == f"`x` does not use `{name}`."]:
            return outcome(both, {name: values[name] for name in values if name not in unused}, on)
        assert fault.code not in ("type", "unknown-name"), fault
        return "missing" if fault.code == "missing-input" else "refused"


def repeated(both, example):
    given = {name: value for name, value in example.items() if value != "missing"}
    return outcome(both, given, "2020-06-01"), outcome(both, given, "2021-06-01")
