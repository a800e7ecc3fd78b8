"""Sorts footing systems into families, so that only the heaviest of each is searched for, and the rest are verified.

Plan areas are sorted into bands whose limits are the same on every site. So a change to one column can alter only the
family that it leaves, and the one that it joins.
"""

import math
from collections.abc import Hashable, Mapping, Sequence

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.system.like_pads import likely_pad_cost
from bimfooting.model.fixed import FixedBeam, FixedSizes
from bimfooting.model.geometry import Frame
from bimfooting.sizing.request import FootingRequest, SizingRequest

# All of these are our own.
SHARE_OF_ALLOWANCE = 0.7  # of design.rationalise, that families may add; merging types afterwards has the rest
COST_BY_AREA = 1.2  # a footing's cost grows as this power of its plan area
_LIKE_SPANS = 500.0  # mm: straps whose spans are in one step of this may be alike
_OFF_THE_HALF = 0.123  # mm, added before rounding, so that a length on a half millimetre always rounds one way


def families(basis: DesignBasis, preliminaries: Mapping[SizingRequest, SystemDesign]) -> list[list[SizingRequest]]:
    """The requests in families of like arrangement and size, each with its heaviest first."""
    by_key: dict[Hashable, list[SizingRequest]] = {}
    for request, design in preliminaries.items():
        key = _family_key(request, design) if _may_be_alike(basis, request, design) else request
        by_key.setdefault(key, []).append(request)
    return [sorted(family, key=lambda each: _weight(preliminaries[each]), reverse=True) for family in by_key.values()]


def least_costs_of_followers(
    leaders_least: float, leaders_cost: float, family: Sequence[SystemDesign], allowance: float
) -> list[float]:
    """What each system after the first of a family would likely cost alone, for as many as the allowance covers.

    `family` has their preliminary designs, and `allowance` is a share of their own costs.
    """
    leader, *others = family
    allowance = max(allowance, leaders_cost / leaders_least - 1 + 1e-9)  # what the leader paid to be square
    total_least, costs = leaders_least, list[float]()
    for count, design in enumerate(others, start=2):
        least = leaders_least * min(1.0, _share_of_cost(design, leader))
        total_least += least
        if count * leaders_cost > (1 + allowance) * total_least:
            break
        costs.append(least)
    return costs


def _may_be_alike(basis: DesignBasis, request: SizingRequest, design: SystemDesign) -> bool:
    """Not where settlement sizes each footing among its own neighbours, nor where the engineer has given anything."""
    if not basis.options.rationalise or basis.soils.settles or basis.office_types:
        return False
    is_free = all(own.fixed == FixedSizes() and not own.is_tapered for own in request.footings)
    is_plain = all(footing.element == Footing.element and not footing.beam for footing in design.footings)
    return is_free and is_plain and all(strap.fixed == FixedBeam() for strap in request.straps)


def _family_key(request: SizingRequest, design: SystemDesign) -> Hashable:
    footings = tuple(_footing_key(design, *pair) for pair in zip(design.footings, request.footings, strict=True))
    straps = tuple((strap.ends, whole(strap_line(design, strap).span) // _LIKE_SPANS) for strap in design.straps)
    return footings, straps, design.highest_bottom


def _footing_key(design: SystemDesign, footing: Footing, request: FootingRequest) -> Hashable:
    band = math.floor(math.log(footing.area) / design.basis.options.rationalise)
    frame = Frame(*footing.pedestals[0].point, request.angle)
    pedestals = tuple(_pedestal_key(pedestal, frame) for pedestal in footing.pedestals)
    return band, pedestals, request.movable, request.least_thickness, design.soil_at(footing)


def _pedestal_key(pedestal: Pedestal, frame: Frame) -> Hashable:
    columns = tuple((each.b, each.h, each.shape, each.is_concrete, each.plate, each.z) for each in pedestal.columns)
    turn = round(math.degrees(pedestal.frame.angle - frame.angle)) % 180
    return tuple(map(whole, frame.to_local(pedestal.point))), turn, pedestal.length, pedestal.width, columns


def whole(length: float) -> int:
    """A length to the nearest millimetre, for telling whether two are alike."""
    return round(length + _OFF_THE_HALF)


def _share_of_cost(design: SystemDesign, leader: SystemDesign) -> float:
    """About what a system would cost alone, over what its leader does."""
    own, leaders = likely_pad_cost(design), likely_pad_cost(leader)
    return own / leaders if own and leaders else _size(design) / _size(leader)


def _size(design: SystemDesign) -> float:
    """A figure that its cost is about in proportion to."""
    return sum(math.pow(footing.area, COST_BY_AREA) for footing in design.footings)


def _weight(design: SystemDesign) -> tuple[float, float]:
    loads = (abs(load.n) for footing in design.footings for column in footing.columns for load in column.loads.values())
    return round(sum(loads)), round(_size(design))
