"""Pages that the catalogue has nothing like: read whole when sound, and with just their faults when not."""

import random

import pytest

import tablegen

from .books import BOOKS, Value, meridional_parts
from .formats import xlsx
from .samples import found, joined


@pytest.mark.parametrize("faults", [0, 3])
@pytest.mark.parametrize("separator", ["\t", "  "], ids=["tabs", "spaces"])
@pytest.mark.parametrize("book", BOOKS)
def test_a_page(write, book, separator, faults):
    table, rows = book()
    rng, lines = random.Random(book.__name__), []
    for y in sorted(rng.sample(range(3, len(rows) - 3, 3), faults)):
        x = rng.choice([x for x, cell in enumerate(rows[y]) if isinstance(cell, Value)])
        at = [i for i, char in enumerate(rows[y][x]) if char.isdigit()][-1]
        rows[y][x] = Value(rows[y][x][:at] + str((int(rows[y][x][at]) + 5) % 10) + rows[y][x][at + 1 :])
        lines.append(y + 1)
    result = tablegen.diff(write("page.txt", joined(rows, separator)), write("book.toml", table))
    assert found(result) == [("misread", line, line) for line in lines]
    assert sum(result.cells.verdict == "match") == sum(isinstance(cell, Value) for row in rows for cell in row) - faults


@pytest.mark.parametrize("book", BOOKS)
def test_a_spreadsheet_that_dropped_zeros_has_misread_nothing(write, book):
    table, rows = book()
    cells = tablegen.diff(write("page.xlsx", xlsx(rows)), write("book.toml", table)).cells
    assert cells.verdict.tolist() == ["match"] * sum(isinstance(cell, Value) for row in rows for cell in row)


def test_a_few_rows_of_a_flat_table(write):
    table, rows = meridional_parts()
    cells = tablegen.diff(write("page.txt", joined(rows[20:28])), write("book.toml", table)).cells
    assert cells.verdict.tolist() == ["match"] * 80


def test_a_lost_word_is_one_finding(write):
    table, rows = meridional_parts()
    del rows[29][2]
    result = tablegen.diff(write("page.txt", joined(rows, " ")), write("book.toml", table))
    assert found(result) == [("missing", 30, 30)]
