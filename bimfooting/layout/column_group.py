"""Columns that share one footing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bimfooting.analysis.buildable_area import Segment
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Pedestal
from bimfooting.elements.registry import ELEMENT_UNDER
from bimfooting.layout.given_pedestals import pedestals_for
from bimfooting.layout.strap_pedestals import enlarged
from bimfooting.model.fixed import FixedFooting, FixedSizes, FixedStrap
from bimfooting.model.geometry import Frame, Ring
from bimfooting.model.support import Support, names_of
from bimfooting.sizing.request import FootingRequest

SAME_LEVEL = 500.0  # mm: columns farther apart than this in level share no footing and no strap
USUAL_ASPECT = 2.0  # the greatest ratio of a footing's sides, where there is room (practice)

_NOTHING_FIXED = FixedSizes()


class Movable(NamedTuple):
    """The axes of a footing along which it may leave its loads' resultant."""

    x: bool = False
    y: bool = False


class StrapDirection(NamedTuple):
    """The way that a strap leaves a footing."""

    axis: int  # 0 for the footing's x, 1 for its y
    sign: int  # 1 or -1 along that axis
    lean: float = 0.0  # of a diagonal strap, radians: from that axis towards the positive side of the other


@dataclass(frozen=True)
class PlacementOption:
    """One way in which a group's footing may stand."""

    angle: float  # of its x axis, radians
    movable: Movable = Movable()
    straps: tuple[StrapDirection, ...] = ()  # that each of its pedestals needs
    max_aspect: float = USUAL_ASPECT
    max_area_ratio: float = math.inf  # of a spread footing: times the area that its load needs
    max_thickness_ratio: float = math.inf  # of a mat: times the thickness that punching needs
    is_tapered: bool = False
    follows_boundary: bool = False  # a strapped pad that is set to the boundary, and trimmed by it if need be
    may_encroach: bool = False  # a fixed footing that has no room is placed all the same, and fails

    @property
    def is_on_a_diagonal(self) -> bool:
        """Whether the footing stands in a corner, on one strap across it."""
        return any(strap.lean for strap in self.straps)

    @property
    def is_centred(self) -> bool:
        """Whether the footing's centroid lies on its loads' resultant, as a tapered one's does by its shape."""
        return self.is_tapered or not any(self.movable)


class Rejection(NamedTuple):
    """Why a placement option was ruled out."""

    cause: str
    lacks_strap_partner: bool = False


