"""What `check` says of rules that load, and of habits from spreadsheets."""

import pytest
from click.testing import CliRunner

import batas
from batas.command.browse_commands import check
from batas.command.office_commands import seal
from batas.rulebook.loading.folders import find_sources
from support import write_files
from toy import HEAD, book_of, instrument, regulation, rules

COLUMNS = {
    "x": {},
    "y": {"optional": "true"},
    "cost": {"unit": "PHP"},
    "share": {"unit": "%"},
    "heads": {"type": "whole number"},
    "due": {"type": "date"},
}
REGULATION = regulation(
    {"data[month, site]": {"columns": COLUMNS}}, {"out[month, site]": {"columns": {"x": "x"}}}
)


def found(body, **later):
    return book_of(regulation=REGULATION, order=HEAD + body, **later).check(warnings=True)


def rule(formula):
    return rules({"f[month, site]": (formula[:-4], "PHP") if formula.endswith("@PHP") else formula})


def parameter(value, more="", name="p"):
    return f"parameters:\n  {name}:\n    value: {value}\n    cite: S\n    means: M\n    {more}\n"


def underlined(fault):
    place = fault.places[0]
    return place.text[place.column - 1 :][: place.width]


@pytest.mark.slow
def test_the_shipped_rules_have_no_warnings():
    assert batas.load().check(warnings=True) == ()


@pytest.mark.parametrize(
    ("formula", "code", "place", "words"),
    [
        *(
            (f"{name}(x, 4)", "rounding-places", "4", "`0.0001`")
            for name in ("round", "round_even", "round_up", "round_down", "floor", "ceiling")
        ),
        ("round(cost, 2 PHP)@PHP", "rounding-places", "2 PHP", "`0.01 PHP`"),
        ("x - y otherwise 0", "wide-otherwise", "x - y otherwise 0", "`x - (y otherwise 0)`"),
        ("x + x * y otherwise 1", "wide-otherwise", "x + x * y otherwise 1", "`x + x * (y otherwise 1)`"),
        ("(x + 1) / (y + 1) otherwise 0", "wide-otherwise", "(x + 1) / (y + 1) otherwise 0", "quotient"),
        ("y otherwise 0 + x", "wide-otherwise", "0 + x", "`(y otherwise 0) + x`"),
        ("y otherwise 1 * x", "wide-otherwise", "1 * x", "`(y otherwise 1) * x`"),
        ("if x > 1 then 100% else if x > 0 then 50 else 0", "percent", "50", "`50%`"),
        ("share > 5", "percent", "5", "500%"),
        ("x * share / 100", "percent", "100", "already"),
        ("x ^ 1/12", "exponent-brackets", "x ^ 1/12", "`x ^ (1 / 12)`"),
        ("x ^ heads / 365", "exponent-brackets", "x ^ heads / 365", "`x ^ (heads / 365)`"),
        ("x * (1/2%)", "fraction-unit", "(1/2%)", "`1% / 2`"),
        ("1/15/2026", "not-a-date", "1/15/2026", "quotient"),
        ("2026-1-5", "not-a-date", "2026-1-5", "difference"),
    ],
)
def test_a_warning_in_a_formula(formula, code, place, words):
    (warning,) = found(rule(formula))
    assert (warning.severity, warning.code, underlined(warning)) == ("warning", code, place)
    assert words in str(warning)


