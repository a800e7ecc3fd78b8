"""A footing's concrete: its plan, what rises from it, and the pedestals of its columns."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import ClassVar

from shapely import Polygon

from bimfooting.analysis.trimmed_plan import centred_size, centroid_of, reach_inside
from bimfooting.mechanics.region import polygon_of
from bimfooting.model.fixed import Shape, Step
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Box, Frame, Point, Ring, chord, mean_point, ring_area
from bimfooting.model.member_kinds import COMBINED, PAD, MemberKind
from bimfooting.model.reinforcement import BeamBars, Cage, Mesh
from bimfooting.model.result import Prismoid
from bimfooting.model.support import Support
from bimfooting.soil.stresses import FootingPressure

BY_THE_GROUND = "the ground"  # for `plan_set_by`: whichever of its checks governs


@dataclass(frozen=True)
class Pedestal:
    """Where a column, or columns too close to part, stand on a footing: the plan of any pedestal there, mm."""

    columns: tuple[Support, ...]
    frame: Frame
    length: float
    width: float
    starters: tuple[Cage | None, ...] = ()  # for each column
    cage: Cage | None = None  # the pedestal's own bars; a stub column has the starters instead

    @cached_property
    def name(self) -> str:
        """The names of its columns."""
        return " and ".join(column.name for column in self.columns)

    @cached_property
    def point(self) -> Point:
        """The mean of its columns' centres, in the world."""
        return mean_point(column.point for column in self.columns)

    @cached_property
    def top(self) -> float:
        """The level of its top: the base of its lowest column, mm."""
        return min(column.z for column in self.columns)

    @cached_property
    def plan(self) -> Box:
        """Its plan in its own axes."""
        return Box.of_size(self.length, self.width)

    @cached_property
    def outline(self) -> Ring:
        """Its corners in the world."""
        return self.frame.ring_to_world(self.plan.corners)

    @cached_property
    def matches_column(self) -> bool:
        """Whether it is a stub column: of the same section as the one concrete column on it."""
        first, *others = self.columns
        is_plain = first.shape == "rectangle" and first.is_concrete
        return not others and is_plain and (first.b, first.h) == (self.length, self.width)


@dataclass(frozen=True)
class CentralBeam:
    """A beam along a footing's centre line from end to end, mm. Its depth is from the underside."""

    width: float
    depth: float
    bars: BeamBars | None = None


