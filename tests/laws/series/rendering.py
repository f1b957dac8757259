"""Writes the supply charge as rule files, input tables and options."""

import yaml

from laws.rendering import SOURCE, Writer, stated

RULES = {
    "charge[slot, meter]": {"formula": "if given(outages) then 0 else drawn * price * rate"},
    "balance[slot, meter]": {
        "formula": "max(previous(balance) + charge - price * duration(slot) / 1 h, 0)",
        "opening": "rate",
    },
    "high[slot, meter]": {"starts_when": "drawn > rate + 2", "ends_when": "drawn < 2", "opening": "false"},
    "daily[day, meter]": {"formula": "sum(charge over slot by day = date_of(slot)) otherwise 0"},
}
SHAPES = {
    "slots": ("slot", "meter"),
    "days": ("day", "meter"),
    "months": ("period", "meter"),
    "sellers": ("period", "supplier"),
}


def columns(window):
    return {
        "slots": {
            "charge": "charge",
            "balance": "balance",
            "high": "high",
            "before": "previous(charge)",
            "after": "next(charge)",
            "earlier": f"previous(charge, {window} h)",
            "so_far": "cumulative_sum(charge)",
            "today_so_far": "cumulative_sum(charge, date_of(slot))",
        }
        | {
            f"{name}_of_window": f"rolling_{name}(charge, {window} h)"
            for name in ("sum", "average", "min", "max")
        },
        "days": {"daily": "daily", "yesterday": "previous(daily)", "tariff": "(price otherwise 0) * rate"},
        "months": {"tariff": "prorated((price otherwise 0) * rate, period)"},
        "sellers": {
            "owed": "sum(charge over slot, meter by period = month_of(slot), contracts.seller) otherwise 0"
        },
    }


def regulation_file(supply):
    lengths = [f"{hours} h" for hours in (4, 6, 8, 12)]
    outputs = {
        f"{name}[{', '.join(SHAPES[name])}]": {"columns": own} for name, own in columns(supply.window).items()
    }
    return {
        "format": 1,
        "indexes": {
            "meter": {},
            "supplier": {"choices": ["X", "Y", "Z"]},
            "slot": {"type": "interval", "lasts": "length" if supply.is_resized_by_law else lengths},
            "day": {"type": "date", "from": "date_of(slot)"},
            "period": {"type": "month", "from": "month_of(slot)"},
        },
        "tables": {
            "contracts[meter]": {"spans": "dates", "columns": {"seller": {"type": "supplier"}, "price": {}}},
            "readings[slot, meter]": {"rows": "complete", "within": "contracts", "columns": {"drawn": {}}},
            "history": {"continues": "readings"},
            "outages[slot, meter]": {"spans": "times", "rows": "extra", "partly": supply.partly},
        },
        "calculations": {
            "run": {
                "inputs": ["contracts", "readings"],
                "optional_inputs": ["history", "outages"],
                "outputs": outputs,
            }
        },
    }


def order(effective, rules=None, **parameters):
    return stated(
        format=1,
        instrument=f"Made-up Order of {effective}",
        adopted="2019-01-01",
        effective=effective,
        parameters={name: {"value": value} | SOURCE for name, value in parameters.items()},
        rules=rules and {name: rule | SOURCE for name, rule in rules.items()},
    )


def files(supply):
    documents = {
        "regulation": regulation_file(supply),
        "first": order("2020-01-01", RULES, rate=supply.rates[0], length=f"{supply.hours[0]} h"),
        "repricing": order(supply.repriced, rate=supply.rates[1]),
        "resizing": order(supply.resized, length=f"{supply.hours[1]} h"),
    }
    return {name: yaml.dump(it, Dumper=Writer, sort_keys=False) for name, it in documents.items()}


def tables(supply):
    def readings(in_run):
        chosen = [it for it in supply.readings if supply.in_run(it) == in_run]
        return [{"slot": it.end, "meter": it.meter, "drawn": it.drawn} for it in chosen]

    return stated(
        readings=readings(True),
        history=readings(False),
        contracts=[
            {"meter": it.meter, "from": it.first, "until": it.last, "seller": it.seller, "price": it.price}
            for it in supply.contracts
        ],
        outages=[{"meter": it.meter, "from": it.start, "until": it.end} for it in supply.outages],
    )


def options(supply):
    before, after = (60 * hours for hours in supply.hours)
    lengths = f"{before}" if before == after else f"{before}, {after} from {supply.resized}"
    return {} if supply.is_resized_by_law else {"interval_length": lengths}
