"""A panel's equivalent rectangle, by brute force on its exact surface.

This shares no code with the product: it has no triangles, no fitted surface and no flat plan.
"""

from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import least_squares

from tests.meshing.hull.hull_shapes import grid

_T = np.linspace(0, 1, 80, endpoint=False)
_RIM = np.column_stack(
    [np.r_[_T, 1 + 0 * _T, 1 - _T, 0 * _T, 0], np.r_[0 * _T, _T, 1 + 0 * _T, 1 - _T, 0]]
).clip(1e-5, 1 - 1e-5)


class Exact:
    """As the manual defines it: the same area, and the width of the largest circle inside."""

    def __init__(self, face):
        self.face = face
        nodes, weights = np.polynomial.legendre.leggauss(40)
        u, v = (each.ravel() for each in np.meshgrid((1 + nodes) / 2, (1 + nodes) / 2))
        areas = np.linalg.norm(self._area_vectors(u, v), axis=1)
        areas *= np.outer(weights, weights).ravel() / 4
        self.area, self.centre = areas.sum(), areas @ face(u, v) / areas.sum()
        self.width = min(self._widest_circle(), np.sqrt(self.area))

    def sides(self, b_line, l_line):
        """b, l and the size of their cambers, along two lines whose ends are given in space."""
        girths = (self.width, self.area / self.width)
        (b, camber_b), (long, camber_l) = map(self._side, (b_line, l_line), girths)
        return b, long, camber_b, camber_l

    @cached_property
    def shortest_chord(self):
        """Of the sections by planes through the panel's centre and its normal there."""
        middle = self._nearest(self.centre)
        normal, offsets = self._normals(*middle), self.face(*_RIM.T) - self.face(*middle)
        chords = []
        for towards in offsets[1::2]:
            off = offsets @ np.cross(normal, towards) + 1e-6
            at = np.flatnonzero((off[:-1] > 0) != (off[1:] > 0))
            shares = (off[at] / (off[at] - off[at + 1]))[:, None]
            ends = offsets[at] + shares * (offsets[at + 1] - offsets[at])
            chords.append(np.linalg.norm(ends[-1] - ends[0]))
        return min(chords)

    def distance(self, point):
        return np.linalg.norm(self.face(*self._nearest(point)) - point)

    def _area_vectors(self, u, v, step=1e-6):
        along = self.face(u + step, v) - self.face(u - step, v)
        return np.cross(along, self.face(u, v + step) - self.face(u, v - step)) / (2 * step) ** 2

    def _normals(self, u, v):
        vectors = self._area_vectors(np.asarray(u), np.asarray(v))
        return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)

    def _nearest(self, point):
        return least_squares(lambda at: self.face(*at) - point, [0.5, 0.5], method="lm").x

    def _girths(self, start, end):
        """The distance over the surface: the chord, lifted on to it at several points."""
        t = np.linspace(0, 1, 6)[:, None, None, None]
        at = np.moveaxis(start + t * (end - start), -1, 0)
        on, normals = self.face(*at), self._normals(*at)
        chord = on[0] + t * (on[-1] - on[0])
        lifted = chord + ((on - chord) * normals).sum(axis=-1, keepdims=True) * normals
        return np.linalg.norm(np.diff(lifted, axis=0), axis=-1).sum(axis=0)

    def _widest_circle(self):
        best = np.array([0.5, 0.5])
        for reach in (0.4, 0.2, 0.1, 0.05, 0.02, 0.01, 0.004, 0.001):
            steps = np.linspace(-reach, reach, 5)
            tried = best + grid(lambda *both: np.stack(both, -1), steps, steps).reshape(-1, 2)
            radii = self._girths(tried.clip(0.01, 0.99)[:, None], _RIM[None]).min(axis=1)
            best = tried.clip(0.01, 0.99)[radii.argmax()]
        return 2 * radii.max()

    def _side(self, line, girth):
        """The chord and the rise of `girth`, laid on the middle of the section under `line`."""
        shares = np.linspace(0, 1, 13)
        near = [self._nearest(line[0] + share * (line[1] - line[0])) for share in shares]
        section = CubicSpline(shares, self.face(*np.transpose(near)))(np.linspace(0, 1, 200))
        girths = np.append(0, np.cumsum(np.linalg.norm(np.diff(section, axis=0), axis=1)))
        stations = girths[-1] / 2 + min(girth, girths[-1]) * np.array([-0.5, 0, 0.5])
        start, crown, end = CubicSpline(girths, section)(stations)
        chord = np.linalg.norm(end - start)
        rise = np.linalg.norm(np.cross(crown - start, end - start)) / chord
        return chord * max(girth / girths[-1], 1), rise
