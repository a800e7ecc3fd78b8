"""The modulus of the springs under a mat."""

from bimfooting.design.effects import Effects
from bimfooting.design.scheme import Scheme
from bimfooting.design.verify.settlement import surcharges
from bimfooting.model.check import Rule
from bimfooting.model.units import KPA, Quantity
from bimfooting.soil.settlement import settlement_under

GIVEN = "soil.subgrade_modulus"

_LEAST_PRESSURE = 10 * KPA  # a mat that weighs less than the soil dug out still has springs
_MOST_POINTS = 12
_FAILURE_SETTLEMENT = 25.0
_SAFETY_FACTOR = 3.0


def subgrade_of(scheme: Scheme, index: int, effects: Effects) -> Rule:
    """As given; or else from the settlement of the layers; or else from the bearing pressure."""
    soil, mat = scheme.basis.soil, scheme.bases[index]
    if soil.subgrade_modulus:
        return Rule(soil.subgrade_modulus, GIVEN, "as given")
    if soil.settles:
        pressure = max(surcharges(scheme, effects)[index].pressure, _LEAST_PRESSURE)
        load, seats = mat.surcharge(scheme.bottom, pressure), mat.seats[:: 1 + len(mat.seats) // _MOST_POINTS]
        amounts = [settlement_under(soil, s.point, scheme.ground(mat), scheme.bottom, [load]).total for s in seats]
        if (mean := sum(amounts) / len(amounts)) > 0.01:
            values = {"q": Quantity(pressure, "kPa"), "s": Quantity(mean, "mm")}
            formula = "the net pressure over the layers' mean settlement under the columns"
            return Rule(float(f"{pressure / mean:.3g}"), "soil.layers", formula, values)
    bearing = scheme.basis.typical_bearing
    formula = "3 times the allowable pressure over 25 mm"
    return Rule(_SAFETY_FACTOR * bearing / _FAILURE_SETTLEMENT, "Bowles", formula, {"qa": Quantity(bearing, "kPa")})
