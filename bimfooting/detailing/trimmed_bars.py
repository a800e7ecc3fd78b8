"""The bars of a pad that the boundary trims, each as long as the concrete allows."""

from collections.abc import Iterator

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.trimmed_bars import bar_in_room, room_for_layer
from bimfooting.detailing.shapes import DOWN, UP, X, Y, long_bars
from bimfooting.model.bars import BarSet, Point3
from bimfooting.model.geometry import on_axes
from bimfooting.model.reinforcement import Layer


def trimmed_bars(
    basis: DesignBasis, footing: Footing, layer: Layer, run: tuple[float, ...], level: float
) -> Iterator[BarSet]:
    """A run of a layer's bars at a level above the underside (mm), in sets of one length."""
    room = room_for_layer(basis, footing, footing.mesh, layer)
    starts: dict[float, list[Point3]] = {}
    for position in run:
        if bar := bar_in_room(basis, room, layer, position):
            start, length = bar
            starts.setdefault(length, []).append((*on_axes(layer.axis, start, position), level))
    axes = (X, Y)[layer.axis], DOWN if layer.on_top else UP
    legs = layer.leg, layer.leg
    for length, alike in starts.items():
        yield from long_bars(basis.code, layer.name, layer.diameter, length, legs, alike, axes, layer.spacing)
