"""A check is data: writers only render it."""

from collections.abc import Iterable, Mapping
from math import inf
from operator import attrgetter
from typing import Literal, NamedTuple

from bimfooting.model.text import Text
from bimfooting.model.units import Quantity, Unit

CheckState = Literal["pass", "fail", "not checked"]

UNBOUNDED = 999.0  # the utilisation where there is no capacity at all; JSON has no infinity
_ROUNDING = 1e-9

ON_THE_GROUND = frozenset(("bearing", "contact", "uplift", "overturning", "sliding", "equilibrium", "settlement"))

# Limits that a sound design may sit right on, so they say nothing about its reserve of strength.
_DETAILING = frozenset(
    {
        "anchorage",
        "banding",
        "cover",
        "fit",
        "founding_depth",
        "founding_slope",
        "service_clearance",
        "service_influence",
        "max_thickness",
        "max_steel",
        "min_steel",
        "min_thickness",
        "slenderness",
        "spacing",
    }
)


class Location(NamedTuple):
    """Where on a member a check is made. `words` are for people; programs read the other fields."""

    words: str
    layer: str = ""  # of bars: B1, B2, T1 or T2
    face: str = ""  # of a column, a wall or a step, from which `distance` is measured
    distance: float | None = None  # mm
    free_edges: int | None = None  # of a punching perimeter: 0 if it is closed

    def __str__(self) -> str:
        return self.words

    def after(self, words: str) -> "Location":
        """The same place, with some words in front."""
        return self._replace(words=Text(words, ", ", self.words))

    def in_layer(self, layer: str) -> "Location":
        """The same place, in one layer of bars."""
        return self._replace(words=Text(layer, ", ", self.words), layer=layer)


class WorkingStep(NamedTuple):
    """One line of a hand calculation: `symbol = expression = result`.

    The expression is Python arithmetic in N, mm and MPa, on the names of the values and of the earlier steps.
    """

    symbol: str
    expression: str
    value: float  # in internal units
    unit: Unit  # that it is shown in
    clause: str = ""

    @property
    def result(self) -> Quantity:
        """Its value with its unit."""
        return Quantity(self.value, self.unit)


class CodeValue(NamedTuple):
    """A resistance or a limit, with its clause, its formula, the values put in, and the steps from those to it."""

    value: float
    clause: str
    formula: str
    values: Mapping[str, Quantity] = {}
    steps: tuple[WorkingStep, ...] = ()


class Check(NamedTuple):
    """A demand against a capacity at one place, in internal units, under the combination that governs there."""

    id: str
    where: Location
    demand: float
    capacity: float
    unit: Unit
    rule: CodeValue
    combination: str = "-"
    values: Mapping[str, Quantity] = {}  # behind the demand
    steps: tuple[WorkingStep, ...] = ()  # from those values to the demand
    is_made: bool = True

    @staticmethod
    def at_most(
        id: str, where: Location, demand: float, limit: CodeValue, unit: Unit, combination: str = "-"
    ) -> "Check":
        """That a demand does not exceed a limit."""
        return Check(id, where, float(demand), limit.value, unit, limit, combination)

    @staticmethod
    def at_least(
        id: str, where: Location, given: float, need: CodeValue, unit: Unit, combination: str = "-"
    ) -> "Check":
        """That what is provided is no less than is needed."""
        return Check(id, where, need.value, float(given), unit, need, combination)

    @staticmethod
    def not_made(id: str, where: Location, why: str) -> "Check":
        """A check that cannot be made, for want of something. It fails nothing, and every output lists it."""
        return Check(id, where, 0.0, 0.0, "-", CodeValue(0.0, "", why), is_made=False)

    @property
    def utilisation(self) -> float:
        """The demand over the capacity."""
        return utilisation(self.demand, self.capacity)

    @property
    def passes(self) -> bool:
        """Whether it does not fail."""
        return self.demand <= 0 or (self.demand < inf and self.demand <= self.capacity * (1 + _ROUNDING))

    @property
    def is_detailing(self) -> bool:
        """Whether it is a limit that a sound design may sit right on, such as a spacing."""
        return self.id in _DETAILING

    @property
    def state(self) -> CheckState:
        """Whether it passes, fails, or could not be made."""
        if not self.is_made:
            return "not checked"
        return "pass" if self.passes else "fail"


def utilisation(demand: float, capacity: float) -> float:
    """A demand over a capacity; UNBOUNDED where there is no capacity."""
    if demand <= 0:
        return 0.0
    # A NaN on either side falls through to UNBOUNDED, so it can never pass.
    return demand / capacity if capacity > 0 and demand < UNBOUNDED * capacity else UNBOUNDED


_PASSES = attrgetter("passes")


def all_pass(checks: Iterable[Check]) -> bool:
    """Whether none of some checks fails."""
    return all(map(_PASSES, checks))


def worst(checks: Iterable[Check]) -> Check:
    """The first of the most utilised, so that float noise does not pick between equals."""
    found, *others = checks
    most = utilisation(found.demand, found.capacity) if others else 0.0
    for check in others:
        if (used := utilisation(check.demand, check.capacity)) > most + _ROUNDING / 10:
            found, most = check, used
    return found


def governing(checks: Iterable[Check]) -> Check:
    """The worst failure, or else the most utilised check of strength or stability."""
    listed = list(checks)
    return worst([check for check in listed if not check.passes or check.id not in _DETAILING] or listed)
