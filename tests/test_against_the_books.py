"""Single figures that the five works print in their prose, their examples or their tables."""

import pytest

import tablegen


@pytest.mark.parametrize(
    ("table", "arguments", "column", "printed"),
    [
        ("factores", {"a": "91,9"}, "factor", "1,08814"),
        ("factores", {"a": "91.9"}, "part_9", "106"),
        ("cosenos", {"angle": "39:27:40"}, "cosine", "77,2056"),
        ("cosenos", {"angle": "39:27:40"}, "part_3", "9"),
        ("cosenos", {"angle": "56°49'20\""}, "cosine", "54,7239"),
        ("couto-hour-angle", {"hour_angle": "9m22s"}, "r", "172,2"),
        ("coimbra-refraction", {"altitude": "0"}, "refraction", "33′ 47″,9"),
        ("coimbra-barometer", {"pressure_mm": 710}, "factor", "0,934"),
        ("coimbra-thermometer", {"temperature_c": 10}, "factor", "1,000"),
        ("coimbra-vertical", {"latitude": 23}, "log_r", "9,9997799"),
        ("brinkley-q", {"latitude": 7, "declination": 13}, "q", "1.88"),
        ("brinkley-p", {"middle_time": "1h", "half_interval": "1h"}, "p", "0"),
    ],
)
def test_printed_figure(table, arguments, column, printed):
    assert tablegen.value(table, arguments).printed[column] == printed


@pytest.mark.parametrize(
    ("angle", "printed"),
    [("123:37:42", "155.3803"), ("2:40:36", "1091"), ("21:47:22", "7.1446"), ("142:44:28", "179.5909")],
)
def test_mendozas_versines_within_his_own_interpolation(angle, printed):
    ours = tablegen.value("mendoza-versines", {"angle": angle}).printed["versine"]
    assert ours[:-1] == printed[:-1]
    assert abs(int(ours[-1]) - int(printed[-1])) <= 1


@pytest.mark.parametrize(
    ("altitude", "parallax", "row"),
    [(90, 54, ["60° 30′ 1″", "57", "0"]), (90, 56, ["60° 31′ 10″", "57", "0"]), (83, 58, ["60° 32′ 4″", "57", "7"])],
)
def test_mendozas_angles_with_their_parts(altitude, parallax, row):
    assert (
        tablegen.value("mendoza-auxiliary-angle", {"altitude": altitude, "parallax": parallax}).printed.tolist() == row
    )


def test_taboa_iv_changes_the_places_of_its_differences_at_fourteen_degrees():
    printed = [tablegen.value("coimbra-refraction", {"altitude": at}).printed["difference"] for at in ("10°", "18°")]
    assert printed == ["5,0", "1,64"]


def test_the_quotient_that_the_memoir_gives_as_1_08698():
    assert tablegen.value("factores", {"a": "91,9986"}).printed["factor"] == "1,08697"


def test_coutos_bound_of_fourteen_seconds():
    errors = tablegen.entries("couto-figure-of-earth").value
    assert 10 < errors.max() < 14
