"""A mat's basic bars, with extra ones wherever those are not enough."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.elements.mat.analysis.design_strips import Demands, DesignStrips
from bimfooting.elements.mat.analysis.forces import MatForces
from bimfooting.elements.mat.geometry import BAR_MARGIN, Mat
from bimfooting.elements.mat.size.extra_bars import AreasNeeded, choose_extras, extra_volume, shortfall_of
from bimfooting.elements.mat.verify.bars import layer_checks
from bimfooting.elements.mat.verify.checks import steel_needs
from bimfooting.elements.mat.verify.punching import PunchingArea
from bimfooting.elements.mat.verify.steel import MatSteel
from bimfooting.model.bars import bar_area
from bimfooting.model.check import all_pass
from bimfooting.model.fixed import FixedBars, FixedSizes, bars_named
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box
from bimfooting.model.reinforcement import AXES, LAYERS, ExtraBars, Layer, Mesh
from bimfooting.sizing.costs import fixing_factor

_MARGIN = 1.002  # over what is read from a table
_MOST_FOR_SHEAR = 0.01  # a greater ratio of steel is no way to cure shear
_LAP = 60  # diameters, that the ends and laps of a basic bar add to it
_EXTRAS_LABOUR = 1.15  # extra bars take longer to set out
_BASIC_SIZES_TRIED = 3


class MatBars(NamedTuple):
    """The bars that were chosen for a mat."""

    mesh: Mesh
    price: float  # as a volume of steel, mm³; infinite if some cut is still short


def choose_bars(
    basis: DesignBasis,
    mat: Mat,
    forces: MatForces,
    areas: list[PunchingArea],
    fixed: FixedSizes,
    spacing: float,
    linked: tuple[Box, ...],
) -> MatBars:
    """The cheapest bars, with this spacing (mm) in every layer that is not given.

    Links will carry the shear in the `linked` zones.
    """
    cover, sizes = basis.materials.cover, basis.code.catalogue.slab
    free = [name for name in LAYERS if not bars_named(name, fixed.bars)]
    open_to_extras = LAYERS if fixed.takes_extra_bars else free
    # Depths are worked out as if each layer that may get extra bars had the thickest.
    thickest = tuple(ExtraBars(name, sizes[-1], 0.0, 0.0, (0.0,)) for name in open_to_extras)
    mesh = Mesh(extras=thickest, has_u_bars=True)
    for name in LAYERS:
        given = bars_named(name, fixed.bars)
        layer = _as_given(mat, given, cover) if given else mat.basic_layer(name, sizes[1], spacing, cover)
        mesh = mesh.with_layer(layer)
    needs = _needs_by_layer(MatSteel(basis, mat, mesh), forces, areas, linked)

    def with_extras(layer: Layer) -> _PricedLayer:
        steel = MatSteel(basis, mat, mesh.with_layer(layer))
        return _priced(steel, layer, needs[layer.name], may_add=layer.name in open_to_extras)

    for layer in [layer for layer in mesh.layers if layer.name in free]:
        options = _basic_options(MatSteel(basis, mat, replace(mesh, extras=())), layer, needs[layer.name])
        if len(options) > 1:  # of two that cost the same, the thicker needs fewer extra bars
            options = [min(reversed(options), key=lambda option: round(with_extras(option).price, -3))]
        mesh = mesh.with_layer(options[0])
    layers = [with_extras(layer) for layer in mesh.layers]
    extras = tuple(extra for layer in layers for extra in layer.extras)
    return MatBars(replace(mesh, extras=extras), sum(layer.price for layer in layers))


class _PricedLayer(NamedTuple):
    price: float
    extras: list[ExtraBars]


def _priced(steel: MatSteel, layer: Layer, needs: AreasNeeded | None, may_add: bool) -> _PricedLayer:
    """A layer's price, with the extra bars that it needs if it may have any."""
    mat = steel.mat
    shortfall = shortfall_of(steel, layer, needs)
    extras: list[ExtraBars] = []
    is_enough = shortfall is None
    if shortfall and may_add:
        extras, is_enough = choose_extras(steel, layer, shortfall)
    volume = bar_area(layer.diameter) / layer.spacing * mat.area * (1 + _LAP * layer.diameter / mat.size[layer.axis])
    volume += _EXTRAS_LABOUR * sum(extra_volume(mat, extra) for extra in extras)
    return _PricedLayer(volume * fixing_factor(layer.diameter) if is_enough else math.inf, extras)


