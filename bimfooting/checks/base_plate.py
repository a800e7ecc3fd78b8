"""The concrete under a base plate: its bearing, and its room for the plate and the bolts."""

from collections.abc import Iterator

from bimfooting.analysis.combinations import first_max
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.plate_joint import PlateJoint
from bimfooting.checks.working import derived, given, steps_of
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.geometry import margin_inside
from bimfooting.model.text import Text, TradeTerm, mm
from bimfooting.model.units import Quantity


def plate_checks(basis: DesignBasis, joint: PlateJoint, is_on_pedestal: bool) -> Iterator[Check]:
    """The checks under a plate that do not depend on a pedestal's bars."""
    yield plate_bearing_check(joint)
    name, plate = joint.column.name, joint.column.plate
    if plate:
        half = max(plate.size) / 2
        on_concrete = CodeValue(half + joint.margin, "geometry", "the plate lies within the concrete, from its centre")
        yield Check.at_most("fit", Location(f"plate at {name}"), half, on_concrete, "mm")
    where = Location(f"bolts at {name}")
    if plate and plate.bolts:
        bolts = plate.bolts
        needed = basis.materials.pedestal_cover if is_on_pedestal else basis.materials.cover
        cover = round(margin_inside(joint.concrete, bolts.points) - bolts.radius, 3)
        yield Check.at_least("cover", where, cover, CodeValue(needed, "materials.cover", "cover to the bolts"), "mm")
        if bolts.embedment:
            room = CodeValue(joint.depth, "geometry", "the bolts end above the footing's bottom bars")
            yield Check.at_most("fit", where.after("embedment"), bolts.embedment, room, "mm")
    if joint.is_pulled and not is_on_pedestal:
        why = Text(
            "the anchorage of bolts in tension, since the plate stands right on the footing and no upright bars lap "
            "with them. Check their breakout, or found it deeper, so that it has a ",
            TradeTerm("pedestal"),
        )
        yield Check.not_made("bolt_lap", where, why)


def plate_bearing_check(joint: PlateJoint) -> Check:
    """Bearing under a plate: on all of it under a central load, and on a block at its edge under moment."""
    block, strength = joint.response.easiest, joint.strength
    state = first_max(block.stress.clip(max=1e9))
    force, area = block.force.item(state), block.area.item(state) * joint.share_supported
    resistance = strength.value * area
    steps = steps_of(strength, "f_bearing", "MPa")
    steps += (
        given("A2", area, "mm2"),
        derived("P_bearing", f"{steps[-1].symbol} * A2", resistance, "kN", strength.clause),
    )
    values = {**strength.values, "A2": Quantity(area, "mm2")}
    rule = CodeValue(resistance, strength.clause, f"N + T <= {strength.formula} A2", values, steps)
    axial, about_y, about_x = joint.loads[state, :3].tolist()
    loads = {
        "N": Quantity(axial, "kN"),
        "N ex": Quantity(about_y, "kNm"),
        "N ey": Quantity(about_x, "kNm"),
        "T for the least stress": Quantity(force - axial, "kN"),
    }
    which = "a " if joint.column.plate else "an assumed "
    where = Location(Text("under ", which, mm(*joint.plate.size), f" plate at {joint.column.name}"))
    check = Check.at_most("column_bearing", where, force, rule, "kN", joint.states.name(state))
    return check._replace(values=loads)
