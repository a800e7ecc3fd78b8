"""The one bar model. IFC solids, drawings, cut lengths and masses all derive from it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bimfooting.model.bending import Practice, ShapeName, length_to_cut, shape_code
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Point, Ring
from bimfooting.model.units import INCH, Array, round_nearest, round_up

Point3 = tuple[float, float, float]
BarKey = tuple[object, ...]  # equal for bars that are scheduled alike

STEEL_DENSITY = 7850e-9  # kg/mm³
_CLOSE = 0.25  # mm
_SHORTEST_STRAIGHT = 0.5  # viewers lose a bar that has a segment of next to no length


# ASTM A615: by bar number, the diameter in inches and the nominal area in square inches.
_INCH_SIZES = {
    3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60),
    8: (1.0, 0.79), 9: (1.128, 1.00), 10: (1.27, 1.27), 11: (1.41, 1.56),
}  # fmt: skip
INCH_BARS = {number: round(diameter * INCH, 4) for number, (diameter, _) in _INCH_SIZES.items()}
_BAR_NUMBERS = {diameter: number for number, diameter in INCH_BARS.items()}


@lru_cache(maxsize=64)
def bar_area(diameter: float) -> float:
    """The area of one bar, mm². That of an inch bar is its nominal area (ASTM A615)."""
    number = _BAR_NUMBERS.get(diameter)
    return _INCH_SIZES[number][1] * INCH**2 if number else math.pi * diameter**2 / 4


def bar_name(diameter: float) -> str:
    """A bar's size as it is ordered: #5, or Ø16."""
    return f"#{_BAR_NUMBERS[diameter]}" if diameter in _BAR_NUMBERS else f"Ø{diameter:g}"


def cut_step(diameter: float) -> float:
    """What cut lengths are rounded up to: 25 mm (IS 2502 5.1.1, BS 8666 7.2), or an inch for inch bars."""
    return INCH if diameter in _BAR_NUMBERS else 25.0


def bend_step(diameter: float) -> float:
    """What a bent bar's dimensions are rounded to, mm."""
    return INCH / 4 if diameter in _BAR_NUMBERS else 5.0


def bar_key(name: str, diameter: float, dimensions: Iterable[float], radius: float) -> BarKey:
    """A key that is equal for bars of one shape whose sizes agree to the millimetre."""
    return name, float(diameter), *(round(length + 0.123) for length in (*dimensions, radius))


@dataclass(frozen=True)
class Bend:
    """An arc of a bar's centreline, in the bar's own plane, mm."""

    start: Point
    middle: Point
    end: Point
    centre: Point
    turn: float  # positive anticlockwise


@dataclass(frozen=True)
class BarShape:
    """A bar in its own plane: the points where its legs' centrelines meet, joined by round bends."""

    name: ShapeName
    diameter: float
    corners: Ring
    inner_radius: float = 0.0
    practice: Practice = "american"

    @property
    def radius(self) -> float:
        """The radius of its bends at the centreline, mm."""
        return self.inner_radius + self.diameter / 2

    @cached_property
    def bends(self) -> tuple[Bend, ...]:
        """Its bends, from one end to the other."""
        return tuple(_fillet(a, b, c, self.radius) for (a, b), (_, c) in pairwise(pairwise(self.corners)))

    @cached_property
    def _straights(self) -> tuple[tuple[Point, Point], ...]:
        starts = [self.corners[0], *(bend.end for bend in self.bends)]
        ends = [*(bend.start for bend in self.bends), self.corners[-1]]
        return tuple(zip(starts, ends, strict=True))

    @cached_property
    def path(self) -> tuple[tuple[Point, Point] | Bend, ...]:
        """The centreline from end to end."""
        parts: list[tuple[Point, Point] | Bend] = []
        for index, straight in enumerate(self._straights):
            if math.dist(*straight) > _SHORTEST_STRAIGHT:
                parts.append(straight)
            parts.extend(self.bends[index : index + 1])
        return tuple(parts)

    @cached_property
    def polyline(self) -> Ring:
        """The centreline with each bend as short chords."""
        return self._in_chords(math.radians(15))

    @cached_property
    def close_polyline(self) -> Ring:
        """The centreline with each bend as chords that stray from it by a quarter of a millimetre at most."""
        return self._in_chords(2 * math.acos(1 - _CLOSE / self.radius))

    def _in_chords(self, angle: float) -> Ring:
        points = [self.corners[0]]
        for bend in self.bends:
            steps = math.ceil(abs(bend.turn) / angle - 1e-6)
            points += [_turned(bend.start, bend.centre, bend.turn * i / steps) for i in range(steps + 1)]
        points.append(self.corners[-1])
        return (points[0], *(b for a, b in pairwise(points) if math.dist(a, b) > _SHORTEST_STRAIGHT))

    @cached_property
    def code(self) -> str:
        """Its shape code in its country's practice."""
        return shape_code(self.practice, self.name, all(abs(bend.turn) < 2 for bend in self.bends))

    @cached_property
    def cut_length(self) -> float:
        """The length that it is cut to before bending, rounded up, mm."""
        bent = sum(abs(bend.turn) for bend in self.bends) * self.radius
        centreline = sum(math.dist(*straight) for straight in self._straights) + bent
        sizes = self.legs, self.diameter, self.inner_radius, centreline
        return round_up(length_to_cut(self.practice, self.name, self.code, *sizes), cut_step(self.diameter))

    @cached_property
    def runs(self) -> tuple[float, ...]:
        """The length of each straight to the outside of its bends, from end to end, mm."""
        outer = self.inner_radius + self.diameter
        beyond = [0.0, *(outer * math.tan(min(abs(b.turn), math.pi / 2) / 2) for b in self.bends), 0.0]
        return tuple(self._rounded(math.dist(*s) + sum(beyond[i : i + 2])) for i, s in enumerate(self._straights))

    @cached_property
    def legs(self) -> tuple[float, ...]:
        """Its scheduled dimensions, longer end first, mm. A link has two sides and a hook; a hoop, diameter and lap."""
        if self.name == "hoop":
            lap = (sum(abs(bend.turn) for bend in self.bends) - 2 * math.pi) * self.radius
            return self._rounded(2 * (self.inner_radius + self.diameter)), self._rounded(lap)
        runs = self.runs
        if self.name == "chair":  # a foot, the height and the top; the other side is the same
            return runs[:3]
        return (max(runs[1:3]), min(runs[1:3]), runs[0]) if self.name == "link" else max(runs, runs[::-1])

    def _rounded(self, length: float) -> float:
        return round(length, 2) if self.practice == "american" else round_nearest(length, bend_step(self.diameter))

    @cached_property
    def key(self) -> BarKey:
        """A key that is equal for shapes that are scheduled alike."""
        return bar_key(self.name, self.diameter, self.legs, self.inner_radius)

    @cached_property
    def mass(self) -> float:
        """The mass of one bar, kg."""
        return self.cut_length * bar_area(self.diameter) * STEEL_DENSITY


