"""Where concrete may go: inside the boundary and outside the keep-out zones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Box, Frame, Point, Ring, on_axes
from bimfooting.model.units import round_down, round_up

Segment = tuple[Point, Point]

TOUCHING = 1e-3  # mm: an outline this far over a line is on it
_ANY_REACH = 30_000.0  # mm: no footing reaches farther than this from its columns
_NO_AREA = 1.0  # mm²


class BuildableArea:
    """The site within its boundary, less its keep-out zones, in the world's axes."""

    def __init__(self, boundary: Ring | None, keep_out: Sequence[Ring]) -> None:
        self._outlines = boundary, keep_out
        self._plot = Polygon(boundary) if boundary else None
        self._zones = shapely.union_all([Polygon(zone) for zone in keep_out])
        rings = [shapely.orient_polygons(self._plot).exterior] if self._plot else []
        rings += [shapely.orient_polygons(Polygon(zone), exterior_cw=True).exterior for zone in keep_out]
        # Free land lies to the left of every edge.
        self._edges: list[Segment] = [
            ((a[0], a[1]), (b[0], b[1])) for ring in rings for a, b in pairwise(ring.coords) if a != b
        ]
        self._tree = STRtree([LineString(edge) for edge in self._edges])
        # With the upper bounds negated, one comparison finds the edges that meet a box.
        self._bounds = shapely.bounds(self._tree.geometries).reshape(-1, 4) * (1, 1, -1, -1)
        self._free = self.free_part(self._plot) if self._plot else None
        shapely.prepare([self._free, self._zones])

    def __reduce__(self) -> tuple[object, ...]:
        return BuildableArea, self._outlines  # copied shapes would no longer be prepared for quick tests

    def free_part(self, shape: BaseGeometry) -> BaseGeometry:
        """The part of a shape that may be built on."""
        return (shape if self._plot is None else shape.intersection(self._plot)).difference(self._zones)

    def are_clear(self, lines: Sequence[Segment]) -> list[bool]:
        """Whether each line between two points in the buildable area stays in it."""
        if not (self._edges and lines):
            return [True] * len(lines)
        crossing = set(self._tree.query(shapely.linestrings(np.array(lines)), "crosses")[0].tolist())
        return [index not in crossing for index in range(len(lines))]

    def encroachment(self, outline: BaseGeometry) -> float:
        """The area of an outline that lies where it may not, mm²."""
        if not self._edges:
            return 0.0
        is_clear = self._zones.disjoint(outline) if self._free is None else self._free.covers(outline)
        if is_clear:
            return 0.0
        shape = outline.buffer(-10 * TOUCHING, join_style="mitre")
        lost = shape.area - self.free_part(shape).area
        return lost if lost > _NO_AREA else 0.0

    def is_clear_around(self, point: Point, distance: float) -> bool:
        """Whether no edge comes within a distance of a point, mm."""
        return not (self._edges and len(self._tree.query(shapely.Point(point), "dwithin", distance)))

    def room(self, frame: Frame, around: Box, separation_lines: Sequence[Segment] = ()) -> "LocalBoundary":
        """The edges within reach of a box, and any lines that part it from neighbours, in a frame's axes."""
        edges = list(separation_lines)
        if self._edges:
            (x0, y0), (x1, y1) = Box.around(frame.ring_to_world(around.grown(_ANY_REACH).corners))
            near = np.flatnonzero((self._bounds <= (x1, y1, -x0, -y0)).all(axis=1)).tolist()
            edges = [self._edges[index] for index in near] + edges
        return LocalBoundary(tuple((frame.to_local(a), frame.to_local(b)) for a, b in edges))

    def inward_angle(self, points: Sequence[Point]) -> float | None:
        """The direction straight in from the edge nearest to some points, in radians; None if there are no edges."""
        if not self._edges:
            return None
        gaps = shapely.distance(shapely.multipoints(np.array(points)), self._tree.geometries).tolist()

        def facing(edge: Segment) -> float:
            (ax, ay), (bx, by) = edge
            return round(min((bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in points) / math.dist(*edge), 1)

        least = round(min(gaps), 1)
        nearest = [edge for edge, gap in zip(self._edges, gaps, strict=True) if round(gap, 1) == least]
        (ax, ay), (bx, by) = max(nearest, key=facing)  # of two that meet, the one most squarely faced
        return math.atan2(bx - ax, ay - by)


@dataclass(frozen=True)
class LocalBoundary:
    """The edges near a footing, in its own axes. A box round a column may be built if it crosses none."""

    edges: tuple[Segment, ...]

    def holds(self, box: Box) -> bool:
        """Whether a box round a column crosses none of the edges."""
        return not (self.edges and self._crossing(box.grown(-TOUCHING)))

    def _crossing(self, box: Box) -> list[Segment]:
        """The edges that cross a box."""
        (x0, y0), (x1, y1) = box
        return [
            edge
            for ((left, bottom), (right, top)), edge in self._bounded
            if left < x1 and right > x0 and bottom < y1 and top > y0 and _divides(edge, box)
        ]

    @cached_property
    def _bounded(self) -> list[tuple[Box, Segment]]:
        return [(Box.around(edge), edge) for edge in self.edges]

    def place(self, size: Point, min_extent: Box, wanted: Point, movable: Sequence[bool], step: float) -> Point | None:
        """The centre nearest to the wanted one at which a box of this size encloses `min_extent` and fits.

        It moves only along the movable axes, and to a multiple of `step` where there is room.
        """
        lows, highs = [], []
        for k in (0, 1):
            low, high = min_extent.high[k] - size[k] / 2 - TOUCHING, min_extent.low[k] + size[k] / 2 + TOUCHING
            if low > high or not (movable[k] or low <= wanted[k] <= high):
                return None
            lows.append(low if movable[k] else wanted[k])
            highs.append(high if movable[k] else wanted[k])
        window = Box((lows[0], lows[1]), (highs[0], highs[1]))

        def fits(centre: Point) -> bool:
            return window.margin_around([centre]) >= 0 and self.holds(Box.of_size(*size, centre))

        if fits(wanted):
            return wanted
        swept = Box.of_size(size[0] + window.size[0], size[1] + window.size[1], window.centre)
        nearest = None
        if all(movable):
            nearest = _nearest_free(self._crossing(swept), size, window, wanted)
        elif any(movable):
            nearest = _nearest_along(0 if movable[0] else 1, self._crossing(swept), size, window, wanted)
        if nearest is None:
            return None
        steps = [
            (round_down(nearest[k], step), round_up(nearest[k], step)) if movable[k] else (wanted[k],) for k in (0, 1)
        ]
        rounded = [centre for centre in product(steps[0], steps[1]) if fits(centre)]
        return min(rounded, key=lambda centre: math.dist(centre, wanted), default=nearest)


def _nearest_free(edges: list[Segment], size: Point, window: Box, wanted: Point) -> Point | None:
    """Sweeping the box along an edge marks every centre at which the two would cross."""
    corners = np.array(Box.of_size(*size).grown(-TOUCHING / 2).corners)
    free: BaseGeometry = LineString(window.corners).convex_hull
    for edge in edges:
        free -= LineString((np.array(edge)[:, None] + corners).reshape(-1, 2)).convex_hull
    if free.is_empty:
        return None
    x, y = shapely.shortest_line(free, shapely.Point(wanted)).coords[0]
    return x, y


def _nearest_along(axis: int, edges: list[Segment], size: Point, window: Box, wanted: Point) -> Point | None:
    """Likewise, for a box that slides along one axis: each edge takes a stretch of the line."""
    half = size[axis] / 2 - TOUCHING / 2
    side = size[1 - axis] / 2 - TOUCHING / 2
    across = wanted[1 - axis]
    taken = []
    for edge in edges:
        (low, start), (high, end) = sorted((point[1 - axis] - across, point[axis]) for point in edge)
        if low < side and high > -side:
            slope = (end - start) / (high - low) if high > low else 0.0
            ends = start + slope * (max(low, -side) - low), end - slope * (high - min(high, side))
            taken.append((min(ends) - half, max(ends) + half))
    first, last = window.low[axis], window.high[axis]
    places = min(max(wanted[axis], first), last), *(at for stretch in taken for at in stretch)
    free = [at for at in places if first <= at <= last and not any(low < at < high for low, high in taken)]
    return on_axes(axis, min(free, key=lambda at: abs(at - wanted[axis])), across) if free else None


def _divides(edge: Segment, box: Box) -> bool:
    """Whether the line of an edge has corners of a box on each side."""
    (ax, ay), (bx, by) = edge
    sides = [(bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in box.corners]
    return min(sides) < 0 < max(sides)
