"""Why a cell cannot be read."""


class Refusal(Exception):
    """`reason` follows the cell's text in a sentence, as in "is not a number"."""

    def __init__(self, code: str, reason: str, remedy: str) -> None:
        super().__init__(code, reason, remedy)
        self.code, self.reason, self.remedy = code, reason, remedy


BLANK = Refusal("blank-cell", "is blank", "Fill it in. A blank is never taken as zero.")
DASHED = Refusal(
    "blank-cell",
    "stands for a blank",
    "Fill it in. A blank is never taken as zero: where an accounting format shows 0 as a dash, write 0.",
)
DITTOED = Refusal("ditto-cell", "is a ditto mark with no value above it", "Write the value out.")

# What people write for a blank. `NA` could be a name, so it counts only where no name can stand.
_DASH = r"[-\u2010-\u2015\u2212]{1,3}"
NOT_GIVEN = rf"^(?:{_DASH}|[nN](?:/[aA]|\.[aA]\.?)|[nN](?:ot|OT) (?:[aA](?:pplicable|vailable)))$"
NO_FIGURE = rf"{NOT_GIVEN}|^[nN][aA]$|^(?:[^\w\s]|[A-Za-z]{{1,3}})\s*{_DASH}$|^{_DASH}\s*[^\w\s]$"
DITTO = r"""^(?:["\u201c\u201d\u3003]|''|- ?(?:do|DO|same) ?-|do\.|[dD]itto|DITTO|[sS]ame as above)$"""

# What stands in for a formula whose result the workbook does not hold.
NO_STORED_VALUE = "#UNCALCULATED!"
SPREADSHEET_ERROR = r"^(?:#(?:N/A|GETTING_DATA|[A-Z/0_]+[!?])|#{3,}|Err:5\d\d)$"


def spreadsheet_error(text: str) -> Refusal:
    if text == NO_STORED_VALUE:
        remedy = (
            "Open the workbook in a spreadsheet program and save it, so that its formulas are calculated."
        )
        return Refusal("uncalculated-cell", "is a formula with no stored value", remedy)
    return Refusal(
        "error-cell", "is a spreadsheet error", "Mend the formula or value behind it, and save again."
    )
