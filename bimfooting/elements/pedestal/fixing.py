"""Puts starters, pedestal bars and their links in place, among the other bars of a footing system."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from shapely import Polygon

from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.joint_sections import pedestal_joint
from bimfooting.checks.pedestal import pedestal_shear
from bimfooting.detailing.assembly import Assembly, MemberBars
from bimfooting.detailing.bar_space import BarSpace
from bimfooting.elements.pedestal.feet import place_starters, upright_parts
from bimfooting.elements.pedestal.link_fixing import (
    place_pedestal_links,
    place_starter_links,
    schedule_low_links_with_starters,
)
from bimfooting.model.check import Check
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Ring
from bimfooting.model.support import Support

BOLTS = "holding-down bolts"  # as a layer of an assembly

_STARTERS = "pedestal starter", "starter"


class CageFixing:
    """The upright bars of like footing systems. Their room is reserved from the start, since they never move."""

    def __init__(self, designs: Sequence[SystemDesign], assembly: Assembly) -> None:
        self.designs, self.design, self.assembly = designs, designs[0], assembly
        self.with_fewer_ties: set[int] = set()  # the indices of those pedestals among the members
        self.uprights = BarSpace()
        self._reserved: dict[tuple[MemberBars, int], range] = {}
        for member in assembly.members:
            for index in member.indices_of(*_STARTERS):
                bars = member.sets[index]
                lines = upright_parts(bars)
                self._reserved[member, index] = member.reserve(bars.layer, lines, bars.shape.diameter)
                self.uprights.add(member.in_assembly(lines), bars.shape.diameter / 2)
            for column in member.member.plated_columns:
                self._reserve_bolts(member, column)

    def _reserve_bolts(self, member: MemberBars, column: Support) -> None:
        """Only bolts whose size and embedment are given are kept clear of."""
        bolts = column.plate.bolts if column.plate else None
        if not (bolts and bolts.diameter and bolts.embedment):
            return
        top = column.z - member.member.bottom
        points = member.member.frame.ring_to_local(column.frame.ring_to_world(bolts.points))
        # A centreline ends a radius short of the bolt's own end.
        lines = np.array([[(x, y, top), (x, y, top - bolts.embedment + bolts.radius)] for x, y in points])
        member.reserve(BOLTS, lines, bolts.diameter)
        self.uprights.add(member.in_assembly(lines), bolts.radius)

    def _under(self, member: MemberBars) -> tuple[Footing, Pedestal]:
        """The footing and the pedestal of a member's first column."""
        return _under(self.design, member.member.supports[0])

    def place_starters(self) -> None:
        """Puts every starter in place, with its foot turned clear."""
        materials = self.design.basis.materials
        # The columns' starters go first, since they are hemmed in by any pedestal's own bars.
        for member, index in sorted(self._reserved, key=lambda each: each[0].sets[each[1]].layer != "starter"):
            self.assembly.remove([self._reserved[member, index]])
            footing, _ = self._under(member)
            bars = member.sets[index]
            # In a central beam, the feet may be too high to reach out into the slab.
            height = member.member.bottom - self.design.bottom + bars.placements[0].origin[2] + bars.shape.diameter / 2
            is_above_slab = footing.beam is not None and height > footing.thickness - materials.top_cover
            rings = [footing.top_plan] if is_above_slab else [footing.plan, *footing.openings]
            margin = (materials.beam_cover if is_above_slab else materials.cover) + bars.shape.diameter / 2
            room = partial(_room, member, footing, rings, margin)
            place_starters(self.design.basis.code, member, index, room, must_fit=is_above_slab)

    def place_links(self) -> None:
        """Puts the links and cross-ties of pedestals in place, and then the links that only hold starters."""
        for member in self.assembly.members:
            if member.member.role != "pedestal":
                continue
            _, pedestal = self._under(member)
            runs = list(_runs_of_links(member))
            if any(column.is_on_a_plate for column in pedestal.columns):
                member.place(runs.pop()[0])  # the links round the bolts are checked at their own depths
            cage = pedestal.cage or pedestal.starters[0]
            for indices in runs:
                widest = cage.link_spacing if cage else 0.0
                if place_pedestal_links(member, indices, widest, self.uprights, partial(self._may_lose_ties, member)):
                    self.with_fewer_ties.add(member.index)
        for member in self.assembly.members:
            for index in member.indices_of("starter link"):
                place_starter_links(member, index)
            if member.member.role == "pedestal":
                schedule_low_links_with_starters(member, self.design.basis.materials.pedestal_cover)

    def _may_lose_ties(self, member: MemberBars) -> bool:
        first_footing, first_pedestal = self._under(member)
        footing_at, pedestal_at = (
            self.design.footings.index(first_footing),
            first_footing.pedestals.index(first_pedestal),
        )
        return all(
            shear_with_fewer_ties(design, design.footings[footing_at].pedestals[pedestal_at].columns[0]).passes
            for design in self.designs
        )


def shear_with_fewer_ties(design: SystemDesign, column: Support) -> Check:
    """The shear in a column's pedestal with every second cross-tie left out. Half the links is a safe figure."""
    footing, pedestal = _under(design, column)
    cage = pedestal.cage or pedestal.starters[0]
    assert cage
    halved = replace(cage, link_spacing=2 * cage.link_spacing)
    check = pedestal_shear(design.basis, pedestal_joint(design, footing, pedestal), halved)
    return check._replace(where=check.where.after("with every second cross-tie left out"))


def _under(design: SystemDesign, column: Support) -> tuple[Footing, Pedestal]:
    pairs = ((footing, pedestal) for footing in design.footings for pedestal in footing.pedestals)
    return next((footing, pedestal) for footing, pedestal in pairs if column in pedestal.columns)


def _room(member: MemberBars, footing: Footing, rings: Sequence[Ring], margin: float) -> Polygon:
    """What lies a margin inside an outline and its holes, which are in a footing's axes, in a member's."""
    outline, *holes = (member.member.frame.ring_to_local(footing.frame.ring_to_world(ring)) for ring in rings)
    return Polygon(outline, holes).buffer(-margin, join_style="mitre")


def _runs_of_links(member: MemberBars) -> Iterator[list[int]]:
    """The index of each set of a pedestal's links, with those of the cross-ties that follow it."""
    run: list[int] = []
    for index in member.indices_of("link"):
        if run and member.sets[index].shape.name != "tie":
            yield run
            run = []
        run.append(index)
    if run:
        yield run
