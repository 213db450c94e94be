"""A grillage's patterns, closed form, verdict and faults. Each test names its source."""

import math

import pytest

import fem_bridge
from analytic.checks import Check, MethodResult
from fem_bridge.api.preparing import prepared
from meshing.errors import SolveError
from validation.grillage import gauges
from validation.grillage.analysis import GrillageAnalysis, strengths_of
from validation.grillage.convergence import STEPS
from validation.grillage.mirrors import mirrors_of
from validation.grillage.routes import by_closed_form

ALU = {"kind": "metal", "alloy": "5083-H111"}
PROFILES = {
    "bar": {"shape": "flat-bar", "web": "alu 6mm", "height_mm": 60},
    "tee": {"shape": "tee", "web": "alu 4mm", "flange": "alu 6mm", "height_mm": 70, "width_mm": 40},
    "deep": {
        "shape": "tee",
        "web": "alu 5mm",
        "flange": "alu 8mm",
        "height_mm": 140,
        "width_mm": 60,
    },
    "hat": {
        "shape": "top-hat",
        "web": "CSM450 + 3 x DB600",
        "cap": "2 x UD500",
        "height_mm": 70,
        "width_mm": 45,
        "base_width_mm": 65,
        "tab_width_mm": 40,
    },
}
CRAFT = {
    **{"type": "motor", "category": "C", "hull_length_m": 8, "waterline_length_m": 6.9},
    **{"loaded_mass_kg": 3000, "chine_beam_m": 2.3, "deadrise_deg": 20, "speed_kn": 36},
    **{"canoe_draught_m": 0.45, "freeboard_m": 0.95},
}
PLACE = {"pressure_kpa": None, "zone": "bottom", "x_m": 2.0, "z_m": -0.25}
SANDWICH = "2 x WR800 + foam 20mm + 2 x WR600"


def along(side, profile, *places):
    return [
        {"name": f"{side}{at:+}", "profile": profile, "along": side, "at_mm": at} for at in places
    ]


def project(stiffeners=None, top=None, **keys):
    grillage = {"name": "G", "laminate": "alu 5mm", "b_mm": 600, "l_mm": 800, "pressure_kpa": 25}
    grillage["stiffeners"] = along("l", "bar", 0) if stiffeners is None else stiffeners
    materials = {"alu": ALU, "foam": {"kind": "core", "type": "pvc-2", "density_kg_m3": 80}}
    return {"materials": materials, "profiles": PROFILES, "grillages": [grillage | keys]} | (
        top or {}
    )


def checked(*arguments, fem=None, **keys):
    return fem_bridge.check(project(*arguments, **keys), jobs=1, fem=fem).grillages[0]


def panel(**keys):
    return fem_bridge.check(
        {"materials": {"alu": ALU}, "panels": [{"name": "P", **keys}]}, jobs=1
    ).panels[0]


def parts(grillage):
    return {part.name: part for part in (*grillage.bays, *grillage.spans)}


def faults(*arguments, **keys):
    with pytest.raises(fem_bridge.ProjectError) as caught:
        prepared(project(*arguments, **keys))
    return str(caught.value)


@pytest.fixture(scope="module")
def crossed():
    stiffeners = along("l", "hat", -60) + along("b", "hat", 100)
    laminate = "CSM450 + 3 x WR800 + UD500 + CSM450"
    keys = project(stiffeners, laminate=laminate, b_mm=800, l_mm=1100, pressure_kpa=15)
    return keys, fem_bridge.check(keys, jobs=1)


