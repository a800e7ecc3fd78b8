"""The ultimate moments and shears in a strap."""

from functools import partial
from typing import NamedTuple

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations
from bimfooting.analysis.footing_actions import FootingActions
from bimfooting.analysis.self_weight import strap_weight
from bimfooting.analysis.skew_straps import is_skew_pad, soil_on_strap
from bimfooting.analysis.strap_line import StrapLine
from bimfooting.analysis.system import STRAP_CLEARANCE, Strap, SystemDesign
from bimfooting.checks.anchorage import EndForces, end_forces
from bimfooting.checks.bar_room import Obstacles, upright_ranges
from bimfooting.checks.beam import BeamForces, BeamShape, Peak, Zone, peak_of
from bimfooting.mechanics.sections import turning_moments
from bimfooting.mechanics.straps import lever_forces, simple_beam_forces
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import BAR_TIER
from bimfooting.model.units import Array

_STEPS = 12  # between the stations in each zone


def strap_shape(design: SystemDesign, strap: Strap, line: StrapLine) -> BeamShape:
    """A strap's concrete, as the checks of a beam take it."""
    inset = design.basis.materials.beam_cover + strap.bar_level * BAR_TIER
    restrained = [design.pedestal_at(end) for end in strap.ends if end.restrained_axis is not None]
    narrowest_column = min(min(column.b, column.h) for pedestal in restrained for column in pedestal.columns)
    projection = (strap.width - narrowest_column) / 2
    slab_top = max(design.footings[end.footing].thickness for end in strap.ends) - STRAP_CLEARANCE
    start, end = line.plan.low[0], line.plan.high[0]
    return BeamShape(strap.width, strap.depth, (inset, inset), start, end, line.span, projection, slab_top=slab_top)


def strap_obstacles(design: SystemDesign, strap: Strap, line: StrapLine) -> Obstacles:
    """What a strap's main bars must pass: the ranges across it that the upright bars at its ends take, mm."""
    uprights = {each for end in strap.ends for each in upright_ranges(design, design.pedestal_at(end), line.frame)}
    return Obstacles(top=tuple(sorted(uprights)), bottom=tuple(sorted(uprights)))


def link_zones(design: SystemDesign, strap: Strap, line: StrapLine) -> list[Zone]:
    """The lengths with one spacing of links: inside each footing that the strap restrains, and the rest."""
    first, second = strap.ends
    start, end = line.plan.low[0], line.plan.high[0]
    clear_start = start if first.restrained_axis is None else line.clear[0]
    clear_end = end if second.restrained_axis is None else line.clear[1]
    zones = [
        Zone(f"inside the footing at {design.pedestal_at(first).name}", start, clear_start),
        Zone("clear span", clear_start, clear_end),
        Zone(f"inside the footing at {design.pedestal_at(second).name}", clear_end, end),
    ]
    return [zone for zone in zones if zone.end > zone.start]


class LoadedStrap:
    """A strap in its ultimate states. Stations are from the centre of its first column, mm."""

    def __init__(self, design: SystemDesign, index: int, actions: FootingActions) -> None:
        self.strap = design.straps[index]
        self.line = actions.lines[index]
        ends = self.strap.ends
        # The soil bears on the strap only inside a footing that it restrains.
        reactions = np.column_stack([actions.on_footings[end.footing][:, end.pedestal, 0] for end in ends])
        reactions[:, [end.restrained_axis is None for end in ends]] = 0.0
        # By the end at which each is: skew pads, whose soil is no uniform load on the strap.
        self._skew = {
            which: soil_on_strap(design, end.footing, self.line.ends[which])
            for which, end in enumerate(ends)
            if end.restrained_axis is not None and is_skew_pad(design, end.footing)
        }
        on_skew_pads = {which: actions.on_footings[ends[which].footing][:, 0, :3] for which in self._skew}
        reactions[:, list(self._skew)] = 0.0
        effects = np.hstack([actions.couples[:, index], reactions, *on_skew_pads.values()])
        self.states = design.loading.states("ultimate", effects)
        self.floor = _on_floor(design, self.strap, self.states)  # [state], N/mm
        if self.floor.any():  # it eases hogging, so each state is taken without it too
            self.states = self.states.repeating(list(range(len(self.floor))))
            self.floor = np.concatenate([np.zeros_like(self.floor), self.floor])
        self.couples = self.states.combine(actions.couples[:, index])  # [state, end]
        self._on_skew_pads = {which: self.states.combine(loads) for which, loads in on_skew_pads.items()}
        lengths = [end.ahead + end.behind for end in self.line.ends]
        self.soil = self.states.combine(reactions) / lengths  # [state, end], N/mm
        supports = [design.support(design.footings[end.footing], design.pedestal_at(end)) for end in ends]
        for which in self._skew:  # a column that is turned on its pad is no narrower for that
            footing, pedestal = design.footings[ends[which].footing], design.pedestal_at(ends[which])
            supports[which] = design.support(replace(footing, frame=pedestal.frame), pedestal)
        self.half_supports = [min(support.size) / 2 for support in supports]
        self.faces = self.half_supports[0], self.line.span - self.half_supports[1]  # the stations of the inner faces
        self.weight = strap_weight(design, self.strap, self.line)

    def forces_at(self, stations: Array) -> tuple[Array, Array]:
        """The shear (N) and the sagging moment (Nmm) [state, station] between the columns."""
        span = self.line.span
        by_weight = simple_beam_forces(span, self.weight, stations)
        shear, moment = (np.outer(self.states.self_weight, force) for force in by_weight)
        if self.floor.any():
            shear = shear + np.outer(self.floor, span / 2 - stations)
            moment = moment + np.outer(self.floor, stations * (span - stations) / 2)
        for end, (sign, from_end) in enumerate(((1, stations), (-1, span - stations))):
            ahead = self.line.ends[end].ahead
            lever_shear, lever_moment = lever_forces(span, self.couples[:, end], self.soil[:, end], ahead, from_end)
            if end in self._skew:
                force_beyond, moment_beyond = self._skew[end].ahead(from_end)
                lever_shear = lever_shear - self._on_skew_pads[end] @ force_beyond
                lever_moment = lever_moment + self._on_skew_pads[end] @ moment_beyond
            shear = shear + sign * lever_shear
            moment = moment + lever_moment
        return shear, moment

    def forces_behind(self, end: int) -> tuple[Array, Array]:
        """The shear and the moment [state, 1] at a column's outer face, where the strap is a cantilever."""
        if end in self._skew:
            force, moment = self._skew[end].behind(self.half_supports[end])
            return self._on_skew_pads[end] @ force, self._on_skew_pads[end] @ moment
        overhang = max(0.0, self.line.ends[end].behind - self.half_supports[end])
        shear = self.soil[:, [end]] * overhang
        return shear, shear * overhang / 2


