"""Checks as rows of the report's tables."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bimfooting.model.check import Check
from bimfooting.model.result import Member
from bimfooting.model.support import Support, names_of
from bimfooting.model.units import Quantity
from bimfooting.write.display import Display
from bimfooting.write.wording import (
    utilisation_of,
)

NO_COMBINATION = "-"


class CheckRow(NamedTuple):
    """A row of the table of checks. Templates unpack it, so its length and its order are fixed."""

    name: str
    place: str
    combination: str
    clause: str
    formula: str
    values: str
    demand: str
    capacity: str
    utilisation: str
    passes: bool


class NotCheckedRow(NamedTuple):
    """A check that could not be made, and why."""

    name: str
    place: str
    reason: str


def checks_not_made(members: Sequence[Member], display: Display) -> list[NotCheckedRow]:
    """The checks that could not be made on the members of a type, each once, with the supports that it applies to."""
    supports: dict[NotCheckedRow, list[Support]] = {}
    for member in members:
        for check in member.checks:
            if not check.is_made:
                place = display.in_words(check.where.words)
                row = NotCheckedRow(check_name(check), place, display.with_customary(check.rule.formula))
                supports.setdefault(row, []).extend(member.supports)
    if len(members) == 1:
        return list(supports)
    return [row._replace(place=f"{row.place} (at {names_of(own)})") for row, own in supports.items()]


def check_name(check: Check) -> str:
    """What a check is called, such as "One-way shear"."""
    return check.id.replace("_", " ").replace("one way", "one-way").capitalize()


def values_in_words(values: Mapping[str, Quantity], display: Display) -> str:
    """Named values with their units, as in "b = 300 mm, d = 450 mm"."""
    return ", ".join(f"{name} = {display.quantity(*value)}" for name, value in values.items())


def check_row(check: Check, elsewhere: Sequence[Support], display: Display) -> CheckRow:
    """A check as a row of a table. `elsewhere` has the supports of its member, if those must be named."""
    place = display.in_words(check.where.words)
    return CheckRow(
        name=check_name(check),
        place=f"{place} (at {names_of(elsewhere)})" if elsewhere else place,
        combination="" if check.combination == NO_COMBINATION else check.combination,
        clause=check.rule.clause,
        formula=check.rule.formula.replace("<=", "≤").replace(">=", "≥"),
        values=values_in_words({**check.values, **check.rule.values}, display),
        demand=display.quantity(check.demand, check.unit),
        capacity=display.quantity(check.capacity, check.unit),
        utilisation=utilisation_of(check),
        passes=check.passes,
    )
