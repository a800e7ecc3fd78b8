"""The concrete and bars of one system of footings: what sizing proposes and the checks verify."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import wraps
from typing import Any, NamedTuple, TypeVar, TypeVarTuple

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.influence import in_the_slab, on_the_ground
from bimfooting.analysis.loading import Loading
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Box, Frame, Point
from bimfooting.model.loads import LimitState
from bimfooting.model.reinforcement import BeamBars
from bimfooting.model.soil import Soil
from bimfooting.model.support import Support
from bimfooting.model.units import Array
from bimfooting.run import run_cache
from bimfooting.soil.stresses import FootingPressure

STRAP_CLEARANCE = 100.0  # mm from the underside of the footings up to the soffit of a strap; our own
LEAST_PEDESTAL = 1.0  # mm: a smaller gap under a column is none


class StrapEnd(NamedTuple):
    """The footing and the pedestal, by their indices, at which a strap ends."""

    footing: int
    pedestal: int
    restrained_axis: int | None = None  # the footing's axis along which this end keeps it level; None for a pinned end


@dataclass(frozen=True)
class Strap:
    """A beam that keeps an edge footing level by bearing on another, mm."""

    ends: tuple[StrapEnd, StrapEnd]
    width: float
    depth: float
    bar_level: int = 0  # straps that meet keep their bars at different levels
    bars: BeamBars | None = None
    set_by: str = ""  # the id of the check that governs its section, or a phrase
    is_sound: bool = True  # whether a section was found that passes
    is_stiffest: bool = False  # it is given, or stiffened as far as is worth while, so its footings must grow instead
    has_room: bool = False  # bars were found that pass between the starters, so those of any type it takes must too

    @property
    def second_moment(self) -> float:
        """The second moment of area of its gross section, mm⁴."""
        return self.width * self.depth**3 / 12


@dataclass(frozen=True, eq=False)
class SystemDesign:
    """One footing, or several with the straps that join them, with their loads. They share one underside."""

    loading: Loading
    footings: tuple[Footing, ...]
    straps: tuple[Strap, ...] = ()
    surroundings: tuple[FootingPressure, ...] = ()  # of other systems, which add to its settlement
    highest_bottom: float = math.inf  # that keeps to the founding slope from lower neighbours
    built_bottom: float | None = None  # of footings that are built, whatever level is now asked for

    @cached_property
    def basis(self) -> DesignBasis:
        """What holds for every footing on its site."""
        return self.loading.basis

    def with_footing(self, index: int, footing: Footing) -> "SystemDesign":
        """The same design with another footing in one place."""
        footings = (*self.footings[:index], footing, *self.footings[index + 1 :])
        return SystemDesign(
            self.loading, footings, self.straps, self.surroundings, self.highest_bottom, self.built_bottom
        )

    def with_strap(self, index: int, strap: Strap) -> "SystemDesign":
        """The same design with another strap in one place."""
        straps = (*self.straps[:index], strap, *self.straps[index + 1 :])
        return SystemDesign(
            self.loading, self.footings, straps, self.surroundings, self.highest_bottom, self.built_bottom
        )

    @cached_property
    def geometry(self) -> "_Geometry":
        """A key that is equal for designs with the same loads and concrete, whatever their bars."""
        footings = tuple([footing.geometry for footing in self.footings])
        straps = tuple([(strap.ends, strap.width, strap.depth) for strap in self.straps])
        return _Geometry((self.loading, footings, straps, self.surroundings, self.highest_bottom, self.built_bottom))

    def states(self, footing: Footing, limit_state: LimitState, effects: Array) -> PatternedCombinations:
        """A limit state's combinations, in the patterns that matter to a footing.

        `effects` are [action, (N, N·x, N·y, ...)] for the ground, or [action, pedestal, ...] for the concrete too.
        """
        angle = self.pattern_angle(footing)
        influences = None
        if self.loading.unsigned and self.loading.has_too_many_to_try(effects, angle):
            is_by_pedestal = effects.ndim == 3
            influences = on_the_ground(footing.size, effects.sum(axis=1) if is_by_pedestal else effects)
            if is_by_pedestal and len(footing.pedestals) > 1 and footing.is_rigid:
                points = footing.frame.ring_to_local([pedestal.point for pedestal in footing.pedestals])
                influences = np.hstack([influences, in_the_slab(footing.size, points, effects)])
        return self.loading.states(limit_state, effects, angle, influences)

    @staticmethod
    def pattern_angle(footing: Footing) -> float | None:
        """The angle of the axes along which variable load is patterned over a mat; None for a rigid footing."""
        return None if footing.is_rigid else footing.frame.angle

    @property
    def is_reinforced(self) -> bool:
        """Whether every footing has its bars, which a preliminary design has not."""
        return all(footing.mesh.layers for footing in self.footings)

    def pedestal_at(self, end: StrapEnd) -> Pedestal:
        """The pedestal at which a strap ends."""
        return self.footings[end.footing].pedestals[end.pedestal]

    def soil(self, footing: Footing) -> Soil:
        """The soil that a footing is checked on: the worse of all that it touches."""
        soils = self.basis.soils
        return (
            soils.under(footing.columns, footing.footprint, footing.size) if soils.zones else soils.at(footing.columns)
        )

    def soil_at(self, footing: Footing) -> Soil:
        """The soil right under a footing's supports. It sets the levels, which then do not change with its plan."""
        return self.basis.soils.at(footing.columns)

    def ground(self, footing: Footing) -> float:
        """The ground level at a footing, mm: as given, or else the base of its lowest column."""
        level = self.soil_at(footing).ground_level
        return footing.lowest_pedestal if level is None else level

    def fill_level(self, footing: Footing) -> float:
        """The top of the soil that stays over a footing, mm: the floor, unless it is backfilled to the ground."""
        ground = self.ground(footing)
        return ground if self.soil_at(footing).backfilled else min(ground, footing.lowest_pedestal)

    def overburden_level(self, footing: Footing) -> float:
        """The top of the soil that confines the ground under a footing, mm: lower if a basement is beside it."""
        floors = (self.basis.floors_beside.get(column.id, math.inf) for column in footing.columns)
        return min(self.fill_level(footing), self.lowest_ground(footing), *floors)

    def lowest_ground(self, footing: Footing) -> float:
        """The lowest ground level of the zones that a footing touches, mm."""
        soils = self.basis.soils
        touched = soils.soils_under(footing.columns, footing.footprint) if soils.zones else ()
        return min([self.ground(footing), *(soil.ground_level for soil in touched if soil.ground_level is not None)])

    @cached_property
    def asked_bottom(self) -> float:
        """The founding level that the soil's depth and the neighbours ask for; infinite if neither does."""
        return min(self.bottom_by_depth, self.highest_bottom)

    @cached_property
    def bottom_by_depth(self) -> float:
        """The founding level that the soil's depth asks for; infinite if it gives none."""
        depths = [(footing, self.soil_at(footing).depth) for footing in self.footings]
        return min([self.ground(footing) - depth for footing, depth in depths if depth is not None], default=math.inf)

    @cached_property
    def bottom(self) -> float:
        """The underside of every footing, mm: lower than was asked if concrete would stand above a column's base."""
        if self.built_bottom is not None:
            return self.built_bottom
        under_footings = [self._highest_top(footing) - footing.height for footing in self.footings]
        under_straps = [self.pedestal_at(end).top - s.depth - STRAP_CLEARANCE for s in self.straps for end in s.ends]
        return min(self.asked_bottom, *under_footings, *under_straps)

    def _highest_top(self, footing: Footing) -> float:
        """With no depth given, a footing under a column that starts above the ground is still sunk into it."""
        return min(footing.lowest_pedestal, self.ground(footing) if self.soil_at(footing).depth is None else math.inf)

    def pedestal_height(self, footing: Footing, pedestal: Pedestal) -> float:
        """The gap from the top of a footing up to its columns, mm; 0 if they stand on it."""
        gap = pedestal.top - self.bottom - footing.height
        return gap if gap >= LEAST_PEDESTAL else 0.0

    def holding(self, footing: int, pedestal: int | None = None) -> list[tuple[Strap, int]]:
        """The straps that keep a footing level, each with the index of its end there."""
        return [
            (strap, which)
            for strap in self.straps
            for which, end in enumerate(strap.ends)
            if end.footing == footing and end.restrained_axis is not None and pedestal in (None, end.pedestal)
        ]

    def support(self, footing: Footing, pedestal: Pedestal) -> Box:
        """The area, along the footing's axes, from whose faces bending and shear are measured."""
        # A low pedestal spreads the load at 45 degrees and no farther.
        height = self.pedestal_height(footing, pedestal)
        (x0, y0), (x1, y1) = _loaded_area(pedestal.columns, pedestal.frame).grown(height)
        half_x, half_y = pedestal.length / 2, pedestal.width / 2
        loaded = Box((max(x0, -half_x), max(y0, -half_y)), (min(x1, half_x), min(y1, half_y)))
        centre = footing.frame.to_local(pedestal.frame.to_world(loaded.centre))
        return _inscribed(loaded.size, pedestal.frame.angle - footing.frame.angle, centre)


