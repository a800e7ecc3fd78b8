"""The cheapest thickness and profile of a footing, with the bars that go with it."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.rigid_footing import Slab, load_slab
from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.system import STRAP_CLEARANCE, SystemDesign
from bimfooting.checks.beam import UPSTAND
from bimfooting.checks.punching_areas import punching_checks
from bimfooting.checks.rigidity import footing_rigidity, without_overload
from bimfooting.checks.slab import slab_checks
from bimfooting.checks.slab_forces import slab_forces, torsion_check
from bimfooting.checks.slab_sections import bending_section, shear_resistance, steel_of
from bimfooting.elements.pedestal.size import cheapest_cages, with_cages
from bimfooting.elements.pedestal.verify import checks_at_pedestal
from bimfooting.elements.spread.profiles import LEAST_EDGE, has_top_bars, least_thickness, profile_is_given, shaped_pads
from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, all_pass, worst
from bimfooting.model.fixed import FixedBeam, FixedSizes, Shape, bars_named
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import AXES, LAYERS, Layer, Mesh
from bimfooting.model.units import round_up
from bimfooting.sizing.beam import DEEPEST_BEAM, beam_depths
from bimfooting.sizing.costs import footing_cost, slab_cost
from bimfooting.sizing.search import least_near, size_range
from bimfooting.sizing.slab_bars import HEAVY_RATIO, choose_mesh, mesh_for_punching
from bimfooting.sizing.slab_links import choose_linked_mesh

# The limits and the preferences of the search, all our own.
_THICKEST = 2500.0
_THINNEST_AT_A_LIMIT = 150.0  # however little `max_thickness` leaves
_BEAM_UPSTAND = 150.0  # that a slab leaves for its central beam
_LEAN_COST = 1.15  # times its cost without bars: a footing that costs more may yet gain by more depth
_COSTLIER_TRIED = 2  # thicknesses past the cheapest so far
_MOST_ADDED_FOR_SHAPE = 200.0  # to the height of a flat pad that passes, so that it can be stepped or sloped
_PAST_THE_LEAST = 1.25  # times the least thickness that may pass: where the cheapest usually is
_WITH_BARS = 1.2  # the least by which bars multiply the cost of a combined footing
_USUAL_LEAST = 0.7  # of a thickness that was guessed or chosen: where the least that may pass usually is
_BESIDE_STRAPS = 0.9  # of the limit on rigidity: a footing in a strap system leaves the rest for its straps
_MOST_FOR_BENDING = 3  # times the heaviest steel that is tried for shear
_PROFILES_TRIED = 2  # of each height
_STALL_LIMIT = 10  # thicknesses that may fail without coming any nearer
_HEADWAY = 0.97  # of the utilisation: what counts as nearer

_PROFILED: tuple[Shape, ...] = "stepped", "sloped"


class _Trial(NamedTuple):
    footing: Footing
    slab_passes: bool  # so that any failure is at a pedestal
    failure: Check | None

    @property
    def overload(self) -> float:
        """The utilisation of its failure; 0 if it passes."""
        return self.failure.utilisation if self.failure else 0.0


def choose_slab(design: SystemDesign, index: int, fixed: FixedSizes, thinnest: float = 0.0) -> Footing:
    """A footing with the cheapest profile and bars, at least this thick (mm). If nothing passes, what comes nearest.

    A pad that needs top bars is flat, so that they lie at its top, unless its profile is given.
    """
    footing = _SlabSearch(design, index, fixed, thinnest).run()
    if footing.steps and has_top_bars(footing) and not profile_is_given(fixed):
        return _SlabSearch(design, index, replace(fixed, shape="flat"), thinnest).run()
    if design.straps and not fixed.thickness:
        return _under_its_straps(design.with_footing(index, footing), index, fixed, thinnest)
    return footing


def _under_its_straps(design: SystemDesign, index: int, fixed: FixedSizes, thinnest: float) -> Footing:
    """A footing as it is; or a thinner one that passes, where a short strap over it would otherwise be a deep beam."""
    footing = design.footings[index]
    spans = [strap_line(design, s).span for s in design.straps if any(end.footing == index for end in s.ends)]
    deepest = beam_depths(design, FixedBeam(), min(spans), 0.0, DEEPEST_BEAM)[-1]
    thickest = deepest + STRAP_CLEARANCE - UPSTAND
    if not thinnest <= thickest < footing.thickness:
        return footing
    search = _SlabSearch(design, index, fixed, thinnest)
    search.heights = [height for height in search.heights if height <= thickest]
    if not search.heights:
        return footing
    thinner = search.run()
    slab = load_slab(design.with_footing(index, thinner), index)
    at_pedestals = [check for each in thinner.pedestals for check in checks_at_pedestal(slab.design, thinner, each)]
    return thinner if all_pass([*slab_checks(slab, thinner.mesh), *_rigidity_checks(slab), *at_pedestals]) else footing


class _SlabSearch:
    """Tries each height in turn, from the least that may pass, until a greater one cannot pay."""

    def __init__(self, design: SystemDesign, index: int, fixed: FixedSizes, thinnest: float) -> None:
        self.design, self.index, self.fixed, self.thinnest = design, index, fixed, thinnest
        self.current = design.footings[index]
        self.flat = replace(self.current, steps=(), is_sloped=False)
        self.shape = pad_shape(design, index, fixed)
        self.profile_is_free = self.shape in _PROFILED and not fixed.steps
        self.heights = height_options(design, self.current, fixed, self.shape, thinnest)
        self._candidates_by_height: dict[float, list[Slab]] = {}

    def run(self) -> Footing:
        """The cheapest footing, with what set its thickness."""
        start = _least_height(self.heights, self._plainest, self.current)
        set_by = self._what_sets(start)
        best: Footing | None = None
        failures: list[_Trial] = []
        similar = self.current.mesh
        for height in self.heights[self.heights.index(start or self.heights[-1]) :]:
            may_link = height == self.heights[-1] and best is None
            trials = [_reinforced(slab, self.fixed, may_link, similar) for slab in self._candidates(height)]
            similar = trials[0].footing.mesh if trials[0].slab_passes else Mesh()
            cheapest = min((trial.footing for trial in trials if not trial.failure), key=self._cost, default=None)
            # A pad that is too thin as yet for the shape asked for gives way to the first one that has it.
            if cheapest and (best is None or (cheapest.steps and not best.steps)):
                best = replace(cheapest, thickness_set_by=set_by)
            elif cheapest and best and self._cost(cheapest) < self._cost(best):
                best = replace(cheapest, thickness_set_by="cost")
            elif best:
                if not self._may_be_beaten_above(best, height):
                    break
            else:
                failures.append(min(trials, key=lambda trial: trial.overload))
                if trials[0].failure:
                    set_by = trials[0].failure.id
                if _has_stalled(failures):
                    break
        best = best or self._nearest(failures, set_by)
        is_given = len(self.heights) == 1 and self.fixed.thickness
        return replace(best, thickness_set_by="the project file") if is_given else best

    def _what_sets(self, least_height: float | None) -> str:
        if least_height == self.thinnest:
            return self.current.thickness_set_by
        return "the least thickness" if least_height == self.heights[0] else "shear"

    def _loaded(self, footing: Footing) -> Slab:
        return load_slab(self.design.with_footing(self.index, footing), self.index)

    def _plainest(self, height: float) -> Slab:
        """The footing of one height with no steps but those that are given. No other profile is stronger."""
        if self.profile_is_free:
            return self._loaded(replace(self.flat, thickness=height))
        return self._candidates(height)[0]

    def _candidates(self, height: float) -> list[Slab]:
        """The profiles of one height that are worth reinforcing; at least one."""
        if height not in self._candidates_by_height:
            self._candidates_by_height[height] = self._profiles(height)
        return self._candidates_by_height[height]

    def _profiles(self, height: float) -> list[Slab]:
        fixed, flat = self.fixed, self.flat
        if fixed.steps:
            return [self._loaded(replace(flat, thickness=height, steps=fixed.steps, is_sloped=self.shape == "sloped"))]
        shaped = shaped_pads(self.design.basis, flat, self.shape, height, fixed) if self.profile_is_free else []
        if not shaped:
            return [self._loaded(replace(flat, thickness=fixed.thickness or height))]
        likely = [slab for slab in map(self._loaded, shaped) if _may_pass(slab)]
        return likely[:_PROFILES_TRIED] or [self._loaded(shaped[-1])]

    def _may_be_beaten_above(self, best: Footing, height: float) -> bool:
        """Whether to go on past a height that did not beat the best footing."""
        if best.steps:
            return False
        if self.profile_is_free:
            return height <= best.height + _MOST_ADDED_FOR_SHAPE
        is_near = height < best.height + _COSTLIER_TRIED * self.design.basis.options.module - 1
        without_bars = replace(best, thickness=height, mesh=Mesh())
        return is_near and _LEAN_COST * self._cost(without_bars) < self._cost(best)

    def _nearest(self, failures: list[_Trial], set_by: str) -> Footing:
        """The first failure whose slab passes, or else the least overloaded, with starters for the checks to see."""
        sound_slabs = [trial for trial in failures if trial.slab_passes]
        nearest = sound_slabs[0] if sound_slabs else min(failures, key=lambda trial: trial.overload)
        footing = replace(nearest.footing, thickness_set_by=set_by)
        return with_cages(self.design.with_footing(self.index, footing), footing, self.fixed)

    def _cost(self, footing: Footing) -> float:
        """Its cost with its starters, since a thin footing can anchor only lightly stressed ones."""
        return round(footing_cost(self.design.with_footing(self.index, footing), footing), 4)


def likely_slab_cost(preliminary: SystemDesign) -> float:
    """The cost of a lone flat footing that is a little thicker than the least that may pass, with no starters."""
    footing = preliminary.footings[0]

    def loaded(thickness: float) -> Slab:
        return load_slab(preliminary.with_footing(0, replace(footing, thickness=thickness)), 0)

    heights = height_options(preliminary, footing, FixedSizes(), "flat", 0.0)
    least_height = _least_height(heights, loaded, footing) or heights[-1]
    slab = loaded(round_up(_PAST_THE_LEAST * least_height, preliminary.basis.options.module))
    return slab_cost(slab.design, replace(slab.footing, mesh=choose_mesh(slab, ())))


def may_cost_under(preliminary: SystemDesign, limit: float) -> bool:
    """Whether a lone flat footing may pass at the greatest thickness that a cost would likely pay for."""
    footing = preliminary.footings[0]

    def with_thickness(thickness: float) -> SystemDesign:
        return preliminary.with_footing(0, replace(footing, thickness=thickness))

    def is_affordable(least_height: float) -> bool:
        bare = with_thickness(_PAST_THE_LEAST * least_height)
        return _WITH_BARS * slab_cost(bare, bare.footings[0]) < limit

    heights = list(takewhile(is_affordable, height_options(preliminary, footing, FixedSizes(), "flat", 0.0)))
    return bool(heights) and _may_pass(load_slab(with_thickness(heights[-1]), 0))


def pad_shape(design: SystemDesign, index: int, fixed: FixedSizes) -> Shape:
    """The profile that a footing is to have. Those with straps, or under several pedestals, are flat."""
    if len(design.footings[index].pedestals) > 1 or design.straps:
        return "flat"
    is_given = fixed.thickness and not fixed.steps
    return fixed.shape or ("flat" if is_given else design.basis.options.pad_shape)


def height_options(
    design: SystemDesign, footing: Footing, fixed: FixedSizes, shape: Shape, thinnest: float
) -> Sequence[float]:
    """The overall heights that a pad whose profile is free may have; otherwise the bottom slab's thicknesses, mm."""
    options = design.basis.options
    profile_is_free = shape in _PROFILED and not fixed.steps
    if fixed.thickness and not profile_is_free:
        return [fixed.thickness]
    usual = LEAST_EDGE if footing.beam or fixed.steps else options.min_thickness
    first = round_up(max(usual, thinnest, least_thickness(design.basis), fixed.thickness or 0), options.module)
    greatest = (options.max_thickness or _THICKEST) - sum(step.thickness for step in fixed.steps)
    if footing.beam:
        greatest = min(greatest, fixed.beam.depth or greatest) - _BEAM_UPSTAND
    heights = size_range(first, greatest, options.module)
    # A limit that is given is itself an option, even if it is no whole number of modules.
    if not heights or (options.max_thickness and heights[-1] <= greatest - 1e-6):
        return [*heights, max(greatest, _THINNEST_AT_A_LIMIT)]
    return heights


