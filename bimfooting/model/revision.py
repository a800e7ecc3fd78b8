"""One revision of the documents, and what is remembered of the one before it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from bimfooting.model.bars import BarKey
from bimfooting.model.geometry import Point, Ring
from bimfooting.model.support import Support

RULES = 2  # raised whenever a release checks differently, so that a revision does not blame the user for it

CODE = r"[A-Za-z0-9][A-Za-z0-9.-]{0,7}"  # of an office's revision, such as P01

MemberKey = tuple[str, frozenset[str]]  # its role, and the ids of its supports


@dataclass(frozen=True)
class Issue:
    """One line of the table of revisions. Its `code` is the office's own, such as P01, or else its letter."""

    letter: str = "A"
    code: str = "A"
    description: str = "First issue"
    date: str = ""
    status: str = ""
    drawn: str = ""
    checked: str = ""
    approved: str = ""


@dataclass(frozen=True)
class SheetRecord:
    """A sheet as it was issued: the codes of the revisions that changed it, and digests of it and of its parts."""

    name: str
    title: str
    codes: tuple[str, ...]
    digest: str
    parts: tuple[str, ...]


@dataclass(frozen=True)
class IssuedGrid:
    """A derived grid as it was issued: its turn from X, and the lines that cross each of its axes, by name, mm."""

    angle: float
    lines: tuple[Mapping[str, float], Mapping[str, float]]


class BarSummary(NamedTuple):
    """A set of bars as a list of changes names it. Lengths are in mm, and `spacing` is 0 if it has none."""

    layer: str
    number: int
    diameter: float
    spacing: float
    is_extra: bool


@dataclass(frozen=True)
class PreviousMember:
    """A member as the previous revision had it. Lengths are in mm; `recipe` is its type, as text."""

    mark: str
    fingerprint: str
    centre: Point
    bottom: float
    sizes: tuple[float, ...]
    recipe: str
    type_fingerprint: str = ""  # which the first release did not write
    given_mark: str = ""
    supports: tuple[str, ...] = ()  # their ids, in its own order
    holds: tuple[str, ...] = ()  # of a strap: the ids of the columns whose footings it keeps level
    angle: float = 0.0
    edge: Ring = ()  # in the world
    openings: tuple[Ring, ...] = ()
    is_mat: bool = False
    as_fixed: str = ""  # where its bars lay, as text; the first release did not write it
    bars: tuple[BarSummary, ...] = ()

    @property
    def is_rectangular(self) -> bool:
        """Whether its plan fills the box round it."""
        if len(self.edge) != 4 or self.openings:
            return False
        diagonals = math.dist(*self.edge[::2]), math.dist(*self.edge[1::2])
        return all(abs(diagonal - math.hypot(*self.sizes[:2])) < 1.0 for diagonal in diagonals)


@dataclass(frozen=True)
class PreviousGroup:
    """Members that acted together in the previous revision, and why they were what they were."""

    reason: str
    members: tuple[MemberKey, ...]


@dataclass(frozen=True)
class PreviousRevision:
    """What the design.json of the previous revision says."""

    letter: str
    members: Mapping[MemberKey, PreviousMember]
    supports: Mapping[str, Support]  # by id
    bar_marks: Mapping[BarKey, str]
    retired: frozenset[str]
    digests: Mapping[str, str]  # of each part of the basis
    rules: int
    name: str  # of its project
    project_id: str  # the GlobalId of its IfcProject, if it says
    groups: tuple[PreviousGroup, ...] = ()
    code: str = ""
    covers: tuple[float, ...] = ()  # mm: bottom, sides, top, beams and pedestals
    fresh_saving: float = 0.0  # what a fresh design would have saved
    issues: tuple[Issue, ...] = (Issue(),)  # oldest first, ending with itself
    sheets: tuple[SheetRecord, ...] = ()  # if its drawings are on record
    grid: IssuedGrid | None = None

    @property
    def marks(self) -> frozenset[str]:
        """Every mark, of members and of bars, that has ever been issued."""
        return self.retired.union(self.bar_marks.values(), (member.mark for member in self.members.values()))


@dataclass(frozen=True)
class Change:
    """A member that was added, removed or changed since the previous revision, and why."""

    what: Literal["added", "removed", "changed"]
    mark: str
    earlier_mark: str
    supports: tuple[Support, ...]
    why: str
    moved: float = 0.0  # how far its centre has moved in plan, mm
    earlier_outline: Ring = ()  # of a footing or a beam that is removed, in the world, mm


@dataclass(frozen=True)
class Revision:
    """This issue, its changes, the marks that it retires, the digests of its basis, and the issues before it."""

    issue: Issue = Issue()
    changes: tuple[Change, ...] = ()
    retired: tuple[str, ...] = ()
    digests: tuple[tuple[str, str], ...] = ()
    fresh_saving: float = 0.0  # what a design that kept nothing would cost less
    history: tuple[Issue, ...] = ()  # oldest first

    @property
    def letter(self) -> str:
        """Its place among the revisions, as a letter from A."""
        return self.issue.letter

    @property
    def code(self) -> str:
        """What the documents call it: the office's own code, or else its letter."""
        return self.issue.code

    @property
    def issues(self) -> tuple[Issue, ...]:
        """Every issue, oldest first, ending with this one."""
        return *self.history, self.issue
