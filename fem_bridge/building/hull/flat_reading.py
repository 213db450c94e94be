"""Which panels are judged as flat, since the shape that was fitted to them cannot be trusted.

A shell's stress follows its rise over its thickness, so errors of shape are held against that.
"""

from dataclasses import replace

from meshing.hull.panelling import HullPanel, attempt
from meshing.hull.plates import FittedPlate
from meshing.hull.unrolling import unrolled

_RMS_MISFIT = 0.05
LARGEST_MISFIT = 0.3
_FACET_SAG = 0.5
_RIM_MISFIT = 0.025
"""Of the panel's width."""
_KINKED = 2.0
"""The width over the least radius, beyond twice the curvature that its camber shows."""


def on_the_safe_side(panel: HullPanel, thickness_mm: float) -> tuple[HullPanel, str]:
    """The panel to judge and, if that has been laid flat, the sentence that says why."""
    if not (why := _why_flat(panel, thickness_mm)):
        return panel, ""
    plate, problem = attempt(unrolled, panel.plating)
    told = f"It is judged as laid flat, with no credit for its camber, since {why}."
    return replace(panel, plate=plate, problem=problem), told if plate else ""


def _why_flat(panel: HullPanel, thickness_mm: float) -> str:
    plate = panel.plate
    if panel.is_carried_over and (not plate or _misses(plate, thickness_mm) or _is_kinked(plate)):
        return (
            "it runs on over a step, a rail, a chine flat or a fading corner, which does not "
            "support it. If a stiffener stands there, add it"
        )
    if not plate:
        return panel.problem
    if panel.has_knuckle and _is_kinked(plate):
        return "a knuckle runs through it. If a stiffener stands there, add it"
    return poor_fit(plate, thickness_mm)


def poor_fit(plate: FittedPlate, thickness_mm: float) -> str:
    """What is wrong with its smooth surface, with the cure; empty if nothing is."""
    if plate.facet_sag > _FACET_SAG * thickness_mm:
        return (
            f"its facets are too coarse to show its camber: they stand {plate.facet_sag:.1f} mm "
            "off the smooth surface. Export a finer mesh, or the surfaces"
        )
    if _misses(plate, thickness_mm):
        misfit, finer = plate.misfit, ", or export a finer mesh" if plate.facet_sag else ""
        return (
            f"its smooth surface misses the hull by up to {max(misfit.largest, misfit.rim):.2f} mm "
            f"({misfit.rms:.2f} mm rms), too much for plating {thickness_mm:.3g} mm thick. If a "
            f"stiffener stands on a knuckle or a tight turn in it, add that{finer}"
        )
    return ""


def _misses(plate: FittedPlate, thickness_mm: float) -> bool:
    misfit = plate.misfit
    return (
        misfit.rms > _RMS_MISFIT * thickness_mm
        or misfit.largest > LARGEST_MISFIT * thickness_mm
        or misfit.rim > _RIM_MISFIT * plate.measures.short.girth
    )


def _is_kinked(plate: FittedPlate) -> bool:
    """The smooth surface follows a fold by a tight round that the hull does not have."""
    sides = plate.measures.short, plate.measures.long
    fair = max(8 * abs(side.camber) / side.girth**2 for side in sides)
    return (plate.shape.surface.curvature - 2 * fair) * sides[0].girth > _KINKED
