"""Plating with its stiffeners against solids, and folded shells against NAFEMS LE5.

The materials are plausible ones, from no data sheet.
"""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from analytic.laminates import Laminate, Ply
from analytic.materials import core, documented_ply, metal
from analytic.plating import PlatingCase
from analytic.pressures import stated_pressure
from analytic.stiffeners import Profile
from meshing.arrays import Floats, cross, unit
from meshing.mesher.coarse import grid_mesh
from meshing.mesher.folding import SurfaceMesh, folded
from meshing.model.loads import InPlane, Load, Patch
from meshing.model.shapes import rectangle
from meshing.model.supports import Edge, EdgeKind
from meshing.solver.factorisation import Condensed, Factorisation
from meshing.solver.folds import FoldedSpace, Supports, tied
from meshing.solver.shell import Shell
from validation.case import Settings, stiffness_of
from validation.grillage.analysis import GrillageAnalysis, strengths_of
from validation.grillage.buckling import CLOSE, buckles
from validation.grillage.case import GrillageCase, grillage_case
from validation.grillage.convergence import STEPS
from validation.grillage.stations import stations_of
from validation.grillage.structure import Girder, Structure
from validation.verification.benchmark import Benchmark, Figure
from validation.verification.specimens import BASIS

GRP = {
    **{"e1_mpa": 14_000.0, "e2_mpa": 14_000.0, "g12_mpa": 3500.0, "nu12": 0.2},
    **{"g13_mpa": 2800.0, "g23_mpa": 2800.0, "density_kg_m3": 1600.0},
    **{"tension1_mpa": 200.0, "tension2_mpa": 200.0, "shear_mpa": 60.0},
    **{"compression1_mpa": 160.0, "compression2_mpa": 160.0, "interlaminar_mpa": 15.0},
}
_GRP_KEYS: Any = GRP
_MATERIALS = {
    "alu": metal("alu", BASIS, alloy="5083-H111"),
    "grp": documented_ply("grp", BASIS, **_GRP_KEYS),
    "foam": core("foam", BASIS, type="pvc-2", density_kg_m3=80, e_mpa=78, g_mpa=30),
}
_SIDES = (("x_min", "b"), ("x_max", "b"), ("y_min", "l"), ("y_max", "l"))
_FACES, _PLACES = ("wet", "dry"), ("start", "middle", "end")
BAY_COLUMNS = (
    ("bay deflection", "centre", "deflection_mm"),
    *(("centre stress", "centre", f"stress_{axis}_{f}_mpa") for axis in "bl" for f in _FACES),
    *(("edge moment", side, f"m_{axis}") for side, axis in _SIDES),
    *(("edge stress", side, f"stress_{axis}_{f}_mpa") for side, axis in _SIDES for f in _FACES),
)
SPAN_COLUMNS = tuple(
    (family.format("mid-span" if place == "middle" else "ends"), place, key)
    for family, key in (
        ("span deflection", "deflection_mm"),
        ("top stress, {}", "top_stress_mpa"),
        ("corner stress", "top_min_side_mpa"),
        ("corner stress", "top_max_side_mpa"),
        ("axial force", "axial_force_n"),
        ("shear force", "shear_force_n"),
    )
    for place in _PLACES
)
"""Each column's family of figures, its station and its key."""
_SOLIDS = "CalculiX 2.20 solids (C3D20R)"


@cache
def references() -> Any:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _laminate(*layers: Sequence[Any]) -> Laminate:
    return Laminate(tuple(Ply(_MATERIALS[name], thickness) for name, thickness in layers))


def reference_case(name: str) -> GrillageCase:
    given = references()[name]
    plating, girders = _laminate(*given["plating"]), list[Girder]()
    for row in given["stiffeners"]:
        web, flange = (
            _laminate((row["material"], row[key])) if key in row else None
            for key in ("web_mm", "flange_mm")
        )
        assert web
        sizes = {key: row.get(key) for key in ("height_mm", "width_mm", "tab_width_mm")}
        profile, along = (
            Profile(row["shape"], web, flange=flange, **sizes),
            "bl".index(row["along"]),
        )
        girders += (Girder(f"{row['along']}{at:+}", profile, along, at) for at in row["at_mm"])
    kpa, loads = given.get("pressure_kpa", 0.0), list[Load]()
    if "only_on_mm" in given:
        kpa, loads = 0.0, [Patch(rectangle(*given["only_on_mm"]), kpa / 1000)]
    if "buckling_mpa" in given:
        loads = [InPlane(n_y=-given["buckling_mpa"] * plating.thickness)]
    edges = (Edge(), Edge(EdgeKind(given.get("x_edges", "clamped")))) * 2
    sides, rises = (given["b_mm"], given["l_mm"]), (given.get("camber_b_mm", 0.0), 0.0)
    structure = Structure(plating, sides, tuple(girders), rises, edges, tuple(loads))
    pressure, template = stated_pressure(None, kpa), PlatingCase(plating, BASIS, *sides, 0.0)
    return grillage_case(name, structure, template, lambda *_: pressure, Settings())


