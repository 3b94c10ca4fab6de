import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen.resources import EXAMPLES

from .samples import TANGENTS, definition, joined, tangent_rows


@pytest.mark.parametrize(
    ("example", "arguments", "printed"),
    [
        ("logarithms", {"n": 2000}, "30103"),
        ("sines", {"angle": "30°"}, "50000"),
        ("haversines", {"angle": "60°"}, "25000"),
        ("chords", {"arc": "90°"}, "84 51 10"),  # As in the Almagest.
        ("meridional-parts", {"latitude": "45°"}, "3029.9"),
        ("starter", {"angle": "10°"}, "9.23967"),
    ],
)
def test_examples(example, arguments, printed):
    assert tablegen.value(EXAMPLES / f"{example}.toml", arguments).printed.iloc[0].endswith(printed)


def test_a_definition_works_wherever_an_id_does(cli, write, tmp_path):
    table = write(
        "tan.toml", TANGENTS.replace('"tan(angle)"', '"k*tan(angle)"') + '[[parameter]]\nname = "k"\nvalue = 1'
    )
    text = write("page.txt", joined(tangent_rows()))
    assert "1.00000" in cli("value", table, "angle=45").out
    assert "2.00000" in cli("value", table, "angle=45", "--set", "k=2").out
    assert cli("build", table).status == cli("sheet", table, "--exercises", 4).status == 0
    assert (tmp_path / "output/tangents/tangents.csv").read_text().splitlines()[:2] == [
        "page,angle_deg,column,value,printed",
        "1,1,tan,0.01746,0.01746",
    ]
    assert cli("diff", text, "--table", table).status == 1
    fitted = cli("fit", text, "--table", table, "--free", "k", "--set", "k=1.3", "--json").json
    assert fitted["parameters"]["k"]["value"] == pytest.approx(1, abs=1e-5)


def test_two_arguments_with_uneven_steps(write):
    frame = tablegen.entries(
        write(
            "t.toml",
            'id = "t"\n[[argument]]\nname = "a"\n'
            "runs = [{from = 0, to = 1, step = 0.5}, {from = 1, to = 21, step = 10}]\n"
            '[[argument]]\nname = "b"\nunit = "hour"\nvalues = [1, "2h30m"]\n'
            '[[column]]\nname = "y"\nformula = "a * sin(b)"\nplaces = 4',
        )
    )
    assert list(zip(frame.a, frame.b_hour, frame.decimal, strict=True)) == [
        (a, b, f"{a * math.sin(math.radians(15 * b)):.4f}") for a in (0, 0.5, 1, 11, 21) for b in (1, 2.5)
    ]


def test_layout_keys_change_the_pages(write):
    frame = tablegen.entries(write("t.toml", TANGENTS + '[layout]\nrows = 10\npanels = 2\npoint = ","'))
    assert frame.page.tolist()[:60] == [1] * 20 + [2] * 20 + [3] * 20
    assert frame.printed[44] == "1,00000"


def test_new_never_replaces_a_file(cli, tmp_path):
    assert cli("new", "mine").status == cli("build", "mine.toml", "--format", "csv").status == 0
    assert (tmp_path / "output/mine/mine.csv").exists()
    (tmp_path / "mine.toml").write_text("precious")
    assert cli("new", "mine.toml").status == 2
    assert (tmp_path / "mine.toml").read_text() == "precious"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("places = 5", "palces = 5", ["[[column]] 1", "palces", "places"]),
        ("places = 5", 'places = "five"', ["key 'places'", "a whole number from 0 to 50"]),
        ("places = 5", "places = 51", ["key 'places'", "to 50"]),
        ("places = 5", "", ["key 'places' is missing"]),
        ("step = 1", "step = 0", ["key 'step'", "above 0"]),
        ("step = 1", "step = 7", ["key 'to'", "whole number of steps"]),
        ("step = 1", "step = 0.000001", ["limit"]),
        ("step = 1", "step = nan", ["key 'step'"]),
        ('"deg"', '"degrees"', ["key 'unit'", "arcmin"]),
        ("tan(angle)", "tan(angel)", ["key 'formula'", "angel", "angle"]),
        ("tan(angle)", "tang(angle)", ["unknown function", "tan"]),
        ("tan(angle)", "angle^2", ["write **"]),
        ("tan(angle)", "tan(angle", ["key 'formula'", "not a formula"]),
        ('"tangents"', '"../../x"', ["key 'id'"]),
        ('"tangents"', '"/x"', ["key 'id'"]),
        ("id =", "version = 2\nid =", ["key 'version'", "newer"]),
        ("[[argument]]", "[argument]", ["[[argument]]"]),
        ("from = 1", "from = = 1", ["not valid TOML", "line 7"]),
        ('name = "sec"', 'name = "tan"', ["[[column]] 2", "no other column"]),
    ],
)
def test_a_mistake_names_its_key(cli, write, old, new, words):
    status, _, err = cli("build", write("t.toml", TANGENTS.replace(old, new, 1)))
    assert status == 2
    assert [word for word in ["t.toml", *words] if word not in err] == []


@pytest.mark.parametrize(
    "formula",
    [
        "__import__('os').mkdir('ran')",
        "open('ran', 'w')",
        "x.real",
        "[x][0]",
        "(lambda: 1)()",
        "(y := 1)",
        "'1'",
        "True",
        "1j",
        "sin(x=1)",
        "x if x else 1",
    ],
)
def test_python_is_never_run(cli, write, tmp_path, formula):
    status, _, err = cli("build", write("t.toml", definition(formula)))
    assert (status, "key 'formula'" in err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["t.toml"]


def test_a_root_outside_its_bounds_has_no_value(write):
    root = '[[quantity]]\nname = "r"\nequation = "r*r = x"\nbetween = ["0", "2.5"]'
    assert tablegen.entries(write("t.toml", definition("r", 3, 1, 9, 4, more=root))).decimal.tolist() == [
        "1.000",
        "2.236",
        "",
    ]


formulas = st.recursive(
    st.sampled_from(["x", "0", "1", "-2.5", "pi", "1e300", "deg", "9"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner),
        st.builds(
            "{}({})".format, st.sampled_from("sin tan exp log sqrt acos floor frac erfc cosh abs".split()), inner
        ),
        st.builds("({} if {} < {} else {})".format, inner, inner, inner, inner),
    ),
    max_leaves=8,
)


@given(st.one_of(formulas, st.text("x019.e()*/+-, sinf<=_'é", max_size=20)))
def test_any_formula_gives_entries_or_a_message(tmp_path, formula):
    (path := tmp_path / "t.toml").write_text(definition(formula, first=-1, last=1), encoding="utf-8")
    try:
        assert len(tablegen.entries(path)) == 3
    except tablegen.TablegenError as error:
        assert "key 'formula'" in str(error)
