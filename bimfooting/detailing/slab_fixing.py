"""Moves a slab's top bars, U-bars, links and chairs clear of other bars. Lengths are in mm, in the slab's own axes.

Each function takes all the slabs of one type, and moves their bars alike.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.detailing.assembly import MemberBars, shifted, unit
from bimfooting.detailing.shapes import UP, Y
from bimfooting.detailing.whole_bars import WholeBar, blocked_across
from bimfooting.mechanics.free_places import BarInRow, Blocked, rearranged, respaced
from bimfooting.model.bars import BarSet, Placement
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import AXES, BAR_TIER, Mesh

# How far bars may be moved; our own.
_MOST_ASIDE = 60.0  # a bar or a U-bar of a mat
_MOST_ASIDE_IN_A_FOOTING = 100.0  # all of whose checks are made again
_REACH_STEP = 5.0
_U_BAR_STEP = 4.0
# Along its legs: inwards by no more than its anchorage is checked for, and outwards by what its lap has to spare.
_U_BAR_INWARDS = (0.0, BAR_TIER / 2, BAR_TIER, -18.0, -36.0, -54.0)
_CHAIR_SHIFTS = (0.0, 40.0, -40.0, 80.0, -80.0, 130.0, -130.0, 200.0, -200.0, 300.0, -300.0, 400.0, -400.0)
_NOISE = 1.0


class SpacingLimits(NamedTuple):
    """The least and the greatest distance between the centres of neighbouring bars."""

    closest: float
    widest: float


class LayerPlaces(NamedTuple):
    """The places of a layer's bars, and whether they are all clear there."""

    places: list[float]
    are_clear: bool


def places_for_layer(
    basis: DesignBasis, alike: Sequence[MemberBars], bars: Sequence[WholeBar], across: int, limits: SpacingLimits
) -> LayerPlaces:
    """Places for a layer's bars, each near its own, at which as many as can be are clear in every slab.

    None lies outside the outermost as they are set out, and each keeps its cover.
    """
    first, last = bars[0].place, bars[-1].place
    set_out = [bar.place for bar in bars]
    blocked = blocked_across(alike, bars, across, first, last)
    if all(each.is_free(place) for place, each in zip(set_out, blocked, strict=True)):
        return LayerPlaces(set_out, True)
    row = []
    for place, each, (back, on) in zip(set_out, blocked, _reaches(basis, alike[0], bars, across), strict=True):
        row.append(BarInRow(place, max(first, place - back), min(last, place + on), each))
    if found := rearranged(row, *limits):
        return LayerPlaces(found, True)
    nothing = Blocked(np.empty((0, 2)))
    found = rearranged([bar._replace(blocked=nothing, avoided=bar.blocked) for bar in row], *limits)
    return LayerPlaces(found or set_out, False)


def _reaches(basis: DesignBasis, slab: MemberBars, bars: Sequence[WholeBar], across: int) -> list[Point]:
    """How far each bar may move back and on across its layer. Beside a skew edge or a notch, cover limits that."""
    concrete = Polygon(slab.member.plan, slab.member.holes)
    most = _MOST_ASIDE if slab.member.is_mat else _MOST_ASIDE_IN_A_FOOTING
    if math.isclose(concrete.area, concrete.envelope.area):
        return [(most, most)] * len(bars)
    steps = np.arange(_REACH_STEP, most + _NOISE, _REACH_STEP)
    shifts = np.multiply.outer([-steps, steps], unit(across)[:2])  # [way, step, axis]
    rooms: dict[float, Polygon] = {}
    reaches = []
    for bar in bars:
        has_cover = np.ones(shifts.shape[:2], dtype=bool)
        for index, number in bar.pieces:
            own = slab.sets[index]
            if own.shape.diameter not in rooms:
                rooms[own.shape.diameter] = _within_cover(basis, slab, own.shape.diameter)
            ends = np.array([own.placements[number].apply(corner)[:2] for corner in own.shape.corners])
            has_cover &= shapely.covers(rooms[own.shape.diameter], shapely.linestrings(ends + shifts[:, :, None]))
        back, on = (_REACH_STEP * has_cover.cumprod(axis=1).sum(axis=1)).tolist()
        reaches.append((back, on))
    return reaches


def _within_cover(basis: DesignBasis, slab: MemberBars, diameter: float) -> Polygon:
    """Where in plan the centreline of a bar may be."""
    room = Polygon(slab.member.plan, slab.member.holes).buffer(0.01 - basis.materials.cover - diameter / 2)
    shapely.prepare(room)
    return room


def place_u_bars(basis: DesignBasis, alike: Sequence[MemberBars], mesh: Mesh) -> None:
    """Moves the U-bars at a mat's edges sideways where they are not clear, as far as leaves the code's gap."""
    if not alike[0].indices_of("U1", "U2"):
        return
    links = [alike[0].sets[index] for index in alike[0].indices_of("link")]
    reserved = [[slab.reserve("link", each.close_points(), each.shape.diameter) for each in links] for slab in alike]
    for index in alike[0].indices_of("U1", "U2"):
        bars = alike[0].sets[index]
        axis = int(bars.layer == "U2")
        thickest = max(mesh.diameters[axis::2])
        has_extras = any(AXES[extra.layer] == axis for extra in mesh.extras)
        to_next_bar = (bars.spacing or 0.0) / (2 if has_extras else 1)
        to_spare = to_next_bar - bars.shape.diameter - thickest - basis.code.min_gap(thickest).value
        steps = np.arange(_U_BAR_STEP, min(to_spare, _MOST_ASIDE), _U_BAR_STEP).tolist()
        # Two diameters take it to the other side of its own bar.
        asides = [0.0, *(side * step for step in (*steps, 2 * bars.shape.diameter) for side in (1, -1))]
        shifts = sorted(product(_U_BAR_INWARDS, asides), key=lambda shift: math.hypot(*shift))[1:]
        if unplaced := _place_by_trial(basis, alike, index, shifts):
            for slab in alike:
                slab.note_clashes(replace(bars, placements=tuple(unplaced)))
                slab.reserve(bars.layer, bars.close_points(unplaced), bars.shape.diameter)
    for slab, numbers in zip(alike, reserved, strict=True):
        slab.assembly.remove(numbers)