def test_a_bay_between_very_stiff_members_is_the_clamped_panel():
    rigid = {
        "kind": "metal",
        "family": "aluminium",
        "ultimate_mpa": 275,
        "yield_mpa": 125,
        "e_mpa": 1e6,
    }
    wall = {"shape": "flat-bar", "web": "rigid 40mm", "height_mm": 160}
    top = {"materials": {"alu": ALU, "rigid": rigid}, "profiles": {"wall": wall}}
    grillage = checked(along("l", "wall", -170, 170), top, b_mm=900, l_mm=600)
    bay = parts(grillage)["B1"]
    clamped = panel(laminate="alu 5mm", b_mm=bay.x_mm[1] - bay.x_mm[0], l_mm=600, pressure_kpa=25)
    stations = clamped.methods.fem.stations
    assert bay.stations.centre.deflection_mm == pytest.approx(
        stations.centre.deflection_mm, rel=0.02
    )
    assert bay.stations.centre.m_b == pytest.approx(stations.centre.m_b, rel=0.02)
    assert bay.stations.x_max.m_b == pytest.approx(stations.long_edge.m_b, rel=0.02)
    assert bay.compliance_factor == pytest.approx(clamped.compliance_factor, rel=0.02)


def test_turned_by_90_degrees_it_gives_the_same(crossed):
    keys, result = crossed
    (own,), (grillage,) = keys["grillages"], result.grillages
    # x becomes y, and y becomes −x.
    stiffeners = along("b", "hat", -60) + along("l", "hat", -100)
    other = own | {"b_mm": 1100, "l_mm": 800, "fibre_angle_deg": 90, "stiffeners": stiffeners}
    (turned,) = fem_bridge.check(keys | {"grillages": [other]}, jobs=1).grillages
    for key in ("bays", "spans"):
        for method in ("fem", "enhanced"):
            first, second = (
                sorted(part.methods[method].compliance_factor for part in each[key])
                for each in (grillage, turned)
            )
            assert second == pytest.approx(first, rel=2e-3)
    assert turned.buckling_factor == pytest.approx(grillage.buckling_factor, rel=0.01)
    assert turned.compliance_factor == pytest.approx(grillage.compliance_factor, rel=5e-3)
    assert turned.mass_kg == pytest.approx(grillage.mass_kg)


def test_every_ply_the_bond_and_buckling_are_checked_and_meet_the_schema(crossed, schema_faults):
    _, result = crossed
    assert schema_faults(result) == []
    (grillage,) = result.grillages
    checks = grillage.spans[0].methods.fem.checks
    bending = {(c.location.split(" in ")[0], c.ply) for c in checks if c.name == "bending stress"}
    counts = {"web": 4, "crown": 4, "cap": 2, "plating": 6}
    assert bending == {(part, n + 1) for part, count in counts.items() for n in range(count)}
    assert {"web shear", "bond shear", "bending across the wall"} <= {c.name for c in checks}
    assert any(limit.name == "buckling" for limit in grillage.spans[0].methods.fem.limits)
    assert grillage.converged
    assert grillage.equilibrium_error < 1e-6
    assert result.total_mass_kg == grillage.mass_kg
    assert "grillage-patterns" in {rule.key for rule in result.unconfirmed_rules}


def test_the_causes_multiply_to_the_ratio_and_name_the_supports(crossed):
    for part in parts(crossed[1].grillages[0]).values():
        causes = {each.cause: each.factor for each in part.comparison.causes}
        assert math.prod(causes.values()) == pytest.approx(part.comparison.ratio)
        assert "support_flexibility" in causes
        assert part.comparison.explanation.startswith("FEM gives")


def test_skipping_weak_patterns_changes_no_check(crossed, monkeypatch):
    case = prepared(crossed[0]).boat.grillages[0].case
    quick = GrillageAnalysis(case, strengths_of(case), STEPS[0])
    some = [[check.demand for check in each.checks] for each in quick.envelopes]
    monkeypatch.setattr(gauges, "_MAY_GOVERN", 0.0)
    del quick.envelopes
    for ours, envelope in zip(some, quick.envelopes, strict=True):
        for demand, check in zip(ours, envelope.checks, strict=True):
            assert demand == pytest.approx(
                check.demand, abs=0.02 * envelope.utilisation * check.capacity
            )
    assert quick.utilisations == pytest.approx(
        [
            max(d / c.capacity for d, c in zip(x, e.checks, strict=True))
            for x, e in zip(some, quick.envelopes, strict=True)
        ]
    )


