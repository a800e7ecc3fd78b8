"""The code's own resistances, tabulated once for each thickness, so that many trial pads can be priced together."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bimfooting.design.basis import Basis
from bimfooting.design.choose.mesh import LEG_TOLERANCE, WIDEST_MODULES
from bimfooting.model.sections import Bar, Section
from bimfooting.model.units import Array

RATIOS = np.geomspace(0.0008, 0.02, 30)  # of steel to the effective depth

_STRIP = 1000.0
_USUAL_SPACING = 150.0
_LEGS = 8


class Strips(NamedTuple):
    """For a unit of width: [thickness, layer, diameter, ...]."""

    depth: Array
    moments: Array  # at each of the ratios
    shears: Array
    least: Array  # steel
    widest: Array  # spacing
    legs: Array  # that a bend may have, from none upwards
    anchorage: Array  # the straight length that each of those leaves to be found


@lru_cache(maxsize=256)
def strips_of(basis: Basis, heights: tuple[float, ...]) -> Strips:
    return Strips(*map(np.array, zip(*(_of_thickness(basis, height) for height in heights), strict=True)))


@lru_cache(maxsize=256)
def _of_thickness(basis: Basis, height: float) -> list[Array]:
    """The upper layer is taken to lie on bars of its own size."""
    rows = [[_strip(basis, height, size, layer) for size in basis.code.catalogue.slab] for layer in (0, 1)]
    return [np.array([[strip[field] for strip in row] for row in rows]) for field in range(len(Strips._fields))]


def _strip(basis: Basis, height: float, diameter: float, layer: int) -> tuple[object, ...]:
    code, cover = basis.code, basis.materials.cover
    depth = max(height - cover - (layer + 0.5) * diameter, 1.0)
    sections = [Section(_STRIP, height, depth, ratio * _STRIP * depth) for ratio in RATIOS.tolist()]
    moments, shears = (
        [rule(section).value / _STRIP for section in sections] for rule in (code.flexure, code.slab_shear)
    )
    least = max(code.min_steel("slab", sections[0]).value, code.face_steel(_STRIP, height).value) / _STRIP
    widest = min(code.max_spacing("slab", sections[0], diameter).value, WIDEST_MODULES * basis.options.module)
    room, shortest = height - 2 * cover - layer * diameter - LEG_TOLERANCE, code.least_leg(diameter)
    legs = [0.0, *(np.linspace(shortest, room, _LEGS) * (room >= shortest)).tolist()]
    bars = (Bar(diameter, _USUAL_SPACING, leg) for leg in legs)
    anchorage = [code.anchorage(bar).value - code.bend_anchorage(bar) for bar in bars]
    return depth, np.maximum.accumulate(moments), np.maximum.accumulate(shears), least, widest, legs, anchorage
