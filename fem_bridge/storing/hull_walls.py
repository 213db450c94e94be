"""A hull's frames, stringers and bulkheads as triangles to look at. Nothing is solved on these."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from analytic.stiffeners.profile import Profile
from fem_bridge.building.hull.framing import FramedSpan, HullBulkhead
from meshing.arrays import Floats, Indices, Mask
from meshing.hull.skin import directions, dots
from meshing.model.compartment import girths_of

_MIRROR = np.array([1.0, -1.0, 1.0])
_STEP_MM = 10.0
_STATION_TURN, _STATION_MM = np.radians(5.0), 500.0
"""A wall gets a further station for each such turn, and each such length."""
_MEETS_MM = 45.0
"""Ends as near as this are one node of the hull's network."""
_LONGEST_MITRE = 2.0
"""In heights of the profile. A sharper corner, as at the stem, is cut short."""


@dataclass(frozen=True, eq=False)
class WallSheet:
    """One span on one side of the boat, or one bulkhead. `line` is where it meets the plating."""

    name: str
    points: Floats
    triangles: Indices
    line: Floats


@dataclass(frozen=True, eq=False)
class _Run:
    """At even steps along a span: its foot, and its section's axes up and to the flange's side."""

    span: FramedSpan
    feet: Floats
    ups: Floats
    sides: Floats

    @property
    def profile(self) -> Profile:
        return self.span.case.stiffener.profile

    def outwards(self, end: int) -> Floats:
        return directions(self.feet[end] - self.feet[-2 if end else 1])


def bulkhead_face(bulkhead: HullBulkhead) -> WallSheet:
    face = shapely.Polygon(bulkhead.outline[:, 1:]).buffer(0).simplify(0.5)
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(face))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    flat, cells = np.unique(corners, axis=0, return_inverse=True)
    points = np.column_stack([np.full(len(flat), 1000 * bulkhead.x_m), flat])
    return WallSheet(bulkhead.name, points, cells.reshape(-1, 3), bulkhead.outline)


def span_walls(spans: Sequence[FramedSpan]) -> Iterator[WallSheet]:
    """Each profile swept along its span, and mitred where a member turns a corner."""
    runs = [_run(span) for span in spans]
    runs += [
        _Run(run.span, run.feet * _MIRROR, run.ups * _MIRROR, run.sides * _MIRROR)
        for run in runs
        if run.span.count == 2
    ]
    ends = np.array([run.feet[[0, -1]] for run in runs]).reshape(-1, 3)
    for number, run in enumerate(runs):
        axes = np.stack([run.sides, run.ups], axis=1)
        girths, is_clear = girths_of(run.feet), np.ones(len(run.feet), dtype=bool)
        for end in (0, -1):
            gaps = np.linalg.norm(ends - run.feet[end], axis=1)
            gaps[2 * number - end] = np.inf
            near = (int(n) for n in np.flatnonzero(gaps < _MEETS_MM))
            own = [n for n in near if runs[n // 2].span.member == run.span.member]
            if own:
                other, at = divmod(min(own, key=gaps.__getitem__), 2)
                axes[end] = _mitre(run, end, runs[other], -at)
                cut_back = abs(axes[end, 1] @ run.outwards(end)) * run.profile.height_mm
                is_clear &= np.abs(girths - girths[end]) > 1.5 * cut_back
        stations = _stations(run, girths, is_clear)
        yield _swept(run, run.feet[stations], axes[stations])


def at_even_steps(line: Floats, values: Floats) -> Floats:
    """`values`, given at the points of `line`, at steps of under 10 mm along it."""
    girths = girths_of(line)
    steps = np.linspace(0, girths[-1], int(girths[-1] / _STEP_MM) + 2)
    return np.column_stack([np.interp(steps, girths, column) for column in values.T])


def _run(span: FramedSpan) -> _Run:
    """Normals are evened out over the profile's height, or its top would fold at a tight round."""
    feet, normals = (at_even_steps(span.points, each) for each in (span.points, span.normals))
    reach, places = int(span.case.stiffener.profile.height_mm / _STEP_MM) + 1, np.arange(len(feet))
    first, last = (places - reach).clip(0), (places + reach).clip(max=len(feet) - 1)
    sums = np.vstack([np.zeros(3), normals.cumsum(axis=0)])
    ups = directions(sums[last + 1] - sums[first])
    return _Run(span, feet, ups, directions(np.cross(ups, feet[last] - feet[first])))


def _mitre(run: _Run, end: int, other: _Run, other_end: int) -> Floats:
    """The section's axes in which the walls of both meet."""
    own = np.array([run.sides[end], run.ups[end]])
    theirs = np.array([other.sides[other_end], other.ups[other_end]])
    theirs[0] *= np.copysign(1.0, own[0] @ theirs[0])
    middle = directions(own + theirs)
    return np.asarray(middle / dots(middle, own).clip(1 / _LONGEST_MITRE)[:, None])


def _stations(run: _Run, girths: Floats, is_clear: Mask) -> Indices:
    turns = (girths_of(run.ups) + girths_of(run.sides)) / _STATION_TURN
    is_due = np.diff(np.floor(turns + girths / _STATION_MM), prepend=0) > 0
    return np.unique([0, *np.flatnonzero(is_due & is_clear), len(girths) - 1])


def _section(profile: Profile) -> Floats:
    """(walls, 2, 2): each wall's two edges, sideways from the middle of the base and up."""
    height, base, top = profile.height_mm, profile.base_width / 2, profile.top_width / 2
    web = [(0.0, 0.0), (0.0, height)]
    crown = [(-top, height), (top, height)]
    return np.array(
        {
            "top-hat": [[(-base, 0.0), crown[0]], crown, [crown[1], (base, 0.0)]],
            "tee": [web, crown],
            "angle": [web, [web[1], (2 * top, height)]],
            "flat-bar": [web],
        }[profile.shape]
    )


def _swept(run: _Run, feet: Floats, axes: Floats) -> WallSheet:
    """Walls share no points, so that each one's outline can be traced."""
    points = feet + np.einsum("wea,sax->wesx", _section(run.profile), axes)
    numbers = np.arange(points.size // 3).reshape(points.shape[:-1])
    a, b, c, d = numbers[:, 0, :-1], numbers[:, 0, 1:], numbers[:, 1, 1:], numbers[:, 1, :-1]
    triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)
    return WallSheet(run.span.name, points.reshape(-1, 3), triangles, run.feet)
