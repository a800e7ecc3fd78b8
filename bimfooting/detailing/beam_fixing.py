"""Moves a beam's bars clear of those that it meets. Lengths are in mm, in the beam's own axes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.bar_room import OFF_THE_CORNER
from bimfooting.checks.beam import BeamShape, beam_section, inside_links, side_bar_levels, to_inside_of_links
from bimfooting.detailing.assembly import Assembly, MemberBars, shifted
from bimfooting.detailing.bar_space import TOUCHING
from bimfooting.detailing.shapes import UP, X, Y
from bimfooting.detailing.whole_bars import WholeBar, blocked_across, place_whole_bars, whole_bars
from bimfooting.mechanics.free_places import BarInRow, Blocked, rearranged
from bimfooting.model.bars import BarSet
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import ROW_PITCH, BarRows, BeamBars, MovedRows
from bimfooting.model.units import Array

# How far bars may be moved; our own.
_MOST_IN_LEVEL = 50.0  # a row of main bars, or a side bar
_MOST_OFF_THE_LINKS = 80.0  # side bars, inwards
_MOST_SHORTER = 161.0  # main bars, at each end
_SHORTER_STEP = 5.0
_MOST_BESIDE_LEGS = 0.3  # of the width of a row: the length of a cage's link that may lie along the line of its legs
_NO_PLACE = 10  # misfits, for a row that clashes all along its beam
_SIDE_STEP = 4.0
_SPACING_STEP = 10.0  # by which main bars are kept farther apart, if their anchorage asks for it


class LinksInPlan(NamedTuple):
    """The centrelines of a pedestal's or some starters' links in plan, with their radius and their range of levels."""

    lines: Array  # [bar, point, axis]
    radius: float
    levels: Point
    are_ties: bool


def _legs(bars: BarSet) -> list[tuple[float, float, float]]:
    """The station of each leg of a set's bars, with the levels of its lower and its upper end."""
    corners = [bars.placements[0].apply(corner) for corner in bars.shape.corners]
    uprights = (pair for pair in pairwise(corners) if pair[0][2] != pair[1][2])
    return [(first[0], min(first[2], second[2]), max(first[2], second[2])) for first, second in uprights]


