"""What a take-down knows of a building, and the loads that it allows for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bimfooting.model.geometry import Point
from bimfooting.model.units import KN, KPA, Array, M

SAME_PLACE = 50.0
SAME_FOOT = 300.0  # duplicates often differ by the thickness of a floor
THROUGH_FLOOR = 1200.0  # the deepest slab or beam between a column and what it carries
HEADROOM = 1900.0  # anything lower is no storey

_LONGEST_SPAN = 15_000.0


@dataclass(frozen=True, eq=False)
class Post:
    """A length of column, or a short stretch of load-bearing wall."""

    point: Point
    foot: float
    top: float
    weight: float
    size: float  # none for a wall
    is_founded: bool
    column: str | None = None  # the id of a founded column


@dataclass(frozen=True)
class Floor:
    plan: BaseGeometry
    low: float
    high: float
    weight: float  # for each unit of area


@dataclass(frozen=True)
class Lump:
    """A weight that is shared evenly among some points."""

    points: Array
    level: float
    weight: float


@dataclass(frozen=True)
class Building:
    posts: tuple[Post, ...]
    floors: tuple[Floor, ...]
    lumps: tuple[Lump, ...]
    storeys: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Allowances:
    finishes: float = 2.5 * KPA  # with partitions and services
    imposed: float = 3.0 * KPA
    cladding: float = 6.0 * KN / M  # along a floor's edge
    roof_finishes: float = 2.0 * KPA
    roof_imposed: float = 1.5 * KPA
    roof_cladding: float = 2.0 * KN / M
    slab_thickness: float = 200.0  # of floors that are not modelled
    storeys: Mapping[str, Mapping[str, float]] = field(default_factory=dict)


def outline_of(points: Array) -> BaseGeometry:
    """All that lies between points, but for gaps far wider than their usual spans."""
    cloud = shapely.MultiPoint(points)
    triangles = shapely.get_parts(shapely.delaunay_triangles(cloud, tolerance=1.0))
    if not len(triangles):
        return cloud.convex_hull
    sides = np.sort(np.hypot(*np.diff(shapely.get_coordinates(triangles).reshape(-1, 4, 2), axis=1).T), axis=0)
    # The longest side of a bay's triangle is only its diagonal.
    kept = triangles[sides[1] <= max(_LONGEST_SPAN, 2 * float(np.median(sides[1])))]
    return shapely.union_all([*kept, cloud])
