"""One type for two members, where neither's own will serve the other."""

from collections.abc import Sequence

from bimfooting.analysis.footing import Pedestal
from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.analysis.strap_line import strap_line
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.bar_room import Obstacles
from bimfooting.elements.pedestal.room import InsidePedestal
from bimfooting.elements.pedestal.size import heavier_cages
from bimfooting.elements.spread.size_slab import choose_slab
from bimfooting.elements.strap.forces import strap_forces, strap_obstacles, strap_shape
from bimfooting.model.fixed import FixedBars, FixedSizes
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import Cage, Layer, Mesh
from bimfooting.sizing.member_types import SlabType, StrapType
from bimfooting.sizing.shared_beam import LoadedBeam, bars_for_all
from bimfooting.sizing.slab_bars import choose_mesh

_MOST_CAGES_TRIED = 8  # our own

Placed = tuple[SystemDesign, int]  # a design, and the index of one of its footings or straps


def slab_for_footings(footings: Sequence[Placed], plan: SlabType) -> SlabType:
    """A type for some footings that all have its plan: as thick as any was, with the heaviest that each layer needs."""
    thickness = max(design.footings[index].thickness for design, index in footings)
    meshes = [choose_slab(design, index, FixedSizes("flat", thickness=thickness)).mesh for design, index in footings]
    heaviest: dict[str, Layer] = {}
    for layer in sorted((layer for mesh in meshes for layer in mesh.layers), key=Layer.area):
        heaviest[layer.name] = layer
    mesh = Mesh(tuple(sorted(heaviest.values())))
    if mesh not in meshes:  # each layer's depth and ends depend on the others, so they are laid afresh
        design, index = footings[0]
        design = design.with_footing(index, replace(design.footings[index], thickness=thickness))
        mesh = choose_mesh(load_slab(design, index), bars_of(mesh))
    return replace(plan, thickness=thickness, mesh=mesh)


def bars_of(mesh: Mesh) -> tuple[FixedBars, ...]:
    """A mesh's layers as the project file would give them."""
    return tuple(
        FixedBars(layer.name, layer.diameter, spacing=layer.spacing)
        if len(layer.runs) == 1
        else FixedBars(layer.name, layer.diameter, count=len(layer.positions))
        for layer in mesh.layers
    )


def section_for_straps(straps: Sequence[Placed]) -> StrapType | None:
    """A type for some straps: as wide and as deep as any, with bars that are enough for each, and have room in each."""
    own = [design.straps[index] for design, index in straps]
    width, depth = max(strap.width for strap in own), max(strap.depth for strap in own)
    wider = width + 2 * straps[0][0].basis.options.module  # it is mostly width that gives bars room
    return _with_bars_for_all(straps, width, depth) or _with_bars_for_all(straps, wider, depth)


def _with_bars_for_all(straps: Sequence[Placed], width: float, depth: float) -> StrapType | None:
    beams = []
    for design, index in straps:
        strap = replace(design.straps[index], width=width, depth=depth)
        resized = design.with_strap(index, strap)
        line = strap_line(resized, strap)
        forces = strap_forces(resized, index, actions_of(resized))
        obstacles = strap_obstacles(resized, strap, line) if strap.has_room else Obstacles()
        beams.append(LoadedBeam(strap_shape(resized, strap, line), forces, obstacles))
    bars = bars_for_all(straps[0][0].basis, beams)
    return StrapType(width, depth, bars, "") if bars else None


def cages_to_share(design: SystemDesign, pedestal: Pedestal, cage: Cage) -> list[Cage]:
    """A few cages, no lighter than a pedestal's own, that it might share with others."""
    return heavier_cages(design.basis, pedestal, cage)[:_MOST_CAGES_TRIED]


def crowds_the_starters(design: SystemDesign, pedestal: Pedestal, cage: Cage) -> bool:
    """Whether another cage would be in the way of a pedestal's starters or bolts, where its own is not."""
    if pedestal.cage is None:
        return False
    inside = InsidePedestal(design, pedestal)
    return not inside.is_cleared_by(cage) and inside.is_cleared_by(pedestal.cage)


def with_bars_laid(design: SystemDesign, index: int, bars: tuple[FixedBars, ...]) -> SystemDesign:
    """The design with a spread footing's layers as they are given, and the cheapest for those that are not."""
    footing = design.footings[index]
    reinforced = choose_slab(
        design, index, FixedSizes(footing.shape, thickness=footing.thickness, steps=footing.steps, bars=bars)
    )
    return design.with_footing(index, replace(reinforced, thickness_set_by=footing.thickness_set_by))
