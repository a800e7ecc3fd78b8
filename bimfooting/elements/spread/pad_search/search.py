"""The cheapest pad: trials are ranked by their likely cost, and designed in that order until no other can do better."""

import math
from bisect import insort
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import islice, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bimfooting.analysis.design_basis import DesignBasis, typical_bearing
from bimfooting.analysis.footing import BY_THE_GROUND, Footing, Pedestal
from bimfooting.analysis.rigid_footing import Slab, load_slab
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.punching_areas import punching_checks
from bimfooting.elements.pedestal.size import cheapest_pedestal
from bimfooting.elements.protocol import SystemChecks
from bimfooting.elements.spread.pad_search.estimate import Estimates, Trials
from bimfooting.elements.spread.pad_search.ranking import NO_TRIALS, Ranking, Trial
from bimfooting.elements.spread.size_plan import PlanSearch, weighs_its_footings
from bimfooting.elements.spread.size_slab import height_options
from bimfooting.model.check import ON_THE_GROUND, Check, all_pass, worst
from bimfooting.model.fixed import FixedSizes
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import Layer, Mesh
from bimfooting.model.units import Array
from bimfooting.sizing.costs import pedestal_cost, slab_cost
from bimfooting.sizing.request import FootingRequest, SizingRequest
from bimfooting.sizing.slab_bars import choose_mesh, mesh_for_punching

# The limits and the preferences of the search, all our own.
_COST_TOLERANCE = 0.008  # of the cost: no trial is designed to save less than this
_UNEVEN_PENALTY = 0.008  # of the cost: what equal overhangs are worth
_UNLIKE_PENALTY = 0.08  # of the cost: what the same bars both ways are worth, in a pad that is to be square
_THINNEST, _THICKEST = 0.5, 1.8  # times the usual thickness for the load
_SHORTEST, _LONGEST = 0.7, 2.0  # times the side of a square of the area that is needed
_LESS_STEEL = 0.93  # of the steel: what a luckier count of bars may leave
_ALTERNATIVE_BARS = 1.06  # times the mass of the lightest size of bar: others within this are tried too
_NEIGHBOURING_LENGTHS = 6  # size steps each way, where the least plans must be found by checking them
_MOST_DESIGNED = 40
_MOST_STRENGTHENED = 4  # trials of one thickness that may be given more steel for punching
_SURELY_PUNCHED = 1.02  # a utilisation that no other plan would cure


@dataclass(frozen=True, eq=False)
class PreliminaryPad(SystemDesign):
    """The likeliest pad, with no bars: the search is to be run in full for the final design."""

    likely_cost: float = 0.0  # with the bars that it would need, but no starters

    @staticmethod
    def of(pad: SystemDesign, likely_cost: float) -> "PreliminaryPad":
        """A design of one pad, marked as preliminary."""
        parts = pad.loading, pad.footings, pad.straps, pad.surroundings, pad.highest_bottom
        return PreliminaryPad(*parts, likely_cost=likely_cost)


class _WithStarters(NamedTuple):
    pedestal: Pedestal
    cost: float  # infinite if no cage passes
    bottom_bars: float  # the thickness of the two layers that it stands on


class _Designed(NamedTuple):
    cost: float
    design: SystemDesign
    trial: Trial


class _Outcome(NamedTuple):
    """What came of designing some trials in turn."""

    cheapest: _Designed | None = None
    any_failed_on_the_ground: bool = False


def is_lone_pad(basis: DesignBasis, request: SizingRequest) -> bool:
    """Whether a request is for one flat, centred pad with nothing given, which is what `PadSearch` designs."""
    first = request.footings[0]
    if len(request.footings) > 1 or len(first.pedestals) > 1 or first.element != Footing.element:
        return False
    is_free = first.fixed in (FixedSizes(), FixedSizes("flat")) and not (any(first.movable) or first.least_thickness)
    return is_free and (first.fixed.shape or basis.options.pad_shape) == "flat"


