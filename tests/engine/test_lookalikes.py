import pytest

import batas
from made_up_sheets import by_site, july, run, told
from made_up_time import said

OWNED = by_site(
    {
        "sales[site]": {"columns": {"kwh": {}, "owner": {"type": "text"}}},
        "rates[site]": {"columns": {"rate": {}}},
    },
    {"due": "sales.kwh * rates.rate"},
)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *(("Ice Plant", other) for other in ("ICE PLANT", "Ice  Plant", "Ice_Plant", "Ice\u200b Plant")),
        ("Ice\u00adPlant", "IcePlant"),
        ("00417", "417"),
        ("Pe\u00f1a Inc.", "Pena Inc"),
    ],
)
def test_both_spellings_are_named_from_any_piece(tmp_path, one, other):
    text = july(";".join([f"{one},3", *(f"S{at},7" for at in range(30)), f"{other},4"]))
    for size in (None, 100):
        (warning,) = (each for each in run(tmp_path, text, size=size).warnings if each.places)
        assert (warning.code, {place.line for place in warning.places}) == ("lookalike-ids", {2, 33})
    assert told(run(tmp_path, text, kept=[other])) == []


def test_ids_that_only_resemble_each_other_are_left_alone(tmp_path):
    assert told(run(tmp_path, july("1-11,7; 11-1,7; 111,7; U1_1,7; U11,7; M01,7; M1,7"))) == []


def test_in_a_column_that_names_a_party():
    sales = {"site": ["A", "B"], "kwh": [1, 2], "owner": ["Sun Co", "SUN CO"]}
    result = OWNED.run("toy.run", {"sales": sales, "rates": {"site": ["A", "B"], "rate": [1, 1]}})
    assert "`SUN CO` (sales.owner) and `Sun Co` (sales.owner)" in said(result, "lookalike-ids")[0]


def test_across_tables_it_is_told_with_the_refusal_that_it_causes():
    tables = {"sales": [{"site": "007", "kwh": 1, "owner": "X"}], "rates": [{"site": 7, "rate": 1}]}
    with pytest.raises(batas.DataError, match=r"`007` \(sales.site\) and `7` \(rates.site\).*leading zeros"):
        OWNED.run("toy.run", tables)
