"""Our own property sets, which are the same in every schema, and the base quantities."""

import math
from string import ascii_uppercase

from bimfooting.model.bars import BarSet
from bimfooting.model.result import DesignResult, Member
from bimfooting.write.ifc.document import Document, Entity, Property
from bimfooting.write.ifc.property_sets import attach_properties, attach_quantities, label, positive_length
from bimfooting.write.wording import cover_of


def describe_member(document: Document, element: Entity, foundation: DesignResult, member: Member) -> None:
    """Gives a footing the outcome of its design, and its quantities."""
    critical = member.governing
    group = foundation.group_of[member]
    properties = {
        "Mark": label(member.mark),
        "Kind": label(group.kind),
        "Shape": label(member.shape),
        "Role": label(member.role),
        "Group": label(group.id),
        "Columns": Property("IfcText", ", ".join(column.name for column in member.columns)),
        "ColumnIds": Property("IfcText", ", ".join(column.id for column in member.columns)),
        "Code": label(foundation.code_title),
        "Status": label(group.status),
        "Revision": label(foundation.revision.code),
        "Stage": label("PRELIMINARY" if foundation.site.is_preliminary else "For review"),
        "GoverningCheck": label(critical.id),
        "Utilisation": Property("IfcReal", round(critical.utilisation, 4)),
        "Cover": positive_length(document, cover_of(foundation.materials, member.role)),
    }
    if member.walls:
        properties["Walls"] = Property("IfcText", ", ".join(wall.name for wall in member.walls))
    attach_properties(document, [element], "Bimfooting_Design", properties)
    length, width = member.size
    quantities = {
        "Length": ("IfcQuantityLength", document.length(length)),
        "Width": ("IfcQuantityLength", document.length(width)),
        "Height": ("IfcQuantityLength", document.length(member.thickness)),
        "GrossVolume": ("IfcQuantityVolume", member.gross_volume / document.volume_unit),
        "NetVolume": ("IfcQuantityVolume", member.quantities.concrete / document.volume_unit),
    }
    attach_quantities(document, [element], "Qto_FootingBaseQuantities", quantities)


def describe_bars(document: Document, elements: list[Entity], bars: BarSet) -> None:
    """Gives like sets of bars their line of the bar schedule, and their quantities."""
    shape = bars.shape
    properties = {
        "Mark": label(bars.mark),
        "Layer": label(bars.layer),
        "Shape": label(shape.name),
        "ShapeCode": label(shape.code),
        "Count": Property("IfcInteger", bars.count),
        "CutLength": positive_length(document, shape.cut_length),
    }
    if bars.spacing:
        properties["Spacing"] = positive_length(document, bars.spacing)
    for letter, leg in zip(ascii_uppercase, shape.legs, strict=False):
        properties[f"Leg{letter}"] = positive_length(document, leg)
    if shape.bends:
        properties["BendRadius"] = positive_length(document, shape.inner_radius)
        degrees = (f"{math.degrees(abs(bend.turn)):.0f}" for bend in shape.bends)
        properties["BendAngles"] = label(", ".join(degrees))
    attach_properties(document, elements, "Bimfooting_Bars", properties)
    quantities = {
        "Count": ("IfcQuantityCount", bars.count),
        "Length": ("IfcQuantityLength", document.length(bars.count * shape.cut_length)),
        "Weight": ("IfcQuantityWeight", bars.mass),
    }
    attach_quantities(document, elements, "Qto_ReinforcingElementBaseQuantities", quantities)
