"""From a shape's faces to the product's hull and panels, by way of real files."""

import tempfile
from pathlib import Path

from meshing.hull.axes import Axes
from meshing.hull.cutting import Cut, Plane
from meshing.hull.facets import from_facets
from meshing.hull.files.cad import read_cad
from meshing.hull.files.mesh_files import binary_stl
from meshing.hull.panelling import panelled
from meshing.hull.whole import whole_hull
from tests.meshing.hull.hull_shapes import facets, write_cad, write_stl


def from_cad(faces, suffix=".step", **options):
    with tempfile.TemporaryDirectory() as folder:
        text = write_cad(Path(folder) / f"hull{suffix}", faces).read_text()
    return whole_hull(read_cad(text, suffix == ".step").skin, Axes(), **options)


def from_stl(faces, along=24, across=8, **options):
    with tempfile.TemporaryDirectory() as folder:
        content = write_stl(Path(folder) / "hull.stl", facets(faces, along, across)).read_bytes()
    skin = from_facets(binary_stl(content), options.get("hard_corner"))
    return whole_hull(skin, Axes(), **options)


def cut(hull, x=(), y=(), z=(), **options):
    """The hull cut by frames at `x`, buttocks at `y` on both sides, and waterlines at `z`."""
    places = (x, sorted({*y, *(-at for at in y)}), z)
    cuts = [Cut(Plane(axis, at)) for axis, some in enumerate(places) for at in some]
    return panelled(hull, cuts, x, **options)


def by_name(panelling):
    return {panel.name: panel for panel in panelling.panels}


def sizes(panel):
    short, long = panel.plate.measures.short, panel.plate.measures.long
    return short.chord, long.chord, short.camber, long.camber


def total_area(panelling):
    return sum(panel.whole.area * panel.count for panel in panelling.panels)
