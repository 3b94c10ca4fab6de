"""Layouts and habits of other people's pages that once gave false findings. The figures come from `math`."""

import math

import pytest

import tablegen
from tablegen.resources import EXAMPLES

from .samples import definition, found, joined, suspects

LOGARITHMS = EXAMPLES / "logarithms.toml"
ROOTS = definition("sqrt(x)", 5, 1, 100)
FAHRENHEIT = definition("x * 9/5 + 32", 0, 1, 100)
ANGLES = definition("asin(sin(x) / 1.5)", 1, 10, 60, 2, "deg", 'unit = "deg"\nnotation = "sexagesimal"')


def faults(result):
    return [(cell.text, cell.suggestion) for cell in suspects(result).itertuples()]


def check(write, text, toml, name="page.txt"):
    return tablegen.diff(write(name, text), write("t.toml", toml))


def refracted(degrees):
    return divmod(round(60 * math.degrees(math.asin(math.sin(math.radians(degrees)) / 1.5))), 60)


def mantissa(n, error=0):
    return f"{round(1e5 * (math.log10(n) % 1)) + error:05}"


@pytest.mark.parametrize("pairs_to_a_line", [15, 30])
def test_labels_may_follow_their_entries_along_a_line(write, pairs_to_a_line):
    pairs = [f"{round(c * 9 / 5 + 32)} = {c}" for c in range(100, 40, -1)]
    pairs[0] = "272 = 100"
    lines = (" ".join(pairs[at : at + pairs_to_a_line]) for at in range(0, 60, pairs_to_a_line))
    result = check(write, "".join(f"F. C. {line}\n" for line in lines), FAHRENHEIT)
    assert faults(result) == [("272", "212")]
    assert sum(result.cells.verdict == "match") == 59


def test_a_slip_of_one_row_is_no_bias_though_the_steps_are_small(write):
    rows = [[str(c), str(round((c - 1) * 9 / 5 + 32))] for c in range(40, 100)]
    result = check(write, joined(rows), FAHRENHEIT)
    assert result.findings.verdict.tolist() == ["displaced"]


@pytest.mark.parametrize(
    "cell",
    ["{}&deg; {}&#x27;", "{}–{}", "12 7 . . . {} {} . . . +0 35"],
    ids=["entities", "en dashes", "spaced leaders"],
)
def test_fields_are_read_through_their_marks(write, cell):
    rows = [f"| {d} | {cell.format(*refracted(d + (d == 30)))} |\n" for d in range(10, 61, 2)]
    result = check(write, "".join(rows), ANGLES, "page.md")
    assert suspects(result).line.tolist() == [11]
    assert sum(result.cells.verdict == "match") == 25


def test_a_garbled_angle_is_not_mended_in_signs(write):
    rows = [[str(d), "{}° {}&x27".format(*refracted(d)), f"{math.tan(math.radians(d)):.5f}"] for d in range(10, 61, 2)]
    toml = ANGLES + '[[column]]\nname = "tan"\nformula = "tan(x)"\nplaces = 5'
    suggestions = [suggestion for _, suggestion in faults(check(write, joined(rows), toml))]
    assert suggestions
    assert not any("ˢ" in suggestion for suggestion in suggestions)


@pytest.mark.parametrize("nought", [".00", "0.00"])
def test_nought_may_have_the_point_that_the_definition_leaves_out(write, nought):
    rows = [[str(n), f"{0.4 * n**1.5:.2f}".lstrip("0") if n else nought] for n in range(40)]
    toml = definition("0.4 * x**1.5", 2, 0, 39, column="leading_zero = false")
    assert check(write, joined(rows), toml).findings.empty


def test_a_column_may_round_some_entries_to_fewer_places(write):
    sizes = {v: 1.964 * (v / 100) ** 2 for v in range(100, 2100, 50)}
    rows = [[str(v), f"{size:.0f}" if 400 < v < 750 else f"{size:.1f}"] for v, size in sizes.items()]
    rows[4][1] = "18.7"
    assert faults(check(write, joined(rows), definition("1.964 * (x/100)**2", 1, 100, 2050, 50))) == [("18.7", "17.7")]


def test_a_short_entry_is_mended_to_the_places_of_its_neighbours(write):
    rows = [[str(d), f"{math.tan(math.radians(d)):.{4 if d < 85 else 2}f}"] for d in range(60, 90)]
    rows[28][1] = "24.64"
    assert faults(check(write, joined(rows), definition("tan(x)", 4, 60, 89, unit="deg"))) == [("24.64", "28.64")]


