"""The spacing of bars where they lie, once they have been moved clear of others."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.checks.anchorage import POOR_BOND_DEPTH, needs_splice
from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.reinforcement import Layer
from bimfooting.model.sections import Bar, Section
from bimfooting.model.units import M

_SPACING_STEP = 5.0  # mm


class LayerSpacing:
    """The limits on the spacing of one layer of a slab's bars, mm."""

    def __init__(self, basis: DesignBasis, footing: Footing, layer: Layer) -> None:
        self.code, self.layer = basis.code, layer
        self.cover, self.has_poor_bond = basis.materials.cover, layer.on_top and footing.thickness > POOR_BOND_DEPTH
        self.extras = [extra for extra in footing.mesh.extras if extra.layer == layer.name]
        self.diameter = footing.mesh.diameter(layer.name)
        is_lapped = needs_splice(self.code, footing.size[layer.axis] - 2 * self.cover, layer.leg)
        # In a mat, a U-bar or a lap lies beside each bar.
        beside = max(footing.mesh.diameters[layer.axis :: 2]) if not footing.is_rigid else 0.0
        self.taken = self.diameter + max(beside, self.diameter if is_lapped else 0.0)
        depth = footing.thickness - footing.mesh.inset(layer.name, basis.materials)
        self.section = Section(M, footing.thickness, depth, bar_area(layer.diameter) * M / layer.spacing)

    @property
    def widest(self) -> CodeValue:
        """The code's greatest spacing."""
        return self.code.max_spacing("slab", self.section, self.layer.diameter)

    @property
    def closest(self) -> float:
        """The least spacing that leaves the code's gap, and needs no longer an anchorage than was checked."""
        has_extra_bars = self.extras or len(self.layer.runs) > 1
        checked = self.layer.spacing / 2 if has_extra_bars else self.layer.spacing
        spacing = self.taken + self.code.min_gap(self.diameter).value
        while spacing < checked and not self._bonds_as_well(spacing, checked):
            spacing = min(spacing + _SPACING_STEP, checked)
        return spacing

    def _bonds_as_well(self, spacing: float, checked: float) -> bool:
        for diameter in {self.layer.diameter, *(extra.diameter for extra in self.extras)}:
            for leg in {self.layer.leg, self.code.least_leg(diameter) if self.extras else self.layer.leg}:
                bar = Bar(diameter, checked, leg, self.has_poor_bond, side_cover=2 * self.cover)
                if self.code.anchorage(bar._replace(spacing=spacing)).value > self.code.anchorage(bar).value:
                    return False
        return True

    def checks(self, basic: Sequence[float], every: Sequence[float]) -> Iterator[Check]:
        """The checks of the rising places of its bars: of those that run right across, and of every one."""
        name = self.layer.name
        greatest = max(second - first for first, second in pairwise(basic))
        where = Location(f"{name} as fixed, greatest", name)
        yield Check.at_most("spacing", where, round(greatest, 3), self.widest, "mm")
        gap = min(second - first for first, second in pairwise(every)) - self.taken
        where = Location(f"{name} as fixed, least gap", name)
        yield Check.at_least("spacing", where, round(gap, 3), self.code.min_gap(self.diameter), "mm")
