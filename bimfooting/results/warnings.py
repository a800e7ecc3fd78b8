"""What a design does not cover, and what the engineer should know of it, in words."""

from collections.abc import Iterator, Sequence

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.settlement import can_settle
from bimfooting.analysis.system import SystemDesign
from bimfooting.model.result import Group
from bimfooting.model.support import Support, names_of
from bimfooting.model.text import Remedy, Text, TradeTerm, measured

_THICK = 1000.0  # a thicker footing may need bars on its sides (IS 456 34.5.2, EN 1992-1-1 7.3.3(3))


def not_checked(basis: DesignBasis, groups: Sequence[Group], designs: Sequence[SystemDesign]) -> Iterator[str]:
    """A sentence for each thing that matters to these footings and is left to the engineer."""
    members = [member for group in groups for member in group.members]
    soils = basis.soils.every_soil
    has_strength = any(soil.strength for soil in soils)
    if basis.soils.settles:
        if bare := _below_the_layers(designs):
            yield f"Settlement of {names_of(bare)}: the soil's layers end above the underside of the footing."
        yield "Settlement of the ground below the last layer given, creep, and the tilt of a footing."
    elif has_strength:
        yield Text("Settlement", Remedy(": give [[soil.layers]] to have it checked"), ".")
    else:
        yield "Settlement: the allowable bearing pressure is taken to limit it."
    if any(member.is_mat for member in members):
        if not basis.soils.settles:
            remedy = Remedy(" Give [[soil.layers]] to check it.")
            yield Text("In mats: dishing from soil continuity, which springs do not show.", remedy)
        yield (
            "In mats: the stiffness of the frame above; cracking, shrinkage and heat; and "
            "trimming bars at re-entrant corners."
        )
    if any(member.analysis and member.analysis.method != "winkler" for member in members):
        yield "In mats designed by strips: twisting within a strip, and the peak of bending at a re-entrant corner."
    if has_strength:
        yield "Bearing on weaker layers below the footing, and on sloping ground: the soil is taken as uniform."
    if any(group.columns for group in groups):
        yield Text("The columns themselves, and the match of the ", TradeTerm("starters"), " to their bars.")
    if any(column.is_on_a_plate for group in groups for column in group.columns):
        yield Text(
            "The strength of base plates, grout, ",
            TradeTerm("holding-down bolts"),
            " and shear keys; and the bolts' pull-out, side blow-out and breakout in shear.",
        )
    if any(soil.water_depth is None for soil in soils):
        yield "Buoyancy: no water table is given."
    yield "Axial force in footings and straps from horizontal loads."
    if all(soil.ground_slab for soil in soils):
        yield "Loads from walls, unless they are in the loads that are given."
    else:
        yield "Loads from walls and ground slabs, unless they are in the loads that are given."
    if any(soil.ground_slab or soil.surcharge for soil in soils):
        yield "The ground slab itself, and the settlement that it and a surcharge cause between the footings."
    if any(member.role == "base" and member.thickness > _THICK for member in members):
        yield Text("Side-face reinforcement in footings over ", measured(_THICK, "m", "g"), " thick.")
    yield from _checks_not_made(groups)
    yield from basis.code.not_checked


def design_warnings(basis: DesignBasis, groups: Sequence[Group], designs: Sequence[SystemDesign]) -> Iterator[str]:
    """The warnings of every group, and those about the site as a whole."""
    for group in groups:
        if group.status == "unresolved":
            yield Text("UNRESOLVED, no footing is designed: ", group.reason)
        yield from group.warnings
    bare = _below_the_layers(designs) if basis.soils.settles else []
    if bare:
        yield Text(
            f"Settlement is not checked for {names_of(bare)}: soil.layers end ",
            measured(max(basis.soils.at((support,)).layers_depth for support in bare), "m", "g"),
            " below the ground, and the footing is founded at or below that. Add the layers under it.",
        )
    given = basis.materials.column_concrete
    if given and given > basis.column_concrete:
        strength, counted = measured(given, "MPa", ".3g"), measured(basis.column_concrete, "MPa", ".3g")
        yield Text("The columns' ", strength, " is past the code's grades, and counts as ", counted, ".")
    columns = [column for group in groups if group.members for column in group.columns]
    on_plates = [column.name for column in columns if not column.is_concrete]
    if on_plates:
        yield (
            f"Base plates and holding-down bolts are left to the steelwork's designer: {', '.join(on_plates)}. "
            "The report and design.json give their forces."
        )
    irregular = [column.name for column in columns if column.is_concrete and column.shape == "irregular"]
    if irregular:
        yield (
            "Starters are not designed, and moments at the joint not checked, under irregular sections: "
            f"{', '.join(irregular)}."
        )


def _checks_not_made(groups: Sequence[Group]) -> Iterator[str]:
    """Each reason once, with the supports of the members that it applies to. A mat's may apply to only part of it."""
    supports: dict[tuple[str, bool], list[Support]] = {}
    for member in (member for group in groups for member in group.members):
        for check in member.checks:
            if check.state == "not checked":
                supports.setdefault((check.rule.formula, member.is_mat), []).extend(member.supports)
    for (why, is_mat), own in supports.items():
        place = "In the mat under" if is_mat else "At"
        yield Text(f"{place} {names_of(list(dict.fromkeys(own)))}: ", why, ".")


def _below_the_layers(designs: Sequence[SystemDesign]) -> list[Support]:
    footings = [footing for design in designs for footing in design.footings if not can_settle(design, footing)]
    return [support for footing in footings for support in footing.columns]
