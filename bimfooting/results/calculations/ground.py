"""The working of a rigid footing's bearing pressure, overturning, uplift and sliding."""

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations
from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.self_weight import self_weight_of
from bimfooting.model.calculation import WorkedCheck, Workings
from bimfooting.model.check import UNBOUNDED, Check
from bimfooting.model.formula import Figure, Term, agrees, applied, confirmed, given, total, unless_nil, worked
from bimfooting.model.loads import LimitState
from bimfooting.model.units import Array
from bimfooting.results.calculations.column_loads import states_named
from bimfooting.results.calculations.plan import FootingFigures
from bimfooting.results.calculations.recorded import worked_check
from bimfooting.results.calculations.statics import Resultant, State

Parts = list[Workings | WorkedCheck]

_ANALYSIS = "from the analysis"
_BY_SETS = "summed over the loads that act together, in the analysis"
_EDGES = (0, -1), (0, 1), (1, -1), (1, 1)  # the axis and the side of each edge of a rectangle


def bearing_parts(base: FootingFigures, check: Check) -> Parts:
    """The loads on a footing, and its greatest pressure against what the soil allows."""
    is_factored = "Vd" in check.values
    states = _states(base, "ground" if is_factored else "service")
    named = states_named(states, check.combination)
    if not named:
        return [worked_check(check, {}, _ANALYSIS)]
    state = State(states.factors[named[0]], "d" if is_factored else "")
    loads = base.statics.resultant(base.index, state)
    if is_factored:
        pressure = (check.values["Vd"].value - loads.force.value) / base.footing.area
    else:
        pressure = check.values["self-weight"].value
    weight = base.weights.uniform(pressure, state.factors[-1], base.thickness, state.symbol("w"))
    gross = worked(state.symbol("V"), loads.force + weight * base.area, "kN", "on the soil")

    depth = given(
        "D_f", base.design.fill_level(base.footing) - base.design.bottom, "m", "soil above the underside", "data"
    )
    effective = _effective_sizes(base, loads, gross)
    known = {
        "qa_given": [allowable_pressure(base)],
        "overburden": [worked("overburden", base.weights.soil * depth, "kPa", "soil displaced")],
        "q": [worked("overburden", base.weights.soil * depth, "kPa", "overburden")],
        "Vd": [gross],
        "V": [gross],
        "B": effective,
        "L": effective,
        "A_eff": [worked("A_eff", effective[0] * effective[1], "m2")],
        "H": [_horizontal(base, state)],
    }
    peak = None if is_factored else _peak_pressure(base, check.demand, loads, weight, gross)
    part = with_allowable(base, worked_check(check, known, _ANALYSIS, peak))
    return [Workings("Loads on the soil", check.combination, (*loads.figures, weight)), part]


def allowable_pressure(base: FootingFigures) -> Figure:
    """The allowable bearing pressure as it is given for a footing's soil, MPa."""
    return given("q_a", base.design.soil(base.footing).allowable_bearing or 0.0, "kPa", "allowable pressure", "data")


def with_allowable(base: FootingFigures, part: WorkedCheck) -> WorkedCheck:
    """A check, with the given allowable pressure as its capacity if it is of bearing against just that."""
    check, allowable = part.check, allowable_pressure(base)
    is_as_given = check.id == "bearing" and not check.rule.steps and agrees(allowable.value, check.capacity, "kPa")
    return part._replace(capacity=allowable) if is_as_given else part


def _states(base: FootingFigures, limit_state: LimitState) -> PatternedCombinations:
    return base.design.states(base.footing, limit_state, _effects(base))


def _effects(base: FootingFigures) -> Array:
    effects: Array = actions_of(base.design).on_footings[base.index].sum(axis=1)
    return effects


def _effective_sizes(base: FootingFigures, loads: Resultant, gross: Figure) -> list[Figure]:
    """The sides of the area that is centred on the resultant."""
    return [
        worked(f"{size.symbol}_eff", size - 2 * abs(moment) / gross, "m") if moment.figures else size
        for size, moment in zip(base.sizes, loads.moments, strict=True)
    ]


def _horizontal(base: FootingFigures, state: State) -> Figure:
    """The resultant of the horizontal forces."""
    along, across = (base.statics.shear(base.index, axis, state) for axis in (0, 1))
    if along.figures and across.figures:
        return worked(state.symbol("H"), applied("sqrt", along**2 + across**2), "kN")
    return worked(state.symbol("H"), abs(along + across), "kN")


