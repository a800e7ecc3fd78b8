"""A larger pedestal under an edge column, where a strap's bars cannot be anchored within the column's own width."""

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Pedestal
from bimfooting.checks.fit import FLUSH
from bimfooting.model.units import round_up

_SIDES = 700.0, 600.0, 500.0  # mm, our own: the first that has room is taken
_SETTING_OUT = 5.0  # mm


def enlarged(basis: DesignBasis, pedestal: Pedestal) -> Pedestal:
    """A pedestal with longer sides that holds this one and stays on the site; or this one, if none has room."""
    boundary = basis.land.room(pedestal.frame, pedestal.plan)
    for side in _SIDES:
        if side > min(pedestal.length, pedestal.width):
            length, width = (round_up(max(side, each), basis.options.module) for each in pedestal.plan.size)
            held = pedestal.plan.grown(-FLUSH / 2)
            centre = boundary.place((length, width), held, (0.0, 0.0), (True, True), _SETTING_OUT)
            if centre:
                return Pedestal(pedestal.columns, pedestal.frame.moved_to(centre), length, width)
    return pedestal
