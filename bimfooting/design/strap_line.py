"""Where a strap runs, measured along it from the column point at its first end."""

import math
from dataclasses import dataclass, replace

from bimfooting.design.scheme import Scheme, Strap
from bimfooting.model.geometry import Box, Frame, Point, Ring, bearing
from bimfooting.model.units import round_down

_PINNED_OVERRUN = 300.0  # past a partner's centre, to anchor the bars
_LENGTH_STEP = 25.0


@dataclass(frozen=True)
class Reach:
    """Distances from the column point at one end of a strap."""

    point: Point  # in the base's axes
    direction: Point  # towards the other end, in the base's axes
    ahead: float  # to where the strap leaves the base
    behind: float  # to the base's edge the other way
    overrun: float  # to the end of the strap's concrete


@dataclass(frozen=True)
class StrapLine:
    frame: Frame
    span: float
    width: float
    ends: tuple[Reach, Reach]

    @property
    def plan(self) -> Box:
        half = self.width / 2
        return Box((-self.ends[0].overrun, -half), (self.span + self.ends[1].overrun, half))

    @property
    def outline(self) -> Ring:
        return self.frame.ring_to_world(self.plan.corners)

    @property
    def clear(self) -> Point:
        """Where the part between the bases starts and ends."""
        start = min(self.ends[0].ahead, self.span)
        return start, max(start, self.span - self.ends[1].ahead)


def strap_line(scheme: Scheme, strap: Strap) -> StrapLine:
    start, end = (scheme.seat_at(end).point for end in strap.ends)
    frame = Frame(*start, bearing(start, end))
    ends = _reach(scheme, strap, 0, frame.axis(0)), _reach(scheme, strap, 1, frame.axis(0))
    span = math.dist(start, end)
    length = span + ends[0].overrun + ends[1].overrun
    trimmed = ends[1].overrun - (length - round_down(length, _LENGTH_STEP))
    if strap.ends[1].holds is None and trimmed >= _PINNED_OVERRUN / 2:
        ends = ends[0], replace(ends[1], overrun=trimmed)
    return StrapLine(frame, span, strap.width, ends)


def _reach(scheme: Scheme, strap: Strap, which: int, heading: Point) -> Reach:
    end = strap.ends[which]
    base, seat = scheme.bases[end.base], scheme.seat_at(end)
    x, y = point = base.frame.to_local(seat.point)
    dx, dy = (value * (-1 if which else 1) for value in base.frame.direction_to_local(heading))
    half = strap.width / 2
    overrun = min(base.reach((x - side * dy, y + side * dx), (-dx, -dy)) for side in (-half, half))
    if end.holds is None:
        overrun = min(overrun, max(_PINNED_OVERRUN, max(seat.length, seat.width) / 2))
    ahead, behind = base.reach(point, (dx, dy)), base.reach(point, (-dx, -dy))
    return Reach(point, (dx, dy), ahead, behind, round_down(overrun + 1e-3, 5.0))