@pytest.mark.parametrize(
    "formula",
    [
        *("round(x, 1)", "round(x, 0.01)", "round(x, 4.0)", "round(x, 10)", "ceiling(heads, 3)"),
        *("round(cost, 5 PHP)@PHP", "round(x * 1 h, 2 h) / 1 h", "round(x, y)"),
        *("(x - y) otherwise 0", "x - (y otherwise 0)", "x - y otherwise unknown", "x > y otherwise false"),
        *("y otherwise x + 1", "y otherwise 1/12", "y otherwise (0 + x)", "-y otherwise 0"),
        *("1 + share", "x / 100", "x ^ 2 / 12", "(x ^ heads) / 365", "round(x ^ 0.5, 0.01)", "x ^ 360"),
    ],
)
def test_no_warning_in_a_formula(formula):
    assert found(rule(formula)) == ()


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("round(x, 0)", "write `1`"),
        ("floor(cost, 0)@PHP", "write `1 PHP`"),
        ("round(x, -2)", "write `100`"),
        ("round(x, 1 - 1)", "is 0"),
        ("round(cost, 2)@PHP", "`0.01 PHP`"),
        ("round_up(cost, -3)@PHP", "`1000 PHP`"),
        ("=x + 1", "Leave out the `=`"),
        ("IF(x > 1, 2, 3)", "if condition then a else b"),
        ("if(x > 1, 2, 3)", "if condition then a else b"),
        ("IF x > 1 THEN 2 ELSE 3", "lower case"),
        ("x > 1 AND x < 2", "lower case"),
        ("AND(x > 1, x < 2)", "`a and b`"),
        ("IFERROR(x / y, 0)", "otherwise"),
        ("ISBLANK(y)", "given(x)"),
        ("ROUNDUP(x, 2)", "round_up(x, 0.01)"),
        ("VLOOKUP(x, y, 2)", "x[index = key]"),
        ("SUMIF(x, y)", "where"),
        ("EDATE(due, 1)", "3 months"),
        ("max(x; y)", "comma"),
        ("x \u2013 y", "dash"),
        ('y = ""', "given(x)"),
        ("(x > 1) * x", "not 1 or 0"),
        ("if x then 1 else 2", "`x <> 0`"),
        ("today - due > 30", "`30 days`"),
        ('due > "2026-01-01"', "without quotes"),
        ("cost + 12%@PHP", "`cost * 12%`"),
        ("cost > 100", "`100 PHP`"),
        ('"Total: " + site', "`&`"),
        ("x == 1", "single `=`"),
        ("x => 1", "`>=`"),
        ("0 < x < 10", "two values at a time"),
        ("x > 0 and < 10", "again"),
        ("x ** 2", "x ^ n"),
        ("x * .5", "`0.5`"),
        ("x%", "written number"),
        ("₱100", "after the number"),
        ("PHP 100", "after the number"),
        ("1E6", "in full"),
        ("1 000", "without spaces"),
        ("2(x + 1)", "write `*`"),
        ("2 x 3", "write `*`"),
        ("$B$2 * x", "no cells"),
    ],
)
def test_an_error_with_its_remedy(formula, words):
    (fault,) = found(rule(formula))
    assert fault.severity == "error"
    assert words in str(fault)


def test_a_step_of_zero_loads_and_is_an_error_only_where_it_can_apply():
    steps = parameter("{N: 0.01, S: 0}", name="step[zone]")
    book = book_of(regulation=REGULATION, order=HEAD + steps + rules({"f[zone]": "round(1, step)"}))
    assert [fault.code for fault in book.check()] == ["rounding-step"]
    assert book.evaluate("toy.f", {"zone": "N"}, on="2026-01-01") == 1
    assert found(steps + rules({"f[zone]": "if step > 0 then round(1, step) else 1"})) == ()


def test_a_star_is_no_wildcard():
    assert [each.code for each in found(rule('site = "north*"'))] == ["wildcard"]


def test_a_parameter_that_counts_places():
    assert [each.code for each in found(parameter(2, name="decimals") + rule("round(x, decimals)"))] == [
        "rounding-places"
    ]
    assert found(parameter(2, name="lot") + rule("round(x, lot)")) == ()


def amended(*values, name="p"):
    later = {
        f"v{at}": instrument(f"202{at}-01-01", parameter(*value.split(";"), name=name))
        for at, value in enumerate(values[1:], 1)
    }
    return found(parameter(values[0], name=name), **later)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (("12%", "12"), "percent"),
        (("0%", "12"), "percent"),
        (("0.5%", "0.75"), "percent"),
        (("12", "12%"), "percent"),
        (("12%", "0.12%"), "percent"),
        (("0.12", "0.12%"), "percent"),
        (("0.12", "12"), "percent"),
        (("12%", "12", "12%"), "percent"),
        (("7423 PHP/MWh", "8000 PHP/kWh"), "magnitude"),
        (("7.4 PHP/kWh", "8 PHP/MWh"), "magnitude"),
        (("7423 PHP/MWh", "8 PHP/MWh"), "magnitude"),
    ],
)
def test_a_jump_is_reported_once_with_both_places(values, code):
    (warning,) = amended(*values)
    assert (warning.code, underlined(warning), len(warning.places)) == (code, values[1], 2)


