"""A grillage's decks. CalculiX solves the solids, and test_nastran.py solves the shells."""

import re
import subprocess

import meshio
import numpy as np
import pytest

import fem_bridge
from analytic.laminates import Laminate, Ply
from benchmarks.peers.solids import reference_error
from fem_bridge.api.preparing import prepared
from fem_bridge.exchange.decks.ccx import printed_table
from fem_bridge.exchange.decks.grillage import cross_check
from fem_bridge.exchange.decks.grillage.ccx import solved_figures
from fem_bridge.exchange.decks.grillage.solids import GrillageSolids
from fem_bridge.exchange.decks.stiffened.layers import IN_PLANE, plating_layers
from meshing.solver.grillage import GrillageSolve
from validation.grillage.analysis import GrillageAnalysis, strengths_of
from validation.grillage.assess import assess_grillage
from validation.grillage.convergence import STEPS
from validation.grillage.probes import deflections
from validation.grillage.stations import stations_of
from validation.verification.structures import reference_case


def case_of(project):
    return prepared(project).boat.grillages[0].case


@pytest.fixture
def exported(tmp_path):
    def export(project, format, **options):
        out = tmp_path / f"job.{'inp' if format in ('calculix', 'abaqus') else format}"
        return fem_bridge.export(
            project, panel=project["grillages"][0]["name"], format=format, out=out, **options
        )

    return export


@pytest.mark.parametrize("name", ["alu_angle", "grp_hat"])
def test_the_solids_give_the_reference_figures(program, name):
    """Those of validation/verification/structures.toml, from separate and finer solids."""
    program("ccx")
    assert reference_error(name, GrillageSolids(reference_case(name))) < 0.03


@pytest.mark.parametrize(
    "kind",
    ["tapered top hat", "unequal depths", "sliding", "mixed edges", "further loads", "pushed"],
)
def test_the_solids_and_our_shells_agree(program, grillage, kind):
    program("ccx")
    case = case_of(grillage(kind))
    names = [each.bay.name for each in case.bays] + [each.span.name for each in case.spans]
    analysis = GrillageAnalysis(case, strengths_of(case), STEPS[1])
    ours = dict(zip(names, stations_of(analysis), strict=True))
    theirs = solved_figures(GrillageSolids(case))
    for family in ("deflection", "stress", "top"):
        own = {key: value for key, value in theirs.items() if key[2].startswith(family)}
        found = {key: getattr(ours[key[0]][key[1]], key[2]) for key in own}
        assert found == pytest.approx(own, abs=0.03 * max(map(abs, own.values())))


def test_the_exported_solids_run_as_they_are_with_a_step_for_each_pattern(
    program, grillage, saved, run
):
    """Our own solve gives the largest deflections."""
    deck = (boat := saved(project := grillage("plain"))).with_name("job.inp")
    assert run("export", boat, "--panel", "G", "--format", "calculix", "--out", deck).exit_code == 0
    deck.write_text(deck.read_text().replace("*NODE FILE", "*NODE PRINT, NSET=SURFACE"))
    subprocess.run([program("ccx"), "job"], cwd=deck.parent, check=True, capture_output=True)
    steps = re.split(r"(?=\n displacements)", deck.with_suffix(".dat").read_text())[1:]
    case = case_of(project)
    ours = GrillageSolve(case.structure.model, 4)
    places = np.column_stack([np.linspace(-250, 250, 101), np.zeros(101)])
    expected = [deflections(ours, ours.states @ each, places).max() for each in case.weights.T]
    found = [printed_table(step, "displacements", 4)[:, 3].max() for step in steps]
    assert found == pytest.approx(expected, rel=0.03)


def test_the_cross_check_shows_the_largest_of_each_family(program, grillage):
    program("ccx")
    (found,) = fem_bridge.check(grillage("plain"), cross_check="calculix", jobs=1).grillages
    rows = found.cross_check.rows
    assert found.cross_check.agrees
    assert [row.unit for row in rows] == ["mm", "MPa", "MPa"] * 2
    assert rows[0].quantity == "bay A1, centre: deflection"
    assert rows[0].ours == found.bays[0].stations["centre"].deflection_mm
    assert [row.ratio for row in rows] == pytest.approx([1] * 6, abs=0.03)


def test_the_cross_check_tells_a_difference_and_a_model_too_large(monkeypatch, grillage):
    case = case_of(grillage("plain"))
    assessment = assess_grillage(case)
    ours = assessment.parts[0].fem.stations["centre"].deflection_mm
    figures = {("A1", "centre", "deflection_mm"): 1.1 * ours}
    monkeypatch.setattr(cross_check, "solved_figures", lambda *_: figures)
    found = cross_check.grillage_cross_check(case, assessment)
    assert (found.agrees, len(found.rows)) == (False, 1)
    assert "Some deflections differ by more than 5%" in found.note
    monkeypatch.setattr(cross_check, "_MOST_NODES", 100)
    found = cross_check.grillage_cross_check(case, assessment)
    assert found.agrees is None
    assert "Export the grillage" in found.note


