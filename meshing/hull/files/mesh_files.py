"""STL and OBJ files, as flat triangles (n, 3, 3) in the file's own unit."""

import re
from collections import defaultdict
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree

from meshing.arrays import Floats
from meshing.hull.errors import HullError

_HEADER_BYTES = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_CUT_SHORT = "it is cut short ({}). Export or copy it again."


def is_binary_stl(content: bytes) -> bool:
    """Binary files too may begin with "solid", so the word "facet" decides."""
    count = int.from_bytes(content[80:_HEADER_BYTES], "little")
    # In text, the bytes of the count would promise gigabytes.
    if count and len(content) >= _HEADER_BYTES + count * _FACET.itemsize:
        return True
    return not re.search(rb"facet|endsolid", content[:8000].replace(b"\0", b"").lower())


def binary_stl(content: bytes) -> Floats:
    count = int.from_bytes(content[80:_HEADER_BYTES], "little")
    held = max(len(content) - _HEADER_BYTES, 0) // _FACET.itemsize
    if b"\0" not in content:
        raise HullError("it is not an STL file. Export the hull again.")
    if held < count or len(content) < _HEADER_BYTES:
        raise HullError(_CUT_SHORT.format(f"it holds {held} of its {count} facets"))
    rest = content[_HEADER_BYTES + count * _FACET.itemsize :]
    if count and len(rest) >= _FACET.itemsize and re.search(rb"[^\0\s\x1a -~]", rest):
        raise HullError(
            f"it goes on after the {count} facets that it declares, as when two files are joined. "
            "Export it again, as one."
        )
    # Some programs leave the count at zero.
    facets = np.frombuffer(content, _FACET, count or held, _HEADER_BYTES)
    with np.errstate(invalid="ignore"):
        return _checked(facets["corners"].astype(float))


def text_stl(text: str) -> Floats:
    text = text.lower()
    if text.rfind("endsolid") < text.rfind("facet "):
        raise HullError(_CUT_SHORT.format('its closing "endsolid" is missing'))
    points = _points(re.findall(r"^\s*vertex\b(.*)", text, re.MULTILINE))
    if len(points) != 3 * text.count("endloop"):
        raise HullError("it is damaged: a facet has not three vertices. Export it again.")
    return _checked(points.reshape(-1, 3, 3))


def obj(text: str) -> Floats:
    rows: list[str] = []
    faces: list[list[int]] = []
    for line in text.replace("\\\n", " ").split("\n"):
        kind, *words = line.partition("#")[0].split() or [""]
        if kind == "v":
            rows.append(" ".join(words))
        elif kind == "f":
            corners = [_vertex_number(word, len(rows)) for word in words]
            if len(corners) < 3:
                raise HullError(_CUT_SHORT.format("a face has fewer than three corners"))
            faces.append(corners)
        elif kind in ("surf", "call"):
            raise HullError(
                "it holds free-form surfaces or calls other files, and only polygons are read. "
                "Export it as one mesh of polygons."
            )
    if not all(0 <= number < len(rows) for face in faces for number in face):
        raise HullError("it is damaged: a face uses a vertex that is not there. Export it again.")
    points, by_count = _points(rows), defaultdict(list)
    for face in faces:
        by_count[len(face)].append(face)
    parts = [_triangles(_checked(points[np.array(alike)])) for alike in by_count.values()]
    return _checked(np.concatenate([np.empty((0, 3, 3)), *parts]))


def _triangles(polygons: Floats) -> Floats:
    """A fan for each of `polygons` (n, corners, 3), unless a notch would fold it over."""
    count = polygons.shape[1]
    fans = polygons[:, [(0, *pair) for pair in pairwise(range(1, count))]]
    areas = np.cross(fans[:, :, 1] - fans[:, :, 0], fans[:, :, 2] - fans[:, :, 0])
    normals = areas.sum(axis=1)
    folds = (areas @ normals[..., None] < 0).any(axis=(1, 2))
    notched = map(_notched_triangles, polygons[folds], normals[folds])
    return np.concatenate([fans[~folds].reshape(-1, 3, 3), *notched])


def _notched_triangles(corners: Floats, normal: Floats) -> Floats:
    plan = np.delete(corners, np.abs(normal).argmax(), axis=1)
    if not (polygon := shapely.Polygon(plan)).is_valid:
        raise HullError("a face crosses itself. Export the mesh as triangles.")
    parts = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon))
    numbers = KDTree(plan).query(parts.reshape(-1, 4, 2)[:, :3])[1]
    return np.asarray(corners[numbers])


def _vertex_number(word: str, count_so_far: int) -> int:
    try:
        number = int(word.partition("/")[0])
    except ValueError:
        raise HullError(f'it is damaged: "{word[:40]}" is no vertex. Export it again.') from None
    return number - 1 if number >= 0 else count_so_far + number


def _points(rows: list[str]) -> Floats:
    points = np.empty((len(rows), 3))
    for number, row in enumerate(rows):
        try:
            # Programs that follow the computer's language write decimal commas.
            x, y, z = map(float, row.replace(",", ".").split()[:3])
        except ValueError:
            raise HullError(
                f'it is damaged: "{row.strip()[:60]}" is not three numbers. Export it again.'
            ) from None
        points[number] = x, y, z
    return points


def _checked(triangles: Floats) -> Floats:
    if not len(triangles):
        raise HullError("it holds no facets. Export the hull's surfaces as a mesh of polygons.")
    if not (np.abs(triangles) < 1e12).all():
        raise HullError("it is damaged: some coordinates are not numbers. Export it again.")
    return triangles
