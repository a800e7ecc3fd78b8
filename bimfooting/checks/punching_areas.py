"""Punching of a pad or a combined footing. Start here.

1. `punching_checks` lists what can punch through the footing, and checks each.
2. `_pressed_areas` gives each column its loaded area, the mean effective depth d, and the mean of the bottom steel.
   That is all for a flat pad. Steps, a slope, and neighbours whose perimeters meet each have a function below it.
3. `_pulled_areas` does the same on the top bars, for a column that is ever in tension.
4. `punching.py` draws the perimeters round each area, and compares the stress on them with the code's resistance.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bimfooting.analysis.rigid_footing import Slab
from bimfooting.checks.punching import LoadedArea, least_steel_for_punching, punching_checks_around
from bimfooting.checks.slab_sections import steel_of
from bimfooting.checks.working import given, multiplied
from bimfooting.mechanics.punching import overhangs
from bimfooting.model.check import Check, CodeValue
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, Point
from bimfooting.model.reinforcement import Mesh

_TOLERANCE = 1.0  # mm, on a tread or an offset
_PERIMETERS_ON_A_SLOPE = 3


def punching_checks(slab: Slab, mesh: Mesh) -> list[Check]:
    """Every punching check of a rigid footing with these bars.

    A column on a strap that crosses its whole footing cannot punch. One on a central beam is checked with the beam.
    """
    if slab.held or slab.footing.beam:
        return []
    cache = slab.cache
    if mesh not in cache:
        areas = _pressed_areas(slab, mesh)
        if slab.is_pulled:
            areas += _pulled_areas(slab, mesh, areas)
        cache[mesh] = [check for area in areas for check in punching_checks_around(slab, area)]
    return list(cache[mesh])


def _pressed_areas(slab: Slab, mesh: Mesh) -> list[LoadedArea]:
    """What can punch downwards, against the bottom bars."""
    footing = slab.footing
    inset = _mean_inset(slab, mesh, "B")
    depth = footing.height - inset
    steel = mean_steel(slab, mesh, "B")
    columns = [
        LoadedArea(pedestal.name, patch.box, depth, steel, links=mesh.links)
        for pedestal, patch in zip(footing.pedestals, slab.loaded.patches, strict=True)
    ]
    columns.sort(key=lambda column: column.box.centre)
    if footing.is_sloped:
        return [_OnSlope(columns[0].name, columns[0].box, depth, steel, slab=slab)]
    if footing.steps:
        return list(_column_and_steps(slab, columns[0], inset))
    return list(_alone_and_together(slab, columns))


def _mean_inset(slab: Slab, mesh: Mesh, face: str) -> float:
    """From the bottom ("B") or the top ("T") to midway between the centres of its two layers, mm."""
    return (mesh.inset(f"{face}1", slab.materials) + mesh.inset(f"{face}2", slab.materials)) / 2


def mean_steel(slab: Slab, mesh: Mesh, face: str) -> float:
    """The geometric mean of the two layers at the bottom ("B") or the top ("T"), mm² for each mm of width."""
    length, width = slab.footing.size
    along = steel_of(slab, mesh, f"{face}1") / width
    across = steel_of(slab, mesh, f"{face}2") / length
    return math.sqrt(along * across)


def _alone_and_together(slab: Slab, columns: list[LoadedArea]) -> Iterator[LoadedArea]:
    """Each column, and each unbroken run of columns along the footing whose perimeters meet."""
    for start, area in enumerate(columns):
        yield area
        for other in columns[start + 1 :]:
            both_offsets = 2 * slab.code.punching.offset * area.depth
            if not area.box.grown(both_offsets).meets(other.box):
                break
            box = Box.around(area.box.corners + other.box.corners)
            area = replace(area, name=f"{area.name} and {other.name}", box=box, has_faces=False)
            yield area


def step_name(number: int) -> str:
    """The name of a step as a loaded area. They are numbered upwards from 1."""
    return f"step {number}"


def _column_and_steps(slab: Slab, column: LoadedArea, inset: float) -> Iterator[LoadedArea]:
    """From the top down: the column on the top step, and each step on the concrete below it."""
    area = column
    for number in range(len(slab.footing.steps), 0, -1):
        step = slab.footing.tiers[number]
        treads = [tread for tread in overhangs(step.plan, area.box).values() if tread > _TOLERANCE]
        if treads:
            yield replace(area, farthest=min(treads))
        area = LoadedArea(step_name(number), Box.around(step.plan), step.low - inset, column.steel)
    yield area


@dataclass(frozen=True, kw_only=True)
class _OnSlope(LoadedArea):
    """A column on a sloped pad, which is shallower the farther out a perimeter lies."""

    slab: Slab

    def depth_at(self, offset: float) -> float:
        footing = self.slab.footing
        return self.depth - max(0.0, footing.height - footing.height_around(self.box.grown(offset)))

    def offsets(self, greatest: float) -> Sequence[float]:
        """From the perimeter that is set out by its own depth, to the one that is set out by that at the column."""
        low, high = 0.0, greatest
        while high - low > _TOLERANCE:
            middle = (low + high) / 2
            if middle > self.slab.code.punching.offset * self.depth_at(middle):
                high = middle
            else:
                low = middle
        return [float(offset) for offset in np.linspace(high, greatest, _PERIMETERS_ON_A_SLOPE)]


def _pulled_areas(slab: Slab, mesh: Mesh, pressed: list[LoadedArea]) -> list[LoadedArea]:
    """What can pull out upwards. The top bars lie in the bottom slab, so steps and slopes are no help."""
    footing = slab.footing
    depth = footing.thickness - _mean_inset(slab, mesh, "T")
    steel = mean_steel(slab, mesh, "T")
    if footing.steps:
        places = [(footing.pedestals[0].name, slab.supports[0])]
    else:
        places = [(area.name, area.box) for area in pressed]
    return [
        LoadedArea(f"{name}, in tension", box, depth, steel, is_pulled=True, links=mesh.links)
        for name, box in places
        if (slab.loads_within(box)[:, 0] < 0).any()
    ]


def punching_steel(slab: Slab, mesh: Mesh, across: int) -> Iterator[tuple[str, Point, CodeValue]]:
    """Each band whose least steel punching sets: where it is, its limits along an axis (mm), and that steel (mm²)."""
    if not slab.code.punching.sets_steel:
        return
    edge = slab.footing.size[across] / 2
    columns = [patch.box for patch in slab.loaded.patches]
    for area in _pressed_areas(slab, mesh):
        need = least_steel_for_punching(slab, area, slab.footing.height) if area.box in columns else None
        if need:
            reach, per_width = need
            low = max(area.box.low[across] - reach, -edge)
            high = min(area.box.high[across] + reach, edge)
            steel = multiplied(per_width, given("b_band", high - low, "mm"), "As_band", "mm2")
            yield f"under {area.name}", (low, high), steel
