"""The moments and shears that a footing's slab must resist, as data."""

from dataclasses import dataclass, field
from typing import NamedTuple

from bimfooting.checks.anchorage import EndForces
from bimfooting.checks.working import Steps
from bimfooting.model.check import Location
from bimfooting.model.geometry import Point, Ring


class Cut(NamedTuple):
    """A straight line across a footing, in its own axes."""

    normal: Point  # of unit length
    offset: float  # from the origin along the normal, mm


class Demand(NamedTuple):
    """A moment (N·mm) or a shear (N) on one layer of bars, at one place, under the combination that governs there."""

    layer: str
    where: Location
    value: float
    combination: str
    station: float = 0.0  # along the layer's bars
    band: Point | None = None  # the only part of the layer that counts
    cut: Ring = ()  # the section, where it is not the footing's whole rectangle
    overhang: float | None = None  # beyond the section; None unless it is in a cantilever
    is_peak: bool = True  # and not one of many sections along a slope or a taper. Bars are anchored from peaks
    is_local: bool = False  # a peak anywhere along the layer, scaled to its whole width: extra bars are no help
    torque: float = 0.0  # that acts with a shear
    steps: Steps = ()  # that give the value, where it has a closed form
    line: Cut | None = None  # of the section, where the bars that cross it run past it by different lengths
    scale: float = 1.0  # by which its value has been raised, where a square cut is narrower than a trimmed pad


@dataclass(eq=False)
class SlabForces:
    """Every demand on a footing's slab at the ultimate limit state."""

    moments: list[Demand] = field(default_factory=list)
    twists: list[Demand] = field(default_factory=list)  # moments again, with the twisting moment added
    shears: list[Demand] = field(default_factory=list)
    ends: list[tuple[str, EndForces]] = field(default_factory=list)  # by top layer, at an end column
    needs_bends: bool = False  # to turn the twisting moments round its edges
    ties: list[Demand] = field(default_factory=list)  # the tie force near an edge, times its lever arm
