"""What batas offers to programs and scripts, one fact to a line. It runs under the first release too."""

import ast
import inspect
import pkgutil
from importlib import import_module
from pathlib import Path

import click

import batas
import batas.command


def surface(office):
    """`office` is a copy of `stored/`, with its ledger unpacked."""
    # The first release knew a command only once its module was imported.
    for module in pkgutil.iter_modules(batas.command.__path__):
        import_module(f"batas.command.{module.name}")
    return {*_names(), *_returned(office), *_command("batas", batas.command.app), *_shipped()}


def _signature(name, function):
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    # A new argument that is required would break every call.
    required = [each.name for each in parameters if each.default is each.empty]
    yield f"python {name} requires: {' '.join(required)}".strip()
    for position, each in enumerate(parameters):
        default = "" if each.default is each.empty else f"={_plain(each.default)!r}"
        yield f"python {name} takes {each.name}{default}"
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"python {name} takes {each.name} at {position}"


def _plain(default):
    return default.as_posix() if isinstance(default, Path) else default


def _names():
    for name in batas.__all__:
        yield f"python batas.{name}"
        found = getattr(batas, name)
        if not isinstance(found, type) or found is batas.Ledger:
            yield from _signature(name, found)
        else:
            yield from (
                f"python {name} is {base.__name__}"
                for base in found.__mro__[1:-1]
                if base.__name__ in (*batas.__all__, "Exception", "Mapping")
            )


def _returned(office):
    """Objects are known by where they come from, since their classes have no public names."""
    book, ledger = batas.load(office / "rules"), batas.Ledger(office / "ledger.sqlite")
    result = book.run("levy.bills", data=office / "data")
    explanation = result.explain("totals.total", {"site": "Mill"})
    diff = book.diff("levy", "2021-01-01", "2024-01-01")
    try:
        book.run("levy.bills", {"loads": [{"interval": "never", "site": "Mill", "load": 1}]})
    except batas.Error as caught:
        error = caught
    objects = {
        "Rulebook": book,
        "Ledger": ledger,
        "Result": result,
        "Explanation": explanation,
        "Result.versions[]": result.versions[0],
        "Rulebook.diff()": diff,
        "Rulebook.diff().changes[]": diff.changes[0],
        "Rulebook.history()[]": book.history("levy.rate")[0],
        "Rulebook.seals()[]": book.seals("levy/2024-order")[0],
        "Rulebook.test()[]": book.test("levy")[0],
        "Ledger.verify()": ledger.verify(),
        "impact()": batas.impact(result, result),
        "amend()": batas.amend("levy", office / "rules", id="later", effective="2030-01-01", set={"rate": 9}),
        "Error": error,
        "Diagnostic": error.diagnostics[0],
        "Diagnostic.places[]": error.diagnostics[0].places[0],
    }
    objects["amend()"].path.unlink()
    for role, found in objects.items():
        for name in (name for name in dir(found) if not name.startswith("_")):
            member = getattr(found, name)
            if not inspect.ismethod(member):
                yield from [] if hasattr(Exception, name) else [f"python {role}.{name}"]
            elif member.__module__.startswith("batas."):
                yield from _signature(f"{role}.{name}", member)
    yield from (f"json explanation.{key}" for key in explanation.to_dict())
    book.run("levy.bills", data=office / "data", ledger=office / "other.sqlite")
    (record,) = batas.Ledger(office / "other.sqlite").log()
    yield from (f"json record.{key}" for key in [*record, *(f"options.{key}" for key in record["options"])])


def _command(name, command):
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    required = [each.opts[0] for each in command.params if each.required and each not in arguments]
    yield f"command {name} requires: {sum(each.required for each in arguments)} {' '.join(required)}".strip()
    for position, each in enumerate(arguments):
        yield f"command {name} takes {each.human_readable_name} at {position}" + " repeated" * (
            each.nargs < 0
        )
    for each in (each for each in command.params if each not in arguments):
        for flag in each.opts:
            yield f"command {name} {flag}" + " VALUE" * (not each.is_flag)
            yield from [f"command {name} {flag} repeated"] * each.multiple
            yield from (f"command {name} {flag} {choice}" for choice in getattr(each.type, "choices", ()))
            if type(each.default) in (int, str):
                yield f"command {name} {flag} defaults to {each.default}"
    for inner, each in getattr(command, "commands", {}).items():
        yield from _command(f"{name} {inner}", each)


def _shipped():
    library = batas.load()._library
    for regulation in library.regulations:
        history = library.history(regulation, drafts=True)
        for program in (period.program for period in history.periods):
            for name, rule in program.rules.items():
                yield f"{'parameter' if rule.is_parameter else 'rule'} {regulation}.{name}"
            yield from (f"check {regulation}.{name}" for name in program.checks)
        for name, reading in history.latest.readings.items():
            yield from (f"reading {regulation}.{name}={choice}" for choice in reading.choices)
        for name, calculation in history.latest.calculations.items():
            yield from _calculation(f"calculation {regulation}.{name}", calculation)


def _calculation(name, calculation):
    def described(header, unit):
        return f"{header} ({unit})".removesuffix(" ()")

    yield f"{name} requires: {' '.join(sorted(set(calculation.inputs) - calculation.optional))}".strip()
    for called, table in calculation.inputs.items():
        yield from (f"{name} reads {called}.{described(each.header, each.unit)}" for each in table.fields)
    for called, output in calculation.outputs.items():
        yield from (
            f"{name} gives {called}.{described(each.header, each.unit)}"
            for each in output.keys + output.columns
        )


def _source():
    for path in Path(batas.__file__).parent.rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text("utf-8")))


def texts_in_source():
    return {node.value for node in _source() if isinstance(node, ast.Constant)}


def diagnostic_codes():
    """The first release gave each code to one of these functions, at this position."""
    positions = {"of": 0, "Diagnostic": 0, "Refusal": 0, "error": 0, "refusal": 0, "refuse": 1}
    for call in (node for node in _source() if isinstance(node, ast.Call)):
        position = positions.get(getattr(call.func, "attr", None) or getattr(call.func, "id", None))
        for given in [] if position is None else call.args[position : position + 1]:
            for each in (given.body, given.orelse) if isinstance(given, ast.IfExp) else (given,):
                if isinstance(each, ast.Constant) and " " not in each.value:
                    yield each.value
