"""The plan of a pad that the boundary trims: a rectangle with corners cut off, which stays convex."""

import math
from collections.abc import Sequence

import shapely

from bimfooting.analysis.buildable_area import TOUCHING, Segment
from bimfooting.mechanics.polygon import clip
from bimfooting.model.geometry import Box, Point, Ring, edges_of, half_planes, margin_inside, ring_area

_SLIGHT_BEND = 25.0  # mm, our own: a corner that stands out by less is not worth forming
_SAME_POINT = 0.01  # mm


def land_around(edges: Sequence[Segment], box: Box, pedestal: Ring) -> Ring:
    """A convex part of a box that holds a pedestal and that no edge crosses; empty if an edge crosses the pedestal.

    The nearest edges cut first, each along its own line. At a re-entrant corner that line may run through the
    pedestal, and the cut is then made square to the gap between them.
    """
    land, held = box.corners, shapely.Polygon(pedestal)
    inside = held.centroid
    lines = [shapely.LineString(edge) for edge in edges]
    gaps = shapely.distance(held, lines).round(3).tolist()
    for number in sorted(range(len(edges)), key=gaps.__getitem__):
        if not shapely.Polygon(land).buffer(-TOUCHING).intersects(lines[number]):
            continue
        (ax, ay), (bx, by) = edges[number]
        normal, limit = _facing_away((inside.x, inside.y), (by - ay, ax - bx), (ax, ay))
        if max(normal[0] * x + normal[1] * y for x, y in pedestal) > limit + TOUCHING:
            if not gaps[number]:
                return ()
            (px, py), (ex, ey) = shapely.shortest_line(held, lines[number]).coords
            normal, limit = _facing_away((inside.x, inside.y), (ex - px, ey - py), (ex, ey))
        land = without_repeats(clip(land, normal, limit))
    return without_slight_bends(land, pedestal, _SLIGHT_BEND)


def _facing_away(inside: Point, across: Point, on_line: Point) -> tuple[Point, float]:
    """A line's unit normal that points away from a point, and the line's distance along it from the origin."""
    length = math.hypot(*across)
    nx, ny = across[0] / length, across[1] / length
    if nx * (on_line[0] - inside[0]) + ny * (on_line[1] - inside[1]) < 0:
        nx, ny = -nx, -ny
    return (nx, ny), nx * on_line[0] + ny * on_line[1]


def without_slight_bends(land: Ring, pedestal: Ring, slight: float) -> Ring:
    """A convex ring less the corners that stand out by under `slight` (mm), where it still holds a pedestal."""
    whole = land
    for corner in whole:
        if len(land) > 3:
            fewer = tuple(point for point in land if point != corner)
            if margin_inside(fewer, whole) > -slight and margin_inside(fewer, pedestal) >= 0:
                land = fewer
    return land


def without_repeats(ring: Ring) -> Ring:
    """A ring with no two corners at one place."""
    return tuple(start for start, end in edges_of(ring) if math.dist(start, end) > _SAME_POINT)


def common_part(ring: Ring, convex: Ring, inset: float = 0.0) -> Ring:
    """The part of a convex ring that lies at least `inset` inside another, mm."""
    for normal, limit in half_planes(convex):
        ring = clip(ring, normal, limit - inset)
    return without_repeats(ring)


def part_beyond(ring: Ring, normal: Point, offset: float) -> Ring:
    """The part of a convex ring that reaches farther than `offset` along a unit direction, mm."""
    return clip(ring, (-normal[0], -normal[1]), -offset)


def centroid_of(ring: Ring) -> Point:
    """The centroid of the area inside a ring."""
    x = y = 0.0
    for (ax, ay), (bx, by) in edges_of(ring):
        twice_area = ax * by - ay * bx
        x += (ax + bx) * twice_area
        y += (ay + by) * twice_area
    return x / (6 * ring_area(ring)), y / (6 * ring_area(ring))


def reach_inside(ring: Ring, start: Point, direction: Point) -> float:
    """How far a line from a point inside a convex ring runs before it leaves, mm."""
    distances = []
    for (nx, ny), limit in half_planes(ring):
        rate = nx * direction[0] + ny * direction[1]
        if rate > 1e-6:
            distances.append((limit - nx * start[0] - ny * start[1]) / rate)
    return min(distances)


def centred_size(ring: Ring, centre: Point) -> Point:
    """The sides of a rectangle as large as the greatest part of a convex ring that is symmetric about a point, mm."""
    mirrored = tuple((2 * centre[0] - x, 2 * centre[1] - y) for x, y in ring)
    part = common_part(ring, mirrored)
    if len(part) < 3 or ring_area(part) <= 0:
        return 0.0, 0.0
    box = Box.around(part)
    scale = math.sqrt(ring_area(part) / box.area)
    return scale * box.size[0], scale * box.size[1]
