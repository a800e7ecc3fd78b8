"""The engineer's own decisions. Whatever is None is left to the program."""

from dataclasses import dataclass
from typing import Literal

from bimfooting.model.geometry import Point, Ring
from bimfooting.model.support import Support

FootingKind = Literal["isolated", "combined", "strap", "mat", "strip"]
Shape = Literal["flat", "stepped", "sloped", "trapezoidal", "beam", "trimmed"]


@dataclass(frozen=True)
class FixedBars:
    """Given bars: a diameter (mm) with a spacing or a count. For a beam's links the count is of their legs."""

    layer: str
    diameter: float
    spacing: float | None = None
    count: int | None = None


def bars_named(layer: str, given: tuple[FixedBars, ...]) -> FixedBars | None:
    """The bars that are given for a layer, if any are."""
    return next((bars for bars in given if bars.layer == layer), None)


@dataclass(frozen=True)
class Step:
    """A block on a pad, centred under the column. On a sloped pad: its flat top, and the rise to it."""

    length: float
    width: float
    thickness: float


@dataclass(frozen=True)
class FixedBeam:
    """What is given of a strap or a central beam, mm."""

    width: float | None = None
    depth: float | None = None
    bars: tuple[FixedBars, ...] = ()


@dataclass(frozen=True)
class FixedSizes:
    """What is given of one footing, mm."""

    shape: Shape | None = None
    length: float | None = None
    width: float | None = None
    end_width: float | None = None
    thickness: float | None = None
    centre: Point | None = None
    angle: float | None = None
    steps: tuple[Step, ...] = ()
    beam: FixedBeam = FixedBeam()
    pedestal: Point | None = None
    bars: tuple[FixedBars, ...] = ()
    is_mat: bool = False
    outline: Ring = ()  # of a mat, in the world's axes
    openings: tuple[Ring, ...] = ()
    takes_extra_bars: bool = False  # among the bars that are given


@dataclass(frozen=True)
class FixedFooting:
    """Supports that are to stand on one footing. Unless it `may_be_strapped`, it has only the straps that are given."""

    columns: tuple[Support, ...]
    sizes: FixedSizes
    may_be_strapped: bool


@dataclass(frozen=True)
class FixedStrap:
    """A given strap, which keeps the footing under `start` level."""

    start: Support
    end: Support
    beam: FixedBeam


@dataclass(frozen=True)
class OfficeType:
    """One of an office's standard pads, mm. Bars that it does not give are designed."""

    mark: str
    length: float
    width: float
    thickness: float
    bars: tuple[FixedBars, ...] = ()
