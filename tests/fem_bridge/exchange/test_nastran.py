"""Nastran decks, read by pyNastran. What it reads is then solved with pyfe3d's shells."""

import os
import sys
from pathlib import Path

import numpy as np
import pyfe3d
import pytest
from pyfe3d.shellprop_utils import laminated_plate
from scipy.sparse import bmat, coo_matrix, lil_matrix
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

import fem_bridge
from fem_bridge.api.preparing import prepared
from meshing.mesher.compartment.plating import mesh_compartment
from meshing.mesher.folding import Wall
from meshing.solver.compartment import CompartmentSolve
from meshing.solver.grillage import GrillageSolve
from tests.fem_bridge.exchange.small_hulls import compartment, trough
from validation.compartment.modelling import Modelling
from validation.grillage.probes import deflections

LAMINATES = ("ud 3mm @30 + grp 1mm + ud 2mm @-70", "CSM300 + QX850 + foam 20mm + DB400 + UD500 @15")


@pytest.fixture
def read_back(monkeypatch, tmp_path):
    """`read_back(project)` is pyNastran's model of the panel's deck."""
    folder = Path(sys.prefix, "nastran")
    if not folder.is_dir():
        (pytest.fail if os.environ.get("FEM_BRIDGE_CI") else pytest.skip)("run make setup")
    monkeypatch.syspath_prepend(folder)
    # pyNastran 1.4 still asks for this, which numpy has dropped.
    monkeypatch.setattr(np, "in1d", np.isin, raising=False)
    from pyNastran.bdf.bdf import read_bdf

    def read(project, panel="P"):
        path = fem_bridge.export(project, panel=panel, format="nastran", out=tmp_path / "deck.bdf")
        model = read_bdf(str(path), debug=None)
        assert not model.reject_cards
        assert not model.reject_lines
        return model

    return read


@pytest.mark.parametrize("laminate", LAMINATES)
def test_the_abd_matrix_is_ours(read_back, project, case, laminate):
    keys = {"laminate": laminate, "fibre_angle_deg": 10}
    theirs = read_back(project(**keys)).properties[1].get_ABD_matrices()
    ours = case(**keys).plating.laminate.abd
    scale = np.sqrt(np.outer(np.diag(ours), np.diag(ours)))
    assert np.abs(ours / scale)[:3, 3:].max() > 0.01
    np.testing.assert_allclose(theirs / scale, ours / scale, atol=1e-6)


def test_a_region_shares_the_wet_face(read_back, project):
    model = read_back(project(regions=[{"b_mm": 200, "l_mm": 300, "laminate": "alu 9mm"}]))
    assert [(each.z0, each.Thickness()) for each in model.properties.values()] == [(-3, 6), (-3, 9)]
    area = sum(each.Area() for each in model.elements.values() if each.pid == 2)
    assert area == pytest.approx(200 * 300)


def test_large_deflection_asks_for_a_nonlinear_solution(read_back, project):
    model = read_back(project(large_deflection=True))
    assert (model.sol, model.params["LGDISP"].values) == (106, [1])
    assert model.subcases[1]["NLPARM"][0] in model.nlparms


@pytest.mark.parametrize(
    "keys",
    [
        {"laminate": LAMINATES[0], "camber_b_mm": 20, "camber_l_mm": 15, "edges": "simple"},
        {
            "laminate": "ud 6mm @30",
            "edges": {"rotational_stiffness_n_rad": 3000},
            "holes": [{"x_mm": 30, "y_mm": 100, "diameter_mm": 150}],
        },
        {
            "camber_b_mm": 30,
            "edges": "clamped-sliding",
            "loads": [{"kind": "hydrostatic", "gradient_x_kpa_m": 120}],
        },
    ],
    ids=["curved angle ply", "hatch and springs", "curved and sliding"],
)
@pytest.mark.usefixtures("fields_only")
def test_the_deck_deflects_as_our_model_does(read_back, project, keys):
    (moved,) = _solved(read_back(project(**keys)))
    ours = fem_bridge.check(project(**keys)).panels[0].methods.fem.max_deflection_mm
    assert moved[:, 2].max() == pytest.approx(ours, rel=0.015)


@pytest.mark.parametrize("name", ["tapered top hat", "pushed"])
def test_a_grillage_deflects_as_our_model_does_in_each_load_case(read_back, grillage, name):
    case = prepared(project := grillage(name)).boat.grillages[0].case
    model, ours = read_back(project, "G"), GrillageSolve(case.structure.model, 4)
    assert [each["LABEL"][0] for n, each in model.subcases.items() if n] == [
        pattern.name for pattern in case.patterns
    ]
    surface, plating = case.structure.model.surface, model.elements.values()
    nodes = np.unique([each.node_ids for each in plating if getattr(each, "pid", 0) == 1])
    chords = np.array([model.nodes[node].xyz[:2] for node in nodes])
    plan = chords / np.sinc(np.arcsin(chords * surface.arcs.curvatures) / np.pi)
    for moved, weights in zip(_solved(model), case.weights.T, strict=True):
        theirs = (moved[nodes - 1, :3] * surface.normal(plan)).sum(axis=1)
        expected = deflections(ours, ours.states @ weights, plan)
        np.testing.assert_allclose(theirs, expected, atol=0.03 * np.abs(expected).max())


