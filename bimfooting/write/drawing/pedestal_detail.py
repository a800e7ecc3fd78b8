"""A pedestal: a section from the footing's bottom bars to the top of the starters, and a plan."""

import math
from collections.abc import Sequence

from bimfooting.model.geometry import Box
from bimfooting.write.bar_layers import is_column_starter, is_link
from bimfooting.write.drawing.bar_views import bars_in_section, call_outs_beside, point_at
from bimfooting.write.drawing.context import COLUMN_STUB, Instance, level_mark
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.measuring import rounded, rounded_from
from bimfooting.write.drawing.steelwork import column_in_plan, column_in_section
from bimfooting.write.drawing.terms import terms_of


def pedestal_views(instances: Sequence[Instance]) -> list[Figure]:
    """The views of one type of pedestal: a section and a plan."""
    return [_section(instances), _plan(instances[0])]


def _section(instances: Sequence[Instance]) -> Figure:
    figure = instances[0].new_view()
    pedestal = instances[0].member
    half = pedestal.size[0] / 2
    depth = pedestal.bottom - instances[0].touching("base")[0].bottom
    figure.path("CONCRETE", Box((-half, 0), (half, pedestal.thickness)).corners, closed=True)
    pointers = point_at(bars_in_section(figure, pedestal.bars, (0, 2), 0.0), (math.inf, 3 * figure.em))
    extent = figure.box
    left, right = min(extent.low[0], -half) - 100, max(extent.high[0], half) + 100
    for points in (((left, 0), (-half, 0)), ((half, 0), (right, 0)), ((left, -depth), (right, -depth))):
        figure.path("BEYOND", points)
    for column in pedestal.columns:
        top = extent.high[1] + 150
        if column.is_on_a_plate:  # it has no starters to rise past
            top = max(top, pedestal.thickness + COLUMN_STUB)
        column_in_section(figure, instances[0], column, 0, pedestal.thickness, top)
    instances[0].dimension(figure, "D", 1, (-depth, 0), left, -1)
    instances[0].dimension(figure, "H", 1, (0, pedestal.thickness), left, -1)
    if any(map(is_column_starter, pedestal.bars)):
        tip = pedestal.thickness + rounded(extent.high[1] - pedestal.thickness, figure.display)
        instances[0].dimension(figure, "p", 1, (pedestal.thickness, tip), left, -1)
    tops = [instance.member.top for instance in instances]
    level_mark(figure, left - 5 * figure.em, pedestal.thickness, tops, terms_of(figure.display).pedestal_level)
    call_outs_beside(figure, pointers, right - figure.em)
    return finished(figure, "SECTION", instances[0].notes)


def _plan(instance: Instance) -> Figure:
    figure = instance.new_view()
    pedestal = instance.member
    box = Box.around(pedestal.plan)
    figure.path("CONCRETE", pedestal.plan, closed=True)
    for column in pedestal.columns:
        column_in_plan(figure, instance, column)
    seen = [each for each in bars_in_section(figure, pedestal.bars, (0, 1), 0.0) if not is_link(each.bars)]
    call_outs_beside(figure, point_at(seen, (math.inf, 2 * figure.em)), box.high[0] + figure.em)
    centres = [pedestal.frame.to_local(column.point) for column in pedestal.columns]
    for axis in (0, 1):
        ends = box.low[axis], box.high[axis]
        off_centre = rounded_from(ends[0], (c[axis] for c in centres if abs(c[axis]) > 2), figure.display)
        varies = instance.variations.has("ab"[axis])
        if varies:
            nearest = min(centre[axis] for centre in centres)
            figure.lettered_dimension("ab"[axis], axis, (box.low[axis], nearest), box.low[1 - axis], -1)
        elif off_centre:
            figure.dimensions(axis, (*ends, *off_centre), box.low[1 - axis], -1)
        figure.dimensions(axis, ends, box.low[1 - axis], -1, tier=2 if varies or off_centre else 1)
    return finished(figure, "PLAN")
