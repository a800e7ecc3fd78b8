"""Where a strap footing and a combined one would both serve, the cheaper."""

from functools import partial
from typing import NamedTuple

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.system.size import final_design, is_likely_to_cost_under, preliminary_design
from bimfooting.elements.system.verify import verify
from bimfooting.layout.editor import LayoutEditor
from bimfooting.layout.footing_system import FootingSystem
from bimfooting.layout.placement_options import are_in_line, new_group
from bimfooting.model.support import Support
from bimfooting.parallel import parallel_map
from bimfooting.sizing.costs import design_cost
from bimfooting.sizing.request import SizingRequest
from bimfooting.soil.stresses import FootingPressure

_WITH_STEEL = 1.1  # the least by which bars multiply the cost of a combined footing's preliminary sizes
_COST_TOLERANCE = 1.15  # times the strap footing's cost, up to which a likely cost is worth a final design
_LEAST_SAVING = 0.01  # of the strap footing's cost
_SECONDS_EACH = 0.04  # roughly, for preliminary sizes


class _StrapFooting(NamedTuple):
    """What a combined footing has to carry, and to beat."""

    columns: list[Support]
    cost: float
    surroundings: tuple[FootingPressure, ...]


class _Alternative(NamedTuple):
    combined: FootingSystem
    preliminary: SystemDesign


def choose_strap_or_combined(layout: LayoutEditor) -> None:
    """Replaces each pair of strapped footings by one combined footing, where that fits, passes and is cheaper."""
    pairs = {
        system: _StrapFooting(system.columns, design_cost(design), design.surroundings)
        for system, design in layout.designs.items()
        if len(system.groups) == 2 and are_in_line(system.columns) and layout.may_change(system)
    }
    work = partial(_likely_alternative, layout.basis)
    alternatives = parallel_map(work, list(pairs.values()), _SECONDS_EACH * len(pairs))
    for system, alternative in zip(pairs, alternatives, strict=True):
        if alternative:
            _take_if_cheaper(layout, system, alternative)


def _likely_alternative(basis: DesignBasis, strapped: _StrapFooting) -> _Alternative | None:
    """Preliminary sizes for one centred footing under all the columns, unless it plainly costs more."""
    group = new_group(basis, strapped.columns)
    while group.is_resolved and group.option.is_centred:
        request = SizingRequest((group.request(basis, strapped=False),), surroundings=strapped.surroundings)
        preliminary = preliminary_design(basis, request, [None])
        if isinstance(preliminary, SystemDesign):
            could_be_cheaper = _WITH_STEEL * design_cost(preliminary) < strapped.cost
            if could_be_cheaper and is_likely_to_cost_under(preliminary, _COST_TOLERANCE * strapped.cost):
                return _Alternative(FootingSystem((group,), request), preliminary)
            return None
        group.reject_option(preliminary.cause)
    return None


def _take_if_cheaper(layout: LayoutEditor, strapped: FootingSystem, alternative: _Alternative) -> None:
    combined, preliminary = alternative
    if not layout.is_clear(combined, preliminary, in_place_of=strapped):
        return
    design = final_design(layout.basis, combined.request, preliminary)
    if not isinstance(design, SystemDesign):
        return
    saving = 1 - design_cost(design) / design_cost(layout.designs[strapped])
    if saving > _LEAST_SAVING and verify(design).passes and layout.is_clear(combined, design, in_place_of=strapped):
        combined.groups[0].why = f"it costs {saving:.0%} less than two footings and a strap"
        layout.swap(combined, design, in_place_of=strapped)
