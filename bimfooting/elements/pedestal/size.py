"""Starters, and the bars of pedestals."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.starter_sections import columns_in, starter_sections, takes_starters
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.base_plate import plate_checks
from bimfooting.checks.bolts_in_pedestal import BoltsInCage, top_link_checks
from bimfooting.checks.joint import (
    bar_stresses,
    bearing_stress,
    column_grades,
    column_joint_checks,
    design_loads,
    joint_checks,
    lap_needed,
)
from bimfooting.checks.joint_sections import Joint, column_joint, margin_around_column, pedestal_joint, section_with
from bimfooting.checks.pedestal import pedestal_checks, pedestal_shear
from bimfooting.checks.plate_joint import PlateJoint, plate_joints
from bimfooting.codes.protocol import DesignCode
from bimfooting.elements.pedestal.room import InsidePedestal
from bimfooting.mechanics.interaction import PlasticBounds
from bimfooting.model.check import all_pass
from bimfooting.model.fixed import FixedBars, FixedSizes, bars_named
from bimfooting.model.frozen import cached_property, replace
from bimfooting.model.reinforcement import COLUMN_COVER, Cage
from bimfooting.model.sections import ColumnSection
from bimfooting.model.support import Support
from bimfooting.model.units import round_down, round_up
from bimfooting.run import run_cache
from bimfooting.sizing.search import size_range

EASY_RATIO = 0.04  # more steel than this is hard to lap (practice)
_ROOM_TO_LAP = 40.0  # the least clear gap between starters
_HEAVIER_TO_CLEAR = 2.0  # times the steel of the cheapest cage; our own
_COST_OF_A_BAR = 100.0  # mm² of steel that fixing one more bar, and its cross-tie, is worth
_COST_OF_A_BAR_IN_A_STRAP = 400.0  # where the strap's bars must pass between them

_Footing = TypeVar("_Footing", bound=Footing)


class ReinforcedPedestal(NamedTuple):
    """A pedestal with its starters and its own bars; if none pass, the heaviest that can be built."""

    pedestal: Pedestal
    passes: bool


def with_cages(design: SystemDesign, footing: _Footing, fixed: FixedSizes) -> _Footing:
    """The footing with the cheapest starters and pedestal bars, whether or not they pass."""
    reinforced, _ = cheapest_cages(design, footing, fixed)
    return reinforced


def cheapest_cages(design: SystemDesign, footing: _Footing, fixed: FixedSizes) -> tuple[_Footing, bool]:
    """The footing with the cheapest starters and pedestal bars, and whether they all pass."""
    given = bars_named("starters", fixed.bars)
    found = [cheapest_pedestal(design, footing, pedestal, given) for pedestal in footing.pedestals]
    return replace(footing, pedestals=tuple(each.pedestal for each in found)), all(each.passes for each in found)


def cheapest_pedestal(
    design: SystemDesign, footing: Footing, pedestal: Pedestal, given: FixedBars | None = None
) -> ReinforcedPedestal:
    """The cheapest starters for a pedestal's columns, unless they are `given`, and the cheapest bars of its own."""
    basis = design.basis
    height = design.pedestal_height(footing, pedestal)
    # The starters of a stub column are the bars of its pedestal too.
    stub_foot = pedestal_joint(design, footing, pedestal) if height and pedestal.matches_column else None
    is_strapped = _is_strapped(design, pedestal)
    by_column: dict[Support, Cage] = {}
    plates = plate_joints(design, footing, pedestal)
    passes = all(all_pass(plate_checks(basis, plate, is_on_pedestal=height > 0)) for plate in plates)
    for column in starter_sections(design, pedestal):
        if column.is_on_a_plate:
            continue
        joint = column_joint(design, footing, pedestal, column)
        if takes_starters(column):
            cover = _starter_cover(design, footing, pedestal, column)
            cage, joint_passes = _starters(basis, joint, cover, given, stub_foot, height, is_strapped)
            by_column[columns_in(column)[0]] = cage
        else:
            joint_passes = all_pass(joint_checks(basis, joint, None))
        passes = passes and joint_passes
    pedestal = replace(pedestal, starters=tuple(by_column.get(column) for column in pedestal.columns))
    own_cage = None
    if height and not pedestal.matches_column:
        foot = pedestal_joint(design, footing, pedestal)
        own_cage, cage_passes = _own_cage(design, pedestal, foot, height, plates)
        passes = passes and cage_passes
    return ReinforcedPedestal(replace(pedestal, cage=own_cage), passes)