class PadSearch:
    """The search for the cheapest plan, thickness and bars of a lone pad, all together."""

    def __init__(
        self, design: SystemDesign, request: FootingRequest, verify: Callable[[SystemDesign], SystemChecks]
    ) -> None:
        self.request, self._verify = request, verify
        self.plans = PlanSearch(design, 0, request, (0, 0))
        placement = self.plans.placement
        footing = replace(design.footings[0], frame=placement.frame.moved_to(placement.centre))
        self.design = design.with_footing(0, footing)
        self._all_heights = height_options(design, footing, request.fixed, "flat", 0.0)
        low, high = _THINNEST * footing.thickness, _THICKEST * footing.thickness
        heights = tuple(height for height in self._all_heights if low <= height <= high) or (self._all_heights[-1],)
        self._estimates = Estimates(self.design, heights)
        self._pedestals: dict[float, _WithStarters] = {}  # by the pad's thickness
        self._strengthened: Counter[float] = Counter()  # trials of each thickness that needed steel for punching
        self._thickest_punched = 0.0

    def likeliest(self) -> PreliminaryPad | None:
        """The pad that is likely to be cheapest, with no bars; None if no plan passes on the ground."""
        trials = self._in_full_contact() or self._by_checking()
        return PreliminaryPad.of(self._sized(trials[0]), trials[0].cost) if trials else None

    def cheapest(self) -> SystemDesign | None:
        """The cheapest pad that passes, if any does."""
        outcome = self._cheapest_of(self._in_full_contact() or self._by_checking())
        found = [outcome.cheapest]
        if outcome.any_failed_on_the_ground:
            found.append(self._cheapest_of(self._by_checking()).cheapest)
        best = min(filter(None, found), key=lambda each: each.cost, default=None)
        return best.design if best else None

    def _in_full_contact(self) -> Ranking:
        """Trials whose widths come from a formula; none unless only an allowable pressure limits the plan."""
        basis, estimates = self.design.basis, self._estimates
        soil = self.design.soil_at(self.design.footings[0])
        if soil.strength or soil.settles or not weighs_its_footings(basis):
            return NO_TRIALS
        lengths, widths = np.array(self.plans.lengths), np.array(self.plans.widths)
        side = math.sqrt(max(self.plans.placement.least_load / typical_bearing(soil), lengths[0] * widths[0]))
        lengths = lengths[(lengths >= _SHORTEST * side) & (lengths <= _LONGEST * side)]
        least = np.maximum(estimates.least_widths(lengths), lengths / self.request.max_aspect)
        width_index = np.searchsorted(widths, least - 1e-6)
        level, row = np.nonzero(width_index < len(widths))
        ranked = self._ranked(Trials(lengths[row], widths[width_index[level, row]], level), is_pruned=True)
        if ranked and estimates.loses_contact(*ranked[0].size):
            return NO_TRIALS
        return ranked

    def _by_checking(self) -> Ranking:
        """Trials on the least plans that pass on the ground at the likeliest thickness, and on those a step wider."""
        search = self.plans
        likeliest = self._on_plans(search.least_plans(0))
        if likeliest and likeliest[0].thickness != self.design.footings[0].thickness:
            search = PlanSearch(self._sized(likeliest[0]), 0, self.request, (0, 0))
        return self._on_plans(search.least_plans(_NEIGHBOURING_LENGTHS))

    def _on_plans(self, plans: list[Point]) -> Ranking:
        """Trials of every thickness on some plans, and on each of them a step wider."""
        if not plans:
            return NO_TRIALS
        widenings = 0, self.design.basis.options.size_step
        levels = range(len(self._estimates.heights))
        sizes = [(length, width + more, level) for (length, width), more, level in product(plans, widenings, levels)]
        return self._ranked(Trials(*map(np.array, zip(*sizes, strict=True))), is_pruned=False)

    def _ranked(self, trials: Trials, is_pruned: bool) -> Ranking:
        """The trials that have room, by their likely cost; if pruned, only those that may be cheapest."""
        estimates = self._estimates
        trials = trials.only(self.plans.allows(trials.length, trials.width))
        costs = estimates.without_steel(trials)
        if not len(costs):
            return NO_TRIALS
        if is_pruned:
            kept = self._worth_pricing(trials, costs)
            trials, costs = trials.only(kept), costs[kept]
        masses = estimates.steel(trials)
        costs = costs + self._cost_of_lightest(masses)
        costs *= self._shape_penalty(trials.length - trials.width)
        return Ranking(np.array([costs, trials.length, trials.width, estimates.heights[trials.level]]), masses)

    def _cost_of_lightest(self, masses: Array) -> Array:
        """The cost of each trial's steel, from masses [axis, diameter, trial], with the lightest bars each way."""
        if self.request.is_square:  # it is to have the same bars both ways
            masses = np.stack([masses.max(axis=0)] * 2)
        cost: Array = self.design.basis.rates.steel * masses.min(axis=1).sum(axis=0)
        return cost

    def _worth_pricing(self, trials: Trials, without_steel: Array) -> NDArray[np.bool_]:
        """Whether each trial may beat the one of its thickness with the evenest overhangs, which needs least steel.

        The trials come in the order of their thicknesses.
        """
        x, y = self.plans.pedestals_size
        order = np.lexsort((np.abs(trials.length - trials.width - (x - y)), trials.level))
        counts = np.bincount(trials.level)
        counts = counts[counts > 0]
        evenest = order[counts.cumsum() - counts]
        steel = self._cost_of_lightest(self._estimates.steel(trials.only(evenest)))
        kept: NDArray[np.bool_] = without_steel <= (without_steel[evenest] + (1 - _LESS_STEEL) * steel).repeat(counts)
        return kept

    def _shape_penalty(self, longer_by: Array | float) -> Array:
        """The factor on the cost of pads that are this much longer than they are wide, mm."""
        x, y = self.plans.pedestals_size
        is_uneven = np.abs(longer_by - x + y) > self.design.basis.options.size_step / 2 + 0.1
        return np.where(is_uneven, 1 + _UNEVEN_PENALTY, 1.0)

    def _cheapest_of(self, trials: Ranking) -> _Outcome:
        """Designs trials in order. A design is verified only once no trial that is left could be cheaper."""
        in_order = islice(filter(self._is_open, self._with_starters(trials)), _MOST_DESIGNED)
        upcoming = next(in_order, None)
        waiting: list[_Designed] = []  # to be verified, the cheapest first
        seen: set[tuple[float, float, float]] = set()
        any_failed_on_the_ground = False
        while waiting or upcoming:
            if waiting and (upcoming is None or waiting[0].cost <= upcoming.cost * (1 + _COST_TOLERANCE)):
                cheapest = waiting.pop(0)
                results = self._verify(cheapest.design)
                if results.passes:
                    return _Outcome(cheapest, any_failed_on_the_ground)
                failures = [check for check in results.footings[0].own if not check.passes]
                any_failed_on_the_ground |= any(check.id in ON_THE_GROUND for check in failures)
                trial, is_upcoming = self._lengthened(cheapest.trial, failures), False
            else:
                trial, is_upcoming = upcoming, True
            if trial and trial.size not in seen and len(seen) < 2 * _MOST_DESIGNED:
                seen.add(trial.size)
                slab = load_slab(self._sized(trial), 0)
                mesh = choose_mesh(slab, (), likely=self._diameters(trial))
                punching = punching_checks(slab, mesh)
                if sound := self._against_punching(slab, mesh, punching):
                    insort(waiting, self._designed(trial, slab, sound), key=lambda each: round(each.cost, 4))
            if is_upcoming:  # only now, since designing it may have ruled out its thickness
                upcoming = next(in_order, None)
        return _Outcome(None, any_failed_on_the_ground)

    def _is_open(self, trial: Trial) -> bool:
        """Whether punching has not yet ruled out a trial's thickness."""
        return trial.thickness > self._thickest_punched and self._strengthened[trial.thickness] < _MOST_STRENGTHENED

    def _against_punching(self, slab: Slab, mesh: Mesh, punching: list[Check]) -> Mesh | None:
        """The bars, made heavier if these checks fail; None if that is no cure. It notes what a thickness needed."""
        if all_pass(punching):
            return mesh
        thickness = slab.footing.thickness
        if slab.code.punching.grows_with_steel:
            self._strengthened[thickness] += 1
        heavier = mesh_for_punching(slab, mesh, punching, ())
        if heavier is None and worst(punching).utilisation > _SURELY_PUNCHED:
            self._thickest_punched = max(self._thickest_punched, thickness)
        return heavier

    def _lengthened(self, trial: Trial, failures: list[Check]) -> Trial | None:
        """A pad that fails only in anchorage, a step longer for those bars, which can cost less than more depth."""
        if {check.id for check in failures} != {"anchorage"}:
            return None
        step = self.design.basis.options.size_step
        short_layers = {check.where.layer for check in failures}
        length = trial.length + step if "B1" in short_layers else trial.length
        width = trial.width + step if "B2" in short_layers else trial.width
        has_room = self.plans.allows(np.array([length]), np.array([width]))[0]
        return trial._replace(length=length, width=width) if has_room else None

    def _with_starters(self, trials: Ranking) -> Iterator[Trial]:
        """The open trials in order of their cost with starters, which are chosen only as they are needed."""
        if not trials:
            return
        least_for_starters = self._pedestal(trials.thickest).cost  # a thicker pad anchors them better
        heap: list[tuple[float, int]] = []
        for number in range(len(trials)):
            trial = trials[number]
            if not self._is_open(trial):
                continue
            while heap and heap[0][0] <= trial.cost + least_for_starters:
                cost, earlier = heappop(heap)
                yield trials[earlier]._replace(cost=cost)
            cost = trial.cost + self._pedestal(trial).cost
            if math.isfinite(cost):
                heappush(heap, (round(cost, 4), number))
        yield from (trials[number]._replace(cost=cost) for cost, number in sorted(heap))

    def _pedestal(self, trial: Trial) -> _WithStarters:
        """The pedestal and starters for a trial's thickness, as they were chosen for the first such trial."""
        if trial.thickness not in self._pedestals:
            catalogue = self.design.basis.code.catalogue.slab
            along, across = (catalogue[at] for at in trial.masses.argmin(axis=1).tolist())
            design = self._sized(trial, Mesh((Layer("B1", along), Layer("B2", across))))
            footing = design.footings[0]
            pedestal, passes = cheapest_pedestal(design, footing, footing.pedestals[0])
            cost = pedestal_cost(design, footing, pedestal) if passes else math.inf
            self._pedestals[trial.thickness] = _WithStarters(pedestal, cost, footing.mesh.bottom_thickness)
        return self._pedestals[trial.thickness]

    def _diameters(self, trial: Trial) -> list[list[float]]:
        """The sizes of bar that are worth trying in each bottom layer, the lightest first."""
        sizes = self.design.basis.code.catalogue.slab
        by_layer = []
        for masses in trial.masses.tolist():
            heaviest = _ALTERNATIVE_BARS * min(masses)
            by_layer.append([size for mass, size in sorted(zip(masses, sizes, strict=True)) if mass <= heaviest])
        return by_layer

    def _sized(self, trial: Trial, mesh: Mesh | None = None) -> SystemDesign:
        """The design with a trial's sizes, and with these bars if any."""
        own = self.design.footings[0]
        set_by = "cost" if trial.thickness > self._all_heights[0] else "the least thickness"
        footing = Footing(
            own.pedestals, own.frame, *trial.size, mesh or Mesh(), plan_set_by=BY_THE_GROUND, thickness_set_by=set_by
        )
        return self.design.with_footing(0, footing)

    def _designed(self, trial: Trial, slab: Slab, mesh: Mesh) -> _Designed:
        """A trial with its bars, its starters and its cost."""
        footing = replace(slab.footing, mesh=mesh)
        usual = self._pedestal(trial)
        pedestal = usual.pedestal
        if mesh.bottom_thickness != usual.bottom_bars:
            pedestal = cheapest_pedestal(slab.design, footing, footing.pedestals[0]).pedestal
        footing = replace(footing, pedestals=(pedestal,))
        design = slab.design.with_footing(0, footing)
        penalty = float(self._shape_penalty(footing.length - footing.width))
        if self.request.is_square and not mesh.is_alike_both_ways:
            penalty *= 1 + _UNLIKE_PENALTY
        return _Designed(slab_cost(design, footing) * penalty + pedestal_cost(design, footing, pedestal), design, trial)
