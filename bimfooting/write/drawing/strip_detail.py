"""A strip: a section across it, and a plan of its bars."""

import math
from collections.abc import Sequence

from bimfooting.model.geometry import Box
from bimfooting.write.drawing.bar_views import (
    bars_in_section,
    by_layer,
    call_outs_beside,
    call_outs_past_corner,
    mesh_in_plan,
    point_at,
)
from bimfooting.write.drawing.context import (
    COLUMN_STUB,
    Instance,
    blinding,
    column_above,
    footing_level_mark,
    section_marks,
)
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.terms import terms_of


def strip_section(instances: Sequence[Instance]) -> list[Figure]:
    """A section across the wall, near the start of the strip, where no bars are lapped."""
    first = instances[0]
    figure, strip, box = first.new_view(), first.member, Box.around(first.member.plan)
    (wall,), low, high, em = strip.walls, box.low[1], box.high[1], figure.em
    figure.path("CONCRETE", Box((low, 0.0), (high, strip.thickness)).corners, closed=True)
    at_boundary = blinding(figure, instances, 1, _cut(box), (low, high))
    column_above(figure, wall, strip.frame, 1, strip.thickness, strip.thickness + 2 * COLUMN_STUB)
    faces = -wall.thickness / 2, wall.thickness / 2
    if first.variations.has("t"):
        figure.lettered_dimension("t", 0, faces, -first.blinding, -1)
    else:
        figure.dimensions(0, (low, *faces, high), -first.blinding, -1)
    figure.dimensions(0, (low, high), -instances[0].blinding, -1, tier=2)
    figure.dimensions(1, (0, strip.thickness), low - instances[0].blinding, -1)
    footing_level_mark(figure, low - first.blinding - 5 * em, instances)

    seen = bars_in_section(figure, strip.bars, (1, 2), _cut(box))
    pointers = point_at(by_layer(seen, strip.bars), (2.5 * em, math.inf), high - 2 * em)
    call_outs_past_corner(figure, pointers, (high + instances[0].blinding, strip.thickness), 1)
    notes = [
        *first.notes,
        *at_boundary,
        f"The wall is by others, and stands on the {terms_of(first.display).centre} line.",
    ]
    if any(each.member.walls[0].is_concrete for each in instances):
        notes.append("Dowels for a concrete wall are not shown: add them to match its upright bars.")
    return [finished(figure, "SECTION A-A", notes)]


def strip_plan(instances: Sequence[Instance]) -> list[Figure]:
    """A plan of the whole strip, with its bars and the wall over them."""
    first = instances[0]
    figure, strip, box = first.new_view(), first.member, Box.around(first.member.plan)
    pointers = mesh_in_plan(figure, strip.bars, box)
    figure.path("CONCRETE", strip.plan, closed=True)
    figure.path("COLUMNS", first.local(strip.walls[0].outline), closed=True)
    for axis in (0, 1):
        figure.dimensions(axis, (box.low[axis], box.high[axis]), box.low[1 - axis], -1)
    section_marks(figure, "A", 1, _cut(box), box)
    call_outs_beside(figure, pointers, box.high[0] + figure.em)
    return [finished(figure, "PLAN")]


def _cut(plan: Box) -> float:
    return plan.low[0] + min(plan.size[0] / 4, 600.0)