def _least_height(heights: Sequence[float], slab_of: Callable[[float], Slab], similar: Footing) -> float | None:
    """The least of some heights that may pass, if any may."""
    guess = bisect_left(heights, _USUAL_LEAST * similar.height)
    return least_near(heights, lambda height: _may_pass(slab_of(height)), guess)


def _may_pass(slab: Slab) -> bool:
    """Whether a slab passes with a heavy area of the thinnest bars. If not, nothing thinner need be tried."""
    mesh = _heavy_thin_bars(slab)
    if not all_pass(punching_checks(slab, mesh)):
        return False
    torsion = torsion_check(slab)
    if torsion and not torsion.passes:
        return False
    rigidity_limit = _BESIDE_STRAPS if slab.design.straps else 1.0
    if any(check.utilisation > rigidity_limit for check in _rigidity_checks(slab)):
        return False
    forces = slab_forces(slab, mesh)
    steel = {name: steel_of(slab, mesh, name) for name in LAYERS}
    if any(shear_resistance(slab, mesh, demand, steel[demand.layer]).value < demand.value for demand in forces.shears):
        return False
    for demand in forces.moments:
        section = bending_section(slab, mesh, demand, _MOST_FOR_BENDING * steel[demand.layer])
        if slab.code.flexure(section).value < demand.value:
            return False
    return True