def _is_strapped(design: SystemDesign, pedestal: Pedestal) -> bool:
    """Whether a strap ends at a pedestal."""
    return any(design.pedestal_at(end).columns == pedestal.columns for strap in design.straps for end in strap.ends)


def _cost_of_a_bar(is_strapped: bool) -> float:
    """The steel that one more upright bar is worth, mm². Where a strap ends, a few thick bars leave it more room."""
    return _COST_OF_A_BAR_IN_A_STRAP if is_strapped else _COST_OF_A_BAR


def _own_cage(
    design: SystemDesign, pedestal: Pedestal, foot: Joint, height: float, plates: Sequence[PlateJoint]
) -> tuple[Cage, bool]:
    """The cheapest bars for a pedestal that is no stub column, with any plates on it, and whether they pass.

    A somewhat heavier cage is taken, if the cheapest is not clear of the starters or the bolts.
    """
    basis = design.basis
    thickest_link = basis.code.bolt_links.diameter if plates else 0.0
    bar_cost = _cost_of_a_bar(_is_strapped(design, pedestal))
    options = _cages(basis, foot.b, foot.h, False, basis.materials.pedestal_cover, bar_cost, thickest_link)
    cage = options.first_passing(options.cages, None, foot, height)
    if cage is None:
        return _heaviest(basis, foot, options.cages), False

    def takes_the_bolts(trial: Cage) -> bool:
        return all_pass(BoltsInCage(basis, pedestal, height, trial, plates).checks())

    if plates:
        with_bolts = options.first_passing(options.cages, None, foot, height, takes_the_bolts)
        if with_bolts is None:
            return cage, False
        cage = with_bolts
    inside = InsidePedestal(design, pedestal)
    if not inside.is_cleared_by(cage):
        dearer = (each for each in options.cages if each.area <= _HEAVIER_TO_CLEAR * cage.area)
        cage = options.first_passing(filter(inside.is_cleared_by, dearer), None, foot, height, takes_the_bolts) or cage
    return cage, not plates or all_pass(top_link_checks(basis, pedestal, cage))


