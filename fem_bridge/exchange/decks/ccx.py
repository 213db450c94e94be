"""Running CalculiX on a deck, and reading what it found."""

import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fem_bridge.exchange.decks.calculix import calculix_lines, needs_solids
from fem_bridge.exchange.decks.deck import Deck
from fem_bridge.exchange.decks.solids import Solids
from meshing.arrays import Floats
from meshing.errors import SolveError
from meshing.mesher.polynomials import Interpolation, grid
from meshing.model.surfaces import tangent_axes

_GAUSS = Interpolation(0.5 + np.array([-0.5, 0.5]) / np.sqrt(3))
_TENSOR = [[0, 3, 4], [3, 1, 5], [4, 5, 2]]
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "NUMBER_OF_CPUS": "1"}


def find_ccx() -> str | None:
    """The program named by FEM_BRIDGE_CCX, or else `ccx` on the path."""
    return shutil.which(os.environ.get("FEM_BRIDGE_CCX") or "ccx")


def run_ccx(text: str, timeout: float | None = None) -> str:
    """Solves an input file on one thread, and returns its printed results."""
    if (program := find_ccx()) is None:
        raise SolveError("CalculiX's ccx was not found")
    with tempfile.TemporaryDirectory(prefix="fem-bridge-") as folder:
        Path(folder, "panel.inp").write_text(text, encoding="ascii")
        try:
            done = subprocess.run(
                [Path(program).absolute(), "-i", "panel"],
                cwd=folder,
                env=os.environ | _ONE_THREAD,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=timeout,
            )
        except subprocess.TimeoutExpired:
            raise SolveError(f"ccx did not finish in {timeout:g} s") from None
        except OSError as error:
            raise SolveError(f"ccx could not be started ({error.strerror})") from error
        # It ends with status 0 after some errors.
        said = re.search(r"\*ERROR(?:.+\n?){1,3}", done.stdout)
        printed = Path(folder, "panel.dat")
        if said or done.returncode or not printed.exists():
            why = " ".join(said[0].split()) if said else f"exit status {done.returncode}"
            raise SolveError(f"ccx stopped: {why}")
        return printed.read_text(encoding="ascii", errors="replace")


def printed_table(printed: str, title: str, columns: int) -> Floats:
    """The first `columns` of the last table whose heading starts with `title`."""
    _, found, rest = printed.rpartition(f"\n {title} (")
    rows = rest.partition("\n\n")[2].partition("\n\n")[0].splitlines()
    if not found or not rows:
        raise SolveError(f"ccx printed no {title}")
    try:
        return np.loadtxt(rows, usecols=range(columns), ndmin=2)
    except ValueError:
        # Fortran drops the E before an exponent of three digits.
        mended = [re.sub(r"(?<=\d)-(?=\d{3})", "E-", row) for row in rows]
        return np.loadtxt(mended, usecols=range(columns), ndmin=2)


@dataclass(frozen=True, eq=False)
class CcxField:
    """CalculiX's result. All but `deflection` is at each element's four integration points."""

    deck: Deck
    element_kind: str
    deflection: Floats
    """At the deck's nodes."""
    resultants: Floats
    """(elements, 4, 8), integrated through the thickness about each laminate's middle."""
    face_stresses: Floats
    """(elements, 4, wet and dry, 3) in the laminate's axes."""

    @property
    def plan(self) -> Floats:
        """(elements, 4, 2): where the integration points are."""
        return self.deck.plating.plan(grid(_GAUSS.nodes))

    def at(self, values: Floats, point: Floats, region: int = 0) -> Floats:
        """`resultants` or `face_stresses` at a point of the plan, in that region's laminate."""
        own = self.deck.regions == region
        _, elements, local = self.deck.plating.subset(own).locate(point[None])
        if not len(elements):
            raise SolveError(f"the point {point.round().tolist()} is not on CalculiX's mesh")
        return np.tensordot(_GAUSS.values(local[0]), values[own][elements[0]], 1)


def solve_with_ccx(deck: Deck, timeout: float | None = None) -> CcxField:
    solids = Solids(deck) if needs_solids(deck) else None
    printed = run_ccx("\n".join(calculix_lines(deck, solids)) + "\n", timeout)
    moved = printed_table(printed, "displacements", 4)[:, 1:]
    stresses = printed_table(printed, "stresses", 8)[:, 2:]
    if solids:
        moved = moved[solids.faces].mean(axis=1)
        owners, layers, levels = solids.owners, solids.layers, solids.levels
    else:
        levels = deck.case.laminates[0].interfaces
        owners, layers = np.divmod(
            np.arange(len(deck.elements) * (len(levels) - 1)), len(levels) - 1
        )
    if len(stresses) != 8 * len(owners) or len(moved) != len(deck.points):
        raise SolveError("ccx printed its results in a form that is not known")

    # In a layer CalculiX counts ξ fastest, then η, then the height.
    tensors = stresses.reshape(-1, 2, 2, 2, 6).transpose(0, 3, 2, 1, 4).reshape(-1, 4, 2, 6)
    normals = deck.case.shape.surface.normal(deck.plating.plan(grid(_GAUSS.nodes)))
    axes = np.concatenate([tangent_axes(normals), normals[:, :, None]], axis=2)[owners, :, None]
    turned = axes @ tensors[..., _TENSOR] @ axes.swapaxes(-1, -2)
    in_plane, shear = turned[..., [0, 1, 0], [0, 1, 1]], turned[..., :2, 2]

    thickness = np.diff(levels)[layers]
    halves = np.array([laminate.thickness / 2 for laminate in deck.case.laminates])
    wet_face = levels[layers] - levels[0] - halves[deck.regions[owners]]
    z = (wet_face[:, None] + thickness[:, None] * _GAUSS.nodes)[:, None, :, None]
    by_layer = np.concatenate([in_plane, in_plane * z, shear], axis=-1).mean(axis=2)
    resultants = np.zeros((len(deck.elements), 4, 8))
    np.add.at(resultants, owners, by_layer * thickness[:, None, None])

    on_faces = _GAUSS.along(np.array([0.0, 1.0])) @ in_plane
    first = np.flatnonzero(layers == 0)
    last = np.append(first[1:], len(layers)) - 1
    return CcxField(
        deck,
        "layered C3D20R solids" if solids else "composite S8R shells",
        (moved * deck.normals).sum(axis=1),
        resultants,
        np.stack([on_faces[first, :, 0], on_faces[last, :, 1]], axis=2),
    )
