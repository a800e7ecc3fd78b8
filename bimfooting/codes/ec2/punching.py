"""EN 1992-1-1 punching shear (6.4).

A footing is checked on every rounded perimeter within 2 d of the column, with the soil's force inside it deducted.
The nearer the perimeter, the more stress it resists. The column's faces are checked for crushing.
"""

import math
from typing import ClassVar

import numpy as np

from bimfooting.codes.common import perimeter_values
from bimfooting.codes.ec2.strength import VRDC_FORMULA, Eurocode2Strength
from bimfooting.codes.protocol import PunchingRules
from bimfooting.model.check import CodeValue
from bimfooting.model.geometry import Point
from bimfooting.model.hand_calculation import Working
from bimfooting.model.perimeter import Perimeter
from bimfooting.model.sections import PunchingSection
from bimfooting.model.units import Array, Quantity
from bimfooting.run import run_cache

_EDGE_BETA = (1.0, 1.4, 1.5)  # the least β at the faces, by the number of free edges (Figure 6.21N)
_BIAXIAL_SHARE = 0.01  # our own: a moment under this share of the other one does not make the bending biaxial


class Eurocode2Punching(Eurocode2Strength):
    """The punching rules of Eurocode 2."""

    punching: ClassVar[PunchingRules] = PunchingRules(
        offset=2.0,  # 6.4.2
        is_rounded=True,
        is_searched=True,  # 6.4.4(2)
        grows_with_steel=True,
        sets_steel=False,
        beyond_links=1.5,  # 6.4.5(4)
    )

    @run_cache(4096)
    def punching_resistance(self, section: PunchingSection) -> CodeValue:
        """The shear stress that a perimeter at a distance `a` from the column resists, MPa (6.4.4(2), 6.4.5)."""
        u, d, a, rho = section.length, section.depth, section.offset, section.steel_ratio
        values = perimeter_values(section) | {"a": Quantity(a, "mm"), "rho": Quantity(rho, "%")}
        work = Working(*self.shear_steps)

        # The concrete alone. Where the depth varies round the perimeter, d is its mean and d_max its greatest.
        d_max = work.given("d_max", section.greatest_depth, "mm")
        basic = self.concrete_shear_stress(rho, d_max, "d_max", work)
        concrete = work.step("vRd", "vRd_c * max(1, 2 * d_max / a)", basic * max(1.0, 2 * d_max / a), "MPa", "6.4.4(2)")

        # Links count once they make up for the quarter of the concrete's resistance that is then given up.
        link_stress = min(250 + 0.25 * d_max, self.fyd)
        by_links = 0.75 * a * section.links * link_stress / (u * d)
        if by_links <= concrete / 4:
            formula = f"(VEd,red/u + k M/W)/d <= vRd,c 2d/a; {VRDC_FORMULA}"
            return work.code_value("EN 1992-1-1 6.4.4(2)", formula, values)

        work.steps += self.steel_steps
        work.given("Asw_per_sr", section.links, "mm")
        work.step("fywd_ef", "min(250 + 0.25 * d_max, fyd)", link_stress, "MPa", "6.4.5")
        work.step("v_links", "0.75 * a * Asw_per_sr * fywd_ef / (u * d)", by_links, "MPa", "6.4.5")
        with_links = min(0.75 * concrete + by_links, 1.5 * concrete)
        work.step("vRd_cs", "min(0.75 * vRd + v_links, 1.5 * vRd)", with_links, "MPa", "6.4.5")
        formula = "vEd <= 0.75 vRd + 0.75 (a/sr) Asw fywd,ef/(u d) <= 1.5 vRd; vRd = vRd,c 2d/a"
        return work.code_value("EN 1992-1-1 6.4.5", formula, values)

    def punching_beyond_links(self, section: PunchingSection) -> CodeValue:
        """The shear stress that the perimeter outside the links resists, MPa: the concrete's own (6.4.5(4))."""
        return self.punching_resistance(section)._replace(clause="EN 1992-1-1 6.4.5(4)")

    def punching_stress(self, perimeter: Perimeter, section: PunchingSection, loads: Array) -> Array:
        """The punching stress with moment transfer, MPa (eq. 6.51)."""
        shear = _beta_times_shear(section.loaded, section.length, perimeter_moduli(perimeter), perimeter.extent, loads)
        return shear / (section.length * section.depth)

    def face_punching(
        self, loaded: Point, at_edge: tuple[bool, bool], depth: float, loads: Array
    ) -> tuple[Array, CodeValue]:
        """The stress at the column's faces, with the β of the perimeter at 2 d, and its limit, MPa (eq. 6.53)."""
        c1, c2 = np.array(loaded), np.array(loaded[::-1])
        moduli = c1**2 / 2 + c1 * c2 + 4 * c2 * depth + 16 * depth**2 + 2 * math.pi * depth * c1  # eq. 6.41
        basic_length = 2 * sum(loaded) + 4 * math.pi * depth
        basic_extent = loaded[0] + 4 * depth, loaded[1] + 4 * depth
        shear = _beta_times_shear(loaded, basic_length, moduli, basic_extent, loads)
        shear = np.maximum(shear, _EDGE_BETA[at_edge.count(True)] * np.abs(loads[:, 0]))
        u0 = _face_length(loaded, at_edge, depth)

        work = Working(*self.shear_steps, *self.strut_steps)
        share = self.option("face_coefficient", 0.5 if self.is_uk else 0.4)
        work.step("vRd_max", f"{share} * nu * fcd", share * self.strut, "MPa", "6.4.5(3)")
        values = {"u0": Quantity(u0, "mm"), "d": Quantity(depth, "mm")}
        limit = work.code_value("EN 1992-1-1 6.4.5(3)", f"beta VEd/(u0 d) <= {share:g} nu fcd", values)
        return shear / (u0 * depth), limit

    def punching_steel(self, section: PunchingSection, thickness: float, force: float) -> None:
        """None: punching sets no least flexural steel in this code."""


