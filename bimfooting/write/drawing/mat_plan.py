"""A mat's bars in plan: one typical bar for each set, with a line across its range."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from bimfooting.model.bars import BarSet
from bimfooting.model.geometry import Box, Point, on_axes
from bimfooting.model.result import Member
from bimfooting.write.bar_layers import axis_of
from bimfooting.write.drawing.bar_views import layer_of, range_line
from bimfooting.write.drawing.context import Instance, section_marks
from bimfooting.write.drawing.detail_grid import draw_grid
from bimfooting.write.drawing.figure import Circle, Figure, Text
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.mat_setting_out import LinkZone, Segment, link_zones, segments_of
from bimfooting.write.drawing.measuring import rounded_from
from bimfooting.write.drawing.terms import terms_of
from bimfooting.write.drawing.text_metrics import text_width
from bimfooting.write.wording import call_out

_LETTERS = 0.8  # of the usual lettering
_DIMENSIONS = 20.0  # heights of text round the mat, kept for its dimensions and grid bubbles
_THROUGH_A_MARK = 10  # times as bad as a line through the words after it
# Places to try, best first: for a label, as shares of its bar's length; for a line, as shifts across its set.
_ALONG = (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92, -0.15, 1.15)
_AWAY = (1.7, 4.4, 7.1, 9.8, 12.5)  # from a bar to its label, in heights of text
_ACROSS = (0.0, 0.08, -0.08, 0.16, -0.16, 0.25, -0.25, 0.34, -0.34)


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
    zones = link_zones(mat) if "B1" in layers else []
    for zone in zones:
        placer.outline_zone(zone)
    sets = sorted((bars for bars in mat.bars if bars.layer in layers), key=lambda bars: not bars.is_extra)
    typical = [placer.typical_bar(bars, number) for number, bars in enumerate(sets)]
    dimensions = Polygon(box.grown(_DIMENSIONS * figure.em).corners, [box.corners])
    placer.occupy(dimensions, 60)
    for bars, bar in zip(sets, typical, strict=True):
        placer.label(bars.mark, call_out(bars, figure.display, is_short=True), axis_of(bars), bar)
    for zone in zones:
        placer.label_zone(zone)
    _setting_out(figure, mat)
    for axis in (0, 1):
        section_marks(figure, "AB"[axis], axis, cuts[axis], box)
    if len(instance.foundation.types[mat.mark]) == 1:
        draw_grid(figure, instance)
    notes = []
    if any(bars.is_extra for bars in sets):
        notes.append(f"Set out extra bars from the {mat.mark} extra bar schedule.")
    if zones:
        notes.append(f"Each zone of {terms_of(figure.display).link}s has its own dimensioned plan.")
    return finished(figure, title, notes)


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

    def _line(self, axis: int, options: Sequence[Segment], apart: float = 1.2) -> Segment:
        """The first that runs beside no other line, and through least."""

        def penalty(line: Segment) -> float:
            room = LineString(line).buffer(apart * self.figure.em, cap_style="flat")
            return 30 * np.sum(shapely.intersects(room, self.along[axis])) + self._penalty(LineString(line)) // 20

        chosen = min(options, key=penalty)
        self.along[axis].append(LineString(chosen))
        self.occupy(LineString(chosen), 3)
        return chosen

    def typical_bar(self, bars: BarSet, number: int) -> Segment:
        """Draws one bar of a set with its range line, and returns it."""
        axis = axis_of(bars)
        segments = segments_of(bars)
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

    def _draw_bar(self, bars: BarSet, bar: Segment) -> None:
        """A tick marks each end that is bent."""
        axis = axis_of(bars)
        em = self.figure.em
        self.figure.path(layer_of(bars), bar, width=0.25 * em)
        for corner in bars.shape.corners[1:-1]:
            bends = (place.apply(corner)[:2] for place in bars.placements)
            bend = min(bends, key=lambda point: min(math.dist(point, end) for end in bar))
            self.figure.path(layer_of(bars), (bend, on_axes(axis, bend[axis], bend[1 - axis] - em)), width=0.25 * em)

    def _draw_range(self, axis: int, bar: Segment, run: Sequence[Segment], number: int) -> None:
        """Across a run of bars. Odd and even sets prefer different places along their bars."""
        low = max(start[axis] for start, _ in run)
        high = min(end[axis] for _, end in run)
        if len(run) == 1 or high <= low:
            return
        first, last = run[0][0][1 - axis], run[-1][0][1 - axis]
        stations = (low + (0.3 + 0.4 * (number % 2) + shift) % 1 * (high - low) for shift in _ACROSS)
        chosen = self._line(1 - axis, [(on_axes(axis, at, first), on_axes(axis, at, last)) for at in stations])
        range_line(self.figure, *chosen, through=on_axes(axis, chosen[0][axis], bar[0][1 - axis]))

    def outline_zone(self, zone: LinkZone) -> None:
        """Draws the line round a zone of links."""
        for ring in shapely.get_rings(shapely.get_parts(zone.outline)):
            self.figure.path("LINKS", ((x, y) for x, y in ring.coords[:-1]), closed=True)
            self.occupy(ring, 3)

    def label_zone(self, zone: LinkZone) -> None:
        """Calls a zone of links up beside the longest side of its outline that runs across the sheet."""
        rings = shapely.get_rings(shapely.get_parts(zone.outline))
        sides = [sorted(side) for ring in rings for side in pairwise(ring.coords)]
        start, end = max(sides, key=lambda side: side[1][0] - side[0][0])
        words = f"{call_out(zone.links, self.figure.display, is_short=True)}, zone {zone.name}"
        self.label(zone.links.mark, words, 0, ((start[0], start[1]), (end[0], end[1])))

    def _clearest(self, places: Iterator[Box], axis: int, line: float) -> Box:
        """The earliest place for a label that covers least, above all with its mark. Its leader runs to a `line`."""
        em = self.figure.em
        best, least = next(places), math.inf
        for rank, place in enumerate(chain([best], places)):
            if 0.25 * rank >= least:
                break
            mark = Box.of_size(2.6 * em, 2.6 * em, on_axes(axis, place.low[axis] + 1.3 * em, place.centre[1 - axis]))
            penalty = 0.25 * rank + self._penalty(Polygon(place.corners))
            penalty += _THROUGH_A_MARK * self._penalty(Polygon(mark.corners))
            leader = LineString((mark.centre, on_axes(axis, mark.centre[axis], line)))
            penalty += 30 * (self._penalty(leader) // 100)  # it may cross bars, but not lettering
            if penalty < least:
                best, least = place, penalty
        return best

    def label(self, mark: str, words: str, axis: int, bar: Segment) -> None:
        """Writes a bar mark and its words beside a line that runs along an axis."""
        figure = self.figure
        height = _LETTERS * self.figure.em
        length = text_width(words, height) + 3 * figure.em

        def places() -> Iterator[Box]:
            for away, share, side in product(_AWAY, _ALONG, (1, -1)):
                centre = (
                    bar[0][axis] + share * (bar[1][axis] - bar[0][axis]),
                    bar[0][1 - axis] + side * away * figure.em,
                )
                yield Box.of_size(*on_axes(axis, length, 2.7 * figure.em), on_axes(axis, *centre))

        place = self._clearest(places(), axis, bar[0][1 - axis])
        self.occupy(Polygon(place.corners), 100)
        start = place.low[axis] + 1.3 * figure.em
        across = place.centre[1 - axis]
        figure.balloon(mark, on_axes(axis, start, across))
        figure.shapes.append(
            Text("CALLOUTS", words, on_axes(axis, start + 1.7 * figure.em, across), height, "left", axis * math.pi / 2)
        )
        foot = on_axes(axis, min(max(start, bar[0][axis]), bar[1][axis]), bar[0][1 - axis])
        rim = on_axes(axis, start, across - math.copysign(1.3 * figure.em, across - bar[0][1 - axis]))
        figure.path("CALLOUTS", (foot, rim))
        figure.shapes.append(Circle("CALLOUTS", foot, 0.2 * figure.em, filled=True))  # a leader may cross other bars
        self.occupy(LineString((foot, rim)), 3)


def _run_with(bar: Segment, segments: list[Segment], axis: int, gap: float) -> list[Segment]:
    """The bars of a set that lie side by side with one of them."""
    first = last = segments.index(bar)
    while first and segments[first][0][1 - axis] - segments[first - 1][0][1 - axis] <= gap:
        first -= 1
    while last + 1 < len(segments) and segments[last + 1][0][1 - axis] - segments[last][0][1 - axis] <= gap:
        last += 1
    return segments[first : last + 1]
