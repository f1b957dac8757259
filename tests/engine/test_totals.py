import random

import pytest

import batas
from made_up_sheets import HEADER, SITES, by_site, july, refused, run, sites, told
from made_up_time import said

LABELS = [
    *(
        "Subtotal North",
        "SUB-TOTAL (North)",
        "North Sub Total",
        "Total North",
        "North total",
        "Total - North",
    ),
    *("TOTAL", "T O T A L", "Total, all sites", "Grand Total:", "Kabuuan", "Kabuuang Hilaga", "Sum"),
    *("All sites", "Overall", "Lahat", "Ttl North", "Acme Corp. Total", "Total for Acme Corp."),
]
OF_THE_WHOLE = {"Total, all sites", "Grand Total:", "Kabuuan"}


@pytest.mark.parametrize("label", LABELS)
def test_a_labelled_sum_is_left_out_above_or_below_its_rows(tmp_path, label):
    for rows, line in ((f'C,95; A,410; B,170; "{label}",580', 5), (f'"{label}",675; A,410; B,170; C,95', 2)):
        result = run(tmp_path, july(rows))
        doubted = [("doubtful-total", 5)] if label in OF_THE_WHOLE and line == 5 else []  # It misses C.
        assert (sites(result), sorted(told(result))) == (["A", "B", "C"], [*doubted, ("totals-row", line)])


@pytest.mark.parametrize("label", ["Total", "Grand Total:", "Kabuuan", "Total weight", "All sites"])
def test_rows_below_the_last_total_are_named(tmp_path, label):
    result = run(tmp_path, july(f'A,410; B,170; "{label}",580; Per supplier,575; Gap,5'))
    assert sorted(told(result)) == [("doubtful-total", 5), ("totals-row", 4)]
    assert "`Per supplier`, `Gap` are below" in said(result, "doubtful-total")[0]


@pytest.mark.parametrize("rows", ["Total,580; A,410; B,170; Gap,5", "A,410; B,170; ,580; Gap,5"])
def test_so_are_rows_past_a_total_at_the_top_or_with_no_name(tmp_path, rows):
    assert ("doubtful-total", 5) in told(run(tmp_path, july(rows)))


def test_subtotals_of_groups_of_one_do_not_hide_the_grand_total(tmp_path):
    rows = "A,5203; East,5203; B,1312; C,427; West,1739; D,957; South,957; Country,7899"
    assert sorted(line for _, line in told(run(tmp_path, july(rows)))) == [3, 6, 8, 9]


@pytest.mark.parametrize(("label", "skipped"), [("North", []), ("North", ["North"]), ("Total North", [])])
@pytest.mark.parametrize("weight", ["957", "957.3"])
def test_a_group_of_one_is_doubted_where_another_has_a_subtotal(tmp_path, label, skipped, weight):
    text = july(f"{label},{5203 + 1312 + 427}; A,5203; B,1312; C,427; South,957; D,{weight}")
    result = run(tmp_path, text, skipped=skipped)
    assert any("`South` and `D` have the same figures" in each for each in said(result, "doubtful-total"))
    for answer in ({"skipped": [*skipped, "South"]}, {"skipped": skipped, "kept": ["D"]}):
        assert "same figures" not in str(said(run(tmp_path, text, **answer), "doubtful-total"))


def test_equal_neighbours_are_not_doubted_in_a_table_with_no_groups(tmp_path):
    assert told(run(tmp_path, july("A,5203; B,1312; C,957; D,957; E,88"))) == []


@pytest.mark.parametrize("name", ["Variance", "Less: own use", "   Captive", "C (void)", "Balance b/f"])
def test_a_row_that_is_set_like_a_memo_is_named(tmp_path, name):
    assert told(run(tmp_path, july(f'A,410; "{name}",33; B,170'))) == [("doubtful-total", 3)]


def test_a_part_of_the_row_above_is_left_out(tmp_path):
    result = run(tmp_path, july("A,410; of which: bulk,300; o/w bags,70; B,170; Total,580"))
    assert sites(result) == ["A", "B"]


@pytest.mark.parametrize(
    "rows",
    [
        "A,41; B,17; Total North,58; C,9; D,3; Total South,12; Total,70",
        "Total,70; Total North,58; A,41; B,17; Total South,12; C,9; D,3",
        "A,41; B,17; C,9; Total North,67; D,3; Total South,3; All,70",
        "A,4107; B,1711; C,923; D,301; Total North,5818; Total South,1224",
        "A,10.33; B,10.33; C,10.33; D,10.33; Total North,41.33",
        "A,10.4; B,20.4; C,30.4; D,1.2; Total North,62",
        "A,41,5.5; B,-17,6.5; C,9,7; D,-3,8; Total North,30,6.1",
    ],
)
def test_subtotals_and_grand_totals_as_they_are_shown(tmp_path, rows):
    result = run(tmp_path, july(rows))
    assert sites(result) == ["A", "B", "C", "D"]
    assert {code for code, _ in told(result)} == {"totals-row"}


@pytest.mark.parametrize("total", ["Total North,580,", ",580,", "Total,580,-"])
def test_a_total_may_lack_cells_that_data_need(tmp_path, total):
    result = run(tmp_path, f"site,kwh,rate\nA,410,5\nB,170,6\n{total}\n", SITES)
    assert (sites(result), told(result)) == (["A", "B"], [("totals-row", 4)])


