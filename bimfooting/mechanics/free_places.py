"""Where parallel bars can lie along one line, between the ranges that other bars block. Lengths are in mm."""

import math
from bisect import bisect_right, insort
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bimfooting.model.geometry import Point
from bimfooting.model.units import Array

SPACES_TOGETHER = 3  # over which links that are moved keep their spacing, on average

_GRAZING = 0.2  # a bar may stand this far inside a blocked range
_NOISE = 1e-6
_STEP = 2.0  # between the places that are tried for a bar
_COST_OF_MOVING = 100.0  # mm², against the square of a shift: it is better to move few bars
_COST_OF_A_CLASH = 1e7  # more than that of any shifts
_MOST_ADDED = 4  # links in one run, beyond the fewest that could do


class Blocked:
    """The ranges of a line in which a bar would pass through another."""

    def __init__(self, ranges: Array) -> None:
        self.starts: list[float] = []
        self.ends: list[float] = []
        for start, end in sorted(ranges.tolist()):
            if end - start <= 2 * _GRAZING:
                continue
            if self.ends and start + _GRAZING < self.ends[-1] - _GRAZING:
                self.ends[-1] = max(self.ends[-1], end)
            else:
                self.starts.append(start)
                self.ends.append(end)

    def _range_at(self, place: float) -> int | None:
        index = bisect_right(self.starts, place - _GRAZING - _NOISE) - 1
        return index if index >= 0 and place < self.ends[index] - _GRAZING - _NOISE else None

    def is_free(self, place: float) -> bool:
        """Whether a bar may lie at a place."""
        return self._range_at(place) is None

    def at_or_before(self, place: float) -> float:
        """The last free place that is not past this one."""
        index = self._range_at(place)
        return place if index is None else self.starts[index]

    def at_or_after(self, place: float) -> float:
        """The first free place that is not before this one."""
        index = self._range_at(place)
        return place if index is None else self.ends[index]

    def nearest(self, place: float, low: float, high: float) -> float | None:
        """The free place between two limits that is nearest to this one, if there is any."""
        within = min(max(place, low), high)
        options = self.at_or_before(within), self.at_or_after(within)
        allowed = [option for option in options if low - _NOISE <= option <= high + _NOISE]
        return min(allowed, key=lambda option: round(abs(option - place), 3), default=None)

    def free_places(self, low: float, high: float, through: float) -> Array:
        """Closely spaced free places between two limits: in steps `through` one place, and beside each range."""
        steps = np.arange(math.ceil((low - through) / _STEP), math.floor((high - through) / _STEP) + 1)
        places = np.concatenate([through + _STEP * steps, (low, high), self.starts, self.ends])
        free: Array = places[(places >= low) & (places <= high) & ~self.blocks(places)]
        return free

    def blocks(self, places: Array) -> NDArray[np.bool_]:
        """Whether each of some places is in a blocked range."""
        is_inside = (places[:, None] > np.add(self.starts, _GRAZING)) & (places[:, None] < np.add(self.ends, -_GRAZING))
        return np.asarray(is_inside.any(axis=1))


class BarInRow(NamedTuple):
    """One of a row of bars: where it is set out, the limits between which it may lie, and what blocks it."""

    place: float
    low: float
    high: float
    blocked: Blocked
    avoided: Blocked | None = None  # where it lies only if the row has no other way

    def is_well_placed(self) -> bool:
        """Whether it may stay where it is set out."""
        is_within_limits = self.low - _NOISE <= self.place <= self.high + _NOISE
        is_avoided = self.avoided is not None and not self.avoided.is_free(self.place)
        return is_within_limits and self.blocked.is_free(self.place) and not is_avoided

    def options(self) -> Array:
        """The places that are tried for it."""
        places = self.blocked.free_places(self.low, self.high, self.place)
        if self.avoided is None:
            return places
        beside = self.avoided.free_places(self.low, self.high, self.place)
        return np.union1d(places, beside[~self.blocked.blocks(beside)])

    def costs(self, places: Array) -> Array:
        """What it costs to move it to each of some places, mm²."""
        shifts = places - self.place
        costs: Array = np.round(shifts**2, 3) + _COST_OF_MOVING * (np.abs(shifts) > _NOISE)
        return costs if self.avoided is None else costs + _COST_OF_A_CLASH * self.avoided.blocks(places)


def rearranged(row: Sequence[BarInRow], closest: float, widest: float) -> list[float] | None:
    """Free places for a rising row of bars, with the least movement; None if there are none.

    Neighbours end up between `closest` and `widest` apart, or else no farther outside those limits than they were.
    """
    if all(bar.is_well_placed() for bar in row):
        return [bar.place for bar in row]
    options = [bar.options() for bar in row]
    if not all(len(places) for places in options):
        return None

    # The cheapest way to reach each place of each bar, from the first bar on.
    total = row[0].costs(options[0])
    best_before = []
    for index, (before, bar) in enumerate(pairwise(row)):
        set_out = bar.place - before.place
        apart = options[index + 1][:, None] - options[index]
        is_allowed = (apart >= min(closest, set_out) - _NOISE) & (apart <= max(widest, set_out) + _NOISE)
        by_each = np.where(is_allowed, total, np.inf)
        best_before.append(by_each.argmin(axis=1))
        total = by_each.min(axis=1) + bar.costs(options[index + 1])
    if not np.isfinite(total.min()):
        return None
    chosen = [int(total.argmin())]
    for best in reversed(best_before):
        chosen.append(int(best[chosen[-1]]))
    return [places.item(index) for places, index in zip(options, reversed(chosen), strict=True)]