class Placement(NamedTuple):
    """Where a shape's plane lies in its member's axes, with z up from the member's underside."""

    origin: Point3
    x_axis: Point3
    y_axis: Point3

    def apply(self, point: Point) -> Point3:
        """A point of the shape's plane, in the member's axes, mm."""
        x, y, z = (self.origin[k] + point[0] * self.x_axis[k] + point[1] * self.y_axis[k] for k in range(3))
        return x, y, z

    @property
    def normal(self) -> Point3:
        """The direction at right angles to the shape's plane."""
        (ax, ay, az), (bx, by, bz) = self.x_axis, self.y_axis
        return ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx


@dataclass(frozen=True)
class BarSet:
    """Like bars of one layer of a member, each at its own placement. Lengths are in mm."""

    layer: str
    shape: BarShape
    placements: tuple[Placement, ...]
    spacing: float | None = None
    is_extra: bool = False  # laid between the bars of its layer's first set
    pieces: int = 1  # that each whole bar is lapped from
    varies: bool = False  # it stands for a whole layer of bars of several marks
    lap: float = 0.0  # between its pieces; of starters, with the column's bars
    mark: str = ""
    set_out: tuple[Placement, ...] = ()  # where they would be, if any have been moved to clear other bars

    @property
    def count(self) -> int:
        """The number of bars."""
        return len(self.placements)

    @property
    def whole_bars(self) -> float:
        """Its share of the bars of its layer, where a bar that is lapped from several pieces counts once."""
        return self.count / self.pieces

    @property
    def mass(self) -> float:
        """The mass of all its bars, kg."""
        return self.count * self.shape.mass

    def points(self) -> Array:
        """The points of its bars' centrelines in the member's axes, as [bar, point, axis], mm."""
        lines: Array = np.array([(1.0, *point) for point in self.shape.polyline]) @ np.array(self.placements)
        return lines

    def close_points(self, placements: Sequence[Placement] | None = None) -> Array:
        """As `points`, but close enough to find clashes by; at other placements, if they are given."""
        in_plane = np.array([(1.0, *point) for point in self.shape.close_polyline])
        lines: Array = in_plane @ np.array(self.placements if placements is None else placements)
        return lines

    def centrelines(self) -> list[list[Point3]]:
        """Each bar's centreline as a list of points in the member's axes, mm."""
        return [[(x, y, z) for x, y, z in line] for line in self.points().tolist()]


def _turned(point: Point, centre: Point, angle: float) -> Point:
    x, y = point[0] - centre[0], point[1] - centre[1]
    cos, sin = math.cos(angle), math.sin(angle)
    return centre[0] + x * cos - y * sin, centre[1] + x * sin + y * cos


def _fillet(before: Point, corner: Point, after: Point, radius: float) -> Bend:
    heading = math.atan2(corner[1] - before[1], corner[0] - before[0])
    turn = math.remainder(math.atan2(after[1] - corner[1], after[0] - corner[0]) - heading, 2 * math.pi)
    setback = radius * math.tan(abs(turn) / 2)
    cos, sin = math.cos(heading), math.sin(heading)
    start = corner[0] - setback * cos, corner[1] - setback * sin
    inward = math.copysign(radius, turn)
    centre = start[0] - inward * sin, start[1] + inward * cos
    return Bend(start, _turned(start, centre, turn / 2), _turned(start, centre, turn), centre, turn)
