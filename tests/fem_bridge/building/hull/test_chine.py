"""A planing hull's bottom in 2019. Each hull is a prism, so its chine's height is known."""

import numpy as np
import pytest
from pytest import approx

import fem_bridge
from tests.meshing.hull import hull_shapes as shapes

CRAFT = {
    "type": "motor",
    "category": "C",
    "hull_length_m": 4.0,
    "waterline_length_m": 4.0,
    "loaded_mass_kg": 700,
    "canoe_draught_m": 0.2,
    "freeboard_m": 0.7,
    "chine_beam_m": 1.8,
    "deadrise_deg": 22,
    "speed_kn": 25,
}
# The bottom leaves the water at y = 0.5 m, and the chine is 160 mm above it.
KEEL, CHINE, SHEER = (0, -200), (900, 160), (1000, 700)
SECTIONS = {
    "chine flat": (KEEL, (800, 120), (900, 112), SHEER),
    "knuckle": (KEEL, CHINE, (910, 450), (1100, 700)),
}


@pytest.fixture
def checked(tmp_path):
    def check(faces=None, edition=2019, speed_kn=25, **keys):
        faces = faces or shapes.prism(KEEL, CHINE, SHEER)
        hull = {
            "file": str(shapes.write_stl(tmp_path / "hull.stl", shapes.facets(faces, 8, 4))),
            "waterline_z_m": 0.0,
            "bow": "+x",
            "frames_x_m": [2.0],
            "stringers_y_m": [0.55],
            "laminates": {"bottom": "thick", "side": "thin"},
        }
        project = {
            "edition": edition,
            "craft": CRAFT | {"speed_kn": speed_kn},
            "laminates": {"thick": "10 x WR800", "thin": "6 x WR800"},
            "hull": hull | keys,
        }
        return fem_bridge.check(project, fem=False, jobs=1)

    return check


def zones(result):
    return [panel.zone for panel in result.panels if panel.name.startswith("H02")]


def test_dry_plating_below_the_chine_takes_the_bottoms_pressure_and_laminate(checked):
    result = checked()
    assert zones(result) == ["bottom", "bottom", "side"]
    for name in ("H02-1", "H02-2"):
        panel = result.panel(name)
        typed = {key: panel.geometry[key] for key in ("b_mm", "l_mm", "x_m")}
        typed |= {"name": "P", "laminate": "10 x WR800", "zone": "bottom", "z_m": -0.1}
        [wet] = fem_bridge.check({"craft": CRAFT, "panels": [typed]}, fem=False).panels
        assert (panel.pressure_kpa, panel.laminate) == (approx(wet.pressure_kpa), "thick")
        assert "2019.bottom-to-chine" in [rule["key"] for rule in panel.unconfirmed_rules]
    [note] = [text for text in result.warnings if "chine" in text]
    assert "H02-2" in note
    assert not [text for panel in result.panels for text in panel.warnings if "chine" in text]


@pytest.mark.parametrize(
    ("section", "expected"),
    [("chine flat", ["bottom"] * 2 + ["side"]), ("knuckle", ["bottom"] * 2 + ["side"] * 2)],
)
def test_the_chine_is_told_from_other_corners(checked, section, expected):
    assert zones(checked(shapes.prism(*SECTIONS[section]))) == expected


def test_both_sides_of_a_whole_hull_are_zoned_alike(checked):
    result = checked(shapes.both_sides(shapes.prism(KEEL, CHINE, SHEER)))
    assert sorted(zones(result)) == ["bottom"] * 4 + ["side"] * 2


def test_a_chine_that_fades_out_is_carried_on_level(checked):
    def corner(u):
        """From the chine aft, to a point in line with the keel and the sheer from amidships on."""
        fold = np.clip((0.5 - u) / 0.25, 0, 1)
        return shapes.points(4000 * u, 400 + 500 * fold, 160.0)

    keel, sheer = (lambda u, at=at: shapes.points(4000 * u, *at) for at in (KEEL, SHEER))
    faces = [shapes.ruled(keel, corner), shapes.ruled(corner, sheer)]
    panel = checked(faces, stringers_y_m=[], frames_x_m=[3.0]).panel("H02-1")
    # Forward the section is one straight line, of which 360 mm in 900 lie below the chine.
    assert panel.pressure.working["bottom_share"] == approx(0.4, abs=0.01)


def test_a_rounded_chine_is_a_chine(checked):
    def face(u, v):
        """The corner's two legs, joined by a parabola over 25 mm of each."""
        corner, legs = np.array(CHINE), np.array([KEEL, SHEER]) - CHINE
        lower, upper = 25 * legs / np.linalg.norm(legs, axis=1)[:, None]
        yz = corner + (1 - v[..., None]) ** 2 * lower + v[..., None] ** 2 * upper
        return shapes.points(4000 * u, yz[..., 0], yz[..., 1])

    below, above = (tuple(face(np.zeros(()), np.array(end))[1:]) for end in (0.0, 1.0))
    faces = [*shapes.prism(KEEL, below), face, *shapes.prism(above, SHEER)]
    assert zones(checked(faces)) == ["bottom", "bottom", "side"]


@pytest.mark.parametrize("keys", [{"edition": 2008}, {"speed_kn": 8}])
def test_in_2008_and_on_a_slow_craft_the_bottom_ends_at_the_waterline(checked, keys):
    assert zones(checked(**keys)) == ["bottom", "side", "side"]


def test_an_override_has_the_last_word(checked):
    result = checked(overrides=[{"panels": ["H02-2"], "zone": "side"}])
    assert zones(result) == ["bottom", "side", "side"]