def test_a_suggestion_pads_only_the_fields_that_the_book_pads(write):
    def length(girt):
        feet, rest = divmod(round(2_171_470 / girt**2), 1200)
        return f"{feet}. {rest // 100}. {rest % 100:02}"

    rows = [[str(girt), length(girt)] for girt in range(5, 35)]
    rows[8][1] = "10. 8. 09"
    toml = definition("2171470 / 1200 / x**2", 0, 5, 34, column="radices = [12, 100]").replace("places = 0\n", "")
    assert faults(check(write, joined(rows), toml)) == [("10. 8. 09", "10. 8. 49")]


def test_a_suggestion_leaves_a_characteristic_as_it_is(write):
    rows = [[str(n), "." + mantissa(n)] for n in range(2000, 2030)]
    rows[0][1], rows[9][1] = "T.30103", "3.80298"
    assert sorted(faults(tablegen.diff(write("p.txt", joined(rows)), LOGARITHMS))) == [
        ("3.80298", "3.30298"),
        ("T.30103", ""),
    ]


def test_most_figures_out_of_their_places_bear_nothing_out(write):
    rows = [[str(n), str(round(1000 * math.sqrt(n) - 57.7))] for n in range(2, 30)]
    rows[13][1] = "3798"  # 3815
    assert faults(check(write, joined(rows), definition("1000 * sqrt(x) - 57.7", 0, 2, 29))) == [("3798", "")]


def test_quarters_that_run_on_in_one_line(write):
    words = []
    for quarters in range(1, 43):
        size = quarters / 4
        label = f"{size:.0f}." if not quarters % 4 else f"{size % 1:g}"[1:]
        words += [label, f"{math.pi * size**2 / 4:.5f}", f"{math.pi * size:.5f}"]
    words[-3] = "35"
    more = '[[column]]\nname = "round"\nformula = "pi * x"\nplaces = 5'
    result = check(write, " ".join(words), definition("pi * x**2 / 4", 5, 0.25, 10.5, 0.25, more=more))
    assert [(text, float(suggestion)) for text, suggestion in faults(result)] == [("35", 0.5)]


@pytest.mark.parametrize("row", [0, -1])
def test_an_end_row_that_has_only_its_label_beside_prose(write, row):
    rows = [["as is shown in the", str(n), mantissa(n)] for n in range(2000, 2020)]
    rows[row].pop()
    result = tablegen.diff(write("p.txt", joined(rows, " ")), LOGARITHMS)
    assert suspects(result).verdict.tolist() == ["missing"]


def test_a_biased_grid_that_has_lost_a_column_and_a_cell(write):
    rows = [[str(n), *(mantissa(n + k, -6) for k in range(10) if k != 4)] for n in range(8740, 9000, 10)]
    del rows[14][4]
    result = tablegen.diff(write("p.txt", joined(rows, " ")), LOGARITHMS)
    assert set(suspects(result).verdict) == {"missing"}
    assert {at["n"] for at in suspects(result).arguments} == {8883, *range(8744, 9000, 10)}


def test_mantissas_that_begin_with_nought_and_are_run_into_their_labels(write):
    rows = [[f"{n + more}{mantissa(n + more)}" for more in (0, 25)] for n in range(1130, 1155)]
    result = tablegen.diff(write("p.txt", joined(rows, " ")), LOGARITHMS)
    assert result.cells.verdict.tolist() == ["match"] * 50


def test_a_wrong_figure_is_one_finding_though_a_drift_goes_on_under_it(write):
    errors = [round(10 - 1.15 * row) + 20_000 * (row > 10) for row in range(24)]
    rows = [[str(n), mantissa(n, error)] for n, error in zip(range(1200, 1224), errors, strict=True)]
    findings = tablegen.diff(write("p.txt", joined(rows)), LOGARITHMS).findings
    assert list(zip(findings.first_line, findings.last_line, strict=True)) == [(12, 24)]


