"""The design for each sizing request: worked out once, and on several cores where that pays.

Of each family of like systems, only the heaviest is searched for. The others take its design if they pass with it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.protocol import SystemChecks
from bimfooting.elements.system.like_pads import lone_pad
from bimfooting.elements.system.sharing import like
from bimfooting.elements.system.size import final_design, preliminary_design
from bimfooting.elements.system.verify import remember_checks, remembered_checks, verify
from bimfooting.layout.like_systems import SHARE_OF_ALLOWANCE, families, least_costs_of_followers
from bimfooting.model.frozen import replace
from bimfooting.model.progress import Progress
from bimfooting.parallel import parallel_map
from bimfooting.sizing.costs import design_cost
from bimfooting.sizing.request import FootingRequest, SizingFailure, SizingRequest

Result = SystemDesign | SizingFailure

# Rough times for sizing, which decide only whether other cores are used.
_PAD_SECONDS = 0.008
_PRELIMINARY_SECONDS = 0.015  # for each pedestal of a larger system
_FINAL_SECONDS = 0.05


_FOLLOWING_SECONDS = 0.004  # for each pedestal
_ROUNDS_OF_SHARING = 3  # those that are left after these are each searched for
_WORTH_SQUARING = 0.12  # of a pad's cost: a square that adds more is clearly wasteful (our own)


@dataclass(frozen=True)
class Sized:
    """What has been found for one request: its preliminary sizes and, once it is asked for, its final design."""

    preliminary: Result
    final: Result | None = None
    least_cost: float | None = None  # of its cheapest design, if the final one is another; for a follower, as estimated
    leader: SizingRequest | None = None  # whose design it took
    stands_alone: bool = False  # it must have its own cheapest design, since a larger one clashed


Known = dict[SizingRequest, Sized]


class Following(NamedTuple):
    """A system that is to take the design of its leader."""

    leader: SystemDesign
    leaders_request: SizingRequest
    own: SystemDesign
    request: SizingRequest


class _Task(NamedTuple):
    request: SizingRequest
    known: Sized | None
    plans: tuple[Footing | None, ...]  # from which each footing's search starts
    is_final: bool

    @property
    def has_a_mat(self) -> bool:
        return any(footing.element == "mat" for footing in self.request.footings)


class _Outcome(NamedTuple):
    sized: Sized
    plans: dict[FootingRequest, Footing]  # that were chosen on the way
    checks: SystemChecks | None  # of the final design, if sizing made them


class Sizer:
    """Sizes the requests of one layout, and keeps the results in `known` for later passes and layouts."""

    def __init__(self, basis: DesignBasis, progress: Progress, known: Known) -> None:
        self._basis = basis
        self._progress = progress
        self._known = known
        self._plans: dict[FootingRequest, Footing] = {}  # the latest of each footing

    def results(self, requests: Sequence[SizingRequest], is_preliminary: bool) -> list[Result]:
        """The preliminary or the final result for each request. No two of them may have a footing in common."""
        self._search([request for request in requests if request not in self._known], is_final=False)
        if not is_preliminary:
            self._finish([request for request in requests if self._known[request].final is None])
        sized = [self._known[request] for request in requests]
        return [each.preliminary if is_preliminary else each.final or each.preliminary for each in sized]

    def size_alone(self, requests: Iterable[SizingRequest]) -> bool:
        """Has each that is larger than it need be take its own cheapest design instead. Returns whether any was."""
        larger = [each for each in requests if each in self._known and self._known[each].least_cost is not None]
        for request in larger:
            self._known[request] = Sized(self._known[request].preliminary, stands_alone=True)
        return bool(larger)

    def _finish(self, requests: list[SizingRequest]) -> None:
        """Finds the final designs of some requests that have their preliminary ones."""
        for _ in range(_ROUNDS_OF_SHARING):
            sized = {each: self._known[each] for each in requests if self._known[each].final is None}
            preliminaries = {
                request: each.preliminary
                for request, each in sized.items()
                if isinstance(each.preliminary, SystemDesign) and not each.stands_alone
            }
            alike = families(self._basis, preliminaries)
            self._search([family[0] for family in alike], is_final=True)
            self._follow(alike, preliminaries)
        self._search([each for each in requests if self._known[each].final is None], is_final=True)

    def _follow(self, alike: list[list[SizingRequest]], preliminaries: Mapping[SizingRequest, SystemDesign]) -> None:
        """Gives each family's systems the design of its first, where they pass with it."""
        tasks, least_costs = list[Following](), list[float]()
        allowance = SHARE_OF_ALLOWANCE * self._basis.options.rationalise
        for first, *others in alike:
            leader = self._known[first]
            if others and isinstance(leader.final, SystemDesign) and verify(leader.final).passes:
                cost = design_cost(leader.final)
                family = [preliminaries[request] for request in (first, *others)]
                costs = least_costs_of_followers(leader.least_cost or cost, cost, family, allowance)
                tasks += [Following(leader.final, first, preliminaries[each], each) for each in others[: len(costs)]]
                least_costs += costs
        for task, least_cost, design in zip(tasks, least_costs, followed(tasks), strict=True):
            if design:
                self._known[task.request] = Sized(task.own, design, least_cost, task.leaders_request)

    def _search(self, requests: list[SizingRequest], is_final: bool) -> None:
        requests = sorted(requests, key=_pedestal_count, reverse=True)  # so that no core is left waiting at the end
        tasks = [self._task(request, is_final) for request in requests]
        # A mat's analysis is too large to copy, and is wanted again here.
        mats = [task for task in tasks if task.has_a_mat]
        others = [task for task in tasks if not task.has_a_mat]

        def report(done: int) -> None:
            self._progress("Designing footings" if is_final else "Laying out footings", done, len(tasks))

        outcomes = parallel_map(partial(_size, self._basis), others, sum(map(_likely_seconds, others)), report)
        for task in mats:
            report(len(outcomes))
            outcomes.append(_size(self._basis, task))
        for task, outcome in zip(others + mats, outcomes, strict=True):
            self._keep(task.request, outcome)

    def _task(self, request: SizingRequest, is_final: bool) -> _Task:
        plans = tuple(self._plans.get(footing) for footing in request.footings)
        return _Task(request, self._known.get(request), plans, is_final)

    def _keep(self, request: SizingRequest, outcome: _Outcome) -> None:
        self._known[request] = outcome.sized
        self._plans |= outcome.plans
        if outcome.checks and isinstance(outcome.sized.final, SystemDesign):
            remember_checks(outcome.sized.final, outcome.checks)


