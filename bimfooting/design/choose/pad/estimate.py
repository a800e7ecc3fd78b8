"""Likely costs of many trial pads at once. They only rank the trials: what is chosen is then designed and verified."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bimfooting.design.choose.mesh import CLOSEST
from bimfooting.design.choose.pad.tables import RATIOS, Strips, strips_of
from bimfooting.design.detail.measuring import girth, measure_slab
from bimfooting.design.effects import loads_on
from bimfooting.design.scheme import Scheme
from bimfooting.design.weights import base_weight, seat_weight
from bimfooting.model.bars import STEEL_DENSITY, bar_area
from bimfooting.model.loads import LimitState
from bimfooting.model.quantities import Quantities
from bimfooting.model.units import Array

Indices = NDArray[np.intp]


class Trials(NamedTuple):
    length: Array
    width: Array
    level: Indices  # among the thicknesses

    def only(self, kept: NDArray[np.bool_] | Indices) -> "Trials":
        return Trials(self.length[kept], self.width[kept], self.level[kept])


class Estimates:
    """For a scheme of one pad, about whose frame every trial is centred."""

    def __init__(self, scheme: Scheme, heights: tuple[float, ...]) -> None:
        base, self.scheme, self.basis = scheme.bases[0], scheme, scheme.basis
        self.heights, self._strips, self._effects = (
            np.array(heights),
            strips_of(scheme.basis, heights),
            loads_on(scheme, 0)[:, 0],
        )
        self._support = scheme.support(base, base.seats[0])
        table = _by_thickness(_Depths(scheme, heights))
        self._lowered, self._dug, self._pedestal, self._weight, self._displaced, self._seat = table
        self._lowered = self._lowered + scheme.bottom - base.seats[0].top

    def _loads(self, limit_state: LimitState) -> tuple[Array, Array]:
        """[(N, N·x, N·y), thickness, state], and the factor on the foundation's weight."""
        states = self.scheme.loading.states(limit_state, self._effects)
        force, about_y, about_x, hx, hy = states.combine(self._effects).T
        more, lower = np.outer(self._seat - self._effects[-1, 0], states.self_weight), self._lowered[:, None]
        return np.array([force + more, about_y + lower * hx, about_x + lower * hy]), states.self_weight

    def least_widths(self, lengths: Array) -> Array:
        """[thickness, length] under the allowable pressure, were the whole base in contact."""
        soil, (loads, factor) = self.basis.soil, self._loads("service")
        spare = ((soil.allowable_bearing or np.inf) + soil.bearing_is_net * self._displaced)[:, None] - np.outer(
            self._weight, factor
        )
        force, about_y, about_x = np.abs(loads / np.maximum(spare, 1e-9))[..., None] / lengths
        half = (force + 6 * about_y / lengths) / 2
        widths: Array = (half + np.sqrt(half**2 + 6 * about_x)).max(axis=1)
        return widths

    def lifts(self, length: float, width: float, level: int) -> bool:
        loads, factor = self._loads("service")
        force, about_y, about_x = loads[:, level]
        pressing = force + factor * self._weight[level] * length * width
        return bool((6 * (np.abs(about_y) / length + np.abs(about_x) / width) > pressing).any())

    def without_steel(self, trials: Trials) -> Array:
        rates, seat, (length, width, level) = self.basis.rates, self.scheme.bases[0].seats[0], trials
        slab = measure_slab(length * width, 2 * (length + width), self.heights[level], self._dug[level])
        pedestal = rates.cost(Quantities(seat.plan.area, formwork=girth(seat.plan.corners))) * self._pedestal[level]
        cost: Array = rates.cost(slab) + pedestal
        return cost

    def steel(self, trials: Trials) -> Array:
        """The mass of each layer [trial, axis, diameter]; infinite where such bars will not do."""
        strips, cover, level = self._strips, self.basis.materials.cover, trials.level
        sizes = np.array(self.basis.code.catalogue.slab, dtype=float)
        areas = np.array([bar_area(size) for size in self.basis.code.catalogue.slab])
        along = np.column_stack([trials.length, trials.width])[..., None]
        across, depth = along[:, ::-1], strips.depth[level]
        moment, shear, overhang = self._forces(along, depth, level)
        ratio = np.maximum(_ratio_for(moment, strips.moments[level]), _ratio_for(shear, strips.shears[level]))
        needed = np.maximum(ratio * depth, strips.least[level]) * across / areas
        room = across - 2 * cover - sizes
        count = np.ceil(np.maximum(needed, room / strips.widest[level] + 1))
        count[count > room / CLOSEST + 1] = np.inf
        leg = _leg_for(overhang - cover - sizes / 2, strips, level, self.basis.code.needs_end_bends)
        length = along - 2 * cover + np.where(leg > 0, 2 * leg - 5 * sizes, -sizes)
        mass: Array = count * areas * length * STEEL_DENSITY
        return mass

    def _forces(self, along: Array, depth: Array, level: Indices) -> tuple[Array, Array, Array]:
        """For a unit of width [trial, axis, diameter], under a plane of pressure; and the shorter overhang."""
        loads, _ = self._loads("ultimate")
        area, moments, shears, overhangs = along[:, :1] * along[:, 1:], [], [], []
        force, couples = loads[0][level][:, None], loads[1:].transpose(1, 0, 2)[level]
        for side, faces in ((-1, self._support.low), (1, self._support.high)):
            overhang = np.maximum(along / 2 - side * np.array(faces)[:, None], 0.0)
            slope = side * 12 * couples / (area * along**2)
            at_edge, beyond = force / area + slope * along / 2, np.maximum(overhang - depth, 0.0)
            moments.append((overhang**2 * (at_edge / 2 - slope * overhang / 6)).max(axis=2, keepdims=True))
            pressure = (at_edge - slope * beyond[..., 1:2] / 2).max(axis=2, keepdims=True)
            shears.append(pressure * beyond)
            overhangs.append(overhang)
        return np.maximum(*moments), np.maximum(*shears), np.maximum(*overhangs)


