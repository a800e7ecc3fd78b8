"""Each member as an assembly of one IfcFooting and an IfcReinforcingBar for each set of bars."""

from bimfooting.model.bars import BarSet, BarShape, Placement, bar_area, bar_name
from bimfooting.model.member_kinds import CENTRAL_BEAM, COMBINED, MAT, PAD, PEDESTAL, STRAP, STRIP
from bimfooting.model.result import DesignResult, Member
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.identity import bar_set_id, global_id, member_id
from bimfooting.write.ifc.document import Document, Entity, guid_of
from bimfooting.write.ifc.properties import describe_bars, describe_member
from bimfooting.write.ifc.solids import bar_map, concrete_body, concrete_map, mapped, style
from bimfooting.write.ifc.standard_sets import add_bar_sets, add_footing_sets
from bimfooting.write.wording import PRELIMINARY, call_out, type_size_of

# IfcFooting's predefined type, and our own name for the type.
_FOOTING_TYPES = {
    PAD: ("PAD_FOOTING", "base"),
    COMBINED: ("PAD_FOOTING", "base"),
    STRIP: ("STRIP_FOOTING", "strip"),
    MAT: ("USERDEFINED", "mat"),
    CENTRAL_BEAM: ("FOOTING_BEAM", "beam"),
    STRAP: ("FOOTING_BEAM", "strap"),
    PEDESTAL: ("USERDEFINED", "pedestal"),
}
_STRONGEST_PLAIN_BAR = 270.0  # MPa: the codes' rules take only mild steel for plain
_SAME_PLACE = 0.01  # mm
_COLOURS = {
    "Concrete": (0.75, 0.75, 0.72, 0.55),
    "Preliminary concrete": (0.95, 0.7, 0.2, 0.55),
    "Failing concrete": (0.9, 0.1, 0.1, 0.3),
    "Reinforcement": (0.55, 0.25, 0.12, 0.0),
}


def add_foundation(document: Document, foundation: DesignResult) -> None:
    """Adds every member, with its types, materials and properties, to the storey that it belongs in."""
    writer = _Writer(document, foundation)
    contained: dict[Entity, list[Entity]] = {}
    for members in foundation.types.values():
        for member, assembly in zip(members, writer.add_type(members), strict=True):
            contained.setdefault(document.container_of(member), []).append(assembly)
    for place, assemblies in contained.items():
        document.relate(
            "IfcRelContainedInSpatialStructure", place.GlobalId, RelatedElements=assemblies, RelatingStructure=place
        )
    if contained:
        writer.add_material(foundation.grades[0], "concrete", writer.footing_types)
        writer.add_material(foundation.grades[1], "steel", dict(writer.bar_types.values()))


