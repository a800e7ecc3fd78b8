"""A base on the ground: uplift, overturning and sliding."""

import math

import numpy as np

from bimfooting.design.base import Base
from bimfooting.design.loading import States
from bimfooting.design.scheme import Scheme
from bimfooting.design.weights import BaseWeight, base_weight
from bimfooting.mechanics.contact import MAX_ECCENTRICITY, Contact, eccentricity_of, solve_contact
from bimfooting.model.check import UNBOUNDED, Check, Rule
from bimfooting.model.geometry import Point, Ring, half_planes
from bimfooting.model.loads import Combination, LimitState
from bimfooting.model.remembering import remembered
from bimfooting.model.units import Array, Quantity

_HARMS_OR_HELPS = np.array([-1.0, 1.0]).reshape(2, 1, 1, 1)


def stability_checks(scheme: Scheme, base: Base, on_seats: Array) -> list[Check]:
    basis, weight, effects = scheme.basis, base_weight(scheme, base), on_seats.sum(axis=1)
    edges, levers = half_planes(base.hull), _levers(base.hull)
    holding, spread = effects[:, :3] @ levers, _uniform(base) @ levers
    if weight.buoyancy:
        holding[-1] = np.minimum(holding[-1], 0)  # straps and pedestals float too, so they are not counted on
    holding, floating = np.concatenate([holding, weight.sure * spread[None]]), weight.buoyancy * spread

    combinations, clause = basis.combinations_for("equilibrium"), basis.code.ground.stability
    against, restoring = _split(scheme, "equilibrium", holding)
    against += floating
    used = _utilisations(against, restoring)
    first, (second, edge) = first_max(used[:, 0]), divmod(first_max(used[:, 1:].ravel()), len(edges))
    rule = Rule(float(restoring[first, 0]), clause, "factored upward forces and buoyancy <= restoring weight")
    uplift = Check.at_most("uplift", "base", against[first, 0], rule, "kN", combinations[first].name)
    rule = Rule(float(restoring[second, 1 + edge]), clause, "factored overturning <= restoring moment")
    where, name = f"about the {_facing(edges[edge][0])} edge", combinations[second].name
    overturning = Check.at_most("overturning", where, against[second, 1 + edge], rule, "kNm", name)
    sliding = _sliding(scheme, base, on_seats, holding[:, :1], weight)
    return [uplift, overturning, _stands_at_ultimate(scheme, base, effects, weight), sliding]


@remembered(64)
def _facing(normal: Point) -> str:
    return " ".join(f"{'-+'[part > 0]}{axis}" for part, axis in zip(normal, "xy", strict=True) if abs(part) > 0.45)


def weighed_states(states: States, effects: Array, base: Base, weight: BaseWeight) -> tuple[States, Array]:
    """Each state with the least weight that the base may have, and if it then lifts, again with the most.

    Under full contact, uniform weight does nothing to the concrete.
    """
    least, most = (
        states.self_weight * weight.sure - weight.buoyancy,
        states.self_weight * max(weight.sure, weight.counted),
    )
    if not weight.buoyancy and weight.counted <= weight.sure + 1e-12:
        return states, least
    again = np.flatnonzero(contact_under(base, states.combine(effects), least).share < 1)
    return states.repeating(again.tolist()), np.concatenate([least, most[again]])


def contact_under(base: Base, loads: Array, weight: Array) -> Contact:
    return solve_contact(base.walk, gross_loads(base, loads, weight), base.hull)


def gross_loads(base: Base, loads: Array, weight: Array) -> Array:
    return loads[:, :3] + weight[:, None] * _uniform(base)


def first_max(values: Array) -> int:
    """The first of the greatest, so that float noise does not choose between equals."""
    most = values.item(first := int(values.argmax()))
    return int((values >= most - 1e-9 * abs(most)).argmax()) if first and math.isfinite(most) else first


def _uniform(base: Base) -> Array:
    """(N, N·x, N·y) of a unit pressure."""
    area, (x, y) = base.area, base.centroid
    return np.array((area, area * x, area * y))


@remembered(1024)
def _levers(hull: Ring) -> Array:
    """Takes (N, N·x, N·y) to the force that holds a base down, then its moment about each edge."""
    return np.array([(1, 0, 0), *((limit, -nx, -ny) for (nx, ny), limit in half_planes(hull))]).T


def _utilisations(demands: Array, capacities: Array) -> Array:
    """For ranking: a demand with no capacity comes first."""
    return np.minimum(demands / np.maximum(capacities, 1e-9), UNBOUNDED).round(9)


