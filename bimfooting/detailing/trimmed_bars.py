"""The bars of a pad that the boundary trims, each as long as the concrete allows."""

from collections.abc import Iterator

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.trimmed_bars import TRIMMED_STEP, room_for_layer
from bimfooting.detailing.shapes import DOWN, UP, X, Y, long_bars
from bimfooting.model.bars import BarSet, Point3
from bimfooting.model.geometry import chord, on_axes
from bimfooting.model.reinforcement import Layer, bar_length
from bimfooting.model.units import round_down

_SHORTEST = 250.0  # mm, our own: a shorter bar, across the tip of a corner, is left out


def trimmed_bars(
    basis: DesignBasis, footing: Footing, layer: Layer, run: tuple[float, ...], level: float
) -> Iterator[BarSet]:
    """A run of a layer's bars at a level above the underside (mm), in sets of one length."""
    room = room_for_layer(basis, footing, footing.mesh, layer)
    radius = layer.diameter / 2 - 1e-6
    shortest = max(_SHORTEST, 2 * (basis.code.bend_radius(layer.diameter) + 2 * layer.diameter))
    starts: dict[float, list[Point3]] = {}
    for position in run:
        lows, highs = zip(*(chord(room, 1 - layer.axis, position + side) for side in (-radius, radius)), strict=True)
        low, high = max(lows), min(highs)
        length = round_down(bar_length(high - low, 0.0, layer.diameter, layer.leg), TRIMMED_STEP)
        if length >= shortest:
            starts.setdefault(length, []).append((*on_axes(layer.axis, (low + high - length) / 2, position), level))
    axes = (X, Y)[layer.axis], DOWN if layer.on_top else UP
    legs = layer.leg, layer.leg
    for length, alike in starts.items():
        yield from long_bars(basis.code, layer.name, layer.diameter, length, legs, alike, axes, layer.spacing)