def test_leaving_out_mirror_images_changes_no_margin(monkeypatch):
    stiffeners = along("l", "bar", -150, 150) + along("b", "tee", 0)
    keys = {"laminate": "alu 4mm", "b_mm": 900, "l_mm": 1300}
    quick = checked(stiffeners, **keys)
    monkeypatch.setattr("validation.grillage.mirrors._is_symmetric", lambda *_: False)
    whole = checked(stiffeners, **keys)
    assert quick.buckling_factor == pytest.approx(whole.buckling_factor, rel=0.02)
    for name, part in parts(whole).items():
        assert parts(quick)[name].compliance_factor == pytest.approx(
            part.compliance_factor, rel=0.02
        )


@pytest.mark.parametrize(
    ("stiffeners", "keys", "count"),
    [
        (along("l", "bar", -100, 100), {}, 4),
        (along("l", "bar", -100, 101), {}, 2),
        (along("l", "bar", -100) + along("l", "tee", 100), {}, 2),
        (along("l", "angle", 0), {}, 2),
        (along("l", "bar", -100) + along("l", "glued", 100), {}, 2),
        (None, {"edges": {"x_min": "pinned"}}, 2),
        (None, {"edges": {"x_min": "pinned", "y_max": "pinned"}}, 1),
        (None, {**PLACE, "forward": "b"}, 2),
        (None, {"loads": [{"kind": "in-plane", "n_bl_n_mm": 5}]}, 1),
        (along("l", "hat", 0), {"laminate": "8 x WR800", "fibre_angle_deg": 20}, 1),
    ],
)
def test_only_a_true_mirror_is_used(stiffeners, keys, count):
    top = {"craft": CRAFT, "profiles": PROFILES | {"angle": PROFILES["tee"] | {"shape": "angle"}}}
    top["profiles"]["glued"] = PROFILES["bar"] | {"bond_shear_mpa": 5}
    assert (
        len(mirrors_of(prepared(project(stiffeners, top, **keys)).boat.grillages[0].case)) == count
    )


def test_a_bay_loaded_alone_has_more_moment_at_its_centre():
    """In solids a bay loaded alone has 60 % more there, so the worst pattern is not the field."""
    grillage = checked(along("l", "bar", -150, 150), b_mm=900)
    assert [each.name for each in grillage.patterns[:2]] == ["the whole field", "bay A1 alone"]
    assert parts(grillage)["A1"].methods.fem.pattern == "bay A1 alone"


@pytest.mark.parametrize("keys", [{}, {"camber_b_mm": 12, "laminate": "alu 6mm"}])
def test_the_factor_is_a_margin_that_holds(keys):
    first = checked(**keys)
    assert first.verdict == "pass"
    assert checked(**keys, pressure_kpa=25 * 0.97 * first.compliance_factor).verdict == "pass"
    linear = min(part.methods.fem.compliance_factor for part in parts(first).values())
    assert checked(**keys, pressure_kpa=25 * 1.03 * linear).verdict == "fail"


def test_a_cambered_bay_between_strong_frames_needs_no_thrust_held():
    keys = {"laminate": "alu 6mm", "b_mm": 700, "l_mm": 900, "camber_b_mm": 60, "pressure_kpa": 30}
    grillage = checked(along("b", "deep", -150, 150), **keys)
    assert (grillage.verdict, grillage.thrust_held) == ("pass", False)
    assert grillage.bays[1].methods.fem.sliding.compliance_factor > 1


def test_nothing_is_known_to_hold_the_fields_own_edges():
    """As a panel, this is in review unless its thrust is held."""
    sizes = {"b_mm": 450, "l_mm": 700, "camber_b_mm": 25, "pressure_kpa": 60}
    grillage = checked([], **sizes)
    assert grillage.verdict == "review"
    assert "thrust_held" in grillage.reasons[0]
    assert grillage.bays[0].methods.fem.sliding.compliance_factor < 1
    assert checked([], **sizes, thrust_held=True).verdict == "pass"


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"b_mm": 500, "l_mm": 700, "camber_b_mm": 12, "pressure_kpa": 9}, 0.997),
        (
            {"b_mm": 600, "l_mm": 600, "camber_b_mm": 22, "camber_l_mm": 22, "pressure_kpa": 24},
            0.89,
        ),
    ],
)
def test_a_snap_is_found_no_later_than_the_panel_has_it(keys, factor):
    """The factors are those of the same panel, whose path is verified against published arches."""
    grillage = checked([], laminate="alu 3mm", thrust_held=True, **keys)
    assert (grillage.compression, grillage.governing.name) == ("followed", "snap-through")
    assert 0.6 * factor < grillage.compliance_factor < factor


