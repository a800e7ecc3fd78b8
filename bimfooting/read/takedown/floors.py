"""The load on each floor, with floors assumed where the model has none."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bimfooting.model.units import KN_PER_M3
from bimfooting.read.takedown.building import HEADROOM, THROUGH_FLOOR, Allowances, Building, Floor, outline_of

_ONE_LEVEL = 1000.0  # slabs this close are layers or steps of one floor
_UNDER_A_SLAB = 1500.0  # a column this near a slab's edge carries it
_NARROWEST = 3000.0  # a lone column, or a row, carries at least this width


@dataclass(frozen=True)
class Spread:
    """Dead and live load for each unit of a plan's area, or of an edge's length."""

    shape: BaseGeometry
    level: float
    dead: float
    live: float = 0.0


def assumed_floors(building: Building, allowances: Allowances) -> list[Floor]:
    """At the tops of columns that carry no slab; and in a model with no slabs, at each storey that they pass."""
    columns, slabs = [post for post in building.posts if post.size], building.floors

    def slabs_at(level: float) -> list[BaseGeometry]:
        return [slab.plan for slab in slabs if slab.low - HEADROOM <= level <= slab.high + HEADROOM]

    tops = {round(post.top, -2) for post in columns}
    near = {top: shapely.union_all(slabs_at(top)).buffer(_UNDER_A_SLAB) for top in tops}
    levels = {post.top for post in columns if not shapely.intersects_xy(near[round(post.top, -2)], *post.point)}
    levels |= set() if slabs else {level for _, level in building.storeys}
    floors: list[Floor] = []
    for level in sorted(levels, reverse=True):
        ground = [post.foot for post in columns if post.is_founded]
        under = [post for post in columns if post.foot < level - 1 and level - THROUGH_FLOOR <= post.top]
        if (
            under
            and level - min(ground, default=level) >= HEADROOM
            and not (floors and floors[-1].low - level <= THROUGH_FLOOR)
        ):
            plan = outline_of(np.array([post.point for post in under]))
            margin = _NARROWEST / 2 if plan.buffer(-250.0).is_empty else max(post.size for post in under) / 2
            plan = plan.buffer(margin, cap_style="square", join_style="mitre", mitre_limit=1.5)
            weight = allowances.slab_thickness * 25 * KN_PER_M3
            floors.append(Floor(plan.difference(shapely.union_all(slabs_at(level))), level, level, weight))
    return floors


def spread_loads(building: Building, floors: list[Floor], allowances: Allowances) -> Iterator[Spread]:
    """A slab is a roof if under half of it has a floor above. Layers of one floor have its allowances only once."""
    done: list[Floor] = []
    for floor in sorted(floors, key=lambda floor: -round(floor.weight * floor.plan.area)):
        beside = [other for other in floors if other is not floor and abs(other.high - floor.high) <= _ONE_LEVEL]
        above = shapely.union_all([other.plan for other in floors if other.high > floor.high + _ONE_LEVEL])
        prefix = "roof_" * (floor.plan.intersection(above).area < floor.plan.area / 2)
        name, level = min(building.storeys, key=lambda storey: abs(storey[1] - floor.high), default=("", 0.0))
        given = allowances.storeys.get(name.strip().casefold(), {}) if abs(level - floor.high) < HEADROOM else {}
        finishes, imposed, cladding = (
            given.get(key, getattr(allowances, prefix + key)) for key in ("finishes", "imposed", "cladding")
        )
        own = floor.plan.difference(shapely.union_all([other.plan for other in beside if other in done]))
        whole = shapely.union_all([floor.plan, *(other.plan for other in beside)]).buffer(50.0, join_style="mitre")
        facade = shapely.union_all(
            shapely.get_exterior_ring(shapely.get_parts(whole.buffer(-51.0, join_style="mitre")))
        )
        done.append(floor)
        yield Spread(floor.plan, floor.low, floor.weight)
        yield Spread(own, floor.low, finishes, imposed)
        yield Spread(facade.intersection(own), floor.low, cladding)
