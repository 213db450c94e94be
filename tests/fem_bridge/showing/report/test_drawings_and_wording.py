"""The charts' geometry, and the words for the document's keys."""

from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytic.figures import percent
from fem_bridge.showing.report.drawings.laminate import laminate_drawing
from fem_bridge.showing.report.drawings.svg import SERIES
from fem_bridge.showing.report.drawings.through_thickness import through_thickness_chart
from fem_bridge.showing.report.drawings.waterfall import waterfall_chart
from fem_bridge.showing.report.wording import facts, symbols


def paths(drawing):
    """The points and attributes of each path that is a single line."""
    found = (each.attrib for each in ElementTree.fromstring(drawing).iterfind(".//{*}path"))
    return [
        (np.array([pair.split(",") for pair in each["d"].strip("MZ").split()], float), each)
        for each in found
        if each["d"].count("M") == 1
    ]


def filled(drawing):
    return [points for points, looks in paths(drawing) if looks["fill"] != "none"]


def test_a_laminate_is_drawn_to_scale_from_the_wet_face(document):
    laminate = document["laminates"]["sandwich"]
    depths = np.array([np.ptp(ply[:, 1]) for ply in filled(laminate_drawing(laminate))])
    expected = [ply["thickness_mm"] for ply in laminate["plies"]]
    assert depths / depths.sum() * sum(expected) == pytest.approx(expected, abs=0.02)


def test_the_waterfalls_steps_lead_from_one_factor_to_the_other(document):
    panel = document["panels"][1]
    first, *steps, last = (bar[:, 0] for bar in filled(waterfall_chart(panel)))
    assert np.ptp(last) / np.ptp(first) == pytest.approx(panel["comparison"]["ratio"], rel=0.005)
    reached = first.max()
    for step, cause in zip(steps, panel["comparison"]["causes"], strict=True):
        start, end = sorted((step.min(), step.max()), reverse=cause["factor"] < 1)
        assert start == pytest.approx(reached, abs=1.7)  # The thinnest bar is drawn 0.8 wide.
        reached = end
    assert reached == pytest.approx(last.max(), abs=0.9)


def test_a_solid_plate_shows_linear_bending_and_parabolic_shear(document):
    """Beam theory. At a clamp the wet face, which is drawn uppermost, is in tension."""
    spot = document["panels"][0]["methods"]["fem"]["hot_spot"]
    chart = through_thickness_chart(spot, document["laminates"]["plate"]["plies"])
    bending, shear = (
        points
        for points, looks in paths(chart)
        if looks.get("stroke") == SERIES[0] and len(points) > 2
    )
    assert np.corrcoef(bending.T)[0, 1] == pytest.approx(-1, abs=1e-4)
    height = np.interp(shear[:, 1], shear[[0, -1], 1], (-1, 1))
    share = (shear[:, 0] - shear[0, 0]) / np.ptp(shear[:, 0])
    assert len(shear) > 10
    assert share == pytest.approx(1 - height**2, abs=0.01)


@pytest.mark.parametrize(
    ("key", "label", "unit"),
    [
        ("M_b_nmm_mm", "Moment M<sub>b</sub>", "N·mm/mm"),
        ("F_b_n_mm", "Shear force F<sub>b</sub>", "N/mm"),
        ("M_d_n_m", "Moment M<sub>d</sub>", "N·m"),
        ("mass_kg_m2", "Mass", "kg/m²"),
        ("bottom: B_S_kpa", "Bottom: B<sub>S</sub>", "kPa"),
        ("some_new_width_mm", "Some new width", "mm"),
    ],
)
def test_a_key_is_read_as_words_and_a_unit(key, label, unit):
    [fact] = facts({key: 1.5})
    assert (fact.label, fact.value, fact.unit) == (label, "1.5", unit)


@given(st.text("<>&\"'/_kAR b#;39"))
def test_subscripts_add_no_other_markup_and_lose_no_text(text):
    shown = ElementTree.fromstring(f"<p>{symbols(text)}</p>")
    assert {each.tag for each in shown} <= {"sub"}
    assert "".join(shown.itertext()).replace("_", "") == text.replace("_", "")


def test_an_error_never_reads_as_none():
    assert [percent(share) for share in (0.0, 0.0049, None)] == ["< 0.001 %", "0.49 %", "–"]
