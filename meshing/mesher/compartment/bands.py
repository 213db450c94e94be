"""The elements beside a line, by how far along it and how far from it they lie."""

from dataclasses import dataclass

import numpy as np

from meshing.arrays import Floats, Indices
from meshing.mesher.folding import SAME_LINE
from meshing.mesher.quads import CORNERS


@dataclass(frozen=True, eq=False)
class Band:
    """A half line's. Its rows of vertices lie at `depths`, as they are drawn before any squeeze."""

    depths: Floats
    stations: Floats
    """(along, depths): each vertex's, along the rib if there is one."""
    tangents: Floats
    """(along, 3): the way in which the stations grow."""
    beyond: Indices
    """(along − 1, depths): 4 × element + edge, for the element that lies inwards of each row."""

    def locate(self, stations: Floats, depth: float) -> tuple[Indices, Floats, Floats]:
        """The element, the local point and the tangent. Past the last row, that row is taken."""
        row = int(np.searchsorted(self.depths, depth + SAME_LINE / 10)) - 1
        inwards = self.depths[row : row + 2]
        share = max(depth - inwards[0], 0.0) / np.ptp(inwards) if len(inwards) > 1 else 0.0
        own = self.stations[:, row : row + 2] @ [1 - share, share][: len(inwards)]
        sense = np.sign(own[-1] - own[0])
        places = np.interp(sense * stations, np.maximum.accumulate(sense * own), range(len(own)))
        columns = np.minimum(places.astype(np.intp), len(own) - 2)
        elements, edges = np.divmod(self.beyond[columns, row], 4)
        along, start = (places - columns)[:, None], CORNERS[edges]
        local = (
            start
            + along * (CORNERS[(edges + 1) % 4] - start)
            + share * (CORNERS[edges - 1] - start)
        )
        return (
            elements,
            local,
            (1 - along) * self.tangents[columns] + along * self.tangents[columns + 1],
        )
