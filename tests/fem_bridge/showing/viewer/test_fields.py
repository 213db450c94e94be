"""A panel's VTU file, as another program reads it."""

import meshio
import numpy as np
import pytest
import pyvista

from fem_bridge.storing.stored_fields import PanelField

# Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, Table 35: clamped, l / b = 2.
PRESSURE, SPAN, THICKNESS = 0.030, 400.0, 6.0
STIFFNESS = 70_000 * THICKNESS**3 / (12 * (1 - 0.3**2))
DEFLECTION = 0.00254 * PRESSURE * SPAN**4 / STIFFNESS
EDGE_MOMENT = -0.0829 * PRESSURE * SPAN**2


def mesh_of(result, name):
    return meshio.read(result.folder / result.panel(name).field)


def test_a_clamped_plate_holds_the_textbooks_values(result):
    mesh = mesh_of(result, "Plate")
    arrays = mesh.point_data
    edge = np.linalg.norm(mesh.points - (200, 0, 0), axis=1).argmin()
    assert arrays["deflection_mm"].max() == pytest.approx(DEFLECTION, rel=0.01)
    assert arrays["m_b"][edge] == pytest.approx(EDGE_MOMENT, rel=0.005)
    stress = -6 * EDGE_MOMENT / THICKNESS**2
    assert arrays["ply_01_wet_stress_1_mpa"][edge] == pytest.approx(stress, rel=0.005)
    assert arrays["ply_01_dry_stress_1_mpa"][edge] == pytest.approx(-stress, rel=0.005)
    assert arrays["ply_01_wet_stress_2_mpa"][edge] == pytest.approx(0.3 * stress, rel=0.01)


def test_the_grid_is_fine_enough_to_show_the_peak(result):
    arrays, panel = mesh_of(result, "Plate").point_data, result.panel("Plate")
    assert arrays["utilisation"].max() == pytest.approx(1 / panel.compliance_factor, rel=0.002)
    assert len(arrays["utilisation"]) > 2000


def test_vtk_reads_the_file_and_its_cells_cover_the_panel(result):
    grid = pyvista.read(result.folder / result.panel("Notched").field)
    assert grid.area == pytest.approx(3 * 200**2, rel=1e-5)
    assert set(grid.point_data) == {
        *("utilisation", "governing_ply", "deflection_mm", "displacement_mm", "support"),
        *("n_b", "n_l", "n_bl", "m_b", "m_l", "m_bl", "q_b", "q_l", "ply_01_utilisation"),
        *(f"ply_01_{face}_stress_{axis}_mpa" for face in ("wet", "dry") for axis in (1, 2, 12)),
    }
    assert set(grid.cell_data) == {"element", "region"}


def test_a_ply_has_values_only_where_it_is(result):
    mesh = mesh_of(result, "Patched")
    is_there, along = np.isfinite(mesh.point_data["ply_04_utilisation"]), np.abs(mesh.points[:, 1])
    assert is_there[along < 99.9].all()
    assert not is_there[along > 100.1].any()


def test_each_edge_records_how_it_is_held(result):
    panel = result.panel("Patched")
    field = PanelField.read(panel.field_vtu(), panel)
    ends = {kind: field.points[edges] for kind, edges in field.supports.items()}
    lengths = {kind: np.linalg.norm(e[:, 0] - e[:, 1], axis=1).sum() for kind, e in ends.items()}
    assert lengths == pytest.approx({"clamped": 1600, "simple": 800})
    assert ends["simple"][..., 0] == pytest.approx(-200)


def test_the_first_buckling_mode_of_a_clamped_arch_is_stored_at_unit_size(result):
    mode = mesh_of(result, "Arch").point_data["mode_buckling"]
    assert np.linalg.norm(mode, axis=1).max() == pytest.approx(1)
