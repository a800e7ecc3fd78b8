"""Bent shapes, each from its outside dimensions."""

import math
from collections.abc import Iterator, Sequence

from bimfooting.codes.protocol import DesignCode
from bimfooting.model.bars import BarSet, BarShape, Placement, Point3, bend_step, cut_step
from bimfooting.model.bending import ShapeName
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import HOOK_SETBACK, hook_reach
from bimfooting.model.units import round_down, round_up
from bimfooting.run import run_cache

X: Point3 = (1.0, 0.0, 0.0)
Y: Point3 = (0.0, 1.0, 0.0)
UP: Point3 = (0.0, 0.0, 1.0)
DOWN: Point3 = (0.0, 0.0, -1.0)

_NAMES: tuple[ShapeName, ...] = ("straight", "L", "U")  # by the number of bends
_NOISE = 0.01  # mm, added to a dimension before it is rounded down
_LAP_STEP = 50.0  # mm, to which laps and their places are rounded; our own
_STAGGER = 0.65  # laps, each way from the middle, so that neighbouring laps are 1.3 laps apart; practice


@run_cache(2048)
def main_bar(code: DesignCode, diameter: float, length: float, legs: Point) -> BarShape:
    """A bar along x from 0 to `length` over its bends, with a leg towards +y at each end that has one."""
    half = diameter / 2
    start = [(half, legs[0] - half), (half, 0.0)] if legs[0] else [(0.0, 0.0)]
    end = [(length - half, 0.0), (length - half, legs[1] - half)] if legs[1] else [(length, 0.0)]
    corners = (*start, *end)
    radius = code.bend_radius(diameter) if any(legs) else 0.0
    return BarShape(_NAMES[len(corners) - 2], diameter, corners, radius, code.practice)


@run_cache(2048)
def link(code: DesignCode, diameter: float, size: Point) -> BarShape:
    """A closed link about its centre, with two hooks round one corner bar: square ones where that is the custom."""
    inner = code.bend_radius(diameter, is_link=True)
    radius = inner + diameter / 2
    step = bend_step(diameter)
    a, b = (max((round_down(side + _NOISE, step) - diameter) / 2, radius + 1) for side in size)
    square = round_up(inner + diameter + max(10 * diameter, 90.0), step) - diameter / 2  # BS 8666 Table 2
    if code.practice == "british" and square <= 2 * min(a, b) - radius:
        path = (-a, b - square), (-a, b), (a, b), (a, -b), (-a, -b), (-a, b), (square - a, b)
        return BarShape("link", diameter, path, inner, code.practice)
    setback = radius * HOOK_SETBACK
    tail = hook_reach(diameter, inner, code.link_tail(diameter))
    first, last = (-a + radius - setback, b), (-a, b - radius + setback)
    corners = (first[0] + tail, b - tail), first, (a, b), (a, -b), (-a, -b), last, (-a + tail, last[1] - tail)
    return BarShape("link", diameter, corners, inner, code.practice)


@run_cache(2048)
def tie(code: DesignCode, diameter: float, length: float) -> BarShape:
    """A cross-tie along x about its middle, hooked through 135 degrees round a bar at each end, towards +y."""
    inner = code.bend_radius(diameter, is_link=True)
    radius = inner + diameter / 2
    reach = (round_down(length + _NOISE, bend_step(diameter)) - diameter) / 2 - radius + radius * HOOK_SETBACK
    tail = hook_reach(diameter, inner, code.link_tail(diameter))
    corners = (
        (tail - reach, tail - radius),
        (-reach, -radius),
        (reach, -radius),
        (reach - tail, tail - radius),
    )
    return BarShape("tie", diameter, corners, inner, code.practice)


@run_cache(2048)
def hoop(code: DesignCode, diameter: float, outside: float) -> BarShape:
    """A circular link of an outside diameter, which laps itself by a quarter turn."""
    r = (round_down(outside + _NOISE, bend_step(diameter)) - diameter) / 2
    corners = (0.0, -r), (r, -r), (r, r), (-r, r), (-r, -r), (r, -r), (r, 0.0)
    return BarShape("hoop", diameter, corners, r - diameter / 2, code.practice)


