"""Where a strap runs, measured along it from the column point at its first end."""

import math
from typing import NamedTuple

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.system import Strap, StrapEnd, SystemDesign, cached_by_geometry
from bimfooting.model.geometry import Box, Frame, Point, Ring, angle_between
from bimfooting.model.units import round_down

_PINNED_EXTENSION = 300.0  # mm past a partner's centre, to anchor the bars; our own
_LENGTH_STEP = 25.0  # mm, to which a strap with a pinned end is trimmed
_EXTENSION_STEP = 5.0  # mm


class StrapEndGeometry(NamedTuple):
    """Distances from the column point at one end of a strap, mm."""

    point: Point  # in the footing's axes
    direction: Point  # towards the other end, in the footing's axes
    ahead: float  # to where the strap leaves the footing
    behind: float  # to the footing's edge the other way
    extension: float  # to the end of the strap's concrete


class StrapLine(NamedTuple):
    """A strap in plan, mm. Its frame is at the first column point, with x towards the second."""

    frame: Frame
    span: float
    width: float
    ends: tuple[StrapEndGeometry, StrapEndGeometry]

    @property
    def plan(self) -> Box:
        """Its concrete, in its own axes."""
        half = self.width / 2
        return Box((-self.ends[0].extension, -half), (self.span + self.ends[1].extension, half))

    @property
    def outline(self) -> Ring:
        """Its corners in the world."""
        return self.frame.ring_to_world(self.plan.corners)

    @property
    def clear(self) -> Point:
        """The stations at which its clear span between the footings starts and ends, mm."""
        start = min(self.ends[0].ahead, self.span)
        return start, max(start, self.span - self.ends[1].ahead)


def strap_line(design: SystemDesign, strap: Strap) -> StrapLine:
    """Where a strap of a design runs."""
    return line_between(design, strap.ends, strap.width)


@cached_by_geometry
def line_between(design: SystemDesign, ends: tuple[StrapEnd, StrapEnd], width: float) -> StrapLine:
    """Where a strap of this width would run between two pedestals."""
    start, end = design.pedestal_at(ends[0]).point, design.pedestal_at(ends[1]).point
    frame, span = Frame(*start, angle_between(start, end)), math.dist(start, end)
    dx, dy = frame.axis(0)
    first = _end_geometry(design, ends[0], width, (dx, dy))
    second = _end_geometry(design, ends[1], width, (-dx, -dy))
    length = span + first.extension + second.extension
    trimmed = second.extension - (length - round_down(length, _LENGTH_STEP))
    if ends[1].restrained_axis is None and trimmed >= _PINNED_EXTENSION / 2:
        second = second._replace(extension=trimmed)
    return StrapLine(frame, span, width, (first, second))


def _end_geometry(design: SystemDesign, end: StrapEnd, width: float, heading: Point) -> StrapEndGeometry:
    footing, pedestal = design.footings[end.footing], design.pedestal_at(end)
    x, y = point = footing.frame.to_local(pedestal.point)
    dx, dy = footing.frame.direction_to_local(heading)
    half, back = width / 2, (-dx, -dy)
    on_its_sides = (x + half * dy, y - half * dx), (x - half * dy, y + half * dx)
    # A strap that overhangs an edge has no room to pass its column.
    extension = max(0.0, min(footing.reach(side, back) for side in on_its_sides))
    if end.restrained_axis is None:
        extension = min(extension, max(_PINNED_EXTENSION, pedestal.length / 2, pedestal.width / 2))
    return StrapEndGeometry(
        point,
        (dx, dy),
        footing.reach(point, (dx, dy)),
        footing.reach(point, back),
        round_down(extension + 1e-3, _EXTENSION_STEP),
    )


def uncrossed_length(footing: Footing, reach: StrapEndGeometry, axis: int) -> float:
    """How far short of the footing's inner edge a strap leaves it by a side, mm."""
    leaves_at = reach.point[axis] + reach.ahead * reach.direction[axis]
    return max(0.0, round(footing.size[axis] / 2 - abs(leaves_at), 3))