def _as_given(mat: Mat, bars: FixedBars, cover: float) -> Layer:
    """The layer that the project file gives. A count is of the bars across the whole width."""
    axis = AXES[bars.layer]
    room = mat.size[1 - axis] - 2 * (cover + BAR_MARGIN * (1 + axis))
    return mat.basic_layer(bars.layer, bars.diameter, bars.spacing or room / ((bars.count or 2) - 1), cover)


def _basic_options(steel: MatSteel, layer: Layer, needs: AreasNeeded | None) -> list[Layer]:
    """A few sizes of basic bar: from just under what the median cut needs, and none over what the worst does."""
    sizes = [layer._replace(diameter=diameter) for diameter in steel.code.catalogue.slab[1:]]
    sound = [each for each in sizes if all_pass(layer_checks(steel.with_layer(each), each))] or sizes[:1]
    provided = [bar_area(each.diameter) / each.spacing for each in sound]
    # A quantile cannot be taken of infinite needs.
    needed = np.minimum(needs.areas / needs.cuts.width, 1e3) if needs else np.zeros(1)
    for_median = int(np.searchsorted(provided, np.quantile(needed, 0.5)))
    for_worst = int(np.searchsorted(provided, needed.max()))
    first = min(max(for_median - 1, 0), len(sound) - 1)
    return sound[first : min(first + _BASIC_SIZES_TRIED, for_worst + 1)]


def _needs_by_layer(
    steel: MatSteel, forces: MatForces, areas: list[PunchingArea], linked: tuple[Box, ...]
) -> dict[str, AreasNeeded | None]:
    """The steel that each layer needs, for strength and as a minimum; None where it needs none."""
    minima = steel_needs(steel, forces, areas)
    by_layer = {}
    for name in LAYERS:
        needs = [_for_strength(steel, demands, linked) for demands in forces.demands if demands.layer == name]
        needs += [AreasNeeded(least.cuts, least.areas * _MARGIN) for least in minima if least.layer == name]
        by_layer[name] = _together(needs)
    return by_layer


def _for_strength(steel: MatSteel, demands: Demands, linked: tuple[Box, ...]) -> AreasNeeded:
    """The steel on each cut that resists its demand, read backwards from the table of strengths."""
    areas, strengths = steel.strengths(demands.layer, demands.is_shear)
    # The strengths must rise: of a level run only its end is kept, and of the last run only its start.
    kept = np.diff(strengths, append=np.inf) > 0
    first_at_greatest = np.searchsorted(strengths, strengths[-1])
    kept[first_at_greatest] = True
    kept[first_at_greatest + 1 :] = False
    per_width = demands.value / demands.cuts.width * _MARGIN
    needed = np.interp(per_width, strengths[kept], areas[kept], left=0.0, right=np.inf)
    if demands.is_shear:
        needed[needed > _MOST_FOR_SHEAR * steel.depth(demands.layer)] = np.inf
        needed[steel.is_linked(demands.cuts, linked)] = 0.0
    return AreasNeeded(demands.cuts, needed * demands.cuts.width)


def _together(needs: Sequence[AreasNeeded]) -> AreasNeeded | None:
    """The cuts that need any steel, as one set."""
    if not any(need.areas.any() for need in needs):
        return None
    areas = np.concatenate([need.areas for need in needs])
    return AreasNeeded(DesignStrips.joined([need.cuts for need in needs]).only(areas > 0), areas[areas > 0])
