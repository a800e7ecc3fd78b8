"""The grid lines over the plan of a member that is the only one of its mark, which show how it lies on the site."""

import math

from bimfooting.model.geometry import Box, Point, on_axes
from bimfooting.write.drawing.context import Instance
from bimfooting.write.drawing.figure import Circle, Figure, Text
from bimfooting.write.drawing.grid import grid_of
from bimfooting.write.drawing.text_metrics import shortened, text_width

_BUBBLE = 1.6  # its radius, in heights of text


def draw_grid(figure: Figure, instance: Instance) -> None:
    """Draws the grid lines that cross a member squarely, with bubbles above and to the left of all that is drawn."""
    member = instance.member
    grid = grid_of(instance.foundation.site)
    if not grid.is_parallel(member.frame.angle):
        return
    plan, drawn = Box.around(member.plan), figure.box
    radius = _BUBBLE * figure.em
    is_quarter_turned = abs(math.sin(grid.frame.angle - member.frame.angle)) > 0.5
    for grid_axis, lines in enumerate(grid.lines):
        axis = 1 - grid_axis if is_quarter_turned else grid_axis
        last = math.inf
        for place, name in lines.items():
            at = member.frame.to_local(grid.frame.to_world(on_axes(grid_axis, place, 0.0)))[axis]
            if not plan.low[axis] <= at <= plan.high[axis] or abs(at - last) < 2 * radius:
                continue
            last = at
            if axis == 0:
                start, tip, centre = plan.low[1], drawn.high[1], drawn.high[1] + 1.1 * radius
            else:
                start, tip, centre = plan.high[0], drawn.low[0], drawn.low[0] - 1.1 * radius
            # Past the plan it would run through the dimensions, so only a stub leads to its bubble.
            edge = plan.high[1] if axis == 0 else plan.low[0]
            figure.path("GRID", (on_axes(axis, at, start), on_axes(axis, at, edge)))
            figure.path("GRID", (on_axes(axis, at, tip), on_axes(axis, at, tip + (tip - centre) / 2)))
            _bubble(figure, shortened(name, 8.0), on_axes(axis, at, centre))


def _bubble(figure: Figure, name: str, centre: Point) -> None:
    height = min(1.1, 2.6 / text_width(name or " ", 1.0)) * figure.em
    figure.shapes += [Circle("TEXT", centre, _BUBBLE * figure.em), Text("TEXT", name, centre, height, "centre")]