def _split(scheme: Scheme, limit_state: LimitState, holding: Array) -> tuple[Array, Array]:
    """[combination, ...]. An action takes its adverse factor where it harms, and its relieving one where it helps."""
    factored = scheme.loading.both_ways(limit_state)[..., None] * (_HARMS_OR_HELPS * holding)
    harms, helps = np.maximum(factored, 0).sum(axis=2)
    return harms, helps


def _pushes(scheme: Scheme, base: Base, on_seats: Array, weight: BaseWeight) -> tuple[States, Array]:
    """The force that friction must match in each state. A torque in plan counts as one at a quarter of the diagonal."""
    points = base.frame.ring_to_local([seat.point for seat in base.seats])
    to_torque = np.array([row for x, y in points for row in ((1.0, 0.0, -y), (0.0, 1.0, x))])
    pushes = on_seats[..., 3:].reshape(len(on_seats), -1) @ to_torque  # [action, (Hx, Hy, torque about the origin)]
    if len(base.seats) == 1:
        states = scheme.states(base, "sliding", pushes)
        (hx, hy, torque), (x, y) = states.combine(pushes).T, base.centroid
        return states, np.hypot(np.hypot(hx, hy), (torque - x * hy + y * hx) / (math.hypot(*base.size) / 4))
    # Friction is where the pressure is: a shared base spins about its resultant, on the area that is centred there.
    downward = on_seats[..., :3].sum(axis=1)
    states = scheme.states(base, "sliding", np.hstack([pushes, downward]) if pushes.any() else pushes)
    combinations = scheme.basis.combinations_for("sliding")
    rows = [combinations.index(origin) for origin, _ in states.origins]
    relieving = scheme.loading.both_ways("sliding")[1, rows, :-1]
    factors = np.where((relieving > 0) & (relieving < states.factors), relieving, states.factors)
    gross = gross_loads(base, factors @ downward, factors[:, -1] * weight.sure - weight.buoyancy)
    x, y = (gross[:, 1:] / np.maximum(gross[:, :1], 1.0)).T
    sides = np.array([base.length - 2 * np.abs(x), base.area / base.length - 2 * np.abs(y - base.centroid[1])])
    hx, hy, torque = states.combine(pushes).T
    spin = np.abs(torque - x * hy + y * hx) / (np.hypot(*np.maximum(sides, 1.0)) / 4)
    # As for a thin bar, the worst shape: T/Tmax + (H/Hmax)² = 1.
    return states, spin / 2 + np.sqrt(spin**2 / 4 + hx**2 + hy**2)


def _sliding(scheme: Scheme, base: Base, on_seats: Array, holding: Array, weight: BaseWeight) -> Check:
    soil, ground, floating = scheme.basis.soil, scheme.basis.code.ground, weight.buoyancy * base.area
    (states, shears), combinations = _pushes(scheme, base, on_seats, weight), scheme.basis.combinations_for("sliding")
    lifting, pressing = _split(scheme, "sliding", holding)
    normals = dict(zip(combinations, np.maximum((pressing - lifting)[:, 0] - floating, 0.0).tolist(), strict=True))
    undrained = soil.strength.undrained_strength if soil.strength else 0.0
    adhesion = ground.adhesion * undrained * base.area * scheme.basis.options.min_contact or math.inf

    def resistance(combination: Combination) -> float:
        factors = combination.soil
        friction = soil.base_friction * normals[combination] / factors.drained
        return min(friction, adhesion / factors.undrained) / factors.sliding

    resistances = {combination: resistance(combination) for combination in combinations}
    at = first_max(_utilisations(shears, np.array([resistances[origin] for origin, _ in states.origins])))
    combination = states.origins[at][0]
    formula = (
        f"H <= mu N/{combination.soil.drained * combination.soil.sliding:g}"
        + ", and the undrained adhesion" * bool(undrained)
    )
    values = {"mu": Quantity(soil.base_friction, "-"), "N": Quantity(normals[combination], "kN")}
    rule = Rule(resistances[combination], ground.sliding, formula, values)
    return Check.at_most("sliding", "underside", shears[at], rule, "kN", states.name(at))


def _stands_at_ultimate(scheme: Scheme, base: Base, effects: Array, weight: BaseWeight) -> Check:
    """Without this there is no soil pressure to design the concrete for."""
    states, pressures = weighed_states(scheme.states(base, "ultimate", effects), effects, base, weight)
    eccentricity = np.minimum(
        eccentricity_of(base.walk, gross_loads(base, states.combine(effects), pressures), base.hull), UNBOUNDED
    )
    at = first_max(eccentricity)
    rule = Rule(MAX_ECCENTRICITY, "statics", "the resultant is downward and inside the base: e/(L/2)")
    return Check.at_most("equilibrium", "ultimate resultant", eccentricity[at], rule, "-", states.name(at))
