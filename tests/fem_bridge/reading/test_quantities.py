"""Numbers with units. Expected values follow from the exact inch, pound and standard gravity."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem_bridge.reading.files.quantities import proven_decimal_mark, quantity


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("0.45 m", "mm", 450),
        ("0,45m", "mm", 450),
        ("18 in", "mm", 457.2),
        ('18"', "mm", 457.2),
        ("1 1/2 in", "mm", 38.1),
        ("1½ in", "mm", 38.1),
        ("3/4 in", "mm", 19.05),
        ("40 ft", "m", 12.192),
        ("5 psi", "kpa", 34.473786),
        ("14 GPa", "mpa", 14000),
        ("70 N/mm²", "mpa", 70),
        ("8.2 t", "kg", 8200),
        ("2 kN", "n", 2000),
        ("30 kts", "kn", 30),
        ("30 %", "", 0.3),
        ("−0.3", "m", -0.3),
        ("1\u00a0200", "mm", 1200),
        ("1'200", "mm", 1200),
        ("1,200.5", "mm", 1200.5),
        ("1.200,5", "mm", 1200.5),
        ("0,450", "m", 0.45),
        ("4.5E+2", "mm", 450),
        ("４５０", "mm", 450),
    ],
)
def test_typed_value(text, unit, expected):
    assert quantity(text, unit) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,200", "ambiguous"),
        ("1,200 mm", "ambiguous"),
        ("5 psi", "not a unit that fits"),
        ("450 x 900", "not a unit that fits"),
        ("1' 6\"", "not a unit that fits"),
        ("450-500", "not a unit that fits"),
        ("4 50", "not a"),
        ("1.2.3", "not a number"),
        ("nan", "not a number"),
        ("", "not a number"),
    ],
)
def test_refused_value(text, cause):
    with pytest.raises(ValueError, match=cause):
        quantity(text, "mm")


def test_three_decimals_follow_the_files_own_mark():
    assert quantity("1,200", "m", decimal_mark=",") == 1.2
    assert quantity("1.200", "m", decimal_mark=".") == 1.2
    with pytest.raises(ValueError, match="ambiguous"):
        quantity("1.200", "m", decimal_mark=",")


@pytest.mark.parametrize(
    ("text", "mark"), [("6,5", ","), ("0,450", ","), ("1.200,5", ","), ("6.5", "."), ("1,200", "")]
)
def test_only_an_unambiguous_number_proves_a_decimal_mark(text, mark):
    assert proven_decimal_mark(text) == mark


@given(st.floats(-1e9, 1e9))
def test_a_printed_float_reads_back_exactly(value):
    assert quantity(repr(value), "mm") == value


@given(st.text("0123456789.,' /-+emin½", max_size=12))
def test_any_text_gives_a_number_or_our_own_message(text):
    try:
        assert isinstance(quantity(text, "mm"), float)
    except ValueError as error:
        assert str(error).startswith('"')
