"""footings.ifc: each member is an assembly of one IfcFooting and an IfcReinforcingBar for each set of bars."""

from pathlib import Path

from bimfooting.model.bars import BarSet, bar_area, bar_name
from bimfooting.model.foundation import Foundation, Member
from bimfooting.write.display import Display
from bimfooting.write.identity import bar_set_id, global_id, member_id
from bimfooting.write.ifc.document import Document, Entity
from bimfooting.write.ifc.properties import describe_bars, describe_member
from bimfooting.write.ifc.solids import bar_map, concrete_map, mapped, style
from bimfooting.write.wording import PRELIMINARY, call_out, size_of

_FOOTING_TYPES = {"base": "PAD_FOOTING", "beam": "FOOTING_BEAM", "strap": "FOOTING_BEAM", "pedestal": "USERDEFINED"}


def write_ifc(foundation: Foundation, path: Path) -> None:
    document = _Writer(foundation).document
    document.file.header.file_name.name = path.name
    document.file.header.file_name.originating_system = "bimfooting"
    path.write_text(document.file.to_string(), encoding="ascii")  # unlike `file.write`, this raises on a full disk


class _Writer:
    def __init__(self, foundation: Foundation) -> None:
        self.foundation, self.site = foundation, foundation.site
        self.display = Display(self.site.units)
        verdict = "every check passes" if foundation.passes else "FAILS or is incomplete: see design.json"
        verdict += f"; {PRELIMINARY}" * self.site.is_preliminary
        level = min((member.bottom for member in foundation.members), default=0.0)
        self.document = document = Document(self.site, level, f"Foundations to {foundation.code_title}; {verdict}")
        self.looks = {
            "pass": style(document, "Concrete", (0.75, 0.75, 0.72, 0.55)),
            "fail": style(document, "Failing concrete", (0.9, 0.1, 0.1, 0.3)),
            "bar": style(document, "Reinforcement", (0.55, 0.25, 0.12, 0.0)),
        }
        self.groups = {member: group for group in foundation.groups for member in group.members}
        self.footing_types: dict[Entity, list[Entity]] = {}
        self.bar_types: dict[str, tuple[Entity, list[Entity]]] = {}
        assemblies = [assembly for members in foundation.types.values() for assembly in self._add_type(members)]
        if assemblies:
            document.relate(
                "IfcRelContainedInSpatialStructure", "", RelatedElements=assemblies, RelatingStructure=document.storey
            )
            self._add_material(foundation.grades[0], "concrete", self.footing_types)
            self._add_material(foundation.grades[1], "steel", dict(self.bar_types.values()))

    def _add_type(self, members: list[Member]) -> list[Entity]:
        """Members of one mark share their geometry, but for starters that stand differently."""
        document, first = self.document, members[0]
        kind = self._footing_type(first, all(member.passes for member in members))
        places = [
            document.placement(document.storey.ObjectPlacement, m.frame, m.bottom - document.level) for m in members
        ]
        body = [mapped(document, kind.RepresentationMaps[0])]
        parts = [[self._footing(member, place, body)] for member, place in zip(members, places, strict=True)]
        self.footing_types[kind] = [footing for footing, *_ in parts]
        for index, bars in enumerate(first.bars):
            bar_type, typed = self._bar_type(bars)
            bodies = {
                layout: [mapped(document, bar_type.RepresentationMaps[0], place) for place in layout]
                for layout in dict.fromkeys(member.bars[index].placements for member in members)
            }
            elements = [
                self._bars(member, index, place, bodies[member.bars[index].placements])
                for member, place in zip(members, places, strict=True)
            ]
            describe_bars(document, elements, bars)
            typed += elements
            for own, element in zip(parts, elements, strict=True):
                own.append(element)
        return [self._assembly(*each) for each in zip(members, places, parts, strict=True)]

    def _assembly(self, member: Member, place: Entity, parts: list[Entity]) -> Entity:
        assembly = self.document.rooted(
            "IfcElementAssembly",
            member_id(self.site, member, "assembly"),
            f"{member.mark} with its bars",
            ObjectType="Reinforced foundation member",
            ObjectPlacement=place,
            AssemblyPlace="SITE",
            PredefinedType="USERDEFINED",
        )
        self.document.relate("IfcRelAggregates", assembly.GlobalId, RelatingObject=assembly, RelatedObjects=parts)
        return assembly

    def _element(self, kind: str, guid: str, name: str, place: Entity, body: list[Entity], **named: object) -> Entity:
        document = self.document
        shape = document.new(
            "IfcProductDefinitionShape", None, None, [document.representation("MappedRepresentation", body)]
        )
        return document.rooted(
            kind, guid, name, ObjectPlacement=document.placement(place), Representation=shape, **named
        )

    def _footing(self, member: Member, place: Entity, body: list[Entity]) -> Entity:
        name = member.mark if member.passes else f"{member.mark} FAILS"
        footing = self._element("IfcFooting", member_id(self.site, member), name, place, body, Tag=member.mark)
        if self.document.is_2x3:  # later schemas take these from the type
            footing.PredefinedType, footing.ObjectType = _kind(member)
        describe_member(self.document, footing, self.foundation, self.groups[member], member)
        return footing

    def _bars(self, member: Member, index: int, place: Entity, body: list[Entity]) -> Entity:
        bars, guid = member.bars[index], bar_set_id(self.site, member, index)
        element = self._element(
            "IfcReinforcingBar", guid, call_out(bars, self.display), place, body, Tag=bars.mark, **self._bar_sizes(bars)
        )
        if self.document.is_2x3:
            element.BarRole, element.SteelGrade = _bar_role(bars), self.foundation.grades[1]
        return element

    def _bar_sizes(self, bars: BarSet) -> dict[str, float]:
        shape = bars.shape
        return {
            "NominalDiameter": self.document.length(shape.diameter),
            "CrossSectionArea": bar_area(shape.diameter) / 1e6,
            "BarLength": self.document.length(shape.cut_length),
        }

    def _type(self, occurrence: str, name: str, body: Entity, **named: object) -> Entity:
        """IFC2X3 has no type of footing or bar, so there the general type says what it is for."""
        guid = global_id(self.site, occurrence, name)
        if self.document.is_2x3:
            return self.document.rooted(
                "IfcTypeProduct", guid, name, RepresentationMaps=[body], ApplicableOccurrence=occurrence
            )
        return self.document.rooted(f"{occurrence}Type", guid, name, RepresentationMaps=[body], **named)

    def _footing_type(self, member: Member, passes: bool) -> Entity:
        body = concrete_map(self.document, member, self.looks["pass" if passes else "fail"])
        name, (predefined, kind) = f"{member.mark} {size_of(member, self.display)}", _kind(member)
        return self._type("IfcFooting", name, body, Tag=member.mark, ElementType=kind, PredefinedType=predefined)

    def _bar_type(self, bars: BarSet) -> tuple[Entity, list[Entity]]:
        if bars.mark not in self.bar_types:
            name = f"{bars.mark} {bar_name(bars.shape.diameter)} {bars.shape.name}"
            body = bar_map(self.document, bars.shape, self.looks["bar"])
            named = {"Tag": bars.mark, "PredefinedType": _bar_role(bars), "BendingShapeCode": bars.shape.name}
            self.bar_types[bars.mark] = (
                self._type("IfcReinforcingBar", name, body, **named, **self._bar_sizes(bars)),
                [],
            )
        return self.bar_types[bars.mark]

    def _add_material(self, name: str, category: str, typed: dict[Entity, list[Entity]]) -> None:
        document = self.document
        for kind, elements in typed.items():
            document.relate("IfcRelDefinesByType", kind.GlobalId, RelatedObjects=elements, RelatingType=kind)
        material = document.new("IfcMaterial", name, *(() if document.is_2x3 else (None, category)))
        made_of = [*typed, *(element for elements in typed.values() for element in elements)]
        document.relate("IfcRelAssociatesMaterial", category, RelatedObjects=made_of, RelatingMaterial=material)


def _kind(member: Member) -> tuple[str, str]:
    """The predefined type, and ours."""
    return ("USERDEFINED", "mat") if member.is_mat else (_FOOTING_TYPES[member.role], member.role)


def _bar_role(bars: BarSet) -> str:
    return "LIGATURE" if "link" in bars.layer else "EDGE" if bars.layer.startswith("U") else "MAIN"
