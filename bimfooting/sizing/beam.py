"""The cheapest section and bars for a beam under known forces."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, takewhile
from operator import attrgetter
from typing import NamedTuple

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.bar_room import FaceInLinks, Obstacles, among_obstacles, bars_have_room, closed_up, places_for
from bimfooting.checks.beam import (
    BOTTOM_SHARE,
    MAX_SPAN_TO_DEPTH,
    BeamForces,
    BeamShape,
    beam_checks,
    beam_section,
    end_check,
    face_checks,
    inside_links,
    link_checks,
    loaded_ends,
    projection_check,
    side_bar_levels,
)
from bimfooting.model.bars import STEEL_DENSITY, bar_area
from bimfooting.model.check import Check, all_pass, worst
from bimfooting.model.fixed import FixedBars, FixedBeam, bars_named
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.quantities import Quantities
from bimfooting.model.reinforcement import ROW_PITCH, BarRows, BeamBars
from bimfooting.model.sections import Links, Section
from bimfooting.model.units import round_down, round_up
from bimfooting.run import run_cache
from bimfooting.sizing.costs import fixing_factor
from bimfooting.sizing.search import least_near, size_range

ZoneChecks = Callable[[BeamShape, BeamBars, int], Iterable[Check]]  # what else the links of a zone must pass

# Limits for building and for the search, all our own. The codes' limits are in the checks.
LEAST_WIDTH = 300.0
WIDEST_BEAM = 1000.0
DEEPEST_BEAM = 2500.0
_SHALLOWEST = 400.0
_POKER_GAP = 40.0  # between bars, to let a vibrator through
_LEAST_WIDTH_FOR_FOUR_LEGS = 400.0
_LEG = 20  # diameters: the bend at the end of a bar that works
_COST_OF_A_ROW = 0.1  # of the bars' own
_EXCESS_DEPTH_STEP = 200.0  # of beams that are too deep, those within one such step are ranked by cost
_MOST_TRIED = 10  # of the likeliest sections, and as many again spread over the rest
_MOST_TRIED_FOR_ROOM = 10  # more sections, where the bars of the cheapest cannot pass the starters
_MOST_TOPS_TRIED = 2
_TRIED_OF_A_WIDTH = 2
_DEARER_FOR_ROOM = 1.7  # times the price of a face's cheapest bars: the most that is paid for bars that have room
_NO_OBSTACLES = Obstacles()
_FALLBACK_STEEL = 1.5  # times the least that could pass: what a face gets if no bars do

# For rough figures: the bars that set a section's effective depth, and its ratios of steel.
_ONE_ROW = BarRows(25, (2,), 0)
_USUAL_LINK = 12
_USUAL_RATIO = 0.005
_MOST_FOR_BENDING = 0.04
_MOST_FOR_SHEAR = 0.02
_STEEL_WITH_ENDS = 1.1


class ChosenBeam(NamedTuple):
    """A beam's section and bars, and its worst check if it fails."""

    shape: BeamShape
    bars: BeamBars
    failure: Check | None
    has_room: bool  # for its bars, between those that stand in it


class _Rough(NamedTuple):
    """The most that a section could take, and the likely cost of a unit length."""

    hogging: float
    sagging: float
    shear: float
    cost: float
    cost_of_moment: float


class _BarOption(NamedTuple):
    bars: BeamBars
    steel: float  # roughly, mm³
    links_pass: bool
    has_room: bool


def _nothing_else(shape: BeamShape, bars: BeamBars, zone: int) -> Iterable[Check]:
    return ()


