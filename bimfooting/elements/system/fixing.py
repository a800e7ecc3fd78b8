"""Puts every bar of a site where it can be fixed: clear of the others, and checked where it lies.

Bars are placed from those that may move least to those that may move most. Systems with the same bars in the same
places are one arrangement, which is worked out once.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from bimfooting.analysis.system import SystemDesign
from bimfooting.detailing.assembly import Assembly, Part
from bimfooting.detailing.beam_links import place_beam_links
from bimfooting.detailing.side_bars import place_side_bars
from bimfooting.detailing.slab_fixing import place_chairs, place_slab_links, place_u_bars
from bimfooting.elements.pedestal.fixing import BOLTS, CageFixing
from bimfooting.elements.system.as_fixed import AsFixed, packed
from bimfooting.elements.system.beam_joints import crossing_links, joints_of, place_main_bars
from bimfooting.elements.system.beams_to_fix import beam_fixing, loaded_beams, moved_beam
from bimfooting.elements.system.fixed_members import SetOut, member_as_fixed
from bimfooting.elements.system.issued_bars import Issued, built_members, members_as_issued
from bimfooting.elements.system.members import members_of
from bimfooting.elements.system.slabs_to_fix import Slab, place_layers
from bimfooting.model.frozen import replace
from bimfooting.model.result import Member
from bimfooting.model.support import names_of

_PLURALS = {
    "link": "links",
    "side": "side bars",
    "chair": "chairs",
    "starter": "starters",
    "starter link": "starters' links",
    "pedestal starter": "upright bars",
    BOLTS: BOLTS,
}


class FixedSystem(NamedTuple):
    """A footing system's members with their bars where they are fixed, and a sentence on each clash that is left."""

    members: tuple[Member, ...]
    warnings: tuple[str, ...]


def with_bars_fixed(
    designs: Sequence[SystemDesign], kept: Mapping[SystemDesign, Issued] | None = None
) -> list[FixedSystem]:
    """The members of each of a site's designs, with no bar passing through another wherever that can be done.

    Those that are `kept` have their bars as they were issued while they pass so; and those that are built, always.
    """
    kept = kept or {}
    systems = {design: _set_out(design) for design in designs}
    fixed: dict[SystemDesign, FixedSystem] = {}
    alike: dict[Hashable, list[SetOut]] = {}
    for design, system in systems.items():
        as_issued = members_as_issued(system, kept[design]) if design in kept else None
        if as_issued:
            fixed[design] = FixedSystem(tuple(as_issued[0]), as_issued[1])
        else:
            alike.setdefault(_arrangement_key(system), []).append(system)
    arrangements = [_Arrangement(each) for each in alike.values()]
    _place_bars(arrangements)
    for arrangement in arrangements:
        for design, afresh in arrangement.systems_as_fixed():
            fixed[design] = _with_what_is_built(systems[design], afresh, kept[design]) if design in kept else afresh
    return [fixed[design] for design in designs]


def _set_out(design: SystemDesign) -> SetOut:
    members = members_of(design)
    return SetOut(design, members, loaded_beams(design, members))


def _with_what_is_built(system: SetOut, afresh: FixedSystem, issued: Issued) -> FixedSystem:
    built = built_members(system, issued)
    if not built:
        return afresh
    members = tuple(built.get(index, member) for index, member in enumerate(afresh.members))
    if len(built) == len(members):
        return FixedSystem(members, ())
    where = names_of([column for footing in system.design.footings for column in footing.columns])
    warning = f"At {where}, the bars that are still to be fixed are not checked for clashes with those that are built."
    return FixedSystem(members, (*afresh.warnings, warning))


class _Arrangement:
    """Footing systems that have the same bars in the same places. The first stands for them all."""

    def __init__(self, systems: Sequence[SetOut]) -> None:
        self.systems = systems
        self.designs = [system.design for system in systems]
        self.assembly = Assembly(systems[0].members)
        self.beams = {
            index: beam_fixing(self.assembly.members[index], [system.beams[index] for system in systems])
            for index in systems[0].beams
        }
        footings = self.assembly.members[: len(self.designs[0].footings)]
        self.slabs = [Slab(bars, self.designs, list(self.beams.values()), [], []) for bars in footings]
        self.cages = CageFixing(self.designs, self.assembly)

    def systems_as_fixed(self) -> Iterator[tuple[SystemDesign, FixedSystem]]:
        """Each design, with its members once every bar is in place."""
        moves = [self._as_fixed(index) for index in range(len(self.assembly.members))]
        texts = [packed(each) for each in moves]
        for system in self.systems:
            clashes = tuple(_clash_warnings(system.members, self.assembly.clashes))
            own = [packed(replace(moves[0], clashes=clashes)), *texts[1:]] if clashes else texts
            members = (member_as_fixed(system, index, each, own[index]) for index, each in enumerate(moves))
            yield system.design, FixedSystem(tuple(members), clashes)

    def _as_fixed(self, index: int) -> AsFixed:
        member = self.assembly.members[index]
        bars = tuple(each for each in member.sets if each.count)
        slab = self.slabs[index] if index < len(self.slabs) else None
        # How a beam's bars are set out can depend on its loads, so they are kept even if none has moved.
        return AsFixed(
            bars=bars if index in self.beams or bars != member.member.bars else None,
            beam=moved_beam(self.beams[index]) if index in self.beams else None,
            layers=tuple(slab.layers) if slab else (),
            mesh=slab.meshes[-1] if slab and slab.meshes else None,
            has_fewer_ties=index in self.cages.with_fewer_ties,
        )


