"""The hand methods for mats: a strip balanced by averaging, a continuous beam, and a two-way panel."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bimfooting.mechanics.plate_grid import passed_force, passed_moment
from bimfooting.model.units import Array


class BeamLine(NamedTuple):
    """[set, station]. Sagging is positive, and shear is the upward force before the station."""

    shear: Array
    moment: Array


def soil_line(stations: Array, upward: Array) -> BeamLine:
    """Of upward line loads [set, interval] alone, from a free end at the first station."""
    steps = np.diff(stations)
    shear = np.pad(np.cumsum(upward * steps, axis=1), ((0, 0), (1, 0)))
    return BeamLine(shear, np.pad(np.cumsum((shear[:, 1:] + shear[:, :-1]) / 2 * steps, axis=1), ((0, 0), (1, 0))))


def balanced_strip(stations: Array, widths: Array, upward: Array, patches: Array, loads: Array) -> BeamLine:
    """The columns and the soil each move to the mean of their two totals, and the soil then tilts to close the moment.

    `patches` is [column, (low, size)], and `loads` [set, column, (force, couple)].
    """
    steps, middles = np.diff(stations), (stations[1:] + stations[:-1]) / 2
    forces, couples = loads[..., 0], loads[..., 1]
    shortfall = (upward @ steps - forces.sum(axis=1)) / 2
    sizes = np.abs(forces) + 1e-9
    forces = forces + shortfall[:, None] * sizes / sizes.sum(axis=1, keepdims=True)
    wanted = np.array([forces.sum(axis=1), forces @ (patches[:, 0] + patches[:, 1] / 2) + couples.sum(axis=1)])
    powers = np.array([steps, steps * middles])
    shapes = np.array([widths, widths * middles])
    upward = upward + np.linalg.solve(powers @ shapes.T, wanted - powers @ upward.T).T @ shapes
    soil, on_patches = soil_line(stations, upward), (stations, patches[:, :1], patches[:, 1:])
    by_force, by_moment = passed_force(*on_patches), passed_moment(*on_patches)
    return BeamLine(
        soil.shear - forces @ by_force[0] - couples @ by_force[1],
        soil.moment - forces @ by_moment[0] - couples @ by_moment[1],
    )


def continuous_beam(stations: Array, upward: Array, supports: Sequence[float]) -> BeamLine:
    """Of one stiffness throughout, held down at supports that do not move and that are among the stations."""
    soil, at = soil_line(stations, upward), np.array(supports)
    arms = np.maximum(stations - at[:, None], 0.0)  # [support, station]
    # Equilibrium, and at each inner support no kink: the moment does no work on a unit moment there.
    hats = np.array([np.interp(stations, at, row, left=0, right=0) for row in np.eye(len(at))])[1:-1]
    thirds = np.diff(stations) / 6
    work = np.pad((2 * hats[:, :-1] + hats[:, 1:]) * thirds, ((0, 0), (0, 1)))
    work += np.pad((hats[:, :-1] + 2 * hats[:, 1:]) * thirds, ((0, 0), (1, 0)))
    system = np.vstack([np.ones(len(at)), arms[:, -1], work @ arms.T])
    reactions = np.linalg.solve(system, np.vstack([soil.shear[:, -1], soil.moment[:, -1], work @ soil.moment.T])).T
    return BeamLine(soil.shear - reactions @ (arms > 0), soil.moment - reactions @ arms)


def panel_coefficients(spans: tuple[float, float], continuous: tuple[int, int]) -> tuple[float, float]:
    """Mid-span moments along each axis over (pressure × short span²), by BS 8110 equations 16 to 18.

    `continuous` counts each span's continuous ends, where the moment is 4/3 of that at mid-span.
    """
    long = int(spans[1] >= spans[0])
    free = 4 - sum(continuous)
    ends = [count * math.sqrt(7 / 3) + 2 - count for count in continuous]
    beta_long = (24 + 2 * free + 1.5 * free**2) / 1000
    gamma = 2 / 9 * (3 - math.sqrt(18 * beta_long) * spans[1 - long] / spans[long] * ends[long])
    beta_short = gamma / ends[1 - long] ** 2
    return (beta_short, beta_long) if long else (beta_long, beta_short)


def lines_of(places: Sequence[float], tolerance: float) -> list[list[int]]:
    """The indices of places, gathered into lines no wider than the tolerance by parting them at their widest gaps."""

    def parted(run: list[int]) -> list[list[int]]:
        if round(places[run[-1]] - places[run[0]], 1) <= tolerance:
            return [run]
        gaps = [round(places[b] - places[a], 1) for a, b in pairwise(run)]
        cut = gaps.index(max(gaps)) + 1
        return parted(run[:cut]) + parted(run[cut:])

    return parted(sorted(range(len(places)), key=lambda index: round(places[index], 1)))
