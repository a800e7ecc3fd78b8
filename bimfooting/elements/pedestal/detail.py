"""Starters and pedestal bars, in the axes of the member that they are scheduled with."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.starter_legs import room_for_leg
from bimfooting.analysis.starter_sections import columns_in, starters_by_section
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.bolts_in_pedestal import TopLinks, top_links
from bimfooting.checks.joint_sections import top_of_bottom_bars
from bimfooting.codes.protocol import DesignCode
from bimfooting.detailing.shapes import UP, hoop, link, main_bar, tie
from bimfooting.elements.protocol import FootingChecks
from bimfooting.model.bars import BarSet, BarShape, Placement, Point3
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Frame, Point, Ring, on_axes
from bimfooting.model.member_kinds import PEDESTAL
from bimfooting.model.reinforcement import Cage, spread
from bimfooting.model.result import Member, Prismoid
from bimfooting.model.units import round_down, round_up

_STARTER_LEG = 300.0  # spans two of the bottom bars, so that the cage stands by itself
_STARTER_LINK_SPACING = 300.0  # of the links that only hold starters in place (practice)
_LEAST_ROOM_FOR_TWO_LINKS = 50.0
_BELOW_TOP_LINKS = 25.0  # the clear gap from the links round the bolts down to the others


@dataclass(frozen=True)
class _PlacedCage:
    """A cage where it stands, and the member in whose axes its bars are wanted."""

    cage: Cage
    frame: Frame
    size: Point
    owner: Frame
    owner_bottom: float

    @property
    def outside_links(self) -> Point:
        """The size of the cage over its links, mm."""
        return self.size[0] - 2 * self.cage.cover, self.size[1] - 2 * self.cage.cover

    def place(self, point: Point, level: float, x_axis: Point, y_axis: Point | None) -> Placement:
        """A bar's placement at a point and a level. Its axes are in plan, in the cage's frame; no y axis means up."""
        x, y = self.owner.to_local(self.frame.to_world(point))
        up = UP if y_axis is None else self._direction(y_axis)
        return Placement((x, y, level - self.owner_bottom), self._direction(x_axis), up)

    def _direction(self, local: Point) -> Point3:
        return (*Frame(0, 0, self.frame.angle - self.owner.angle).to_world(local), 0.0)


def pedestal_bars(
    design: SystemDesign, footing: Footing, pedestal: Pedestal, owner: Frame, owner_bottom: float
) -> Iterator[BarSet]:
    """The bars of a pedestal and the starters of its columns, in the `owner`'s axes and from its underside.

    Whatever stands on the footing's bottom bars, with the links that hold it there, is scheduled as starters.
    """
    cover = design.basis.materials.pedestal_cover
    on_bars = top_of_bottom_bars(design, footing)
    footing_top = design.bottom + footing.height
    has_height = design.pedestal_height(footing, pedestal) > 0
    in_pedestal = footing_top + cover, pedestal.top - cover
    if pedestal.cage and has_height:
        placed = _PlacedCage(pedestal.cage, pedestal.frame, (pedestal.length, pedestal.width), owner, owner_bottom)
        yield _verticals(design, footing, placed, "pedestal starter", round_down(pedestal.top - cover - on_bars, 5.0))
        highest = pedestal.top - cover
        at_top = []
        if any(column.is_on_a_plate for column in pedestal.columns):
            links = top_links(design.basis, pedestal.cage)
            at_top.append(_links_round_bolts(design.basis.code, placed, links, pedestal.top))
            highest = pedestal.top - links.lowest - _BELOW_TOP_LINKS
        yield from _starter_links(design, placed, on_bars, min(footing_top - cover, highest))
        yield from _pedestal_links(design, placed, footing_top + cover, highest)
        yield from at_top
    for column, cage in starters_by_section(design, pedestal):
        if not cage:
            continue
        placed = _PlacedCage(cage, column.frame, (column.b, column.h), owner, owner_bottom)
        highest_base = max(each.z for each in columns_in(column))
        yield _verticals(design, footing, placed, "starter", round_up(highest_base + cage.lap - on_bars, 50.0))
        if has_height and pedestal.matches_column:
            yield from _starter_links(design, placed, on_bars, footing_top - cover)
            yield from _pedestal_links(design, placed, *in_pedestal)
        else:
            yield from _starter_links(design, placed, on_bars, pedestal.top - cover)


def _verticals(design: SystemDesign, footing: Footing, placed: _PlacedCage, layer: str, height: float) -> BarSet:
    """A cage's upright bars. Each one's leg points outwards if it can, and else the way that has most room."""
    code, diameter = design.basis.code, placed.cage.diameter
    room = room_for_leg(footing, design.basis.materials.cover + diameter / 2, placed.frame, placed.size)
    wanted = round_up(max(_STARTER_LEG, code.least_leg(diameter)), 25.0)
    level = top_of_bottom_bars(design, footing) + diameter / 2
    points = placed.cage.points(*placed.size)
    longest_legs, placements = [], []
    for x, y in points:
        out_x, out_y = _outwards(placed.cage, points, (x, y))
        ways = [(out_x, out_y), (-out_y, out_x), (out_y, -out_x), (-out_x, -out_y)]
        legs = [round_down(min(wanted, room((x, y), way) - diameter / 2), 25.0) for way in ways]
        way = ways[legs.index(max(legs))]
        longest_legs.append(max(legs))
        heel = x - diameter / 2 * way[0], y - diameter / 2 * way[1]
        placements.append(placed.place(heel, level, way, None))
    leg = max(min(longest_legs), round_up(code.least_leg(diameter), 5.0))
    return BarSet(layer, main_bar(code, diameter, leg, (height, 0.0)), tuple(placements), lap=placed.cage.lap)


def _is_round(cage: Cage) -> bool:
    return len(cage.counts) == 1


def _outwards(cage: Cage, points: Ring, point: Point) -> Point:
    """The direction away from a cage at one of its bars. At a corner, that is along x."""
    x, y = point
    if _is_round(cage):
        return x / math.hypot(x, y), y / math.hypot(x, y)
    is_on_end = abs(x) >= max(other_x for other_x, _ in points) - 1e-6
    return (math.copysign(1, x), 0.0) if is_on_end else (0.0, math.copysign(1, y))


class _LinkLevels(NamedTuple):
    levels: tuple[float, ...]
    spacing: float | None  # if there are several


def _starter_links(design: SystemDesign, placed: _PlacedCage, on_bars: float, top: float) -> Iterator[BarSet]:
    """The links that hold starters upright, from above their bends to a level."""
    basis, cage = design.basis, placed.cage
    above_bends = on_bars + basis.code.bend_radius(cage.diameter) + cage.diameter
    if levels := _link_levels(cage, above_bends, top, _STARTER_LINK_SPACING, basis.options.module / 2):
        yield _closed_links(basis.code, placed, "starter link", levels)


def _pedestal_links(design: SystemDesign, placed: _PlacedCage, low: float, high: float) -> Iterator[BarSet]:
    """A pedestal's links between two levels, with cross-ties if it is a rectangle."""
    basis, cage = design.basis, placed.cage
    if levels := _link_levels(cage, low, high, cage.link_spacing, basis.options.spacing_step):
        yield _closed_links(basis.code, placed, "link", levels)
        if not _is_round(cage):
            yield from _cross_ties(basis.code, placed, levels)