def _heavy_thin_bars(slab: Slab) -> Mesh:
    """Four layers with the most steel and the greatest depths that any could have. Only their areas mean anything."""
    footing, diameter = slab.footing, slab.code.catalogue.slab[0]
    ratio = HEAVY_RATIO / 2 if footing.steps else HEAVY_RATIO  # a thin edge can anchor only thin bars
    layers = []
    for name in LAYERS:
        count = round(ratio * footing.size[1 - AXES[name]] * footing.thickness / bar_area(diameter))
        layers.append(Layer(name, diameter, 1.0, ((0.0,) * count,)))
    return Mesh(tuple(layers))


def _reinforced(slab: Slab, fixed: FixedSizes, may_link: bool, similar: Mesh) -> _Trial:
    """A slab with its bars, and if those pass, with its starters."""
    mesh, checks = _bars_for(slab, fixed, similar)
    links_are_given = bars_named("links", fixed.bars) is not None
    needs_links = may_link and not all_pass(checks) and not _is_fully_fixed(fixed)
    can_link = not (slab.footing.steps or slab.footing.beam or slab.footing.end_width or slab.footing.corners)
    if can_link and (links_are_given or needs_links):
        linked = choose_linked_mesh(slab, fixed.bars)
        linked_checks = slab_checks(slab, linked)
        if links_are_given or worst(linked_checks).utilisation < worst(checks).utilisation:
            mesh, checks = linked, linked_checks
    footing = replace(slab.footing, mesh=mesh)
    checks = checks + _rigidity_checks(slab)
    if not all_pass(checks):
        return _Trial(footing, False, worst(checks))
    design = slab.design.with_footing(slab.index, footing)
    footing, cages_pass = cheapest_cages(design, footing, fixed)
    if cages_pass:
        return _Trial(footing, True, None)
    at_pedestals = (check for pedestal in footing.pedestals for check in checks_at_pedestal(design, footing, pedestal))
    return _Trial(footing, True, worst(at_pedestals))


