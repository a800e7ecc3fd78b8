"""A plan's grid lines with their bubbles, and the dimensions between them."""

import math
from collections.abc import Iterator

import shapely
from shapely import LineString, Polygon, STRtree

from bimfooting.model.geometry import Box, Frame, Ring, angle_between, on_axes
from bimfooting.model.site import GridLine
from bimfooting.write.drawing.figure import Circle, Text
from bimfooting.write.drawing.grid import Grid, Lines
from bimfooting.write.drawing.locating import Chain, draw_chain
from bimfooting.write.drawing.plan_space import Patch, PlanSpace
from bimfooting.write.drawing.text_metrics import shortened, text_width

_FAR = 1e7
_NEAR = 3000.0  # mm: a line that is further than this outside what is built is left off
# In heights of text.
_TIER = 2.6
_BUBBLE = 1.7
_GAP = 0.15


class GridOnPlan:
    """The lines of a grid that cross a plan. `extent` is the box round what is built, in the grid's axes, mm."""

    def __init__(self, space: PlanSpace, grid: Grid, extent: Box) -> None:
        self.space = space
        self.grid = grid
        self.lines: list[Lines] = []
        corners = list(extent.corners)
        for axis in (0, 1):
            first = max(grid.nearest(axis, extent.low[axis]), extent.low[axis] - _NEAR)
            last = min(grid.nearest(axis, extent.high[axis]), extent.high[axis] + _NEAR)
            self.lines.append({at: name for at, name in grid.lines[axis].items() if first <= at <= last})
            corners += [on_axes(axis, at, extent.centre[1 - axis]) for at in self.lines[axis]]
        self.extent = Box.around(corners)
        reach = self.extent.grown(30 * space.figure.em)
        for axis in (0, 1):
            for at in self.lines[axis]:
                space.add_grid_line(self._ends(axis, at, reach.low[1 - axis], reach.high[1 - axis]))

    def draw(self, drawn: Box) -> None:
        """Draws the lines, with bubbles and dimensions outside a box in the grid's axes that holds all the rest."""
        em = self.space.figure.em
        drawn = Box.around([*drawn.corners, *self.extent.corners])
        lines: list[Ring] = []
        for axis, side, edge in ((0, 1, drawn.high[1]), (1, -1, drawn.low[0])):
            stops = list(self.lines[axis])
            chains = [stops] if len(stops) > 1 else []
            if len(stops) > 2:
                chains.append([stops[0], stops[-1]])
            for stops in chains:
                edge = draw_chain(self.space, Chain(self.grid.frame, axis, stops, (edge, edge)), [side])
            far_end = self.extent.low[1] - em if axis == 0 else self.extent.high[0] + em
            lines += self._bubbled(axis, edge + side * _TIER * em, far_end)
        for line in self.grid.skew:
            lines += self._skew_line(line)
        self._draw_broken(lines)

    def _ends(self, axis: int, at: float, start: float, end: float) -> Ring:
        return self.grid.frame.ring_to_world((on_axes(axis, at, start), on_axes(axis, at, end)))

    def _bubbled(self, axis: int, near_end: float, far_end: float) -> Iterator[Ring]:
        """Draws the bubbles of the lines that cross an axis, and gives those lines. Close bubbles are staggered."""
        radius = _BUBBLE * self.space.figure.em
        for at, name in self.lines[axis].items():
            start = self.grid.frame.to_world(on_axes(axis, at, near_end))
            direction = self.grid.frame.angle + (math.pi / 2 if axis == 0 else math.pi)
            tip = self._bubble(name, Frame(*start, direction), radius)
            yield tip.origin, self.grid.frame.to_world(on_axes(axis, at, far_end))

    def _bubble(self, name: str, tip: Frame, radius: float) -> Frame:
        """Draws a bubble at the first clear place along a frame's x axis, and returns where its line ends."""
        while not self.space.is_clear(Patch(tip.moved_to((radius, 0.0)), (2.2 * radius, 2.2 * radius))):
            tip = tip.moved_to((1.1 * radius, 0.0))
        centre = tip.moved_to((radius, 0.0))
        figure = self.space.figure
        name = shortened(name, 8.0)
        height = min(1.3, 2.6 / max(1.0, text_width(name, 1.0))) * figure.em
        figure.shapes.append(Circle("TEXT", centre.origin, radius))
        figure.shapes.append(Text("TEXT", name, centre.origin, height, "centre"))
        side = 2 * (radius - _GAP * figure.em)  # so that its own line reaches it
        self.space.take(Patch(centre, (side, side)))
        return tip

    def _skew_line(self, line: GridLine) -> Iterator[Ring]:
        along = Frame(*line.start, angle_between(line.start, line.end))
        whole = LineString(along.ring_to_world(((-_FAR, 0), (_FAR, 0))))
        part = whole.intersection(Polygon(self.grid.frame.ring_to_world(self.extent.corners)))
        if part.length:
            start, end = ((x, y) for x, y in part.coords)
            tip = self._bubble(line.name, Frame(*end, angle_between(start, end)), _BUBBLE * self.space.figure.em)
            yield start, tip.origin

    def _draw_broken(self, lines: list[Ring]) -> None:
        """Draws lines with a gap wherever there is lettering."""
        lettering = shapely.polygons([patch.corners for patch in self.space.patches])
        patches = STRtree(shapely.buffer(lettering, _GAP * self.space.figure.em, join_style="mitre"))
        for ends in lines:
            line = LineString(ends)
            lettered = patches.geometries.take(patches.query(line, "intersects"))
            for part in shapely.get_parts(line.difference(shapely.union_all(lettered)) if len(lettered) else line):
                if part.length:
                    self.space.figure.path("GRID", ((x, y) for x, y in part.coords))
