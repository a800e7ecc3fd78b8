"""The calculation of a mat. Its pressures and forces come from its analysis; its resistances are any slab's."""

from collections.abc import Sequence

from bimfooting.model.calculation import Calculation
from bimfooting.model.check import Check
from bimfooting.model.formula import Figure, worked
from bimfooting.results.calculations.ground import allowable_pressure, with_allowable
from bimfooting.results.calculations.plan import FootingFigures
from bimfooting.results.calculations.recorded import checks_to_work, worked_check
from bimfooting.results.calculations.statics import State

_WORKED = "bearing", "flexure", "one_way_shear", "punching", "punching_edge", "punching_face"
_ANALYSIS = "from the numerical analysis of the mat"


def mat_calculation(base: FootingFigures, checks: Sequence[Check]) -> Calculation:
    """The working of a mat's worst bearing pressure, bending in each layer, shear and punching."""
    parts = []
    for check in checks_to_work(checks, _WORKED, by_layer=("flexure",)):
        known = {
            "h": [base.thickness],
            "D": [base.thickness],
            "d": [worked("d", (base.depth("B1") + base.depth("B2")) / 2, "mm", "mean")],
            "qa_given": [allowable_pressure(base)],
            "N": _column_loads(base, check),
        }
        known["d_max"] = known["d"]
        if check.where.layer:
            known["d"] = [base.depth(check.where.layer)]
        parts.append(with_allowable(base, worked_check(check, known, _ANALYSIS)))
    return Calculation((*base.sizes, base.thickness), parts)


def _column_loads(base: FootingFigures, check: Check) -> list[Figure]:
    """The load on the pedestal that a check is round, if it is round one, in each ultimate combination."""
    places = [place for place in base.places if base.weights.pedestal(place).name == check.where.face]
    rows = base.design.loading.both_ways("ultimate")[0, :, :-1]
    return [base.statics.load(place, State(factors, "u")) for place in places for factors in rows]
