"""footings.ifc: the foundations alone, in the input's schema, units and coordinates."""

import math
from pathlib import Path
from typing import Any

import ifcopenshell

from bimfooting.model.foundation import Foundation, Member
from bimfooting.model.geometry import Frame
from bimfooting.write.identity import global_id
from bimfooting.write.ifc.document import Document, Entity
from bimfooting.write.ifc.footings import add_foundation
from bimfooting.write.wording import alarms

_METRE_PREFIXES = {1.0: "MILLI", 10.0: "CENTI", 100.0: "DECI", 1000.0: None, 1e6: "KILO"}
_OTHER_LENGTHS = {25.4: "INCH", 304.8: "FOOT", 914.4: "YARD"}


def write_ifc(foundation: Foundation, path: Path) -> None:
    document = _Alone(foundation)
    add_foundation(document, foundation)
    header = document.file.header.file_name
    header.name, header.originating_system, header.time_stamp = path.name, "bimfooting", "1970-01-01T00:00:00"
    path.write_bytes(document.file.to_string().encode("ascii"))  # unlike `file.write`, this raises on a full disk


class _Alone(Document):
    def __init__(self, foundation: Foundation) -> None:
        site = foundation.site
        schema: Any = site.model.schema
        super().__init__(site, ifcopenshell.file(schema=schema))
        self.level = min((member.bottom for member in foundation.members), default=0.0)
        north = self.direction(site.model.true_north) if site.model.true_north else None
        context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, self.length(0.01), self.origin, north)
        self.body = self.body_context(context)
        self._georeference(context)
        project = self.rooted(
            "IfcProject",
            global_id(site, "project"),
            site.name,
            Description=" ".join(
                [f"Foundations to {foundation.code_title}.", *(alarms(foundation) or ["Every check passes."])]
            ),
            RepresentationContexts=[context],
            UnitsInContext=self._units(),
        )
        self.storey = self._spaces(project)

    def container_of(self, member: Member) -> Entity:
        return self.storey

    def _units(self) -> Entity:
        plain = (("AREAUNIT", None, "SQUARE_METRE"), ("VOLUMEUNIT", None, "CUBIC_METRE"), ("MASSUNIT", "KILO", "GRAM"))
        units = [self.new("IfcSIUnit", None, *unit) for unit in (*plain, ("PLANEANGLEUNIT", None, "RADIAN"))]
        return self.new("IfcUnitAssignment", [self._length_unit(self.site.model.length_unit), *units])

    def _length_unit(self, size: float) -> Entity:
        for metric, prefix in _METRE_PREFIXES.items():
            if math.isclose(size, metric):
                return self.new("IfcSIUnit", None, "LENGTHUNIT", prefix, "METRE")
        name = next((name for known, name in _OTHER_LENGTHS.items() if math.isclose(size, known)), f"{size:.10g} mm")
        metres = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", size / 1000), self._length_unit(1000.0))
        dimensions = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
        return self.new("IfcConversionBasedUnit", dimensions, "LENGTHUNIT", name, metres)

    def _georeference(self, context: Entity) -> None:
        basis = self.site.model
        if basis.map_conversion:
            unit = self._length_unit(basis.map_unit) if basis.map_unit else None
            system = self.new("IfcProjectedCRS", MapUnit=unit, **basis.map_system)
            kind = "IfcMapConversionScaled" if "FactorX" in basis.map_conversion else "IfcMapConversion"
            self.new(kind, SourceCRS=context, TargetCRS=system, **basis.map_conversion)

    def _spaces(self, parent: Entity) -> Entity:
        placement = None
        for kind, name in (("IfcSite", "Site"), ("IfcBuilding", self.site.name), ("IfcBuildingStorey", "Foundations")):
            is_storey = kind == "IfcBuildingStorey"
            placement = self.placement(placement, Frame(0, 0) if is_storey else None, self.level)
            space = self.rooted(
                kind, global_id(self.site, kind), name, ObjectPlacement=placement, CompositionType="ELEMENT"
            )
            self.relate("IfcRelAggregates", kind, RelatingObject=parent, RelatedObjects=[space])
            parent = space
        parent.Elevation = self.length(self.level)
        return parent
