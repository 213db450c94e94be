"""The shell's mechanics: strains, internal forces and element matrices.

Strains are those of first-order shear theory on the true surface (Naghdi's, with Sanders's measure
of bending), in the order ε_x, ε_y, γ_xy, κ_x, κ_y, κ_xy, γ_xz, γ_yz. They are first formed along ξ
and η, where the membrane and shear strains lose their top degree along their own direction. That is
the MITC interpolation at any order: it removes locking, and with it the noise in N and Q.

With large deflections the membrane strain is Green's; bending stays linear (moderate rotations).
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from meshing.arrays import Floats, Mask, unit
from meshing.model.panel import Supported
from meshing.model.surfaces import tangent_axes
from meshing.solver.space import Space
from meshing.solver.unknowns import Unknowns, across_edges

_PROJECTION_OF_ROW = {0: 0, 1: 1, 2: 2, 6: 0, 7: 1}
_THIN = 30.0
"""An element is thin if it is this many shear lengths wide: about ten thicknesses of metal."""
_CHUNK_FLOATS = 150_000
"""Strain operators are built for a few elements at a time, so that they stay in the cache."""


class Shell:
    """A model's laminates and springs on a space."""

    def __init__(self, model: Supported, space: Space) -> None:
        self.model, self.space = model, space
        stiffness = np.array([each.matrix for each in model.stiffnesses])
        self._stiffness = stiffness[space.regions][:, None]
        self._stiffness_roots = np.linalg.cholesky(stiffness).swapaxes(1, 2)[space.regions][:, None]

    @cached_property
    def _to_laminate(self) -> Floats:
        """(elements, points, 8, 8): strains along ξ and η to each laminate's own strains."""
        geometry = self.space.geometry
        (a, b), (c, d) = np.moveaxis(geometry.to_axes, (2, 3), (0, 1))
        rows = [[a * a, b * b, a * b], [c * c, d * d, c * d], [2 * a * c, 2 * b * d, a * d + b * c]]
        tensor = np.moveaxis(np.array(rows), (0, 1), (2, 3))
        (k_x, k_xy), (_, k_y) = np.moveaxis(geometry.curvature, (2, 3), (0, 1))
        # Sanders: stretching a curved surface, with no turn of the director, is not bending.
        rows = [[k_x, 0 * a, k_xy / 2], [0 * a, k_y, k_xy / 2], [k_xy, k_xy, (k_x + k_y) / 2]]
        matrix = np.zeros((*a.shape, 8, 8))
        matrix[..., :3, :3] = matrix[..., 3:6, 3:6] = tensor
        matrix[..., 3:6, :3] = -np.moveaxis(np.array(rows), (0, 1), (2, 3)) @ tensor
        matrix[..., 6:, 6:] = geometry.to_axes
        if self.space.is_flush:
            thickness = np.array([each.thickness for each in self.model.stiffnesses])
            offsets = (thickness - thickness[0])[self.space.regions] / 2
            matrix[..., :3, :] += offsets[:, None, None, None] * matrix[..., 3:6, :]
        return matrix

    def resultants(self, state: Floats, large: bool = False) -> Floats:
        """N, M and Q (elements, points, 8) at the Gauss points."""
        space, geometry = self.space, self.space.geometry
        moved, turned = space.slopes(state[:, :3]), space.slopes(state[:, 3:])
        turn = space.element.values @ state[space.elements, 3:]
        membrane = _pair_dots(geometry.tangents + moved / 2 if large else geometry.tangents, moved)
        bending = _pair_dots(geometry.tangents, turned)
        if space.is_curved:
            bending += _pair_dots(geometry.director_slopes, moved)
        shear = moved @ geometry.director[..., None] + geometry.tangents @ turn[..., None]
        strains = np.concatenate([membrane, bending, shear[..., 0]], axis=-1)[..., None]
        self._project(strains)
        return np.asarray(self._stiffness @ (self._to_laminate @ strains))[..., 0]

    def fill_resultants(self, states: np.ndarray, resultants: Floats) -> None:
        """The same, with small deflections, for many `states` (nodes, 6, n) at once."""
        space, geometry, element = self.space, self.space.geometry, self.space.element
        (count, nodes), many = space.elements.shape, states.shape[-1]
        shapes = np.concatenate([element.gradients, element.values[None]]).swapaxes(0, 1)
        step = max(1, _CHUNK_FLOATS // (18 * nodes * many))
        for start in range(0, count, step):
            chunk = slice(start, start + step)
            own = states[space.elements[chunk]].reshape(-1, nodes, 6 * many)
            # At each point: the state's slopes by ξ and by η, and its value.
            slopes = (shapes.reshape(-1, nodes) @ own).reshape(-1, nodes, 18, many)
            operator = np.zeros((len(own), nodes, 8, 3, 6))
            for rows, moves, pair in (
                ((0, 1, 2), slice(3), geometry.tangents[chunk]),
                ((3, 4, 5), slice(3), geometry.director_slopes[chunk]),
                ((3, 4, 5), slice(3, 6), geometry.tangents[chunk]),
            ):
                operator[:, :, rows[:2], (0, 1), moves] = pair
                operator[:, :, rows[2], :2, moves] = pair[:, :, ::-1]
            operator[:, :, (6, 7), (0, 1), :3] = geometry.director[chunk, :, None]
            operator[:, :, 6:, 2, 3:] = geometry.tangents[chunk]
            strains = operator.reshape(-1, nodes, 8, 18) @ slopes
            self._project(strains)
            resultants[chunk] = self._stiffness[chunk] @ self._to_laminate[chunk] @ strains

    def with_balanced_shear(self, resultants: Floats) -> Floats:
        balanced = resultants.copy()
        self.balance_shear(balanced[..., None])
        return balanced

    def balance_shear(self, resultants: Floats) -> None:
        """In (elements, points, 8, n), takes Q from the moments' equilibrium where it is thin.

        There the shear strain is almost nil, and on a distorted mesh its noise times the shear
        stiffness swamps Q, though it does not disturb the moments.
        """
        thin, axes, to_axes = self._thin
        gradients, nodes = self.space.element.recovery_gradients, resultants.shape[1]
        step = max(1, _CHUNK_FLOATS // (18 * nodes * resultants.shape[-1]))
        for start in range(0, len(axes), step):
            elements, own = np.flatnonzero(thin)[start : start + step], axes[start : start + step]
            x, y = (own[:, :, n, :, None] for n in (0, 1))
            pairs = [x * x.swapaxes(2, 3), y * y.swapaxes(2, 3), x * y.swapaxes(2, 3)]
            pairs[2] = pairs[2] + pairs[2].swapaxes(2, 3)
            to_space = np.stack(pairs, axis=-1).reshape(-1, nodes, 9, 3)
            moments = (to_space @ resultants[elements, :, 3:6]).reshape(len(own), 1, nodes, -1)
            slopes = (gradients @ moments).swapaxes(1, 2).reshape(len(own), nodes, 18, -1)
            duals = to_axes[start : start + step].swapaxes(2, 3) @ own
            divergence = own[:, :, :, None, :, None] * duals[:, :, None, :, None, :]
            resultants[elements, :, 6:] = divergence.reshape(-1, nodes, 2, 18) @ slopes

    @cached_property
    def _thin(self) -> tuple[Mask, Floats, Floats]:
        """Which elements are, with their laminates' axes and the derivatives along those."""
        space, geometry = self.space, self.space.geometry
        lengths = np.array([each.shear_length for each in self.model.stiffnesses])
        sizes = np.linalg.norm(geometry.tangents, axis=-1).min(axis=2).mean(axis=1)
        thin = sizes > _THIN * lengths[space.regions]
        axes = tangent_axes(unit(geometry.director), geometry.zero)
        return thin, axes[thin], geometry.to_axes[thin]

    def _work_conjugates(self, resultants: Floats) -> Floats:
        """What multiplies each unprojected strain along ξ and η in the virtual work."""
        weighted = resultants * self.space.geometry.areas[..., None]
        conjugates = self._to_laminate.swapaxes(2, 3) @ weighted[..., None]
        for row, which in _PROJECTION_OF_ROW.items():
            conjugates[:, :, row] = self.space.element.projections[which].T @ conjugates[:, :, row]
        return conjugates[..., 0]

    def internal_forces(self, state: Floats, resultants: Floats, large: bool = False) -> Floats:
        """The nodal forces and couples (nodes, 6) that `resultants` and the springs balance."""
        space, geometry, element = self.space, self.space.geometry, self.space.element
        conjugates = self._work_conjugates(resultants)
        membrane, bending = _tensor(conjugates[..., :3]), _tensor(conjugates[..., 3:6])
        shear = conjugates[..., 6:, None]
        tangents = geometry.tangents + space.slopes(state[:, :3]) if large else geometry.tangents
        pulls = membrane @ tangents + bending @ geometry.director_slopes
        pulls += shear * geometry.director[:, :, None]
        fluxes = np.concatenate([pulls, bending @ geometry.tangents], axis=-1)
        nodal = (element.gradients.swapaxes(1, 2) @ fluxes.swapaxes(1, 2)).sum(axis=1)
        nodal[..., 3:] += element.values.T @ (shear * geometry.tangents).sum(axis=2)
        forces = space.gather(nodal)
        forces[:, 3:] += (self.springs @ state[:, 3:, None])[..., 0]
        return forces

    @cached_property
    def springs(self) -> Floats:
        """(nodes, 3, 3): the edge springs' stiffness against a change of the director."""
        springs = np.zeros((len(self.space), 3, 3))
        for side, edge in enumerate(self.model.edges):
            if edge.rotational_stiffness:
                nodes = self.space.side_nodes(side)
                outward, lengths = across_edges(self.space, nodes)
                weighted = edge.rotational_stiffness * lengths[..., None] * outward
                np.add.at(springs, nodes, weighted[..., :, None] * outward[..., None, :])
        return springs

    def stiffness(self, unknowns: Unknowns, state: Floats | None = None) -> Floats:
        """Element matrices, ordered by unknown and then by node; about `state` if it is large."""
        count, nodes = self.space.elements.shape
        size = unknowns.per_node * nodes
        return np.fromiter(self.each_stiffness(unknowns, state), (float, (size, size)), count)

    def each_stiffness(self, unknowns: Unknowns, state: Floats | None = None) -> Iterator[Floats]:
        """The same one at a time, for a model that is too large to hold them all."""
        space = self.space
        count, nodes = space.elements.shape
        size = unknowns.per_node * nodes
        tangents = space.geometry.tangents
        stretched = tangents if state is None else tangents + space.slopes(state[:, :3])
        first_row = 0 if unknowns.per_node == 5 else 3
        roots = self._stiffness_roots @ self._to_laminate
        roots *= np.sqrt(space.geometry.areas)[..., None, None]
        has_springs = any(edge.rotational_stiffness for edge in self.model.edges)
        springs, each = self._spring_shares(unknowns) if has_springs else None, np.arange(nodes)
        step = max(1, _CHUNK_FLOATS // (8 * nodes * size))
        for start in range(0, count, step):
            chunk = slice(start, start + step)
            operator = self._strain_operator(unknowns, stretched[chunk], chunk)
            scaled = roots[chunk, :, first_row:, first_row:] @ operator[:, :, first_row:]
            for element, rows in enumerate(scaled, start):
                flat = rows.reshape(-1, size)
                matrix = flat.T @ flat
                if springs is not None:
                    matrix.reshape(-1, nodes, unknowns.per_node, nodes)[-2:, each, -2:, each] += (
                        springs[element]
                    )
                yield matrix

    def _strain_operator(self, unknowns: Unknowns, stretched: Floats, chunk: slice) -> Floats:
        """B (elements, points, 8, unknowns × nodes), along ξ and η."""
        geometry, element = self.space.geometry, self.space.element
        elements = self.space.elements[chunk]
        count, nodes = elements.shape
        moves, turns = (
            directions[elements].transpose(0, 3, 2, 1).reshape(count, 3, -1)
            for directions in (unknowns.moves, unknowns.turns)
        )
        by_xi, by_eta = element.gradients[:, :, None]
        operator = np.zeros((count, nodes, 8, unknowns.per_node, nodes))

        def dots(vectors: Floats, directions: Floats) -> Floats:
            return (vectors @ directions).reshape(count, nodes, -1, nodes)

        def fill(block: Floats, pair: Floats, directions: Floats) -> tuple[Floats, Floats]:
            first, second = dots(pair[:, :, 0], directions), dots(pair[:, :, 1], directions)
            block[:, :, 0], block[:, :, 1] = by_xi * first, by_eta * second
            block[:, :, 2] = by_eta * first + by_xi * second
            return first, second

        if unknowns.per_node == 5:
            fill(operator[:, :, :3, :3], stretched, moves)
            if self.space.is_curved:
                fill(operator[:, :, 3:6, :3], geometry.director_slopes[chunk], moves)
        turning = fill(operator[:, :, 3:6, -2:], geometry.tangents[chunk], turns)
        lifting = dots(geometry.director[chunk], moves)
        for row, slope, turn in zip((6, 7), (by_xi, by_eta), turning, strict=True):
            operator[:, :, row, :-2] = slope * lifting
            operator[:, :, row, -2:] = element.values[:, None] * turn
        flat = operator.reshape(count, nodes, 8, -1)
        self._project(flat, first_row=0 if unknowns.per_node == 5 else 3)
        return flat

    def _project(self, strains: Floats, first_row: int = 0) -> None:
        for row, which in _PROJECTION_OF_ROW.items():
            if row >= first_row:
                strains[:, :, row] = self.space.element.projections[which] @ strains[:, :, row]

    def _spring_shares(self, unknowns: Unknowns) -> Floats:
        """(elements, nodes, 2, 2): each node's spring, shared among its elements."""
        elements = self.space.elements
        springs = unknowns.turns @ self.springs @ unknowns.turns.swapaxes(1, 2)
        return np.asarray(
            springs[elements] / np.bincount(elements.ravel())[elements][..., None, None]
        )

    def stress_stiffness(self, unknowns: Unknowns, resultants: Floats) -> Floats:
        """Element matrices, over the displacements alone, of the membrane forces' stiffness."""
        gradients = self.space.element.gradients.swapaxes(0, 1)
        count, nodes = self.space.elements.shape
        pulled = _tensor(self.membrane_pulls(resultants)) @ gradients
        scalar = gradients.reshape(-1, nodes).T @ pulled.reshape(count, -1, nodes)
        return self._on_displacements(unknowns, scalar)

    def membrane_pulls(self, resultants: Floats) -> Floats:
        """(elements, points, 3): what multiplies the ξξ, ηη and ξη products of the slopes."""
        return self._work_conjugates(resultants)[..., :3]

    def mass(self, unknowns: Unknowns) -> Floats:
        """Element matrices, over the displacements alone, in tonnes."""
        per_area = np.array([each.mass_kg_m2 * 1e-9 for each in self.model.stiffnesses])
        masses = per_area[self.space.regions][:, None] * self.space.geometry.areas
        values = self.space.element.values
        return self._on_displacements(unknowns, values.T @ (masses[..., None] * values))

    def _on_displacements(self, unknowns: Unknowns, scalar: Floats) -> Floats:
        """A matrix that acts alike on the x, y and z displacements, turned to the unknowns."""
        moves = unknowns.moves[self.space.elements].swapaxes(1, 2).reshape(len(scalar), -1, 3)
        repeats = unknowns.per_node - 2
        return np.asarray(moves @ moves.swapaxes(1, 2) * np.tile(scalar, (1, repeats, repeats)))


def _pair_dots(first: Floats, second: Floats) -> Floats:
    """The ξξ, ηη and summed ξη products of two pairs of vectors."""
    dots = np.einsum("eqak,eqbk->eqab", first, second)
    return np.stack([dots[..., 0, 0], dots[..., 1, 1], dots[..., 0, 1] + dots[..., 1, 0]], axis=-1)


def _tensor(components: Floats) -> Floats:
    return components[..., [[0, 2], [2, 1]]]
