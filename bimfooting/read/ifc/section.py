"""A column's base section, from a slice through its mesh."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from shapely import MultiPoint

from bimfooting.model.column import SectionShape
from bimfooting.model.geometry import Box, Frame
from bimfooting.model.units import Array

_ABOVE_BASE = 43.0  # clear of a base plate or a skew cut, and unlikely to meet a vertex
_UPRIGHT = 0.03
_SOLID = 0.9  # a chamfered rectangle still fills this much of its box


@dataclass(frozen=True)
class BaseSection:
    frame: Frame
    b: float
    h: float
    shape: SectionShape
    solidity: float


def base_section(vertices: Array, triangles: NDArray[np.int64], own_angle: float) -> BaseSection | None:
    """`own_angle` is that of the column's placement: of a section's four ways round, the nearest is taken."""
    low, high = vertices[:, 2].min(), vertices[:, 2].max()
    origin = np.array([*vertices[0, :2], low + min(_ABOVE_BASE, (high - low) / 3)])
    points, area = _at_the_base((vertices - origin)[triangles], high - low)
    hull = MultiPoint(points).convex_hull if len(points) else None
    if hull is None or hull.area < 1.0:
        return None
    ring = [(x, y) for x, y, *_ in hull.simplify(0.05).boundary.coords]
    angles = [
        own_angle,
        *(math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in itertools.pairwise(ring)),
    ]
    angle = min(angles, key=lambda a: round(math.log(Box.around(Frame(0, 0, a).ring_to_local(ring)).area), 4))
    angle = own_angle + math.remainder(angle - own_angle, math.pi / 2)
    frame = Frame(float(origin[0]), float(origin[1]), angle)
    box = Box.around(Frame(0, 0, angle).ring_to_local(ring))
    radii = [math.dist(point, hull.centroid.coords[0]) for point in ring]
    if len(ring) > 10 and min(radii) > 0.93 * max(radii) and hull.area > 0.93 * math.pi * max(radii) ** 2:
        x, y = hull.centroid.coords[0][:2]
        diameter = float(round(2 * max(radii)))
        is_solid = area > _SOLID * hull.area
        centre = Frame(frame.x + x, frame.y + y, own_angle)
        return BaseSection(
            centre, diameter, diameter, "round" if is_solid else "irregular", min(1.0, area / diameter**2)
        )
    solidity = min(1.0, area / box.area)
    b, h = (round(side, 1) for side in box.size)
    return BaseSection(
        frame.moved_to(box.centre),
        b,
        h,
        "rectangle" if solidity > _SOLID else "irregular",
        solidity if solidity <= _SOLID else 1.0,
    )


def _at_the_base(corners: Array, height: float) -> tuple[Array, float]:
    """A leaning column that is cut square stands on one corner, so its whole section is carried down its axis."""
    points, area = _slice(corners)
    lower, whole = _slice(corners - (0, 0, 0.3 * height))
    upper = _slice(corners - (0, 0, 0.6 * height))[0] if area < 0.98 * whole else lower[:0]
    if not len(upper):
        return points, area
    lean = (upper.min(axis=0) + upper.max(axis=0) - lower.min(axis=0) - lower.max(axis=0)) / 2 / (0.3 * height)
    if (slope := float(np.hypot(*lean))) < _UPRIGHT:
        return points, area
    rise = float(np.ptp(lower @ lean)) / (1 + slope**2)  # of the end face
    return lower - lean * (0.3 * height + _ABOVE_BASE - rise / 2), whole


def _slice(corners: Array) -> tuple[Array, float]:
    """Where triangles [triangle, corner, xyz] cross z = 0, and the area that the crossings enclose."""
    below = corners[..., 2] < 0
    corners, below = (
        corners[below.any(axis=1) & ~below.all(axis=1)],
        below[below.any(axis=1) & ~below.all(axis=1)],
    )
    following, next_below = np.roll(corners, -1, axis=1), np.roll(below, -1, axis=1)

    def crossing(edges: NDArray[np.bool_]) -> Array:
        a, b = corners[edges], following[edges]
        found: Array = (a + (b - a) * (a[:, 2] / (a[:, 2] - b[:, 2]))[:, None])[:, :2]
        return found

    # Each triangle has one edge going up and one coming down, which gives its crossing a direction.
    up, down = crossing(below & ~next_below), crossing(~below & next_below)
    return np.vstack([up, down]), abs(float((up[:, 0] * down[:, 1] - up[:, 1] * down[:, 0]).sum())) / 2
