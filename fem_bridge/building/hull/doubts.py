"""When a panel's model is too unlike the hull to pass it.

A shell's stress follows its rise over its thickness, so errors of shape are held against that.
"""

import math
from collections.abc import Iterator

from meshing.hull.creases import FOLD_MARGIN
from meshing.hull.panelling import HullPanel
from meshing.hull.plates import FittedPlate

_RMS_MISFIT = 0.05
_LARGEST_MISFIT = 0.3
_FACET_SAG = 0.5
_RIM_MISFIT = 0.025
"""Of the panel's width."""


def fit_warnings(plate: FittedPlate, thickness_mm: float) -> Iterator[str]:
    if plate.misfit.rim > _LARGEST_MISFIT * thickness_mm:
        yield (
            "It ends on a tight round, which is modelled as a sharp corner: that moves its edge "
            f"by up to {plate.misfit.rim:.1f} mm."
        )
    if plate.shape.holes and not plate.has_island:
        yield "Its openings are taken as closed by hatches."


def corner_doubts(panel: HullPanel, hard_corner: float) -> Iterator[str]:
    if panel.least_fold < hard_corner - FOLD_MARGIN:
        degrees = math.floor(math.degrees(panel.least_fold))
        trust = f" If it is stiff enough, set hard_corner_deg = {degrees}." * (degrees >= 5)
        yield (
            f"A corner that bounds it may not support it: over a third of its length the plating "
            f"turns by less than {degrees + 1}° there, as at a fading chine or keel, a step or a "
            "spray rail. Put a stringer on that line, or take the step or rail off the surface."
            f"{trust}"
        )


def fit_doubts(plate: FittedPlate, thickness_mm: float) -> Iterator[str]:
    misfit = plate.misfit
    is_off = (
        misfit.rms > _RMS_MISFIT * thickness_mm or misfit.largest > _LARGEST_MISFIT * thickness_mm
    )
    if is_off or misfit.rim > _RIM_MISFIT * plate.measures.short.girth:
        largest = max(misfit.largest, misfit.rim)
        finer = ", or export a finer mesh" if plate.facet_sag else ""
        yield (
            f"Its smooth surface misses the hull by up to {largest:.2f} mm "
            f"({misfit.rms:.2f} mm rms), too much for plating {thickness_mm:.3g} mm thick. If a "
            f"knuckle or a tight turn runs through it, put a stringer there or lower "
            f"hard_corner_deg{finer}."
        )
    if plate.facet_sag > _FACET_SAG * thickness_mm:
        yield (
            f"Its facets are too coarse to show its camber: they stand {plate.facet_sag:.1f} mm "
            "off the smooth surface. Export a finer mesh, or the surfaces."
        )
    if plate.has_island:
        yield (
            "Other plating stands inside it, and is modelled as an opening with a hatch. "
            "Put frames or stringers round that."
        )
