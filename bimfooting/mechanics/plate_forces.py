"""Moments and shears in a plate, summed over short cuts so that they do not depend on the mesh."""

import numpy as np
from scipy import sparse

from bimfooting.mechanics.plate import POISSON, Plate
from bimfooting.mechanics.plate_grid import Grid, between, passed_force, passed_moment
from bimfooting.model.frozen import cached_property
from bimfooting.model.units import Array


class Fields:
    """For each unit of width, on cuts across one axis: [place along, cell across, set]. Sagging is positive.

    Each is scaled by the share of its cell that is concrete.
    """

    def __init__(self, plate: Plate, movement: Array, axis: int) -> None:
        grid = plate.grid
        number, cover = (grid.number.T, grid.cover.T) if axis else (grid.number, grid.cover)
        w, slope, cross = (movement[part][number] for part in (0, 1 + axis, 2 - axis))
        self._steps = dx = np.diff(grid.lines[axis])[:, None, None]
        dy, share = np.diff(grid.lines[1 - axis])[:, None], cover[..., None]
        w, slope_rise, slope = _mean(w, 1), _mean(np.diff(slope, axis=1), 0) / dy, _mean(slope, 1)
        curvature, other = np.diff(slope, axis=0) / dx, _mean(np.diff(cross, axis=1), 0) / dy
        rigidity = -plate.bending * share
        self.shear: Array = plate.shear * share * (np.diff(w, axis=0) / dx - _mean(slope, 0))  # at the cells' centres
        self._moment = rigidity * (curvature + POISSON * other)
        self._other = rigidity * (other + POISSON * curvature)
        self._twist = rigidity * (1 - POISSON) / 2 * (slope_rise + np.diff(_mean(cross, 1), axis=0) / dx)

    @cached_property
    def moment(self) -> Array:
        """On the grid's lines. The change of shear at a line gives the kink there, as in a beam."""
        before, after = self._steps[:-1], self._steps[1:]
        moment = on_lines(self._moment, self._steps)
        moment[1:-1] -= np.diff(self.shear, axis=0) * (before * after / (2 * (before + after)))
        return moment

    @cached_property
    def twist(self) -> Array:
        return on_lines(self._twist, self._steps)

    def design_moments(self) -> tuple[Array, Array]:
        """For the bottom bars and the top bars."""
        other, twist = on_lines(self._other, self._steps), np.abs(self.twist)
        return wood_armer(self.moment, other, twist), wood_armer(-self.moment, -other, twist)


def wood_armer(moment: Array, other: Array, twist: Array) -> Array:
    """m + |mxy|; or m + mxy²/|m other| where the bars the other way are not needed; and never below zero."""
    added = twist**2 / np.maximum(np.maximum(twist, -other), 1e-9)
    found: Array = np.maximum(moment + added, 0.0)
    return found


def on_lines(values: Array, steps: Array) -> Array:
    """From the centres of cells to the lines between them. The two outermost lines are free edges."""
    found = np.zeros((len(values) + 1, *values.shape[1:]))
    share = steps[:-1] / (steps[:-1] + steps[1:])
    found[1:-1] = values[:-1] + share * np.diff(values, axis=0)
    return found


class Summing:
    """Sums fields over cuts, each at a station on an axis and between two limits across it."""

    def __init__(self, grid: Grid, axis: int, station: Array, low: Array, high: Array) -> None:
        self.grid, self.axis, self.station, self.low, self.high = grid, axis, station, low, high
        self._cover = grid.cover.T if axis else grid.cover
        self._lines = grid.lines[axis]
        self._centres = _mean(self._lines, 0)

    def moments(self, field: Array) -> Array:
        """[cut, set] of a field on the lines."""
        found: Array = self._over_lines @ field.reshape(-1, field.shape[-1])
        return found

    def shears(self, field: Array) -> Array:
        found: Array = self._over_cells @ field.reshape(-1, field.shape[-1])
        return found

    @cached_property
    def _over_lines(self) -> sparse.csr_array:
        cover = on_lines(self._cover, np.diff(self._lines)[:, None])
        cover[[0, -1]] = self._cover[[0, -1]]
        return self._weights(self._lines, cover)

    @cached_property
    def _over_cells(self) -> sparse.csr_array:
        return self._weights(self._centres, self._cover)

    def _weights(self, stops: Array, cover: Array) -> sparse.csr_array:
        """The mean over the concrete in the cells that a cut passes, times the cut's real width."""
        across = self.grid.lines[1 - self.axis]
        first, last = between(across, self.low)[0], between(across, self.high)[0]
        counts = last - first + 1
        cut = np.repeat(np.arange(len(counts)), counts)
        cell = np.arange(len(cut)) - np.repeat(np.cumsum(counts) - counts - first, counts)
        lengths = np.minimum(self.high[cut], across[cell + 1]) - np.maximum(self.low[cut], across[cell])
        stop, share = between(stops, self.station[cut])
        place = stop * (len(across) - 1) + cell
        places = np.tile(cut, 2), np.concatenate([place, place + len(across) - 1])
        weights = np.concatenate([lengths * (1 - share), lengths * share])
        matrix = sparse.csr_array((weights, places), shape=(len(counts), cover.size))
        return sparse.diags_array((self.high - self.low) / np.maximum(matrix @ cover.ravel(), 1e-9)) @ matrix

    def missed(self, of_shear: bool) -> sparse.csr_array:
        """[cut, 3 × patch]: what the grid loses of each patch's load by moving it to the nodes.

        With it, a face that falls between two lines has the moment, or the shear, that it would have on one.
        """
        axis, boxes = self.axis, self.grid.patches
        low, size, centre = np.array([(b.low[axis], b.size[axis], b.centre[1 - axis]) for b in boxes]).T
        is_near = np.abs(self.station[:, None] - low - size / 2) < size / 2 + 2 * self.grid.size
        cut, patch = np.nonzero(is_near & (self.low[:, None] <= centre) & (centre <= self.high[:, None]))
        station, on_patch = self.station[cut], (low[patch], size[patch])
        stop, share = between(self._centres if of_shear else self._lines, station)
        lines = [self._lines[stop + step] for step in range(2 + of_shear)]
        passed = np.array([passed_moment(at, *on_patch) for at in lines])
        if of_shear:
            passed = np.diff(passed, axis=0) / np.diff(lines, axis=0)[:, None]
        lost = passed[0] + share * (passed[1] - passed[0])
        lost -= (passed_force if of_shear else passed_moment)(station, *on_patch)
        places = np.tile(cut, 2), np.concatenate([3 * patch, 3 * patch + 1 + axis])
        return sparse.csr_array((lost.ravel(), places), shape=(len(self.station), 3 * len(boxes)))


def _mean(values: Array, axis: int) -> Array:
    found: Array = (values[:, 1:] + values[:, :-1] if axis else values[1:] + values[:-1]) / 2
    return found
