"""What the layout asks of sizing: which supports stand where, and what is strapped to what."""

import math
from dataclasses import dataclass

from bimfooting.analysis.buildable_area import Segment
from bimfooting.analysis.footing import Pedestal
from bimfooting.analysis.system import StrapEnd
from bimfooting.model.fixed import FixedBeam, FixedSizes
from bimfooting.model.geometry import Ring
from bimfooting.model.support import Support
from bimfooting.soil.stresses import FootingPressure

TRIMMED_ASPECT = 3.0  # the greatest ratio of the sides of a pad that is set to the boundary; our own


@dataclass(frozen=True)
class FootingRequest:
    """What one footing must carry, and how it may stand. Lengths are in mm."""

    pedestals: tuple[Pedestal, ...]
    angle: float
    movable: tuple[bool, bool] = (False, False)  # the axes along which it may leave its loads' resultant
    max_aspect: float = 2.0
    separation_lines: tuple[Segment, ...] = ()  # lines that keep it from its neighbours
    fixed: FixedSizes = FixedSizes()
    max_area_ratio: float = math.inf  # of a spread footing: times the area that its load needs
    max_thickness_ratio: float = math.inf  # of a mat: times the thickness that punching needs
    is_tapered: bool = False
    follows_boundary: bool = False  # a strapped pad that is set to the boundary, and trimmed by it if need be
    settlement_limit: float = math.inf  # tighter than the soil's, to keep level with its neighbours
    highest_bottom: float = math.inf  # that keeps to the founding slope from lower neighbours
    may_encroach: bool = False  # a fixed footing that has no room is placed all the same, and fails
    element: str = "spread"  # by its name in the registry
    obstacles: tuple[Ring, ...] = ()  # the outlines of other groups' footings, which a mat keeps clear of
    least_thickness: float = 0.0  # that its weight is wanted for
    is_square: bool = False
    is_kept: bool = False  # as it stands, while the rest of its system is sized

    @property
    def supports(self) -> tuple[Support, ...]:
        """The columns or walls that stand on it."""
        return tuple(support for pedestal in self.pedestals for support in pedestal.columns)


@dataclass(frozen=True)
class StrapRequest:
    """The ends of a strap, and whatever the project file gives of it."""

    ends: tuple[StrapEnd, StrapEnd]
    fixed: FixedBeam = FixedBeam()
    is_kept: bool = False  # as it stands, while the rest of its system is sized


@dataclass(frozen=True)
class SizingRequest:
    """Footings that are to be sized together, with the straps that join them."""

    footings: tuple[FootingRequest, ...]
    straps: tuple[StrapRequest, ...] = ()
    surroundings: tuple[FootingPressure, ...] = ()  # other groups, which add to its settlement


@dataclass(frozen=True)
class SizingFailure:
    """No outline that fits could be found for one of a request's footings."""

    footing: int
    cause: str
    meets: int | None = None  # the footing of a strap's partner, if only outlines that reach it are left
