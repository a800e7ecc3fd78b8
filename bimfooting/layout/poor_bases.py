"""Ways round a poor combined footing, where an edge pad meets the footing that it is strapped to.

Under a heavy edge column and a lighter one, a combined footing cannot be centred, and grows into a counterweight.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from bimfooting.analysis.design_basis import DesignBasis, typical_bearing
from bimfooting.analysis.system import SystemDesign
from bimfooting.elements.system.size import likely_cost, preliminary_design
from bimfooting.layout.column_group import ColumnGroup, at_one_level
from bimfooting.layout.footing_system import Designs
from bimfooting.layout.placement_options import are_in_line, new_group
from bimfooting.model.geometry import Frame, mean_point
from bimfooting.model.support import Support
from bimfooting.sizing.request import SizingRequest

# Past either of these a combined footing is poor; our own.
_AREA_RATIO = 1.9  # times its columns' load over the allowable pressure
_WIDTH_RATIO = 1.25  # times its length

_DEEPEST_STRAP = 1500.0  # mm, past which a corner is better on one diagonal strap; our own
_LONGER_ASPECTS = 2.5, 3.0, 4.0  # the ratios of an edge pad's sides that are tried in turn


def is_strapped_towards(edge: ColumnGroup, other: ColumnGroup) -> bool:
    """Whether another group stands in the way that an edge pad's strap runs, and not beside the pad."""
    if not edge.is_resolved:
        return False
    frame = Frame(*mean_point(column.point for column in edge.columns), edge.option.angle)
    offset = frame.to_local(mean_point(column.point for column in other.columns))
    return any(strap.sign * offset[strap.axis] >= abs(offset[1 - strap.axis]) for strap in edge.option.straps)


def plan_without_straps(basis: DesignBasis, columns: Sequence[Support]) -> SystemDesign | None:
    """The preliminary sizes of one pad or combined footing under some columns; None if it would need straps."""
    group = new_group(basis, columns)
    while group.is_resolved and not (group.is_mat or group.option.straps):
        design = preliminary_design(basis, SizingRequest((group.request(basis, strapped=False),)), [None])
        if isinstance(design, SystemDesign):
            return design
        group.reject_option(design.cause)
    return None


def is_poor(design: SystemDesign) -> bool:
    """Whether a lone combined footing is far larger than its load needs, or much wider than it is long."""
    footing = design.footings[0]
    load = float(design.loading.gravity @ design.loading.resultant(footing.columns, footing.frame.origin, 0.0)[:, 0])
    needed = load / typical_bearing(design.soil_at(footing))
    return footing.area > _AREA_RATIO * needed or footing.size[1] > _WIDTH_RATIO * footing.length


def next_in_the_row(
    basis: DesignBasis,
    pair: tuple[ColumnGroup, ColumnGroup],
    poor: SystemDesign | None,
    groups: Iterable[ColumnGroup],
    columns_of: Callable[..., list[Support]],
) -> ColumnGroup | None:
    """The next group in line with a pair, if one footing under all three costs less than theirs and its own.

    `poor` is the footing that the pair would have, if any. `columns_of` gives the columns of some groups, in order.
    """
    own = columns_of(*pair)

    def distance(group: ColumnGroup) -> float:
        return round(min(math.dist(first.point, second.point) for first in own for second in group.columns), 1)

    free = (group for group in groups if group not in pair and not (group.fixed or group.is_mat))
    near = (group for group in free if distance(group) <= basis.options.max_strap_length)
    in_line = (group for group in near if are_in_line(columns_of(*pair, group)))
    third = min(in_line, key=distance, default=None)
    if third is None or not at_one_level(columns_of(*pair, third)):
        return None
    whole = plan_without_straps(basis, columns_of(*pair, third))
    if whole is None or is_poor(whole):
        return None
    alone = plan_without_straps(basis, third.columns)
    if poor and alone and likely_cost(whole) >= likely_cost(poor) + likely_cost(alone):
        return None
    return third


def take_a_diagonal_strap(corner: ColumnGroup, why: str) -> bool:
    """Moves a pad on two straps on to one diagonal strap, which loads it less. Returns whether that was left to try."""
    if not corner.is_resolved or len(corner.option.straps) < 2:
        return False
    skipped = next((number for number, option in enumerate(corner.options) if option.is_on_a_diagonal), 0)
    for _ in range(skipped):
        corner.reject_option(why)
    return bool(skipped)


def relieve_deep_straps(designs: Designs) -> bool:
    """Moves each corner pad whose two straps are very deep on to a diagonal strap. Returns whether any was moved."""
    is_changed = False
    for system, design in designs.items():
        for index, group in enumerate(() if system.is_kept else system.groups):
            is_deep = any(strap.depth > _DEEPEST_STRAP for strap, _ in design.holding(index))
            if is_deep and take_a_diagonal_strap(group, "its two straps would be very deep"):
                is_changed = True
    return is_changed


def narrower(edge: ColumnGroup) -> ColumnGroup | None:
    """An edge pad's group with its pad longer along the edge, and so shorter along its strap; None if it cannot be."""
    option = edge.option
    aspect = next((each for each in _LONGER_ASPECTS if each > option.max_aspect), None)
    if aspect is None or len(option.straps) != 1 or len(edge.columns) > 1:
        return None
    later = [each for each in edge.options[1:] if each.max_aspect > aspect or not each.straps]
    options = [replace(option, max_aspect=aspect), *later]
    return replace(edge, options=options, separation_lines={})
