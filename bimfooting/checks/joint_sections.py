"""The joints from a column down to its footing: their sections, their loads, and the room that bars have there."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations, first_max
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.footing_actions import in_frame
from bimfooting.analysis.loading import Loading
from bimfooting.analysis.starter_legs import least_room_for_legs
from bimfooting.analysis.starter_sections import columns_in, starters_by_section
from bimfooting.analysis.system import SystemDesign
from bimfooting.model.bars import bar_area, bend_step
from bimfooting.model.frozen import cached_property, replace
from bimfooting.model.geometry import Box, Frame, Point, Ring, half_planes, margin_inside
from bimfooting.model.reinforcement import Cage
from bimfooting.model.sections import ColumnSection, LapStress
from bimfooting.model.support import Support
from bimfooting.model.units import Array
from bimfooting.run import run_cache

_NO_MOMENT = 1.0  # N·mm


class Starters(NamedTuple):
    """Bars of one diameter, by their places in a joint's axes, mm."""

    points: Ring
    diameter: float


@dataclass(frozen=True)
class Joint:
    """A level at which load passes from one piece of concrete into the next."""

    name: str  # of its columns
    where: str
    b: float
    h: float
    is_round: bool
    area: float
    states: PatternedCombinations
    loads: Array  # [state, (N, N·x, N·y, Hx, Hy)] in the section's axes
    spread: float  # the side of the area below that load may spread to, over its own
    concrete_above: float | None  # None where it is not known
    embedment: float  # from the joint down to the footing's bottom bars
    leg_room: float  # for the bent legs of its bars
    is_under_concrete: bool = True  # and not under masonry
    length_above: float | None = None  # of bars that end, straight, in the concrete above; None if they are lapped
    passing_through: Starters | None = None  # the columns' starters, where they cross the foot of a pedestal

    @cached_property
    def heaviest(self) -> int:
        """The state with the greatest compression."""
        return first_max(self.loads[:, 0])

    @cached_property
    def force(self) -> float:
        """The greatest compression, N."""
        return max(0.0, *self.loads[:, 0].tolist())

    def section(self, cage: Cage) -> ColumnSection:
        """Its section with a cage of bars."""
        return section_with(cage, self.b, self.h, self.is_round)

    @cached_property
    def is_pulled(self) -> bool:
        """Whether it is in net tension in any state."""
        return bool(min(self.loads[:, 0].tolist()) < 0)

    @cached_property
    def lap_stress(self) -> LapStress:
        """The worst that its bars meet. They are in tension once the resultant leaves the section's kern."""
        if self.is_pulled:
            return "direct tension"
        force, about_y, about_x = np.abs(self.loads[:, :3]).T
        if self.is_round:
            least_force = 8 * np.hypot(about_y, about_x) / self.b
        else:
            least_force = 6 * (about_y / self.b + about_x / self.h)
        return "bending" if (least_force > force).any() else "compression"

    @cached_property
    def is_bent_or_pulled(self) -> bool:
        """Whether it has a moment or a net tension in any state."""
        return self.is_pulled or any(abs(x) > _NO_MOMENT or abs(y) > _NO_MOMENT for x, y in self.loads[:, 1:3].tolist())


@run_cache(4096)
def section_with(cage: Cage, b: float, h: float, is_round: bool) -> ColumnSection:
    """A column's section, `b` by `h` mm, with a cage of bars."""
    return ColumnSection(b, h, is_round, cage.points(b, h), bar_area(cage.diameter))


def margin_around_column(design: SystemDesign, footing: Footing, pedestal: Pedestal, column: Support) -> float:
    """How far the concrete that a column stands on reaches past it, mm."""
    frame, support = support_of(design, footing, pedestal, column)
    return max(0.0, margin_inside(support, column.box_in(frame).corners))


def top_of_bottom_bars(design: SystemDesign, footing: Footing) -> float:
    """The level of the top of the bottom bars, on which starters stand, mm. In a central beam, they are its bars."""
    level = design.bottom + design.basis.materials.bottom_cover + footing.mesh.bottom_thickness
    if footing.beam and footing.beam.bars:
        link, rows = footing.beam.bars.link_diameter, footing.beam.bars.bottom
        level += bend_step(link) / 2  # the most that rounding the links' height down can raise the bars
        level += link + rows.row_inset(len(rows.counts) - 1) + rows.diameter / 2
    return level


def support_of(design: SystemDesign, footing: Footing, pedestal: Pedestal, column: Support) -> tuple[Frame, Ring]:
    """The plan of the concrete that a column stands on, with the frame that it is in."""
    if design.pedestal_height(footing, pedestal):
        return pedestal.frame, pedestal.plan.corners
    return footing.frame, footing.top_around(footing.frame.ring_to_local(column.outline))