def _bars_for(slab: Slab, fixed: FixedSizes, similar: Mesh) -> tuple[Mesh, list[Check]]:
    """A slab's bars without links, and its checks. The sizes in a `similar` footing, and one less, are tried first."""
    sizes = slab.code.catalogue.slab
    places = [] if fixed.bars else [sizes.index(layer.diameter) for layer in similar.layers]
    likely = [[sizes[at], sizes[at - 1]] if at else [sizes[at]] for at in places]
    mesh = choose_mesh(slab, fixed.bars, likely=likely)
    checks = slab_checks(slab, mesh)
    failures = [check for check in checks if not check.passes]
    if failures and all(check.id in ("punching", "punching_edge") for check in failures):
        mesh = mesh_for_punching(slab, mesh, failures, fixed.bars) or mesh
        checks = slab_checks(slab, mesh)
    return mesh, checks


def _rigidity_checks(slab: Slab) -> list[Check]:
    """The check of a slab's rigidity; none under a central beam, which is chosen to give that."""
    return [] if slab.footing.beam else [without_overload(footing_rigidity(slab.design, slab.index))]


def _is_fully_fixed(fixed: FixedSizes) -> bool:
    """Whether both bottom layers are given, so that they are checked as they are, with no links added."""
    return bool(bars_named("B1", fixed.bars) and bars_named("B2", fixed.bars))


def _has_stalled(failures: list[_Trial]) -> bool:
    """Whether the later half of the last few failures came no nearer than the earlier half."""
    if len(failures) < _STALL_LIMIT:
        return False
    recent = [trial.overload for trial in failures[-_STALL_LIMIT:]]
    return min(recent[_STALL_LIMIT // 2 :]) > _HEADWAY * min(recent[: _STALL_LIMIT // 2])
