"""Formwork, excavation and blinding."""

import math

from bimfooting.design.base import Base
from bimfooting.design.mat import Mat
from bimfooting.design.scheme import Scheme
from bimfooting.model.geometry import Ring, edges_of
from bimfooting.model.quantities import BLINDING, Quantities

WORKING_SPACE = 300.0  # dug round a base, to fix its formwork


def girth(ring: Ring) -> float:
    return sum(math.dist(*edge) for edge in edges_of(ring))


def measure_base(scheme: Scheme, base: Base, steel: float = 0.0) -> Quantities:
    """Upright faces are formed, and slopes are not. Each pit is measured alone, with upright sides."""
    edge = sum(map(girth, (base.plan, *(base.region.holes if isinstance(base, Mat) else ()))))
    steps = sum(girth(tier.plan) * (tier.high - tier.low) for tier in base.tiers[1:] if tier.plan == tier.top_plan)
    pit, bed = (base.area + edge * margin + 4 * margin**2 for margin in (WORKING_SPACE, BLINDING))
    depth = max(0.0, scheme.ground(base) - scheme.bottom + BLINDING)
    return Quantities(base.volume, steel, edge * base.thickness + steps, pit * depth, bed * BLINDING)
