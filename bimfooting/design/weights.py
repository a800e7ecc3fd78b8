"""The weight of the foundation and its fill, as `design.self_weight` asks for it."""

from typing import NamedTuple

from bimfooting.design.base import Base, Seat
from bimfooting.design.scheme import STRAP_CLEARANCE, Scheme, Strap
from bimfooting.design.strap_line import StrapLine
from bimfooting.mechanics.straps import LineLoad
from bimfooting.soil.stresses import total_stress


class BaseWeight(NamedTuple):
    """Uniform pressures."""

    counted: float  # as `design.self_weight` asks, where weight does harm
    sure: float  # what is certainly there, where it helps
    buoyancy: float
    displaced: float  # the soil that `counted` takes the place of


def base_weight(scheme: Scheme, base: Base) -> BaseWeight:
    """A central beam is spread over the plan; steps are left to `seat_weight`."""
    soil, mode, concrete_weight = (
        scheme.basis.soil,
        scheme.basis.options.self_weight,
        scheme.basis.materials.unit_weight,
    )
    ground, mean = scheme.ground(base), base.volume / base.area if base.beam else base.thickness
    buried = max(0.0, ground - scheme.bottom)
    submerged = 0.0 if soil.water_depth is None else max(0.0, buried - soil.water_depth)
    concrete, overburden = concrete_weight * mean, total_stress(soil, buried)
    if mode == "footing":
        displaced = overburden - total_stress(soil, max(0.0, buried - mean))
        return BaseWeight(concrete, concrete, soil.water_unit_weight * min(submerged, mean), displaced)
    # Ground above a column's base may be a basement, so it is not counted on.
    top = scheme.bottom + mean
    sure = concrete + soil.unit_weight * max(0.0, min(ground, base.lowest_seat) - top)
    if mode == "footing+fill":
        fill = max(soil.unit_weight * (buried - mean), total_stress(soil, max(0.0, buried - mean)))
        return BaseWeight(concrete + fill, sure, soil.water_unit_weight * submerged, overburden)
    load = scheme.loading.gravity @ scheme.loading.carried(base.columns, base.frame.origin, top)[:, 0]
    return BaseWeight(mode * max(0.0, float(load)) / base.area, sure, soil.water_unit_weight * submerged, 0.0)


def seat_weight(scheme: Scheme, base: Base, seat: Seat) -> float:
    """Of steps and a pedestal, over and above the fill that the base's uniform weight has in their place."""
    mode, level = scheme.basis.options.self_weight, scheme.bottom
    if not isinstance(mode, str):
        return 0.0
    weight = 0.0
    for tier in base.tiers[1:] if base.steps else ():
        weight += tier.volume / (tier.high - tier.low) * _upstand(scheme, base, level + tier.low, level + tier.high)
    if mode != "footing":
        weight += seat.length * seat.width * _upstand(scheme, base, level + base.height, seat.top)
    return weight


def strap_weight(scheme: Scheme, strap: Strap, line: StrapLine) -> list[LineLoad]:
    """Between the bases a strap carries itself and the fill over it; on them, only its upstand is extra."""
    basis, top = scheme.basis, scheme.bottom + STRAP_CLEARANCE + strap.depth
    first, second = scheme.bases[strap.ends[0].base], scheme.bases[strap.ends[1].base]
    clear = basis.materials.unit_weight * strap.depth
    if basis.options.self_weight == "footing+fill":
        clear += basis.soil.unit_weight * max(0.0, scheme.ground(first) - top, scheme.ground(second) - top)
    start, end = line.clear
    loads = [LineLoad(start, end, clear * strap.width)]
    if isinstance(basis.options.self_weight, str):
        (low, _), (high, _) = line.plan
        for base, limits in ((first, (low, start)), (second, (end, high))):
            loads.append(LineLoad(*limits, _upstand(scheme, base, scheme.bottom + base.thickness, top) * strap.width))
    return loads


def _upstand(scheme: Scheme, base: Base, foot: float, top: float) -> float:
    basis = scheme.basis
    has_fill = basis.options.self_weight == "footing+fill"
    in_fill = max(0.0, min(top, scheme.ground(base)) - foot) if has_fill else 0.0
    return basis.materials.unit_weight * max(0.0, top - foot) - basis.soil.unit_weight * in_fill