@dataclass(frozen=True)
class Footing:
    """A footing's concrete and bars, mm. The box round its plan is centred on its frame, with its length along x."""

    pedestals: tuple[Pedestal, ...]
    frame: Frame
    length: float
    width: float  # at the -x end
    thickness: float  # of the bottom slab
    mesh: Mesh = Mesh()
    end_width: float | None = None  # at the +x end, if it differs
    corners: Ring = ()  # of a strapped pad that the boundary trims: convex, anticlockwise, and in its own axes
    steps: tuple[Step, ...] = ()
    is_sloped: bool = False  # up to its one step
    beam: CentralBeam | None = None
    plan_set_by: str = ""  # the id of the check that governs, or a phrase
    thickness_set_by: str = ""
    given_mark: str = ""  # an office's own, if it is of one of that office's types

    element: ClassVar[str] = "spread"  # its name in the registry of elements
    is_rigid: ClassVar[bool] = True  # or else it is analysed as a plate, under columns that spread both ways
    may_run_on: ClassVar[bool] = False  # along y, into others like it, so that its ends give the soil no extra strength

    @property
    def kind(self) -> MemberKind:
        """The kind of member that it is."""
        return PAD if len(self.columns) == 1 else COMBINED

    @property
    def openings(self) -> tuple[Ring, ...]:
        """The holes right through it, in its own axes."""
        return ()

    @property
    def shape(self) -> Shape:
        """Whether it is flat, stepped, sloped, trapezoidal, trimmed, or has a central beam."""
        if self.corners:
            return "trimmed"
        if self.steps:
            return "sloped" if self.is_sloped else "stepped"
        if self.beam:
            return "beam"
        return "trapezoidal" if self.end_width else "flat"

    @cached_property
    def columns(self) -> tuple[Support, ...]:
        """Every column or wall that stands on it."""
        return tuple(column for pedestal in self.pedestals for column in pedestal.columns)

    @cached_property
    def geometry(self) -> Hashable:
        """A key that is equal for footings that differ only in their bars."""
        pedestals = tuple(
            [(pedestal.columns, pedestal.frame, pedestal.length, pedestal.width) for pedestal in self.pedestals]
        )
        beam = self.beam and (self.beam.width, self.beam.depth)
        sizes = self.length, self.width, self.end_width, self.corners, self.thickness
        return self.frame, sizes, self.steps, self.is_sloped, beam, pedestals

    @cached_property
    def lowest_pedestal(self) -> float:
        """The level of the lowest column's base, mm."""
        return min([pedestal.top for pedestal in self.pedestals])

    @cached_property
    def size(self) -> Point:
        """Its length and its greatest width, mm."""
        return self.length, max(self.width, self.end_width or 0.0)

    @cached_property
    def box(self) -> Box:
        """The box round its plan, in its own axes."""
        return Box.of_size(*self.size)

    @cached_property
    def plan(self) -> Ring:
        """Its corners, anticlockwise, in its own axes."""
        if self.corners:
            return self.corners
        x, near, far = self.length / 2, self.width / 2, (self.end_width or self.width) / 2
        return (-x, -near), (x, -far), (x, far), (-x, near)

    def width_at(self, x: float) -> float:
        """Its width at a station along its length, mm."""
        return self.width + ((self.end_width or self.width) - self.width) * (x / self.length + 0.5)

    @cached_property
    def area(self) -> float:
        """The area of its plan, mm²."""
        return ring_area(self.corners) if self.corners else self.length * self.width_at(0.0)

    @property
    def centroid(self) -> Point:
        """The centroid of its plan, in its own axes."""
        if self.corners:
            return centroid_of(self.corners)
        return (self.width_at(self.length / 2) - self.width) * self.length**2 / (12 * self.area), 0.0

    @property
    def outline(self) -> Ring:
        """Its corners in the world."""
        return self.frame.ring_to_world(self.plan)

    @cached_property
    def footprint(self) -> Polygon:
        """Its plan as a polygon in the world."""
        return polygon_of(self.outline)

    @property
    def hull(self) -> Ring:
        """The convex hull of its plan, about whose edges it can overturn."""
        return self.plan

    @property
    def edge_path(self) -> Ring:
        """One path round all its edges, in its own axes."""
        return self.plan

    def plan_around(self, points: Ring) -> Ring:
        """A convex part of the plan that holds some points."""
        return self.plan

    def top_around(self, points: Ring) -> Ring:
        """A convex part of the surface that columns stand on, which holds some points."""
        return self.top_plan

    def reach(self, start: Point, direction: Point) -> float:
        """How far a line from a point inside runs before it leaves a trimmed plan, or the box round another, mm."""
        return reach_inside(self.corners, start, direction) if self.corners else self.box.reach(start, direction)

    def effective_size(self, ex: float, ey: float) -> Point:
        """The length and width of the area that is centred under a resultant this far from the centroid, mm.

        A trapezoid counts as the rectangle of its area about its centroid, no longer than its nearer end allows.
        """
        x = self.centroid[0] + ex
        if self.corners:
            return centred_size(self.corners, (x, self.centroid[1] + ey))
        length = min(self.length - 2 * abs(ex), max(self.length - 2 * abs(x), self.length - 6 * abs(ex)))
        return length, min(self.width_at(0.0), self.width_at(x)) - 2 * abs(ey)

    def net_pressure(self, level: float, pressure: float) -> FootingPressure:
        """A net pressure (MPa) on its plan at a level, as a load on the ground about its centroid."""
        scale = math.sqrt(self.area / self.box.area) if self.corners else 1.0
        size = scale * self.length, scale * self.width_at(0)
        return FootingPressure(self.frame.moved_to(self.centroid), size, level, pressure)

    @cached_property
    def height(self) -> float:
        """Its overall thickness, with any steps or beam, mm."""
        return self.beam.depth if self.beam else self.thickness + sum([step.thickness for step in self.steps])

    @cached_property
    def tiers(self) -> tuple[Prismoid, ...]:
        """The bottom slab and then each step, which is centred under the column as far as the one below allows."""
        tiers = [Prismoid(0.0, self.thickness, self.plan, self.plan)]
        below = self.box
        wanted = self.frame.to_local(self.pedestals[0].frame.origin)
        for step in self.steps:
            size = step.length, step.width
            x, y = (min(max(wanted[k], below.low[k] + size[k] / 2), below.high[k] - size[k] / 2) for k in (0, 1))
            top = Box.of_size(*size, (x, y))
            foot = below if self.is_sloped else top
            level = tiers[-1].high
            tiers.append(Prismoid(level, level + step.thickness, foot.corners, top.corners))
            below = top
        return tuple(tiers)

    @property
    def top_plan(self) -> Ring:
        """The surface that the columns stand on, in its own axes."""
        return Box.of_size(self.length, self.beam.width).corners if self.beam else self.tiers[-1].top_plan

    @property
    def volume(self) -> float:
        """The volume of its concrete, with any steps or beam, mm³."""
        upstand = self.length * self.beam.width * (self.beam.depth - self.thickness) if self.beam else 0.0
        return sum(tier.volume for tier in self.tiers) + upstand

    def cut(self, axis: int, station: float) -> Ring:
        """The cross-section at right angles to an axis, as (level, width) from the top down."""
        low, high = chord(self.plan, axis, station)
        outline = [(0.0, high - low), (self.thickness, high - low)]
        for tier in self.tiers[1:]:
            foot, top = Box.around(tier.plan), Box.around(tier.top_plan)
            share = _rise(foot, top, axis, station)
            if share:
                widths = foot.size[1 - axis], top.size[1 - axis]
                level = tier.low + share * (tier.high - tier.low)
                outline += [(tier.low, widths[0]), (level, widths[0] + share * (widths[1] - widths[0]))]
        return tuple(outline[::-1])

    def height_around(self, box: Box) -> float:
        """The least height of concrete on the sides of a box, mm."""
        if not self.steps:
            return self.thickness
        heights = []
        for axis in (0, 1):
            edge = self.size[axis] / 2
            for station in (box.low[axis], box.high[axis]):
                top, _ = self.cut(axis, min(max(station, -edge), edge))[0]
                heights.append(top)
        return min(heights)


def _rise(foot: Box, top: Box, axis: int, station: float) -> float:
    """The share of a tier's height that there is at a station."""
    if top.low[axis] - 1e-6 <= station <= top.high[axis] + 1e-6:
        return 1.0
    edge, shoulder = (foot.low[axis], top.low[axis]) if station < top.low[axis] else (foot.high[axis], top.high[axis])
    return max(0.0, (station - edge) / (shoulder - edge)) if abs(shoulder - edge) > 1e-6 else 0.0
