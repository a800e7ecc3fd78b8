"""The parts of a footing system that can share a type with others: its slabs, its straps and its pedestals' cages."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, Self

from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.system.covering import (
    cages_to_share,
    crowds_the_starters,
    section_for_straps,
    slab_for_footings,
)
from bimfooting.elements.system.sharing import SHARED, with_slab
from bimfooting.elements.system.turning import is_turned
from bimfooting.elements.system.verify import verify
from bimfooting.layout.footing_system import Designs, FootingSystem
from bimfooting.layout.like_systems import whole
from bimfooting.model.fixed import FixedBeam, FixedSizes
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import Cage
from bimfooting.model.revision import MemberKey
from bimfooting.model.units import round_down, round_up
from bimfooting.sizing.costs import pedestal_cost, slab_cost, strap_cost
from bimfooting.sizing.member_types import SlabType, StrapType

_MOST_COVERED = 4  # further parts that a new type is chosen for; any others are only verified (our own)


class Part(Protocol):
    """A part of a system. Each kind has its own class of type, and only parts of one family can share one."""

    @property
    def system(self) -> FootingSystem:
        """The system that it is in."""

    def family_in(self, design: SystemDesign) -> Hashable:
        """A key that is equal for parts that could be of one type."""

    def type_in(self, design: SystemDesign) -> Any:
        """Its type, which says that it is shared."""

    def cost_in(self, design: SystemDesign) -> float:
        """What it costs."""

    def given(self, design: SystemDesign, type: Any) -> SystemDesign | None:
        """The design with this part of a type, not yet verified; None if it cannot take that."""

    @staticmethod
    def growth(own: Any, other: Any) -> float:
        """About how many times its cost a part of one type would be, with a type that covers another too."""

    def covering(self, other: Self, rest: Sequence[Self], designs: Designs) -> Any:
        """A new type for this part, another, and the lesser `rest` of their types; None if there is none."""


@dataclass(frozen=True)
class SlabPart:
    """The concrete and the meshes of a rectangular spread footing, or of a trimmed pad."""

    system: FootingSystem
    index: int

    def key_in(self, design: SystemDesign) -> MemberKey:
        """What a revision knows it by."""
        return "base", frozenset(column.id for column in design.footings[self.index].columns)

    def family_in(self, design: SystemDesign) -> Hashable:
        """Footings are alike in profile, in the spacing of their pedestals, and in any mark that the office gives."""
        footing = design.footings[self.index]
        spacing = tuple(whole(math.dist(footing.pedestals[0].point, each.point)) for each in footing.pedestals)
        return "slab", footing.shape, spacing, footing.given_mark

    def type_in(self, design: SystemDesign) -> SlabType:
        """Its concrete and its meshes."""
        return SlabType.of(design.footings[self.index]).shared(SHARED)

    def cost_in(self, design: SystemDesign) -> float:
        """The cost of the footing, without the steel at its pedestals."""
        return slab_cost(design, design.footings[self.index])

    def given(self, design: SystemDesign, type: SlabType) -> SystemDesign | None:
        """The design with this footing of a type. A centred pad that is square stays so."""
        footing, request = design.footings[self.index], self.system.request.footings[self.index]
        if self._stays_square(design) and not type.is_square:
            return None
        return with_slab(design, self.index, request, type, is_turned(footing, request))

    def _stays_square(self, design: SystemDesign) -> bool:
        footing = design.footings[self.index]
        return footing.length == footing.width and not any(self.system.request.footings[self.index].movable)

    @staticmethod
    def growth(own: SlabType, other: SlabType) -> float:
        """By the plan area, and a little less than by the thickness."""
        length, width = max(own.length, other.length), max(own.width, other.width)
        return length * width / (own.length * own.width) * math.sqrt(max(1.0, other.thickness / own.thickness))

    def covering(self, other: Self, rest: Sequence[Self], designs: Designs) -> SlabType | None:
        """A flat slab as long and as wide as either, with the thickness and the bars that both need on that plan."""
        pair = [(part, designs[part.system]) for part in (self, other)]
        footings = [design.footings[part.index] for part, design in pair]
        if any(footing.steps or footing.corners or footing.mesh.links for footing in footings):
            return None
        length, width = (max(footing.size[axis] for footing in footings) for axis in (0, 1))
        if any(part._stays_square(design) for part, design in pair):
            length = width = max(length, width)
        plan = replace(self.type_in(pair[0][1]), length=length, width=width)
        placed = [
            (part.given(design, replace(plan, thickness=design.footings[part.index].thickness)), part.index)
            for part, design in pair
        ]
        with_room = [(design, index) for design, index in placed if design]
        return slab_for_footings(with_room, plan) if len(with_room) == len(pair) else None


@dataclass(frozen=True)
class StrapPart:
    """The section and the bars of a strap."""

    system: FootingSystem
    index: int

    def key_in(self, design: SystemDesign) -> MemberKey:
        """What a revision knows it by."""
        pedestals = map(design.pedestal_at, design.straps[self.index].ends)
        return "strap", frozenset(column.id for pedestal in pedestals for column in pedestal.columns)

    def family_in(self, design: SystemDesign) -> Hashable:
        """Straps are alike in which of their ends are pinned, whatever their spans."""
        return "strap", tuple(end.restrained_axis is None for end in design.straps[self.index].ends)

    def type_in(self, design: SystemDesign) -> StrapType:
        """Its section and its bars."""
        return StrapType.of(design.straps[self.index]).shared(SHARED)

    def cost_in(self, design: SystemDesign) -> float:
        """The cost of the strap and its trench."""
        return strap_cost(design, design.straps[self.index])

    def given(self, design: SystemDesign, type: StrapType) -> SystemDesign | None:
        """The design with this strap of a type."""
        return type.given_to(design, self.index)

    @staticmethod
    def growth(own: StrapType, other: StrapType) -> float:
        """By its depth, and a little less than by its width."""
        return max(1.0, other.depth / own.depth) * math.sqrt(max(1.0, other.width / own.width))

    def covering(self, other: Self, rest: Sequence[Self], designs: Designs) -> StrapType | None:
        """A section as wide and as deep as either, with bars that suit both and a few of the rest."""
        straps = [(designs[part.system], part.index) for part in (self, other, *rest[:_MOST_COVERED])]
        shared = section_for_straps(straps)
        return shared and shared.shared(self.type_in(designs[self.system]).set_by)


@dataclass(frozen=True)
class CagePart:
    """The upright bars of a pedestal: its own, or for a stub column its starters."""

    system: FootingSystem
    footing: int
    index: int

    def _pedestal(self, design: SystemDesign) -> Pedestal:
        return design.footings[self.footing].pedestals[self.index]

    def _cage(self, design: SystemDesign) -> Cage:
        cage = cage_of(self._pedestal(design))
        assert cage
        return cage

    def family_in(self, design: SystemDesign) -> Hashable:
        """Pedestals are alike in plan, in cover, and in whether they are stub columns."""
        pedestal = self._pedestal(design)
        return "cage", pedestal.length, pedestal.width, pedestal.matches_column, self._cage(design).cover

    def type_in(self, design: SystemDesign) -> Cage:
        """Its bars, without the spacing of their links or their lap, which follow from its own height and loads."""
        return replace(self._cage(design), link_spacing=0.0, lap=0.0)

    def cost_in(self, design: SystemDesign) -> float:
        """The cost of the steel at the pedestal."""
        return pedestal_cost(design, design.footings[self.footing], self._pedestal(design))

    def given(self, design: SystemDesign, type: Cage) -> SystemDesign | None:
        """The design with this pedestal's bars of a type, whose lap grows with their diameter."""
        footing, pedestal, own = design.footings[self.footing], self._pedestal(design), self._cage(design)
        _, widest = design.basis.code.column_links(type.diameter, min(pedestal.length, pedestal.width))
        module = design.basis.options.module
        lap = round_up(own.lap * max(1.0, type.diameter / own.diameter), module)
        cage = replace(type, link_spacing=min(own.link_spacing, round_down(widest, module / 2)), lap=lap)
        if crowds_the_starters(design, pedestal, cage):
            return None
        pedestals = list(footing.pedestals)
        pedestals[self.index] = (
            replace(pedestal, starters=(cage,)) if pedestal.matches_column else replace(pedestal, cage=cage)
        )
        return design.with_footing(self.footing, replace(footing, pedestals=tuple(pedestals)))

    @staticmethod
    def growth(own: Cage, other: Cage) -> float:
        """By far less than the area of the bars, since the links and the starters stay as they are."""
        return math.sqrt(max(1.0, other.area / own.area))

    def covering(self, other: Self, rest: Sequence[Self], designs: Designs) -> Cage | None:
        """The cheapest of a few heavier cages with which both pedestals pass, and a few of the rest."""
        design = designs[self.system]
        parts = other, self, *rest[:_MOST_COVERED]
        for cage in cages_to_share(design, self._pedestal(design), self._cage(design)):
            trials = (part.given(designs[part.system], cage) for part in parts)
            if all(trial and verify(trial).passes for trial in trials):
                return replace(cage, link_spacing=0.0, lap=0.0)
        return None


