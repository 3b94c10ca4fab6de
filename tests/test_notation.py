from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen import TablegenError, units
from tablegen.catalogue import TABLES
from tablegen.notation import Decimal, Mantissa, Pointed, Sexagesimal

points = st.sampled_from(".,·")
notations = st.one_of(
    st.builds(
        Decimal, st.integers(0, 25), points, st.booleans(), st.sampled_from([0, 3, 5]), mark=st.sampled_from(["", "″"])
    ),
    st.builds(Mantissa, st.integers(1, 20), st.sampled_from([0, 5])),
    st.builds(
        Sexagesimal, st.sampled_from([("°", "′", "″"), ("′", "″"), ("ʰ", "ᵐ"), ("",) * 4]), st.integers(0, 3), points
    ),
    st.sampled_from([column.notation for table in TABLES for column in table.columns]),
)


@given(notations, st.integers(-(10**9), 10**30))
def test_every_notation_round_trips(notation, entry):
    if isinstance(notation, Mantissa | Pointed) or getattr(notation, "drop_ten", False):
        entry = abs(entry) % 10 ** (notation.places + 1)
    for text in (notation.spell(entry), notation.typeset(entry), notation.typeset(entry, first=True)):
        assert 0 in [reading.minus(entry) for reading in notation.read(text)], text


@given(
    st.sampled_from([c.notation for table in TABLES for c in table.columns if c.notation.tail]), st.integers(0, 10**7)
)
def test_an_entry_without_its_leading_figures_round_trips(notation, entry):
    assert 0 in [reading.minus(entry) for reading in notation.read(notation.typeset(entry, short=True).strip())]


@given(notations, st.text("0123456789 .,'\"°-+eE;:lO²٣", max_size=14))
def test_any_text_is_read_or_refused(notation, text):
    readings = notation.read(text)
    assert all(isinstance(reading.units, int) for reading in readings)
    assert not readings or not set(text) & set("lO²")


@pytest.mark.parametrize(
    ("notation", "text", "entry"),
    [
        (Decimal(1, ","), "172.2", 1722),
        (Decimal(5), "9·8904", 989040),
        (Decimal(2), "１．２５", 125),
        (Decimal(10, group=5), "9-99999 03138", 99999903138),
        (Decimal(4), "1E-04", 1),
        (Mantissa(5), "„ 24039", 24039),
        (Pointed(6, 4), "1.553803", 1553803),
        (Sexagesimal(("′", "″"), 1), "33' 47\",9", 20279),
        (Sexagesimal(("′", "″"), 1), "5' 20'',0", 3200),
    ],
)
def test_other_peoples_spellings(notation, text, entry):
    assert notation.read(text)[0].units == entry


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("43°4'6\"", "arcsec", 155_046),
        ("43° 4′ 6″", "arcsec", 155_046),
        ("43:4:6", "arcsec", 155_046),
        ("43.07", "deg", Fraction(4307, 100)),
        ("-0:30", "arcmin", -30),
        ("5°11'47\"S", "arcsec", -18_707),
        ("1h30m", "min", 90),
        ("1h30m", "deg", Fraction(45, 2)),
        ("91,9", "", Fraction(919, 10)),
    ],
)
def test_typed_quantities(text, unit, value):
    assert units.parse(text, unit, "here") == value


@pytest.mark.parametrize("text", ["", "abc", "1:60", "4'3°", "nan", "1e999999", "1/0", "1:2:3:4"])
def test_untypable_quantities(text):
    with pytest.raises(TablegenError, match="here: "):
        units.parse(text, "deg", "here")
