"""A mat's bars in plan: one typical bar for each set, with a line across its range."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from bimfooting.model.bars import BarSet
from bimfooting.model.geometry import Box, Point, on_axes
from bimfooting.model.result import Member
from bimfooting.write.bar_layers import axis_of, is_member_link
from bimfooting.write.drawing.bar_views import layer_of, range_line
from bimfooting.write.drawing.context import Instance, section_marks
from bimfooting.write.drawing.detail_grid import draw_grid
from bimfooting.write.drawing.figure import Figure, Text
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.measuring import rounded_from
from bimfooting.write.drawing.text_metrics import text_width
from bimfooting.write.wording import call_out

_LETTERS = 0.8  # of the usual lettering
# Places to try, best first: for a label, as shares of its bar's length; for a line, as shifts across its set.
_ALONG = (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92, -0.15, 1.15)
_ACROSS = (0.0, 0.08, -0.08, 0.16, -0.16, 0.25, -0.25, 0.34, -0.34)

_Segment = tuple[Point, Point]


class _LappedSet(NamedTuple):
    """A set of pieces of lapped bars: where its first bar lies across the mat, and the index of its typical bar."""

    first_position: float
    typical: int


def mat_plan(instance: Instance, layers: Sequence[str], cuts: Point, title: str) -> Figure:
    """A plan of some layers of a mat's bars, with the marks of the sections at `cuts`."""
    figure = instance.new_view()
    mat = instance.member
    box = Box.around(mat.plan)
    placer = _Placer(figure)
    for ring in (mat.plan, *mat.holes):
        figure.path("CONCRETE", ring, closed=True)
        placer.occupy(Polygon(ring).exterior, 2)
    for other in instance.touching("strap", "pedestal"):
        part = Polygon(instance.local(other.outline)).intersection(Polygon(box.corners))
        figure.path("BEYOND", ((x, y) for x, y in shapely.get_coordinates(part.convex_hull)))
    for column in mat.columns:
        extent = column.box_in(mat.frame)
        figure.path("COLUMNS", instance.local(column.outline), closed=True)
        name = Text(
            "MEMBER_MARKS", column.name, (extent.high[0] + figure.em / 2, extent.low[1] - figure.em), 0.7 * figure.em
        )
        figure.shapes.append(name)
        placer.occupy(Polygon(extent.corners), 20)
        placer.occupy(Polygon(name.corners), 100)
    if "B1" in layers:
        _link_zones(figure, mat)
    sets = sorted((bars for bars in mat.bars if bars.layer in layers), key=lambda bars: not bars.is_extra)
    typical = [placer.typical_bar(bars, number) for number, bars in enumerate(sets)]
    for bars, bar in zip(sets, typical, strict=True):
        placer.label(bars, bar)
    _setting_out(figure, mat)
    for axis in (0, 1):
        section_marks(figure, "AB"[axis], axis, cuts[axis], box)
    if len(instance.foundation.types[mat.mark]) == 1:
        draw_grid(figure, instance)
    return finished(figure, title)


def column_stops(figure: Figure, mat: Member, axis: int) -> list[float]:
    """Where a mat is dimensioned along an axis: its edges, and those columns that are far enough apart."""
    box = Box.around(mat.plan)
    stops = [box.low[axis]]
    for at in sorted(mat.frame.to_local(column.point)[axis] for column in mat.columns):
        if len(stops) == 1 or at - stops[-1] > 3.5 * figure.em:
            stops.append(at)
    return [*rounded_from(box.low[axis], stops, figure.display), box.high[axis]]


def _setting_out(figure: Figure, mat: Member) -> None:
    box = Box.around(mat.plan)
    for axis in (0, 1):
        edge = box.low[1 - axis]
        corners = {round(c[axis]) for ring in (mat.plan, *mat.holes) for c in ring}
        figure.dimensions(axis, column_stops(figure, mat, axis), edge, -1)
        figure.dimensions(axis, (box.low[axis], box.high[axis]), edge, -1, tier=2)
        if len(corners) > 2:
            figure.dimensions(axis, corners, box.high[1 - axis], 1)


def _link_zones(figure: Figure, mat: Member) -> None:
    for bars in filter(is_member_link, mat.bars):
        x, y = np.array([place.origin[:2] for place in bars.placements]).T
        half = 0.6 * (bars.spacing or 0.0)
        zones = shapely.union_all(shapely.box(x - half, y - half, x + half, y + half)).buffer(-half, join_style="mitre")
        for ring in shapely.get_rings(shapely.get_parts(zones.simplify(5.0))):
            figure.path("LINKS", ((x, y) for x, y in ring.coords[:-1]), closed=True)


def _segments(bars: BarSet) -> list[_Segment]:
    """Each from its lower end, in order across the set."""
    axis = axis_of(bars)
    ends = bars.shape.corners[0], bars.shape.corners[-1]
    found = (sorted((place.apply(end)[:2] for end in ends), key=lambda p: p[axis]) for place in bars.placements)
    return sorted(((a, b) for a, b in found), key=lambda bar: bar[0][1 - axis])


