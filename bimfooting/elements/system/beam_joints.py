"""Places the main bars of a system's beams where they meet columns, footings and one another."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np
from shapely import LineString, Polygon

from bimfooting.checks.beam import BarEnd
from bimfooting.detailing.assembly import Assembly, MemberBars
from bimfooting.detailing.beam_fixing import NO_PLACE, BeamFixing, LinksInPlan
from bimfooting.model.geometry import Point
from bimfooting.model.result import Member
from bimfooting.model.support import Support

_PAST_THE_LINKS = 20.0  # mm
_SHORTENINGS = (60.0, 120.0)  # mm
_MOST_TRIALS = 12
_NEARLY_PARALLEL = math.cos(math.radians(20))


def place_main_bars(assembly: Assembly, beams: Sequence[BeamFixing]) -> None:
    """Sets the level of every row of the beams' main bars, and then moves the bars sideways until they are clear."""
    beams = sorted(beams, key=lambda beam: beam.member.member.role == "strap")  # a central beam's levels are fixed
    slabs = [each for each in assembly.members if each.member.role == "base"]
    for number, beam in enumerate(beams):
        if beam.member.member.role == "strap":
            top_bars = [slab for slab in slabs if slab.indices_of("T1", "T2") and meet(beam.member, slab)]
            earlier = [other.member for other in beams[:number] if meet(beam.member, other.member)]
            crossing = [level for slab in top_bars for level in _levels(slab, ("T1", "T2"), beam.member)]
            crossing += [level for other in earlier for level in _levels(other, ("T1", "T2", "B1", "B2"), beam.member)]
            beam.set_levels(crossing)
    if beams:
        _MainBarTrials(assembly, beams).place_the_best()


class _Ends(NamedTuple):
    """How a beam's main bars end: where they have no legs, and by how much at least each end is drawn in, mm."""

    straight: frozenset[BarEnd] = frozenset()
    shorter: Point = (0.0, 0.0)


class _MainBarTrials:
    """Tries the beams' main bars with their legs left off, or with their ends drawn in, which moves their legs."""

    def __init__(self, assembly: Assembly, beams: Sequence[BeamFixing]) -> None:
        self.assembly, self.beams = assembly, beams
        self.cages = [list(_cages_in(beam.member)) for beam in beams]
        self._before = [(list(beam.member.sets), beam.bars, beam.as_checked) for beam in beams]
        self._misses_slabs = True  # or else their bottom bars are left to move aside
        self._first_number, self._clashes = assembly.space.next_number, set(assembly.clashes)

    def place_the_best(self) -> None:
        """Changes the ends of the beams that do not fit, and of those that they meet, while that helps."""
        best = last = [_Ends()] * len(self.beams)
        fewest = self._misfits_with(best)
        if not fewest:
            return
        unfit = [beam for beam in self.beams if beam.misfits]
        suspects = [n for n, beam in enumerate(self.beams) if any(meet(beam.member, each.member) for each in unfit)]
        last = [self._straightest(number) if number in suspects else ends for number, ends in enumerate(best)]
        misfits = self._misfits_with(last)
        if misfits < fewest:
            best, fewest = last, misfits
        if fewest >= NO_PLACE:
            self._misses_slabs = False
            fewest = self._misfits_with(last)
            best = last
        for number, at_start, shorter in islice(product(suspects, (True, False), _SHORTENINGS), _MOST_TRIALS):
            if not fewest:
                break
            ends = self._drawn_in(number, best[number], at_start, shorter)
            if ends is None:
                continue
            last = [*best[:number], ends, *best[number + 1 :]]
            misfits = self._misfits_with(last)
            if misfits < fewest:
                best, fewest = last, misfits
        if last != best:
            self._misfits_with(best)

    def _straightest(self, number: int) -> _Ends:
        """A beam's ends, with no legs but those that its bars need."""
        _, bars, _ = self._before[number]
        return _Ends(self.beams[number].needless_legs(bars))

    def _drawn_in(self, number: int, ends: _Ends, at_start: bool, shorter: float) -> _Ends | None:
        """A beam's ends with one drawn in; None if that end has no legs, or the beam would not pass."""
        if {BarEnd(True, at_start), BarEnd(False, at_start)} <= ends.straight:
            return None
        _, bars, shape = self._before[number]
        first, last = (shorter, ends.shorter[1]) if at_start else (ends.shorter[0], shorter)
        shape = shape._replace(start=shape.start + first, end=shape.end - last, straight_ends=ends.straight)
        return ends._replace(shorter=(first, last)) if self.beams[number].passes(shape, bars) else None

    def _misfits_with(self, trial: Sequence[_Ends]) -> int:
        """Takes back any earlier trial, and places every beam's main bars."""
        assembly, beams = self.assembly, self.beams
        assembly.remove([range(self._first_number, assembly.space.next_number)])
        assembly.clashes = set(self._clashes)
        for beam, (sets, bars, shape), cages, ends in zip(beams, self._before, self.cages, trial, strict=True):
            beam.member.sets, beam.bars, beam.as_checked, beam.misfits = list(sets), bars, shape, 0
            beam.leave_off_legs(ends.straight)
            beam.shorten_bars(cages, ends.shorter)
        of_slabs = list(_reserve_bent_bottom_bars(assembly)) if self._misses_slabs else []
        for number, beam in enumerate(beams):
            # The legs of a beam that crosses this one could not be moved off its bars afterwards.
            later = [other for other in beams[number + 1 :] if not runs_along(other.member, beam.member, 0)]
            crossing = [other for other in later if meet(beam.member, other.member)]
            reserved = [numbers for other in crossing for numbers in _reserve_legs(other)]
            beam.place_main_bars(self.cages[number])
            assembly.remove(reserved)
        assembly.remove(of_slabs)
        return sum(beam.misfits for beam in beams)