def _face_length(loaded: Point, at_edge: tuple[bool, bool], depth: float) -> float:
    """The length u0 of the column's faces that counts, at a corner, at an edge or inside, mm (6.4.5(3))."""
    if all(at_edge):
        return min(3 * depth, sum(loaded))
    if any(at_edge):
        towards_edge = at_edge.index(True)
        return loaded[1 - towards_edge] + min(3 * depth, 2 * loaded[towards_edge])
    return 2 * sum(loaded)


@run_cache(2048)
def perimeter_moduli(perimeter: Perimeter) -> Array:
    """W = ∫|e| dl each way about the perimeter's own centroid, mm² (eq. 6.40)."""
    ends = np.array(perimeter.sides) - perimeter.centroid
    a, b = ends[:, 0], ends[:, 1]
    lengths = np.hypot(*(b - a).T)[:, None]
    reach = np.abs(a) + np.abs(b)
    crosses_axis = a * b < 0
    mean_distance = np.where(crosses_axis, (a**2 + b**2) / np.maximum(reach, 1e-9), reach) / 2
    moduli: Array = (lengths * mean_distance).sum(axis=0)
    return moduli


def moment_shares(loaded: Point) -> Array:
    """The share k of the moment along each side of a loaded area that shear transfers (Table 6.1)."""
    ratio = loaded[0] / loaded[1]
    return np.interp((ratio, 1 / ratio), (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8))


def _beta_times_shear(loaded: Point, length: float, moduli: Array, extent: Point, loads: Array) -> Array:
    """β VEd, N: by eq. 6.39 about each axis, and no less than eq. 6.43 where both have a moment."""
    k = moment_shares(loaded)
    moments = np.abs(loads[:, 1:])
    by_each = np.hypot(*(k * moments * length / moduli).T)
    is_biaxial = moments.min(axis=1) > _BIAXIAL_SHARE * moments.max(axis=1)
    by_both = np.where(is_biaxial, 1.8 * np.hypot(*(moments / extent[::-1]).T), 0.0)
    shear: Array = np.abs(loads[:, 0]) + np.maximum(by_each, by_both)
    return shear