def test_a_label_that_ends_in_nought_keeps_it_from_a_short_versine(write):
    def versine(seconds):
        return str(round(1e6 * (1 - math.cos(math.radians(seconds / 3600)))))

    rows = [[f"0 {m} 0", *(versine(60 * m + s) for s in range(0, 60, 10))] for m in range(43, 60)]
    result = tablegen.diff(write("p.txt", joined(rows)), "mendoza-versines")
    assert result.cells.verdict.tolist() == ["match"] * 102


def test_a_run_that_repeats_the_column_beside_is_no_drift(write):
    def equation(degrees):
        return round(950 * math.sin(math.radians(degrees)))

    rows = [[str(d), str(equation(60 + d / 2) + (d % 3 == 0)), str(equation(120 + d / 2))] for d in range(31)]
    for row in rows[1:13]:
        row[2] = row[1]
    more = '[[column]]\nname = "z"\nformula = "950 * sin(120*deg + x/2)"\nplaces = 0'
    findings = check(write, joined(rows), definition("950 * sin(60*deg + x/2)", 0, 0, 30, 1, "deg", more=more)).findings
    assert list(zip(findings.verdict, findings.first_line, findings.last_line, strict=True)) == [("displaced", 2, 13)]


def test_an_entry_where_the_table_has_no_value_is_left_unchecked(write):
    rows = [[str(day), *(f"{math.sqrt(day + 31 * month):.4f}" for month in (1, 2, 3))] for day in range(10, 31)]
    toml = (
        'id = "t"\n[[argument]]\nname = "day"\nfrom = 1\nto = 31\nstep = 1\n'
        '[[argument]]\nname = "month"\nfrom = 1\nto = 3\nstep = 1\n[[column]]\nname = "y"\nplaces = 4\n'
        'formula = "sqrt(day + 31*month) + 0*sqrt(28 - day + 3*abs(month - 2))"\n'
    )
    unplaced = check(write, joined(rows), toml).unplaced
    assert (unplaced.first_line.tolist(), unplaced.within.tolist()) == ([20], ["t"])


def run_on(numbers):
    pairs = [f"{n} {math.sqrt(n):.5f}" for n in numbers]
    return "".join(" ".join(pairs[at : at + 4]) + "\n" for at in range(0, len(pairs), 4))


def test_a_row_lost_where_rows_run_on(write):
    result = check(write, run_on([*range(10, 31), *range(32, 70)]), ROOTS)
    assert [at["x"] for at in suspects(result).arguments] == [31]


def test_a_row_doubled_where_rows_run_on(write):
    result = check(write, run_on([*range(10, 31), *range(30, 70)]), ROOTS)
    assert found(result) == [("displaced", 6, 6)]


def roots():
    return [[str(n), f"{math.sqrt(n):.5f}"] for n in range(10, 40)]


def test_lone_short_entries_are_faults_though_they_seem_rounded_up(write):
    rows = roots()
    rows[10][1], rows[20][1], rows[23][1] = "4.5", "5.5", "5.7446"
    assert sorted(suspects(check(write, joined(rows), ROOTS)).line) == [11, 21, 24]


def test_a_pages_number_is_no_label(write):
    assert check(write, joined(roots(), " ") + "Page 40\n", ROOTS).findings.empty


def test_a_lost_entry_above_a_lost_label_is_no_row_that_wraps(write):
    rows = roots()
    del rows[10][1], rows[11][0]
    assert suspects(check(write, joined(rows, " "), ROOTS)).verdict.tolist() == ["missing"] * 2


def test_a_year_above_a_cell_to_a_line_is_no_first_entry(write):
    cells = ["Roots", "1795", *(cell for row in roots() for cell in row)][:-1]
    assert suspects(check(write, "\n".join([*cells, "End"]), ROOTS)).verdict.tolist() == ["missing"]


def test_a_bias_of_one_columns_step_does_not_move_a_grid_from_under_its_heads(write):
    rows = [[str(a), *(str(round(1000 * math.sqrt(a) + b * a / 10 + 3)) for b in range(1, 9))] for a in range(20, 45)]
    toml = (
        'id = "t"\n[[argument]]\nname = "a"\nfrom = 10\nto = 60\nstep = 1\n[[argument]]\nname = "b"\nfrom = 1\nto = 8\n'
        'step = 1\n[[column]]\nname = "y"\nplaces = 0\nformula = "1000*sqrt(a) + a*b/10"\n'
    )
    result = check(write, joined([["a", *"12345678"], *rows], " "), toml)
    assert result.findings.empty
    assert len(result.cells) == 200
