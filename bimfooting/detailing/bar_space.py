"""The bars that are in place so far, and what another bar would pass through. Lengths are in mm."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bimfooting.model.units import Array

Indices = NDArray[np.intp]

TOUCHING = 0.5  # bars that overlap by no more than this only touch; it is more than the error of a bend's chords
_SEGMENTS_AT_ONCE = 512  # which bounds the memory of a search in a large mat
_CHORD_ERROR = 0.25
_NEWTON_STEPS = 6
_TINY = 1e-9

# The rows of the table of segments.
_START, _END, _LOW, _HIGH = slice(0, 3), slice(3, 6), slice(6, 9), slice(9, 12)
_RADIUS, _NUMBER = 12, 13


class Overlaps(NamedTuple):
    """Pairs that pass through each other: the index of a bar that was tried, and the number of one in place."""

    bars: Indices
    others: Indices


class BarSpace:
    """Centrelines as straight segments, each with its bar's radius and number. Bars are numbered as they are added.

    Centrelines are given as [bar, point, axis].
    """

    def __init__(self) -> None:
        self._table: Array = np.empty((14, 1024))
        self._count = 0
        self._next_number = 0

    def add(self, lines: Array, radius: float) -> range:
        """Puts bars in place, and returns their numbers."""
        numbers = range(self._next_number, self._next_number + len(lines))
        starts, ends = _segments(lines)
        total = self._count + starts.shape[1]
        if total > self._table.shape[1]:
            self._table = np.hstack([self._table, np.empty((14, total))])
        added = self._table[:, self._count : total]
        added[_START], added[_END] = starts, ends
        added[_LOW] = np.minimum(starts, ends) - radius
        added[_HIGH] = np.maximum(starts, ends) + radius
        added[_RADIUS] = radius
        added[_NUMBER] = np.arange(numbers.start, numbers.stop).repeat(lines.shape[1] - 1)
        self._count, self._next_number = total, numbers.stop
        return numbers

    @property
    def next_number(self) -> int:
        """The number that the next bar will have."""
        return self._next_number

    def remove(self, numbers: range) -> None:
        """Takes bars away again."""
        table = self._table[:, : self._count]
        kept = table[:, (table[_NUMBER] < numbers.start) | (table[_NUMBER] >= numbers.stop)]
        self._count = kept.shape[1]
        self._table[:, : self._count] = kept

    def overlaps(self, lines: Array, radius: float) -> Overlaps:
        """The bars in place that each of some others would pass through. A pair may be listed more than once."""
        starts, ends = _segments(lines)
        low, high = np.minimum(starts, ends) - radius, np.maximum(starts, ends) + radius
        bars, numbers = [np.empty(0, np.intp)], [np.empty(0, np.intp)]
        for own, others in self._near(low, high):
            distance = _distances(starts[:, own], ends[:, own], others[_START], others[_END])
            passes_through = distance < radius + others[_RADIUS] - TOUCHING
            bars.append(own[passes_through] // (lines.shape[1] - 1))
            numbers.append(others[_NUMBER, passes_through].astype(np.intp))
        return Overlaps(np.concatenate(bars), np.concatenate(numbers))

    def blocked(self, line: Array, radius: float, direction: Array, least: float, most: float) -> Array:
        """The ranges [range, (from, to)] of the shifts at which one bar would pass through another.

        The bar is flat, and slides at right angles to its plane, in a `direction`, by from `least` to `most`.
        """
        starts, ends = _segments(line[None])
        travel = np.outer(direction, (least, most))
        low = np.minimum(starts, ends) + (travel.min(axis=1, keepdims=True) - radius)
        high = np.maximum(starts, ends) + (travel.max(axis=1, keepdims=True) + radius)
        ranges = [np.empty((0, 2))]
        for own, others in self._near(low, high):
            ranges.append(_blocked_shifts(starts[:, own], ends[:, own], radius, direction, others))
        return np.concatenate(ranges)

    def _near(self, low: Array, high: Array) -> Iterator[tuple[Indices, Array]]:
        """The pairs of some boxes [axis, box], by their indices, and the segments whose own boxes overlap them."""
        table = self._table[:, : self._count]
        for first in range(0, low.shape[1], _SEGMENTS_AT_ONCE):
            lows = low[:, first : first + _SEGMENTS_AT_ONCE] + TOUCHING
            highs = high[:, first : first + _SEGMENTS_AT_ONCE] - TOUCHING
            is_below_top = table[_LOW] < highs.max(axis=1, keepdims=True)
            is_above_bottom = table[_HIGH] > lows.min(axis=1, keepdims=True)
            nearby = table[:, (is_below_top & is_above_bottom).all(axis=0)]
            if not nearby.size:
                continue
            overlap = np.ones((lows.shape[1], nearby.shape[1]), dtype=bool)
            for axis in range(3):
                overlap &= lows[axis, :, None] < nearby[_HIGH][axis]
                overlap &= highs[axis, :, None] > nearby[_LOW][axis]
            own, other = np.divmod(np.flatnonzero(overlap), nearby.shape[1])
            if own.size:
                yield own + first, nearby[:, other]


def _segments(lines: Array) -> tuple[Array, Array]:
    """The starts and the ends [axis, segment] of the segments of some centrelines."""
    return lines[:, :-1].reshape(-1, 3).T, lines[:, 1:].reshape(-1, 3).T


def _dot(first: Array, second: Array) -> Array:
    products: Array = np.einsum("ij,ij->j", first, second)
    return products


def _share(values: Array) -> Array:
    """Positions along segments, kept between their ends at 0 and 1."""
    return np.minimum(np.maximum(values, 0.0), 1.0)


def _distances(starts: Array, ends: Array, other_starts: Array, other_ends: Array) -> Array:
    """The least distance between the two segments of each pair."""
    gaps = _gaps(starts, ends, other_starts, other_ends)
    return np.sqrt(_dot(gaps, gaps))


def _gaps(starts: Array, ends: Array, other_starts: Array, other_ends: Array) -> Array:
    """The shortest vector from the second segment of each pair to the first."""
    own, other, apart = ends - starts, other_ends - other_starts, starts - other_starts
    own_squared, other_squared = _dot(own, own) + _TINY, _dot(other, other) + _TINY
    both, own_apart, other_apart = _dot(own, other), _dot(own, apart), _dot(other, apart)
    skew = np.maximum(own_squared * other_squared - both**2, _TINY)
    # From the nearest point of the endless lines, each is drawn in to its segment in turn.
    on_own = _share((both * other_apart - own_apart * other_squared) / skew)
    on_other = _share((both * on_own + other_apart) / other_squared)
    on_own = _share((both * on_other - own_apart) / own_squared)
    gaps: Array = apart + own * on_own - other * on_other
    return gaps


def _blocked_shifts(starts: Array, ends: Array, radius: float, direction: Array, others: Array) -> Array:
    """For each pair that would meet, the shifts of the first segment between which they overlap."""
    # Seen along the direction, the others are flattened on to the sliding bar's plane.
    plane = float(direction @ starts[:, 0])
    first_shift, last_shift = direction @ others[_START] - plane, direction @ others[_END] - plane
    flat_starts = others[_START] - np.outer(direction, first_shift)
    flat_ends = others[_END] - np.outer(direction, last_shift)
    radii = radius + others[_RADIUS]
    meets = np.flatnonzero(_distances(starts, ends, flat_starts, flat_ends) < radii - TOUCHING)
    if not meets.size:
        return np.empty((0, 2))

    # The distance is convex in the shift, so Newton's method closes in on each end of a range from outside it.
    nearest, farthest = np.minimum(first_shift, last_shift), np.maximum(first_shift, last_shift)
    shifts = np.concatenate([(nearest - radii)[meets], (farthest + radii)[meets]])
    both_ends = np.concatenate([meets, meets])
    starts, ends, others, touching = starts[:, both_ends], ends[:, both_ends], others[:, both_ends], radii[both_ends]
    for _ in range(_NEWTON_STEPS):
        moved = np.outer(direction, shifts)
        gaps = _gaps(starts + moved, ends + moved, others[_START], others[_END])
        distance = np.sqrt(_dot(gaps, gaps))
        to_go = distance - touching + _CHORD_ERROR
        shifts -= to_go * distance / (direction @ gaps + _TINY)
        if to_go.max() < _CHORD_ERROR + _TINY:
            break
    return shifts.reshape(2, -1).T