def test_the_closed_form_cannot_pass_frames_on_a_girder_that_only_the_thrust_holds_up():
    """The 2008 closed form passes every part. With sliding edges the frames fail at 0.61."""
    sizes = {"frame": (6, 40), "girder": (20, 80)}
    bars = {
        n: {"shape": "flat-bar", "web": f"alu {t}mm", "height_mm": h} for n, (t, h) in sizes.items()
    }
    stiffeners = along("b", "frame", -450, 450) + along("l", "girder", 0)
    keys = {"laminate": "alu 8mm", "b_mm": 800, "l_mm": 2700, "camber_b_mm": 45, "pressure_kpa": 15}
    grillage = checked(stiffeners, {"profiles": bars, "edition": 2008}, **keys)
    assert grillage.verdict == "review"
    assert grillage.compliance_factor < 0.65


def test_the_closed_form_is_one_route_for_the_whole_field():
    case = prepared(project(camber_b_mm=40)).boat.grillages[0].case
    results = [
        MethodResult(checks=(Check("stress", "", 1.0, each, "MPa"),)) for each in (3, 2, 0.5)
    ]
    route = by_closed_form(case, results)
    assert (route.compliance_factor, route.governing.location) == (0.5, "in l+0/1")


def patch(force_n, x, y, **shape):
    return [{"kind": "patch", "force_n": force_n, "x_mm": x, "y_mm": y, **shape}]


def test_a_load_inside_a_crossing_is_read():
    """The crossing's plating, as a clamped panel of 150 mm, has a factor of 0.46."""
    wide = {
        "shape": "top-hat",
        "web": "8 x DB600",
        "height_mm": 150,
        "width_mm": 150,
        "tab_width_mm": 50,
    }
    keys = {"laminate": "6 x WR800", "b_mm": 600, "l_mm": 600, "pressure_kpa": 10}
    top = {"profiles": {"wide": wide}, "analysis": {"tolerance": 0.05}}
    stiffeners = along("l", "wide", 0) + along("b", "wide", 0)
    grillage = checked(stiffeners, top, **keys, loads=patch(6000, 0, 0, diameter_mm=40))
    assert grillage.compliance_factor == pytest.approx(0.46, rel=0.2)


def test_a_load_in_a_corner_is_read(no_advice):
    keys = {"laminate": SANDWICH, "b_mm": 600, "l_mm": 700, "pressure_kpa": 5}
    keys["loads"] = patch(2000, 272, 322, b_mm=50, l_mm=50)
    alone = fem_bridge.check(project([], {"grillages": None, "panels": [{"name": "P", **keys}]}))
    ours, theirs = (
        min(c.compliance_factor for c in each.methods.fem.checks if c.name == "core shear")
        for each in (checked([], **keys).bays[0], alone.panels[0])
    )
    assert ours == pytest.approx(theirs, rel=0.1)


def test_a_load_over_a_web_crushes_it():
    """CalculiX solids have 177 MPa at the web's foot, and 126 MPa at 19 mm above it."""
    tall = PROFILES["deep"] | {"height_mm": 180, "flange": "alu 10mm", "width_mm": 80}
    keys = {"laminate": "alu 15mm", "b_mm": 500, "l_mm": 600, "pressure_kpa": 5}
    loads = patch(60_000, 0, 0, b_mm=30, l_mm=30)
    grillage = checked(along("l", "tall", 0), {"profiles": {"tall": tall}}, **keys, loads=loads)
    assert (grillage.verdict, grillage.governing.name) == ("fail", "bearing stress")
    assert 126 < grillage.governing.demand < 190


