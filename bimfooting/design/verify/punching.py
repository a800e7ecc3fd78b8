"""Punching round each column and step, and round neighbours whose perimeters run into each other."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bimfooting.design.reinforcement import Mesh
from bimfooting.design.verify.loaded_slab import Slab
from bimfooting.design.verify.perimeters import (
    critical_perimeter,
    face_checks,
    net_loads,
    perimeter_check,
    punching_section,
    worst_offset,
)
from bimfooting.design.verify.slab_sections import steel_of
from bimfooting.mechanics.punching import Side, overhangs, ways_to_edges
from bimfooting.model.check import Check, Rule, worst
from bimfooting.model.geometry import Box, Point
from bimfooting.model.perimeter import Perimeter
from bimfooting.model.sections import PunchingSection


class _Loaded(NamedTuple):
    name: str
    box: Box
    height: float  # of the concrete just outside it
    reach: float = math.inf  # to the edge of the step that it stands on
    is_column: bool = True
    face: str = "B"  # whose bars are in tension: "T" round a column that pulls


def punching_checks(slab: Slab, mesh: Mesh) -> list[Check]:
    """A column on a strap that crosses its whole base cannot punch; one on a central beam is checked with the beam."""
    if slab.held or slab.base.beam:
        return []
    if mesh not in slab.known:
        slab.known[mesh] = _punching_checks(slab, mesh)
    return list(slab.known[mesh])


def _punching_checks(slab: Slab, mesh: Mesh) -> list[Check]:
    checks = []
    areas = list(_loaded_areas(slab, mesh))
    for loaded in (*areas, *(_pulled_areas(slab, areas) if slab.is_pulled else ())):
        basic = _worst_perimeter(slab, mesh, loaded, ())
        to_edges = [
            found
            for way in ways_to_edges(slab.overhangs(loaded.box))
            if (found := _worst_perimeter(slab, mesh, loaded, way))
        ]
        checks += [basic] if basic else []
        checks += [worst(to_edges)] if to_edges else []
        if loaded.face == "B" and (loaded.is_column or slab.base.steps):
            checks += face_checks(slab, loaded.name, loaded.box, loaded.height - _inset(slab, mesh))
    return checks


def punching_steel(slab: Slab, mesh: Mesh, across: int) -> Iterator[tuple[str, Point, Rule]]:
    """Bands under the columns, by their limits along an axis, whose least steel punching sets."""
    code, half = slab.code, slab.base.size[across] / 2
    for loaded in (each for each in _loaded_areas(slab, mesh) if each.is_column) if code.punching.sets_steel else ():
        if found := _section(slab, mesh, loaded, _greatest_offset(slab, mesh, loaded), ()):
            perimeter, section = found
            if need := code.punching_steel(section, loaded.height, float(net_loads(slab, perimeter)[:, 0].max())):
                band = max(loaded.box.low[across] - need[0], -half), min(loaded.box.high[across] + need[0], half)
                yield f"under {loaded.name}", band, need[1]._replace(value=need[1].value * (band[1] - band[0]))


def _inset(slab: Slab, mesh: Mesh, face: str = "B") -> float:
    return (mesh.inset(f"{face}1", slab.cover) + mesh.inset(f"{face}2", slab.cover)) / 2


def _greatest_offset(slab: Slab, mesh: Mesh, loaded: _Loaded) -> float:
    """Past the edge of a step, the step is the loaded area."""
    return min(slab.code.punching.offset * (loaded.height - _inset(slab, mesh, loaded.face)), loaded.reach)


def _own_offset(slab: Slab, mesh: Mesh, loaded: _Loaded) -> float:
    """On a slope, of the perimeter that is set out by the depth at that perimeter itself."""

    def excess(offset: float) -> float:
        depth = slab.base.height_round(loaded.box.grown(offset)) - _inset(slab, mesh)
        return offset - slab.code.punching.offset * depth

    low, high = 0.0, _greatest_offset(slab, mesh, loaded)
    while high - low > 1.0:
        low, high = (low, (low + high) / 2) if excess((low + high) / 2) > 0 else ((low + high) / 2, high)
    return high


def _loaded_areas(slab: Slab, mesh: Mesh) -> Iterator[_Loaded]:
    """Each seat, each step, and each unbroken run of seats along the base whose perimeters meet."""
    base = slab.base
    if base.steps and not base.is_sloped:
        inner = _Loaded(base.seats[0].name, slab.loaded.patches[0].box, base.height)
        for number, tier in reversed(list(enumerate(base.tiers[1:], start=1))):
            if treads := [gap for gap in overhangs(tier.plan, inner.box).values() if gap > 1.0]:
                yield inner._replace(reach=min(treads))
            inner = _Loaded(f"step {number}", Box.around(tier.plan), tier.low, is_column=False)
        yield inner
        return
    order = sorted(zip(base.seats, slab.loaded.patches, strict=True), key=lambda pair: pair[1].box.centre)
    for start, (seat, patch) in enumerate(order):
        loaded = _Loaded(seat.name, patch.box, base.height)
        yield loaded
        for other, beside in order[start + 1 :]:
            if not loaded.box.grown(2 * _greatest_offset(slab, mesh, loaded)).meets(beside.box):
                break
            box = Box.around(loaded.box.corners + beside.box.corners)
            yield (loaded := _Loaded(f"{loaded.name} and {other.name}", box, base.height, is_column=False))


def _pulled_areas(slab: Slab, pressed: list[_Loaded]) -> Iterator[_Loaded]:
    """The top bars lie in the bottom slab, so steps and slopes are no help against a pull."""
    base = slab.base
    areas = [_Loaded(base.seats[0].name, slab.supports[0], 0.0)] if base.steps else pressed
    for loaded in (each for each in areas if (slab.loads_within(each.box)[:, 0] < 0).any()):
        yield loaded._replace(name=f"{loaded.name}, in tension", height=base.thickness, face="T")


def _worst_perimeter(slab: Slab, mesh: Mesh, loaded: _Loaded, opened: tuple[Side, ...]) -> Check | None:
    def at(offset: float) -> Check | None:
        found = _section(slab, mesh, loaded, offset, opened)
        id = "punching_edge" if opened else "punching"
        return found and perimeter_check(slab, id, loaded.name, *found, only_pulls=loaded.face == "T")

    greatest = _greatest_offset(slab, mesh, loaded)
    if not slab.code.punching.is_searched:
        offsets = (
            np.linspace(_own_offset(slab, mesh, loaded), greatest, 3)
            if slab.base.is_sloped and loaded.face == "B"
            else [greatest]
        )
        found = [check for offset in offsets if (check := at(float(offset)))]
        return worst(found) if found else None
    return worst_offset(at, min(greatest, max(overhangs(slab.base.plan, loaded.box).values())))


def _section(
    slab: Slab, mesh: Mesh, loaded: _Loaded, offset: float, opened: tuple[Side, ...]
) -> tuple[Perimeter, PunchingSection] | None:
    base = slab.base
    perimeter = critical_perimeter(slab, loaded.box, offset, opened)
    if perimeter is None:
        return None
    height = min(base.height_round(loaded.box.grown(offset)), loaded.height) if base.is_sloped else loaded.height
    depth = height - _inset(slab, mesh, loaded.face)
    ratio = mean_steel(slab, mesh, loaded.face) / depth
    return perimeter, punching_section(loaded.box, offset, perimeter, depth, ratio, mesh.links)


def mean_steel(slab: Slab, mesh: Mesh, face: str) -> float:
    """Of a face's two layers, for each unit of width."""
    length, width = slab.base.size
    return math.sqrt(steel_of(slab, mesh, f"{face}1") / width * (steel_of(slab, mesh, f"{face}2") / length))
