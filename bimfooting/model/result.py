"""The finished design."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from bimfooting.model.bars import BarSet
from bimfooting.model.bending import Practice
from bimfooting.model.calculation import Calculation, no_calculation
from bimfooting.model.check import Check, CodeValue, all_pass, governing
from bimfooting.model.diagram import Contours, Diagram
from bimfooting.model.fixed import FootingKind, Shape
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Box, Frame, Point, Ring, mean_point, ring_area
from bimfooting.model.loads import Combination
from bimfooting.model.member_kinds import MAT, MemberKind, Role
from bimfooting.model.public import MemberResult, member_result
from bimfooting.model.quantities import Quantities
from bimfooting.model.reinforcement import BeamBars, Cage
from bimfooting.model.revision import MemberKey, Revision
from bimfooting.model.site import Materials, MatMethod, Site
from bimfooting.model.soil import Soil
from bimfooting.model.steelwork import BasePlate
from bimfooting.model.support import Column, Support, Wall
from bimfooting.model.units import M3, Quantity, Unit

Status = Literal["pass", "fail", "unresolved"]


@dataclass(frozen=True)
class Prismoid:
    """Concrete between two levels above a member's underside, with flat faces from one outline to the other."""

    low: float
    high: float
    plan: Ring
    top_plan: Ring

    @staticmethod
    def block(plan: Box, height: float) -> "Prismoid":
        """A box that stands on a member's underside."""
        return Prismoid(0.0, height, plan.corners, plan.corners)

    @property
    def volume(self) -> float:
        """Its volume by the prismoidal rule, mm³."""
        if self.plan == self.top_plan:
            return (self.high - self.low) * ring_area(self.plan)
        middle = tuple(mean_point(pair) for pair in zip(self.plan, self.top_plan, strict=True))
        return (self.high - self.low) * (ring_area(self.plan) + 4 * ring_area(middle) + ring_area(self.top_plan)) / 6


@dataclass(frozen=True)
class Analysis:
    """How a mat's forces were found."""

    method: MatMethod
    subgrade: CodeValue
    values: Mapping[str, Quantity]


