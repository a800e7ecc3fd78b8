"""Changes to the ends of a beam's bars: drawn in, or with a leg left off. Lengths are in mm, in the beam's axes."""

from itertools import pairwise
from typing import NamedTuple

from bimfooting.codes.protocol import DesignCode
from bimfooting.detailing.assembly import shifted
from bimfooting.detailing.shapes import X, main_bar
from bimfooting.model.bars import BarSet, Placement, bend_step, cut_step
from bimfooting.model.frozen import replace
from bimfooting.model.units import round_down

_NOISE = 0.01


class Leg(NamedTuple):
    """The upright part of a bar's centreline: its station, and the levels of its lower and its upper end."""

    station: float
    low: float
    high: float


def legs_of(bars: BarSet) -> list[Leg]:
    """The legs of each of a set's bars."""
    corners = [bars.placements[0].apply(corner) for corner in bars.shape.corners]
    uprights = (pair for pair in pairwise(corners) if pair[0][2] != pair[1][2])
    return [Leg(first[0], min(first[2], second[2]), max(first[2], second[2])) for first, second in uprights]


def drawn_in(bars: BarSet, middle: float, at_start: bool, shorter: float) -> BarSet:
    """A set with its bend on one side of a beam's `middle` drawn in. Bars with no bend there are as they were."""
    if not any((leg.station < middle) == at_start for leg in legs_of(bars)):
        return bars
    heading = bars.placements[0].x_axis
    is_at_origin = (heading[0] > 0) == at_start
    length = max(x for x, _ in bars.shape.corners)
    corners = tuple((x - shorter if x > length / 2 else x, y) for x, y in bars.shape.corners)
    placements = tuple(shifted(each, heading, shorter if is_at_origin else 0.0) for each in bars.placements)
    return replace(bars, shape=replace(bars.shape, corners=corners), placements=placements)


def without_legs(code: DesignCode, bars: BarSet, at_start: bool, at_end: bool) -> BarSet:
    """U-bars with the leg at one end, or at both, left off. They stop about where the middle of the leg was."""
    diameter = bars.shape.diameter
    first, last = sorted(legs_of(bars))
    if at_start and at_end:
        return straight_between(code, bars, first.station, last.station)
    length = round_down(last.station - first.station + diameter / 2 + _NOISE, bend_step(diameter))
    shape = main_bar(code, diameter, length, (first.high - first.low + diameter / 2, 0.0))
    # An L starts at the outside of its bend.
    station, heading = (
        (last.station + diameter / 2, (-1.0, 0.0, 0.0)) if at_start else (first.station - diameter / 2, X)
    )
    placements = tuple(Placement((station, *each.origin[1:]), heading, each.y_axis) for each in bars.placements)
    return replace(bars, shape=shape, placements=placements, set_out=())


def straight_between(code: DesignCode, bars: BarSet, start: float, end: float) -> BarSet:
    """A set's bars as the longest straight ones that lie between two stations."""
    length = round_down(end - start + _NOISE, cut_step(bars.shape.diameter))
    station = (start + end - length) / 2
    placements = tuple(Placement((station, *each.origin[1:]), X, each.y_axis) for each in bars.placements)
    return replace(
        bars, shape=main_bar(code, bars.shape.diameter, length, (0.0, 0.0)), placements=placements, set_out=()
    )
