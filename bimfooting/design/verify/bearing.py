"""A base's pressure on the soil: bearing, and loss of contact."""

import math
from collections.abc import Callable, Iterator
from typing import Protocol, TypeVar

import numpy as np

from bimfooting.design.base import Base
from bimfooting.design.loading import States
from bimfooting.design.scheme import Scheme
from bimfooting.design.verify.ground import contact_under, first_max
from bimfooting.design.weights import BaseWeight, base_weight
from bimfooting.model.check import UNBOUNDED, Check, Rule, worst
from bimfooting.model.soil import Soil, Strength
from bimfooting.model.units import Array, Quantity
from bimfooting.soil.bearing import Footprint, bearing_capacity

_Pressure = TypeVar("_Pressure", float, Array)


class Pressed(Protocol):
    """The soil's response to each state."""

    @property
    def peak(self) -> Array: ...

    @property
    def share(self) -> Array: ...


def pressure_checks(
    scheme: Scheme,
    base: Base,
    on_seats: Array,
    press: Callable[[States, Array], Pressed] | None = None,
    states: States | None = None,
) -> list[Check]:
    """`press` takes the states and the base's weight in each. Without it the base is rigid."""
    basis, weight, effects = scheme.basis, base_weight(scheme, base), on_seats.sum(axis=1)
    states = states or scheme.states(base, "service", effects)
    loads = states.combine(effects)
    press = press or (lambda _, weight: contact_under(base, loads, weight))
    heavy = light = press(states, states.self_weight * weight.counted)
    peaks = heavy.peak
    if weight.sure != weight.counted or weight.buoyancy:
        light = press(states, states.self_weight * weight.sure - weight.buoyancy)
        # Where the base lifts, its real weight sets the pressure, not an allowance for it.
        is_allowance = not isinstance(basis.options.self_weight, str)
        peaks = np.where(
            (heavy.share < 1) & is_allowance, light.peak, np.maximum(peaks, np.where(light.share < 1, light.peak, 0))
        )

    least = first_max(-light.share)
    lifted = Rule(1 - basis.options.min_contact, "design.min_contact", "share of the base that lifts off")
    contact = Check.at_most("contact", "underside", 1 - light.share[least], lifted, "%", states.name(least))
    return [*_bearing(scheme, base, effects, states, loads, peaks, weight), contact]


def allowed_pressure(soil: Soil, displaced: _Pressure) -> _Pressure:
    """Gross; infinite if only the soil's strength is given."""
    return (soil.allowable_bearing or math.inf) + soil.bearing_is_net * displaced


def _bearing(
    scheme: Scheme, base: Base, effects: Array, states: States, loads: Array, peaks: Array, weight: BaseWeight
) -> Iterator[Check]:
    soil = scheme.basis.soil

    def check(at: int, rule: Rule) -> Check:
        force, about_y, about_x = loads[at, :3].tolist()
        values = {"N": Quantity(force, "kN"), "N ex": Quantity(about_y, "kNm"), "N ey": Quantity(about_x, "kNm")}
        values |= {"self-weight": Quantity(weight.counted, "kPa"), "A": Quantity(base.area, "m2")}
        peak = float(min(peaks[at], UNBOUNDED * max(rule.value, 1.0)))
        return Check("bearing", "underside", peak, rule.value, "kPa", rule, states.name(at), values)

    if soil.allowable_bearing:
        formula = "peak gross pressure <= allowable" + (" + overburden" if soil.bearing_is_net else "")
        allowed = allowed_pressure(soil, weight.displaced)
        yield check(first_max(peaks), Rule(allowed, scheme.basis.code.ground.bearing, formula))
    if soil.strength and soil.strength.method == "ec7":
        yield from _design_bearing(scheme, base, effects, soil.strength, weight)
    elif soil.strength:
        factor = soil.strength.safety_factor
        pressures = np.maximum(
            states.self_weight * weight.counted, (loads[:, 0] <= 0) * states.self_weight * weight.sure
        )
        rules = [rule for _, rule in _capacities(scheme, base, states, loads, pressures, soil.strength)]
        at = first_max(peaks / np.maximum([rule.value for rule in rules], 1e-9))
        formula = f"peak gross pressure <= qu/{factor:g}; {rules[at].formula}"
        yield check(at, rules[at]._replace(value=rules[at].value / factor, formula=formula))


def _design_bearing(
    scheme: Scheme, base: Base, effects: Array, strength: Strength, weight: BaseWeight
) -> Iterator[Check]:
    """Vd <= Rd (EN 1997-1 6.5.2.1) as pressures on the effective area: the worst under each set of soil factors."""
    states = scheme.states(base, "ground", effects)
    # A lighter base makes the load more inclined and eccentric, so that is tried too.
    pressures, least = states.self_weight * weight.counted, states.self_weight * weight.sure - weight.buoyancy
    pressures = np.where(
        contact_under(base, states.combine(effects), pressures).share < 1, np.maximum(pressures, least), pressures
    )
    lighter = np.flatnonzero(least < pressures)
    states, pressures = states.repeating(lighter.tolist()), np.concatenate([pressures, least[lighter]])
    found = []
    for at, (footprint, rule) in enumerate(
        _capacities(scheme, base, states, states.combine(effects), pressures, strength)
    ):
        factors = states.origins[at][0].soil
        values = {"Vd": Quantity(footprint.vertical, "kN"), "Hd": Quantity(footprint.shear, "kN")}
        rule = rule._replace(formula=f"Vd/A' <= qu/{factors.bearing:g}; {rule.formula}")
        pressure = footprint.vertical / footprint.area
        check = Check(
            "bearing", "effective area", pressure, rule.value / factors.bearing, "kPa", rule, states.name(at), values
        )
        found.append((factors, check))
    for wanted in dict.fromkeys(factors for factors, _ in found):
        yield worst(check for factors, check in found if factors == wanted)


def _capacities(
    scheme: Scheme, base: Base, states: States, loads: Array, weights: Array, strength: Strength
) -> Iterator[tuple[Footprint, Rule]]:
    depth, (x, y) = max(0.0, scheme.ground(base) - scheme.bottom), base.centroid
    for (combination, _), (force, sx, sy, hx, hy), weight in zip(
        states.origins, loads.tolist(), weights.tolist(), strict=True
    ):
        vertical = max(force + weight * base.area, 1.0)
        length, width = base.effective_size((sx - force * x) / vertical, (sy - force * y) / vertical)
        footprint = Footprint((max(length, 1.0), max(width, 1.0)), depth, vertical, (hx, hy))
        yield footprint, bearing_capacity(scheme.basis.soil, strength, footprint, combination.soil)
