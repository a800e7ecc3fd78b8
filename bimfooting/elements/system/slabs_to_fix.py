"""The layers of the slabs of one type, as they are moved aside alike and then checked where they lie."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.bar_limits import narrowing
from bimfooting.checks.moved_bars import LayerSpacing, hook_checks
from bimfooting.checks.slab import slab_checks
from bimfooting.detailing.assembly import MemberBars
from bimfooting.detailing.beam_fixing import BeamFixing
from bimfooting.detailing.slab_fixing import SpacingLimits, places_for_layer
from bimfooting.detailing.whole_bars import WholeBar, place_whole_bars, whole_bars
from bimfooting.elements.system.as_fixed import MovedLayer
from bimfooting.elements.system.beam_joints import meet, runs_along
from bimfooting.model.check import Check, Location, all_pass
from bimfooting.model.reinforcement import Layer, Mesh


class Slab(NamedTuple):
    """A footing in one arrangement of bars: the designs that have it, and the beams that may cross it."""

    bars: MemberBars
    designs: Sequence[SystemDesign]
    beams: Sequence[BeamFixing]
    layers: list[MovedLayer]  # those that have been moved
    meshes: list[Mesh]  # of a spread footing, after each of those moves

    @property
    def basis(self) -> DesignBasis:
        """What holds for every footing on its site."""
        return self.designs[0].basis

    @property
    def footing(self) -> Footing:
        """The footing in the first of its designs."""
        return self.designs[0].footings[self.bars.index]


def place_layers(alike: Sequence[Slab]) -> None:
    """Puts the layers of like slabs where they are clear in all of them. A layer that is moved is checked again."""
    mesh = alike[0].footing.mesh
    _place_in_turn(alike, mesh, [layer for layer in mesh.layers if alike[0].bars.indices_of(layer.name)])


def _place_in_turn(alike: Sequence[Slab], mesh: Mesh, layers: Sequence[Layer]) -> None:
    """From the first layer that has no places that suit them all, each slab goes its own way."""
    for number, layer in enumerate(layers):
        placed = _place_layer(alike, mesh, layer)
        if placed is None:
            for slab in alike:
                _place_in_turn([slab], mesh, layers[number:])
            return
        mesh = placed


def _place_layer(alike: Sequence[Slab], mesh: Mesh, layer: Layer) -> Mesh | None:
    """Puts one layer in place, and returns the mesh with that layer where it then lies.

    None, with nothing placed, if there are several slabs and no places are clear and sound in them all.
    """
    first, members = alike[0], [slab.bars for slab in alike]
    basis, footing, indices = first.basis, first.footing, first.bars.indices_of(layer.name)
    across = int(abs(first.bars.sets[indices[0]].placements[0].x_axis[0]) > 0.5)
    has_clash = any(each.has_clash(index) for each in members for index in indices)
    reserved = [_reserve_links_along(slab, 1 - across) if layer.on_top else [] for slab in alike]
    if not has_clash and not any(reserved):
        for each, index in product(members, indices):
            each.place(index, is_clear=True)
        return mesh

    is_hooked = mesh.links is not None and layer.name in ("B2", "T2")
    for slab, numbers in zip(alike, reserved, strict=True):
        numbers += _reserve_own_links(slab) if is_hooked else []
    bars = whole_bars(first.bars, layer.name, across)
    spacing = LayerSpacing(basis, footing, layer)
    limits = _limits(first, layer, spacing)
    places, are_clear = places_for_layer(basis, members, bars, across, limits)
    for slab, numbers in zip(alike, reserved, strict=True):
        slab.bars.assembly.remove(numbers)
    if not are_clear and any(reserved):  # the links may yet be moved or left out
        places, are_clear = places_for_layer(basis, members, bars, across, limits)

    if not are_clear and len(alike) > 1:
        return None
    set_out = [bar.place for bar in bars]
    if places != set_out:
        shift = float(np.abs(np.subtract(places, set_out)).max())
        basic = _of_basic_bars(first, bars, places)
        moved_layer = MovedLayer(layer.name, tuple(basic), tuple(places), shift if is_hooked else 0.0)
        moved = mesh.with_layer(_moved(layer, bars, places)) if footing.element == "spread" else mesh
        if all_pass(moved_layer_checks(basis, footing, moved_layer)) and _fail_no_more(alike, mesh, moved):
            for slab in alike:
                slab.layers.append(moved_layer)
                if moved is not mesh:
                    slab.meshes.append(moved)
            mesh = moved
        elif len(alike) > 1:
            return None
        else:
            places, are_clear = set_out, False
    for member in members:
        place_whole_bars(member, bars, across, places, are_clear)
    return mesh


def moved_layer_checks(basis: DesignBasis, footing: Footing, moved: MovedLayer) -> list[Check]:
    """The checks of the spacing of a layer whose bars have been moved, and of any links that hook round them."""
    layer = footing.mesh.layer(moved.name)
    assert layer
    checks = list(LayerSpacing(basis, footing, layer).checks(moved.basic, moved.every))
    if footing.mesh.links:
        checks += hook_checks(layer, footing.mesh.links, moved.off_the_links)
    return checks


def _limits(slab: Slab, layer: Layer, spacing: LayerSpacing) -> SpacingLimits:
    """At the middle of the slab. Fanned bars are closer than that at one end, and farther apart at the other."""
    if not slab.footing.end_width:
        return SpacingLimits(spacing.closest, spacing.widest.value)
    ratio = narrowing(load_slab(slab.designs[0], slab.bars.index), layer.axis)
    fanning = layer.spacing * (1 - ratio) / 2
    return SpacingLimits(spacing.closest + fanning, spacing.widest.value - fanning)


def _reserve_links_along(slab: Slab, axis: int) -> list[range]:
    """Reserves the links of beams that run along an axis, since sliding would not take them off bars that do too."""
    beams = [beam for beam in slab.beams if runs_along(beam.member, slab.bars, axis) and meet(beam.member, slab.bars)]
    return [
        beam.member.reserve("link", run.close_points(), run.shape.diameter) for beam in beams for run in beam.links()
    ]


def _reserve_own_links(slab: Slab) -> list[range]:
    """Reserves a slab's shear links, which could not slide off a bar that was moved on to their hooks."""
    sets = [slab.bars.sets[index] for index in slab.bars.indices_of("link")]
    return [slab.bars.reserve("link", links.close_points(), links.shape.diameter) for links in sets]


