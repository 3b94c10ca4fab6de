"""Fits to tables that were truncated, interpolated or very long. The figures come from `math` and `decimal`."""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import pytest
from scipy.special import bdtr

import tablegen
from tablegen.analysis.pivots import at_most

from .samples import definition, joined

CASES = Path(__file__).parent / "cases/fits"
LOG10_E = Fraction("0.434294481903251827651128918916605082294397005803666566114453783")


def holds(estimate, truth):
    return Fraction(estimate["low_decimal"]) <= Fraction(truth) <= Fraction(estimate["high_decimal"])


def width(estimate):
    return Fraction(estimate["high_decimal"]) - Fraction(estimate["low_decimal"])


def sin(degrees):
    return math.sin(math.radians(degrees))


@pytest.fixture
def fit(cli, write):
    """Runs `fit` on entries for x = 1, 2, …, freeing the parameters whose starting values are given."""

    def run(formula, places, entries, *words, column="", **starts):
        more = "".join(f'[[parameter]]\nname = "{name}"\nvalue = "{value}"\n' for name, value in starts.items())
        table = write("t.toml", definition(formula, places, 1, len(entries), column=column, more=more))
        page = write("page.txt", joined([[str(x), entry] for x, entry in enumerate(entries, 1)]))
        return cli("fit", page, "--table", table, "--free", *starts, *words)

    return run


def test_a_truncated_table_of_declinations(cli):
    words = ("fit", CASES / "decl_trunc.txt", "--table", CASES / "fit.toml", "--free", "eps")
    record = cli(*words, "--json").json
    assert holds(record["parameters"]["eps"], 23 + Fraction(51, 60) + Fraction(20, 3600))
    assert width(record["parameters"]["eps"]) < 0.25 / 3600
    assert record["rounding"]["y"]["verdict"] == record["habits"]["y"]["rounding"] == "truncated"
    assert record["agreement"]["after"]["exact"] == 89
    assert "bear out truncation" in cli(*words).out


def test_twenty_places(cli):
    words = ("fit", CASES / "l20.txt", "--table", CASES / "fit18.toml", "--free", "k")
    record = cli(*words, "--json").json
    k = record["parameters"]["k"]
    assert holds(k, LOG10_E)
    assert width(k) < 1e-21
    assert k["low"] < LOG10_E < k["high"]
    assert record["rounding"]["y"]["verdict"] == "rounded"
    assert record["agreement"]["after"]["exact"] == 60
    assert "k = 0.4342944819032518276511" in cli(*words).out


@pytest.mark.parametrize(
    ("places", "size", "rule"), [(50, 1, ROUND_HALF_UP), (30, 1, ROUND_DOWN), (8, 10**12, ROUND_DOWN)]
)
def test_long_entries_from_a_far_start(fit, places, size, rule):
    with localcontext(prec=80):
        entries = [f"{(size * Decimal(x + 1).log10()).quantize(Decimal(10) ** -places, rule):f}" for x in range(1, 41)]
    entries[7] = entries[7][:4] + str((int(entries[7][4]) + 5) % 10) + entries[7][5:]
    record = fit("k*log(x+1)", places, entries, "--json", k=size).json
    assert holds(record["parameters"]["k"], size * LOG10_E)
    assert width(record["parameters"]["k"]) < Fraction(1, 10**places)
    assert record["agreement"]["after"]["exact"] == 39


def test_two_long_parameters_that_enter_nonlinearly(fit):
    with localcontext(prec=60):
        a, b = Decimal(2).sqrt(), 1 / Decimal(47)
        entries = [f"{a * (b * x).exp():.25f}" for x in range(1, 31)]
    record = fit("a*exp(b*x)", 25, entries, "--json", a=1, b=0.03).json
    assert holds(record["parameters"]["a"], a)
    assert holds(record["parameters"]["b"], b)
    assert record["agreement"]["after"]["exact"] == 30


@pytest.mark.parametrize("stated", ["nearest", "truncate"])
@pytest.mark.parametrize("cut", [round, math.floor])
def test_an_additive_parameter_hides_the_rule(fit, tmp_path, cut, stated):
    entries = [f"{cut(1e4 * (1.23456 + sin(x))) / 1e4:.4f}" for x in range(1, 81)]
    given = ("c + sin(x*deg)", 4, entries)
    record = fit(*given, "--json", column=f'rounding = "{stated}"', c=1.2345).json
    c = record["parameters"]["c"]
    assert holds(c, "1.23456")
    assert 0.5e-4 < width(c) < 0.8e-4
    assert holds(c["by_rounding"]["nearest" if cut is round else "truncate"], "1.23456")
    assert (record["rounding"]["y"]["verdict"], record["rounding"]["y"]["assumed"]) == ("undecided", stated)
    assert record["habits"]["y"]["rounding"] is record["habits"]["y"]["bias"] is None
    for text in (fit(*given, "--out", "report", c=1.2345).out, (tmp_path / "report/fit.html").read_text()):
        assert all(words in text for words in ("cannot decide", "If rounded, c = ", "If truncated, c = "))