class _Options:
    """The cages that one section may have."""

    def __init__(self, basis: DesignBasis, b: float, h: float, is_round: bool, cages: Sequence[Cage]) -> None:
        self.basis, self.cages = basis, cages
        self._outline = b, h, is_round
        most = EASY_RATIO * ColumnSection(b, h, is_round, (), 0.0).area
        self.easy = [cage for cage in cages if cage.area <= most]

    def first_passing(
        self,
        cages: Iterable[Cage],
        top: Joint | None,
        foot: Joint | None,
        height: float,
        is_suitable: Callable[[Cage], bool] | None = None,
    ) -> Cage | None:
        """The first suitable cage that passes as starters at any `top` joint, and in any pedestal's `foot`."""
        basis = self.basis
        too_weak = self._too_weak(top, foot, height)
        least = max(_least_steel(basis, top) if top else 0.0, _least_steel(basis, foot, height) if foot else 0.0)
        for cage in cages:
            if cage.area < least or id(cage) in too_weak:
                continue
            if is_suitable and not is_suitable(cage):
                continue
            if foot:
                cage = _with_links_for_shear(basis, foot, cage)
                if not all_pass(pedestal_checks(basis, foot, cage, height)):
                    continue
            if top is None or all_pass(column_joint_checks(basis, top, cage)):
                return cage
        return None

    def _too_weak(self, top: Joint | None, foot: Joint | None, height: float) -> set[int]:
        """The ids of the cages that a plastic bound rules out. Under moment many fail, and each is slow to check."""
        basis = self.basis
        may_hold: list[NDArray[np.bool_]] = []
        if top:
            column_code = basis.code_for_concrete(top.concrete_above or column_grades(basis)[-1])
            may_hold += self._may_hold(top, column_code, 0.0)
        if foot and not foot.passing_through:
            may_hold += self._may_hold(foot, basis.code, height)
        if not may_hold:
            return set()
        return {id(self.cages[at]) for at in np.flatnonzero(~np.all(may_hold, axis=0)).tolist()}

    def _may_hold(self, joint: Joint, code_above: DesignCode, height: float) -> list[NDArray[np.bool_]]:
        """Whether each cage may be enough: in the section above a joint, and then in bearing on the concrete below."""
        basis = self.basis
        diameters, diameter_of_cage = self._sizes
        stresses = np.array([bar_stresses(basis, joint, diameter) for diameter in diameters])[diameter_of_cage]
        block = code_above.column_block()
        as_column = np.minimum(stresses, (block.steel_compression, block.steel_tension))
        found = [self._bounds.may_hold(design_loads(basis, joint, height)[:, :3], block.concrete, as_column)]
        if joint.is_bent_or_pulled:
            below = basis.code.bearing_stress(basis.materials.concrete, joint.spread).value
            found.append(self._bounds.may_hold(joint.loads[:, :3], below, stresses))
        return found

    @cached_property
    def _sizes(self) -> tuple[list[float], list[int]]:
        """The diameters, and which of them each cage has."""
        sizes = sorted({cage.diameter for cage in self.cages})
        return sizes, [sizes.index(cage.diameter) for cage in self.cages]

    @cached_property
    def _bounds(self) -> PlasticBounds:
        return PlasticBounds([section_with(cage, *self._outline) for cage in self.cages])


def _with_links_for_shear(basis: DesignBasis, foot: Joint, cage: Cage) -> Cage:
    """The cage with its links as much closer as a pedestal's shear needs, if that will do."""
    if not foot.loads[:, 3:].any():
        return cage
    step = basis.options.module / 2
    closer = (replace(cage, link_spacing=spacing) for spacing in size_range(cage.link_spacing, 3 * step, -step))
    return next((each for each in closer if pedestal_shear(basis, foot, each).passes), cage)


def _least_steel(basis: DesignBasis, joint: Joint, height: float = 0.0) -> float:
    """The area of steel below which no cage can pass, mm²."""
    code = basis.code
    concrete = joint.area * min(1.0, joint.spread) * bearing_stress(basis, joint).value
    needs = [code.min_starters(joint.area, joint.force).value, (joint.force - concrete) / code.dowel_stress()]
    if height:
        needs.append(code.min_pedestal_steel(joint.area, joint.force, height / min(joint.b, joint.h)).value)
    return max(needs) * (1 - 1e-6)


def _starter_cover(design: SystemDesign, footing: Footing, pedestal: Pedestal, column: Support) -> float:
    """The cover to starters, mm: a column's own, unless that would be too little below ground."""
    margin = margin_around_column(design, footing, pedestal, column)
    return max(COLUMN_COVER, round_up(design.basis.materials.pedestal_cover - margin, 5.0))


