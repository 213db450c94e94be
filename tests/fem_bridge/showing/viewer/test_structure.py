"""A hull's frames, stringers and bulkheads in its files and pictures. Sizes are the barge's own."""

import xml.etree.ElementTree as ET

import meshio
import numpy as np
import pytest

import fem_bridge
from fem_bridge.api.cutting import panel_listing
from fem_bridge.document.record import amended
from fem_bridge.palette import MISS, VERDICT_COLOURS
from fem_bridge.showing.report.drawings.hull import hull_maps
from fem_bridge.showing.scenes.canvas import Canvas
from fem_bridge.showing.scenes.laid_fields import laid_on
from fem_bridge.showing.viewer.explorer import HULL, Explorer
from fem_bridge.storing.stored_fields import PanelField
from fem_bridge.storing.stored_hull import HullField
from meshing.cells import area_vectors
from tests.fem_bridge.showing.viewer import barge
from tests.fem_bridge.showing.viewer.barge import (
    CHINE_MM,
    FRAME_MM,
    FRAMES_MM,
    HALF_BEAM_MM,
    KEEL_MM,
    SHEER_MM,
    STRINGER_MM,
    STRINGER_PROFILE,
    STRINGER_Y_MM,
)

SVG = "{http://www.w3.org/2000/svg}"
SLOPE = (CHINE_MM - KEEL_MM) / HALF_BEAM_MM
SECANT = np.hypot(1, SLOPE)


@pytest.fixture(scope="module")
def hull(framed_result):
    return HullField.read(framed_result.hull_vtu())


def walls_of(hull, result, kind):
    places = [n for n, each in enumerate(result.stiffeners) if each.hull.kind == kind]
    return hull.structure.where(np.isin(hull.structure.arrays["stiffener"], places))


def area(hull, cells):
    return np.linalg.norm(area_vectors(hull.points, cells.cells), axis=1).sum()


def test_a_stringers_walls_stand_inboard_on_both_sides(hull, framed_result):
    walls = walls_of(hull, framed_result, "stringer")
    assert area(hull, walls) == pytest.approx(2 * 3000 * sum(STRINGER_MM), rel=0.01)
    _, y, z = hull.points[walls.cells].reshape(-1, 3).T
    above = (z - KEEL_MM - SLOPE * np.abs(y)) / SECANT
    assert (above.min(), above.max()) == pytest.approx((0, STRINGER_MM[0]), abs=5)
    assert np.unique(y[above < 5].round(-1)).tolist() == [-STRINGER_Y_MM, STRINGER_Y_MM]


def test_a_frames_walls_meet_in_a_mitre_at_the_chine_and_the_keel(hull, framed_result):
    """The web's top runs parallel to the plating, so its corners are where those lines cross."""
    points = hull.points[walls_of(hull, framed_result, "frame").cells].reshape(-1, 3)
    height, y = FRAME_MM[0], HALF_BEAM_MM - FRAME_MM[0]
    for corner in ((0, KEEL_MM + height * SECANT), (y, KEEL_MM + SLOPE * y + height * SECANT)):
        assert np.linalg.norm(points[:, 1:] - corner, axis=1).min() < 6
    inboard = np.minimum(
        HALF_BEAM_MM - np.abs(points[:, 1]),
        (points[:, 2] - KEEL_MM - SLOPE * np.abs(points[:, 1])) / SECANT,
    )
    assert (np.minimum(np.abs(inboard), np.abs(inboard - height)) < 5).all()
    assert np.ptp(points[:, 0]) == pytest.approx(FRAME_MM[1], abs=0.5)  # One flange, on one side.


def test_a_bulkhead_fills_the_section(hull):
    face = hull.structure.where(hull.structure.arrays["bulkhead"] == 0)
    section = HALF_BEAM_MM * (2 * (SHEER_MM - CHINE_MM) + CHINE_MM - KEEL_MM)
    assert area(hull, face) == pytest.approx(section, rel=0.01)
    assert hull.points[face.cells, 0] == pytest.approx(FRAMES_MM[1])


