import pytest

import batas
from made_up_sheets import july, refused, run
from made_up_time import book, said, stamps

BOOKS = {
    rows: book(
        {"load[interval, site]": {"rows": rows, "columns": {"mw": {}}}}, "interval, site", {"mw": "load.mw"}
    )
    for rows in ("complete", "continuous", "gappy", "listed")
}


def lines(*starts, count=48):
    times = [stamp for start in starts for stamp in stamps(start, 5, count)]
    return ["interval,site,mw\n", *(f"{stamp:%Y-%m-%d %H:%M},{site},1\n" for stamp in times for site in "AB")]


@pytest.mark.parametrize("rows", BOOKS)
@pytest.mark.parametrize("typed", ["2062-03-04", "2025-03-04", "2026-08-04", "2026-04-03"])
def test_a_mistyped_date_names_its_line(tmp_path, rows, typed):
    text = lines("2026-03-04")
    text[40] = text[40].replace("2026-03-04", typed)
    for options in ({}, {"allow_gaps": True, "size": 500}):
        assert refused(tmp_path, "".join(text), BOOKS[rows], table="load", **options) == ("stray-time", 41)


@pytest.mark.parametrize("wrong", [slice(1, 2), slice(96, 97), slice(21, 23), slice(21, 41)])
def test_at_either_end_or_copied_down_several_rows(tmp_path, wrong):
    text = lines("2026-03-04")
    text[wrong] = [line.replace("2026", "2027") for line in text[wrong]]
    assert refused(tmp_path, "".join(text), BOOKS["complete"], table="load") == (
        "stray-time",
        wrong.start + 1,
    )


def test_a_real_hole_is_a_gap(tmp_path):
    text = "".join(lines("2026-03-04") + lines("2026-04-04 04:00", count=3)[1:])
    with pytest.raises(batas.DataError, match="missing-interval"):
        run(tmp_path, text, BOOKS["complete"], table="load")
    assert said(run(tmp_path, text, BOOKS["complete"], table="load", allow_gaps=True), "gaps")


def test_a_far_row_can_be_vouched_for(tmp_path):
    text = "".join([*lines("2026-03-04"), "2030-01-01 00:05,A,1\n"])
    assert refused(tmp_path, text, BOOKS["listed"], table="load") == ("stray-time", 98)
    assert run(tmp_path, text, BOOKS["listed"], table="load", kept=["2030-01-01 00:05"])["out"].height == 97


def test_a_range_must_be_as_long_as_the_intervals():
    load = {
        "interval": ["2026-03-04 00:00-00:05", "2026-03-04 00:05-00:10"],
        "site": ["A", "A"],
        "mw": [1, 2],
    }
    assert BOOKS["listed"].run("toy.run", {"load": load})["out"].height == 2
    load["interval"][1] = "2026-03-04 01:00-02:00"
    with pytest.raises(batas.DataError, match="range of"):
        BOOKS["listed"].run("toy.run", {"load": load})


@pytest.mark.parametrize("typed", ["2062-07", "2025-07"])
def test_a_mistyped_year_among_months(tmp_path, typed):
    text = july("A,7; B,8; C,9").replace("2026-07,B", f"{typed},B")
    assert refused(tmp_path, text) == ("stray-time", 3)
    assert run(tmp_path, text, kept=[typed])["out"].height == 3
    assert run(tmp_path, july("A,7; B,8; C,9") + f"{typed},B,8\n")["out"].height == 4


def test_a_table_of_a_few_scattered_stretches_has_no_stray():
    """Site B's hours of 4 April would fit between A's of 4 March, beside which they stand in the file."""
    hours = {"A": ["03-04 01", "03-04 02", "03-04 05", "03-04 06"], "B": ["04-04 03", "04-04 04"]}
    hours["C"] = ["03-04 02", "03-04 05", *(f"03-{day} 01" for day in (10, 14, 18, 22))]
    rows = [{"interval": f"2026-{hour}:00", "site": site, "mw": 1} for site in hours for hour in hours[site]]
    assert BOOKS["listed"].run("toy.run", {"load": rows})["out"].height == len(rows)


@pytest.mark.parametrize("rows", BOOKS)
@pytest.mark.parametrize("days", [[4], [4, 5]])
def test_a_midnight_that_bears_the_date_which_it_closes(tmp_path, rows, days):
    times = [f"2026-03-0{day} {hour % 24:02}:00" for day in days for hour in range(1, 25)]

    def text(times):
        return "interval,site,mw\n" + "".join(f"{time},{site},1\n" for site in "AB" for time in times)

    assert refused(tmp_path, text(times), BOOKS[rows], table="load") == ("stray-time", 25)
    for order, kept in ((sorted(times), []), (sorted(times)[::-1], []), (times, ["2026-03-04 00:00"])):
        assert run(tmp_path, text(order), BOOKS[rows], table="load", kept=kept)["out"].height == 48 * len(
            days
        )