def place_chairs(basis: DesignBasis, alike: Sequence[MemberBars]) -> None:
    """Moves each chair that is not clear to the nearest place that is.

    One with no such place is left out: the cage that is in its way holds up the top bars there.
    """
    shifts = sorted(product(_CHAIR_SHIFTS, _CHAIR_SHIFTS), key=lambda shift: math.hypot(*shift))[1:]
    for index in alike[0].indices_of("chair"):
        unplaced = _place_by_trial(basis, alike, index, shifts)
        for slab in alike if unplaced else ():
            slab.move(index, [each for each in slab.sets[index].placements if each not in unplaced])


def _clashing(alike: Sequence[MemberBars], bars: BarSet, placements: Sequence[Placement]) -> set[int]:
    return set().union(*(slab.clashing(bars, placements) for slab in alike))


def _place_by_trial(
    basis: DesignBasis, alike: Sequence[MemberBars], index: int, shifts: Sequence[tuple[float, float]]
) -> list[Placement]:
    """Each bar that clashes takes the first shift that is clear and keeps its cover: along it, and then across it.

    Returns those for which there is none, which are not put in place.
    """
    bars = alike[0].sets[index]
    placements = list(bars.placements)
    clashing = _clashing(alike, bars, placements)
    if not clashing:
        for slab in alike:
            slab.place(index, is_clear=True)
        return []
    room = _within_cover(basis, alike[0], bars.shape.diameter)

    def put(chosen: Sequence[Placement]) -> None:
        for slab in alike:
            slab.reserve(bars.layer, bars.close_points(chosen), bars.shape.diameter)

    if clear := [placement for number, placement in enumerate(placements) if number not in clashing]:
        put(clear)
    unplaced = []
    for number in sorted(clashing):
        own = placements[number]
        lengthwise = own.y_axis if own.x_axis == UP else own.x_axis
        options = [shifted(shifted(own, lengthwise, along), own.normal, across) for along, across in shifts]
        in_plan = shapely.linestrings(bars.close_points(options)[..., :2])
        has_cover = np.asarray(shapely.covers(room, in_plan))
        blocked = _clashing(alike, bars, options)
        free = (option for at, option in enumerate(options) if has_cover[at] and at not in blocked)
        placements[number] = next(free, own)
        if placements[number] is own:
            unplaced.append(own)
        else:
            put([placements[number]])
    for slab in alike:
        slab.move(index, placements)
    return unplaced


def place_slab_links(basis: DesignBasis, alike: Sequence[MemberBars]) -> None:
    """Slides shear links along the bars that they hook round, with more of them where the spacing would widen.

    One that clashes right under a column, where there is no shear for it to carry, is left out.
    """
    for index in alike[0].indices_of("link"):
        bars = alike[0].sets[index]
        clashing = {bars.placements[number] for number in _clashing(alike, bars, bars.placements)}
        columns = [Polygon(alike[0].member.frame.ring_to_local(each.outline)) for each in alike[0].member.supports]
        left_out = {each for each in clashing if shapely.contains_xy(columns, *each.origin[:2]).any()}
        kept = replace(bars, placements=tuple(each for each in bars.placements if each not in left_out))
        placements: list[Placement] = []
        is_clear = True
        for run in _runs_of_links(kept):
            found = _free_run(basis, alike, bars, run) if clashing.intersection(run) else run
            placements += found or run
            is_clear = is_clear and found is not None
        for slab in alike:
            slab.place(index, placements if clashing else None, is_clear)
            slab.note_clash_within(index)


def _runs_of_links(bars: BarSet) -> Iterator[list[Placement]]:
    """The unbroken lines of links along y."""
    ordered = sorted(bars.placements)
    for _, line in groupby(ordered, key=lambda placement: (placement.origin[0], placement.x_axis, placement.y_axis)):
        placements = list(line)
        run = placements[:1]
        for before, placement in pairwise(placements):
            if placement.origin[1] - before.origin[1] > (bars.spacing or 0.0) + _NOISE:
                yield run
                run = []
            run.append(placement)
        yield run


def _free_run(
    basis: DesignBasis, alike: Sequence[MemberBars], bars: BarSet, run: Sequence[Placement]
) -> list[Placement] | None:
    stations = [placement.origin[1] for placement in run]
    diameter, widest = bars.shape.diameter, bars.spacing or 0.0
    # The end links may move out by less than the room that is left for their hooks, or in past one bar.
    low, high = stations[0] - 2 * diameter, stations[-1] + 2 * diameter
    ranges = [slab.blocked_shifts(bars, run[0], Y, low - stations[0], high - stations[0]) for slab in alike]
    blocked = Blocked(stations[0] + np.concatenate(ranges))
    first, last = (low, stations[0] + widest / 2), (stations[-1] - widest / 2, high)
    found = respaced(stations, blocked, first, last, diameter + basis.code.min_gap(diameter).value, widest)
    return [shifted(run[0], Y, station - stations[0]) for station in found] if found else None
