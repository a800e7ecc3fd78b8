"""The foundation plan, in the model's own coordinates."""

import math
from collections.abc import Iterator

import shapely
from shapely import LineString, Polygon, STRtree

from bimfooting.model.foundation import Foundation, Member
from bimfooting.model.geometry import Box, Frame, Point, bearing
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Circle, Figure, Path, Text, text_width


def plan_figure(foundation: Foundation) -> Figure:
    display = Display(foundation.site.units)
    return Figure(96 if display.is_us else 100, display)


def site_plan(foundation: Foundation) -> Figure:
    figure, site = plan_figure(foundation), foundation.site
    for member in foundation.members:
        figure.path("CONCRETE" if member.passes else "FAILURES", member.outline, closed=True)
        for hole in member.holes:
            figure.path("CONCRETE", member.frame.ring_to_world(hole), closed=True)
        for tier in member.tiers[1:]:
            figure.path("COLUMNS", member.frame.ring_to_world(tier.top_plan), closed=True)
    for column in site.columns:
        figure.path("COLUMNS", column.outline, closed=True)
    if site.boundary:
        figure.path("BOUNDARY", site.boundary, closed=True)
    figure.shapes += [Path("KEEP_OUT", zone, closed=True, hatched=True) for zone in site.keep_out]
    for line in site.grid:
        figure.path("GRID", (line.start, line.end))
        bubble = Frame(*line.start, bearing(line.end, line.start)).to_world((1.6 * figure.em, 0))
        figure.shapes.append(Circle("TEXT", bubble, 1.6 * figure.em))
        figure.text(line.name, bubble, "centre", min(1.2, 3 / len(line.name)))

    labels = _Labels(figure)
    for member in (member for member in foundation.members if member.role != "pedestal"):
        text, layer = (member.mark, "MEMBER_MARKS") if member.passes else (f"{member.mark} FAILS", "FAILURES")
        labels.add(layer, text, 1.0, member.frame, _mark_places(member, text_width(text, figure.em), figure.em))
    pedestals = {column: m for m in foundation.members if m.role == "pedestal" for column in m.columns}
    for group in foundation.groups:
        for column in group.columns:
            pedestal, layer = pedestals.get(column), "TEXT"
            text = f"{column.name} ({pedestal.mark})" if pedestal else column.name
            if not group.members or (pedestal and not pedestal.passes):
                text, layer = f"{text} {'FAILS' if group.members else 'UNRESOLVED'}", "FAILURES"
            held = Box.around(column.frame.ring_to_local((pedestal or column).outline))
            labels.add(
                layer,
                text,
                0.72,
                column.frame,
                _round_about(held, text_width(text, 0.72 * figure.em), 0.72 * figure.em),
            )
    corner, arm = figure.box.low, 5 * figure.em
    origin = corner[0], corner[1] - arm - 3 * figure.em
    figure.path("TEXT", ((origin[0], origin[1] + arm), origin, (origin[0] + arm, origin[1])))
    figure.text("X", (origin[0] + arm + figure.em, origin[1]), "centre")
    figure.text("Y", (origin[0], origin[1] + arm + figure.em), "centre")
    figure.title(f"FOUNDATION PLAN  1:{figure.scale:g}")
    return figure


def _round_about(box: Box, width: float, height: float) -> Iterator[Point]:
    """Centres for a text outside a box, nearest first."""
    for step in range(1, 9):
        gap = 0.35 * height * step**1.5
        dx, dy = box.size[0] / 2 + gap + width / 2, box.size[1] / 2 + gap + 0.7 * height
        near = width / 2 + 0.3 * height
        for x, y in (
            (0, -dy),
            (0, dy),
            (near, -dy),
            (near, dy),
            (-near, -dy),
            (-near, dy),
            (dx, 0),
            (-dx, 0),
            (dx, -dy),
            (-dx, -dy),
        ):
            yield box.centre[0] + x, box.centre[1] + y


def _mark_places(member: Member, width: float, height: float) -> Iterator[Point]:
    """Inside a corner of a base, or else beside the member."""
    box = Box.around(member.plan)
    if member.is_mat:
        room = Polygon(member.plan, member.holes).buffer(-max(width, 2 * height), join_style="mitre")
        yield from ((x, y) for x, y in shapely.get_coordinates(room).tolist())
    elif member.role == "base":
        yield from Box.of_size(box.size[0] - width - height, box.size[1] - 2 * height).corners[::-1]
    else:
        shifts = (0.0, width, -width, 2 * width, -2 * width)
        yield from ((box.centre[0] + x, side * (box.high[1] + height)) for x in shifts for side in (1, -1))
    yield from _round_about(box, width, height)


class _Labels:
    """Puts each text in the first of its places that is clear of lines and of other texts."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        paths = (shape for shape in figure.shapes if isinstance(shape, Path))
        self.lines = STRtree([LineString(path.points + path.points[: path.closed]) for path in paths])
        self.taken: dict[tuple[int, int], list[Polygon]] = {}

    def add(self, layer: str, words: str, size: float, frame: Frame, places: Iterator[Point]) -> None:
        upright = math.remainder(frame.angle - 0.1, math.pi) + 0.1
        best: tuple[int, Text, Polygon] | None = None
        for place in places:
            text = Text(layer, words, frame.to_world(place), size * self.figure.em, "centre", upright)
            space = Polygon(text.corners)
            covered = sum(other.intersects(space) for cell in self._cells(space) for other in self.taken.get(cell, ()))
            faults = 100 * covered + len(self.lines.query(space, "intersects"))
            if best is None or faults < best[0]:
                best = faults, text, space
            if not faults:
                break
        if best:
            self.figure.shapes.append(best[1])
            for cell in self._cells(best[2]):
                self.taken.setdefault(cell, []).append(best[2])

    def _cells(self, space: Polygon) -> list[tuple[int, int]]:
        x0, y0, x1, y1 = (int(value // 5000) for value in space.bounds)
        return [(x, y) for x in range(x0, x1 + 1) for y in range(y0, y1 + 1)]
