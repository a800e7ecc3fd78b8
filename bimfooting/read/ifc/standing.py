"""What the foot of a stack stands on: the ground, or the structure."""

import math
import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from bimfooting.model.units import M
from bimfooting.read.ifc.bodies import Body
from bimfooting.read.ifc.structure import Solid, Structure, is_foundation
from bimfooting.read.takedown.building import HEADROOM, outline_of

AT_GROUND = 1500.0  # above the ground floor: a plinth, or a half level
IN_THE_AIR = "it starts above the ground, and nothing is modelled under it"

_BELOW_GROUND = re.compile(
    r"basement|cellar|foundation|footing|keller|kelder|unterge|\bug\d?\b|sous.?sol|s[oó]tano|interrat|подвал|fund|\bb\d\b",
    re.IGNORECASE,
)
_CONTACT = 600.0  # finishes, packing and sloppy modelling lie between a foot and what it stands on
_LEAST_FLOOR = 20e6  # a smaller slab down in the ground is a pad or a pit
_ONE_STOREY = 4500.0
_LONGEST_CANTILEVER = 4000.0
_STEEPEST_GROUND = 0.5
_SHORTEST_POST = 1500.0


class Standing:
    def __init__(self, structure: Structure, bodies: Sequence[Body]) -> None:
        self.structure, self.bodies = structure, bodies
        self._below: dict[tuple[int, bool], BaseGeometry] = {}
        self._trees: dict[int, STRtree] = {}

    @cached_property
    def lowest(self) -> float:
        """Of anything that a column could stand on, without meshing it."""
        structure = self.structure
        levels = [structure.level_of(wall) for wall in structure.model.by_type("IfcWall")]
        return min(*(body.foot for body in self.bodies), *levels, *(s.level for s in structure.storeys), math.inf)

    @cached_property
    def ground(self) -> float:
        """The ground floor: the storey at the datum, or the one over those named as basements, or the lowest level."""
        storeys, walls = self.structure.storeys, self.structure.walls
        levels = [min(*(body.foot for body in self.bodies), *(wall.low for wall in walls), math.inf)]
        datum = [storey.level for storey in storeys if abs(storey.elevation) <= AT_GROUND]
        levels += [min(datum)] if datum else [0.0] * (not storeys)
        buried = max((storey.level for storey in storeys if _BELOW_GROUND.search(storey.name)), default=math.inf)
        levels += [storey.level for storey in storeys if storey.level > buried][:1]
        return max(levels)

    def storey_below(self, level: float) -> BaseGeometry:
        """Where there is room under a level. At the ground, walls alone may be foundations, so they do not show it."""
        key = round(level / 100), level > self.ground + AT_GROUND
        if key not in self._below:
            floors, points = self._floors_below(level), [b.point for b in self.bodies if b.foot <= level - HEADROOM]
            if not key[1]:  # a basement's floor shows its shape better than its columns do
                points = [point for point in points if not shapely.dwithin(floors, shapely.Point(point), M)]
            walls = [wall.plan for wall in self.structure.walls if wall.low <= level - HEADROOM and key[1]]
            corners = np.vstack([np.reshape(points, (-1, 2)), shapely.get_coordinates(walls)])
            self._below[key] = shapely.union_all([floors, outline_of(corners).buffer(100.0)])
        return self._below[key]

    def _floors_below(self, level: float) -> BaseGeometry:
        slabs = self.structure.slabs
        return shapely.union_all([s.plan for s in slabs if s.high <= level - HEADROOM and s.plan.area > _LEAST_FLOOR])

    def suspended_part(self, slab: Solid) -> BaseGeometry:
        """An upper floor may overhang the storey below. One that reaches far past it lies on the ground."""
        below = self.storey_below(slab.high)
        is_upper = slab.high > self.ground + AT_GROUND and not is_foundation(slab.element)
        beyond = slab.plan.difference(below.buffer(_LONGEST_CANTILEVER, join_style="mitre")).area
        if is_upper and (beyond < M**2 or slab.high > self.ground + _ONE_STOREY) and slab.plan.distance(below) < M:
            return slab.plan
        return slab.plan.intersection(below.buffer(300.0, join_style="mitre"))

    def carrier(self, body: Body, height: float) -> str | None:
        """Why it needs no footing; None if it stands on the ground. `height` is that of its stack."""
        if body.foot < self.lowest + AT_GROUND:
            return None
        foot, point, shape = body.foot, shapely.Point(body.point), Polygon(body.outline)
        is_upper, is_over = foot > self.ground + AT_GROUND, self.storey_below(foot).intersects(point)
        for wall in self._near(self.structure.walls, shape, foot):
            if wall.low <= foot - AT_GROUND and wall.plan.intersection(shape).area > 0.3 * shape.area:
                return _on("a wall", wall)
        for beam in self._near(self.structure.beams, shape, foot):
            if beam.low < foot and (is_over or (is_upper and not is_foundation(beam.element))):
                return _on("a beam", beam)
        slabs = self._near(self.structure.slabs, shape, foot)
        for slab in slabs:
            if self.suspended_part(slab).intersects(point if not is_upper else shape):
                return _on("a suspended slab", slab)
        if not is_upper:
            return IN_THE_AIR if self._floors_below(foot).intersects(point) else None
        is_on_a_slope = not is_over and height >= _SHORTEST_POST and self._could_be_on_a_slope(body)
        return None if slabs or is_on_a_slope else IN_THE_AIR

    def _near(self, solids: list[Solid], shape: Polygon, foot: float) -> list[Solid]:
        if id(solids) not in self._trees:
            self._trees[id(solids)] = STRtree([solid.plan for solid in solids])
        found = (solids[index] for index in sorted(self._trees[id(solids)].query(shape, "dwithin", 50.0).tolist()))
        return [solid for solid in found if solid.low <= foot + 50 and foot <= solid.high + _CONTACT]

    def _could_be_on_a_slope(self, body: Body) -> bool:
        lower = (other for other in self.bodies if other.foot <= body.foot - HEADROOM)
        rises = (
            body.foot - max(o.foot, self.ground) - _STEEPEST_GROUND * math.dist(o.point, body.point) for o in lower
        )
        return max(rises, default=0.0) <= _ONE_STOREY


def _on(what: str, solid: Solid) -> str:
    return f"it stands on {what}, {solid.element.GlobalId}"
