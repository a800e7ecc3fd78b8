"""What a plan shows before it is lettered: concrete, columns and walls, the boundary, zones and services."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from bimfooting.model.geometry import Box, Frame, Point, Ring, angle_between, mean_point
from bimfooting.model.result import Group, Member
from bimfooting.model.site import Site
from bimfooting.model.soil import Service
from bimfooting.model.support import Support, Wall
from bimfooting.write.drawing.figure import Circle, Path
from bimfooting.write.drawing.plan_space import PlanSpace, Wording
from bimfooting.write.ground_wording import service_in_words

Stretch = tuple[Point, Point]

_SHARES = 0.0, 0.1, -0.1, 0.2, -0.2, 0.3, -0.3, 0.4, -0.4  # of a line, from its middle, where its name may go


class PlanOutlines:
    """Draws the part of a site that is inside a window."""

    def __init__(self, space: PlanSpace, site: Site, window: Box) -> None:
        self.space = space
        self.site = site
        self.window = window
        self.view = Polygon(window.corners)

    def draw(self, groups: Sequence[Group]) -> None:
        """Draws the outlines of some groups, and of what is round them."""
        for group in groups:
            pedestals = [member for member in group.members if member.role == "pedestal"]
            for member in group.members:
                self._member(member, pedestals)
            for support in group.supports:
                self._support(support)
        site = self.site
        if site.boundary:
            self._ring("BOUNDARY", site.boundary)
        for zone in site.zones:
            if zone.outline:
                self._ring("BEYOND", zone.outline)
        for service in site.services:
            line = LineString(service.line)
            clear = line.buffer(service.diameter / 2 + service.clearance, cap_style="square", join_style="mitre")
            self._lines("KEEP_OUT", line)
            self._lines("BEYOND", clear.boundary)
        for part in self._keep_out():
            self.space.add_path(Path("KEEP_OUT", _points(part.exterior)[:-1], closed=True, hatched=True))

    def boundary_stretches(self) -> list[Stretch]:
        """The straight stretches of the boundary that are drawn."""
        boundary = self.site.boundary
        return self._stretches(LineString([*boundary, boundary[0]])) if boundary else []

    def name_surroundings(self) -> None:
        """Writes the names of the boundary, the zones and the services."""
        site = self.site
        display = self.space.figure.display
        stretches = self.boundary_stretches()
        if stretches:
            self._name_line(Wording("BOUNDARY", display.term("BOUNDARY"), 0.8), stretches)
        for service in site.services:
            self._name_service(service)
        for zone in site.zones:
            if zone.outline:
                self._name_area(Wording("BEYOND", f"ZONE: {zone.name}", 1.1), Polygon(zone.outline) & self.view)
        for part in self._keep_out():
            self._name_area(Wording("KEEP_OUT", "KEEP OUT", 0.8), part)

    def _member(self, member: Member, pedestals: Sequence[Member]) -> None:
        layer = "CONCRETE" if member.passes else "FAILURES"
        if member.role == "strap":
            at_its_ends = [each.outline for each in pedestals if each.supports[0] in member.supports]
            at_its_ends += [support.outline for support in member.supports]
            hidden = shapely.union_all([Polygon(ring).buffer(1.0, join_style="mitre") for ring in at_its_ends])
            self._lines(layer, Polygon(member.outline).exterior.difference(hidden))
            return
        for ring in (member.plan, *member.holes):
            self._ring(layer, member.frame.ring_to_world(ring))
        for tier in member.tiers[1:]:
            self._ring("COLUMNS", member.frame.ring_to_world(tier.top_plan))

    def _support(self, support: Support) -> None:
        if isinstance(support, Wall):
            self._ring("WALLS", support.outline)
        elif self.window.margin_around([support.point]) >= 0:
            if support.shape == "round":
                self.space.figure.shapes.append(Circle("COLUMNS", support.point, support.b / 2, filled=True))
                self.space.avoid((*support.outline[::4], support.outline[0]))
            else:
                self.space.add_path(Path("COLUMNS", support.outline, closed=True, filled=True))
            self.space.avoid_inside(support.outline)

    def _ring(self, layer: str, ring: Ring) -> None:
        if self.window.margin_around(ring) >= 0:
            self.space.draw(layer, ring, closed=True)
        else:
            self._lines(layer, LineString([*ring, ring[0]]))

    def _lines(self, layer: str, lines: BaseGeometry) -> None:
        for part in shapely.get_parts(lines.intersection(self.view)):
            if part.length:
                self.space.draw(layer, _points(part))

    def _stretches(self, line: LineString) -> list[Stretch]:
        parts = shapely.get_parts(line.intersection(self.view))
        return [ends for part in parts for ends in pairwise(_points(part))]

    def _keep_out(self) -> Iterator[Polygon]:
        for zone in self.site.keep_out:
            yield from (part for part in shapely.get_parts(Polygon(zone) & self.view) if part.area)

    def _name_service(self, service: Service) -> None:
        stretches = self._stretches(LineString(service.line))
        if stretches:
            words = f"{service.name}, {service_in_words(service, self.space.figure.display)}"
            self._name_line(Wording("KEEP_OUT", words, 0.8), stretches)

    def _name_line(self, name: Wording, stretches: Sequence[Stretch]) -> None:
        """Along the longest stretch that has room for it."""
        longest = sorted(stretches, key=lambda ends: -round(math.dist(*ends)))[:4]
        frames = [Frame(*mean_point(ends), angle_between(*ends)) for ends in longest]
        out = 0.65 * self.space.size_of([name])[1]
        for ends, frame in zip(longest, frames, strict=True):
            places = ((share * math.dist(*ends), side * out) for side in (-1, 1) for share in _SHARES)
            if self.space.write_at([name], frame, places):
                return
        self.space.write_with_leader([name], frames[0]._replace(angle=0.0))

    def _name_area(self, name: Wording, area: BaseGeometry) -> None:
        if not area.area:
            return
        left, bottom, right, top = area.bounds
        middle = area.point_on_surface()
        others = ((left + right) / 2 + x * (right - left) for x in _SHARES)
        places = [(x, (bottom + top) / 2 + y * (top - bottom)) for x in others for y in _SHARES]
        inside = [(middle.x, middle.y), *(place for place in places if shapely.contains_xy(area, *place))]
        if not self.space.write_at([name], Frame(0.0, 0.0), inside):
            self.space.write_with_leader([name], Frame(middle.x, middle.y))


def _points(line: BaseGeometry) -> Ring:
    return tuple((x, y) for x, y in line.coords)
