"""Bulkheads: the structural ones of Table A.13, and those that hold back water."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from analytic.basis import DesignBasis
from analytic.checks import Check, MethodResult
from analytic.craft import Craft
from analytic.errors import require_positive, require_within
from analytic.laminates import Laminate, Ply, design_laminate
from analytic.laminates.stack import angle_to, beams
from analytic.laminates.wrinkling import SKIN_NAMES, wrinkling_stress
from analytic.materials import Bulker, Frp, Metal, Wood
from analytic.plating import PlatingCase, enhanced, minima
from analytic.pressures import Location
from analytic.rules import STANDARD_2019, derived, ordered, shared, tracing, use_all
from analytic.slips import depth_slips, told

DEPTHS_M = (0.1, 10.0)
WITHOUT_ROW = "Table A.13 has no thickness for this material: it is checked as watertight."

_TABLE = shared(
    "structural-bulkhead",
    "structural bulkheads",
    "Plywood of 7 D_b, or a sandwich as strong and as stiff",
    ("Table A.13", STANDARD_2019),
)
_SKINS = derived(
    "bulkhead-skins",
    "sandwich bulkhead skins",
    "Each skin as if both were like it, in its weaker direction, up to its first ply's failure",
    "The table has identical skins of one material",
)
_NO_ROW = derived(
    "bulkhead-without-row",
    "single-skin FRP and timber bulkheads",
    "Calculated as watertight, as a metal one is",
    "The table has rows for plywood and for sandwich only",
)


def _require_depth(depth_m: float) -> None:
    require_within("depth_m", depth_m, *DEPTHS_M, "Give the bulkhead's depth in metres.")


def _plywood_mm(plies: Sequence[Ply]) -> float:
    """The plywood's own thickness, where it is the greater part; a sheathing is not counted."""
    plywood = sum(
        ply.thickness_mm
        for ply in plies
        if isinstance(ply.material, Wood) and ply.material.form == "plywood"
    )
    return plywood if 2 * plywood >= sum(ply.thickness_mm for ply in plies) else 0.0


def has_table_row(laminate: Laminate) -> bool:
    skins = [[laminate.plies[index] for index in skin] for skin in laminate.skins]
    if not skins:
        return bool(_plywood_mm(laminate.plies))
    return all(
        _plywood_mm(skin) or all(isinstance(ply.material, Frp | Bulker) for ply in skin)
        for skin in skins
    )


def structural_bulkhead(
    laminate: Laminate, basis: DesignBasis, depth_m: float, craft: Craft | None = None
) -> MethodResult:
    """Table A.13. `depth_m` is D_b, from the bottom of the canoe body to the deck edge.

    A core's least shear stress follows from the craft's length, so it is checked only with one.
    """
    _require_depth(depth_m)
    warnings, doubts = told(depth_slips(depth_m, craft))
    remarked = MethodResult(warnings=warnings, doubts=doubts)
    with tracing() as used:
        clause = _TABLE.use(basis.edition).reference
        if not has_table_row(laminate):
            if not all(isinstance(ply.material, Metal) for ply in laminate.plies):
                _NO_ROW.use()
            return replace(remarked, applicable=False, reason=WITHOUT_ROW, rules=ordered(used))
        use_all(laminate.rules)
        solid = 7.0 * depth_m
        working = {"D_b_m": depth_m, "t_b_mm": solid}
        if laminate.is_sandwich:
            checks = [
                *_skin_checks(laminate, basis, solid, clause, working),
                *_core_checks(laminate, basis, craft),
            ]
        else:
            checks = [Check("plywood thickness", clause, solid, _plywood_mm(laminate.plies), "mm")]
    return replace(remarked, checks=tuple(checks), working=working, rules=ordered(used))


