"""A base on the ground: uplift, overturning and sliding."""

import math

import numpy as np

from bimfooting.design.base import Base
from bimfooting.design.loading import States
from bimfooting.design.scheme import Scheme
from bimfooting.design.weights import BaseWeight, base_weight
from bimfooting.mechanics.contact import MAX_ECCENTRICITY, Contact, solve_contact
from bimfooting.model.check import UNBOUNDED, Check, Rule, worst
from bimfooting.model.geometry import Point, half_planes
from bimfooting.model.loads import Combination
from bimfooting.model.units import Array, Quantity


def stability_checks(scheme: Scheme, base: Base, on_seats: Array) -> list[Check]:
    basis, weight, effects = scheme.basis, base_weight(scheme, base), on_seats.sum(axis=1)
    # Takes (N, N·x, N·y) to the force that holds the base down, then its moment about each edge.
    edges = half_planes(base.hull)
    levers = np.array([(1, 0, 0), *((limit, -nx, -ny) for (nx, ny), limit in edges)]).T
    holding, spread = effects[:, :3] @ levers, _uniform(base) @ levers
    if weight.buoyancy:
        holding[-1] = np.minimum(holding[-1], 0)  # straps and pedestals float too, so they are not counted on
    holding, floating = np.vstack([holding, weight.sure * spread]), weight.buoyancy * spread

    uplift, overturning, clause = [], [], basis.code.ground.stability
    for combination in basis.combinations_for("equilibrium"):
        against, restoring = _split(scheme, combination, holding)
        against += floating
        rule = Rule(float(restoring[0]), clause, "factored upward forces and buoyancy <= restoring weight")
        uplift.append(Check.at_most("uplift", "base", against[0], rule, "kN", combination.name))
        for index, (normal, _) in enumerate(edges, start=1):
            rule = Rule(float(restoring[index]), clause, "factored overturning <= restoring moment")
            where = f"about the {_facing(normal)} edge"
            overturning.append(Check.at_most("overturning", where, against[index], rule, "kNm", combination.name))
    sliding = _sliding(scheme, base, on_seats, holding[:, :1], float(floating[0]))
    return [worst(uplift), worst(overturning), _stands_at_ultimate(scheme, base, effects, weight), sliding]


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
    if np.array_equal(least, most):
        return states, least
    again = np.flatnonzero(contact_under(base, states.combine(effects), least).share < 1)
    return states.repeating(again.tolist()), np.concatenate([least, most[again]])


def contact_under(base: Base, loads: Array, weight: Array) -> Contact:
    return solve_contact(base.walk, loads[:, :3] + weight[:, None] * _uniform(base), base.hull)


def first_max(values: Array) -> int:
    """The first of the greatest, so that float noise does not choose between equals."""
    most = values.max()
    return int(np.argmax(values >= (most - 1e-9 * abs(most) if math.isfinite(most) else most)))


def _uniform(base: Base) -> Array:
    """(N, N·x, N·y) of a unit pressure."""
    return np.array([base.area * arm for arm in (1.0, *base.centroid)])


def _split(scheme: Scheme, combination: Combination, holding: Array) -> tuple[Array, Array]:
    """Each action takes its adverse factor where it does harm, and its relieving one where it helps."""
    adverse, relieving = (scheme.loading.factors(combination, relieving) for relieving in (False, True))
    adverse, relieving = np.append(adverse, adverse[-1]), np.append(relieving, relieving[-1])
    harm = np.maximum(-adverse[:, None] * holding, 0).sum(axis=0)
    return harm, np.maximum(relieving[:, None] * holding, 0).sum(axis=0)


def _sliding(scheme: Scheme, base: Base, on_seats: Array, holding: Array, floating: float) -> Check:
    """A torque in plan counts as a force at a quarter of the diagonal, the least lever that friction has."""
    soil, ground = scheme.basis.soil, scheme.basis.code.ground
    x, y = (np.array([base.frame.to_local(seat.point) for seat in base.seats]) - base.centroid).T
    torque = on_seats[..., 4] @ x - on_seats[..., 3] @ y
    effects = np.column_stack([on_seats[..., 3:].sum(axis=1), torque / (math.hypot(*base.size) / 4)])
    states = scheme.states(base, "sliding", effects)
    shears, checks = np.linalg.norm(states.combine(effects), axis=1), []
    for combination in scheme.basis.combinations_for("sliding"):
        at = first_max(np.where([origin is combination for origin, _ in states.origins], shears, -1.0))
        (lifting, pressing), factors = _split(scheme, combination, holding), combination.soil
        normal = max(0.0, float(pressing[0] - lifting[0]) - floating)
        values = {"mu": Quantity(soil.base_friction, "-"), "N": Quantity(normal, "kN")}
        resistance, formula = (
            soil.base_friction * normal / factors.drained,
            f"H <= mu N/{factors.drained * factors.sliding:g}",
        )
        if soil.strength and soil.strength.undrained_strength:
            in_contact = base.area * scheme.basis.options.min_contact
            adhesion = ground.adhesion * soil.strength.undrained_strength * in_contact / factors.undrained
            resistance, formula = min(resistance, adhesion), f"{formula}, and the undrained adhesion"
        rule = Rule(resistance / factors.sliding, ground.sliding, formula, values)
        checks.append(Check.at_most("sliding", "underside", shears[at], rule, "kN", states.name(at)))
    return worst(checks)


def _stands_at_ultimate(scheme: Scheme, base: Base, effects: Array, weight: BaseWeight) -> Check:
    """Without this there is no soil pressure to design the concrete for."""
    states, pressures = weighed_states(scheme.states(base, "ultimate", effects), effects, base, weight)
    eccentricity = np.minimum(contact_under(base, states.combine(effects), pressures).eccentricity, UNBOUNDED)
    at = first_max(eccentricity)
    rule = Rule(MAX_ECCENTRICITY, "statics", "the resultant is downward and inside the base: e/(L/2)")
    return Check.at_most("equilibrium", "ultimate resultant", eccentricity[at], rule, "-", states.name(at))
