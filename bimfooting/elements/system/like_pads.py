"""Pads under like columns, with like loads and like room, are searched for once."""

from collections.abc import Hashable

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.spread.pad_search.search import PadSearch, PreliminaryPad, is_lone_pad
from bimfooting.elements.spread.size_plan import GREATEST_OVERHANG
from bimfooting.elements.system.first_guess import first_guess
from bimfooting.elements.system.turning import bends_most_across, turned_request
from bimfooting.elements.system.verify import verify
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Frame
from bimfooting.run import run_cache_by
from bimfooting.sizing.member_types import FootingType
from bimfooting.sizing.request import SizingRequest

__all__ = ["is_lone_pad", "likeliest_pad", "likely_pad_cost", "lone_pad"]


def likeliest_pad(basis: DesignBasis, request: SizingRequest) -> SystemDesign | None:
    """The plain pad that is likely to be cheapest, as a `PreliminaryPad`; None if the request takes anything more."""
    found = _search(basis, request, True) if is_lone_pad(basis, request) else None
    return (
        PreliminaryPad.of(_moved(found, basis, request), found.likely_cost)
        if isinstance(found, PreliminaryPad)
        else None
    )


def lone_pad(basis: DesignBasis, request: SizingRequest) -> SystemDesign | None:
    """The cheapest plain pad for a request, with its main bars lowest; None if it takes anything more."""
    likeliest = likeliest_pad(basis, request)
    if likeliest is None:
        return None
    turned = replace(request, footings=(turned_request(request.footings[0]),))
    is_likely_turned = bends_most_across(likeliest, 0)
    first, second = (turned, request) if is_likely_turned else (request, turned)
    pad = _cheapest(basis, first)
    if pad is None:
        return None
    # Its plan may not be the one that was likeliest.
    is_square = pad.footings[0].length == pad.footings[0].width
    if bends_most_across(pad, 0) or (is_likely_turned and is_square):
        return _cheapest(basis, second) or pad
    return pad


def _cheapest(basis: DesignBasis, request: SizingRequest) -> SystemDesign | None:
    found = _search(basis, request, False)
    pad = _moved(found, basis, request) if found else None
    return pad if pad and verify(pad).passes else None


def _search_key(basis: DesignBasis, request: SizingRequest, is_preliminary: bool) -> Hashable:
    """A key that is equal for requests whose pads must be the same, wherever they stand."""
    footing = request.footings[0]
    pedestal = footing.pedestals[0]
    column, *others = pedestal.columns
    if (
        others
        or footing.separation_lines
        or request.surroundings
        or pedestal.frame != column.frame
        or basis.soils.zones
    ):
        return basis, is_preliminary, request
    boundary = basis.land.room(Frame(*pedestal.point, footing.angle), pedestal.plan)
    edges = () if boundary.holds(pedestal.plan.grown(GREATEST_OVERHANG)) else boundary.edges
    section = column.b, column.h, column.shape, column.solidity, column.is_concrete, column.plate, pedestal.plan
    place = column.z, basis.floors_beside.get(column.id), round(column.frame.angle, 12), edges
    soil = basis.soils.at((column,))
    ground = soil, bool(soil.ground_slab or soil.passive) and basis.soils.is_outer((column,))
    loads = tuple(column.loads_on_footing.items())
    return basis, is_preliminary, replace(footing, pedestals=()), section, place, ground, loads


@run_cache_by(_search_key, 2048)
def _search(basis: DesignBasis, request: SizingRequest, is_preliminary: bool) -> SystemDesign | None:
    search = PadSearch(first_guess(basis, request), request.footings[0], verify)
    return search.likeliest() if is_preliminary else search.cheapest()


def _moved(pad: SystemDesign, basis: DesignBasis, request: SizingRequest) -> SystemDesign:
    """A pad that may have been found for another column, under the request's own."""
    if pad.footings[0].columns == request.footings[0].pedestals[0].columns:
        return pad
    return FootingType.of(pad.footings[0]).given_to(first_guess(basis, request), 0)


def likely_pad_cost(preliminary: SystemDesign) -> float | None:
    """What a plain pad is likely to cost with its bars, from its preliminary design; None for any other system."""
    return preliminary.likely_cost if isinstance(preliminary, PreliminaryPad) else None
