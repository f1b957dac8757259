"""Numbers, read exactly: a column of text becomes integers and one scale."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import polars as pl

from batas.columns.exact import common_scale
from batas.columns.integers import ends
from batas.diagnostics import DataError
from batas.language.units import BUILT_IN, Unit, Units
from batas.tables.reading.header.headers import BoundColumn, unit_spelt
from batas.tables.reading.values.conventions import Conventions
from batas.tables.reading.values.refusals import SPREADSHEET_ERROR, Refusal, spreadsheet_error

# Together they fill the 38 digits of a 128-bit integer.
MOST_WHOLE_DIGITS = 18
MOST_PLACES = 20
SPACES = " \x00\t\r\n\x0b\x0c\xa0\u2007\u2009\u202f\u200b\u200e\u200f\ufeff"

# A float is spelt in at most 17 digits, none of them past this place.
_FLOAT_DIGITS, _FLOAT_PLACES = 17, 340
# What is left where floats should have cancelled, such as 1.8E-20, has no digit before this place.
_RESIDUE_PLACES = 12
_NARROW_DIGITS = 18
_POWERS = pl.Series([10**power for power in range(_NARROW_DIGITS + 1)])
_AROUND = r"^(?<before>[^0-9]*?)(?<numeral>[.,]?[0-9](?:[0-9.,'’\s]*[0-9])?[.,]?)"
_AROUND += r"(?:[eE](?<exponent>[+-]?[0-9]{1,3}))?(?<after>[^0-9]*)$"
_FULL_WIDTH_DIGITS = {chr(0xFF10 + digit): str(digit) for digit in range(10)}
_SIGNS = {"": 1, "+": 1, "-": -1, "()": -1}

_NOT_A_NUMBER = Refusal("bad-number", "is not a number", "Write it like 1234.5.")
_TOO_LONG = Refusal(
    "too-many-digits",
    f"has more than {MOST_WHOLE_DIGITS} digits before the decimal mark or {MOST_PLACES} after it",
    "Round it to that many.",
)
_EITHER_MARK = Refusal(
    "ambiguous-number",
    "could have a decimal mark or a thousands separator, and nothing in the file settles which",
    "Add `--decimal point` if one and a half is written 1.5 there, or `--decimal comma` if it is 1,5.",
)


@dataclass(frozen=True)
class Numbers:
    """Times `scale`, the integers are the values in base units. A cell that is blank or refused is null."""

    integers: pl.Series
    scale: Fraction
    refused: Sequence[tuple[pl.Series, Refusal]] = ()


def read_numbers(cells: pl.Series, column: BoundColumn, conventions: Conventions, units: Units) -> Numbers:
    if column.field.percent_places is not None and not column.unit.name:
        column = replace(column, unit=BUILT_IN["%"])
    if cells.dtype != pl.String:
        conventions = Conventions("point") if cells.dtype.is_numeric() else conventions
        cells = cells.cast(pl.String)
    plain = None if _doubts_fractions(column) else _plain(cells, column, conventions)
    return plain or _formatted(cells, column, conventions, units)


def joined_numbers(columns: Sequence[Numbers], header: str) -> Numbers:
    """One after another, on a scale that holds them all."""
    scale = common_scale([numbers.scale for numbers in columns])
    factors = [int(numbers.scale / scale) for numbers in columns]
    largest = max(
        _largest(numbers.integers) * factor for numbers, factor in zip(columns, factors, strict=True)
    )
    dtype = _integer_type(max(largest, *factors), header)
    rescaled = [
        numbers.integers.cast(dtype) * pl.Series([factor], dtype=dtype)
        if factor > 1
        else numbers.integers.cast(dtype)
        for numbers, factor in zip(columns, factors, strict=True)
    ]
    return Numbers(pl.concat(rescaled), scale)


def _largest(integers: pl.Series) -> int:
    return max(map(abs, ends(integers)))


def _integer_type(largest: int, header: str) -> pl.DataType:
    if largest >= 2**127:
        message = f"In one unit, the numbers of column `{header}` would need more than 38 digits."
        raise DataError.of("too-many-digits", message, remedy="Give the whole column in one unit.")
    return pl.Int64() if largest < 2**63 else pl.Int128()


def _doubts_fractions(column: BoundColumn) -> bool:
    """A spreadsheet shows 0.25 as 25%, so in a column of percentages a bare 0.25 has two meanings."""
    return column.unit == BUILT_IN["%"]


def _plain(cells: pl.Series, column: BoundColumn, conventions: Conventions) -> Numbers | None:
    """The quick way, if each cell is only a sign, digits and a decimal mark. Nothing here can round."""
    if conventions.decimal is None:
        digits, places = cells.cast(pl.Int64, strict=False), pl.Series([0])
    else:
        digits, places = _digits_and_places(cells, "," if conventions.decimal == "comma" else ".")
    if digits.null_count() > cells.null_count():
        return None
    fewest, most = ends(places)
    if most > _NARROW_DIGITS or _largest(digits) >= 10**MOST_WHOLE_DIGITS:
        return None
    if fewest < most:
        powers = _POWERS.gather(most - places)
        if _largest(digits) * 10 ** (most - fewest) < 2**63:
            digits = digits * powers
        else:
            digits = _narrowed(digits.cast(pl.Int128) * powers)
    return Numbers(digits, column.unit.factor / 10**most)


def _digits_and_places(cells: pl.Series, mark: str) -> tuple[pl.Series, pl.Series]:
    """Each cell as an integer, without its mark, or null. Places that all cells share are given once."""
    text = pl.col("text")
    rows = cells.to_frame("text")
    digits = text.str.replace(mark, "", literal=True).cast(pl.Int64, strict=False)
    sample = {
        len(cell.partition(mark)[2]) if cell and mark in cell else None
        for cell in cells[:: len(cells) // 16 + 1]
    }
    if len(sample) == 1 and (places := sample.pop()) is not None:
        at_mark = text.cast(pl.Binary).bin.get(-places - 1, null_on_oob=True) == ord(mark)
        split = rows.select(digits, fits=at_mark & (text.str.len_bytes() > places + 1))
        if split["fits"].all():
            return split["text"], pl.Series([places])
    at_mark = text.str.find(mark, literal=True)
    split = rows.select(digits, at_mark=at_mark)
    # Without its leading mark, `.-5` would pass for an integer.
    if split["at_mark"].min() == 0:
        return split["text"].clear(len(cells)), pl.Series([0])
    return split["text"], (cells.str.len_bytes() - split["at_mark"] - 1).fill_null(0)


def _narrowed(integers: pl.Series) -> pl.Series:
    return integers.cast(pl.Int64) if _largest(integers) < 2**63 else integers


def _formatted(cells: pl.Series, column: BoundColumn, conventions: Conventions, units: Units) -> Numbers:
    """Numbers with separators, exponents, brackets, signs and units, each distinct text read once."""
    distinct = _floats_fitted(_taken_apart(cells.drop_nulls().unique(), conventions))
    refused: list[tuple[pl.Series, Refusal]] = []

    def refuse(which: pl.Expr, refusal: Refusal) -> None:
        nonlocal distinct
        if (chosen := distinct.select(which.fill_null(False)).to_series()).any():
            refused.append((cells.is_in(distinct["cell"].filter(chosen).implode()), refusal))
            distinct = distinct.filter(~chosen)

    for error in distinct.filter(pl.col("text").str.contains(SPREADSHEET_ERROR))["text"].unique()[:20]:
        refuse(pl.col("text") == error, spreadsheet_error(error))
    for word in distinct.filter(pl.col("numeral").is_null())["text"].sort()[:20]:
        if named := unit_spelt(word.strip("()[]"), units):
            remedy = (
                f"Head the column `{column.field.header} ({named})`. Move the row's other units and scales "
                "into their headers too, then remove it."
            )
            refuse(pl.col("text") == word, Refusal("bad-number", "is a unit with no number", remedy))
    refuse(pl.col("numeral").is_null(), _NOT_A_NUMBER)
    refuse(pl.col("doubtful"), _EITHER_MARK)
    if conventions.decimal:
        remedy = "Write all of a file's numbers in one way, and check `--decimal` if you gave it."
        reason = f"does not fit this file's numbers, which are read with a decimal {conventions.decimal}"
        refuse(~pl.col("fits") & pl.col("fits_other"), Refusal("bad-number", reason, remedy))
    refuse(~pl.col("fits"), _NOT_A_NUMBER)
    whole_digits = pl.col("digits").str.len_bytes().cast(pl.Int64) - pl.col("places")
    refuse((pl.col("places") > MOST_PLACES) | (whole_digits > MOST_WHOLE_DIGITS), _TOO_LONG)

    factors: dict[str, Fraction] = {}
    # No file has many ways to dress a number, so past the first hundred they are not looked into.
    for dress in distinct["dress"].unique().sort()[:100]:
        try:
            sign, unit = _undressed(dress, column, units)
        except Refusal as refusal:
            refuse(pl.col("dress") == dress, refusal)
            continue
        factors[dress] = sign * (unit or column.unit).factor
        if unit is None and _doubts_fractions(column) and not column.unit_in_header:
            is_one = (pl.col("digits") == "1") & (pl.col("places") == 0)
            small = (pl.col("digits") != "0") & ((whole_digits <= 0) | is_one)
            large = (pl.col("dress") == dress) & (pl.col("digits") != "0") & ~small
            if (printed := column.field.percent_places) is not None and distinct.filter(large).is_empty():
                # No percentage is printed with so many places, and none stands beside it.
                is_share = (pl.col("dress") == dress) & small & (pl.col("places") > printed)
                distinct = distinct.with_columns(
                    dress=pl.when(is_share).then(pl.lit(f"{dress}/1")).otherwise("dress")
                )
                factors[f"{dress}/1"] = Fraction(sign)
            remedy = (
                f"Write it with `%`, or head the column `{column.header} (%)` if 0.25 is a quarter of 1%."
            )
            reason = "could be a percentage or a share of one"
            refuse((pl.col("dress") == dress) & small, Refusal("ambiguous-number", reason, remedy))
    refuse(~pl.col("dress").is_in(list(factors)), _NOT_A_NUMBER)

    groups = distinct.partition_by("dress", "places", as_dict=True)
    if not groups:
        return Numbers(pl.Series([], dtype=pl.Int64).clear(len(cells)), column.unit.factor, refused)
    valued = []
    for (dress, places), group in groups.items():
        digits = group["digits"] if factors[dress] > 0 else "-" + group["digits"]
        valued.append(Numbers(digits.cast(pl.Int128), abs(factors[dress]) / Fraction(10) ** places))
    numbers = joined_numbers(valued, column.header)
    values = pl.DataFrame(
        {"cell": pl.concat(group["cell"] for group in groups.values()), "value": numbers.integers}
    )
    joined = cells.to_frame("cell").join(values, on="cell", how="left", maintain_order="left")
    return Numbers(joined["value"], numbers.scale, refused)


def _taken_apart(distinct: pl.Series, conventions: Conventions) -> pl.DataFrame:
    """Each text as `digits` over ten to the `places`, in a `dress` that has `0` where the numeral stood."""
    mark, other = (",", ".") if conventions.decimal == "comma" else (".", ",")
    numeral = pl.col("numeral")
    fits = numeral.str.contains(_numeral_pattern(mark, other))
    fits_other = numeral.str.contains(_numeral_pattern(other, mark))
    doubtful = pl.lit(False)
    if conventions.decimal is None:
        doubtful = numeral.str.contains("[.,][0-9]") & (fits | fits_other)
    elif conventions.decimal == "comma" and conventions.favours_point:
        doubtful = numeral.str.contains(r"^[1-9][0-9]{0,2}\.[0-9]{3}$")
    all_digits = numeral.str.replace_all("[^0-9]", "")
    digits = all_digits.str.strip_chars_end("0")
    places = numeral.str.extract(rf"\{mark}([0-9]*)$").str.len_bytes().fill_null(0).cast(pl.Int64)
    places -= pl.col("exponent").cast(pl.Int64).fill_null(0)
    places -= all_digits.str.len_bytes() - digits.str.len_bytes()
    is_zero = digits == ""
    return (
        distinct.to_frame("cell")
        .lazy()
        # `="12"` and `'12` are how text is kept from a spreadsheet's conversions.
        .with_columns(
            text=pl.col("cell").str.strip_chars(SPACES).str.replace(r"""^="(.*)"$|^'(.+)""", "${1}${2}")
        )
        .with_columns(pl.col("text").str.replace_many(_FULL_WIDTH_DIGITS))
        .filter(pl.col("text") != "")
        .with_columns(parts=pl.col("text").str.extract_groups(_AROUND))
        .unnest("parts")
        .select(
            "cell",
            "text",
            "numeral",
            dress=pl.col("before") + "0" + pl.col("after"),
            doubtful=doubtful,
            fits=fits,
            fits_other=fits_other,
            digits=pl.when(is_zero).then(pl.lit("0")).otherwise(digits.str.strip_chars_start("0")),
            places=pl.when(is_zero).then(0).otherwise(places),
        )
        .collect()
    )