@pytest.mark.parametrize("row", ["Total Logistics,95,", ",95,"])
def test_a_row_that_lacks_them_and_is_no_sum_is_refused(tmp_path, row):
    assert refused(tmp_path, f"site,kwh,rate\nA,410,5\nB,170,6\n{row}\n", SITES) == ("blank-cell", 4)


def test_a_total_of_every_month_needs_no_month(tmp_path):
    result = run(tmp_path, july("A,410; B,170") + "2026-08,A,7\n,Total sales,587\n")
    assert (result["out"].height, told(result)) == (3, [("totals-row", 5)])


@pytest.mark.parametrize("name", ["Total (Pacific) Corp.", "Total Gas Inc.", "Summit Mall", "All Day Mart"])
def test_a_firm_is_data(tmp_path, name):
    result = run(tmp_path, july(f"A,410; B,170; {name},95"))
    assert (name in sites(result), told(result)) == (True, [])


def test_half_the_evidence_is_never_silent_and_can_be_settled(tmp_path):
    for name, figure in (("Total Logistics", 95), ("North", 584), ("Total Gas Inc.", 584)):
        text = july(f"A,413; B,171; {name},{figure}; C,9")
        assert name in sites(result := run(tmp_path, text))
        assert told(result) == [("doubtful-total", 4)]
        assert told(run(tmp_path, text, kept=[name])) == []
        assert sites(run(tmp_path, text, skipped=[name])) == ["A", "B", "C"]


def test_a_bare_total_that_does_not_add_up_is_neither_dropped_nor_billed(tmp_path):
    text = july("A,410; B,170; Total,95")
    assert refused(tmp_path, text) == ("doubtful-total", 4)
    assert sites(run(tmp_path, text, kept=["Total"])) == ["A", "B", "Total"]


@pytest.mark.parametrize(
    "figures", [(100, 200, 300), (300, 200, 100), (150, 100, 250), (1200, 1300, 2500), (7.31, 7.31, 14.62)]
)
def test_a_round_coincidence_is_not_remarked_on(tmp_path, figures):
    assert told(run(tmp_path, july(";".join(f"S{at},{each}" for at, each in enumerate(figures))))) == []


def long_table(months, members, total, chance):
    lines = []
    for month in range(months):
        figures = [chance.randrange(1, 900) for _ in range(members)]
        rows = [*enumerate(figures), *([(total, sum(figures))] if total else [])]
        lines += [f"{2021 + month // 12}-{month % 12 + 1:02},{name},{each}\n" for name, each in rows]
    return HEADER + "".join(lines)


@pytest.mark.parametrize(("months", "members"), [(12, 4), (60, 100), (1, 6000)])
def test_each_month_of_a_long_table_however_it_is_cut(tmp_path, months, members):
    for total, code in (
        ("Total North", "totals-row"),
        ("Subtotal", "totals-row"),
        ("North", "doubtful-total"),
    ):
        text = long_table(months, members, total, random.Random(1))
        for size in (None, len(text) // 5):
            result = run(tmp_path, text, size=size)
            assert told(result) == [(code, members + 2)]
            assert result["out"].height == months * (members + (total == "North"))
    assert said(run(tmp_path, long_table(months, members, "", random.Random(2))), "doubtful-total") == []


@pytest.mark.parametrize(
    ("rows", "lines"),
    [("A,21; B,13; North,34; C,8; D,11; South,19", [4, 7]), ("A,21; B,13; North,34; C,8; Total,42", [4])],
)
def test_slight_sums_bear_each_other_out(tmp_path, rows, lines):
    assert [line for code, line in told(run(tmp_path, july(rows))) if code == "doubtful-total"] == lines


@pytest.mark.parametrize("name", ["All", "Total Logistics"])
def test_a_figure_that_only_repeats_is_no_sum(tmp_path, name):
    months = "".join(f"2026-0{month},{name},{each}\n" for month, each in enumerate((70, 70, 140, 140), 1))
    assert run(tmp_path, HEADER + months)["out"].height == 4
    assert sites(run(tmp_path, july(f"A,70; {name},70"))) == ["A", name]


@pytest.mark.parametrize(("total", "is_doubted"), [(675, False), (1255, True)])
def test_a_total_that_is_left_out_on_its_label_still_checks_the_rows(tmp_path, total, is_doubted):
    result = run(tmp_path, july(f"A,410; B,170; C,95; Grand total,{total}"))
    assert (("doubtful-total", 5) in told(result)) == is_doubted


def test_lines_that_carry_a_page_forward_are_left_out(tmp_path):
    rows = "A,400; B,100; Carried forward,500; Brought forward,500; C,95; D,41; Grand total,636"
    assert sites(run(tmp_path, july(rows))) == ["A", "B", "C", "D"]


def test_a_refusal_tells_of_a_column_that_may_be_the_one_it_lacks(tmp_path):
    columns = {"kwh": {"unit": "kWh"}, "loss_kwh": {"unit": "kWh", "optional": True}}
    rules = by_site(
        {"sales[site]": {"columns": columns}}, {"kwh": {"formula": "sales.loss_kwh", "unit": "kWh"}}
    )
    with pytest.raises(batas.DataError) as caught:
        run(tmp_path, "site,kwh,Loss\nA,410,7\n", rules)
    (doubt,) = (each for each in caught.value.diagnostics if each.code == "unread-column")
    assert '--map "sales.loss_kwh=Loss"' in doubt.remedy
