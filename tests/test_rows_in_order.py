"""Pages on which every number is some entry of the table, and which are faulty all the same."""

import math

import pytest

import tablegen

from .samples import TANGENTS, definition, found, joined, suspects, tangent_rows

LOGS = definition("log10(x)", 5, 100, 999)
BREAK = "\nLOGARITHMS continued\n\n"


def logs(first, end, move=0):
    return [[str(x), f"{math.log10(x + move):.5f}"] for x in range(first, end)]


@pytest.fixture
def check(write):
    return lambda text, table=LOGS: tablegen.diff(write("page.txt", text), write("t.toml", table))


@pytest.fixture
def report(write, cli):
    return lambda text, table=LOGS: cli("diff", write("page.txt", text), "--table", write("t.toml", table))


def test_two_rows_exchanged_across_a_break(check):
    rows = logs(100, 160)
    rows[29], rows[30] = rows[30], rows[29]
    assert found(check(joined(rows[:30]) + BREAK + joined(rows[30:]))) == [("displaced", 30, 30)]


def test_two_rows_exchanged_far_apart(check):
    rows = logs(100, 160)
    rows[9], rows[40] = rows[40], rows[9]
    assert found(check(joined(rows))) == [("displaced", 10, 10), ("displaced", 41, 41)]


@pytest.mark.parametrize(("old", "new"), [(9, 40), (40, 9), (0, 30), (30, 59), (59, 20), (20, 0)])
def test_a_row_that_has_moved(check, old, new):
    rows = logs(100, 160)
    rows.insert(new, rows.pop(old))
    assert found(check(joined(rows))) == [("displaced", new + 1, new + 1)]


def test_two_rows_exchanged_with_their_labels_are_one_finding(check):
    rows = logs(100, 160)
    rows[9], rows[10] = rows[10], rows[9]
    assert found(check(joined(rows))) == [("displaced", 10, 11)]


def test_pages_out_of_turn_are_no_fault_but_are_named(report):
    result = report(BREAK.join(joined(logs(first, first + 30)) for first in (100, 160, 130)))
    assert result.status == 0
    assert "30 rows stand out of order" in result.out


def test_fractions_after_the_last_row_are_in_order(check):
    sizes = [*range(1, 21), 0.25, 0.5, 0.75]
    table = f'id = "t"\n[[argument]]\nname = "x"\nvalues = {sorted(sizes)}\n'
    table += '[[column]]\nname = "y"\nformula = "1.05**x"\nplaces = 6\n'
    result = check(joined([[str(x), f"{1.05**x:.6f}"] for x in sizes]), table)
    assert (found(result), len(result.cells)) == ([], 23)


@pytest.mark.parametrize(("first", "move"), [(100, 0.5), (800, 0.5), (200, -0.5)])
def test_a_column_of_arguments_half_a_step_away(check, first, move):
    result = check(joined(logs(first, first + 60, move)))
    assert found(result) == [("displaced", 1, 60)]
    assert ("below" if move > 0 else "above") in result.findings.reason.item()


def test_one_column_of_two_half_a_step_away(check):
    rows = [[d, f"{math.tan(math.radians(int(d) + 0.5)):.5f}", sec] for d, _, sec in tangent_rows(faults=False)]
    result = check(joined(rows), TANGENTS)
    assert (found(result), set(suspects(result).column)) == ([("displaced", 1, 60)], {"tan"})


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


@pytest.mark.parametrize(("excess", "status"), [(0, 0), (10, 1), (100, 1)])
def test_with_no_formula_differences_that_all_share_a_fault(write, cli, excess, status):
    units = [round(1e5 * math.log10(x)) for x in range(100, 161)]
    rows = [[*row, str(units[at + 1] - units[at] + excess)] for at, row in enumerate(logs(100, 160))]
    assert cli("diff", write("page.txt", joined(rows)), "--smooth").status == status