def compared(
    name: str, centres: Floats, stations: Sequence[Mapping[str, object]]
) -> Iterator[Figure]:
    """Each family's worst miss, as if it were one of that family's largest value.

    `centres` and `stations` are those of every bay and span.
    """
    given, families = references()[name], dict[str, list[tuple[float, float]]]()
    for rows, columns in ((given["bays"], BAY_COLUMNS), (given["spans"], SPAN_COLUMNS)):
        for x, y, *row in rows:
            own = stations[int(np.linalg.norm(centres - (x, y), axis=1).argmin())]
            for (family, station, key), reference in zip(columns, row, strict=True):
                families.setdefault(family, []).append((reference, getattr(own[station], key)))
    if len(given["plating"]) > 1:
        # At a clamp the solids' skins bend by themselves, and their tabs with them.
        del families["edge stress"], families["axial force"]
    if "camber_b_mm" in given:
        del families["shear force"]  # At a curved clamp, that of the solids has not converged.
    for family, pairs in families.items():
        reference, ours = np.array(pairs).T
        misses, largest = (ours - reference) * np.sign(reference + 1e-9), np.abs(reference).max()
        yield Figure(family, largest, largest + misses[np.abs(misses).argmax()], 0.05)


def _analysed(name: str) -> GrillageAnalysis:
    case = reference_case(name)
    return GrillageAnalysis(case, strengths_of(case), STEPS[1])


def _static(name: str) -> Iterator[Figure]:
    analysis = _analysed(name)
    case = analysis.case
    centres = [*(each.bay.centre for each in case.bays), *(each.span.centre for each in case.spans)]
    return compared(name, np.array(centres), list(stations_of(analysis)))


def _buckling() -> Iterator[Figure]:
    for name, quantity in (("buckle_overall", "as a whole"), ("buckle_tripping", "by tripping")):
        (mode,) = buckles(_analysed(name), [0], 100.0, CLOSE)
        reference = references()[name]["buckling_mpa"]
        yield Figure(f"stress {quantity}", reference, mode.value * reference, 0.04)


def _z_section() -> Iterator[Figure]:
    """10 m long, under a torque from opposite shears of 0.6 MN on the ends of its flanges."""
    length, girths = 10_000.0, (-2000.0, -1000.0, 0.0, 1000.0, 2000.0)
    stations = (0.0, 500.0, 1500.0, 3500.0, 6500.0, 9000.0, length)
    grid = grid_mesh(rectangle(length, 4000.0, (length / 2, 0.0)), stations, girths)
    along, girth = np.moveaxis(grid.nodes, -1, 0)
    height = np.clip(girth, -1000.0, 1000.0)
    points = np.stack([along, girth - height, height], axis=-1)
    normals = (
        unit(cross(points[:, 20] - points[:, 0], points[:, 4] - points[:, 0]))[:, None] + 0 * points
    )
    steel = metal("steel", BASIS, family="steel", ultimate_mpa=400, yield_mpa=235, e_mpa=210_000)
    wall = stiffness_of(Laminate((Ply(steel, 100.0),)))
    surface = SurfaceMesh(grid.quads, points, normals, 0 * points + (1, 0, 0), grid.sides)
    space = FoldedSpace(folded(surface, [wall] * len(surface.quads), ()), 5)
    supports = Supports((wall,), (*[Edge(EdgeKind.FREE)] * 3, Edge()))
    shell, unknowns, tip = Shell(supports, space), tied(supports, space), space.side_nodes(1)
    forces = np.zeros((len(space), 6))
    sides = np.sign(space.positions[tip, 1].mean(axis=1, keepdims=True).round(6))
    forces[tip, 1] = 600.0 * sides * space.along(tip)[1]
    factor = Factorisation(Condensed(space, shell.stiffness(unknowns)), unknowns)
    resultants = shell.resultants(unknowns.state(factor.solve(unknowns.components(forces))))
    _, (element,), local = grid.locate(np.array([[2500.0, girths[-1]]]))
    stress = float(space.element.recovery.values(local[0]) @ resultants[element, :, 0]) / 100.0
    yield Figure("axial stress at a flange's edge", 108.0, abs(stress), 0.03)


BENCHMARKS = (
    Benchmark("z-section", "Z-section cantilever in torsion", "NAFEMS LE5", _z_section),
    *(
        Benchmark(name, title, _SOLIDS, partial(_static, case))
        for name, title, case in (
            ("angles", "Aluminium plating on Ls", "alu_angle"),
            ("top-hats", "Sandwich on top hats", "grp_hat_sandwich"),
            ("equal-grid", "GRP grid of equal top hats", "grp_equal_grillage"),
            ("cambered-grid", "Cambered aluminium grid, one bay loaded", "alu_3x3_held_slam"),
        )
    ),
    Benchmark("stiffened-buckling", "Buckling of stiffened plating", _SOLIDS, _buckling),
)
