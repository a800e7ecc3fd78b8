"""Takes every load to the nearest column or wall under it, and on down to the ground."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from bimfooting.model.loads import Load
from bimfooting.model.units import Array
from bimfooting.read.takedown.building import SAME_PLACE, THROUGH_FLOOR, Allowances, Building
from bimfooting.read.takedown.floors import Spread, assumed_floors, spread_loads

_ON_TOP = 300.0  # a post this near one below stands on it


@dataclass(frozen=True)
class TakeDown:
    loads: dict[str, dict[str, Load]]  # by column and case
    weight: float  # of everything, dead and live
    elsewhere: float  # what reaches the ground by walls
    assumed_levels: list[float]


def take_down(building: Building, allowances: Allowances) -> TakeDown:
    assumed, descent = assumed_floors(building, allowances), _Descent(building)
    weight = sum(post.weight for post in building.posts) + sum(lump.weight for lump in building.lumps)
    for spread in spread_loads(building, [*building.floors, *assumed], allowances):
        weight += (spread.shape.area or spread.shape.length) * (spread.dead + spread.live)
        descent.share(spread)
    for lump in building.lumps:
        descent.drop(lump.points, lump.level, lump.weight)
    descent.pass_down()
    carried = zip(building.posts, descent.carried.tolist(), strict=True)
    loads = {post.column: {"dead": Load(dead), "live": Load(live)} for post, (dead, live) in carried if post.column}
    on_columns = sum(load.n for cases in loads.values() for load in cases.values())
    return TakeDown(
        loads, weight, max(0.0, float(descent.carried.sum()) - on_columns), sorted(floor.low for floor in assumed)
    )


class _Descent:
    def __init__(self, building: Building) -> None:
        self.posts = posts = building.posts
        self.points = np.array([post.point for post in posts])
        self.feet, self.tops = np.array([(post.foot, post.top) for post in posts]).T
        self.carried = np.array([(post.weight, 0.0) for post in posts])
        self._cells: dict[bytes, NDArray[np.object_]] = {}

    def _supports(self, level: float) -> NDArray[np.intp]:
        """Those that reach up to a level; failing that, whatever is lower. Of those in one place, a column."""
        is_lower, reaches = self.feet < level - _ON_TOP, self.tops >= level - THROUGH_FLOOR
        options = is_lower & reaches, is_lower, np.isfinite(self.feet)
        found = np.flatnonzero(next(each for each in options if each.any()))
        first: NDArray[np.intp] = found[np.unique((self.points[found] / 10).round(), axis=0, return_index=True)[1]]
        return first

    def share(self, spread: Spread) -> None:
        """By tributary area: each support takes what is nearer to it than to any other."""
        if spread.shape.is_empty:
            return
        supports = self._supports(spread.level)
        if (key := supports.tobytes()) not in self._cells:
            cloud = shapely.MultiPoint(self.points[supports])
            whole = cloud.envelope.buffer(1e6, quad_segs=1).envelope
            cells = shapely.voronoi_polygons(cloud, extend_to=whole, ordered=True) if len(supports) > 1 else whole
            self._cells[key] = shapely.make_valid(shapely.get_parts(cells))
        near = np.flatnonzero(shapely.intersects(self._cells[key], spread.shape.envelope))
        measure = shapely.area if spread.shape.area else shapely.length
        parts = measure(shapely.intersection(self._cells[key][near], spread.shape))
        if parts.sum():  # an edge that runs between two cells is in both
            self.carried[supports[near]] += np.outer(
                parts * measure(spread.shape) / parts.sum(), (spread.dead, spread.live)
            )

    def drop(self, points: Array, level: float, weight: float) -> None:
        supports = self._supports(level)
        distances = np.linalg.norm(points[:, None] - self.points[supports], axis=2).round()
        is_nearest = distances == distances.min(axis=1, keepdims=True)
        self.carried[supports, 0] += weight * (is_nearest / is_nearest.sum(axis=1, keepdims=True)).mean(axis=0)

    def pass_down(self) -> None:
        for index in np.argsort(-self.feet, kind="stable").tolist():
            is_lower = self.feet < self.feet[index] - 1
            if not self.posts[index].is_founded and is_lower.any():
                for support, share in self._under(index, is_lower):
                    self.carried[support] += share * self.carried[index]
                self.carried[index] = 0.0

    def _under(self, index: int, is_lower: NDArray[np.bool_]) -> list[tuple[int, float]]:
        """The post below it; or else the nearest and the nearest on its other side, by the lever rule."""
        offsets = self.points - self.points[index]
        distances = np.hypot(*offsets.T)
        reaches = is_lower & ((self.tops >= self.feet[index] - THROUGH_FLOOR) | (distances <= SAME_PLACE))
        distances[~(reaches if reaches.any() else is_lower)] = np.inf
        nearest = int(distances.argmin())
        is_opposite = np.isfinite(distances) & (
            offsets @ offsets[nearest] < -0.7 * np.hypot(*offsets.T) * distances[nearest]
        )
        if distances[nearest] <= _ON_TOP or not is_opposite.any():
            return [(nearest, 1.0)]
        other = int(np.where(is_opposite, distances, np.inf).argmin())
        share = float(distances[other] / (distances[nearest] + distances[other]))
        return [(nearest, share), (other, 1 - share)]
