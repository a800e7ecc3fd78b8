"""Reinforced cross-sections, as they pass between design, the codes and mechanics."""

import math
from typing import NamedTuple

from bimfooting.model.geometry import Point, Ring


class Section(NamedTuple):
    """In bending or shear, with the steel on its tension face. `width` is that of the web, or its equivalent."""

    width: float
    height: float
    depth: float  # to that steel
    steel: float
    profile: Ring = ()  # (distance from the compression face, width), where that is no rectangle
    compression_steel: float = 0.0  # only what links hold in place
    compression_inset: float = 0.0


class Links(NamedTuple):
    area: float  # of all the legs at one place
    spacing: float


class Bar(NamedTuple):
    """A bar that is to be anchored."""

    diameter: float
    spacing: float = math.inf
    leg: float = 0.0  # the outside length of a right-angle bend at its end
    on_top: bool = False  # of a deep pour, where bond is poor
    in_compression: bool = False


class PunchingSection(NamedTuple):
    loaded: Point  # the size of the loaded area
    offset: float
    length: float  # of the perimeter
    free_edges: int
    depth: float  # the mean round the perimeter
    greatest_depth: float
    steel_ratio: float
    links: float = 0.0  # their area for each unit of distance out from the loaded area
    link_diameter: float = 0.0


class ColumnSection(NamedTuple):
    b: float
    h: float
    is_round: bool
    bars: Ring
    bar_area: float

    @property
    def area(self) -> float:
        return self.b * self.h * (math.pi / 4 if self.is_round else 1.0)


class StressBlock(NamedTuple):
    """Design stresses for a section under axial force and moment."""

    concrete: float
    depth_factor: float
    strain: float
    steel_compression: float
    steel_tension: float
    modulus: float = 200_000.0
    squash_share: float = 1.0  # of the squash load that may be used
