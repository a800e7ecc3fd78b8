"""Moves a beam's links along it, clear of other bars. Lengths are in mm, in the beam's own axes."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bimfooting.detailing.assembly import shifted
from bimfooting.detailing.beam_fixing import BeamFixing
from bimfooting.detailing.shapes import X
from bimfooting.mechanics.free_places import Blocked, bridged, respaced
from bimfooting.model.bars import Placement
from bimfooting.model.geometry import Point


class _Run(NamedTuple):
    """Links at one spacing: their stations as set out, and the limits between which the two end ones may stand."""

    stations: list[float]
    first: Point
    last: Point
    closest: float
    widest: float
    widest_alone: float = 0.0  # of one space that others make up for; 0 if none may be wider than the rest

    def respaced(self, blocked: Blocked) -> list[float] | None:
        found = respaced(self.stations, blocked, self.first, self.last, self.closest, self.widest)
        if found is None and self.widest_alone > self.widest:
            return bridged(blocked, self.first, self.last, self.closest, self.widest, self.widest_alone)
        return found


class _Placed(NamedTuple):
    """The stations of a run of links, and whether they are clear there."""

    stations: list[float]
    are_clear: bool


def place_beam_links(beam: BeamFixing, joints: Sequence[Point]) -> None:
    """Moves links along a beam, and adds any that it takes to keep them no farther apart than was designed.

    Where that cannot be done, they stop at the faces of the `joints`, if the beam passes without the links there.
    Failing that, one space may be wider, within the code's limit, where closer links beside it make up for it.
    The two links that make four legs stay side by side if they can, and else each is spaced by itself.
    """
    member, sets, indices = beam.member, beam.links(), beam.member.indices_of("link")
    at_a_station = beam.bars.link_legs // 2
    pattern = sets[0].placements[:at_a_station]
    as_checked = beam.as_checked
    runs = _placed_runs(beam, [(links.placements, links.spacing or 0.0) for links in sets], at_a_station, joints)
    if at_a_station == 1 or all(run.are_clear for run in runs):
        for index, links, run in zip(indices, sets, runs, strict=True):
            is_as_set_out = run.stations == _stations(links.placements, at_a_station)
            member.place(index, None if is_as_set_out else _repeated(pattern, run.stations), run.are_clear)
        return

    beam.as_checked, beam.widest_uneven_space = as_checked, 0.0
    placements: list[list[Placement]] = [[] for _ in sets]
    for side, link in enumerate(pattern):
        own = [(links.placements[side::at_a_station], links.spacing or 0.0) for links in sets]
        for placed, index, run in zip(placements, indices, _placed_runs(beam, own, 1, joints), strict=True):
            member.place(index, _repeated([link], run.stations), run.are_clear)
            placed += member.sets[index].placements
    for index, links, placed in zip(indices, sets, placements, strict=True):
        member.sets[index] = links
        member.move(index, sorted(placed))


def _placed_runs(
    beam: BeamFixing, set_out: Sequence[tuple[Sequence[Placement], float]], at_a_station: int, joints: Sequence[Point]
) -> list[_Placed]:
    """Stations for each run of links, which is given by its placements and its spacing."""
    diameter, cover = beam.bars.link_diameter, beam.basis.materials.beam_cover
    thickness = at_a_station * diameter
    start, end = beam.shape.start + cover + thickness / 2, beam.shape.end - cover - thickness / 2
    links, at_zero = beam.links()[0], _repeated(set_out[0][0][:at_a_station], [0.0])
    blocked = Blocked(np.concatenate([beam.member.blocked_shifts(links, each, X, start, end) for each in at_zero]))
    closest = thickness + beam.basis.code.min_gap(diameter).value

    placed = []
    before: Point | None = None  # the last station of the run before: as set out, and as placed
    for number, (placements, widest) in enumerate(set_out, start=1):
        stations = _stations(placements, at_a_station)
        first = start, stations[0] + widest / 2
        if before:
            first = before[1] + closest, before[1] + stations[0] - before[0]
        last = stations[-1] - widest / 2, end if number == len(set_out) else stations[-1]
        run = _Run(stations, first, last, closest, widest)
        found = run.respaced(blocked) or _outside_joints(beam, run, blocked, joints)
        found = found or _unevenly(beam, run, blocked, joints)
        placed.append(_Placed(found, True) if found else _Placed(_least_clashing(beam, run, blocked, joints), False))
        last_placed = placed[-1].stations[-1]
        before = stations[-1], last_placed if last_placed >= last[0] else stations[-1]
    return placed


def _unevenly(beam: BeamFixing, run: _Run, blocked: Blocked, joints: Sequence[Point]) -> list[float] | None:
    """Stations of which some are farther apart than was designed. The beam records the widest space outside joints."""
    uneven = run._replace(widest_alone=min(2 * run.widest, beam.widest_link_space(beam.bars)))
    found = _outside_joints(beam, uneven, blocked, joints)
    for before, after in pairwise(found or ()):
        if not any(before < high and after > low for low, high in joints):
            beam.widest_uneven_space = max(beam.widest_uneven_space, after - before)
    return found


def _least_clashing(beam: BeamFixing, run: _Run, blocked: Blocked, joints: Sequence[Point]) -> list[float]:
    """Stations for a run that cannot be clear all along. They stop at the joints, if the beam passes with that."""
    parts = _parts_between(run, joints)
    if not parts or not _may_stop_at_joints(beam):
        return _in_long_steps(run, blocked)
    beam.as_checked = beam.as_checked._replace(has_links_in_joints=False)
    return [station for part in parts for station in part.respaced(blocked) or _in_long_steps(part, blocked)]


def _may_stop_at_joints(beam: BeamFixing) -> bool:
    shape = beam.as_checked
    return not shape.has_links_in_joints or beam.passes(shape._replace(has_links_in_joints=False), beam.bars)


def _in_long_steps(run: _Run, blocked: Blocked) -> list[float]:
    """Stations of which one clashes only where there is no free place within a space of the last."""
    stations: list[float] = []
    low, high = run.first
    while not stations or stations[-1] < run.last[0]:
        farthest = min(high, run.last[1])
        free = blocked.at_or_before(farthest)
        stations.append(free if free >= low else farthest)
        low, high = stations[-1] + run.closest, stations[-1] + run.widest
    return stations


def _repeated(pattern: Sequence[Placement], stations: Sequence[float]) -> list[Placement]:
    """The links of one station, at each of some others."""
    (origin,) = _stations(pattern, len(pattern))
    return [shifted(each, X, at - origin) for at in stations for each in pattern]


def _outside_joints(beam: BeamFixing, run: _Run, blocked: Blocked, joints: Sequence[Point]) -> list[float] | None:
    """Stations up to half a space from each joint's faces; and inside it, wherever a link is clear."""
    if not _may_stop_at_joints(beam):
        return None
    found: list[float] = []
    for part in _parts_between(run, joints):
        stations = part.respaced(blocked)
        if stations is None:
            return None
        found += stations
    for station in run.stations:
        is_in_joint = any(low <= station <= high for low, high in joints)
        near = blocked.nearest(station, station - run.closest, station + run.closest) if is_in_joint else None
        is_within_run = near is not None and run.stations[0] <= near <= run.stations[-1]
        if near is not None and is_within_run and all(abs(near - other) >= run.widest / 2 for other in found):
            found.append(near)
    beam.as_checked = beam.as_checked._replace(has_links_in_joints=False)
    return sorted(found) or None


