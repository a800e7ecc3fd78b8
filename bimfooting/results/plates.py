"""The forces on base plates, for the steelwork's designer, and what a pass takes for granted of plates and bolts."""

from collections.abc import Iterator, Sequence

import numpy as np

from bimfooting.analysis.combinations import PatternedCombinations, first_max
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.loading import Loading
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.bolts_in_pedestal import BoltsInCage
from bimfooting.checks.joint_sections import joint_loads
from bimfooting.checks.plate_joint import PlateJoint, plate_joints
from bimfooting.model.frozen import replace
from bimfooting.model.result import PlateForce, PlateResult
from bimfooting.model.support import Support, names_of
from bimfooting.model.text import Text, TradeTerm, condition, mm
from bimfooting.model.units import Array, Unit
from bimfooting.results.conditions import by_value

_NEGLIGIBLE = 1e-6


def plate_results(designs: Sequence[SystemDesign]) -> Iterator[PlateResult]:
    """The plate and the bolts that each footing was checked with, and their greatest ultimate forces."""
    for design in designs:
        for footing in design.footings:
            for pedestal in footing.pedestals:
                joints = plate_joints(design, footing, pedestal)
                height = design.pedestal_height(footing, pedestal)
                for joint in joints:
                    bolts = joint.bolts
                    if joint.is_pulled and height and pedestal.cage:
                        in_cage = BoltsInCage(design.basis, pedestal, height, pedestal.cage, joints)
                        bolts = replace(bolts, embedment=in_cage.embedment(joint))
                    are_bolts_needed = joint.is_pulled or bolts.diameter is not None
                    plate = replace(joint.plate, bolts=bolts if are_bolts_needed else None)
                    forces = tuple(_forces(design.basis, joint))
                    yield PlateResult(joint.column, plate, forces, lacks_bars_to_lap=joint.is_pulled and not height)


def _forces(basis: DesignBasis, joint: PlateJoint) -> Iterator[PlateForce]:
    loads, states, response = joint.loads, joint.states, joint.response
    # The plate passes on all the shear, even where a slab or a tie then takes it from the footing.
    free = replace(joint.column, restraint=None)
    shear_states, unrestrained = joint_loads(Loading([free], basis), (free,), free.frame, free.z)
    yield _greatest("compression", loads[:, 0], "kN", states)
    yield _greatest("bearing stress", response.stress.clip(max=1e6), "MPa", states)
    yield _greatest("uplift", -loads[:, 0], "kN", states)
    yield _greatest("shear", np.hypot(unrestrained[:, 3], unrestrained[:, 4]), "kN", shear_states)
    yield _greatest("moment along length", np.abs(loads[:, 1]), "kNm", states)
    yield _greatest("moment along width", np.abs(loads[:, 2]), "kNm", states)
    yield _greatest("bolt tension", response.pulls.max(axis=1), "kN", states)


def _greatest(name: str, values: Array, unit: Unit, states: PatternedCombinations) -> PlateForce:
    state = first_max(values)
    if values[state] < _NEGLIGIBLE:
        return PlateForce(name, 0.0, unit, None)
    return PlateForce(name, values.item(state), unit, states.name(state))


def plate_conditions(plates: Sequence[PlateResult]) -> Iterator[str]:
    """The conditions on plates and bolts: their stiffness, and whatever had to be assumed of their sizes."""
    given = [each.column for each in plates if each.column.plate]
    if given:
        yield Text(
            f"The base plates under {names_of(given)} are stiff enough to bear evenly, out to their edges, and not to ",
            TradeTerm("prise"),
            " their bolts; and their grout can take the bearing stress.",
        )
    unlapped = [each.column for each in plates if each.lacks_bars_to_lap]
    if unlapped:
        yield condition(
            f"The bolts under {names_of(unlapped)}, which are in tension, cannot break out of the footing",
            settled_by="a greater soil.depth gives them a pedestal, with bars to lap with",
        )
    least: dict[Support, str] = {}
    placed: dict[Support, str] = {}
    embedded: dict[Support, str] = {}
    for column, plate, *_ in plates:
        assumed = plate.beyond(column.plate)
        if "plate" in assumed:
            least[column] = Text(mm(*plate.size), " under")
        if plate.bolts and "bolts" in assumed:
            placed[column] = Text(mm(*plate.bolts.spacing), " under")
        if plate.bolts and plate.bolts.embedment and "embedment" in assumed:
            embedded[column] = Text(mm(plate.bolts.embedment), " under")
    if least:
        opening = "Base plates are stiff enough to bear evenly, fit their concrete with their bolts inside any "
        yield condition(
            opening, TradeTerm("links"), ", and measure at least ", by_value(least), settled_by="[[plates]]"
        )
    if placed:
        opening = "Plates whose bolts are in tension have four, at the corners of a rectangle of "
        yield condition(opening, by_value(placed), settled_by="plates.bolts")
    if embedded:
        opening = Text("To lap with the pedestals' bars, ", TradeTerm("holding-down bolts"), " are embedded at least ")
        yield condition(opening, by_value(embedded), settled_by="plates.bolts.embedment")
