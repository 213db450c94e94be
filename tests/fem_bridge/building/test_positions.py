"""A slip in a position or in the craft reaches the verdict of every kind of member."""

from dataclasses import replace

import pytest

import fem_bridge
from analytic.pressures import Location, PlateArea
from fem_bridge.building.loading import Loading
from tests.analytic.builders import trawler

FRAME = {"shape": "flat-bar", "web": "alu 8mm", "height_mm": 80, "span_mm": 900, "spacing_mm": 400}
ALU = {"alu": {"kind": "metal", "alloy": "5083-H111"}}


@pytest.mark.parametrize(
    ("laminate", "right", "slip"),
    [
        ("7 x WR800", {"zone": "bottom", "x_m": 7.0, "z_m": -0.3}, {"x_m": 7.0 - 10.8}),
        ("6 x WR800", {"zone": "side", "x_m": 7.0, "z_m": 0.2}, {"z_m": 0.2 + 2.0}),
    ],
    ids=["from the bow", "from the keel"],
)
def test_another_datum_does_not_pass_a_panel_that_fails(sailing_craft, laminate, right, slip):
    panel = {"laminate": laminate, "b_mm": 600, "l_mm": 1200} | right
    panels = [panel | {"name": "right"}, panel | slip | {"name": "slip"}]
    result = fem_bridge.check({"craft": sailing_craft, "panels": panels}, fem=False)
    assert [each.verdict for each in result.panels] == ["fail", "review"]
    [reason] = result.panel("slip").reasons
    assert f"Give {next(iter(slip))} in metres" in reason


def test_a_stiffener_and_a_bulkhead_are_held_against_the_craft(sailing_craft):
    frame = FRAME | {"plating": "alu 6mm", "zone": "side", "x_m": 5.0}
    wall = {"type": "structural", "laminate": "ply 18mm"}
    project = {
        "craft": sailing_craft,
        "materials": ALU | {"ply": {"kind": "plywood", "density_kg_m3": 550, "veneers": 7}},
        "stiffeners": [frame | {"name": f"S{z}", "z_m": z} for z in (0.6, 2.6)],
        "bulkheads": [wall | {"name": f"B{depth}", "depth_m": depth} for depth in (1.8, 0.6)],
    }
    result = fem_bridge.check(project)
    for members in (result.stiffeners, result.bulkheads):
        assert [(m.verdict, len(m.reasons)) for m in members] == [("pass", 0), ("review", 1)]


def test_a_panel_in_two_zones_tells_a_slip_once_and_keeps_its_caution():
    places = [(0.5, Location("bottom", 9, -0.2)), (0.5, Location("side", 9, 0.6))]
    area, craft = PlateArea(400, 900), trawler()
    both, side = (Loading(craft, 2019, at).on(area) for at in (places, places[1:]))
    assert both.inferred.extra_kpa == pytest.approx(side.inferred.extra_kpa / 2)
    assert len(both.cautions(1.0)) == 1
    wide = replace(craft, chine_beam_m=11.8)
    assert len(Loading(wide, 2019, places).on(area).doubts) == 1
