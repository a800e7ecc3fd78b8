"""Gives each member of a finished design the means to set out its calculation."""

from collections.abc import Callable, Sequence
from functools import partial

from bimfooting.analysis.system import SystemDesign
from bimfooting.model.calculation import Calculation
from bimfooting.model.check import Check
from bimfooting.model.frozen import replace
from bimfooting.model.result import Group, Member
from bimfooting.results.calculations.footing import central_beam_calculation, footing_calculation
from bimfooting.results.calculations.pedestal import pedestal_calculation
from bimfooting.results.calculations.strap import strap_calculation


def with_calculations(groups: Sequence[Group], designs: Sequence[SystemDesign]) -> tuple[Group, ...]:
    """The same groups, whose members can each give their calculation. None is worked out yet."""
    design_of = {column: design for design in designs for footing in design.footings for column in footing.columns}

    def completed(member: Member) -> Member:
        return replace(member, calculation=_calculation_of(member, design_of[member.supports[0]]))

    return tuple(replace(group, members=tuple(map(completed, group.members))) for group in groups)


def _calculation_of(member: Member, design: SystemDesign) -> Callable[[Sequence[Check]], Calculation]:
    if member.role == "strap":
        joined = [
            tuple(column for end in strap.ends for column in design.pedestal_at(end).columns) for strap in design.straps
        ]
        return partial(strap_calculation, design, joined.index(member.supports))
    first = member.supports[0]
    index = next(index for index, footing in enumerate(design.footings) if first in footing.columns)
    if member.role == "pedestal":
        pedestals = design.footings[index].pedestals
        number = next(number for number, pedestal in enumerate(pedestals) if first in pedestal.columns)
        return partial(pedestal_calculation, design, index, number)
    return partial(central_beam_calculation if member.role == "beam" else footing_calculation, design, index)