def _of_basic_bars(slab: Slab, bars: Sequence[WholeBar], places: Sequence[float]) -> list[float]:
    """The places of all but a mat's extra bars, which stop short."""
    if slab.footing.is_rigid:
        return list(places)
    is_extra = [slab.bars.sets[bar.pieces[0].bar_set].is_extra for bar in bars]
    return [place for place, extra in zip(places, is_extra, strict=True) if not extra]


def _moved(layer: Layer, bars: Sequence[WholeBar], places: Sequence[float]) -> Layer:
    """A layer with its bars at some places. Those that a trimmed corner has no room for stay as they are."""
    set_out = [bar.place for bar in bars]
    shifts = np.subtract(places, set_out).tolist()
    positions = layer.positions
    if len(bars) < len(positions):
        positions = [min(positions, key=lambda at: abs(at - place)) for place in set_out]
    shift_of = dict(zip(positions, shifts, strict=True))
    return layer._replace(runs=tuple(tuple(at + shift_of.get(at, 0.0) for at in run) for run in layer.runs))


def _fail_no_more(alike: Sequence[Slab], before: Mesh, after: Mesh) -> bool:
    """Whether the slabs pass, with a moved mesh, every check that they did before."""
    if after is before:
        return True
    for slab in alike:
        for design in slab.designs:
            loaded = load_slab(design, slab.bars.index)
            failures = _failures(slab_checks(loaded, after))
            if failures and not failures <= _failures(slab_checks(loaded, before)):
                return False
    return True


def _failures(checks: Iterable[Check]) -> set[tuple[str, Location]]:
    return {(check.id, check.where) for check in checks if not check.passes}
