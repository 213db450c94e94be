"""A plane-strain slice through a member and the sandwich that runs over it.

It is solved for eight unit loads: N, M and Q at the toe and the pressure on the wet face, on the
low-x side and then on the high. M is about mid-thickness, dM/dx = Q and dQ/dx = −p.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad2, ElementVector, LinearForm, MeshQuad, condense
from skfem.assembly.form.form import FormExtraParams
from skfem.element import DiscreteField
from skfem.helpers import dot, mul

from meshing.arrays import Floats
from meshing.mesher.junction_grid import JunctionGrid, SliceWall, junction_grid
from meshing.model.junction import Junction

_SIDES = (-1, 1)
_GAUSS = np.array([-1.0, 1.0]) / np.sqrt(3.0)
_TO_ENDS = (1 + 3 * np.outer([-1.0, 1.0], _GAUSS)) / 2
"""Carries a straight line from a cell's two Gauss points to its two ends."""


def _strain(u: DiscreteField) -> Floats:
    """εx, εz and γxz."""
    return np.array([u.grad[0, 0], u.grad[1, 1], u.grad[0, 1] + u.grad[1, 0]])


def _internal_work(u: DiscreteField, v: DiscreteField, w: FormExtraParams) -> Floats:
    return np.asarray(dot(mul(w.stiffness, _strain(u)), _strain(v)))


def _external_work(v: DiscreteField, w: FormExtraParams) -> Floats:
    return np.asarray(dot(w.force, v))


@dataclass(frozen=True, eq=False)
class SliceStresses:
    """σx and σz in the plating at the Gauss points: (8 loads, columns, rows, 2 in x, 2 in z).

    The toes and the feet of the webs are singular corners, where a raw stress never converges.
    The methods give measures that do.
    """

    junction: Junction
    grid: JunctionGrid
    direct: Floats
    through: Floats

    @property
    def stations(self) -> Floats:
        """x of both ends of every column of cells."""
        return np.repeat(self.grid.x, 2)[1:-1]

    def resultants(self, layers: range) -> Floats:
        """N and M of these layers, M about the plating's mid-thickness: (8, stations, 2)."""
        z = self.grid.z
        half = np.diff(z)[:, None] / 2
        weights = half * np.isin(self.grid.layers, layers)[:, None] * np.ones(2)
        levers = np.stack([weights, weights * (z[:-1, None] + half * (1 + _GAUSS))])
        sums = np.einsum("lcrij,krj->lcik", self.direct, levers)
        return np.asarray((_TO_ENDS @ sums).reshape(len(sums), -1, 2))

    def linearised(self, skin: range) -> Floats:
        """The plane strain that carries the skin's N and M, at z = 0, and its curvature."""
        return np.asarray(self.resultants(skin) @ self.junction.compliance(skin))

    def squeeze(self, layer: int, length: float) -> Floats:
        """−σz on a layer's two faces, as its mean over `length`: (8, stations, 2)."""
        x, rows = self.grid.x, np.flatnonzero(self.grid.layers == layer)
        faces = np.stack([self.through[:, :, rows[n]] @ _TO_ENDS[n] for n in (0, -1)], axis=-1)
        low, high = (
            np.clip(self.stations[:, None] + side * length / 2, x[:-1], x[1:]) for side in _SIDES
        )
        middles = (low + high - x[:-1] - x[1:]) / np.diff(x)
        weights = (high - low)[..., None] / length * (1 + 3 * middles[..., None] * _GAUSS) / 2
        return -np.tensordot(weights, faces, ((1, 2), (1, 2))).swapaxes(0, 1)


def solve_slice(junction: Junction, fineness: float = 1.0) -> SliceStresses:
    grid = junction_grid(junction, fineness)
    mesh = MeshQuad(grid.vertices.T.copy(), grid.quads.T.copy())
    # Biquadratic cells do not lock in shear, however long and thin a ply makes them.
    element = ElementVector(ElementQuad2())
    basis = Basis(mesh, element, intorder=4)
    moduli = grid.stiffness.transpose(1, 2, 0)[..., None]
    matrix = BilinearForm(_internal_work).assemble(basis, stiffness=moduli.copy())
    forces = np.vstack([_loads(junction, basis, side) for side in _SIDES])
    forces = _balanced(forces, basis, _shear_flows(junction, grid))

    # The loads are in balance, so these supports carry nothing: they only stop rigid motion.
    first, last = (np.argmin(side * mesh.p[0]) for side in _SIDES)
    held = np.append(basis.nodal_dofs[:, first], basis.nodal_dofs[1, last])
    reduced, _, _, free = condense(matrix, forces[0], D=held)
    factor = splu(
        reduced.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
    )
    motions = np.zeros_like(forces)
    motions[:, free] = factor.solve(forces[:, free].T).T

    points = (1 + np.array([np.repeat(_GAUSS, 2), np.tile(_GAUSS, 2)])) / 2
    plating = np.flatnonzero(grid.walls == SliceWall.PLATING)
    sampling = Basis(mesh, element, elements=plating, quadrature=(points, np.full(4, 0.25)))
    strains = np.array([_strain(shape) for (shape,) in sampling.basis])
    strain = np.einsum("lnc,nicp->lcip", motions[:, sampling.element_dofs], strains, optimize=True)
    stress = (grid.stiffness[plating] @ strain).reshape(8, len(grid.x) - 1, -1, 3, 2, 2)
    return SliceStresses(junction, grid, stress[:, :, :, 0], stress[:, :, :, 1])