@run_cache(2048)
def chair(code: DesignCode, diameter: float, height: float, run: float) -> BarShape:
    """A chair along x about its middle, standing on y = 0. Its top and its two feet are each `run` long, mm."""
    low, high = diameter / 2, height - diameter / 2
    leg = (run - diameter) / 2
    toe = leg + run - diameter / 2
    corners = (-toe, low), (-leg, low), (-leg, high), (leg, high), (leg, low), (toe, low)
    return BarShape("chair", diameter, corners, code.bend_radius(diameter, is_link=True), code.practice)


def long_bars(
    code: DesignCode,
    layer: str,
    diameter: float,
    length: float,
    legs: Point,
    starts: Sequence[Point3],
    axes: tuple[Point3, Point3],
    spacing: float | None,
) -> Iterator[BarSet]:
    """Parallel bars from the outside of their first ends; past the stock length, in staggered, lapped pieces.

    `axes` are the direction of the bars, and that of their legs.
    """
    stock = code.catalogue.stock_length
    lap_starts: list[list[float]]
    if length + sum(legs) <= stock:
        lap, lap_starts = 0.0, [[]]
    else:
        lap = round_up(code.splice_lap(diameter), _LAP_STEP)
        lap_starts = _lap_starts(length, round_down(stock, cut_step(diameter)), max(legs), lap)
    patterns = len(lap_starts)  # that the bars take in turn
    for pattern, laps in enumerate(lap_starts):
        own_starts = starts[pattern::patterns]
        if not own_starts:
            continue
        pieces = zip([0.0, *laps], [*(start + lap for start in laps), length], strict=True)
        for number, (begin, end) in enumerate(pieces):
            first_leg = legs[0] if number == 0 else 0.0
            last_leg = legs[1] if number == len(laps) else 0.0
            # A piece with a bend only at its far end is turned end for end, so that an L is always the same way round.
            is_turned = bool(last_leg and not first_leg)
            shape = main_bar(code, diameter, end - begin, (last_leg, first_leg) if is_turned else (first_leg, last_leg))
            aside = diameter if number % 2 else 0.0  # beside the piece that it laps
            placements = [_placed(start, axes, end if is_turned else begin, aside, is_turned) for start in own_starts]
            yield BarSet(layer, shape, tuple(placements), spacing and spacing * patterns, pieces=len(laps) + 1, lap=lap)


def _placed(start: Point3, axes: tuple[Point3, Point3], distance: float, aside: float, is_turned: bool) -> Placement:
    """A piece whose origin is a distance along a bar, and moved `aside` towards the middle of the member."""
    along, towards_legs = axes
    across = 1 if abs(along[0]) > 0.5 else 0
    origin = [start[axis] + along[axis] * distance for axis in range(3)]
    origin[across] -= math.copysign(aside, start[across])
    heading = (-along[0] + 0.0, -along[1] + 0.0, 0.0) if is_turned else along  # adding 0.0 clears a negative zero
    return Placement((origin[0], origin[1], origin[2]), heading, towards_legs)


def _lap_starts(length: float, stock: float, leg: float, lap: float) -> list[list[float]]:
    """Where the laps start along each of two neighbouring bars. Pieces between the end ones are whole stock lengths."""
    stagger = round_up(_STAGGER * lap, _LAP_STEP)
    pitch = max(stock - lap, lap)
    between = max(0, math.ceil((length + lap - 2 * (stock - leg - stagger - _LAP_STEP)) / pitch))
    first = (length - between * pitch - lap) / 2
    both = []
    for shift in (-stagger, stagger):
        starts = [round_down(first + shift, _LAP_STEP) + number * pitch for number in range(between + 1)]
        # Where laps are very long, the stagger takes one past an end, and it is not needed.
        needed = [start for start in starts if -leg < start < length - lap + leg]
        both.append([min(max(start, _LAP_STEP), length - lap - _LAP_STEP) for start in needed])
    return both
