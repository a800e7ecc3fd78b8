"""Settlement under the unfactored gravity loads."""

from bimfooting.design.base import Base
from bimfooting.design.effects import Effects
from bimfooting.design.scheme import Scheme
from bimfooting.design.weights import base_weight
from bimfooting.model.check import Check, Rule
from bimfooting.model.soil import Soil
from bimfooting.model.units import Quantity
from bimfooting.soil.settlement import Settlement, settlement_under
from bimfooting.soil.stresses import Surcharge, total_stress

GRAVITY = "dead and imposed load"
NEIGHBOURLY = 12_000.0  # columns farther apart than this are not compared


def allowed_difference(soil: Soil, distance: float) -> Rule:
    by_distortion = soil.max_distortion * distance
    if soil.max_differential and soil.max_differential < by_distortion:
        return Rule(soil.max_differential, "soil.max_differential", "difference")
    return Rule(by_distortion, "soil.max_distortion", "distortion × distance", {"distance": Quantity(distance, "mm")})


def dug_out(scheme: Scheme, base: Base) -> float:
    """The pressure of the soil that a base replaces; nothing if an allowance stands for its weight."""
    dug = total_stress(scheme.basis.soil, max(0.0, scheme.ground(base) - scheme.bottom))
    return dug * isinstance(scheme.basis.options.self_weight, str)


def surcharges(scheme: Scheme, effects: Effects) -> list[Surcharge]:
    """The net pressure of each base."""
    found = []
    for base, on_seats in zip(scheme.bases, effects.on_bases, strict=True):
        gross = (
            float(scheme.loading.gravity @ on_seats[..., 0].sum(axis=1)) / base.area + base_weight(scheme, base).counted
        )
        net = gross - dug_out(scheme, base)
        found.append(base.surcharge(scheme.bottom, max(net, 0.0)))
    return found


def settlement_of(scheme: Scheme, index: int, effects: Effects) -> tuple[Settlement, Surcharge]:
    """Under a base's centroid, with every other base's load."""
    loads = [*surcharges(scheme, effects), *scheme.surroundings]
    ground = scheme.ground(scheme.bases[index])
    return settlement_under(scheme.basis.soil, loads[index].frame.origin, ground, scheme.bottom, loads), loads[index]


def settlement_checks(scheme: Scheme, index: int, effects: Effects) -> list[Check]:
    soil = scheme.basis.soil
    if not soil.settles:
        return []
    found, load = settlement_of(scheme, index, effects)
    values = {"net pressure": Quantity(load.pressure, "kPa"), "elastic": Quantity(found.elastic, "mm")}
    values["consolidation"] = Quantity(found.consolidation, "mm")
    rule = Rule(
        soil.max_settlement, "soil.max_settlement", f"sum over the layers, with stress by {soil.stress_spread}", values
    )
    return [Check.at_most("settlement", "centre", found.total, rule, "mm", GRAVITY)]
