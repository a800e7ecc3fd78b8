"""How far the bars of a trimmed pad run. The checks and the detailing both take it from here."""

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.trimmed_plan import without_repeats
from bimfooting.mechanics.polygon import clip
from bimfooting.model.geometry import Point, Ring, chord, half_planes
from bimfooting.model.reinforcement import Layer, Mesh, bar_length
from bimfooting.model.units import round_down

TRIMMED_STEP = 50.0  # mm: its bars are cut in such steps, so that they have few marks
_SHORTEST = 250.0  # mm, our own: a shorter bar, across the tip of a corner, is left out


def room_for_layer(basis: DesignBasis, footing: Footing, mesh: Mesh, layer: Layer) -> Ring:
    """The part of the plan that a layer's bars may reach, in the footing's axes.

    Along a skew edge both layers end, so there the inner one stops short of the outer one's bends.
    """
    outer = mesh.layer(f"{layer.name[0]}1") if layer.axis == 1 else None
    for_bends = basis.code.bend_radius(outer.diameter) + outer.diameter if outer and outer.leg else 0.0
    room = footing.plan
    for normal, limit in half_planes(footing.plan):
        is_skew = min(map(abs, normal)) > 1e-6
        room = clip(room, normal, limit - basis.materials.cover - (for_bends if is_skew else 0.0))
    return without_repeats(room)


def bar_in_room(basis: DesignBasis, room: Ring, layer: Layer, position: float) -> Point | None:
    """The station at which a layer's bar starts, and its length, mm; None if it would be too short to fix."""
    radius = layer.diameter / 2 - 1e-6
    shortest = max(_SHORTEST, 2 * (basis.code.bend_radius(layer.diameter) + 2 * layer.diameter))
    lows, highs = zip(*(chord(room, 1 - layer.axis, position + side) for side in (-radius, radius)), strict=True)
    low, high = max(lows), min(highs)
    length = round_down(bar_length(high - low, 0.0, layer.diameter, layer.leg), TRIMMED_STEP)
    return ((low + high - length) / 2, length) if length >= shortest else None


def count_across(basis: DesignBasis, footing: Footing, mesh: Mesh, layer: Layer, station: float) -> int:
    """How many of a layer's bars cross a square cut at a station, mm.

    A cut in the cover at their ends has next to nothing beyond it, and is counted as if it were just inside them.
    """
    room = room_for_layer(basis, footing, mesh, layer)
    bars = list(filter(None, (bar_in_room(basis, room, layer, position) for position in layer.positions)))
    first = min((start for start, _ in bars), default=0.0) + TRIMMED_STEP
    last = max((start + length for start, length in bars), default=0.0) - TRIMMED_STEP
    station = min(max(station, first), last)
    return sum(start < station < start + length for start, length in bars)
