"""A footing on the ground: uplift, overturning and sliding."""

import math
from functools import lru_cache

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations, first_max
from bimfooting.analysis.contact import gross_loads, unit_pressure, weighed_on_rigid_footing
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.passive import passive_resistance
from bimfooting.analysis.self_weight import SelfWeight, self_weight_of
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.working import Steps, derived, given, if_they_give
from bimfooting.mechanics.contact import MAX_ECCENTRICITY, eccentricity_of
from bimfooting.model.check import UNBOUNDED, Check, CodeValue, Location
from bimfooting.model.geometry import Point, Ring, half_planes
from bimfooting.model.units import Array, Quantity

_NAMED_COMPONENT = 0.45  # an edge is named for each axis along which its outward normal has more than this


def stability_checks(
    design: SystemDesign, footing: Footing, on_pedestals: Array, may_be_passive: bool = True
) -> list[Check]:
    """Uplift, overturning, equilibrium and sliding, under loads [action, pedestal, (N, N·x, N·y, Hx, Hy)]."""
    weight = self_weight_of(design, footing)
    effects = on_pedestals.sum(axis=1)
    # The columns of these arrays are the downward force, and then the stabilising moment about each edge.
    levers = _levers(footing.hull)
    of_unit_pressure = unit_pressure(footing) @ levers
    stabilising = effects[:, :3] @ levers
    if weight.buoyancy:
        stabilising[-1] = np.minimum(stabilising[-1], 0)  # straps and pedestals float too, so they are not counted on
    stabilising = np.concatenate([stabilising, weight.least * of_unit_pressure[None]])

    destabilising, restoring = design.loading.against_and_restoring("equilibrium", stabilising)
    destabilising += design.basis.code.ground.buoyancy * (weight.buoyancy * of_unit_pressure)
    return [
        _uplift(design, destabilising[:, 0], restoring[:, 0]),
        _overturning(design, footing, destabilising[:, 1:], restoring[:, 1:]),
        _stands_at_ultimate(design, footing, effects, weight),
        _sliding(design, footing, on_pedestals, stabilising[:, :1], weight, may_be_passive),
    ]


def _uplift(design: SystemDesign, upward: Array, restoring: Array) -> Check:
    """The worst of the factored forces [combination]."""
    ground = design.basis.code.ground
    row = first_max(_utilisations(upward, restoring))
    formula = f"factored upward forces + {ground.buoyancy:g} buoyancy <= restoring weight"
    limit = CodeValue(restoring.item(row), ground.stability, formula)
    combination = design.basis.combinations_for("equilibrium")[row]
    return Check.at_most("uplift", Location("footing"), upward[row], limit, "kN", combination.name)


def _overturning(design: SystemDesign, footing: Footing, overturning: Array, restoring: Array) -> Check:
    """The worst of the factored moments [combination, edge]."""
    edges = half_planes(footing.hull)
    row, edge = divmod(first_max(_utilisations(overturning, restoring).ravel()), len(edges))
    normal, _ = edges[edge]
    formula = "factored overturning <= restoring moment"
    limit = CodeValue(restoring.item(row, edge), design.basis.code.ground.stability, formula)
    where = Location(f"about the {_facing(normal)} edge")
    combination = design.basis.combinations_for("equilibrium")[row]
    return Check.at_most("overturning", where, overturning[row, edge], limit, "kNm", combination.name)


@lru_cache(maxsize=64)
def _facing(normal: Point) -> str:
    """The name of an edge with this outward normal, such as "+x" or "-x +y"."""
    parts = [(part, axis) for part, axis in zip(normal, "xy", strict=True) if abs(part) > _NAMED_COMPONENT]
    return " ".join(("+" if part > 0 else "-") + axis for part, axis in parts)


@lru_cache(maxsize=1024)
def _levers(hull: Ring) -> Array:
    """Takes (N, N·x, N·y) to the force that holds a footing down, then its moment about each edge."""
    return np.array([(1, 0, 0), *((limit, -nx, -ny) for (nx, ny), limit in half_planes(hull))]).T


def _utilisations(demands: Array, capacities: Array) -> Array:
    """For ranking: a demand with no capacity comes first."""
    return np.minimum(demands / np.maximum(capacities, 1e-9), UNBOUNDED).round(9)


def _sliding_states(
    design: SystemDesign, footing: Footing, on_pedestals: Array
) -> tuple[PatternedCombinations, Array, Array]:
    """The states, and the effects [action, ...] along the ground (Hx, Hy, torque) and down on it (N, N·x, N·y)."""
    points = footing.frame.ring_to_local([pedestal.point for pedestal in footing.pedestals])
    to_origin = np.array([row for x, y in points for row in ((1.0, 0.0, -y), (0.0, 1.0, x))])
    horizontal = on_pedestals[..., 3:].reshape(len(on_pedestals), -1) @ to_origin
    downward = on_pedestals[..., :3].sum(axis=1)
    if not horizontal.any():
        patterned = horizontal
    elif len(footing.pedestals) > 1:  # where its pressure lies matters too
        patterned = np.hstack([horizontal, downward])
    else:
        patterned = np.hstack([horizontal, downward[:, :1]])
    return design.loading.states("sliding", patterned, design.pattern_angle(footing)), horizontal, downward


