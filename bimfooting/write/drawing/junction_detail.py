"""Enlarged sections at a column through its footing, straps and starters, with every bar where it really is."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from bimfooting.model.bars import BarSet
from bimfooting.model.geometry import Box, Frame, Point, on_axes
from bimfooting.model.result import DesignResult, Member
from bimfooting.model.support import Column
from bimfooting.model.units import Array
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.bar_views import ProjectedBars, is_lying, layer_of, point_at, points_along, routes_beside
from bimfooting.write.drawing.context import boundary_in_section
from bimfooting.write.drawing.figure import TEXT, CallOut, Circle, Figure, Path
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.measuring import is_skew
from bimfooting.write.drawing.packing import arranged
from bimfooting.write.drawing.terms import terms_of
from bimfooting.write.drawing.text_metrics import wrapped

_SCALES = 10, 20, 25, 50, 100
_US_SCALES = 12, 16, 24, 48, 96
_PAST_JOINT = 300.0  # mm that are drawn to each side of the pedestal or the strap
_ABOVE_JOINT = 250.0  # mm above the footing or the highest strap
_END_ON = 0.5  # the least share of a bar's direction that is towards the eye, for it to be a dot
_LONGEST_ON_PAPER = 170.0  # mm, of a section without its lettering
_NOTE_WIDTH = 66.0  # in heights of text
_FAR = 1e6


class Junction(NamedTuple):
    """A column and the members that meet under it. Its frame is at the column, along a strap if there is one."""

    column: Column
    members: tuple[Member, ...]  # the footing first
    frame: Frame

    @property
    def beams(self) -> list[Member]:
        """Its straps and any central beam."""
        return [member for member in self.members if member.role in ("strap", "beam")]


def junctions_to_draw(foundation: DesignResult) -> list[Junction]:
    """One junction where a strap ends and one where straps meet; or with no straps, one of a footing and a column."""
    by_straps: dict[int, list[Junction]] = {}
    for group in foundation.groups:
        under: dict[Column, list[Member]] = {}
        for member in sorted(group.members, key=lambda member: member.role != "base"):
            for column in member.columns:
                under.setdefault(column, []).append(member)
        for column, members in under.items():
            straps = [member for member in members if member.role == "strap"]
            if any(bar_layers.is_starter(bars) for member in members for bars in member.bars):
                junction = Junction(column, tuple(members), _frame_at(column, straps or members))
                by_straps.setdefault(min(len(straps), 2), []).append(junction)
    if len(by_straps) > 1:
        by_straps.pop(0, None)
    return [max(by_straps[count], key=_how_telling) for count in sorted(by_straps)]


def _how_telling(junction: Junction) -> tuple[bool, ...]:
    """Best is one that passes, where a strap holds a pad level, squarely and at a pedestal."""
    footing = junction.members[0]
    return (
        all(member.passes for member in junction.members),
        any(junction.column in beam.holds for beam in junction.beams),
        len(footing.columns) == 1,
        not any(is_skew(beam, [footing]) for beam in junction.beams),
        any(member.role == "pedestal" for member in junction.members),
    )


def _frame_at(column: Column, members: Sequence[Member]) -> Frame:
    """Along the first of the members, and for a strap towards its other end."""
    frame = Frame(*column.point, members[0].frame.angle)
    is_backwards = members[0].role == "strap" and frame.to_local(members[0].centre)[0] < 0
    return frame._replace(angle=frame.angle + math.pi) if is_backwards else frame


def junction_details(foundation: DesignResult, junction: Junction, room: Point) -> list[list[Figure]]:
    """A junction's sections under their heading: parts that fit `room` (mm on paper), each in its layouts."""
    display = Display.of(foundation)
    axes = (0, 1) if len(junction.beams) == 1 else (0,)  # of two straps, one section is along one and across the other
    windows = [_window(junction, axis, foundation.materials.blinding) for axis in axes]
    longest = min(_LONGEST_ON_PAPER, min(room) - 40 * TEXT)
    scales = _US_SCALES if display.is_us else _SCALES
    widest = max(side for window in windows for side in window.size)
    scale = next((each for each in scales if widest / each <= longest), scales[-1])
    views = []
    for axis, window in zip(axes, windows, strict=True):
        figure = Figure(scale, display)
        _concrete(figure, foundation, junction, axis, window)
        _bars(figure, junction, axis, window)
        along = (junction.beams or junction.members)[0].mark
        notes = [] if axis else list(_notes(junction, display))
        views.append(finished(figure, f"SECTION {('ALONG', 'ACROSS')[axis]} {along}", notes))
    heading = Figure(scale, display)
    marks = ", ".join(dict.fromkeys(member.mark for member in junction.members))
    title = f"JUNCTION AT {junction.column.name}: {marks}  {display.scale(scale)}"
    heading.text(title, (0, 0), size=1.4, layer="TITLE")
    return arranged(views, heading, room)


