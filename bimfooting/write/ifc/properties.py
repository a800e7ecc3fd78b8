"""Property sets and quantities."""

from collections.abc import Mapping

from bimfooting.model.bars import BarSet
from bimfooting.model.foundation import Foundation, Member
from bimfooting.write.identity import global_id
from bimfooting.write.ifc.document import Document, Entity, guid_of


def describe_member(document: Document, element: Entity, foundation: Foundation, member: Member) -> None:
    critical, group = member.governing, foundation.group_of[member]
    properties = {
        "Mark": ("IfcLabel", member.mark),
        "Kind": ("IfcLabel", group.kind),
        "Shape": ("IfcLabel", member.shape),
        "Role": ("IfcLabel", member.role),
        "Group": ("IfcLabel", group.id),
        "Columns": ("IfcText", ", ".join(column.name for column in member.columns)),
        "ColumnIds": ("IfcText", ", ".join(column.id for column in member.columns)),
        "Code": ("IfcLabel", foundation.code_title),
        "Status": ("IfcLabel", group.status),
        "Revision": ("IfcLabel", foundation.revision.letter),
        "Stage": ("IfcLabel", "PRELIMINARY" if foundation.site.is_preliminary else "For review"),
        "GoverningCheck": ("IfcLabel", critical.id),
        "Utilisation": ("IfcReal", round(critical.utilisation, 4)),
        "Cover": ("IfcPositiveLengthMeasure", document.length(foundation.materials.cover)),
    }
    _attach_properties(document, [element], "Bimfooting_Design", properties)
    sizes = zip(("Length", "Width", "Height"), (*member.size, member.thickness), strict=True)
    quantities = {name: ("IfcQuantityLength", document.length(size)) for name, size in sizes} | {
        "GrossVolume": ("IfcQuantityVolume", member.gross_volume / document.volume_unit),
        "NetVolume": ("IfcQuantityVolume", member.quantities.concrete / document.volume_unit),
    }
    _attach_quantities(document, [element], "Qto_FootingBaseQuantities", quantities)


def describe_bars(document: Document, elements: list[Entity], bars: BarSet) -> None:
    properties: dict[str, tuple[str, object]] = {
        "Mark": ("IfcLabel", bars.mark),
        "Layer": ("IfcLabel", bars.layer),
        "Shape": ("IfcLabel", bars.shape.name),
        "ShapeCode": ("IfcLabel", bars.shape.code),
        "Count": ("IfcInteger", bars.count),
        "CutLength": ("IfcPositiveLengthMeasure", document.length(bars.shape.cut_length)),
    }
    if bars.spacing:
        properties["Spacing"] = "IfcPositiveLengthMeasure", document.length(bars.spacing)
    _attach_properties(document, elements, "Bimfooting_Bars", properties)
    quantities = {
        "Count": ("IfcQuantityCount", bars.count),
        "Length": ("IfcQuantityLength", document.length(bars.count * bars.shape.cut_length)),
        "Weight": ("IfcQuantityWeight", bars.mass),
    }
    _attach_quantities(document, elements, "Qto_ReinforcingElementBaseQuantities", quantities)


def _attach_properties(
    document: Document, elements: list[Entity], name: str, values: Mapping[str, tuple[str, object]]
) -> None:
    made = [document.new("IfcPropertySingleValue", key, None, document.measure(*each)) for key, each in values.items()]
    _attach(document, elements, "IfcPropertySet", name, HasProperties=made)


def _attach_quantities(
    document: Document, elements: list[Entity], name: str, values: Mapping[str, tuple[str, float]]
) -> None:
    units = {"IfcQuantityWeight": document.mass_unit}
    made = [document.new(kind, key, None, units.get(kind), value) for key, (kind, value) in values.items()]
    # IFC2X3 has no Qto sets; its convention is one name for all.
    _attach(document, elements, "IfcElementQuantity", "BaseQuantities" if document.is_2x3 else name, Quantities=made)


def _attach(document: Document, elements: list[Entity], kind: str, name: str, **content: object) -> None:
    guid = global_id(document.site, guid_of(elements[0]), name)
    definition = document.rooted(kind, guid, name, **content)
    document.relate("IfcRelDefinesByProperties", guid, RelatedObjects=elements, RelatingPropertyDefinition=definition)
