"""Keeps the foot of each stack of columns, and one of each set of duplicates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import shapely
from shapely import STRtree

from bimfooting.read.ifc.bodies import Body
from bimfooting.read.takedown.building import SAME_FOOT, SAME_PLACE, THROUGH_FLOOR


@dataclass
class Foot:
    body: Body
    top: float  # of its stack
    duplicates: list[Body] = field(default_factory=list)


def find_feet(bodies: Sequence[Body], storey_levels: Sequence[float]) -> tuple[list[Foot], dict[Body, str]]:
    """In the model's order, with why the rest are not. Of duplicates, the one nearest a storey's level is kept."""
    if not bodies:
        return [], {}
    shapes = shapely.polygons([body.outline for body in bodies])
    shape_of, near = dict(zip(bodies, shapes, strict=True)), {body: list[Body]() for body in bodies}
    for own, beside in sorted(STRtree(shapes).query(shapes, "dwithin", SAME_PLACE).T.tolist()):
        near[bodies[own]] += [bodies[beside]] * (own != beside)
    feet, skipped = dict[Body, Foot](), dict[Body, str]()

    def off_storey(body: Body) -> float:
        return min((round(abs(body.foot - level)) for level in storey_levels), default=0.0)

    def carries(other: Body, body: Body) -> bool:
        is_lower = other.foot < body.foot - SAME_FOOT or other.top <= body.foot + 1.0
        meets = -SAME_FOOT <= body.foot - other.top <= THROUGH_FLOOR
        return is_lower and (_in_line(body, other) or (meets and shape_of[body].intersection(shape_of[other]).area > 1))

    for body in bodies:
        if under := next((other for other in near[body] if carries(other, body)), None):
            skipped[body] = f"it stands above {under.element.GlobalId}, in the same stack"
    lowest = (body for body in bodies if body not in skipped)
    for body in sorted(lowest, key=lambda b: (off_storey(b), b.foot, -b.section.b * b.section.h)):
        if twin := next((other for other in near[body] if other in feet and _in_line(body, other)), None):
            feet[twin].duplicates.append(body)
            skipped[body] = f"it is a duplicate of {twin.element.GlobalId}"
        else:
            feet[body] = Foot(body, max(each.top for each in (body, *near[body])))
    return [feet[body] for body in bodies if body in feet], skipped


def _in_line(first: Body, second: Body) -> bool:
    return math.dist(first.point, second.point) <= SAME_PLACE