@pytest.mark.parametrize(
    ("cut", "stated", "verdict"), [(math.trunc, "nearest", "truncated"), (round, "truncate", "rounded")]
)
def test_entries_of_both_signs_show_the_rule_whatever_the_definition_says(fit, cut, stated, verdict):
    entries = [f"{cut(1e4 * (sin(x) - 0.61234)) / 1e4:.4f}" for x in range(1, 81)]
    record = fit("sin(x*deg) - c", 4, entries, "--json", column=f'rounding = "{stated}"', c=0.6123).json
    assert holds(record["parameters"]["c"], "0.61234")
    assert record["rounding"]["y"]["verdict"] == record["habits"]["y"]["rounding"] == verdict
    assert record["agreement"]["after"]["exact"] == 80


def test_mantissas_of_negative_logarithms_are_cut_downwards(fit):
    entries = [f"{math.floor(1e5 * math.log10(sin(x))) % 10**5:05}" for x in range(1, 81)]
    record = fit("k*log(sin(x*deg))", 5, entries, "--json", column='notation = "mantissa"', k=0.4343).json
    assert holds(record["parameters"]["k"], LOG10_E)
    assert record["rounding"]["y"]["verdict"] == record["habits"]["y"]["rounding"] == "truncated"
    assert record["habits"]["y"]["bias"] == "low"
    assert record["agreement"]["after"]["exact"] == 80


def test_a_rule_that_reproduces_every_entry_is_never_excluded(fit):
    entries = [f"{math.floor(125.013 * x) / 100:.2f}" for x in range(1, 61)]
    record = fit("k*x", 2, entries, "--json", k=1.25).json
    assert holds(record["parameters"]["k"], "1.25013")
    assert record["rounding"]["y"]["verdict"] == "undecided"


def test_a_bias_that_fits_neither_rule(fit):
    entries = [f"{round(1.9172e4 * sin(x / 4) + 0.4) / 1e4:.4f}" for x in range(1, 341)]
    record = fit("a*sin(x*deg/4)", 4, entries, "--json", a=1.9172).json
    assert holds(record["parameters"]["a"], "1.9172")
    assert record["rounding"]["y"]["verdict"] == record["habits"]["y"]["rounding"] == "neither"


@pytest.mark.parametrize(("places", "step", "cut"), [(4, 5, round), (4, 10, math.floor), (6, 10, round), (5, 3, round)])
def test_only_the_pivots_of_an_interpolated_table_are_believed(fit, places, step, cut):
    def entry(x):
        before, after = (cut(10**places * 1.917234 * sin(x - x % step + move)) for move in (0, step))
        return cut(before + (after - before) * (x % step) / step)

    entries = [f"{entry(x) / 10**places:.{places}f}" for x in range(1, 91)]
    record = fit("a*sin(x*deg)", places, entries, "--json", a=1.8).json
    assert holds(record["parameters"]["a"], "1.917234")
    assert width(record["parameters"]["a"]) < 2 / 10**places
    assert record["rounding"]["y"]["interpolation"] == "shown"
    assert record["rounding"]["y"]["pivot_step"] == record["habits"]["y"]["pivot_step"] == step


@pytest.mark.parametrize(("places", "interpolation"), [(3, ("possible", "shown")), (5, ("shown",))])
def test_pivots_that_had_more_places_than_were_printed(fit, places, interpolation):
    def entry(x):
        before, after = (1.917234 * sin(x - x % 3 + move) for move in (0, 3))
        return before + (after - before) * (x % 3) / 3

    record = fit("a*sin(x*deg)", places, [f"{entry(x):.{places}f}" for x in range(1, 91)], "--json", a=1.9).json
    assert holds(record["parameters"]["a"], "1.917234")
    assert record["rounding"]["y"]["interpolation"] in interpolation


def test_each_column_has_its_own_rule(write):
    more = '[[column]]\nname = "z"\nformula = "a*cos(x*deg)"\nplaces = 4\n[[parameter]]\nname = "a"\nvalue = 1.9'
    table = write("t.toml", definition("a*sin(x*deg)", 4, 1, 89, more=more))
    rows = [[str(x), f"{1.917234 * sin(x):.4f}", f"{int(19172.34 * sin(90 - x)) / 1e4:.4f}"] for x in range(1, 90)]
    result = tablegen.fit(write("page.txt", joined(rows)), table, "a")
    assert holds(result.parameters.loc["a"], "1.917234")
    assert result.habits.rounding.to_dict() == {"y": "rounded", "z": "truncated"}
    assert result.agreement.exact["after"] == 178


def test_significant_figures(cli, write):
    text = definition("a*exp(x/9)", 4, 1, 50, more='[[parameter]]\nname = "a"\nvalue = 1.9')
    table = write("t.toml", text.replace("places = 4", "significant = 4"))
    page = write("page.txt", joined([[str(x), f"{1.91723 * math.exp(x / 9):#.4g}"] for x in range(1, 51)]))
    record = cli("fit", page, "--table", table, "--free", "a", "--json").json
    assert holds(record["parameters"]["a"], "1.91723")
    assert record["agreement"]["after"]["exact"] == 50


@pytest.mark.parametrize("chance", [0, 1e-3, 0.3, 0.5, 0.999, 1])
@pytest.mark.parametrize(("count", "trials"), [(0, 1), (0, 40), (7, 40), (40, 40), (1700, 6000), (2900, 6000)])
def test_binomial_chances_are_scipys(count, trials, chance):
    assert at_most(count, trials, chance) == pytest.approx(bdtr(count, trials, chance), rel=1e-8, abs=1e-300)
