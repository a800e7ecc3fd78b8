"""A model's structure as a take-down needs it."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from bimfooting.model.units import KN_PER_M3, Array
from bimfooting.read.ifc.founding import Founding
from bimfooting.read.ifc.materials import material_of
from bimfooting.read.ifc.standing import AT_GROUND, Standing
from bimfooting.read.ifc.structure import Solid, is_foundation
from bimfooting.read.takedown.building import SAME_FOOT, SAME_PLACE, Building, Floor, Lump, Post

_WEIGHTS = {"concrete": 25 * KN_PER_M3, "steel": 78.5 * KN_PER_M3, "timber": 6 * KN_PER_M3}
_STEP = 500.0  # between the points that stand for a wall or a beam
_LEAST_FLOOR = 2e6
_COLUMNS_REACH = 6000.0  # a wall that does not say whether it bears load is counted on only beyond this


def building_of(founding: Founding) -> Building:
    standing, structure = founding.standing, founding.standing.structure
    columns = list(_columns(founding))
    floors, lumps = [], list[Lump]()
    for solid in (*structure.slabs, *structure.beams):
        is_floor = not solid.element.is_a("IfcBeam") and solid.plan.area >= _LEAST_FLOOR
        if is_floor and not (plan := standing.suspended_part(solid)).is_empty:
            floors.append(Floor(plan, solid.low, solid.high, _weight(solid) / solid.plan.area))
        elif not (is_floor or is_foundation(solid.element)):
            points = _along(solid)
            if solid.high > standing.ground + AT_GROUND or standing.storey_below(solid.high).intersects(solid.plan):
                lumps.append(Lump(points, solid.low, _weight(solid)))
    storeys = tuple((storey.name, storey.level) for storey in structure.storeys)
    return Building((*columns, *_walls(standing, columns)), tuple(floors), tuple(lumps), storeys)


def _weight(solid: Solid) -> float:
    """A slab or wall that names steel is a deck or a stud wall, and no solid plate."""
    material = material_of(solid.element, solid.volume / (solid.plan.area * (solid.high - solid.low) + 1.0))
    is_solid = solid.element.is_a("IfcBeam") or material != "steel"
    return solid.volume * _WEIGHTS[material if is_solid else "concrete"]


def _columns(founding: Founding) -> Iterator[Post]:
    """One of each set of duplicates, as tall as the tallest."""
    founded, bodies = {foot.body for foot in founding.feet}, founding.standing.bodies
    bodies = [*founded.difference(bodies), *bodies]
    points, taken = shapely.points([body.point for body in bodies]), set[int]()
    tree = shapely.STRtree(points)
    for index in sorted(range(len(bodies)), key=lambda index: bodies[index] not in founded):
        body, near = bodies[index], tree.query(points[index], "dwithin", SAME_PLACE).tolist()
        if index not in taken or body in founded:
            twins = [i for i in near if abs(bodies[i].foot - body.foot) <= min(SAME_FOOT, (body.top - body.foot) / 2)]
            taken.update(twins)
            top, section = max(bodies[i].top for i in twins), body.section
            weight = section.b * section.h * section.solidity * (top - body.foot) * _WEIGHTS[body.material]
            id = body.element.GlobalId if body in founded else None
            yield Post(body.point, body.foot, top, weight, max(section.b, section.h), body in founded, id)


def _walls(standing: Standing, columns: Sequence[Post]) -> Iterator[Post]:
    places = np.array([(*post.point, post.foot, post.top) for post in columns]).reshape(-1, 4)
    for wall in standing.structure.walls:
        if (bears := standing.structure.load_bearing.get(wall.element.id())) is False:
            continue
        points, middle = _along(wall), (wall.low + wall.high) / 2
        beside = places[(places[:, 2] < middle) & (middle < places[:, 3]), :2]
        is_upper, below, weight = wall.low > standing.ground + AT_GROUND, standing.storey_below(wall.low), _weight(wall)
        for x, y in points.tolist():
            if bears or np.hypot(*(beside - (x, y)).T).min(initial=np.inf) > _COLUMNS_REACH:
                is_founded = not (is_upper or shapely.intersects_xy(below, x, y))
                yield Post((x, y), wall.low, wall.high, weight / len(points), 0.0, is_founded)


def _along(solid: Solid) -> Array:
    """Points evenly round its outline, which for something thin lie evenly along it."""
    edge = shapely.MultiLineString(shapely.get_rings(shapely.get_parts(solid.plan)).tolist())
    count = 2 * max(1, round(edge.length / _STEP / 2))
    box = solid.plan.minimum_rotated_rectangle
    if box.area > 1.2 * solid.plan.area:
        return shapely.get_coordinates(
            shapely.line_interpolate_point(edge, (np.arange(count) + 0.5) / count, normalized=True)
        )
    a, b, c = shapely.get_coordinates(box)[:3]
    run = max(b - a, c - b, key=np.linalg.norm)
    found: Array = (a + c) / 2 + ((np.arange(count // 2) + 0.5) / (count // 2) - 0.5)[:, None] * run
    return found