@dataclass
class BeamFixing:
    """A beam whose bars are being placed. Each move of a main bar is made only if the beam `passes` with it.

    `bars` and `as_checked` follow the moves. The ends of `as_checked` are set in by as much as the bars are shortened.
    """

    basis: DesignBasis
    member: MemberBars
    shape: BeamShape
    as_checked: BeamShape
    bars: BeamBars
    passes: Callable[[BeamShape, BeamBars], bool]
    widest_side_spacing: float = 0.0  # once its side bars have been moved
    side_bars_inwards: float = 0.0  # from the links
    misfits: int = 0  # grows with each row of main bars that has no clear place, or whose legs meet a cage

    def rows(self, on_top: bool) -> BarRows:
        """The main bars on one face."""
        return self.bars.top if on_top else self.bars.bottom

    def layers(self, on_top: bool) -> list[str]:
        """The names of the rows on one face, outermost first."""
        return [f"{'T' if on_top else 'B'}{row + 1}" for row in range(len(self.rows(on_top).counts))]

    def main_sets(self) -> list[BarSet]:
        """Its main bars."""
        return [self.member.sets[index] for index in self.member.indices_of(*self.layers(True), *self.layers(False))]

    def legs(self) -> Iterator[tuple[Array, float]]:
        """The centrelines [leg, end, axis] of the legs of each set of its main bars, with their diameter."""
        for bars in self.main_sets():
            if legs := _legs(bars):
                ys = [placement.origin[1] for placement in bars.placements]
                yield np.array([[(x, y, low), (x, y, high)] for x, low, high in legs for y in ys]), bars.shape.diameter

    def links(self) -> list[BarSet]:
        """Its links, from one end to the other."""
        return [self.member.sets[index] for index in self.member.indices_of("link")]

    def _with_rows(self, on_top: bool, places: Sequence[Sequence[float]], insets: Sequence[float]) -> BeamBars:
        rows = self.rows(on_top)
        moved = MovedRows(rows.diameter, rows.counts, rows.leg, tuple(map(tuple, places)), tuple(insets))
        return replace(self.bars, top=moved) if on_top else replace(self.bars, bottom=moved)

    def _insets(self, on_top: bool) -> list[float]:
        rows = self.rows(on_top)
        return [rows.row_inset(row) for row in range(len(rows.counts))]

    def set_levels(self, crossing: Sequence[Point]) -> None:
        """Moves rows of main bars up or down, clear of the ranges of level that other bars cross the beam at."""
        for on_top in (True, False):
            insets = self._free_insets(on_top, crossing)
            if insets is None or insets == self._insets(on_top):
                continue
            places = [[bar.place for bar in whole_bars(self.member, layer, 1)] for layer in self.layers(on_top)]
            bars = self._with_rows(on_top, places, insets)
            if not self.passes(self.as_checked, bars):
                continue
            for layer, before, after in zip(self.layers(on_top), self._insets(on_top), insets, strict=True):
                rise = before - after if on_top else after - before
                for index in self.member.indices_of(layer):
                    self.member.move(index, [shifted(each, UP, rise) for each in self.member.sets[index].placements])
            self.bars = bars

    def _free_insets(self, on_top: bool, crossing: Sequence[Point]) -> list[float] | None:
        """The outer row can only move inwards, off the links. An inner row may close up to it."""
        diameter = self.rows(on_top).diameter
        links = to_inside_of_links(self.shape, self.bars.link_diameter, on_top)
        levels = np.reshape(crossing, (-1, 2)) + np.array([-diameter / 2, diameter / 2])
        blocked = Blocked(np.sort(self.shape.depth - levels if on_top else levels, axis=1) - links)
        room_for_legs = inside_links(self.basis, self.shape, self.bars.link_diameter)[1] - self.rows(on_top).leg
        deepest = room_for_legs + diameter / 2
        row = [
            BarInRow(inset, diameter / 2, max(inset, min(inset + _MOST_IN_LEVEL, deepest)), blocked)
            for inset in self._insets(on_top)
        ]
        return rearranged(row, diameter + self.basis.code.min_gap(diameter).value, ROW_PITCH + _MOST_IN_LEVEL)

    def shorten_bars(self, cages: Sequence[LinksInPlan], least: Point) -> None:
        """Shortens the main bars at each end by at `least` so much, and until their legs are off the cages' links."""
        for at_start, at_least in zip((True, False), least, strict=True):
            shortenings = np.arange(at_least, _MOST_SHORTER, _SHORTER_STEP).tolist()
            shorter = next((each for each in shortenings if self._legs_have_room(cages, at_start, each)), 0.0)
            if not shorter:
                continue
            shape = self.as_checked
            shape = shape._replace(start=shape.start + shorter) if at_start else shape._replace(end=shape.end - shorter)
            if not self.passes(shape, self.bars):
                continue
            self.as_checked = shape
            for on_top in (True, False):
                for index in self.member.indices_of(*self.layers(on_top)):
                    self.member.sets[index] = self._shortened(self.member.sets[index], at_start, shorter)

    def _legs_have_room(self, cages: Sequence[LinksInPlan], at_start: bool, shorter: float) -> bool:
        middle, half = (self.shape.start + self.shape.end) / 2, self.shape.width / 2 - self.basis.materials.beam_cover
        for bars in self.main_sets():
            for x, low, high in _legs(bars):
                if (x < middle) != at_start:
                    continue
                station = x + shorter if at_start else x - shorter
                for cage in cages:
                    if not cage.are_ties and low < cage.levels[1] and high > cage.levels[0]:
                        reach = bars.shape.diameter / 2 + cage.radius - TOUCHING
                        link = shapely.linestrings(cage.lines[0])
                        near = shapely.clip_by_rect(link, station - reach, -half, station + reach, half)
                        if near.length > _MOST_BESIDE_LEGS * 2 * half + 2 * bars.shape.diameter:
                            return False
        return True

    def _shortened(self, bars: BarSet, at_start: bool, shorter: float) -> BarSet:
        """A set with its bend at one end of the beam drawn in. Pieces that do not reach that end are as they were."""
        middle = (self.shape.start + self.shape.end) / 2
        if not any((x < middle) == at_start for x, _, _ in _legs(bars)):
            return bars
        heading = bars.placements[0].x_axis
        is_at_origin = (heading[0] > 0) == at_start
        length = max(x for x, _ in bars.shape.corners)
        corners = tuple((x - shorter if x > length / 2 else x, y) for x, y in bars.shape.corners)
        placements = tuple(shifted(each, heading, shorter if is_at_origin else 0.0) for each in bars.placements)
        return replace(bars, shape=replace(bars.shape, corners=corners), placements=placements)

    def place_main_bars(self, cages: Sequence[LinksInPlan]) -> None:
        """Moves the main bars sideways, within the links, until they are clear, and their legs miss cages' links."""
        reserved = self._reserve_own_links(self.member)
        for on_top in (True, False):
            for row in range(len(self.layers(on_top))):
                self._place_row(on_top, row, cages)
        self.member.assembly.remove([reserved])

    def _reserve_own_links(self, member: MemberBars) -> range:
        """One link of each position at midspan stands for them all: their corners, hooks and inner legs."""
        links = self.links()[0]
        middle = (self.shape.start + self.shape.end) / 2
        sample = [shifted(each, X, middle - each.origin[0]) for each in links.placements[: self.bars.link_legs // 2]]
        return member.reserve("link", links.close_points(sample), links.shape.diameter)

    def _place_row(self, on_top: bool, row: int, cages: Sequence[LinksInPlan]) -> None:
        """If need be, its legs are let meet cross-ties, which may yet be turned over; and then the cages' links."""
        layer = self.layers(on_top)[row]
        bars = whole_bars(self.member, layer, 1)
        links = [cage for cage in cages if not cage.are_ties]
        attempts = [cages, *([links] if len(links) < len(cages) else []), *([[]] if links else [])]
        for to_miss in attempts:
            reserved = self._reserve_beside_legs(layer, on_top, to_miss)
            blocked = blocked_across([self.member], bars, 1, -self.shape.width / 2, self.shape.width / 2)
            self.member.assembly.remove(reserved)
            options = self._row_options(on_top, row, bars, blocked)
            if found := self._move_row(on_top, row, bars, options):
                place_whole_bars(self.member, bars, 1, found)
                return
            self.misfits += 1

        # With no clear place, it still keeps off its own links, and as few of its bars clash as can be.
        (alone,) = Assembly([self.member.member]).members
        alone.sets = self.member.sets
        self._reserve_own_links(alone)
        by_links = blocked_across([alone], bars, 1, -self.shape.width / 2, self.shape.width / 2)
        pairs = zip(options, by_links, strict=True)
        found = self._move_row(on_top, row, bars, [bar._replace(blocked=own, avoided=bar.blocked) for bar, own in pairs])
        self.misfits += _NO_PLACE
        place_whole_bars(self.member, bars, 1, found, are_clear=False)

    def _widest_spacing(self, on_top: bool, row: int) -> float:
        """The code's limit, which is for the outer row only."""
        rows = self.rows(on_top)
        section = beam_section(self.shape, rows, self.bars.link_diameter, on_top)
        return math.inf if row else self.basis.code.max_spacing("beam", section, rows.diameter).value

    def _row_options(
        self, on_top: bool, row: int, bars: Sequence[WholeBar], blocked: Sequence[Blocked]
    ) -> list[BarInRow]:
        """Each bar may lie anywhere inside the links, but the outermost stay near their corners."""
        half = (inside_links(self.basis, self.shape, self.bars.link_diameter)[0] - self.rows(on_top).diameter) / 2
        nearest_middle = max(-half, half - OFF_THE_CORNER * self._widest_spacing(on_top, row))
        options = [BarInRow(bar.place, -half, half, each) for bar, each in zip(bars, blocked, strict=True)]
        options[0] = options[0]._replace(high=-nearest_middle)
        options[-1] = options[-1]._replace(low=nearest_middle)
        return options

    def _move_row(
        self, on_top: bool, row: int, bars: Sequence[WholeBar], options: Sequence[BarInRow]
    ) -> list[float] | None:
        """Finds places for a row at which the beam passes, and records them in `bars`; None if there are none."""
        rows = self.rows(on_top)
        room = inside_links(self.basis, self.shape, self.bars.link_diameter)[0]
        side_by_side = 2 if len(bars[0].pieces) > 1 else 1  # at a lap
        closest = side_by_side * rows.diameter + self.basis.code.min_gap(rows.diameter).value
        widest = self._widest_spacing(on_top, row)
        places = [[bar.place for bar in whole_bars(self.member, layer, 1)] for layer in self.layers(on_top)]
        set_out = places[row]
        while found := rearranged(options, closest, widest):
            if found == set_out:
                return found
            places[row] = found
            moved = self._with_rows(on_top, places, self._insets(on_top))
            if self.passes(self.as_checked, moved):
                self.bars = moved
                return found
            if closest >= rows.spacing(room, row):
                break
            closest = max(closest, float(np.diff(found).min())) + _SPACING_STEP
        return None

    def _reserve_beside_legs(self, layer: str, on_top: bool, cages: Sequence[LinksInPlan]) -> list[range]:
        """Reserves one link of each cage at the tips of a row's legs, where it meets no other part of the bars."""
        legs = [leg for index in self.member.indices_of(layer) for leg in _legs(self.member.sets[index])]
        if not legs:
            return []
        _, low, high = legs[0]
        reserved = []
        for cage in cages:
            if low < cage.levels[1] and high > cage.levels[0]:
                points = np.insert(cage.lines, 2, low if on_top else high, axis=2)
                reserved.append(self.member.reserve("link", points, 2 * cage.radius))
        return reserved

    def place_side_bars(self) -> None:
        """Moves the side bars up or down; and in from the links, where upright bars stand in their way."""
        indices = self.member.indices_of("side")
        if not indices:
            return
        placements = {index: list(self.member.sets[index].placements) for index in indices}
        low, spacing = side_bar_levels(self.shape, self.bars)  # between the main bars where those now lie
        evenly = [low + spacing * (number + 1) for number in range(self.bars.side_count)]
        is_clear = True
        for side in (-1, 1):
            own = [(i, n) for i in indices for n, each in enumerate(placements[i]) if each.origin[1] * side > 0]
            levels = sorted({placements[index][number].origin[2] for index, number in own})
            found = next(self._ways_for_side_bars(own, evenly, side), None)
            is_clear = is_clear and found is not None
            inwards, free_levels = found or (0.0, evenly)
            self.side_bars_inwards = max(self.side_bars_inwards, inwards)
            for index, number in own:
                level = placements[index][number].origin[2]
                raised = shifted(placements[index][number], UP, free_levels[levels.index(level)] - level)
                placements[index][number] = shifted(raised, Y, -side * inwards)
        for index in indices:
            self.member.place(index, placements[index], is_clear)

    def _ways_for_side_bars(
        self, own: Sequence[tuple[int, int]], levels: Sequence[float], side: int
    ) -> Iterator[tuple[float, list[float]]]:
        """How far in from the links the bars of one side may lie, each time with free levels for them."""
        low, spacing = side_bar_levels(self.shape, self.bars)
        high = low + spacing * (len(levels) + 1)
        nothing = Blocked(np.empty((0, 2)))
        # One piece of each kind stands for all the levels.
        pieces = {}
        for index, number in own:
            placement = self.member.sets[index].placements[number]
            pieces[index, placement.origin[:2]] = self.member.sets[index], shifted(placement, UP, -placement.origin[2])
        diameter = self.bars.side_diameter
        closest = diameter + self.basis.code.min_gap(diameter).value
        widest = self.basis.code.side_spacing(self.shape.width).value
        for inwards in np.arange(0.0, _MOST_OFF_THE_LINKS, _SIDE_STEP).tolist():
            ranges = [
                self.member.blocked_shifts(bars, shifted(placement, Y, -side * inwards), UP, low, high)
                for bars, placement in pieces.values()
            ]
            blocked = Blocked(np.concatenate(ranges))
            row = [BarInRow(level, level - _MOST_IN_LEVEL, level + _MOST_IN_LEVEL, blocked) for level in levels]
            between_rows = [BarInRow(low, low, low, nothing), *row, BarInRow(high, high, high, nothing)]
            if found := rearranged(between_rows, closest, widest):
                if found[1:-1] != levels:
                    self.widest_side_spacing = max(self.widest_side_spacing, float(np.diff(found).max()))
                yield inwards, found[1:-1]