def _ratio_for(demand: Array, capacities: Array) -> Array:
    """Interpolated along the last axis; infinite past its end."""
    index = (capacities < demand[..., None]).sum(axis=-1)
    upper = index.clip(1, len(RATIOS) - 1)
    flat = np.arange(0, capacities.size, len(RATIOS)).reshape(upper.shape) + upper
    low, high = capacities.ravel()[flat - 1], capacities.ravel()[flat]
    share = ((demand - low) / (high - low + 1e-9)).clip(0.0, 1.0)
    return np.where(index < len(RATIOS), RATIOS[upper - 1] + share * (RATIOS[upper] - RATIOS[upper - 1]), np.inf)


def _leg_for(straight: Array, strips: Strips, level: Indices, is_needed: bool) -> Array:
    """The shortest that anchors a bar, or the longest."""
    index = (strips.anchorage[level][..., :-1] > straight[..., None]).sum(axis=-1).clip(min=int(is_needed))
    leg: Array = np.take_along_axis(strips.legs[level], index[..., None], axis=-1)[..., 0]
    return leg


class _Depths:
    """A pad's thicknesses in its ground. Equal for pads whose weights and levels must be the same."""

    def __init__(self, scheme: Scheme, heights: tuple[float, ...]) -> None:
        base, self.scheme, self.heights = scheme.bases[0], scheme, heights
        seat = base.seats[0]
        self._key = scheme.basis, heights, seat.plan, round(seat.top - scheme.ground(base), 3)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Depths) and self._key == other._key


@lru_cache(maxsize=256)
def _by_thickness(depths: _Depths) -> Array:
    rows = []
    for height in depths.heights:
        base = replace(depths.scheme.bases[0], thickness=height)
        scheme, seat = depths.scheme.with_base(0, base), base.seats[0]
        weight, levels = base_weight(scheme, base), (seat.top - scheme.bottom, scheme.ground(base) - scheme.bottom)
        counted = weight.counted if isinstance(scheme.basis.options.self_weight, str) else 0.0
        rows.append(
            (*levels, scheme.pedestal_height(base, seat), counted, weight.displaced, seat_weight(scheme, base, seat))
        )
    return np.array(rows).T
