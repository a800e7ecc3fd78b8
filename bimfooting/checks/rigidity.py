"""Whether what is taken as rigid is stiff enough for that: on springs, its peak pressure is little over the allowable.

No code gives such a limit for footings; this one is our own.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations, first_max
from bimfooting.analysis.contact import contact_under, weighed_on_rigid_footing
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.footing_actions import actions_of, loads_on, loads_without_levers
from bimfooting.analysis.self_weight import self_weight_of, strap_weight
from bimfooting.analysis.subgrade import subgrade_of
from bimfooting.analysis.system import SystemDesign, cached_by_geometry
from bimfooting.checks.bearing import allowed_pressure, pressure_checks
from bimfooting.mechanics.plate import POISSON
from bimfooting.mechanics.polygon import moments, stack
from bimfooting.mechanics.springs import BeamEnd, JoiningBeam, bending_pressure, on_joined_footings, twisting_pressure
from bimfooting.model.check import UNBOUNDED, Check, CodeValue, Location
from bimfooting.model.geometry import Ring
from bimfooting.model.units import Array, Quantity

CRACKED = 0.5  # of the gross EI, wherever less stiffness is worse
_PEAK_LIMIT = 1.2  # times the allowable pressure
_RIGID_PEAK = "peak if rigid"  # the name of the value that `without_overload` reads back
_MOST_RIGID = 0.4  # of a strap's span: the most that is taken as rigid at either end
_SEGMENTS = 12  # of a beam on springs: for each column, and again for the overhangs


class Allowable(NamedTuple):
    """The gross pressure that a footing may have, and the peak that it has if it is rigid, MPa."""

    pressure: float
    rigid_peak: float
    when_transient: float = 1.0  # the factor on that pressure, under wind or an earthquake


def rigidity_check(
    where: str, states: PatternedCombinations, peaks: Array, allowable: Allowable, subgrade: CodeValue
) -> Check:
    """The greatest of the peak pressures on springs, against 1.2 times the allowable."""
    at = first_max(peaks)
    if allowable.when_transient != 1.0:
        factors = np.where(states.is_transient, allowable.when_transient, 1.0)
        at = first_max(peaks / factors)
        allowable = allowable._replace(pressure=allowable.pressure * factors.item(at))
    values = {
        "allowable": Quantity(allowable.pressure, "kPa"),
        _RIGID_PEAK: Quantity(allowable.rigid_peak, "kPa"),
        "ks": Quantity(subgrade.value, "kN/m3"),
    }
    formula = f"peak pressure on springs, at half the gross EI <= {_PEAK_LIMIT:g} allowable; ks is {subgrade.formula}"
    rule = CodeValue(_PEAK_LIMIT * allowable.pressure, "our own limit", formula, values)
    return Check.at_most("rigidity", Location(where), min(peaks[at], UNBOUNDED), rule, "kPa", states.name(at))


def without_overload(check: Check) -> Check:
    """A check of rigidity less any excess that a rigid footing would have too, which no stiffness can cure."""
    excess = check.rule.values[_RIGID_PEAK].value - check.capacity / _PEAK_LIMIT
    return check._replace(demand=check.demand - max(0.0, excess))


def allowable_pressure(
    design: SystemDesign, footing: Footing, rigid_peak: float, on_soil: Callable[[], list[Check]]
) -> Allowable:
    """The gross allowable pressure, MPa. For a soil given by its strength, the peak at which bearing would be at 1."""
    rigid_peak = min(rigid_peak, UNBOUNDED)
    soil = design.soil(footing)
    if not soil.strength:
        displaced = self_weight_of(design, footing).displaced
        allowed = allowed_pressure(soil, displaced)
        return Allowable(allowed, rigid_peak, allowed_pressure(soil, displaced, is_transient=True) / allowed)
    used = max(check.utilisation for check in on_soil() if check.id == "bearing")
    return Allowable(rigid_peak / max(used, 1 / UNBOUNDED), rigid_peak)


@cached_by_geometry
def footing_rigidity(design: SystemDesign, index: int) -> Check:
    """The rigidity check of a pad or a combined footing in its own bending, as a beam on springs each way."""
    states, peaks = _peaks(design, index, loads_on(design, index).sum(axis=1)[:, :3])
    return rigidity_check("the footing", states, peaks, _allowable(design, index), _subgrade(design, index))


@cached_by_geometry
def strap_rigidity(design: SystemDesign) -> dict[int, Check]:
    """The rigidity check of each footing that a strap joins, by its index, with the straps as they are."""
    return rigidity_with(design, [strap.second_moment for strap in design.straps])


def rigidity_with(design: SystemDesign, second_moments: Sequence[float]) -> dict[int, Check]:
    """As `strap_rigidity`, were the straps to have these gross second moments of area, mm⁴."""
    if not design.straps:
        return {}
    modulus = CRACKED * design.basis.code.elastic_modulus
    beams = [_beam(design, index, modulus * second_moment) for index, second_moment in enumerate(second_moments)]
    springs = [
        _subgrade(design, i).value * moments(stack([footing.edge_path]))[0] for i, footing in enumerate(design.footings)
    ]
    resultant = on_joined_footings(springs, beams, loads_without_levers(design))
    checks = {}
    for index, footing in enumerate(design.footings):
        if footing.is_rigid:  # a plate has its own analysis
            where = f"the footing under {' and '.join(pedestal.name for pedestal in footing.pedestals)}"
            states, peaks = _peaks(design, index, resultant[:, index])
            checks[index] = rigidity_check(where, states, peaks, _allowable(design, index), _subgrade(design, index))
    return checks


def _beam(design: SystemDesign, index: int, stiffness: float) -> JoiningBeam:
    """A strap as a beam that bends over its clear span, and is built into the footing at each end."""
    strap, line = design.straps[index], actions_of(design).lines[index]
    ends, length = [], line.span
    for end, reach, sign in zip(strap.ends, line.ends, (1, -1), strict=True):
        (x, y), (dx, dy) = reach.point, reach.direction
        rigid = min(reach.ahead, _MOST_RIGID * line.span)
        ends.append(BeamEnd(end.footing, (x + rigid * dx, y + rigid * dy), (sign * dx, sign * dy), rigid))
        length -= rigid
    return JoiningBeam((ends[0], ends[1]), length, stiffness, strap_weight(design, strap, line)[0].intensity)


@cached_by_geometry
def _subgrade(design: SystemDesign, index: int) -> CodeValue:
    return subgrade_of(design, index, actions_of(design))


@cached_by_geometry
def _allowable(design: SystemDesign, index: int) -> Allowable:
    footing, on_pedestals = design.footings[index], loads_on(design, index)
    effects, weight = on_pedestals.sum(axis=1), self_weight_of(design, footing)
    states, weights = weighed_on_rigid_footing(design.states(footing, "service", effects), effects, footing, weight)
    peak = float(contact_under(footing, states.combine(effects), weights).peak.max())
    return allowable_pressure(design, footing, peak, lambda: pressure_checks(design, footing, on_pedestals))


def _peaks(design: SystemDesign, index: int, resultant: Array) -> tuple[PatternedCombinations, Array]:
    """The plane of pressure under what the soil carries [action, 3], and what the footing's bending adds to it."""
    footing, on_pedestals = design.footings[index], loads_on(design, index)
    # The straps pass load from further off too, so its patterns count. They shift the moments only a little.
    acting = on_pedestals[..., :3].copy()
    acting[:, 0] += resultant - acting.sum(axis=1)
    states, weights = weighed_on_rigid_footing(
        design.states(footing, "service", acting), resultant, footing, self_weight_of(design, footing)
    )
    contact = contact_under(footing, states.combine(resultant), weights)
    flexing, planes = _flexing(design, index), contact.planes

    def variation(axis: int) -> Array:
        """The pressure [state, station] along an axis, less that of the plane at the centre."""
        half, bending = footing.size[axis] / 2, flexing.bending[axis]
        pressure: Array = planes[:, 1 + axis, None] * np.linspace(-half, half, bending.shape[1]) + states.combine(
            bending
        )
        return pressure

    short = 1 - flexing.axis
    along, across = variation(flexing.axis), variation(short)
    at_edges = states.combine(flexing.twisting) * footing.size[short] / 2
    worst_across = np.maximum(across[:, :1] - at_edges, across[:, -1:] + at_edges)
    peaks = planes[:, 0] + (along + np.maximum(worst_across, across.max(axis=1, keepdims=True))).max(axis=1)
    return states, np.where(contact.stable, peaks, np.inf)


