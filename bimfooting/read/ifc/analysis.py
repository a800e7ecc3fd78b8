"""A structural analysis model: its support reactions, and its upright members."""

from collections.abc import Iterator
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import numpy as np

from bimfooting.model.errors import InputError
from bimfooting.model.loads import CaseKind
from bimfooting.model.units import Array, M
from bimfooting.read.ifc.meshes import Mesher, Part
from bimfooting.read.ifc.placements import Placements
from bimfooting.read.ifc.units import Entity, project_unit
from bimfooting.read.tables.export import Export, Reaction

_KINDS: dict[str, CaseKind] = {
    "DEAD_LOAD_G": "dead",
    "COMPLETION_G1": "dead",
    "LIVE_LOAD_Q": "live",
    "SNOW_S": "snow",
    "WIND_W": "wind",
    "EARTHQUAKE_E": "seismic",
}
_COMPONENTS = "ForceX", "ForceY", "ForceZ", "MomentX", "MomentY", "MomentZ"
_UPRIGHT = 0.95  # the cosine of a member's lean
_SLIGHT_LEVER = 0.5  # mm: moments that are all less than this times the forces are in another unit


def read_reactions(model: ifcopenshell.file, placements: Placements, path: Path) -> Export | None:
    """Some files list displacements as reactions; those are left out."""
    found = [
        reaction
        for reaction in model.by_type("IfcStructuralPointReaction")
        if reaction.AppliedLoad and reaction.AppliedLoad.is_a("IfcStructuralLoadSingleForce")
    ]
    if not found:
        return None
    export = Export(path, "an IFC analysis model")
    values = np.array([[getattr(each.AppliedLoad, name) or 0.0 for name in _COMPONENTS] for each in found])
    values *= np.repeat(_units(model, placements.unit, values, export.notes), 3)
    for reaction, six in zip(found, values, strict=True):
        place = f"{path}: reaction #{reaction.id()}"
        node = next((relation.RelatingElement for relation in reaction.AssignedToStructuralItem or ()), None)
        points = _vertices(node, placements) if node and node.is_a("IfcStructuralPointConnection") else []
        if not (points := points or _vertices(reaction, placements)):
            raise InputError(f"{place}: it is on no node. Export the model with its supports.")
        axes = placements.of((node or reaction).ObjectPlacement)
        if reaction.GlobalOrLocal == "LOCAL_COORDS":
            axes = axes @ placements.axes(getattr(node, "ConditionCoordinateSystem", None))
        name = f"{(node and node.Name) or ''} #{(node or reaction).id()}".strip()
        export.joints[name] = tuple(points[0].tolist())
        export.labels[name] = node and node.Name
        case, is_combination = _case(reaction, export, place)
        turned = (six.reshape(2, 3) @ axes[:3, :3].T).ravel().tolist()
        export.reactions.append(Reaction(place, name, case, dict(enumerate(turned)), is_combination=is_combination))
    return export


def _units(model: ifcopenshell.file, length: float, values: Array, notes: list[str]) -> tuple[float, float]:
    force, torque = project_unit(model, "FORCEUNIT"), project_unit(model, "TORQUEUNIT")
    if force is None:
        notes.append("it declares no force unit, so newtons are assumed")
    if torque is None and values[:, 3:].any():
        is_slight = np.abs(values[:, 3:]).max() * length < _SLIGHT_LEVER * np.abs(values[:, :3]).max()
        length = M if is_slight else length
        notes.append(f"it declares no torque unit, so its force unit × {length:g} mm is assumed")
    return force or 1.0, torque or (force or 1.0) * length


def _case(reaction: Entity, export: Export, place: str) -> tuple[str, bool]:
    groups = (each.RelatingGroup for each in reaction.HasAssignments if each.is_a("IfcRelAssignsToGroup"))
    results = next((group for group in groups if group.is_a("IfcStructuralResultGroup")), None)
    loads = results and results.ResultForLoadGroup
    name = ((loads and loads.Name) or (results and results.Name) or "").strip()
    if not name:
        raise InputError(f"{place}: it belongs to no named load case. Export the model with its results by case.")
    if loads and loads.ActionSource in _KINDS:
        export.kinds[name] = _KINDS[loads.ActionSource]
    return name, bool(loads and loads.PredefinedType.startswith("LOAD_COMBINATION"))


def _vertices(item: Entity, placements: Placements) -> list[Array]:
    """Of a node or a straight member, in the world."""
    shapes = item.Representation.Representations if item.Representation else ()
    parts = (part for shape in shapes for part in shape.Items)
    ends = [end for part in parts for end in ((part.EdgeStart, part.EdgeEnd) if part.is_a("IfcEdge") else (part,))]
    points = [end.VertexGeometry if end.is_a("IfcVertexPoint") else end for end in ends if end]
    matrix = placements.of(item.ObjectPlacement)
    local = (np.array([*point[0], 0.0][:3]) * placements.unit for point in points if point.is_a("IfcCartesianPoint"))
    return [matrix[:3, :3] @ point + matrix[:3, 3] for point in local]


def upright_members(model: ifcopenshell.file, mesher: Mesher) -> Iterator[tuple[Entity, list[Part]]]:
    """Each with its profile swept up it; with no parts if it has none."""
    for member in sorted(model.by_type("IfcStructuralCurveMember"), key=lambda member: member.id()):
        ends = sorted(_vertices(member, mesher.placements), key=lambda point: point[2])
        if len(ends) == 2 and (rise := ends[1][2] - ends[0][2]) > _UPRIGHT * np.linalg.norm(ends[1] - ends[0]):
            axis = getattr(member, "Axis", None)  # the member's z, which is its profile's y
            x, y, _ = mesher.placements.of(member.ObjectPlacement)[:3, :3] @ (axis[0] if axis else (0.0, 1.0, 0.0))
            cos, sin = np.array([y, -x]) / np.hypot(x, y) if np.hypot(x, y) > 1e-6 else (1.0, 0.0)
            matrix = np.array(
                [[cos, -sin, 0, ends[0][0]], [sin, cos, 0, ends[0][1]], [0, 0, 1, ends[0][2]], [0, 0, 0, 1]]
            )
            profile = _profile(member)
            yield member, [Part(mesher.swept(profile, rise), matrix)] if profile else []


def _profile(member: Entity) -> Entity:
    for relation in member.HasAssociations:
        if relation.is_a("IfcRelAssociatesProfileProperties"):
            return relation.RelatingProfileProperties.ProfileDefinition
    material = ifcopenshell.util.element.get_material(member, should_skip_usage=True)
    return next((each.Profile for each in getattr(material, "MaterialProfiles", None) or ()), None)