def column_joint(design: SystemDesign, footing: Footing, pedestal: Pedestal, column: Support) -> Joint:
    """The joint under a concrete column, or under the section that overlapping columns share."""
    basis = design.basis
    frame, support = support_of(design, footing, pedestal, column)
    b, h = column.b, column.h
    spread = spread_under_column(design, footing, column, column.box_in(frame), support, max(b, h))
    states, loads = joint_loads(design.loading, columns_in(column), column.frame, column.z)
    return Joint(
        name=column.name,
        where=f"under {column.name}",
        b=b,
        h=h,
        is_round=column.shape == "round",
        area=column.area,
        states=states,
        loads=loads,
        spread=spread,
        concrete_above=basis.column_concrete if column.is_concrete and basis.materials.column_concrete else None,
        embedment=pedestal.top - top_of_bottom_bars(design, footing),
        leg_room=_leg_room(design, footing, column.frame, (b, h)),
        is_under_concrete=column.is_concrete,
    )


def spread_under_column(
    design: SystemDesign, footing: Footing, column: Support, loaded: Box, support: Ring, side: float
) -> float:
    """The supporting side over the loaded one, under a column or its plate whose longer `side` is given, mm."""
    spread = _spread(design.basis, loaded, support, column.z - design.bottom)
    neighbours = [other for other in footing.columns if other not in columns_in(column)]
    if neighbours:  # they share the concrete between them
        gap = min(math.dist(column.point, other.point) for other in neighbours)
        spread = min(spread, math.sqrt(spread * gap / side))
    return spread


def pedestal_joint(design: SystemDesign, footing: Footing, pedestal: Pedestal) -> Joint:
    """The joint at the foot of a pedestal, under its columns and its own weight."""
    level, materials = design.bottom + footing.height, design.basis.materials
    states, loads = joint_loads(design.loading, pedestal.columns, pedestal.frame, level)
    loads = loads.copy()
    loads[:, 0] += states.self_weight * materials.unit_weight * pedestal.plan.area * (pedestal.top - level)
    outline = footing.frame.ring_to_local(pedestal.outline)
    joint = Joint(
        name=pedestal.name,
        where=f"foot of the pedestal at {pedestal.name}",
        b=pedestal.length,
        h=pedestal.width,
        is_round=False,
        area=pedestal.plan.area,
        states=states,
        loads=loads,
        spread=_spread(design.basis, Box.around(outline), footing.top_around(outline), footing.height),
        concrete_above=materials.concrete,
        embedment=level - top_of_bottom_bars(design, footing),
        leg_room=_leg_room(design, footing, pedestal.frame, (pedestal.length, pedestal.width)),
    )
    if pedestal.matches_column:
        return joint
    length = round(pedestal.top - level - materials.pedestal_cover, 3)
    return replace(joint, length_above=length, passing_through=_starters_in(design, pedestal))


def _starters_in(design: SystemDesign, pedestal: Pedestal) -> Starters | None:
    """The starters of a pedestal's columns, in its axes. Of several diameters, the one with the most area counts."""
    by_diameter: dict[float, list[Point]] = {}
    for column, cage in starters_by_section(design, pedestal) if pedestal.starters else ():
        if cage:
            points = pedestal.frame.ring_to_local(column.frame.ring_to_world(cage.points(column.b, column.h)))
            by_diameter.setdefault(cage.diameter, []).extend((round(x, 2), round(y, 2)) for x, y in points)
    if not by_diameter:
        return None
    diameter = max(by_diameter, key=lambda size: size**2 * len(by_diameter[size]))
    return Starters(tuple(by_diameter[diameter]), diameter)


def _leg_room(design: SystemDesign, footing: Footing, frame: Frame, size: Point) -> float:
    return round(least_room_for_legs(footing, design.basis.materials.cover, frame, size), 3)


@run_cache(256)
def joint_loads(
    loading: Loading, columns: tuple[Support, ...], frame: Frame, level: float
) -> tuple[PatternedCombinations, Array]:
    """The ultimate states of some columns, and their loads [state, (N, N·x, N·y, Hx, Hy)] in a frame, at a level."""
    effects = in_frame(loading.resultant(columns, frame.origin, level)[:, None], [frame.origin], frame)[:, 0]
    states = loading.states("ultimate", effects)
    return states, states.combine(effects)


def _spread(basis: DesignBasis, loaded: Box, support: Ring, depth: float) -> float:
    """The largest area of like shape, on the same centre, that the support holds: its side over the loaded one's."""
    (x, y), (length, width) = loaded.centre, loaded.size
    in_plan = min(
        2 * (limit - nx * x - ny * y) / (abs(nx) * length + abs(ny) * width) for (nx, ny), limit in half_planes(support)
    )
    return max(0.0, min(in_plan, basis.code.bearing_spread(max(loaded.size), depth)))
