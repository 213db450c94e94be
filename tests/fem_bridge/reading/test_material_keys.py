"""Every material, craft and place that `analytic` offers can be typed in a project."""

import inspect
from dataclasses import fields

import pytest

import fem_bridge
from analytic.basis import DesignBasis
from analytic.pressures import Craft, Location
from fem_bridge.building.library import FACTORIES
from fem_bridge.reading.keys.craft import BuildKeys, CraftKeys
from fem_bridge.reading.keys.materials import KINDS
from fem_bridge.reading.keys.placement import PlacementKeys


@pytest.mark.parametrize("kind", KINDS)
def test_a_kinds_keys_are_its_factorys_arguments(kind):
    section = KINDS[kind]
    parameters = list(inspect.signature(FACTORIES[kind]).parameters.values())[2:]
    assert {each.name: each.default is each.empty for each in parameters} == {
        key: field.is_required()
        for key, field in section.model_fields.items()
        if key not in ("kind", "design_stresses")
    }


@pytest.mark.parametrize(
    ("section", "record", "apart"),
    [
        (CraftKeys, Craft, set()),
        (BuildKeys, DesignBasis, {"edition"}),
        (PlacementKeys, Location, {"pressure_kpa", "name", "typed"}),
    ],
)
def test_a_tables_keys_are_its_records_fields(section, record, apart):
    assert set(section.model_fields) ^ {field.name for field in fields(record)} == apart


def with_material(plate, stack, **keys):
    project = plate(laminate=stack, pressure_kpa=5) | {"materials": {"it": keys}}
    result = fem_bridge.check(project, fem=False)
    plies = result.laminates[stack].plies
    return result.panels[0], next(ply for ply in plies if ply.material == "it")


def test_coupons_give_the_lesser_of_nine_tenths_and_two_deviations(plate):
    keys = {"kind": "core", "type": "pvc-2", "density_kg_m3": "5 lb/ft3"}
    coupons = [1.0, 1.1, "1200 kPa", 1.3, 1.4]
    _, core = with_material(plate, "WR800 + it 1in + WR800", **keys, shear_mpa=coupons)
    assert core.shear_mpa == pytest.approx(1.2 - 2 * 0.025**0.5)
    assert (core.thickness_mm, core.density_kg_m3) == pytest.approx((25.4, 80.09), 1e-4)


def test_a_fabric_by_direction_keeps_its_masses(plate):
    masses = {"0": 400, "45": 200, "-45": "0.2 kg/m2"}
    keys = {"kind": "fabric", "fibre": "E-Glass", "weave": "triaxial", "mat_g_m2": 100}
    _, ply = with_material(plate, "6 x it", **keys, directions_g_m2=masses)
    assert ply.fibre_kg_m2 == pytest.approx(0.9)
    assert ply.e1_mpa > 1.5 * ply.e2_mpa


def test_a_given_design_stress_is_the_capacity(plate):
    keys = {"kind": "metal", "alloy": "5083-H111", "design_stresses": {"plating_mpa": "10 ksi"}}
    panel, _ = with_material(plate, "it 6mm", **keys)
    assert panel.governing.capacity == pytest.approx(68.948, 1e-4)
    assert "design stresses given" in panel.warnings[0]


BULKER = {"density_kg_m3": 650, "e_mpa": 1000, "g_mpa": 300, "shear_mpa": 3, "tension_mpa": 6}


@pytest.mark.parametrize(
    ("stack", "keys", "kind"),
    [
        ("it 12mm", {"kind": "plywood", "density_kg_m3": 550, "veneers": 7}, "plywood"),
        ("it 9mm + it 9mm @90", {"kind": "wood", "species": "Khaya", "laminated": True}, "wood"),
        ("WR800 + it 3mm + WR800", {"kind": "bulker", "role": "ply", **BULKER}, "bulker"),
        ("WR800 + it 3mm + WR800", {"kind": "bulker", "role": "core", **BULKER}, "core"),
    ],
)
def test_the_other_kinds_can_be_checked(plate, stack, keys, kind):
    panel, ply = with_material(plate, stack, **keys)
    assert ply.kind == kind
    assert 0 < panel.compliance_factor < 100


def test_a_declared_material_takes_the_place_of_its_code(plate):
    mat = {"kind": "fabric", "fibre": "e-glass", "weave": "csm", "mass_g_m2": 450}
    project = plate(laminate="9 x csm 450") | {
        "materials": {"CSM450": mat | {"fibre_mass_fraction": 0.35}}
    }
    [laminate] = fem_bridge.check(project, fem=False).laminates.values()
    assert laminate.plies[0].fibre_mass_fraction == pytest.approx(0.35)