@pytest.mark.parametrize(
    ("laminate", "count", "moments"),
    [
        ("CSM300 + 3 x (WR800 + CSM450) + UD500 @30", 3, 3),
        ("CSM300 + QX850 + CSM300 + foam 20mm + DB400 + WR600", 5, 2),
    ],
)
def test_a_few_layers_are_as_stiff_as_the_plies(grillage, laminate, count, moments):
    """By the definitions of A, B and D. A sandwich's D lacks only its skins' own bending."""
    plies = case_of(grillage("tapered top hat", laminate=laminate)).structure.plating
    layers = plating_layers(plies)
    faces = np.cumsum([-plies.thickness / 2, *(each.thickness for each in layers)])
    stiffnesses = [each.stiffness[IN_PLANE] for each in layers]
    a, b, d = (np.tensordot(np.diff(faces**n) / n, stiffnesses, 1) for n in (1, 2, 3))
    scale = np.sqrt(np.outer(*[np.diag(plies.abd)] * 2))
    assert len(layers) == count
    np.testing.assert_allclose(
        np.block([[a, b], [b, d]]) / scale, plies.abd / scale, atol=1e-9 if moments == 3 else 1e-3
    )


def test_plies_that_no_few_layers_can_match_are_kept(grillage):
    """Three layers with this A and D would need a negative modulus in the middle."""
    cases = (
        case_of(grillage(kind, laminate=x))
        for kind, x in (("plain", "alu 5mm"), ("tapered top hat", "ud 5mm"))
    )
    stiff, soft = (each.structure.plating.plies[0].material for each in cases)
    faced = Laminate((Ply(stiff, 1.0), Ply(soft, 4.0, 90.0), Ply(soft, 4.0, 80.0), Ply(stiff, 1.0)))
    assert [each.thickness for each in plating_layers(faced)] == [1, 4, 4, 1]


@pytest.mark.parametrize("format", ["vtu", "msh"])
def test_a_mesh_file_holds_the_walls_ties_and_patterns(exported, grillage, format):
    """By hand: a T of 50 × 4 and 40 × 4 mm, 600 mm long, at x = 20 on 500 × 600 × 5 mm."""
    mesh = meshio.read(exported(grillage("plain"), format), {"msh": "gmsh"}.get(format))
    corners = mesh.points[mesh.cells_dict["quad8"]]
    cells = {name: blocks["quad8"] for name, blocks in mesh.cell_data_dict.items()}
    diagonals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    areas = np.linalg.norm(diagonals, axis=1) / 2
    assert areas @ cells["thickness_mm"] == pytest.approx(600 * (500 * 5 + 50 * 4 + 40 * 4))
    forces = [areas @ cells[f"pressure{n}_mpa"] for n in ("", "_2", "_3")]
    assert forces == pytest.approx([0.02 * 600 * width for width in (500, 270, 230)])
    leaders = mesh.point_data["tied_to"].astype(int)
    arms = mesh.points[leaders > 0] - mesh.points[leaders[leaders > 0] - 1]
    assert np.unique(np.abs(arms).round(6), axis=0).tolist() == [[0, 0, 2], [0, 0, 2.5]]
    on_edge = np.isclose(np.abs(mesh.points[:, :2]), [250, 300]).any(axis=1)
    held = mesh.point_data["held_displacement"].any(axis=1)
    assert (held == (on_edge & (leaders == 0))).all()


def test_an_abaqus_deck_has_each_wall_and_a_step_for_each_pattern(exported, grillage):
    """By hand, from the typed plies."""
    project = grillage("crossing top hats", name="*STEP, é")
    text = exported(project, "abaqus").read_text(encoding="ascii")
    sections = re.findall(r"\*SHELL SECTION.*OFFSET=(.*)\n([^*]*)", text)
    found = {
        (round(float(offset), 4), sum(float(ply.split(",")[0]) for ply in plies.splitlines()))
        for offset, plies in sections
    }
    # The tabs are 4 mm on 9 mm, and share the plating's nodes.
    assert {(0, 9), (round(-2 / 13, 4), 13), (0, 4)} < found
    assert text.count("\n*STEP\n") == len(case_of(project).patterns)
    assert text.count("*DLOAD, OP=NEW") == len(case_of(project).patterns) - 1


@pytest.mark.parametrize("format", ["calculix", "nastran"])
def test_a_model_too_large_is_refused_with_its_cure(monkeypatch, exported, grillage, format):
    monkeypatch.setattr("fem_bridge.exchange.decks.stiffened.blocks.MOST_BRICKS", 1000)
    monkeypatch.setattr("fem_bridge.exchange.decks.stiffened.pieces.MOST_ELEMENTS", 1000)
    with pytest.raises(fem_bridge.ProjectError, match="Refine less, or split the grillage"):
        exported(grillage("plain"), format, refine=1)
