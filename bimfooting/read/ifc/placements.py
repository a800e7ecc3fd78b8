"""Placements as 4 × 4 matrices in millimetres. The library's own cache nothing, which takes most of a large read."""

import math

import ifcopenshell.geom
import numpy as np

from bimfooting.model.units import Array, M
from bimfooting.read.ifc.units import Entity

Vector = tuple[float, float, float]


class Placements:
    def __init__(self, unit: float) -> None:
        self.unit = unit
        self._known: dict[int, Array] = {}

    def of(self, placement: Entity) -> Array:
        """An object's, in the world."""
        if placement is None:
            return np.eye(4)
        if (key := placement.id()) not in self._known:
            if placement.is_a("IfcLocalPlacement"):
                self._known[key] = self.of(placement.PlacementRelTo) @ self.axes(placement.RelativePlacement)
            else:
                found: Entity = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), placement)
                self._known[key] = np.array(found.matrix).reshape(4, 4).T
                self._known[key][:3, 3] *= M
        return self._known[key]

    def axes(self, position: Entity) -> Array:
        """Of an IfcAxis2Placement, in two dimensions or three."""
        if position is None:
            return np.eye(4)
        location, *directions = (position[index] for index in range(len(position)))
        return self._matrix(location, directions[-1], None, directions[0] if len(directions) == 2 else None)

    def mapping(self, item: Entity) -> Array:
        target = item.MappingTarget
        matrix = self._matrix(target.LocalOrigin, target.Axis1, target.Axis2, getattr(target, "Axis3", None))
        scale = target.Scale or 1.0
        matrix[:3, :3] *= [scale, *(getattr(target, name, None) or scale for name in ("Scale2", "Scale3"))]
        return matrix @ self.axes(item.MappingSource.MappingOrigin)

    def _matrix(self, origin: Entity, ahead: Entity, left: Entity, up: Entity) -> Array:
        z = _unit(_padded(up[0])) if up else (0.0, 0.0, 1.0)
        wanted = _padded(ahead[0]) if ahead else (1.0, 0.0, 0.0)
        y = _cross(z, wanted)
        y = _unit(y if math.hypot(*y) > 1e-9 else _cross(z, (0.0, 1.0, 0.0)))
        x = _cross(y, z)
        if left and sum(a * b for a, b in zip(_padded(left[0]), y, strict=True)) < 0:
            y = -y[0], -y[1], -y[2]
        at = [value * self.unit for value in _padded(origin[0])]
        return np.array([*zip(x, y, z, at, strict=True), (0.0, 0.0, 0.0, 1.0)])


def _padded(values: tuple[float, ...]) -> Vector:
    return values[0], values[1], values[2] if len(values) > 2 else 0.0


def _unit(vector: Vector) -> Vector:
    length = math.hypot(*vector)
    return vector[0] / length, vector[1] / length, vector[2] / length


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