@pytest.mark.parametrize(
    "values",
    [
        *(
            ("12%", "0.12"),
            ("0.12", "12%"),
            ("12%", "0"),
            ("50%", "1"),
            ("0 PHP", "9000 PHP"),
            ("12%", "1/8"),
        ),
        *(("7423 PHP/MWh", "8 PHP/kWh"), ("15 min", "1 h"), ("1 PHP", "1000 PHP;maximum: 2000 PHP")),
    ],
)
def test_an_ordinary_amendment(values):
    assert amended(*values) == ()


def test_members_and_numbers_in_rules_are_compared_too():
    (warning,) = amended("{N: 10%, S: 20%}", "{S: 0.2%, N: 10%}", name="p[zone]")
    assert "`p[S]`" in warning.message
    assert [underlined(each) for each in amended("{N: 10%, S: 20%}", "{N: 10%, S: 25}", name="p[zone]")] == [
        "25"
    ]
    later = instrument("2021-01-01", rule("x * 8000 PHP/kWh * 1 kWh@PHP"))
    assert [each.code for each in found(rule("x * 7423 PHP/MWh * 1 kWh@PHP"), later=later)] == ["magnitude"]


@pytest.mark.parametrize(
    ("value", "more", "code"),
    [("12", 'unit: "%"', "percent"), ("12%", "maximum: 100", "percent"), ("(500 PHP)", "", "not-negative")],
)
def test_a_warning_in_a_parameter(value, more, code):
    assert [each.code for each in found(parameter(value, more))] == [code]


@pytest.mark.parametrize(
    ("line", "is_cut"),
    [
        ("cite: Resolution #26, Section 4", True),
        ("cite: Res. # 26", True),
        ("cite: Annex #B", True),
        ("cite: Section 4 of\n      Order #A-12", True),
        ("means: The # of days", True),
        ("formula: x #2 * y", True),
        ("formula: x # + y", True),
        ('formula: site = "Plant #2"', True),
        ('cite: "Resolution #26"', False),
        ("cite: 'It''s ''so'' #26'", False),
        ("cite: >\n      Resolution #26", False),
        ("cite: Section 4  # 2024 wording", False),
        ("cite: Section 4 # see the annex", False),
        ("cite: Section 4 #TODO check", False),
        ("means: The levy. # 2 pages on", False),
        ("formula: x # - see section 4", False),
        ("formula: x #2024 wording", False),
    ],
)
def test_text_cut_short(line, is_cut):
    fields = {"formula": "formula: x", "cite": "cite: S", "means": "means: M"} | {line.split(":")[0]: line}
    said = found("rules:\n  f[month, site]:\n" + "".join(f"    {each}\n" for each in fields.values()))
    assert [underlined(each)[0] for each in said if each.code == "cut-short"] == ["#"] * is_cut


def test_a_word_cut_short_and_a_text_that_is_all_comment():
    assert [each.code for each in found(parameter("Plant #2 North", "type: text"))] == ["cut-short"]
    assert "is a comment" in found(parameter(1, "symbol: #2"))[0].message


def test_a_draft_is_reviewed_and_what_is_inherited_is_said_once():
    draft = instrument("2022-01-01", rules({"g[month, site]": "round(x, 3)"}), "status: draft")
    said = found(rule("round(x, 4)"), later=instrument("2021-01-01", parameter(1)), draft=draft)
    assert sorted(map(underlined, said)) == ["3", "4"]


@pytest.mark.slow
def test_the_command_counts_both_and_seal_refuses_only_errors(tmp_path, monkeypatch):
    def without_shipped_regulations(folder):
        return [each for each in find_sources(folder) if each.folder in ("formulas", "toy")]

    monkeypatch.setattr("batas.api.rulebook.find_sources", without_shipped_regulations)

    def invoked(command, formula):
        write_files(tmp_path, {"toy/regulation.yaml": REGULATION, "toy/order.yaml": HEAD + rule(formula)})
        return CliRunner().invoke(command, ["--rules", str(tmp_path)])

    both = invoked(check, "round(x, 4) + round(x, 0)")
    assert (both.exit_code, both.stdout) == (1, "1 fault and 1 warning found.\n")
    assert both.stderr.index("error[") < both.stderr.index("warning[")
    with pytest.raises(batas.RuleError, match="step above zero"):
        batas.load(tmp_path).seal()
    warned = invoked(check, "round(x, 4)")
    assert (warned.exit_code, warned.stdout) == (0, "0 faults and 1 warning found.\n")
    assert batas.load(tmp_path).check() == ()
    sealed = invoked(seal, "round(x, 4)")
    assert "Sealed" in sealed.stdout
    assert "warning[rounding-places]" in sealed.stderr
