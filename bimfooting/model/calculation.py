"""A member's calculation as a checking engineer follows it: sketches, and the working of its main checks."""

from collections.abc import Sequence
from typing import NamedTuple

from bimfooting.model.check import Check
from bimfooting.model.formula import Figure
from bimfooting.model.geometry import Box, Point, Ring


class Workings(NamedTuple):
    """Figures that the checks below them use, such as the loads of one combination."""

    title: str
    combination: str
    figures: tuple[Figure, ...]


class WorkedCheck(NamedTuple):
    """A check, with the figures that are its two sides. Each leads back through its formula to the inputs."""

    check: Check
    demand: Figure
    capacity: Figure


class SketchedSupport(NamedTuple):
    """A pedestal, or a column or a wall that stands right on a footing, in the footing's axes, mm."""

    name: str
    outline: Ring
    top: float  # of the pedestal, above the footing's underside


class SketchedCut(NamedTuple):
    """A section at which a footing is checked."""

    label: str
    axis: int  # that it is at right angles to
    station: float  # mm


class FootingSketch(NamedTuple):
    """What a footing's calculation is drawn with, in its own axes and from its underside, mm."""

    plan: Ring
    upper_plans: tuple[Ring, ...]  # of steps, a central beam, and the straps that hold it level
    elevation: Ring  # (x, level)
    supports: tuple[SketchedSupport, ...]
    fill: float  # the level of the top of the soil over it
    bar_levels: tuple[float, ...]
    symbols: tuple[str, str]  # of its sizes along x and y
    is_strip: bool  # so that its section alone is drawn
    cuts: tuple[SketchedCut, ...] = ()
    perimeter: tuple[tuple[Point, Point], ...] = ()  # the sides of the one that is worked for punching


class FreeBodyEnd(NamedTuple):
    """One end of a strap's free body. Stations are along the strap from its first column, mm."""

    name: str
    station: float
    footing: Box  # (station, level)
    load: Figure
    reaction: Figure
    reaction_station: float
    eccentricity: Figure | None  # where the strap holds the footing level


class FreeBody(NamedTuple):
    """A strap with the footings at its ends, and the forces on them in one combination."""

    beam: Box  # (station, level), mm
    span: Figure
    weight: Figure  # of its clear span, N/mm
    ends: tuple[FreeBodyEnd, ...]
    combination: str


class Calculation(NamedTuple):
    """The working of one member, in the order that it is read. `data` are printed even if no formula names them."""

    data: Sequence[Figure] = ()
    parts: Sequence[Workings | WorkedCheck] = ()
    sketch: FootingSketch | FreeBody | None = None


def no_calculation(checks: Sequence[Check]) -> Calculation:
    """The calculation of a member whose working is not known."""
    return Calculation()
