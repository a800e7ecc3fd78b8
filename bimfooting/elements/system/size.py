"""Sizes a footing system. Sizes change weights and weights change sizes, so choices are repeated until they stand."""

from collections.abc import Iterator

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.pedestal.size import with_cages
from bimfooting.elements.registry import ELEMENTS
from bimfooting.elements.spread.pad_search.search import PreliminaryPad
from bimfooting.elements.spread.profiles import has_top_bars
from bimfooting.elements.spread.size_slab import likely_slab_cost, may_cost_under, pad_shape
from bimfooting.elements.strap.size import with_straps
from bimfooting.elements.system.first_guess import first_guess
from bimfooting.elements.system.like_pads import likeliest_pad, lone_pad
from bimfooting.elements.system.turning import with_main_bars_lowest
from bimfooting.elements.system.verify import verify
from bimfooting.model.fixed import FixedBeam, FixedSizes
from bimfooting.model.frozen import replace
from bimfooting.sizing.request import FootingRequest, SizingFailure, SizingRequest

_MOST_ROUNDS = 8
_FREE_ROUNDS = 2  # after these nothing may shrink, which ends any to and fro


def final_design(basis: DesignBasis, request: SizingRequest, preliminary: SystemDesign) -> SystemDesign | SizingFailure:
    """A system's final sizes and bars, from its preliminary design; or why one of its footings has no plan.

    A shape gives way to a flat slab where it cannot be made to pass, unless it is a beam or steps that are given.
    """
    if isinstance(preliminary, PreliminaryPad) and (pad := lone_pad(basis, request)):
        return pad
    preliminary, request = with_main_bars_lowest(preliminary, request)
    design = iterate_sizes(preliminary, request)
    first = request.footings[0]
    if isinstance(design, SystemDesign) and _may_be_flat_instead(design, first.fixed) and not verify(design).passes:
        flat = replace(request, footings=(replace(first, fixed=replace(first.fixed, shape="flat")),))
        instead = iterate_sizes(first_guess(basis, flat), flat)
        if design.footings[0].beam or (isinstance(instead, SystemDesign) and verify(instead).passes):
            return instead
    return design


def _may_be_flat_instead(design: SystemDesign, fixed: FixedSizes) -> bool:
    if design.footings[0].beam:
        return not fixed.shape
    return pad_shape(design, 0, fixed) in ("stepped", "sloped") and not (fixed.steps or fixed.thickness)


def why_flat(design: SystemDesign, index: int, fixed: FixedSizes) -> str | None:
    """A sentence on why a pad is flat, where steps or a slope were asked for; None if there is nothing to say."""
    footing, shape = design.footings[index], pad_shape(design, index, fixed)
    if footing.steps or footing.element != "spread" or shape not in ("stepped", "sloped"):
        return None
    if has_top_bars(footing):
        return f"It is flat, since it needs top bars, and a {shape} pad has no level top for them to lie in."
    return f"It is flat, since no {shape} pad of its plan passes." if fixed.shape else None


def preliminary_design(
    basis: DesignBasis, request: SizingRequest, earlier: list[Footing | None]
) -> SystemDesign | SizingFailure:
    """A system's plans alone, at likely thicknesses, which is enough to see what clashes; or why there are none.

    It starts from, and updates, the `earlier` plan of each footing.
    """
    if pad := likeliest_pad(basis, request):
        return pad
    guessed = first_guess(basis, request)
    starts = (
        ELEMENTS[guess.element].restarted(guess, old) if old else guess
        for guess, old in zip(guessed.footings, earlier, strict=True)
    )
    design = replace(guessed, footings=tuple(starts))
    # Straps pass load from one plan to the next, but a second pass over a mat would take too long.
    passes = 2 if request.straps and all(footing.is_rigid for footing in design.footings) else 1
    for _ in range(passes):
        for index in _sizing_order(design, request):
            planned = plan_for(design, index, request.footings[index])
            if isinstance(planned, SizingFailure):
                return planned
            design = design.with_footing(index, planned)
            earlier[index] = planned
    return design


def plan_for(design: SystemDesign, index: int, request: FootingRequest) -> Footing | SizingFailure:
    """One footing of a design with the least plan that meets a request, or why there is none."""
    return ELEMENTS[request.element].with_plan(design, index, request, may_shrink=True, is_preliminary=True)