def _place_bars(arrangements: Sequence[_Arrangement]) -> None:
    """Takes each step all over the site before the next, so that the slabs of one type keep the same bars."""
    by_type: dict[Hashable, list[Slab]] = {}
    for arrangement in arrangements:
        for slab in arrangement.slabs:
            by_type.setdefault(_slab_key(slab), []).append(slab)
    for arrangement in arrangements:
        place_main_bars(arrangement.assembly, list(arrangement.beams.values()))
    for alike in by_type.values():
        place_layers(alike)
        place_u_bars(alike[0].basis, [slab.bars for slab in alike], alike[0].footing.mesh)
    for arrangement in arrangements:
        for beam in arrangement.beams.values():
            place_side_bars(beam, joints_of(beam), crossing_links(beam, list(arrangement.beams.values())))
            for lines, diameter in beam.legs():
                arrangement.cages.uprights.add(beam.member.in_assembly(lines), diameter / 2)
        arrangement.cages.place_starters()
        arrangement.cages.place_links()
        for beam in arrangement.beams.values():
            place_beam_links(beam, joints_of(beam))
    for alike in by_type.values():
        place_slab_links(alike[0].basis, [slab.bars for slab in alike])
        place_chairs(alike[0].basis, [slab.bars for slab in alike])


def _rounded(values: Iterable[float]) -> tuple[int, ...]:
    """To a hundredth, with an offset that keeps round figures away from the edge of rounding."""
    return tuple([round(100 * value + 0.123) for value in values])


def _arrangement_key(system: SetOut) -> Hashable:
    first = system.members[0]
    key: list[Hashable] = []
    for member in system.members:
        place = *first.frame.to_local(member.frame.origin), member.bottom - first.bottom
        turn = 1e4 * (member.frame.angle - first.frame.angle)
        plates = [
            (column.plate, _rounded((*first.frame.to_local(column.point), column.frame.angle - first.frame.angle)))
            for column in member.plated_columns
        ]
        key.append((member.kind, _rounded((*place, turn)), member.tiers, member.holes, member.bars, *plates))
    pedestals = (pedestal for footing in system.design.footings for pedestal in footing.pedestals)
    key += [(pedestal.cage, pedestal.starters) for pedestal in pedestals]
    return tuple(key)


def _slab_key(slab: Slab) -> Hashable:
    """A key that is equal for slabs of one type: their concrete, their bars, and where their columns stand."""
    member = slab.bars.member
    places = tuple(sorted(tuple(round(at + 0.123) for at in member.frame.to_local(s.point)) for s in member.supports))
    return member.tiers, member.holes, slab.footing.mesh, member.bars[: _own_sets(member)], places


def _own_sets(member: Member) -> int:
    """How many of a footing's sets of bars are those of its slab. Any starters come after them."""
    return next((index for index, bars in enumerate(member.bars) if "starter" in bars.layer), len(member.bars))


def _clash_warnings(members: Sequence[Member], clashes: Iterable[tuple[Part, Part]]) -> Iterator[str]:
    """One sentence for each pair of members whose bars pass through each other, with their layers."""
    by_members: dict[tuple[int, int], list[str]] = {}
    for first, second in sorted({tuple(sorted(pair)) for pair in clashes}):
        layers = " with ".join(_PLURALS.get(part.layer, part.layer) for part in (first, second))
        by_members.setdefault((first.member, second.member), []).append(layers)
    for indices, pairs in by_members.items():
        names = [f"the {members[i].kind.name} at {names_of(members[i].supports)}" for i in dict.fromkeys(indices)]
        where = f"between {names[0]} and {names[1]}" if len(names) > 1 else f"in {names[0]}"
        yield (
            f"Bars clash {where}: {'; '.join(pairs)}. No place was found that clears them and passes the checks. "
            "Detail it by hand, or give a larger member or fewer bars."
        )