_Arguments = TypeVarTuple("_Arguments")
_Found = TypeVar("_Found")


class _Geometry:
    """A long key that is hashed only once."""

    __slots__ = "_hash", "_parts"

    def __init__(self, parts: Hashable) -> None:
        self._parts, self._hash = parts, hash(parts)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Geometry) and self._parts == other._parts

    def __reduce__(self) -> tuple[object, ...]:
        return _Geometry, (self._parts,)  # the hash differs from one process to the next


@run_cache(96)
def _results_for(geometry: _Geometry) -> dict[Hashable, Any]:
    return {}


def cached_by_geometry(
    function: Callable[[SystemDesign, *_Arguments], _Found],
) -> Callable[[SystemDesign, *_Arguments], _Found]:
    """Caches a result that depends only on a design's loads and concrete, so that trying other bars is quick."""

    @wraps(function)
    def cached(design: SystemDesign, *arguments: *_Arguments) -> _Found:
        key, results = (function, arguments), _results_for(design.geometry)
        if key not in results:
            results[key] = function(design, *arguments)
        result: _Found = results[key]
        return result

    return cached


@run_cache(256)
def _loaded_area(columns: tuple[Support, ...], frame: Frame) -> Box:
    return Box.around(corner for column in columns for corner in _loaded_box(column, frame).corners)