def _skin_checks(
    laminate: Laminate, basis: DesignBasis, solid: float, clause: str, working: dict[str, float]
) -> Iterator[Check]:
    _SKINS.use()
    core = laminate.core_thickness
    for name, skin in zip(SKIN_NAMES, laminate.skins, strict=True):
        plies = [laminate.plies[index] for index in skin]
        strength, stiffness, thickness = solid**2 / 6, solid**3 / 12, _plywood_mm(plies)
        if not thickness:
            thickness = sum(ply.thickness_mm for ply in plies)
            stress, modulus = _frp_skin(laminate, skin, basis)
            label = name.replace(" ", "_")
            working |= {f"sigma_d_{label}_mpa": stress, f"E_{label}_mpa": modulus}
            strength *= 25 / stress
            # 2019 prints t_b³/6 for FRP skins, where 2008 has t_b³/12.
            stiffness *= 4000 / modulus * (2 if basis.edition == 2019 else 1)
        yield Check("sandwich strength", clause, strength, thickness * core, "mm²", None, name)
        provided = thickness * core**2 / 2
        yield Check("sandwich stiffness", clause, stiffness, provided, "mm³", None, name)


def _frp_skin(laminate: Laminate, skin: range, basis: DesignBasis) -> tuple[float, float]:
    """σ_d and E_io, each the lower of the two directions."""
    design = design_laminate(laminate, basis, "simplified")
    use_all(design.rules)
    thickness = sum(laminate.plies[index].thickness_mm for index in skin)
    stresses, moduli = [], []
    for axis, beam in enumerate(beams(laminate)):
        modulus = sum(beam.moduli[i] * laminate.plies[i].thickness_mm for i in skin) / thickness
        strain = min(
            layer.lamina.strength(angle, sense) / layer.lamina.modulus(angle)
            for index in skin
            for layer in design.plies[index].stack_layers
            for angle in [angle_to(axis, laminate.plies[index], layer)]
            for sense in ("tension", "compression")
        )
        wrinkling = float(wrinkling_stress(laminate, [design.plies[i] for i in skin], modulus))
        stresses.append(min(strain * modulus, wrinkling))
        moduli.append(modulus)
    return min(stresses), min(moduli)


def _core_checks(laminate: Laminate, basis: DesignBasis, craft: Craft | None) -> list[Check]:
    """The note under the table asks for the least core of a bottom, whatever the panel's size."""
    with tracing(detached=True):
        found = minima(PlatingCase(laminate, basis, 1.0, 1.0, 0.0, zone="bottom", craft=craft))
    of_core = [least for least in found if (least.check.ply or 0) - 1 in laminate.core_plies]
    use_all(entry for least in of_core for entry in least.rules)
    return [least.check for least in of_core]


def lowest_panel(bulkhead: Location, depth_m: float, b_mm: float, l_mm: float) -> Location:
    """The place of a panel at the bulkhead's foot. Lying on its long side, it has the most head."""
    _require_depth(depth_m)
    require_positive(b_mm=b_mm, l_mm=l_mm)
    height_mm = min(b_mm, l_mm, 1000 * depth_m)
    return replace(bulkhead, z_m=height_mm / 2000, top_m=depth_m, depth_mm=height_mm, typed=False)


def watertight_bulkhead(case: PlatingCase) -> MethodResult:
    """One panel by the enhanced method, with the water on whichever side is worse."""
    require_positive(pressure_kpa=case.pressure_kpa)
    plies = case.laminate.plies
    first, last = enhanced(case), enhanced(replace(case, laminate=Laminate(plies[::-1])))
    worse, side = first, "first"
    # Rounding alone must not turn a symmetric laminate over.
    if (last.compliance_factor or 0.0) < (first.compliance_factor or 0.0) * (1 - 1e-9):
        renumbered = (replace(c, ply=c.ply and len(plies) + 1 - c.ply) for c in last.checks)
        worse, side = replace(last, checks=tuple(renumbered)), "last"
    binding = [least for least in minima(case) if least.binding]
    return replace(
        worse,
        checks=(*worse.checks, *(least.check for least in binding)),
        working={**worse.working, "wet_face": f"the {side} ply"},
        rules=ordered((*worse.rules, *(entry for least in binding for entry in least.rules))),
    )