@dataclass(frozen=True, eq=False)
class Member:
    """One piece of concrete with its bars and checks. Its tiers are in its own frame, from the bottom up."""

    kind: MemberKind
    supports: tuple[Support, ...]
    frame: Frame
    bottom: float
    tiers: tuple[Prismoid, ...]
    bars: tuple[BarSet, ...]
    checks: tuple[Check, ...]
    sized_by: str = ""
    shape: Shape = "flat"
    holds: tuple[Support, ...] = ()  # the columns whose footings a strap keeps level
    quantities: Quantities = Quantities()  # less whatever it shares with an earlier member of its group
    mark: str = ""
    given_mark: str = ""  # an office's own, for a footing of one of its types
    fingerprint: str = ""  # equal for members that are wholly alike, in this issue or another
    type_fingerprint: str = ""  # equal for members of one type, which may differ in length, height or starters
    is_turned: bool = False  # end for end, from the way that its type is drawn
    recipe: str = ""  # from which a later issue can give it this type again
    as_fixed: str = ""  # likewise, where its bars lie
    diagrams: Callable[[], list[Diagram | Contours]] = list  # worked out only for those that the report shows
    # The working of its `checks`, which is likewise made only for those that the report shows.
    calculation: Callable[[Sequence[Check]], Calculation] = no_calculation
    holes: tuple[Ring, ...] = ()  # clockwise, right through a mat
    analysis: Analysis | None = None
    zones: tuple[str, ...] = ()  # the names of the soil zones that a footing touches
    soil: Soil | None = None  # that a footing is designed for
    beam_bars: BeamBars | None = None  # of a strap, as they were designed
    cage: Cage | None = None  # of a pedestal: its own bars, or the starters of a stub column

    @property
    def plated_columns(self) -> tuple[Support, ...]:
        """The columns whose given base plates stand right on it."""
        plated = [support for support in self.supports if support.plate and self.role != "strap"]
        return tuple(column for column in plated if self.role == "pedestal" or abs(column.z - self.top) < 1.0)

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The columns that stand on it."""
        return tuple(support for support in self.supports if isinstance(support, Column))

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        """The walls that stand on it."""
        return tuple(support for support in self.supports if isinstance(support, Wall))

    @property
    def role(self) -> Role:
        """Whether it is a footing, a central beam, a strap or a pedestal, in design.json's words."""
        return self.kind.role

    @property
    def key(self) -> MemberKey:
        """What identifies it from one revision to the next."""
        return self.role, frozenset(support.id for support in self.supports)

    @property
    def centre(self) -> Point:
        """The centre of the box round its plan, in the world, mm."""
        return self.frame.to_world(Box.around(self.plan).centre)

    @property
    def is_mat(self) -> bool:
        """Whether it is a mat."""
        return self.kind == MAT

    @property
    def plan(self) -> Ring:
        """Its outline at its underside, in its own axes, mm."""
        return self.tiers[0].plan

    @property
    def thickness(self) -> float:
        """Its overall height, mm."""
        return self.tiers[-1].high

    @property
    def gross_volume(self) -> float:
        """Its whole volume, with what it shares with other members, mm³."""
        return sum(tier.volume for tier in self.tiers) + self.thickness * sum(map(ring_area, self.holes))

    @property
    def outline(self) -> Ring:
        """Its outline at its underside, in the world, mm."""
        return self.frame.ring_to_world(self.plan)

    @property
    def size(self) -> Point:
        """The length and the width of the box round its plan, mm."""
        return Box.around(self.plan).size

    @property
    def end_widths(self) -> Point:
        """Its widths at its -x and +x ends, mm. They differ only on a trapezoid."""
        if self.is_mat or self.shape == "trimmed":
            return self.size[1], self.size[1]
        return self.plan[3][1] - self.plan[0][1], self.plan[2][1] - self.plan[1][1]

    @property
    def top(self) -> float:
        """The level of its top, mm."""
        return self.bottom + self.thickness

    @property
    def steel(self) -> float:
        """The mass of its bars, kg."""
        return sum(bars.mass for bars in self.bars)

    @cached_property
    def passes(self) -> bool:
        """Whether none of its checks fails."""
        return all_pass(self.checks)

    @cached_property
    def governing(self) -> Check:
        """Its worst failure, or else its most utilised check of strength or stability."""
        return governing(self.checks)


@dataclass(frozen=True, eq=False)
class Group:
    """Columns or walls whose footings act together. An unresolved group has no members."""

    kind: FootingKind
    reason: str
    supports: tuple[Support, ...]
    members: tuple[Member, ...] = ()
    warnings: tuple[str, ...] = ()
    id: str = ""

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The columns that it carries."""
        return tuple(support for support in self.supports if isinstance(support, Column))

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        """The walls that it carries."""
        return tuple(support for support in self.supports if isinstance(support, Wall))

    @property
    def status(self) -> Status:
        """Whether it passes, fails, or has no footing at all."""
        if not self.members:
            return "unresolved"
        return "pass" if all(member.passes for member in self.members) else "fail"


class RestraintForce(NamedTuple):
    """The greatest ultimate force that a slab or a tie takes from a column along one of the model's axes, N."""

    column: Support
    by: str
    axis: str
    force: float
    combination: str


class PlateForce(NamedTuple):
    """The greatest ultimate value of one force on a base plate, in internal units. One of 0 has no combination."""

    name: str
    value: float
    unit: Unit
    combination: str | None


class PlateResult(NamedTuple):
    """The plate and the bolts that a column's footing was checked with, given or assumed, and their forces."""

    column: Support
    plate: BasePlate
    forces: tuple[PlateForce, ...]
    lacks_bars_to_lap: bool  # its bolts are pulled, and it stands right on the footing


