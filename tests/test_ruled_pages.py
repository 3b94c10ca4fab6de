"""Files that have cells, whose columns are too rough, flat or alike to name themselves one by one."""

import calendar
import math

import pytest

import tablegen

from .books import column, define, sixties, span
from .samples import TANGENTS, definition, found, joined, suspects, tangent_rows


@pytest.fixture
def check(write):
    return lambda text, table: tablegen.diff(write("page.txt", text), write("t.toml", table))


def barred(rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def two_fields(value):
    return "{} {}".format(*divmod(round(60 * value), 60))


def equation(degree, sign):
    anomaly = math.radians(degree + 30 * sign)
    return two_fields((211.7 * math.sin(anomaly) - 2.2 * math.sin(2 * anomaly)) / 60)


EQUATION = define(
    [span("degree", 0, 30, 1, "deg"), span("sign", 0, 5)],
    [
        column(
            "e", "(211.7*sin(degree + 30*deg*sign) - 2.2*sin(2*degree + 60*deg*sign))/60", 1, 'notation = "sexagesimal"'
        )
    ],
)


def equation_rows():
    return [[str(degree), *(equation(degree, sign) for sign in range(6)), str(30 - degree)] for degree in range(31)]


@pytest.mark.parametrize("row", [7, 18, 25])
def test_a_doubled_row_does_not_upset_a_symmetric_grid(check, row):
    rows = equation_rows()
    rows.insert(row, rows[row])
    result = check(barred(rows), EQUATION)
    assert found(result) == [("displaced", row + 2, row + 2)]
    assert result.unplaced.empty


def test_a_neighbours_cell_that_begins_like_the_label(check):
    rows = [[*row, f"{row[0]} {two_fields(int(row[0]) / 20)}"] for row in equation_rows()]
    result = check(barred(rows), EQUATION)
    assert (found(result), len(result.cells)) == ([], 186)
    assert result.unplaced.tokens.sum() == 3 * 31


def test_columns_that_go_on_from_one_another_under_one_label(check):
    """The computer worked to whole seconds, and the middle columns are flat."""

    def entry(degrees, amplitude):
        seconds = round(3600 * amplitude * math.sin(math.radians(2 * degrees)))
        return f"{int(1e5 * seconds / 3600):05}"

    rows = [
        [str(d), *(entry(d + 30 * sign, each) for sign in range(3) for each in (0.1092, 0.0135)), str(30 - d)]
        for d in range(31)
    ]
    rows[12][3] = "16861"
    table = define([span("u", 0, 90, 1, "deg")], [column("r", "0.1092*sin(2*u)", 5), column("i", "0.0135*sin(2*u)", 5)])
    result = check(barred(rows), table)
    assert [(cell.text, cell.arguments) for cell in suspects(result).itertuples()] == [("16861", {"u_deg": 42})]
    assert (len(result.cells), result.unplaced.empty) == (186, True)


def test_entries_before_their_label_keep_to_its_rows(check):
    rows = [[tan, degrees, sec] for degrees, tan, sec in tangent_rows(faults=False)]
    rows[20][0], rows[21][0] = rows[21][0], rows[20][0]
    assert found(check(barred(rows), TANGENTS)) == [("displaced", 21, 22)]


def test_entries_with_no_labels_may_be_out_of_order(check):
    rows = [row[1:] for row in tangent_rows(faults=False)]
    rows.insert(40, rows.pop(20))
    assert found(check(joined(rows), TANGENTS)) == [("displaced", 41, 41)]


def test_a_number_twice_in_its_cell_moves_no_other(check):
    rows = tangent_rows(faults=False)
    rows[20][1] += f" {rows[20][1]}"
    result = check(barred(rows), TANGENTS)
    assert set(suspects(result).column) <= {"tan"}
    assert len(result.findings) + len(result.unplaced) == 1


def test_a_second_page_with_fewer_columns_under_their_own_heads(check):
    heights = [50, 60, 70, 80, 90, 100, 110, 125, 150]
    table = define([span("d", 30, 96, 3), f'name = "h"; values = {heights}'], [column("p", "0.014*d*d*sqrt(h)", 0)])

    def page(diameters, own):
        rows = [[str(d), *(f"{0.014 * d * d * math.sqrt(h):.0f}" for h in own)] for d in diameters]
        return barred([["Inches", *map(str, own)], *rows])

    result = check(
        page(range(30, 63, 3), heights) + "\nStacks, continued\n\n" + page(range(63, 97, 3), heights[3:]), table
    )
    assert (found(result), len(result.cells)) == ([], 11 * 9 + 12 * 6)


def test_each_function_with_its_own_labels(check):
    rates = (0.4137, 0.7219, 1.2561, 1.7483)
    table = define([span("x", 1, 40)], [column(f"y{at}", f"{rate}*sqrt(x)", 4) for at, rate in enumerate(rates)])
    rows = [[word for rate in rates for word in (str(x), f"{rate * math.sqrt(x):.4f}")] for x in range(1, 41)]
    rows[9][6] = "16"
    result = check(joined(rows, " "), table)
    assert (suspects(result).text.tolist(), result.unplaced.empty) == (["16"], True)


def test_marks_for_the_labels_between_whole_numbers(check):
    rows = [["," if x % 4 else str(x // 4), f"{math.sqrt(x / 4):.5f}"] for x in range(4, 45)]
    assert not found(check(barred(rows), definition("sqrt(x)", 5, 1, 12, 0.25)))


def test_a_point_set_first_as_a_dash(check):
    rows = [[str(n), f"-{1e4 * (1 - 1.04**-n) / 0.04:.0f}"] for n in range(2, 31)]
    rows[10][1] = "-93351"  # For 9.3851.
    result = check(barred(rows), definition("(1 - 1.04**-x) / 0.04", 4, 1, 50))
    assert sorted(result.findings.cells) == [1, 28]
    assert "9.3851" in result.findings.suggestion.tolist()


def test_a_degree_sign_for_the_point_of_seconds(check):
    seconds = [58.36 * math.tan(math.radians(z)) for z in range(1, 45)]
    rows = [[str(z), f"{each:.2f}".replace(".", "°")] for z, each in enumerate(seconds, 1)]
    rows[29][1] = "38°69"
    table = define(
        [span("z", 1, 80, 1, "deg")], [column("r", "58.36*arcsec*tan(z)", 1, sixties("arcmin") + "; decimals = 2")]
    )
    assert suspects(check(barred(rows), table)).text.tolist() == ["38°69"]


def test_columns_one_after_another_in_one_line(check):
    text = " ".join(" ".join(own) for own in zip(*tangent_rows(), strict=True))
    result = check(f"A table of tangents; and of secants. {text}", TANGENTS)
    assert (suspects(result).text.tolist(), result.unplaced.empty) == (["0.80573", "1.3250l"], True)


def test_misprints_far_apart_in_a_flat_column_that_is_often_a_unit_low(check):
    """Each entry is within a unit of that of the row above, and each misprint is just that."""
    entries = [round(1.4 * x) + 1000 - (8 < x < 34) - (x in (9, 19, 29)) for x in range(1, 91)]
    result = check(
        joined([str(x), str(each)] for x, each in enumerate(entries, 1)), definition("1.4*x + 1000", 0, 1, 90)
    )
    assert "displaced" not in set(result.cells.verdict)


def semidiameter(day, month):
    return f"{16.2 + 0.3 * math.cos(math.radians(day + 30.4 * (month - 1))):.3f}"


@pytest.mark.parametrize("order", [1, -1], ids=["day first", "month first"])
@pytest.mark.parametrize("name", [str, calendar.month_name.__getitem__], ids=["numbers", "names"])
def test_two_arguments_down_the_side(check, order, name):
    arguments = [span("day", 1, 25, 6), span("month", 1, 12)][::order]
    table = define(arguments, [column("y", "16.2 + 0.3*cos((day + 30.4*(month - 1))*deg)", 3)])
    rows = [[name(m) * (d == 1), str(d), semidiameter(d, m)] for m in range(1, 13) for d in range(1, 26, 6)]
    rows[23][2] = "16.782"
    result = check(joined(rows), table)
    assert (suspects(result).arguments.tolist(), len(result.cells)) == ([{"day": 19, "month": 5}], 60)
    assert result.unplaced.empty
    rows[30][0] = "1"
    assert check(joined(rows), table).unplaced.within.tolist() == ["book"]


def test_a_foreign_column_that_is_near_another_part_of_the_table(check):
    rows = [[str(x), f"{math.log10(x):.4f}", f"{math.log10(x + 100) + 2e-4 * (x % 7):.4f}"] for x in range(597, 617)]
    result = check(barred(rows), definition("log10(x)", 4, 100, 999))
    assert (len(result.cells), result.unplaced.tokens.tolist()) == (20, [20])


def test_a_symmetric_table_is_read_as_its_labels_have_it(check):
    rows = [
        [str(x), *(two_fields(115.5 * math.sin(math.radians(x + more))) for more in (0, 30, 60))] for x in range(30)
    ]
    table = definition("115.5 * sin(x)", 1, 0, 180, unit="deg", column='notation = "sexagesimal"')
    assert not found(check(joined(rows, "  "), table))


def test_a_number_that_stands_twice_in_a_row_of_aligned_text(check):
    rows = [[f"{x:3}", *(f"{(x + part / 4) ** 1.5:7.3f}" for part in range(4))] for x in range(10, 30)]
    rows[8].insert(1, rows[8][1])
    result = check(joined(rows, " "), definition("x**1.5", 3, 1, 40, 0.25))
    assert (found(result), result.unplaced.tokens.tolist()) == ([], [1])


def test_a_grid_given_column_after_column_with_no_labels(check):
    table = define([span("n", 1, 50), span("i", 3, 7)], [column("a", "(1 + i/100)**n", 4)])
    cells = [f"{(1 + i / 100) ** n:.4f}" for i in range(3, 8) for n in range(1, 26)]
    cells[12] = "1.4635"
    result = check("\n".join(cells), table)
    assert (suspects(result).suggestion.tolist(), len(result.cells)) == (["1.4685"], 125)


def test_the_last_entry_of_a_line_that_goes_on_in_prose(check):
    pairs = [
        f"{f'{d} ' * (not m)}{m} {math.sin(math.radians(d + m / 60)):.5f}"
        for d in range(20, 26)
        for m in range(0, 60, 10)
    ]
    text = f"A table of sines. {' '.join(pairs)} The use of it is explained below."
    result = check(text, definition("sin(x)", 5, 0, 5400, 10, "arcmin"))
    assert (found(result), len(result.cells)) == ([], 36)


def test_mantissas_that_are_those_of_ten_times_their_numbers(check):
    units = [round(1e5 * math.log10(n)) for n in range(100, 141)]
    rows = [f"{100 + at} {units[at] % 10**5:05} {units[at + 1] - units[at]}" for at in range(40)]
    table = definition(
        "log10(x)", 5, 1, 2000, column='notation = "mantissa"', more='[[column]]\nname = "d"\ndifference = "y"'
    )
    result = check(
        f"TABLE IV. Of the values used in this work, computed in 1795 by the author. {' '.join(rows)}", table
    )
    assert (found(result), result.cells.arguments[0]) == ([], {"x": 100})
