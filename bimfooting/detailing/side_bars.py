"""Moves a beam's side bars clear of other bars. Lengths are in mm, in the beam's own axes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bimfooting.checks.beam import end_inset, side_bar_levels
from bimfooting.checks.moved_bars import TIED_TO_THE_LINKS
from bimfooting.detailing.assembly import shifted
from bimfooting.detailing.bar_ends import straight_between
from bimfooting.detailing.beam_fixing import BeamFixing
from bimfooting.detailing.shapes import UP, Y
from bimfooting.mechanics.free_places import BarInRow, Blocked, rearranged
from bimfooting.model.bars import BarSet, Placement
from bimfooting.model.geometry import Point

# How far side bars may be moved; our own.
_MOST_IN_LEVEL = 50.0
_MOST_OFF_THE_LINKS = 80.0
_STEP = 6.0  # inwards


class _Side(NamedTuple):
    """Where the bars of one side lie: how far in from the links, and at which levels."""

    inwards: float
    levels: Sequence[float]


def place_side_bars(beam: BeamFixing, joints: Sequence[Point], crossing: Sequence[Point]) -> None:
    """Moves a beam's side bars up or down, and in from the links where upright bars stand in their way.

    Rather than lie far from the links, a strap's stop at the faces of the `joints` at its ends. They keep off the
    `crossing` ranges of level if they can, where the links of other beams are still to be placed.
    """
    member, indices = beam.member, beam.member.indices_of("side")
    if not indices:
        return
    low, spacing = side_bar_levels(beam.shape, beam.bars)  # between the main bars where those now lie
    evenly = [low + spacing * (number + 1) for number in range(beam.bars.side_count)]
    sets = [member.sets[index] for index in indices]
    radius = beam.bars.side_diameter / 2
    avoided = Blocked(np.reshape(crossing, (-1, 2)) + np.array([-radius, radius]))
    sides = _free_sides(beam, sets, evenly, avoided, TIED_TO_THE_LINKS)
    if None in sides.values():
        if len(sets) == 1:  # lapped bars stay as they are
            sets = [straight_between(beam.basis.code, sets[0], *_between_joints(beam, joints))]
        sides = _free_sides(beam, sets, evenly, avoided, _MOST_OFF_THE_LINKS)

    set_out = sorted({each.origin[2] for bars in sets for each in bars.placements})

    def moved(placement: Placement) -> Placement:
        way = _side_of(placement)
        side, level = sides[way] or _Side(0.0, evenly), placement.origin[2]
        raised = shifted(placement, UP, side.levels[set_out.index(level)] - level)
        return shifted(raised, Y, -way * side.inwards)

    for index, bars in zip(indices, sets, strict=True):
        member.sets[index] = bars
        member.place(index, [moved(each) for each in bars.placements], is_clear=None not in sides.values())
    for side in filter(None, sides.values()):
        beam.side_bars_inwards = max(beam.side_bars_inwards, side.inwards)
        if side.levels != evenly:
            gaps = np.diff([low, *side.levels, evenly[-1] + spacing])
            beam.widest_side_spacing = max(beam.widest_side_spacing, float(gaps.max()))


def _side_of(placement: Placement) -> int:
    return 1 if placement.origin[1] > 0 else -1


def _between_joints(beam: BeamFixing, joints: Sequence[Point]) -> Point:
    """The stations of the side bars' ends: short of the main bars' legs, and of a joint right at a strap's end."""
    inset = end_inset(beam.basis, len(beam.bars.top.counts))
    start, end = beam.as_checked.start + inset, beam.as_checked.end - inset
    for low, high in joints if beam.member.member.role == "strap" else ():
        if low - beam.shape.start < beam.shape.depth / 2:
            start = max(start, high)
        elif beam.shape.end - high < beam.shape.depth / 2:
            end = min(end, low)
    return start, end


def _free_sides(
    beam: BeamFixing, sets: Sequence[BarSet], evenly: Sequence[float], avoided: Blocked, most_inwards: float
) -> dict[int, _Side | None]:
    return {way: _free_side(beam, sets, way, evenly, avoided, most_inwards) for way in (-1, 1)}


def _free_side(
    beam: BeamFixing, sets: Sequence[BarSet], way: int, evenly: Sequence[float], avoided: Blocked, most_inwards: float
) -> _Side | None:
    """The place nearest to the links at which the bars of one side have free levels; None if there is none."""
    low, spacing = side_bar_levels(beam.shape, beam.bars)
    high = evenly[-1] + spacing
    nothing = Blocked(np.empty((0, 2)))
    # One piece of each kind stands for all the levels.
    pieces = {
        (bars.shape, each.origin[:2]): (bars, shifted(each, UP, -each.origin[2]))
        for bars in sets
        for each in bars.placements
        if _side_of(each) == way
    }
    diameter = beam.bars.side_diameter
    closest = diameter + beam.basis.code.min_gap(diameter).value
    widest = beam.basis.code.side_spacing(beam.shape.width).value
    for inwards in np.arange(0.0, most_inwards, _STEP).tolist():
        ranges = [
            beam.member.blocked_shifts(bars, shifted(placement, Y, -way * inwards), UP, low, high)
            for bars, placement in pieces.values()
        ]
        blocked = Blocked(np.concatenate(ranges))
        row = [BarInRow(level, level - _MOST_IN_LEVEL, level + _MOST_IN_LEVEL, blocked, avoided) for level in evenly]
        between_rows = [BarInRow(low, low, low, nothing), *row, BarInRow(high, high, high, nothing)]
        if found := rearranged(between_rows, closest, widest):
            return _Side(inwards, found[1:-1])
    return None
