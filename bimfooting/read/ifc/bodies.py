"""Every column as a body with a base section, a foot and a top."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import ifcopenshell
import ifcopenshell.util.element
import numpy as np

from bimfooting.model.column import Skipped
from bimfooting.model.geometry import Box, Frame, Point, Ring
from bimfooting.model.progress import Progress
from bimfooting.model.units import Array
from bimfooting.read.ifc.analysis import upright_members
from bimfooting.read.ifc.materials import Material, material_of
from bimfooting.read.ifc.meshes import Mesher, Part, joined
from bimfooting.read.ifc.section import BaseSection, base_section
from bimfooting.read.ifc.units import Entity


@dataclass(frozen=True, eq=False)
class Body:
    element: Entity
    section: BaseSection
    foot: float
    top: float

    @property
    def point(self) -> Point:
        return self.section.frame.origin

    @property
    def outline(self) -> Ring:
        return self.section.frame.ring_to_world(Box.of_size(self.section.b, self.section.h).corners)

    @cached_property
    def material(self) -> Material:
        return material_of(self.element, self.section.solidity)


def label(element: Entity) -> str:
    return str(element.Name or getattr(element, "Tag", None) or element.GlobalId)


def read_bodies(model: ifcopenshell.file, mesher: Mesher, progress: Progress) -> tuple[list[Body], list[Skipped]]:
    """An analysis model with no IfcColumn has its upright members instead."""
    elements = sorted(model.by_type("IfcColumn"), key=lambda element: element.id())
    members = {} if elements else dict(upright_members(model, mesher))
    bodies, skipped, known = [], [], dict[Hashable, Body | None]()
    for done, element in enumerate(elements or members):
        progress("Reading columns", done, len(elements or members))
        parts = members[element] if members else mesher.parts(element)
        axes = (
            parts[0].matrix if members and parts else mesher.placements.of(element.ObjectPlacement if parts else None)
        )
        if parts and (body := _body(element, parts, axes, known)):
            bodies.append(body)
        elif not any(part.is_a("IfcColumn") for part in ifcopenshell.util.element.get_parts(element)):
            skipped.append(Skipped(element.GlobalId, label(element), "it has no body that can be read", in_doubt=True))
    return bodies, skipped


def _body(element: Entity, parts: list[Part], axes: Array, known: dict[Hashable, Body | None]) -> Body | None:
    """Columns that differ only in where they stand are sliced once."""
    level_axis = axes[:, int(abs(axes[2, 0]) > 0.7)]  # some exporters run x up the column
    angle, origin = math.atan2(level_axis[1], level_axis[0]), parts[0].matrix[:3, 3]
    shift = np.zeros((4, 4))
    shift[:3, 3] = origin
    key = angle, *((mesh, (matrix - shift).round(9).tobytes()) for mesh, matrix in parts)
    if key not in known:
        mesh = joined(parts, origin)
        section = base_section(mesh.vertices, mesh.triangles, angle) if len(mesh.triangles) else None
        known[key] = Body(element, section, mesh.vertices[:, 2].min(), mesh.vertices[:, 2].max()) if section else None
    if (first := known[key]) is None:
        return None
    (x, y, z), frame = origin.tolist(), first.section.frame
    section = replace(first.section, frame=Frame(frame.x + x, frame.y + y, frame.angle))
    return Body(element, section, *(round(float(level) + z, 3) + 0.0 for level in (first.foot, first.top)))
