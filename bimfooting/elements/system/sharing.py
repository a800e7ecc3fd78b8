"""Gives a footing system the sizes and bars of another, or one part of it a type, where it stays as sound."""

from collections.abc import Collection

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.pedestal.size import with_cages
from bimfooting.elements.pedestal.verify import column_strengths_needed
from bimfooting.elements.spread.placing import FootingPlacement
from bimfooting.elements.spread.placing_at_boundary import with_outline
from bimfooting.elements.strap.forces import link_zones
from bimfooting.elements.strap.size import with_straps
from bimfooting.elements.system.turning import along_request, is_turned, turned_request
from bimfooting.elements.system.verify import verify
from bimfooting.model.check import all_pass
from bimfooting.model.fixed import FixedBeam, FixedSizes
from bimfooting.model.frozen import replace
from bimfooting.model.support import Wall
from bimfooting.sizing.costs import strap_cost
from bimfooting.sizing.member_types import SlabType, StrapType
from bimfooting.sizing.request import FootingRequest, SizingRequest

SHARED = "its type, which it shares with others"  # what is said to set the size of such a member
_MOST_FOR_A_STRAP = 1.25  # times its cost, that it may grow for the sake of a footing's type (our own)


def with_slab(
    design: SystemDesign, index: int, request: FootingRequest, slab: SlabType, turns: bool
) -> SystemDesign | None:
    """The design with one footing of a type, set out for its own loads and room; None if it has no room.

    If it `turns`, the type's length lies across the axis of the request. A trimmed type serves only where the boundary
    leaves that same outline.
    """
    request = turned_request(request) if turns else request
    design = along_request(design, index, request)
    footing = replace(
        design.footings[index],
        thickness=slab.thickness,
        steps=slab.steps,
        is_sloped=slab.is_sloped,
        mesh=slab.mesh,
        given_mark=slab.mark,
        plan_set_by=slab.set_by,
        thickness_set_by=slab.set_by,
    )
    design, size = design.with_footing(index, footing), (slab.length, slab.width)
    if slab.corners:
        return with_outline(design, index, request, size, slab.corners)
    return FootingPlacement(design, index, request).placed(size)


def like(
    leader: SystemDesign, leaders_request: SizingRequest, own: SystemDesign, request: SizingRequest
) -> SystemDesign | None:
    """A system with the sizes and bars of a like one; None if they have no room or do not pass."""
    for index, strap in enumerate(leader.straps):
        own = StrapType.of(strap).shared(SHARED).given_to(own, index)
    design = own
    for index, footing in enumerate(leader.footings):
        slab = SlabType.of(footing).shared(SHARED)
        turns = is_turned(footing, leaders_request.footings[index])
        placed = with_slab(design, index, request.footings[index], slab, turns)
        if placed is None:
            return None
        design = placed.with_footing(index, _with_cages_of(footing, placed.footings[index]))
    if not can_be_verified(design):
        return None
    grade = max(column_strengths_needed(leader).values(), default=0.0)
    if verify(design).passes and all(need <= grade for need in column_strengths_needed(design).values()):
        return design
    other = _with_own_cages(design)
    return other if other and verify(other).passes else None


def _with_cages_of(leader: Footing, footing: Footing) -> Footing:
    pairs = zip(footing.pedestals, leader.pedestals, strict=True)
    return replace(footing, pedestals=tuple(replace(own, starters=its.starters, cage=its.cage) for own, its in pairs))


def straps_have_links(trial: SystemDesign) -> bool:
    """Whether each strap, of a type from elsewhere, has links for each of its zones."""
    return all(
        strap.bars and len(link_zones(trial, strap, strap_line(trial, strap))) == len(strap.bars.link_spacings)
        for strap in trial.straps
    )


def can_be_verified(trial: SystemDesign) -> bool:
    """Whether a design with types from elsewhere has links for each zone of its straps, and bars in each pedestal."""
    for footing in trial.footings:
        for pedestal in footing.pedestals:
            has_bars = pedestal.cage or pedestal.matches_column or isinstance(pedestal.columns[0], Wall)
            if trial.pedestal_height(footing, pedestal) and not has_bars:
                return False
    return straps_have_links(trial)


def as_sound_as(own: SystemDesign, trial: SystemDesign) -> SystemDesign | None:
    """A trial in place of a design, with other starters if it needs them; None if it fails all the same."""
    if not straps_have_links(trial):
        return None
    if can_be_verified(trial) and _is_as_sound(trial, own):
        return trial
    other = _with_own_cages(trial)
    return other if other and _is_as_sound(other, own) else None


def with_stronger_straps(trial: SystemDesign, free: Collection[int]) -> SystemDesign | None:
    """A trial with other sections or bars in the straps that fail; None unless those are all `free` and fail alone."""
    if not can_be_verified(trial):
        return None
    results = verify(trial)
    failing = [index for index, checks in enumerate(results.straps) if not all_pass(checks)]
    if not failing or not set(failing) <= set(free) or not all(all_pass(checks.own) for checks in results.footings):
        return None
    held = [
        FixedBeam() if index in failing else FixedBeam(strap.width, strap.depth)
        for index, strap in enumerate(trial.straps)
    ]
    stronger = with_straps(trial, held, may_shrink=False)
    for index in failing:
        if strap_cost(stronger, stronger.straps[index]) > _MOST_FOR_A_STRAP * strap_cost(trial, trial.straps[index]):
            return None
        trial = trial.with_strap(index, stronger.straps[index])
    return trial


def _with_own_cages(trial: SystemDesign) -> SystemDesign | None:
    """With the cheapest starters and pedestal bars; None if something else fails, which those cannot cure."""
    if can_be_verified(trial):
        results = verify(trial)
        if not (all(all_pass(checks.own) for checks in results.footings) and all(map(all_pass, results.straps))):
            return None
    for index, footing in enumerate(trial.footings):
        trial = trial.with_footing(index, with_cages(trial, footing, FixedSizes()))
    return trial


def _is_as_sound(trial: SystemDesign, own: SystemDesign) -> bool:
    """Whether a trial passes, and asks no more of any column of unknown strength than the design did."""
    if not verify(trial).passes:
        return False
    before = column_strengths_needed(own)
    return all(need <= before[column] for column, need in column_strengths_needed(trial).items())
