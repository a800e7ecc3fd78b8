"""The plane of soil pressure under a rigid base, where the soil takes no tension."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bimfooting.mechanics.polygon import moments, moments_in_compression, stack
from bimfooting.model.geometry import Ring
from bimfooting.model.units import Array

# A resultant closer to the edge than this has next to no area to stand on.
MAX_ECCENTRICITY = 0.98
_MAX_STEPS = 100
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Contact:
    """One plane for each set of loads. Where a set is not `stable`, its plane is zero."""

    plan: Ring
    planes: Array  # [set, 3]: the pressure is max(0, planes · (1, x, y))
    lifting: NDArray[np.bool_]
    stable: NDArray[np.bool_]
    share: Array  # of the plan that is in contact
    eccentricity: Array  # of the resultant: 0 at the centroid, 1 at the edge

    @property
    def peak(self) -> Array:
        """Infinite where the base cannot stand."""
        return np.where(self.stable, (self.planes @ stack([self.plan])[0].T).max(axis=1), np.inf)

    def resultants(self, regions: Array) -> Array:
        """[set, region, 3]: the force on each stacked region, and its first moments about the origin."""
        result: Array = np.einsum("rij,sj->sri", moments(regions), self.planes)
        if self.lifting.any():
            planes = self.planes[self.lifting]
            result[self.lifting] = np.einsum("srij,sj->sri", moments_in_compression(regions, planes), planes)
        return result


def solve_contact(plan: Ring, loads: Array, hull: Ring = ()) -> Contact:
    """Balances gross loads [set, (N, N·x, N·y)] on an anticlockwise plan. Unless it is convex, give its hull."""
    ring = stack([plan])
    whole = moments(ring)[0]
    eccentricity = _eccentricity(np.array(hull or plan), whole[0, 1:] / whole[0, 0], loads)
    stable = eccentricity <= MAX_ECCENTRICITY
    planes = np.where(stable[:, None], np.linalg.solve(whole, loads.T).T, 0.0)
    lifting = (planes @ ring[0].T).min(axis=1) < -_TOLERANCE
    share = stable.astype(float)
    if lifting.any():
        planes[lifting], area = _shed_tension(ring, planes[lifting], loads[lifting])
        share[lifting] = area / whole[0, 0]
    return Contact(plan, planes, lifting, stable, share, eccentricity)


def _eccentricity(corners: Array, centroid: Array, loads: Array) -> Array:
    corners, moments = corners - centroid, loads[:, 1:] - loads[:, :1] * centroid
    edges = np.concatenate([corners[1:], corners[:1]]) - corners
    normals = np.column_stack([edges[:, 1], -edges[:, 0]])
    towards_edge = (moments @ normals.T / (normals * corners).sum(axis=1)).max(axis=1)
    downward = loads[:, 0] > 0
    return np.where(downward, towards_edge / np.where(downward, loads[:, 0], 1.0), np.inf)


def _shed_tension(ring: Array, planes: Array, loads: Array) -> tuple[Array, Array]:
    """Newton's method: balance the loads on the part still in contact, until that part stops shrinking."""
    area = np.zeros(len(planes))
    for _ in range(_MAX_STEPS):
        pressed = moments_in_compression(ring, planes)[:, 0]
        planes[:] = np.linalg.solve(pressed, loads[..., None])[..., 0]
        previous, area = area, pressed[:, 0, 0]
        if (np.abs(area - previous) <= 1e-7 * area).all():
            return planes, area
    raise ArithmeticError("the contact pressure did not converge")