def _size(basis: DesignBasis, task: _Task) -> _Outcome:
    """Depends on nothing but its arguments, and changes nothing, so any process may do it."""
    if task.known is None:
        plans = list(task.plans)
        preliminary = preliminary_design(basis, task.request, plans)
        chosen_plans = {footing: plan for footing, plan in zip(task.request.footings, plans, strict=True) if plan}
        failure = preliminary if isinstance(preliminary, SizingFailure) else None
        return _Outcome(Sized(preliminary, failure), chosen_plans, None)
    assert isinstance(task.known.preliminary, SystemDesign)
    final = final_design(basis, task.request, task.known.preliminary)
    sized = replace(task.known, final=final)
    if isinstance(final, SystemDesign) and not sized.stands_alone and (square := _squared(task.request, final)):
        sized = replace(sized, final=square, least_cost=min(design_cost(final), design_cost(square)))
    checks = remembered_checks(sized.final) if isinstance(sized.final, SystemDesign) else None
    return _Outcome(sized, {}, checks)


def _squared(request: SizingRequest, cheapest: SystemDesign) -> SystemDesign | None:
    """A square pad with the same bars both ways, unless that is clearly wasteful or the cheapest is wanted."""
    basis, footing = cheapest.basis, cheapest.footings[0]
    worth = min(_WORTH_SQUARING, basis.options.rationalise)
    if not worth or (footing.length == footing.width and footing.mesh.is_alike_both_ways):
        return None
    square = lone_pad(basis, replace(request, footings=(replace(request.footings[0], is_square=True),)))
    return square if square and design_cost(square) <= (1 + worth) * design_cost(cheapest) else None


def followed(tasks: Sequence[Following]) -> list[SystemDesign | None]:
    """Each system with the design of its leader; None where that has no room or does not pass."""
    seconds = _FOLLOWING_SECONDS * sum(_pedestal_count(task.request) for task in tasks)
    outcomes = parallel_map(_follow, tasks, seconds)
    for design, checks in filter(None, outcomes):
        remember_checks(design, checks)
    return [outcome[0] if outcome else None for outcome in outcomes]


def _follow(task: Following) -> tuple[SystemDesign, SystemChecks] | None:
    design = like(*task)
    return (design, verify(design)) if design else None


def _pedestal_count(request: SizingRequest) -> int:
    return sum(len(footing.pedestals) for footing in request.footings)


def _likely_seconds(task: _Task) -> float:
    count = _pedestal_count(task.request)
    if count == 1:
        return _PAD_SECONDS if task.is_final else _PAD_SECONDS / 4
    return count * (_FINAL_SECONDS if task.is_final else _PRELIMINARY_SECONDS)