def _parts_between(run: _Run, joints: Sequence[Point]) -> list[_Run]:
    """The lengths of a run that are outside joints, each with evenly spaced links."""
    parts = []
    half_space = run.widest / 2
    start, first = run.stations[0], run.first
    for low, high in joints:
        if high < start or low > run.stations[-1]:
            continue
        if low - start > half_space:
            parts.append(_evenly(run, start, low - run.closest, first, (low - half_space, low + run.closest)))
        start, first = high + run.closest, (high - run.closest, high + half_space)
    if run.stations[-1] > first[1] - half_space:
        parts.append(_evenly(run, min(start, run.stations[-1]), run.stations[-1], first, run.last))
    return parts


def _evenly(run: _Run, start: float, end: float, first: Point, last: Point) -> _Run:
    count = math.ceil((end - start) / run.widest - 1e-6) + 1 if end - start > run.closest else 1
    return run._replace(stations=np.linspace(start, end, count).tolist(), first=first, last=last)


def _stations(links: Sequence[Placement], at_a_station: int) -> list[float]:
    """The stations of a run of links. Where there are two links side by side, it is that of the face between them."""
    along = np.reshape([placement.origin[0] for placement in links], (-1, at_a_station))
    stations: list[float] = along.mean(axis=1).tolist()
    return stations