def test_each_cell_has_its_own_members_results(hull, framed_result):
    assert (hull.structure.arrays["panel"] == -1).all()
    for kind in ("stiffener", "bulkhead"):
        assert (hull.plating.arrays[kind] == -1).all()
        for place, member in enumerate(framed_result[f"{kind}s"]):
            for cells in (hull.structure, hull.lines):
                own = cells.where(cells.arrays[kind] == place).arrays
                assert set(own["compliance_factor"]) == {member.compliance_factor}
                assert set(own["verdict"]) == {list(VERDICT_COLOURS).index(member.verdict)}
    frame = walls_of(hull, framed_result, "frame").arrays
    assert set(frame["compartment"]) == {1}
    assert np.isfinite(frame["compliance_enhanced"]).all()


def test_the_plating_that_a_bays_field_leaves_is_filled_in_as_its_spans(hull, framed_result):
    """A square of 100 mm stands in for the field of one bay, which then leaves the rest."""
    document = framed_result._stored.document
    first, *others = document.panels
    document = amended(document, panels=(amended(first, fem_model="compartment"), *others))
    square = 50.0 * np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    field = PanelField(square, np.arange(4)[None], {"utilisation": np.zeros(4)}, np.zeros(1))
    *_, (strips, owners) = laid_on(hull, document, lambda n: None if n else field)
    whole = area(hull, hull.plating.where(hull.plating.arrays["panel"] == 0))
    left = np.linalg.norm(area_vectors(strips.points, strips.cells), axis=1).sum()
    assert whole - left == pytest.approx(first.count * 100**2, rel=0.15)
    assert (owners >= len(document.panels)).all()


def test_it_opens_on_the_structure_and_labels_what_fails(framed_result):
    scene = Explorer(framed_result._stored).view().scene
    assert scene.scale.title == "Compliance factor of the verdict"
    assert scene.surfaces[0].opacity < 0.5
    failing = {each.name for each in framed_result.stiffeners if each.verdict == "fail"}
    assert failing
    assert {tag.name for tag in scene.tags if tag.colour == MISS} == failing


def test_a_failing_frame_shows_on_a_solid_shell_that_passes(framed_result):
    assert {panel.verdict for panel in framed_result.panels} == {"pass"}
    explorer = Explorer(framed_result._stored)
    explorer.toggle_shell()
    [red] = (each for each in explorer.view().scene.lines if each.colour == MISS)
    assert red.points[red.pairs, 0] == pytest.approx(FRAMES_MM[0], abs=20)


@pytest.mark.parametrize(("is_solid", "kind"), [(False, "stiffeners"), (True, "panels")])
def test_a_click_goes_through_the_shell_only_while_that_is_see_through(
    framed_result, is_solid, kind
):
    explorer = Explorer(framed_result._stored)
    if is_solid:
        explorer.toggle_shell()
    scene, canvas = explorer.view().scene, Canvas((600, 400))
    canvas.draw(scene)
    canvas.look(scene, (0, 0, 600, 400))
    # The middle of the far stringer's foot, which has the near side's plating before it.
    seen = scene.drawn_points @ scene.axes[:2].T
    point = np.array([1500, STRINGER_Y_MM, KEEL_MM + SLOPE * STRINGER_Y_MM + 30]) @ scene.axes[:2].T
    per_pixel = (np.ptp(seen, axis=0) / (600, 400)).max()
    x, y = (point - (seen.min(axis=0) + seen.max(axis=0)) / 2) / per_pixel
    explorer.touch(canvas.pick(300 + x, 200 - y))
    canvas.close()
    assert explorer.view_title in [each.name for each in framed_result[kind]]


