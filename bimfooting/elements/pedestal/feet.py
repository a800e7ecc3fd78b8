"""Turns the feet of starters until they are clear. Each turns about its upright part, which stays where it is."""

import math
from collections.abc import Callable, Collection, Sequence

import numpy as np
import shapely
from shapely import Polygon

from bimfooting.codes.protocol import DesignCode
from bimfooting.detailing.assembly import MemberBars, crossing_one_another
from bimfooting.detailing.bar_space import BarSpace
from bimfooting.model.bars import BarSet, Placement
from bimfooting.model.frozen import replace
from bimfooting.model.units import Array, round_up

_COARSE, _FINE = 12, 48  # the steps that are tried, in a whole turn
_MOST_TRIES = 12


def upright_parts(bars: BarSet) -> Array:
    """The centrelines [bar, end, axis] of starters with no feet, from their tops down to the level of the feet, mm."""
    ends: Array = np.array([(1.0, *corner) for corner in bars.shape.corners[:2]]) @ np.array(bars.placements)
    return ends


def place_starters(
    code: DesignCode, member: MemberBars, index: int, room: Callable[[], Polygon], must_fit: bool
) -> None:
    """Puts a set of starters in place, with any foot that is not clear turned the least that will do.

    If that is not enough, they get the code's shortest foot, which is all that their checks count on. `room` gives
    where the tip of a foot may be, in the member's axes. A foot that is not turned is within it, unless it `must_fit`.
    """
    bars = member.sets[index]
    if not (must_fit or crossing_one_another(bars) or member.has_clash(index)):
        member.place(index, is_clear=True)
        return
    within = room()
    # No turn helps where a bar passes through an upright part, so then the feet need only miss what they can.
    crossed = member.assembly.space.overlaps(member.in_assembly(upright_parts(bars)), bars.shape.diameter / 2)
    stuck = set(crossed.bars.tolist())
    placements, are_clear = _turned_clear(member, bars, within, must_fit, _COARSE, stuck)
    if not are_clear:
        placements, are_clear = _turned_clear(member, bars, within, must_fit, _FINE, stuck)
    shortest = round_up(code.least_leg(bars.shape.diameter), 5.0)
    top, heel, (tip, _) = bars.shape.corners
    if not are_clear and shortest < tip:
        shorter = replace(bars, shape=replace(bars.shape, corners=(top, heel, (shortest, 0.0))))
        with_shorter, are_clear = _turned_clear(member, shorter, within, must_fit, _FINE, stuck)
        if are_clear:
            member.sets[index], placements = shorter, with_shorter
    member.place(index, placements, are_clear and not stuck)
    if not are_clear:
        member.note_clash_within(index)


def _turned_clear(
    member: MemberBars, bars: BarSet, room: Polygon, must_fit: bool, steps: int, stuck: Collection[int]
) -> tuple[list[Placement], bool]:
    """Placements for starters, and whether they are all clear. Those that are `stuck` need only miss the others."""
    radius = bars.shape.diameter / 2
    to_turn = crossing_one_another(bars) | member.clashing(bars, bars.placements)
    turns = sorted((2 * math.pi * step / steps for step in range(1 - steps // 2, steps // 2 + 1)), key=abs)
    options = [_turned(bars, placement, turn) for placement in bars.placements for turn in turns]
    trials = bars.close_points(options)
    fits = _fits(trials, room)
    fits[::steps] |= not must_fit
    is_free = fits.copy()
    fitting = np.flatnonzero(fits)
    if not fitting.size:
        return list(bars.placements), False
    is_free[fitting[sorted(member.clashing(bars, [options[at] for at in fitting]))]] = False
    for bar in stuck:
        is_free[bar * steps : (bar + 1) * steps] = fits[bar * steps : (bar + 1) * steps]
    uprights = BarSpace()
    uprights.add(upright_parts(bars), radius)
    met = uprights.overlaps(trials, radius)
    is_free[met.bars[met.bars // steps != met.others]] = False

    chosen = _clear_of_one_another(trials, radius, is_free.reshape(-1, steps), to_turn)
    # A foot that has no clear turn at least keeps its cover.
    within_cover = fits.reshape(-1, steps).argmax(axis=1).tolist()
    placements = [options[bar * steps + chosen.get(bar, within_cover[bar])] for bar in range(bars.count)]
    return placements, len(chosen) == bars.count


def _fits(lines: Array, room: Polygon) -> np.ndarray:
    """Whether the tip of each foot is within the room."""
    return np.asarray(shapely.intersects_xy(room, lines[:, -1, 0], lines[:, -1, 1]))


def _turned(bars: BarSet, placement: Placement, turn: float) -> Placement:
    if not turn:
        return placement
    x, y, _ = placement.apply(bars.shape.corners[1])
    dx, dy, _ = placement.x_axis
    cos, sin = math.cos(turn), math.sin(turn)
    way = round(dx * cos - dy * sin, 12) + 0.0, round(dx * sin + dy * cos, 12) + 0.0  # adding 0.0 clears a sign
    heel = bars.shape.diameter / 2
    return Placement((x - heel * way[0], y - heel * way[1], placement.origin[2]), (*way, 0.0), placement.y_axis)


def _clear_of_one_another(trials: Array, radius: float, is_free: np.ndarray, to_turn: set[int]) -> dict[int, int]:
    """For as many bars as can be, the index of a turn. `is_free` [bar, turn] has those that are clear of other sets.

    Each bar in turn takes its least free turn. One that is left with none goes first in the next try.
    """
    space, steps = BarSpace(), is_free.shape[1]
    free = np.flatnonzero(is_free)
    if free.size:
        space.add(trials[free], radius)
    ruled_out: dict[int, np.ndarray] = {}  # the trials that each one crosses

    def choose_in(order: Sequence[int]) -> dict[int, int]:
        is_left, chosen = is_free.copy(), {}
        for bar in order:
            if is_left[bar].any():
                chosen[bar] = int(is_left[bar].argmax())
                trial = bar * steps + chosen[bar]
                if trial not in ruled_out:
                    ruled_out[trial] = free[space.overlaps(trials[trial : trial + 1], radius).others]
                is_left.flat[ruled_out[trial]] = False
        return chosen

    order = [bar for bar in range(len(is_free)) if is_free[bar].any()]
    order.sort(key=lambda bar: (bar in to_turn, is_free[bar].sum()))
    best: dict[int, int] = {}
    for _ in range(_MOST_TRIES):
        chosen = choose_in(order)
        best = max(best, chosen, key=len)
        if len(chosen) == len(order):
            break
        order.sort(key=chosen.__contains__)
    return best
