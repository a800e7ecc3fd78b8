"""The foundation plan, in the model's own coordinates: whole, or as a key plan and its parts."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely
from shapely import LineString, Polygon

from bimfooting.model.geometry import Box, Frame, Point, Ring, angle_between, mean_point
from bimfooting.model.result import DesignResult, Group, extent_of
from bimfooting.model.soil import Service
from bimfooting.write.display import Display
from bimfooting.write.drawing.context import scales_from
from bimfooting.write.drawing.figure import Figure, Path, Text
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.plan_labels import label_plan
from bimfooting.write.drawing.setting_out import set_out
from bimfooting.write.ground_wording import service_in_words

_SURROUND = 95.0  # on paper, for the grid's bubbles, the dimensions and the title
_SMALLEST_LETTERED = 200
_NEAR_BOUNDARY = 3000.0
_NEAR_SERVICE = 6000.0


def site_plans(foundation: DesignResult, area: Point) -> list[tuple[str, Figure]]:
    """The foundation plan, or a key plan and its parts, each with its title. `area` is the room on paper, mm."""
    site = foundation.site
    display = Display.of(foundation)
    built = _with_services(extent_of(foundation.members, site.supports), site.services).grown(500.0)
    room = area[0] - _SURROUND, area[1] - _SURROUND
    wanted = [Box.around([*built.corners, *(site.boundary or ())]).grown(100.0), built.grown(_NEAR_BOUNDARY), built]
    scales = scales_from(48, display)
    scale = next((s for s in scales if all(built.size[k] <= room[k] * s for k in (0, 1))), scales[-1])
    window = next((box for box in wanted if all(box.size[k] <= room[k] * scale for k in (0, 1))), built)
    if scale <= _SMALLEST_LETTERED:
        return [("FOUNDATION PLAN", _plan(foundation, foundation.groups, Figure(scale, display), window, ""))]
    key = Figure(scale, display)
    parts: list[tuple[str, Figure]] = []
    _outlines(foundation, foundation.groups, key, window)
    lettered = max(each for each in scales if each <= _SMALLEST_LETTERED)
    boxes = [extent_of(group.members, group.supports) for group in foundation.groups]
    for tile in _tiles(built, (room[0] * lettered, room[1] * lettered)):
        if groups := [group for group, box in zip(foundation.groups, boxes, strict=True) if box.meets(tile)]:
            name = f", PART {len(parts) + 1}"
            parts.append((f"FOUNDATION PLAN{name}", _plan(foundation, groups, Figure(lettered, display), tile, name)))
            key.path("BEYOND", tile.corners, closed=True)
            key.text(str(len(parts)), tile.centre, "centre", 3.0, "MEMBER_MARKS")
    return [
        ("KEY PLAN", finished(key, f"KEY PLAN  1:{scale:g}", ["Numbers are those of the parts that follow."])),
        *parts,
    ]


def _with_services(built: Box, services: Sequence[Service]) -> Box:
    """A box that also reaches the centre line of each service near it."""
    corners = list(built.corners)
    for service in services:
        way = shapely.shortest_line(LineString(service.line), Polygon(built.corners))
        if way.length <= _NEAR_SERVICE:
            x, y = way.coords[0]
            corners.append((x, y))
    return Box.around(corners)


def _tiles(whole: Box, most: Point) -> Iterator[Box]:
    """In reading order."""
    across, down = (math.ceil(whole.size[k] / most[k]) for k in (0, 1))
    left, top = whole.low[0], whole.high[1]
    width, height = whole.size[0] / across, whole.size[1] / down
    for row in range(down):
        for place in range(across):
            yield Box.of_size(width, height, (left + (place + 0.5) * width, top - (row + 0.5) * height))


def _plan(foundation: DesignResult, groups: Sequence[Group], figure: Figure, window: Box, part: str) -> Figure:
    _outlines(foundation, groups, figure, window)
    levels = Counter(figure.display.level(m.bottom) for m in foundation.members if m.role == "base")
    usual = max(levels, key=levels.__getitem__, default="")
    supports = [each for group in groups for each in group.supports if window.margin_around([each.point]) >= 0]
    set_out(figure, foundation.site.grid, supports, window)
    label_plan(figure, groups, window, usual)
    x, y = figure.box.low
    arm = 4 * figure.em
    figure.path("TEXT", ((x, y - 2 * figure.em), (x, y - 2 * figure.em - arm), (x + arm, y - 2 * figure.em - arm)))
    figure.text("X", (x + arm + figure.em, y - 2 * figure.em - arm), "centre")
    figure.text("Y", (x, y - figure.em), "centre")
    exception = " unless noted" if len(levels) > 1 else ""
    notes = [f"Undersides of footings are at {usual}{exception}."] if levels else []
    return finished(figure, f"FOUNDATION PLAN{part}  1:{figure.scale:g}", notes)


def _name_boundary(figure: Figure, plot: Polygon) -> None:
    """Outside the longest stretch that is drawn."""
    drawn = (shape.points for shape in figure.shapes if isinstance(shape, Path) and shape.layer == "BOUNDARY")
    if edges := [edge for points in drawn for edge in pairwise(points)]:
        a, b = max(edges, key=lambda edge: round(math.dist(*edge)))
        frame = Frame(*mean_point((a, a, b, b, b)), math.remainder(angle_between(a, b) - 0.1, math.pi) + 0.1)
        at = min(
            frame.ring_to_world(((0, figure.em), (0, -figure.em))), key=lambda at: bool(shapely.contains_xy(plot, *at))
        )
        figure.shapes.append(Text("BOUNDARY", "BOUNDARY", at, 0.8 * figure.em, "centre", frame.angle))


def _outlines(foundation: DesignResult, groups: Sequence[Group], figure: Figure, window: Box) -> None:
    site = foundation.site

    def draw(layer: str, ring: Ring) -> None:
        if window.margin_around(ring) >= 0:
            figure.path(layer, ring, closed=True)
            return
        for line in shapely.get_parts(shapely.clip_by_rect(LineString([*ring, ring[0]]), *window.low, *window.high)):
            figure.path(layer, ((x, y) for x, y in line.coords))

    for member in (member for group in groups for member in group.members):
        for ring in (member.plan, *member.holes):
            draw("CONCRETE" if member.passes else "FAILURES", member.frame.ring_to_world(ring))
        for tier in member.tiers[1:]:
            draw("COLUMNS", member.frame.ring_to_world(tier.top_plan))
    for support in (support for group in groups for support in group.supports):
        draw("COLUMNS", support.outline)
    if site.boundary:
        draw("BOUNDARY", site.boundary)
        _name_boundary(figure, Polygon(site.boundary))
    for soil_zone in (each for each in site.zones if each.outline):
        draw("BEYOND", soil_zone.outline)
        inside = Polygon(soil_zone.outline).intersection(Polygon(window.corners))
        free = inside.difference(
            shapely.union_all([Polygon(m.outline).buffer(3 * figure.em) for m in foundation.members])
        )
        if inside.area:
            at = (free if free.area else inside).point_on_surface()
            figure.text(f"ZONE: {soil_zone.name}", (at.x, at.y), "centre", 1.1, "BEYOND")
    for service in site.services:
        _draw_service(figure, service, window)
    for zone in site.keep_out:
        for part in shapely.get_parts(Polygon(zone).intersection(Polygon(window.corners))):
            if part.area:
                figure.shapes.append(
                    Path("KEEP_OUT", tuple((x, y) for x, y in part.exterior.coords[:-1]), True, hatched=True)
                )
                figure.text("KEEP OUT", part.point_on_surface().coords[0], "centre", 0.8, "KEEP_OUT")


def _draw_service(figure: Figure, service: Service, window: Box) -> None:
    """Its centre line and the limits of its clearance, with its name along the longest stretch."""
    line, view = LineString(service.line), Polygon(window.corners)
    limits = line.buffer(service.diameter / 2 + service.clearance, cap_style="square", join_style="mitre").boundary
    for layer, shape in (("KEEP_OUT", line), ("BEYOND", limits)):
        for part in shapely.get_parts(shape.intersection(view)):
            if part.length:
                figure.path(layer, ((x, y) for x, y in part.coords))
    stretches = [ends for part in shapely.get_parts(line.intersection(view)) for ends in pairwise(part.coords)]
    if stretches:
        start, end = max(stretches, key=lambda ends: math.dist(*ends))
        frame = Frame(*mean_point((start, end)), math.remainder(angle_between(start, end) - 0.1, math.pi) + 0.1)
        words = f"{service.name}, {service_in_words(service, figure.display)}"
        figure.shapes.append(
            Text("KEEP_OUT", words, frame.to_world((0, figure.em)), 0.8 * figure.em, "centre", frame.angle)
        )