def test_a_spans_page_has_its_figures_and_leads_on_to_the_panels_beside_it(framed_result):
    span = next(each for each in framed_result.stiffeners if each.hull.kind == "stringer")
    explorer = Explorer(framed_result._stored, span.name)
    view = explorer.view()
    assert (view.title, view.verdict) == (span.name, span.verdict)
    assert dict(view.readings)["Profile"] == STRINGER_PROFILE
    assert span.governing.name in view.scene.notes[0]
    assert set(span.hull.panels) == {tag.name for tag in view.scene.tags if tag.name[0] == "H"}
    walls, plating = view.scene.surfaces[:2]
    assert walls.points[walls.cells, 1].min() > 0
    explorer.touch((1, 0, plating.points[plating.cells[0, 0]]))
    assert explorer.view_title in span.hull.panels


def test_every_page_and_field_has_something_to_draw(framed_result):
    explorer, titles = Explorer(framed_result._stored), []
    for page in explorer.pages:
        explorer.open(page)
        titles.append(explorer.view_title)
        for name in explorer.fields:
            explorer.show(name)
            scene = explorer.view().scene
            assert np.isfinite(scene.drawn_points @ scene.axes).all()
    assert titles[-1] == framed_result.bulkheads[0].name
    assert len(titles) == 2 + len(framed_result.panels) + len(framed_result.stiffeners)
    explorer.open(HULL)
    assert explorer.choice.field == name


def test_the_reports_map_links_each_member_in_its_verdicts_colour(hull, framed_result):
    drawing = ET.fromstring(hull_maps(hull, framed_result)["Verdict"])
    fills = {link.get("href"): link[1].get("fill") for link in drawing.iter(f"{SVG}a")}
    for kind in ("stiffener", "bulkhead"):
        for number, member in enumerate(framed_result[f"{kind}s"], start=1):
            assert fills[f"#{kind}-{number}"] == VERDICT_COLOURS[member.verdict]


def test_the_measuring_drawing_names_each_member_and_keeps_a_name_as_text(framed_result):
    drawing = ET.parse(framed_result.folder / "hull-panels.svg")
    words = [each.text for each in drawing.iter(f"{SVG}text")]
    for member in (*framed_result.stiffeners, *framed_result.bulkheads):
        assert words.count(member.name) > 1  # On the hull, and where it is measured.
    assert any(each.startswith(f"{STRINGER_PROFILE}: tee 80 × 50 mm") for each in words)


def test_a_hull_that_is_only_cut_has_its_structure_with_no_verdicts(saved, tmp_path, hull):
    panel_listing(saved(barge.framed_barge(tmp_path)), tmp_path / "cut")
    cut = HullField.read(tmp_path / "cut/hull.vtu").structure.arrays
    assert set(cut["verdict"]) == {-1}
    assert (cut["stiffener"] == hull.structure.arrays["stiffener"]).all()
    is_wall = cut["stiffener"] >= 0
    assert cut["pressure_kpa"][is_wall] == pytest.approx(
        hull.structure.arrays["pressure_kpa"][is_wall]
    )


def test_a_hull_with_no_structure_gains_no_arrays(hull_result):
    names = meshio.read(hull_result.folder / "hull.vtu").cell_data
    assert not {"stiffener", "bulkhead", "compartment"} & set(names)


def test_a_typed_bulkhead_is_not_taken_for_the_hulls(tmp_path):
    project = barge.framed_barge(tmp_path)
    project["bulkheads"] = [
        {
            "name": "Typed",
            "type": "watertight",
            "laminate": "alu 8mm",
            "depth_m": 0.9,
            "b_mm": 400,
            "l_mm": 800,
        }
    ]
    result = fem_bridge.check(project, fem=False, jobs=1)
    explorer = Explorer(result._stored)
    faces = explorer.view().scene.surfaces[2]
    explorer.touch((2, 0, faces.points[faces.cells[0, 0]]))
    assert explorer.view_title == "B1"
    assert "Typed" not in [each.name for each in explorer.members]
