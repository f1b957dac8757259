"""`impact --each-reading`, on a made-up regulation."""

from decimal import Decimal

from toy import HEAD, book_of, regulation

ORDER = """
readings:
  rounding: {choices: {none: As it is., up: To 10 PHP.}, default: none, reason: Unclear., cite: S}
  basis:
    choices: {net: Net., gross: Gross., capped: Refused above 5., same: Net.}
    default: net
    reason: Unclear.
    cite: S
  unused: {choices: {a: A., b: B.}, default: a, reason: Unclear., cite: S}
rules:
  counted[day, site]:
    unit: kWh
    cite: S
    means: What counts.
    formula: >
      if basis = "gross" then abs(used) * 2 - 9 kWh
      else if basis = "capped" and used > 5 kWh then refuse("Too much.") else used
  bill[day, site]:
    unit: PHP
    cite: S
    means: The bill.
    formula: if rounding = "up" then ceiling(counted * 3 PHP/kWh, 10 PHP) else counted * 3 PHP/kWh
"""
BOOK = book_of(
    regulation=regulation(
        {"usage[day, site]": {"columns": {"used": {"unit": "kWh"}}}},
        {"bills[day, site]": {"columns": {"bill": "bill"}}},
    ),
    order=HEAD + ORDER,
)
USAGE = {"usage": [{"day": "2021-01-01", "site": site, "used": used} for site, used in [("A", 6), ("B", 12)]]}


def test_choices_are_ranked_by_what_they_move_although_gains_and_losses_cancel(tmp_path):
    """The bills are 18 and 36. Gross makes them 9 and 45, and rounding up 20 and 40."""
    found = BOOK.each_reading(BOOK.run("toy.run", USAGE))
    assert found.ranking.select("rank", "reading", "choice", "rows", "gross", "net").rows() == [
        (1, "basis", "capped", None, None, None),
        (2, "basis", "gross", 2, Decimal(18), Decimal(0)),
        (3, "rounding", "up", 2, Decimal(6), Decimal(6)),
        (4, "basis", "same", 0, None, None),
    ]
    assert "Too much." in found.ranking["refusal"][0]
    assert "No effect on these data\n  basis = same" in str(found)
    found.write(tmp_path / "out")
    assert "3,rounding,none,up,,bills,bill,PHP,2,6.00,6.00" in (tmp_path / "out/readings.csv").read_text()


def test_the_baseline_keeps_its_own_readings():
    """From 20 and 40, gross makes them 10 and 50."""
    found = BOOK.each_reading(BOOK.run("toy.run", USAGE, readings={"rounding": "up"}))
    assert found.ranking.filter(choice="gross")["gross"].to_list() == [20]
    assert found.ranking.filter(reading="rounding").select("baseline", "choice", "net").rows() == [
        ("up", "none", -6)
    ]
