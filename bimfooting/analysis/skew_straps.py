"""How the soil loads a strap that is not square to its pad, or whose pad is trimmed, and how that pad twists.

A square strap takes its pad's reaction as a uniform load. Here that would not balance the strap's couple.
"""

from typing import NamedTuple

import numpy as np

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.strap_line import StrapEndGeometry, strap_line
from bimfooting.analysis.system import SystemDesign
from bimfooting.analysis.trimmed_plan import centroid_of, part_beyond
from bimfooting.mechanics.polygon import moments, stack
from bimfooting.model.geometry import Point, chord, on_axes, ring_area
from bimfooting.model.units import Array

_SQUARE = 1e-6  # the sine of an angle that is only rounding
_CUTS = 20  # from the column to each edge, at which the torque about a strap is found


def is_oblique(direction: Point) -> bool:
    """Whether a unit direction lies along neither of a footing's axes."""
    return min(map(abs, direction)) > _SQUARE


def held_ends(design: SystemDesign, index: int) -> list[StrapEndGeometry]:
    """Where each strap that keeps a footing level lies on it."""
    return [strap_line(design, strap).ends[which] for strap, which in design.holding(index)]


def is_skew_pad(design: SystemDesign, index: int) -> bool:
    """Whether a footing is a strapped pad that is trimmed, or that one of its straps crosses obliquely."""
    footing, ends = design.footings[index], held_ends(design, index)
    if len(footing.pedestals) > 1 or not ends:
        return False
    return bool(footing.corners) or any(is_oblique(end.direction) for end in ends)


class SoilOnStrap(NamedTuple):
    """The soil's load on one strap of a skew pad, for a unit of each of the pad's loads (N, N·x, N·y)."""

    footing: Footing
    end: StrapEndGeometry
    other: StrapEndGeometry | None  # the second strap of a corner

    def ahead(self, stations: Array) -> tuple[Array, Array]:
        """The upward force beyond stations (mm from the column), and its moment about them, [load, station]."""
        if self.other is None:
            return self._by_plan(self.end.direction, self.end.ahead, stations)
        loaded = np.maximum(self.end.ahead - stations, 0.0)
        intensity = self._in_a_corner(self.other)
        return np.outer(intensity, loaded), np.outer(intensity, loaded**2 / 2)

    def behind(self, station: float) -> tuple[Array, Array]:
        """Likewise beyond one station behind the column, [load, 1]."""
        if self.other is None:
            dx, dy = self.end.direction
            return self._by_plan((-dx, -dy), np.inf, np.array([station]))
        loaded = max(self.end.behind - station, 0.0)
        force = self._uniform[:, None] * loaded
        return force, force * loaded / 2

    @property
    def _uniform(self) -> Array:
        return np.array([1 / (self.end.ahead + self.end.behind), 0.0, 0.0])

    def _by_plan(self, direction: Point, reach: float, stations: Array) -> tuple[Array, Array]:
        """A lone strap takes the plane of pressure on each cut square to it. Its `reach` is where it leaves."""
        plan, (dx, dy), (x, y) = self.footing.plan, direction, self.end.point
        farthest = min(reach, sum(self.footing.size))
        offsets = dx * x + dy * y + np.append(np.minimum(stations, farthest), farthest)
        parts = [part_beyond(plan, direction, offset) for offset in offsets.tolist()]
        beyond = moments(stack(parts)) @ np.linalg.inv(moments(stack([plan]))[0])  # [cut, resultant, load]
        force = beyond[:, 0].T
        moment = (dx * beyond[:, 1] + dy * beyond[:, 2]).T - offsets * force
        # The moment of the soil past the reach comes back through the slab, as a force at the end of the strap.
        at_the_end = moment[:, -1:] / farthest
        is_loaded = stations < farthest
        returned = at_the_end * (farthest - stations) * is_loaded
        return (force[:, :-1] + at_the_end) * is_loaded, moment[:, :-1] - moment[:, -1:] + returned

    def _in_a_corner(self, other: StrapEndGeometry) -> Array:
        """The uniform load ahead of the column that has this strap's share of the soil's moment about the column."""
        (x, y), ahead, behind = self.end.point, self.end.ahead, self.end.behind
        about_column = np.array([(-x, 1.0, 0.0), (-y, 0.0, 1.0)])
        share = np.linalg.solve(np.array([self.end.direction, other.direction]).T, about_column)[0]
        intensity: Array = (2 * share + self._uniform * behind**2) / ahead**2
        return intensity


def soil_on_strap(design: SystemDesign, index: int, end: StrapEndGeometry) -> SoilOnStrap:
    """The soil's load on the strap that lies so on a skew pad."""
    others = [each for each in held_ends(design, index) if abs(_sine(each.direction, end.direction)) > _SQUARE]
    return SoilOnStrap(design.footings[index], end, others[0] if others else None)


def skew_twisting_factor(ends: list[StrapEndGeometry]) -> float:
    """The design moment in a corner pad over its twisting moment: 1 between straps that are square.

    Pure twisting along two straps at an angle θ also bends the slab, by 2 cot θ times as much. The two are added
    (Wood-Armer).
    """
    if len(ends) != 2 or abs(_sine(ends[0].direction, ends[1].direction)) <= _SQUARE:
        return 1.0
    (ax, ay), (bx, by) = ends[0].direction, ends[1].direction
    bending, twisting = 2 * max(abs(ax * bx), abs(ay * by)), abs(ax * by + ay * bx)
    return max(1.0, round((bending + twisting) / abs(_sine((ax, ay), (bx, by))), 5))


def trimmed_twisting_arm(footing: Footing, end: StrapEndGeometry, axis: int) -> float:
    """The greatest torque about a strap per unit reaction, of the soil to one side of a cut across a trimmed pad, mm.

    Each cut's torque is scaled from the width of that cut to the pad's whole width.
    """
    across, arm = 1 - axis, 0.0
    lean = end.direction[across] / end.direction[axis]
    for side in (-1, 1):
        for step in range(_CUTS):
            cut = end.point[axis] + (side * footing.size[axis] / 2 - end.point[axis]) * step / _CUTS
            part = part_beyond(footing.plan, on_axes(axis, side, 0.0), side * cut)
            low, high = chord(footing.plan, axis, cut)
            if high - low > 1.0 and ring_area(part) > 1.0:
                centre = centroid_of(part)
                lever = centre[across] - end.point[across] - lean * (centre[axis] - end.point[axis])
                arm = max(arm, abs(lever) * ring_area(part) / footing.area * footing.size[across] / (high - low))
    return arm


def _sine(first: Point, second: Point) -> float:
    return first[0] * second[1] - first[1] * second[0]