@dataclass(frozen=True, eq=False, repr=False)
class DesignResult:
    """A site's finished design, from which every output is written."""

    site: Site
    code_title: str
    materials: Materials
    grades: tuple[str, str]  # of the concrete and the steel, as the code names them
    soil: Soil
    combinations: tuple[Combination, ...]
    groups: tuple[Group, ...]
    warnings: tuple[str, ...]
    conditions: tuple[str, ...]  # what must be true, outside the program, for a pass to hold
    not_checked: tuple[str, ...]
    practice: Practice
    bend_radius: Callable[[float, bool], float]  # the code's inner radius for a diameter, in a link or not, mm
    splice_lap: Callable[[float], float]  # the code's lap between two bars of a diameter, mm
    revision: Revision
    rationalising: float  # the part of the cost that sharing types added
    restraint_forces: tuple[RestraintForce, ...] = ()
    plates: tuple[PlateResult, ...] = ()

    def __repr__(self) -> str:
        verdict = "passes" if self.passes else "does not pass"
        return f"<DesignResult {self.site.name!r}: {len(self.footings)} footings, {verdict}>"

    @cached_property
    def passes(self) -> bool:
        """Whether every column that may need a footing has one that passes every check."""
        in_doubt = any(skipped.in_doubt for skipped in self.site.skipped)
        return not in_doubt and all(group.status == "pass" for group in self.groups)

    @property
    def members(self) -> Iterator[Member]:
        """Every piece of concrete, group by group."""
        return (member for group in self.groups for member in group.members)

    @cached_property
    def group_of(self) -> Mapping[Member, Group]:
        """The group that each member is in."""
        return {member: group for group in self.groups for member in group.members}

    @cached_property
    def types(self) -> Mapping[str, list[Member]]:
        """The members of each mark: by role and then in the order of their marks."""
        roles = get_args(Role)
        by_mark: dict[str, list[Member]] = {}
        for member in sorted(self.members, key=lambda m: (roles.index(m.role), mark_order(m.mark))):
            by_mark.setdefault(member.mark, []).append(member)
        return by_mark

    @cached_property
    def quantities(self) -> Quantities:
        """The concrete, steel, formwork, excavation and blinding of the whole site."""
        return Quantities.total(member.quantities for member in self.members)

    @property
    def cost(self) -> float:
        """The cost of the whole site, in the currency of the project's rates. What is unresolved costs nothing."""
        return self.site.rates.cost(self.quantities)

    @property
    def concrete_m3(self) -> float:
        """The concrete of the whole site, without blinding, m³."""
        return self.quantities.concrete / M3

    @property
    def steel_kg(self) -> float:
        """The mass of every bar, kg."""
        return self.quantities.steel

    @cached_property
    def footings(self) -> tuple[MemberResult, ...]:
        """Every pad, combined footing, strip and mat, as a script reads it."""
        return self._results("base")

    @cached_property
    def beams(self) -> tuple[MemberResult, ...]:
        """Every strap and central beam, as a script reads it."""
        return self._results("strap", "beam")

    @cached_property
    def pedestals(self) -> tuple[MemberResult, ...]:
        """Every pedestal, as a script reads it."""
        return self._results("pedestal")

    @property
    def unresolved(self) -> tuple[str, ...]:
        """The names of the columns and walls that need a footing, or may, and have none. The warnings say why."""
        without = [support.name for group in self.groups if not group.members for support in group.supports]
        return *without, *(skipped.name for skipped in self.site.skipped if skipped.in_doubt)

    def footing_under(self, name: str) -> MemberResult:
        """The footing under the column or wall of a name. Raises KeyError if there is none."""
        for footing in self.footings:
            if name in footing.supports:
                return footing
        cause = "has no footing: see the warnings" if name in self.unresolved else "is not a column or a wall here"
        raise KeyError(f"{name!r} {cause}")

    def _results(self, *roles: Role) -> tuple[MemberResult, ...]:
        return tuple(member_result(member) for member in self.members if member.role in roles)


def extent_of(members: Iterable[Member], supports: Iterable[Support]) -> Box:
    """The box in the world round some members and supports, mm."""
    rings = [member.outline for member in members] + [support.outline for support in supports]
    return Box.around(corner for ring in rings for corner in ring)


def mark_order(mark: str) -> tuple[int, list[tuple[str, int]], str]:
    """A key that sorts marks as a schedule lists them: F2, F2a, F10, then CF1. An office's may be any text."""
    parts = [(letters, int(number or -1)) for letters, number in re.findall("([^0-9]*)([0-9]*)", mark)]
    return len(parts[0][0]), parts, mark
