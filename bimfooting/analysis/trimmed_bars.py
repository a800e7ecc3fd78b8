"""How far the bars of a trimmed pad run. The checks and the detailing both take it from here."""

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.analysis.trimmed_plan import without_repeats
from bimfooting.mechanics.polygon import clip
from bimfooting.model.geometry import Ring, half_planes
from bimfooting.model.reinforcement import Layer, Mesh

TRIMMED_STEP = 50.0  # mm: its bars are cut in such steps, so that they have few marks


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
