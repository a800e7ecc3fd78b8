"""Where a mat's shear links and extra bars go, measured from the centres of its columns."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from bimfooting.model.bars import BarSet
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, Point, mean_point, on_axes
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import Column
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.context import Instance
from bimfooting.write.drawing.figure import Circle, Figure
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.measuring import rounded, rounded_from
from bimfooting.write.drawing.schedule_table import Entry, Schedule, schedule_of
from bimfooting.write.drawing.terms import terms_of
from bimfooting.write.wording import bars_in_words, call_out

Segment = tuple[Point, Point]

_REACH = 0.95  # spacings: links whose squares of this half-side touch are in one zone
_CLEAR_OF_LINKS = 0.25  # spacings, from the outermost links to the line round their zone
_IN_ONE_RUN = 1.5  # spacings, at most, between extra bars that lie side by side
_WAYS = ("left", "right"), ("down", "up")


class LinkZone(NamedTuple):
    """Shear links that stand together, with a name such as "Z1" and a line round them in the mat's axes, mm."""

    name: str
    links: BarSet
    outline: shapely.Geometry


def link_zones(mat: Member) -> list[LinkZone]:
    """The zones of a mat's shear links, numbered in order."""
    zones: list[LinkZone] = []
    for bars in filter(bar_layers.is_member_link, mat.bars):
        x, y = np.array([place.origin[:2] for place in bars.placements]).T
        spacing = bars.spacing or bars.shape.diameter
        reach = _REACH * spacing
        squares = shapely.box(x - reach, y - reach, x + reach, y + reach)
        for part in sorted(shapely.get_parts(shapely.union_all(squares)), key=lambda part: part.bounds):
            is_inside = shapely.contains_xy(part, x, y)
            own = tuple(place for place, inside in zip(bars.placements, is_inside, strict=True) if inside)
            # A link that is moved aside leaves a sliver, which is no gap in the zone.
            gaps = [ring for ring in part.interiors if Polygon(ring).area > spacing**2]
            whole = Polygon(part.exterior, gaps)
            outline = whole.buffer(_CLEAR_OF_LINKS * spacing - reach, join_style="mitre").simplify(5.0)
            zones.append(LinkZone(f"Z{len(zones) + 1}", replace(bars, placements=own), outline))
    return zones


def link_zone_views(instances: Sequence[Instance]) -> list[Figure]:
    """A plan of each zone of a mat's links, with every link, dimensioned from its columns."""
    return [_zone_plan(instances[0], zone) for zone in link_zones(instances[0].member)]


def _zone_plan(instance: Instance, zone: LinkZone) -> Figure:
    figure = instance.new_view()
    mat = instance.member
    terms = terms_of(instance.display)
    places = [place.origin[:2] for place in zone.links.placements]
    figure.shapes += [Circle("LINKS", place, 0.25 * figure.em, filled=True) for place in places]
    extent = Box.around(places)
    columns = [column for column in mat.columns if Polygon(extent.corners).intersects(_centre_point(mat, column))]
    columns = columns or [_nearest_column(mat, extent.centre)]
    centres = [mat.frame.to_local(column.point) for column in columns]
    window = Box.around([*places, *centres]).grown(2 * figure.em)
    for ring in (mat.plan, *mat.holes):
        edges = shapely.clip_by_rect(Polygon(ring).exterior, *window.low, *window.high)
        for edge in shapely.get_parts(edges):
            figure.path("CONCRETE", ((x, y) for x, y in edge.coords))
    for column, centre in zip(columns, centres, strict=True):
        figure.path("COLUMNS", instance.local(column.outline), closed=True)
        figure.text(column.name, (centre[0], window.high[1] + figure.em), "centre", layer="MEMBER_MARKS")
        for axis in (0, 1):
            figure.path("GRID", (on_axes(axis, centre[axis], corner[1 - axis]) for corner in window))
    for axis in (0, 1):
        stops = [extent.low[axis], extent.high[axis], *(centre[axis] for centre in centres)]
        figure.dimensions(axis, rounded_from(centres[0][axis], stops, instance.display), window.low[1 - axis], -1)
    notes = [
        f"{call_out(zone.links, instance.display)}: one at each dot.",
        f"Dimensions are from the column's {terms.centre} to the outermost rows.",
        "This plan lies the same way as those of the whole mat.",
    ]
    return finished(figure, f"{terms.link.upper()}S, ZONE {zone.name}", notes)


def _centre_point(mat: Member, column: Column) -> shapely.Point:
    return shapely.Point(mat.frame.to_local(column.point))


def _nearest_column(mat: Member, place: Point) -> Column:
    return min(mat.columns, key=lambda column: math.dist(mat.frame.to_local(column.point), place))


def segments_of(bars: BarSet) -> list[Segment]:
    """The ends in plan of each of a mat's main bars, mm: each from its lower end, in order across the set."""
    axis = bar_layers.axis_of(bars)
    ends = bars.shape.corners[0], bars.shape.corners[-1]
    found = (sorted((place.apply(end)[:2] for end in ends), key=lambda p: p[axis]) for place in bars.placements)
    return sorted(((a, b) for a, b in found), key=lambda bar: bar[0][1 - axis])


def extra_bar_schedule(foundation: DesignResult, mat: Member) -> Schedule:
    """A row for each run of a mat's extra bars, with its place from the nearest column."""
    display = Display.of(foundation)
    entries = []
    for bars in mat.bars:
        if bar_layers.is_main(bars) and bars.is_extra:
            entries += [_run_entry(mat, bars, run, display) for run in _runs(bars)]
    note = (
        f"Distances are from the {terms_of(display).centre} of the column, as the mat's plans are drawn. "
        "ENDS are those of each bar. The others lie between the FIRST BAR and the LAST BAR."
    )
    return schedule_of(f"{mat.mark} EXTRA BAR SCHEDULE", entries, [("BARS", note)])


def _runs(bars: BarSet) -> Iterator[list[Segment]]:
    """The bars of a set, in groups that lie side by side."""
    across = 1 - bar_layers.axis_of(bars)
    run: list[Segment] = []
    for bar in segments_of(bars):
        if run and bar[0][across] - run[-1][0][across] > _IN_ONE_RUN * (bars.spacing or 0.0):
            yield run
            run = []
        run.append(bar)
    yield run


def _run_entry(mat: Member, bars: BarSet, run: Sequence[Segment], display: Display) -> Entry:
    axis = bar_layers.axis_of(bars)
    column = _nearest_column(mat, mean_point(end for bar in run for end in bar))
    centre = mat.frame.to_local(column.point)

    def from_column(point: Point, along: int) -> str:
        offset = point[along] - centre[along]
        distance = rounded(abs(offset), display)
        return f"{display.length(distance)} {_WAYS[along][offset > 0]}" if distance else display.length(0.0)

    ends = [f"{from_column(start, axis)} to {from_column(end, axis)}" for start, end in run]
    # Only the number of the placements shows in the words.
    counted = replace(bars, placements=bars.placements[: len(run)])
    cells = {
        "BARS": bars_in_words(counted, display),
        "LAYER": bars.layer,
        "FROM COLUMN": column.name,
        "ENDS": ends[0] if len(set(ends)) == 1 else f"first bar {ends[0]},\nlast bar {ends[-1]}",
        "FIRST BAR": from_column(run[0][0], 1 - axis),
        "LAST BAR": from_column(run[-1][0], 1 - axis) if len(run) > 1 else "",
    }
    return Entry(cells)
