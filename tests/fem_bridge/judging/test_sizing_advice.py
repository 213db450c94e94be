"""The advice is taken: a panel of the advised size passes, and one a step beyond it does not."""

import pytest

import fem_bridge


def checked(project, **options):
    return fem_bridge.check(project, **options).panels[0]


@pytest.mark.parametrize(("thickness", "why"), [(3, "shortfall"), (12, "surplus")])
def test_the_advised_thickness_and_span_just_pass(plate, sailing_craft, thickness, why):
    def panel(mm=thickness, b_mm=500):
        keys = {"zone": "bottom", "x_m": 7, "pressure_kpa": None, "b_mm": b_mm, "l_mm": 2500}
        return checked(plate(laminate=f"alu {mm}mm", **keys) | {"craft": sailing_craft}, fem=False)

    sizing = panel().sizing
    least, span = sizing.thickness.required_mm, sizing.span.required_mm
    assert sizing.why == why
    assert [panel(mm=least).verdict, panel(mm=least - 0.05).verdict] == ["pass", "fail"]
    assert [panel(b_mm=span).verdict, panel(b_mm=span + 5).verdict] == ["pass", "fail"]


def test_a_well_sized_panel_gets_none(plate):
    assert checked(plate(), fem=False).sizing is None


def test_where_fem_is_stricter_the_advice_follows_it(plate):
    def panel(mm):
        keys = {"edges": "simple", "l_mm": 400, "holes": [{"diameter_mm": 200}]}
        return checked(plate(laminate=f"alu {mm}mm", pressure_kpa=48, **keys))

    failing = panel(5)
    assert failing.methods.fem.compliance_factor < 1 < failing.methods.enhanced.compliance_factor
    size = failing.sizing.thickness
    mended = panel(size.required_mm)
    assert mended.verdict == "pass"
    assert mended.compliance_factor == pytest.approx(size.compliance_factor)
    assert size.compliance_factor < 1.1
    assert (failing.sizing.span.required_mm, failing.sizing.span.governed_by) == (None, "not tried")


def test_a_saving_is_never_advised_that_would_buckle(plate):
    # By the closed form alone 4 mm would do, but a clamped strip buckles at 4·π²·D/b² = 103 N/mm.
    def project(mm=6, b_mm=400):
        keys = {"b_mm": b_mm, "l_mm": 1200, "loads": [{"kind": "in-plane", "n_b_n_mm": -80}]}
        return plate(laminate=f"alu {mm}mm", pressure_kpa=10, **keys)

    sizing = checked(project()).sizing
    assert sizing.why == "surplus"
    assert 4 * (2 * 80 / 103) ** (1 / 3) < sizing.thickness.required_mm < 6
    assert checked(project(mm=sizing.thickness.required_mm)).verdict == "pass"
    assert checked(project(b_mm=sizing.span.required_mm)).verdict == "pass"


def test_the_sizes_for_an_arch_that_snaps_pass_when_its_path_is_followed(plate):
    def arch(mm=4, b_mm=600):
        keys = {"b_mm": b_mm, "l_mm": 1800, "camber_b_mm": 8.5 * (b_mm / 600) ** 2}
        return checked(plate(laminate=f"alu {mm}mm", pressure_kpa=9.5, **keys))

    failing = arch()
    assert failing.governing.name == "snap-through"
    assert "only bounded" in failing.sizing.summary
    assert arch(mm=failing.sizing.thickness.required_mm).verdict == "pass"
    assert arch(b_mm=failing.sizing.span.required_mm).verdict == "pass"


def test_advice_says_when_a_doubt_would_remain(plate):
    sizing = checked(plate(laminate="alu 3mm", edges="simple"), fem=False).sizing
    assert "still need review" in sizing.summary


def test_a_closed_form_that_is_stricter_than_the_verdict_does_not_set_the_size(plate):
    keys = {"b_mm": 1000, "l_mm": 2000, "camber_b_mm": 100, "thrust_held": True}
    panel = checked(plate(laminate="LT600 + PVC2-60 15mm + LT600", **keys))
    assert panel.methods.enhanced.compliance_factor < panel.compliance_factor < 1
    size = panel.sizing.thickness
    # The enhanced method alone asks for over 40 mm.
    assert size.governed_by == "snap-through"
    assert size.compliance_factor >= 1
    assert size.required_mm < 20


def test_a_near_miss_by_snapping_is_advised_a_little_more(plate):
    def arch(mm=6, b_mm=600):
        keys = {"b_mm": b_mm, "l_mm": 1500, "camber_b_mm": 12 * (b_mm / 600) ** 2}
        return checked(plate(laminate=f"alu {mm}mm", pressure_kpa=20, thrust_held=True, **keys))

    failing = arch()
    assert failing.governing.name == "snap-through"
    assert 0.8 < failing.compliance_factor < 1
    thickness, span = failing.sizing.thickness.required_mm, failing.sizing.span.required_mm
    assert thickness < 1.25 * 6
    assert arch(mm=thickness).verdict == arch(b_mm=span).verdict == "pass"


def test_an_advised_span_that_looks_like_a_slip_says_how_to_type_it(plate):
    def project(b_mm):
        return plate(laminate="alu 1mm", b_mm=b_mm, l_mm=400, pressure_kpa=60)

    sizing = checked(project(400), fem=False).sizing
    typed = f"{sizing.span.required_mm:g} mm"
    assert f'type it with its unit: "{typed}"' in sizing.summary
    assert checked(project(typed), fem=False).verdict == "pass"
