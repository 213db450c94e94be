"""Judging one panel on what a user brings: another solver's resultants, or their own surface."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

import numpy as np

from fem_bridge.api.choosing import choice
from fem_bridge.api.fields_again import FieldsAgain
from fem_bridge.api.preparing import prepared
from fem_bridge.api.results import Result
from fem_bridge.building.panels import Panel
from fem_bridge.document.boat import InputFile
from fem_bridge.document.panels import PanelRecord
from fem_bridge.document.record import amended
from fem_bridge.exchange.outside import surfaces
from fem_bridge.exchange.outside.method5 import assess_outside
from fem_bridge.exchange.outside.placing import coverage_warnings
from fem_bridge.exchange.outside.reshaping import Bearings, reshaped
from fem_bridge.exchange.outside.resultants import read_resultants
from fem_bridge.faults import printable, refusal
from fem_bridge.judging.panel_record import panel_record
from fem_bridge.judging.panels import PanelJob
from fem_bridge.judging.whole_boat import findings
from fem_bridge.reading.files.quantities import unit_factor
from fem_bridge.reading.project import ProjectLike
from fem_bridge.storing.document import result_document
from fem_bridge.workers.threads import one_thread
from meshing.arrays import Floats
from meshing.hull.errors import HullError

FilePath = str | os.PathLike[str]


def assess(
    project: ProjectLike,
    *,
    panel: str,
    resultants: FilePath | None = None,
    positive_moment: Literal["dry", "wet"] = "dry",
    mesh: FilePath | None = None,
    gmsh_surface: int | None = None,
    unit: str = "mm",
    x_axis: Sequence[float] = (1.0, 0.0, 0.0),
    inboard: Sequence[float] = (0.0, 0.0, 1.0),
    origin: Sequence[float] | None = None,
) -> Result:
    """Judge one panel of a project on exactly one of `resultants`, `mesh` and `gmsh_surface`.

    Raises `ProjectError` for bad input.

    resultants: a VTU file or a table of N, M and Q from another solver, in the panel's axes.
    positive_moment: the face that a positive moment in `resultants` stretches.
    mesh: a shell mesh of the panel's mid-surface. It gives the panel's shape.
    gmsh_surface: in its place, the tag of a surface in the current gmsh model.
    unit, x_axis, inboard: that surface's unit of length, its direction of 0°, and its dry side.
    origin: its point, in that unit, from which the project's positions are measured. If it is
        left out, it is found from the two outlines.
    """
    if sum(each is not None for each in (resultants, mesh, gmsh_surface)) != 1:
        raise refusal("give either resultants or a surface: one, and no more.")
    if positive_moment not in ("dry", "wet"):
        raise refusal('positive_moment is the face that it stretches. Give "dry" or "wet".')
    try:
        unit_mm = unit_factor(unit, "mm")
    except ValueError as error:
        raise refusal(f"unit: {error}") from None
    directions = _direction("x_axis", x_axis), _direction("inboard", inboard)
    bearings = Bearings(unit_mm, *directions, None if origin is None else unit_mm * _point(origin))
    is_moved = origin is not None or not np.allclose(directions, np.eye(3)[::2])
    if resultants is not None and (unit_mm != 1 or is_moved):
        raise refusal(
            "unit, x_axis, inboard and origin describe a surface. Give resultants in the panel's "
            "own axes."
        )
    if resultants is None and positive_moment != "dry":
        raise refusal("positive_moment describes resultants. Leave it out for a surface.")
    ready = prepared(project, fem=True)
    boat, chosen, warnings = ready.boat, ready.boat.panel(panel), list[str]()

    if resultants is not None:
        record = _on_resultants(chosen, Path(resultants), positive_moment, warnings)
    else:
        source = f"gmsh surface {gmsh_surface}" if mesh is None else str(mesh)
        try:
            if mesh is None:
                triangles = surfaces.from_gmsh(gmsh_surface or 0)
            else:
                triangles = surfaces.from_file(Path(mesh))
            chosen = reshaped(chosen, triangles, bearings)
        except HullError as error:
            raise refusal(f"{str(error).rstrip('.')}.", source) from None
        # The advice on a panel's size is for a typed one.
        record = amended(PanelJob(chosen).run().record, sizing=None)
    if holding := choice(boat, [chosen.name]).compartments:
        warnings.append(
            f"{chosen.name} is judged here on its own. Only a check solves it with the frames and "
            f"stringers of {holding[0].name}, which may strain it more."
        )
    boat = boat.warned(warnings)
    document = result_document(boat, findings(boat, [record], ready.others, is_whole=False))
    if (file := resultants or mesh) is not None:
        with Path(file).open("rb") as content:
            digest = hashlib.file_digest(content, "sha256").hexdigest()
        assessed = InputFile(file=printable(Path(file).name), sha256=digest)
        document = amended(document, input=amended(document.input, assessed=assessed))
    solve_again = FieldsAgain([chosen]) if resultants is None else None
    return Result(document, None, solve_again)


def _three(vector: Sequence[float]) -> Floats:
    try:
        return np.array(vector, dtype=float).reshape(3)
    except (TypeError, ValueError):
        return np.full(3, np.nan)


def _point(origin: Sequence[float]) -> Floats:
    if not (np.abs(values := _three(origin)) < 1e12).all():
        raise refusal("origin is no point. Give three numbers.")
    return values


def _direction(name: str, vector: Sequence[float]) -> Floats:
    values = _three(vector)
    if not 0 < (length := np.linalg.norm(values)) < np.inf:
        raise refusal(f"{name} is no direction. Give three numbers, not all zero.")
    return np.asarray(values / length)


def _on_resultants(panel: Panel, path: Path, stretched: str, warnings: list[str]) -> PanelRecord:
    if panel.problem:
        raise refusal(f"the panel has no shape to place the resultants on. {panel.problem}")
    given = read_resultants(path, warnings)
    if stretched == "wet":
        given = replace(given, values=given.values * np.repeat([1, -1, 1], [3, 3, 2]))
    panel = replace(panel, warnings=(*panel.warnings, *coverage_warnings(given, panel.case.shape)))
    with one_thread():
        return panel_record(panel, assess_outside(panel.case, given))
