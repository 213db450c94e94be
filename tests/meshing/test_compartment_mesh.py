"""A compartment's mesh, on hulls whose area is known and with structures drawn at random."""

from collections import Counter

import numpy as np
import pytest

from meshing.mesher.compartment.plating import mesh_compartment
from meshing.solver.compartment import CompartmentSolve
from meshing.solver.folds import FoldedSpace
from tests.fem_bridge.building.hull.framed_hulls import built
from tests.meshing.hull import hull_shapes as shapes
from validation.compartment.modelling import Modelling

CHINED = shapes.prism((0, -450), (900, -250), (1000, 600), (0, 650))


def strip(first, second):
    """The flat face between two lines, each given by its ends."""
    first, second = np.array([first, second], dtype=float)
    return shapes.ruled(
        lambda u: first[0] + u[..., None] * (first[1] - first[0]),
        lambda u: second[0] + u[..., None] * (second[1] - second[0]),
    )


def with_cabin():
    """A box whose cabin ends within a bay, and so notches the deck."""

    def along(start, end, *corners):
        return strip(*(((start, y, z), (end, y, z)) for y, z in corners))

    return [
        *shapes.prism((0, -400), (1000, -400), (1000, 600), (500, 600)),
        along(0, 1700, (500, 600), (500, 900)),
        along(0, 1700, (500, 900), (0, 900)),
        strip(((1700, 500, 600), (1700, 500, 900)), ((1700, 0, 600), (1700, 0, 900))),
        along(1700, 4000, (500, 600), (0, 600)),
    ]


def random_structure(seed):
    draw = np.random.default_rng(seed)
    ends = [{}, {"to_x_m": 1.6}, {"from_x_m": 1.6}]
    return {
        "frames_x_m": [1.6],
        "bulkheads_x_m": [round(draw.uniform(0.7, 1.1), 2), round(draw.uniform(2.1, 2.6), 2)],
        "profiles": {"frames": str(draw.choice(["deep", "hat"])), "stringers": "shallow"},
        "stringers": [
            {"y_m": round(draw.uniform(0.2, 0.7), 2), "profile": "hat", **ends[seed % 3]},
            {"z_m": round(draw.uniform(0.0, 0.4), 2), **ends[(seed + 1) % 3]},
        ],
    }


def meshed(faces, **keys):
    case = built(faces, **keys).framing.compartments[1].case
    return case, mesh_compartment(Modelling(case).model)


def assert_covers(case, mesh):
    """Its plating has the cells' area, and is open only where they are."""
    cells = [case.network.cells[cell] for bay in case.bays for cell in bay.cells]
    areas = FoldedSpace(mesh.folded, 4).geometry.areas[mesh.folded.is_plating]
    assert areas.sum() == pytest.approx(sum(cell.plating.areas.sum() for cell in cells), rel=1e-3)
    quads = mesh.plating.quads
    edges = Counter(zip(quads.ravel(), np.roll(quads, -1, axis=1).ravel(), strict=True))
    assert set(edges.values()) == {1}
    rim = (band for half, band in mesh.bands.items() if half.twin not in mesh.bands)
    assert sum(edge[::-1] not in edges for edge in edges) == sum(len(x.beyond) for x in rim)


@pytest.mark.parametrize("seed", range(3))
def test_the_meshes_of_the_cells_meet_wherever_the_stringers_end(seed):
    assert_covers(*meshed(CHINED, **random_structure(seed)))


def test_a_deck_that_a_cabin_notches_is_split_and_meshed():
    case, mesh = meshed(with_cabin(), frames_x_m=[1.3], bulkheads_x_m=[0.7, 2.4])
    assert max(len(bay.cells) for bay in case.bays) > 2
    assert_covers(case, mesh)


def test_a_frame_keeps_its_height_round_a_chine_and_a_sheer():
    """By geometry: a mitred web's top lies one height off each of the plates that it stands on."""
    _, mesh = meshed(CHINED, frames_x_m=[1.6], bulkheads_x_m=[1.0, 2.2])
    walls = ~mesh.folded.is_plating
    tops = mesh.folded.points[walls][np.isclose(mesh.folded.section[walls, :, 2], 100)]
    corners = np.array([(0, -450), (900, -250), (1000, 600), (0, 650)])
    ways = np.diff(corners, axis=0) / np.linalg.norm(np.diff(corners, axis=0), axis=1)[:, None]
    offsets = (np.abs(tops[:, None, 1:2]) * (1, 0) + tops[:, None, 2:] * (0, 1)) - corners[:-1]
    distances = offsets[..., 1] * ways[:, 0] - offsets[..., 0] * ways[:, 1]
    assert distances.min(axis=1) == pytest.approx(103, abs=0.5)
    assert tops[:, 0] == pytest.approx(tops[0, 0], abs=0.1)


def test_a_boat_without_bulkheads_is_held_and_in_balance():
    """By statics: a pressure all round a closed section leaves its supports no net force."""
    case = built(CHINED, frames_x_m=[2.0]).framing.compartments[0].case
    solve = CompartmentSolve(mesh_compartment(Modelling(case).model), 3)
    pressed = solve.under(np.append(np.full(len(case.bays), 0.01), 0))
    reactions = pressed.shell.internal_forces(pressed.state, pressed.resultants)
    reactions = solve.space.at_joints(reactions - pressed.forces.nodal())[:, :3]
    assert pressed.equilibrium_error < 1e-6
    assert np.abs(reactions.sum(axis=0)).max() < 1e-6 * np.abs(pressed.forces.nodal()).sum()
