"""Writes a made-up regulation as rule files, and its data as input tables."""

from datetime import datetime, time, timedelta
from zlib import crc32

import yaml

from laws.model import (
    REPEALED,
    Binary,
    Call,
    Cases,
    Cumulative,
    Daily,
    Gather,
    If,
    InCase,
    InList,
    LookUp,
    Switch,
    Term,
    Wait,
    Window,
    nodes_in,
)

INDEXES = {
    "site": {},
    "zone": {"choices": ["N", "S"]},
    "tier": {"choices": ["t0", "t1", "t2"]},
    "period": {"type": "month", "from": "month_of(day)"},
    "year": {"type": "whole number", "dated": "date_from(year, 1, 1)"},
}
TABLES = {
    "usage[day, site]": {"columns": {"used": {}, "area": {"type": "zone"}}},
    "sites[site]": {"rows": "extra", "columns": {"size": {}, "since": {"type": "date"}}},
    "years[year]": {"columns": {"cpi": {}}},
}
SOURCE = {"cite": "S", "means": "M"}
STEPS = {"slot": (12, "h"), "day": (1, "days"), "period": (1, "months")}


def text(formula):
    match formula:
        case Binary(left, operator, right):
            return f"{operand(left)} {operator} {operand(right)}"
        case If(condition, then, otherwise):
            return f"if {text(condition)} then {operand(then)} else {operand(otherwise)}"
        case InList(name):
            return f"area in {name}"
        case Wait(days):
            return f"((day + {days} local_days - day) / 1 day)"
        case LookUp(name, index, key):
            return f"{name}[{index} = {key}]"
        case Gather(function, body, _, over, by, where):
            narrowing = f" where {text(where)}" if where else ""
            sorting = f" by {by[0]} = {by[1]}" if by else ""
            return f"{function}({text(body)} over {', '.join(over)}{narrowing}{sorting})"
        case Window("previous", body, _, 1):
            return f"previous({text(body)})"
        case Window(function, body, shape, steps):
            size, unit = STEPS[shape[0]]
            return f"{function}({text(body)}, {steps * size} {unit})"
        case Cumulative(body, _, restart):
            return text(Call("cumulative_sum", (body, restart)))
        case Daily(function, body, period):
            return text(Call(function, (body, period)))
        case Call("root", (body,)):
            return f"round({operand(body)} ^ 0.5, 0.01)"
        case Call(function, arguments):
            return f"{function}({', '.join(text(it) for it in arguments if it is not None)})"
        case Term(body):
            return f"term_{crc32(text(body).encode())}"
        case InCase(name, number):
            return f'case_of({name}) = "k{number}"'
    return str(formula)


def operand(formula):
    return f"({text(formula)})" if isinstance(formula, Binary | If) else text(formula)


def header(name, shape):
    return f"{name}[{', '.join(shape)}]" if shape else name


def stated(**entries):
    return {key: value for key, value in entries.items() if value}


def parameter(name, value):
    if name == "bands":
        return name, {"brackets": {row: text(it) for row, it in value.items() if it != REPEALED}} | SOURCE
    if name.startswith("by_"):
        value = {key: text(it) for key, it in value.items()} if isinstance(value, dict) else text(value)
        return header(name, [name.removeprefix("by_")]), {"value": value} | SOURCE
    if isinstance(value, list):
        return name, {"type": "zone", "value": value} | SOURCE
    return name, {"value": f"{value} days" if name == "lag" else text(value)} | SOURCE


def body(formula):
    match formula:
        case Switch(starts_when, ends_when, when_both):
            tie = {"when_both": when_both} if when_both == "ends" else {}
            return {"starts_when": text(starts_when), "ends_when": text(ends_when)} | tie
        case Cases(conditions, outcomes, first_wins):
            rows = [
                {"when": text(when), "then": text(then)}
                for when, then in zip(conditions, outcomes, strict=False)
            ]
            rows += [{"otherwise": text(it)} for it in outcomes[len(conditions) :]]
            labelled = [row | {"label": f"k{at}"} for at, row in enumerate(rows)]
            return stated(cases=labelled, order=first_wins and "first")
    return {"formula": text(formula)}


def rule(name, it):
    terms = {text(node): text(node.body) for node in nodes_in(it.formula) if isinstance(node, Term)}
    entries = body(it.formula) | stated(terms=terms, dated=it.dated, opening=it.opening and text(it.opening))
    return header(name, it.shape), entries | SOURCE


def check(name, it):
    entries = stated(require=text(it.require), dated=it.dated, severity=it.severity)
    return header(name, it.shape), entries | {"in": "run", "message": "It fails.", "cite": "S"}


