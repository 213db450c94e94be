"""Neither a colour nor a rounding may show a miss as a pass."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from PIL import ImageColor

from analytic import figures
from fem_bridge.palette import MISS
from fem_bridge.showing.scenes.scales import compliance_scale, utilisation_scale, value_scale

SIZES = st.floats(-1e9, 1e9)


@given(st.floats(0, 99))
@example(0.9999999)
@example(1.0)
@example(1.0000001)
def test_rounding_and_colour_keep_to_the_safe_side_of_one(value):
    assert 0 <= value - float(figures.factor(value)) < 0.01 + 1e-12
    assert 0 <= float(figures.utilisation(value)) - value < 0.01 + 1e-12
    assert (utilisation_scale("").colour(value) == MISS) == (value > 1)
    assert (compliance_scale("").colour(value) == MISS) == (value < 1)


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.99996, "1.00"), (-12.345, "−12.3"), (12345.6, "12\u202f346"), (5.8e6, "5.80×10⁶")],
)
def test_figures(value, text):
    assert figures.figure(value) == text


@given(SIZES, SIZES)
def test_round_steps_cover_their_range(one, other):
    low, high = sorted((one, other))
    steps = figures.round_steps(low, high)
    slack = 1e-5 * (steps[-1] - steps[0])
    assert 2 <= len(steps) <= 7
    assert steps[0] - slack <= low <= high <= steps[-1] + slack


def lightness(colour):
    """CIE L* of an sRGB colour (IEC 61966-2-1)."""
    encoded = np.array(ImageColor.getrgb(colour)) / 255
    linear = np.where(encoded > 0.04045, ((encoded + 0.055) / 1.055) ** 2.4, encoded / 12.92)
    return 116 * np.cbrt(linear @ (0.2126, 0.7152, 0.0722)) - 16


@pytest.mark.parametrize("scale", [utilisation_scale(""), value_scale("", np.array([0.0, 3.0]))])
def test_equal_steps_of_value_are_equal_steps_of_lightness(scale):
    steps = np.diff([lightness(colour) for colour in scale.colours])
    assert steps == pytest.approx(steps.mean(), rel=0.2)
    assert steps.mean() > 3


def test_a_signed_scale_has_zero_in_its_middle_and_unlike_no_value():
    scale = value_scale("", np.array([-2.0, 47.0, np.nan]), is_signed=True)
    assert scale.high == -scale.low >= 47
    assert lightness(scale.colour(0.0)) - lightness(scale.colour(np.nan)) > 20


@given(st.floats(0, 99))
def test_a_sentence_and_a_table_round_a_factor_alike(value):
    assert figures.rounded_down(value) == figures.factor(value)


@pytest.mark.parametrize(
    ("value", "text"), [(1.15, "1.15"), (1e30, f"1{'0' * 30}.00"), (float("inf"), "no limit")]
)
def test_a_factor_of_any_size_can_stand_in_a_sentence(value, text):
    assert figures.rounded_down(value) == text
