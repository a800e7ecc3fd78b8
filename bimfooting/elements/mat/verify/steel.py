"""The steel that counts at each cut through a mat, once the anchorage of its bars is allowed for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.anchorage import POOR_BOND_DEPTH
from bimfooting.elements.mat.analysis.design_strips import DesignStrips
from bimfooting.elements.mat.geometry import BAR_MARGIN, SKEW_STEP, Mat
from bimfooting.model.bars import bar_area
from bimfooting.model.check import CodeValue
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box
from bimfooting.model.reinforcement import BAR_TIER, ExtraBars, Layer, Mesh, SlabLinks
from bimfooting.model.sections import Bar, Section
from bimfooting.model.units import Array, M, round_down, round_up
from bimfooting.run import run_cache

_RATIOS = np.concatenate([[0.0], np.geomspace(2e-4, 0.04, 240)])  # of steel, at which resistances are tabulated
_SHARES = np.linspace(0, 1, 21)  # of a bar's strength, at which anchorage lengths are tabulated
_LEG = 20  # diameters: the bend of an extra bar at an edge (practice)
_LEAST_RUN_ON = 12  # diameters past where a bar is needed, if that is more than d (practice)


class SteelNeed(NamedTuple):
    """The least area of a layer on each of some cuts."""

    layer: str
    cuts: DesignStrips
    areas: Array
    rule: CodeValue


class UBars(NamedTuple):
    """The U-bars that close the ends of the top and bottom bars along one axis."""

    beside: Layer  # one lies beside each bar of this layer
    diameter: float
    height: float  # over the bends


class MatSteel:
    """A mat's bars as its checks see them. Layers are named B1, B2, T1 and T2."""

    def __init__(self, basis: DesignBasis, mat: Mat, mesh: Mesh) -> None:
        self.basis, self.mat, self.mesh = basis, mat, mesh
        self.code, self.cover, self.module = basis.code, basis.materials.cover, basis.options.module
        self.materials = basis.materials
        self.shift = (
            mat.thickness - basis.materials.least_cover
        )  # of the tension in a bar, past a cut: d, whatever the bars

    def with_layer(self, layer: Layer) -> "MatSteel":
        """The same steel with another layer in place of the one of its name."""
        return MatSteel(self.basis, self.mat, self.mesh.with_layer(layer))

    def with_links(self, links: SlabLinks) -> "MatSteel":
        """The same steel with these links."""
        return MatSteel(self.basis, self.mat, replace(self.mesh, links=links))

    def depth(self, name: str) -> float:
        """The effective depth of a layer, mm."""
        return self.mat.thickness - self.mesh.inset(name, self.materials)

    def section(self, name: str, width: float, steel: float) -> Section:
        """A section of this width (mm), with this area of a layer (mm²) in tension."""
        return Section(width, self.mat.thickness, self.depth(name), steel)

    def u_bars(self, axis: int) -> UBars:
        """The U-bars along an axis: as close as the closer of its two layers, and as thick as the thicker."""
        pair = [layer for layer in self.mesh.layers if layer.axis == axis]
        outer_layers = self.mesh.diameter("B1") + self.mesh.diameter("T1") if axis else 0.0
        height = self.mat.thickness - self.materials.both_covers - outer_layers
        if self.code.practice != "american":  # there a size is not rounded, which keeps the legs in their layers
            height = round_down(height, 5.0)
        return UBars(min(pair, key=lambda layer: layer.spacing), max(layer.diameter for layer in pair), height)

    def leg(self, layer: Layer, diameter: float) -> float:
        """The length of the bend of an extra bar that an edge cuts short, mm; 0 if no bend fits."""
        room = round_down(self.u_bars(layer.axis).height - 2 * BAR_TIER, 25.0)
        least = self.code.least_leg(diameter)
        if room < least:
            return 0.0
        return min(room, round_up(max(_LEG * diameter, least), 25.0))

    def _bar(self, layer: Layer, diameter: float, spacing: float, leg: float) -> Bar:
        has_poor_bond = layer.on_top and self.mat.thickness > POOR_BOND_DEPTH
        return Bar(diameter, spacing, leg, has_poor_bond, side_cover=self.cover + BAR_MARGIN / 2)

    def _developed_share(self, bar: Bar, clearance: Array) -> Array:
        """The share of a bent bar's strength that is anchored at cuts with this clearance from the edge.

        It is taken d nearer to the edge than the cut, but no nearer than h/2 (our own).
        """
        end = self.cover + BAR_MARGIN + BAR_TIER
        if not self.mat.region.is_rectilinear:
            end += SKEW_STEP / 2
        from_edge = np.maximum(clearance - self.shift, self.mat.thickness / 2)
        length = np.maximum(from_edge - end, 2 * bar.diameter)
        share: Array = (length + self.code.bend_anchorage(bar)) / self.code.anchorage(bar).value
        return np.minimum(share, 1.0)

    def basic_area(self, layer: Layer, cuts: DesignStrips) -> Array:
        """The area of a layer's basic bars on each cut, as far as their U-bars anchor them, mm².

        They count as spread evenly, less any gap of over half a space along an edge.
        """
        positions = np.array(layer.runs[0])
        margin = self.cover + BAR_MARGIN - 0.1
        first = positions[np.searchsorted(positions, cuts.low + margin).clip(max=len(positions) - 1)]
        last = positions[(np.searchsorted(positions, cuts.high - margin) - 1).clip(min=0)]
        to_ends = np.column_stack([first - cuts.low, cuts.high - last])
        bare = np.where(cuts.ends_at_edge, np.maximum(to_ends - layer.spacing / 2, 0), 0.0)
        width = np.maximum(cuts.width - bare.sum(axis=1), 0.0)
        u_bars = self.u_bars(layer.axis)
        u_bar = self._bar(layer, u_bars.diameter, u_bars.beside.spacing, u_bars.height)
        anchored = bar_area(u_bar.diameter) / u_bar.spacing * self._developed_share(u_bar, cuts.clearance)
        per_width = np.minimum(bar_area(layer.diameter) / layer.spacing, anchored)
        found: Array = width * per_width.mean(axis=1)
        return found

    def run_out(self, layer: Layer, diameter: float) -> tuple[Array, Array]:
        """Lengths that an extra bar may run past a cut (mm), and the share of its area that then counts."""
        bar = self._bar(layer, diameter, layer.spacing / 2, 0.0)
        return max(self.shift, _LEAST_RUN_ON * diameter) + _anchorage_lengths(self.basis, bar), _SHARES

    def extra_area(self, layer: Layer, diameter: float, positions: Array, cuts: DesignStrips) -> Array:
        """The area on each cut of extra bars that run on far enough either way, mm².

        Each bar counts as spread over its own space.
        """
        inset = np.where(cuts.ends_at_edge, self.cover + 2 * BAR_MARGIN, 0.0)
        ends = np.array([cuts.low + inset[:, 0], cuts.high - inset[:, 1]])
        low, high = _ramps(positions, ends + layer.spacing / 2) - _ramps(positions, ends - layer.spacing / 2)
        count = np.maximum(high - low, 0.0) / layer.spacing
        bar = self._bar(layer, diameter, layer.spacing / 2, self.leg(layer, diameter))
        found: Array = bar_area(diameter) * count * self._developed_share(bar, cuts.clearance.min(axis=1))
        return found

    def area_on(self, layer: Layer, cuts: DesignStrips) -> Array:
        """The area of a layer that counts on each cut, basic and extra bars together, mm²."""
        area = self.basic_area(layer, cuts)
        for extra in self.extras_of(layer):
            past = np.minimum(cuts.station - extra.start, extra.end - cuts.station)
            low, high = extra.positions[0] - layer.spacing, extra.positions[-1] + layer.spacing
            near = np.flatnonzero((past > 0) & (cuts.high > low) & (cuts.low < high))
            share = np.interp(past[near], *self.run_out(layer, extra.diameter), left=0.0)
            area[near] += share * self.extra_area(layer, extra.diameter, np.array(extra.positions), cuts.only(near))
        return area

    def extras_of(self, layer: Layer) -> list[ExtraBars]:
        """The runs of extra bars in a layer."""
        return [extra for extra in self.mesh.extras if extra.layer == layer.name]

    def strengths(self, name: str, is_shear: bool) -> tuple[Array, Array]:
        """A table of areas of steel, and the resistance without links that each gives, for a unit of width."""
        return _strengths(self.basis, self.mat.thickness, self.depth(name), is_shear)

    def is_linked(self, cuts: DesignStrips, zones: tuple[Box, ...]) -> NDArray[np.bool_]:
        """Whether each cut lies in one of the zones, with a thickness to spare along its axis."""
        found, axis = np.zeros(len(cuts.station), dtype=bool), cuts.axis
        for zone in zones:
            reach = np.minimum(self.mat.thickness, cuts.clearance.min(axis=1)) - 1  # a crack runs on either way
            is_along = (zone.low[axis] <= cuts.station - reach) & (cuts.station + reach <= zone.high[axis])
            found |= is_along & (zone.low[1 - axis] <= cuts.low + 1) & (cuts.high - 1 <= zone.high[1 - axis])
        return found

    def linked_shear(self, section: Section, links: SlabLinks) -> CodeValue:
        """The shear resistance of a section with links, N; they count only if they are the code's least or more."""
        legs = links.across(section.width)
        plain = self.code.slab_shear(section)
        if legs.area < self.code.min_links(section.width, legs.spacing).value:
            return plain
        return max(plain, self.code.linked_slab_shear(section, legs), key=lambda rule: rule.value)


def _ramps(positions: Array, at: Array) -> Array:
    """Σ max(at - position, 0), for positions in order."""
    passed = np.searchsorted(positions, at)
    found: Array = passed * at - np.concatenate([[0.0], np.cumsum(positions)])[passed]
    return found


@run_cache(256)
def _anchorage_lengths(basis: DesignBasis, bar: Bar) -> Array:
    """The anchorage length for each of `_SHARES`, mm, made to rise strictly so that it can be looked up backwards."""
    lengths: Array = _SHARES * 1e-6 + [basis.code.anchorage(bar, share).value for share in _SHARES.tolist()]
    return lengths


@run_cache(256)
def _strengths(basis: DesignBasis, height: float, depth: float, is_shear: bool) -> tuple[Array, Array]:
    resist = basis.code.slab_shear if is_shear else basis.code.flexure
    found = [resist(Section(M, height, depth, M * depth * ratio)).value for ratio in _RATIOS.tolist()]
    return _RATIOS * depth, np.array(found) / M
