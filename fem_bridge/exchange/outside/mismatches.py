"""What must be said when a user's surface is unlike the project's panel."""

from collections.abc import Iterator

import numpy as np

from analytic.plating import PlatingCase
from fem_bridge.exchange.outside.alignment import Alignment
from fem_bridge.exchange.outside.locating import fits_better_turned
from meshing.model.loads import LineLoad, Patch
from validation.case import PanelCase

_SAME_SIZE = 0.05
"""The share by which a side may differ from the typed one without remark."""
ORIGIN_CURE = (
    "Give the surface's point at the panel's origin (--origin), or type the outline that the "
    "surface has"
)
_AXES_CURE = "Check the direction of 0° (--x-axis) and which way is inboard (--inboard)"


def positioned(case: PanelCase) -> list[str]:
    """The kinds of thing that the project puts in a place on the panel."""
    kinds = {
        "patch loads": case.model.loads_of(Patch),
        "line loads": case.model.loads_of(LineLoad),
        "holes": case.shape.holes,
        "regions": case.shape.regions,
    }
    return [name for name, things in kinds.items() if things]


def mismatch_doubts(
    typed: PanelCase, measured: PlatingCase, alignment: Alignment, is_placed: bool
) -> Iterator[str]:
    """`is_placed` is true if it is known where the panel's origin lies on the surface."""
    if not is_placed and (things := positioned(typed)):
        yield (
            f"The surface's outline is not the project's, so the project's {' and '.join(things)} "
            f"were placed by the centres of the two, and may belong elsewhere. {ORIGIN_CURE}."
        )
    ring = alignment.pose.ring(alignment.loops[0])
    if _has_direction(typed) and fits_better_turned(ring, typed.shape.outline):
        yield (
            "The surface is more like the project's panel when it is turned or turned over, so "
            f"its fibres, loads and supports may lie the wrong way. {_AXES_CURE}."
        )
    if alignment.is_curved_otherwise:
        yield (
            "The surface is curved to the other side than the project's panel, or along its other "
            f"axis. {_AXES_CURE}, or correct the panel's camber."
        )
    if alignment.unmeshed_holes and alignment.untyped_holes:
        yield (
            "The surface and the project each have a hole where the other has none, so the "
            f"project's positions may not hold on it. {_AXES_CURE}, or give both the same holes."
        )
    is_flatter = _rise(measured) < (1 - _SAME_SIZE) * _rise(typed.plating)
    if is_flatter and typed.plating.k_c is not None:
        yield (
            "The surface is flatter than the project's panel, so the panel's k_c may be too low "
            "for it. Remove k_c, or type the camber that the surface has."
        )


def mismatch_warnings(
    typed: PanelCase, measured: PlatingCase, alignment: Alignment
) -> Iterator[str]:
    ours, theirs = (sorted((each.b_mm, each.l_mm)) for each in (typed.plating, measured))
    if not np.allclose(theirs, ours, rtol=_SAME_SIZE):
        yield (
            f"The surface measures {measured.b_mm:.0f} × {measured.l_mm:.0f} mm, and the project's "
            f"panel {typed.plating.b_mm:.0f} × {typed.plating.l_mm:.0f} mm. The surface was judged:"
            " check that it is whole and that its unit is right, or correct the panel's size."
        )
    if alignment.untyped_holes and not alignment.unmeshed_holes:
        yield "The surface's holes that the project has not are taken as closed by hatches."


def _rise(plating: PlatingCase) -> float:
    """The greater of its two cambers, each over its chord."""
    return max(abs(plating.camber_b_mm) / plating.b_mm, abs(plating.camber_l_mm) / plating.l_mm)


def _has_direction(case: PanelCase) -> bool:
    """False if turning the surface under the project's panel would change nothing."""
    laminate = case.plating.laminate
    change = np.abs(laminate.turned(30.0).ply_stiffness - laminate.ply_stiffness)
    is_isotropic = (change.max(axis=(1, 2)) <= 1e-3 * laminate.ply_stiffness[:, 0, 0]).all()
    return bool(case.loads or positioned(case) or len(set(case.edges)) > 1 or not is_isotropic)
