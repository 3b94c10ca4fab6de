"""Pages on which every number is some entry of the table, and which are faulty all the same."""

import math

import pytest

import tablegen
from tablegen.operations import proofreader
from tablegen.review.offers import offers_for

from .books import column, define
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


@pytest.mark.parametrize(("first", "move"), [(100, 0.5), (800, 0.5), (200, -0.5)])
def test_a_column_of_arguments_half_a_step_away(check, first, move):
    result = check(joined(logs(first, first + 60, move)))
    assert found(result) == [("displaced", 1, 60)]
    assert ("below" if move > 0 else "above") in result.findings.reason.item()


def test_one_column_of_two_half_a_step_away(check):
    rows = [[d, f"{math.tan(math.radians(int(d) + 0.5)):.5f}", sec] for d, _, sec in tangent_rows(faults=False)]
    result = check(joined(rows), TANGENTS)
    assert (found(result), set(suspects(result).column)) == ([("displaced", 1, 60)], {"tan"})


@pytest.mark.parametrize(
    "sizes",
    [
        [*range(1, 21), 0.25, 0.5, 0.75],
        [*range(1, 31), *range(40, 101, 10), 200, 91, 182],
        [12, *range(1, 12)],
        [*range(3, 13), 1, 2],
    ],
    ids=["quarters", "odd terms", "hours", "from March"],
)
def test_orders_that_books_have(check, sizes):
    table = define([f'name = "x"; values = {sorted(sizes)}'], [column("y", "1.05**x", 6)])
    result = check(joined([[str(x), f"{1.05**x:.6f}"] for x in sizes]), table)
    assert (found(result), len(result.cells)) == ([], len(sizes))


def test_a_row_in_a_worked_example_is_in_no_order(check):
    rows = logs(100, 160)
    example = rows.pop(30)
    result = check(joined(rows) + "\nAn example of its use\n\n" + joined([example]))
    assert "displaced" not in set(result.cells.verdict)


def test_a_row_out_of_order_is_offered_to_be_kept(write):
    rows = logs(100, 160)
    rows[9][1] = "2.03742"  # A unit low, which is the book's own.
    rows.insert(40, rows.pop(9))
    proof = proofreader([write("t.toml", LOGS)], None, smooth=False)(write("page.txt", joined(rows)))
    offers = offers_for([cell for cell in proof.cells if cell.suspect], proof.cells)
    assert [(offer.proposal, offer.reading) for offer in offers.values()] == [("keep", "2.03742")]
