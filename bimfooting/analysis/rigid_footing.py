"""A footing under its ultimate loads."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations
from bimfooting.analysis.contact import contact_under, weighed_on_rigid_footing
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.footing_actions import loads_on
from bimfooting.analysis.self_weight import self_weight_of
from bimfooting.analysis.skew_straps import held_ends, skew_twisting_factor, trimmed_twisting_arm
from bimfooting.analysis.strap_line import StrapEndGeometry, strap_line
from bimfooting.analysis.system import SystemDesign, cached_by_geometry
from bimfooting.codes.protocol import DesignCode
from bimfooting.mechanics.punching import Side, overhangs, perimeter_at
from bimfooting.mechanics.sections import LoadedFooting, Patch
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Box, Ring, on_axes
from bimfooting.model.perimeter import Perimeter
from bimfooting.model.reinforcement import Mesh
from bimfooting.model.site import Materials
from bimfooting.model.units import Array

_SETTING_OUT = 10.0  # mm, our own: a strap this close to a footing's centre line is on it
_CUTS = 20  # from the column to each edge, at which the torque about an oblique strap is found


@dataclass(frozen=True)
class Slab:
    """A rigid footing in equilibrium under each ultimate state, with a patch of load for each pedestal."""

    design: SystemDesign
    index: int
    footing: Footing
    states: PatternedCombinations
    loaded: LoadedFooting
    held: frozenset[int]  # the axes along which straps keep it level
    twist: Array  # [state]: twisting moment per unit width, about straps
    supports: tuple[Box, ...]  # of each pedestal itself; on a beam or a strap, its patch is as wide as that
    is_pulled: bool  # whether a column is ever in tension

    @property
    def cache(self) -> dict[Hashable, Any]:
        """The run's forces and checks of this slab so far, by the bars that they depend on."""
        return _cache(self.design, self.index)

    @cached_property
    def code(self) -> DesignCode:
        """The code that it is checked to."""
        return self.design.basis.code

    @cached_property
    def materials(self) -> Materials:
        """Its concrete, its steel and its covers."""
        return self.design.basis.materials

    @cached_property
    def cover(self) -> float:
        """The cover at its sides, mm."""
        return self.design.basis.materials.cover

    @cached_property
    def has_untried_patterns(self) -> bool:
        """Whether its variable loads are too many to try in every way."""
        return self.design.loading.has_too_many_to_try(loads_on(self.design, self.index))

    def overhangs(self, box: Box) -> Mapping[Side, float]:
        """The distance from each side of a box to the footing's edge, mm."""
        return overhangs(self.footing.plan, box)

    def perimeter(self, box: Box, offset: float, opened: tuple[Side, ...]) -> Perimeter | None:
        """The punching perimeter at an offset from a box, open on some sides; None if nothing can punch on it."""
        return perimeter_at(self.footing.plan, box, (offset, offset), self.code.punching.is_rounded, opened)

    def net_upward(self, ring: Ring) -> Array:
        """The soil's pressure inside a ring less the self-weight there, as [state, (N, N·x, N·y)]."""
        return self.loaded.net_upward([ring])[:, 0]

    def depth(self, layer: str, mesh: Mesh) -> float:
        """A layer's effective depth at the column, mm. Top bars lie in the bottom slab, under any steps."""
        height = self.footing.height if self.footing.steps and layer[0] == "B" else self.footing.thickness
        return height - mesh.inset(layer, self.materials)

    def loads_within(self, box: Box) -> Array:
        """The loads [state, (N, N·x, N·y)] of the pedestals whose centres are inside a box."""
        pairs = zip(self.supports, self.loaded.patches, strict=True)
        inside = (patch.loads for support, patch in pairs if box.margin_around([support.centre]) >= 0)
        return sum(inside, np.zeros(self.loaded.patches[0].loads.shape))

    @property
    def bends_along(self) -> list[int]:
        """The axes along which the slab itself bends.

        A beam or a strap takes the bending along itself. With a strap each way, the slab is a cantilever from both.
        """
        return [1] if self.footing.beam else [axis for axis in (0, 1) if self.held != {axis}]