def choose_beam(
    basis: DesignBasis,
    shapes: Sequence[BeamShape],
    forces: BeamForces,
    fixed: tuple[FixedBars, ...],
    free_depth: float,
    other_checks: ZoneChecks = _nothing_else,
    obstacles: Obstacles = _NO_OBSTACLES,
) -> ChosenBeam:
    """The cheapest of some sections that passes, with its bars; if none does, the nearest.

    `free_depth` (mm) is the room above the founding level, which a beam keeps within if it can. With no founding level
    asked for, it is not positive. Sections and bars that can pass the `obstacles` are preferred.
    """
    ranked = _ranked(basis, shapes, forces, free_depth if free_depth > 0 else DEEPEST_BEAM) or [_last_resort(shapes)]
    stride = max(1, len(ranked) // _MOST_TRIED)

    def reinforced(shape: BeamShape) -> ChosenBeam:
        bars = _bars(basis, shape, forces, fixed, other_checks, obstacles)
        checks = beam_checks(basis, shape, forces, bars)
        checks += [check for zone in range(len(forces.zones)) for check in other_checks(shape, bars, zone)]
        failure = None if all_pass(checks) else worst(checks)
        return ChosenBeam(shape, bars, failure, bars_have_room(basis, shape, forces, bars, obstacles))

    failures: list[tuple[float, ChosenBeam]] = []
    for shape in ranked[:_MOST_TRIED] + ranked[_MOST_TRIED::stride]:
        beam = reinforced(shape)
        if beam.failure:
            failures.append((beam.failure.utilisation, beam))
        elif beam.has_room:
            return beam
        else:
            dearer = _of_each_width(ranked[ranked.index(shape) + 1 :])
            others = (reinforced(each) for each in dearer if _may_have_room(basis, each, forces, fixed, obstacles))
            return next((other for other in others if other.has_room and not other.failure), beam)
    _, nearest = min(failures, key=lambda each: each[0])
    return nearest


def _may_have_room(
    basis: DesignBasis, shape: BeamShape, forces: BeamForces, fixed: tuple[FixedBars, ...], obstacles: Obstacles
) -> bool:
    """Whether any top bars pass, and have room in the lightest links. It is quicker than choosing all the bars."""
    link = basis.code.catalogue.link[0]
    tops = FaceOptions(basis, shape, forces, link, True, bars_named("T", fixed))
    return any(_tops_with_room(basis, shape, tops, 2, obstacles))


def _of_each_width(ranked: Sequence[BeamShape]) -> list[BeamShape]:
    """The first few sections of each width, since it is mostly width that gives bars room."""
    counts: Counter[float] = Counter()
    shapes = []
    for shape in ranked:
        counts[shape.width] += 1
        if counts[shape.width] <= _TRIED_OF_A_WIDTH:
            shapes.append(shape)
    return shapes[:_MOST_TRIED_FOR_ROOM]


def _ranked(basis: DesignBasis, shapes: Sequence[BeamShape], forces: BeamForces, free_depth: float) -> list[BeamShape]:
    """The sections that may be strong enough: by how far they pass the free depth, and then by their likely cost."""
    hogging, sagging = forces.moment(on_top=True), forces.moment(on_top=False)
    shear = max(peak.value for zone in forces.shears for peak in zone)
    ranks: dict[BeamShape, tuple[int, float]] = {}
    for shape in shapes:
        rough = _rough(basis, shape.width, shape.depth, shape.insets, shape.projection, shape.flange)
        if rough and rough.hogging >= hogging and rough.sagging >= sagging and rough.shear >= shear:
            excess = max(0, math.ceil((shape.depth - free_depth) / _EXCESS_DEPTH_STEP - 1e-6))
            ranks[shape] = excess, rough.cost + rough.cost_of_moment * (hogging + sagging)
    return sorted(ranks, key=ranks.__getitem__)


def _last_resort(shapes: Sequence[BeamShape]) -> BeamShape:
    """The largest section that is not too wide for its depth; or else the largest."""
    return next((shape for shape in reversed(shapes) if projection_check(shape).passes), shapes[-1])


@run_cache(16_384)
def _rough(
    basis: DesignBasis, width: float, depth: float, insets: Point, projection: float, flange: Point | None
) -> _Rough | None:
    """A section's rough figures; None if it is too wide for its depth."""
    code = basis.code
    shape = BeamShape(width, depth, insets, 0.0, 0.0, 0.0, projection, flange)
    if not projection_check(shape).passes:
        return None

    def section(ratio: float, on_top: bool = True) -> Section:
        bare = beam_section(shape, _ONE_ROW, _USUAL_LINK, on_top)
        return Section(bare.width, bare.height, bare.depth, ratio * width * bare.depth, bare.profile)

    heaviest_links = Links(4 * bar_area(code.catalogue.link[-1]), _closest_links(basis))
    usual = section(_USUAL_RATIO)
    steel = usual.steel * STEEL_DENSITY
    return _Rough(
        hogging=code.flexure(section(_MOST_FOR_BENDING)).value,
        sagging=code.flexure(section(_MOST_FOR_BENDING, on_top=False)).value,
        shear=code.beam_shear(section(_MOST_FOR_SHEAR), heaviest_links).value,
        cost=basis.rates.cost(Quantities(width * depth, steel, formwork=2 * depth)),
        cost_of_moment=basis.rates.steel * _STEEL_WITH_ENDS * steel / code.flexure(usual).value,
    )


def _closest_links(basis: DesignBasis) -> float:
    return 2 * basis.options.module


def link_spacings(basis: DesignBasis) -> Sequence[float]:
    """The spacings that a beam's links may have, mm, the widest first."""
    closest = _closest_links(basis)
    return size_range(closest, 3 * closest, closest / 4)[::-1]


def link_leg_counts(shape: BeamShape) -> tuple[int, ...]:
    """The numbers of legs that a beam's links may have."""
    return (2, 4) if shape.width >= _LEAST_WIDTH_FOR_FOUR_LEGS else (2,)


def _bars(
    basis: DesignBasis,
    shape: BeamShape,
    forces: BeamForces,
    fixed: tuple[FixedBars, ...],
    other_checks: ZoneChecks,
    obstacles: Obstacles,
) -> BeamBars:
    """The lightest bars of a section whose links pass, over the sizes of link; if none do, the heaviest."""
    catalogue = basis.code.catalogue
    given = bars_named("links", fixed)
    diameters = (given.diameter,) if given else catalogue.link[::-1]
    leg_counts = (given.count or 2,) if given else link_leg_counts(shape)
    spacings = [given.spacing] if given and given.spacing else link_spacings(basis)

    def suffices(bars: BeamBars, zone: int, spacing: float) -> bool:
        trial = replace(bars, link_spacings=(spacing,) * len(forces.zones))
        return all_pass(link_checks(basis, shape, forces, trial, zone)) and all_pass(other_checks(shape, trial, zone))

    options: list[_BarOption] = []
    guesses = [0 for _ in forces.zones]  # each zone's place among the spacings, with the last links
    for link in diameters:
        if link < catalogue.link[-2] and options and not any(option.links_pass for option in options[-2:]):
            break  # the heaviest may fail for its hooks; where the next fails too, so will lighter ones
        tops = FaceOptions(basis, shape, forces, link, True, bars_named("T", fixed))
        bottoms = FaceOptions(basis, shape, forces, link, False, bars_named("B", fixed))
        for legs in leg_counts:
            cheapest = BeamBars(tops.cheapest, bottoms.cheapest, link, legs, (), catalogue.beam[0], 0)
            with_room = _with_room(basis, shape, cheapest, tops, bottoms, obstacles)
            bars, close = with_room or (cheapest, cheapest)
            widest = [least_near(spacings, partial(suffices, close, zone), guess) for zone, guess in enumerate(guesses)]
            bars = replace(bars, link_spacings=tuple(spacing or spacings[-1] for spacing in widest))
            guesses = [spacings.index(spacing) for spacing in bars.link_spacings]
            options.append(_BarOption(bars, steel_in(shape, forces, bars), None not in widest, with_room is not None))
    passing = [option for option in options if option.links_pass]
    passing = [option for option in passing if option.has_room] or passing
    chosen = min(passing, key=attrgetter("steel")) if passing else max(options, key=attrgetter("steel"))
    return with_side_bars(basis, shape, chosen.bars)


def steel_in(shape: BeamShape, forces: BeamForces, bars: BeamBars) -> float:
    """The volume of a beam's main bars and links, roughly, to compare sizes of link by, mm³."""
    zones = zip(forces.zones, bars.link_spacings, strict=True)
    count = sum((zone.end - zone.start) / spacing for zone, spacing in zones)
    links = count * bars.link_legs * bar_area(bars.link_diameter) * fixing_factor(bars.link_diameter) * shape.depth
    return links + (bars.top.area + bars.bottom.area) * (shape.end - shape.start)


class FaceOptions:
    """The bars that one face may have, inside links of one diameter."""

    def __init__(
        self,
        basis: DesignBasis,
        shape: BeamShape,
        forces: BeamForces,
        link: float,
        on_top: bool,
        given: FixedBars | None,
    ) -> None:
        self.basis, self.shape, self.forces = basis, shape, forces
        self.link, self.on_top, self.is_given = link, on_top, given is not None
        nominal = BOTTOM_SHARE * forces.moment(on_top=True)
        self.moment = max(forces.moment(on_top), nominal)
        is_worked = on_top or forces.moment(on_top=False) > nominal
        options = _ways_to_lay(basis, *inside_links(basis, shape, link), is_worked, given)
        self.least_area = 0.0 if given else self.moment / (basis.materials.steel * shape.depth)
        self._passing: dict[BarRows, bool] = {}
        large_enough = (index for index, rows in enumerate(options) if rows.area >= self.least_area)
        first = next((index for index in large_enough if self._try(options[index])), None)
        if first is None:
            fallback = (rows for rows in options if rows.area >= _FALLBACK_STEEL * self.least_area)
            self.cheapest, self._from_cheapest = next(fallback, options[-1]), []
        else:
            self.cheapest, self._from_cheapest = options[first], options[first:]
            self._passing[self.cheapest] = True

    def near_the_cheapest(self) -> Iterable[BarRows]:
        """The cheapest bars that pass, and those that cost a little more, whether or not they pass."""
        dearest = _DEARER_FOR_ROOM * _price(self.cheapest)
        return takewhile(lambda rows: _price(rows) <= dearest, self._from_cheapest)

    def passes(self, rows: BarRows) -> bool:
        """Whether some bars pass and are anchored."""
        if rows not in self._passing:
            self._passing[rows] = self._try(rows)
        return self._passing[rows]

    def _try(self, rows: BarRows) -> bool:
        if rows.area < self.least_area:
            return False
        basis, shape, forces, link, on_top = self.basis, self.shape, self.forces, self.link, self.on_top
        if not self.is_given and basis.code.flexure(beam_section(shape, rows, link, on_top)).value < self.moment:
            return False
        if not all_pass(face_checks(basis, shape, forces, rows, link, on_top)):
            return False
        most_links = Links(max(link_leg_counts(shape)) * bar_area(link), _closest_links(basis))
        ends = loaded_ends(forces, on_top)
        return all_pass(end_check(basis, shape, forces, end, rows, link, most_links) for end in ends)


def _with_room(
    basis: DesignBasis,
    shape: BeamShape,
    bars: BeamBars,
    tops: FaceOptions,
    bottoms: FaceOptions,
    obstacles: Obstacles,
) -> tuple[BeamBars, BeamBars] | None:
    """The cheapest main bars in these links that pass between the obstacles, as set out and as closed up; or None."""
    for top in islice(_tops_with_room(basis, shape, tops, bars.link_legs, obstacles), _MOST_TOPS_TRIED):
        for bottom in bottoms.near_the_cheapest():
            trial = replace(bars, top=top, bottom=bottom)
            close = among_obstacles(basis, shape, trial, obstacles)
            if close and bottoms.passes(bottom) and bottoms.passes(close.bottom) and tops.passes(close.top):
                return trial, close
    return None


def _tops_with_room(
    basis: DesignBasis, shape: BeamShape, tops: FaceOptions, legs: int, obstacles: Obstacles
) -> Iterator[BarRows]:
    for top in tops.near_the_cheapest():
        face = FaceInLinks(top, True, tops.link, legs, has_hooks=False)
        has_room = places_for(basis, shape, face, obstacles.top) is not None
        if has_room and tops.passes(top) and tops.passes(closed_up(basis, shape, face, obstacles.top)):
            yield top


@run_cache(1024)
def _ways_to_lay(
    basis: DesignBasis, room: float, height: float, is_worked: bool, given: FixedBars | None
) -> list[BarRows]:
    """The bars that one face may have inside links of this width and height (mm), cheapest first."""
    code = basis.code
    longest_leg = round_down(height - 2 * ROW_PITCH - code.catalogue.beam[-1], 25.0)
    options: list[BarRows] = []
    for diameter in (given.diameter,) if given else code.catalogue.beam:
        wanted_leg = round_up(_LEG * diameter, 25.0) if is_worked else 0.0
        leg = max(min(wanted_leg, longest_leg), round_up(code.least_leg(diameter), 5.0))
        if leg + diameter / 2 > height:
            leg = 0.0
        closest = diameter + max(code.min_gap(diameter).value, _POKER_GAP)
        in_a_row = range(2, max(2, int((room - diameter) / closest) + 1) + 1)
        counts: list[tuple[int, ...]] = [(outer,) for outer in in_a_row]
        if height - leg >= ROW_PITCH + diameter:
            counts += [(outer, inner) for outer in in_a_row for inner in range(2, outer + 1)]
        if given and given.count:
            counts = [count for count in counts if sum(count) == given.count] or [(given.count,)]
        options += [BarRows(diameter, count, leg) for count in counts]
    return sorted(options, key=lambda rows: (_price(rows), -rows.counts[0]))


def _price(rows: BarRows) -> float:
    return rows.area * fixing_factor(rows.diameter) * (1 + _COST_OF_A_ROW * len(rows.counts))


def with_side_bars(basis: DesignBasis, shape: BeamShape, bars: BeamBars) -> BeamBars:
    """The bars with whatever side-face reinforcement the code asks for, in area and in spacing."""
    needed = basis.code.side_steel(shape.width, shape.depth).value
    if not needed:
        return bars
    bars = replace(bars, side_count=math.ceil(needed / 2 / bar_area(bars.side_diameter)))
    while side_bar_levels(shape, bars)[1] > basis.code.side_spacing(shape.width).value:
        bars = replace(bars, side_count=bars.side_count + 1)
    return bars


def beam_depths(
    design: SystemDesign, fixed: FixedBeam, span: float, shallowest: float, deepest: float
) -> Sequence[float]:
    """The depths that a beam of this span may have, mm: neither too slender, nor a deep beam. There is at least one."""
    if fixed.depth:
        return [fixed.depth]
    module = design.basis.options.module
    first = round_up(max(span / MAX_SPAN_TO_DEPTH, shallowest, _SHALLOWEST), module)
    depths = size_range(first, max(first, deepest), module)
    return [depth for depth in depths if design.basis.code.min_beam_span(depth).value <= span] or depths[:1]
