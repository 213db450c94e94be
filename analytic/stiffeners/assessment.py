"""Every check of one stiffener, with its working."""

from dataclasses import dataclass, replace

from analytic.basis import DesignBasis
from analytic.checks import Check, MethodResult
from analytic.errors import require_positive
from analytic.laminates.design_stresses import material_factor
from analytic.materials import Frp
from analytic.rules import ordered, tracing, use_all
from analytic.stiffeners import bond, forces, strength, tripping
from analytic.stiffeners.design_stresses import assessment_factor
from analytic.stiffeners.drawing import Outline, outlines
from analytic.stiffeners.leaning import Leaning, plating_warning
from analytic.stiffeners.profile import Stiffener
from analytic.stiffeners.proportions import slenderness_checks
from analytic.stiffeners.section import CrossSection, cross_section

_DIRECTIONS = {"b": 0.0, "l": 90.0}
_PLATING_RATIO = "plating_moment_ratio"


@dataclass(frozen=True, kw_only=True)
class StiffenerResult(MethodResult):
    """A check's `ply` counts within the part that its `location` names."""

    mass_kg_m: float
    outlines: tuple[tuple[str, Outline], ...]


def check_stiffener(
    stiffener: Stiffener, basis: DesignBasis, pressure_kpa: float
) -> StiffenerResult:
    require_positive(pressure_kpa=pressure_kpa)
    axes = [stiffener.along] if stiffener.along else list(_DIRECTIONS)
    results = [_along(axis, stiffener, basis, pressure_kpa) for axis in axes]
    # A check that the plating has no part in may govern both, so the next one decides.
    worse = min(results, key=lambda result: sorted(c.compliance_factor for c in result.checks))
    # The axis that is better in every check may still be the one that is in doubt.
    doubted = min(
        (worse, *results),
        key=lambda result: sorted(limit.check.compliance_factor for limit in result.reservations),
    )
    warnings = tuple(dict.fromkeys((*doubted.warnings, *worse.warnings)))
    if _PLATING_RATIO in worse.working:
        ratio = max(float(result.working[_PLATING_RATIO]) for result in results)
        worse = replace(worse, working={**worse.working, _PLATING_RATIO: ratio})
        warnings += tuple(plating_warning(ratio))
    return replace(worse, reservations=doubted.reservations, warnings=warnings)


def _along(
    axis: str, stiffener: Stiffener, basis: DesignBasis, pressure_kpa: float
) -> StiffenerResult:
    edition, profile, plating = basis.edition, stiffener.profile, stiffener.plating
    laminates = (*profile.laminates, *([plating] if plating else []))
    warnings = [warning for laminate in laminates for warning in laminate.warnings]
    for key, value in (("k_cs", stiffener.k_cs), ("bond_shear_mpa", stiffener.bond_shear_mpa)):
        if value is not None:
            warnings.append(f"{key} = {value:g} is given for this stiffener.")
    with tracing() as used:
        use_all(entry for laminate in laminates for entry in laminate.rules)
        section = cross_section(stiffener, basis, _DIRECTIONS[axis])
        k_cs = forces.curvature_factor(stiffener, edition)
        k_sa = forces.shear_area_factor(stiffener, edition)
        moment = forces.design_moment(stiffener, pressure_kpa, k_cs, edition)
        force = forces.design_shear(stiffener, pressure_kpa, edition)
        moments = forces.moments(stiffener, moment, k_cs)
        web_clause = forces.WEB_AREA.of(edition).reference
        bending = list(strength.bending_checks(section, moments))
        web = list(strength.web_shear_checks(section, force * k_sa / 5, web_clause))
        checks = [*bending, *web, *strength.layer_shear_checks(section, force)]
        working: dict[str, float | str] = {
            **_factors(section, basis),
            "k_CS": k_cs,
            "k_SA": k_sa,
            "M_d_n_m": moment / 1e3,
            "F_d_n": force,
            **_properties(section, bending, web),
        }
        reservations = []
        if plating:
            width = bond.bond_width(stiffener, edition)
            joint = bond.bond_check(stiffener, section, force, width)
            checks += [*strength.wrinkling_checks(section, plating, moments, edition), joint]
            reservations += bond.rolling_limits(stiffener, section, joint)
            warnings += bond.bond_warnings(stiffener, section, joint, width)
            working |= {
                "along": axis,
                "attached_width_mm": section.blocks[0].width,
                "bond_width_mm": width,
                "bond_flow_n_mm": bond.bond_flow(section, force),
            }
            if profile.shape == "angle":
                leaning = Leaning(stiffener, section, plating, across=int(axis == "b"))
                reservations.append(leaning.limit(moments))
                working[_PLATING_RATIO] = leaning.plating_moment_ratio
        elif profile.shape == "top-hat":
            warnings.append(tripping.OPEN_HAT)
        else:
            factor = tripping.tripping_factor(stiffener, section, pressure_kpa)
            working["tripping_factor"] = factor
            reservations.append(tripping.tripping_limit(factor))
        if edition == 2008 and profile.is_frp:
            least = forces.least_stiffness(stiffener, pressure_kpa, k_cs)
            clause = forces.STIFFNESS.reference
            checks.append(Check("stiffness", clause, least, section.bending_stiffness, "N·mm²"))
        checks += slenderness_checks(profile, edition)
    return StiffenerResult(
        checks=tuple(checks),
        working=working,
        warnings=tuple(dict.fromkeys(warnings)),
        rules=ordered(used),
        reservations=tuple(reservations),
        mass_kg_m=section.mass_kg_m,
        outlines=outlines(stiffener, section),
    )


def _factors(section: CrossSection, basis: DesignBasis) -> dict[str, float]:
    if basis.edition == 2008:
        return {}
    materials = [block.ply.ply.material for block in section.blocks]
    building = [material_factor(each, basis, 1.0) for each in materials if isinstance(each, Frp)]
    k_am = {"k_AM": min(assessment_factor(material, basis) for material in materials)}
    return {"k_BB": min(building), **k_am} if building else k_am


def _properties(section: CrossSection, bending: list[Check], web: list[Check]) -> dict[str, float]:
    """I and the section modulus are in terms of the topmost ply's modulus."""
    topmost, axis = section.blocks[-1], section.neutral_axis
    inertia = section.bending_stiffness / topmost.ply.modulus
    reach = max(abs(section.lever(*at)) for block in section.blocks for at in block.corners)
    modulus = inertia / reach / 1e3
    area = sum(block.area for block in section.part("web")) / 1e2
    return {
        "neutral_axis_mm": axis,
        "EI_n_mm2": section.bending_stiffness,
        "E_reference_mpa": topmost.ply.modulus,
        "I_cm4": inertia / 1e4,
        "section_modulus_cm3": modulus,
        "required_section_modulus_cm3": modulus / min(c.compliance_factor for c in bending),
        "web_area_cm2": area,
        "required_web_area_cm2": area / min(c.compliance_factor for c in web),
    }