class _Flexing(NamedTuple):
    """What a footing's own flexibility adds to its pressure, [action, station]."""

    axis: int  # of its longer side
    bending: tuple[Array, Array]  # along each axis
    twisting: Array  # along the longer side: to the slope of the pressure across it


@cached_by_geometry
def _flexing(design: SystemDesign, index: int) -> _Flexing:
    """Along a strap the footing is taken not to bend, since the strap does."""
    footing, on_pedestals = design.footings[index], loads_on(design, index)
    subgrade = _subgrade(design, index).value
    modulus = CRACKED * design.basis.code.elastic_modulus
    restrained = {strap.ends[which].restrained_axis for strap, which in design.holding(index)}
    supports = [design.support(footing, pedestal) for pedestal in footing.pedestals]
    long = 1 if len(supports) == 1 and footing.size[1] > footing.size[0] else 0

    bending = [np.zeros((len(on_pedestals), 2)) for _ in (0, 1)]
    twisting = np.zeros((len(on_pedestals), 1))
    for axis in (0, 1):
        if axis in restrained:
            continue
        count = _SEGMENTS * (2 if axis == 1 else 1 + len(supports))
        widths, in_bending, in_torsion = zip(*_segments(footing, axis, count, modulus), strict=True)
        if footing.beam and axis == 1:
            patches = ((-footing.beam.width / 2, footing.beam.width / 2),) * len(supports)
        else:
            patches = tuple([(box.low[axis], box.high[axis]) for box in supports])
        by_unit_loads = bending_pressure(footing.size[axis], widths, in_bending, subgrade, patches)
        bending[axis] = np.tensordot(on_pedestals[..., [0, 1 + axis]], by_unit_loads, 2)
        if axis == long and not restrained:
            by_unit_torques = twisting_pressure(footing.size[axis], widths, in_torsion, subgrade, patches)
            twisting = on_pedestals[..., 2 - axis] @ by_unit_torques
    return _Flexing(long, (bending[0], bending[1]), twisting)


