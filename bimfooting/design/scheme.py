"""The concrete and bars of one group of footings: what `choose` proposes and `verify` judges."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from bimfooting.design.base import Base, Seat
from bimfooting.design.basis import Basis
from bimfooting.design.loading import Loading, States
from bimfooting.design.mat import Mat
from bimfooting.design.reinforcement import BeamBars
from bimfooting.model.column import Column
from bimfooting.model.geometry import Box, Frame, Point
from bimfooting.model.loads import LimitState
from bimfooting.model.units import Array
from bimfooting.soil.stresses import Surcharge

STRAP_CLEARANCE = 100.0  # from the underside of the bases up to the soffit of a strap
LEAST_PEDESTAL = 1.0  # a smaller gap under a column is none


@dataclass(frozen=True)
class StrapEnd:
    base: int
    seat: int
    holds: int | None = None  # the base's axis along which this end keeps it level; None for a pinned end


@dataclass(frozen=True)
class Strap:
    ends: tuple[StrapEnd, StrapEnd]
    width: float
    depth: float
    tier: int = 0
    bars: BeamBars | None = None
    set_by: str = ""
    is_sound: bool = True  # whether a section was found that passes


@dataclass(frozen=True, eq=False)
class Scheme:
    loading: Loading
    bases: tuple[Base, ...]
    straps: tuple[Strap, ...] = ()
    surroundings: tuple[Surcharge, ...] = ()

    @property
    def basis(self) -> Basis:
        return self.loading.basis

    def with_base(self, index: int, base: Base) -> "Scheme":
        return replace(self, bases=(*self.bases[:index], base, *self.bases[index + 1 :]))

    def with_strap(self, index: int, strap: Strap) -> "Scheme":
        return replace(self, straps=(*self.straps[:index], strap, *self.straps[index + 1 :]))

    def states(self, base: Base, limit_state: LimitState, effects: Array) -> States:
        return self.loading.states(limit_state, effects, base.frame.angle if isinstance(base, Mat) else None)

    def seat_at(self, end: StrapEnd) -> Seat:
        return self.bases[end.base].seats[end.seat]

    def ground(self, base: Base) -> float:
        level = self.basis.soil.ground_level
        return base.lowest_seat if level is None else level

    @cached_property
    def asked_bottom(self) -> float:
        """The founding level that the soil's depth asks for; infinite if it gives none."""
        depth = self.basis.soil.depth
        return math.inf if depth is None else min(self.ground(base) for base in self.bases) - depth

    @cached_property
    def bottom(self) -> float:
        """The underside of every base: lower than was asked if concrete would stand above a column's base."""
        under_bases = (base.lowest_seat - base.height for base in self.bases)
        under_straps = (self.seat_at(end).top - s.depth - STRAP_CLEARANCE for s in self.straps for end in s.ends)
        return min(self.asked_bottom, *under_bases, *under_straps)

    def pedestal_height(self, base: Base, seat: Seat) -> float:
        gap = seat.top - self.bottom - base.height
        return gap if gap >= LEAST_PEDESTAL else 0.0

    def holding(self, base: int, seat: int | None = None) -> Iterator[tuple[Strap, int]]:
        """The straps that keep a base level, each with the index of its end there."""
        for strap in self.straps:
            for which, end in enumerate(strap.ends):
                if end.base == base and end.holds is not None and seat in (None, end.seat):
                    yield strap, which

    def support(self, base: Base, seat: Seat) -> Box:
        """The area, along the base's axes, from whose faces bending and shear are measured."""
        height = self.pedestal_height(base, seat)
        columns = Box.around(p for column in seat.columns for p in _loaded_box(column, seat.frame).corners)
        reach = columns.grown(height)  # a low pedestal spreads the load at 45 degrees and no farther
        low = max(reach.low[0], -seat.length / 2), max(reach.low[1], -seat.width / 2)
        high = min(reach.high[0], seat.length / 2), min(reach.high[1], seat.width / 2)
        loaded = Box(low, high)
        centre = base.frame.to_local(seat.frame.to_world(loaded.centre))
        return _inscribed(loaded.size, seat.frame.angle - base.frame.angle, centre)


def _loaded_box(column: Column, frame: Frame) -> Box:
    """A round column counts as its inscribed square (IS 456 34.2.2), which is safe under every code."""
    centre = frame.to_local(column.point)
    if column.shape == "round":
        return Box.of_size(column.b / math.sqrt(2), column.b / math.sqrt(2), centre)
    scale = math.sqrt(column.solidity) if column.is_concrete else 1.0
    return _inscribed((column.b * scale, column.h * scale), column.frame.angle - frame.angle, centre)


def _inscribed(size: Point, angle: float, centre: Point) -> Box:
    """The largest box of like proportions inside a rectangle that is turned by an angle."""
    cos, sin = abs(math.cos(angle)), abs(math.sin(angle))
    b, h = size
    if sin > cos + 1e-9:
        b, h, cos, sin = h, b, sin, cos
    scale = min(b / (b * cos + h * sin), h / (b * sin + h * cos))
    return Box.of_size(b * scale, h * scale, centre)