class _Writer:
    def __init__(self, document: Document, foundation: DesignResult) -> None:
        self.document = document
        self.foundation = foundation
        self.site = foundation.site
        self.display = Display.of(foundation)
        self.is_preliminary = foundation.site.is_preliminary
        self.footing_types: dict[Entity, list[Entity]] = {}
        self.bar_types: dict[str, tuple[Entity, list[Entity]]] = {}
        self._looks: dict[str, Entity] = {}
        self._maps: dict[BarShape, Entity] = {}
        self._sets: dict[tuple[BarShape, tuple[Placement, ...]], list[Entity]] = {}

    def _look(self, name: str) -> Entity:
        if name not in self._looks:
            self._looks[name] = style(self.document, name, _COLOURS[name])
        return self._looks[name]

    def add_type(self, members: list[Member]) -> list[Entity]:
        """Adds the members of one mark, and returns their assemblies. Their type has a body only if all have it."""
        document = self.document
        first = members[0]
        if all(_looks_like(member, first) for member in members):
            shared = concrete_map(document, first, self._concrete_look(first))
            items = [mapped(document, shared)]
            bodies = [document.representation("MappedRepresentation", items) for _ in members]
        else:
            shared = None
            bodies = [concrete_body(document, member, self._concrete_look(member)) for member in members]
        kind = self._footing_type(members, shared)
        places = [document.placement(document.container_of(m).ObjectPlacement, m.frame, m.bottom) for m in members]
        footings = [self._footing(*each) for each in zip(members, places, bodies, strict=True)]
        self.footing_types[kind] = footings
        add_footing_sets(document, footings, self.foundation, first)
        bars = self._bars_of_type(members, places)
        return [
            self._assembly(member, place, [footing, *own_bars])
            for member, place, footing, own_bars in zip(members, places, footings, bars, strict=True)
        ]

    def _concrete_look(self, member: Member) -> Entity:
        if not member.passes:
            return self._look("Failing concrete")
        return self._look("Preliminary concrete" if self.is_preliminary else "Concrete")

    def _bars_of_type(self, members: list[Member], places: list[Entity]) -> list[list[Entity]]:
        """The bars of each member. Sets share their properties only where they are scheduled alike."""
        by_member = []
        alike: dict[tuple[str, str, int, float | None], tuple[BarSet, list[Entity]]] = {}
        for member, place in zip(members, places, strict=True):
            own = [self._bars(member, index, place) for index in range(len(member.bars))]
            by_member.append(own)
            for bars, element in zip(member.bars, own, strict=True):
                _, elements = alike.setdefault((bars.mark, bars.layer, bars.count, bars.spacing), (bars, []))
                elements.append(element)
        for bars, elements in alike.values():
            describe_bars(self.document, elements, bars)
            add_bar_sets(self.document, elements, bars)
            self.bar_types[bars.mark][1].extend(elements)
        return by_member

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
        self.document.relate("IfcRelAggregates", guid_of(assembly), RelatingObject=assembly, RelatedObjects=parts)
        return assembly

    def _element(self, kind: str, guid: str, name: str, place: Entity, body: Entity, **named: object) -> Entity:
        document = self.document
        shape = document.new("IfcProductDefinitionShape", None, None, [body])
        return document.rooted(
            kind, guid, name, ObjectPlacement=document.placement(place), Representation=shape, **named
        )

    def _footing(self, member: Member, place: Entity, body: Entity) -> Entity:
        name = member.mark if member.passes else f"{member.mark} FAILS"
        named = {"Tag": member.mark, "Description": PRELIMINARY if self.is_preliminary else None}
        if self.document.is_2x3:  # later schemas take these from the type
            named["PredefinedType"], named["ObjectType"] = _FOOTING_TYPES[member.kind]
        footing = self._element("IfcFooting", member_id(self.site, member), name, place, body, **named)
        describe_member(self.document, footing, self.foundation, member)
        self._connect(footing, member)
        return footing

    def _connect(self, footing: Entity, member: Member) -> None:
        for column in self.document.columns_of(member):
            key = guid_of(footing), guid_of(column)
            self.document.relate("IfcRelConnectsElements", key, RelatingElement=footing, RelatedElement=column)

    def _bars(self, member: Member, index: int, place: Entity) -> Entity:
        bars = member.bars[index]
        guid = bar_set_id(self.site, member, index)
        items = self._sets.get((bars.shape, bars.placements))
        if items is None:
            source = self._bar_map(bars)
            items = [mapped(self.document, source, at) for at in bars.placements]
            self._sets[bars.shape, bars.placements] = items
        body = self.document.representation("MappedRepresentation", items)
        named = {"Tag": bars.mark, **self._bar_attributes(bars)}
        if self.document.is_2x3:
            named["BarRole"] = _bar_role(bars)
            named["SteelGrade"] = self.foundation.grades[1]
        return self._element("IfcReinforcingBar", guid, call_out(bars, self.display), place, body, **named)

    def _bar_attributes(self, bars: BarSet) -> dict[str, object]:
        shape = bars.shape
        return {
            "NominalDiameter": self.document.length(shape.diameter),
            "CrossSectionArea": bar_area(shape.diameter) / self.document.area_unit,
            "BarLength": self.document.length(shape.cut_length),
            "BarSurface": "TEXTURED" if self.foundation.materials.steel > _STRONGEST_PLAIN_BAR else "PLAIN",
        }

    def _type(self, occurrence: str, name: str, body: Entity | None, **named: object) -> Entity:
        """IFC2X3 has no type of footing or bar, so there the general type says what it is for."""
        guid = global_id(self.site, occurrence, name)
        maps = None if body is None else [body]
        if self.document.is_2x3:
            return self.document.rooted(
                "IfcTypeProduct", guid, name, RepresentationMaps=maps, ApplicableOccurrence=occurrence
            )
        return self.document.rooted(f"{occurrence}Type", guid, name, RepresentationMaps=maps, **named)

    def _footing_type(self, members: list[Member], body: Entity | None) -> Entity:
        member = members[0]
        name = f"{member.mark} {type_size_of(members, self.display)}"
        predefined, kind = _FOOTING_TYPES[member.kind]
        return self._type("IfcFooting", name, body, Tag=member.mark, ElementType=kind, PredefinedType=predefined)

    def _bar_map(self, bars: BarSet) -> Entity:
        """Bars of one mark may be drawn from either end, so a type can have several."""
        if bars.shape not in self._maps:
            body = self._maps[bars.shape] = bar_map(self.document, bars.shape, self._look("Reinforcement"))
            if bars.mark in self.bar_types:
                self.bar_types[bars.mark][0].RepresentationMaps += (body,)
            else:
                self.bar_types[bars.mark] = self._bar_type(bars, body), []
        return self._maps[bars.shape]

    def _bar_type(self, bars: BarSet, body: Entity) -> Entity:
        document = self.document
        shape = bars.shape
        return self._type(
            "IfcReinforcingBar",
            f"{bars.mark} {bar_name(shape.diameter)} {shape.name}",
            body,
            Tag=bars.mark,
            PredefinedType=_bar_role(bars),
            BendingShapeCode=shape.code,
            BendingParameters=[document.measure("IfcLengthMeasure", document.length(leg)) for leg in shape.legs],
            **self._bar_attributes(bars),
        )

    def add_material(self, name: str, category: str, typed: dict[Entity, list[Entity]]) -> None:
        """Relates elements to their types, and both to one material."""
        document = self.document
        for kind, elements in typed.items():
            document.relate("IfcRelDefinesByType", kind.GlobalId, RelatedObjects=elements, RelatingType=kind)
        material = document.new("IfcMaterial", name, *(() if document.is_2x3 else (None, category)))
        made_of = [*typed, *(element for elements in typed.values() for element in elements)]
        document.relate("IfcRelAssociatesMaterial", category, RelatedObjects=made_of, RelatingMaterial=material)


def _bar_role(bars: BarSet) -> str:
    if bar_layers.is_link(bars):
        return "LIGATURE"
    if bar_layers.is_chair(bars):
        return "NOTDEFINED"  # SPACEBAR came only with IFC 4.3
    return "EDGE" if bar_layers.is_edge(bars) else "MAIN"


def _looks_like(member: Member, other: Member) -> bool:
    """Whether two members of one mark have the same colour, and the same concrete in their own axes."""
    if member.passes != other.passes:
        return False
    pairs = zip(_dimensions(member), _dimensions(other), strict=True)
    return all(abs(own - others) < _SAME_PLACE for own, others in pairs)


def _dimensions(member: Member) -> list[float]:
    """The levels of its tiers, and the coordinates of every corner, mm."""
    rings = [*(ring for tier in member.tiers for ring in (tier.plan, tier.top_plan)), *member.holes]
    coordinates = [value for ring in rings for corner in ring for value in corner]
    return [*(tier.high for tier in member.tiers), *coordinates]