def order_of_bars(junction: Junction, display: Display) -> list[str]:
    """The layers at a junction, and the feet of its starters, from the lowest to the highest."""
    levels: dict[str, float] = {}
    for member in junction.members:
        for bars in member.bars:
            if bar_layers.is_main(bars):
                name = f"{member.mark} {bars.layer}"
            elif bar_layers.is_starter(bars):
                name = f"feet of {terms_of(display).starter}s"
            else:
                continue
            level = member.bottom + bars.placements[0].origin[2]
            if name in levels and member.role == "strap":  # two straps of one mark
                name = f"the other {name}" if abs(levels[name] - level) > 1.0 else name
            levels[name] = min(level, levels.get(name, math.inf))
    return sorted(levels, key=levels.__getitem__)


def _notes(junction: Junction, display: Display) -> Iterator[str]:
    order = ", ".join(order_of_bars(junction, display))
    text = f"From the bottom up: {order}. Bars at other junctions are as scheduled."
    return wrapped(text, _NOTE_WIDTH)


def _half_width(junction: Junction, axis: int) -> float:
    """How far the column, its pedestal and the sides of its beams reach from its centre along an axis, mm."""
    frame = junction.frame
    reaches = [junction.column.box_in(frame).size[axis] / 2]
    for member in junction.members:
        if member.role == "pedestal":
            reaches += [abs(corner[axis]) for corner in frame.ring_to_local(member.outline)]
    return max(reaches + [beam.size[1] / 2 for beam in junction.beams])


def _cut_through(junction: Junction, ring: Sequence[Point], axis: int) -> Point | None:
    """Where a section along an axis enters and leaves an outline that is in the world."""
    line = LineString([on_axes(axis, -_FAR, 0.0), on_axes(axis, _FAR, 0.0)])
    parts = shapely.get_parts(Polygon(junction.frame.ring_to_local(ring)).intersection(line))
    nearest = min(parts, key=shapely.Point(0, 0).distance, default=None)
    if nearest is None or nearest.is_empty:
        return None
    return nearest.bounds[axis], nearest.bounds[2 + axis]


def _window(junction: Junction, axis: int, blinding: float) -> Box:
    """What a section shows, with levels from the footing's underside."""
    footing = junction.members[0]
    reach = _half_width(junction, axis) + _PAST_JOINT
    low, high = _cut_through(junction, footing.outline, axis) or (-reach, reach)
    past_edge = blinding + 1.0
    top = max(member.top for member in (footing, *junction.beams)) - footing.bottom + _ABOVE_JOINT
    return Box((max(-reach, low - past_edge), -past_edge), (min(reach, high + past_edge), top))


def _concrete(figure: Figure, foundation: DesignResult, junction: Junction, axis: int, window: Box) -> None:
    """The outline of all that is cast together, the column over it, and the blinding."""
    footing = junction.members[0]
    solids = []
    for member in junction.members:
        rise = member.bottom - footing.bottom
        for tier in member.tiers:
            under = _cut_through(junction, member.frame.ring_to_world(tier.plan), axis)
            over = _cut_through(junction, member.frame.ring_to_world(tier.top_plan), axis)
            if under and over:
                low, high = rise + tier.low, rise + tier.high
                solids.append(Polygon(((under[0], low), (under[1], low), (over[1], high), (over[0], high))))
    cast = shapely.union_all([solid.buffer(0.01, join_style="mitre") for solid in solids])
    _draw_within(figure, "CONCRETE", cast.boundary, window)
    _draw_within(figure, "BEYOND", cast.intersection(Polygon(window.corners).boundary), window.grown(1.0))
    extent = junction.column.box_in(junction.frame)
    base = junction.column.z - footing.bottom
    for x in (extent.low[axis], extent.high[axis]):
        _draw_within(figure, "COLUMNS", LineString(((x, base), (x, base + _FAR))).difference(cast), window)
    _blinding(figure, foundation, junction, axis, window)


def _blinding(figure: Figure, foundation: DesignResult, junction: Junction, axis: int, window: Box) -> None:
    footing = junction.members[0]
    thickness = foundation.materials.blinding
    ends = _cut_through(junction, footing.outline, axis)
    if not (thickness and ends):
        return
    boundary = foundation.site.boundary
    limits = (_cut_through(junction, boundary, axis) if boundary else None) or (-_FAR, _FAR)
    low = max(ends[0] - thickness, limits[0], window.low[0])
    high = min(ends[1] + thickness, limits[1], window.high[0])
    figure.shapes.append(Path("BLINDING", Box((low, -thickness), (high, 0.0)).corners, closed=True, hatched=True))
    for limit, side in zip(limits, (-1, 1), strict=True):
        if window.low[0] <= limit <= window.high[0]:
            boundary_in_section(figure, limit, side, window.high[1] - 4 * figure.em)


