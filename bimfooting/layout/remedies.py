"""What would help a column at the boundary that has no footing of its own."""

import math
from collections.abc import Sequence

from bimfooting.analysis.design_basis import DesignBasis, typical_bearing
from bimfooting.model.support import Support, names_of
from bimfooting.model.text import Text, mm
from bimfooting.model.units import round_up

_FOR_WEIGHT = 1.2  # on the columns' load, for a footing and its fill; our own


def remedy_at_the_boundary(basis: DesignBasis, columns: Sequence[Support]) -> str:
    """A sentence, with no full stop, on what would give some columns a footing; empty if they have room for one."""
    loads = (item for column in columns for item in column.loads.items())
    load = sum(each.n for case, each in loads if case in basis.gravity_cases)
    area = _FOR_WEIGHT * max(load, 0.0) / max(typical_bearing(basis.soils.at(tuple(columns))), 1e-9)
    half = round_up(math.sqrt(area) / 2, basis.options.size_step)
    name = names_of(columns)
    if all(basis.land.is_clear_around(column.point, half) for column in columns):
        return ""
    return Text(
        f"The boundary or a keep-out zone is in the way of {name}, where a centred footing needs about ",
        mm(half),
        f" of land on each side. It would help to set {name} back, to lighten its load, or to give it a heavy column "
        "further in, square to the edge, that a strap can reach",
    )


def remedy_for_a_failing_strap(columns: Sequence[Support]) -> str:
    """A sentence, with no full stop, on what would help some columns at the boundary whose strap does not pass."""
    name = names_of(columns)
    return (
        f"The boundary or a keep-out zone is in the way of {name}, and a strap from there has no section that passes. "
        f"It would help to set {name} back, to lighten its load, or to widen it, so that a strap's bars can be anchored"
    )