@cached_by_geometry
def _cache(design: SystemDesign, index: int) -> dict[Hashable, Any]:
    return {}


def load_slab(design: SystemDesign, index: int) -> Slab:
    """A rigid footing of a design, with the soil's pressure under its ultimate loads."""
    return Slab(design, index, design.footings[index], *_statics(design, index))


class _Statics(NamedTuple):
    """The fields of a `Slab` that do not depend on its bars."""

    states: PatternedCombinations
    loaded: LoadedFooting
    held: frozenset[int]
    twist: Array
    supports: tuple[Box, ...]
    is_pulled: bool


@cached_by_geometry
def _statics(design: SystemDesign, index: int) -> _Statics:
    footing, on_pedestals = design.footings[index], loads_on(design, index)
    states = design.states(footing, "ultimate", on_pedestals)
    self_weight = self_weight_of(design, footing)
    states, weight = weighed_on_rigid_footing(states, on_pedestals.sum(axis=1), footing, self_weight)
    loads = states.combine(on_pedestals)[..., :3]
    supports = tuple(design.support(footing, pedestal) for pedestal in footing.pedestals)

    patches, restrained = [], set()
    twist = np.zeros(len(loads))
    for number, box in enumerate(supports):
        if footing.beam:
            box = Box((box.low[0], -footing.beam.width / 2), (box.high[0], footing.beam.width / 2))
        for strap, which in design.holding(index, number):
            axis = strap.ends[which].restrained_axis or 0
            restrained.add(axis)
            box, arm = _on_strap(footing, box, strap.width, strap_line(design, strap).ends[which], axis)
            torque = np.abs(loads[:, number, 0]) * arm * len(footing.pedestals)
            twist = np.maximum(twist, torque / (2 * footing.size[1 - axis]))
        patches.append(Patch(box, loads[:, number]))
    if len(restrained) == 2:
        twist = twist * skew_twisting_factor(held_ends(design, index))
    loaded = LoadedFooting(contact_under(footing, loads.sum(axis=1), weight), weight, tuple(patches))
    is_pulled = bool(np.count_nonzero(loads[..., 0] < 0))
    return _Statics(states, loaded, frozenset(restrained), twist, supports, is_pulled)


def _on_strap(footing: Footing, box: Box, width: float, end: StrapEndGeometry, axis: int) -> tuple[Box, float]:
    """A support's patch, made as wide as the strap that the slab bears on; and the slab's twisting arm about it."""
    across = 1 - axis
    lean = end.direction[across] / end.direction[axis]
    middle = end.point[across] - end.point[axis] * lean
    # A square cut stands in for an oblique face, drawn in to be safe.
    half = max(1.0, width / 2 - footing.size[axis] * abs(lean) / 4)
    patch = Box(on_axes(across, middle - half, box.low[axis]), on_axes(across, middle + half, box.high[axis]))
    if footing.corners:
        return patch, trimmed_twisting_arm(footing, end, axis)
    off_centre = middle if len(footing.pedestals) == 1 else 0.0
    return patch, _twisting_arm(footing.size[axis], end.point[axis], off_centre, lean)


def _twisting_arm(length: float, column: float, offset: float, lean: float) -> float:
    """The greatest torque about a strap, per unit reaction, of the soil to one side of a cut across it.

    Half of a plate's torque is carried by twisting moments and half by shear at its edges.
    """
    arm = 0.0
    for edge in (-length / 2, length / 2):
        for cut in (column + (edge - column) * step / _CUTS for step in range(_CUTS if lean else 1)):
            arm = max(arm, abs(offset * (edge - cut) + lean * (edge**2 - cut**2) / 2) / length)
    return arm if arm > _SETTING_OUT else 0.0
