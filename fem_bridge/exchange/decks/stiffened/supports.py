"""What holds folded shells, and ties their walls together."""

from collections.abc import Sequence

import numpy as np

from fem_bridge.exchange.decks.constraints import Constraints
from fem_bridge.exchange.decks.stiffened.columns import EdgeColumn
from fem_bridge.exchange.decks.stiffened.shells import CutShells
from meshing.arrays import Floats, Indices


class ShellSupports:
    """The ties and the edges, both as equations and as arrays."""

    def __init__(
        self, cut: CutShells, columns: Sequence[tuple[EdgeColumn, Indices, Floats]]
    ) -> None:
        """Each of the `columns` comes with its nodes, in order, and the plating's normal."""
        self._points, self._leaders = points, leaders = cut.points, cut.leaders
        self.constraints = Constraints(len(points))
        is_tied = leaders != np.arange(len(points))
        matrices = ("held_displacement", "held_rotation", "guided_displacement", "spring_n_mm_rad")
        self.arrays: dict[str, Floats] = {name: np.zeros((len(points), 9)) for name in matrices}
        self.arrays["held_at_mm"] = np.zeros_like(points)
        self.arrays |= {"tied_to": (leaders + 1.0) * is_tied, "guided_by": np.zeros(len(points))}
        for _, nodes, _ in columns:
            is_tied[nodes] = False
        for node in np.flatnonzero(is_tied).tolist():
            for freedom, row in enumerate(self._carried(node).tolist(), 1):
                terms = [(int(leaders[node]), its, -by) for its, by in enumerate(row, 1) if by]
                self.constraints.equations.append([(node, freedom, 1.0), *terms])
        for each in columns:
            self._hold(*each)

    def _carried(self, node: int) -> Floats:
        """(6, 6): its freedoms from its leader's."""
        carried, arm = np.eye(6), self._points[node] - self._points[self._leaders[node]]
        carried[:3, 3:] = np.cross(arm, np.eye(3)).round(9)
        return carried

    def _hold(self, column: EdgeColumn, nodes: Indices, normal: Floats) -> None:
        """The plating's node is first. Ties are reduced with the supports, to leave no chain."""
        leads = self._leaders[nodes] == nodes
        own = np.eye(6 * len(nodes)).reshape(len(nodes), 6, -1)
        rows = [np.tensordot(column.rows(np.eye(leads.sum())[0]), own[leads, :3])]
        rows += [axis @ own[leads, 3:] for axis in column.unturned]
        for n in np.flatnonzero(~leads).tolist():
            leader = np.searchsorted(nodes, self._leaders[nodes[n]])
            rows.append(own[n] - self._carried(nodes[n]) @ own[leader])
        hinges = [(np.cross(normal, tilt), stiffness) for tilt, stiffness in column.springs]
        if len(matrix := np.vstack(rows)):
            freedoms = [(node, freedom) for node in nodes.tolist() for freedom in range(1, 7)]
            springs = [(axis @ own[0, 3:], stiffness) for axis, stiffness in hinges]
            values = matrix @ np.tile(np.pad(column.shift, (0, 3)), len(nodes))
            self.constraints.add(freedoms, matrix, values, springs)
        foot, raised = nodes[:1], nodes[leads][1:]
        for name, where, directions in (
            ("held_displacement", foot, column.held + column.pinned),
            ("held_displacement", raised, column.held),
            ("held_rotation", nodes[leads], column.unturned),
            ("guided_displacement", raised, column.guided),
            ("spring_n_mm_rad", foot, [axis * stiffness**0.5 for axis, stiffness in hinges]),
        ):
            self.arrays[name][where] = sum(np.outer(each, each).ravel() for each in directions)
        held = self.arrays["held_displacement"][nodes].reshape(-1, 3, 3)
        self.arrays["held_at_mm"][nodes] = np.linalg.pinv(held) @ held @ column.shift
        self.arrays["guided_by"][raised] = (foot + 1) * bool(column.guided)