def _on_floor(design: SystemDesign, strap: Strap, states: PatternedCombinations) -> Array:
    """The factored weight of the ground slab and the surcharge over a strap's width in each state, N/mm."""
    soils = [design.soil(design.footings[end.footing]) for end in strap.ends]
    slab = design.basis.materials.unit_weight * max(soil.ground_slab for soil in soils)
    surcharge = max(soil.surcharge for soil in soils)
    if not (slab or surcharge):
        return np.zeros(len(states.origins))
    return (states.self_weight * slab + states.surcharge * surcharge) * strap.width


class _ZonePeaks(NamedTuple):
    hogging: Peak
    sagging: Peak
    shears: tuple[Peak, Peak]  # where the top is in tension, and where the bottom is


def strap_forces(design: SystemDesign, index: int, actions: FootingActions) -> BeamForces:
    """A strap's greatest moments, its greatest shears in each zone, and the forces at its columns' faces."""
    loaded = LoadedStrap(design, index, actions)
    zones = link_zones(design, loaded.strap, loaded.line)
    peaks = [_zone_peaks(loaded, zone) for zone in zones]
    ends: list[EndForces] = []
    for end, inward in ((0, 1), (1, -1)):
        face, name = loaded.faces[end], design.pedestal_at(loaded.strap.ends[end]).name
        shear, moment = loaded.forces_at(np.array([face]))
        ends += end_forces(loaded.states, name, face, inward, loaded.half_supports[end], shear[:, 0], moment[:, 0])
    hogging = max((zone.hogging for zone in peaks), key=lambda peak: round(peak.value))
    sagging = max((zone.sagging for zone in peaks), key=lambda peak: round(peak.value))
    return BeamForces((hogging,), (sagging,), tuple(zones), tuple(zone.shears for zone in peaks), tuple(ends))


def _zone_peaks(loaded: LoadedStrap, zone: Zone) -> _ZonePeaks:
    """The greatest forces in the part of a zone between the columns' faces, and behind any column in it."""
    first, last = (min(max(limit, loaded.faces[0]), loaded.faces[1]) for limit in (zone.start, zone.end))
    stations = np.linspace(first, last, _STEPS + 1)
    shear, moment = loaded.forces_at(stations)
    places, peak_moments = turning_moments(stations, shear, moment)
    for end, centre in enumerate((0.0, loaded.line.span)):
        if loaded.strap.ends[end].restrained_axis is not None and zone.start <= centre <= zone.end:
            shear_behind, moment_behind = loaded.forces_behind(end)
            shear = np.hstack([shear, shear_behind])
            moment = np.hstack([moment, moment_behind])
            peak_moments = np.hstack([peak_moments, moment_behind])
            places = np.hstack([places, np.full_like(shear_behind, loaded.faces[end])])
    peak = partial(peak_of, loaded.states, zone.where)
    # A zone that hogs anywhere is checked on its top bars throughout.
    hogs = (peak_moments < 0).any(axis=1, keepdims=True)
    on_top = peak(np.where(hogs, np.abs(shear), 0.0), np.array(0.0))
    on_bottom = peak(np.where(moment >= 0, np.abs(shear), 0.0), np.array(0.0))
    return _ZonePeaks(peak(-peak_moments, places), peak(peak_moments, places), (on_top, on_bottom))
