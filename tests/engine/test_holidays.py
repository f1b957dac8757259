import json
from datetime import date, timedelta

import holidays
import pytest

import batas
from batas.engine import holiday_lists

TOY = """
format: 1
regulation: Toy
indexes: {notice: {dated: sent}}
tables:
  notices[notice]: {columns: {sent: {type: date}}}
calculations:
  run:
    inputs: [notices]
    outputs:
      due[notice]: {columns: {due: due}}
      feasts[notice]: {columns: {feast: is_national_holiday(sent)}}
"""
ORDER = """
format: 1
instrument: Order
adopted: 2000-01-01
effective: 2000-01-01
rules:
  due[notice]: {formula: sent + 2 working_days, cite: S, means: M}
"""
WHOLE_YEAR = {"2028-01-01": "New Year's Day", "2028-02-28": "Eid'l Fitr", "2028-12-25": "Christmas Day"}


@pytest.fixture
def book(tmp_path):
    def loaded(**national):
        files = {"toy/regulation": TOY, "toy/order": ORDER}
        if national:
            files["formulas/holidays"] = json.dumps({"format": 1, "holidays": {"national": national}})
        for name, text in files.items():
            (path := tmp_path / f"own/{name}.yaml").parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return batas.load(tmp_path / "own")

    return loaded


def run(book, *days, only="due", **options):
    return book.run(
        "toy.run", {"notices": [{"notice": day, "sent": day} for day in days]}, only=[only], **options
    )


def counted(book, day):
    result = run(book, day)
    return str(result["due"]["due"][0]), [each.code for each in result.warnings]


def test_a_listed_year_does_not_follow_the_package(book, monkeypatch):
    """From a Friday, over the weekend and the day that Proclamation 115 added."""
    monkeypatch.setattr(holiday_lists, "_of_year", lambda *_: {date(2022, 12, 27): "Made up"})
    assert counted(book(), "2022-12-23") == ("2022-12-28", [])


def test_only_counts_that_touch_a_doubt_say_so(book):
    shipped, unconfirmed = book(), ["unconfirmed-holidays"]
    assert counted(shipped, "2026-12-23") == ("2026-12-29", [])
    assert counted(shipped, "2026-12-29") == ("2027-01-05", unconfirmed)
    assert counted(shipped, "2027-03-08") == ("2027-03-11", [*unconfirmed, "uncertain-holidays"])
    # The estimate is a Sunday, and the proclaimed day may well be the Monday.
    assert counted(shipped, "2027-05-14") == ("2027-05-18", [*unconfirmed, "uncertain-holidays"])
    assert [each.code for each in run(shipped, "2026-06-01", "2027-06-01").warnings] == unconfirmed


@pytest.mark.parametrize("day", ["2017-06-05", "2030-07-01"])
def test_a_year_that_is_not_listed_names_the_packages_version(book, day):
    (warning,) = run(book(), day).warnings
    assert warning.code == "uncertain-holidays"
    assert f"holidays package {holidays.__version__}" in warning.message


def test_a_year_that_the_user_vouches_for_has_only_a_caveat(book):
    (note,) = run(book(complete_until=2030), "2030-07-01").warnings
    assert (note.code, note.is_caveat) == ("unlisted-holidays", True)


@pytest.mark.parametrize(
    ("national", "is_presumed"),
    [
        ({"add": {"2027-03-10": "Eid al-Fitr, as proclaimed"}}, False),
        ({"years": {"2027": {"days": {"2027-03-10": "Eidul Fitr"}}}}, False),
        ({"add": {"2027-03-10": "Made up"}, "remove": {"2027-03-09": "An estimate"}}, False),
        ({"add": {"2027-03-10": "Made up"}}, True),
    ],
)
def test_a_proclaimed_day_takes_the_place_of_its_estimate(book, national, is_presumed):
    due, codes = counted(book(**national), "2027-03-08")
    assert (due, "uncertain-holidays" in codes) == ("2027-03-11", is_presumed)


def test_another_holiday_can_stand_beside_an_estimate_that_came_true(book):
    added = {"2027-03-09": "Eid'l Fitr", "2027-03-10": "Made up"}
    assert counted(book(add=added, years={"2027": {"confirmed": True}}), "2027-03-08") == ("2027-03-12", [])