def test_a_load_over_a_member_reaches_the_slice():
    loads = [{"kind": "patch", "pressure_kpa": 300, "b_mm": 220, "l_mm": 60, "y_mm": 55}]
    grillage = checked(along("l", "hat", 0), laminate=SANDWICH, pressure_kpa=1, loads=loads)
    # By statics, the core under the member takes at least the patch's own pressure.
    assert grillage.spans[0].joint.readings[2].demand > 0.3


def test_a_tank_is_loaded_full():
    keys = {"zone": "tank", "head_m": 3, "pressure_kpa": None, "l_mm": 1500, "upward": "l"}
    grillage = checked(along("b", "bar", -250, 250), fem=False, **keys)
    assert grillage.patterns[0].pressures_kpa == pytest.approx([35, 30, 25], abs=0.02)


def test_a_side_that_may_reach_below_the_waterline_says_so():
    keys = PLACE | {"zone": "side", "z_m": 0.3, "b_mm": 1200, "fem": False}
    grillage = checked(along("l", "tee", -200, 200), {"craft": CRAFT}, **keys)
    assert grillage.verdict == "review"
    assert "below the waterline" in grillage.reasons[0]
    assert (
        checked(along("l", "tee", -200, 200), {"craft": CRAFT}, upward="l", **keys).verdict
        == "pass"
    )


def test_the_closed_form_checks_the_plating_inside_a_wide_top_hat():
    wide = PROFILES["hat"] | {
        "web": "10 x DB600",
        "height_mm": 120,
        "width_mm": 120,
        "base_width_mm": 360,
    }
    keys = {"laminate": "4 x WR800", "l_mm": 600, "pressure_kpa": 40}
    top = {"profiles": {"wide": wide}, "panels": [{"name": "P", "b_mm": 360, **keys}]}
    result = fem_bridge.check(project(along("l", "wide", 0), top, b_mm=700, **keys), fem=False)
    assert result.grillages[0].compliance_factor == result.panels[0].compliance_factor < 1


def test_a_free_edge_beside_a_clamped_one_needs_review():
    grillage = checked(edges={"y_max": "free"}, pressure_kpa=2)
    assert [part.verdict for part in parts(grillage).values()] == ["review", "review", "pass"]


def test_a_turned_laminate_between_stiff_members_is_the_clamped_panel():
    keys = {"laminate": "10 x UD500", "fibre_angle_deg": 35, "l_mm": 600, "pressure_kpa": 10}
    wall = {"shape": "flat-bar", "web": "alu 40mm", "height_mm": 200, "bond_shear_mpa": 50}
    top = {"profiles": {"wall": wall}, "panels": [{"name": "P", "b_mm": 300, **keys}]}
    result = fem_bridge.check(project(along("l", "wall", -170, 170), top, b_mm=900, **keys))
    bay, alone = result.grillages[0].bays[1], result.panels[0]
    assert bay.methods.fem.compliance_factor == pytest.approx(alone.compliance_factor, rel=0.05)


@pytest.mark.parametrize("edition", [2019, 2008])
def test_buckling_under_the_design_load_is_never_a_pass(edition):
    load = {"kind": "in-plane", "n_l_n_mm": -150}
    keys = {"laminate": "alu 3mm", "pressure_kpa": 3, "loads": [load]}
    grillage = checked(None, {"edition": edition}, **keys)
    assert grillage.buckling_factor < 1
    assert grillage.buckling.kind == "plating between stiffeners"
    assert "pass" not in {part.verdict for part in parts(grillage).values()}


def test_a_sandwich_has_its_joint_sliced():
    grillage = checked(along("l", "hat", 0), laminate=SANDWICH, b_mm=1300, pressure_kpa=20)
    joint = grillage.spans[0].joint
    assert [each.name.split()[0] for each in joint.readings] == ["dry", "wet", "core"]
    assert joint.skin_stress_ratio > 1.1
    turned = checked(along("b", "hat", 0), laminate=SANDWICH, b_mm=800, l_mm=1300, pressure_kpa=20)
    ours, theirs = ([x.demand for x in each.readings] for each in (joint, turned.spans[0].joint))
    assert theirs == pytest.approx(ours, rel=1e-3)
    assert checked().spans[0].joint is None


