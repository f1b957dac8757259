"""A made-up regulation whose outputs repeat its inputs, for trying formats and reports."""

from datetime import datetime, timedelta
from functools import cache

from toy import HEAD, book_of, regulation

ITEMS = {
    "amount": {"unit": "PHP", "optional": "true"},
    "label": {"type": "text", "optional": "true"},
    "due": {"type": "date", "optional": "true"},
    "billed": {"type": "month", "optional": "true"},
    "moment": {"type": "time", "optional": "true"},
    "flag": {"type": "yes/no", "optional": "true"},
}
ECHO = regulation(
    {"items[site]": {"columns": ITEMS}},
    {
        "items[site]": {
            "dated": "today",
            "columns": {name: {"formula": f"{name} otherwise unknown", "places": "10"} for name in ITEMS},
        }
    },
)
SERIES = regulation(
    {"loads[interval, site]": {"columns": {"load": {"unit": "MW", "optional": "true"}}}},
    {
        "loads[interval, site]": {
            "columns": {
                "load": {"formula": "load otherwise unknown", "unit": "MW", "places": "2"},
                "limit": {"formula": "500 MW", "unit": "MW", "places": "2"},
                "high": "(load > 500 MW) otherwise unknown",
            }
        },
        "peaks[site]": {
            "dated": "today",
            "columns": {
                "peak": {"formula": "max(load over interval) otherwise unknown", "unit": "MW", "places": "2"}
            },
        },
    },
)
REPORTS = """
format: 1
reports:
  loading:
    title: Loading
    in: run
    sheets:
      High: {table: loads, where: {high: true}, columns: {site: Site, load: Load}}
    forms:
      Notices:
        table: peaks
        lines:
          - {style: title, cells: "Notice to {site}"}
          - {table: loads, where: {high: true}, cells: ["{interval}", "{load}"]}
          - {style: total, cells: ["Peak of {peak} MW", "{peak}"]}
    charts:
      Load:
        table: loads
        along: interval
        values: {load: Load}
        limits: {limit: Limit}
        shade: {high: Too high}
      Peaks: {table: peaks, along: site, values: {peak: Peak}}
"""
START = datetime(2026, 1, 1)


@cache
def echo_book():
    return book_of(regulation=ECHO, order=HEAD)


@cache
def series_book(reports=REPORTS):
    return book_of(regulation=SERIES, order=HEAD, reports=reports)


def echo(*rows):
    return echo_book().run("toy.run", {"items": [dict.fromkeys(ITEMS) | row for row in rows]})


def loads(**by_site):
    """Five minutes apart."""
    return [
        {"interval": START + timedelta(minutes=5 * step), "site": site, "load": load}
        for site, series in by_site.items()
        for step, load in enumerate(series, 1)
    ]


def series(only=(), **by_site):
    return series_book().run("toy.run", {"loads": loads(**by_site)}, only=only)
