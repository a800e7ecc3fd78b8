"""The cheapest thickness of a mat, with its bars and links."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely import Polygon

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing_actions import actions_of
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.mat.analysis.forces import MatForces
from bimfooting.elements.mat.analysis.model import mat_model_of
from bimfooting.elements.mat.geometry import Mat
from bimfooting.elements.mat.size.bars import MatBars, choose_bars
from bimfooting.elements.mat.size.links import choose_links, punching_failures
from bimfooting.elements.mat.size.thickness import most_linked_columns, thicknesses
from bimfooting.elements.mat.verify.checks import analysis_checks, section_checks, slab_checks, ultimate_forces
from bimfooting.elements.mat.verify.punching import loaded_areas
from bimfooting.elements.mat.verify.steel import MatSteel
from bimfooting.elements.pedestal.size import cheapest_pedestal, with_cages
from bimfooting.elements.pedestal.verify import checks_at_pedestal
from bimfooting.model.bars import STEEL_DENSITY
from bimfooting.model.check import Check, all_pass, worst
from bimfooting.model.fixed import FixedSizes, bars_named
from bimfooting.model.frozen import replace
from bimfooting.model.quantities import Quantities
from bimfooting.model.reinforcement import LAYERS, Layer, Mesh
from bimfooting.sizing.search import least

_SPACINGS = (4, 3)  # modules; the closer only where the wider leaves a cut short, or is too wide for links
_LINK_LABOUR = 2.5  # times the cost of their steel
_STEEL_HEAVY = 0.8  # of the concrete's cost: if the steel costs more, a thicker mat may be cheaper
_MOST_TRIALS = 12
_STRIDE_FOR_COST = 1.1  # from a thickness that passes to the next that is tried
_LONGEST_STRIDE = 1.3  # from one that fails
_CLEAR_GAIN = 0.1  # of utilisation: of mats that fail much alike, the plainest is shown
_NOT_CURED_BY_THICKNESS = ("fit", "equilibrium")


class _Trial(NamedTuple):
    mat: Mat
    failure: Check | None  # the worst, if any fails
    cost: float = math.inf

    @property
    def overload(self) -> float:
        """The utilisation of its failure; 0 if it passes."""
        return self.failure.utilisation if self.failure else 0.0


def choose_mat_slab(design: SystemDesign, index: int, mat: Mat, fixed: FixedSizes) -> Mat:
    """The cheapest mat no thinner than this one, with its bars. If nothing passes, what comes nearest."""
    options = thicknesses(design.basis, fixed, mat.thickness)
    set_by = "the least thickness" if options == thicknesses(design.basis, fixed) else mat.thickness_set_by
    thickness = options[0]
    trials: list[_Trial] = []
    cheapest: _Trial | None = None
    while len(trials) < _MOST_TRIALS:
        is_thickest = thickness == options[-1]
        trial = _reinforced(design, index, replace(mat, thickness=thickness), fixed, is_thickest)
        trials.append(trial)
        if trial.failure:
            if cheapest:
                break
            set_by = trial.failure.id
            is_in_bars = bool(trial.failure.where.layer)  # U-bars that do not fit may in a thicker mat
            if trial.failure.id in _NOT_CURED_BY_THICKNESS and not is_in_bars:
                break
            stride = min(math.sqrt(trial.failure.utilisation), _LONGEST_STRIDE)
        else:
            if cheapest and trial.cost >= cheapest.cost:
                break
            if cheapest:
                set_by = "cost"
            cheapest = trial
            if trial.cost < (1 + _STEEL_HEAVY) * design.basis.rates.concrete * trial.mat.volume:
                break
            stride = _STRIDE_FOR_COST
        if is_thickest:
            break
        thickness = _next_thickness(options, thickness, stride)
    best = min(trials, key=lambda trial: (round(trial.overload, 6), trial.cost))
    best_mat = replace(best.mat, thickness_set_by="the project file" if fixed.thickness else set_by)
    return _with_starters(design, index, best_mat, fixed, may_thicken=not best.failure)


def _next_thickness(options: Sequence[float], thickness: float, stride: float) -> float:
    """The greatest within `stride` times this one, but at least the next."""
    following = min(option for option in options if option > thickness)
    return max(following, max(option for option in options if option <= thickness * stride))


def _with_starters(design: SystemDesign, index: int, mat: Mat, fixed: FixedSizes, may_thicken: bool) -> Mat:
    """The mat with its starters and pedestal bars. If it is too thin to anchor them, it is designed again thicker."""
    mat = with_cages(design.with_footing(index, mat), mat, fixed)
    with_mat = design.with_footing(index, mat)
    failing = [pedestal for pedestal in mat.pedestals if not all_pass(checks_at_pedestal(with_mat, mat, pedestal))]
    if not (failing and may_thicken):
        return mat
    given = bars_named("starters", fixed.bars)

    def anchors(thickness: float) -> bool:
        thicker = replace(mat, thickness=thickness)
        trial = design.with_footing(index, thicker)
        return all(cheapest_pedestal(trial, thicker, pedestal, given).passes for pedestal in failing)

    options = thicknesses(design.basis, fixed, mat.thickness)
    thickness = least([option for option in options if mat.thickness < option <= 2 * mat.thickness], anchors)
    if not thickness:
        return mat
    return choose_mat_slab(design, index, replace(mat, thickness=thickness, thickness_set_by="starters"), fixed)


def _reinforced(design: SystemDesign, index: int, mat: Mat, fixed: FixedSizes, is_thickest: bool) -> _Trial:
    """A mat of one thickness with the first bars and links that pass, or else those that come nearest.

    One that may be no thicker gets links at any number of columns, and all over if shear needs them.
    """
    basis = design.basis
    design = design.with_footing(index, mat)
    model = mat_model_of(design, index, actions_of(design))
    spacings = [count * basis.options.module for count in _SPACINGS]
    fit = analysis_checks(model)
    if not all_pass(fit):
        least_bars = choose_bars(basis, mat, MatForces.none(), [], fixed, spacings[0], ())
        return _Trial(replace(mat, mesh=least_bars.mesh), worst(fit))

    given_layers = tuple(Layer(bars.layer, bars.diameter) for bars in fixed.bars if bars.layer in LAYERS)
    forces = ultimate_forces(model, Mesh(given_layers))
    areas = loaded_areas(model, forces, mat.thickness - basis.materials.bottom_cover)
    given_links = bars_named("links", fixed.bars)
    has_free_layer = not all(bars_named(name, fixed.bars) for name in LAYERS)
    may_link = bool(given_links) or fixed.takes_extra_bars or has_free_layer
    links_are_last_resort = is_thickest and may_link
    everywhere = (mat.box.grown(10 * mat.thickness),)
    zone_options = [everywhere] if given_links else [forces.beams]
    if links_are_last_resort and not given_links:
        zone_options.append(everywhere)

    failures: list[_Trial] = []
    for linked in zone_options:
        thickens_first = not (is_thickest or linked)  # rather than have more than a few links
        for spacing in spacings:
            bars = choose_bars(basis, mat, forces, areas, fixed, spacing, linked)
            steel = MatSteel(basis, mat, bars.mesh)
            checks = [] if linked else list(section_checks(steel, forces))
            if not all_pass(checks):
                failures.append(_Trial(replace(mat, mesh=bars.mesh), worst(checks)))
                fails_in_shear = worst(checks).id == "one_way_shear"
                if fails_in_shear and not is_thickest:
                    break
                # The last bars to be tried get their links all the same, so that the mat that is shown has them.
                if fails_in_shear or not (links_are_last_resort and spacing == spacings[-1]):
                    continue
            punching = punching_failures(steel, areas)
            columns = [each for each in punching if each.area.is_one_column and not each.area.is_pulled]
            most_linked = most_linked_columns(len(mat.pedestals))
            if thickens_first and len(columns) > most_linked:
                return _Trial(replace(mat, mesh=bars.mesh), columns[most_linked].check)
            mesh = bars.mesh
            if punching or linked:
                if may_link:
                    mesh = replace(mesh, links=choose_links(steel, forces, punching, linked, given_links))
                checks = list(slab_checks(model, mesh))
            reinforced = replace(mat, mesh=mesh)
            if all_pass(checks):
                return _Trial(reinforced, None, _cost(basis, reinforced, bars))
            failures.append(_Trial(reinforced, worst(checks)))
            if mesh.links and thickens_first:
                break  # closer bars are no help
    return min(failures, key=lambda trial: round(trial.overload / _CLEAR_GAIN))


def _cost(basis: DesignBasis, mat: Mat, bars: MatBars) -> float:
    """The cost of a mat's concrete, bars and links."""
    steel, links = bars.price, mat.mesh.links
    if links:
        zones = shapely.union_all([Polygon(zone.corners) for zone in links.zones])
        steel += _LINK_LABOUR * links.ratio * zones.intersection(mat.region.shape).area * mat.thickness
    return basis.rates.cost(Quantities(mat.volume, steel * STEEL_DENSITY))