def test_a_symmetry_edge_needs_review():
    grillage = checked(edges={"x_min": "symmetry"}, pressure_kpa=5)
    assert grillage.verdict == "review"
    assert grillage.reasons[0].startswith("A symmetry edge hides")


def test_a_solve_that_breaks_down_is_no_pass(monkeypatch):
    def broken(_):
        raise SolveError("no luck")

    monkeypatch.setattr("validation.grillage.assess.method5", broken)
    for edition in (2019, 2008):
        grillage = checked(None, {"edition": edition})
        assert (grillage.verdict, grillage.dofs) == ("review", None)
        assert "no luck" in grillage.reasons[0]


def test_the_closed_form_has_the_rule_for_crossing_members():
    """The class guidance: twice as deep supports; else 60 % of the short way, 150 % of a bay."""
    sizes = {"b_mm": 1500, "l_mm": 2100, "fem": False, "pressure_kpa": 5}
    equal = checked(along("l", "tee", -250, 250) + along("b", "tee", -350, 350), **sizes)
    spans = {span.stiffener: (span.span_mm, span.spacing_mm) for span in equal.spans}
    assert spans["l+250"] == (1.5 * 700, 500)
    assert spans["b+350"] == (0.6 * 1500, 700)
    assert equal.verdict == "review"
    assert "similar depth" in equal.reasons[0]
    held = checked(along("l", "tee", -250, 250) + along("b", "deep", -350, 350), **sizes)
    assert {span.stiffener[0]: span.span_mm for span in held.spans} == {"l": 700, "b": 1500}
    assert held.verdict == "pass"


def test_the_closed_form_is_that_of_a_typed_panel_and_stiffener():
    typed = {
        "craft": CRAFT,
        "panels": [{"name": "P", "laminate": "alu 5mm", "b_mm": 297, "l_mm": 800, **PLACE}],
        "stiffeners": [
            {"name": "S", "profile": "bar", "plating": "alu 5mm", "along": "l", **PLACE}
            | {"span_mm": 800, "spacing_mm": 300}
        ],
    }
    result = fem_bridge.check(project(None, typed, **PLACE), fem=False)
    (grillage,) = result.grillages
    bay, span = grillage.bays[0], grillage.spans[0]
    assert bay.pressure_kpa == pytest.approx(result.panels[0].pressure_kpa)
    assert bay.methods.enhanced == result.panels[0].methods.enhanced
    assert span.pressure_kpa == pytest.approx(result.stiffeners[0].pressure_kpa)
    assert set(map(repr, span.methods.enhanced.checks)) < set(
        map(repr, result.stiffeners[0].checks)
    )
    assert any(text.startswith("Buckling, and how") for text in result.unchecked)


def test_each_pattern_has_the_pressure_of_its_own_area():
    stiffeners = along("l", "tee", 0) + along("b", "tee", 0)
    grillage = checked(stiffeners, {"craft": CRAFT}, **PLACE, b_mm=900, l_mm=1600, fem=False)
    patterns = {each.name: each.pressures_kpa for each in grillage.patterns}
    own, (field, *_) = grillage.bays[0].pressure_kpa, patterns["the whole field"]
    assert patterns["bay A1 alone"] == (own, 0, 0, 0)
    assert patterns["bay A1 on the field"] == (own, field, field, field)
    first, _, second, _ = patterns["span l+0/1"]
    assert own > first == second > max(patterns["member b+0"]) > field
    assert patterns["span l+0/1"][1::2] == (0, 0)
    tank = checked(zone="tank", head_m=2.5, pressure_kpa=None, fem=False)
    assert min(min(each.pressures_kpa) for each in tank.patterns) == -25