class _Placer:
    """Puts each thing where it covers least of what is already drawn."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.shapes: list[shapely.Geometry] = []
        self.penalties: list[float] = []
        self.lapped: dict[tuple[str, int], list[_LappedSet]] = {}  # by layer and number of bars
        self.along: tuple[list[shapely.Geometry], list[shapely.Geometry]] = [], []  # the lines along each axis

    def occupy(self, shape: shapely.Geometry, penalty: float) -> None:
        """Records a shape, with the penalty for covering it."""
        self.shapes.append(shape)
        self.penalties.append(penalty)

    def _penalty(self, shape: shapely.Geometry) -> float:
        return float(shapely.intersects(shape, self.shapes) @ np.array(self.penalties))

    def _line(self, axis: int, options: Sequence[_Segment], apart: float = 1.2) -> _Segment:
        """The first that runs beside no other line, and through least."""

        def penalty(line: _Segment) -> float:
            room = LineString(line).buffer(apart * self.figure.em, cap_style="flat")
            return 30 * np.sum(shapely.intersects(room, self.along[axis])) + self._penalty(LineString(line)) // 20

        chosen = min(options, key=penalty)
        self.along[axis].append(LineString(chosen))
        self.occupy(LineString(chosen), 3)
        return chosen

    def typical_bar(self, bars: BarSet, number: int) -> _Segment:
        """Draws one bar of a set with its range line, and returns it."""
        axis = axis_of(bars)
        segments = _segments(bars)
        is_lapped = bars.pieces > 1
        position = segments[0][0][1 - axis]
        drawn = self.lapped.setdefault((bars.layer, bars.count), [])
        partner = next((each for each in drawn if abs(each.first_position - position) < 60), None)
        if is_lapped and partner:  # the pieces of one bar lie along one line, each a little off the last
            aside = 0.0 if partner.first_position == position else 0.6 * self.figure.em
            start, end = (on_axes(axis, point[axis], point[1 - axis] + aside) for point in segments[partner.typical])
            bar = self._line(axis, [(start, end)])
            self._draw_bar(bars, bar)
            return bar
        middle = 0.5 if bars.is_extra else 0.42
        options = [segments[round((middle + shift) * (len(segments) - 1))] for shift in _ACROSS]
        bar = self._line(axis, options, apart=4.5 if is_lapped else 2.5)
        if is_lapped:
            drawn.append(_LappedSet(position, segments.index(bar)))
        self._draw_bar(bars, bar)
        self._draw_range(axis, bar, _run_with(bar, segments, axis, 2.5 * (bars.spacing or 0.0)), number)
        return bar

    def _draw_bar(self, bars: BarSet, bar: _Segment) -> None:
        """A tick marks each end that is bent."""
        axis = axis_of(bars)
        em = self.figure.em
        self.figure.path(layer_of(bars), bar, width=0.25 * em)
        for corner in bars.shape.corners[1:-1]:
            bends = (place.apply(corner)[:2] for place in bars.placements)
            bend = min(bends, key=lambda point: min(math.dist(point, end) for end in bar))
            self.figure.path(layer_of(bars), (bend, on_axes(axis, bend[axis], bend[1 - axis] - em)), width=0.25 * em)

    def _draw_range(self, axis: int, bar: _Segment, run: Sequence[_Segment], number: int) -> None:
        """Across a run of bars. Odd and even sets prefer different places along their bars."""
        low = max(start[axis] for start, _ in run)
        high = min(end[axis] for _, end in run)
        if len(run) == 1 or high <= low:
            return
        first, last = run[0][0][1 - axis], run[-1][0][1 - axis]
        stations = (low + (0.3 + 0.4 * (number % 2) + shift) % 1 * (high - low) for shift in _ACROSS)
        chosen = self._line(1 - axis, [(on_axes(axis, at, first), on_axes(axis, at, last)) for at in stations])
        range_line(self.figure, *chosen, through=on_axes(axis, chosen[0][axis], bar[0][1 - axis]))

    def label(self, bars: BarSet, bar: _Segment) -> None:
        """Calls a set up beside its typical bar."""
        figure = self.figure
        axis = axis_of(bars)
        height = _LETTERS * self.figure.em
        words = call_out(bars, figure.display, is_short=True)
        length = text_width(words, height) + 3 * figure.em

        def places() -> Iterator[Box]:
            for away, share, side in product((1.7, 4.4), _ALONG, (1, -1)):
                centre = (
                    bar[0][axis] + share * (bar[1][axis] - bar[0][axis]),
                    bar[0][1 - axis] + side * away * figure.em,
                )
                yield Box.of_size(*on_axes(axis, length, 2.7 * figure.em), on_axes(axis, *centre))

        place = min(enumerate(places()), key=lambda each: self._penalty(Polygon(each[1].corners)) + 0.25 * each[0])[1]
        self.occupy(Polygon(place.corners), 100)
        start = place.low[axis] + 1.3 * figure.em
        across = place.centre[1 - axis]
        figure.balloon(bars.mark, on_axes(axis, start, across))
        figure.shapes.append(
            Text("CALLOUTS", words, on_axes(axis, start + 1.7 * figure.em, across), height, "left", axis * math.pi / 2)
        )
        foot = on_axes(axis, min(max(start, bar[0][axis]), bar[1][axis]), bar[0][1 - axis])
        rim = on_axes(axis, start, across - math.copysign(1.3 * figure.em, across - bar[0][1 - axis]))
        figure.path("CALLOUTS", (foot, rim))


def _run_with(bar: _Segment, segments: list[_Segment], axis: int, gap: float) -> list[_Segment]:
    """The bars of a set that lie side by side with one of them."""
    first = last = segments.index(bar)
    while first and segments[first][0][1 - axis] - segments[first - 1][0][1 - axis] <= gap:
        first -= 1
    while last + 1 < len(segments) and segments[last + 1][0][1 - axis] - segments[last][0][1 - axis] <= gap:
        last += 1
    return segments[first : last + 1]