@dataclass(eq=False)
class ColumnGroup:
    """Columns on one footing, with all that the layout has so far decided of it."""

    columns: tuple[Support, ...]
    why: str = ""  # they share a footing
    fixed: FixedFooting | None = None  # what the project file says of it
    fixed_straps: tuple[FixedStrap, ...] = ()  # that restrain it
    is_mat: bool = False
    options: list[PlacementOption] = field(default_factory=list)  # those not yet ruled out, best first
    rejections: list[Rejection] = field(default_factory=list)
    separation_lines: dict["ColumnGroup", Segment] = field(default_factory=dict)  # that keep it from each neighbour
    obstacles: dict["ColumnGroup", tuple[Ring, ...]] = field(default_factory=dict)  # each outline that a mat has met
    settlement_limit: float = math.inf  # mm, that keeps it level with its neighbours
    highest_bottom: float = math.inf  # for its neighbours, for the ground, or for its weight
    why_lowered: str = ""  # the end of a sentence
    least_thickness: float = 0.0  # that its weight is wanted for
    deepenings: int = 0  # how often that has been lowered
    has_large_pedestals: bool = False  # to anchor its straps
    remedy: str = ""  # what would help, should it be left with no footing at the boundary
    # Its pedestals once they are sized, by whether they are there only to make room for straps.
    _pedestals: dict[bool, tuple[Pedestal, ...]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """The names of its columns."""
        return names_of(self.columns)

    @property
    def is_resolved(self) -> bool:
        """Whether any way is left for its footing to stand."""
        return bool(self.options)

    @property
    def option(self) -> PlacementOption:
        """The best of the options that are left, which is the one in use."""
        return self.options[0]

    @property
    def fixed_sizes(self) -> FixedSizes:
        """Whatever sizes the project file gives its footing."""
        return self.fixed.sizes if self.fixed else _NOTHING_FIXED

    @property
    def takes_straps(self) -> bool:
        """Whether it may have straps other than those that the project file gives it."""
        return self.fixed is None or self.fixed.may_be_strapped

    def reject_option(self, cause: str, lacks_strap_partner: bool = False) -> None:
        """Rules out the option in use, and moves on to the next."""
        self.options.pop(0)
        self.rejections.append(Rejection(cause, lacks_strap_partner))

    def keep_only_best_option(self) -> None:
        """Leaves it nothing to fall back on: if the option in use fails, it is unresolved."""
        self.options = self.options[:1]

    def remove_separation_lines(self) -> None:
        """Frees it and its neighbours from the lines between them."""
        for neighbour in self.separation_lines:
            del neighbour.separation_lines[self]
        self.separation_lines.clear()

    def found_no_higher_than(self, level: float, why: str) -> None:
        """Keeps its footing's underside at or below a level, mm. Its pedestals, now taller, are sized again."""
        if level < self.highest_bottom:
            self.highest_bottom, self.why_lowered = level, why
            self._pedestals.clear()

    def enlarge_pedestal(self, basis: DesignBasis) -> bool:
        """Gives a strapped pad a larger pedestal, once. Returns whether it did.

        It does not where the pedestal's size is given, or a strap's section, which is then to be checked as it stands.
        """
        is_given = self.fixed_sizes.pedestal or any(column.id in basis.options.pedestals for column in self.columns)
        has_a_given_section = any(strap.beam.width and strap.beam.depth for strap in self.fixed_straps)
        if self.has_large_pedestals or is_given or has_a_given_section:
            return False
        before = self.pedestals(basis, strapped=True)
        self.has_large_pedestals = True
        return self.pedestals(basis, strapped=True) != before

    def pedestals(self, basis: DesignBasis, strapped: bool) -> tuple[Pedestal, ...]:
        """Its pedestals, in order along the footing."""
        are_for_straps = strapped and basis.soils.at(self.columns).depth is None
        if are_for_straps not in self._pedestals:
            self._pedestals[are_for_straps] = pedestals_for(
                basis, self.columns, are_for_straps, self.fixed_sizes.pedestal, self.highest_bottom
            )
        pedestals = self._pedestals[are_for_straps]
        if len(pedestals) == 1:
            return (enlarged(basis, pedestals[0]),) if self.has_large_pedestals and self.option.straps else pedestals
        frame = Frame(0, 0, self.option.angle)
        return tuple(sorted(pedestals, key=lambda pedestal: round(frame.to_local(pedestal.point)[0], 1)))

    def request(self, basis: DesignBasis, strapped: bool) -> FootingRequest:
        """What to ask of sizing for its footing, with the option in use."""
        pedestals = self.pedestals(basis, strapped)
        may_be_trimmed = len(pedestals) == 1 and bool(self.option.straps)
        return FootingRequest(
            pedestals=pedestals,
            angle=self.option.angle,
            movable=self.option.movable,
            max_aspect=self.option.max_aspect,
            separation_lines=tuple(self.separation_lines.values()),
            fixed=self.fixed_sizes,
            max_area_ratio=self.option.max_area_ratio,
            max_thickness_ratio=self.option.max_thickness_ratio,
            is_tapered=self.option.is_tapered or self.fixed_sizes.shape == "trapezoidal",
            follows_boundary=self.option.follows_boundary or (may_be_trimmed and self.fixed_sizes.shape == "trimmed"),
            settlement_limit=self.settlement_limit,
            highest_bottom=self.highest_bottom,
            may_encroach=self.option.may_encroach,
            element="mat" if self.is_mat else ELEMENT_UNDER[type(self.columns[0])],
            obstacles=tuple(ring for rings in self.obstacles.values() for ring in rings),
            least_thickness=self.least_thickness,
        )


def at_one_level(columns: Sequence[Support]) -> bool:
    """Whether the bases of some columns are near enough in level for them to share a footing or a strap."""
    levels = [column.z for column in columns]
    return max(levels) - min(levels) <= SAME_LEVEL