def test_a_compartment_deflects_as_our_model_does_in_each_load_case(read_back, tmp_path):
    case = compartment(project := trough(tmp_path))
    model, mesh = read_back(project, "C2"), mesh_compartment(Modelling(case).model)
    ours = CompartmentSolve(mesh, 4)
    assert len(model.subcases) == len(case.patterns) + 1
    plating = ours.space.elements[mesh.folded.kinds == Wall.PLATING]
    vertices = plating[:, ours.space.element.edge_nodes[:, 0]].ravel()
    grids = KDTree([node.xyz for node in model.nodes.values()])
    distances, nodes = grids.query(ours.space.positions[vertices])
    assert distances.max() < 0.01
    for moved, weights in zip(_solved(model), case.weights.T, strict=True):
        expected = ours.states[vertices, :3] @ weights
        np.testing.assert_allclose(moved[nodes, :3], expected, atol=0.03 * np.abs(expected).max())


def _forces(model, subcase):
    forces = np.zeros((len(model.nodes), 6))
    for load in model.loads[subcase["LOAD"][0]]:
        if load.type == "PLOAD4":
            for element in load.eids_ref:
                share = load.pressures[0] * element.Area() * element.Normal() / 4
                forces[np.array(element.node_ids) - 1, :3] += share
        else:
            first = {"FORCE": 0, "MOMENT": 3}[load.type]
            forces[load.node_id - 1, first : first + 3] += load.mag * load.xyz
    return forces.ravel()


def _solved(model):
    """(subcases, nodes, 6)"""
    size = 6 * len(model.nodes)
    forces = np.array([_forces(model, each) for n, each in model.subcases.items() if n])
    rows = [[(node.nid, each, 1.0)] for node in model.nodes.values() for each in node.ps]
    values = {}
    for held in model.spcs[model.subcases[1]["SPC"][0]]:
        values |= {len(rows) + n: 1e6 * held.enforced[0] for n in range(len(held.components[0]))}
        rows += ([(held.node_ids[0], each, 1.0)] for each in held.components[0])
    for tie in model.mpcs[model.subcases[1]["MPC"][0]] if model.mpcs else ():
        rows.append(zip(tie.node_ids, tie.components, tie.coefficients, strict=True))
    ties = lil_matrix((len(rows), size))
    for number, terms in enumerate(rows):
        for node, freedom, factor in terms:
            ties[number, 6 * node + int(freedom) - 7] = 1e6 * factor
    system = bmat([[_stiffness(model), ties.T], [ties, None]], "csc")
    targets = np.tile([values.get(n, 0.0) for n in range(len(rows))], (len(forces), 1))
    return splu(system).solve(np.hstack([forces, targets]).T)[:size].T.reshape(len(forces), -1, 6)


def _stiffness(model):
    laminates = {
        number: laminated_plate(
            list(stack.thetas),
            plyts=list(stack.thicknesses),
            laminaprops=[(m.e11, m.e22, m.nu12, m.g12, m.g1z, m.g2z) for m in stack.mids_ref],
            offset=stack.z0 + stack.Thickness() / 2,
        )
        for number, stack in model.properties.items()
    }
    points = np.ravel([node.xyz for node in model.nodes.values()])
    quad, each = pyfe3d.Quad4R(pyfe3d.Quad4RProbe()), pyfe3d.Quad4RData().KC0_SPARSE_SIZE
    quad.drilling_model, quad.K6ROT = 1, model.params["K6ROT"].values[0]
    rows, columns = np.zeros((2, each * len(model.elements)), dtype=pyfe3d.INT)
    values = np.zeros(len(rows))
    for number, element in enumerate(model.elements.values()):
        first = number * each
        if element.type == "CELAS2":
            rows[first] = columns[first] = 6 * element.node_ids[0] + element.c1 - 7
            values[first] = element.k
            continue
        quad.c1, quad.c2, quad.c3, quad.c4 = (6 * node - 6 for node in element.node_ids)
        quad.init_k_KC0 = first
        # Along an element's own edge, pyfe3d's cosine can round to more than 1.
        towards = element.material_coordinate_system()[2] + 1e-6
        quad.update_rotation_matrix(points, *towards)
        quad.update_probe_xe(points)
        # Its default hourglass stiffness would spoil the comparison.
        quad.update_KC0(rows, columns, values, laminates[element.pid], 0, *[1e-3] * 5)
    return coo_matrix((values, (rows, columns)), shape=(2 * len(points),) * 2)