def cage_of(pedestal: Pedestal) -> Cage | None:
    """The bars that stand in a pedestal's own corners."""
    return pedestal.starters[0] if pedestal.matches_column else pedestal.cage


def slabs_of(system: FootingSystem, design: SystemDesign) -> Iterator[SlabPart]:
    """The rectangular and the trimmed slabs of a system that the project file says nothing of."""
    for index, footing in enumerate(design.footings):
        is_plain = footing.element == Footing.element and not (footing.beam or footing.end_width)
        if is_plain and system.request.footings[index].fixed == FixedSizes():
            yield SlabPart(system, index)


def straps_of(system: FootingSystem, design: SystemDesign) -> Iterator[StrapPart]:
    """The straps of a system whose section and bars the project file leaves free."""
    for index, asked in enumerate(system.request.straps):
        if asked.fixed == FixedBeam():
            yield StrapPart(system, index)


def cages_of(system: FootingSystem, design: SystemDesign) -> Iterator[CagePart]:
    """The cages of a system's pedestals, but for those on footings whose bars are given."""
    for number, footing in enumerate(design.footings):
        for index, pedestal in enumerate(() if system.request.footings[number].fixed.bars else footing.pedestals):
            if design.pedestal_height(footing, pedestal) and cage_of(pedestal):
                yield CagePart(system, number, index)
