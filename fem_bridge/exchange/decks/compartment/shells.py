"""A compartment's folded shells, with its holds and its load patterns."""

import numpy as np

from fem_bridge.exchange.decks.compartment.cutting import (
    HOLD_NAMES,
    CutPlating,
    spacing,
)
from fem_bridge.exchange.decks.shells import Shells
from fem_bridge.exchange.decks.stiffened.pieces import Pieces, joints_of
from fem_bridge.exchange.decks.stiffened.shells import WALLS_NOTE, CutShells, footprints
from fem_bridge.exchange.decks.stiffened.supports import ShellSupports
from meshing.arrays import Floats, Indices
from meshing.mesher.compartment.plating import mesh_compartment
from meshing.mesher.folding import FoldedMesh
from validation.compartment.case import CompartmentCase
from validation.compartment.modelling import Modelling

_SAME_NODE = 0.25
"""mm. Walls on two plates miss each other by the errors of those surfaces."""
_NOTE = "The plating's plies run from the wet face. Their 0 degrees is x, or y on a transom."


def compartment_shells(case: CompartmentCase, order: int, refine: int = 0) -> Shells:
    modelling = Modelling(case)
    mesh = mesh_compartment(modelling.model)
    folded = mesh.folded
    thicknesses = np.array([each.thickness for each in folded.stiffnesses])[folded.regions]
    counts, graded = spacing(modelling, mesh, folded, thicknesses, 1.0, _feet(folded))
    counts, own = counts * 2**refine * 2 // order, folded.is_plating
    pieces = Pieces(counts, order, graded)
    plating = CutPlating(modelling, mesh, Pieces(counts[own], order, graded[own]))
    spots, count = pieces.at_nodes(folded.points), len(plating.pieces)
    # A tab's nodes lie in the plating, and its laminate is offset from them.
    spots[:count] = plating.points[plating.elements]
    cut = CutShells(folded, pieces, spots, _SAME_NODE)

    under = joints_of(folded.quads[folded.beneath[pieces.parents]], footprints(folded, pieces))
    feet = cut.elements.ravel()[under[cut.kept]]
    columns = [(x, np.flatnonzero(feet == n), up) for n, (x, up) in plating.columns.items()]
    supports = ShellSupports(cut, columns)
    bays = [mesh.model.plates[plate].bay for plate in mesh.plates]
    spans = {half.line: span.name for span in case.spans for half in span.lines}
    regions, region_of = cut.regions(
        [(case.bays[bay].name, modelling.laminates[bay]) for bay in bays],
        [(spans[half.line], modelling.shells[half]) for half in mesh.tracks],
    )
    # Within a degree, so that many elements share one.
    frames, zeros = cut.axes.round(2), plating.pieces.at_centres(mesh.plating.zeros).round()
    frames[:count] = np.stack([zeros, np.roll(zeros, 1, axis=1)], axis=1)
    sides = {name: plating.elements[plating.held_edges(x)] for x, name in HOLD_NAMES.items()}
    return Shells(
        title=plating.title,
        notes=(*plating.notes, _NOTE, WALLS_NOTE),
        points=cut.points.round(9) + 0.0,
        elements=cut.elements,
        regions=regions,
        region_of=region_of,
        axes=cut.axes,
        frames=frames,
        sides={name: edges for name, edges in sides.items() if len(edges)},
        constraints=supports.constraints,
        node_arrays=supports.arrays,
        loading=plating.loading(np.zeros((len(cut.points), 6))),
        wet_areas=_wet_areas(plating),
    )


def _feet(mesh: FoldedMesh) -> Indices:
    """The plating's vertices under each element's."""
    corners = np.array([0, 1, 3, 2])[(mesh.footprints @ [1, 2]).astype(np.intp)]
    return np.take_along_axis(mesh.quads[mesh.beneath], corners, axis=1)


def _wet_areas(plating: CutPlating) -> Floats:
    """One for each bay, so that a load case needs one pressure for each."""
    halves = np.array([each.thickness / 2 for each in plating.modelling.laminates])[plating.bays]
    middle, areas = plating.points[plating.elements], []
    for spots in (middle - halves[:, None, None] * plating.normals, middle):
        spanned = np.cross(spots[:, 2] - spots[:, 0], spots[:, 3] - spots[:, 1])
        areas.append(np.bincount(plating.bays, np.linalg.norm(spanned, axis=1)))
    return np.asarray((areas[0] / areas[1]).round(6)[plating.bays])
