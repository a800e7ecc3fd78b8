"""The bars of a footing's slab, in its own axes."""

import math
from collections.abc import Iterator
from itertools import groupby

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.detailing.chairs import chairs
from bimfooting.detailing.shapes import DOWN, UP, X, Y, long_bars, tie
from bimfooting.detailing.trimmed_bars import trimmed_bars
from bimfooting.model.bars import BarSet, BarShape, Placement, bend_step
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import on_axes
from bimfooting.model.reinforcement import TAPER_STEP, Layer, SlabLinks, bar_length, spread
from bimfooting.model.units import round_down, round_up

# Room between the cover and the outermost links, for their hooks; our own.
_GRID_MARGIN = 30.0  # mm
_HOOK_ROOM = 3  # diameters, where links follow the bars


def slab_bars(basis: DesignBasis, footing: Footing) -> Iterator[BarSet]:
    """Every bar of a rigid footing's slab, bent and placed: each layer, any links, and chairs for top bars."""
    for layer in footing.mesh.layers:
        inset = footing.mesh.inset(layer.name, basis.materials)
        level = footing.thickness - inset if layer.on_top else inset
        lay = _fanned if footing.end_width and layer.axis == 0 else _parallel
        if footing.corners:
            lay = trimmed_bars
        for number, run in enumerate(layer.runs):
            for bars in lay(basis, footing, layer, run, level):
                yield replace(bars, is_extra=number > 0)
    if footing.mesh.links:
        yield _slab_links(basis, footing, footing.mesh.links)
    yield from chairs(basis, footing)


def _parallel(
    basis: DesignBasis, footing: Footing, layer: Layer, run: tuple[float, ...], level: float
) -> Iterator[BarSet]:
    """Across a tapered footing the bars shorten in steps, so that they have few marks."""
    cover = basis.materials.cover
    axes = (X, Y)[layer.axis], DOWN if layer.on_top else UP

    def length_at(position: float) -> float:
        if not footing.end_width:
            return bar_length(footing.size[layer.axis], cover, layer.diameter, layer.leg)
        room = footing.width_at(position) - 2 * (cover + layer.diameter) * (math.hypot(1, _lean(footing)) - 1)
        return round_down(bar_length(room, cover, layer.diameter, layer.leg), TAPER_STEP)

    for length, positions in groupby(run, key=length_at):
        starts = [(*on_axes(layer.axis, -length / 2, position), level) for position in positions]
        yield from long_bars(
            basis.code, layer.name, layer.diameter, length, (layer.leg, layer.leg), starts, axes, layer.spacing
        )


def _lean(footing: Footing) -> float:
    """The slope in plan of a tapered footing's long edges."""
    return abs(footing.width - (footing.end_width or footing.width)) / 2 / footing.length


def _fanned(
    basis: DesignBasis, footing: Footing, layer: Layer, run: tuple[float, ...], level: float
) -> Iterator[BarSet]:
    """Every bar runs the whole length, from its place at the wide end towards the narrow one."""
    cover = basis.materials.cover
    reach = bar_length(footing.length, cover, layer.diameter, layer.leg)
    edge = (cover + layer.diameter / 2) * math.hypot(1, _lean(footing)) + 1
    rooms = [footing.width_at(side * reach / 2) / 2 - edge for side in (-1, 1)]
    outermost = max(abs(position) for position in layer.runs[0])
    scale = min(1.0, max(rooms) / outermost) / max(rooms)
    merged: dict[BarShape, BarSet] = {}
    for position in run:
        near, far = (position * scale * room for room in rooms)
        slant = math.hypot(reach, far - near)
        length = reach + round_down(slant - reach, TAPER_STEP)
        heading = reach / slant, (far - near) / slant, 0.0
        start = -length / 2 * heading[0], (near + far) / 2 - length / 2 * heading[1], level
        axes = heading, DOWN if layer.on_top else UP
        for bars in long_bars(
            basis.code, layer.name, layer.diameter, length, (layer.leg, layer.leg), [start], axes, layer.spacing
        ):
            earlier = merged[bars.shape].placements if bars.shape in merged else ()
            merged[bars.shape] = replace(bars, placements=earlier + bars.placements)
    yield from merged.values()


def slab_link_shape(basis: DesignBasis, footing: Footing, links: SlabLinks) -> tuple[BarShape, float]:
    """The shape of a slab's single-leg link, and the level of its middle above the underside, mm."""
    mesh = footing.mesh
    below = basis.materials.bottom_cover + max(0.0, mesh.diameter("B1") - links.diameter)
    above = basis.materials.top_cover + max(0.0, mesh.diameter("T1") - links.diameter)
    step = bend_step(links.diameter)
    within_cover = round_down(footing.thickness - basis.materials.both_covers, step)
    # Its hooks pass both bars, with some play for those that are lapped or moved aside.
    length = min(round_up(footing.thickness - below - above + links.diameter, step), within_cover)
    lowest = basis.materials.bottom_cover + length / 2
    highest = footing.thickness - basis.materials.top_cover - length / 2
    level = min(max((below + footing.thickness - above) / 2, lowest), highest)
    return tie(basis.code, links.diameter, length), level


def _slab_links(basis: DesignBasis, footing: Footing, links: SlabLinks) -> BarSet:
    """Each hooks round a bar of the inner layers, on the side towards the middle of the footing."""
    cover = basis.materials.cover
    shape, level = slab_link_shape(basis, footing, links)
    counts = [int((side - 2 * cover - 2 * _GRID_MARGIN) / links.spacing) + 1 for side in footing.size]
    xs, ys = (spread(count, links.spacing) for count in counts)
    inner = footing.mesh.layers[1]
    bars_per_link = links.spacing / inner.spacing
    if math.isclose(bars_per_link, round(bars_per_link)):
        farthest = footing.length / 2 - cover - _HOOK_ROOM * links.diameter
        xs = tuple(x for x in inner.runs[0][:: round(bars_per_link)] if abs(x) < farthest)
    placements = (Placement((x, y, level), UP, (-math.copysign(1, x), 0.0, 0.0)) for x in xs for y in ys)
    return BarSet("link", shape, tuple(placements), links.spacing)
