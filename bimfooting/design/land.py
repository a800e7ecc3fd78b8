"""Where concrete may go: inside the boundary and outside the keep-out zones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import LineString, MultiPoint, Polygon, STRtree
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from bimfooting.model.geometry import Box, Frame, Point, Ring
from bimfooting.model.units import round_down, round_up

Segment = tuple[Point, Point]

TOUCHING = 1e-3  # an outline this far over a line is on it
_ANY_REACH = 30_000.0  # no base reaches farther than this from its columns


class Land:
    def __init__(self, boundary: Ring | None, keep_out: Sequence[Ring]) -> None:
        self._plot = Polygon(boundary) if boundary else None
        self._zones = shapely.union_all([Polygon(zone) for zone in keep_out])
        rings = [shapely.orient_polygons(self._plot).exterior] if self._plot else []
        rings += [shapely.orient_polygons(Polygon(zone), exterior_cw=True).exterior for zone in keep_out]
        # Free land lies to the left of every edge.
        self._edges: list[Segment] = [
            ((a[0], a[1]), (b[0], b[1])) for ring in rings for a, b in pairwise(ring.coords) if a != b
        ]
        self._tree = STRtree([LineString(edge) for edge in self._edges])

    def free_part(self, shape: BaseGeometry) -> BaseGeometry:
        return (shape if self._plot is None else shape.intersection(self._plot)).difference(self._zones)

    def are_clear(self, lines: Sequence[LineString]) -> list[bool]:
        """Whether each line between two points on the land stays on it."""
        crossing = set(self._tree.query(np.array(lines, dtype=object), "crosses")[0].tolist())
        return [index not in crossing for index in range(len(lines))]

    def trespass(self, outline: Polygon) -> float:
        """The area of an outline that lies where it may not."""
        shape = outline.buffer(-10 * TOUCHING, join_style="mitre")
        lost = shape.area - self.free_part(shape).area
        return lost if lost > 1.0 else 0.0

    def room(self, frame: Frame, around: Box, fences: Sequence[Segment] = ()) -> "Room":
        near = Polygon(frame.ring_to_world(around.grown(_ANY_REACH).corners))
        edges = [*(self._edges[index] for index in sorted(self._tree.query(near))), *fences]
        return Room(tuple((frame.to_local(a), frame.to_local(b)) for a, b in edges))

    def inward_angle(self, points: Sequence[Point]) -> float | None:
        """The direction straight away from the nearest edge; of two that meet, the one most squarely faced."""
        if not self._edges:
            return None
        near = MultiPoint(points)

        def remoteness(edge: Segment) -> tuple[float, float]:
            (ax, ay), (bx, by) = edge
            ahead = min((bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in points) / math.dist(*edge)
            return round(near.distance(LineString(edge)), 1), -round(ahead, 1)

        (ax, ay), (bx, by) = min(self._edges, key=remoteness)
        return math.atan2(bx - ax, ay - by)


@dataclass(frozen=True)
class Room:
    """The edges near a footing, in its own axes. A box round a column is on the land if it crosses none."""

    edges: tuple[Segment, ...]

    def holds(self, box: Box) -> bool:
        inner = box.grown(-TOUCHING)
        return not any(_crosses(inner, edge) for edge in self.edges)

    def place(self, size: Point, cover: Box, wanted: Point, movable: Sequence[bool], step: float) -> Point | None:
        """The centre nearest to the wanted one at which a box of this size covers `cover` and fits.

        It moves only along the movable axes, and to a multiple of `step` where there is room.
        """
        lows, highs = [], []
        for k in (0, 1):
            low, high = cover.high[k] - size[k] / 2 - TOUCHING, cover.low[k] + size[k] / 2 + TOUCHING
            if low > high or not (movable[k] or low <= wanted[k] <= high):
                return None
            lows.append(low if movable[k] else wanted[k])
            highs.append(high if movable[k] else wanted[k])
        window = Box((lows[0], lows[1]), (highs[0], highs[1]))

        def fits(centre: Point) -> bool:
            return window.margin_around([centre]) >= 0 and self.holds(Box.of_size(*size, centre))

        if fits(wanted):
            return wanted
        nearest = self._nearest_free(size, window, wanted) if any(movable) else None
        if nearest is None:
            return None
        steps = [
            (round_down(nearest[k], step), round_up(nearest[k], step)) if movable[k] else (wanted[k],) for k in (0, 1)
        ]
        rounded = [centre for centre in product(steps[0], steps[1]) if fits(centre)]
        return min(rounded, key=lambda centre: math.dist(centre, wanted), default=nearest)

    def _nearest_free(self, size: Point, window: Box, wanted: Point) -> Point | None:
        """Sweeping the box along an edge marks every centre at which the two would cross."""
        corners = Box.of_size(*size).grown(-TOUCHING / 2).corners
        swept = Box.of_size(size[0] + window.size[0], size[1] + window.size[1], window.centre)
        free = MultiPoint(window.corners).convex_hull
        for edge in self.edges:
            if _crosses(swept, edge):
                free -= shapely.convex_hull(
                    shapely.multipoints([(x + dx, y + dy) for x, y in edge for dx, dy in corners])
                )
        if free.is_empty:
            return None
        found = nearest_points(free, shapely.Point(wanted))[0]
        return found.x, found.y


def _crosses(box: Box, edge: Segment) -> bool:
    (ax, ay), (bx, by) = edge
    (x0, y0), (x1, y1) = box.low, box.high
    if max(ax, bx) <= x0 or min(ax, bx) >= x1 or max(ay, by) <= y0 or min(ay, by) >= y1:
        return False
    sides = [(bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in box.corners]
    return min(sides) < 0 < max(sides)