def _peak_pressure(base: FootingFigures, found: float, loads: Resultant, weight: Figure, gross: Figure) -> Figure:
    """In full contact, or on the triangle of a rectangle that lifts along one axis."""
    in_full_contact = loads.force / base.area + weight
    formulas = []
    for axis in (0, 1):
        along, across, moment = base.sizes[axis], base.sizes[1 - axis], abs(loads.moments[axis])
        in_full_contact = in_full_contact + 6 * moment / (across * along**2)
        if moment.figures:
            eccentricity = worked("e", moment / gross, "m", "outside the middle third, so the base lifts")
            formulas.append(2 * gross / (3 * across * (along / 2 - eccentricity)))
    if found >= UNBOUNDED:
        otherwise = "without limit: the resultant is upward, or outside the base"
    elif base.is_rectangle:
        otherwise = "by numerical analysis of a base in partial contact"
    else:
        otherwise = "by numerical analysis of the plane of pressure on its outline"
    return confirmed("q_max", found, "kPa", [in_full_contact, *formulas], "", otherwise)


def stability_parts(base: FootingFigures, check: Check) -> Parts:
    """Uplift or overturning: the factored effects that harm, against those that help."""
    combinations = base.design.basis.combinations_for("equilibrium")
    row = next((row for row, each in enumerate(combinations) if each.name == check.combination), None)
    if row is None:
        return [worked_check(check, {}, _BY_SETS)]
    edges = [None] if check.id == "uplift" else _EDGES
    options = [_about_an_edge(base, check, row, edge) for edge in edges]
    return [max(options, key=lambda part: bool(part.demand.formula) + bool(part.capacity.formula))]


def _about_an_edge(base: FootingFigures, check: Check, row: int, edge: tuple[int, int] | None) -> WorkedCheck:
    """With no edge, it is the downward force that helps."""
    design, effects = base.design, _effects(base)
    stabilising = effects[:, 0]
    if edge:
        stabilising = stabilising * base.footing.size[edge[0]] / 2 - edge[1] * effects[:, 1 + edge[0]]
    harming, helping = design.loading.factors_against_and_restoring("equilibrium", row, stabilising)
    weight = self_weight_of(design, base.footing)
    if weight.buoyancy:
        helping[-1] = 0.0  # straps and pedestals float too

    def effect(state: State, pressure: Term) -> Term:
        loads = base.statics.resultant(base.index, state)
        force = unless_nil(loads.force) + pressure * base.area
        return force * base.sizes[edge[0]] / 2 - edge[1] * loads.moments[edge[0]] if edge else force

    water = unless_nil(given("u_w", weight.buoyancy, "kPa", "water pressure at the underside", "data"))
    against = -effect(State(harming, "dst"), -design.basis.code.ground.buoyancy * water)
    factor = design.basis.combinations_for("equilibrium")[row].self_weight_relieving
    least = base.weights.uniform(weight.least, 1.0, base.thickness, "w")
    restoring = effect(State(helping, "stb"), factor * least)
    letter = "M" if edge else "F"
    return WorkedCheck(
        check,
        confirmed(f"{letter}_dst", check.demand, check.unit, [against], "destabilising", _BY_SETS),
        confirmed(f"{letter}_stb", check.capacity, check.unit, [restoring], "restoring", _BY_SETS),
    )


def sliding_parts(base: FootingFigures, check: Check) -> Parts:
    """The horizontal force, against the friction under the least weight."""
    loading, effects = base.design.loading, _effects(base)
    states = loading.states("sliding", effects, base.design.pattern_angle(base.footing))
    combinations = base.design.basis.combinations_for("sliding")
    weight = self_weight_of(base.design, base.footing)
    least = base.weights.uniform(weight.least, 1.0, base.thickness, "w")
    water = unless_nil(given("u_w", weight.buoyancy, "kPa", "water pressure at the underside", "data"))

    shears, normals = [], []
    for state in states_named(states, check.combination):
        factors = states.factors[state]
        relieving = loading.both_ways("sliding")[1, combinations.index(states.origins[state][0]), :-1]
        light = np.where(loading.is_permanent, np.copysign(relieving, factors), factors)
        shears += [_horizontal(base, State(each, "sl")) for each in (factors, light)]
        pressing = base.statics.resultant(base.index, State(light, "sl")).force
        normals.append(total([pressing, (float(light[-1]) * least - water) * base.area]))
    formulas = [shear.formula for shear in shears if shear.formula]
    shear = confirmed("H_sl", check.demand, "kN", formulas, "", "with any torque about the vertical, " + _ANALYSIS)
    normal = confirmed("V_sl", check.rule.values["N"].value, "kN", normals, "on the soil", _BY_SETS)
    return [worked_check(check, {"N": [normal]}, _ANALYSIS, shear)]
