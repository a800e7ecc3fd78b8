"""Moves the links and cross-ties of pedestals and starters clear of other bars. Lengths are in mm."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from bimfooting.detailing.assembly import MemberBars, crossing_one_another, shifted
from bimfooting.detailing.bar_space import BarSpace
from bimfooting.detailing.shapes import UP
from bimfooting.mechanics.free_places import Blocked, respaced
from bimfooting.model.bars import BarSet, Placement
from bimfooting.model.frozen import replace

_MOST_AT_AN_END = 150.0  # by which the first or the last link of a run may move in; our own
# Bars this close need ties only at the corners and at every second one: IS 456 26.5.3.2(b), and the other codes' 150.
_CLOSE_BARS = 75.0
_NOISE = 1e-3
_TIE_STEP = 3.0  # in which a cross-tie is moved sideways, as far as its hooks still go round its bars


class _AtALevel(NamedTuple):
    """A link or a cross-tie of the lowest level, with the index of its set."""

    bar_set: int
    placement: Placement


def place_starter_links(member: MemberBars, index: int) -> None:
    """Moves links that only hold starters up or down, between the lowest and the highest as they are set out."""
    links = member.sets[index]
    if not member.has_clash(index):
        member.place(index, is_clear=True)
        return
    levels = [placement.origin[2] for placement in links.placements]
    diameter = links.shape.diameter
    low, high = levels[0] - diameter, levels[-1] + diameter  # they are set out with that much to spare
    if len(levels) == 1:
        low, high = low - _MOST_AT_AN_END, high + diameter
    blocked = member.blocked_along(links, links.placements[0], 2, low, high)
    found = respaced(levels, blocked, (low, high), (low, high), diameter, high - low)
    if found is None and member.member.role == "pedestal" and member.indices_of("link"):
        member.move(index, ())  # the pedestal's links, above, hold the starters
    elif found is None:
        member.place(index)
    else:
        member.place(index, [shifted(links.placements[0], UP, level - levels[0]) for level in found], is_clear=True)


def place_pedestal_links(
    member: MemberBars, indices: Sequence[int], widest: float, uprights: BarSpace, may_lose_ties: Callable[[], bool]
) -> bool:
    """Moves a pedestal's links up or down with their cross-ties, and adds any that it takes to keep to `widest`.

    `indices` are those of the links and then of their ties. `uprights` has the assembly's upright bars and bolts.
    If ties are not clear and the pedestal `may_lose_ties`, only those that hold its bars are kept. Returns whether
    any were left out.
    """
    links = member.sets[indices[0]]
    levels = [placement.origin[2] for placement in links.placements]
    diameter = links.shape.diameter
    every_tie = ties = _as_set_out(member, indices[1:], levels[0])
    ties_are_clear = all(_are_clear(member, index, ties, uprights) for index in indices[1:])
    if not ties_are_clear:
        needed = _needed_ties(every_tie)
        kept = needed if len(needed) < len(every_tie) and may_lose_ties() else every_tie
        ties, ties_are_clear = _laid_clear(member, kept, levels[0], uprights)
    pattern = [_AtALevel(indices[0], links.placements[0]), *ties]
    rises = [each.placement.origin[2] - levels[0] for each in pattern]

    # As they are set out, there is room for one tie above the last link, and one below the first.
    low, high = levels[0] - diameter - min(rises) - _NOISE, levels[-1] + diameter - max(rises) + _NOISE
    reach = min(widest / 2, _MOST_AT_AN_END)
    closest = max(rises) - min(rises) + diameter
    found: list[float] | None = levels
    if not low <= levels[0] <= levels[-1] <= high or _any_clash(member, pattern, levels):
        at_foot = min(low, diameter - min(rises))  # no cover is needed where it stands on its footing
        shifts = at_foot - levels[0], high - levels[0]
        ranges = [member.blocked_shifts(member.sets[index], placement, UP, *shifts) for index, placement in pattern]
        blocked = Blocked(levels[0] + np.concatenate(ranges))
        last = levels[-1] - reach, high
        found = respaced(levels, blocked, (low, levels[0] + reach), last, closest, widest)
        found = found or respaced(levels, blocked, (at_foot, levels[0] + reach), last, closest, widest)
    if found is None and not low <= levels[0] <= levels[-1] <= high:
        pattern, ties_are_clear = _as_set_out(member, indices, levels[0]), False
    for index in indices:
        placements = _repeated(pattern, index, [level - levels[0] for level in found or levels])
        is_as_set_out = sorted(placements) == sorted(member.sets[index].placements)
        member.place(index, None if is_as_set_out else placements, is_clear=found is not None and ties_are_clear)
        if not ties_are_clear:
            member.note_clash_within(index)
    return len(pattern) - 1 < len(every_tie)


def schedule_low_links_with_starters(member: MemberBars, cover: float) -> None:
    """Links and ties that were moved to within a `cover` of a pedestal's foot are fixed with the starters."""
    for index in member.indices_of("link"):
        bars = member.sets[index]
        lowest = cover + bars.shape.diameter / 2 - 2 * _NOISE
        low = tuple(each for each in bars.placements if each.origin[2] < lowest)
        if low:
            member.move(index, [each for each in bars.placements if each not in low])
            member.sets.append(BarSet("starter link", bars.shape, low))
            member.place(len(member.sets) - 1, is_clear=True)  # so that a clash with it is named by this layer


