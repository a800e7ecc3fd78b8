"""The sizes and bars of a footing or a strap, apart from where it stands, so that another can be given them."""

from dataclasses import dataclass, field
from typing import Annotated

from pydantic import Field, TypeAdapter

from bimfooting.analysis.footing import CentralBeam, Footing, Pedestal
from bimfooting.analysis.system import Strap, SystemDesign
from bimfooting.model.fixed import Step
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Frame, Point, Ring
from bimfooting.model.reinforcement import BeamBars, Cage, Mesh
from bimfooting.model.support import Support


@dataclass(frozen=True)
class PedestalType:
    """The bars of a pedestal, with the sections that they were chosen for."""

    sections: tuple[tuple[float, float, str], ...]  # of the pedestal and its columns
    starters: tuple[Cage | None, ...]
    cage: Cage | None


@dataclass(frozen=True)
class FootingType:
    """A footing's sizes and bars, mm. It is stored in design.json, so its fields keep their names."""

    length: float
    width: float
    thickness: float
    mesh: Mesh
    end_width: float | None
    steps: tuple[Step, ...]
    is_sloped: bool
    centre: Point  # from the first pedestal, along the footing's axes
    pedestals: Annotated[tuple[PedestalType, ...], Field(alias="seats")]  # the name that stored types have
    set_by: tuple[str, str] = field(compare=False)  # what set its plan, and its thickness
    beam: CentralBeam | None = None
    given_mark: str = ""
    corners: Ring = ()  # of a trimmed pad

    @staticmethod
    def of(footing: Footing) -> "FootingType":
        """The type of a footing."""
        first_pedestal = footing.frame.to_local(footing.pedestals[0].point)
        x, y = (round(-at, 3) + 0.0 for at in first_pedestal)  # adding 0.0 clears the sign of a zero
        return FootingType(
            length=footing.length,
            width=footing.width,
            thickness=footing.thickness,
            mesh=footing.mesh,
            end_width=footing.end_width,
            steps=footing.steps,
            is_sloped=footing.is_sloped,
            centre=(x, y),
            pedestals=tuple(PedestalType(_sections(each), each.starters, each.cage) for each in footing.pedestals),
            set_by=(footing.plan_set_by, footing.thickness_set_by),
            beam=footing.beam,
            given_mark=footing.given_mark,
            corners=footing.corners,
        )

    def given_to(self, design: SystemDesign, index: int) -> SystemDesign:
        """The design with one of its footings of this type. A pedestal of another section keeps its own bars."""
        own = design.footings[index]
        pedestals = tuple(
            replace(pedestal, starters=like.starters, cage=like.cage)
            if _sections(pedestal) == like.sections
            else pedestal
            for pedestal, like in zip(own.pedestals, self.pedestals, strict=True)
        )
        plan_set_by, thickness_set_by = self.set_by
        footing = Footing(
            pedestals,
            Frame(*own.pedestals[0].point, own.frame.angle).moved_to(self.centre),
            self.length,
            self.width,
            self.thickness,
            self.mesh,
            end_width=self.end_width,
            corners=self.corners,
            given_mark=self.given_mark,
            steps=self.steps,
            is_sloped=self.is_sloped,
            plan_set_by=plan_set_by,
            thickness_set_by=thickness_set_by,
        )
        return design.with_footing(index, footing)


@dataclass(frozen=True)
class SlabType:
    """What spread footings of one mark have in common: their concrete and their meshes, mm."""

    length: float
    width: float
    thickness: float
    mesh: Mesh = Mesh()
    steps: tuple[Step, ...] = ()
    is_sloped: bool = False
    mark: str = ""  # of one of the office's own types
    set_by: str = field(default="", compare=False)
    corners: Ring = ()  # of a trimmed pad

    @staticmethod
    def of(footing: Footing | FootingType) -> "SlabType":
        """The concrete and the meshes of a rectangular footing or a trimmed pad."""
        sizes = footing.length, footing.width, footing.thickness
        profile = footing.steps, footing.is_sloped
        return SlabType(*sizes, footing.mesh, *profile, footing.given_mark, corners=footing.corners)

    @property
    def is_square(self) -> bool:
        """Whether its length is its width."""
        return self.length == self.width

    def shared(self, why: str) -> "SlabType":
        """The same type for a footing that did not set its sizes, with the reason that it has them."""
        return replace(self, set_by=f"the office's type {self.mark}" if self.mark else why)


@dataclass(frozen=True)
class StrapType:
    """A strap's section and bars, mm. It is stored in design.json, so its fields keep their names."""

    width: float
    depth: float
    bars: BeamBars | None
    set_by: str = field(compare=False)
    has_room: bool = field(default=False, compare=False)  # for its bars among the starters, where it was chosen

    @staticmethod
    def of(strap: Strap) -> "StrapType":
        """The type of a strap."""
        return StrapType(strap.width, strap.depth, strap.bars, strap.set_by, strap.has_room)

    def given_to(self, design: SystemDesign, index: int) -> SystemDesign:
        """The design with one of its straps of this type."""
        own = design.straps[index]
        strap = replace(own, width=self.width, depth=self.depth, bars=self.bars, set_by=self.set_by)
        if own.bars is None:  # one that had its own bars needs room only if those had it
            strap = replace(strap, has_room=self.has_room)
        return design.with_strap(index, strap)

    def shared(self, why: str) -> "StrapType":
        """The same type for a strap that did not set its sizes, with the reason that it has them."""
        return replace(self, set_by=why)


MemberType = FootingType | StrapType

_FOOTINGS, _STRAPS = TypeAdapter(FootingType), TypeAdapter(StrapType)


def as_text(member_type: MemberType) -> str:
    """A type as JSON, to be stored for the next revision."""
    if isinstance(member_type, FootingType):
        return _FOOTINGS.dump_json(member_type, by_alias=True).decode()
    return _STRAPS.dump_json(member_type).decode()


def from_text(text: str, is_strap: bool) -> MemberType:
    """The type that `as_text` stored. Raises ValueError if the text is no such type."""
    return _STRAPS.validate_json(text) if is_strap else _FOOTINGS.validate_json(text)


def stored_type(recipe: str, role: str) -> MemberType | None:
    """The type that a footing or a strap was issued with; None if it has none that can be read."""
    try:
        return from_text(recipe, is_strap=role == "strap") if role in ("base", "strap") else None
    except ValueError:
        return None


def _sections(pedestal: Pedestal) -> tuple[tuple[float, float, str], ...]:
    """The sides and the kind of a pedestal, and then of each of its columns."""
    columns = ((column.b, column.h, _kind_of(column)) for column in pedestal.columns)
    return (pedestal.length, pedestal.width, "pedestal"), *columns


def _kind_of(column: Support) -> str:
    """The shape of a concrete column, or what another stands on. Stored types have these words."""
    if column.is_concrete:
        return column.shape
    return f"plated {column.plate.key}" if column.plate else "plated"