def _loaded_box(column: Support, frame: Frame) -> Box:
    """A round column counts as its inscribed square (IS 456 34.2.2), which is safe under every code.

    A base plate counts to halfway between the column's face and its own edge (ACI 318 Table 13.2.7.1).
    """
    centre = frame.to_local(column.point)
    if column.plate:
        to_square = 1 / math.sqrt(2) if column.shape == "round" else 1.0
        halfway = (column.b * to_square + column.plate.length) / 2, (column.h * to_square + column.plate.width) / 2
        return _inscribed(halfway, column.frame.angle - frame.angle, centre)
    if column.shape == "round":
        return Box.of_size(column.b / math.sqrt(2), column.b / math.sqrt(2), centre)
    scale = math.sqrt(column.solidity) if column.is_concrete else 1.0
    return _inscribed((column.b * scale, column.h * scale), column.frame.angle - frame.angle, centre)


def _inscribed(size: Point, angle: float, centre: Point) -> Box:
    """The largest box of like proportions inside a rectangle that is turned by an angle."""
    cos, sin = abs(math.cos(angle)), abs(math.sin(angle))
    b, h = size
    if sin > cos + 1e-9:
        b, h = h, b
        cos, sin = sin, cos
    scale = min(b / (b * cos + h * sin), h / (b * sin + h * cos))
    return Box.of_size(b * scale, h * scale, centre)