def _to_be_resisted(footing: Footing, horizontal: Array, gross: Array) -> Array:
    """The force that friction must match in each state, N.

    By our own rule, a torque about the vertical counts as a force at a quarter of the diagonal.
    """
    hx, hy, torque = horizontal.T
    if len(footing.pedestals) == 1:
        x, y = footing.centroid
        size = footing.effective_size(0.0, 0.0) if footing.corners else footing.size  # less what is trimmed off
        force: Array = np.hypot(np.hypot(hx, hy), (torque - x * hy + y * hx) / (math.hypot(*size) / 4))
        return force
    # Friction is where the pressure is: a shared footing turns about its resultant, on the area that is centred there.
    x, y = (gross[:, 1:] / np.maximum(gross[:, :1], 1.0)).T
    sides = np.array(
        [footing.length - 2 * np.abs(x), footing.area / footing.length - 2 * np.abs(y - footing.centroid[1])]
    )
    twist = np.abs(torque - x * hy + y * hx) / (np.hypot(*np.maximum(sides, 1.0)) / 4)
    # As for a thin bar, the worst shape: T/Tmax + (H/Hmax)² = 1.
    on_shared_footing: Array = twist / 2 + np.sqrt(twist**2 / 4 + hx**2 + hy**2)
    return on_shared_footing


def _sliding(
    design: SystemDesign,
    footing: Footing,
    on_pedestals: Array,
    pressing: Array,
    weight: SelfWeight,
    may_be_passive: bool,
) -> Check:
    """A variable load pushes and presses together. Dead load presses at its least, and pushes at its worst.

    `pressing` is the downward force [action, 1], with a last row for the footing's own weight.
    """
    soil, ground, loading = design.soil(footing), design.basis.code.ground, design.loading
    states, horizontal, downward = _sliding_states(design, footing, on_pedestals)
    combinations = design.basis.combinations_for("sliding")
    row_of = {combination: row for row, combination in enumerate(combinations)}
    rows = [row_of[combination] for combination, _ in states.origins]

    # The force to be resisted, with dead load at its adverse factor and at its relieving one.
    relieving = np.copysign(loading.both_ways("sliding")[1, rows, :-1], states.factors)
    light = np.where(loading.is_permanent, relieving, states.factors)
    gross = gross_loads(footing, light @ downward, light[:, -1] * weight.least - weight.buoyancy)
    shears = np.maximum(*(_to_be_resisted(footing, factors @ horizontal, gross) for factors in (states.factors, light)))

    # The force that presses the footing on the ground.
    permanent = np.where(np.append(loading.is_permanent, True)[:, None], pressing, 0.0)
    lifting, holding_down = loading.against_and_restoring("sliding", permanent)
    variable = np.where(loading.is_permanent, 0.0, states.factors) @ downward[:, 0]
    normals = np.maximum((holding_down - lifting)[rows, 0] + variable - weight.buoyancy * footing.area, 0.0)

    # Friction, which on clay is no more than the adhesion.
    undrained = soil.strength.undrained_strength if soil.strength else 0.0
    adhesion = ground.adhesion * undrained * footing.area * design.basis.options.min_contact or math.inf
    on_friction, on_adhesion, _, on_both = np.array([each.soil for each in combinations])[rows].T
    resistances = np.minimum(soil.base_friction * normals / on_friction, adhesion / on_adhesion) / on_both
    passive = (
        passive_resistance(design, footing, states.combine(horizontal), on_friction)
        if soil.passive and may_be_passive
        else None
    )
    if passive:
        resistances = resistances + passive.forces / on_both

    state = first_max(_utilisations(shears, resistances))
    normal, resistance = normals.item(state), resistances.item(state)
    factor = on_friction.item(state) * on_both.item(state)
    formula = f"H <= mu N/{factor:g}"
    if undrained:
        formula += ", and the undrained adhesion"
    values = {"mu": Quantity(soil.base_friction, "-"), "N": Quantity(normal, "kN")}
    by_friction = (
        given("mu", soil.base_friction, "-"),
        given("N", normal, "kN"),
        given("F_sliding", factor, "-"),
        derived("R", "mu * N / F_sliding", soil.base_friction * normal / factor, "kN", ground.sliding),
    )
    steps: Steps = by_friction
    if passive:
        on_side, on_total = passive.forces.item(state), on_both.item(state)
        formula += f" + {soil.passive:g} Pp/{on_total:g}"
        values |= passive.values(state)
        steps += (
            given("P_passive", on_side, "kN", "soil.passive"),
            given("F_passive", on_total, "-"),
            derived("R_total", "R + P_passive / F_passive", steps[-1].result.value + on_side / on_total, "kN"),
        )
    limit = CodeValue(resistance, ground.sliding, formula, values, if_they_give(resistance, steps))
    return Check.at_most("sliding", Location("underside"), shears[state], limit, "kN", states.name(state))


def _stands_at_ultimate(design: SystemDesign, footing: Footing, effects: Array, weight: SelfWeight) -> Check:
    """That the ultimate resultant is inside the plan, without which there is no pressure to design the concrete for."""
    states, pressures = weighed_on_rigid_footing(design.states(footing, "ultimate", effects), effects, footing, weight)
    gross = gross_loads(footing, states.combine(effects), pressures)
    eccentricity = np.minimum(eccentricity_of(footing.edge_path, gross, footing.hull), UNBOUNDED)
    state = first_max(eccentricity)
    limit = CodeValue(MAX_ECCENTRICITY, "statics", "the resultant is downward and inside the footing: e/(L/2)")
    where = Location("ultimate resultant")
    return Check.at_most("equilibrium", where, eccentricity[state], limit, "-", states.name(state))