def outputs(regulation, instrument):
    """The first instrument's columns stand in the regulation's own file."""
    is_first = instrument is regulation.instruments[0]
    return {
        header(name, regulation.outputs[name].shape): stated(
            dated=is_first and regulation.outputs[name].dated,
            columns={column: text(formula) for column, formula in columns.items()},
        )
        for name, columns in instrument.columns.items()
    }


def regulation_file(regulation):
    tables = TABLES | ({"readings[slot, site]": {"columns": {"flow": {}}}} if regulation.has_slots else {})
    run = stated(
        inputs=[table.split("[")[0] for table in tables],
        using=regulation.using,
        outputs=outputs(regulation, regulation.instruments[0]),
    )
    narrowed = regulation.narrowed
    return stated(
        format=1,
        indexes=INDEXES | stated(slot=regulation.has_slots and {"type": "interval", "lasts": ["12 h"]}),
        tables=tables,
        rows=narrowed and {header("covered", narrowed): {"where": "size >= threshold"}},
        holidays={
            "local": {
                "country": "PH",
                "categories": ["public"],
                "complete_from": 2018,
                "complete_until": 2026,
            }
        },
        calendars={"local_days": {"weekend": ["Saturday", "Sunday"], "holidays": "local"}},
        calculations={"run": run},
    )


def instrument_file(regulation, instrument):
    holidays = stated(
        add=dict.fromkeys(instrument.holidays_added, "Proclaimed"),
        remove=dict.fromkeys(instrument.holidays_removed, "Proclaimed"),
    )
    bands = instrument.parameters.get("bands", {})
    gained = instrument is not regulation.instruments[0] and outputs(regulation, instrument)
    return stated(
        format=1,
        instrument=f"Made-up Order of {instrument.effective or instrument.adopted}",
        adopted=instrument.adopted,
        effective=instrument.effective,
        retroactive=instrument.adopted > (instrument.effective or instrument.adopted)
        and not instrument.corrects
        and "It says so.",
        status=instrument.is_draft and "draft",
        amends=list(instrument.amends),
        corrects=instrument.corrects,
        sets_aside=list(instrument.sets_aside),
        indexes={index: {"choices": [choice]} for index, choice in instrument.new_choices.items()},
        repeals=[*instrument.repeals, *(f"bands[{row}]" for row, it in bands.items() if it == REPEALED)],
        parameters=dict(parameter(*entry) for entry in instrument.parameters.items()),
        rules=dict(rule(*entry) for entry in instrument.rules.items()),
        checks=dict(check(*entry) for entry in instrument.checks.items()),
        holidays=holidays and {"local": holidays},
        calculations=gained and {"run": {"outputs": gained}},
    )


class Writer(yaml.SafeDumper):
    def ignore_aliases(self, data):
        return True


def parts(id, document):
    """`_` in a name stands for `/`."""
    sections = [key for key in ("parameters", "rules", "repeals", "checks") if key in document]
    head = {key: value for key, value in document.items() if key not in sections}
    return {f"{id}_head": head} | {f"{id}_{key}": {"format": 1, key: document[key]} for key in sections}


def files(regulation):
    documents = {"regulation": regulation_file(regulation)}
    for it in regulation.instruments:
        document = instrument_file(regulation, it)
        documents |= parts(it.id, document) if it.in_parts else {it.id: document}
    return {
        name: yaml.dump(document, Dumper=Writer, sort_keys=False, default_flow_style=None, width=1000)
        for name, document in documents.items()
    }


def tables(regulation, data):
    usage = [
        {"day": row.day, "site": row.site, "used": row.used, "area": area}
        for row in data.usage
        for area in [regulation.area(data.sites[row.site], row.day)]
    ]
    readings = [
        {
            "slot": datetime.combine(row.day, time()) + timedelta(hours=12 * half),
            "site": row.site,
            "flow": flow,
        }
        for row in data.usage
        for half, flow in enumerate(row.flows, 1)
    ]
    return stated(
        usage=usage,
        readings=regulation.has_slots and sorted(readings, key=lambda row: row["slot"]),
        sites=[{"site": name, "size": site.size, "since": site.since} for name, site in data.sites.items()],
        years=[{"year": year, "cpi": cpi} for year, cpi in data.cpi.items()],
    )


def listing(regulation, data):
    """All that is needed to try a failing case by hand."""
    parts = [f"# {name}.yaml\n{content}" for name, content in files(regulation).items()]
    for name, rows in tables(regulation, data).items():
        lines = [rows[0], *(map(str, row.values()) for row in rows)]
        parts.append(f"# {name}.csv\n" + "".join(",".join(line) + "\n" for line in lines))
    return "\n".join([*parts, f"# known on {regulation.known_on}, with drafts {regulation.drafts}"])
