"""What must be said of one of a hull's panels, and what keeps it from passing."""

from collections.abc import Iterator

from fem_bridge.building.hull.flat_reading import LARGEST_MISFIT, poor_fit
from fem_bridge.faults import as_sentence
from meshing.hull.panelling import HullPanel
from meshing.hull.plates import FittedPlate

MULTIHULL = (
    "The hull is a multihull, whose pressures are those of ISO 12215-7 and not of this part. "
    "Give pressure_kpa in [[hull.overrides]]."
)
_ISLAND = (
    "Other plating stands inside it, and is modelled as an opening with a hatch. "
    "Put frames or stringers round that."
)


def fit_warnings(plate: FittedPlate, thickness_mm: float) -> Iterator[str]:
    if plate.misfit.rim > LARGEST_MISFIT * thickness_mm:
        yield (
            "It ends on a tight round, which is modelled as a sharp corner: that moves its edge "
            f"by up to {plate.misfit.rim:.1f} mm."
        )
    if plate.shape.holes and not plate.has_island:
        yield "Its openings are taken as closed by hatches."


def support_doubts(panel: HullPanel) -> Iterator[str]:
    if panel.ends_on_a_rib:
        yield (
            "It ends where other plating branches off, which is too low to support it. If a "
            "stiffener stands on that line, add it; if not, leave that part out."
        )
    if panel.ends_on_a_gap:
        yield (
            "It ends on an open edge that may be no support, since plating seems to be missing "
            "or doubled there: at a gap, an overlap, a face that could not be meshed or the root "
            "of an appendage. Mend the surface, or add the stiffener that stands on that edge."
        )
    if panel.plate and panel.plate.has_island:
        yield _ISLAND


def fit_doubts(plate: FittedPlate, thickness_mm: float) -> Iterator[str]:
    """For a surface that must be solved as it is, and cannot be laid flat instead."""
    if flaw := poor_fit(plate, thickness_mm):
        yield as_sentence(flaw)
    if plate.has_island:
        yield _ISLAND