def _links_round_bolts(code: DesignCode, placed: _PlacedCage, links: TopLinks, top: float) -> BarSet:
    """The links under a base plate, below a pedestal's `top` level. They go round the same bars as the others."""
    cage = placed.cage
    thicker = replace(cage, link_diameter=links.diameter, cover=cage.cover + cage.link_diameter - links.diameter)
    levels = tuple(top - depth for depth in reversed(links.depths))
    pitch = round(levels[1] - levels[0], 3)
    return _closed_links(code, replace(placed, cage=thicker), "link", _LinkLevels(levels, pitch))


def _link_levels(cage: Cage, low: float, high: float, widest: float, step: float) -> _LinkLevels | None:
    """Even levels between two, with room for a cross-tie above and below each link; None if not one fits."""
    room = high - low - 3 * cage.link_diameter
    if room < 0:
        return None
    count = math.ceil(room / widest - 1e-9) + 1 if room >= _LEAST_ROOM_FOR_TWO_LINKS else 1
    spacing = round_down(room / (count - 1), step) if count > 1 else 0.0
    return _LinkLevels(spread(count, spacing, (low + high) / 2), spacing or None)


def _closed_links(code: DesignCode, placed: _PlacedCage, layer: str, links: _LinkLevels) -> BarSet:
    diameter, outside = placed.cage.link_diameter, placed.outside_links
    shape = hoop(code, diameter, outside[0]) if _is_round(placed.cage) else link(code, diameter, outside)
    placements = (placed.place((0.0, 0.0), level, (1.0, 0.0), (0.0, 1.0)) for level in links.levels)
    return BarSet(layer, shape, tuple(placements), links.spacing)