def carried(beyond: float) -> Floats:
    """Takes N, M, Q and p at a toe to those at `beyond` mm further along x, by statics."""
    return np.array(
        [[1, 0, 0, 0], [0, 1, beyond, -(beyond**2) / 2], [0, 0, 1, -beyond], [0, 0, 0, 1]]
    )


def _loads(junction: Junction, basis: Basis, side: int) -> Floats:
    """The nodal forces of one side's four unit loads."""
    mesh, faces = basis.mesh, junction.faces
    x, z = mesh.p[:, mesh.facets].mean(axis=1)
    cut = basis.boundary(np.flatnonzero(x == side * junction.reach))
    wet = basis.boundary(np.flatnonzero((z == faces[0]) & (side * x > 0)))
    tractions = side * _plate_stresses(junction, np.asarray(cut.global_coordinates())[1])
    forces = [LinearForm(_external_work).assemble(cut, force=each) for each in tractions]
    forces.append(LinearForm(_external_work).assemble(wet, force=np.array([[[0.0]], [[1.0]]])))
    return np.asarray(carried(side * (junction.reach - junction.toe)).T @ forces)


def _plate_stresses(junction: Junction, z: Floats) -> Floats:
    """σx and τxz at the heights `z` under a unit N, M and Q, as plate theory has them."""
    faces, moduli = junction.faces, np.array([layer.along for layer in junction.plating])
    stretching, bending = junction.compliance(range(len(moduli)))
    modulus = moduli[np.searchsorted(faces[1:-1], z)]
    # Q is the rate of M, so its shear stress balances the bending stress below each height.
    tops = np.clip(z[..., None], faces[:-1], faces[1:])
    below = (tops - faces[:-1]) * (bending[0] + bending[1] * (tops + faces[:-1]) / 2)
    direct = [[modulus * (strain + z * bend), 0 * z] for strain, bend in (stretching, bending)]
    return np.array([*direct, [0 * z, -below @ moduli]])


def _balanced(forces: Floats, basis: Basis, body_forces: list[Floats]) -> Floats:
    """Adds what the rest of the member does to the slice, by shear flow along its length."""
    flows = np.array(
        [
            LinearForm(_external_work).assemble(basis, force=flow.T[..., None].copy())
            for flow in body_forces
        ]
    )
    along_x, along_z = basis.split_indices()
    x, z = basis.doflocs
    rigid = np.zeros((3, basis.N))
    rigid[0, along_x] = rigid[1, along_z] = 1.0
    rigid[2, along_x], rigid[2, along_z] = -z[along_x], x[along_z]
    return np.asarray(forces - np.linalg.solve(rigid @ flows.T, rigid @ forces.T).T @ flows)


def _shear_flows(junction: Junction, grid: JunctionGrid) -> list[Floats]:
    """Each cell's body force as the member takes a load up its webs, a side load and a torque."""
    x, z = grid.vertices[grid.quads].mean(axis=1).T
    is_web, is_crown = grid.walls == SliceWall.WEB, grid.walls == SliceWall.CROWN
    is_base = (grid.walls == SliceWall.PLATING) & (abs(x) < junction.toe)
    lifting = is_web[:, None] * grid.directions
    sideways = (is_base * grid.stiffness[:, 0, 0])[:, None] * grid.directions
    if not is_crown.any():
        # A pure couple, which bends the web's foot more than a side force on a flange would.
        areas = np.ptp(grid.vertices[grid.quads], axis=1).prod(axis=1)
        lever = z - np.average(z, weights=is_web * areas)
        return [lifting, sideways, np.outer(is_web * lever, [1.0, 0.0])]
    # One flow runs round a closed section. The side load closes it through the plating.
    crown = sum(layer.thickness for layer in junction.crown)
    circling = is_crown / crown - is_web * np.sign(x) / junction.web.thickness
    return [lifting, sideways, circling[:, None] * grid.directions]
