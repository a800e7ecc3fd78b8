"""Shear and moment on cuts across a base: everything on one side of the cut, summed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bimfooting.mechanics.contact import Contact
from bimfooting.mechanics.polygon import clip, moments, stack
from bimfooting.model.geometry import Box, Ring, on_axes
from bimfooting.model.units import Array


@dataclass(frozen=True)
class Patch:
    """Downward loads [set, (N, N·x, N·y)] about the base's origin, spread over a box."""

    box: Box
    loads: Array


@dataclass(frozen=True)
class LoadedBase:
    """A base in equilibrium under several sets of loads."""

    contact: Contact
    weight: Array  # [set]: the uniform downward pressure of the base and its fill
    patches: tuple[Patch, ...]

    def net_upward(self, regions: Sequence[Ring]) -> Array:
        """[set, region, 3]: soil pressure less self-weight, as a force and its first moments."""
        return self._net(*_regions(tuple(regions)))

    def _net(self, regions: Array, whole: Array) -> Array:
        net: Array = self.contact.resultants(regions, whole) - self.weight[:, None, None] * whole[:, 0]
        return net

    def _before(self, axis: int, stations: Array) -> Array:
        return self._net(*_parts_before(self.contact.plan, axis, tuple(stations.tolist())))

    def torques(self, stations: Array) -> Array:
        """About the x axis [set, station], at cuts across it that lie between patches."""
        torque = self._before(0, stations)[..., 2].copy()
        for patch in self.patches:
            torque -= patch.loads[:, 2:] * (stations > patch.box.centre[0])
        return torque

    def section_forces(self, axis: int, stations: Array) -> tuple[Array, Array]:
        """Shear and sagging moment [set, station] on whole cuts at right angles to an axis."""
        upward = self._before(axis, stations)
        shear = upward[..., 0].copy()
        moment = shear * stations - upward[..., 1 + axis]
        for patch in self.patches:
            low, size = patch.box.low[axis], patch.box.size[axis]
            if stations.max() <= low:
                continue
            passed = np.minimum(np.maximum((stations - low) / size, 0.0), 1.0)
            force = patch.loads[:, :1]
            couple = patch.loads[:, 1 + axis, None] - force * patch.box.centre[axis]
            shear -= force * passed
            moment -= passed * (force * (stations - low - passed * size / 2) - couple)
        return shear, moment


@lru_cache(maxsize=1024)
def _regions(rings: tuple[Ring, ...]) -> tuple[Array, Array]:
    """Stacked, and their moments."""
    stacked = stack(rings)
    return stacked, moments(stacked)


@lru_cache(maxsize=2048)
def _parts_before(plan: Ring, axis: int, stations: tuple[float, ...]) -> tuple[Array, Array]:
    if plan != (box := Box.around(plan)).corners:
        return _regions(tuple(clip(plan, on_axes(axis, 1, 0), at) for at in stations))
    stacked = np.repeat(_regions((plan,))[0], len(stations), axis=0)
    stacked[..., 1 + axis] = np.minimum(stacked[..., 1 + axis], np.maximum(stations, box.low[axis])[:, None])
    return stacked, moments(stacked)


def turning_moments(stations: Array, shear: Array, moment: Array) -> tuple[Array, Array]:
    """Places and moments [set, place]: the stations, and the peaks where shear passes zero between them."""
    before, after = shear[:, :-1], shear[:, 1:]
    turns = before * after < -1.0  # the shear at a free edge is only noise
    if not turns.any():
        return np.broadcast_to(stations, shear.shape), moment
    step = np.where(turns, before / np.where(turns, before - after, 1.0), 0.0) * np.diff(stations)
    places = np.concatenate([stations[:-1] + step, np.broadcast_to(stations, shear.shape)], axis=1)
    return places, np.concatenate([moment[:, :-1] + before * step / 2, moment], axis=1)


def strip_moment(width: float, face: float, side: int, force: Array, first_moment: Array) -> Array:
    """Sagging at a face of a strip across the base that alone balances one column, by linear pressure.

    The strip runs from -width/2 to width/2, and the overhang lies on the given side of the face.
    """
    overhang = max(0.0, width / 2 - side * face)
    slope = side * 12 * first_moment / width**3
    at_face = force / width + slope * side * face
    return at_face * overhang**2 / 2 + slope * overhang**3 / 3