def _cross_ties(code: DesignCode, placed: _PlacedCage, links: _LinkLevels) -> Iterator[BarSet]:
    """One for each pair of bars between the corners: along x on top of each link, and along y under it."""
    cage, diameter = placed.cage, placed.cage.link_diameter
    by_shape: dict[BarShape, list[Placement]] = {}
    for axis, above_link in ((0, diameter), (1, -diameter)):
        between_corners = spread(cage.counts[1 - axis], cage.spacings(*placed.size)[1 - axis])[1:-1]
        if between_corners:
            axes = on_axes(axis, 1.0, 0.0), on_axes(axis, 0.0, 1.0)
            by_shape.setdefault(tie(code, diameter, placed.outside_links[axis]), []).extend(
                placed.place(on_axes(axis, 0.0, position), level + above_link, *axes)
                for level in links.levels
                for position in between_corners
            )
    for shape, placements in by_shape.items():
        yield BarSet("link", shape, tuple(placements), links.spacing)


def bars_by_pedestal(design: SystemDesign, footing: Footing) -> list[tuple[BarSet, ...]]:
    """The bars at each pedestal of a footing: in its axes if it has any height, or else in the footing's."""
    by_pedestal = []
    for pedestal in footing.pedestals:
        has_height = design.pedestal_height(footing, pedestal) > 0
        owner = (pedestal.frame, design.bottom + footing.height) if has_height else (footing.frame, design.bottom)
        by_pedestal.append(tuple(pedestal_bars(design, footing, pedestal, *owner)))
    return by_pedestal


def with_pedestals(
    design: SystemDesign, footing: Footing, below: Member, bars: Sequence[tuple[BarSet, ...]], checks: FootingChecks
) -> list[Member]:
    """The member `below` the columns, and then their pedestals. It takes the bars and checks of any of no height."""
    members = []
    for pedestal, own_bars, own_checks in zip(footing.pedestals, bars, checks.pedestals, strict=True):
        if height := design.pedestal_height(footing, pedestal):
            member = Member(
                PEDESTAL,
                pedestal.columns,
                pedestal.frame,
                design.bottom + footing.height,
                (Prismoid.block(pedestal.plan, height),),
                own_bars,
                tuple(own_checks),
                "the column's section" if pedestal.matches_column else "bearing under the column, and its own bars",
                cage=pedestal.cage or next(filter(None, pedestal.starters), None),
            )
            members.append(member)
        else:
            below = replace(below, bars=(*below.bars, *own_bars), checks=(*below.checks, *own_checks))
    return [below, *members]