def _starters(
    basis: DesignBasis,
    joint: Joint,
    cover: float,
    given: FixedBars | None,
    foot: Joint | None,
    height: float,
    is_strapped: bool,
) -> tuple[Cage, bool]:
    """A column's starters with their lap, and whether they pass. With a `foot`, they are a pedestal's bars too.

    A column of unknown strength is taken to be no stronger than the footing, as far as bars can easily do.
    """
    if given:
        options = _Options(basis, joint.b, joint.h, joint.is_round, [_as_given(basis, joint, cover, given)])
    else:
        options = _cages(basis, joint.b, joint.h, joint.is_round, cover, _cost_of_a_bar(is_strapped))
    cautious = replace(joint, concrete_above=joint.concrete_above or basis.materials.concrete)
    # A strap's bars cannot pass through an odd ring.
    easy = [cage for cage in options.easy if cage.count % 2 == 0 or not is_strapped]
    found = options.first_passing(easy, cautious, foot, height)
    if found is None:  # the heaviest easy cage asks least of the column's concrete
        heaviest_first = sorted(easy, key=lambda cage: (cage.count % 2, -cage.area))
        found = options.first_passing(heaviest_first, joint, foot, height)
    if found is None:
        found = options.first_passing(options.cages, joint, foot, height)
    cage = found or _heaviest(basis, joint, options.cages)
    lap = round_up(lap_needed(basis, joint, cage), basis.options.module)
    return replace(cage, lap=lap), found is not None


def _as_given(basis: DesignBasis, joint: Joint, cover: float, given: FixedBars) -> Cage:
    """The starters that the project file gives. In a rectangle they are shared among the sides as evenly as can be."""
    link, pitch = basis.code.column_links(given.diameter, min(joint.b, joint.h))
    count = given.count or 4
    ways = [(count,)] if joint.is_round else [(n, count // 2 + 2 - n) for n in range(2, count // 2 + 1)]
    cages = (Cage(given.diameter, way, cover, link, round_down(pitch, basis.options.module / 2)) for way in ways)
    return min(cages, key=lambda cage: max(cage.spacings(joint.b, joint.h)))


def _heaviest(basis: DesignBasis, joint: Joint, options: Sequence[Cage]) -> Cage:
    """The heaviest cage that the code allows, for the checks to report on."""
    limit = basis.code.max_column_steel(joint.area).value
    return max((cage for cage in options if cage.area <= limit), key=lambda cage: cage.area, default=options[0])


@run_cache(1024)
def _cages(
    basis: DesignBasis, b: float, h: float, is_round: bool, cover: float, bar_cost: float, top_link: float = 0.0
) -> _Options:
    """Evenly spaced arrangements that fit, cheapest first. The least one is offered even if it does not fit.

    They are set in far enough for any thicker links at the top, of diameter `top_link`, to have the cover too.
    Each bar costs as much as `bar_cost` mm² of steel, besides its own.
    """
    code = basis.code
    cages: list[Cage] = []
    for diameter in code.catalogue.column:
        link, pitch = code.column_links(diameter, min(b, h))
        closest = diameter + max(code.min_gap(diameter).value, _ROOM_TO_LAP)
        to_links = cover + max(0.0, top_link - link)
        spacing = round_down(pitch, basis.options.module / 2)
        cage = Cage(diameter, (6,) if is_round else (2, 2), to_links, link, spacing, top_link=top_link)
        while not cages or min(cage.spacings(b, h)) >= closest:
            cages.append(cage)
            cage = _with_more_bars(cage, b, h)
    # An odd ring is a last resort.
    cages.sort(key=lambda cage: (cage.count % 2, cage.area + bar_cost * cage.count))
    return _Options(basis, b, h, is_round, cages)


def heavier_cages(basis: DesignBasis, pedestal: Pedestal, cage: Cage) -> list[Cage]:
    """The cages with no less steel than a pedestal's that it could have instead, those with fewer bars preferred."""
    is_round = len(cage.counts) == 1
    if cage.top_link:  # it is chosen round the bolts
        return []
    options = _cages(basis, pedestal.length, pedestal.width, is_round, cage.cover, _COST_OF_A_BAR)
    return [each for each in options.easy if each.area >= cage.area]


def _with_more_bars(cage: Cage, b: float, h: float) -> Cage:
    """The cage with one more bar in its ring, or on each of the sides where they are farthest apart."""
    spacings = cage.spacings(b, h)
    pairs = zip(cage.counts, spacings, strict=True)
    return replace(cage, counts=tuple(n + 1 if spacing >= max(spacings) - 1 else n for n, spacing in pairs))
