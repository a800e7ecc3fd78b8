"""The bars of bases and beams, in each member's axes."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from bimfooting.design.base import Base
from bimfooting.design.basis import Basis
from bimfooting.design.detail.shapes import DOWN, UP, X, Y, link, long_bars, tie
from bimfooting.design.reinforcement import (
    PAIRED_LINK,
    ROW_PITCH,
    TAPER_STEP,
    BeamBars,
    Layer,
    Rows,
    SlabLinks,
    bar_length,
    spread,
)
from bimfooting.design.verify.beam import BeamShape, Zone, end_inset, inside_links, side_bar_levels
from bimfooting.model.bars import BarSet, BarShape, Placement, cut_step
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import on_axes
from bimfooting.model.units import round_down, round_up


def base_bars(basis: Basis, base: Base) -> Iterator[BarSet]:
    for layer in base.mesh.layers:
        inset = base.mesh.inset(layer.name, basis.materials.cover)
        level = base.thickness - inset if layer.on_top else inset
        for run in layer.runs:
            sets = (_fanned if base.end_width and layer.axis == 0 else _parallel)(basis, base, layer, run, level)
            yield from (replace(bars, is_extra=run is not layer.runs[0]) for bars in sets)
    if base.mesh.links:
        yield _slab_links(basis, base, base.mesh.links)


def _parallel(basis: Basis, base: Base, layer: Layer, run: tuple[float, ...], level: float) -> Iterator[BarSet]:
    """Across a tapered base the bars shorten in steps, so that they have few marks."""
    cover, axes = basis.materials.cover, ((X, Y)[layer.axis], DOWN if layer.on_top else UP)

    def length_at(position: float) -> float:
        if not base.end_width:
            return bar_length(base.size[layer.axis], cover, layer.diameter, layer.leg)
        room = base.width_at(position) - 2 * (cover + layer.diameter) * (math.hypot(1, _lean(base)) - 1)
        return round_down(bar_length(room, cover, layer.diameter, layer.leg), TAPER_STEP)

    for length, positions in groupby(run, key=length_at):
        starts = [(*on_axes(layer.axis, -length / 2, position), level) for position in positions]
        yield from long_bars(
            basis.code, layer.name, layer.diameter, length, (layer.leg, layer.leg), starts, axes, layer.spacing
        )


def _lean(base: Base) -> float:
    return abs(base.width - (base.end_width or base.width)) / 2 / base.length


def _fanned(basis: Basis, base: Base, layer: Layer, run: tuple[float, ...], level: float) -> Iterator[BarSet]:
    """Every bar runs the whole length, from its place at the wide end towards the narrow one."""
    cover = basis.materials.cover
    reach = bar_length(base.length, cover, layer.diameter, layer.leg)
    edge = (cover + layer.diameter / 2) * math.hypot(1, _lean(base)) + 1
    rooms = [base.width_at(side * reach / 2) / 2 - edge for side in (-1, 1)]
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


def slab_tie(basis: Basis, base: Base, links: SlabLinks) -> tuple[BarShape, float]:
    """With the level of its middle."""
    low, high = (basis.materials.cover + max(0.0, base.mesh.diameter(name) - links.diameter) for name in ("B1", "T1"))
    return tie(basis.code, links.diameter, round_down(base.thickness - low - high, 5.0)), (
        low + base.thickness - high
    ) / 2


def _slab_links(basis: Basis, base: Base, links: SlabLinks) -> BarSet:
    """Each hooks round a bar of the inner layers, on the side towards the middle of the base."""
    cover, mesh = basis.materials.cover, base.mesh
    shape, level = slab_tie(basis, base, links)
    inner = mesh.layers[1]
    every = links.spacing / inner.spacing
    xs, ys = (spread(int((side - 2 * cover - 60) / links.spacing) + 1, links.spacing) for side in base.size)
    if math.isclose(every, round(every)):
        xs = tuple(x for x in inner.runs[0][:: round(every)] if abs(x) < base.length / 2 - cover - 3 * links.diameter)
    placements = (Placement((x, y, level), UP, (-math.copysign(1, x), 0.0, 0.0)) for x in xs for y in ys)
    return BarSet("link", shape, tuple(placements), links.spacing)


def beam_bars(basis: Basis, shape: BeamShape, zones: Sequence[Zone], bars: BeamBars) -> Iterator[BarSet]:
    yield from _main_bars(basis, shape, bars.bottom, bars.link_diameter, on_top=False)
    yield from _main_bars(basis, shape, bars.top, bars.link_diameter, on_top=True)
    if bars.side_count:
        half = (inside_links(basis, shape, bars.link_diameter)[0] - bars.side_diameter) / 2
        low, spacing = side_bar_levels(shape, bars)
        inset = end_inset(basis, len(bars.top.counts))  # short of the top bars' legs
        length = round_down(shape.end - shape.start - 2 * inset, cut_step(bars.side_diameter))
        start = (shape.start + shape.end - length) / 2
        starts = [(start, y, low + spacing * (i + 1)) for y in (-half, half) for i in range(bars.side_count)]
        yield from long_bars(basis.code, "side", bars.side_diameter, length, (0.0, 0.0), starts, (X, UP), None)
    yield from _links(basis, shape, zones, bars)


def _main_bars(basis: Basis, shape: BeamShape, rows: Rows, link: float, on_top: bool) -> Iterator[BarSet]:
    room = inside_links(basis, shape, link)[0]
    for row, count in enumerate(rows.counts):
        inset = shape.insets[on_top] + link + rows.diameter / 2 + row * ROW_PITCH
        length = bar_length(shape.end - shape.start, end_inset(basis, row), rows.diameter, rows.leg)
        start, level = (shape.start + shape.end - length) / 2, shape.depth - inset if on_top else inset
        starts = [(start, y, level) for y in spread(count, rows.spacing(room, row))]
        layer, axes = f"{'T' if on_top else 'B'}{row + 1}", (X, DOWN if on_top else UP)
        yield from long_bars(basis.code, layer, rows.diameter, length, (rows.leg, rows.leg), starts, axes, None)


def _links(basis: Basis, shape: BeamShape, zones: Sequence[Zone], bars: BeamBars) -> Iterator[BarSet]:
    """Four legs are two like links that overlap in the middle. Closer links carry on into the next zone."""
    diameter = bars.link_diameter
    width, height = (side + 2 * diameter for side in inside_links(basis, shape, diameter))
    each = width if bars.link_legs == 2 else round_down(width * PAIRED_LINK, 5.0)
    bent, level = link(basis.code, diameter, (each, height)), shape.insets[0] + height / 2
    offsets = [(0.0, 0.0)] if bars.link_legs == 2 else [(s * diameter / 2, s * (width - each) / 2) for s in (-1, 1)]
    inset = round_up(basis.materials.cover + 2 * diameter, basis.options.module / 2)
    place, last = shape.start + inset, shape.end - inset
    alike = groupby(zip(bars.link_spacings, zones, strict=True), key=lambda pair: pair[0])
    runs = [(spacing, max(zone.end for _, zone in pairs)) for spacing, pairs in alike]
    for (spacing, end), following in zip(runs, [*(spacing for spacing, _ in runs[1:]), 0.0], strict=True):
        rounding = math.ceil if following > spacing else math.floor
        count = min(rounding((min(end, last) - place) / spacing), math.floor((last - place) / spacing)) + 1
        if count >= 1:
            stations = [place + i * spacing for i in range(count)]
            placements = (Placement((x + dx, y, level), Y, UP) for x in stations for dx, y in offsets)
            yield BarSet("link", bent, tuple(placements), spacing)
            place = stations[-1] + min(spacing, following)
