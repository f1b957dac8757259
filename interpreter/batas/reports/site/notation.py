"""What the language's own words mean, for a reader who has only the site."""

_NOTES = {
    "sum": "∑ adds up the rows that differ in the indexes written under it. "
    "“where” narrows the rows, and “by” gives one total for each member of a further index.",
    "average": "The plain mean of the rows that differ in the indexes written under it.",
    "min max": "The least or greatest: of several values, or of the rows across an index written under it.",
    "count": "How many rows there are, or in how many the condition holds.",
    "any all": "Whether the condition holds in some row, or in every row.",
    "only": "The value that all the rows share. The run is refused if they differ.",
    "quantile": "The value at that share of the way up the sorted rows, as a spreadsheet's PERCENTILE.INC.",
    "rank": "Each row's place, with 1 for the largest. A tie goes to the key that sorts first.",
    "spread": "A sum, with each long interval divided evenly among the short ones in it.",
    "sign": "1, 0 or −1, as the value is above, at or below zero.",
    "round": "The nearest multiple of the step. A half goes away from zero.",
    "round_even": "The nearest multiple of the step. A half goes to the even multiple.",
    "round_down round_up": "The next multiple of the step toward zero, or away from it.",
    "floor ceiling": "The multiple of the step at or below the value, or at or above it.",
    "given": "Whether there is a value, or whether the table has a row for this key.",
    "refuse": "The run stops with this message.",
    "previous next": "The value one step, or the stated span, earlier or later. Unknown beyond the data.",
    "rolling_sum rolling_average": "Over the window that ends with this row. Unknown until it is full.",
    "run_length": "How many rows long the unbroken stretch is in which the condition holds.",
    "run_start run_end": "The first or last row of the unbroken stretch in which the condition holds.",
    "interpolate": "The value, with gaps filled on the straight line between their neighbours.",
    "date_of month_of": "The day or month in which something falls. An interval falls where it starts.",
    "first_day last_day": "The first or last day of a month.",
    "start_of duration": "When an interval or day starts; how long an interval lasts.",
    "year_of month_number day_number weekday_number hour_of": "That part of a date or time, as a number. "
    "Monday is 1, and hours run from 0.",
    "date_from": "The date with this year, month and day.",
    "unknown": "No value. It is never taken as zero, and is written as an empty cell.",
    "unchanged": "The rule's own value one step earlier.",
    "today": "The day of the run, or the date whose law was asked for.",
    "effectivity_date": "The day on which the instrument that holds the formula takes effect.",
    "gaps_allowed": "Whether the run was told to go on where intervals are missing.",
}
NOTES = {tuple(names.split()): note for names, note in _NOTES.items()}
PAGE = "notation.html"


def link_to_note(word: str) -> dict[str, str]:
    """The attributes of a link; none for a word with no note."""
    for names, note in NOTES.items():
        if word in names:
            return {"href": f"{PAGE}#{names[0]}", "class": "word", "title": note}
    return {}
