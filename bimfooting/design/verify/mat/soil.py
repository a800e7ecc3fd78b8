"""A mat's pressure on the soil, and its settlement."""

import numpy as np
from scipy.spatial import KDTree

from bimfooting.design.loading import States
from bimfooting.design.verify.bearing import pressure_checks
from bimfooting.design.verify.ground import first_max
from bimfooting.design.verify.mat.bed import Bed
from bimfooting.design.verify.mat.influence import with_worst_for_soil
from bimfooting.design.verify.settlement import GRAVITY, NEIGHBOURLY, allowed_difference, dug_out
from bimfooting.model.check import Check, Rule, worst
from bimfooting.model.units import Quantity


def soil_checks(bed: Bed) -> list[Check]:
    states = with_worst_for_soil(bed, bed.scheme.states(bed.mat, "service", bed.on_seats))
    checks = pressure_checks(bed.scheme, bed.mat, bed.on_seats, bed.press, states)
    modulus = {"ks": Quantity(bed.subgrade.value, "kN/m3")} if bed.method == "winkler" else {}
    checks = [
        check._replace(values={**check.values, **modulus}) if check.id == "bearing" else check for check in checks
    ]
    return checks + _settlement_checks(bed)


def _settlement_checks(bed: Bed) -> list[Check]:
    """Of the springs under the net pressure, and between neighbouring columns."""
    scheme, soil, modulus = bed.scheme, bed.scheme.basis.soil, bed.subgrade.value
    gravity = States(scheme.loading.gravity[None], ())
    response = bed.press(gravity, np.array([bed.weight.counted]))
    settlement = response.settlement[:, 0] - dug_out(scheme, bed.mat) / modulus
    values = {"ks": Quantity(modulus, "kN/m3"), **bed.subgrade.values}
    rule = Rule(
        soil.max_settlement, "soil.max_settlement", f"peak net pressure/ks; ks is {bed.subgrade.formula}", values
    )
    peak = max(0.0, float((bed.grid.probes @ settlement).max()))
    checks = [Check.at_most("settlement", "peak, on the springs", peak, rule, "mm", GRAVITY)]

    at_seats, seats = bed.grid.sampling(bed.centres) @ settlement, bed.mat.seats
    pairs = np.array(sorted(KDTree(bed.centres).query_pairs(NEIGHBOURLY + 0.1))).reshape(-1, 2).T
    distances = np.hypot(*(bed.centres[pairs[0]] - bed.centres[pairs[1]]).T)
    differences, found = np.abs(at_seats[pairs[0]] - at_seats[pairs[1]]), []
    for at in (first_max(differences / distances), first_max(differences)) if len(distances) else ():
        where = "between " + " and ".join(seats[seat].name for seat in pairs[:, at])
        allowed = allowed_difference(soil, float(distances[at]))
        found.append(Check.at_most("differential_settlement", where, differences[at], allowed, "mm", GRAVITY))
    return checks + ([worst(found)] if found else [])
