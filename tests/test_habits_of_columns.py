"""What a column's own habits make a fault, and what they excuse."""

import math

import pytest

import tablegen

from .samples import TANGENTS, definition, found, joined, suspects, tangent_rows

LOGS = definition("log10(x)", 5, 100, 999)


def logs(first, end):
    return [[str(x), f"{math.log10(x):.5f}"] for x in range(first, end)]


@pytest.fixture
def check(write):
    return lambda text, table=LOGS: tablegen.diff(write("page.txt", text), write("t.toml", table))


def test_a_unit_in_a_short_column_that_needs_no_rounding(check):
    rows = [[str(x), str(x * x + (x == 18))] for x in range(11, 26)]
    assert suspects(check(joined(rows), definition("x * x", 0, 1, 100))).text.tolist() == ["325"]


def test_a_whole_part_lost_before_its_point(check):
    """The entries under one have neither nought nor point, so the column seems to leave leading figures out."""
    rows = [[str(x), f"{math.tan(math.radians(x)):.4f}".removeprefix("0.")] for x in range(30, 61)]
    table = definition("tan(x)", 4, 1, 89, unit="deg")
    assert not found(check(joined(rows), table))
    rows[25][1] = ".4281"
    assert suspects(check(joined(rows), table)).suggestion.tolist() == ["1.4281"]


def test_a_last_figure_lost_in_a_rough_column(check):
    rows = [[str(x), f"{math.sqrt(x) - 1e-6 * (x - 60):.6f}"] for x in range(100, 160)]
    table = definition("sqrt(x)", 6, 1, 999)
    assert not found(check(joined(rows), table))
    rows[31][1] = rows[31][1][:-1]
    assert found(check(joined(rows), table)) == [("misread", 32, 32)]


def test_a_last_figure_lost_where_no_entry_ends_in_nought(check):
    rows = logs(101, 112)
    rows = [[x, entry[:-1] + entry[-1].replace("0", "1")] for x, entry in rows]
    rows[4][1] = "2.0211"  # For 2.02119.
    table = definition("log10(x)", 5, 100, 999, column="tolerance = 9")
    assert suspects(check(joined(rows), table)).text.tolist() == ["2.0211"]


@pytest.mark.parametrize("mark", "°'")
def test_a_raised_mark_for_the_point(check, mark):
    text = joined(tangent_rows())
    assert found(check(text.replace(".", mark), TANGENTS)) == [("misread", 17, 17), ("garbled", 41, 41)]
    result = check(text.replace("0.17633", f"0{mark}17633"), TANGENTS)
    assert suspects(result).iloc[0][["verdict", "suggestion"]].tolist() == ["garbled", "0.17633"]


@pytest.mark.parametrize("separator", "\t ")
def test_with_no_formula_a_lost_label_is_named(write, cli, separator):
    rows = logs(100, 160)
    rows[20][0] = ""
    result = cli("diff", write("page.txt", joined(rows, separator)), "--smooth")
    assert result.status == 1
    assert "a row has no label, on line 21" in result.out


def test_a_unit_in_the_last_row_of_an_exact_column_may_be_a_drift(check):
    rows = [[str(x), f"{0.304794 * x:.4f}"] for x in range(1, 10)]
    assert not found(check(joined(rows), definition("0.3048 * x", 4, 1, 9)))


@pytest.mark.parametrize(("row", "text"), [(11, "-8387"), (41, "5446")], ids=["stray", "lost"])
def test_signs_count_in_a_column_with_no_points(check, row, text):
    rows = [[str(x), f"{1e4 * math.cos(math.radians(x)):.0f}"] for x in range(0, 178, 3)]
    rows[row][1] = text
    assert text in suspects(check(joined(rows), definition("cos(x)", 4, 0, 180, 3, "deg"))).text.tolist()


def test_a_whole_part_lost_before_a_dash(check):
    rows = [[str(x), f"{math.tan(math.radians(x)):.4f}".removeprefix("0").replace(".", "-")] for x in range(11, 61)]
    table = definition("tan(x)", 4, 1, 89, unit="deg")
    assert not found(check(joined(rows), table))
    rows[44][1] = "-4281"
    assert suspects(check(joined(rows), table)).text.tolist() == ["-4281"]


@pytest.mark.parametrize("mark", ["~~~", ""])
def test_a_run_of_labels_that_are_marks_or_blank_is_a_fault(check, mark):
    rows = [[mark if 10 <= at < 20 else x, y] for at, (x, y) in enumerate(logs(100, 130))]
    assert suspects(check(joined(rows))).line.tolist() == list(range(11, 21))


def test_leap_years_marked_with_a_letter(check):
    rows = [["B " * (x % 4 == 0) + str(x), f"{math.sqrt(x):.5f}"] for x in range(1, 31)]
    table = definition("sqrt(x)", 5, 1, 30)
    assert not found(check(joined(rows), table))
    rows[11][0] = "B 17"
    assert found(check(joined(rows), table)) == [("misread", 12, 12)]


def test_a_dash_where_there_is_no_difference(check):
    units = [round(1e5 * math.log10(x)) for x in range(100, 131)]
    rows = [[*row, str(units[at + 1] - units[at])] for at, row in enumerate(logs(100, 130))]
    rows[-1][2] = "—"
    table = definition("log10(x)", 5, 100, 999, more='[[column]]\nname = "d"\ndifference = "y"')
    assert not found(check(joined(rows), table))
    rows[12][2] = "—"
    assert found(check(joined(rows), table)) == [("missing", 13, 13)]


def test_a_declination_that_is_named_where_it_changes(check):
    rows = [[str(day), "{} {:02}".format(*divmod(round(abs(23.7 * (day - 9.8))), 60))] for day in range(1, 32)]
    rows[8][1], rows[9][1] = "S. 19", "N. 05"
    table = definition("abs(23.7 * (x - 9.8)) / 60", 1, 1, 31, column='notation = "sexagesimal"')
    assert not found(check(joined(rows), table))
    rows[9][1] = "N. 45"
    assert suspects(check(joined(rows), table)).line.tolist() == [10]


def test_an_s_for_a_nought_is_elsewhere_a_fault(check):
    rows = tangent_rows(faults=False)
    rows[3][1] = "S.06993"
    assert suspects(check(joined(rows), TANGENTS)).suggestion.tolist() == ["0.06993"]


def test_a_suggested_mantissa_keeps_its_characteristic(check):
    rows = logs(100, 130)
    rows[9][1] = "2.03793"
    table = definition("log10(x)", 5, 100, 999, column='notation = "mantissa"')
    assert suspects(check(joined(rows), table)).suggestion.tolist() == ["2.03743"]


def test_whole_numbers_whose_smallest_have_a_decimal(check):
    rows = [[str(x), f"{17.3 * math.sqrt(x):.{x < 7:d}f}"] for x in range(1, 41)]
    table = definition("17.3 * sqrt(x)", 0, 1, 40)
    assert not found(check(joined(rows), table))
    rows[2][1], rows[30][1] = "30.7", "96.3"
    assert suspects(check(joined(rows), table)).line.tolist() == [3, 31]