def _floats_fitted(distinct: pl.DataFrame) -> pl.DataFrame:
    """A small float has more places than a column holds. It is rounded to them, or is residue and 0."""
    digits, places = pl.col("digits"), pl.col("places")
    length = digits.str.len_bytes().cast(pl.Int64)
    is_float = (length <= _FLOAT_DIGITS) & places.is_between(MOST_PLACES + 1, _FLOAT_PLACES)
    if not distinct.select(is_float.any()).item():
        return distinct
    is_residue = is_float & (places - length >= _RESIDUE_PLACES)
    step = pl.lit(_POWERS).gather((places - MOST_PLACES).clip(0, _NARROW_DIGITS))
    rounded = (digits.cast(pl.Int64, strict=False) + step // 2) // step
    return distinct.with_columns(
        digits=pl.when(is_residue)
        .then(pl.lit("0"))
        .when(is_float)
        .then(rounded.cast(pl.String))
        .otherwise(digits),
        places=pl.when(is_residue).then(0).when(is_float).then(MOST_PLACES).otherwise(places),
    )


def _numeral_pattern(mark: str, separator: str) -> str:
    between = rf"[{separator}'’\s]"
    # Groups of three, or of two before the last, as in South Asia.
    grouped = rf"[1-9][0-9]{{0,2}}(?:{between}[0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+{between}[0-9]{{3}}"
    return rf"^(?:[0-9]*|{grouped})(?:\{mark}[0-9]*)?$"


def unit_beside(words: str, expected: Unit, units: Units) -> Unit | None:
    """The unit written with a number. A rate may give only what it is for, as in `/kWh`."""
    top, is_rate, _ = expected.name.partition("/")
    return unit_spelt(f"{top} {words}" if is_rate and re.match("/|per ", words) else words, units)


def is_top_of(unit: Unit, rate: Unit) -> bool:
    """A rate is commonly written with only its currency."""
    return unit.name == rate.name.partition("/")[0].strip()


def _undressed(dress: str, column: BoundColumn, units: Units) -> tuple[int, Unit | None]:
    """The sign of a number, and the unit written with it if that says anything new."""
    dress = re.sub("[−–]", "-", dress)
    signs = "".join(re.findall(r"[-+()]", dress))
    before, _, after = (re.sub(r"[-+()]", "", side).strip(SPACES) for side in dress.partition("0"))
    if (
        signs not in _SIGNS
        or (signs == "()" and not re.search(r"\(.*0.*\)", dress))
        or re.search(r"0.*\+", dress)
    ):
        raise _NOT_A_NUMBER
    if not before and not after:
        return _SIGNS[signs], None
    unit = unit_beside(f"{before} {after}".strip(), column.unit, units)
    if unit is None or (before and after and not re.match("/|per ", after)):
        raise _NOT_A_NUMBER
    if unit.dimension == column.unit.dimension:
        return _SIGNS[signs], unit
    if is_top_of(unit, column.unit):
        return _SIGNS[signs], None
    wanted = f"`{column.unit}`" if column.unit.name else "a plain number"
    raise Refusal(
        "wrong-unit", f"is in `{unit}`, which does not convert to {wanted}", f"Give it as {wanted}."
    )