def _segments(footing: Footing, axis: int, count: int, modulus: float) -> list[tuple[float, float, float]]:
    """The width, EI and GJ of each of some equal segments along an axis."""

    def segment(number: int) -> tuple[float, float, float]:
        cut = _cut(footing, axis, ((number + 0.5) / count - 0.5) * footing.size[axis])
        in_bending, in_torsion = _section_constants(cut)
        return cut[-1][1], modulus * in_bending, modulus * in_torsion

    if footing.steps or footing.end_width or footing.corners:
        return [segment(number) for number in range(count)]
    return [segment(0)] * count


def _cut(footing: Footing, axis: int, station: float) -> Ring:
    """The cross-section as (level, width) from the top down, with any central beam."""
    slab = footing.cut(axis, station)
    if footing.beam and axis == 0:
        return (footing.beam.depth, footing.beam.width), (footing.thickness, footing.beam.width), *slab
    return slab


def _section_constants(cut: Ring) -> tuple[float, float]:
    """EI and GJ for a unit E. J is by Saint-Venant's A⁴/(40 Ip). Simpson's rule is exact for each tier."""
    area = first = second = sideways = 0.0
    for (high, top), (low, foot) in pairwise(cut):
        for level, width, weight in ((low, foot, 1), ((low + high) / 2, (foot + top) / 2, 4), (high, top, 1)):
            part = width * weight * (high - low) / 6
            area += part
            first += part * level
            second += part * level**2
            sideways += part * width**2 / 12
    second_moment = second - first**2 / area
    return second_moment, area**4 / (40 * (second_moment + sideways)) / (2 * (1 + POISSON))