def _cages_in(beam: MemberBars) -> Iterator[LinksInPlan]:
    """The links and cross-ties round the upright bars that stand in a beam, in its axes."""
    for member in beam.assembly.members:
        is_pedestal = member.member.role == "pedestal"
        if member.member.role == "strap" or not set(member.member.supports) & set(beam.member.supports):
            continue
        for index in member.indices_of("starter link", *(["link"] if is_pedestal else [])):
            links = member.sets[index]
            in_plan = list({(each.origin[:2], each.x_axis): each for each in links.placements}.values())
            lines = (member.in_assembly(links.close_points(in_plan)) - beam.origin) @ beam.axes.T
            heights = [each.origin[2] + member.member.bottom - beam.member.bottom for each in links.placements]
            levels = min(heights) - _PAST_THE_LINKS, max(heights) + _PAST_THE_LINKS
            yield LinksInPlan(lines[..., :2], links.shape.diameter / 2, levels, links.shape.name == "tie")


def joints_of(beam: BeamFixing) -> list[Point]:
    """The lengths of a beam that lie inside pedestals or under columns, mm. At a pinned end, one runs on to the end."""
    member, shape = beam.member.member, beam.shape
    pedestals = [each.member for each in beam.member.assembly.members if each.member.role == "pedestal"]
    centre_line = LineString([(shape.start, 0.0), (shape.end, 0.0)])
    joints = []
    for column in member.supports:
        outline = next((each.outline for each in pedestals if column in each.supports), column.outline)
        inside = Polygon(member.frame.ring_to_local(outline)).intersection(centre_line)
        if inside.length:
            start, _, end, _ = inside.bounds
            if member.role == "strap" and not set(member.holds) & _sharing_with(column, pedestals):
                is_first = start < shape.span / 2
                start, end = (shape.start, end) if is_first else (start, shape.end)
            joints.append((start, end))
    return sorted(set(joints))


def crossing_links(beam: BeamFixing, beams: Sequence[BeamFixing]) -> list[Point]:
    """The ranges of level that the tops and the bottoms of other beams' links take, where they meet a beam, mm."""
    ranges = []
    for other in beams:
        if other is not beam and meet(beam.member, other.member):
            links = other.links()[0]
            levels = links.close_points(links.placements[:1])[0, :, 2] + other.member.origin[2] - beam.member.origin[2]
            radius = links.shape.diameter / 2
            ranges += [(level - radius, level + radius) for level in (levels.min(), levels.max())]
    return ranges


def _sharing_with(column: Support, pedestals: Sequence[Member]) -> set[Support]:
    return {column}.union(*(each.supports for each in pedestals if column in each.supports))


def runs_along(beam: MemberBars, other: MemberBars, axis: int) -> bool:
    """Whether a beam is nearly parallel to an axis of another member."""
    return bool(abs(beam.axes[0] @ other.axes[axis]) > _NEARLY_PARALLEL)


def meet(first: MemberBars, second: MemberBars) -> bool:
    """Whether two members meet in plan."""
    return bool(Polygon(first.member.outline).intersects(Polygon(second.member.outline)))


def _levels(member: MemberBars, layers: Sequence[str], beam: MemberBars) -> list[Point]:
    """The ranges of level that some layers of a member's bars take, above a beam's soffit, mm."""
    rise = member.member.bottom - beam.member.bottom
    ranges = []
    for index in member.indices_of(*layers):
        bars = member.sets[index]
        level = rise + bars.placements[0].origin[2]
        ranges.append((level - bars.shape.diameter / 2, level + bars.shape.diameter / 2))
    return ranges


def _reserve_legs(beam: BeamFixing) -> list[range]:
    """Reserves the legs of a beam's main bars, with their bends."""
    reserved = []
    for bars in beam.main_sets():
        if bars.shape.bends:
            points = bars.close_points()
            ends = np.concatenate(np.split(points, 2, axis=1)) if len(bars.shape.bends) == 2 else points[:, :-1]
            reserved.append(beam.member.reserve(bars.layer, ends, bars.shape.diameter))
    return reserved


def _reserve_bent_bottom_bars(assembly: Assembly) -> Iterator[range]:
    """Reserves the footings' bottom bars whose legs rise into the beams, as they are set out."""
    for slab in assembly.members:
        for index in slab.indices_of("B1", "B2") if slab.member.role == "base" else ():
            bars = slab.sets[index]
            if bars.shape.bends:
                yield slab.reserve(bars.layer, bars.close_points(), bars.shape.diameter)