def respaced(
    stations: Sequence[float], blocked: Blocked, first: Point, last: Point, closest: float, widest: float
) -> list[float] | None:
    """Free stations for a run of links, with more links if they would otherwise be over `widest` apart; or None.

    `first` and `last` are the limits between which the run's two end links may stand.
    """
    fewest = _fewest_links(blocked, first, last, widest)
    if fewest is None:
        return None
    least = max(fewest, len(stations))
    for count in range(least, least + _MOST_ADDED + 1):
        wanted = stations if count == len(stations) else np.linspace(stations[0], stations[-1], count).tolist()
        found = _stations_near(wanted, blocked, first, last, closest, widest)
        if found:
            return found
    return None


def _fewest_links(blocked: Blocked, first: Point, last: Point, widest: float) -> int | None:
    """How many links it takes to cross a run in the longest steps; None if some blocked range is too long for one."""
    count, station = 1, blocked.at_or_before(first[1])
    while station < last[0] - _NOISE:
        onwards = blocked.at_or_before(station + widest)
        if onwards <= station + _NOISE:
            return None
        count, station = count + 1, onwards
    return count


def bridged(
    blocked: Blocked, first: Point, last: Point, closest: float, spacing: float, widest: float
) -> list[float] | None:
    """Free stations for a run of links that meets blocked ranges longer than its `spacing`; or None.

    Links stand on both sides of such a range, up to `widest` apart, and one more stands close by. No three spaces
    together are longer than three of the `spacing`.
    """
    stations = [blocked.at_or_before(first[1])]
    if stations[0] < first[0]:
        return None
    while stations[-1] < last[0]:
        here = stations[-1]
        onwards = blocked.at_or_before(min(here + spacing, last[1]))
        if onwards >= here + closest:
            stations.append(onwards)
            continue
        beyond = blocked.at_or_after(here + closest)
        if beyond - here > widest:
            return None
        stations += [beyond, blocked.at_or_after(beyond + closest)]
        if stations[-1] > last[1] or stations[-1] - beyond > widest:
            return None
    # Where three spaces are still too long, a link goes into one of them.
    index = 0
    while index + SPACES_TOGETHER < len(stations):
        together = stations[index : index + SPACES_TOGETHER + 1]
        if together[-1] - together[0] <= SPACES_TOGETHER * spacing + _NOISE:
            index += 1
            continue
        rooms = [(low + closest, high - closest) for low, high in pairwise(together)]
        places = (blocked.nearest((low + high) / 2, low, high) for low, high in rooms if low <= high)
        added = next((place for place in places if place is not None), None)
        if added is None:
            return None
        insort(stations, added)
    return stations


def _stations_near(
    wanted: Sequence[float], blocked: Blocked, first: Point, last: Point, closest: float, widest: float
) -> list[float] | None:
    """Finds how far along each link can be at most, and then places them from the last one back."""
    farthest = [blocked.at_or_before(first[1])]
    for _ in wanted[1:]:
        farthest.append(blocked.at_or_before(min(farthest[-1] + widest, last[1])))
    low, high = last
    stations = []
    for station, limit in zip(reversed(wanted), reversed(farthest), strict=True):
        found = blocked.nearest(station, max(low, first[0]), min(high, limit))
        if found is None:
            return None
        stations.append(found)
        low, high = found - widest, found - closest
    return stations[::-1]


def any_places(blocked: Blocked, ends: Point, count: int, closest: float, widest: float) -> list[float] | None:
    """Free places for a row of bars about the origin, `closest` to `widest` apart; None if there are none.

    `ends` are the least and the greatest distance of its outermost bars from the origin. It is quicker than
    `rearranged`, and does not look for the best.
    """
    nearest, half = ends
    free = zip([-half, *blocked.ends], [*blocked.starts, half], strict=True)
    gaps = [(max(low, -half), min(high, half)) for low, high in free]
    gaps = [(low, high) for low, high in gaps if low <= high + _NOISE]
    first = [(low, min(high, -nearest)) for low, high in gaps if low <= -nearest]
    reachable = [first]  # the ranges that each bar in turn can lie in
    for _ in range(count - 1):
        ranges: list[Point] = []
        for (start, end), (before_low, before_high) in product(gaps, reachable[-1]):
            low, high = max(start, before_low + closest), min(end, before_high + widest)
            if low > high + _NOISE:
                continue
            if ranges and low <= ranges[-1][1]:
                low = ranges.pop()[0]
            ranges.append((low, high))
        reachable.append(ranges)
    if not reachable[-1] or reachable[-1][-1][1] < nearest:
        return None
    places = [reachable[-1][-1][1]]
    for ranges in reversed(reachable[:-1]):
        lowest = places[-1] - widest
        places.append(next(max(low, lowest) for low, high in ranges if high >= lowest - 2 * _NOISE))
    return places[::-1]