def has_room(basis: DesignBasis, footing: FootingRequest) -> bool:
    """Whether a lone footing can be given a plan, at a likely thickness."""
    return not isinstance(plan_for(first_guess(basis, SizingRequest((footing,))), 0, footing), SizingFailure)


def iterate_sizes(design: SystemDesign, request: SizingRequest) -> SystemDesign | SizingFailure:
    """Chooses plans, then sections, then straps, and again until the sizes stand. What is kept is left alone."""
    for number in range(_MOST_ROUNDS):
        last_round = design if number > 0 else None
        may_shrink = number < _FREE_ROUNDS
        planned = _with_plans(design, request, may_shrink)
        if isinstance(planned, SizingFailure):
            return planned
        if last_round and _same_sizes(last_round, planned) and verify(planned).passes:
            return planned
        design = _with_sections(planned, request, may_shrink, last_round)
        design = _with_straps(design, request, may_shrink)
        for index in _sizing_order(design, request):  # beams and other footings may have moved the founding level
            footing = design.footings[index]
            if design.straps or footing.beam:
                design = design.with_footing(index, with_cages(design, footing, request.footings[index].fixed))
        # Straps that may shrink are stiffened for their lighter selves, and may then fall just short.
        may_fall_short = may_shrink and bool(design.straps)
        if last_round and _same_sizes(last_round, design) and (not may_fall_short or verify(design).passes):
            break
    return design


def _with_straps(design: SystemDesign, request: SizingRequest, may_shrink: bool) -> SystemDesign:
    kept = {index: design.straps[index] for index, asked in enumerate(request.straps) if asked.is_kept}
    fixed = [asked.fixed for asked in request.straps]
    for index, strap in kept.items():
        fixed[index] = FixedBeam(strap.width, strap.depth)
    design = with_straps(design, fixed, may_shrink)
    for index, strap in kept.items():
        design = design.with_strap(index, strap)
    return design


def _sizing_order(design: SystemDesign, request: SizingRequest) -> list[int]:
    """The footings with most straps first, since their partners' loads depend on them; mats last, to keep clear."""
    free = [index for index, own in enumerate(request.footings) if not own.is_kept]
    most_straps_first = sorted(free, key=lambda index: -len(design.holding(index)))
    spread = [index for index in most_straps_first if design.footings[index].is_rigid]
    return spread + [index for index in most_straps_first if index not in spread]


def _with_plans(design: SystemDesign, request: SizingRequest, may_shrink: bool) -> SystemDesign | SizingFailure:
    for index in _sizing_order(design, request):
        own = request.footings[index]
        planned = ELEMENTS[own.element].with_plan(design, index, own, may_shrink, is_preliminary=False)
        if isinstance(planned, SizingFailure):
            return planned
        design = design.with_footing(index, planned)
    return design


def _with_sections(
    design: SystemDesign, request: SizingRequest, may_shrink: bool, last_round: SystemDesign | None
) -> SystemDesign:
    for index in _sizing_order(design, request):
        own = request.footings[index]
        element = ELEMENTS[own.element]
        if last_round is None or not element.keeps_its_section(last_round, design, index):
            design = design.with_footing(index, element.with_section(design, index, own, may_shrink))
    return design


def _same_sizes(first: SystemDesign, second: SystemDesign) -> bool:
    """Whether two designs' concrete agrees to 0.01 mm, and their footings' volumes to 0.01 litres."""

    def sizes(design: SystemDesign) -> Iterator[float]:
        for footing in design.footings:
            yield from (*footing.frame.origin, *footing.size, footing.thickness, footing.height, footing.volume / 1e6)
        for strap in design.straps:
            yield from (strap.width, strap.depth)

    return all(abs(a - b) < 0.01 for a, b in zip(sizes(first), sizes(second), strict=True))


def likely_cost(preliminary: SystemDesign) -> float:
    """The cost of a lone spread footing that has only its preliminary sizes, with likely bars and no starters."""
    return likely_slab_cost(preliminary)


def is_likely_to_cost_under(preliminary: SystemDesign, limit: float) -> bool:
    """Whether `likely_cost` is under a limit. Most that are not are ruled out before any bars are chosen."""
    return may_cost_under(preliminary, limit) and likely_slab_cost(preliminary) < limit