def _repeated(pattern: Sequence[_AtALevel], index: int, rises: Sequence[float]) -> list[Placement]:
    return [shifted(each.placement, UP, rise) for rise in rises for each in pattern if each.bar_set == index]


def _any_clash(member: MemberBars, pattern: Sequence[_AtALevel], levels: Sequence[float]) -> bool:
    rises = [level - levels[0] for level in levels]
    indices = {each.bar_set for each in pattern}
    return any(member.clashing(member.sets[index], _repeated(pattern, index, rises)) for index in indices)


def _as_set_out(member: MemberBars, indices: Sequence[int], level: float) -> list[_AtALevel]:
    """The bars of some sets that go with the link at a level."""
    return [
        _AtALevel(index, placement)
        for index in indices
        for placement in member.sets[index].placements
        if abs(placement.origin[2] - level) < 1.5 * member.sets[index].shape.diameter
    ]


def _laid_clear(
    member: MemberBars, as_set_out: Sequence[_AtALevel], level: float, uprights: BarSpace
) -> tuple[list[_AtALevel], bool]:
    """The cross-ties of the lowest link, clear of the upright bars and of one another; and whether they all are."""
    placed = BarSpace()
    ties, are_clear = [], True
    for index, placement in as_set_out:
        bars = member.sets[index]
        radius = bars.shape.diameter / 2
        options = list(_ways_to_lay(bars, placement, level))
        lines = member.in_assembly(bars.close_points(options))
        blocked = {*uprights.overlaps(lines, radius).bars.tolist(), *placed.overlaps(lines, radius).bars.tolist()}
        chosen = next((at for at in range(len(options)) if at not in blocked), None)
        are_clear = are_clear and chosen is not None
        ties.append(_AtALevel(index, options[chosen or 0]))
        placed.add(lines[chosen or 0][None], radius)
    return ties, are_clear


def _needed_ties(ties: Sequence[_AtALevel]) -> list[_AtALevel]:
    """The ties of one level, less every second one of those whose bars are close enough to do without."""
    needed = []
    for axis in (0, 1):
        along = [each for each in ties if abs(each.placement.x_axis[axis]) > 0.5]
        along.sort(key=lambda each: each.placement.origin[1 - axis])
        places = [each.placement.origin[1 - axis] for each in along]
        are_close = len(along) > 1 and places[1] - places[0] <= _CLOSE_BARS
        needed += along[1::2] if are_close else along
    return needed


def _are_clear(member: MemberBars, index: int, ties: Sequence[_AtALevel], uprights: BarSpace) -> bool:
    """Whether the ties of one set are clear of the upright bars, and of one another."""
    bars = replace(member.sets[index], placements=tuple(_repeated(ties, index, [0.0])))
    if uprights.overlaps(member.in_assembly(bars.close_points()), bars.shape.diameter / 2).bars.size:
        return False
    return bars.count == 1 or not crossing_one_another(bars)


def _ways_to_lay(bars: BarSet, placement: Placement, level: float) -> Iterator[Placement]:
    """A cross-tie as it is; then hooked from the other side of its bars, moved aside, or on top of its neighbour."""
    diameter = bars.shape.diameter
    away_from_link = math.copysign(diameter, placement.origin[2] - level)
    x, y, z = placement.y_axis
    steps = np.arange(_TIE_STEP, diameter, _TIE_STEP).tolist()
    asides = [0.0, *(side * step for step in steps for side in (1, -1))]
    for rise, aside, hooks in product((0.0, away_from_link), asides, ((x, y, z), (0.0 - x, 0.0 - y, z))):
        moved = shifted(shifted(placement, UP, rise), placement.y_axis, aside)
        yield Placement(moved.origin, placement.x_axis, hooks)
