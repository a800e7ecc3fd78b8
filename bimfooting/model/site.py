"""Everything that is known before design starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from bimfooting.model.fixed import FixedFooting, FixedStrap, OfficeType
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Point, Ring
from bimfooting.model.georeference import ModelBasis
from bimfooting.model.loads import CaseKind, Combination
from bimfooting.model.quantities import Rates
from bimfooting.model.revision import PreviousRevision
from bimfooting.model.soil import OwnSoil, Service, Soil, SoilZone
from bimfooting.model.style import Style
from bimfooting.model.support import Column, Skipped, Support, Wall
from bimfooting.model.units import KN_PER_M3, UnitSystem
from bimfooting.model.weights import WeightBalance

MatMethod = Literal["winkler", "rigid", "inverted-floor"]


@dataclass(frozen=True)
class Covers:
    """The covers that are given for one face or one kind of member, mm."""

    bottom: float | None = None
    top: float | None = None
    beams: float | None = None
    pedestals: float | None = None


@dataclass(frozen=True)
class Materials:
    """The strengths (MPa), cover (mm), unit weight (N/mm³) and aggregate size (mm) of the footings."""

    concrete: float
    steel: float
    cover: float
    unit_weight: float = 25 * KN_PER_M3
    aggregate: float = 20.0
    column_concrete: float | None = None
    blinding: float = 75.0  # thick, and as far again past each edge; 0 for none
    covers: Covers = Covers()  # where they differ from `cover`, which is then that of the footings' sides

    @property
    def bottom_cover(self) -> float:
        """The cover to a footing's bottom bars, mm."""
        return self.covers.bottom or self.cover

    @property
    def top_cover(self) -> float:
        """The cover to a footing's top bars, mm."""
        return self.covers.top or self.cover

    @property
    def beam_cover(self) -> float:
        """The cover to the links of straps and central beams, mm."""
        return self.covers.beams or self.cover

    @property
    def pedestal_cover(self) -> float:
        """The cover to a pedestal's links, mm."""
        return self.covers.pedestals or self.cover

    @property
    def both_covers(self) -> float:
        """The part of a footing's thickness that its bottom and top covers take, mm."""
        return self.bottom_cover + self.top_cover

    @cached_property
    def least_cover(self) -> float:
        """The least cover anywhere, which bond is taken to depend on, mm."""
        return min(self.cover, self.bottom_cover, self.top_cover, self.beam_cover, self.pedestal_cover)

    def cover_to(self, layer: str) -> float:
        """The cover on the face of a footing that a layer of bars lies at, mm."""
        return (self.covers.top if layer[0] == "T" else self.covers.bottom) or self.cover


@dataclass(frozen=True)
class Options:
    """The choices under [design] and [[pedestals]] in the project file. Lengths are in mm."""

    self_weight: Literal["footing+fill", "footing"] | float = "footing+fill"
    pad_shape: Literal["flat", "stepped", "sloped"] = "flat"
    combined_shape: Literal["flat", "beam"] = "flat"
    mat_method: MatMethod = "winkler"
    mat_share: float = 0.5  # of the building's plan: footings that would cover more give way to a mat
    mat_mesh: float | None = None
    rationalise: float = 0.12  # of the cost, that may be spent on having fewer types
    min_gap: float = 150.0
    min_contact: float = 0.75
    min_thickness: float = 300.0
    max_thickness: float | None = None
    size_step: float = 100.0
    max_strap_length: float = 12_000.0
    module: float = 50.0  # the step of thicknesses and sections; link spacings go in halves of it
    spacing_step: float = 25.0
    preferred_bars: tuple[float, ...] = ()  # diameters for the meshes of spread footings, wherever they pass
    pedestals: Mapping[str, Point] = field(default_factory=dict, hash=False)  # length and width, by column id


@dataclass(frozen=True)
class GridLine:
    """A named line of the model's grid, mm."""

    name: str
    start: Point
    end: Point


@dataclass(frozen=True, eq=False, repr=False)
class Site:
    """A project as read. Its code and soil are None until they are given."""

    name: str
    style: Style
    columns: tuple[Column, ...]
    cases: Mapping[str, CaseKind]
    walls: tuple[Wall, ...] = ()
    one_way_cases: frozenset[str] = frozenset()  # of wind or earthquake, that are not to be reversed
    code: str | None = None
    code_options: Mapping[str, float | str] = field(default_factory=dict)
    units: UnitSystem = "si"
    materials: Materials | None = None
    soil: Soil | None = None
    zones: tuple[SoilZone, ...] = ()
    own_soil: Mapping[str, OwnSoil] = field(default_factory=dict)  # by the id of each support on such a footing
    services: tuple[Service, ...] = ()
    options: Options = Options()
    rates: Rates = Rates()
    boundary: Ring | None = None
    keep_out: tuple[Ring, ...] = ()
    combinations: tuple[Combination, ...] = ()
    fixed: tuple[FixedFooting, ...] = ()
    fixed_straps: tuple[FixedStrap, ...] = ()
    locked: frozenset[str] = frozenset()  # the ids of the supports whose footings are built
    office_types: tuple[OfficeType, ...] = ()
    office_marks: frozenset[str] = frozenset()  # of its own types, which no other member may be given
    grid: tuple[GridLine, ...] = ()
    model: ModelBasis = field(default_factory=ModelBasis)
    skipped: tuple[Skipped, ...] = ()
    warnings: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()  # on which a pass will depend
    problems: tuple[str, ...] = ()  # each one stops a design, but not an inspection
    unmatched: tuple[str, ...] = ()  # supports with no column, and columns with no support
    weights: WeightBalance | None = None  # if loads were estimated
    earlier: PreviousRevision | None = None
    inputs: tuple[Path, ...] = ()
    has_appendix: bool = False  # its report ends with every check of every member

    def __repr__(self) -> str:
        counts = f"{len(self.columns)} columns, {len(self.walls)} walls, {len(self.problems)} problems"
        return f"<Site {self.name!r}: {counts}>"

    @property
    def supports(self) -> tuple[Support, ...]:
        """Everything that needs a footing: the columns, then the walls."""
        return *self.columns, *self.walls

    @property
    def total_loads(self) -> dict[str, float]:
        """The downward load of each case, N."""
        return {case: sum(each.loads[case].n for each in self.supports if case in each.loads) for case in self.cases}

    @cached_property
    def is_preliminary(self) -> bool:
        """Whether any column's load is only an estimate."""
        return any(column.is_estimated for column in self.columns)
