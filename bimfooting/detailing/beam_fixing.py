"""Moves a beam's main bars clear of those that it meets. Lengths are in mm, in the beam's own axes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product, starmap
from typing import NamedTuple

import numpy as np
import shapely

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.bar_room import OFF_THE_CORNER, SPACING_STEP
from bimfooting.checks.beam import BarEnd, BeamShape, beam_section, inside_links, to_inside_of_links
from bimfooting.detailing.assembly import Assembly, MemberBars, shifted
from bimfooting.detailing.bar_ends import drawn_in, legs_of, without_legs
from bimfooting.detailing.bar_space import TOUCHING
from bimfooting.detailing.shapes import UP, X
from bimfooting.detailing.whole_bars import WholeBar, blocked_across, place_whole_bars, whole_bars
from bimfooting.mechanics.free_places import BarInRow, Blocked, rearranged
from bimfooting.model.bars import BarSet
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import ROW_PITCH, BarRows, BeamBars, MovedRows
from bimfooting.model.units import Array

# How far bars may be moved; our own.
_MOST_IN_LEVEL = 50.0  # a row of main bars
_MOST_SHORTER = 161.0  # main bars, at each end
_SHORTER_STEP = 5.0
_MOST_BESIDE_LEGS = 0.3  # of the width of a row: the length of a cage's link that may lie along the line of its legs
NO_PLACE = 10  # misfits, for a row that clashes all along its beam


class LinksInPlan(NamedTuple):
    """The centrelines of a pedestal's or some starters' links in plan, with their radius and their range of levels."""

    lines: Array  # [bar, point, axis]
    radius: float
    levels: Point
    are_ties: bool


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
    widest_link_space: Callable[[BeamBars], float]  # that the code allows all along it
    widest_uneven_space: float = 0.0  # if any links are farther apart than was designed, and others closer
    widest_side_spacing: float = 0.0  # once its side bars have been moved
    side_bars_inwards: float = 0.0  # from the links
    misfits: int = 0  # grows with each row of main bars that has no clear place, or whose legs meet a cage

    @property
    def middle(self) -> float:
        """The station of the middle of its length."""
        return (self.shape.start + self.shape.end) / 2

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
            if legs := legs_of(bars):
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

    def needless_legs(self, bars: BeamBars) -> frozenset[BarEnd]:
        """The ends at which its main bars, as they are set out, are anchored without legs.

        A strap's top bars always keep theirs at a column whose footing it holds level.
        """
        member, shape = self.member.member, self.shape
        held = {BarEnd(True, member.frame.to_local(column.point)[0] < self.middle) for column in member.holds}
        for end in starmap(BarEnd, product((True, False), (True, False))):
            are_whole = all(each.shape.name == "U" for each in member.bars if each.layer in self.layers(end.on_top))
            trial = shape._replace(straight_ends=shape.straight_ends | {end})
            if are_whole and end not in held and self.passes(trial, bars):
                shape = trial
        return shape.straight_ends

    def leave_off_legs(self, ends: frozenset[BarEnd]) -> None:
        """Makes the main bars straight at some ends, where they have been found to pass."""
        self.as_checked = self.as_checked._replace(straight_ends=ends)
        for on_top in {end.on_top for end in ends}:
            at_start, at_end = BarEnd(on_top, True) in ends, BarEnd(on_top, False) in ends
            for index in self.member.indices_of(*self.layers(on_top)):
                self.member.sets[index] = without_legs(self.basis.code, self.member.sets[index], at_start, at_end)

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
                    self.member.sets[index] = drawn_in(self.member.sets[index], self.middle, at_start, shorter)

    def _legs_have_room(self, cages: Sequence[LinksInPlan], at_start: bool, shorter: float) -> bool:
        half = self.shape.width / 2 - self.basis.materials.beam_cover
        for bars in self.main_sets():
            for x, low, high in legs_of(bars):
                if (x < self.middle) != at_start:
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
        first = links.placements[: self.bars.link_legs // 2]
        sample = [shifted(each, X, self.middle - each.origin[0]) for each in first]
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
                place_whole_bars(self.member, bars, 1, found, are_clear=True)
                return
            self.misfits += 1

        # With no clear place, it still keeps off its own links, and as few of its bars clash as can be.
        (alone,) = Assembly([self.member.member]).members
        alone.sets = self.member.sets
        self._reserve_own_links(alone)
        by_links = blocked_across([alone], bars, 1, -self.shape.width / 2, self.shape.width / 2)
        pairs = zip(options, by_links, strict=True)
        found = self._move_row(
            on_top, row, bars, [bar._replace(blocked=own, avoided=bar.blocked) for bar, own in pairs]
        )
        self.misfits += NO_PLACE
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
            closest = max(closest, float(np.diff(found).min())) + SPACING_STEP
        return None

    def _reserve_beside_legs(self, layer: str, on_top: bool, cages: Sequence[LinksInPlan]) -> list[range]:
        """Reserves one link of each cage at the tips of a row's legs, where it meets no other part of the bars."""
        legs = [leg for index in self.member.indices_of(layer) for leg in legs_of(self.member.sets[index])]
        if not legs:
            return []
        _, low, high = legs[0]
        reserved = []
        for cage in cages:
            if low < cage.levels[1] and high > cage.levels[0]:
                points = np.insert(cage.lines, 2, low if on_top else high, axis=2)
                reserved.append(self.member.reserve("link", points, 2 * cage.radius))
        return reserved
