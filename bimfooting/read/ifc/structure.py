"""The slabs, beams and walls round the columns. Each kind is meshed only if it is asked for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import ifcopenshell
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bimfooting.read.ifc.meshes import Mesher, joined
from bimfooting.read.ifc.units import Entity

_FOUNDATION = re.compile(
    r"footing|foundation|funda?[ma]|funder|fondation|semelle|zapata|cimenta|фундамент|ростверк|\braft\b|radier", re.I
)
PILE = re.compile(r"\bpiles?\b|pile.?cap|(?<!hoek)paal|pfahl|\bpieux?\b|pilote\b|свая|\bpoer", re.IGNORECASE)
OURS = "Bimfooting_Design"


@dataclass(frozen=True, eq=False)
class Solid:
    element: Entity
    plan: BaseGeometry
    low: float
    high: float
    volume: float


@dataclass(frozen=True)
class Storey:
    name: str
    level: float  # in the world
    elevation: float  # above the building's own datum


class Structure:
    def __init__(self, model: ifcopenshell.file, mesher: Mesher) -> None:
        self.model, self.mesher = model, mesher

    def level_of(self, element: Entity) -> float:
        return float(self.mesher.placements.of(element.ObjectPlacement)[2, 3])

    @cached_property
    def storeys(self) -> list[Storey]:
        found = (
            Storey(each.Name or "", self.level_of(each), (each.Elevation or 0.0) * self.mesher.unit)
            for each in self.model.by_type("IfcBuildingStorey")
        )
        return sorted(found, key=lambda storey: storey.level)

    @cached_property
    def slabs(self) -> list[Solid]:
        return list(self._solids("IfcSlab", "IfcRoof"))

    @cached_property
    def beams(self) -> list[Solid]:
        return list(self._solids("IfcBeam"))

    @cached_property
    def walls(self) -> list[Solid]:
        return list(self._solids("IfcWall"))

    @cached_property
    def load_bearing(self) -> dict[int, bool]:
        """By id, the elements that say whether they are. An element's own word overrides its type's."""
        by_type, own = dict[int, bool](), dict[int, bool]()
        for properties in self.model.by_type("IfcPropertySet"):
            if properties.Name == "Pset_WallCommon":
                for flag in (p for p in properties.HasProperties if p.Name == "LoadBearing"):
                    if value := getattr(flag, "NominalValue", None):
                        for element, is_own in _described_by(self.model, properties):
                            (own if is_own else by_type)[element.id()] = value.wrappedValue is True
        return by_type | own

    def _solids(self, *kinds: str) -> Iterator[Solid]:
        for element in sorted((each for kind in kinds for each in self.model.by_type(kind)), key=lambda e: e.id()):
            if solid := self.solid(element):
                yield solid

    def solid(self, element: Entity) -> Solid | None:
        parts = self.mesher.parts(element, is_rough=True)
        if not parts or not len((mesh := joined(parts)).triangles):
            return None
        corners = mesh.vertices[mesh.triangles]
        a, b, c = (corners - corners[0, 0]).swapaxes(0, 1)
        shadows = ((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]) / 2
        plan: BaseGeometry = shapely.convex_hull(shapely.LineString(mesh.vertices[:, :2]))
        facing = shadows * (1 if shadows.max() >= 1.0 else -1) >= 1.0
        if not element.is_a("IfcBeam") and np.abs(shadows[facing]).sum() < 0.999 * plan.area:
            plan = shapely.union_all(shapely.polygons(corners[facing, :, :2]), grid_size=0.01)
        if plan.area < 1.0:
            return None
        volume = abs(float(shadows @ (a + b + c)[:, 2])) / 3
        low, high = float(corners[..., 2].min()), float(corners[..., 2].max())
        return Solid(element, plan, low, high, min(volume, plan.area * (high - low)))


def _described_by(model: ifcopenshell.file, properties: Entity) -> Iterator[tuple[Entity, bool]]:
    """With whether the set is the element's own, and not its type's."""
    for user in model.get_inverse(properties):
        if user.is_a("IfcRelDefinesByProperties"):
            yield from ((element, True) for element in user.RelatedObjects)
        elif user.is_a("IfcTypeObject"):
            relations = (each for each in model.get_inverse(user) if each.is_a("IfcRelDefinesByType"))
            yield from ((element, False) for relation in relations for element in relation.RelatedObjects)


def is_foundation(element: Entity) -> bool:
    if element.is_a("IfcFooting") or element.is_a("IfcPile") or getattr(element, "PredefinedType", "") == "BASESLAB":
        return True
    words = f"{element.Name or ''} {element.ObjectType or ''}"
    return bool(_FOUNDATION.search(words) or PILE.search(words))


def existing_foundations(model: ifcopenshell.file) -> list[Entity]:
    """But for those of an earlier design, which this one replaces."""
    sets = (each for each in model.by_type("IfcPropertySet") if each.Name == OURS)
    ours = {element.id() for each in sets for element, _ in _described_by(model, each)}
    elements = (each for kind in ("IfcFooting", "IfcPile", "IfcSlab", "IfcBeam") for each in model.by_type(kind))
    return [element for element in elements if is_foundation(element) and element.id() not in ours]
