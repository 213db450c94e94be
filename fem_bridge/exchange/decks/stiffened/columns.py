"""What a support holds of the plating, and of the stiffeners' ends that stand on it."""

from dataclasses import dataclass, field

import numpy as np

from fem_bridge.exchange.decks.constraints import Constraints
from meshing.arrays import Floats, Indices
from meshing.model.supports import Edge, Held


@dataclass(eq=False)
class EdgeColumn:
    """All that stands on one node of an edge. Directions are unit vectors."""

    held: list[Floats] = field(default_factory=list)
    """None of it moves along these."""
    pinned: list[Floats] = field(default_factory=list)
    """The plating does not move along these, but the column may turn about it."""
    guided: list[Floats] = field(default_factory=list)
    """It all moves with the plating along these."""
    unturned: list[Floats] = field(default_factory=list)
    """The axes about which a shell's nodes do not turn."""
    springs: list[tuple[Floats, float]] = field(default_factory=list)
    """Directions of the plating's tilt, with their stiffness in N·mm/rad."""
    borne: float = 0.0
    """The length of supported edge that it stands for."""
    shift: Floats = field(default_factory=lambda: np.zeros(3))
    """Where it is held: not at zero if an in-plane load has moved the edge."""

    def support(self, edge: Edge, tangent: Floats, normal: Floats, length: float = 0.0) -> None:
        outward = np.cross(tangent, normal)
        for direction, slide, tilt, turns in (
            (outward, Held.ACROSS, Held.HINGE, [tangent, normal]),
            (tangent, Held.ALONG, Held.TWIST, [outward]),
        ):
            if tilt in edge.held:
                (self.held if slide in edge.held else self.guided).append(direction)
                self.unturned += turns
            elif slide in edge.held:
                self.pinned.append(direction)
        if Held.DEFLECTION in edge.held:
            self.held.append(normal)
            self.borne += length
        if edge.rotational_stiffness:
            self.springs.append((outward, edge.rotational_stiffness * length))

    def hold_solids(
        self, constraints: Constraints, nodes: Indices, mean: Floats, tilt: Floats
    ) -> None:
        """`mean` and `tilt` give the plating's from the displacements of the `nodes`."""
        if len(rows := self.rows(mean)):
            constraints.add(
                [(node, axis) for node in nodes.tolist() for axis in (1, 2, 3)],
                rows.reshape(len(rows), -1),
                np.tensordot(rows, np.tile(self.shift, (len(nodes), 1))),
                [(np.outer(tilt, d).ravel(), stiffness) for d, stiffness in self.springs],
            )

    def rows(self, mean: Floats) -> Floats:
        """(n, nodes, 3): sums of displacements that are held. `mean` weighs the plating's nodes."""
        each = np.eye(len(mean))
        beside_first = each[1:] - each[0]
        kinds = ((each, self.held), (mean[None], self.pinned), (beside_first, self.guided))
        rows = [nodes[..., None] * d for nodes, directions in kinds for d in directions]
        return np.concatenate([np.empty((0, len(mean), 3)), *rows])