def test_each_part_has_its_own_place_or_must_pass_at_the_worst():
    keys = {**PLACE, "l_mm": 2400, "fem": False}
    stiffeners, top = along("b", "deep", -400, 400), {"craft": CRAFT}
    placed, unplaced = (
        checked(stiffeners, top, forward="l", **keys),
        checked(stiffeners, top, **keys),
    )
    aft, _, forward = (bay.pressure_kpa for bay in placed.bays)
    assert aft < unplaced.bays[0].pressure_kpa < forward
    for bay in (unplaced.bays[0], unplaced.bays[2]):
        assert bay.compliance_factor == pytest.approx(placed.bays[2].compliance_factor)


def test_a_stiffener_takes_from_its_profile_what_it_leaves_out():
    beam = {
        "name": "S",
        "plating": "alu 5mm",
        "span_mm": 800,
        "spacing_mm": 300,
        "pressure_kpa": 20,
    }
    named, typed = (
        beam | {"profile": "Tee", "height_mm": 90},
        beam | PROFILES["tee"] | {"height_mm": 90},
    )
    first, second = (
        fem_bridge.check(project(None, {"stiffeners": [each]}), fem=False).stiffeners[0]
        for each in (named, typed)
    )
    assert first == second
    assert 'the profile "tea" is not defined' in faults(
        None, {"stiffeners": [beam | {"profile": "tea"}]}
    )


@pytest.mark.parametrize(
    ("stiffeners", "keys", "cause"),
    [
        (along("l", "tee", 0, 30), {}, '"l+0" and "l+30" overlap'),
        (
            along("l", "hat", 0, 140),
            {"laminate": "8 x WR800"},
            "overlap, with their flanges and tabs",
        ),
        (along("l", "bar", 0, 10), {}, "all but touch"),
        (along("l", "bar", 350), {}, "lies outside the field"),
        (along("b", "tee", 390), {}, "reaches over the field's edge"),
        (None, {"edges": "free"}, "mechanism"),
        (None, {"edges": ["simple", "free", "free", "free"]}, "mechanism"),
        (along("l", "bra", 0), {}, 'the profile "bra" is not defined'),
        (along("l", "bar", 0) * 2, {}, "is used twice"),
        (None, {"pressure_kpa": 0}, "carries no load"),
        (None, {"camber_b_mm": 200}, "of its chord"),
        (None, {"laminate": "8 x WR800"}, "bond_shear_mpa"),
        (
            None,
            {"loads": [{"kind": "patch", "diameter_mm": 90, "x_mm": 290, "force_n": 900}]},
            "not wholly",
        ),
        (along("l", "deep", 0), {"l_mm": 200}, "at least twice its height"),
        (None, {"zone": "side", "bottom_share": 0.5}, "a grillage each"),
        (None, {"holes": []}, "unknown key"),
    ],
)
def test_bad_input_is_refused_with_its_cause(stiffeners, keys, cause):
    assert cause in faults(stiffeners, **keys)


@pytest.mark.parametrize(("count", "cause"), [(12, "169 bays"), (8, "elements, and the limit is")])
def test_a_model_past_the_limit_is_refused_before_it_is_meshed(
    count, cause, monkeypatch, run, saved
):
    monkeypatch.setattr("meshing.mesher.grillage.grid_mesh", None)
    places = [400 * n - 200 * (count - 1) for n in range(count)]
    stiffeners = along("l", "tee", *places) + along("b", "deep", *places)
    outcome = run(
        "check", saved(project(stiffeners, b_mm=400 * count + 400, l_mm=400 * count + 400))
    )
    assert outcome.exit_code == 2
    assert cause in outcome.output


def test_a_faulty_profile_is_told_once():
    profiles = {"bar": PROFILES["bar"] | {"web": "alum 6mm"}}
    assert faults(along("l", "bar", -100, 100), {"profiles": profiles}).count("alum") == 1


def test_the_mass_is_that_of_plating_and_stiffeners():
    """By hand: 2,700 kg/m³, a plate of 600 × 800 × 5 and a bar of 60 × 6 × 800."""
    grillage = checked(fem=False)
    volume = 600 * 800 * 5 + 60 * 6 * 800
    assert grillage.mass_kg == pytest.approx(2700e-9 * volume, rel=0.02)
