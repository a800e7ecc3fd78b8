"""Vertical stress in the ground: at rest, and from loaded rectangles."""

import math
from dataclasses import dataclass

import numpy as np

from bimfooting.model.geometry import Box, Frame, Point
from bimfooting.model.soil import Soil, SoilLayer
from bimfooting.model.units import Array

_BELOW_THE_LAYERS = SoilLayer(math.inf)


@dataclass(frozen=True)
class Surcharge:
    """A uniform net pressure on a rectangle centred on its frame, or on parts that together span that size."""

    frame: Frame
    size: Point
    level: float
    pressure: float
    parts: tuple[Box, ...] = ()


def total_stress(soil: Soil, depth: float) -> float:
    water = math.inf if soil.water_depth is None else soil.water_depth
    stress = top = 0.0
    for layer in (*soil.layers, _BELOW_THE_LAYERS):
        moist, bottom = layer.unit_weight or soil.unit_weight, top + layer.thickness
        saturated = layer.saturated_unit_weight or layer.unit_weight or soil.saturated_unit_weight or moist
        stress += moist * max(0.0, min(bottom, depth, water) - top)
        stress += saturated * max(0.0, min(bottom, depth) - max(top, water))
        top = bottom
    return stress


def effective_stress(soil: Soil, depth: float) -> float:
    submerged = 0.0 if soil.water_depth is None else max(0.0, depth - soil.water_depth)
    return total_stress(soil, depth) - soil.water_unit_weight * submerged


def stress_increase(soil: Soil, load: Surcharge, point: Point, levels: Array) -> Array:
    """Under a point at several levels; nothing above the loaded level."""
    (x, y), parts = load.frame.to_local(point), load.parts or (Box.of_size(*load.size),)
    z = np.maximum(load.level - levels, 1e-6)
    if soil.stress_spread == "2:1":
        area, outside = sum(part.area for part in parts), min(-part.margin_around([(x, y)]) for part in parts)
        share = (2 * outside <= z) * area / (area + z * sum(load.size) + z**2)
    else:
        sides = ((a, b) for p in parts for a in (x - p.low[0], p.high[0] - x) for b in (y - p.low[1], p.high[1] - y))
        share = np.sum([_under_corner(a, b, z) for a, b in sides], axis=0)
    increase: Array = load.pressure * share * (levels < load.level)
    return increase


def _under_corner(a: float, b: float, z: Array) -> Array:
    """Boussinesq under the corner of a rectangle (Holl's form), which changes sign with either side."""
    diagonal = np.sqrt(a**2 + b**2 + z**2)
    curved = a * b * z / diagonal * (1 / (a**2 + z**2) + 1 / (b**2 + z**2))
    share: Array = (np.arctan(a * b / (z * diagonal)) + curved) / (2 * math.pi)
    return share