def _draw_within(figure: Figure, layer: str, lines: shapely.Geometry, window: Box, width: float = 0.0) -> list[Path]:
    """Draws the parts of some lines that are inside a window, and returns them."""
    paths = []
    for part in shapely.get_parts(shapely.clip_by_rect(lines, *window.low, *window.high)):
        if part.length:
            paths.append(Path(layer, tuple((x, y) for x, y in part.coords), width=width))
    figure.shapes += paths
    return paths


def _bars(figure: Figure, junction: Junction, axis: int, window: Box) -> None:
    """Draws the bars that a section cuts or has near it, and calls each set up."""
    depth = _half_width(junction, 1 - axis)
    places: dict[tuple[str, str], ProjectedBars] = {}  # by mark and words
    for member in junction.members:
        for bars in member.bars:
            lines = _in_view(junction, member, bars, axis)
            direction = lines[0, -1, :2] - lines[0, 0, :2]
            if is_lying(bars) and abs(direction[1]) > _END_ON * math.hypot(*direction):
                touches = _dots(figure, bars, lines, window)
            else:
                is_mesh = member.role == "base" and not bar_layers.is_in_starter_cage(bars)
                touches = _lines(figure, bars, _near_cut(lines, depth, is_mesh), window)
            if touches:
                name = bar_layers.call_out_name(bars, figure.display.practice)
                words = f"{member.mark} {figure.display.bar(bars.shape.diameter)} {name}"
                places.setdefault((bars.mark, words), ProjectedBars(bars, [])).places.extend(touches)
    leaders = point_at(list(places.values()), (2 * figure.em, figure.em))
    ordered = sorted(zip((leader.at for leader in leaders), places, strict=True), key=lambda each: each[0][1])
    routes = routes_beside(figure, [at for at, _ in ordered], window.high[0] + figure.em, window.low[1] - figure.em)
    for (at, (mark, words)), route in zip(ordered, routes, strict=True):
        figure.call_outs.append(CallOut((at, *route), mark, words))


def _in_view(junction: Junction, member: Member, bars: BarSet, axis: int) -> Array:
    """The points of some bars as [bar, point, axis]: across the view, away from its plane, and above the footing."""
    own = Frame(*junction.frame.to_local(member.frame.origin), member.frame.angle - junction.frame.angle)
    points = bars.points()
    in_plan = points[:, :, :2] @ np.array([own.axis(0), own.axis(1)]) + own.origin
    levels = points[:, :, 2] + member.bottom - junction.members[0].bottom
    return np.stack([in_plan[:, :, axis], in_plan[:, :, 1 - axis], levels], axis=2)


def _dots(figure: Figure, bars: BarSet, lines: Array, window: Box) -> list[Point]:
    """Draws bars where they cross the plane of the section, and returns those places."""
    before, after = lines[:, :-1].reshape(-1, 3), lines[:, 1:].reshape(-1, 3)
    crosses = (before[:, 1] <= 0) != (after[:, 1] <= 0)
    before, after = before[crosses], after[crosses]
    share = before[:, 1:2] / (before[:, 1:2] - after[:, 1:2])
    crossings = [(x, z) for x, _, z in (before + share * (after - before)).tolist()]
    dots = [dot for dot in crossings if window.margin_around([dot]) > 0]
    figure.shapes += [Circle(layer_of(bars), dot, bars.shape.diameter / 2, filled=True) for dot in dots]
    return dots


def _near_cut(lines: Array, depth: float, is_mesh: bool) -> Array:
    """The bars that come within `depth` of the section; of a mesh, only the nearest row."""
    nearest_face, farthest_face = lines[:, :, 1].min(axis=1), lines[:, :, 1].max(axis=1)
    distances = np.maximum(0.0, np.maximum(nearest_face, -farthest_face))
    limit = min(depth, distances.min() + 1.0) if is_mesh else depth
    near: Array = lines[distances <= limit]
    return near


def _lines(figure: Figure, bars: BarSet, lines: Array, window: Box) -> list[Point]:
    """Draws bars whole, as far as the window goes, and returns places where a leader may touch them."""
    flat = lines[:, :, ::2].round()
    is_in_window = (flat[:, :, 0].max(axis=1) > window.low[0]) & (flat[:, :, 0].min(axis=1) < window.high[0])
    touches = []
    for line in dict.fromkeys(tuple(map(tuple, each)) for each in flat[is_in_window].tolist()):
        for path in _draw_within(figure, layer_of(bars), LineString(line), window, 0.7 * bars.shape.diameter):
            touches += points_along(path.points, 1.5 * figure.em)
    return touches