def test_the_packages_estimate_gives_way_too_but_not_in_a_ledger_that_counted_both(
    book, tmp_path, monkeypatch
):
    """The package puts Eid'l Fitr on Wednesday 14 February 2029, the day after the Chinese New Year."""
    titles = {date(2029, 2, 14): "Eid al-Fitr (estimated)"}
    ours, ledger = book(add={"2029-02-15": "Eid'l Fitr"}), tmp_path / "ledger.sqlite"
    for marked, due in ((" [holidays 9.9]", date(2029, 2, 16)), ("", date(2029, 2, 19))):
        days = {day: title + marked for day, title in titles.items()}
        monkeypatch.setattr(holiday_lists, "_of_year", lambda *_, days=days: days)
        run(ours, "2029-02-13", ledger=ledger)
        monkeypatch.undo()
        assert batas.Ledger(ledger).replay()["due"]["due"][0] == due


def test_a_whole_year_replaces_the_package_and_says_what_it_lacks(book):
    """From Friday 25 February 2028."""
    assert counted(book(years={"2028": {"days": WHOLE_YEAR}}), "2028-02-25") == (
        "2028-03-01",
        ["uncertain-holidays"],
    )
    whole = {"days": WHOLE_YEAR, "estimated": {"2028-05-05": "Eid'l Adha"}}
    assert counted(book(years={"2028": whole}), "2028-02-25") == ("2028-03-01", [])


def test_an_unconfirmed_day_is_named_by_a_count_over_it(book):
    ours = book(add={"2026-07-07": {"name": "Made up", "confirmed": False}})
    assert counted(ours, "2026-07-06") == ("2026-07-09", ["unconfirmed-holidays"])
    assert counted(ours, "2026-07-07") == ("2026-07-09", [])


def test_a_holiday_on_a_weekend_is_one(book):
    days = [date(2022, 12, 23) + timedelta(days=step) for step in range(5)]
    feasts = run(book(), *map(str, days), only="feasts")["feasts"]["feast"]
    assert feasts.to_list() == [False, False, True, True, False]


@pytest.mark.parametrize(
    ("years", "words"),
    [
        ({"28": {"days": WHOLE_YEAR}}, "`28` is not a year"),
        ({"2028": {"source": "Made up"}}, "2028 has no `days`"),
        ({"2029": {"days": WHOLE_YEAR}}, "2028-01-01 is not in 2029"),
        ({"2028": {"days": {"2028-01-01": {"source": "Made up"}}}}, "name"),
    ],
)
def test_a_faulty_year_is_refused(book, years, words):
    with pytest.raises(batas.RuleError, match=words):
        run(book(years=years), "2026-07-01")


@pytest.mark.slow
def test_a_year_is_shown_with_its_sources(book):
    ours = book(add={"2022-07-07": "Made up"}, remove={"2022-02-25": "Made up"})
    sources = {str(each.day): each.source for each in ours.holidays(2022).lists["national"]}
    assert sources["2022-12-26"] == "Proclamation 115 s.2022"
    assert sources["2022-07-07"] == "holidays.yaml"
    assert "2022-02-25" not in sources
    assert all(not ours.holidays(year).warnings for year in range(2018, 2027))
    with pytest.raises(batas.UsageError, match="not a year"):
        ours.holidays("next")


def test_a_year_that_is_listed_again_is_replaced(book):
    """Without the 24th, two working days from Wednesday 22 December 2027 end on that Friday."""
    days = {"2027-01-01": "New Year's Day", "2027-12-25": "Christmas Day"}
    result = run(book(years={"2027": {"days": days, "confirmed": True}}), "2027-12-22")
    assert result["due"]["due"].to_list() == [date(2027, 12, 24)]


def test_a_removal_of_a_day_that_is_no_holiday_is_pointed_out(book):
    result = run(book(remove={"2026-12-03": "Meant for the 8th"}), "2026-12-07")
    assert [each.message[:34] for each in result.warnings] == ["2026-12-03 is under `remove`, but "]
