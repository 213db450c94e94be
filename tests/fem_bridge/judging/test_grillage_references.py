"""Grillages, through the public API, against the solids of validation/verification."""

import numpy as np
import pytest

import fem_bridge
from validation.verification.structures import GRP, compared, references

MATERIALS = {
    "alu": {"kind": "metal", "alloy": "5083-H111"},
    "grp": {"kind": "ply", **GRP},
    "foam": {"kind": "core", "type": "pvc-2", "density_kg_m3": 80, "e_mpa": 78, "g_mpa": 30},
}
STATIC = [name for name, given in references().items() if "bays" in given]


def project_of(name, **changes):
    given, profiles, stiffeners = references()[name], {}, []
    for row in given["stiffeners"]:
        sizes = {key: row[key] for key in ("height_mm", "width_mm", "tab_width_mm") if key in row}
        parts = {
            k: f"{row['material']} {row[f'{k}_mm']}mm"
            for k in ("web", "flange")
            if f"{k}_mm" in row
        }
        profiles[side := row["along"]] = {"shape": row["shape"], **sizes, **parts}
        stiffeners += (
            {"name": f"{side}{at:+}", "profile": side, "along": side, "at_mm": at}
            for at in row["at_mm"]
        )
    kpa, loads = given.get("pressure_kpa", 0), []
    if "only_on_mm" in given:
        b, length = given["only_on_mm"]
        kpa, loads = 0, [{"kind": "patch", "b_mm": b, "l_mm": length, "pressure_kpa": kpa}]
    grillage = {
        "name": name,
        "laminate": " + ".join(f"{material} {t}mm" for material, t in given["plating"]),
        **{key: given[key] for key in ("b_mm", "l_mm", "camber_b_mm") if key in given},
        "edges": ["clamped", given.get("x_edges", "clamped")] * 2,
        "pressure_kpa": kpa,
        "loads": loads,
        "thrust_held": True,
        "stiffeners": stiffeners,
    }
    return {"materials": MATERIALS, "profiles": profiles, "grillages": [grillage | changes]}


@pytest.mark.parametrize("name", STATIC)
def test_each_static_case_is_met_within_5_percent_of_its_family(name, monkeypatch):
    # The search for modes takes half the time, and leaves the stations as they are.
    monkeypatch.setattr("validation.grillage.convergence.buckles", lambda *_: [])
    project = project_of(name) | {"analysis": {"tolerance": 0.05}}
    (grillage,) = fem_bridge.check(project, jobs=1).grillages
    girders = {each.name: each for each in grillage.stiffeners}
    centres = [(np.mean(bay.x_mm), np.mean(bay.y_mm)) for bay in grillage.bays]
    for span in grillage.spans:
        girder, middle = girders[span.stiffener], (span.from_mm + span.to_mm) / 2
        centres.append((girder.at_mm, middle) if girder.along == "l" else (middle, girder.at_mm))
    parts = (*grillage.bays, *grillage.spans)
    stations = [part.stations for part in parts]
    figures = list(compared(name, np.array(centres), stations))
    assert len(figures) >= 8
    assert {each.quantity: each.error for each in figures if not each.met} == {}


@pytest.mark.parametrize(
    ("name", "kind"),
    [("buckle_overall", "plating and stiffeners together"), ("buckle_tripping", "tripping")],
)
def test_each_buckling_case_is_met_within_4_percent(name, kind):
    given = references()[name]
    load = {"kind": "in-plane", "n_l_n_mm": -50 * given["plating"][0][1]}
    (grillage,) = fem_bridge.check(project_of(name, loads=[load]), jobs=1).grillages
    assert 50 * grillage.buckling_factor == pytest.approx(given["buckling_mpa"], rel=0.04)
    assert kind in grillage.buckling.kind


@pytest.mark.parametrize(
    ("name", "stress_mpa"), [("alu_equal_grillage", 88.3), ("alu_angle", 124.0)]
)
def test_what_a_beam_passed_wrongly_now_fails(name, stress_mpa):
    """The solids' stress is over the design stress of 87.5 MPa, and other patterns add to it."""
    result = fem_bridge.check(project_of(name), jobs=1)
    assert result.verdict == "fail"
    assert 0.85 < result.grillages[0].compliance_factor / (87.5 / stress_mpa) <= 1.0
